//! Checks the numbers by which judgements refer to one another and to the tables.

use super::{Fault, require};
use crate::run::Meter;
use crate::types::format::Saved;

/// The judgements must make one tree, and use every type and weight, and no other.
pub(super) fn check(saved: &Saved, meter: &mut Meter) -> Result<(), Fault> {
    let mut judgements = vec![false; saved.judgements.len()];
    let mut types = vec![false; saved.types.len()];
    let mut weights = vec![false; saved.weight_table.len()];
    require!(!judgements.is_empty(), "the derivation has no judgements");
    judgements[0] = true;
    for (judgement, index) in saved.judgements.iter().zip(0..) {
        meter.tick(|| 0)?;
        for (what, used, entry) in
            [("type", &mut types, judgement.ty), ("weights", &mut weights, judgement.weights)]
        {
            let entry = entry as usize;
            require!(
                entry < used.len(),
                "judgement {index}: there is no entry {entry} for its {what}"
            );
            used[entry] = true;
        }
        for &premise in &judgement.premises {
            require!(
                premise > index,
                "judgement {index} has judgement {premise} as a premise: premises come later, so \
                 no derivation is cyclic"
            );
            let used =
                judgements.get_mut(premise as usize).map(|used| std::mem::replace(used, true));
            require!(used.is_some(), "judgement {index}: its premise {premise} does not exist");
            require!(used == Some(false), "judgement {premise} is a premise twice");
        }
    }
    for (index, ty) in saved.types.iter().enumerate().rev() {
        let used = types[index];
        ty.from.iter().flatten().chain(&ty.to).for_each(|&part| types[part as usize] |= used);
    }
    for (what, used) in
        [("judgement", judgements), ("type", types), ("`weight_table` entry", weights)]
    {
        let unused = used.iter().position(|used| !used);
        require!(unused.is_none(), "{what} {} is not used by any rule", unused.unwrap_or_default());
    }
    Ok(())
}
