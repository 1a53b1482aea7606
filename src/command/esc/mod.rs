//! `tokam esc`: the commands on proofs of linear logic.

mod cuts;
mod engine;
mod run;
mod types;

use std::io::{self, Write};

use clap::builder::PossibleValuesParser;
use serde::Serialize;

pub(super) use cuts::{Cuts, CutsAfter};
pub(super) use run::{Run, Step, Trace};
pub(super) use types::Type;

use super::check::{Search, check_one, search, shard, suggest_fuels};
use super::options::{choice, count};
use super::{Action, Failure, Job, Reads};
use crate::esc::{self, By, Term};
use crate::laws::{LAWS, Subject};
use crate::render::Format;
use crate::source::Diagnostic;

/// `esc` itself, which only holds these commands.
pub(super) fn group() -> clap::Command {
    clap::Command::new("esc")
        .about("Cut elimination in linear logic")
        .after_help("Example:\n  tokam esc run -e '[!\\m1m1-e1][e1?m2][e1?m3][m2>m3,m4]m4'")
        .subcommand_required(true)
        .arg_required_else_help(true)
}

/// Calls `handle` on each term of each input.
pub(super) fn each_term(
    job: &mut Job<'_>,
    handle: &mut dyn FnMut(&mut Job<'_>, &Term) -> Result<(), Failure>,
) -> Result<(), Failure> {
    job.each_source(&job.inputs()?, &mut |job, _, source| {
        let mut items = esc::parse(source).peekable();
        if items.peek().is_none() {
            let fault = Diagnostic::new(format!("there is no term in {}", source.name()));
            return Err(fault.with_help("it holds only comments; add a line with a term").into());
        }
        while let Some(term) = items.next() {
            let more = items.peek().is_some();
            job.many |= more;
            job.restart_clock();
            let handled = match term {
                Ok(_) if !job.takes_term() => Ok(()),
                Ok(term) => handle(job, &term),
                Err(error) => Err(error.into()),
            };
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

/// Test the theorems about cut elimination on a proof, or on many random typed proofs
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  tokam esc check -e '[\\m.m -> n][n > \\o.o, p]p'\n  tokam esc check --random 1000"
)]
#[command(mut_arg("fuel", |arg| arg.help("Work per law, such as 5000, 1e12 or none")))]
pub(super) struct Check {
    /// Test only this law; may be repeated
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    #[arg(value_parser = PossibleValuesParser::new(
        LAWS.iter().filter(|law| law.is_about_proofs()).map(|law| law.name)
    ))]
    law: Vec<String>,
    /// Test N random typed proofs
    #[arg(long, value_name = "N", value_parser = count)]
    #[arg(conflicts_with_all = ["files", "expressions"])]
    random: Option<u64>,
    /// The same seed gives the same random proofs
    #[arg(long, value_name = "S", default_value_t = 0, requires = "random")]
    #[arg(conflicts_with_all = ["files", "expressions"])]
    seed: u64,
    /// Test only part I of N equal parts, for `tokam check --merge`
    #[arg(long, value_name = "I/N", requires = "random", value_parser = shard)]
    #[arg(conflicts_with_all = ["files", "expressions"])]
    shard: Option<(u64, usize)>,
}

impl Action for Check {
    const NAME: &str = "esc check";
    const FORMATS: &[Format] = &[Format::Text, Format::Json, Format::Latex];
    const READS: Reads = Reads::Text;

    fn run(self, job: &mut Job<'_>) -> Result<(), Failure> {
        if let Some(count) = self.random {
            let among = Search::Proofs { count, seed: self.seed };
            return search(job, among, self.shard.unwrap_or((0, 1)), &self.law, 0);
        }
        let glance = suggest_fuels(job);
        each_term(job, &mut |job, term| {
            heading(job, term)?;
            check_one(job, &Subject::Proof(term.clone()), &self.law, 0, glance)
        })
    }
}

/// Translate a λ-term into linear logic
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tokam esc from-lambda --by value -e 'K I' | tokam esc run")]
#[command(mut_arg("print", |arg| arg.hide(true)))]
pub(super) struct FromLambda {
    /// Girard's call-by-name or call-by-value translation
    #[arg(long, default_value = "name")]
    #[arg(value_parser = choice([("name", By::Name), ("value", By::Value)]))]
    by: By,
}

impl Action for FromLambda {
    const NAME: &str = "esc from-lambda";

    fn run(self, job: &mut Job<'_>) -> Result<(), Failure> {
        #[derive(Serialize)]
        struct Answer<'a> {
            term: &'a Term,
            size: usize,
            /// The free variables of the λ-term, which the translation renames to `e1`, `e2`, ….
            free: Vec<&'a str>,
        }
        job.each_term(|job, lambda| {
            let term = esc::from_lambda(&lambda, self.by, &job.limits)?;
            if job.format == Format::Json {
                let free = lambda.free_variables().filter_map(|at| lambda.name(at)).collect();
                return Ok(job.out.json(&Answer { term: &term, size: term.size(), free })?);
            }
            Ok(writeln!(job.out, "{}", term.display(job.style.esc_notation(), usize::MAX))?)
        })
    }
}
