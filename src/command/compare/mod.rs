//! `tokam compare`

mod race;

use std::io::Write;

use super::job::STEPWISE_FUEL;
use super::nf::NAMING_TIME;
use super::options::CostArgs;
use super::reading::Item;
use super::{Action, Exit, Failure, Job, Report};
use crate::cost::{Comparer, Comparison, Effort, Precision, Row};
use crate::machine::{Goal, Kind, Options};
use crate::normalize::decode::Normal;
use crate::render::Format;
use crate::render::comparison::{self, Answer, Findings, Rest};
use crate::render::machines::Entry;
use crate::render::trace::Trace;
use crate::render::viewer::{self, Pane, Subject};
use crate::run::{Limits, Status, plan};
use crate::term::Term;

/// Roughly the most variables and binders of an answer that are kept in memory, to be shown.
const MOST_GLANCED: usize = 400_000;

/// The columns for each part of a state in the HTML page, where three machines share the screen.
const CELL_WIDTH: usize = 64;

/// A term's answer, and what it takes to reach it: by name, by value, by need and optimally
///
/// The answer comes first, or the reason why there is none. Without `--to`, the text then gives
/// the cost of the whole answer, or of the weak head normal form if there is no whole answer.
/// The figures by name are computed from one lazy run. `--format html` replays the λIAM, λJAM
/// and KAM in step.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tokam compare -e 'times 100 100'")]
pub(super) struct Compare {
    /// Run every machine, each to its end or to a limit
    #[arg(long)]
    run: bool,
    #[command(flatten)]
    measured: CostArgs,
}

impl Action for Compare {
    const NAME: &str = "compare";
    const FORMATS: &[Format] = &[Format::Text, Format::Json, Format::Latex, Format::Html];

    fn run(self, job: &mut Job<'_>) -> Result<(), Failure> {
        let is_chosen = self.measured.has_goal();
        let options = self.measured.apply(job)?;
        let effort = if self.run { Effort::RunAll } else { Effort::Quick };
        if job.format == Format::Html {
            if effort == Effort::RunAll {
                return Err(Failure::usage("a page always runs its machines", "leave out `--run`"));
            }
            job.suggest_fuel(STEPWISE_FUEL);
            return job.each_term(|job, term| page(job, &term, &options));
        }
        let (host, is_latex) = (job.host, job.format == Format::Latex);
        job.each_item(&mut |job, Item { term, reader, dictionary, .. }| {
            if job.format == Format::Json {
                let comparer = Comparer::new(&term, &options, Precision::Quick, &job.limits, host)?;
                let comparison = comparer.compare(effort)?;
                note(job, &comparison);
                return Ok(job.out.json(&comparison)?);
            }
            // Unless the user chose the goal or to run every machine, text goes on to the normal form.
            let goes_on = !is_chosen && (effort == Effort::Quick || !term.is_closed());
            let options = if goes_on { options.with_goal(Goal::NormalForm) } else { options };
            let comparer =
                Comparer::new(&term, &options, Precision::Magnitudes, &job.limits, host)?;
            job.require_first()?;
            job.heading(&term)?;
            let mut written = Ok(());
            let mut answer = |limits: &Limits, largest| {
                let (summary, normal) = Normal::start_of(&term, (MOST_GLANCED, largest), limits);
                let limits = job.untimed();
                let known = dictionary.catch_up(reader, &limits.at_most(NAMING_TIME));
                let decode = |normal: Normal| {
                    let stream =
                        job.stream.input.as_ref().and_then(|_| normal.as_stream(job.stream.bits));
                    stream.or_else(|| {
                        normal.decode(&term, known, job.style.ascii && !is_latex, &limits).ok()
                    })
                };
                let mut answer =
                    Answer { summary, decoded: normal.and_then(decode), is_shown: false };
                if summary.status == Status::Finished && !is_latex {
                    let line = Report(Vec::from_iter(comparison::answer(&job.style, &answer)));
                    written = job.show(line).and_then(|()| job.out.flush());
                    answer.is_shown = true;
                }
                answer
            };
            let preview = |so_far: &Comparison, more: &[Row], rest: &Rest| {
                host.preview(&|| comparison::preview(so_far, more, rest));
            };
            let findings = match (options.goal, effort) {
                (Goal::NormalForm, Effort::Quick) => {
                    race::race(&comparer, is_chosen, &mut answer, &preview)
                }
                (Goal::NormalForm, _) => {
                    let main = comparer.compare(effort)?;
                    let steps =
                        if main.status == Status::Finished { u64::MAX } else { plan::BRIEF };
                    let answer = Some(answer(&comparer.limits.clone().with_fuel(steps), u64::MAX));
                    Findings { answer, main, rest: Rest::Unknown }
                }
                _ => {
                    Findings { answer: None, main: comparer.compare(effort)?, rest: Rest::Unasked }
                }
            };
            written?;
            note(job, &findings.main);
            job.is_interrupted();
            let report = comparison::report(&job.style.within(job.format), &findings);
            let is_below = findings.answer.is_some_and(|it| it.is_shown && it.decoded.is_some());
            job.out.write_all(if is_below && !report.0.is_empty() { b"\n" } else { b"" })?;
            Ok(job.show(report)?)
        })
    }
}

/// Records how a comparison ended. A limit that stops only one machine leaves the exit code as it
/// is, but an interruption does not.
fn note(job: &mut Job<'_>, comparison: &Comparison) {
    job.note(comparison.status);
    let mut rows = comparison.machines.iter().chain(&comparison.more_machines);
    if rows.any(|row| row.status == Status::Interrupted) {
        job.note(Exit::Interrupted);
    }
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
