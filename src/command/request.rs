//! A command as JSON, for the front ends that have no command line.
//!
//! A request has the name of a `command`, its `inputs`, and a key for each option: `live_space` for
//! `--live-space`. It is spelt out as a command line, and read by that command's own parser.

use std::io::Write;

use clap::error::{ContextKind, ErrorKind};
use clap::{Arg, ArgAction, ArgMatches};
use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::list::{COMMANDS, named};
use super::options::key_of;
use super::{Audience, Exit, Failure, Input, Screen, Session};
use crate::render::Format;
use crate::source::Diagnostic;

#[derive(Deserialize)]
struct Request {
    command: String,
    #[serde(default)]
    inputs: Vec<Input>,
    /// See [`Screen::shown_step`].
    shown_step: Option<u64>,
    /// See [`Screen::shown_term`].
    shown_term: Option<usize>,
    #[serde(flatten)]
    options: Map<String, Value>,
}

/// A command's parser, with the latest line that it read and the result. A loop over many small
/// terms repeats its options, and to parse them again would take most of its time.
#[derive(Clone)]
pub(super) struct Parser {
    parser: clap::Command,
    latest: (Vec<String>, ArgMatches),
}

impl Session {
    /// Runs the command that the JSON object `request` describes. Failures go to the host.
    /// The command `options` writes the options of all the others.
    pub fn answer(&self, request: &str, out: &mut dyn Write) -> Exit {
        self.try_answer(request, out).unwrap_or_else(|failure| failure.report(&*self.host))
    }

    fn try_answer(&self, request: &str, out: &mut dyn Write) -> Result<Exit, Failure> {
        let request: Request = serde_json::from_str(request)
            .map_err(|error| Failure::Usage(Diagnostic::new(error.to_string())))?;
        if request.command == "options" {
            return Ok(writeln!(out, "{}", all_options()).map(|()| Exit::Done)?);
        }
        let offered = || COMMANDS.iter().filter(|command| command.audience == Audience::All);
        let command = named(&request.command).filter(|command| command.audience != Audience::Repl);
        let command = command.ok_or_else(|| no_such("command", offered().map(|it| it.name)))?;
        let mut call = {
            let parsers = &mut *self.parsers.borrow_mut();
            let Parser { parser, latest } = parsers
                .entry(command.name)
                .or_insert_with(|| Parser { parser: command.parser(), latest: Default::default() });
            let words = request.words(parser)?;
            if words != latest.0 {
                let matches = parser.try_get_matches_from_mut(&words);
                *latest = (words, matches.map_err(|error| refusal(&error, parser))?);
            }
            command.call(&mut latest.1.clone()).map_err(|error| refusal(&error, parser))?
        };
        call.inputs = request.inputs;
        let format = call.settings.format;
        let screen = Screen {
            // A front end gives a width only for text that a person will read.
            has_reader: call.settings.width.is_some() && format == Format::Text,
            shown_step: request.shown_step.filter(|_| format == Format::Html),
            shown_term: request.shown_term,
            ..Screen::default()
        };
        self.run(call, screen, out, &mut |_| None)
    }
}

