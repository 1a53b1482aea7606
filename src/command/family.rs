//! `tokam family` and `tokam turing`

use std::io::Write;
use std::ops::RangeInclusive;

use serde::Serialize;
use serde_json::json;

use super::{Failure, Job, print};
use crate::esc;
use crate::family::{self, TuringMachine};
use crate::render::{Format, table::table};
use crate::run::{Limit, Limits, Meter};
use crate::source::Diagnostic;
use crate::term::{MAX_NODES, Term};

/// About what a node of a member takes, while it is built and printed.
const BYTES_PER_NODE: usize = 48;
/// The nodes that `r` gains when either parameter grows by one.
const R_NODES_EACH: u64 = 4;

#[derive(Debug, Serialize)]
pub struct Family {
    pub name: &'static str,
    parameters: &'static str,
    shows: &'static str,
    term: &'static str,
    /// About the nodes that a member gains with its parameter.
    #[serde(skip)]
    nodes_each: u64,
    /// For `r`, both parameters are the same.
    #[serde(skip)]
    make: fn(u64) -> Result<Member, Diagnostic>,
}

pub(super) enum Member {
    Lambda(Term),
    Esc(esc::Term),
}

#[rustfmt::skip]
pub static FAMILIES: [Family; 8] = [
    Family { name: "identities", parameters: "N", term: "I I … I",
        shows: "exponential λIAM time (POPL 2021, §7)",
        nodes_each: 3, make: |n| family::identities(n).map(Member::Lambda) },
    Family { name: "self-applications", parameters: "N", term: "(λx.x x) (… ((λx.x x) I))",
        shows: "exponential β in linear space (LICS 2021, app. E)",
        nodes_each: 5, make: |n| family::self_applications(n).map(Member::Lambda) },
    Family { name: "r", parameters: "K H", term: "r(k, h)",
        shows: "λJAM space below λIAM space (POPL 2021, prop. 15.1)",
        nodes_each: 2 * R_NODES_EACH, make: |n| family::r(n, n).map(Member::Lambda) },
    Family { name: "theta", parameters: "N", term: "Θ (λf.λn.n I f) n",
        shows: "space linear in Θ's unfoldings (LICS 2021, §VIII)",
        nodes_each: 5, make: |n| family::theta(n).map(Member::Lambda) },
    Family { name: "counter", parameters: "N", term: "a 12-bit Turing countdown",
        shows: "space that follows time (LICS 2021, §VIII)",
        nodes_each: 0, make: |n| family::counter(n).map(Member::Lambda) },
    Family { name: "pi", parameters: "K", term: "[f?_]…[f?e]e",
        shows: "K derelictions, in the ESC (FSCD 2024, §10)",
        nodes_each: 1, make: |n| proof(esc::pi, n) },
    Family { name: "delta", parameters: "N", term: "[!π₂→f]…[!π₂→f]π₂",
        shows: "reduces to π(2ⁿ), in the ESC (FSCD 2024, §10)",
        nodes_each: 5, make: |n| proof(esc::delta, n) },
    Family { name: "sigma", parameters: "N", term: "[!!λm.m→f]δₙ",
        shows: "exponential steps alone explode (FSCD 2024, §10)",
        nodes_each: 5, make: |n| proof(esc::sigma, n) },
];

fn proof(make: fn(usize) -> Result<esc::Term, Diagnostic>, n: u64) -> Result<Member, Diagnostic> {
    make(n.try_into().unwrap_or(usize::MAX)).map(Member::Esc)
}

impl Family {
    pub(super) fn member(&self, n: u64, limits: &Limits) -> Result<Member, Diagnostic> {
        require_room(n.saturating_mul(self.nodes_each), limits)?;
        (self.make)(n)
    }
}

/// Refuses a member of about this many nodes before it is built, if it would not fit.
fn require_room(nodes: u64, limits: &Limits) -> Result<(), Limit> {
    // A member past the limit on nodes is refused by its family, with the range to choose from.
    let nodes = usize::try_from(nodes).ok().filter(|&nodes| nodes <= MAX_NODES);
    Meter::new(limits).check(nodes.unwrap_or(0) * BYTES_PER_NODE)
}

/// Writes some members of a family; with none, lists the families.
pub fn family(
    job: &mut Job<'_>,
    family: Option<&Family>,
    members: &[RangeInclusive<u64>],
) -> Result<(), Failure> {
    let (Some(family), limits) = (family, &job.limits.clone()) else { return Ok(list(job)?) };
    match (family.name, members) {
        ("r", [k, h]) => {
            let pairs = k.clone().flat_map(|k| h.clone().map(move |h| (k, h)));
            write(
                job,
                &mut pairs.map(|(k, h)| {
                    require_room(k.saturating_add(h).saturating_mul(R_NODES_EACH), limits)?;
                    family::r(k, h).map(Member::Lambda)
                }),
            )
        }
        ("r", [_, _, _, ..]) => {
            Err(Failure::usage("`r` takes two parameters", "write `family r K H`"))
        }
        _ => write(job, &mut members.iter().cloned().flatten().map(|n| family.member(n, limits))),
    }
}

/// Writes the term for a machine in the busy-beaver notation, on the digits of `input`.
pub fn turing(
    job: &mut Job<'_>,
    machine: &str,
    input: &str,
    counts_steps: bool,
) -> Result<(), Failure> {
    let encode = if counts_steps { TuringMachine::encode_counting } else { TuringMachine::encode };
    print::write(job, &encode(&machine.parse()?, input)?)
}

fn list(job: &mut Job<'_>) -> std::io::Result<()> {
    if job.format == Format::Json {
        return FAMILIES.iter().try_for_each(|family| job.out.json(family));
    }
    let rows = FAMILIES
        .iter()
        .map(|it| [it.name, it.parameters, it.term, it.shows].map(String::from).into());
    job.out.write_all(table(&job.style, &["family", "takes", "term", "shows"], [], rows).as_bytes())
}

/// Stops at the first member that does not exist: those after it would not either.
fn write(
    job: &mut Job<'_>,
    members: &mut dyn Iterator<Item = Result<Member, Diagnostic>>,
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
