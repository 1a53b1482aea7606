//! The list of an input's terms, for a front end in which the reader picks one.

use serde_json::json;

use super::{Action, Audience, Failure, Job, esc};
use crate::render::viewer::gist;

/// The columns for the text of a proof.
const WIDTH: usize = 80;

/// Reads the input and evaluates nothing. Writes a line of JSON for each term: its `place`, and
/// the start of its `text`.
#[derive(clap::Args)]
pub(super) struct Terms {
    /// The terms are proofs of linear logic
    #[arg(long)]
    proofs: bool,
}

impl Action for Terms {
    const NAME: &str = "terms";
    const AUDIENCE: Audience = Audience::FrontEnd;

    fn run(self, job: &mut Job<'_>) -> Result<(), Failure> {
        if self.proofs {
            return esc::each_term(job, &mut |job, proof| {
                let text =
                    proof.printer(job.style.esc_notation()).finish_with(proof.nodes(), WIDTH);
                Ok(job.out.json(&json!({"place": proof.place(), "text": text}))?)
            });
        }
        job.each_term(|job, term| {
            Ok(job.out.json(&json!({"place": term.place(), "text": gist(&term, job.style)}))?)
        })
    }
}
