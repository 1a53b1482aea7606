//! The program, used as its users do.

#![cfg(feature = "cli")]

mod answers;
mod blackboard;
mod chains;
mod docs;
mod doubts;
mod experiments;
mod files;
mod folded;
mod golden;
mod help;
mod imports;
mod library;
mod limits;
mod losses;
mod output;
mod releases;
mod repl;
mod spellings;
mod strategies;
#[path = "../support/mod.rs"]
mod support;
mod terminal;
mod terms;
mod verdicts;

/// The program, with Ctrl-C in force: a background job has it ignored, which is respected on Linux.
#[cfg(unix)]
fn interruptible() -> std::process::Command {
    let mut command = std::process::Command::new("env");
    command.args(cfg!(target_os = "linux").then_some("--default-signal=INT"));
    command.arg(env!("CARGO_BIN_EXE_tokam")).env("NO_COLOR", "1");
    command
}
