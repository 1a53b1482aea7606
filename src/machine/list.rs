//! Immutable lists that share their tails: the logs of the λJAM and the KAM's environments.

use crate::run::bytes_of;

/// A list, as a handle into its [`Lists`]. Copying one copies no entries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct List(u32);

impl List {
    pub(crate) const EMPTY: List = List(0);

    /// 0 for the empty list; otherwise `n` for the list made by the `n`th `cons`.
    pub(crate) fn number(self) -> u32 {
        self.0
    }

    /// The list that was made `n` calls of `cons` before this one.
    pub(crate) fn earlier(self, n: u32) -> List {
        List(self.0 - n)
    }
}

#[derive(Clone, Copy, Debug)]
struct Cell<T> {
    head: T,
    tail: List,
    length: u32,
    /// A later part of the list, at skew-binary distances, so that skipping is logarithmic.
    jump: List,
}

/// The cells of many lists. Nothing is freed: these machines' space only grows.
#[derive(Clone, Debug)]
pub(crate) struct Lists<T>(Vec<Cell<T>>);

impl<T: Copy> Lists<T> {
    pub(crate) fn new() -> Self {
        Lists(Vec::new())
    }

    #[inline]
    fn cell(&self, list: List) -> Option<&Cell<T>> {
        self.0.get((list.0 as usize).wrapping_sub(1))
    }

    #[inline]
    fn length_and_jump(&self, list: List) -> (u32, List) {
        self.cell(list).map_or((0, List::EMPTY), |cell| (cell.length, cell.jump))
    }

    #[inline]
    pub(crate) fn cons(&mut self, head: T, tail: List) -> List {
        let (first, near) = self.length_and_jump(tail);
        let (second, far) = self.length_and_jump(near);
        let even = first - second == second - self.length_and_jump(far).0;
        self.0.push(Cell { head, tail, length: first + 1, jump: if even { far } else { tail } });
        List(self.0.len() as u32)
    }

    #[inline]
    pub(crate) fn uncons(&self, list: List) -> Option<(T, List)> {
        self.cell(list).map(|cell| (cell.head, cell.tail))
    }

    /// `list` without its first `n` entries.
    #[inline]
    pub(crate) fn skip(&self, mut list: List, n: u32) -> Option<List> {
        let length = self.length_and_jump(list).0.checked_sub(n)?;
        while let Some(cell) = self.cell(list).filter(|cell| cell.length > length) {
            let leaps = cell.length > length + 2 && self.length_and_jump(cell.jump).0 >= length;
            list = if leaps { cell.jump } else { cell.tail };
        }
        Some(list)
    }

    /// Entry `n` of `list`, from 0.
    #[inline]
    pub(crate) fn nth(&self, list: List, n: u32) -> Option<T> {
        Some(self.uncons(self.skip(list, n)?)?.0)
    }

    /// The entries of `list`, each with the list that starts there.
    pub(crate) fn iter(&self, mut list: List) -> impl Iterator<Item = (T, List)> + '_ {
        std::iter::from_fn(move || {
            let (head, tail) = self.uncons(list)?;
            Some((head, std::mem::replace(&mut list, tail)))
        })
    }

    pub(crate) fn memory(&self) -> usize {
        bytes_of(&self.0)
    }
}
