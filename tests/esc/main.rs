//! Linear logic, through the library and the program.

mod clashes;
mod families;
mod golden;
mod scale;
mod syntax;
mod types;

use tokam::esc::Term;

fn term(text: &str) -> Term {
    text.parse().unwrap_or_else(|fault| panic!("{fault}"))
}
