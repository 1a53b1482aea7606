//! `tokam compare`

use super::exit::{Exit, Failure};
use super::job::{Job, Session, TermArgs};
use super::machines::SpaceArgs;
use super::options::{Format, formats};
use super::trace::style;
use crate::cost::{self, Effort};
use crate::machine::{Kind, Options};
use crate::render::report;
use crate::render::trace::lambda_trace;
use crate::render::viewer::{self, Pane, Recording, Scene, Subject};
use crate::run::Status;
use crate::term::Term;

/// A state on the page has a third of the screen.
const CELL_WIDTH: usize = 64;

/// The β-steps, and the time and space of the KAM, λJAM, λPAM and λIAM, in one table
///
/// A machine is run where that is quick; otherwise its figures are computed from the KAM's
/// run. The table says which. `--format html` replays the λIAM, λJAM and KAM in step.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tokam compare -e '(\\y.\\x.x y) I I'")]
#[command(mut_arg("format", formats(&[Format::Html])))]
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
    if args.terms.output.format == Format::Html {
        if args.run {
            return Err(Failure::usage("a page always runs its machines", "leave out `--run`"));
        }
        let options = args.space.options();
        return args.terms.stepwise().each_term(session, |job, term| page(job, &term, &options));
    }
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

/// Writes the page on which the λIAM, the λJAM and the KAM run in step.
fn page(job: &mut Job<'_>, term: &Term, options: &Options) -> Result<(), Failure> {
    job.require_first("an HTML page")?;
    let (style, mut panes) = (style(job), Vec::new());
    // They share the time and the memory, so the fastest goes first.
    for kind in [Kind::Kam, Kind::Jam, Kind::Iam] {
        let mut trace = lambda_trace(kind, term, options, style)?;
        let recording = Recording::new(&mut *trace, job.width.or(Some(CELL_WIDTH)), &job.limits)?;
        if kind == Kind::Kam || recording.ending.status == Status::Interrupted {
            job.note(recording.ending.status);
        }
        panes.insert(0, Pane::new(recording, Scene::Term(term, style, None)));
    }
    Ok(viewer::write(&mut job.out, &Subject::of_term(term, style), &panes, job.style.ascii)?)
}
