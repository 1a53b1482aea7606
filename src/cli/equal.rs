//! `tokam equal`

use super::exit::{Exit, Failure};
use super::job::Session;

/// Whether two terms are equivalent
#[derive(clap::Args)]
pub(super) struct Args {}

pub(super) fn execute(_: Args, _: &Session) -> Result<Exit, Failure> {
    Err(Failure::usage("`equal` is not built yet", "see `tokam --help`"))
}
