//! What the machines with environments have in common: what a state reaches, and how far it is.

use rustc_hash::FxHashSet;

use super::{Goal, List, Lists, Outcome};
use crate::term::Closed;

/// The bindings that can be reached from `roots`. Each leads to the rest of its environment, and
/// to the environment that `inside` gives for its entry.
pub(super) fn reachable<T: Copy>(
    environments: &Lists<T>,
    roots: impl IntoIterator<Item = List>,
    inside: impl Fn(T) -> List,
) -> Vec<T> {
    let (mut seen, mut found, mut pending) =
        (FxHashSet::default(), Vec::new(), Vec::from_iter(roots));
    while let Some(list) = pending.pop() {
        if let Some((entry, rest)) = environments.uncons(list).filter(|_| seen.insert(list)) {
            found.push(entry);
            pending.extend([rest, inside(entry)]);
        }
    }
    found
}

/// How far a machine has come towards its goal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Progress {
    pub(crate) goal: Goal,
    /// The nodes of the normal form so far, and those of them that only close an open term.
    pub(super) nodes: u64,
    added: u64,
    pub(super) is_done: bool,
}

impl Progress {
    pub(super) fn new(goal: Goal, code: &Closed<'_>) -> Progress {
        Progress { goal, nodes: 0, added: code.added(), is_done: false }
    }

    /// A head with so many arguments is found, after which so many wait.
    pub(super) fn head(&mut self, arguments: usize, waiting: usize) {
        (self.nodes, self.is_done) = (self.nodes + 1 + arguments as u64, waiting == 0);
    }

    /// The same for a head whose `arguments` are a list, last first. They join those that wait, and
    /// the next of these is returned.
    pub(super) fn inert_head<T: Copy>(
        &mut self,
        lists: &Lists<T>,
        arguments: List,
        waiting: &mut Vec<List>,
    ) -> Option<T> {
        let before = waiting.len();
        waiting.extend(lists.iter(arguments).map(|(_, list)| list));
        self.head(waiting.len() - before, waiting.len());
        Some(lists.uncons(waiting.pop()?)?.0)
    }

    /// The result of a state, which may be at a value with an empty stack.
    pub(super) fn outcome(&self, is_at_value: bool) -> Option<Outcome> {
        match self.goal {
            Goal::WeakHead => is_at_value.then_some(Outcome::Abstraction),
            Goal::NormalForm => {
                self.is_done.then(|| Outcome::Normal { size: self.nodes - self.added })
            }
        }
    }
}
