//! `tokam esc`: the commands on proofs of linear logic.

mod cuts;
mod run;
mod types;

use std::io::{self, Write};

use serde::Serialize;

pub use crate::render::esc::Engine;
pub use cuts::cuts;
pub(super) use cuts::cuts_after;
pub use run::{run, step, trace};
pub use types::typing;

use super::check::{check_one, laws, suggest_fuels};
use super::{Failure, Input, Job, Terms};
use crate::esc::{self, By, Term};
use crate::laws::Subject;
use crate::render::Format;
use crate::source::Diagnostic;

/// Calls `handle` on each term of each input.
fn each_term(
    job: &mut Job<'_>,
    inputs: &[Input],
    handle: &mut dyn FnMut(&mut Job<'_>, &Term) -> Result<(), Failure>,
) -> Result<(), Failure> {
    job.each_source(inputs, &mut |job, _, source| {
        let mut items = esc::parse(source).peekable();
        if items.peek().is_none() {
            let fault = Diagnostic::new(format!("there is no term in {}", source.name()));
            return Err(fault.with_help("it holds only comments; add a line with a term").into());
        }
        while let Some(term) = items.next() {
            let more = items.peek().is_some();
            job.many |= more;
            job.restart_clock();
            let handled = term.map_err(Failure::from).and_then(|term| handle(job, &term));
            job.settle(handled)?;
            if more && job.is_interrupted() {
                break;
            }
        }
        Ok(())
    })
}

/// Among several text reports, says which term the next one is about.
fn heading(job: &mut Job<'_>, term: &Term) -> io::Result<()> {
    job.head(
        || term.place(),
        |style, room| term.printer(style.esc_notation()).finish_with(term.nodes(), room),
    )
}

/// Tests the laws of Cuts that are called `names`; with no names, all.
pub fn check(job: &mut Job<'_>, inputs: &[Input], names: &[String]) -> Result<(), Failure> {
    let (laws, glance) = (laws(names, true), suggest_fuels(job));
    each_term(job, inputs, &mut |job, term| {
        heading(job, term)?;
        check_one(job, &Subject::Proof(term.clone()), &laws, 0, glance)
    })
}

pub fn from_lambda(job: &mut Job<'_>, terms: &Terms, by: By) -> Result<(), Failure> {
    #[derive(Serialize)]
    struct Answer<'a> {
        term: &'a Term,
        size: usize,
        /// The names that `e1`, `e2`, … had.
        free: Vec<&'a str>,
    }
    job.each_term(terms, |job, lambda| {
        let term = esc::from_lambda(&lambda, by, &job.limits)?;
        if job.format == Format::Json {
            let free = lambda.free_variables().filter_map(|at| lambda.name(at)).collect();
            return Ok(job.out.json(&Answer { term: &term, size: term.size(), free })?);
        }
        Ok(writeln!(job.out, "{}", term.display(job.style.esc_notation(), usize::MAX))?)
    })
}
