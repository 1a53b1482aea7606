//! `tokam nf`

use super::exit::{Exit, Failure};
use super::job::Session;

/// The normal form
#[derive(clap::Args)]
pub(super) struct Args {}

pub(super) fn execute(_: Args, _: &Session) -> Result<Exit, Failure> {
    Err(Failure::usage("`nf` is not built yet", "see `tokam --help`"))
}
