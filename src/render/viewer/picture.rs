//! A drawing, and the way that the token takes over it.

use super::recording::{Recording, State};
use crate::render::Style;
use crate::render::figure::{Drawing, Scene, Spot, TermTree};
use crate::term::{NodeId, Term};

#[derive(Default)]
pub(super) struct Picture {
    /// What it shows: a term, a net or a derivation.
    pub(super) kind: &'static str,
    pub(super) drawing: Drawing,
    pub(super) spots: Vec<Spot>,
    /// For each state, the number of its spot.
    pub(super) path: Vec<usize>,
}

impl Picture {
    /// Without `code` the term changes, so each state brings its own listing.
    pub(super) fn new(
        scene: Scene,
        code: Option<(&Term, Style)>,
        recording: &Recording,
    ) -> Picture {
        let states = || recording.states.iter();
        match (scene, code) {
            (Scene::Term(why), Some((term, style))) => {
                let positions = || states().map(|state| NodeId(state.position.unwrap_or(0)));
                let tree = TermTree::new(term, style, positions());
                let path = positions().map(|at| tree.spot(at)).collect();
                let TermTree { mut drawing, spots, .. } = tree;
                drawing.note = why.into_iter().chain(drawing.note).reduce(|a, b| a + " " + &b);
                Picture { kind: "term", drawing, spots, path }
            }
            (Scene::Sites { kind, drawing, spots, sites }, _) => {
                let spot = |state: &State| sites[state.site.unwrap_or(0) as usize];
                Picture { kind, drawing, spots, path: states().map(spot).collect() }
            }
            (_, None) => {
                let note = "A solid frame marks where the next step acts, and a dashed one the \
                            cut that it uses.";
                let drawing = Drawing { note: Some(note.into()), ..Drawing::default() };
                Picture { drawing, ..Picture::default() }
            }
        }
    }
}
