//! `tokam reduce`

use std::io::Write;

use serde::Serialize;

use super::job::STEPWISE_FUEL;
use super::reading::Item;
use super::{Failure, Job, Terms};
use crate::normalize::decode::Normal;
use crate::render::number::counted;
use crate::render::{Format, columns_of, report};
use crate::rewrite::{self, Folds, MOST_NODES, Reduction, Strategy, View};
use crate::run::{Rule, Run, Status};
use crate::term::{NodeId, Notation, Term};

/// One line of JSON. The last also says how the reduction ended.
#[derive(Serialize)]
struct Line {
    step: u64,
    rule: Option<&'static str>,
    term: String,
    size: usize,
    #[serde(flatten)]
    run: Option<Run>,
    #[serde(skip_serializing_if = "Option::is_none")]
    unfolded: Option<String>,
    #[serde(skip)]
    decoded: Option<String>,
}

/// With `unfold`, the last term is also shown with its explicit substitutions carried out.
pub fn reduce(
    job: &mut Job<'_>,
    terms: &Terms,
    strategy: Strategy,
    eta: bool,
    unfold: bool,
) -> Result<(), Failure> {
    let is_strong = strategy.is_strong();
    if eta && !is_strong {
        let help = "use `--strategy normal` or `--strategy applicative`";
        return Err(Failure::usage("η-steps start from the β-normal form", help));
    }
    // The head strategies are shown as the papers show them.
    let is_folded = (is_strong || matches!(strategy, Strategy::Value | Strategy::Need))
        && (job.format, job.style.notation) == (Format::Text, Notation::Named);
    job.suggest_fuel(STEPWISE_FUEL);
    job.each_item(terms, &mut |job, Item { term: source, reader, dictionary, .. }| {
        source.require_notation(job.style.notation)?;
        let reduction = Reduction::new(source.clone(), strategy, &job.limits)?;
        let mut reduction = if eta { reduction.with_eta()? } else { reduction };
        let mut folds = is_folded.then(|| reduction.fold(reader));
        job.heading(&source)?;
        let (mut step, mut rule) = (0, None);
        loop {
            let (term, size) = (excerpt(job, &mut reduction, folds.as_mut()), reduction.size());
            let mut line =
                Line { step, rule, term, size, run: None, unfolded: None, decoded: None };
            let status = match reduction.step() {
                Ok(Some(next)) => {
                    write(job, &line, is_strong)?;
                    (step, rule) = (step + 1, Some(next.name()));
                    continue;
                }
                Ok(None) => Status::Finished,
                Err(limit) => limit.into(),
            };
            job.note(status);
            line.run = Some(reduction.report(status));
            let mut unfolding = Ok(());
            if status == Status::Finished {
                if !is_folded || line.term.contains(&*job.style.text("…")) {
                    line.term = whole(job, reduction.term());
                }
                if is_folded && is_strong {
                    let known = dictionary
                        .catch_up(reader, &job.limits.at_most(super::compare::NAMING_TIME));
                    let normal = Normal::from(reduction.term().clone());
                    let decoded = normal.decode(&source, known, job.style.ascii, &job.limits);
                    let decoded = decoded.ok().filter(|decoded| decoded.text != line.term);
                    line.decoded = decoded.map(|decoded| decoded.text.clone() + &decoded.comment());
                }
                if unfold {
                    let unfolded = rewrite::unfold(reduction.term(), &job.limits);
                    unfolding = unfolded.map(|term| line.unfolded = Some(whole(job, &term)));
                }
            }
            write(job, &line, is_strong)?;
            if strategy == Strategy::Value {
                job.blame_y(&source, status);
            }
            return Ok(unfolding?);
        }
    })
}

/// BLC cannot write explicit substitutions, so terms that have them get indices.
fn whole(job: &Job<'_>, term: &Term) -> String {
    match term.display(job.style.notation, job.style.ascii) {
        Ok(text) => text.to_string(),
        Err(_) => job.style.printer(term).to_string(),
    }
}

/// A term on the way is abbreviated if it is large. With `folds`, its redex is marked.
fn excerpt(job: &Job<'_>, reduction: &mut Reduction, folds: Option<&mut Folds>) -> String {
    let (style, is_large) = (&job.style, reduction.size() > MOST_NODES);
    let is_cut = is_large || job.format == Format::Text && (style.terminal || job.width.is_some());
    let width = if is_cut { style.width.saturating_sub(12) } else { usize::MAX };
    let View { term, redex, is_inner } = reduction.view(folds, &style.text("…"));
    let Some(redex) = redex else {
        return if is_cut {
            style.printer(&term).subterm(NodeId::ROOT, width)
        } else {
            whole(job, &term)
        };
    };
    let (printer, (open, hole, close)) =
        (style.printer(&term), if style.ascii { ("<", "<.>", ">") } else { ("⟨", "⟨·⟩", "⟩") });
    let around = columns_of(&printer.context(NodeId::ROOT, redex, width / 3));
    let inside = printer.subterm(redex, width.saturating_sub(around));
    let context =
        printer.context(NodeId::ROOT, redex, width.saturating_sub(columns_of(&inside)).max(around));
    let line = context.replacen(hole, &style.bold(&format!("{open}{inside}{close}")), 1);
    match is_inner && !line.starts_with(printer.ellipsis()) {
        true => format!("{}{open}{line}{close}", printer.ellipsis()),
        false => line,
    }
}

fn write(job: &mut Job<'_>, line: &Line, is_strong: bool) -> std::io::Result<()> {
    if job.format == Format::Json {
        return job.out.json(line);
    }
    let margin = format!("{:>4}  {:4}", line.step, line.rule.unwrap_or(""));
    writeln!(job.out, "{}  {}", job.style.dim(&margin), line.term)?;
    if let Some(unfolded) = &line.unfolded {
        writeln!(job.out, "{}  {unfolded}", job.style.dim("  unfolded"))?;
    }
    if let Some(decoded) = &line.decoded {
        writeln!(job.out, "{}  {decoded}", job.style.dim("   that is"))?;
    }
    let Some(run) = &line.run else { return Ok(()) };
    let steps = counted(run.steps, "step");
    match report::partial(run.status) {
        Some(partial) => writeln!(job.out, "{partial} after {steps}"),
        None if run.steps == 0 && is_strong => writeln!(job.out, "finished in {steps}: normal"),
        None if run.steps == 0 => {
            writeln!(
                job.out,
                "finished in {steps}: normal for this `--strategy`; `nf` goes further"
            )
        }
        None => writeln!(job.out, "finished in {steps}: {}", report::transitions(&run.transitions)),
    }
}
