//! A plot for pgfplots.

use std::fmt::Write;

use super::{Plot, mark_spacing};
use crate::render::latex::{self, math, text};
use crate::render::{Style, clip};
use crate::run::Figure;

/// TeX holds a whole picture in its memory, so a longer curve is thinned.
const MOST_POINTS: usize = 200;
/// The largest exponent on a logarithmic axis of pgfplots. Beyond it, the exponents are plotted.
const MOST_DIGITS: f64 = 1000.0;

/// `10^exponent`, as pgfplots reads it.
fn power(exponent: f64) -> String {
    format!("{:.4}e{}", 10f64.powf(exponent - exponent.floor()), exponent.floor())
}

impl Plot {
    pub(crate) fn latex(&self, style: &Style) -> String {
        let (across, panels) = self.panels();
        let mut out =
            latex::title(&clip(&self.title, 70, false)) + "\\begin{tokamfit}\\begin{tikzpicture}\n";
        for (number, panel) in panels.iter().enumerate() {
            let is_huge = panel.up.range.end > MOST_DIGITS;
            _ = write!(out, "  \\begin{{axis}}[tokam, name=panel{number}, ylabel={}", panel.unit);
            match number {
                0 => out += ", height=110pt",
                _ => {
                    _ = write!(
                        out,
                        ", at=(panel{}.below south west), anchor=above north west",
                        number - 1
                    )
                }
            }
            let is_last = number + 1 == panels.len();
            for (side, axis, is_log) in [('x', &across, !self.linear), ('y', &panel.up, !is_huge)] {
                let [low, high] = [axis.range.start, axis.range.end]
                    .map(|it| if is_log { power(it) } else { format!("{it:.2}") });
                let ticks = |write: &dyn Fn(u64) -> String| {
                    Vec::from_iter(axis.ticks.iter().map(|&it| write(it))).join(",")
                };
                let places = ticks(&|at| if is_log { format!("1e{at}") } else { at.to_string() });
                let mode = if is_log { format!("{side}mode=log, ") } else { String::new() };
                _ = write!(
                    out,
                    ",\n    {mode}{side}min={low}, {side}max={high}, {side}tick={{{places}}}"
                );
                if side == 'y' && is_huge {
                    _ = write!(out, ", yticklabels={{{}}}", ticks(&|at| format!("$10^{{{at}}}$")));
                }
            }
            match is_last {
                true => {
                    _ = writeln!(out, ", xlabel={{${}$}}]", math(&clip(&self.parameter, 40, false)))
                }
                false => out += ", xticklabels={}]\n",
            }
            for (label, points) in panel.curves.iter().filter(|curve| !curve.1.is_empty()) {
                let value = |figure: &Figure| match figure.to_u64() {
                    _ if is_huge => format!("{:.3}", figure.log10()),
                    Some(exact) => exact.to_string(),
                    None => power(figure.log10()),
                };
                let mut kept =
                    Vec::from_iter(points.iter().rev().step_by(points.len().div_ceil(MOST_POINTS)));
                kept.reverse();
                _ = write!(
                    out,
                    "    \\addplot+[mark repeat={}] coordinates {{",
                    mark_spacing(kept.len())
                );
                for (index, (n, figure)) in kept.into_iter().enumerate() {
                    _ = write!(
                        out,
                        "{}({n},{})",
                        if index % 8 == 0 { "\n      " } else { " " },
                        value(figure)
                    );
                }
                _ = writeln!(out, "}};\n    \\addlegendentry{{{}}}", text(label));
            }
            out += "  \\end{axis}\n";
        }
        out += "\\end{tikzpicture}\\end{tokamfit}\n";
        out.extend(self.note.as_deref().map(latex::note));
        latex::document(style, latex::PLOTS, &out)
    }
}
