//! `tokam verify` on written reductions: a verdict for each chain, and then a count.

use std::collections::BTreeMap;

use serde::Serialize;

use super::input::{self, Spelling};
use super::reading::Messages;
use super::{Exit, Failure, Input, Job};
use crate::chain::{Checker, Fault, Mistake};
use crate::render::Format;
use crate::render::number::{counted, grouped};
use crate::render::report::{Block, Report, Table};
use crate::rewrite::Strategy;
use crate::run::{Limit, Meter, Status};
use crate::source::{Diagnostic, Source, Span};
use crate::term::chains::{Chain, Layout, Outline, Part};
use crate::term::{Dialect, NodeId, Reader, Syntax};

/// The fuel of each step that needs a search. It is low, so that an undecided step ends soon.
const FUEL: u64 = 10_000_000;

/// About one chain, or about a fault outside any.
#[derive(Serialize)]
struct Answer<'a> {
    status: Status,
    verified: bool,
    file: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    steps: Option<usize>,
    #[serde(flatten)]
    stop: Option<Stop<'a>>,
}

#[derive(Serialize)]
struct Stop<'a> {
    error: &'a str,
    mistake: Option<Mistake>,
    step: Option<usize>,
    /// The line and the column.
    at: Option<(usize, usize)>,
    expected: Option<&'a str>,
    /// The whole message, to hand to the author.
    explanation: String,
}

/// Whether `text` is for the verifier of derivations: it starts as JSON does, or is the text of
/// `type`, for which that verifier has advice.
pub(super) fn is_derivation(text: &str) -> bool {
    let start = text.trim_start();
    let is_group = ["{-", "{\\", "{("].iter().any(|it| start.starts_with(it));
    start.starts_with(['{', '[']) && !is_group || text.contains("\nKAM time  ")
}

/// In the order of the final count.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Right,
    Wrong,
    Undecided,
    NotChecked,
}

impl Verdict {
    fn name(self) -> &'static str {
        match self {
            Verdict::Right => "right",
            Verdict::Wrong => "wrong",
            Verdict::Undecided => "undecided",
            Verdict::NotChecked => "not checked",
        }
    }
}

/// The verdicts so far.
pub(super) struct Marking {
    strategy: Option<Strategy>,
    dialect: Dialect,
    /// The definitions that the next input starts with.
    reader: Reader,
    /// Whether files keep their definitions for later inputs. They do so only for `-e` or standard
    /// input, since in a folder of submissions each must stand alone.
    is_shared: bool,
    rows: Vec<Vec<String>>,
    /// The number of chains with each verdict.
    counts: BTreeMap<Verdict, u64>,
    /// The number of faults outside any chain.
    other_faults: u64,
}

impl Marking {
    pub(super) fn new(
        job: &Job<'_>,
        inputs: &[Input],
        strategy: Option<Strategy>,
    ) -> Result<Marking, Failure> {
        let syntax = match job.syntax.syntax {
            None => Syntax::Named,
            Some(Spelling::Text(syntax)) if syntax != Syntax::Blc => syntax,
            Some(_) => {
                return Err(Failure::usage(
                    "a reduction is not read in BLC",
                    "use `--syntax debruijn`",
                ));
            }
        };
        let dialect = Dialect { syntax, ..job.syntax.dialect() };
        let is_shared = !matches!(inputs.last(), Some(Input::File(_)));
        let reader = job.definitions.borrow().reader.clone();
        Ok(Marking {
            strategy,
            dialect,
            reader,
            is_shared,
            rows: Vec::new(),
            counts: BTreeMap::new(),
            other_faults: 0,
        })
    }

    pub(super) fn mark(
        &mut self,
        job: &mut Job<'_>,
        source: &Source,
        is_last: bool,
    ) -> Result<(), Failure> {
        let is_shared = self.is_shared && !is_last;
        let outline = match Outline::new(source, self.dialect.syntax, &mut Meter::new(&job.limits))
        {
            Ok(outline) => outline,
            Err(limit) => {
                return self.record(job, source, None, Err(Diagnostic::from(limit).into()));
            }
        };
        if let Some(span) = outline.false_arrow {
            let warning = Diagnostic::new("`-->` starts a comment, so what follows is not checked");
            job.host.warn(&warning.at(source, span, "").with_help("write `->`").into_warning());
        }
        let has_chain = outline.parts.iter().any(|part| matches!(part, Part::Chain(_)));
        if !has_chain && !outline.is_elsa && !is_shared {
            let help = "join terms by arrows, as in `(\\x.x) y ->β y`, or give a derivation that `type --format json` saved";
            let error = Diagnostic::new(format!("there is no reduction in {}", source.name()));
            return self.record(job, source, None, Err(error.with_help(help).into()));
        }
        // Elsa has no prelude, and its files take no definitions from elsewhere.
        let mut reader = if outline.is_elsa { Reader::new() } else { self.reader.clone() };
        let elsa = Dialect { has_prelude: false, ..Dialect::default() };
        reader.restart(if outline.is_elsa { elsa } else { self.dialect });
        let (mut checker, mut messages) =
            (Checker::new(&outline, &mut reader, self.strategy), Messages::default());
        let fuel = job.allowed.fuel;
        job.suggest_fuel(FUEL);
        // Elsa's definitions hold in the whole file.
        let (definitions, others): (Vec<_>, Vec<_>) =
            outline.parts.iter().partition(|part| matches!(part, Part::Definition { .. }));
        for part in definitions.into_iter().chain(others) {
            if job.is_interrupted() {
                break;
            }
            job.restart_clock();
            checker.reader.limits = job.limits.clone();
            let errors = match *part {
                Part::Chain(ref chain) => {
                    let verdict = checker.check(chain, &job.limits);
                    messages.warn(&std::mem::take(&mut checker.warnings), job.host);
                    self.record(job, source, Some(chain), verdict)?;
                    continue;
                }
                Part::Definition { name, value } => {
                    Vec::from_iter(checker.define(name, value).err())
                }
                Part::Fault(ref error) => vec![error.clone()],
                Part::Items(span) => {
                    read_items(job, checker.reader, source, span, has_chain, &mut messages)
                }
            };
            for error in errors.into_iter().filter(|error| messages.admits(error)) {
                self.record(job, source, None, Err(error.into()))?;
            }
        }
        messages.finish(source, job.host);
        // A derivation may come next.
        job.suggest_fuel(fuel);
        if is_shared {
            self.reader = reader;
        }
        Ok(())
    }

