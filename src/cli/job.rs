//! One command at work: it takes the inputs in turn, and one that fails does not stop the rest.

use std::ffi::OsStr;
use std::io::{self, Write};
use std::path::Path;

use super::exit::{Exit, Failure, say};
use super::input::{Input, InputArgs, SyntaxArgs};
use super::options::{Format, LimitArgs, OutputArgs, STEPWISE_FUEL};
use super::output::Output;
use super::watch::Watch;
use crate::render::{Style, clip};
use crate::run::{Limit, Limits, Meter, Status};
use crate::source::{Diagnostic, Source};
use crate::term::{NodeId, Notation, Reader, Term};

/// What outlasts a command.
pub(super) struct Session {
    pub(super) watch: Watch,
    /// The definitions that every command starts with: the prelude, and those made in the REPL.
    pub(super) reader: Reader,
    /// The limits of a command that sets none.
    pub(super) limits: Limits,
}

impl Session {
    pub(super) fn new() -> Session {
        Session { watch: Watch::start(), reader: Reader::new(), limits: Limits::default() }
    }
}

/// The options of every command on λ-terms.
#[derive(Clone, Debug, clap::Args)]
pub(super) struct TermArgs {
    #[command(flatten)]
    pub(super) input: InputArgs,
    #[command(flatten)]
    pub(super) syntax: SyntaxArgs,
    #[command(flatten)]
    pub(super) output: OutputArgs,
    #[command(flatten)]
    pub(super) limits: LimitArgs,
}

impl TermArgs {
    /// Lowers the default fuel, for a command that prints every step.
    pub(super) fn stepwise(mut self) -> Self {
        self.limits.fuel.get_or_insert(STEPWISE_FUEL);
        self
    }

    pub(super) fn job<'s>(&self, session: &'s Session) -> Result<Job<'s>, Failure> {
        let mut job = Job::new(session, &self.output, &self.limits)?;
        job.style.notation = self.syntax.print.into();
        Ok(job)
    }

    /// The whole of most commands: calls `handle` on each term of each input.
    pub(super) fn each_term(
        &self,
        session: &Session,
        handle: impl FnMut(&mut Job<'_>, Term) -> Result<(), Failure>,
    ) -> Result<Exit, Failure> {
        let inputs = self.input.inputs()?;
        let mut job = self.job(session)?;
        job.each_term(&inputs, &self.syntax, handle)?;
        job.finish()
    }
}

/// A term that has just been read.
pub(super) struct Item<'r> {
    pub(super) term: Term,
    /// How many inputs were read before its own.
    pub(super) input: usize,
    /// The definitions so far.
    pub(super) reader: &'r Reader,
}

pub(super) struct Job<'s> {
    pub(super) session: &'s Session,
    pub(super) out: Output,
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
    exit: Exit,
    /// The bytes written for earlier items.
    settled: u64,
}

impl<'s> Job<'s> {
    pub(super) fn new(
        session: &'s Session,
        output: &OutputArgs,
        limits: &LimitArgs,
    ) -> Result<Self, Failure> {
        let (format, ascii) = (output.format, output.ascii);
        session.watch.set_ascii(ascii);
        // A page has its own way to say what its characters are.
        let spelt = (ascii && format != Format::Html).then_some(format);
        let out = Output::open(output.output.as_deref(), spelt, &session.watch)?;
        let extension = output.output.as_deref().and_then(Path::extension).and_then(OsStr::to_str);
        let suggests = |end: &&str| {
            format == Format::Text && ["html", "svg", "tex", "dot", "csv", "json"].contains(end)
        };
        if let Some(extension) = extension.filter(suggests) {
            let warning =
                Diagnostic::new(format!("plain text is being written to a .{extension} file"));
            say(
                &session.watch,
                &warning.with_help("`--format` chooses what to write").into_warning(),
            );
        }
        let (terminal, width) = (out.is_terminal(), output.width.map(|width| width as usize));
        let columns =
            terminal_size::terminal_size().filter(|_| terminal).map(|size| size.0.0.into());
        let coloured = anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never;
        let style = Style {
            ascii,
            width: width.or(columns).unwrap_or(120),
            terminal,
            colour: terminal && coloured && format == Format::Text,
            notation: Notation::Named,
        };
        let allowed = limits.over(session.limits.clone());
        let limits = session.watch.arm(&allowed);
        Ok(Job {
            session,
            out,
            format,
            style,
            width,
            limits,
            many: false,
            allowed,
            exit: Exit::Done,
            settled: 0,
        })
    }

    /// Starts the clock anew, for the next item.
    pub(super) fn restart_clock(&mut self) {
        self.limits = self.session.watch.arm(&self.allowed);
    }

    /// Records how an item ended; the worst ending decides the exit code.
    pub(super) fn note(&mut self, ending: impl Into<Exit>) {
        self.exit = self.exit.max(ending.into());
    }

    /// Whether some item has had no answer.
    pub(super) fn has_failed(&self) -> bool {
        self.exit != Exit::Done
    }

    /// Checks the limits, between pieces of work that are too short to check them.
    pub(super) fn check(&self) -> Result<(), Limit> {
        Meter::new(&self.limits).check(0)
    }

