//! The KAM with a garbage collector, and without chains of variables.
//!
//! An argument that is a variable is looked up when it is pushed. Its closure remembers how many
//! `var` transitions that skipped, and they are counted each time the closure is entered.

use super::collector::Heap;
use super::environment::{Binding, FAR, descend, find, jump_target};
use crate::machine::KamRule;
use crate::run::{Runner, Transitions, bytes_of};
use crate::term::{Node, Term};

/// The transitions taken so far.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Steps {
    pub(crate) app: u64,
    pub(crate) abs: u64,
    pub(crate) var: u64,
}

impl Steps {
    pub(crate) fn total(self) -> u64 {
        self.app + self.abs + self.var
    }
}

/// Accounts that are kept beside a run. Each method gets the steps before its transition.
pub(crate) trait Ledger {
    /// What is kept with a closure on the stack.
    type Pushed: Default;
    /// What is kept with a binding.
    type Bound: Default;

    /// `through` is the binding of the argument, if that is a variable.
    fn app(&mut self, steps: Steps, through: Option<&Self::Bound>) -> Self::Pushed;

    fn abs(&mut self, steps: Steps, pushed: Self::Pushed) -> Self::Bound;

    /// Stands for the whole chain of `var` transitions that starts with this binding.
    fn var(&mut self, steps: Steps, bound: &Self::Bound);

    /// The bytes that it has allocated since it was last asked.
    fn take_fresh_bytes(&mut self) -> usize {
        0
    }

    /// Whether those are enough that the limits should be looked at.
    fn wants_pause(&self) -> bool {
        false
    }

    fn pushed_bytes(_: &Self::Pushed) -> usize {
        0
    }

    fn bound_bytes(_: &Self::Bound) -> usize {
        0
    }

    /// Whether it cannot go on, which ends the run.
    fn is_exhausted(&self) -> bool {
        false
    }
}

impl Ledger for () {
    type Pushed = ();
    type Bound = ();

    fn app(&mut self, _: Steps, _: Option<&()>) {}

    fn abs(&mut self, _: Steps, (): ()) {}

    fn var(&mut self, _: Steps, (): &()) {}
}

/// A node, by what the machine does there. The next node is the function or the body.
#[derive(Clone, Copy)]
struct Op {
    kind: Kind,
    /// The index of the variable, or the position of the argument. For an abstraction, the depth
    /// of its binding if that gets a short cut, and otherwise 0.
    operand: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd)]
enum Kind {
    Abs,
    Var,
    App,
    /// The argument is a variable.
    AppVar,
    /// The argument is closed, so its closure need not keep the environment alive.
    AppClosed,
}

/// A closure whose code is not a variable.
#[derive(Clone, Copy, Default)]
pub(super) struct Closure {
    pub(super) code: u32,
    pub(super) environment: u32,
    /// The `var` transitions that lead from a variable bound to this closure to its code.
    pub(super) hops: u64,
}

pub(crate) struct TunedKam<'t, L: Ledger> {
    pub(super) term: &'t Term,
    ops: Vec<Op>,
    /// The binders around each node; empty if no variable is far from its own.
    pub(super) depths: Vec<u32>,
    pub(super) code: u32,
    pub(super) environment: u32,
    /// The first `height` are in use.
    stack: Vec<(Closure, L::Pushed)>,
    height: usize,
    pub(super) heap: Heap<L>,
    steps: Steps,
    pub(crate) ledger: L,
}

impl<'t, L: Ledger> TunedKam<'t, L> {
    /// `term` must be closed and have no explicit substitution.
    pub(crate) fn new(term: &'t Term, ledger: L) -> Self {
        let is_far = |at| matches!(term.node(at), Node::Var { index: FAR.., .. });
        let depths = if term.positions().any(is_far) { term.depths() } else { Vec::new() };
        let (ops, heap, steps) = (compile(term, &depths), Heap::new(), Steps::default());
        TunedKam {
            term,
            ops,
            depths,
            code: 0,
            environment: 0,
            stack: Vec::new(),
            height: 0,
            heap,
            steps,
            ledger,
        }
    }

    pub(crate) fn steps(&self) -> Steps {
        self.steps
    }

    /// The ledger, and what it keeps on the stack, bottom first.
    pub(crate) fn into_accounts(self) -> (L, impl DoubleEndedIterator<Item = L::Pushed>) {
        (self.ledger, self.stack.into_iter().take(self.height).map(|(_, pushed)| pushed))
    }

