//! `tokam verify`

use super::exit::{Exit, Failure};
use super::job::Session;

/// Check a saved derivation
#[derive(clap::Args)]
pub(super) struct Args {}

pub(super) fn execute(_: Args, _: &Session) -> Result<Exit, Failure> {
    Err(Failure::usage("`verify` is not built yet", "see `tokam --help`"))
}
