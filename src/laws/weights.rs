//! Time section 12, and Space: the weights of a derivation are the costs of the runs.

use super::trial::{Tested, Trial, equal, require};
use crate::machine::{Iam, OnTerm};
use crate::types::{Derivation, System, TypedIam, Weights};

impl<'a> Trial<'a> {
    /// A term has a derivation if the KAM ends, which is much the quicker thing to find out.
    fn derivation(&mut self, system: System) -> Tested<Derivation<'a>> {
        self.run_kam()?;
        Ok(Derivation::new(self.term, system, self.limits)?)
    }

    fn weights(&mut self, system: System, pointer_bits: u32) -> Tested<Weights> {
        Ok(self.derivation(system)?.weigh(pointer_bits, self.limits)?.weights().clone())
    }

    /// Shows `visit` the TIAM and the λIAM after each number of transitions.
    fn in_step(
        &mut self,
        mut visit: impl FnMut(&TypedIam<'_>, &Iam<'_>) -> Tested<()>,
    ) -> Tested<[u64; 2]> {
        let derivation = self.derivation(System::Tree)?;
        let (mut tiam, mut iam) = (TypedIam::new(&derivation), Iam::new(self.term, 0));
        let (mut steps, mut depths) = ([0, 0], vec![0; self.term.size()]);
        for at in self.term.positions() {
            depths[at.index()] = self.term.parent(at).map_or(0, |up| depths[up.index()] + 1);
        }
        loop {
            // The log is found by a walk down the derivation, as long as the position is deep.
            self.spend(depths[iam.position().index()])?;
            self.spend_on(&iam)?;
            visit(&tiam, &iam)?;
            let rules = [self.step(&mut tiam, self.machines.tiam)?, self.iam(&mut iam)?];
            require!(rules[0] == rules[1], "step {}: the next transitions are {rules:?}", steps[1]);
            steps = [0, 1].map(|which| steps[which] + u64::from(rules[which].is_some()));
            if rules[1].is_none() {
                return Ok(steps);
            }
        }
    }
}

pub(super) fn kam_time(trial: &mut Trial<'_>) -> Tested {
    let steps = trial.run_kam()?.steps;
    equal(("KAM steps", steps), ("weight", trial.weights(System::Sequence, 1)?.kam()))
}

pub(super) fn iam_time(trial: &mut Trial<'_>) -> Tested {
    let steps = trial.run_iam(trial.term, 0)?.steps;
    let weight = trial.weights(System::Sequence, 1)?.iam();
    equal(("λIAM steps", steps), ("weight", weight.to_u64().unwrap_or(u64::MAX)))
}

/// Each TIAM state extracts to the λIAM state of the same moment.
pub(super) fn extraction(trial: &mut Trial<'_>) -> Tested {
    let [typed, plain] = trial.in_step(|tiam, iam| {
        let at = iam.position().index();
        require!(tiam.extract() == *iam, "the extracted state differs at position {at}");
        Ok(())
    })?;
    equal(("TIAM steps", typed), ("λIAM steps", plain))
}

/// The branch size of each TIAM state is the size of that λIAM state.
pub(super) fn branch_size(trial: &mut Trial<'_>) -> Tested {
    let (x, mut branches, mut states) = (trial.term.pointer_bits(), 0u64, 0u64);
    trial.in_step(|tiam, iam| {
        let (branch, state) = (tiam.branch_size().unwrap_or_default(), iam.space());
        equal(("pointers of a branch", branch.pointers), ("of its state", state.pointers))?;
        equal(("dots of a branch", branch.dots), ("of its state", state.dots))?;
        branches = branches.saturating_add(branch.bits(x));
        states = states.saturating_add(state.bits(x));
        Ok(())
    })?;
    equal(("sum of branch sizes", branches), ("sum of state sizes", states))
}

/// The space weight is the size of the largest state, for the term's own `X` and for 1.
pub(super) fn iam_space(trial: &mut Trial<'_>) -> Tested {
    let own = trial.term.pointer_bits();
    let mut space_for = |x| {
        let (mut iam, mut largest) = (Iam::new(trial.term, 0), 0);
        while trial.iam(&mut iam)?.is_some() {
            largest = iam.space().bits(x).max(largest);
        }
        let weight = trial.weights(System::Tree, x)?.space().and_then(|w| w.bits().to_u64());
        equal(("λIAM space", largest), ("weight", weight.unwrap_or(u64::MAX)))
    };
    space_for(1)?;
    space_for(own)
}
