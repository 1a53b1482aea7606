//! `tokam compare`

use std::time::Duration;

use super::job::STEPWISE_FUEL;
use super::reading::Item;
use super::{Exit, Failure, Job, Terms};
use crate::cost::{self, Comparison, Cost, Effort, Evaluation, Precision};
use crate::machine::{Goal, Kind, Options};
use crate::normalize::decode::{Decoded, Normal, Summary};
use crate::render::Format;
use crate::render::comparison::{self, Findings, Rest};
use crate::render::machines::Entry;
use crate::render::trace::Trace;
use crate::render::viewer::{self, Pane, Subject};
use crate::run::{Limits, Meter, Status};
use crate::source::Diagnostic;
use crate::term::Term;

/// What was not asked for must come within these: the steps of `nf` beyond those that the weak
/// head took, the bytes, and the time for the answer and again for its cost.
const QUICK_STEPS: u64 = 200_000_000;
const QUICK_BYTES: usize = 1 << 30;
const QUICK_TIME: Duration = Duration::from_secs(10);

/// The time for finding out which definitions an answer can be shown as.
pub(super) const NAMING_TIME: Duration = Duration::from_millis(500);

/// An answer is built whole up to about this many variables and binders.
const MOST_GLANCED: usize = 400_000;

/// A state on the page has a third of the screen.
const CELL_WIDTH: usize = 64;

/// Unless the user chose the goal or to run every machine, text goes on to the normal form if that is quick.
pub fn compare(
    job: &mut Job<'_>,
    terms: &Terms,
    options: Options,
    is_chosen: bool,
    effort: Effort,
) -> Result<(), Failure> {
    if job.format == Format::Html {
        if effort == Effort::RunAll {
            return Err(Failure::usage("a page always runs its machines", "leave out `--run`"));
        }
        job.suggest_fuel(STEPWISE_FUEL);
        return job.each_term(terms, |job, term| page(job, &term, &options));
    }
    let is_latex = job.format == Format::Latex;
    job.each_item(terms, &mut |job, Item { term, reader, dictionary, .. }| {
        if job.format == Format::Json {
            let comparison = cost::compare(&term, effort, &options, &job.limits)?;
            note(job, &comparison);
            return Ok(job.out.json(&comparison)?);
        }
        let mut answer = |limits: &Limits| {
            let (summary, normal) = Normal::start_of(&term, MOST_GLANCED, limits);
            let limits = job.untimed();
            let known = dictionary.catch_up(reader, &limits.at_most(NAMING_TIME));
            let decode = |normal: Normal| {
                let stream = terms.input.as_ref().and_then(|_| normal.as_stream(terms.has_bits));
                stream.or_else(|| {
                    normal.decode(&term, known, job.style.ascii && !is_latex, &limits).ok()
                })
            };
            (summary, normal.and_then(decode))
        };
        let findings = match is_chosen || effort == Effort::RunAll {
            true => as_asked(&term, effort, &options, &job.limits, &mut answer)?,
            false => as_far_as_quick(&term, &options, &job.limits, &mut answer)?,
        };
        note(job, findings.weak_head.as_ref().unwrap_or(&findings.main));
        job.is_interrupted();
        job.heading(&term)?;
        job.document(|style| Ok(comparison::comparison(style, &findings, is_latex)))
    })
}

fn note(job: &mut Job<'_>, comparison: &Comparison) {
    job.note(comparison.status);
    let mut rows = comparison.machines.iter().chain(&comparison.more_machines);
    if rows.any(|row| row.status == Status::Interrupted) {
        job.note(Exit::Interrupted);
    }
}

/// Looks for the normal form within some limits.
type Answer<'a> = &'a mut dyn FnMut(&Limits) -> (Summary, Option<Decoded>);

fn quick(limits: &Limits, steps: u64) -> Limits {
    limits.at_most(QUICK_TIME).within(steps, QUICK_BYTES)
}

fn as_asked(
    term: &Term,
    effort: Effort,
    options: &Options,
    limits: &Limits,
    answer: Answer<'_>,
) -> Result<Findings, Diagnostic> {
    let main = cost::compare(term, effort, options, limits)?;
    let answer = match (options.goal, main.status) {
        (Goal::WeakHead, _) => None,
        (_, Status::Finished) => Some(answer(&limits.clone().with_fuel(u64::MAX))),
        // Only the start of an answer that may be endless is shown.
        _ => Some(answer(&quick(limits, QUICK_STEPS / 100))),
    };
    Ok(Findings { answer, main, weak_head: None, rest: Rest::Unasked })
}

/// Goes to the weak head normal form within the limits, and on if that is quick. The normaliser
/// goes first: it is faster, and a term may have no normal form.
fn as_far_as_quick(
    term: &Term,
    options: &Options,
    limits: &Limits,
    answer: Answer<'_>,
) -> Result<Findings, Diagnostic> {
    let compare = |cost: &Cost| Comparison::of_cost(term, cost, options, limits);
    let mut evaluation = Evaluation::new(term, Precision::Quick, options, limits)?;
    let weak_head = evaluation.reach(Goal::WeakHead, limits);
    let steps = if weak_head.loops { 0 } else { evaluation.steps().saturating_add(QUICK_STEPS) };
    let found = answer(&quick(limits, steps));
    let is_found = weak_head.status == Status::Finished && found.0.status == Status::Finished;
    let whole = is_found.then(|| evaluation.reach(Goal::NormalForm, &quick(limits, u64::MAX)));
    drop(evaluation);
    let rest = match whole.as_ref().map_or(found.0.status, |whole| whole.status) {
        Status::Fuel if whole.is_none() && steps < limits.fuel => Rest::Slow,
        Status::Memory if QUICK_BYTES < limits.memory => Rest::Slow,
        Status::Timeout if Meter::new(limits).check(0).is_ok() => Rest::Slow,
        status => Rest::Stopped(status),
    };
    let (answer, main) = (Some(found), compare(&weak_head)?);
    Ok(match whole.filter(|whole| whole.status == Status::Finished) {
        None => Findings { answer, main, weak_head: None, rest },
        Some(whole) if whole.beta_steps != weak_head.beta_steps || !whole.beta_steps.is_exact() => {
            Findings { answer, main: compare(&whole)?, weak_head: Some(main), rest: Rest::Nothing }
        }
        Some(_) => Findings { answer, main, weak_head: None, rest: Rest::Nothing },
    })
}

/// Writes the page on which the λIAM, the λJAM and the KAM run in step.
fn page(job: &mut Job<'_>, term: &Term, options: &Options) -> Result<(), Failure> {
    job.require_first()?;
    let (style, width, mut panes) =
        (job.style.within(job.format), job.width.or(Some(CELL_WIDTH)), Vec::new());
    // They share the time and the memory, so the fastest goes first.
    for kind in [Kind::Kam, Kind::Jam, Kind::Iam] {
        let record = &mut |trace: &mut dyn Trace| Pane::new(trace, width, &job.limits);
        let pane = <&Entry>::from(kind).trace((term, options), style, &job.limits, record)??;
        if kind == Kind::Kam || pane.status() == Status::Interrupted {
            job.note_page(pane.status());
        }
        panes.insert(0, pane);
    }
    Ok(viewer::write(&mut job.out, &Subject::of_term(term, style), &panes, job.style.ascii)?)
}
