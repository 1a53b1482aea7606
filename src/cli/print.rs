//! `tokam print`

use std::io::Write;

use serde_json::json;

use super::exit::{Exit, Failure};
use super::job::{Job, Session, TermArgs};
use super::options::Format;
use crate::rewrite;
use crate::term::Term;

/// The term, with its definitions, numerals and `let`s expanded
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tokam print --print debruijn -e 'plus 2 K'")]
pub(super) struct Args {
    /// Also carry out every explicit substitution
    #[arg(long)]
    unfold: bool,
    #[command(flatten)]
    terms: TermArgs,
}

pub(super) fn execute(args: Args, session: &Session) -> Result<Exit, Failure> {
    args.terms.each_term(session, |job, term| {
        let term = if args.unfold { rewrite::unfold(&term, &job.limits)? } else { term };
        write(job, &term)
    })
}

/// Writes a term on one line, so that it reads back.
pub(super) fn write(job: &mut Job<'_>, term: &Term) -> Result<(), Failure> {
    let text = term.display(job.style.notation, job.style.ascii)?;
    match job.format {
        Format::Json => job.out.json(&json!({"term": text.to_string(), "size": term.size()}))?,
        _ => writeln!(job.out, "{text}")?,
    }
    Ok(())
}
