//! The Machinery of Interaction through the program: depths, nets, and `check`.

#![cfg(feature = "cli")]

mod check;
mod depths;
mod linear;
mod nets;
#[path = "../support/mod.rs"]
mod support;

use serde_json::Value;

/// The exit code and the lines of `tokam COMMAND --format json`, where the last argument is a term.
fn json(command: &str, term: &str) -> (i32, Vec<Value>) {
    let args: Vec<&str> = command.split(' ').chain(["--format", "json", "-e", term]).collect();
    let ran = support::tokam(&args, "");
    (ran.code, ran.json())
}

/// The only line of a command that must succeed.
fn answer(command: &str, term: &str) -> Value {
    let (code, mut lines) = json(command, term);
    assert_eq!((code, lines.len()), (0, 1), "{command} on {term}");
    lines.remove(0)
}
