//! What a machine is shown running on.

use super::recording::{Recording, State};
use crate::machine::Direction;
use crate::net::{Formula, Net};
use crate::render::Style;
use crate::render::figure::{Drawing, Spot, TermTree};
use crate::render::net::svg;
use crate::render::number::counted;
use crate::run::Limits;
use crate::source::Diagnostic;
use crate::term::{NodeId, Term};

/// Above these sizes the token is shown on the term, which can be abbreviated around its way.
const MOST_LINKS: usize = 5000;

pub(crate) enum Scene<'a> {
    /// The term's tree, and why, if the machine runs on something else.
    Term(&'a Term, Style, Option<String>),
    /// A net or a derivation, with what each `site` of a frame is in it.
    Sites(Picture, Vec<Site>),
    /// The term changes, so each state brings its own listing.
    Listing,
}

#[derive(Clone, Copy)]
pub(crate) struct Site {
    spot: usize,
    /// Whether the λIAM's ↓ is up the drawing here.
    flipped: bool,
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
    /// For each state that has a direction, which way that is in the drawing.
    pub(super) headings: Vec<Direction>,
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
                let headings = states().filter_map(|state| state.direction).collect();
                let TermTree { mut drawing, spots, .. } = tree;
                drawing.note = why.into_iter().chain(drawing.note).reduce(|a, b| a + " " + &b);
                Picture { kind: "term", drawing, spots, path, headings }
            }
            Scene::Sites(picture, sites) => {
                let site = |state: &State| sites[state.site.unwrap_or(0) as usize];
                let heading = |state: &State| {
                    state.direction.map(|way| if site(state).flipped { way.flipped() } else { way })
                };
                let path = states().map(|state| site(state).spot).collect();
                Picture { path, headings: states().filter_map(heading).collect(), ..picture }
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
    let spots = sites.iter().map(|&(x, y)| Spot(x as f32, y as f32, 4.0, 4.0)).collect();
    let sites = net.wires.iter().enumerate().map(|(spot, wire)| Site {
        spot,
        flipped: matches!(wire.formula, Formula::Output | Formula::Bang),
    });
    let picture = Picture { kind: "net", drawing, spots, ..Picture::default() };
    Ok(Scene::Sites(picture, sites.collect()))
}
