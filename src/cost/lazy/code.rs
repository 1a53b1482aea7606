//! The term, as the lazy machine reads it.

use crate::machine::tuned::{FAR, jump_target};
use crate::run::bytes_of;
use crate::term::{Node, NodeId, Term};

/// A node, by what the machine does there. The next node is the function or the body.
#[derive(Clone, Copy)]
pub(super) struct Op {
    pub(super) kind: Kind,
    /// For a variable, whether its binder has other occurrences; for an abstraction, any.
    pub(super) is_shared: bool,
    /// For a variable, whether its binding is found by walking the environment. For an
    /// abstraction, whether its binding needs neither a short cut nor a place among the globals.
    pub(super) is_plain: bool,
    /// Whether the binder is on the spine of the whole term, where `let`s are, and so binds once.
    pub(super) is_global: bool,
    /// The index of the variable, or the position of its binder if that is global; the position
    /// of the argument; the depth of an abstraction's binding if that gets a short cut, or 0.
    pub(super) operand: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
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
    /// The nodes above the first variable.
    pub(super) spine: usize,
}

impl Code {
    /// `term` must be closed and have no explicit substitution.
    pub(super) fn new(term: &Term) -> Code {
        let is_variable = |at| matches!(term.node(at), Node::Var { .. });
        let spine = term.positions().position(is_variable).unwrap_or(0);
        let (mut uses, mut is_far) = (vec![0u8; term.size()], false);
        for at in term.positions() {
            if let Node::Var { binder, index } = term.node(at) {
                uses[binder.index()] = uses[binder.index()].saturating_add(1);
                is_far |= index >= FAR && binder.index() >= spine;
            }
        }
        let depths = if is_far { term.depths() } else { Vec::new() };
        let variable = |binder: NodeId, index| {
            let (is_global, is_shared) = (binder.index() < spine, uses[binder.index()] > 1);
            let operand = if is_global { binder.0 } else { index };
            Op {
                kind: Kind::Var,
                is_shared,
                is_plain: !is_global && index < FAR,
                is_global,
                operand,
            }
        };
        let op = |at: NodeId| match term.node(at) {
            Node::Var { binder, index } => variable(binder, index),
            Node::App { arg, .. } => match term.node(arg) {
                Node::Var { binder, index } => Op { kind: Kind::AppVar, ..variable(binder, index) },
                node => {
                    let kind =
                        if let Node::Abs { .. } = node { Kind::AppAbs } else { Kind::AppApp };
                    Op { kind, is_shared: false, is_plain: true, is_global: false, operand: arg.0 }
                }
            },
            _ => {
                let depth = depths.get(at.index()).map(|outside| outside + 1);
                let operand = depth.filter(|&depth| jump_target(depth).is_some()).unwrap_or(0);
                let (is_global, is_shared) = (at.index() < spine, uses[at.index()] > 0);
                Op {
                    kind: Kind::Abs,
                    is_shared,
                    is_plain: !is_global && operand == 0,
                    is_global,
                    operand,
                }
            }
        };
        Code { ops: term.positions().map(op).collect(), free: free_variables(term), depths, spine }
    }

    pub(super) fn memory(&self) -> usize {
        bytes_of(&self.ops) + bytes_of(&self.free) + bytes_of(&self.depths)
    }
}

fn free_variables(term: &Term) -> Vec<Variables> {
    let mut free = vec![Variables::default(); term.size()];
    // For each sub-term not yet joined to its parent, the binders that it reaches out through.
    let mut reaches: Vec<u32> = Vec::new();
    for at in term.positions().rev() {
        let (variables, reach) = match term.node(at) {
            Node::Var { index, .. } => (1 << index.min(63), Some(index + 1)),
            Node::App { fun, arg } => {
                (free[fun.index()].0 | free[arg.index()].0, reaches.pop().max(reaches.pop()))
            }
            _ => (
                free[at.index() + 1].outside().0,
                reaches.pop().map(|reach| reach.saturating_sub(1)),
            ),
        };
        reaches.push(reach.unwrap_or(0));
        let within = 1u64.checked_shl(reach.unwrap_or(0)).map_or(u64::MAX, |beyond| beyond - 1);
        free[at.index()] = Variables(variables & within);
    }
    free
}
