//! `tokam check`, and the work of `tokam esc check`

use std::sync::{Mutex, OnceLock, PoisonError};

use super::{Exit, Failure, Job, Terms};
use crate::laws::search::{self, Census, MOST_NODES, Tally};
use crate::laws::{Bench, LAWS, Law, Machines, Subject};
use crate::render::laws::Checked;
use crate::render::search::{Searched, Shard};
use crate::run::{Meter, Status};

/// The default fuel of each law: on the user's term, and on each term of a search.
const FUEL: u64 = 100_000_000;
const SEARCH_FUEL: u64 = 100_000;
/// The same on each proof of a search. Those are typed, so none wastes it on an endless run.
const PROOF_FUEL: u64 = 10_000_000;
/// The default fuel of a law that [`FUEL`] would not decide.
const GLANCE: u64 = 1_000_000;

/// The terms among which a counterexample is sought.
#[derive(Clone, Copy, Debug)]
pub enum Search {
    /// Every closed term of at most so many nodes.
    AllUpTo(u32),
    /// Those of them that are applications, and so compute.
    ApplicationsUpTo(u32),
    Random {
        count: u64,
        seed: u64,
        size: usize,
    },
    /// Random typed proofs.
    Proofs {
        count: u64,
        seed: u64,
    },
}

/// The laws called `names`; with no names, all, or all that are about proofs.
pub(super) fn laws(names: &[String], on_proofs: bool) -> Vec<&'static Law> {
    LAWS.iter()
        .filter(|law| names.is_empty() || names.iter().any(|name| name == law.name))
        .filter(|law| !on_proofs || law.is_about_proofs())
        .collect()
}

/// Sets the job's fuel, and returns that of a glance. The user's own fuel stands for both.
pub(super) fn suggest_fuels(job: &mut Job<'_>) -> u64 {
    job.suggest_fuel(GLANCE);
    let glance = job.limits.fuel;
    job.suggest_fuel(FUEL);
    glance
}

/// Tests `laws` on one term or proof, on all threads, and reports.
pub(super) fn check_one(
    job: &mut Job<'_>,
    subject: &Subject,
    laws: &[&Law],
    depth: u32,
    glance: u64,
) -> Result<(), Failure> {
    let bench = Bench::new(Machines::REAL, depth, &job.limits).with_foresight(glance);
    let findings: Vec<_> = laws.iter().map(|_| OnceLock::new()).collect();
    let waiting = Mutex::new(laws.iter().zip(&findings));
    job.host.in_parallel(&|| {
        let next = || waiting.lock().unwrap_or_else(PoisonError::into_inner).next();
        std::iter::from_fn(next)
            .for_each(|(law, finding)| _ = finding.set(bench.test(law, subject)));
    });
    let checked = Checked::new(findings.into_iter().filter_map(OnceLock::into_inner).collect());
    job.note(checked.status);
    job.note(if checked.counts.fails > 0 { Exit::Negative } else { Exit::Done });
    Ok(job.report(&checked, |style| checked.text(style))?)
}

/// Tests the laws of Machinery at each depth up to `depth`.
pub fn check(
    job: &mut Job<'_>,
    terms: &Terms,
    names: &[String],
    depth: u32,
) -> Result<(), Failure> {
    let (laws, glance) = (laws(names, false), suggest_fuels(job));
    job.each_term(terms, |job, term| {
        job.heading(&term)?;
        check_one(job, &Subject::Term(term), &laws, depth, glance)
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
    let census = |size: u32, only| search::Terms::All(Census::up_to(size.min(MOST_NODES), only));
    let terms = match among {
        Search::AllUpTo(size) => census(size, false),
        Search::ApplicationsUpTo(size) => census(size, true),
        Search::Random { count, seed, size } => search::Terms::Random { count, seed, size },
        Search::Proofs { count, seed } => search::Terms::Proofs { count, seed },
    };
    let on_proofs = matches!(among, Search::Proofs { .. });
    job.suggest_fuel(if on_proofs { PROOF_FUEL } else { SEARCH_FUEL });
    let bench = Bench::new(Machines::REAL, depth, &job.limits);
    let (laws, meter) = (laws(names, on_proofs), Meter::new(&job.limits));
    let numbers = Mutex::new((first..terms.count()).step_by(stride));
    let (tallies, stopped) = (Mutex::new(Vec::new()), OnceLock::new());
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
    let (version, fuel) = (env!("CARGO_PKG_VERSION"), job.limits.fuel);
    let search = format!("{among:?}, depth {depth}, fuel {fuel}, tokam {version}");
    let shard = Shard { search, part: first + 1, of: stride as u64 };
    let searched = Searched::new((status, shard), &laws, tally, &job.style);
    Ok(job.report(&searched, |style| searched.text(style))?)
}
