//! `tokam turing`

use super::exit::{Exit, Failure};
use super::job::{Job, Session};
use super::options::{LimitArgs, NotationName, OutputArgs};
use super::print;
use crate::family::TuringMachine;

/// Encode a Turing machine as a λ-term, with Scott tapes and Θ
///
/// The term terminates when the machine halts, as `\p.p left head right`.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tokam turing 1RB1LB_1LA1RZ | tokam compare")]
pub(super) struct Args {
    /// The machine, in the busy-beaver notation: 1RB1LB_1LA1RZ
    #[arg(allow_hyphen_values = true)]
    machine: String,
    /// The digits on the tape, with the head on the first [default: a blank tape]
    input: Option<String>,
    /// Add the machine's steps to the result, as a Church numeral
    #[arg(long)]
    count_steps: bool,
    /// How the term is written
    #[arg(long, value_name = "NOTATION", default_value = "named")]
    print: NotationName,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

pub(super) fn execute(args: Args, session: &Session) -> Result<Exit, Failure> {
    let machine: TuringMachine = args.machine.parse()?;
    let encode =
        if args.count_steps { TuringMachine::encode_counting } else { TuringMachine::encode };
    let term = encode(&machine, args.input.as_deref().unwrap_or_default())?;
    let mut job = Job::new(session, &args.output, &args.limits)?;
    job.style.notation = args.print.into();
    print::write(&mut job, &term)?;
    job.finish()
}
