//! `tokam esc run`, `tokam esc trace`, and their `:step`

use std::io::{self, Write};

use serde::Serialize;

use super::engine::EngineArgs;
use super::{each_term, heading};
use crate::command::options::SelectionArgs;
use crate::command::{self, Action, Audience, Failure, Job, Reads};
use crate::esc::{Clash, Report};
use crate::render::Format;
use crate::render::esc::{Engine, EscTrace, story};
use crate::render::number::grouped;
use crate::render::report::{self, fields, run_fields};
use crate::render::viewer::Subject;

/// The most constructors of a result that are shown on a terminal.
const MOST_ON_SCREEN: usize = 2000;

#[derive(Serialize)]
struct Answer<'a> {
    machine: &'static str,
    #[serde(flatten)]
    report: &'a Report,
}

/// Eliminate the cuts, and count the transitions
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tokam esc run -e '[!\\m.m -> e][e?m][e?n][m > n, o]o'")]
pub(in crate::command) struct Run {
    #[command(flatten)]
    engine: EngineArgs,
}

impl Action for Run {
    const NAME: &str = "esc run";
    const FORMATS: &[Format] = &[Format::Text, Format::Json, Format::Latex];
    const READS: Reads = Reads::Text;

    fn run(self, job: &mut Job<'_>) -> Result<(), Failure> {
        let engine = self.engine.engine()?;
        each_term(job, &mut |job, term| {
            job.require_first()?;
            let report = engine.run(term, &job.limits)?;
            job.note(report.run.status);
            heading(job, term)?;
            match job.format {
                Format::Json => {
                    job.out.json(&Answer { machine: engine.name(), report: &report })?
                }
                _ => write_text(job, engine, &report)?,
            }
            explain(job, report.clash.as_ref())
        })
    }
}

/// Eliminate the cuts state by state, in the paper's table layout
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tokam esc trace -m good -e '[\\m.m -> n][n > o, p]p'")]
pub(in crate::command) struct Trace {
    #[command(flatten)]
    engine: EngineArgs,
    #[command(flatten)]
    selection: SelectionArgs,
}

impl Action for Trace {
    const NAME: &str = "esc trace";
    const FORMATS: &[Format] = &[Format::Text, Format::Json, Format::Latex, Format::Html];
    const READS: Reads = Reads::Text;

    fn run(self, job: &mut Job<'_>) -> Result<(), Failure> {
        let (engine, selection) = (self.engine.engine()?, &self.selection.into());
        job.suggest_fuel_for(selection)?;
        each_term(job, &mut |job, term| {
            let mut trace = EscTrace::new(term, engine, job.style.within(job.format))?;
            heading(job, term)?;
            command::trace::write(job, &mut trace, selection, Subject::of_trace)?;
            explain(job, trace.clash().as_ref())
        })
    }
}

/// Step SESAME, the BAM or the good strategy forwards and back
#[derive(clap::Args)]
#[command(hide = true)]
pub(in crate::command) struct Step {
    #[command(flatten)]
    engine: EngineArgs,
}

impl Action for Step {
    const NAME: &str = "step-esc";
    const READS: Reads = Reads::Text;
    const AUDIENCE: Audience = Audience::Repl;

    fn run(self, job: &mut Job<'_>) -> Result<(), Failure> {
        let engine = self.engine.engine()?;
        each_term(job, &mut |job, term| {
            command::step::converse(
                job,
                engine.name(),
                &mut EscTrace::new(term, engine, job.style)?,
            )
        })
    }
}

/// Says which cut stopped a run, after the figures of that run.
fn explain(job: &mut Job<'_>, clash: Option<&Clash>) -> Result<(), Failure> {
    if let Some(clash) = clash {
        job.out.flush()?;
        job.host.warn(&clash.describe(job.style.esc_notation()));
    }
    Ok(())
}

fn write_text(job: &mut Job<'_>, engine: Engine, report: &Report) -> io::Result<()> {
    let mut lines = run_fields(story(engine).title, &report.run);
    lines.insert(lines.len() - 1, ("principal", grouped(report.principal)));
    if job.format == Format::Latex {
        return job.show(report::Report(vec![report::Block::Fields(lines)]));
    }
    let label_width = lines.iter().map(|(label, _)| label.len()).max().unwrap_or(0);
    job.out.write_all(fields(&job.style, lines).as_bytes())?;
    let Some(result) = &report.result else { return Ok(()) };
    // The result can be long, so it is streamed.
    let most = if job.style.terminal { MOST_ON_SCREEN } else { usize::MAX };
    let label = job.style.dim(&format!("{:label_width$}", "result"));
    writeln!(job.out, "{label}  {}", result.display(job.style.esc_notation(), most))?;
    if result.size() > most {
        let size = grouped(result.size());
        writeln!(
            job.out,
            "abbreviated from {size} constructors; `-o FILE` or a pipe gets them all"
        )?;
    }
    Ok(())
}
