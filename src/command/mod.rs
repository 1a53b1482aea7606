//! The commands. Each is defined once, in its own file: its options, their help, its formats and
//! what it does. Nothing here touches a file, a terminal, a clock or a thread.
//!
//! A front end implements [`Host`] and keeps a [`Session`]. A front end with a command line builds
//! its parser with [`add_commands`], and gives each [`Call`] to [`Session::run`]. Python and the
//! playground describe the command as JSON to [`Session::answer`], where the same parser reads it.
//!
//! Only this project's front ends use this module, and it may change in any release.

mod advice;
mod chains;
mod check;
mod compare;
mod cost;
mod definition;
mod equal;
mod esc;
mod exec;
mod exit;
mod family;
mod host;
mod input;
mod job;
mod list;
mod machines;
mod merge;
mod net;
mod nf;
mod options;
mod out;
mod print;
mod reading;
mod redexes;
mod reduce;
mod request;
mod run;
mod safe_numbers;
mod session;
mod step;
mod sweep;
mod terms;
#[cfg(test)]
mod tests;
mod trace;
mod types;
mod verify;

pub use crate::render::report::Report;
pub use crate::run::threads::Threads;
pub use advice::{Wording, describe};
use definition::{Action, Reads};
pub use definition::{Audience, Call};
pub use exit::{Exit, Failure};
pub use host::{Host, Prompt, Screen, cores};
pub use input::{Input, Loaded};
use job::Job;
pub use list::{add_commands, call_of};
pub use options::LimitArgs;
pub use session::Session;
