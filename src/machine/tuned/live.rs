//! The KAM, the CEK and the lazy KAM, on environments with reference counts.
//!
//! The live space is the bindings and the closures on the stack. Only `app` and `lam` add to it.

use super::code::{Kind, Op, compile};
use super::counted::{Bindings, Closure};
use crate::machine::cek::CekRule;
use crate::machine::lazy_kam::LazyRule;
use crate::machine::live::Progress;
use crate::machine::{Goal, KamRule, Report};
use crate::run::{Limits, Rule, Runner, Transitions, bytes_of, drive_runner};
use crate::term::Closed;

/// What a machine keeps with each closure, and how it steps.
pub(super) trait Strategy: Copy + Default {
    /// Takes transitions for `work` rounds, within `fuel`, and returns the fuel left.
    fn burst(machine: &mut Counting<Self>, work: u64, fuel: u64) -> u64;

    fn transitions(counts: &Counts) -> Transitions;
}

#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    steps: u64,
    app: u64,
    /// The CEK's `arg`, or the lazy KAM's `update`.
    other: u64,
    abs: u64,
    inert: u64,
    lam: u64,
    head: u64,
}

impl Counts {
    fn var(&self) -> u64 {
        self.steps - self.app - self.other - self.abs - self.inert - self.lam - self.head
    }

    /// The CEK and the lazy KAM list their rules in the same order.
    fn with_inert<R: Rule>(&self) -> Transitions {
        let &Counts { app, other, abs, inert, lam, head, .. } = self;
        Transitions::from_counts::<R>(&[app, other, abs, self.var(), inert, lam, head])
    }
}

pub(super) struct Counting<S> {
    ops: Vec<Op>,
    depths: Vec<u32>,
    arguments: Vec<u32>,
    current: Closure,
    bindings: Bindings<S>,
    stack: Vec<(Closure, S)>,
    /// The KAM's arguments of the normal form are so many at the bottom of its stack; the others'
    /// are bindings, each with a count.
    floor: usize,
    waiting: Vec<u32>,
    /// The `var`s that the KAM has skipped, and not yet counted.
    owed: u64,
    /// The marks on the stack, which are no closures.
    marks: u64,
    peak: u64,
    counts: Counts,
    progress: Progress,
}

pub(super) fn run<S: Strategy>(
    name: &'static str,
    code: &Closed<'_>,
    goal: Goal,
    x: u32,
    limits: &Limits,
) -> Report {
    let ((ops, depths), progress) = (compile(&code.term), Progress::new(goal, code));
    let (current, stack, waiting, counts) = Default::default();
    let arguments =
        code.term.positions().map(|at| code.term.children(at)[1].map_or(0, |arg| arg.0)).collect();
    let bindings = Bindings::<S>::new();
    let mut machine = Counting {
        ops,
        depths,
        arguments,
        current,
        bindings,
        stack,
        floor: 0,
        waiting,
        owed: 0,
        marks: 0,
        peak: 0,
        counts,
        progress,
    };
    let run = drive_runner(&mut machine, limits);
    let bits = |closures: u64| closures.saturating_mul(x.into());
    let report = Report::new(
        name,
        run,
        (bits(machine.counts.app + machine.counts.lam), x),
        machine.progress.outcome(true),
    );
    Report { live_space: Some(bits(machine.peak)), ..report }
}

impl<S: Strategy> Runner for Counting<S> {
    fn advance(&mut self, work: u64, fuel: u64) -> u64 {
        let steps = fuel - S::burst(self, work, fuel);
        self.counts.steps += steps;
        steps
    }

    fn is_final(&self) -> bool {
        let is_value = self.owed == 0 && self.ops[self.current.code as usize].kind == Kind::Abs;
        self.progress.outcome(self.stack.is_empty() && is_value).is_some()
    }

    fn memory(&self) -> usize {
        // A count has 32 bits.
        let references = 2 * self.bindings.all.len() + self.stack.len() + self.waiting.len();
        let code = bytes_of(&self.ops) + bytes_of(&self.depths) + bytes_of(&self.arguments);
        let state = bytes_of(&self.bindings.all) + bytes_of(&self.stack) + bytes_of(&self.waiting);
        if references > 3 << 30 { usize::MAX } else { code + state }
    }

    fn transitions(&self) -> Transitions {
        S::transitions(&self.counts)
    }
}

impl<S: Strategy> Counting<S> {
    /// The code of a fresh variable. With arguments for its environment, it is inert.
    fn fresh(&self) -> u32 {
        self.ops.len() as u32 - 1
    }

    /// The position of the argument of the application `at`.
    #[inline(always)]
    fn argument(&self, at: Closure) -> u32 {
        self.arguments[at.code as usize]
    }

