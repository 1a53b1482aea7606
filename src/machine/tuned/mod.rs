//! The fast code paths. Each gives the counts, space and result of its literal machine, also
//! when the fuel runs out: it skips only work that it can count.

mod collector;
mod dialogue;
mod edges;
mod environment;
mod iam;
mod jam;
mod kam;
mod read_back;
mod stretch;
mod token;

pub(crate) use dialogue::Dialogue;
pub(crate) use kam::{Ledger, Steps, TunedKam};

use super::{Kind, Outcome, Report, Spine};
use crate::run::{Limits, Status, drive_runner};
use crate::term::Term;
use token::TunedToken;

pub(super) fn run_iam(term: &Term, depth: u32, pointer_bits: u32, limits: &Limits) -> Report {
    TunedToken::<iam::Cells>::new(term, depth, pointer_bits).run(Kind::Iam.name(), limits)
}

pub(super) fn find_spine(term: &Term, pointer_bits: u32, limits: &Limits) -> Spine {
    let mut token = TunedToken::<iam::Cells>::new(term, 0, pointer_bits);
    token.restart(0, 0);
    let report = token.run(Kind::Iam.name(), limits);
    Spine { depth: token.crossed.map_or(0, |crossed| crossed.len() as u64), report }
}

/// One runner serves the λJAM and the λPAM: logs laid out in the order they are made are the
/// history (Time theorem 11.3).
pub(super) fn run_jam(
    name: &'static str,
    term: &Term,
    pointer_bits: u32,
    limits: &Limits,
) -> Report {
    TunedToken::<jam::History>::new(term, 0, pointer_bits).run(name, limits)
}

/// Runs the KAM on a closed term, and returns it in its last state.
pub(crate) fn run_kam<'t>(
    term: &'t Term,
    pointer_bits: u32,
    limits: &Limits,
) -> (Report, TunedKam<'t, ()>) {
    let mut kam = TunedKam::new(term, ());
    let run = drive_runner(&mut kam, limits);
    let space = kam.steps().app.saturating_mul(pointer_bits.into());
    let result = (run.status == Status::Finished).then_some(Outcome::Abstraction);
    (Report { machine: Kind::Kam.name(), run, space, pointer_bits, result }, kam)
}
