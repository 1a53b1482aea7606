//! How a command ends, and what it says when it fails.

use std::io::{self, Write};
use std::process::ExitCode;

use super::watch::Watch;
use crate::run::{Limit, Status};
use crate::source::Diagnostic;

/// Of several endings, the later one here decides the exit code.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Exit {
    Done,
    Limit,
    /// The answer is complete, and it is no: a clash, or a failed `verify`, `check` or `equal`.
    Negative,
    BadInput,
    BadUsage,
    Interrupted,
}

impl Exit {
    pub(super) fn code(self) -> u8 {
        match self {
            Exit::Done => 0,
            Exit::Negative | Exit::BadInput => 1,
            Exit::BadUsage => 2,
            Exit::Limit => 3,
            Exit::Interrupted => 130,
        }
    }
}

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> ExitCode {
        exit.code().into()
    }
}

impl From<Status> for Exit {
    fn from(status: Status) -> Exit {
        match status {
            Status::Finished => Exit::Done,
            Status::Clash => Exit::Negative,
            Status::Interrupted => Exit::Interrupted,
            Status::Fuel | Status::Memory | Status::Timeout => Exit::Limit,
        }
    }
}

/// Why there is no answer.
#[derive(Debug)]
pub(super) enum Failure {
    /// About one input; the command goes on with the next.
    Input(Diagnostic),
    Usage(Diagnostic),
    Output(io::Error),
}

impl Failure {
    pub(super) fn usage(message: impl Into<String>, help: impl Into<String>) -> Failure {
        Failure::Usage(Diagnostic::new(message).with_help(help))
    }

    /// Says what went wrong on standard error.
    pub(super) fn report(self, watch: &Watch) -> Exit {
        let (diagnostic, exit) = match self {
            Failure::Input(diagnostic) => {
                let exit = diagnostic.limit().map_or(Exit::BadInput, |l| Status::from(l).into());
                (with_limit_help(diagnostic), exit)
            }
            Failure::Usage(diagnostic) => (diagnostic, Exit::BadUsage),
            Failure::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                return Exit::Done;
            }
            Failure::Output(error) => {
                (Diagnostic::new(format!("cannot write the output: {error}")), Exit::BadInput)
            }
        };
        say(watch, &diagnostic);
        exit
    }
}

fn with_limit_help(diagnostic: Diagnostic) -> Diagnostic {
    let option = match diagnostic.limit().filter(|_| diagnostic.help().is_none()) {
        Some(Limit::Fuel) => "--fuel",
        Some(Limit::Memory) => "--memory",
        Some(Limit::Timeout) => "--timeout",
        _ => return diagnostic,
    };
    diagnostic.with_help(format!("allow more with `{option}`"))
}

/// Writes a message on standard error, if anyone is there to read it.
pub(super) fn say(watch: &Watch, diagnostic: &Diagnostic) {
    watch.hide_progress(false);
    let text = diagnostic.render(true);
    let text = if watch.is_ascii() { crate::render::asciify(&text) } else { text.as_str().into() };
    _ = writeln!(anstream::stderr(), "{text}");
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Failure {
        Failure::Input(diagnostic)
    }
}

impl From<Limit> for Failure {
    fn from(limit: Limit) -> Failure {
        Failure::Input(limit.into())
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Output(error)
    }
}