impl Request {
    /// The command line with these options. `null` and `false` leave an option out. A list repeats
    /// an option that may be repeated, and is otherwise the two ends of a range.
    fn words(&self, parser: &clap::Command) -> Result<Vec<String>, Failure> {
        let keys = || parser.get_arguments().filter_map(key_of);
        let mut words = vec![self.command.clone()];
        let mut unused = Vec::from_iter(self.options.iter().filter(|it| !it.1.is_null()));
        // This stands for the inputs, so that the parser knows which options they rule out.
        let mut positionals = Vec::from_iter(self.inputs.first().map(|_| "FILE".to_owned()));
        if !positionals.is_empty() && !parser.get_positionals().any(|arg| arg.get_id() == "files") {
            return Err(Failure::usage(
                format!("`{}` takes no source", self.command),
                "use its options",
            ));
        }
        let mut missing = None;
        for arg in parser.get_arguments() {
            let is_its = |(key, _): &(&String, _)| key_of(arg) == Some(key.as_str());
            let Some(at) = unused.iter().position(is_its) else {
                missing = missing.or(key_of(arg).filter(|_| arg.is_positional()));
                continue;
            };
            let flag = arg.get_long().map(|long| format!("--{long}"));
            let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), Into::into);
            let values = match unused.swap_remove(at).1 {
                &Value::Bool(is_set) if !arg.get_action().takes_values() => {
                    words.extend(flag.filter(|_| is_set));
                    continue;
                }
                Value::Array(items) if is_repeated(arg) => items.iter().map(text).collect(),
                Value::Array(ends) => vec![Vec::from_iter(ends.iter().map(text)).join("..")],
                value => vec![text(value)],
            };
            match (flag, missing.filter(|_| !parser.is_allow_missing_positional_set())) {
                (Some(flag), _) => {
                    words.extend(values.iter().map(|value| format!("{flag}={value}")))
                }
                (None, None) => positionals.extend(values),
                (None, Some(key)) => {
                    return Err(Failure::usage(format!("`{key}` is missing"), "give it"));
                }
            }
        }
        words.extend(positionals.iter().any(|it| it.starts_with('-')).then(|| "--".into()));
        words.extend(positionals);
        unused
            .first()
            .map_or(Ok(words), |(key, _)| Err(no_such(&format!("option `{key}`"), keys())))
    }
}

fn is_repeated(arg: &Arg) -> bool {
    matches!(arg.get_action(), ArgAction::Append)
}

fn no_such<'a>(what: &str, choices: impl Iterator<Item = &'a str>) -> Failure {
    let help = format!("choose among {}", Vec::from_iter(choices).join(", "));
    Failure::usage(format!("there is no such {what}"), help)
}

/// The parser's error, with options named by their keys in a request and not by their flags.
fn refusal(error: &clap::Error, parser: &clap::Command) -> Failure {
    let [culprit, prior, choices] =
        [ContextKind::InvalidArg, ContextKind::PriorArg, ContextKind::ValidValue]
            .map(|kind| error.get(kind).map(ToString::to_string).unwrap_or_default());
    // The parser names options as its help does, such as `--fuel <N>`.
    let keys = |usages: &str| {
        let is_meant = |arg: &&Arg| usages.split(", ").any(|usage| usage == arg.to_string());
        Vec::from_iter(
            parser.get_arguments().filter(is_meant).map(|arg| key_of(arg).unwrap_or("source")),
        )
        .join("` or `")
    };
    let (key, reason) = (keys(&culprit), std::error::Error::source(error));
    Failure::Usage(Diagnostic::new(match (error.kind(), reason) {
        (ErrorKind::InvalidValue, _) => return no_such(&key, choices.split(", ")),
        (ErrorKind::ArgumentConflict, _) => format!("`{key}` does not go with `{}`", keys(&prior)),
        (ErrorKind::MissingRequiredArgument, _) => format!("`{key}` is missing"),
        (ErrorKind::TooManyValues, _) => format!("`{key}` is either true or false"),
        (_, Some(reason)) => format!("`{key}` cannot be that: {reason}"),
        (kind, None) => format!("{kind}: {culprit}"),
    }))
}

/// The options of each command, with their help and their possible values. Python's types and the
/// playground's menus are generated from this.
fn all_options() -> Value {
    let option = |arg: &Arg| {
        let values = arg.get_possible_values().into_iter();
        let values =
            values.map(|it| json!([it.get_name(), it.get_help().map(|it| it.to_string())]));
        Some(json!({
            "key": key_of(arg)?,
            "help": arg.get_help().map(|help| help.to_string()),
            "is_flag": !arg.get_action().takes_values(),
            "is_repeated": is_repeated(arg),
            "value_name": arg.get_value_names().map(|names| names[0].as_str()),
            "values": Vec::from_iter(values),
        }))
    };
    let commands = COMMANDS.iter().filter(|command| command.audience == Audience::All);
    Value::from_iter(commands.map(|command| {
        let options = Vec::from_iter(command.parser().get_arguments().filter_map(option));
        (command.name, options)
    }))
}
