//! The `tokam` program: one file for each command, and the only place with I/O.

mod check;
mod compare;
mod completions;
mod cost;
mod equal;
mod esc;
mod exit;
mod family;
mod input;
mod job;
mod machines;
mod net;
mod nf;
mod options;
mod output;
mod print;
mod reduce;
mod repl;
mod run;
mod sweep;
mod trace;
mod turing;
mod types;
mod verify;
mod watch;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use exit::{Exit, Failure};
use job::Session;

/// What does this λ-term, or this linear-logic proof, cost to evaluate, on which machine, and why?
#[derive(Parser)]
#[command(name = "tokam", version, max_term_width = 100)]
#[command(after_help = "Example:\n  tokam compare -e '(\\y.\\x.x y) I I'")]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Compare(compare::Args),
    Run(run::Args),
    Trace(trace::Args),
    Cost(cost::Args),
    Type(types::Args),
    Verify(verify::Args),
    Check(check::Args),
    Reduce(reduce::Args),
    Nf(nf::Args),
    Equal(equal::Args),
    Print(print::Args),
    Net(net::Args),
    Esc(esc::Args),
    Family(family::Args),
    Turing(turing::Args),
    Sweep(sweep::Args),
    Repl(repl::Args),
    Completions(completions::Args),
    Man(completions::ManArgs),
}

impl Command {
    fn execute(self, session: &Session) -> Exit {
        let outcome = match self {
            Command::Compare(args) => compare::execute(args, session),
            Command::Run(args) => run::execute(args, session),
            Command::Trace(args) => trace::execute(args, session),
            Command::Cost(args) => cost::execute(args, session),
            Command::Type(args) => types::execute(args, session),
            Command::Verify(args) => verify::execute(args, session),
            Command::Check(args) => check::execute(args, session),
            Command::Reduce(args) => reduce::execute(args, session),
            Command::Nf(args) => nf::execute(args, session),
            Command::Equal(args) => equal::execute(args, session),
            Command::Print(args) => print::execute(args, session),
            Command::Net(args) => net::execute(args, session),
            Command::Esc(args) => esc::execute(args, session),
            Command::Family(args) => family::execute(args, session),
            Command::Turing(args) => turing::execute(args, session),
            Command::Sweep(args) => sweep::execute(args, session),
            Command::Repl(args) => repl::execute(args, session),
            Command::Completions(args) => completions::execute(args),
            Command::Man(_) => completions::man(),
        };
        outcome.unwrap_or_else(|failure: Failure| failure.report(&session.watch))
    }
}

/// Runs the program on the process's arguments.
pub fn main() -> ExitCode {
    Cli::parse().command.execute(&Session::new()).into()
}
