//! The time of each chain of calls, from which a flame graph is drawn.

use super::calls::Chain;
use super::{Charges, Definition, Time};
use crate::cost::Precision;
use crate::machine::Goal;
use crate::run::{Limit, Limits, bytes_of};
use crate::term::Term;

pub(crate) struct Stacks<'t> {
    /// `None` stands for what is in no definition.
    pub(crate) definitions: Vec<Option<Definition<'t>>>,
    /// Each chain of calls that takes any time, with the time of its last definition's own code.
    /// A chain lists indices of `definitions`, callers first, and leaves out the term itself, where
    /// every chain starts. The chains are sorted, so those with a common start are adjacent.
    pub(crate) chains: Vec<(Vec<u32>, Time)>,
    /// If false, there were too many chains to follow, and each holds only its last definition.
    pub(crate) has_callers: bool,
}

/// The chains of calls of a term whose lazy run reaches `goal` in `steps` steps. A time is exact
/// below 2⁵³, and from there on may be only a magnitude.
pub(crate) fn stacks<'t>(
    term: &'t Term,
    (goal, steps): (Goal, u64),
    limits: &Limits,
) -> Result<Stacks<'t>, Limit> {
    let Charges { places, mut calls, mut sums, mut sites, has_callers } =
        Charges::new(term, (goal, steps), Precision::Magnitudes, limits)?;
    for site in sites.iter_mut().filter(|_| !has_callers) {
        site.calls = calls.extended(Chain::ROOT, calls.last(site.calls));
    }
    let by_chain = sums.table(calls.chains.len());
    for (number, site) in sites.iter().enumerate() {
        sums.add(by_chain + site.calls.0 as usize, number)?;
    }
    let mut chains = Vec::new();
    for chain in 0..calls.chains.len() {
        let Some(time) = sums.time(by_chain + chain)? else { continue };
        let definitions = calls.definitions(Chain(chain as u32));
        sums.outside += bytes_of(&definitions);
        chains.push((definitions, time));
    }
    chains.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(Stacks { definitions: places.definitions, chains, has_callers })
}
