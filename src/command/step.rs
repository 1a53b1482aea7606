//! `:step`: a machine, moved forwards and back by hand.

use std::io::Write;

use super::{Failure, Job, Machine, Terms, count};
use crate::render::report;
use crate::render::trace::Trace;
use crate::run::{Limit, Meter};

const KEYS: &str =
    "Enter or n [N]: forwards   b [N]: back   g N: go to step N   e: to the end   q: leave";

/// Asks the user for a line, after a prompt; `None` ends the conversation.
pub type Prompt<'a> = &'a mut dyn FnMut(&str) -> Option<String>;

pub fn step(
    job: &mut Job<'_>,
    terms: &Terms,
    machine: &Machine,
    ask: Prompt<'_>,
) -> Result<(), Failure> {
    job.each_term(terms, |job, term| {
        let (style, limits) = (job.style, job.limits.clone());
        machine.trace(&term, style, &limits, &mut |trace| converse(job, &machine.name, trace, ask))
    })
}

/// A trace, and how far it has gone.
struct Stepper<'a> {
    trace: &'a mut dyn Trace,
    step: u64,
    rule: Option<&'static str>,
}

pub(super) fn converse(
    job: &mut Job<'_>,
    name: &str,
    trace: &mut dyn Trace,
    ask: Prompt<'_>,
) -> Result<(), Failure> {
    let mut stepper = Stepper { trace, step: 0, rule: None };
    writeln!(job.out, "{}", job.style.dim(KEYS))?;
    stepper.show(job, None)?;
    while let Some(line) = ask(&format!("{name}> ")) {
        let (word, number) = line.trim().split_once(' ').unwrap_or((line.trim(), "1"));
        let target = match (word.trim_start_matches(':'), count(number.trim())) {
            ("" | "n" | "next", Ok(steps)) => stepper.step.saturating_add(steps),
            ("b" | "back", Ok(steps)) => stepper.step.saturating_sub(steps),
            ("g" | "go", Ok(step)) => step,
            ("e" | "end", _) => u64::MAX,
            ("q" | "quit", _) => break,
            _ => {
                writeln!(job.out, "{KEYS}")?;
                job.out.flush()?;
                continue;
            }
        };
        job.restart_clock();
        let stopped = stepper.go(target, job).err();
        stepper.show(job, stopped)?;
    }
    Ok(())
}

impl Stepper<'_> {
    /// Machines are deterministic, so going back is going forwards from the start.
    fn go(&mut self, target: u64, job: &Job<'_>) -> Result<(), Limit> {
        if target < self.step {
            self.trace.restart();
            (self.step, self.rule) = (0, None);
        }
        let meter = Meter::new(&job.limits);
        while self.step < target && self.trace.ending().is_none() {
            if self.step >= job.limits.fuel {
                return Err(Limit::Fuel);
            }
            meter.check(self.trace.memory())?;
            let Some(rule) = self.trace.step() else { break };
            (self.step, self.rule) = (self.step + 1, Some(rule));
            meter.report(self.step);
        }
        Ok(())
    }

    fn show(&mut self, job: &mut Job<'_>, stopped: Option<Limit>) -> std::io::Result<()> {
        /// A jump far ahead can meet more new names than anyone reads.
        const MOST_NAMES: usize = 12;
        let (columns, width) = (self.trace.columns(), job.style.width.saturating_sub(14));
        let frame = self.trace.frame(&vec![width; columns.len()], width.saturating_sub(8));
        let mut heading = format!("step {}", self.step);
        heading.extend(self.rule.map(|rule| format!(", by {rule}")));
        heading.extend(
            frame.direction.map(|direction| format!(", going {}", report::arrow(direction))),
        );
        let mut fields: Vec<_> =
            columns.iter().map(|column| column.title).zip(frame.cells).collect();
        let names = frame.names.iter().take(MOST_NAMES);
        fields.extend(names.map(|(name, meaning)| ("where", format!("{name} = {meaning}"))));
        fields.extend((frame.names.len() > MOST_NAMES).then(|| ("where", "…".into())));
        let ending = stopped.map(Into::into).or(self.trace.ending());
        fields.extend(
            ending.map(|status| ("status", report::stopped(status).unwrap_or("finished").into())),
        );
        fields.extend(self.trace.outcome().map(|outcome| ("result", report::outcome(&outcome))));
        write!(job.out, "{}\n{}", job.style.bold(&heading), report::fields(&job.style, fields))?;
        job.out.flush()
    }
}
