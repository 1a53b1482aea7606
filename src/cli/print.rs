//! `tokam print`

use std::io::Write;

use serde_json::json;

use super::exit::{Exit, Failure};
use super::job::{Job, Session, TermArgs};
use super::options::{Format, formats};
use super::trace::style;
use crate::render::figure::TermTree;
use crate::rewrite;
use crate::term::{NodeId, Term};

/// The term, with its definitions, numerals and `let`s expanded
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tokam print --print debruijn -e 'plus 2 K'")]
#[command(mut_arg("format", formats(&[Format::Svg])))]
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

/// Writes a term on one line, so that it reads back; or draws it as a tree.
pub(super) fn write(job: &mut Job<'_>, term: &Term) -> Result<(), Failure> {
    if job.format == Format::Svg {
        job.require_first("an SVG picture")?;
        let title = style(job).printer(term).subterm(NodeId::ROOT, 200);
        let tree = TermTree::new(term, style(job), std::iter::empty());
        return Ok(job.out.write_all(tree.drawing.document(&title).as_bytes())?);
    }
    let text = term.display(job.style.notation, job.style.ascii)?;
    match job.format {
        Format::Json => job.out.json(&json!({"term": text.to_string(), "size": term.size()}))?,
        _ => writeln!(job.out, "{text}")?,
    }
    Ok(())
}
