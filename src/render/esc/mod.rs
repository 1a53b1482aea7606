//! ESC terms, proofs and machine states, as users see them.

mod proof;
pub(crate) mod state;
mod trace;

pub(crate) use proof::{proof_latex, proof_text};
pub(crate) use trace::EscTrace;

use super::Style;
use crate::esc::Notation;

impl Style {
    pub(crate) fn esc_notation(&self) -> Notation {
        if self.ascii { Notation::Ascii } else { Notation::Unicode }
    }
}