    fn record(
        &mut self,
        job: &mut Job<'_>,
        source: &Source,
        chain: Option<&Chain>,
        verdict: Result<(), Fault>,
    ) -> Result<(), Failure> {
        let fault = verdict.as_ref().err();
        let (limit, at) = fault.map_or((None, None), |it| (it.error.limit(), it.error.location()));
        let name = chain.filter(|chain| chain.layout == Layout::Block).and_then(|chain| chain.name);
        let start = chain.map(|chain| source.line_of(name.unwrap_or(chain.first).start).0);
        let answer = Answer {
            status: limit.map_or(Status::Finished, Status::from),
            verified: fault.is_none(),
            file: source.name(),
            line: start.or(at.map(|(line, _)| line)),
            name: name.map(|name| source.slice(name)),
            steps: chain.map(|chain| chain.steps.len()),
            stop: fault.map(|fault| Stop {
                error: fault.error.message(),
                mistake: fault.mistake,
                step: chain.map(|_| fault.step),
                at,
                expected: fault.expected.as_deref(),
                explanation: fault.error.to_string(),
            }),
        };
        let plain = |kind: Verdict| (kind, kind.name().to_owned());
        let at_step =
            |kind: Verdict, step| (kind, format!("{} at step {}", kind.name(), grouped(step)));
        let (kind, words) = match fault.map(|fault| (fault.mistake, fault.step)) {
            None => plain(Verdict::Right),
            Some((None, 0)) => plain(Verdict::Undecided),
            Some((None, step)) => at_step(Verdict::Undecided, step),
            Some((Some(Mistake::Unreadable), _)) => plain(Verdict::NotChecked),
            Some((Some(Mistake::NotNormal), _)) => (Verdict::Wrong, "not yet normal".into()),
            Some((Some(_), step)) => at_step(Verdict::Wrong, step),
        };
        match chain {
            Some(_) => *self.counts.entry(kind).or_default() += 1,
            None => self.other_faults += 1,
        }
        if job.format == Format::Json {
            job.out.json(&answer)?;
        } else if let Some((line, steps)) = answer.line.zip(answer.steps) {
            let title = format!("{}:{line} {}", answer.file, answer.name.unwrap_or_default());
            self.rows.push(vec![title.trim_end().into(), grouped(steps), words]);
        }
        if let Err(Fault { error, .. }) = verdict {
            let error = match limit {
                Some(Limit::Fuel) => {
                    error.with_help("allow more with `--fuel`, or write out more of the steps")
                }
                _ => error,
            };
            job.note(limit.map_or(Exit::Negative, |limit| Status::from(limit).into()));
            // A line of JSON holds the message itself.
            if job.format != Format::Json {
                Failure::Input(error).report(job.host);
            }
        }
        Ok(())
    }

    pub(super) fn finish(self, job: &mut Job<'_>) -> Result<(), Failure> {
        if self.rows.is_empty() {
            return Ok(());
        }
        job.require_first()?;
        let counts =
            self.counts.iter().map(|(kind, count)| format!("{} {}", grouped(count), kind.name()));
        let all = counted(self.rows.len() as u64, "reduction");
        let mut count = format!("{all}: {}", Vec::from_iter(counts).join(", "));
        if self.other_faults > 0 {
            count += &format!("; {} elsewhere", counted(self.other_faults, "error"));
        }
        let table = Table::new(&["reduction", "steps", "verdict"], [1], self.rows);
        Ok(job.show(Report(vec![Block::Table(table), Block::Note(count)]))?)
    }
}

/// Reads the definitions and imports at `span`, and gives their errors.
fn read_items(
    job: &Job<'_>,
    reader: &mut Reader,
    source: &Source,
    span: Span,
    is_among_chains: bool,
    messages: &mut Messages,
) -> Vec<Diagnostic> {
    let (part, mut errors) = (source.respelt(span.start, "", source.slice(span)), Vec::new());
    let mut items = reader.read(&part);
    while let Some(item) = items
        .next_with(&|from, path, read| input::import((job.host, &job.limits), from, path, read))
    {
        match item {
            Ok(term) if is_among_chains => {
                let message = "a term with no arrow before or after it is not checked".into();
                messages.warn(&[term.diagnose(NodeId::ROOT, message, "").into_warning()], job.host);
            }
            Ok(_) => {}
            Err(error) => errors.push(error),
        }
    }
    errors
}
