//! The calculus itself: its rules (Cuts fig. 1) and the good strategy (fig. 3).
//!
//! It rewrites whole terms and shares no rule with the machines, which are tested against it.
//! A step takes time linear in the term.

mod redex;
mod strategy;

pub(crate) use redex::Redex;
pub use strategy::Choice;
pub(crate) use strategy::Good;
