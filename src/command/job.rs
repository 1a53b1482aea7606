//! A *job* is one command at work: its limits, its output, and how its items have ended.
//!
//! An *item* is one term or proof of the input. Each has its own timeout, and a fault in one does
//! not stop the others.

use std::cell::RefCell;
use std::io::{self, Write};
use std::sync::atomic::Ordering::Relaxed;

use super::options::{Settings, StreamArgs, SyntaxArgs};
use super::out::Out;
use super::session::{Definitions, KeptNames};
use super::{Exit, Failure, Host, Input, Prompt, Screen, Session};
use crate::render::report::{Block, Report};
use crate::render::trace::Selection;
use crate::render::{Format, Style, clip, halt, latex};
use crate::run::{Limit, Limits, Meter, Status};
use crate::source::Diagnostic;
use crate::term::{NodeId, Term};

/// The fuel of commands that print every step.
pub(super) const STEPWISE_FUEL: u64 = 10_000;

pub(super) struct Job<'s> {
    pub(super) host: &'s dyn Host,
    pub(super) definitions: &'s RefCell<Definitions>,
    /// The files and `-e` terms to read. If there are none, the job reads the host's default input.
    pub(super) inputs: Vec<Input>,
    pub(super) syntax: SyntaxArgs,
    pub(super) stream: StreamArgs,
    /// Whether the command itself gives its term an input, as that is read.
    pub(super) feeds_term: bool,
    pub(super) out: Out<'s>,
    pub(super) ask: Prompt<'s>,
    pub(super) format: Format,
    pub(super) style: Style,
    /// `--width`, if it was given.
    pub(super) width: Option<usize>,
    /// The limits for the item at hand, with the clock running.
    pub(super) limits: Limits,
    /// Whether the command has more than one item, as far as it has read.
    pub(super) many: bool,
    /// The limits for any item, without a clock.
    pub(super) allowed: Limits,
    /// The fuel, if the user gave it.
    fuel: Option<u64>,
    /// The worst ending of any item so far.
    pub(super) exit: Exit,
    /// See [`Screen::shown_step`].
    pub(super) shown_step: Option<u64>,
    /// See [`Screen::shown_term`].
    shown_term: Option<usize>,
    /// The terms that have been read without a fault.
    terms_read: usize,
    pub(super) names: &'s RefCell<KeptNames>,
    /// The bytes written for earlier items.
    settled: u64,
}

impl<'s> Job<'s> {
    pub(super) fn new(
        session: &'s Session,
        settings: &Settings,
        screen: Screen,
        out: &'s mut dyn Write,
        ask: Prompt<'s>,
    ) -> Result<Self, Failure> {
        let (&Settings { format, fragment, ascii, .. }, host) = (settings, &*session.host);
        if fragment && format != Format::Latex {
            return Err(Failure::usage("only LaTeX has fragments", "add `--format latex`"));
        }
        if settings.height.is_some() && format != Format::Latex {
            return Err(Failure::usage("`--height` is for LaTeX", "add `--format latex`"));
        }
        if settings.safe_numbers && format != Format::Json {
            return Err(Failure::usage("`--safe-numbers` is for JSON", "add `--format json`"));
        }
        let width = settings.width.map(|width| width as usize);
        let columns = if format == Format::Latex {
            fragment.then_some(latex::COLUMN)
        } else {
            screen.columns
        };
        let style = Style {
            ascii,
            fragment,
            height: settings.height.map(|lines| lines as usize),
            width: width.or(columns).unwrap_or(Style::default().width),
            terminal: screen.has_reader,
            colour: screen.has_colour && format == Format::Text,
            ..Style::default()
        };
        let allowed = settings.limits.over(session.limits.clone());
        Ok(Job {
            host,
            definitions: &session.definitions,
            inputs: Vec::new(),
            syntax: SyntaxArgs::default(),
            stream: StreamArgs::default(),
            feeds_term: false,
            out: Out::new(out, ascii.then_some(format)),
            ask,
            format,
            style,
            width,
            limits: host.watch(allowed.start()),
            many: false,
            allowed,
            fuel: settings.limits.fuel.or(session.fuel),
            exit: Exit::Done,
            shown_step: screen.shown_step,
            shown_term: screen.shown_term,
            terms_read: 0,
            names: &session.names,
            settled: 0,
        })
    }

