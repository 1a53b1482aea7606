//! `tokam cost`

use serde::Serialize;

use super::exit::{Exit, Failure};
use super::job::{Session, TermArgs};
use super::machines::GoalArgs;
use crate::cost::profile::profile;
use crate::cost::{Cost, Evaluation, Precision};
use crate::render::costs;
use crate::render::profile::Ranking;
use crate::run::{Limit, Status};
use crate::source::Diagnostic;

/// The exact time and space of all four machines, from one lazy run
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tokam cost --to normal-form -e 'times 20 20'")]
pub(super) struct Args {
    /// Give a huge λIAM time to five digits, where exact numbers would take too much
    #[arg(long)]
    approximate: bool,
    /// Say which definitions and places take the KAM's time, and the λIAM's
    #[arg(long)]
    profile: bool,
    #[command(flatten)]
    goal: GoalArgs,
    #[command(flatten)]
    terms: TermArgs,
}

#[derive(Serialize)]
struct Answer<'a> {
    #[serde(flatten)]
    cost: &'a Cost,
    #[serde(skip_serializing_if = "Option::is_none")]
    profile: Option<&'a Ranking<'a>>,
}

pub(super) fn execute(args: Args, session: &Session) -> Result<Exit, Failure> {
    let options = args.goal.options();
    let precision = if args.approximate { Precision::Approximate } else { Precision::Exact };
    let too_long = |diagnostic: Diagnostic| diagnostic.with_help("try `--approximate`");
    args.terms.each_term(session, |job, term| {
        let mut evaluation = Evaluation::new(&term, precision, &options, &job.limits)?;
        let (cost, steps) = (evaluation.reach(options.goal, &job.limits), evaluation.steps());
        drop(evaluation);
        // A profile records the run, so the totals can be had where the shares cannot.
        let ranking = args.profile.then(|| {
            cost.status.limit().map_or(Ok(()), Err)?;
            profile(&term, (options.goal, steps), precision, &job.limits).map(Ranking::new)
        });
        let profile = ranking.as_ref().and_then(|ranking| ranking.as_ref().ok());
        job.note(cost.status);
        job.heading(&term)?;
        job.report(&Answer { cost: &cost, profile }, |style| {
            costs::cost(style, &cost) + &profile.map(|it| it.text(style, &cost)).unwrap_or_default()
        })?;
        let stopped = !matches!(cost.status, Status::Finished | Status::Interrupted);
        if stopped && !args.approximate && cost.has_long_numbers {
            let message = "the exact numbers grew too long to add within the limits";
            job.warn(&too_long(Diagnostic::new(message)).into_warning());
        }
        let Some(Err(limit)) = ranking else { return Ok(()) };
        let error = Diagnostic::new(format!("there is no profile: {limit}")).caused_by(limit);
        let is_arithmetic = limit == Limit::Fuel && !stopped && !args.approximate;
        Err(if is_arithmetic { too_long(error) } else { error }.into())
    })
}
