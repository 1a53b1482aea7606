//! What defines a command, and how a parsed command line becomes a [`Call`].

use clap::{ArgMatches, Args, FromArgMatches};

use super::options::{InputArgs, Settings, SyntaxArgs};
use super::{Failure, Input, Job};
use crate::render::Format;

/// A command. The fields of the type are its own options, and their comments are its help. It also
/// gets the options that go with what it [reads](Action::READS), and those of [`Settings`].
pub(super) trait Action: Args + FromArgMatches + 'static {
    /// As it is typed, such as `esc trace`.
    const NAME: &str;
    const FORMATS: &[Format] = &[Format::Text, Format::Json];
    const READS: Reads = Reads::Terms;
    const AUDIENCE: Audience = Audience::All;

    fn run(self, job: &mut Job<'_>) -> Result<(), Failure>;
}

/// What a command reads, which decides whether it gets the options for inputs and for syntax.
#[derive(Clone, Copy)]
pub(super) enum Reads {
    /// λ-terms, from files or `-e`.
    Terms,
    /// λ-terms, from a file or a text that the command's own options name, as for `sweep`.
    OwnTerms,
    /// Another language, such as proofs or saved derivations, from files or `-e`.
    Text,
    Nothing,
}

/// Which front ends offer a command.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Audience {
    All,
    /// Only the REPL, because the command asks the user questions as it goes.
    Repl,
    /// The playground or the Python module, which has the command for its own use.
    FrontEnd,
}

/// [`Action::run`], with the command's own options already parsed.
type Work = Box<dyn FnOnce(&mut Job<'_>) -> Result<(), Failure>>;

/// An [`Action`] without its type, so that all of them fit one list.
pub(super) struct Definition {
    pub(super) name: &'static str,
    pub(super) audience: Audience,
    formats: &'static [Format],
    reads: Reads,
    add_own_options: fn(clap::Command) -> clap::Command,
    work: fn(&mut ArgMatches) -> Result<Work, clap::Error>,
}

/// A command with the values of all its options, ready for [`Session::run`](super::Session::run).
pub struct Call {
    pub settings: Settings,
    pub(super) inputs: Vec<Input>,
    pub(super) syntax: SyntaxArgs,
    pub(super) work: Work,
}

impl Definition {
    pub(super) const fn of<A: Action>() -> Definition {
        Definition {
            name: A::NAME,
            audience: A::AUDIENCE,
            formats: A::FORMATS,
            reads: A::READS,
            add_own_options: A::augment_args,
            work: |matches| {
                let action = A::from_arg_matches_mut(matches)?;
                Ok(Box::new(|job| action.run(job)))
            },
        }
    }

    /// The command's parser. The command's own options are added last, so that its description
    /// replaces those of the shared options' structs, and so that it can adjust a shared option.
    pub(super) fn parser(&self) -> clap::Command {
        let command = clap::Command::new(self.name.rsplit(' ').next().unwrap_or(self.name));
        let command = match self.reads {
            Reads::Terms => SyntaxArgs::augment_args(InputArgs::augment_args(command)),
            Reads::OwnTerms => SyntaxArgs::augment_args(command),
            Reads::Text => InputArgs::augment_args(command),
            Reads::Nothing => command,
        };
        (self.add_own_options)(Settings::add_to(command, self.formats).next_help_heading(None))
    }

    /// The call that `matches` ask for. They must come from this command's
    /// [parser](Definition::parser).
    pub(super) fn call(&self, matches: &mut ArgMatches) -> Result<Call, clap::Error> {
        let inputs = match self.reads {
            Reads::Terms | Reads::Text => InputArgs::from_arg_matches_mut(matches)?.inputs(),
            _ => Vec::new(),
        };
        let syntax = match self.reads {
            Reads::Terms | Reads::OwnTerms => SyntaxArgs::from_arg_matches_mut(matches)?,
            _ => SyntaxArgs::default(),
        };
        let (settings, work) = (Settings::from_arg_matches_mut(matches)?, (self.work)(matches)?);
        Ok(Call { settings, inputs, syntax, work })
    }
}
