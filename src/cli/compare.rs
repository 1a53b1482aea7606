//! `tokam compare`

use super::exit::{Exit, Failure};
use super::job::{Session, TermArgs};
use super::machines::SpaceArgs;
use crate::cost::{self, Effort};
use crate::render::report;
use crate::run::Status;

/// The β-steps, and the time and space of the KAM, λJAM, λPAM and λIAM, in one table
///
/// A machine is run where that is quick; otherwise its exact figures are computed from the KAM's
/// run. The table says which.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tokam compare -e '(\\y.\\x.x y) I I'")]
pub(super) struct Args {
    /// Run every machine, each to its end or to a limit
    #[arg(long)]
    run: bool,
    #[command(flatten)]
    space: SpaceArgs,
    #[command(flatten)]
    terms: TermArgs,
}

pub(super) fn execute(args: Args, session: &Session) -> Result<Exit, Failure> {
    let effort = if args.run { Effort::RunAll } else { Effort::Quick };
    args.terms.each_term(session, |job, term| {
        let comparison = cost::compare(&term, effort, &args.space.options(), &job.limits)?;
        job.note(comparison.status);
        if comparison.machines.iter().any(|row| row.status == Status::Interrupted) {
            job.note(Exit::Interrupted);
        }
        job.heading(&term)?;
        Ok(job.report(&comparison, |style| report::comparison(style, &comparison))?)
    })
}
