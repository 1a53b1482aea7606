//! `tokam type`

use std::io::Write;

use serde_json::json;

use super::{Failure, Job, Terms};
use crate::machine::Options;
use crate::render::types::{Extent, Sheet, Weight, latex, text};
use crate::render::{self, Format};
use crate::run::Status;
use crate::term::Term;
use crate::types::{Derivation, FORMAT, System};

#[derive(Clone, Debug)]
pub struct Typing {
    pub system: System,
    /// Only the cost of a pointer counts.
    pub options: Options,
    pub extent: Extent,
    pub verify: bool,
}

pub fn typing(job: &mut Job<'_>, terms: &Terms, asked: &Typing) -> Result<(), Failure> {
    if asked.extent.visits && job.format == Format::Json {
        let help = "`trace -m siam --format json` lists the visits in order";
        return Err(Failure::usage("`--visits` is for text and LaTeX", help));
    }
    if let Some(weights) = &asked.extent.weights {
        job.require_figure("`--weights`")?;
        if weights.contains(&Weight::Space) && asked.system == System::Sequence {
            return Err(Failure::usage(
                "sequence types do not measure space",
                "use `--system tree`",
            ));
        }
    }
    job.each_term(terms, |job, term| {
        let written = write(job, &term, asked);
        if let Err(Failure::Input(error)) = &written
            && let Some(limit) = error.limit().filter(|_| job.format == Format::Json)
        {
            let status = Status::from(limit);
            job.out.json(&json!({ "format": FORMAT, "system": asked.system, "status": status }))?;
        }
        written
    })?;
    // The derivations of all the terms make one document.
    if job.format == Format::Latex && job.out.is_started() {
        job.out.write_all(render::latex::closing(&job.style).as_bytes())?;
    }
    Ok(())
}

fn write(job: &mut Job<'_>, term: &Term, asked: &Typing) -> Result<(), Failure> {
    let derivation = Derivation::new(term, asked.system, &job.limits)?;
    let weighted = derivation.weigh(asked.options.pointer_bits(term), &job.limits)?;
    if asked.verify {
        weighted.verify(&job.limits)?;
    }
    if job.format == Format::Json {
        return Ok(writeln!(job.out, "{}", weighted.to_json(&job.limits)?)?);
    }
    let style = job.style.within(job.format);
    let mut sheet = Sheet::new(&weighted, &asked.extent, style, &job.limits)?;
    sheet.notes.extend(asked.verify.then(|| "Every rule and weight is verified.".to_owned()));
    job.note(sheet.status);
    if job.format != Format::Latex {
        job.heading(term)?;
        return Ok(text::write(&mut job.out, &sheet, &job.style)?);
    }
    if !job.out.is_started() {
        job.out.write_all(render::latex::preamble(&style, render::latex::PROOFS).as_bytes())?;
    }
    Ok(job.out.write_all(latex::figure(&sheet, &style).as_bytes())?)
}
