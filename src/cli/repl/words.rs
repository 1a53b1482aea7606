//! From a typed line to a command's arguments, so that a term needs no quotes.

use std::path::Path;

use clap::{Arg, Command};

use crate::command::Failure;

pub(super) struct Words {
    /// The command and its options.
    pub(super) arguments: Vec<String>,
    /// The arguments that give its input, if it is a command that reads any.
    pub(super) input: Option<Vec<String>>,
}

/// Takes the command's name and options off the front of `line`. What is left is one term, or
/// two around `==`, unless it is quoted or starts with the name of a file.
pub(super) fn split(commands: &Command, line: &str) -> Result<Words, Failure> {
    let (mut command, mut arguments, mut rest) = (commands, Vec::new(), line.trim());
    while let Some((word, after)) = next_word(rest)
        && let Some(inner) = command.find_subcommand(word)
    {
        arguments.push(inner.get_name().to_owned());
        (command, rest) = (inner, after);
    }
    if arguments.is_empty() {
        let message = format!(
            "there is no command `{}`",
            next_word(rest).unwrap_or_default().0.escape_debug()
        );
        return Err(Failure::usage(message, "`:help` lists the commands"));
    }
    if !command.get_arguments().any(|argument| argument.get_id() == "expressions") {
        arguments.extend(words_of(rest));
        return Ok(Words { arguments, input: None });
    }
    while let Some((word, after)) = next_word(rest)
        && word.starts_with('-')
        && !["-e", "--expr"].contains(&word)
    {
        arguments.push(word.to_owned());
        rest = after;
        if let Some((value, after)) =
            next_word(rest).filter(|_| with_value(command, word).is_some())
        {
            arguments.push(value.to_owned());
            rest = after;
        }
    }
    // A bare word is a name, even if a file is called that too.
    let is_file = |word: &str| word.contains(['.', '/']) && Path::new(word).exists();
    let input = match next_word(rest) {
        None => Vec::new(),
        Some((word, _)) if word.starts_with('-') || is_file(word) || arguments[0] == "verify" => {
            words_of(rest).collect()
        }
        Some((term, "")) => vec!["-e".into(), term.into()],
        Some(_) => rest.split("==").flat_map(|term| ["-e".into(), term.trim().into()]).collect(),
    };
    Ok(Words { arguments, input: Some(input) })
}

/// The argument that `option` names, if it takes a value.
pub(super) fn with_value<'c>(command: &'c Command, option: &str) -> Option<&'c Arg> {
    command.get_arguments().find(|argument| {
        let long = argument.get_long().is_some_and(|long| option.strip_prefix("--") == Some(long));
        let short = argument.get_short().is_some_and(|short| option == format!("-{short}"));
        (long || short) && argument.get_action().takes_values()
    })
}

/// The first word, and the rest. Quotes group words; a backslash is only ever a λ.
fn next_word(text: &str) -> Option<(&str, &str)> {
    let first = text.chars().next()?;
    let quoted = text.strip_prefix(['"', '\'']).and_then(|inside| inside.split_once(first));
    let (word, rest) =
        quoted.or_else(|| text.split_once(char::is_whitespace)).unwrap_or((text, ""));
    Some((word, rest.trim_start()))
}

fn words_of(text: &str) -> impl Iterator<Item = String> {
    std::iter::successors(next_word(text), |&(_, rest)| next_word(rest))
        .map(|(word, _)| word.to_owned())
}
