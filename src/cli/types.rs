//! `tokam type`

use super::exit::{Exit, Failure};
use super::job::Session;

/// The weighted type derivation
#[derive(clap::Args)]
pub(super) struct Args {}

pub(super) fn execute(_: Args, _: &Session) -> Result<Exit, Failure> {
    Err(Failure::usage("`type` is not built yet", "see `tokam --help`"))
}

/// `run -m siam|tiam`
pub(super) fn run_machine(
    _: super::machines::MachineName,
    _: &crate::term::Term,
    _: &crate::machine::Options,
    _: &crate::run::Limits,
) -> Result<crate::machine::Report, Failure> {
    Err(Failure::usage("this machine is not built yet", "see `tokam run --help`"))
}

/// `trace -m siam|tiam`
pub(super) fn with_trace(
    _: super::machines::MachineName,
    _: &crate::term::Term,
    _: &crate::machine::Options,
    _: crate::render::Style,
    _: &crate::run::Limits,
    _: super::machines::Visit<'_>,
) -> Result<(), Failure> {
    Err(Failure::usage("this machine is not built yet", "see `tokam run --help`"))
}
