//! The room that a figure is planned for, and estimates of what its parts take of that room.
//!
//! Lengths are in points, for a figure in 8-point type within a text in 10-point type. They need
//! not be exact: `tokam.sty` measures the figure on the page, and scales it down if it must.

use super::{WIDEST, points};
use crate::render::Style;

/// The width of an average character of a figure.
const CHARACTER: f64 = 3.8;
/// The height of a line of the text around a figure, which is the unit of `--height`.
const TEXT_LINE: f64 = 12.0;
/// The height of a line of the figure itself.
pub(crate) const LINE: f64 = 10.5;
/// A figure with a height is one block, so it cannot have more lines of text than a page has.
const PAGE: usize = 50;
/// Before a figure with a height leaves anything out, it may be set this much smaller.
pub(crate) const SMALLEST: f64 = 0.8;
/// The gaps between the trees or pictures of a figure: in a row, and between two rows.
const ACROSS: f64 = 17.0;
const DOWN: f64 = 9.0;

#[derive(Clone, Copy)]
pub(crate) struct Size {
    pub(crate) width: f64,
    pub(crate) height: f64,
}

/// The length of a line of `style.width` characters.
pub(super) fn line(style: &Style) -> f64 {
    style.width.min(WIDEST) as f64 * CHARACTER
}

impl Size {
    /// The room for a whole figure. Its height is infinite unless the style has one.
    pub(crate) fn of(style: &Style) -> Size {
        let Some(lines) = style.height else {
            return Size { width: line(style), height: f64::INFINITY };
        };
        // One line goes to the space above and below the figure.
        let height = (lines.min(PAGE) - 1) as f64 * TEXT_LINE;
        Size { width: line(style) / SMALLEST, height: height / SMALLEST }
    }

    /// The height of `parts` in this room, where they flow like the words of a paragraph.
    pub(super) fn flow(self, parts: impl IntoIterator<Item = Size>) -> f64 {
        let (mut above, mut row) = (0.0, Size { width: 0.0, height: 0.0 });
        for part in parts {
            if row.width > 0.0 && row.width + part.width > self.width {
                above += row.height + DOWN;
                row = Size { width: 0.0, height: 0.0 };
            }
            row.width += part.width + ACROSS;
            row.height = row.height.max(part.height);
        }
        above + row.height
    }
}

/// As [`points`], for a formula that is already LaTeX.
pub(super) fn width(source: &str) -> f64 {
    let plain = |text: &str| points(&text.replace(['{', '}', '_', '^', '$', ' '], ""));
    let mut pieces = source.split('\\');
    let start = plain(pieces.next().unwrap_or_default());
    let command = |piece: &str| {
        let rest = piece.trim_start_matches(|c: char| c.is_ascii_alphabetic());
        let own = match &piece[..piece.len() - rest.len()] {
            "tokamhole" | "tokamrule" | "tokambacktracks" | "to" | "leftarrow" | "ldots" => 9.0,
            name if name.is_empty() || name.starts_with("tokam") || name == "mathsf" => 0.0,
            _ => 4.5,
        };
        own + plain(rest)
    };
    start + pieces.map(command).sum::<f64>()
}
