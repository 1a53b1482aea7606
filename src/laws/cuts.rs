//! Cuts: SESAME on the call-by-name translation of the term.

use super::trial::{Tested, Trial, at_most, equal, require};
use crate::esc::{self, By, Choice, Good, Literal, Rule};
use crate::run::{Machine, Rule as _};

impl Trial<'_> {
    fn proof(&mut self) -> Tested<esc::Term> {
        self.spend(self.term.size())?;
        Ok(esc::from_lambda(self.term, By::Name, self.limits)?)
    }

    /// One transition, paid for by the nodes that it may copy.
    fn sesame(&mut self, machine: &mut Literal, proof: &esc::Term) -> Tested<Option<Rule>> {
        self.spend(proof.size())?;
        self.step(machine, self.machines.sesame)
    }

    /// Pays for so many passes over a term and its variables.
    fn spend_passes(&mut self, passes: usize, term: &esc::Term) -> Tested<()> {
        self.spend(passes * (term.size() + term.variable_count()))
    }
}

/// Read back, a search transition changes nothing and a principal one is a good step. At the end
/// only garbage is left to erase, after as many steps as the good strategy takes by itself.
pub(super) fn good_steps(trial: &mut Trial<'_>) -> Tested {
    let proof = trial.proof()?;
    let (mut machine, mut before, mut principal) = (Literal::sesame(&proof), proof.clone(), 0);
    while let Some(rule) = trial.sesame(&mut machine, &proof)? {
        let (after, name) = (machine.read_back(), rule.name());
        if rule.is_principal() {
            principal += 1;
            trial.spend_passes(2 + machine.jobs().len(), &after)?;
            require!(before.has_good_step(rule, &after), "a `{name}` is no good step");
        } else {
            trial.spend_passes(1, &after)?;
            require!(before.nodes() == after.nodes(), "a `{name}` changes the term");
        }
        before = after;
    }
    let is_normal = before.redexes().iter().all(|redex| !redex.good || redex.rule == Rule::W);
    require!(is_normal && machine.collect_garbage().is_cut_free(), "SESAME stops too early");
    let (mut strategy, mut steps) = (Good::new(&proof, Choice::Leftmost), 0);
    while let Some(rule) = trial.step(&mut strategy, Good::step)? {
        trial.spend_passes(1, strategy.term())?;
        steps += u64::from(rule != Rule::W);
    }
    equal(("principal transitions", principal), ("non-erasing good steps", steps))
}

/// No value in a cut or in the pool is larger than the initial term.
pub(super) fn sub_term(trial: &mut Trial<'_>) -> Tested {
    let proof = trial.proof()?;
    let (mut machine, mut largest) = (Literal::sesame(&proof), 0);
    // A transition adds at most one cut, and the pool is read in full.
    for cuts in 0.. {
        trial.spend(cuts + machine.pool().count())?;
        largest = machine.largest_value().max(largest);
        if largest > proof.size() || trial.sesame(&mut machine, &proof)?.is_none() {
            break;
        }
    }
    at_most(("largest value", largest as u64), ("|t|", proof.size() as u64))
}

/// At every moment, the search transitions are at most `|t|` for each principal one, and `|t|` more.
pub(super) fn search(trial: &mut Trial<'_>) -> Tested {
    let proof = trial.proof()?;
    let (mut machine, mut search, mut principal) = (Literal::sesame(&proof), 0, 0);
    loop {
        let bound = (proof.size() as u64).saturating_mul(principal + 1);
        let figures = at_most(("search transitions", search), ("|t|·(principal + 1)", bound))?;
        match trial.sesame(&mut machine, &proof)? {
            None => return Ok(figures),
            Some(rule) if rule.is_principal() => principal += 1,
            Some(_) => search += 1,
        }
    }
}
