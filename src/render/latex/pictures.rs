//! A term as TikZ pictures. One that does not fit the line is drawn in parts. The parts that do
//! not fit the figure's height are written out in its legend.

use rustc_hash::FxHashSet;

use super::room::{LINE, Size};
use super::{Legend, PICTURES, math, points};
use crate::render::Style;
use crate::render::parts::Parts;
use crate::run::{Limit, Limits, Meter};
use crate::source::Diagnostic;
use crate::term::{NodeId, Printer};

/// The greatest height of a picture, in points. It leaves room for others on its page.
const TALLEST: f64 = 390.0;
const MOST_PICTURES: usize = 100;
/// About what it takes to cut a term into parts.
const BYTES_PER_NODE: usize = 32;

pub(crate) struct Picture {
    /// TikZ, in points and with y going down.
    pub(crate) source: String,
    pub(crate) width: f64,
    pub(crate) height: f64,
}

/// Gives the name of a sub-term that is drawn apart.
pub(crate) type Fold<'a> = &'a mut dyn FnMut(NodeId) -> Option<String>;

/// The picture of one part of a term.
struct Drawn {
    /// The part's name and its text. The whole term has no name.
    caption: (String, String),
    source: String,
    /// With its caption.
    size: Size,
    /// The nodes of the term that it shows.
    nodes: usize,
}

/// The pictures of a term and of its parts, which are made smaller until all fit. `draw` makes the
/// picture of the sub-term at a root.
///
/// # Errors
/// If the term is too large, or a limit is reached.
pub(crate) fn document(
    printer: &Printer<'_>,
    style: &Style,
    limits: &Limits,
    draw: &dyn Fn(NodeId, Fold<'_>) -> Picture,
) -> Result<String, Diagnostic> {
    let (room, mut width) = (Size::of(style), style.width.min(100));
    let meter = Meter::new(limits);
    meter.check(BYTES_PER_NODE * printer.term().size())?;
    // A small term is first tried whole.
    let is_small = printer.term().size() <= width;
    let mut parts = if is_small { Parts::whole(width) } else { Parts::new(printer, width) };
    // The attempt that shows the most nodes so far: their number, and the figure.
    let mut best = None::<(usize, String)>;
    loop {
        let (drawn, is_partial) = draw_parts(printer, &mut parts, &meter, draw)?;
        if is_partial && style.height.is_none() {
            let message = format!("this needs more than {MOST_PICTURES} pictures in LaTeX");
            let help = "raise `--width`, or use `--format svg`";
            return Err(Diagnostic::new(message).with_help(help));
        }
        let height = |count: usize| room.flow(drawn[..count].iter().map(|it| it.size));
        let legend = |count: usize| Legend {
            entries: drawn[count..].iter().map(|it| it.caption.clone()).collect(),
            is_partial,
        };
        let has_room = |&count: &usize| legend(count).fits_under(height(count), room);
        let fits = |it: &Drawn| it.size.width <= room.width && it.size.height <= TALLEST;
        let count = (1..=drawn.len()).rfind(has_room).filter(|&it| drawn[..it].iter().all(fits));
        let is_whole = count == Some(drawn.len()) && !is_partial;
        let is_last = is_whole || width < 8;
        // The smallest parts are the last resort, even if they have to be scaled down.
        let least = if style.height.is_some() { 1 } else { drawn.len() };
        if let Some(count) = count.or((is_last && best.is_none()).then_some(least)) {
            let nodes = drawn[..count].iter().map(|it| it.nodes).sum();
            if is_whole || best.as_ref().is_none_or(|(most, _)| *most < nodes) {
                let pictures = String::from_iter(drawn[..count].iter().map(|it| &*it.source));
                best = Some((nodes, pictures + &legend(count).latex(height(count), room)));
            }
        }
        if let Some((_, body)) = best.take_if(|_| is_last) {
            return Ok(super::document(style, PICTURES, &body, ""));
        }
        width = width * 4 / 5;
        parts = Parts::new(printer, width);
    }
}

/// Draws the term, and then each part that it names. Also says whether there are too many of those.
fn draw_parts(
    printer: &Printer<'_>,
    parts: &mut Parts,
    meter: &Meter,
    draw: &dyn Fn(NodeId, Fold<'_>) -> Picture,
) -> Result<(Vec<Drawn>, bool), Limit> {
    let (term, mut drawn, mut bytes) = (printer.term(), Vec::new(), 0);
    let mut next = Some((String::new(), (NodeId::ROOT, None)));
    while let Some((name, (root, _))) = next.take_if(|_| drawn.len() < MOST_PICTURES) {
        meter.check(bytes)?;
        let text = parts.text(printer, root, None);
        let caption = format!("{name}{}{text}", if name.is_empty() { "" } else { " = " });
        let mut folded = FxHashSet::default();
        let Picture { source, width, height } = draw(root, &mut |at| {
            (at != root && parts.is_folded(at)).then(|| {
                folded.insert(at);
                parts.name(at)
            })
        });
        let nodes = term.size_at(root) - folded.iter().map(|&at| term.size_at(at)).sum::<usize>();
        let size = Size { width: width.max(points(&caption) + 4.0), height: height + LINE };
        let caption = math(&caption);
        let source =
            format!("\\begin{{tokampicture}}{{{caption}}}\n{source}\\end{{tokampicture}}\n");
        bytes += source.len();
        drawn.push(Drawn { caption: (name, text), source, size, nodes });
        next = parts.next_unexplained(printer);
    }
    Ok((drawn, next.is_some()))
}
