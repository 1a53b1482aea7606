//! What some machines ask of a term, and the messages when it is not so.

use super::{Name, Node, NodeId, Term};
use crate::source::Diagnostic;

impl Term {
    /// Whether the term has no free variable.
    pub fn is_closed(&self) -> bool {
        self.free_variables().next().is_none()
    }

    /// The first occurrence of each free variable, in preorder.
    pub(crate) fn free_variables(&self) -> impl Iterator<Item = NodeId> {
        let mut seen = rustc_hash::FxHashSet::default();
        self.positions()
            .filter(move |&at| self.node(at) == Node::Free && seen.insert(self.name_at(at)))
    }

    /// Their names, in that order.
    pub(crate) fn free_names(&self) -> Vec<Name> {
        self.free_variables().filter_map(|at| self.name_at(at)).collect()
    }

    pub(crate) fn first_substitution(&self) -> Option<NodeId> {
        self.positions().find(|&at| matches!(self.node(at), Node::Sub { .. }))
    }

    /// Refuses free variables and explicit substitutions, on behalf of `who` ("the KAM").
    pub(crate) fn require_closed(&self, who: &str) -> Result<(), Diagnostic> {
        self.require_pure(who)?;
        let Some(at) = self.free_variables().next() else { return Ok(()) };
        let name = self.name(at).unwrap_or_default();
        let message = format!("`{name}` is free, and {who} takes only closed terms");
        Err(self
            .diagnose(at, message, "nothing binds or defines this")
            .with_help("bind or define it; `--to normal-form` and `run -m iam` take open terms"))
    }

    /// Refuses explicit substitutions, on behalf of `who`.
    pub(crate) fn require_pure(&self, who: &str) -> Result<(), Diagnostic> {
        let Some(at) = self.first_substitution() else { return Ok(()) };
        Err(self
            .diagnose(at, format!("{who} does not take explicit substitutions"), "this is one")
            .with_help(r"write `t[x<-u]` as the redex `(\x.t) u`, or use `run -m iam`"))
    }
}
