//! `tokam trace`

use super::exit::{Exit, Failure};
use super::job::{Job, Session, TermArgs};
use super::machines::MachineArgs;
use super::options::{Format, formats};
use crate::render::Style;
use crate::render::trace::{JsonSink, LatexSink, TextSink, Trace, play};
use crate::render::viewer::{self, Pane, Recording, Scene, Subject};

/// Run one machine state by state: in the papers' table layout, or as a page that replays it
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  tokam trace -m iam -e '(\\y.\\x.x y) I I'\n  \
                  tokam trace --format html -o run.html -e '(\\y.\\x.x y) I I'",
    mut_arg("format", formats(&[Format::Latex, Format::Html]))
)]
pub(super) struct Args {
    #[command(flatten)]
    machine: MachineArgs,
    #[command(flatten)]
    terms: TermArgs,
}

pub(super) fn execute(args: Args, session: &Session) -> Result<Exit, Failure> {
    args.terms.stepwise().each_term(session, |job, term| {
        let (style, limits) = (style(job), job.limits.clone());
        args.machine.with_trace(&term, style, &limits, &mut |trace, code| {
            job.heading(&term)?;
            if job.format != Format::Html {
                return write(job, trace);
            }
            let scene = Scene::new(trace.machine(), code, style, &limits)?;
            page(job, trace, &Subject::of_term(&term, style), scene)
        })
    })
}

/// The style for the parts of a document, which has its own way to spell symbols in ASCII.
pub(super) fn style(job: &Job<'_>) -> Style {
    let is_document = matches!(job.format, Format::Latex | Format::Html | Format::Svg);
    Style { ascii: job.style.ascii && !is_document, ..job.style }
}

/// Writes the whole of any machine's trace in the job's format.
pub(super) fn write(job: &mut Job<'_>, trace: &mut dyn Trace) -> Result<(), Failure> {
    let ending = match job.format {
        Format::Html => {
            let subject = Subject::of_trace(trace);
            return page(job, trace, &subject, Scene::Listing);
        }
        Format::Latex => {
            job.require_first("a LaTeX trace")?;
            let mut sink = LatexSink::new(&mut job.out, trace, job.width, &job.limits);
            play(trace, &mut sink, &job.limits)?
        }
        Format::Json => {
            let mut sink = JsonSink::new(&mut job.out, trace, job.width);
            play(trace, &mut sink, &job.limits)?
        }
        _ => {
            let mut sink = TextSink::new(&mut job.out, job.style, trace, &job.limits);
            play(trace, &mut sink, &job.limits)?
        }
    };
    job.note(ending.status);
    Ok(())
}

fn page(
    job: &mut Job<'_>,
    trace: &mut dyn Trace,
    subject: &Subject,
    scene: Scene<'_>,
) -> Result<(), Failure> {
    job.require_first("an HTML page")?;
    let recording = Recording::new(trace, job.width, &job.limits)?;
    job.note(recording.ending.status);
    Ok(viewer::write(&mut job.out, subject, &[Pane::new(recording, scene)], job.style.ascii)?)
}
