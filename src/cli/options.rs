//! The options that commands share.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ValueEnum};

use crate::run::Limits;
use crate::term::Notation;

/// The fuel of commands that print every step.
pub(super) const STEPWISE_FUEL: u64 = 10_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    #[default]
    Text,
    Json,
    Latex,
    Html,
    Svg,
    Dot,
    Csv,
}

/// For `mut_arg("format", …)`, in a command that has more formats than text and JSON.
pub(super) fn formats(more: &'static [Format]) -> impl FnOnce(Arg) -> Arg {
    move |arg| arg.value_parser(format_parser(more))
}

fn format_parser(more: &[Format]) -> impl TypedValueParser<Value = Format> + use<> {
    let formats = [Format::Text, Format::Json].iter().chain(more);
    PossibleValuesParser::new(formats.filter_map(Format::to_possible_value))
        .map(|name| Format::from_str(&name, true).unwrap_or_default())
}

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Output")]
pub(super) struct OutputArgs {
    /// What to write
    #[arg(long, default_value = "text", value_parser = format_parser(&[]))]
    pub(super) format: Format,
    /// Write to FILE, all at once
    #[arg(short, long, value_name = "FILE")]
    pub(super) output: Option<PathBuf>,
    /// Use no character outside ASCII
    #[arg(long)]
    pub(super) ascii: bool,
    /// Columns for tables and traces [default: the terminal's, or 120]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(20..=1_000_000))]
    pub(super) width: Option<u32>,
}

#[derive(Clone, Copy, Debug, Default, ValueEnum)]
pub(super) enum NotationName {
    #[default]
    Named,
    Debruijn,
    Blc,
}

impl From<NotationName> for Notation {
    fn from(name: NotationName) -> Notation {
        match name {
            NotationName::Named => Notation::Named,
            NotationName::Debruijn => Notation::DeBruijn,
            NotationName::Blc => Notation::Blc,
        }
    }
}

#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Limits")]
pub(super) struct LimitArgs {
    /// Steps per run, such as 5000, 1e12 or none [default: 1e9; 1e4 where each is printed]
    #[arg(long, value_name = "N", value_parser = fuel)]
    pub(super) fuel: Option<u64>,
    /// Memory of the whole command, such as 512M or none [default: 4G]
    #[arg(long, value_name = "SIZE", value_parser = memory)]
    memory: Option<usize>,
    /// Time for each term, such as 30s or 2m [default: none]
    #[arg(long, value_name = "TIME", value_parser = timeout)]
    timeout: Option<Duration>,
}

impl LimitArgs {
    /// `limits`, with those that were given in their place.
    pub(super) fn over(&self, mut limits: Limits) -> Limits {
        limits.fuel = self.fuel.unwrap_or(limits.fuel);
        limits.timeout =
            self.timeout.or(limits.timeout).filter(|&timeout| timeout != Duration::MAX);
        let memory = self.memory.unwrap_or(limits.memory);
        limits.with_memory(memory)
    }
}

/// A whole number, also as `1_000`, `1e12` or `2.5e6`.
pub(super) fn count(text: &str) -> Result<u64, String> {
    let text = text.replace('_', "");
    text.parse().or_else(|_| match text.parse::<f64>() {
        Ok(number) if number.is_finite() && number >= 0.0 && number.fract() == 0.0 => {
            Ok(number as u64)
        }
        _ => Err("expected a whole number, such as 5000 or 1e12".into()),
    })
}

fn fuel(text: &str) -> Result<u64, String> {
    if text == "none" { Ok(u64::MAX) } else { count(text).map_err(|error| error + ", or none") }
}

fn memory(text: &str) -> Result<usize, String> {
    let lower = text.to_ascii_lowercase();
    let (number, unit) = lower.split_at(lower.find(|c| "kmgtb".contains(c)).unwrap_or(lower.len()));
    let power = match unit.trim_end_matches("ib").trim_end_matches('b') {
        "" => Some(0),
        unit => ["k", "m", "g", "t"].iter().position(|&prefix| prefix == unit).map(|at| at + 1),
    };
    match (number.trim().parse::<f64>(), power) {
        _ if text == "none" => Ok(usize::MAX),
        (Ok(number), Some(power)) if number.is_finite() && number > 0.0 => {
            Ok((number * 1024f64.powi(power as i32)) as usize)
        }
        _ => Err("expected a size, such as 512M or 4G, or none".into()),
    }
}

fn timeout(text: &str) -> Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let duration = seconds.or_else(|| humantime::parse_duration(text).ok());
    duration
        .or((text == "none").then_some(Duration::MAX))
        .ok_or_else(|| "expected a time, such as 500ms, 30s or 2m, or none".into())
}
