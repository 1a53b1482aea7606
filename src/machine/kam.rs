//! The KAM (Time fig. 3).
//!
//! It records every β-redex in an environment, and so goes from a variable straight to its
//! argument. Its `abs` transitions are the β-steps of weak head reduction.

use super::{Direction, Kind, List, Lists, OnTerm, Outcome, Space};
use crate::run::{Machine, bytes_of, rules};
use crate::source::Diagnostic;
use crate::term::{Node, NodeId, Term};

rules! {
    /// The transitions of the KAM.
    pub enum KamRule {
        /// Into the function of an application, pushing the argument's closure.
        App = "app",
        /// Into the body of an abstraction, binding its variable to the top closure.
        Abs = "abs",
        /// From a variable to the closure bound to it.
        Var = "var",
    }
}

/// A sub-term with the environment that closes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Closure {
    pub(crate) code: NodeId,
    pub(crate) environment: List,
}

/// The Krivine Abstract Machine on closed λ-terms, one transition at a time.
#[derive(Clone, Debug)]
pub struct Kam<'t> {
    term: &'t Term,
    /// Each entry is an abstraction, and the closure bound to its variable.
    pub(crate) environments: Lists<(NodeId, Closure)>,
    pub(crate) current: Closure,
    /// The top is last.
    pub(crate) stack: Vec<Closure>,
    /// The closures made so far: the paper's KAM frees none.
    closures: u64,
}

impl<'t> Kam<'t> {
    /// The initial state.
    ///
    /// # Errors
    /// If the term is open or has explicit substitutions.
    pub fn new(term: &'t Term) -> Result<Self, Diagnostic> {
        Kind::Kam.admit(term)?;
        let current = Closure { code: NodeId::ROOT, environment: List::EMPTY };
        Ok(Kam { term, environments: Lists::new(), current, stack: Vec::new(), closures: 0 })
    }
}

impl Machine for Kam<'_> {
    type Rule = KamRule;

    fn step(&mut self) -> Option<KamRule> {
        let Closure { code, environment } = self.current;
        Some(match self.term.node(code) {
            Node::App { fun, arg } => {
                self.stack.push(Closure { code: arg, environment });
                self.closures += 1;
                self.current.code = fun;
                KamRule::App
            }
            Node::Abs { body } => {
                let environment = self.environments.cons((code, self.stack.pop()?), environment);
                self.current = Closure { code: body, environment };
                KamRule::Abs
            }
            Node::Var { index, .. } => {
                (_, self.current) = self.environments.nth(environment, index)?;
                KamRule::Var
            }
            Node::Free | Node::Sub { .. } => return None,
        })
    }

    fn is_final(&self) -> bool {
        self.stack.is_empty() && matches!(self.term.node(self.current.code), Node::Abs { .. })
    }

    fn memory(&self) -> usize {
        self.environments.memory() + bytes_of(&self.stack)
    }
}

impl OnTerm for Kam<'_> {
    fn position(&self) -> NodeId {
        self.current.code
    }

    fn direction(&self) -> Direction {
        Direction::Down
    }

    fn space(&self) -> Space {
        Space { pointers: self.closures, dots: 0 }
    }

    fn outcome(&self) -> Option<Outcome> {
        self.is_final().then_some(Outcome::Abstraction)
    }
}
