//! `tokam family`

use std::io::Write;
use std::ops::RangeInclusive;

use clap::ValueEnum;
use serde_json::json;

use super::exit::{Exit, Failure};
use super::job::{Job, Session};
use super::options::{Format, LimitArgs, NotationName, OutputArgs, count};
use super::print;
use crate::render::table::table;
use crate::run::{Limit, Limits, Meter};
use crate::source::Diagnostic;
use crate::term::{MAX_NODES, Term};
use crate::{esc, family};

/// About what a node of a member takes, while it is built and printed.
const BYTES_PER_NODE: usize = 48;
/// The nodes that `r` gains when either parameter grows by one.
const R_NODES_EACH: u64 = 4;

/// Print members of the papers' families; with no name, list the families
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tokam family identities 30 | tokam cost")]
pub(super) struct Args {
    /// Which family
    #[arg(requires = "members")]
    name: Option<Family>,
    /// Which members: numbers, or ranges such as 1..5; `r` takes K and H
    #[arg(value_name = "N", value_parser = range)]
    members: Vec<RangeInclusive<u64>>,
    /// How λ-terms are written
    #[arg(long, value_name = "NOTATION", default_value = "named")]
    print: NotationName,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum Family {
    Identities,
    SelfApplications,
    R,
    Theta,
    Counter,
    Pi,
    Delta,
    Sigma,
}

pub(super) enum Member {
    Lambda(Term),
    Esc(esc::Term),
}

impl Family {
    /// Member `n`; for `r`, both parameters are `n`.
    pub(super) fn member(self, n: u64, limits: &Limits) -> Result<Member, Diagnostic> {
        let size = usize::try_from(n).unwrap_or(usize::MAX);
        let nodes_each = match self {
            Family::Counter => 0,
            Family::Pi => 1,
            Family::Identities => 3,
            Family::R => 2 * R_NODES_EACH,
            _ => 5,
        };
        require_room(n.saturating_mul(nodes_each), limits)?;
        Ok(match self {
            Family::Identities => Member::Lambda(family::identities(n)?),
            Family::SelfApplications => Member::Lambda(family::self_applications(n)?),
            Family::R => Member::Lambda(family::r(n, n)?),
            Family::Theta => Member::Lambda(family::theta(n)?),
            Family::Counter => Member::Lambda(family::counter(n)?),
            Family::Pi => Member::Esc(esc::pi(size)?),
            Family::Delta => Member::Esc(esc::delta(size)?),
            Family::Sigma => Member::Esc(esc::sigma(size)?),
        })
    }

    /// Its name, parameters, term, and point.
    fn description(self) -> [String; 4] {
        let [parameters, term, point] = match self {
            Family::Identities => ["N", "I I … I", "exponential λIAM time (Time 7)"],
            Family::SelfApplications => {
                ["N", "(λx.x x) (… ((λx.x x) I))", "exponential β in linear space (Space E)"]
            }
            Family::R => ["K H", "r(k, h)", "λJAM space below λIAM space (Time 15.1)"],
            Family::Theta => {
                ["N", "Θ (λf.λn.n I f) n", "space linear in Θ's unfoldings (Space VIII)"]
            }
            Family::Counter => {
                ["N", "a 12-bit Turing countdown", "space that follows time (Space VIII)"]
            }
            Family::Pi => ["K", "[f?_]…[f?e]e", "K derelictions, in the ESC (Cuts 10)"],
            Family::Delta => ["N", "[!π₂→f]…[!π₂→f]π₂", "reduces to π(2ⁿ), in the ESC (Cuts 10)"],
            Family::Sigma => ["N", "[!!λm.m→f]δₙ", "exponential steps alone explode (Cuts 10)"],
        };
        let name = self.to_possible_value().map(|value| value.get_name().to_owned());
        [name.unwrap_or_default(), parameters.into(), term.into(), point.into()]
    }
}

/// Refuses a member of about this many nodes before it is built, if it would not fit.
fn require_room(nodes: u64, limits: &Limits) -> Result<(), Limit> {
    // A member past the limit on nodes is refused by its family, with the range to choose from.
    let nodes = usize::try_from(nodes).ok().filter(|&nodes| nodes <= MAX_NODES);
    Meter::new(limits).check(nodes.unwrap_or(0) * BYTES_PER_NODE)
}

/// `N`, or `A..B` with both ends included.
pub(super) fn range(text: &str) -> Result<RangeInclusive<u64>, String> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    match (count(first), count(last.strip_prefix('=').unwrap_or(last))) {
        (Ok(first), Ok(last)) if first <= last => Ok(first..=last),
        _ => Err("expected a number, or a rising range such as 1..20".into()),
    }
}

pub(super) fn execute(args: Args, session: &Session) -> Result<Exit, Failure> {
    let mut job = Job::new(session, &args.output, &args.limits)?;
    job.style.notation = args.print.into();
    let limits = job.limits.clone();
    match (args.name, &args.members[..]) {
        (None, _) => list(&mut job)?,
        (Some(Family::R), [k, h]) => {
            let pairs = k.clone().flat_map(|k| h.clone().map(move |h| (k, h)));
            let members = pairs.map(|(k, h)| {
                require_room(k.saturating_add(h).saturating_mul(R_NODES_EACH), &limits)?;
                family::r(k, h).map(Member::Lambda)
            });
            write(&mut job, members)?;
        }
        (Some(Family::R), [_, _, _, ..]) => {
            return Err(Failure::usage("`r` takes two parameters", "write `family r K H`"));
        }
        (Some(name), ranges) => {
            write(&mut job, ranges.iter().cloned().flatten().map(|n| name.member(n, &limits)))?
        }
    }
    job.finish()
}

fn list(job: &mut Job<'_>) -> std::io::Result<()> {
    let mut rows = Family::value_variants().iter().map(|family| family.description());
    if job.format == Format::Json {
        return rows.try_for_each(|[name, parameters, term, shows]| {
            job.out.json(
                &json!({"name": name, "parameters": parameters, "term": term, "shows": shows}),
            )
        });
    }
    let header = ["family", "takes", "term", "shows"];
    job.out.write_all(table(&job.style, &header, [], rows.map(Vec::from)).as_bytes())
}

/// Stops at the first member that does not exist: those after it would not either.
fn write(
    job: &mut Job<'_>,
    members: impl Iterator<Item = Result<Member, Diagnostic>>,
) -> Result<(), Failure> {
    for member in members {
        job.check()?;
        match job.settle(member)? {
            Some(Member::Lambda(term)) => print::write(job, &term)?,
            Some(Member::Esc(term)) if job.format == Format::Json => {
                job.out.json(&json!({"term": term.to_string(), "size": term.size()}))?;
            }
            Some(Member::Esc(term)) => {
                writeln!(job.out, "{}", term.display(job.style.esc_notation(), usize::MAX))?
            }
            None => break,
        }
    }
    Ok(())
}
