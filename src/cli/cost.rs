//! `tokam cost`

use super::exit::{Exit, Failure};
use super::job::{Session, TermArgs};
use super::machines::SpaceArgs;
use super::profile;
use crate::cost;
use crate::render::report;
use crate::run::Status;
use crate::source::Diagnostic;

/// The exact time and space of all four machines, from the KAM's run alone
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tokam cost -e 'iszero (pred (times 20 20))'")]
pub(super) struct Args {
    /// Give a huge λIAM time to five digits, where exact numbers would take too much
    #[arg(long)]
    approximate: bool,
    /// Rank definitions and source spans by their share of λIAM time and KAM time
    #[arg(long, conflicts_with = "approximate")]
    profile: bool,
    #[command(flatten)]
    space: SpaceArgs,
    #[command(flatten)]
    terms: TermArgs,
}

pub(super) fn execute(args: Args, session: &Session) -> Result<Exit, Failure> {
    let options = args.space.options();
    args.terms.each_term(session, |job, term| {
        if args.profile {
            return profile::report(job, &term, &options);
        }
        let compute = if args.approximate { cost::approximate } else { cost::exact };
        let cost = compute(&term, &options, &job.limits)?;
        job.note(cost.status);
        job.heading(&term)?;
        job.report(&cost, |style| report::cost(style, &cost))?;
        let stopped = !matches!(cost.status, Status::Finished | Status::Interrupted);
        if stopped
            && !args.approximate
            && cost.iam.log10() > 1000.0
            && cost.kam.to_u64() < Some(job.limits.fuel / 2)
        {
            let message = "the exact numbers grew too long to add within the limits";
            job.warn(&Diagnostic::new(message).with_help("try `--approximate`").into_warning());
        }
        Ok(())
    })
}
