//! The term, as the lazy machine reads it.

use crate::machine::tuned::{FAR, jump_target};
use crate::run::bytes_of;
use crate::term::{Node, Term};

/// A node, by what the machine does there. The next node is the function or the body.
#[derive(Clone, Copy)]
pub(super) struct Op {
    pub(super) kind: Kind,
    /// For a variable, whether its binder has other occurrences; for an abstraction, any.
    pub(super) is_shared: bool,
    /// The index of the variable, or the position of the argument. For an abstraction, the depth
    /// of its binding if that gets a short cut, and otherwise 0.
    pub(super) operand: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Abs,
    Var,
    /// An application, by what its argument is.
    AppAbs,
    AppApp,
    AppVar,
}

/// A set of de Bruijn indices, one a bit. The top bit stands for all those from 63 on.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Variables(pub(super) u64);

impl Variables {
    /// The same variables, one binder further out.
    #[inline]
    pub(super) fn outside(self) -> Variables {
        Variables((self.0 as i64 >> 1) as u64)
    }
}

pub(super) struct Code {
    pub(super) ops: Vec<Op>,
    /// The free variables of each node.
    pub(super) free: Vec<Variables>,
    /// The binders around each node; empty if no variable is far from its own.
    pub(super) depths: Vec<u32>,
}

impl Code {
    /// `term` must be closed and have no explicit substitution.
    pub(super) fn new(term: &Term) -> Code {
        let mut uses = vec![0u8; term.size()];
        let mut is_far = false;
        for at in term.positions() {
            if let Node::Var { binder, index } = term.node(at) {
                uses[binder.index()] = uses[binder.index()].saturating_add(1);
                is_far |= index >= FAR;
            }
        }
        let depths = if is_far { term.depths() } else { Vec::new() };
        let mut ops = vec![Op { kind: Kind::Abs, is_shared: false, operand: 0 }; term.size()];
        let mut free = vec![Variables::default(); term.size()];
        // For each sub-term not yet joined to its parent, the binders that it reaches out through.
        let mut reaches: Vec<u32> = Vec::new();
        for at in term.positions().rev() {
            let (op, variables, reach) = match term.node(at) {
                Node::Var { binder, index } => {
                    let op =
                        Op { kind: Kind::Var, is_shared: uses[binder.index()] > 1, operand: index };
                    (op, 1 << index.min(63), Some(index + 1))
                }
                Node::App { fun, arg } => {
                    let op = match ops[arg.index()] {
                        op @ Op { kind: Kind::Var, .. } => Op { kind: Kind::AppVar, ..op },
                        op @ Op { kind: Kind::Abs, .. } => {
                            Op { kind: Kind::AppAbs, operand: arg.0, ..op }
                        }
                        op => Op { kind: Kind::AppApp, operand: arg.0, ..op },
                    };
                    (
                        op,
                        free[fun.index()].0 | free[arg.index()].0,
                        reaches.pop().max(reaches.pop()),
                    )
                }
                _ => {
                    let depth = depths.get(at.index()).map(|outside| outside + 1);
                    let operand = depth.filter(|&depth| jump_target(depth).is_some()).unwrap_or(0);
                    let op = Op { kind: Kind::Abs, is_shared: uses[at.index()] > 0, operand };
                    (
                        op,
                        free[at.index() + 1].outside().0,
                        reaches.pop().map(|reach| reach.saturating_sub(1)),
                    )
                }
            };
            let reach = reach.unwrap_or(0);
            reaches.push(reach);
            let within = 1u64.checked_shl(reach).map_or(u64::MAX, |beyond| beyond - 1);
            (ops[at.index()], free[at.index()]) = (op, Variables(variables & within));
        }
        Code { ops, free, depths }
    }

    pub(super) fn memory(&self) -> usize {
        bytes_of(&self.ops) + bytes_of(&self.free) + bytes_of(&self.depths)
    }
}
