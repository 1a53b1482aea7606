//! What a law is tested with: the machines, the fuel, and the ways for a test to end.

use super::{Figures, Finding, Law, Quantity, Verdict};
use crate::esc::{self, Literal};
use crate::machine::{
    Ham, HamRule, Iam, IamRule, Jam, JamRule, Kam, KamRule, LinearIam, LinearRule, OnTerm, Outcome,
    Pam,
};
use crate::net::{NetIam, NetRule};
use crate::rewrite::Redex;
use crate::run::{Limit, Limits, Machine, Meter, Transitions};
use crate::source::Diagnostic;
use crate::term::{Node, Term};
use crate::types::TypedIam;

/// The transition functions that the laws are about. Tests put wrong ones in their place.
#[derive(Clone, Copy)]
pub(crate) struct Machines {
    pub(super) iam: fn(&mut Iam<'_>) -> Option<IamRule>,
    pub(super) linear: fn(&mut LinearIam<'_>) -> Option<LinearRule>,
    pub(super) net: fn(&mut NetIam<'_>) -> Option<NetRule>,
    pub(super) jam: fn(&mut Jam<'_>) -> Option<JamRule>,
    pub(super) pam: fn(&mut Pam<'_>) -> Option<JamRule>,
    pub(super) kam: fn(&mut Kam<'_>) -> Option<KamRule>,
    pub(super) ham: fn(&mut Ham<'_>) -> Option<HamRule>,
    pub(super) tiam: fn(&mut TypedIam<'_>) -> Option<IamRule>,
    pub(super) sesame: fn(&mut Literal) -> Option<esc::Rule>,
    pub(super) rewrite: fn(Redex, &Term, &mut Meter) -> Result<Term, Limit>,
}

impl Machines {
    pub(crate) const REAL: Machines = Machines {
        iam: |machine| machine.step(),
        linear: |machine| machine.step(),
        net: |machine| machine.step(),
        jam: |machine| machine.step(),
        pam: |machine| machine.step(),
        kam: |machine| machine.step(),
        ham: |machine| machine.step(),
        tiam: |machine| machine.step(),
        sesame: Literal::step,
        rewrite: Redex::contract,
    };
}

/// The settings that the tests of all laws and terms share.
pub(crate) struct Bench {
    pub(crate) machines: Machines,
    /// The laws of Machinery are tested at each depth up to this one.
    pub(crate) depth: u32,
    pub(crate) limits: Limits,
}

impl Bench {
    pub(crate) fn test(&self, law: &Law, term: &Term) -> Finding {
        let Bench { machines, depth, ref limits } = *self;
        let (fuel, meter) = (limits.fuel, Meter::new(limits));
        let mut trial =
            Trial { term, machines, depth, limits, meter, fuel, unchecked: 0, bytes: 0 };
        let verdict = match law.admit(term).and_then(|()| (law.test)(&mut trial)) {
            Ok(figures) => Verdict::Holds(figures),
            Err(verdict) => verdict,
        };
        Finding { law: law.name, paper: law.paper, number: law.number, verdict }
    }
}

/// A test goes on until it has its figures, or any other verdict.
pub(super) type Tested<T = Figures> = Result<T, Verdict>;

impl From<Limit> for Verdict {
    fn from(limit: Limit) -> Verdict {
        Verdict::Undecided(limit)
    }
}

impl From<Diagnostic> for Verdict {
    fn from(error: Diagnostic) -> Verdict {
        error.limit().map_or_else(|| Verdict::Fails(error.message().into()), Verdict::Undecided)
    }
}

/// Fails the law, with a message, unless the condition is true.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err($crate::laws::Verdict::Fails(format!($($message)+)));
        }
    };
}

pub(super) use require;

type Named = (&'static str, u64);

fn related(left: Named, relation: &'static str, right: Named, holds: bool) -> Tested {
    require!(
        holds,
        "expected {} {relation} {}, but found {} and {}",
        left.0,
        right.0,
        left.1,
        right.1
    );
    let [left, right] = [left, right].map(|(name, value)| Quantity { name, value });
    Ok(Figures { left, relation, right })
}

pub(super) fn equal(left: Named, right: Named) -> Tested {
    related(left, "=", right, left.1 == right.1)
}

pub(super) fn at_most(left: Named, right: Named) -> Tested {
    related(left, "<=", right, left.1 <= right.1)
}

pub(super) fn below(left: Named, right: Named) -> Tested {
    related(left, "<", right, left.1 < right.1)
}

/// A whole run.
pub(super) struct Ran {
    pub(super) steps: u64,
    pub(super) transitions: Transitions,
    pub(super) outcome: Option<Outcome>,
}

/// One law being tested on one term.
pub(super) struct Trial<'a> {
    pub(super) term: &'a Term,
    pub(super) machines: Machines,
    pub(super) depth: u32,
    pub(super) limits: &'a Limits,
    pub(super) meter: Meter,
    fuel: u64,
    /// The fuel spent since the other limits were looked at.
    unchecked: u64,
    /// What the law holds besides the machine that it is stepping.
    pub(super) bytes: usize,
}

impl Trial<'_> {
    /// Pays for `work`, on something that holds `bytes`.
    fn pay(&mut self, work: u64, bytes: impl FnOnce() -> usize) -> Tested<()> {
        self.fuel = self.fuel.checked_sub(work).ok_or(Limit::Fuel)?;
        self.unchecked += work;
        if self.unchecked > 4096 {
            self.unchecked = 0;
            self.meter.check(self.bytes + bytes())?;
        }
        Ok(())
    }

    /// Pays for copying or comparing so many pointers or nodes.
    pub(super) fn spend(&mut self, work: usize) -> Tested<()> {
        self.pay(work as u64, || 0)
    }

    /// Pays for copying or comparing the token of `machine`.
    pub(super) fn spend_on(&mut self, machine: &impl OnTerm) -> Tested<()> {
        self.pay(machine.space().pointers, || 0)
    }

    /// Takes one transition of `machine` by `step`, one of [`Machines`].
    pub(super) fn step<M: Machine>(
        &mut self,
        machine: &mut M,
        step: fn(&mut M) -> Option<M::Rule>,
    ) -> Tested<Option<M::Rule>> {
        self.pay(1, || machine.memory())?;
        Ok(step(machine))
    }

    /// A transition that splits or joins the log also pays for the entries that it moves.
    pub(super) fn iam(&mut self, iam: &mut Iam<'_>) -> Tested<Option<IamRule>> {
        let entries = iam.log().len();
        let rule = self.step(iam, self.machines.iam)?;
        if let moved @ 2.. = entries.abs_diff(iam.log().len()) {
            // Their pointers are copied in blocks.
            self.spend(moved + iam.space().pointers as usize / 32)?;
        }
        Ok(rule)
    }

    /// As [`Trial::step`], for a machine that goes down its log or environment at a variable.
    pub(super) fn step_searching<M: OnTerm>(
        &mut self,
        machine: &mut M,
        step: fn(&mut M) -> Option<M::Rule>,
    ) -> Tested<Option<M::Rule>> {
        let at = machine.position();
        if let Node::Var { index, .. } = self.term.node(at) {
            self.spend(index.max(self.term.inner_level(at)) as usize)?;
        }
        self.step(machine, step)
    }

    pub(super) fn jam(&mut self, jam: &mut Jam<'_>) -> Tested<Option<JamRule>> {
        self.step_searching(jam, self.machines.jam)
    }

    pub(super) fn finish<M: OnTerm>(
        &mut self,
        machine: &mut M,
        step: impl Fn(&mut Self, &mut M) -> Tested<Option<M::Rule>>,
    ) -> Tested<Ran> {
        let (mut steps, mut transitions) = (0, Transitions::new::<M::Rule>());
        while let Some(rule) = step(self, machine)? {
            steps += 1;
            transitions.add(rule, 1);
        }
        Ok(Ran { steps, transitions, outcome: machine.outcome() })
    }

    /// The λIAM's run on `term`, whose length is the papers' `|t|ₖ`.
    pub(super) fn run_iam(&mut self, term: &Term, depth: u32) -> Tested<Ran> {
        self.finish(&mut Iam::new(term, depth), Trial::iam)
    }

    pub(super) fn run_jam(&mut self) -> Tested<Ran> {
        self.finish(&mut Jam::new(self.term)?, Trial::jam)
    }

    pub(super) fn run_kam(&mut self) -> Tested<Ran> {
        let step = self.machines.kam;
        self.finish(&mut Kam::new(self.term)?, |trial, kam| trial.step_searching(kam, step))
    }

    /// Shows `visit` each reachable state of the λIAM at each depth, and says where it fails.
    pub(super) fn each_state(
        &mut self,
        mut visit: impl FnMut(&mut Self, &Iam<'_>) -> Tested<()>,
    ) -> Tested<()> {
        for depth in 0..=self.depth {
            let mut iam = Iam::new(self.term, depth);
            for step in 0u64.. {
                visit(self, &iam).map_err(|verdict| match verdict {
                    Verdict::Fails(why) => {
                        Verdict::Fails(format!("depth {depth}, step {step}: {why}"))
                    }
                    other => other,
                })?;
                if self.iam(&mut iam)?.is_none() {
                    break;
                }
            }
        }
        Ok(())
    }
}
