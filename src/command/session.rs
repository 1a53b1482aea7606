//! What outlasts a command, and how one is started.

use std::io::Write;
use std::sync::Arc;
use std::time::Duration;

use super::{Exit, Failure, Host, Job};
use crate::render::{Format, Style};
use crate::run::Limits;
use crate::source::{Diagnostic, Source};
use crate::term::{Reader, Syntax};

/// What the user has said of any command's output and limits.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    pub format: Format,
    pub style: Style,
    /// The style's width, if the user chose it.
    pub width: Option<usize>,
    pub fuel: Option<u64>,
    pub memory: Option<usize>,
    /// `Duration::MAX` for none.
    pub timeout: Option<Duration>,
}

impl Settings {
    /// `limits`, with those that were given in their place.
    pub fn over(&self, mut limits: Limits) -> Limits {
        limits.fuel = self.fuel.unwrap_or(limits.fuel);
        limits.timeout =
            self.timeout.or(limits.timeout).filter(|&timeout| timeout != Duration::MAX);
        let memory = self.memory.unwrap_or(limits.memory);
        limits.with_memory(memory)
    }
}

#[derive(Clone)]
pub struct Session {
    pub(super) host: Arc<dyn Host>,
    /// The definitions that every command starts with: the prelude, and those made since.
    pub(super) reader: Reader,
    /// The limits of a command that sets none.
    pub limits: Limits,
}

impl Session {
    pub fn new(host: Arc<dyn Host>) -> Session {
        let limits = Limits { clock: host.clock(), ..Limits::default() };
        Session { host, reader: Reader::new(), limits }
    }

    /// Runs one command, which streams its report to `out`.
    pub fn run(
        &self,
        settings: &Settings,
        out: &mut dyn Write,
        command: &mut dyn FnMut(&mut Job<'_>) -> Result<(), Failure>,
    ) -> Result<Exit, Failure> {
        let mut job = Job::new(self, settings, out);
        let outcome = command(&mut job);
        self.host.rest();
        Failure::unless_unread(outcome, job.exit)
    }

    /// Keeps the definitions of `source`, and counts its terms. If any item is faulty, it is
    /// reported, and the earlier definitions stay as they were.
    pub fn define(&mut self, source: &Source, syntax: Syntax) -> Option<usize> {
        let (before, reader) = (self.reader.mark(), &mut self.reader);
        reader.syntax = syntax;
        let items: Vec<Option<Diagnostic>> = reader.read(source).map(Result::err).collect();
        items.iter().flatten().for_each(|error| self.host.warn(error));
        if items.iter().any(Option::is_some) {
            reader.roll_back(before);
            return None;
        }
        Some(items.len())
    }

    /// As [`Session::define`], but keeps the definitions only if `source` has no term.
    pub fn define_unless_terms(&mut self, source: &Source) -> Option<usize> {
        let before = self.reader.mark();
        self.define(source, Syntax::Named).inspect(|&terms| {
            if terms > 0 {
                self.reader.roll_back(before);
            }
        })
    }

    pub fn defines(&self, name: &str) -> bool {
        self.reader.defines(name)
    }

    /// The names now defined, oldest first.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.reader.defined_names().into_iter().map(|(name, _)| name)
    }

    pub fn list_definitions(&self, out: &mut dyn Write) -> std::io::Result<()> {
        let (prelude, own): (Vec<_>, Vec<_>) =
            self.reader.defined_names().into_iter().partition(|name| name.1);
        for (name, _) in own {
            match self.reader.definition(name, 200) {
                Some(term) => writeln!(out, "{name} = {term}")?,
                None => writeln!(out, "{name} = …")?,
            }
        }
        let prelude: Vec<&str> = prelude.into_iter().map(|(name, _)| name).collect();
        writeln!(out, "-- and the prelude: {}", prelude.join(" "))
    }
}
