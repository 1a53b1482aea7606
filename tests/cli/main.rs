//! The program, used as its users do.

#![cfg(feature = "cli")]

mod answers;
mod docs;
mod doubts;
mod experiments;
mod files;
mod golden;
mod help;
mod imports;
mod library;
mod limits;
mod losses;
mod output;
mod repl;
mod spellings;
mod strategies;
#[path = "../support/mod.rs"]
mod support;
mod terminal;
mod terms;
