//! `tokam cost --profile`

use super::exit::Failure;
use super::job::Job;
use crate::machine::Options;
use crate::term::Term;

pub(super) fn report(_: &mut Job<'_>, _: &Term, _: &Options) -> Result<(), Failure> {
    Err(Failure::usage("`--profile` is not built yet", "see `tokam cost --help`"))
}
