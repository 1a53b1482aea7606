//! `tokam cost`

use serde::Serialize;

use super::{Failure, Job, Terms};
use crate::cost::profile::profile;
use crate::cost::{Cost, Evaluation, Precision};
use crate::machine::Options;
use crate::render::{self, profile::Ranking};
use crate::run::{Limit, Status};
use crate::source::Diagnostic;

#[derive(Serialize)]
struct Answer<'a> {
    #[serde(flatten)]
    cost: &'a Cost,
    #[serde(skip_serializing_if = "Option::is_none")]
    profile: Option<&'a Ranking<'a>>,
}

pub fn cost(
    job: &mut Job<'_>,
    terms: &Terms,
    options: Options,
    approximate: bool,
    profiles: bool,
) -> Result<(), Failure> {
    let precision = if approximate { Precision::Approximate } else { Precision::Exact };
    let too_long = |diagnostic: Diagnostic| diagnostic.with_help("try `--approximate`");
    job.each_term(terms, |job, term| {
        let mut evaluation = Evaluation::new(&term, precision, &options, &job.limits)?;
        let (cost, steps) = (evaluation.reach(options.goal, &job.limits), evaluation.steps());
        drop(evaluation);
        // A profile records the run, so the totals can be had where the shares cannot.
        let ranking = profiles.then(|| {
            cost.status.limit().map_or(Ok(()), Err)?;
            profile(&term, (options.goal, steps), precision, &job.limits).map(Ranking::new)
        });
        let profile = ranking.as_ref().and_then(|ranking| ranking.as_ref().ok());
        job.note(cost.status);
        job.heading(&term)?;
        job.report(&Answer { cost: &cost, profile }, |style| {
            render::cost(&cost, style)
                + &profile.map(|it| it.text(style, &cost)).unwrap_or_default()
        })?;
        let stopped = !matches!(cost.status, Status::Finished | Status::Interrupted);
        if stopped && !approximate && cost.has_long_numbers {
            let message = "the exact numbers grew too long to add within the limits";
            job.host.warn(&too_long(Diagnostic::new(message)).into_warning());
        }
        let Some(Err(limit)) = ranking else { return Ok(()) };
        let error = Diagnostic::new(format!("there is no profile: {limit}")).caused_by(limit);
        let error =
            if cost.loops { error.with_help("a run that never ends has none") } else { error };
        let is_arithmetic = limit == Limit::Fuel && !stopped && !approximate;
        Err(if is_arithmetic { too_long(error) } else { error }.into())
    })
}
