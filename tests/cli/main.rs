//! The program, used as its users do.

#![cfg(feature = "cli")]

mod docs;
#[path = "../support/mod.rs"]
mod support;
