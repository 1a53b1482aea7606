//! Linear logic, through the library and the program.

mod clashes;
#[cfg(feature = "cli")]
mod commands;
mod families;
mod golden;
mod scale;
#[cfg(feature = "cli")]
#[path = "../support/mod.rs"]
mod support;
mod syntax;
mod types;

use tokam::esc::Term;

fn term(text: &str) -> Term {
    text.parse().unwrap_or_else(|fault| panic!("{fault}"))
}