    /// Sets the fuel, unless the user has.
    pub(super) fn suggest_fuel(&mut self, fuel: u64) {
        self.allowed.fuel = self.fuel.unwrap_or(fuel);
        self.restart_clock();
    }

    /// Starts the clock anew, for the next item.
    pub(super) fn restart_clock(&mut self) {
        self.limits = self.host.watch(self.allowed.start());
    }

    /// The limits for any item, with the host's control over them but without a clock.
    pub(super) fn untimed(&self) -> Limits {
        self.allowed.clone().with_control(self.limits.control.clone())
    }

    /// Counts a term that has just been read, and says whether the command is to handle it.
    pub(super) fn takes_term(&mut self) -> bool {
        self.terms_read += 1;
        self.many &= self.shown_term.is_none();
        self.shown_term.is_none_or(|shown| shown == self.terms_read - 1)
    }

    /// Records how an item ended; the worst ending decides the exit code.
    pub(super) fn note(&mut self, ending: impl Into<Exit>) {
        self.exit = match (self.exit, ending.into()) {
            (Exit::Limit, Exit::Negative) | (Exit::Negative, Exit::Limit) => Exit::NegativeAndLimit,
            (so_far, ending) => so_far.max(ending),
        };
    }

    /// Whether some item has ended in any way but [`Exit::Done`].
    pub(super) fn has_failed(&self) -> bool {
        self.exit != Exit::Done
    }

    /// Checks the limits, between pieces of work that are too short to check them.
    pub(super) fn check(&self) -> Result<(), Limit> {
        Meter::new(&self.limits).check(0)
    }

    /// Whether the user has interrupted the command. If so, this also records that ending.
    pub(super) fn is_interrupted(&mut self) -> bool {
        let interrupted = self.limits.control.0.interrupted.load(Relaxed);
        if interrupted {
            self.note(Exit::Interrupted);
        }
        interrupted
    }

    /// Shows `text` apart from the output, so that the output holds only terms or data.
    pub(super) fn remark(&mut self, text: &str) -> io::Result<()> {
        self.out.flush().map(|()| self.host.remark(&self.style.text(text)))
    }

    /// Ends one item, and flushes its output. A fault in the input is reported here and gives
    /// `None`, so that the command can go on. Only a failure that ends the whole command is
    /// returned.
    pub(super) fn settle<T>(
        &mut self,
        item: Result<T, impl Into<Failure>>,
    ) -> Result<Option<T>, Failure> {
        let item = item.map_err(Into::into);
        // JSON has one line for each term, even if a limit came before anything was written for it.
        if let Err(Failure::Input(error)) = &item
            && let Some(limit) = error.limit()
            && self.format == Format::Json
            && self.out.written == self.settled
        {
            self.out.json(&serde_json::json!({ "status": Status::from(limit) }))?;
        }
        self.settled = self.out.written;
        let flushed = self.out.flush();
        let value = match item {
            Ok(value) => Some(value),
            Err(failure @ Failure::Input(_)) => {
                let exit = failure.report(self.host);
                self.note(exit);
                None
            }
            Err(failure) => return Err(failure),
        };
        Ok(flushed.map(|()| value)?)
    }

    /// Records how the run in an HTML page ended. The user does not see the page as it is written,
    /// so a limit also gets a warning.
    pub(super) fn note_page(&mut self, status: Status) {
        self.note(status);
        if let Some(why) =
            crate::render::report::stopped(status).filter(|_| status != Status::Clash)
        {
            let message = format!("the page shows only the start of the run: {why}");
            self.host.warn(&Diagnostic::new(message).into_warning());
        }
    }

    /// Warns that `Y` loops by value, if `term` has a `Y` and its run by value stopped at a limit.
    pub(super) fn blame_y(&self, term: &Term, status: Status) {
        if matches!(status, Status::Finished | Status::Interrupted) || !term.has_y() {
            return;
        }
        let (message, help) = match term.with_z() {
            Some(_) => (
                "`Y`, which recursive bindings use, loops by value",
                "try `--fixpoint z`, with each branch under a λ, as by value both are evaluated"
                    .into(),
            ),
            None => ("the program's own `Y` loops by value", format!("use `{}`", halt::Z)),
        };
        self.host.warn(&Diagnostic::new(message).with_help(help).into_warning());
    }

