//! A *session* holds what lasts from one command to the next, such as definitions, and runs
//! commands.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io::Write;
use std::sync::Arc;

use super::reading::Messages;
use super::request::Parser;
use super::safe_numbers::SafeNumbers;
use super::{Call, Exit, Failure, Host, Job, LimitArgs, Prompt, Screen, input};
use crate::normalize::decode::Dictionary;
use crate::render::clip;
use crate::render::trace::Names;
use crate::run::Limits;
use crate::source::Source;
use crate::term::{Dialect, Reader, Syntax};

/// The definitions that every command starts with: the prelude, and any that the REPL has added. A
/// command adds the definitions of its input and removes them when it ends. Nothing is copied, so a
/// command does not pay for definitions that it does not use.
#[derive(Clone, Default)]
pub(super) struct Definitions {
    pub(super) reader: Reader,
    pub(super) dictionary: Dictionary,
}

impl Definitions {
    /// Removes the definitions that were made since the reader gave `mark`.
    pub(super) fn roll_back(&mut self, mark: (usize, usize)) {
        self.reader.roll_back(mark);
        self.reader.restart(Dialect::default());
        self.dictionary.truncate(self.reader.definitions_read());
    }
}

/// The abbreviations (such as `ℓ₁`) of the run that was traced last, with a key that identifies
/// that run. The playground asks for a long run one part at a time, and an abbreviation must mean
/// the same in each part.
#[derive(Default)]
pub(super) struct KeptNames(pub(super) String, pub(super) Names);

impl Clone for KeptNames {
    fn clone(&self) -> Self {
        KeptNames::default()
    }
}

/// Runs commands for one host, and keeps the definitions and default limits that they share.
#[derive(Clone)]
pub struct Session {
    pub(super) host: Arc<dyn Host>,
    pub(super) definitions: RefCell<Definitions>,
    pub(super) names: RefCell<KeptNames>,
    /// The parser of each command that has been [requested](Session::answer), kept for speed.
    pub(super) parsers: RefCell<BTreeMap<&'static str, Parser>>,
    /// The limits of a command that sets none.
    pub limits: Limits,
    /// How many sessions are running commands at the same time. A command gets only its share of
    /// its memory limit.
    pub sharers: usize,
    /// The fuel, if the user chose one for every command. It overrides their own defaults.
    pub(super) fuel: Option<u64>,
}

impl Session {
    pub fn new(host: Arc<dyn Host>) -> Session {
        let limits = Limits { clock: host.clock(), pulse: host.pulse(), ..Limits::default() };
        let (definitions, names, parsers) = Default::default();
        Session { host, definitions, names, parsers, limits, sharers: 1, fuel: None }
    }

    /// Makes `limits` the defaults of every later command.
    pub fn adopt(&mut self, limits: &LimitArgs) {
        (self.limits, self.fuel) = (limits.over(self.limits.clone()), limits.fuel);
    }

    /// Runs one command, which streams its report to `out`.
    pub fn run(
        &self,
        call: Call,
        screen: Screen,
        out: &mut dyn Write,
        ask: Prompt<'_>,
    ) -> Result<Exit, Failure> {
        let mut safe;
        let out: &mut dyn Write = if call.settings.safe_numbers {
            safe = SafeNumbers::new(out);
            &mut safe
        } else {
            out
        };
        let mut job = Job::new(self, &call.settings, screen, out, ask)?;
        (job.style.notation, job.syntax, job.inputs) =
            (call.syntax.print, call.syntax, call.inputs);
        if self.sharers > 1 {
            job.allowed.memory /= self.sharers;
            job.restart_clock();
        }
        let outcome = (call.work)(&mut job);
        self.host.rest();
        Failure::unless_unread(outcome, job.exit)
    }

    /// Adds the definitions of `source` to the session, and returns the number of its terms. If any
    /// item is faulty, this reports it, adds no definition, and returns `None`.
    pub fn define(&mut self, source: &Source, syntax: Syntax) -> Option<usize> {
        let (definitions, host) = (self.definitions.get_mut(), &*self.host);
        let (before, limits) = (definitions.reader.mark(), self.limits.clone());
        definitions.reader.restart(Dialect { syntax, ..Dialect::default() });
        definitions.reader.limits = limits.clone();
        let (mut items, mut messages) = (definitions.reader.read(source), Messages::default());
        let mut terms = Some(0);
        while let Some(item) =
            items.next_with(&|from, path, read| input::import((host, &limits), from, path, read))
        {
            match (&mut terms, &item) {
                (Some(terms), Ok(_)) => *terms += 1,
                _ => terms = None,
            }
            item.err().filter(|error| messages.admits(error)).inspect(|error| host.warn(error));
        }
        messages.finish(source, host);
        if terms.is_none() {
            definitions.roll_back(before);
        }
        terms
    }

    /// As [`Session::define`], but keeps the definitions only if `source` has no term.
    pub fn define_unless_terms(&mut self, source: &Source) -> Option<usize> {
        let before = self.definitions.get_mut().reader.mark();
        self.define(source, Syntax::Named).inspect(|&terms| {
            if terms > 0 {
                self.definitions.get_mut().roll_back(before);
            }
        })
    }

    pub fn defines(&self, name: &str) -> bool {
        self.definitions.borrow().reader.defines(name)
    }

    /// The names now defined, oldest first.
    pub fn names(&self) -> Vec<String> {
        self.definitions.borrow().reader.current_definitions().map(|it| it.name.into()).collect()
    }

    /// Writes the text of each of the user's definitions, and then the names of the prelude.
    pub fn list_definitions(&self, out: &mut dyn Write) -> std::io::Result<()> {
        let definitions = self.definitions.borrow();
        let (prelude, own): (Vec<_>, Vec<_>) =
            definitions.reader.current_definitions().partition(|it| it.is_prelude);
        for definition in own {
            let outdated = Vec::from_iter(definition.outdated()).join(", ");
            let note = if outdated.is_empty() { "" } else { "  -- with an earlier " };
            writeln!(out, "{}{note}{outdated}", clip(definition.text(), 2000, false))?;
        }
        let prelude: Vec<&str> = prelude.into_iter().map(|it| it.name).collect();
        writeln!(out, "-- and the prelude: {}", prelude.join(" "))
    }
}
