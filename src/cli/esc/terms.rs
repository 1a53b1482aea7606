//! The options that `esc` commands share, and their way through the input.

use std::io::{self, Write};

use clap::ValueEnum;

use crate::cli::exit::{Exit, Failure};
use crate::cli::input::InputArgs;
use crate::cli::job::{Job, Session};
use crate::cli::options::{LimitArgs, OutputArgs};
use crate::esc::{self, Choice, Clash, Engine, Term};
use crate::source::Diagnostic;

#[derive(clap::Args)]
pub(in crate::cli) struct EscArgs {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    pub(super) limits: LimitArgs,
}

impl EscArgs {
    /// Calls `handle` on each term of each input.
    pub(in crate::cli) fn each_term(
        &self,
        session: &Session,
        mut handle: impl FnMut(&mut Job<'_>, &Term) -> Result<(), Failure>,
    ) -> Result<Exit, Failure> {
        let inputs = self.input.inputs()?;
        let mut job = Job::new(session, &self.output, &self.limits)?;
        job.each_source(&inputs, |job, _, source| {
            let mut items = esc::parse(source).peekable();
            if items.peek().is_none() {
                let fault = Diagnostic::new(format!("there is no term in {}", source.name()));
                return Err(fault
                    .with_help("it holds only comments; add a line with a term")
                    .into());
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
        })?;
        job.finish()
    }
}

/// Among several text reports, says which term the next one is about.
pub(super) fn heading(job: &mut Job<'_>, term: &Term) -> io::Result<()> {
    job.head(
        || term.place(),
        |style, room| term.printer(style.esc_notation()).finish_with(term.nodes(), room),
    )
}

/// Says on standard error which cut stopped a run, after the figures of that run.
pub(super) fn explain(job: &mut Job<'_>, clash: Option<&Clash>) -> Result<(), Failure> {
    if let Some(clash) = clash {
        job.out.flush()?;
        job.warn(&clash.describe(job.style.esc_notation()));
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum EngineName {
    /// The strong machine: eliminates every cut
    Sesame,
    /// The basic machine: evaluates a closed term to an answer
    Bam,
    /// Rewriting with the good strategy, erasing steps included
    Good,
}

#[derive(Clone, Copy, ValueEnum)]
enum ChoiceName {
    Leftmost,
    Random,
    Basic,
}

#[derive(clap::Args)]
pub(in crate::cli) struct EngineArgs {
    /// The machine
    #[arg(short, long, default_value = "sesame")]
    machine: EngineName,
    /// With `-m good`, which redex to take; `basic` stops at an answer [default: leftmost]
    #[arg(long, value_name = "REDEX")]
    choose: Option<ChoiceName>,
    /// With `-m good`, take random redexes, drawn with this seed
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

impl EngineArgs {
    pub(in crate::cli) fn engine(&self) -> Result<Engine, Failure> {
        Ok(match (self.machine, self.choose, self.seed) {
            (EngineName::Sesame, None, None) => Engine::Sesame,
            (EngineName::Bam, None, None) => Engine::Bam,
            (EngineName::Sesame | EngineName::Bam, ..) => {
                return Err(Failure::usage("only the good strategy has a choice", "add `-m good`"));
            }
            (_, None | Some(ChoiceName::Leftmost), None) => Engine::Good(Choice::Leftmost),
            (_, Some(ChoiceName::Basic), None) => Engine::Good(Choice::Basic),
            (_, None | Some(ChoiceName::Random), seed) => {
                Engine::Good(Choice::Random { seed: seed.unwrap_or(0) })
            }
            _ => return Err(Failure::usage("only a random choice has a seed", "drop `--choose`")),
        })
    }
}