    /// Among several text reports, says which term the next one is about.
    pub(super) fn heading(&mut self, term: &Term) -> io::Result<()> {
        self.head(|| term.place(), |style, room| style.printer(term).subterm(NodeId::ROOT, room))
    }

    /// Writes the heading of [`Job::heading`] for a term or a proof. `place` gives its file and
    /// line, and `text` prints it in at most the given number of columns.
    pub(super) fn head(
        &mut self,
        place: impl FnOnce() -> Option<String>,
        text: impl FnOnce(&Style, usize) -> String,
    ) -> io::Result<()> {
        if !self.many || self.format != Format::Text {
            return Ok(());
        }
        let place = place().unwrap_or_default();
        let room = self.style.width.min(100).saturating_sub(place.chars().count() + 2).max(20);
        let heading =
            format!("{place}  {}", clip(&text(&self.style, room), room, self.style.ascii));
        self.out.write_all(if self.out.is_started() { b"\n" } else { b"" })?;
        self.show(Report(vec![Block::Heading(heading)]))
    }

    /// Refuses to write a second document after a first. Fragments may follow each other.
    pub(super) fn require_first(&self) -> Result<(), Failure> {
        let (document, help) = match self.format {
            Format::Latex if self.style.fragment => return Ok(()),
            Format::Latex => {
                ("a LaTeX document", "use `--fragment`, or give the terms to separate commands")
            }
            Format::Html => ("an HTML page", "give the terms to separate commands"),
            Format::Svg => ("an SVG picture", "give the terms to separate commands"),
            Format::Folded => ("a flame graph", "give the terms to separate commands"),
            _ => return Ok(()),
        };
        match self.out.is_started() {
            true => Err(Failure::usage(
                format!("{document} shows one term, but the input has more"),
                help,
            )),
            false => Ok(()),
        }
    }

    /// Writes a document or a fragment about one term.
    pub(super) fn document(
        &mut self,
        text: impl FnOnce(&Style) -> Result<String, Diagnostic>,
    ) -> Result<(), Failure> {
        self.require_first()?;
        Ok(self.out.write_all(text(&self.style.within(self.format))?.as_bytes())?)
    }

    /// Refuses `option`, which selects what is shown, unless the format is text or LaTeX. The other
    /// formats always hold everything.
    pub(super) fn require_figure(&self, option: &str) -> Result<(), Failure> {
        match self.format {
            Format::Text | Format::Latex => Ok(()),
            _ => Err(Failure::usage(format!("{option} is for text and LaTeX"), "leave it out")),
        }
    }

    /// Checks that the format allows `selection`, and sets the default fuel of a command that
    /// writes every selected step.
    pub(super) fn suggest_fuel_for(&mut self, selection: &Selection) -> Result<(), Failure> {
        if selection.steps.is_some() || !selection.columns.is_empty() {
            self.require_figure(if selection.steps.is_some() {
                "`--steps`"
            } else {
                "`--columns`"
            })?;
        }
        // The low default only keeps the output short. One part of a run, or a range with an end,
        // is short wherever it lies, and so keeps the usual fuel.
        if self.shown_step.is_none() && selection.last() == u64::MAX {
            self.suggest_fuel(selection.first().saturating_add(STEPWISE_FUEL));
        }
        Ok(())
    }

    /// Writes a report as text or LaTeX, with its advice in the host's terms.
    pub(super) fn show(&mut self, mut report: Report) -> io::Result<()> {
        report.reword(|text| self.host.wording().reword(text));
        if self.format == Format::Latex {
            return self.out.write_all(report.latex(&self.style.within(self.format)).as_bytes());
        }
        self.host.report(&report);
        self.out.write_all(report.text(&self.style).as_bytes())
    }

    /// Writes `value` if the format is JSON, and otherwise the report that `report` makes.
    pub(super) fn report(
        &mut self,
        value: &impl serde::Serialize,
        report: impl FnOnce(&Style) -> Report,
    ) -> io::Result<()> {
        if self.format == Format::Json {
            self.out.json(value)
        } else {
            self.show(report(&self.style))
        }
    }

    /// As [`Job::report`], for a command whose text is a line or two and not a [`Report`].
    pub(super) fn say(
        &mut self,
        value: &impl serde::Serialize,
        text: impl FnOnce(&Style) -> String,
    ) -> io::Result<()> {
        match self.format {
            Format::Json => self.out.json(value),
            _ => self.out.write_all(text(&self.style).as_bytes()),
        }
    }
}
