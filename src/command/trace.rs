//! `tokam trace`

use super::job::STEPWISE_FUEL;
use super::{Failure, Job, Machine, Terms};
use crate::render::Format;
use crate::render::trace::{self, Trace};
use crate::render::viewer::{self, Pane, Subject};

pub fn trace(job: &mut Job<'_>, terms: &Terms, machine: &Machine) -> Result<(), Failure> {
    job.suggest_fuel(STEPWISE_FUEL);
    job.each_term(terms, |job, term| {
        let (style, limits) = (job.style.within(job.format), job.limits.clone());
        machine.trace(&term, style, &limits, &mut |trace| {
            job.heading(&term)?;
            write(job, trace, |_| Subject::of_term(&term, style))
        })
    })
}

/// Writes the whole of any machine's trace in the job's format. A page is about `subject`.
pub(super) fn write(
    job: &mut Job<'_>,
    trace: &mut dyn Trace,
    subject: impl FnOnce(&dyn Trace) -> Subject,
) -> Result<(), Failure> {
    if job.format == Format::Html {
        job.require_first("an HTML page")?;
        let (subject, pane) = (subject(trace), Pane::new(trace, job.width, &job.limits)?);
        job.note_page(pane.status());
        return Ok(viewer::write(&mut job.out, &subject, &[pane], job.style.ascii)?);
    }
    if job.format == Format::Latex {
        job.require_first("a LaTeX trace")?;
    }
    let ending =
        trace::write(&mut job.out, trace, (job.format, job.style, job.width), &job.limits)?;
    job.note(ending.status);
    Ok(())
}
