//! Takes a command's inputs and terms in turn. One that fails does not stop the rest.

use rustc_hash::FxHashSet;

use super::session::Definitions;
use super::{Exit, Failure, Host, Input, Job, Loaded, input};
use crate::normalize::decode::Dictionary;
use crate::render::number::counted;
use crate::source::{Diagnostic, Source};
use crate::term::{Reader, Term};

/// The most errors, and the most warnings, shown for one input. Later ones mostly follow from the
/// first.
const MOST_MESSAGES: usize = 20;

/// A term that has just been read.
pub(super) struct Item<'r> {
    pub(super) term: Term,
    /// The index of the input that the term is from.
    pub(super) input: usize,
    /// The definitions so far.
    pub(super) reader: &'r Reader,
    /// The normal forms of those definitions, by which an answer can be shown as a name.
    pub(super) dictionary: &'r mut Dictionary,
    /// In a file of binary λ-calculus, the bytes after the term: its input.
    rest: &'r mut Vec<u8>,
}

/// Counts the errors and warnings about one input, so that at most [`MOST_MESSAGES`] of each show.
#[derive(Default)]
pub(super) struct Messages {
    errors: usize,
    warnings: FxHashSet<String>,
}

impl Messages {
    /// Counts an error, and says whether to show it.
    pub(super) fn admits(&mut self, error: &Diagnostic) -> bool {
        self.errors += usize::from(error.limit().is_none());
        self.errors <= MOST_MESSAGES || error.limit().is_some()
    }

    pub(super) fn warn(&mut self, warnings: &[Diagnostic], host: &dyn Host) {
        for warning in warnings {
            if self.warnings.len() < MOST_MESSAGES && self.warnings.insert(warning.message().into())
            {
                host.warn(warning);
            }
        }
    }

    pub(super) fn finish(self, source: &Source, host: &dyn Host) {
        if self.errors > MOST_MESSAGES {
            let more = counted((self.errors - MOST_MESSAGES) as u64, "more error");
            let error = Diagnostic::new(format!("{} has {more}", source.name()));
            host.warn(&error.with_help("mend the first ones, or check that it holds λ-terms"));
        }
    }
}

impl Job<'_> {
    /// The inputs that the user named, or else the host's default one.
    pub(super) fn inputs(&self) -> Result<Vec<Input>, Failure> {
        Ok(if self.inputs.is_empty() {
            vec![self.host.default_input()?]
        } else {
            self.inputs.clone()
        })
    }

    fn each_input(
        &mut self,
        inputs: &[Input],
        handle: &mut dyn FnMut(&mut Self, &Input) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        self.many |= inputs.len() > 1;
        for input in inputs {
            if self.is_interrupted() {
                break;
            }
            self.host.rest();
            let handled = handle(self, input);
            self.settle(handled)?;
        }
        Ok(())
    }

    /// Calls `handle` on the text of each input.
    pub(super) fn each_source(
        &mut self,
        inputs: &[Input],
        handle: &mut dyn FnMut(&mut Self, &Input, &Source) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        self.each_input(inputs, &mut |job, input| {
            let source = input.load(job.host, &job.allowed)?;
            job.restart_clock();
            handle(job, input, &source)
        })
    }

    /// Calls `handle` on each term. Definitions carry over from one input to the next.
    pub(super) fn each_term(
        &mut self,
        mut handle: impl FnMut(&mut Self, Term) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        self.each_item(&mut |job, item| handle(job, item.term))
    }

    /// The last term of the input, with any [bytes after it](Item::rest); `None` if reading failed.
    /// If there are other terms, a warning says that only the last is `treated`, which is a
    /// participle such as "run" or "swept".
    pub(super) fn last_term(&mut self, treated: &str) -> Result<Option<(Term, Vec<u8>)>, Failure> {
        let (mut last, mut count) = (None, 0);
        self.each_item(&mut |_, item| {
            (last, count) = (Some((item.term, std::mem::take(item.rest))), count + 1);
            Ok(())
        })?;
        if let Some(place) = last.as_ref().and_then(|last| last.0.place()).filter(|_| count > 1) {
            let message = format!("of {count} terms, only the last is {treated}: that at {place}");
            self.host.warn(&Diagnostic::new(message).into_warning());
        }
        Ok(last.filter(|_| !self.has_failed()))
    }

    /// As [`Job::each_term`], for a command that needs to know more than the term.
    pub(super) fn each_item(
        &mut self,
        handle: &mut dyn FnMut(&mut Self, Item<'_>) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        self.host.rest();
        let (inputs, has_bits) = (self.inputs()?, self.stream.bits);
        let stream = self.stream.input.as_deref().map(Input::from_path);
        let stream = stream.map(|input| input.bytes(self.host, &self.allowed)).transpose()?;
        let definitions = &mut *self.definitions.borrow_mut();
        let (before, mut seen, mut input) = (definitions.reader.mark(), false, 0);
        definitions.reader.restart(self.syntax.dialect());
        let outcome = self.each_input(&inputs, &mut |job, given| {
            let loaded = given.load_terms(job.syntax.syntax, job.host, &job.allowed)?;
            let has_input = job.feeds_term || stream.is_some();
            let Loaded { source, syntax, mut rest } =
                if has_input { loaded.with_input(has_bits)? } else { loaded };
            let stream =
                stream.as_ref().map(|later| [&std::mem::take(&mut rest), &later[..]].concat());
            job.restart_clock();
            let Definitions { reader, dictionary } = &mut *definitions;
            // Reading has its own clock for each item.
            let (host, limits, mut messages) = (job.host, job.untimed(), Messages::default());
            (reader.dialect.syntax, reader.limits) = (syntax, limits.clone());
            let mut items = reader.read(&source);
            while let Some(term) = items
                .next_with(&|from, path, read| input::import((host, &limits), from, path, read))
            {
                seen = true;
                job.many |= !items.is_at_end();
                let term = term.and_then(|term| match &stream {
                    Some(stream) => term.applied_to_stream(stream, has_bits, &limits),
                    None => Ok(term),
                });
                let handled = match term {
                    Ok(_) if !job.takes_term() => Ok(()),
                    Ok(term) => {
                        messages.warn(term.warnings(), host);
                        handle(
                            job,
                            Item {
                                term,
                                input,
                                reader: items.reader(),
                                dictionary,
                                rest: &mut rest,
                            },
                        )
                    }
                    Err(error) if messages.admits(&error) => Err(error.into()),
                    Err(_) => Ok(()),
                };
                job.settle(handled)?;
                if !items.is_at_end() && job.is_interrupted() {
                    break;
                }
                job.restart_clock();
            }
            messages.finish(&source, host);
            if !rest.is_empty() {
                let bytes = counted(rest.len() as u64, "byte");
                let warning = Diagnostic::new(format!(
                    "{} has {bytes} of input after its term",
                    source.name()
                ));
                host.warn(&warning.with_help("`exec` runs it on that input").into_warning());
            }
            input += 1;
            Ok(())
        });
        definitions.roll_back(before);
        outcome?;
        if !seen && self.exit == Exit::Done {
            let names: Vec<String> = inputs.iter().map(Input::name).collect();
            return Err(Diagnostic::new(format!("there is no term in {}", names.join(", ")))
                .with_help("definitions are not run, and a `let` with no `in` is one; add a term")
                .into());
        }
        Ok(())
    }
}
