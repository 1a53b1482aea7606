//! The machines side by side: run where that is quick, computed otherwise.

use std::time::Duration;

use serde::{Serialize, Serializer};

use super::{Cost, Evaluation, Precision, is_weak_head};
use crate::machine::{self, Goal, Kind, Options, Report};
use crate::run::{Figure, Limits, Status};
use crate::source::Diagnostic;
use crate::term::Term;

const MACHINES: [Kind; 4] = [Kind::Kam, Kind::Jam, Kind::Pam, Kind::Iam];

/// A run counts as quick up to this many transitions, about a quarter of a second. To the normal
/// form, the λJAM and the λPAM take them one at a time.
fn quick_steps(goal: Goal) -> u64 {
    if goal == Goal::WeakHead { 200_000_000 } else { 10_000_000 }
}

/// By value and by need, nothing tells beforehand how long a run is. It is given up after so many
/// transitions, or with so much memory.
const TRIAL_STEPS: u64 = 20_000_000;
const TRIAL_BYTES: usize = 256 << 20;

/// A run that was thought quick is given up after this long.
const QUICK_TIME: Duration = Duration::from_secs(5);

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
    /// They follow from a lazy run.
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
    /// Its β-steps; for a token machine, the KAM's.
    #[serde(serialize_with = "Figure::as_number")]
    pub beta: Figure,
    /// Its largest state. For the KAM, the CEK and the lazy KAM, it counts every closure ever made.
    pub space: Figure,
    /// For those three, the most that one state can still reach, if a run has counted it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub live_space: Option<u64>,
    /// Where the figures come from.
    pub source: Origin,
    /// Whether `steps` is known only to five digits.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub approximate: bool,
}

/// What a term costs on each machine.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// Finished means that the term reaches the goal.
    pub status: Status,
    /// How far the term was to be evaluated.
    #[serde(rename = "to", skip_serializing_if = "is_weak_head")]
    pub goal: Goal,
    /// `|t|`
    pub size: usize,
    /// `X`
    pub pointer_bits: u32,
    /// The β-steps, or `u64::MAX` if there are more.
    #[deprecated(note = "β-steps can pass 2⁶⁴: use `beta_steps`")]
    #[serde(skip)]
    pub beta: u64,
    /// The β-steps, by name.
    #[serde(rename = "beta", serialize_with = "Figure::as_number")]
    pub beta_steps: Figure,
    /// The nodes of the normal form, if that is the goal.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub normal_size: Option<u64>,
    /// The KAM, λJAM, λPAM and λIAM, in that order.
    #[serde(serialize_with = "by_name")]
    pub machines: Vec<Row>,
    /// The Space KAM, if it is [known](Cost::space_kam); then the CEK and the lazy KAM. Unless all
    /// were to be run, those two are out of fuel if they did not finish soon.
    #[serde(serialize_with = "by_name")]
    pub more_machines: Vec<Row>,
    /// If a closed term stopped short of its normal form, but not of its weak head normal form:
    /// the comparison for that.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weak_head: Option<Box<Comparison>>,
    /// Whether the goal is known to be out of reach.
    #[serde(skip)]
    pub(crate) loops: bool,
    /// Whether the term has a `Y`, which explains a CEK that does not finish.
    #[serde(skip)]
    pub(crate) has_y: bool,
    /// Whether the CEK and the lazy KAM had only a short trial.
    #[serde(skip)]
    pub(crate) is_trial: bool,
}

fn by_name<S: Serializer>(rows: &[Row], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(rows.iter().map(|row| (row.machine.name(), row)))
}

/// The β-steps of `term`, and each machine's time and space, to the goal in `options`.
///
/// With [`Effort::Quick`], figures with too many digits to add up quickly are approximate.
///
/// # Errors
/// As [`super::exact`].
pub fn compare(
    term: &Term,
    effort: Effort,
    options: &Options,
    limits: &Limits,
) -> Result<Comparison, Diagnostic> {
    let limits = limits.start();
    match effort {
        Effort::RunAll => Comparison::of_runs(term, options, &limits),
        Effort::Quick => {
            let mut evaluation = Evaluation::new(term, Precision::Quick, options, &limits)?;
            let cost = evaluation.reach(options.goal, &limits);
            drop(evaluation);
            Comparison::of_cost(term, &cost, options, &limits)
        }
    }
}

