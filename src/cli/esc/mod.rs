//! `tokam esc`

mod from_lambda;
mod run;
mod terms;
mod trace;
mod types;

pub(super) use terms::{EngineArgs, EscArgs};

use super::exit::{Exit, Failure};
use super::job::Session;

/// Cut elimination in linear logic
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tokam esc run -e '[!\\m1m1-e1][e1?m2][e1?m3][m2>m3,m4]m4'")]
pub(super) struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    Run(run::Args),
    Trace(trace::Args),
    Type(types::Args),
    FromLambda(from_lambda::Args),
}

pub(super) fn execute(args: Args, session: &Session) -> Result<Exit, Failure> {
    match args.command {
        Command::Run(args) => run::execute(args, session),
        Command::Trace(args) => trace::execute(args, session),
        Command::Type(args) => types::execute(args, session),
        Command::FromLambda(args) => from_lambda::execute(args, session),
    }
}
