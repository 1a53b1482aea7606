//! The λPAM (Time fig. 5).
//!
//! It takes the λJAM's transitions. In place of nested logs it keeps one *history* of the
//! variables whose argument was found, each with the index of an earlier entry.

use super::questions::{OPAQUE, Questions};
use super::{
    Direction, Goal, JamRule, List, Lists, OnTerm, Options, Outcome, Space, Spec, Takes, Tape,
    measure, tuned,
};
use crate::run::Machine;
use crate::source::Diagnostic;
use crate::term::{Closed, Node, NodeId, Side, Term};
use Direction::{Down, Up};

pub(super) const PAM: Spec = Spec {
    name: "pam",
    title: "λPAM",
    takes: &[Takes::NormalForm],
    runner: |term, options, limits| {
        let (name, x) = (PAM.name, options.pointer_bits(term));
        Ok(match options.goal {
            Goal::WeakHead => tuned::run_jam(name, term, x, limits),
            goal => measure(name, &mut Pam::towards(goal, &term.close()), x, limits),
        })
    },
};

/// The Pointer Abstract Machine on closed λ-terms, one transition at a time.
#[derive(Clone, Debug)]
pub struct Pam<'t> {
    term: &'t Term,
    at: NodeId,
    direction: Direction,
    /// Entry `k` of the paper, counted from 1, is list number `k`, and `φ(k)` is its tail.
    pub(crate) history: Lists<NodeId>,
    pub(crate) index: u32,
    pub(crate) tape: Tape<NodeId>,
    /// `None` on the way to the weak head normal form. A head is a variable and the index there.
    pub(crate) questions: Option<Questions<(NodeId, u32)>>,
}

impl<'t> Pam<'t> {
    /// The initial state.
    ///
    /// # Errors
    /// If the term is open or has explicit substitutions.
    pub fn new(term: &'t Term) -> Result<Self, Diagnostic> {
        PAM.admit(term, &Options::default())?;
        Ok(Pam::asking(None, term))
    }

    /// The term must have been admitted for `goal`.
    pub(crate) fn towards(goal: Goal, code: &'t Closed<'_>) -> Self {
        Pam::asking((goal == Goal::NormalForm).then(|| Questions::new(code.added())), &code.term)
    }

    fn asking(questions: Option<Questions<(NodeId, u32)>>, term: &'t Term) -> Self {
        let (history, tape) = (Lists::new(), Tape::of_dots(0));
        Pam { term, at: NodeId::ROOT, direction: Down, history, index: 0, tape, questions }
    }

    /// Whether the search has found no argument, so that the variable on the tape is a head.
    fn has_answer(&self) -> bool {
        match self.term.side(self.at) {
            Side::Argument { .. } => matches!(self.entry(self.index), Some((OPAQUE, _))),
            side => side == Side::Root,
        }
    }

    /// Going ↓ the index is the history's length, so that is what it was at the head.
    fn ask(&mut self) -> Option<(JamRule, NodeId, Direction)> {
        let (variable, arguments) = self.tape.take_answer()?;
        let head = (variable, self.history.made());
        let ((variable, index), argument) = self.questions.as_mut()?.answer(head, arguments)?;
        (self.index, self.tape) = (index, Tape::question(argument, OPAQUE));
        Some((JamRule::Ask, variable, Up))
    }

    /// Entry `k` of the history: a variable, and `φ(k)`.
    pub(crate) fn entry(&self, k: u32) -> Option<(NodeId, u32)> {
        self.history.uncons(List::numbered(k)).map(|(variable, rest)| (variable, rest.number()))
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
                (Down, Node::Abs { body }, _) => {
                    self.questions.as_mut()?.note_abstractions(1);
                    (JamRule::Lam, body, Down)
                }
                (Down, Node::Var { binder, .. }, _) => {
                    let (index, n) = (List::numbered(self.index), self.term.inner_level(self.at));
                    self.index = self.history.skip(index, n)?.number();
                    self.tape.push(self.at);
                    (JamRule::Var, binder, Up)
                }
                (Up, _, Side::Function { app, .. }) if self.tape.pop_dot() => {
                    (JamRule::Dot3, app, Up)
                }
                (Up, _, Side::Function { arg, .. }) => {
                    self.index =
                        self.history.cons(self.tape.pop()?, List::numbered(self.index)).number();
                    (JamRule::Arg, arg, Down)
                }
                (Up, _, Side::AbsBody(abs)) => {
                    self.tape.push_dots(1);
                    (JamRule::Dot4, abs, Up)
                }
                _ if self.is_final() => return None,
                (Up, ..) if self.has_answer() => self.ask()?,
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
        self.outcome().is_some()
    }

    fn memory(&self) -> usize {
        self.history.memory() + self.questions.as_ref().map_or(0, Questions::memory)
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
        let waiting = self.questions.as_ref().map_or(0, |questions| questions.waiting);
        let pointers = u64::from(self.history.made()) + self.tape.positions() as u64 + waiting;
        Space { pointers, dots: self.tape.dots() }
    }

    fn outcome(&self) -> Option<Outcome> {
        match (&self.questions, self.tape.dots_around_top().1) {
            (None, _) => {
                let is_value = matches!(self.term.node(self.at), Node::Abs { .. });
                (is_value && self.tape.is_empty()).then_some(Outcome::Abstraction)
            }
            (Some(questions), arguments) => {
                questions.outcome(arguments?).filter(|_| self.has_answer())
            }
        }
    }
}
