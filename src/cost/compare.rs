//! The four machines side by side: run where that is quick, computed otherwise.

use std::time::Duration;

use serde::{Serialize, Serializer};

use super::{Cost, approximate, exact_within};
use crate::machine::{self, Kind, Options, Report};
use crate::run::{Figure, Limits, Status};
use crate::source::Diagnostic;
use crate::term::Term;

/// A run counts as quick up to this many transitions, about a quarter of a second.
const QUICK_STEPS: u64 = 200_000_000;
/// A run that was thought quick is given up after this long.
const QUICK_TIME: Duration = Duration::from_secs(5);
/// Exact figures count as quick up to this many machine words of arithmetic, and bytes.
const QUICK_WORDS: u64 = 500_000_000;
const QUICK_BYTES: usize = 128 << 20;

/// Which machines [`compare`] runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effort {
    /// Those that will finish quickly. The others' figures are computed.
    #[default]
    Quick,
    /// All of them, each to its end or to a limit.
    RunAll,
}

/// Where a machine's figures come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Origin {
    /// The machine ran.
    Run,
    /// They follow from the KAM's run.
    Computed,
}

/// One machine's figures.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Row {
    /// Which machine.
    #[serde(skip)]
    pub machine: Kind,
    /// Unless finished, the figures are those of a first part of the run.
    pub status: Status,
    /// Its transitions.
    pub steps: Figure,
    /// Its largest state.
    pub space: Figure,
    /// Where the figures come from.
    pub source: Origin,
    /// Whether `steps` is known only to five digits.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub approximate: bool,
}

/// What a term costs on the KAM, λJAM, λPAM and λIAM.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// How the KAM's run ended: finished means that the term terminates.
    pub status: Status,
    /// `|t|`
    pub size: usize,
    /// `X`
    pub pointer_bits: u32,
    /// The weak head β-steps.
    pub beta: u64,
    /// The four machines, in that order.
    #[serde(serialize_with = "by_name")]
    pub machines: Vec<Row>,
}

fn by_name<S: Serializer>(rows: &[Row], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(rows.iter().map(|row| (row.machine.name(), row)))
}

/// The β-steps of `term`, and each machine's time and space.
///
/// With [`Effort::Quick`], a λIAM time with too many digits to add up quickly is approximate.
///
/// # Errors
/// If the term is open or has explicit substitutions, or the depth is not 0.
pub fn compare(
    term: &Term,
    effort: Effort,
    options: &Options,
    limits: &Limits,
) -> Result<Comparison, Diagnostic> {
    let limits = limits.start();
    let kam = machine::run(term, Kind::Kam, options, &limits)?;
    let cost = match effort {
        Effort::Quick => Some(quick_cost(term, options, &limits, kam.run.steps)?),
        Effort::RunAll => None,
    };
    let mut machines = vec![Row::of_run(Kind::Kam, &kam)];
    for machine in [Kind::Jam, Kind::Pam, Kind::Iam] {
        let computed = cost.as_ref().map(|cost| Row::of_cost(machine, cost, kam.run.status));
        let is_quick = |row: &Row| {
            let steps = row.steps.to_u64().filter(|&steps| steps <= QUICK_STEPS.min(limits.fuel));
            steps.is_some() && row.status == Status::Finished
        };
        let mut ran = None;
        if computed.as_ref().is_none_or(is_quick) {
            let limits =
                if computed.is_some() { limits.at_most(QUICK_TIME) } else { limits.clone() };
            let row = Row::of_run(machine, &machine::run(term, machine, options, &limits)?);
            ran = Some(row).filter(|row| row.status == Status::Finished || computed.is_none());
        }
        machines.extend(ran.or(computed));
    }
    let (status, pointer_bits, beta) =
        (kam.run.status, kam.pointer_bits, kam.run.transitions.get("abs"));
    Ok(Comparison { status, size: term.size(), pointer_bits, beta, machines })
}

/// The costs of the first `steps` transitions of the KAM, exact if that is quick.
fn quick_cost(
    term: &Term,
    options: &Options,
    limits: &Limits,
    steps: u64,
) -> Result<Cost, Diagnostic> {
    let limits = limits.clone().with_fuel(steps);
    let lean = limits.clone().with_memory(limits.memory.min(QUICK_BYTES + term.memory() * 8));
    let exact = exact_within(term, options, &lean, QUICK_WORDS)?;
    match exact.status {
        Status::Fuel | Status::Memory if exact.kam.to_u64() != Some(steps) => {
            approximate(term, options, &limits)
        }
        _ => Ok(exact),
    }
}

impl Row {
    fn of_run(machine: Kind, report: &Report) -> Row {
        let (steps, space) = (report.run.steps.into(), report.space.into());
        Row {
            machine,
            status: report.run.status,
            steps,
            space,
            source: Origin::Run,
            approximate: false,
        }
    }

    fn of_cost(machine: Kind, cost: &Cost, kam: Status) -> Row {
        let (steps, space) = match machine {
            Kind::Iam => (cost.iam.clone(), cost.iam_space.clone()),
            _ => (cost.jam.clone(), cost.jam_space.clone()),
        };
        // The fuel given to `cost` only stood for whatever limit had stopped the KAM.
        let status =
            if cost.status == Status::Fuel && kam != Status::Finished { kam } else { cost.status };
        let approximate = !steps.is_exact();
        Row { machine, status, steps, space, source: Origin::Computed, approximate }
    }
}
