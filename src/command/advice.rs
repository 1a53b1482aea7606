//! Rewrites the options that a message names, for a front end that has no command line.
//!
//! Messages and reports name an option as it is typed in a shell, in backquotes or parentheses:
//! `` `--syntax compact` ``, `` `run -m kam` ``, `(--fuel)`. This module parses such text into a
//! [`Setting`], using the commands' own definitions, so that Python can say `syntax="compact"`.

use std::sync::LazyLock;

use clap::Arg;

use super::list::{COMMANDS, named};
use super::options::key_of;
use crate::source::Diagnostic;

/// How a front end's user gives an option.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wording {
    /// `--syntax compact`
    Flags,
    /// `syntax="compact"`
    Keywords,
}

/// A command or some options that a message tells the user to use, such as `run -m kam`.
struct Setting<'a> {
    /// Empty if the message names only options, which are then for the command that is running.
    command: String,
    /// An option may be named without a value.
    options: Vec<(&'static Arg, Option<&'a str>)>,
}

impl<'a> Setting<'a> {
    /// Parses `code` as part of a command line. `None` if it is something else, such as a name from
    /// the user's program.
    fn read(code: &'a str) -> Option<Setting<'a>> {
        static PARSERS: LazyLock<Vec<clap::Command>> =
            LazyLock::new(|| COMMANDS.iter().map(|command| command.parser()).collect());
        let mut words = code.strip_prefix("tokam ").unwrap_or(code).split(' ').peekable();
        let is_plain = |word: &&str| !word.starts_with('-');
        let command = Vec::from_iter(std::iter::from_fn(|| words.next_if(is_plain))).join(" ");
        let mut options = Vec::new();
        while let Some(flag) = words.next() {
            let is_meant = |arg: &&Arg| match flag.strip_prefix("--") {
                Some(long) => arg.get_long() == Some(long),
                None => arg.get_short().is_some_and(|short| flag == format!("-{short}")),
            };
            let mut all = PARSERS.iter().flat_map(clap::Command::get_arguments);
            let arg = all.find(is_meant).filter(|arg| key_of(arg).is_some())?;
            options.push((arg, words.next_if(is_plain)));
        }
        let is_advice = !options.is_empty() || code.starts_with("tokam ");
        let is_known = command.is_empty() || named(&command).is_some();
        (is_advice && is_known).then_some(Setting { command, options })
    }

    /// The setting as Python writes it: `report("run", machine="kam")`, or only the keywords.
    fn in_keywords(&self) -> String {
        let keywords = self.options.iter().map(|&(arg, value)| {
            let key = key_of(arg).unwrap_or_default();
            match value {
                Some(value) => format!("{key}={value:?}"),
                None if arg.get_action().takes_values() => key.into(),
                None => format!("{key}=True"),
            }
        });
        if self.command.is_empty() {
            return Vec::from_iter(keywords).join(", ");
        }
        // Python's `report` takes every command, with all its options.
        let command = format!("{:?}", self.command);
        format!("report({})", Vec::from_iter([command].into_iter().chain(keywords)).join(", "))
    }
}

impl Wording {
    /// `text`, with each setting that it names put in these terms.
    pub(super) fn reword(self, text: &str) -> String {
        if self == Wording::Flags {
            return text.into();
        }
        let pieces = text.split_inclusive(['`', '(', ')']).map(|piece| {
            let setting = piece
                .strip_suffix(['`', ')'])
                .and_then(|code| Some(Setting::read(code)?.in_keywords() + &piece[code.len()..]));
            setting.unwrap_or_else(|| piece.into())
        });
        pieces.collect()
    }
}

/// A diagnostic as JSON: its `text`, `message`, `help`, `is_warning`, and `places`.
pub fn describe(diagnostic: &Diagnostic, wording: Wording) -> serde_json::Value {
    diagnostic.clone().reworded(|text| wording.reword(text)).to_json()
}
