//! `tokam cost --profile`

use serde::Serialize;

use super::exit::Failure;
use super::job::Job;
use crate::cost::{self, Cost};
use crate::machine::Options;
use crate::render::report;
use crate::render::types::profile::Ranking;
use crate::run::Limits;
use crate::source::Diagnostic;
use crate::term::Term;
use crate::types::{Derivation, System};

#[derive(Serialize)]
struct Answer<'a> {
    #[serde(flatten)]
    cost: &'a Cost,
    #[serde(skip_serializing_if = "Option::is_none")]
    profile: Option<&'a Ranking>,
}

/// The totals come from `cost` and the shares from the derivation, which takes more memory. So
/// the totals are still reported where the shares cannot be.
pub(super) fn report(job: &mut Job<'_>, term: &Term, options: &Options) -> Result<(), Failure> {
    let cost = cost::exact(term, options, &job.limits)?;
    let ranking = match cost.status.limit() {
        None => rank(term, &job.limits),
        Some(limit) => Err(limit.into()),
    };
    let profile = ranking.as_ref().ok();
    job.heading(term)?;
    job.report(&Answer { cost: &cost, profile }, |style| {
        report::cost(style, &cost) + &profile.map(|ranking| ranking.text(style)).unwrap_or_default()
    })?;
    match ranking.err().and_then(|error| error.limit()) {
        None => Ok(()),
        Some(limit) => {
            Err(Diagnostic::new(format!("there is no profile: {limit}")).caused_by(limit).into())
        }
    }
}

fn rank(term: &Term, limits: &Limits) -> Result<Ranking, Diagnostic> {
    let profile = Derivation::new(term, System::Sequence, limits)?.profile(limits)?;
    Ok(Ranking::new(&profile, term))
}
