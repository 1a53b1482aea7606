//! `tokam check`, and the work of `tokam esc check`

use std::sync::{Mutex, OnceLock, PoisonError};

use clap::builder::PossibleValuesParser;

use super::options::count;
use super::{Action, Exit, Failure, Job};
use crate::laws::search::{self, Census, MOST_NODES, Tally};
use crate::laws::{Bench, LAWS, Law, Machines, Subject};
use crate::render::Format;
use crate::render::laws::Checked;
use crate::render::search::{Searched, Shard};
use crate::run::{Meter, Status};

/// The default fuel of each law: on the user's term, and on each term of a search.
const FUEL: u64 = 100_000_000;
const SEARCH_FUEL: u64 = 100_000;
/// The default fuel of each law on each proof of a search. It can be larger than for terms, because
/// the proofs are typed and so none spends it on an endless run.
const PROOF_FUEL: u64 = 10_000_000;
/// The default fuel of a law that even [`FUEL`] would leave undecided. Such a law gets only a
/// *glance*: it is tested on the start of the run.
const GLANCE: u64 = 1_000_000;

/// Test the papers' theorems on a term, or search many terms for a counterexample
///
/// Each law has its own fuel, and spends a unit on each transition and on each pointer or node that
/// it compares. The default is 1e8, or less if a quick run shows that even 1e8 would not decide the
/// law. In a search it is 1e5 for each term.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  tokam check -e '(\\y.\\x.x y) I I'\n  tokam check --all-up-to 9"
)]
#[command(mut_arg("fuel", |arg| arg.help("Work per law, such as 5000, 1e12 or none")))]
pub(super) struct Check {
    /// Test only this law; may be repeated
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    #[arg(value_parser = PossibleValuesParser::new(LAWS.iter().map(|law| law.name)))]
    law: Vec<String>,
    /// Test the laws about open terms at each depth from 0 to K
    #[arg(long, value_name = "K", default_value_t = 2)]
    depth: u32,
    #[command(flatten)]
    search: SearchArgs,
}

impl Action for Check {
    const NAME: &str = "check";
    const FORMATS: &[Format] = &[Format::Text, Format::Json, Format::Latex];

