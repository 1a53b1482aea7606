//! A term as TikZ pictures. One that does not fit the line is drawn in parts. The parts that do
//! not fit the figure's height are written out in its legend.

use super::room::{LINE, Size};
use super::{Legend, PICTURES, math, points};
use crate::render::Style;
use crate::render::parts::Parts;
use crate::run::{Limits, Meter};
use crate::source::Diagnostic;
use crate::term::{NodeId, Printer};

/// The greatest height of a picture, in points. It leaves room for others on its page.
const TALLEST: f64 = 380.0;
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
    // The pictures and the legend of the attempt that drew the most.
    let mut best = None::<(String, String)>;
    loop {
        let (mut drawn, mut captions, mut bytes) = (Vec::new(), Vec::new(), 0);
        let mut next = Some((String::new(), (NodeId::ROOT, None)));
        while let Some((name, (root, _))) = next.take_if(|_| drawn.len() < MOST_PICTURES) {
            meter.check(bytes)?;
            let (equals, text) =
                (if name.is_empty() { "" } else { " = " }, parts.text(printer, root, None));
            let caption = format!("{name}{equals}{text}");
            let Picture { source, width, height } =
                draw(root, &mut |at| (at != root && parts.is_folded(at)).then(|| parts.name(at)));
            let size = Size { width: width.max(points(&caption) + 4.0), height };
            let source = format!(
                "\\begin{{tokampicture}}{{{}}}\n{source}\\end{{tokampicture}}\n",
                math(&caption)
            );
            bytes += source.len();
            drawn.push((source, size));
            captions.push((name, text));
            next = parts.next_unexplained(printer);
        }
        if next.is_some() && style.height.is_none() {
            let message = format!("this needs more than {MOST_PICTURES} pictures in LaTeX");
            let help = "raise `--width`, or use `--format svg`";
            return Err(Diagnostic::new(message).with_help(help));
        }
        let with_caption = |(_, size): &(_, Size)| Size { height: size.height + LINE, ..*size };
        let height = |count: usize| room.flow(drawn[..count].iter().map(with_caption));
        let legend = |count: usize| Legend {
            entries: captions[count..].to_vec(),
            is_partial: next.is_some(),
        };
        let has_room = |&count: &usize| legend(count).fits_under(height(count), room);
        let fits = |(_, size): &(_, Size)| size.width <= room.width && size.height <= TALLEST;
        let count = (1..=drawn.len()).rfind(has_room).filter(|&it| drawn[..it].iter().all(fits));
        let is_last = width < 8 || count == Some(drawn.len()) && next.is_none();
        // The smallest parts are the last resort, even if they have to be scaled down.
        let least = if style.height.is_some() { 1 } else { drawn.len() };
        if let Some(count) = count.or((is_last && best.is_none()).then_some(least)) {
            let pictures = String::from_iter(drawn[..count].iter().map(|(source, _)| &**source));
            if count == drawn.len() || best.as_ref().is_none_or(|it| it.0.len() < pictures.len()) {
                best = Some((pictures, legend(count).latex(height(count), room)));
            }
        }
        if let Some((pictures, legend)) = best.take_if(|_| is_last) {
            return Ok(super::document(style, PICTURES, &(pictures + &legend), ""));
        }
        width = width * 4 / 5;
        parts = Parts::new(printer, width);
    }
}
