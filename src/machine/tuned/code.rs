//! The term, as the tuned machines with environments read it.

use super::environment::{FAR, jump_target};
use crate::term::{Node, Term};

/// A node, by what the machine does there. The next node is the function or the body.
#[derive(Clone, Copy)]
pub(super) struct Op {
    pub(super) kind: Kind,
    /// The index of the variable, or the position of the argument. For an abstraction, the depth
    /// of its binding if that gets a short cut, and otherwise 0.
    pub(super) operand: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
pub(super) enum Kind {
    Abs,
    /// A free variable, or the code of a fresh one.
    Head,
    Var,
    App,
    /// The argument is a variable.
    AppVar,
    /// The argument is closed, so its closure need not keep the environment alive.
    AppClosed,
}

/// An op for each node, and a last one for fresh variables. Also the binders around each node, if
/// some variable is far from its own.
pub(super) fn compile(term: &Term) -> (Vec<Op>, Vec<u32>) {
    let is_far = |at| matches!(term.node(at), Node::Var { index: FAR.., .. });
    let depths = if term.positions().any(is_far) { term.depths() } else { Vec::new() };
    let mut ops = vec![Op { kind: Kind::Head, operand: 0 }; term.size() + 1];
    // For each sub-term not yet joined to its parent, the outermost binder that it refers to.
    let mut outermost = Vec::new();
    for at in term.positions().rev() {
        match term.node(at) {
            Node::Var { binder, index } => {
                outermost.push(binder);
                ops[at.index()] = Op { kind: Kind::Var, operand: index };
            }
            Node::Free => outermost.push(at),
            Node::App { arg, .. } => {
                let [of_fun, of_arg] = [outermost.pop(), outermost.pop()];
                outermost.extend(of_fun.min(of_arg));
                ops[at.index()] = match term.node(arg) {
                    Node::Var { index, .. } => Op { kind: Kind::AppVar, operand: index },
                    _ if of_arg >= Some(arg) => Op { kind: Kind::AppClosed, operand: arg.0 },
                    _ => Op { kind: Kind::App, operand: arg.0 },
                };
            }
            _ => {
                let depth = depths.get(at.index()).map(|outside| outside + 1);
                let operand = depth.filter(|&depth| jump_target(depth).is_some()).unwrap_or(0);
                ops[at.index()] = Op { kind: Kind::Abs, operand };
            }
        }
    }
    (ops, depths)
}
