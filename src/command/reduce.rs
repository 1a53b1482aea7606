//! `tokam reduce`

use std::io::Write;

use serde::Serialize;

use super::job::STEPWISE_FUEL;
use super::{Failure, Job, Terms};
use crate::render::number::counted;
use crate::render::{Format, report};
use crate::rewrite::{self, Reduction, Strategy};
use crate::run::{Rule, Run, Status};
use crate::term::{NodeId, Term};

/// A term on the way that has more nodes than this is abbreviated; the last one never is.
const MOST_NODES: usize = 2000;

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
}

/// With `unfold`, the last term is also shown with its explicit substitutions carried out.
pub fn reduce(
    job: &mut Job<'_>,
    terms: &Terms,
    strategy: Strategy,
    unfold: bool,
) -> Result<(), Failure> {
    job.suggest_fuel(STEPWISE_FUEL);
    job.each_term(terms, |job, term| {
        term.require_notation(job.style.notation)?;
        let mut reduction = Reduction::new(term, strategy, &job.limits)?;
        job.heading(reduction.term())?;
        let (mut step, mut rule) = (0, None);
        loop {
            let (term, size) = (excerpt(job, reduction.term()), reduction.term().size());
            let mut line = Line { step, rule, term, size, run: None, unfolded: None };
            let status = match reduction.step() {
                Ok(Some(next)) => {
                    write(job, &line)?;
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
                line.term = whole(job, reduction.term());
                if unfold {
                    let unfolded = rewrite::unfold(reduction.term(), &job.limits);
                    unfolding = unfolded.map(|term| line.unfolded = Some(whole(job, &term)));
                }
            }
            write(job, &line)?;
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

fn excerpt(job: &Job<'_>, term: &Term) -> String {
    let fitted = job.format == Format::Text && (job.style.terminal || job.width.is_some());
    match fitted || term.size() > MOST_NODES {
        true => job.style.printer(term).subterm(NodeId::ROOT, job.style.width.saturating_sub(12)),
        false => whole(job, term),
    }
}

fn write(job: &mut Job<'_>, line: &Line) -> std::io::Result<()> {
    if job.format == Format::Json {
        return job.out.json(line);
    }
    let margin = format!("{:>4}  {:4}", line.step, line.rule.unwrap_or(""));
    writeln!(job.out, "{}  {}", job.style.dim(&margin), line.term)?;
    if let Some(unfolded) = &line.unfolded {
        writeln!(job.out, "{}  {unfolded}", job.style.dim("  unfolded"))?;
    }
    let Some(run) = &line.run else { return Ok(()) };
    let steps = counted(run.steps, "step");
    match report::partial(run.status) {
        Some(partial) => writeln!(job.out, "{partial} after {steps}"),
        None if run.steps == 0 => {
            writeln!(
                job.out,
                "finished in {steps}: normal for this `--strategy`; `nf` goes further"
            )
        }
        None => writeln!(job.out, "finished in {steps}: {}", report::transitions(&run.transitions)),
    }
}
