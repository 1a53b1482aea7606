//! `tokam verify`

use serde::Serialize;

use super::chains::{self, Marking};
use super::reduce::strategies;
use super::{Action, Exit, Failure, Input, Job};
use crate::render::report::{Block, Report, fields};
use crate::render::{Format, types::text};
use crate::rewrite::Strategy;
use crate::run::{Meter, Status};
use crate::source::{Diagnostic, MAX_SOURCE_BYTES};
use crate::types::{Verified, verify_all};

#[derive(Serialize)]
struct Answer<'a> {
    status: Status,
    verified: bool,
    #[serde(flatten)]
    proved: Option<&'a Verified>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'a str>,
}

/// Check a written reduction, or a derivation saved by `type --format json`
///
/// A reduction is terms joined by arrows, what `reduce` prints, or a file of Elsa's.
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  tokam verify -e 'K a b ->β (\\y.a) b ->β a'\n  tokam type --format json -e '(\\x.x x) I' | tokam verify"
)]
pub(super) struct Verify {
    /// Also demand that each step of a reduction be this strategy's
    #[arg(long, value_parser = strategies())]
    strategy: Option<Strategy>,
}

impl Action for Verify {
    const NAME: &str = "verify";
    const FORMATS: &[Format] = &[Format::Text, Format::Json, Format::Latex];

    fn run(self, job: &mut Job<'_>) -> Result<(), Failure> {
        let inputs = &job.inputs()?;
        job.many = inputs.len() > 1;
        let mut marking = Marking::new(job, inputs, self.strategy)?;
        for (number, input) in (1..).zip(inputs) {
            // `type` may write more than a source can hold.
            if let Some(bytes) =
                job.host.size(input).filter(|&bytes| bytes > MAX_SOURCE_BYTES as u64)
            {
                job.restart_clock();
                let verified = read(job, input, bytes).map_err(Failure::from);
                let verified = verified.and_then(|json| verify_text(job, input, &json));
                job.settle(verified)?;
            } else {
                let one = std::slice::from_ref(input);
                job.each_source(one, &mut |job, input, source| match chains::is_derivation(
                    source.text(),
                ) {
                    true => verify_text(job, input, source.text()),
                    false => marking.mark(job, source, number == inputs.len()),
                })?;
            }
        }
        marking.finish(job)
    }
}

fn read(job: &Job<'_>, input: &Input, bytes: u64) -> Result<String, Diagnostic> {
    Meter::new(&job.limits).check(bytes.try_into().unwrap_or(usize::MAX))?;
    String::from_utf8(job.host.read(input, bytes)?)
        .map_err(|error| Diagnostic::new(format!("cannot read {}: {error}", input.name())))
}

fn verify_text(job: &mut Job<'_>, input: &Input, json: &str) -> Result<(), Failure> {
    let limits = job.limits.clone();
    for (number, checked) in (1..).zip(verify_all(json, &limits)) {
        let name = if number == 1 {
            input.name()
        } else {
            format!("{}, derivation {number}", input.name())
        };
        let error = checked.as_ref().err();
        let answer = Answer {
            status: error.and_then(Diagnostic::limit).map_or(Status::Finished, Status::from),
            verified: checked.is_ok(),
            proved: checked.as_ref().ok(),
            error: error.map(Diagnostic::message),
        };
        match &checked {
            Ok(verified) if job.format == Format::Latex => {
                job.require_first()?;
                job.show(Report(vec![Block::Fields(text::verified(&job.style, verified))]))?;
            }
            Ok(verified) => {
                let gap = if job.out.is_started() { "\n" } else { "" };
                let heading =
                    if job.many { format!("{}\n", job.style.bold(&name)) } else { String::new() };
                job.say(&answer, |style| {
                    format!("{gap}{heading}{}", fields(style, text::verified(style, verified)))
                })?;
            }
            Err(_) if job.format == Format::Json => job.out.json(&answer)?,
            Err(_) => {}
        }
        match checked {
            Ok(_) => {}
            Err(error) if error.limit().is_some() => return Err(error.into()),
            Err(error) => {
                let named = Diagnostic::new(format!("{name}: {}", error.message()));
                job.host.warn(&error.help().into_iter().fold(named, Diagnostic::with_help));
                job.note(Exit::Negative);
            }
        }
    }
    Ok(())
}
