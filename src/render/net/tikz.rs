//! A net in TikZ.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::layout::{Layout, Point};
use super::{label, require_drawable};
use crate::net::{Formula, LinkKind, Net};
use crate::render::Style;
use crate::render::latex::pictures::{self, Picture};
use crate::render::latex::{math, points};
use crate::run::Limits;
use crate::source::Diagnostic;

/// A unit of the layout, in points.
const UNIT: f64 = 0.6;
/// The same downwards, in a figure with a height. The links then stand closer, but do not touch.
const LOW_UNIT: f64 = 0.46;

/// The document or fragment with the pictures of `net`.
///
/// # Errors
/// If the net is too large to draw.
pub(super) fn draw(net: &Net<'_>, style: &Style, limits: &Limits) -> Result<String, Diagnostic> {
    require_drawable(net)?;
    let printer = style.printer(net.term());
    let down = if style.height.is_some() { LOW_UNIT } else { UNIT };
    let place = |(x, y): Point| format!("({:.0},{:.0})", f64::from(x) * UNIT, f64::from(y) * down);
    pictures::document(&printer, style, limits, &|root, fold| {
        let layout = Layout::new(net, root, |at| {
            let name = fold(at);
            let width = points(&name.clone().unwrap_or_else(|| label(&printer, at)));
            (name.is_some(), (width * 0.9 / UNIT) as i32)
        });
        let mut source = String::new();
        for [corner, opposite] in layout.boxes().map(|at| layout.frame(at).map(place)) {
            _ = writeln!(source, r"  \path[tokam box] {corner} rectangle {opposite};");
        }
        // Wires are tied to the links' names, so that they follow a link that is moved.
        let mut links = FxHashMap::default();
        for (link, centre) in layout.links() {
            let (look, symbol) = match link.kind {
                LinkKind::Axiom | LinkKind::Cut => ("bar", link.kind.symbol().into()),
                LinkKind::Tensor => ("tensor", String::new()),
                LinkKind::Par => ("link", format!("${}$", math(link.kind.symbol()))),
                kind => (if kind.is_door() { "door" } else { "link" }, kind.symbol().into()),
            };
            let (name, at) = (format!("(n{})", links.len()), place(centre));
            _ = writeln!(source, r"  \node[tokam {look}] {name} at {at} {{{symbol}}};");
            links.insert(centre, name);
        }
        for (wire, corners) in layout.wires() {
            let look = if wire.formula == Formula::WhyNot { "variable" } else { "wire" };
            let end = |point| links.get(&point).cloned().unwrap_or_else(|| place(point));
            let mut path = end(corners[0]);
            for turn in corners.windows(3).step_by(2) {
                let bend = if turn[0].0 == turn[1].0 { "|-" } else { "-|" };
                path += &format!(" {bend} {}", end(turn[2]));
            }
            if let [_, last] = corners[..] {
                path += &format!(" -- {}", end(last));
            }
            _ = writeln!(source, r"  \draw[tokam {look}] {path};");
        }
        for &at in &layout.folds {
            let ([from, to], name) =
                (layout.bar(at).map(place), math(&fold(at).unwrap_or_default()));
            _ = writeln!(source, r"  \path[tokam part] {from} rectangle node {{${name}$}} {to};");
        }
        for (at, start) in layout.labels() {
            let name = math(&label(&printer, at));
            _ = writeln!(source, r"  \node[tokam label] at {} {{${name}$}};", place(start));
        }
        // The layout's margins are not drawn.
        let [width, height] = [layout.size.0, layout.size.1].map(|it| f64::from(it - 20));
        Picture { source, width: width * UNIT, height: height * down }
    })
}
