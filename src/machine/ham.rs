//! The HAM (Time fig. 4).
//!
//! It carries both the λJAM's log and the KAM's environment. At a variable it may search for
//! the argument as the λJAM does, or hop to it as the KAM does.

use super::{Direction, Kind, List, Lists, OnTerm, Outcome, Space};
use crate::run::{Machine, bytes_of, rules};
use crate::source::Diagnostic;
use crate::term::{Node, NodeId, Side, Term};
use Direction::{Down, Up};

rules! {
    /// The transitions of the HAM.
    pub enum HamRule {
        /// The λJAM's `dot1` and the KAM's `app`.
        Dot1 = "dot1",
        /// The λJAM's `dot2` and the KAM's `abs`.
        Dot2 = "dot2",
        /// The λJAM's `var`.
        Var = "var",
        /// The KAM's `var`.
        Hop = "hop",
        /// The λJAM's `dot3`.
        Dot3 = "dot3",
        /// The λJAM's `dot4`.
        Dot4 = "dot4",
        /// The λJAM's `arg`.
        Arg = "arg",
        /// The λJAM's `jmp`.
        Jmp = "jmp",
    }
}

/// What the HAM does at a variable.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Policy {
    /// Always `var`: it runs as the λJAM.
    #[default]
    Jump,
    /// Always `hop`: it runs as the KAM.
    Hop,
    /// Either, by the toss of a coin.
    Mix {
        /// The same seed gives the same tosses.
        seed: u64,
    },
}

/// A position with a log and an environment: a logged closure, or a closed position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct HamEntry {
    pub(crate) at: NodeId,
    pub(crate) log: List,
    pub(crate) environment: List,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum HamTapeItem {
    Closure(HamEntry),
    Position(HamEntry),
}

/// The Hopping Abstract Machine on closed λ-terms, one transition at a time.
#[derive(Clone, Debug)]
pub struct Ham<'t> {
    term: &'t Term,
    pub(crate) policy: Policy,
    coin: fastrand::Rng,
    pub(crate) logs: Lists<HamEntry>,
    /// Each entry is an abstraction, and the logged closure bound to its variable.
    pub(crate) environments: Lists<(NodeId, HamEntry)>,
    pub(crate) current: HamEntry,
    direction: Direction,
    /// The top is last.
    pub(crate) tape: Vec<HamTapeItem>,
    /// The logged closures and closed positions made so far.
    made: u64,
}

impl<'t> Ham<'t> {
    /// The initial state.
    ///
    /// # Errors
    /// If the term is open or has explicit substitutions.
    pub fn new(term: &'t Term, policy: Policy) -> Result<Self, Diagnostic> {
        Kind::Ham.admit(term, &super::Options::default())?;
        Ok(Ham {
            term,
            policy,
            coin: fastrand::Rng::with_seed(if let Policy::Mix { seed } = policy {
                seed
            } else {
                0
            }),
            logs: Lists::new(),
            environments: Lists::new(),
            current: HamEntry { at: NodeId::ROOT, log: List::EMPTY, environment: List::EMPTY },
            direction: Down,
            tape: Vec::new(),
            made: 0,
        })
    }

    fn hops(&mut self) -> bool {
        match self.policy {
            Policy::Jump => false,
            Policy::Hop => true,
            Policy::Mix { .. } => self.coin.bool(),
        }
    }

    fn down(&mut self) -> Option<(HamRule, HamEntry, Direction)> {
        let here = self.current;
        Some(match self.term.node(here.at) {
            Node::App { fun, arg } => {
                self.tape.push(HamTapeItem::Closure(HamEntry { at: arg, ..here }));
                self.made += 1;
                (HamRule::Dot1, HamEntry { at: fun, ..here }, Down)
            }
            Node::Abs { body } => {
                let HamTapeItem::Closure(closure) = self.tape.pop()? else { return None };
                let environment = self.environments.cons((here.at, closure), here.environment);
                (HamRule::Dot2, HamEntry { at: body, environment, ..here }, Down)
            }
            Node::Var { binder, index } => {
                let entry = self.environments.skip(here.environment, index)?;
                let ((_, closure), environment) = self.environments.uncons(entry)?;
                self.made += 1;
                if self.hops() {
                    let log = self.logs.cons(here, closure.log);
                    (HamRule::Hop, HamEntry { log, ..closure }, Down)
                } else {
                    self.tape.push(HamTapeItem::Position(here));
                    let log = self.logs.skip(here.log, self.term.inner_level(here.at))?;
                    (HamRule::Var, HamEntry { at: binder, log, environment }, Up)
                }
            }
            Node::Free | Node::Sub { .. } => return None,
        })
    }

    fn up(&mut self) -> Option<(HamRule, HamEntry, Direction)> {
        let here = self.current;
        Some(match self.term.side(here.at) {
            Side::Function { app, arg } => match self.tape.pop()? {
                HamTapeItem::Closure(_) => (HamRule::Dot3, HamEntry { at: app, ..here }, Up),
                HamTapeItem::Position(position) => {
                    let log = self.logs.cons(position, here.log);
                    (HamRule::Arg, HamEntry { at: arg, log, ..here }, Down)
                }
            },
            Side::AbsBody(abs) => {
                let ((_, closure), environment) = self.environments.uncons(here.environment)?;
                self.tape.push(HamTapeItem::Closure(closure));
                (HamRule::Dot4, HamEntry { at: abs, environment, ..here }, Up)
            }
            Side::Argument { .. } => (HamRule::Jmp, self.logs.uncons(here.log)?.0, Up),
            _ => return None,
        })
    }
}

impl Machine for Ham<'_> {
    type Rule = HamRule;

    fn step(&mut self) -> Option<HamRule> {
        let rule;
        (rule, self.current, self.direction) =
            if self.direction == Down { self.down() } else { self.up() }?;
        Some(rule)
    }

    fn is_final(&self) -> bool {
        self.tape.is_empty() && matches!(self.term.node(self.current.at), Node::Abs { .. })
    }

    fn memory(&self) -> usize {
        self.logs.memory() + self.environments.memory() + bytes_of(&self.tape)
    }
}

impl OnTerm for Ham<'_> {
    fn position(&self) -> NodeId {
        self.current.at
    }

    fn direction(&self) -> Direction {
        self.direction
    }

    fn space(&self) -> Space {
        Space { pointers: self.made, dots: 0 }
    }

    fn outcome(&self) -> Option<Outcome> {
        self.is_final().then_some(Outcome::Abstraction)
    }
}
