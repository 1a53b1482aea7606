//! `tokam check`

use std::sync::{Mutex, PoisonError};

use super::{Exit, Failure, Job, Terms};
use crate::laws::search::{self, Census, MOST_NODES, Tally};
use crate::laws::{Bench, LAWS, Law, Machines};
use crate::render::laws::{Checked, Searched};
use crate::run::{Meter, Status};

/// The default fuel of each law: on the user's term, and on each term of a search.
const FUEL: u64 = 10_000_000;
const SEARCH_FUEL: u64 = 100_000;

/// The terms among which a counterexample is sought.
#[derive(Clone, Copy, Debug)]
pub enum Search {
    /// Every closed term of at most so many nodes.
    AllUpTo(u32),
    Random {
        count: u64,
        seed: u64,
        size: usize,
    },
}

/// The laws called `names`; with no names, all.
fn laws(names: &[String]) -> Vec<&'static Law> {
    LAWS.iter()
        .filter(|law| names.is_empty() || names.iter().any(|name| name == law.name))
        .collect()
}

/// Tests the laws of Machinery at each depth up to `depth`.
pub fn check(
    job: &mut Job<'_>,
    terms: &Terms,
    names: &[String],
    depth: u32,
) -> Result<(), Failure> {
    job.suggest_fuel(FUEL);
    job.each_term(terms, |job, term| {
        let bench = Bench { machines: Machines::REAL, depth, limits: job.limits.clone() };
        let checked = Checked::new(laws(names).iter().map(|law| bench.test(law, &term)).collect());
        job.note(checked.status);
        job.note(if checked.counts.fails > 0 { Exit::Negative } else { Exit::Done });
        job.heading(&term)?;
        Ok(job.report(&checked, |style| checked.text(style))?)
    })
}

/// Tests every `stride`th term from number `first` on. The threads take them in order, so that a
/// search cut short has tested the smallest.
pub fn search(
    job: &mut Job<'_>,
    among: Search,
    (first, stride): (u64, usize),
    names: &[String],
    depth: u32,
) -> Result<(), Failure> {
    let terms = match among {
        Search::AllUpTo(size) => search::Terms::All(Census::up_to(size.min(MOST_NODES))),
        Search::Random { count, seed, size } => search::Terms::Random { count, seed, size },
    };
    job.suggest_fuel(SEARCH_FUEL);
    let bench = Bench { machines: Machines::REAL, depth, limits: job.limits.clone() };
    let (laws, meter) = (laws(names), Meter::new(&job.limits));
    let numbers = Mutex::new((first..terms.count()).step_by(stride));
    let (tallies, stopped) = (Mutex::new(Vec::new()), std::sync::OnceLock::new());
    job.host.in_parallel(&|| {
        let next = || numbers.lock().unwrap_or_else(PoisonError::into_inner).next();
        let tally = std::iter::from_fn(next)
            .take_while(|_| meter.check(0).map_err(|limit| stopped.set(limit)).is_ok())
            .fold(Tally::new(&laws), |tally, number| tally.test(&bench, &laws, &terms, number));
        tallies.lock().unwrap_or_else(PoisonError::into_inner).push(tally);
    });
    let tallies = tallies.into_inner().unwrap_or_else(PoisonError::into_inner);
    let tally = tallies.into_iter().fold(Tally::new(&laws), Tally::merge);
    // A limit that came during the last terms has left their laws undecided.
    let status =
        stopped.get().copied().or(meter.check(0).err()).map_or(Status::Finished, Status::from);
    job.note(status);
    job.note(if tally.smallest.is_some() { Exit::Negative } else { Exit::Done });
    let searched = Searched::new(status, &laws, tally, &job.style);
    Ok(job.report(&searched, |style| searched.text(style))?)
}
