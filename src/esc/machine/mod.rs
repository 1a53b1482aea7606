//! The BAM and SESAME: literal, to hold against the paper, and tuned.

mod code;
mod execute;
mod heap;
mod literal;
mod tuned;

pub(crate) use literal::Literal;
pub(super) use tuned::Tuned;
