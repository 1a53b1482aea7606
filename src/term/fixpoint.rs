//! Recognises Curry's fixed-point combinator.

use super::{Node, NodeId, Term};

impl Term {
    /// Whether the term at `at` is `λf.(λx.x x) (λx.f (x x))` or `λf.(λx.f (x x)) (λx.f (x x))`.
    pub(crate) fn is_y(&self, at: NodeId) -> bool {
        let spelling = |at| match self.node(at) {
            Node::Abs { .. } => b'\\',
            Node::App { .. } => b'@',
            Node::Var { index: 0, .. } => b'x',
            Node::Var { index: 1, .. } => b'f',
            _ => b'?',
        };
        let is = |shape: &str| self.positions_in(at).map(spelling).eq(shape.bytes());
        is(r"\@\@xx\@f@xx") || is(r"\@\@f@xx\@f@xx")
    }

    pub(crate) fn has_y(&self) -> bool {
        self.positions().any(|at| self.is_y(at))
    }
}
