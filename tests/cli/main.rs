//! The program, used as its users do.

#![cfg(feature = "cli")]

mod answers;
mod docs;
mod experiments;
mod files;
mod golden;
mod help;
mod library;
mod limits;
mod losses;
mod output;
mod repl;
mod strategies;
#[path = "../support/mod.rs"]
mod support;
mod terms;
