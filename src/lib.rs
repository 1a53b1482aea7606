//! What does this λ-term, or this linear-logic proof, cost to evaluate?

pub mod run;

pub mod source;

pub mod term;

pub mod rewrite;

pub mod machine;

pub mod cost;

pub mod net;

pub mod types;

pub mod esc;

pub mod normalize;

pub mod readback;

pub mod family;

pub mod laws;

#[cfg(feature = "cli")]
mod render;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