    #[inline(always)]
    fn note_peak(&mut self) {
        self.peak = self.peak.max(self.bindings.live + self.stack.len() as u64 - self.marks);
    }

    #[inline(always)]
    fn find(&self, at: Closure, op: Op) -> u32 {
        self.bindings.find(at.environment, op.operand, || self.depths[at.code as usize])
    }

    /// Leaves `from` for `to`, on which it has no count yet.
    #[inline(always)]
    fn go(&mut self, from: Closure, to: Closure) -> Closure {
        self.bindings.hold(to.environment);
        self.bindings.release(from.environment);
        to
    }

    /// `function` takes `argument`, in a β-step or as one more argument of an inert term.
    #[inline(always)]
    fn apply(&mut self, function: Closure, op: Op, (argument, more): (Closure, S)) -> Closure {
        let environment = self.bindings.bind(op, argument, more, function.environment);
        Closure { code: function.code + u32::from(op.kind == Kind::Abs), environment }
    }

    #[inline(never)]
    fn lam(&mut self, at: Closure, more: S) -> Closure {
        let fresh = Closure { code: self.fresh(), environment: self.bindings.hold(0) };
        let body = self.apply(at, self.ops[at.code as usize], (fresh, more));
        (self.counts.lam, self.progress.nodes) = (self.counts.lam + 1, self.progress.nodes + 1);
        self.note_peak();
        body
    }

    /// Has the arguments of the inert `at` wait, and returns the next that does, in its place.
    #[inline(never)]
    fn head(&mut self, at: Closure) -> Option<Closure> {
        let (before, mut argument) = (self.waiting.len(), at.environment);
        while argument != 0 {
            self.waiting.push(self.bindings.hold(argument));
            argument = self.bindings.all[argument as usize].next;
        }
        self.counts.head += 1;
        self.progress.head(self.waiting.len() - before, self.waiting.len());
        self.bindings.release(at.environment);
        Some(Closure { environment: self.waiting.pop()?, ..at })
    }
}

/// As in the other tuned KAM, where a closure's chain of variables ends, and its length. The
/// closure itself still holds its environment, as the literal machine's does.
#[derive(Clone, Copy, Default)]
pub(super) struct ByName {
    end: Closure,
    hops: u64,
}

impl Strategy for ByName {
    fn burst(m: &mut Counting<ByName>, work: u64, mut fuel: u64) -> u64 {
        let mut at = m.current;
        for _ in 0..work {
            let paid = m.owed.min(fuel);
            (m.owed, fuel) = (m.owed - paid, fuel - paid);
            if fuel == 0 {
                break;
            }
            let op = m.ops[at.code as usize];
            if op.kind > Kind::Var {
                let more = match op.kind {
                    Kind::AppVar => {
                        let ByName { end, hops } = m.bindings.all[m.find(at, op) as usize].more;
                        ByName { end, hops: hops + 1 }
                    }
                    _ => ByName { end: Closure { code: op.operand, ..at }, hops: 1 },
                };
                m.bindings.hold(at.environment);
                m.stack.push((at, more));
                m.note_peak();
                (at.code, m.counts.app) = (at.code + 1, m.counts.app + 1);
            } else if op.kind == Kind::Var {
                let ByName { end, hops } = m.bindings.all[m.find(at, op) as usize].more;
                (at, m.owed) = (m.go(at, end), hops);
                continue;
            } else if op.kind == Kind::Head {
                m.counts.head += 1;
                m.progress.head(m.stack.len() - m.floor, m.stack.len());
                let Some((own, ByName { end, hops })) = m.stack.pop() else { return fuel - 1 };
                m.bindings.release(at.environment);
                (at, m.owed, m.floor) = (m.go(own, end), hops - 1, m.stack.len());
            } else if m.stack.len() > m.floor
                && let Some(argument) = m.stack.pop()
            {
                (at, m.counts.abs) = (m.apply(at, op, argument), m.counts.abs + 1);
            } else if m.progress.goal == Goal::WeakHead {
                break;
            } else {
                at =
                    m.lam(at, ByName { end: Closure { code: m.fresh(), environment: 0 }, hops: 0 });
            }
            fuel -= 1;
        }
        let paid = m.owed.min(fuel);
        (m.current, m.owed) = (at, m.owed - paid);
        fuel - paid
    }

    fn transitions(it: &Counts) -> Transitions {
        Transitions::from_counts::<KamRule>(&[it.app, it.abs, it.var(), it.lam, it.head])
    }
}

/// Whether a closure on the stack is a function that waits for its argument's value.
#[derive(Clone, Copy, Default)]
pub(super) struct ByValue(bool);

