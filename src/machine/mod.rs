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

mod ham;
mod iam;
mod jam;
mod kam;
mod linear;
mod list;
mod logged;
mod options;
mod pam;
mod report;
mod tape;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod tuned;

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
pub use options::Options;
pub use pam::Pam;
pub use report::{Direction, OnTerm, Outcome, Report, Space, Spine, measure};
pub(crate) use tape::{Tape, TapeItem};

use crate::run::Limits;
use crate::source::Diagnostic;
use crate::term::Term;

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

    /// Refuses a term that this machine cannot run.
    pub(crate) fn admit(self, term: &Term) -> Result<(), Diagnostic> {
        match self {
            Kind::Iam => Ok(()),
            _ => term.require_closed(&format!("the {}", self.title())),
        }
    }
}

/// Runs a machine on `term`, to its end or to a limit.
///
/// # Errors
/// If the machine is not the λIAM and the term is open or has explicit substitutions, or the
/// depth is not 0.
pub fn run(
    term: &Term,
    kind: Kind,
    options: &Options,
    limits: &Limits,
) -> Result<Report, Diagnostic> {
    kind.admit(term)?;
    if kind != Kind::Iam {
        options.require_depth_zero(kind.title())?;
    }
    let x = options.pointer_bits(term);
    Ok(match kind {
        Kind::Iam => tuned::run_iam(term, options.depth, x, limits),
        Kind::Jam | Kind::Pam => tuned::run_jam(kind.name(), term, x, limits),
        Kind::Kam => tuned::run_kam(term, x, limits).0,
        Kind::Ham => measure(kind.name(), &mut Ham::new(term, options.policy)?, x, limits),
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
