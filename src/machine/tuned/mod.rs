//! The fast code paths. Each gives the counts, space and result of its literal machine, also
//! when the fuel runs out: it skips only work that it can count.

mod collector;
mod dialogue;
mod edges;
mod environment;
mod iam;
mod jam;
mod kam;
#[cfg(any(test, feature = "render"))]
mod read_back;
mod stretch;
mod token;

pub(crate) use dialogue::Dialogue;
pub(crate) use environment::{FAR, Linked, descend, jump_target};
pub(crate) use kam::TunedKam;

use super::{Goal, Kind, Outcome, Report, Spine};
use crate::run::{Limits, Run, Status, drive_runner};
use crate::term::{Closed, Term};
use token::TunedToken;

pub(super) fn run_iam(term: &Term, depth: u32, pointer_bits: u32, limits: &Limits) -> Report {
    TunedToken::<iam::Cells>::new(term, depth, pointer_bits).run(Kind::Iam.name(), limits)
}

/// The λIAM, to the normal form.
pub(super) fn run_dialogue(code: &Closed<'_>, pointer_bits: u32, limits: &Limits) -> Report {
    let (mut dialogue, mut nodes) = (Dialogue::new(&code.term, pointer_bits, false, limits), 0);
    let ending = dialogue.read(|answer| {
        nodes += answer.abstractions.len() as u64 + 1 + answer.arguments;
        Ok(0)
    });
    let status = ending.map_or_else(Status::from, |()| Status::Finished);
    let run = Run { status, steps: dialogue.steps, transitions: dialogue.transitions() };
    let outcome = ending.is_ok().then(|| Outcome::Normal { size: nodes - code.added() });
    Report::new(Kind::Iam.name(), run, (dialogue.largest, pointer_bits), outcome)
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

/// Runs the KAM on a term that it admits, and returns it in its last state.
pub(crate) fn run_kam<'t>(
    term: &'t Term,
    goal: Goal,
    pointer_bits: u32,
    limits: &Limits,
) -> (Report, TunedKam<'t>) {
    let mut kam = TunedKam::new(term, goal);
    let run = drive_runner(&mut kam, limits);
    let space = kam.closures().saturating_mul(pointer_bits.into());
    (Report::new(Kind::Kam.name(), run, (space, pointer_bits), Some(kam.outcome())), kam)
}
