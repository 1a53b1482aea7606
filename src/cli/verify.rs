//! `tokam verify`

use std::path::Path;

use serde::Serialize;

use super::exit::{Exit, Failure};
use super::input::{Input, InputArgs};
use super::job::{Job, Session};
use super::options::{Format, LimitArgs, OutputArgs};
use crate::render::types::text;
use crate::run::{Meter, Status};
use crate::source::{Diagnostic, MAX_SOURCE_BYTES};
use crate::types::{Verified, verify_all};

/// Check every rule and weight of a derivation saved by `type --format json`
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tokam type --format json -e '(\\x.x x) I' | tokam verify")]
pub(super) struct Args {
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(Serialize)]
struct Answer<'a> {
    status: Status,
    verified: bool,
    #[serde(flatten)]
    proved: Option<&'a Verified>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<&'a str>,
}

pub(super) fn execute(args: Args, session: &Session) -> Result<Exit, Failure> {
    let inputs = args.input.inputs()?;
    let mut job = Job::new(session, &args.output, &args.limits)?;
    job.many = inputs.len() > 1;
    for input in inputs {
        if let Input::File(path) = &input
            && let Some(bytes) = size_past_a_source(path)
        {
            job.restart_clock();
            let verified = read(&job, &input, path, bytes).map_err(Failure::from);
            let verified = verified.and_then(|json| verify(&mut job, &input, &json));
            job.settle(verified)?;
        } else {
            job.each_source(&[input], |job, input, source| verify(job, input, source.text()))?;
        }
    }
    job.finish()
}

/// `type` may write more than a source can hold.
fn size_past_a_source(path: &Path) -> Option<usize> {
    let bytes = path.metadata().ok()?.len().try_into().unwrap_or(usize::MAX);
    Some(bytes).filter(|&bytes| bytes > MAX_SOURCE_BYTES)
}

fn read(job: &Job<'_>, input: &Input, path: &Path, bytes: usize) -> Result<String, Diagnostic> {
    Meter::new(&job.limits).check(bytes)?;
    std::fs::read_to_string(path)
        .map_err(|error| Diagnostic::new(format!("cannot read {}: {error}", input.name())))
}

fn verify(job: &mut Job<'_>, input: &Input, json: &str) -> Result<(), Failure> {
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
            Ok(verified) => {
                let gap = if job.out.is_started() { "\n" } else { "" };
                let heading =
                    if job.many { format!("{}\n", job.style.bold(&name)) } else { String::new() };
                job.report(&answer, |style| {
                    format!("{gap}{heading}{}", text::verified(style, verified))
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
                job.warn(&error.help().into_iter().fold(named, Diagnostic::with_help));
                job.note(Exit::Negative);
            }
        }
    }
    Ok(())
}
