//! The machines that run on a λ-term.
//!
//! Each has a literal form, whose `step` follows the paper's figure rule by rule. [`run`] takes
//! a tuned path beside it, which gives the same counts, space and result.
//!
//! ```
//! use tokam::machine::{self, Kind, Options};
//! use tokam::run::Limits;
//!
//! let term = r"(\y.\x.x y) I I".parse()?;
//! let report = machine::run(&term, Kind::Iam, &Options::default(), &Limits::default())?;
//! assert_eq!((report.run.steps, report.space), (18, 9));
//! assert_eq!(report.run.transitions.get("bt1"), 1);
//! # Ok::<(), tokam::source::Diagnostic>(())
//! ```

mod dialogue;
mod ham;
mod iam;
mod jam;
mod kam;
mod linear;
mod list;
mod logged;
mod options;
mod pam;
mod questions;
mod report;
mod tape;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod tuned;

pub(crate) use dialogue::IamDialogue;
pub use ham::{Ham, HamRule, Policy};
pub(crate) use ham::{HamEntry, HamTapeItem};
pub use iam::{Iam, IamRule};
pub(crate) use jam::GlobalPosition;
pub use jam::{Jam, JamRule};
pub(crate) use kam::Closure;
pub use kam::{Kam, KamRule};
pub(crate) use linear::Symbol;
pub use linear::{LinearIam, LinearRule};
pub(crate) use list::{List, Lists};
pub(crate) use logged::{Logged, LoggedPosition};
pub use options::{Goal, Options};
pub use pam::Pam;
pub(crate) use questions::OPAQUE;
pub use report::{Direction, OnTerm, Outcome, Report, Space, Spine, measure};
pub(crate) use tape::{Tape, TapeItem};

use crate::run::Limits;
use crate::source::Diagnostic;
use crate::term::{Closed, Term};

/// The machines that [`run`] knows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// See [`Kam`].
    Kam,
    /// See [`Jam`].
    Jam,
    /// See [`Pam`].
    Pam,
    /// See [`Iam`].
    Iam,
    /// See [`Ham`].
    Ham,
}

impl Kind {
    /// The machine's name in options and JSON, such as `iam`.
    pub fn name(self) -> &'static str {
        match self {
            Kind::Kam => "kam",
            Kind::Jam => "jam",
            Kind::Pam => "pam",
            Kind::Iam => "iam",
            Kind::Ham => "ham",
        }
    }

    /// The machine's name in the papers, such as `λIAM`.
    pub(crate) fn title(self) -> &'static str {
        match self {
            Kind::Kam => "KAM",
            Kind::Jam => "λJAM",
            Kind::Pam => "λPAM",
            Kind::Iam => "λIAM",
            Kind::Ham => "HAM",
        }
    }

    /// Refuses a term or options that this machine cannot run with.
    pub(crate) fn admit(self, term: &Term, options: &Options) -> Result<(), Diagnostic> {
        let who = format!("the {}", self.title());
        match (self, options.goal) {
            (Kind::Iam, _) => {}
            (Kind::Ham, Goal::NormalForm) => {
                return Err(Diagnostic::new("the HAM stops at the weak head normal form"));
            }
            (_, Goal::NormalForm) => term.require_pure(&who)?,
            (_, Goal::WeakHead) => term.require_closed(&who)?,
        }
        match (options.depth, self, options.goal) {
            (0, ..) | (_, Kind::Iam, Goal::WeakHead) => Ok(()),
            (.., Goal::NormalForm) => Err(Diagnostic::new("a run to the normal form has no depth")),
            _ => Err(Diagnostic::new(format!("{who} runs only at depth 0"))
                .with_help("it stops at the first abstraction; the λIAM can go deeper")),
        }
    }

    /// The code that this machine runs for `term`: a token needs a binder for each head.
    pub(crate) fn code(self, term: &Term, goal: Goal) -> Closed<'_> {
        if goal == Goal::NormalForm && self != Kind::Kam { term.close() } else { term.left_open() }
    }
}

/// Runs a machine on `term`, to the goal in `options` or to a limit.
///
/// # Errors
/// If the machine is not the λIAM, and the term has explicit substitutions, or is open and the
/// goal is the weak head normal form. If the depth is not 0, but for the λIAM with that goal. If
/// the HAM is to reach the normal form.
pub fn run(
    term: &Term,
    kind: Kind,
    options: &Options,
    limits: &Limits,
) -> Result<Report, Diagnostic> {
    kind.admit(term, options)?;
    let (name, x, code) = (kind.name(), options.pointer_bits(term), kind.code(term, options.goal));
    Ok(match (kind, options.goal) {
        (Kind::Kam, goal) => tuned::run_kam(term, goal, x, limits).0,
        (Kind::Ham, _) => measure(name, &mut Ham::new(term, options.policy)?, x, limits),
        (Kind::Iam, Goal::WeakHead) => tuned::run_iam(term, options.depth, x, limits),
        (Kind::Jam | Kind::Pam, Goal::WeakHead) => tuned::run_jam(name, term, x, limits),
        (Kind::Iam, Goal::NormalForm) => tuned::run_dialogue(&code, x, limits),
        (Kind::Jam, goal) => measure(name, &mut Jam::towards(goal, &code), x, limits),
        (Kind::Pam, goal) => measure(name, &mut Pam::towards(goal, &code), x, limits),
    })
}

/// Deepens the λIAM until it finds the head of `term`'s head normal form, whatever the depth in
/// `options`. Each depth goes on from where the last stopped, so the search costs one run.
///
/// ```
/// use tokam::machine::{self, Options, Outcome};
///
/// let spine = machine::spine(&"times 2 3".parse()?, &Options::default(), &Default::default());
/// assert_eq!(spine.depth, 2);
/// assert_eq!(spine.report.result, Some(Outcome::Bound { head: 0, arguments: 1 }));
/// # Ok::<(), tokam::source::Diagnostic>(())
/// ```
pub fn spine(term: &Term, options: &Options, limits: &Limits) -> Spine {
    tuned::find_spine(term, options.pointer_bits(term), limits)
}
