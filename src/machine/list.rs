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
}

/// The cells of many lists. Nothing is freed: these machines' space only grows.
#[derive(Clone, Debug)]
pub(crate) struct Lists<T>(Vec<(T, List)>);

impl<T: Copy> Lists<T> {
    pub(crate) fn new() -> Self {
        Lists(Vec::new())
    }

    pub(crate) fn cons(&mut self, head: T, tail: List) -> List {
        self.0.push((head, tail));
        List(self.0.len() as u32)
    }

    pub(crate) fn uncons(&self, list: List) -> Option<(T, List)> {
        Some(self.0[list.0.checked_sub(1)? as usize])
    }

    /// `list` without its first `n` entries.
    pub(crate) fn skip(&self, list: List, n: u32) -> Option<List> {
        (0..n).try_fold(list, |list, _| Some(self.uncons(list)?.1))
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
