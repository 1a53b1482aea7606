//! Unchecked access to the heap and the stack, for the machine's inner loop alone.
//!
//! **Invariant:** every word that is read or written through a cursor lies in the slice that the
//! cursor was made from. It holds because the compiler emits only frame slots, fields and headers
//! that exist, the collector keeps every reference valid, and `Normalizer::prepare` leaves room
//! for `STEP_WORDS` words in each step that it allows. Debug builds check every access.
#![allow(unsafe_code)]

use std::marker::PhantomData;

/// A position in a slice of words, which any number of cursors may write to.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    at: *mut u32,
    #[cfg(debug_assertions)]
    bounds: (*mut u32, *mut u32),
    words: PhantomData<&'a mut [u32]>,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(words: &'a mut [u32]) -> Self {
        let range = words.as_mut_ptr_range();
        Cursor {
            at: range.start,
            #[cfg(debug_assertions)]
            bounds: (range.start, range.end),
            words: PhantomData,
        }
    }

    #[inline(always)]
    pub(super) fn offset(self, words: isize) -> Self {
        Cursor { at: self.at.wrapping_offset(words), ..self }
    }

    #[inline(always)]
    pub(super) fn add(self, words: usize) -> Self {
        self.offset(words as isize)
    }

    #[inline(always)]
    pub(super) fn back(self, words: usize) -> Self {
        self.offset(-(words as isize))
    }

    /// How many words this is past `earlier`.
    #[inline(always)]
    pub(super) fn since(self, earlier: Self) -> usize {
        (self.at.addr() - earlier.at.addr()) / size_of::<u32>()
    }

    #[inline(always)]
    pub(super) fn is_before(self, other: Self) -> bool {
        self.at < other.at
    }

    #[inline(always)]
    pub(super) fn get(self, words: usize) -> u32 {
        // SAFETY: the module's invariant.
        unsafe { self.checked(words).read() }
    }

    #[inline(always)]
    pub(super) fn set(self, words: usize, value: u32) {
        // SAFETY: the module's invariant; the slice is borrowed mutably for `'a`.
        unsafe { self.checked(words).write(value) }
    }

    #[inline(always)]
    fn checked(self, words: usize) -> *mut u32 {
        let at = self.at.wrapping_add(words);
        #[cfg(debug_assertions)]
        assert!(self.bounds.0 <= at && at < self.bounds.1, "the machine left its memory");
        at
    }
}
