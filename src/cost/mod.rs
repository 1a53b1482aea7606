//! Exact costs of runs too long ever to perform, from one run of the KAM.
//!
//! ```
//! use tokam::{cost, machine::Options, run::Limits};
//!
//! let identities = "I ".repeat(100).parse()?;
//! let cost = cost::exact(&identities, &Options::default(), &Limits::default())?;
//! assert_eq!(cost.kam.to_u64(), Some(297));
//! assert_eq!(cost.iam.to_string(), ((1u128 << 101) - 4).to_string());
//! # Ok::<(), tokam::source::Diagnostic>(())
//! ```

mod compare;
mod ledger;
mod numbers;
#[cfg(test)]
mod tests;

pub use compare::{Comparison, Effort, Origin, Row, compare};

use dashu_int::UBig;
use serde::Serialize;

use crate::machine::tuned::{Ledger, TunedKam};
use crate::machine::{Kind, Options};
use crate::run::{Figure, Limits, Status, drive_runner};
use crate::source::Diagnostic;
use crate::term::Term;
use ledger::Accounts;
use numbers::{Magnitude, Time};

/// What a term costs on the four machines. The λPAM's figures are the λJAM's.
///
/// If a limit stopped the KAM, each figure is a lower bound: the run gets at least that far.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Cost {
    /// How the KAM's run ended.
    pub status: Status,
    /// `|t|`
    pub size: usize,
    /// `X`
    pub pointer_bits: u32,
    /// The weak head β-steps.
    pub beta: u64,
    /// The KAM's transitions.
    pub kam: Figure,
    /// The λJAM's transitions.
    pub jam: Figure,
    /// The λIAM's transitions.
    pub iam: Figure,
    /// The λIAM's space.
    pub iam_space: Figure,
    /// The KAM's space.
    pub kam_space: Figure,
    /// The λJAM's space.
    pub jam_space: Figure,
    /// Whether `iam` is known only to five digits.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub approximate: bool,
}

/// Every figure in full.
///
/// The λIAM's time can have millions of digits, so arithmetic uses fuel as well: the run stops
/// after adding 16 machine words for each unit of it.
///
/// # Errors
/// If the term is open or has explicit substitutions, or the depth is not 0.
pub fn exact(term: &Term, options: &Options, limits: &Limits) -> Result<Cost, Diagnostic> {
    let words = limits.fuel.saturating_mul(16);
    exact_within(term, options, limits, words)
}

/// As [`exact`], adding at most `words` machine words of big numbers.
fn exact_within(
    term: &Term,
    options: &Options,
    limits: &Limits,
    words: u64,
) -> Result<Cost, Diagnostic> {
    // A machine word is twice as fast, and a time that outgrows one nearly always does so early.
    let limits = limits.start();
    match compute::<u64>(term, options, &limits, words)? {
        cost if cost.iam.to_u64() < Some(u64::MAX) => Ok(cost),
        _ => compute::<UBig>(term, options, &limits, words),
    }
}

/// As [`exact`], but a λIAM time of 2⁵³ or more is given only to five digits.
///
/// # Errors
/// If the term is open or has explicit substitutions, or the depth is not 0.
pub fn approximate(term: &Term, options: &Options, limits: &Limits) -> Result<Cost, Diagnostic> {
    compute::<Magnitude>(term, options, limits, u64::MAX)
}

fn compute<T: Time>(
    term: &Term,
    options: &Options,
    limits: &Limits,
    words: u64,
) -> Result<Cost, Diagnostic> {
    Kind::Kam.admit(term)?;
    options.require_depth_zero(Kind::Kam.title())?;
    let x = options.pointer_bits(term);
    let mut kam = TunedKam::new(term, Accounts::<T>::new(x, words));
    let run = drive_runner(&mut kam, limits);
    let steps = kam.steps();
    let (accounts, stack) = kam.into_accounts();
    let status = if accounts.is_exhausted() { Status::Fuel } else { run.status };
    let totals = accounts.close(steps, stack);
    Ok(Cost {
        status,
        size: term.size(),
        pointer_bits: x,
        beta: steps.abs,
        kam: run.steps.into(),
        jam: totals.jam,
        approximate: !totals.iam.is_exact(),
        iam: totals.iam,
        iam_space: totals.iam_space,
        kam_space: steps.app.saturating_mul(x.into()).into(),
        jam_space: totals.jam_space,
    })
}
