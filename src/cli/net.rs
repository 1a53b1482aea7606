//! `tokam net`

use super::exit::{Exit, Failure};
use super::job::Session;

/// The proof net
#[derive(clap::Args)]
pub(super) struct Args {}

pub(super) fn execute(_: Args, _: &Session) -> Result<Exit, Failure> {
    Err(Failure::usage("`net` is not built yet", "see `tokam --help`"))
}