impl Strategy for ByValue {
    fn burst(m: &mut Counting<ByValue>, work: u64, fuel: u64) -> u64 {
        let (mut at, mut left) = (m.current, work.min(fuel));
        while left > 0 {
            let op = m.ops[at.code as usize];
            if op.kind > Kind::Var {
                let argument = Closure { code: m.argument(at), ..at };
                at.code += 1;
                let op = m.ops[at.code as usize];
                // A function that is a variable or a value takes its `var` and `arg` at once.
                let is_ready = op.kind <= Kind::Var && left >= 3;
                if is_ready {
                    let is_variable = op.kind == Kind::Var;
                    let function = if is_variable {
                        m.bindings.all[m.find(at, op) as usize].closure
                    } else {
                        at
                    };
                    (at, left) = (function, left - 1 - u64::from(is_variable));
                    m.counts.other += 1;
                }
                let (pushed, next) = if is_ready { (at, argument) } else { (argument, at) };
                m.bindings.hold(pushed.environment);
                m.stack.push((pushed, ByValue(is_ready)));
                m.note_peak();
                (at, m.counts.app) = (next, m.counts.app + 1);
            } else if op.kind == Kind::Var {
                at = m.go(at, m.bindings.all[m.find(at, op) as usize].closure);
            } else if let Some(top @ (_, ByValue(false))) = m.stack.last_mut() {
                (at, m.counts.other) =
                    (std::mem::replace(top, (at, ByValue(true))).0, m.counts.other + 1);
            } else if let Some((function, more)) = m.stack.pop() {
                let op = m.ops[function.code as usize];
                *if op.kind == Kind::Abs { &mut m.counts.abs } else { &mut m.counts.inert } += 1;
                at = m.apply(function, op, (at, more));
            } else if m.progress.goal == Goal::WeakHead {
                break;
            } else if op.kind == Kind::Abs {
                at = m.lam(at, ByValue(false));
            } else {
                let Some(next) = m.head(at) else { return fuel - (work.min(fuel) - left) - 1 };
                at = m.go(next, m.bindings.all[next.environment as usize].closure);
            }
            left -= 1;
        }
        m.current = at;
        fuel - (work.min(fuel) - left)
    }

    fn transitions(it: &Counts) -> Transitions {
        it.with_inert::<CekRule>()
    }
}

/// Whether an entry of the stack is a mark, for the binding that is its environment. A cell is
/// bound only once, so the binding is the cell.
#[derive(Clone, Copy, Default)]
pub(super) struct ByNeed(bool);

impl Counting<ByNeed> {
    #[inline(always)]
    fn enter(&mut self, from: Closure, cell: u32) -> Closure {
        let binding = &mut self.bindings.all[cell as usize];
        let closure = binding.closure;
        if self.ops[closure.code as usize].kind >= Kind::Var {
            (binding.is_marked, self.marks) = (true, self.marks + 1);
            self.stack.push((Closure { code: 0, environment: cell }, ByNeed(true)));
        }
        self.go(from, closure)
    }
}

impl Strategy for ByNeed {
    fn burst(m: &mut Counting<ByNeed>, work: u64, fuel: u64) -> u64 {
        let (mut at, mut left) = (m.current, work.min(fuel));
        while left > 0 {
            let op = m.ops[at.code as usize];
            if op.kind > Kind::Var {
                let argument =
                    Closure { code: m.argument(at), environment: m.bindings.hold(at.environment) };
                m.stack.push((argument, ByNeed(false)));
                m.note_peak();
                (at.code, m.counts.app) = (at.code + 1, m.counts.app + 1);
            } else if op.kind == Kind::Var {
                at = m.enter(at, m.find(at, op));
            } else if let Some(top @ (closure, ByNeed(is_mark))) = m.stack.pop() {
                if is_mark {
                    m.bindings.update(closure.environment, at);
                    (m.marks, m.counts.other) = (m.marks - 1, m.counts.other + 1);
                } else {
                    *if op.kind == Kind::Abs { &mut m.counts.abs } else { &mut m.counts.inert } +=
                        1;
                    at = m.apply(at, op, top);
                }
            } else if m.progress.goal == Goal::WeakHead {
                break;
            } else if op.kind == Kind::Abs {
                at = m.lam(at, ByNeed(false));
            } else {
                let Some(next) = m.head(at) else { return fuel - (work.min(fuel) - left) - 1 };
                at = m.enter(next, next.environment);
            }
            left -= 1;
        }
        m.current = at;
        fuel - (work.min(fuel) - left)
    }

    fn transitions(it: &Counts) -> Transitions {
        it.with_inert::<LazyRule>()
    }
}
