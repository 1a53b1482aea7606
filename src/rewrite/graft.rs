//! Copies a term with some of its nodes replaced, for linear head evaluation, `unfold` and
//! the steps that the laws compare with.

use crate::run::{Limit, Meter};
use crate::term::{Builder, MAX_NODES, Node, NodeId, Term};

pub(super) enum Edit {
    Keep,
    /// Copy the sub-term at this other position instead.
    Become(NodeId),
    /// Make this abstraction an explicit substitution, with the content at this position.
    Substitute(NodeId),
}

/// Variables follow their binders by position, so nothing is ever captured. No sub-term may be
/// copied inside a copy of itself.
pub(super) fn graft(
    term: &Term,
    meter: &mut Meter,
    edit: impl Fn(NodeId) -> Edit,
) -> Result<Term, Limit> {
    let mut builder = Builder::like(term);
    // For each binder, the depth of its latest copy.
    let mut depths = vec![0; term.size()];
    let mut pending = vec![NodeId::ROOT];
    while let Some(at) = pending.pop() {
        meter.tick(|| term.memory() + builder.memory())?;
        if builder.size() >= MAX_NODES {
            return Err(Limit::Memory);
        }
        depths[at.index()] = builder.depth();
        match (edit(at), term.node(at), term.name_at(at)) {
            (Edit::Become(other), ..) => pending.push(other),
            (Edit::Substitute(content), Node::Abs { body }, Some(name)) => {
                builder.sub(name);
                pending.extend([content, body]);
            }
            (_, Node::Var { binder, .. }, _) => {
                builder.var(builder.depth() - 1 - depths[binder.index()]);
            }
            _ => {
                builder.copy_node(term, at);
                pending.extend(term.children(at).into_iter().rev().flatten());
            }
        }
    }
    Ok(builder.finish())
}
