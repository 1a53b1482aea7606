//! `tokam esc run`

use std::io::{self, Write};

use serde::Serialize;

use super::terms::{EngineArgs, EscArgs, explain, heading};
use crate::cli::exit::{Exit, Failure};
use crate::cli::job::{Job, Session};
use crate::cli::options::Format;
use crate::esc::{Engine, Report};
use crate::render::number::grouped;
use crate::render::report::{fields, run_fields};

/// Constructors of a result that a terminal is shown.
const MOST_ON_SCREEN: usize = 2000;

/// Eliminate the cuts, and count the transitions
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tokam esc run -e '[!\\m.m -> e][e?m][e?n][m > n, o]o'")]
pub(super) struct Args {
    #[command(flatten)]
    engine: EngineArgs,
    #[command(flatten)]
    terms: EscArgs,
}

#[derive(Serialize)]
struct Answer<'a> {
    machine: &'static str,
    #[serde(flatten)]
    report: &'a Report,
}

pub(super) fn execute(args: Args, session: &Session) -> Result<Exit, Failure> {
    let engine = args.engine.engine()?;
    args.terms.each_term(session, |job, term| {
        let report = engine.run(term, &job.limits)?;
        job.note(report.run.status);
        heading(job, term)?;
        match job.format {
            Format::Json => job.out.json(&Answer { machine: engine.name(), report: &report })?,
            _ => write_text(job, engine, &report)?,
        }
        explain(job, report.clash.as_ref())
    })
}

fn write_text(job: &mut Job<'_>, engine: Engine, report: &Report) -> io::Result<()> {
    let mut lines = run_fields(engine.name(), &report.run);
    lines.insert(lines.len() - 1, ("principal", grouped(report.principal)));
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
