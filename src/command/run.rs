//! `tokam run`

use serde::Serialize;
use serde_json::json;

use super::machines::{Machine, MachineArgs};
use super::{Action, Failure, Job};
use crate::machine::{Goal, Kind, Options, Outcome, Report, Spine, tuned};
use crate::render::{Format, number::grouped, report};
use crate::run::Status;
use crate::term::{Notation, Term};

/// A weak head normal form can be exponentially large; it is abbreviated after so many nodes.
const MOST_NODES: usize = 1_000_000;

#[derive(Serialize)]
struct Answer {
    #[serde(flatten)]
    report: Report,
    #[serde(skip_serializing_if = "Option::is_none")]
    whnf: Option<String>,
    /// What `--depth auto` found.
    #[serde(skip_serializing_if = "Option::is_none")]
    depth: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    spine: Option<String>,
}

/// Run one machine, and count its transitions and its space
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tokam run -m jam -e '(\\x.x x) (\\y.y)'")]
pub(super) struct Run {
    #[command(flatten)]
    machine: MachineArgs,
    /// With `-m kam`, also show the weak head normal form
    #[arg(long)]
    whnf: bool,
}

impl Action for Run {
    const NAME: &str = "run";
    const FORMATS: &[Format] = &[Format::Text, Format::Json, Format::Latex];

    fn run(self, job: &mut Job<'_>) -> Result<(), Failure> {
        let (machine, whnf) = (&self.machine.machine()?, self.whnf);
        let spec = machine.entry.spec;
        if whnf && spec.name != Kind::Kam.name() {
            return Err(Failure::usage(
                "only the KAM can show a weak head normal form",
                "add `-m kam`",
            ));
        }
        if whnf && machine.options.goal == Goal::NormalForm {
            return Err(Failure::usage(
                "this run goes past the weak head",
                "`tokam nf` shows the normal form",
            ));
        }
        machine.check()?;
        job.each_term(|job, term| {
            job.require_first()?;
            let answer = if whnf {
                with_whnf(job, &term, &machine.options)
            } else {
                answer(job, &term, machine)
            };
            // A limit can come before the machine starts, while its net or derivation is built.
            if let Err(Failure::Input(error)) = &answer
                && let Some(limit) = error.limit().filter(|_| job.format == Format::Json)
            {
                let status = Status::from(limit);
                job.out.json(
                    &json!({"machine": spec.name, "status": status, "steps": 0, "transitions": {}}),
                )?;
            }
            let answer = answer?;
            job.note(answer.report.run.status);
            job.heading(&term)?;
            let at_least = if answer.spine.is_some() { "" } else { "at least " };
            let more = [
                answer.whnf.clone().map(|whnf| ("whnf", whnf)),
                answer.depth.map(|depth| ("depth", format!("{at_least}{}", grouped(depth)))),
                answer.spine.clone().map(|spine| ("spine", spine)),
            ];
            let fields = report::report_fields(spec.title, &answer.report)
                .into_iter()
                .chain(more.into_iter().flatten());
            job.report(&answer, |_| report::Report(vec![report::Block::Fields(fields.collect())]))?;
            if spec.name == Kind::Cek.name() {
                job.blame_y(&term, answer.report.run.status);
            }
            Ok(())
        })
    }
}

fn answer(job: &Job<'_>, term: &Term, machine: &Machine) -> Result<Answer, Failure> {
    let (options, found) = machine.options_for(term, &job.limits)?;
    let (depth, spine) = (found.as_ref().map(|found| found.depth), found.as_ref().and_then(spine));
    let spec = machine.entry.spec;
    let report = match found {
        // The search for the head was itself the run that was asked for.
        Some(found) if spec.name == found.report.machine && !options.backwards => found.report,
        _ => spec.run(term, &options, &job.limits)?,
    };
    Ok(Answer { report, whnf: None, depth, spine: spine.map(|text| job.style.text(&text).into()) })
}

/// The shape of the head normal form, such as `λx0.λx1.x0 _ _`. More than eight binders or
/// arguments are shortened with `…`.
fn spine(&Spine { depth, ref report }: &Spine) -> Option<String> {
    let (head, letter, arguments) = match report.result.as_ref()? {
        Outcome::Bound { head, arguments } => (format!("x{head}"), 'x', *arguments),
        Outcome::Free { head, arguments } => {
            (head.clone(), if head.starts_with('x') { 'y' } else { 'x' }, *arguments)
        }
        _ => return None,
    };
    let binders = match depth {
        ..=8 => (0..depth).map(|n| format!("λ{letter}{n}.")).collect(),
        _ => format!("λ{letter}0.…λ{letter}{}.", depth - 1),
    };
    let holes = if arguments <= 8 { " _".repeat(arguments as usize) } else { " _ … _".into() };
    Some(binders + &head + &holes)
}

fn with_whnf(job: &Job<'_>, term: &Term, options: &Options) -> Result<Answer, Failure> {
    Kind::Kam.spec().admit(term, options)?;
    let (mut report, kam) =
        tuned::run_kam(term, options.goal, options.pointer_bits(term), &job.limits);
    report.live_space = tuned::live_space(term, options, &report, &job.limits);
    let mut whnf = None;
    if report.run.status == Status::Finished {
        let (value, whole) = kam.read_back(MOST_NODES, &job.style.text("…"));
        let cut_bits = !whole && job.style.notation == Notation::Blc;
        let notation = if cut_bits { Notation::DeBruijn } else { job.style.notation };
        whnf = Some(value.display(notation, job.style.ascii)?.to_string());
    }
    Ok(Answer { report, whnf, depth: None, spine: None })
}
