//! `tokam esc trace`

use super::terms::{EngineArgs, EscArgs, explain, heading};
use crate::cli::exit::{Exit, Failure};
use crate::cli::job::Session;
use crate::cli::options::{Format, STEPWISE_FUEL, formats};
use crate::render::esc::EscTrace;

/// Eliminate the cuts state by state, in the paper's table layout
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tokam esc trace -m good -e '[\\m.m -> n][n > o, p]p'")]
#[command(mut_arg("format", formats(&[Format::Latex, Format::Html])))]
pub(super) struct Args {
    #[command(flatten)]
    engine: EngineArgs,
    #[command(flatten)]
    terms: EscArgs,
}

pub(super) fn execute(mut args: Args, session: &Session) -> Result<Exit, Failure> {
    let engine = args.engine.engine()?;
    args.terms.limits.fuel.get_or_insert(STEPWISE_FUEL);
    args.terms.each_term(session, |job, term| {
        let mut trace = EscTrace::new(term, engine, crate::cli::trace::style(job))?;
        heading(job, term)?;
        crate::cli::trace::write(job, &mut trace)?;
        explain(job, trace.clash().as_ref())
    })
}