    /// Runs until it has made `work` bindings, used the fuel, or filled the heap or the stack.
    ///
    /// The counts follow from the heap's use, the stack's height and the fuel, so the loop
    /// keeps none.
    #[inline(never)]
    fn burst(&mut self, work: u64, granted: u64) {
        let TunedKam { ops, depths, stack, heap, ledger, steps: before, .. } = self;
        let (first_free, end) = (heap.used, heap.bindings.len().min(heap.used + work as usize));
        let (ops, stack, bindings) = (&ops[..], &mut stack[..], &mut heap.bindings[..end]);
        let steps = |used: usize, height: usize, fuel: u64| {
            let abs = before.abs + (used - first_free) as u64;
            let app = abs + height as u64;
            Steps { app, abs, var: before.total() + (granted - fuel) - app - abs }
        };
        let (mut code, mut environment) = (self.code as usize, self.environment);
        let (mut used, mut height, mut fuel) = (first_free, self.height, granted);
        'run: loop {
            let mut op = ops[code];
            if ledger.wants_pause() {
                break;
            }
            while op.kind == Kind::Abs {
                let (Some(slot), Some(top), 1..) =
                    (bindings.get_mut(used), stack.get_mut(height.wrapping_sub(1)), fuel)
                else {
                    break 'run;
                };
                let bound = ledger.abs(steps(used, height, fuel), std::mem::take(&mut top.1));
                *slot = Binding { closure: top.0, next: environment, jump: 0, bound };
                if op.operand > 0 {
                    let target = jump_target(op.operand).unwrap_or(0);
                    bindings[used].jump = descend(bindings, environment, op.operand - 1, target);
                }
                (environment, used, height) = (used as u32, used + 1, height - 1);
                (code, fuel) = (code + 1, fuel - 1);
                if ledger.wants_pause() {
                    break 'run;
                }
                op = ops[code];
            }
            while op.kind > Kind::Var {
                let (Some(slot), 1..) = (stack.get_mut(height), fuel) else { break 'run };
                let now = steps(used, height, fuel);
                *slot = if op.kind == Kind::AppVar {
                    let Binding { closure, bound, .. } =
                        find(bindings, environment, op.operand, || depths[code]);
                    (Closure { hops: closure.hops + 1, ..*closure }, ledger.app(now, Some(bound)))
                } else {
                    let environment = if op.kind == Kind::App { environment } else { 0 };
                    (Closure { code: op.operand, environment, hops: 1 }, ledger.app(now, None))
                };
                (code, fuel, height) = (code + 1, fuel - 1, height + 1);
                if ledger.wants_pause() {
                    break 'run;
                }
                op = ops[code];
            }
            if op.kind == Kind::Var {
                let Binding { closure, bound, .. } =
                    find(bindings, environment, op.operand, || depths[code]);
                if closure.hops > fuel {
                    fuel = 0;
                    break;
                }
                ledger.var(steps(used, height, fuel), bound);
                (code, environment) = (closure.code as usize, closure.environment);
                fuel -= closure.hops;
            }
        }
        (self.steps, heap.used) = (steps(used, height, fuel), used);
        (self.code, self.environment, self.height) = (code as u32, environment, height);
    }
}

impl<L: Ledger> Runner for TunedKam<'_, L> {
    fn advance(&mut self, work: u64, fuel: u64) -> u64 {
        let before = self.steps.total();
        if self.height == self.stack.len() {
            self.stack.resize_with(self.height + self.height.clamp(16, 1 << 14), Default::default);
        }
        self.heap.make_room(&mut self.environment, &mut self.stack[..self.height]);
        self.burst(work, fuel);
        self.heap.note_fresh_bytes(self.ledger.take_fresh_bytes());
        self.steps.total() - before
    }

    fn is_final(&self) -> bool {
        self.height == 0 && self.ops[self.code as usize].kind == Kind::Abs
            || self.ledger.is_exhausted()
    }

    fn memory(&self) -> usize {
        bytes_of(&self.ops) + bytes_of(&self.depths) + bytes_of(&self.stack) + self.heap.memory()
    }

    fn transitions(&self) -> Transitions {
        Transitions::from_counts::<KamRule>(&[self.steps.app, self.steps.abs, self.steps.var])
    }
}

fn compile(term: &Term, depths: &[u32]) -> Vec<Op> {
    let mut ops = vec![Op { kind: Kind::Abs, operand: 0 }; term.size()];
    // For each sub-term not yet joined to its parent, the outermost binder that it refers to.
    let mut outermost = Vec::new();
    for at in term.positions().rev() {
        match term.node(at) {
            Node::Var { binder, index } => {
                outermost.push(binder);
                ops[at.index()] = Op { kind: Kind::Var, operand: index };
            }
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
                ops[at.index()].operand =
                    depth.filter(|&depth| jump_target(depth).is_some()).unwrap_or(0);
            }
        }
    }
    ops
}