impl Comparison {
    fn of_runs(term: &Term, options: &Options, limits: &Limits) -> Result<Self, Diagnostic> {
        let run = |machine| machine::run(term, machine, options, limits);
        let reports = MACHINES.into_iter().map(run).collect::<Result<Vec<_>, _>>()?;
        let more = [Kind::SpaceKam, Kind::Cek, Kind::LazyKam];
        let more = more.into_iter().map(|it| Ok(Row::of_run(it, &run(it)?, None)));
        let (kam, goal) = (&reports[0], options.goal);
        let beta = kam.run.transitions.get("abs");
        let row = |(machine, report)| Row::of_run(machine, report, Some(beta.into()));
        // The KAM takes `lam` or `head` only after a weak head normal form.
        let has_weak_head = kam.run.transitions.get("lam") > 0 && term.is_closed();
        let weak_head = (has_weak_head && kam.run.status != Status::Finished)
            .then(|| compare(term, Effort::Quick, &options.with_goal(Goal::WeakHead), limits))
            .transpose()?;
        #[expect(deprecated)]
        Ok(Comparison {
            status: kam.run.status,
            goal,
            size: term.size(),
            pointer_bits: kam.pointer_bits,
            beta,
            beta_steps: beta.into(),
            normal_size: kam.normal_size,
            loops: false,
            has_y: term.has_y(),
            is_trial: false,
            machines: MACHINES.into_iter().zip(&reports).map(row).collect(),
            more_machines: more.collect::<Result<_, Diagnostic>>()?,
            weak_head: weak_head.filter(|it| it.status == Status::Finished).map(Box::new),
        })
    }

    /// Runs the machines that `cost` shows to be quick.
    pub(crate) fn of_cost(
        term: &Term,
        cost: &Cost,
        options: &Options,
        limits: &Limits,
    ) -> Result<Self, Diagnostic> {
        let (options, most) =
            (options.with_goal(cost.goal), quick_steps(cost.goal).min(limits.fuel));
        let mut rows = Row::all_of(cost);
        for row in rows.iter_mut().filter(|_| cost.status == Status::Finished) {
            let is_asked = row.machine == Kind::Kam && options.live_space;
            if is_asked || row.steps.to_u64().is_some_and(|steps| steps <= most) {
                let limits = if is_asked { limits.clone() } else { limits.at_most(QUICK_TIME) };
                let report = machine::run(term, row.machine, &options, &limits)?;
                if report.run.status == Status::Finished {
                    *row = Row::of_run(row.machine, &report, Some(cost.beta_steps.clone()));
                }
            }
        }
        let (mut more_machines, machines): (Vec<_>, _) =
            rows.into_iter().partition(|row| row.machine == Kind::SpaceKam);
        for machine in [Kind::Cek, Kind::LazyKam] {
            let steps = if cost.loops { TRIAL_STEPS / 1000 } else { TRIAL_STEPS };
            more_machines.push(Row::of_trial(machine, term, &options, limits, steps)?);
        }
        let weak_head = cost.weak_head.as_ref();
        let weak_head =
            weak_head.map(|cost| Self::of_cost(term, cost, &options, limits)).transpose()?;
        #[expect(deprecated)]
        Ok(Comparison {
            status: cost.status,
            goal: cost.goal,
            size: cost.size,
            pointer_bits: cost.pointer_bits,
            beta: cost.beta,
            beta_steps: cost.beta_steps.clone(),
            normal_size: cost.normal_size,
            loops: cost.loops,
            has_y: term.has_y(),
            is_trial: true,
            machines,
            more_machines,
            weak_head: weak_head.map(Box::new),
        })
    }
}

impl Row {
    /// A token machine takes no β-steps, so they are given: those that it stands for.
    fn of_run(machine: Kind, report: &Report, beta: Option<Figure>) -> Row {
        let own = ["abs", "beta_w", "beta_nw"].map(|rule| report.run.transitions.get(rule));
        Row {
            machine,
            status: report.run.status,
            steps: report.run.steps.into(),
            beta: beta.unwrap_or_else(|| own.iter().sum::<u64>().into()),
            space: report.exact_space.clone(),
            live_space: report.live_space,
            source: Origin::Run,
            approximate: false,
        }
    }

    /// Runs a machine with environments for at most `steps` transitions. If that is `u64::MAX`,
    /// only `limits` stop it.
    pub(crate) fn of_trial(
        machine: Kind,
        term: &Term,
        options: &Options,
        limits: &Limits,
        steps: u64,
    ) -> Result<Row, Diagnostic> {
        let most = if steps == u64::MAX { usize::MAX } else { TRIAL_BYTES + 4 * term.memory() };
        let limits = limits.within(steps, most);
        Ok(Row::of_run(machine, &machine::run(term, machine, options, &limits)?, None))
    }

    /// Every machine that `cost` knows, with the Space KAM after the KAM.
    pub(crate) fn all_of(cost: &Cost) -> Vec<Row> {
        let row = |machine, steps: &Figure, space: &Figure| Row {
            machine,
            status: cost.status,
            steps: steps.clone(),
            beta: cost.beta_steps.clone(),
            space: space.clone(),
            live_space: None,
            source: Origin::Computed,
            approximate: !steps.is_exact(),
        };
        let space_kam = cost.space_kam.as_ref().zip(cost.space_kam_space.as_ref());
        let rows = [
            Some(row(Kind::Kam, &cost.kam, &cost.kam_space)),
            space_kam.map(|(steps, space)| row(Kind::SpaceKam, steps, space)),
            Some(row(Kind::Jam, &cost.jam, &cost.jam_space)),
            Some(row(Kind::Pam, &cost.jam, &cost.jam_space)),
            Some(row(Kind::Iam, &cost.iam, &cost.iam_space)),
        ];
        rows.into_iter().flatten().collect()
    }
}
