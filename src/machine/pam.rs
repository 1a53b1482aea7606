//! The λPAM (Time fig. 5).
//!
//! It takes the λJAM's transitions. In place of nested logs it keeps one *history* of the
//! variables whose argument was found, each with the index of an earlier entry.

use super::{Direction, JamRule, Kind, OnTerm, Outcome, Space, Tape};
use crate::run::{Machine, bytes_of};
use crate::source::Diagnostic;
use crate::term::{Node, NodeId, Side, Term};
use Direction::{Down, Up};

/// The Pointer Abstract Machine on closed λ-terms, one transition at a time.
#[derive(Clone, Debug)]
pub struct Pam<'t> {
    term: &'t Term,
    at: NodeId,
    direction: Direction,
    /// Entry `k` of the paper, counted from 1, is `history[k - 1]`.
    pub(crate) history: Vec<(NodeId, u32)>,
    pub(crate) index: u32,
    pub(crate) tape: Tape<NodeId>,
}

impl<'t> Pam<'t> {
    /// The initial state.
    ///
    /// # Errors
    /// If the term is open or has explicit substitutions.
    pub fn new(term: &'t Term) -> Result<Self, Diagnostic> {
        Kind::Pam.admit(term)?;
        let tape = Tape::of_dots(0);
        Ok(Pam { term, at: NodeId::ROOT, direction: Down, history: Vec::new(), index: 0, tape })
    }

    /// Entry `k` of the history: a variable, and `φ(k)`.
    pub(crate) fn entry(&self, k: u32) -> Option<(NodeId, u32)> {
        self.history.get(k.checked_sub(1)? as usize).copied()
    }
}

impl Machine for Pam<'_> {
    type Rule = JamRule;

    fn step(&mut self) -> Option<JamRule> {
        let rule;
        (rule, self.at, self.direction) =
            match (self.direction, self.term.node(self.at), self.term.side(self.at)) {
                (Down, Node::App { fun, .. }, _) => {
                    self.tape.push_dots(1);
                    (JamRule::Dot1, fun, Down)
                }
                (Down, Node::Abs { body }, _) if self.tape.pop_dot() => (JamRule::Dot2, body, Down),
                (Down, Node::Var { binder, .. }, _) => {
                    for _ in 0..self.term.inner_level(self.at) {
                        self.index = self.entry(self.index)?.1;
                    }
                    self.tape.push(self.at);
                    (JamRule::Var, binder, Up)
                }
                (Up, _, Side::Function { app, .. }) if self.tape.pop_dot() => {
                    (JamRule::Dot3, app, Up)
                }
                (Up, _, Side::Function { arg, .. }) => {
                    self.history.push((self.tape.pop()?, self.index));
                    self.index = self.history.len() as u32;
                    (JamRule::Arg, arg, Down)
                }
                (Up, _, Side::AbsBody(abs)) => {
                    self.tape.push_dots(1);
                    (JamRule::Dot4, abs, Up)
                }
                (Up, _, Side::Argument { .. }) => {
                    let (variable, _) = self.entry(self.index)?;
                    self.index -= 1;
                    (JamRule::Jmp, variable, Up)
                }
                _ => return None,
            };
        Some(rule)
    }

    fn is_final(&self) -> bool {
        matches!(self.term.node(self.at), Node::Abs { .. }) && self.tape.is_empty()
    }

    fn memory(&self) -> usize {
        bytes_of(&self.history)
    }
}

impl OnTerm for Pam<'_> {
    fn position(&self) -> NodeId {
        self.at
    }

    fn direction(&self) -> Direction {
        self.direction
    }

    fn space(&self) -> Space {
        let pointers = (self.history.len() + self.tape.positions()) as u64;
        Space { pointers, dots: self.tape.dots() }
    }

    fn outcome(&self) -> Option<Outcome> {
        self.is_final().then_some(Outcome::Abstraction)
    }
}
