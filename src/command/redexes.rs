//! Reduction by hand, for a front end in which the reader picks each redex.

use serde::Serialize;
use serde_json::json;

use super::reading::Item;
use super::{Action, Audience, Failure, Job};
use crate::rewrite::{Reduction, Strategy};
use crate::term::{NodeId, Pause, Printer};

/// A piece of the text of a term. The text of a redex stands between a `Redex` and an `End`, and
/// `Folded` is a definition that is still shown by its name. The front end adds a piece's number to
/// `choices` to contract that redex, or to unfold that name.
#[derive(Serialize)]
#[serde(untagged)]
enum Piece {
    Text(String),
    Redex { redex: u32 },
    End,
    Folded { name: String, unfold: u32 },
}

/// Writes as JSON the term before each β-step that was chosen, and then the term that is left.
#[derive(clap::Args)]
pub(super) struct Redexes {
    /// The redexes and names that the reader has picked so far
    #[arg(long)]
    choices: Vec<u32>,
}

impl Action for Redexes {
    const NAME: &str = "redexes";
    const AUDIENCE: Audience = Audience::FrontEnd;

    fn run(self, job: &mut Job<'_>) -> Result<(), Failure> {
        job.each_item(&mut |job, Item { term, reader, .. }| {
            let mut reduction = Reduction::new(term, Strategy::Normal, &job.limits)?;
            let (mut folds, mut taken, mut choices) =
                (reduction.fold(reader), Vec::new(), self.choices.iter());
            loop {
                let (term, offered) = reduction.choices(&folds);
                let printer = job.style.printer(&term);
                let Some(&choice) =
                    choices.next().filter(|&choice| offered.values().any(|it| it == choice))
                else {
                    let pieces = pieces(&printer, |at| offered.get(&at).copied());
                    return Ok(job.out.json(&json!({"taken": taken, "pieces": pieces}))?);
                };
                if reduction.pick(choice, &mut folds)? {
                    taken.push(printer.subterm(NodeId::ROOT, job.style.width));
                }
            }
        })
    }
}

/// The text of the printer's term, in pieces. `choice` gives the number of the redex or the folded
/// name at a node, if there is one.
fn pieces(printer: &Printer<'_>, choice: impl Fn(NodeId) -> Option<u32>) -> Vec<Piece> {
    let (term, mut walk) = (printer.term(), printer.walk(NodeId::ROOT));
    let (mut pieces, mut text) = (Vec::new(), String::new());
    while let Ok(Some(pause)) = walk.advance(&mut text) {
        pieces.extend((!text.is_empty()).then(|| Piece::Text(std::mem::take(&mut text))));
        match pause {
            Pause::Before(at) => {
                // A redex starts inside its own brackets, where its function does.
                let application = term.parent(at).filter(|parent| parent.0 + 1 == at.0);
                pieces.extend(application.and_then(&choice).map(|redex| Piece::Redex { redex }));
                if let Some(unfold) = choice(at).filter(|_| term.size_at(at) == 1) {
                    pieces.push(Piece::Folded { name: printer.name(at).into(), unfold });
                    walk.skip();
                }
            }
            Pause::After(at) => pieces.extend(choice(at).map(|_| Piece::End)),
        }
    }
    pieces.extend((!text.is_empty()).then_some(Piece::Text(text)));
    pieces
}
