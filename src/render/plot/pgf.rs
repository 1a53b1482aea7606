//! A plot for pgfplots.

use std::fmt::Write;

use super::{Axis, Panel, Plot, mark_spacing};
use crate::render::latex::room::{LINE, SMALLEST, Size};
use crate::render::latex::{self, math, text};
use crate::render::{Style, clip};
use crate::run::Figure;

/// TeX holds a whole picture in its memory, so a longer curve is thinned.
const MOST_POINTS: usize = 200;
/// The largest exponent on a logarithmic axis of pgfplots.
const MOST_DIGITS: f64 = 1000.0;
/// pgfplots does not move an axis to its own origin, and TeX has no length above 16,384 points. So
/// an axis may end at most this many times its own length from 0.
const FARTHEST: f64 = 20.0;
/// In points: the height of the first panel, and of each other.
const PANELS: [f64; 2] = [110.0, 60.0];
/// In points: the labels under the last panel, and the gap between two panels.
const LABELS: f64 = 32.0;
const GAP: f64 = 5.0;

/// `10^exponent`, as pgfplots reads it.
fn power(exponent: f64) -> String {
    format!("{:.4}e{}", 10f64.powf(exponent - exponent.floor()), exponent.floor())
}

/// An axis as pgfplots is to draw it.
struct Scale<'a> {
    axis: &'a Axis,
    is_log: bool,
    /// Whether pgfplots could not draw the true values. It then gets percentages of the axis, on a
    /// linear scale whose ticks are labelled with the true values.
    is_relative: bool,
}

impl Axis {
    fn scale(&self, is_log: bool) -> Scale<'_> {
        let (end, length) = (self.range.end, self.range.end - self.range.start);
        let is_relative = end > FARTHEST * length || is_log && end > MOST_DIGITS;
        Scale { axis: self, is_log, is_relative }
    }
}

impl Scale<'_> {
    /// The coordinate of the place `at` on the axis. `exact` is its value, if that is a small one.
    fn coordinate(&self, at: f64, exact: Option<u64>) -> String {
        let range = &self.axis.range;
        match exact {
            _ if self.is_relative => {
                format!("{:.3}", 100.0 * (at - range.start) / (range.end - range.start).max(1e-9))
            }
            Some(exact) => exact.to_string(),
            None if self.is_log => power(at),
            None => format!("{at:.2}"),
        }
    }

    /// The options that set this up as the axis `side`, which is `x` or `y`.
    fn options(&self, side: char) -> String {
        let Axis { range, ticks } = self.axis;
        let list = |text: &dyn Fn(u64) -> String| {
            Vec::from_iter(ticks.iter().map(|&at| text(at))).join(",")
        };
        let [low, high] = [range.start, range.end].map(|at| self.coordinate(at, None));
        let places = list(&|at| match self.is_log && !self.is_relative {
            true => format!("1e{at}"),
            false => self.coordinate(at as f64, Some(at)),
        });
        let label = |at| if self.is_log { format!("$10^{{{at}}}$") } else { format!("${at}$") };
        let mode = match (self.is_relative, self.is_log) {
            (true, _) => format!("{side}ticklabels={{{}}}, ", list(&label)),
            (_, true) => format!("{side}mode=log, "),
            _ => String::new(),
        };
        format!(",\n    {mode}{side}min={low}, {side}max={high}, {side}tick={{{places}}}")
    }
}

/// `place` gives the coordinates of a point.
fn curve(
    label: &str,
    points: &[&(u64, Figure)],
    place: impl Fn(&(u64, Figure)) -> [String; 2],
) -> String {
    // Thinning starts from the end, so that the last point stays.
    let kept = points.iter().rev().step_by(points.len().div_ceil(MOST_POINTS)).rev();
    let mut out =
        format!("    \\addplot+[mark repeat={}] coordinates {{", mark_spacing(kept.len()));
    for (index, [x, y]) in kept.map(|point| place(point)).enumerate() {
        _ = write!(out, "{}({x},{y})", if index % 8 == 0 { "\n      " } else { " " });
    }
    out + &format!("}};\n    \\addlegendentry{{{}}}\n", text(label))
}

/// The height of each panel. In a figure with a height, each legend stands beside its panel, which
/// is therefore at least as tall as that.
fn heights(panels: &[Panel<'_>], style: &Style) -> Vec<f64> {
    let usual = (0..panels.len()).map(|number| PANELS[number.min(1)]);
    if style.height.is_none() {
        return usual.collect();
    }
    let least = |panel: &Panel<'_>| panel.curves.len().max(3) as f64 * (LINE - 1.0);
    // A plot loses nothing by being lower, so it does not count on being set smaller.
    let room = Size::of(style).height * SMALLEST - LABELS - GAP * panels.len() as f64;
    let spare = (room - panels.iter().map(least).sum::<f64>()).max(0.0);
    let share = (spare / usual.clone().sum::<f64>()).min(1.0);
    panels.iter().zip(usual).map(|(panel, usual)| least(panel) + share * usual).collect()
}

impl Plot {
    pub(crate) fn latex(&self, style: &Style) -> String {
        let (across, mut panels) = self.panels();
        let mut out = latex::title(style, &text(&clip(&self.title, 70, false)))
            + "\\begin{tokamfit}\\begin{tikzpicture}\n";
        let (heights, look) =
            (heights(&panels, style), if style.height.is_some() { "tokam low" } else { "tokam" });
        for (panel, height) in panels.iter_mut().zip(&heights) {
            let stride = (panel.up.ticks.len() as f64 * (LINE - 2.0) / height).ceil().max(1.0);
            panel.up.ticks = panel.up.ticks.iter().copied().step_by(stride as usize).collect();
        }
        let parameter = math(&clip(&self.parameter, 40, false));
        let caveat = if self.is_partial { " (finished runs only)" } else { "" };
        for (number, (panel, height)) in panels.iter().zip(heights).enumerate() {
            let (x, y) = (across.scale(!self.linear), panel.up.scale(true));
            let place = |(n, figure): &(u64, Figure)| {
                [
                    x.coordinate(self.across(*n), Some(*n)),
                    y.coordinate(figure.log10(), figure.to_u64()),
                ]
            };
            let unit = panel.unit;
            _ = write!(
                out,
                "  \\begin{{axis}}[{look}, name=panel{number}, ylabel={unit}, height={height:.0}pt"
            );
            if let Some(above) = number.checked_sub(1) {
                _ = write!(out, ", at=(panel{above}.below south west), anchor=above north west");
            }
            out += &(x.options('x') + &y.options('y'));
            out += &match number + 1 == panels.len() {
                true => format!(", xlabel={{${parameter}${caveat}}}]\n"),
                false => ", xticklabels={}]\n".into(),
            };
            let drawn = panel.curves.iter().filter(|(_, points)| !points.is_empty());
            out.extend(drawn.map(|(label, points)| curve(label, points, place)));
            out += "  \\end{axis}\n";
        }
        out += "\\end{tikzpicture}\\end{tokamfit}\n";
        let note = self.note.as_deref().map(|note| latex::note(style, note));
        latex::document(style, latex::PLOTS, &out, &note.unwrap_or_default())
    }
}
