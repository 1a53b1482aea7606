//! `tokam trace`

use super::exit::{Exit, Failure};
use super::job::{Job, Session, TermArgs};
use super::machines::MachineArgs;
use super::options::Format;
use crate::render::trace::{JsonSink, TextSink, Trace, play};

/// Run one machine state by state, in the papers' table layout
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tokam trace -m iam -e '(\\y.\\x.x y) I I'")]
pub(super) struct Args {
    #[command(flatten)]
    machine: MachineArgs,
    #[command(flatten)]
    terms: TermArgs,
}

pub(super) fn execute(args: Args, session: &Session) -> Result<Exit, Failure> {
    args.terms.stepwise().each_term(session, |job, term| {
        let (style, limits) = (job.style, job.limits.clone());
        args.machine.with_trace(&term, style, &limits, &mut |trace| {
            job.heading(&term)?;
            write(job, trace)
        })
    })
}

/// Writes the whole of any machine's trace in the job's format.
pub(super) fn write(job: &mut Job<'_>, trace: &mut dyn Trace) -> Result<(), Failure> {
    let (out, limits) = (&mut job.out, &job.limits);
    let ending = match job.format {
        Format::Json => {
            let mut sink = JsonSink::new(out, trace, job.width);
            play(trace, &mut sink, limits)?
        }
        _ => {
            let mut sink = TextSink::new(out, job.style, trace, limits);
            play(trace, &mut sink, limits)?
        }
    };
    job.note(ending.status);
    Ok(())
}
