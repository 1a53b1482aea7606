//! The KAM, the CEK and the lazy KAM, on environments with reference counts.
//!
//! The live space is the bindings and the closures on the stack. Only `app` and `lam` add to it.

mod by_name;
mod by_need;
mod by_value;

pub(super) use by_name::ByName;
pub(in crate::machine) use by_need::ByNeed;
pub(in crate::machine) use by_value::ByValue;

use super::code::{Kind, Op, compile};
use super::counted::{Bindings, Closure};
use crate::machine::live::Progress;
use crate::machine::{self, Options, Report};
use crate::run::{Limits, Rule, Runner, Transitions, bytes_of, drive_runner};
use crate::term::Term;

/// What a machine keeps with each closure, and how it steps.
pub(in crate::machine) trait Strategy: Copy + Default {
    const MACHINE: machine::Kind;

    /// Takes transitions for `work` rounds, within `fuel`, and returns the fuel left.
    fn burst(machine: &mut Counting<Self>, work: u64, fuel: u64) -> u64;

    fn transitions(counts: &Counts) -> Transitions;
}

#[derive(Clone, Copy, Default)]
pub(in crate::machine) struct Counts {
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

pub(in crate::machine) struct Counting<S> {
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

pub(in crate::machine) fn run<S: Strategy>(
    term: &Term,
    options: &Options,
    limits: &Limits,
) -> Report {
    // The KAM takes an open term as it is, and finds its arguments in its `Op`s.
    let is_kam = S::MACHINE == machine::Kind::Kam;
    let code = &if is_kam { term.left_open() } else { term.close() };
    let (name, goal, x) = (S::MACHINE.name(), options.goal, options.pointer_bits(term));
    let ((ops, depths), progress) = (compile(&code.term), Progress::new(goal, code));
    let (current, stack, waiting, counts) = Default::default();
    let arguments = code
        .term
        .positions()
        .take_while(|_| !is_kam)
        .map(|at| code.term.children(at)[1].map_or(0, |arg| arg.0))
        .collect();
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