    /// Whether Ctrl-C has asked to leave the remaining items.
    pub(super) fn is_interrupted(&mut self) -> bool {
        let interrupted = self.session.watch.is_interrupted();
        if interrupted {
            self.note(Exit::Interrupted);
        }
        interrupted
    }

    /// Writes a warning on standard error.
    pub(super) fn warn(&self, warning: &Diagnostic) {
        say(&self.session.watch, warning);
    }

    /// Writes a remark on standard error, so that standard output holds only terms.
    pub(super) fn remark(&mut self, text: &str) -> io::Result<()> {
        self.out.flush()?;
        self.session.watch.hide_progress(false);
        writeln!(io::stderr(), "{}", self.style.text(text))
    }

    /// Ends one item. A fault in it is reported here; only what ends the command is passed on.
    pub(super) fn settle<T>(
        &mut self,
        item: Result<T, impl Into<Failure>>,
    ) -> Result<Option<T>, Failure> {
        let item = item.map_err(Into::into);
        // Even a limit that comes before any figure leaves its line, so that lines match terms.
        if let Err(Failure::Input(error)) = &item
            && let Some(limit) = error.limit()
            && self.format == Format::Json
            && self.out.written() == self.settled
        {
            self.out.json(&serde_json::json!({ "status": Status::from(limit) }))?;
        }
        self.settled = self.out.written();
        self.out.flush()?;
        match item {
            Ok(value) => Ok(Some(value)),
            Err(failure @ Failure::Input(_)) => {
                let exit = failure.report(&self.session.watch);
                self.note(exit);
                Ok(None)
            }
            Err(failure) => Err(failure),
        }
    }

    /// Calls `handle` on the text of each input.
    pub(super) fn each_source(
        &mut self,
        inputs: &[Input],
        mut handle: impl FnMut(&mut Self, &Input, &Source) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        self.many |= inputs.len() > 1;
        for input in inputs {
            if self.is_interrupted() {
                break;
            }
            self.session.watch.rest();
            let source = input.load();
            self.restart_clock();
            let handled =
                source.map_err(Failure::from).and_then(|source| handle(self, input, &source));
            self.settle(handled)?;
        }
        Ok(())
    }

    /// Calls `handle` on each term. Definitions carry over from one input to the next.
    pub(super) fn each_term(
        &mut self,
        inputs: &[Input],
        syntax: &SyntaxArgs,
        mut handle: impl FnMut(&mut Self, Term) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        self.each_item(inputs, syntax, |job, item| handle(job, item.term))
    }

    /// As [`Job::each_term`], for a command that needs to know more than the term.
    pub(super) fn each_item(
        &mut self,
        inputs: &[Input],
        syntax: &SyntaxArgs,
        mut handle: impl FnMut(&mut Self, Item<'_>) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let mut reader = Some(self.session.reader.clone());
        let (mut seen, mut loaded) = (false, 0);
        self.each_source(inputs, |job, input, source| {
            let mut current =
                reader.take().unwrap_or_default().with_syntax(syntax.syntax_of(input));
            if syntax.no_prelude {
                current = current.without_prelude();
            }
            // Reading has its own clock for each item, so it gets the limits without one.
            let untimed = job.allowed.clone().with_control(job.limits.control.clone());
            let mut items = reader.insert(current.with_limits(&untimed)).read(source);
            while let Some(term) = items.next() {
                seen = true;
                job.many |= !items.is_at_end();
                let handled = term.map_err(Failure::from).and_then(|term| {
                    term.warnings().iter().for_each(|warning| job.warn(warning));
                    handle(job, Item { term, input: loaded, reader: items.reader() })
                });
                job.settle(handled)?;
                if !items.is_at_end() && job.is_interrupted() {
                    break;
                }
                job.restart_clock();
            }
            loaded += 1;
            Ok(())
        })?;
        if !seen && self.exit == Exit::Done {
            let names: Vec<String> = inputs.iter().map(Input::name).collect();
            return Err(Diagnostic::new(format!("there is no term in {}", names.join(", ")))
                .with_help("comments and definitions are not run; add a line with a term")
                .into());
        }
        Ok(())
    }

    /// Among several text reports, says which term the next one is about.
    pub(super) fn heading(&mut self, term: &Term) -> io::Result<()> {
        self.head(|| term.place(), |style, room| style.printer(term).subterm(NodeId::ROOT, room))
    }

    /// A heading from a term's place, and its text in so many columns.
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
        let gap = if self.out.is_started() { "\n" } else { "" };
        writeln!(self.out, "{gap}{}", self.style.bold(&heading))
    }

    /// Refuses to write a second document after a first.
    pub(super) fn require_first(&self, document: &str) -> Result<(), Failure> {
        if self.out.is_started() {
            let message = format!("{document} shows one term, but the input has more");
            return Err(Failure::usage(message, "give the terms to separate commands"));
        }
        Ok(())
    }

    /// Writes a report as JSON, or as the text that `text` makes.
    pub(super) fn report(
        &mut self,
        value: &impl serde::Serialize,
        text: impl FnOnce(&Style) -> String,
    ) -> io::Result<()> {
        match self.format {
            Format::Json => self.out.json(value),
            _ => self.out.write_all(text(&self.style).as_bytes()),
        }
    }

    pub(super) fn finish(self) -> Result<Exit, Failure> {
        self.session.watch.rest();
        self.out.close(self.exit)?;
        Ok(self.exit)
    }
}
