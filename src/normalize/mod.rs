//! Normal forms of open and closed terms, and β-equivalence.

mod assemble;
mod equal;
mod need;
#[cfg(test)]
mod tests;

pub(crate) use assemble::Assembler;
pub use equal::equal;
pub(crate) use equal::{Comparison, compare};
pub(crate) use need::{Event, Normalizer};

use crate::run::{Limit, Limits, Meter};
use crate::term::Term;

/// The normal form of `term`, by strong call-by-need. It is found whenever there is one.
///
/// ```
/// use tokam::{normalize::by_need, run::Limits};
///
/// let normal = by_need(&r"(\u.\v.u) (K v Ω)".parse()?, &Limits::default())?;
/// assert_eq!(normal.to_string(), "λv'.v");
/// # Ok::<(), tokam::source::Diagnostic>(())
/// ```
///
/// # Errors
/// If a limit is reached first.
pub fn by_need(term: &Term, limits: &Limits) -> Result<Term, Limit> {
    let limits = limits.start();
    let mut meter = Meter::new(&limits);
    let mut normalizer = Normalizer::new(term, &limits)?;
    let mut assembler = Assembler::new(term, normalizer.free());
    while normalizer.advance(assembler.memory())? {
        normalizer.events().iter().try_for_each(|&event| assembler.add(event, &mut meter))?;
    }
    Ok(assembler.finish())
}
