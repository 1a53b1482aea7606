//! `tokam esc from-lambda`

use std::io::Write;

use clap::ValueEnum;
use serde::Serialize;

use crate::cli::exit::{Exit, Failure};
use crate::cli::job::{Session, TermArgs};
use crate::cli::options::Format;
use crate::esc::{self, By, Term};

#[derive(Clone, Copy, ValueEnum)]
enum ByName {
    Name,
    Value,
}

/// Translate a λ-term into linear logic
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tokam esc from-lambda --by value -e 'K I' | tokam esc run")]
#[command(mut_arg("print", |arg| arg.hide(true)))]
pub(super) struct Args {
    /// Girard's call-by-name or call-by-value translation
    #[arg(long, default_value = "name")]
    by: ByName,
    #[command(flatten)]
    terms: TermArgs,
}

#[derive(Serialize)]
struct Answer<'a> {
    term: &'a Term,
    size: usize,
    /// The names that `e1`, `e2`, … had.
    free: Vec<&'a str>,
}

pub(super) fn execute(args: Args, session: &Session) -> Result<Exit, Failure> {
    let by = match args.by {
        ByName::Name => By::Name,
        ByName::Value => By::Value,
    };
    args.terms.each_term(session, |job, lambda| {
        let term = esc::from_lambda(&lambda, by, &job.limits)?;
        if job.format == Format::Json {
            let free = lambda.free_variables();
            let free = free.into_iter().filter_map(|at| lambda.name(at)).collect();
            return Ok(job.out.json(&Answer { term: &term, size: term.size(), free })?);
        }
        Ok(writeln!(job.out, "{}", term.display(job.style.esc_notation(), usize::MAX))?)
    })
}
