//! What a machine is shown running on.

use super::recording::{Recording, State};
use crate::net::Net;
use crate::render::Style;
use crate::render::figure::{self, Drawing, Spot, TermTree};
use crate::render::net::svg;
use crate::render::number::counted;
use crate::render::types::{Extent, Sheet};
use crate::run::Limits;
use crate::source::Diagnostic;
use crate::term::{NodeId, Notation, Term};
use crate::types::{Derivation, System};

/// Above these sizes the token is shown on the term, which can be abbreviated around its way.
const MOST_LINKS: usize = 5000;
const MOST_RULES: usize = 500;

pub(crate) enum Scene<'a> {
    /// The term's tree, and why, if the machine runs on something else.
    Term(&'a Term, Style, Option<String>),
    /// A net or a derivation, with the spot of each `site` that a frame can have.
    Sites(Picture, Vec<usize>),
    /// The term changes, so each state brings its own listing.
    Listing,
}

/// A drawing, and the way that the token takes over it.
#[derive(Default)]
pub(crate) struct Picture {
    /// What it shows: a term, a net or a derivation.
    pub(super) kind: &'static str,
    pub(super) drawing: Drawing,
    pub(super) spots: Vec<Spot>,
    /// For each state, the number of its spot.
    pub(super) path: Vec<usize>,
}

impl<'a> Scene<'a> {
    /// What `machine` runs on, when it runs `term`.
    pub(crate) fn new(
        machine: &str,
        term: &'a Term,
        style: Style,
        limits: &Limits,
    ) -> Result<Scene<'a>, Diagnostic> {
        let too_large = |what: &str, size: usize, unit: &str| {
            let size = counted(size as u64, unit);
            let note = format!("The {what} has {size}, too many to draw: this is its term.");
            Scene::Term(term, style, Some(note))
        };
        Ok(match machine {
            "net-iam" => match Net::new(term, limits)? {
                net if net.size() > MOST_LINKS => too_large("net", net.size(), "link"),
                net => on_net(&net, style)?,
            },
            "siam" | "tiam" => {
                let system = if machine == "siam" { System::Sequence } else { System::Tree };
                // The machine is about to walk this derivation, so it is known to be finite.
                let derivation =
                    Derivation::new(term, system, &limits.clone().with_fuel(u64::MAX))?;
                let scene = on_derivation(&derivation, style, limits)?;
                scene.unwrap_or_else(|| too_large("derivation", derivation.rules(), "rule"))
            }
            _ => Scene::Term(term, style, None),
        })
    }

    pub(super) fn picture(self, recording: &Recording) -> Picture {
        let states = || recording.states.iter();
        match self {
            Scene::Term(term, style, why) => {
                let positions = || states().map(|state| NodeId(state.position.unwrap_or(0)));
                let tree = TermTree::new(term, style, positions());
                let path = positions().map(|at| tree.spot(at)).collect();
                let TermTree { mut drawing, spots, .. } = tree;
                drawing.note = why.into_iter().chain(drawing.note).reduce(|a, b| a + " " + &b);
                Picture { kind: "term", drawing, spots, path }
            }
            Scene::Sites(picture, sites) => {
                let spot = |state: &State| sites[state.site.unwrap_or(0) as usize];
                Picture { path: states().map(spot).collect(), ..picture }
            }
            Scene::Listing => {
                let note = "A solid frame marks where the next step acts, and a dashed one the \
                            cut that it uses.";
                let drawing = Drawing { note: Some(note.into()), ..Drawing::default() };
                Picture { drawing, ..Picture::default() }
            }
        }
    }
}

fn on_net(net: &Net<'_>, style: Style) -> Result<Scene<'static>, Diagnostic> {
    let svg::Drawing { body, width, height, sites } = svg::draw(net, &style)?;
    let elements = format!("<style>{}</style>{body}", svg::STYLE);
    let drawing = Drawing { width: width.into(), height: height.into(), elements, note: None };
    let spots = sites.iter().map(|&(x, y)| Spot(x as f32, y as f32, 8.0, 8.0)).collect();
    let picture = Picture { kind: "net", drawing, spots, ..Picture::default() };
    Ok(Scene::Sites(picture, (0..sites.len()).collect()))
}

/// `None` if it is too large.
fn on_derivation(
    derivation: &Derivation<'_>,
    style: Style,
    limits: &Limits,
) -> Result<Option<Scene<'static>>, Diagnostic> {
    if derivation.rules() > MOST_RULES {
        return Ok(None);
    }
    let weighted = derivation.weigh(derivation.term().pointer_bits(), limits)?;
    // The outline also counts the T-many and T-none rules.
    let extent = Extent { rules: 4 * MOST_RULES, type_width: 30, term_width: 28, visits: false };
    let style = Style { notation: Notation::Named, ascii: false, ..style };
    let sheet = Sheet::new(&weighted, extent, style, limits)?;
    if !sheet.outline.is_whole() {
        return Ok(None);
    }
    let mut sites = vec![0; derivation.rules()];
    for (spot, line) in sheet.outline.lines.iter().enumerate() {
        if let Some(judgement) = line.judgement {
            sites[judgement.index()] = spot;
        }
    }
    let (drawing, spots) = figure::derivation(&sheet);
    Ok(Some(Scene::Sites(
        Picture { kind: "derivation", drawing, spots, ..Picture::default() },
        sites,
    )))
}
