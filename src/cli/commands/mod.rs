//! The arguments of each command, and the call that they stand for.

pub(super) mod esc;
pub(super) mod experiments;
pub(super) mod machines;
pub(super) mod terms;
