//! What a machine has yet to find of a normal form.
//!
//! A normal form is `λx₁.…λxₖ.y u₁ … uⱼ`, and so is each `uᵢ`. A token machine finds one head `y`
//! at a time, in answer to a *question*; each answer raises a question about each argument.

use std::ops::Range;

use super::Outcome;
use crate::run::bytes_of;
use crate::term::NodeId;

/// As the variable of a logged position, marks it as `o`: it stands for a question, and the
/// machine never looks inside it. The root of a closed term is no variable.
pub(crate) const OPAQUE: NodeId = NodeId::ROOT;

/// `H` is what the machine needs to come back to a head.
#[derive(Clone, Debug)]
pub(crate) struct Questions<H> {
    /// Each head with the arguments not yet asked about; the latest is last.
    heads: Vec<(H, Range<u64>)>,
    /// The number of those arguments.
    pub(crate) waiting: u64,
    /// The nodes found, and those of them that only close an open term.
    nodes: u64,
    added: u64,
}

impl<H: Clone> Questions<H> {
    pub(crate) fn new(added: u64) -> Self {
        Questions { heads: Vec::new(), waiting: 0, nodes: 0, added }
    }

    pub(crate) fn note_abstractions(&mut self, count: u64) {
        self.nodes += count;
    }

    /// Takes an answer, and gives the next question: a head, and one of its arguments from 0.
    pub(crate) fn answer(&mut self, head: H, arguments: u64) -> Option<(H, u64)> {
        self.nodes += 1 + arguments;
        self.heads.extend((arguments > 0).then_some((head, 0..arguments)));
        self.waiting += arguments;
        let (head, arguments) = self.heads.last_mut()?;
        let question = (head.clone(), arguments.next()?);
        self.heads.pop_if(|(_, arguments)| arguments.is_empty());
        self.waiting -= 1;
        Some(question)
    }

    /// The result, if an answer with so many arguments would be the last.
    pub(crate) fn outcome(&self, arguments: u64) -> Option<Outcome> {
        (self.waiting + arguments == 0)
            .then(|| Outcome::Normal { size: self.nodes + 1 - self.added })
    }

    pub(crate) fn memory(&self) -> usize {
        bytes_of(&self.heads)
    }
}
