//! `tokam esc type`

use std::collections::BTreeMap;
use std::io::Write;

use serde::Serialize;
use serde_json::json;

use super::terms::{EscArgs, heading};
use crate::cli::exit::{Exit, Failure};
use crate::cli::job::Session;
use crate::cli::options::{Format, formats};
use crate::esc::{Inference, Notation, Sequent};
use crate::render::esc::{proof_latex, proof_text};
use crate::run::Status;

/// The rules of a proof that are shown as text or JSON.
const MOST_RULES: usize = 2000;

/// The principal IMELL sequent, or why there is none
#[derive(clap::Args)]
#[command(after_help = "Example:\n  tokam esc type --proof -e '\\m.[m & n, e](e, n)'")]
#[command(mut_arg("format", formats(&[Format::Latex])))]
pub(super) struct Args {
    /// Also show the sequent proof; `--format latex` always does
    #[arg(long)]
    proof: bool,
    #[command(flatten)]
    terms: EscArgs,
}

#[derive(Serialize)]
struct Answer {
    status: Status,
    typable: bool,
    sequent: String,
    context: BTreeMap<String, String>,
    formula: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    proof: Option<Vec<Inference>>,
}

pub(super) fn execute(args: Args, session: &Session) -> Result<Exit, Failure> {
    args.terms.each_term(session, |job, term| {
        let is_json = job.format == Format::Json;
        let notation = if is_json { Notation::Ascii } else { job.style.esc_notation() };
        let sequent = match Sequent::infer(term, notation, &job.limits) {
            Err(fault) if is_json && fault.limit().is_none() => {
                let (status, reason) = (Status::Finished, fault.message());
                job.out.json(&json!({"status": status, "typable": false, "reason": reason}))?;
                job.warn(&fault);
                job.note(Exit::Negative);
                return Ok(());
            }
            found => found?,
        };
        heading(job, term)?;
        let proof = args.proof.then(|| sequent.proof(notation, MOST_RULES));
        match job.format {
            Format::Json => {
                let (context, formula) = sequent.parts(notation);
                let (context, sequent) = (context.into_iter().collect(), sequent.print(notation));
                job.out.json(&Answer {
                    status: Status::Finished,
                    typable: true,
                    sequent,
                    context,
                    formula,
                    proof,
                })?;
            }
            Format::Latex => {
                job.require_first("a LaTeX proof")?;
                job.out.write_all(proof_latex(&sequent).as_bytes())?;
            }
            _ => {
                writeln!(job.out, "{}", sequent.print(notation))?;
                if let Some(proof) = proof {
                    let width = job.width.or(job.style.terminal.then_some(job.style.width));
                    write!(job.out, "\n{}", proof_text(&job.style, &proof, width))?;
                }
            }
        }
        Ok(())
    })
}
