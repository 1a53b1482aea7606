//! `--decode`: numerals, booleans, lists and defined names, shown as such.

mod data;
mod dictionary;
mod text;

use rustc_hash::FxHashMap;

pub(crate) use dictionary::Dictionary;

use super::Summary;
use crate::normalize::{Assembler, Event, Normalizer};
use crate::run::{Limit, Limits, Meter, Status, bytes_of};
use crate::term::{Name, NodeId, Term};

/// A Church numeral above this is kept as a number.
const LARGEST_BUILT: u64 = 1000;

/// A normal form to decode.
pub(crate) struct Normal {
    term: Term,
    /// The sub-terms that stand for large Church numerals.
    large: FxHashMap<NodeId, u64>,
}

impl From<Term> for Normal {
    fn from(term: Term) -> Normal {
        Normal { term, large: FxHashMap::default() }
    }
}

impl Normal {
    pub(crate) fn by_need(term: &Term, limits: &Limits) -> (Summary, Result<Normal, Limit>) {
        let mut summary = Summary { status: Status::Finished, steps: 0, size: 0 };
        let normal = Normalizer::new(term, limits).and_then(|mut normalizer| {
            // Each event with the number of times that it comes in a row.
            let mut runs: Vec<(Event, u64)> = Vec::new();
            while normalizer.advance(bytes_of(&runs))? {
                summary.steps = normalizer.steps();
                for &event in normalizer.events() {
                    summary.size += event.size();
                    match (runs.last_mut(), event) {
                        (Some((last, count)), Event::Head { .. }) if *last == event => *count += 1,
                        _ => runs.push((event, 1)),
                    }
                }
            }
            let free = normalizer.free().to_vec();
            drop(normalizer);
            Normal::assemble(term, &free, &runs, limits)
        });
        summary.status = normal.as_ref().map_or_else(|&limit| limit.into(), |_| Status::Finished);
        (summary, normal)
    }

    fn assemble(
        term: &Term,
        free: &[Name],
        runs: &[(Event, u64)],
        limits: &Limits,
    ) -> Result<Normal, Limit> {
        let (mut assembler, mut meter) = (Assembler::new(term, free), Meter::new(limits));
        let (mut large, mut in_scope) = (FxHashMap::default(), free.len() as u32);
        for (at, &(event, count)) in runs.iter().enumerate() {
            let is_variable = |event: Event, index: u32, arguments: u32| {
                in_scope.checked_sub(index).map(|variable| Event::Head { variable, arguments })
                    == Some(event)
            };
            if count > LARGEST_BUILT
                && let [.., (Event::Abs(_), _), (Event::Abs(_), _)] = runs[..at]
                && is_variable(event, 2, 1)
                && is_variable(runs[at + 1].0, 1, 0)
            {
                large.insert(NodeId(assembler.size() as u32 - 2), count);
                continue;
            }
            match event {
                Event::Abs(_) => in_scope += 1,
                Event::Leave { variables } => in_scope = variables,
                Event::Head { .. } => {}
            }
            for _ in 0..count {
                meter.tick(|| assembler.memory() + bytes_of(runs))?;
                assembler.add(event, &mut meter)?;
            }
        }
        Ok(Normal { term: assembler.finish(), large })
    }
}
