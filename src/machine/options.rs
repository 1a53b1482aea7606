//! The settings of a run that are not limits.

use super::Policy;
use crate::source::Diagnostic;
use crate::term::Term;

/// How a machine starts, and how its space is measured.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub(crate) depth: u32,
    pub(crate) pointer_bits: Option<u32>,
    pub(crate) policy: Policy,
}

impl Options {
    /// Starts the λIAM with `depth` dots on its tape, so that it goes under as many λs.
    #[must_use]
    pub fn with_depth(mut self, depth: u32) -> Self {
        self.depth = depth;
        self
    }

    /// Sets `X`, the cost of a pointer, in place of [`Term::pointer_bits`]. 0 counts as 1.
    #[must_use]
    pub fn with_pointer_bits(mut self, bits: u32) -> Self {
        self.pointer_bits = Some(bits.max(1));
        self
    }

    /// Sets what the HAM does at a variable.
    #[must_use]
    pub fn with_policy(mut self, policy: Policy) -> Self {
        self.policy = policy;
        self
    }

    /// `X` for a run on `term`.
    pub(crate) fn pointer_bits(&self, term: &Term) -> u32 {
        self.pointer_bits.unwrap_or_else(|| term.pointer_bits())
    }

    pub(crate) fn require_depth_zero(&self, machine: &str) -> Result<(), Diagnostic> {
        match self.depth {
            0 => Ok(()),
            _ => Err(Diagnostic::new(format!("the {machine} runs only at depth 0"))
                .with_help("it stops at the first abstraction; the λIAM can go deeper")),
        }
    }
}
