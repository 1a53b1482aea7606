//! Normal forms, as users see them.

mod names;
mod stream;
mod text;

pub(crate) use stream::{Stop, stream};

use super::Style;
use super::number::{counted, grouped};
use crate::machine::Outcome;
use crate::normalize::{Comparison, CutElimination, Interaction};

/// What a normal form by interaction took.
pub(crate) fn interaction(figures: &Interaction) -> String {
    let Interaction { queries, steps, largest_token, pointer_bits } = *figures;
    let (queries, steps) = (grouped(queries), grouped(steps));
    format!(
        "queries {queries}, λIAM transitions {steps}, largest token {} (X = {pointer_bits})",
        grouped(largest_token)
    )
}

/// What a normal form by cut elimination took.
pub(crate) fn cut_elimination(figures: &CutElimination) -> String {
    format!(
        "SESAME transitions {}, principal {}",
        grouped(figures.steps),
        grouped(figures.principal)
    )
}

/// The line that `equal` answers with.
pub(crate) fn verdict(style: &Style, comparison: &Comparison) -> String {
    let describe = |found: &Outcome| match found {
        Outcome::Free { head, arguments } => {
            format!("`{head}` with {}", counted(*arguments, "argument"))
        }
        Outcome::Bound { head, arguments } => {
            let arguments = counted(*arguments, "argument");
            format!("the variable of λ number {} with {arguments}", head + 1)
        }
        other => super::report::outcome(other),
    };
    let agreed = counted(comparison.agreed, "node");
    let text = match &comparison.difference {
        Ok(None) => "equal".to_owned(),
        Ok(Some([left, right])) => {
            let place = match comparison.agreed {
                0 => "at the root".to_owned(),
                _ => format!("after {agreed}"),
            };
            let (left, right) = (describe(left), describe(right));
            format!("different: {place}, the first has {left} and the second {right}")
        }
        Err(limit) => format!("unknown: no difference in {agreed} when {limit}"),
    };
    format!("{}\n", style.text(&text))
}
