//! The figures of one term of a sweep. Only the runs that the output needs are made.
//!
//! A *series* is one figure over all the terms, such as `iam_space`: a column, or a line of a plot.

use crate::cost::{self, Cost, Precision, strategies};
use crate::machine::{self, Kind, Options, Report, tuned};
use crate::render::Format;
use crate::render::sweep::{self, OTHER_SERIES, Runs};
use crate::run::{Limits, Status, plan};
use crate::source::Diagnostic;
use crate::term::Term;

/// Which figures the output has, and to how many digits.
#[derive(Clone, Copy)]
pub(super) struct Shown<'a> {
    pub(super) series: &'a [String],
    pub(super) format: Format,
    pub(super) precision: Precision,
}

impl Shown<'_> {
    fn is_named(self, key: &str) -> bool {
        self.series.iter().any(|name| name == key)
    }

    /// Whether the output has the series `key`. If not, its run is left out, and JSON has `null`.
    fn has(self, key: &str) -> bool {
        let has_all = matches!(self.format, Format::Json | Format::Csv);
        self.is_named(key) || self.series.is_empty() && (has_all || !sweep::MINOR.contains(&key))
    }
}

/// The figures of `term`: those from the lazy run, and those that need a run of another machine.
pub(super) fn of(
    term: &Term,
    asked: Options,
    shown: Shown<'_>,
    limits: &Limits,
) -> Result<(Box<Cost>, Runs), Diagnostic> {
    let mut options = asked;
    options.live_space |= shown.is_named("space_kam") || shown.is_named("space_kam_space");
    options.optimal |= shown.is_named("beta_optimal");
    let mut cost = Box::new(cost::by_name(term, shown.precision, &options, limits)?);
    if options.optimal || shown.has("beta_optimal") {
        cost.count_optimal(term, &options, limits);
    }
    let runs = runs(term, &asked, &cost, shown, limits);
    Ok((cost, runs))
}

/// The figures that `cost` does not have. The run for a series that the user named gets the whole
/// limits; the run for one that is only shown by default is brief; and no other run is made.
fn runs(term: &Term, options: &Options, cost: &Cost, shown: Shown<'_>, limits: &Limits) -> Runs {
    let goal = options.goal;
    let limits_for = |key: &str, is_asked: bool| {
        let most = if is_asked || shown.is_named(key) { u64::MAX } else { plan::BRIEF };
        ((is_asked || shown.has(key)) && !cost.diverges).then(|| limits.within(most))
    };
    let beta = |row: &cost::Row| row.beta.to_u64().filter(|_| row.status == Status::Finished);
    let by_value = limits_for("beta_value", false).map(|limits| {
        strategies::by_value(term, options, &mut [(goal, limits.fuel)].into_iter(), 0, &limits)
            .swap_remove(0)
    });
    let finished = |report: &Report| report.run.status == Status::Finished;
    let run = |kind, limits| machine::run(term, kind, options, &limits).ok().filter(finished);
    // The lazy run may have stopped only because its numbers grew too long.
    let by_need = || {
        let limits = limits_for("beta_need", false).filter(|it| cost.lazy_steps < it.fuel)?;
        Some(run(Kind::LazyKam, limits)?.run.transitions.get("abs"))
    };
    let kam = limits_for("kam_live_space", options.live_space)
        .filter(|limits| cost.kam.to_u64().is_some_and(|steps| steps <= limits.fuel))
        .map(|limits| tuned::count_live(term, options, &limits));
    let others = OTHER_SERIES.iter().flat_map(|(kind, [(time, _), (space, _)])| {
        let limits = limits_for(time, shown.is_named(space)).or(limits_for(space, false));
        let report = limits.and_then(|limits| run(*kind, limits));
        let (steps, bits) = report.map(|it| (it.run.steps, it.space)).unzip();
        [(time.as_str(), steps), (space.as_str(), bits)]
    });
    Runs {
        turing: None,
        beta_value: by_value.as_ref().and_then(beta),
        endless_by_value: by_value.filter(|row| row.diverges).and_then(|row| row.halt),
        beta_need: (cost.status == Status::Finished).then_some(cost.beta_need).or_else(by_need),
        kam_live_space: kam.filter(finished).and_then(|it| it.live_space),
        others: others.collect(),
    }
}
