//! `tokam cost`

use serde::Serialize;

use super::options::{CostArgs, choice};
use super::{Action, Failure, Job};
use crate::cost::profile::{Timed, profile, stacks};
use crate::cost::{self, Precision, compute};
use crate::machine::Options;
use crate::render::folded::{folded, readable};
use crate::render::{self, Format, number::short, profile::Ranking};
use crate::run::{Limit, Meter, Status};
use crate::source::Diagnostic;
use crate::term::Term;

#[derive(Serialize)]
struct Answer<'a> {
    #[serde(flatten)]
    cost: &'a cost::Cost,
    #[serde(skip_serializing_if = "Option::is_none")]
    profile: Option<&'a Ranking<'a>>,
}

/// How many digits to compute. With `--approximate`, text and plots need only magnitudes, because
/// they show five digits of a long figure.
pub(super) fn precision(job: &Job<'_>, approximate: bool) -> Precision {
    match (approximate, job.format) {
        (false, _) => Precision::Exact,
        (true, Format::Json | Format::Csv) => Precision::Approximate,
        (true, _) => Precision::Magnitudes,
    }
}

/// The exact time and space of the machines that evaluate by name, from a lazy run
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tokam cost --to normal-form -e 'times 20 20'")]
pub(super) struct Cost {
    /// Give huge figures to five digits, which is much faster
    #[arg(long)]
    approximate: bool,
    /// Say which definitions and places take the KAM's time, and the λIAM's
    #[arg(long)]
    profile: bool,
    /// With `--format folded`, whose transitions the flame graph counts [default: kam]
    #[arg(long, value_name = "MACHINE", ignore_case = true)]
    #[arg(value_parser = choice([("kam", Timed::Kam), ("iam", Timed::Iam)]))]
    time_of: Option<Timed>,
    #[command(flatten)]
    measured: CostArgs,
}

impl Action for Cost {
    const NAME: &str = "cost";
    const FORMATS: &[Format] = &[Format::Text, Format::Json, Format::Latex, Format::Folded];

    fn run(self, job: &mut Job<'_>) -> Result<(), Failure> {
        let options = self.measured.apply(job)?;
        let approximate = self.approximate;
        if job.format == Format::Folded {
            if options.optimal || options.live_space {
                let message = "a flame graph shows neither the optimal count nor live space";
                return Err(Failure::usage(message, "leave out `--optimal` and `--live-space`"));
            }
            let machine = self.time_of.unwrap_or(Timed::Kam);
            return job.each_term(|job, term| flames(job, &term, &options, machine, approximate));
        } else if self.time_of.is_some() {
            let help = "leave it out: text and JSON give every machine";
            return Err(Failure::usage("`--time-of` is for `--format folded`", help));
        }
        let precision = precision(job, approximate);
        let too_long = |diagnostic: Diagnostic| diagnostic.with_help("try `--approximate`");
        job.each_term(|job, term| {
            job.require_first()?;
            let cost = compute(&term, precision, &options, &job.limits)?;
            // A profile records the whole run, so it may reach a limit that the totals did not. The
            // totals are then still reported.
            let ranking = self.profile.then(|| {
                cost.status.limit().map_or(Ok(()), Err)?;
                // A table of shares shows only five digits of a long figure.
                let precision =
                    if job.format == Format::Json { precision } else { Precision::Magnitudes };
                profile(&term, (options.goal, cost.lazy_steps), precision, &job.limits)
                    .map(Ranking::new)
            });
            let profile = ranking.as_ref().and_then(|ranking| ranking.as_ref().ok());
            job.note(cost.status);
            cost.optimal_status.filter(|_| options.optimal).inspect(|&status| job.note(status));
            job.heading(&term)?;
            job.report(&Answer { cost: &cost, profile }, |style| {
                let mut report = render::costs::report(&cost);
                report.0.extend(profile.into_iter().flat_map(|it| it.blocks(style, &cost)));
                report
            })?;
            let stopped = !matches!(cost.status, Status::Finished | Status::Interrupted);
            if stopped && !approximate && cost.has_long_numbers {
                let message = "the exact numbers grew too long to add within the limits";
                job.host.warn(&too_long(Diagnostic::new(message)).into_warning());
            }
            let Some(Err(limit)) = ranking else { return Ok(()) };
            let error = no_profile(limit, &cost);
            let is_arithmetic = limit == Limit::Fuel && !stopped && !approximate;
            Err(if is_arithmetic { too_long(error) } else { error }.into())
        })
    }
}

fn no_profile(limit: Limit, cost: &cost::Cost) -> Diagnostic {
    let error = Diagnostic::new(format!("there is no profile: {limit}")).caused_by(limit);
    if cost.diverges { error.with_help("a run that never ends has none") } else { error }
}

/// Writes the profile of `term` as folded stacks. A part of them would be drawn as if it were the
/// whole, so after a limit nothing is written.
fn flames(
    job: &mut Job<'_>,
    term: &Term,
    options: &Options,
    machine: Timed,
    approximate: bool,
) -> Result<(), Failure> {
    job.require_first()?;
    let cost = cost::by_name(term, Precision::Magnitudes, options, &job.limits)?;
    let stopped = |limit| no_profile(limit, &cost);
    cost.status.limit().map_or(Ok(()), Err).map_err(stopped)?;
    let total = match machine {
        Timed::Kam => &cost.kam,
        Timed::Iam => &cost.iam,
    };
    if readable(total).is_none() && !approximate {
        let (title, total) = (machine.title(), short(total));
        let message = format!("the {title} takes {total} transitions, too many for a flame graph");
        let help = "add `--approximate`, which counts them in a larger unit";
        return Err(Diagnostic::new(message).with_help(help).into());
    }
    let stacks = stacks(term, (options.goal, cost.lazy_steps), &job.limits).map_err(stopped)?;
    let text = folded(&stacks, (machine, total), &job.style, &Meter::new(&job.limits));
    if !stacks.has_callers {
        let message = "there were too many chains of calls, so each definition stands alone";
        job.host.warn(&Diagnostic::new(message).into_warning());
    }
    if total.to_u64() == Some(0) {
        let warning = Diagnostic::new("the term takes no transition, so there is nothing to draw");
        job.host.warn(&warning.with_help("try `--to normal-form`").into_warning());
    }
    job.document(|_| text.map_err(stopped))
}
