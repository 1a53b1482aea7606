//! The options that every command has: how its output looks, and its limits.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::TypedValueParser;

use super::values::{choice, fuel, memory, timeout};
use crate::render::Format;
use crate::run::Limits;

#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct Settings {
    /// What to write
    #[arg(long, default_value = "text", value_parser = formats(&[Format::Text]))]
    pub format: Format,
    /// With `--format latex`, only what goes into an article; `latex-package` prints what it needs
    #[arg(long)]
    pub(in crate::command) fragment: bool,
    /// With `--format json`, write numbers from 2^53 on as strings, which no reader rounds or refuses
    #[arg(long)]
    pub(in crate::command) safe_numbers: bool,
    /// Write to FILE, all at once
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Use no character outside ASCII
    #[arg(long)]
    pub ascii: bool,
    /// Columns for tables and traces [default: the terminal's, or 120; 60 for a LaTeX fragment]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(20..=1_000_000))]
    pub(in crate::command) width: Option<u32>,
    /// With `--format latex`, the most lines of text that a figure is as tall as; a slide has 16
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(3..=1000))]
    pub(in crate::command) height: Option<u32>,
    #[command(flatten)]
    pub(in crate::command) limits: LimitArgs,
}

impl Settings {
    /// Adds these options to a command that writes the formats `offered`.
    pub(in crate::command) fn add_to(command: clap::Command, offered: &[Format]) -> clap::Command {
        <Settings as clap::Args>::augment_args(command).mut_args(|arg| {
            match arg.get_id().as_str() {
                "format" => arg.value_parser(formats(offered)).hide(offered.len() == 1),
                "safe_numbers" => arg.hide(!offered.contains(&Format::Json)),
                "fragment" | "height" => arg.hide(!offered.contains(&Format::Latex)),
                _ => arg,
            }
        })
    }
}

fn formats(offered: &[Format]) -> impl TypedValueParser<Value = Format> + use<> {
    choice(Vec::from_iter(offered.iter().map(|&format| (format.name(), format))))
}

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
pub struct LimitArgs {
    /// Steps per run, such as 5000, 1e12 or none [default: 1e9; 1e4 where each is printed]
    #[arg(long, value_name = "N", value_parser = fuel)]
    pub(in crate::command) fuel: Option<u64>,
    /// Memory of the whole command, such as 512M or none [default: 4G, or less on a small machine]
    #[arg(long, value_name = "SIZE", value_parser = memory)]
    memory: Option<usize>,
    /// Time for each term, such as 30s or 2m [default: none]
    #[arg(long, value_name = "TIME", value_parser = timeout)]
    timeout: Option<Duration>,
}

impl LimitArgs {
    /// `limits`, with each limit that the user gave put in place of its default.
    pub(in crate::command) fn over(&self, mut limits: Limits) -> Limits {
        limits.fuel = self.fuel.unwrap_or(limits.fuel);
        limits.timeout =
            self.timeout.or(limits.timeout).filter(|&timeout| timeout != Duration::MAX);
        let memory = self.memory.unwrap_or(limits.memory);
        limits.with_memory(memory)
    }
}
