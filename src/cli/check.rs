//! `tokam check`

use super::exit::{Exit, Failure};
use super::job::Session;

/// Test the papers' theorems
#[derive(clap::Args)]
pub(super) struct Args {}

pub(super) fn execute(_: Args, _: &Session) -> Result<Exit, Failure> {
    Err(Failure::usage("`check` is not built yet", "see `tokam --help`"))
}
