//! The KAM with a garbage collector, and without chains of variables.
//!
//! An argument that is a variable is looked up when it is pushed. Its closure remembers how many
//! `var` transitions that skipped, and they are counted each time the closure is entered.

use super::collector::{Binding, Heap};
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
    type Pushed;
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
enum Op {
    Abs,
    Var {
        index: u32,
    },
    App {
        arg: u32,
    },
    AppVar {
        index: u32,
    },
    /// The argument is closed, so its closure need not keep the environment alive.
    AppClosed {
        arg: u32,
    },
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
    pub(super) code: u32,
    pub(super) environment: u32,
    stack: Vec<(Closure, L::Pushed)>,
    pub(super) heap: Heap<L>,
    steps: Steps,
    pub(crate) ledger: L,
}

impl<'t, L: Ledger> TunedKam<'t, L> {
    /// `term` must be closed and have no explicit substitution.
    pub(crate) fn new(term: &'t Term, ledger: L) -> Self {
        let (ops, heap, steps) = (compile(term), Heap::new(), Steps::default());
        TunedKam { term, ops, code: 0, environment: 0, stack: Vec::new(), heap, steps, ledger }
    }

    pub(crate) fn steps(&self) -> Steps {
        self.steps
    }

    /// The ledger, and what it keeps on the stack, bottom first.
    pub(crate) fn into_accounts(self) -> (L, impl DoubleEndedIterator<Item = L::Pushed>) {
        (self.ledger, self.stack.into_iter().map(|(_, pushed)| pushed))
    }

    /// Runs until it has entered `rounds` closures, used the fuel, or filled the heap.
    #[inline(never)]
    fn burst(&mut self, mut rounds: u64, mut fuel: u64) {
        let TunedKam { ops, stack, heap, ledger, .. } = self;
        let (ops, bindings) = (&ops[..], &mut heap.bindings[..]);
        let (mut code, mut environment) = (self.code as usize, self.environment);
        let (mut steps, mut used) = (self.steps, heap.used);
        while fuel > 0 {
            let closure = match ops[code] {
                Op::Abs => {
                    let Some(slot) = bindings.get_mut(used) else { break };
                    let Some((closure, pushed)) = stack.pop() else { break };
                    *slot =
                        Binding { closure, next: environment, bound: ledger.abs(steps, pushed) };
                    (environment, used) = (used as u32, used + 1);
                    (code, fuel, steps.abs) = (code + 1, fuel - 1, steps.abs + 1);
                    continue;
                }
                Op::Var { index } => {
                    let Binding { closure, bound, .. } =
                        Heap::<L>::find(bindings, environment, index);
                    if closure.hops > fuel {
                        steps.var += fuel;
                        break;
                    }
                    ledger.var(steps, bound);
                    (code, environment) = (closure.code as usize, closure.environment);
                    (fuel, steps.var) = (fuel - closure.hops, steps.var + closure.hops);
                    rounds -= 1;
                    if rounds == 0 {
                        break;
                    }
                    continue;
                }
                Op::App { arg } => {
                    (Closure { code: arg, environment, hops: 1 }, ledger.app(steps, None))
                }
                Op::AppClosed { arg } => {
                    (Closure { code: arg, environment: 0, hops: 1 }, ledger.app(steps, None))
                }
                Op::AppVar { index } => {
                    let Binding { closure, bound, .. } =
                        Heap::<L>::find(bindings, environment, index);
                    (Closure { hops: closure.hops + 1, ..*closure }, ledger.app(steps, Some(bound)))
                }
            };
            stack.push(closure);
            (code, fuel, steps.app) = (code + 1, fuel - 1, steps.app + 1);
        }
        (self.code, self.environment, self.steps, heap.used) =
            (code as u32, environment, steps, used);
    }
}

impl<L: Ledger> Runner for TunedKam<'_, L> {
    fn advance(&mut self, work: u64, fuel: u64) -> u64 {
        let before = self.steps.total();
        self.heap.make_room(&mut self.environment, &mut self.stack);
        self.burst(work, fuel);
        self.heap.note_fresh_bytes(self.ledger.take_fresh_bytes());
        self.steps.total() - before
    }

    fn is_final(&self) -> bool {
        self.stack.is_empty() && matches!(self.ops[self.code as usize], Op::Abs)
            || self.ledger.is_exhausted()
    }

    fn memory(&self) -> usize {
        bytes_of(&self.ops) + bytes_of(&self.stack) + self.heap.memory()
    }

    fn transitions(&self) -> Transitions {
        Transitions::from_counts::<KamRule>(&[self.steps.app, self.steps.abs, self.steps.var])
    }
}

fn compile(term: &Term) -> Vec<Op> {
    let mut ops = vec![Op::Abs; term.size()];
    // For each sub-term not yet joined to its parent, the outermost binder that it refers to.
    let mut outermost = Vec::new();
    for at in term.positions().rev() {
        match term.node(at) {
            Node::Var { binder, index } => {
                outermost.push(binder);
                ops[at.index()] = Op::Var { index };
            }
            Node::App { arg, .. } => {
                let [of_fun, of_arg] = [outermost.pop(), outermost.pop()];
                outermost.extend(of_fun.min(of_arg));
                ops[at.index()] = match term.node(arg) {
                    Node::Var { index, .. } => Op::AppVar { index },
                    _ if of_arg >= Some(arg) => Op::AppClosed { arg: arg.0 },
                    _ => Op::App { arg: arg.0 },
                };
            }
            _ => {}
        }
    }
    ops
}
