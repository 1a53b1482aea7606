//! The inner loop: a lazy push/enter machine that goes on under abstractions.
//!
//! The stack holds, from the bottom, the arguments whose normal forms are still to come and then
//! the arguments of the term under evaluation. Only those above the *mark* may be taken: it
//! stands where the latest update, or else the current part of the normal form, began.

mod cursor;
mod functions;
mod nodes;

use cursor::Cursor;

use super::Event;
use super::code::{Ref, STEP_WORDS, header, index};
use super::heap::Heap;
use crate::term::Name;

/// A shared suspension that waits for its value, and the mark to go back to.
#[derive(Clone, Copy)]
pub(super) struct Update {
    pub(super) suspension: Ref,
    mark: u32,
}

/// All of the machine's state but the heap and the words of the stack.
#[derive(Default)]
pub(super) struct State {
    /// The object to enter next.
    pub(super) focus: Ref,
    pub(super) height: usize,
    pub(super) mark: usize,
    pub(super) updates: Vec<Update>,
    /// The variables in scope, the free ones included.
    pub(super) variables: u32,
    pub(super) parameters: Vec<Name>,
    pub(super) events: Vec<Event>,
    /// The steps that the next piece of work counts for, beyond one.
    pub(super) wanted: usize,
    /// Whether the machine pauses after the next head, with its first argument in focus.
    pub(super) seeks_head: bool,
    /// Whether it has entered the object at the bottom of the stack, or unread input.
    pub(super) is_done: bool,
}

/// Takes at most `steps` steps, for which heap and stack must have room. Returns those taken.
#[inline(never)]
pub(super) fn run(state: &mut State, heap: &mut Heap, stack: &mut [u32], steps: usize) -> usize {
    let (words, bottom) = (Cursor::new(&mut heap.words), Cursor::new(stack));
    state.wanted = 0;
    state.updates.reserve(steps);
    state.events.reserve(steps * STEP_WORDS);
    heap.remembered.reserve(steps * STEP_WORDS);
    let mut machine = Machine {
        words,
        next: heap.next,
        code: words,
        focus: state.focus,
        top: bottom.add(state.height),
        mark: bottom.add(state.mark),
        steps: steps as isize,
        bottom,
        old_end: heap.old_end,
        remembered: &mut heap.remembered,
        state,
    };
    while machine.steps > 0 {
        machine.steps -= 1;
        if !machine.step() {
            break;
        }
    }
    let Machine { next, focus, top, mark, steps: left, .. } = machine;
    heap.next = next;
    (state.focus, state.height, state.mark) = (focus, top.since(bottom), mark.since(bottom));
    steps - left as usize
}

/// The state while it is in registers. Methods return whether the machine goes on; when it does
/// not, entering `focus` resumes it.
struct Machine<'a> {
    words: Cursor<'a>,
    next: usize,
    code: Cursor<'a>,
    focus: Ref,
    top: Cursor<'a>,
    mark: Cursor<'a>,
    steps: isize,
    bottom: Cursor<'a>,
    old_end: usize,
    remembered: &'a mut Vec<u32>,
    state: &'a mut State,
}

/// Evaluates `$body` for a positive count, in a copy of its own if the count is small.
macro_rules! with_count {
    ($count:expr, |$n:ident| $body:expr) => {{
        let $n = $count as usize;
        if $n < 2 {
            let $n = 1;
            $body
        } else if $n < 3 {
            let $n = 2;
            $body
        } else if $n < 4 {
            let $n = 3;
            $body
        } else {
            rarely();
            $body
        }
    }};
}

impl<'a> Machine<'a> {
    /// Enters the object in focus. Its kind is found by two-way branches, which processors
    /// predict from a far longer history than jumps through a table.
    #[inline(always)]
    fn step(&mut self) -> bool {
        let header = self.object().get(0);
        if header >= header::FUNCTIONS {
            return self.function(header);
        } else if header > header::suspended(0) {
            with_count!(header - header::suspended(0), |n| self.suspended(n))
        } else if header > header::partial(0) {
            with_count!(header - header::partial(0), |n| self.partial(n))
        } else if header == header::VARIABLE {
            return self.variable();
        } else if header == header::INDIRECTION {
            self.focus = self.object().get(1);
            self.steps += 1;
        } else if header == header::LEAVE {
            self.leave();
        } else {
            rarely();
            self.state.is_done = true;
            return false;
        }
        true
    }

    #[inline(always)]
    fn object(&self) -> Cursor<'a> {
        self.words.add(index(self.focus))
    }

    /// Counts work on so many `words` as extra steps, or else takes back the current step.
    #[inline(always)]
    fn afford(&mut self, words: usize) -> bool {
        let extra = words / STEP_WORDS;
        if extra as isize > self.steps {
            self.state.wanted = extra;
            self.steps += 1;
            return false;
        }
        self.steps -= extra as isize;
        true
    }

    #[inline(always)]
    fn push(&mut self, from: Cursor<'a>, count: usize, bits: Ref) {
        for position in 0..count {
            self.top.set(position, from.get(position) | bits);
            one_at_a_time();
        }
        self.top = self.top.add(count);
    }
}

/// Marks a path as unusual, so that the usual ones get the registers.
#[cold]
#[inline(always)]
fn rarely() {}

/// Keeps a copying loop from being vectorised. Its words are few and were just written one by
/// one, so a wide load would have to wait for them to reach the cache.
#[inline(always)]
fn one_at_a_time() {
    std::sync::atomic::compiler_fence(std::sync::atomic::Ordering::SeqCst);
}

/// Adds to a vector that has the capacity. A call to grow it would cost the loop its registers.
#[inline(always)]
fn append<T>(list: &mut Vec<T>, item: T) {
    assert!(list.len() < list.capacity(), "room was reserved for every step");
    list.push(item);
}
