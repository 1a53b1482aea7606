//! Reading and writing terms.

mod lexer;
mod parser;
mod printer;
mod scope;

pub use parser::parse;
pub(crate) use printer::{Notation, Printer};
