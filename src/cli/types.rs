//! `tokam type`

use std::io::Write;

use serde_json::json;

use super::exit::{Exit, Failure};
use super::job::{Job, Session, TermArgs};
use super::machines::SpaceArgs;
use super::options::{Format, count, formats};
use super::trace::style;
use crate::render::types::{Extent, Sheet, latex, text};
use crate::run::Status;
use crate::term::Term;
use crate::types::{Derivation, FORMAT, System};

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum SystemName {
    Sequence,

    Tree,
}

/// The type derivation, weighted with the time and space of running the term
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  tokam type --system sequence --visits -e '(\\y.\\x.x y) I I'",
    mut_arg("format", formats(&[Format::Latex]))
)]
pub(super) struct Args {
    /// Sequence types measure time; tree types also measure the λIAM's space
    #[arg(long, default_value = "tree")]
    system: SystemName,
    /// Number each ⋆ in the order that the token reaches it
    #[arg(long)]
    visits: bool,
    /// Show the N judgements nearest to the conclusion, or all; JSON always has all
    #[arg(long, value_name = "N", default_value = "1000", value_parser = rules)]
    rules: usize,
    /// Give a name to each type longer than N characters
    #[arg(long, value_name = "N", default_value_t = 36, value_parser = clap::value_parser!(u8).range(8..=200))]
    type_width: u8,
    /// Also check the derivation, as `verify` would
    #[arg(long)]
    verify: bool,
    #[command(flatten)]
    space: SpaceArgs,
    #[command(flatten)]
    terms: TermArgs,
}

fn rules(text: &str) -> Result<usize, String> {
    let most = if text == "all" { u64::MAX } else { count(text).map_err(|e| e + ", or all")? };
    Ok(most.try_into().unwrap_or(usize::MAX))
}

pub(super) fn execute(args: Args, session: &Session) -> Result<Exit, Failure> {
    if args.visits && args.terms.output.format == Format::Json {
        let help = "`trace -m siam --format json` lists the visits in order";
        return Err(Failure::usage("`--visits` is for text and LaTeX", help));
    }
    let system = match args.system {
        SystemName::Sequence => System::Sequence,
        SystemName::Tree => System::Tree,
    };
    let inputs = args.terms.input.inputs()?;
    let mut job = args.terms.job(session)?;
    job.each_term(&inputs, &args.terms.syntax, |job, term| {
        let written = write(job, &term, system, &args);
        if let Err(Failure::Input(error)) = &written
            && let Some(limit) = error.limit().filter(|_| job.format == Format::Json)
        {
            let status = Status::from(limit);
            job.out.json(&json!({ "format": FORMAT, "system": system, "status": status }))?;
        }
        written
    })?;
    // The derivations of all the terms make one document.
    if job.format == Format::Latex && job.out.is_started() {
        job.out.write_all(latex::END.as_bytes())?;
    }
    job.finish()
}

fn write(job: &mut Job<'_>, term: &Term, system: System, args: &Args) -> Result<(), Failure> {
    let derivation = Derivation::new(term, system, &job.limits)?;
    let weighted = derivation.weigh(args.space.options().pointer_bits(term), &job.limits)?;
    if args.verify {
        weighted.verify(&job.limits)?;
    }
    if job.format == Format::Json {
        return Ok(writeln!(job.out, "{}", weighted.to_json(&job.limits)?)?);
    }
    let is_latex = job.format == Format::Latex;
    let extent = Extent {
        rules: args.rules,
        type_width: args.type_width.into(),
        term_width: if is_latex { 40 } else { (job.style.width / 3).max(16) },
        visits: args.visits,
    };
    let mut sheet = Sheet::new(&weighted, extent, style(job), &job.limits)?;
    sheet.notes.extend(args.verify.then(|| "Every rule and weight is verified.".to_owned()));
    job.note(sheet.status);
    if !is_latex {
        job.heading(term)?;
        return Ok(text::write(&mut job.out, &sheet, &job.style)?);
    }
    if !job.out.is_started() {
        job.out.write_all(latex::preamble().as_bytes())?;
    }
    Ok(latex::write(&mut job.out, &sheet)?)
}
