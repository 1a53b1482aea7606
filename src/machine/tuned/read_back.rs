//! The term that a state of the KAM stands for.

use super::environment::find;
use super::kam::TunedKam;
use crate::term::{Builder, Node, NodeId, Term};

impl TunedKam<'_> {
    /// The current closure with its environment substituted in: once the run has finished,
    /// the weak head normal form. It can be exponentially large, so after `most` nodes the free
    /// variable `cut` stands for each part that is left; the flag says whether it is whole.
    pub(crate) fn read_back(&self, most: usize, cut: &str) -> (Term, bool) {
        let (mut builder, mut whole) = (Builder::like(self.term), true);
        // A node, its closure's environment, and the binders passed since that closure's root.
        let mut pending = vec![(NodeId(self.code), self.environment, 0)];
        while let Some((at, environment, passed)) = pending.pop() {
            match self.term.node(at) {
                Node::Var { index, .. } if index < passed => builder.var(index),
                Node::Var { index, .. } => {
                    let depth = || self.depths[at.index()] - passed;
                    let closure =
                        find(&self.heap.bindings, environment, index - passed, depth).closure;
                    pending.push((NodeId(closure.code), closure.environment, 0));
                }
                _ if builder.size() >= most => {
                    let cut = builder.name(cut);
                    builder.free(cut);
                    whole = false;
                }
                node => {
                    builder.copy_node(self.term, at);
                    let passed = passed + u32::from(matches!(node, Node::Abs { .. }));
                    let children = self.term.children(at).into_iter().rev().flatten();
                    pending.extend(children.map(|child| (child, environment, passed)));
                }
            }
        }
        (builder.finish(), whole)
    }
}
