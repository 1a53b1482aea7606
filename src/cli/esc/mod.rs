//! `tokam esc`

use super::exit::{Exit, Failure};
use super::job::Session;

/// Cut elimination in linear logic
#[derive(clap::Args)]
pub(super) struct Args {}

pub(super) fn execute(_: Args, _: &Session) -> Result<Exit, Failure> {
    Err(Failure::usage("`esc` is not built yet", "see `tokam --help`"))
}
