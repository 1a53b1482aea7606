//! `tokam run`

use serde::Serialize;

use super::exit::{Exit, Failure};
use super::job::{Job, Session, TermArgs};
use super::machines::{MachineArgs, MachineName};
use crate::machine::{Kind, Options, Report, tuned};
use crate::render::report;
use crate::run::Status;
use crate::term::{Notation, Term};

/// A weak head normal form can be exponentially large; it is abbreviated after so many nodes.
const MOST_NODES: usize = 1_000_000;

/// Run one machine, and count its transitions and its space
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tokam run -m jam -e '(\\x.x x) (\\y.y)'")]
pub(super) struct Args {
    #[command(flatten)]
    machine: MachineArgs,
    /// With `-m kam`, also show the weak head normal form
    #[arg(long)]
    whnf: bool,
    #[command(flatten)]
    terms: TermArgs,
}

#[derive(Serialize)]
struct Answer {
    #[serde(flatten)]
    report: Report,
    #[serde(skip_serializing_if = "Option::is_none")]
    whnf: Option<String>,
}

pub(super) fn execute(args: Args, session: &Session) -> Result<Exit, Failure> {
    if args.whnf && args.machine.machine != MachineName::Kam {
        return Err(Failure::usage(
            "only the KAM can show a weak head normal form",
            "add `-m kam`",
        ));
    }
    args.terms.each_term(session, |job, term| {
        let answer = match args.whnf {
            true => with_whnf(job, &term, &args.machine.options())?,
            false => Answer { report: args.machine.run(&term, &job.limits)?, whnf: None },
        };
        job.note(answer.report.run.status);
        job.heading(&term)?;
        let whnf = answer.whnf.clone().map(|whnf| ("whnf", whnf));
        let fields = report::report_fields(&answer.report).into_iter().chain(whnf);
        Ok(job.report(&answer, |style| report::fields(style, fields))?)
    })
}

fn with_whnf(job: &Job<'_>, term: &Term, options: &Options) -> Result<Answer, Failure> {
    Kind::Kam.admit(term)?;
    options.require_depth_zero(Kind::Kam.title())?;
    let (report, kam) = tuned::run_kam(term, options.pointer_bits(term), &job.limits);
    let mut whnf = None;
    if report.run.status == Status::Finished {
        let (value, whole) = kam.read_back(MOST_NODES, &job.style.text("…"));
        let cut_bits = !whole && job.style.notation == Notation::Blc;
        let notation = if cut_bits { Notation::DeBruijn } else { job.style.notation };
        whnf = Some(value.display(notation, job.style.ascii)?.to_string());
    }
    Ok(Answer { report, whnf })
}
