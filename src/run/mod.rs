//! Limits, outcomes, the [`Machine`] trait, and the one driver that runs every machine.

mod driver;
mod limits;
mod meter;
mod transitions;

pub(crate) use driver::{Counted, Runner, drive_runner};
pub use driver::{Machine, Run, drive};
pub use limits::{Control, Limit, Limits, Status};
pub(crate) use meter::{Meter, bytes_of};
pub use transitions::{Rule, Transitions};
