//! `tokam trace`

use super::job::STEPWISE_FUEL;
use super::session::KeptNames;
use super::{Failure, Job, Machine, Terms};
use crate::render::Format;
use crate::render::trace::{self, Trace};
use crate::render::viewer::{self, Pane, Subject};

pub fn trace(job: &mut Job<'_>, terms: &Terms, machine: &Machine) -> Result<(), Failure> {
    suggest_fuel(job);
    job.each_term(terms, |job, term| {
        let (style, limits) = (job.style.within(job.format), job.limits.clone());
        machine.trace(&term, style, &limits, &mut |trace| {
            job.heading(&term)?;
            // The parts of one run give the same things the same names.
            let run = job.shown_step.map(|_| format!("{terms:?} {machine:?} {:?}", job.width));
            let KeptNames(latest, names) = &mut *job.names.borrow_mut();
            if run.as_ref() == Some(latest) {
                trace.swap_names(names);
            }
            let written = write(job, trace, |_| Subject::of_term(&term, style));
            if let Some(run) = run {
                *latest = run;
                trace.swap_names(names);
            }
            written
        })
    })
}

/// A part of a run may lie far on, since the states before it are not written.
pub(super) fn suggest_fuel(job: &mut Job<'_>) {
    if job.shown_step.is_none() {
        job.suggest_fuel(STEPWISE_FUEL);
    }
}

/// Writes the whole of any machine's trace in the job's format. A page is about `subject`.
pub(super) fn write(
    job: &mut Job<'_>,
    trace: &mut dyn Trace,
    subject: impl FnOnce(&dyn Trace) -> Subject,
) -> Result<(), Failure> {
    if job.format == Format::Html {
        job.require_first("an HTML page")?;
        let subject = subject(trace);
        let pane = match job.shown_step {
            Some(step) => Pane::around(trace, step, job.width, &job.limits)?,
            None => Pane::new(trace, job.width, &job.limits)?,
        };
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
