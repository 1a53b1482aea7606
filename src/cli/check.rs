//! `tokam check`

use clap::builder::PossibleValuesParser;
use rayon::prelude::*;

use super::exit::{Exit, Failure};
use super::job::{Job, Session, TermArgs};
use super::options::count;
use crate::laws::search::{Census, MOST_NODES, Tally, Terms};
use crate::laws::{Bench, LAWS, Law, Machines};
use crate::render::laws::{Checked, Searched};
use crate::run::{Meter, Status};

/// The default fuel of each law: on the user's term, and on each term of a search.
const FUEL: u64 = 10_000_000;
const SEARCH_FUEL: u64 = 100_000;

/// Test the papers' theorems on a term, or search many terms for a counterexample
///
/// Each law has its own fuel, by default 1e7, or 1e5 for each term of a search. It pays for
/// transitions, and for the pointers and nodes that it compares.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  tokam check -e '(\\y.\\x.x y) I I'\n  tokam check --all-up-to 9"
)]
#[command(mut_arg("fuel", |arg| arg.help("Work per law, such as 5000, 1e12 or none")))]
pub(super) struct Args {
    /// Test only this law; may be repeated
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    #[arg(value_parser = PossibleValuesParser::new(LAWS.iter().map(|law| law.name)))]
    law: Vec<String>,
    /// Test the laws of Machinery at each depth from 0 to K
    #[arg(long, value_name = "K", default_value_t = 2)]
    depth: u32,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    terms: TermArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Search")]
#[command(group(clap::ArgGroup::new("search").conflicts_with_all(["files", "expressions"])))]
struct SearchArgs {
    /// Test every closed term of at most SIZE nodes
    #[arg(long, value_name = "SIZE", group = "search")]
    #[arg(value_parser = clap::value_parser!(u32).range(2..=i64::from(MOST_NODES)))]
    all_up_to: Option<u32>,
    /// Test N random terms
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
    /// Test only part I of N equal parts, counted from 1; part 0 is part N
    #[arg(long, value_name = "I/N", requires = "search", value_parser = shard)]
    shard: Option<(u64, usize)>,
}

/// The first number of a shard, and the distance to the next.
fn shard(text: &str) -> Result<(u64, usize), &'static str> {
    match text.split_once('/').map(|(part, parts)| (part.parse::<usize>(), parts.parse())) {
        Some((Ok(part), Ok(parts @ 1..))) if part <= parts => {
            Ok((part.checked_sub(1).unwrap_or(parts - 1) as u64, parts))
        }
        _ => Err("expected a part and the number of parts, such as 3/8"),
    }
}

impl SearchArgs {
    fn terms(&self) -> Option<Terms> {
        let (seed, size) = (self.seed, self.size as usize);
        let random = self.random.map(|count| Terms::Random { count, seed, size });
        random.or_else(|| self.all_up_to.map(|size| Terms::All(Census::up_to(size))))
    }
}

pub(super) fn execute(mut args: Args, session: &Session) -> Result<Exit, Failure> {
    let is_chosen =
        |law: &&Law| args.law.is_empty() || args.law.iter().any(|name| name == law.name);
    let laws: Vec<&Law> = LAWS.iter().filter(is_chosen).collect();
    let terms = args.search.terms();
    args.terms.limits.fuel.get_or_insert(if terms.is_some() { SEARCH_FUEL } else { FUEL });
    let bench = |job: &Job<'_>| Bench {
        machines: Machines::REAL,
        depth: args.depth,
        limits: job.limits.clone(),
    };
    let Some(terms) = terms else {
        return args.terms.each_term(session, |job, term| {
            let bench = bench(job);
            let checked = Checked::new(laws.iter().map(|law| bench.test(law, &term)).collect());
            job.note(checked.status);
            job.note(if checked.counts.fails > 0 { Exit::Negative } else { Exit::Done });
            job.heading(&term)?;
            Ok(job.report(&checked, |style| checked.text(style))?)
        });
    };
    let mut job = args.terms.job(session)?;
    let (status, tally) = search(&bench(&job), &laws, &terms, args.search.shard.unwrap_or((0, 1)));
    job.note(status);
    job.note(if tally.smallest.is_some() { Exit::Negative } else { Exit::Done });
    let searched = Searched::new(status, &laws, tally, &job.style);
    job.report(&searched, |style| searched.text(style))?;
    job.finish()
}

/// The cores take the terms in order, so that a search cut short has tested the smallest.
fn search(
    bench: &Bench,
    laws: &[&Law],
    terms: &Terms,
    (first, stride): (u64, usize),
) -> (Status, Tally) {
    let (meter, stopped) = (Meter::new(&bench.limits), std::sync::OnceLock::new());
    let tally = (first..terms.count())
        .step_by(stride)
        .take_while(|_| meter.check(0).map_err(|limit| stopped.set(limit)).is_ok())
        .par_bridge()
        .fold(|| Tally::new(laws), |tally, number| tally.test(bench, laws, terms, number))
        .reduce(|| Tally::new(laws), Tally::merge);
    // A limit that came during the last terms has left their laws undecided.
    let limit = stopped.get().copied().or(meter.check(0).err());
    (limit.map_or(Status::Finished, Status::from), tally)
}