    fn run(self, job: &mut Job<'_>) -> Result<(), Failure> {
        let SearchArgs { all_up_to, computing, random, seed, size, shard, merge } = self.search;
        if merge {
            return super::merge::merge(job);
        }
        let random = random.map(|count| Search::Random { count, seed, size: size as usize });
        let all = if computing { Search::ApplicationsUpTo } else { Search::AllUpTo };
        if let Some(among) = random.or(all_up_to.map(all)) {
            return search(job, among, shard.unwrap_or((0, 1)), &self.law, self.depth);
        }
        let glance = suggest_fuels(job);
        job.each_term(|job, term| {
            job.heading(&term)?;
            check_one(job, &Subject::Term(term), &self.law, self.depth, glance)
        })
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Search")]
#[command(group(clap::ArgGroup::new("search").conflicts_with_all(["files", "expressions"])))]
struct SearchArgs {
    /// Test every closed term of at most SIZE nodes
    #[arg(long, value_name = "SIZE", group = "search")]
    #[arg(value_parser = clap::value_parser!(u32).range(2..=i64::from(MOST_NODES)))]
    all_up_to: Option<u32>,
    /// Leave out the abstractions, which take no transition
    #[arg(long, requires = "all_up_to", conflicts_with_all = ["random", "files", "expressions"])]
    computing: bool,
    /// Test N random terms that compute
    #[arg(long, value_name = "N", group = "search", value_parser = count)]
    random: Option<u64>,
    /// The same seed gives the same random terms
    #[arg(long, value_name = "S", default_value_t = 0, requires = "random")]
    #[arg(conflicts_with = "all_up_to")]
    seed: u64,
    /// About how many nodes the largest random terms have
    #[arg(long, default_value_t = 30, requires = "random", conflicts_with = "all_up_to")]
    #[arg(value_parser = clap::value_parser!(u32).range(2..=1_000_000))]
    size: u32,
    /// Test only part I of N equal parts; I may count from 0 or from 1
    #[arg(long, value_name = "I/N", requires = "search", value_parser = shard)]
    shard: Option<(u64, usize)>,
    /// Report a whole search from the files that its parts wrote as JSON
    #[arg(long, conflicts_with_all = ["search", "law", "depth", "expressions"])]
    merge: bool,
}

/// Parses `I/N`. The terms of a search are numbered from 0, and a part takes every `N`th; the
/// result is the number of the part's first term, and `N`.
pub(super) fn shard(text: &str) -> Result<(u64, usize), &'static str> {
    match text.split_once('/').map(|(part, parts)| (part.parse::<usize>(), parts.parse())) {
        Some((Ok(part), Ok(parts @ 1..))) if part <= parts => {
            Ok((part.checked_sub(1).unwrap_or(parts - 1) as u64, parts))
        }
        _ => Err("expected a part and the number of parts, such as 3/8"),
    }
}

/// The terms among which a counterexample is sought. The JSON of a search has its `Debug` text, by
/// which `--merge` tells searches apart.
#[derive(Clone, Copy, Debug)]
pub(super) enum Search {
    /// Every closed term of at most so many nodes.
    AllUpTo(u32),
    /// Every closed application of at most so many nodes. An abstraction would take no transition.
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

/// The laws that make `check` exit with 3 if they are undecided. The list is fixed: any other law
/// does so only if `--law` names it, so that a new law cannot fail a term that used to pass.
const DECISIVE: &str = "linear balance reversibility lifting monotonicity tape-tests log-tests \
    final-states improvement soundness shortening adequacy nets jumps jam-iam hops jam-kam depth \
    up-phases jam-pam kam-weight iam-weight extraction branch-size space-weight good-steps sub-term \
    search";
/// The same for `esc check`.
const DECISIVE_ON_PROOFS: &str = "diamond basic-steps good-steps sub-term search";

/// The laws called `names`, or every law if `names` is empty. With `on_proofs`, only the laws that
/// are about proofs.
fn laws(names: &[String], on_proofs: bool) -> Vec<&'static Law> {
    LAWS.iter()
        .filter(|law| names.is_empty() || names.iter().any(|name| name == law.name))
        .filter(|law| !on_proofs || law.is_about_proofs())
        .collect()
}

/// Gives the job the default [`FUEL`], and returns the fuel for a law that gets only a [`GLANCE`].
/// If the user gave `--fuel`, both are that amount.
pub(super) fn suggest_fuels(job: &mut Job<'_>) -> u64 {
    job.suggest_fuel(GLANCE);
    let glance = job.limits.fuel;
    job.suggest_fuel(FUEL);
    glance
}

/// Tests the laws called `names` on one term or proof, on all threads, and reports.
pub(super) fn check_one(
    job: &mut Job<'_>,
    subject: &Subject,
    names: &[String],
    depth: u32,
    glance: u64,
) -> Result<(), Failure> {
    job.require_first()?;
    let on_proofs = matches!(subject, Subject::Proof(_));
    let laws = laws(names, on_proofs);
    let bench = Bench::new(Machines::REAL, depth, &job.limits).with_foresight(glance);
    let findings: Vec<_> = laws.iter().map(|_| OnceLock::new()).collect();
    let waiting = Mutex::new(laws.iter().zip(&findings));
    job.host.in_parallel(&|| {
        let next = || waiting.lock().unwrap_or_else(PoisonError::into_inner).next();
        std::iter::from_fn(next)
            .for_each(|(law, finding)| _ = finding.set(bench.test(law, subject)));
    });
    let decisive = if on_proofs { DECISIVE_ON_PROOFS } else { DECISIVE };
    let is_decisive = |law: &str| !names.is_empty() || decisive.split(' ').any(|it| it == law);
    let checked =
        Checked::new(findings.into_iter().filter_map(OnceLock::into_inner).collect(), is_decisive);
    job.note(checked.status);
    job.note(if checked.counts.fails > 0 { Exit::Negative } else { Exit::Done });
    Ok(job.report(&checked, |_| checked.report())?)
}

/// Tests every `stride`th term from number `first` on. The threads take them in order, so that a
/// search cut short has tested the smallest.
pub(super) fn search(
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
    Ok(job.report(&searched, |_| searched.report())?)
}
