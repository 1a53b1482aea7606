//! `tokam trace`

use super::session::KeptNames;
use super::{Failure, Job, Machine, Terms};
use crate::render::Format;
use crate::render::trace::{self, Selection, Trace};
use crate::render::viewer::{self, Pane, Subject};

pub fn trace(
    job: &mut Job<'_>,
    terms: &Terms,
    machine: &Machine,
    selection: &Selection,
) -> Result<(), Failure> {
    job.suggest_fuel_for(selection)?;
    job.each_term(terms, |job, term| {
        let (style, limits) = (job.style.within(job.format), job.limits.clone());
        // A few steps at some depth short of the head would pass for those of the right run.
        if selection.steps.is_some()
            && let (_, Some(spine)) = machine.options_for(&term, &limits)?
            && let Some(limit) = spine.report.run.status.limit()
        {
            return Err(limit.into());
        }
        machine.trace(&term, style, &limits, &mut |trace| {
            job.heading(&term)?;
            // The parts of one run give the same things the same names.
            let run = job.shown_step.map(|_| format!("{terms:?} {machine:?} {:?}", job.width));
            let KeptNames(latest, names) = &mut *job.names.borrow_mut();
            if run.as_ref() == Some(latest) {
                trace.swap_names(names);
            }
            let written = write(job, trace, selection, |_| Subject::of_term(&term, style));
            if let Some(run) = run {
                *latest = run;
                trace.swap_names(names);
            }
            written
        })
    })
}

/// Writes any machine's trace in the job's format. A page is about `subject`.
pub(super) fn write(
    job: &mut Job<'_>,
    trace: &mut dyn Trace,
    selection: &Selection,
    subject: impl FnOnce(&dyn Trace) -> Subject,
) -> Result<(), Failure> {
    job.require_first()?;
    if job.format == Format::Html {
        let subject = subject(trace);
        let pane = match job.shown_step {
            Some(step) => Pane::around(trace, step, job.width, &job.limits)?,
            None => Pane::new(trace, job.width, &job.limits)?,
        };
        job.note_page(pane.status());
        return Ok(viewer::write(&mut job.out, &subject, &[pane], job.style.ascii)?);
    }
    let look = (job.format, job.style, job.width);
    let ending =
        trace::write(&mut job.out, trace, selection, look, &job.limits).map_err(|error| {
            if error.limit().is_some() { error.into() } else { Failure::Usage(error) }
        })??;
    job.note(ending.status);
    Ok(())
}
