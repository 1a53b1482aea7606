//! Gives the fuel to the laws that it may decide. A tuned machine finds out quickly whether the run
//! that a law waits for ends soon enough. That sets only the law's fuel, never its verdict.

use super::Bench;
use crate::esc;
use crate::machine::{self, Kind, Options};
use crate::run::{Limits, Status};
use crate::term::Term;

/// The run that must end before a law can be decided.
#[derive(Clone, Copy)]
pub(super) enum Awaits {
    /// This machine's, to the weak head normal form.
    Run(Kind),
    /// The λIAM's, at the last depth that is tested.
    LastDepth,
    /// The λIAM's, to the head variable.
    Head,
    Sesame,
    /// Rewriting, which nothing foresees and whose work is slow: it gets a tenth of the fuel.
    Rewriting,
    /// None: the law itself gives up on a run that is too long.
    Nothing,
}

impl Bench {
    pub(super) fn fuel_on_term(&self, awaits: Awaits, term: &Term) -> u64 {
        let (kind, depth) = match awaits {
            Awaits::Run(kind) => (kind, 0),
            Awaits::LastDepth => (Kind::Iam, self.depth),
            Awaits::Head => (Kind::Iam, u32::MAX),
            _ => return self.fuel_unforeseen(awaits),
        };
        // The laws of the λJAM pay about two units for a transition; the others pay more.
        self.foresee(if kind == Kind::Jam { 4 } else { 10 }, |limits| {
            let options = Options::default().with_depth(depth).with_pointer_bits(1);
            let Ok(report) = machine::run(term, kind, &options, limits) else { return Some(0) };
            // The laws of the λIAM also pay for its token in each state.
            let token =
                if kind == Kind::Iam { report.space.saturating_sub(depth.into()) } else { 1 };
            (report.run.status != Status::Fuel).then_some(report.run.steps.saturating_mul(token))
        })
    }

    pub(super) fn fuel_on_proof(&self, awaits: Awaits, proof: &esc::Term) -> u64 {
        match awaits {
            Awaits::Sesame => self.foresee(20, |limits| {
                let run = esc::sesame(proof, limits).run;
                (run.status != Status::Fuel).then_some(run.steps)
            }),
            _ => self.fuel_unforeseen(awaits),
        }
    }

    fn fuel_unforeseen(&self, awaits: Awaits) -> u64 {
        if let Awaits::Rewriting = awaits { self.tenth() } else { self.limits.fuel }
    }

    fn tenth(&self) -> u64 {
        self.glance.max(self.limits.fuel / 10)
    }

    /// `work` estimates the work along a run, if that ends within its limits. A law gets all the
    /// fuel if there are `price` units for each piece of work, and a tenth if for each transition.
    fn foresee(&self, price: u64, work: impl FnOnce(&Limits) -> Option<u64>) -> u64 {
        let fuel = self.limits.fuel;
        if self.glance >= fuel {
            return fuel;
        }
        match work(&self.limits.clone().with_fuel(fuel / price)) {
            Some(work) if work <= fuel / price => fuel,
            Some(_) => self.tenth(),
            None => self.glance,
        }
    }
}
