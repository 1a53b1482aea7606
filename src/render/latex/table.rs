//! A figure that is a table of formulas, written row by row.

use std::io::{self, Write};

use super::room::{self, LINE, Size};
use super::{Legend, TABLES, begin, closing, comment, end, note, preamble};
use crate::render::Style;

/// TeX holds a whole table in its memory, so a new one starts after so many bytes.
const MOST_BYTES: usize = 60_000;
/// In points: the gap between two columns, and the three rules of a table with a heading.
const GAP: f64 = 5.0;
const RULES: f64 = 8.0;

const END_TABLE: &str = "\\end{tokamtable}\n";

pub(crate) struct Table {
    style: Style,
    begin: String,
    columns: usize,
    has_heading: bool,
    /// The bytes of the rows since the last `\begin{tokamtable}`; 0 before the first row.
    bytes: usize,
    /// The width of each cell so far, if the figure has a height.
    widths: Vec<Vec<f64>>,
    /// Comments for the end of the figure.
    advice: String,
}

impl Table {
    /// `sides` has an `l` or an `r` for each column. The heading may have no cell.
    pub(crate) fn new(style: &Style, sides: &str, heading: &[String]) -> Table {
        let has_heading = !heading.is_empty();
        Table {
            style: *style,
            begin: format!("\\begin{{tokamtable}}{{{sides}}}{{{}}}\n", heading.join(" & ")),
            columns: sides.len(),
            has_heading,
            bytes: 0,
            widths: Vec::from_iter(has_heading.then(|| widths(heading))),
            advice: String::new(),
        }
    }

    pub(crate) fn row(&mut self, out: &mut dyn Write, cells: &[String]) -> io::Result<()> {
        if self.bytes == 0 {
            write!(out, "{}{}{}", preamble(&self.style, TABLES), begin(&self.style), self.begin)?;
        } else if self.bytes > MOST_BYTES {
            self.bytes = 0;
            write!(out, "{END_TABLE}{}", self.begin)?;
        }
        self.widths.extend(self.style.height.map(|_| widths(cells)));
        let row = cells.join(" & ");
        self.bytes += 1 + row.len();
        writeln!(out, r"  {row} \\")
    }

    /// Writes the `rows` of a step if they fit in the figure's height with `legend`, and says
    /// whether they did. The first step always fits. Unless the step `is_last`, there must also be
    /// room for [`Table::dots`].
    pub(crate) fn step(
        &mut self,
        out: &mut dyn Write,
        (step, is_last): (u64, bool),
        rows: &[Vec<String>],
        legend: &Legend,
    ) -> io::Result<bool> {
        if self.bytes > 0 && self.style.height.is_some() {
            let height = self.height_with(rows) + if is_last { 0.0 } else { LINE };
            if !legend.fits_under(height, Size::of(&self.style)) {
                self.advice = comment(&format!("For the rest, use --steps {step}.."));
                return Ok(false);
            }
        }
        rows.iter().try_for_each(|cells| self.row(out, cells)).map(|()| true)
    }

    /// Writes the row which shows that the run goes on.
    pub(crate) fn dots(&mut self, out: &mut dyn Write) -> io::Result<()> {
        self.row(out, &[String::new(), r"\vdots".into()])
    }

    /// Ends the figure, with a `remark` on it if that is not empty. There must have been a row.
    pub(crate) fn end(&self, out: &mut dyn Write, legend: &Legend, remark: &str) -> io::Result<()> {
        let style = &self.style;
        let legend = legend.latex(self.height_with(&[]), Size::of(style));
        let remark = if remark.is_empty() { String::new() } else { note(style, remark) };
        write!(out, "{END_TABLE}{legend}{}{}", end(style, &(remark + &self.advice)), closing(style))
    }

    /// About the height of the table with further `rows`. As in `tokam.sty`, narrow columns get the
    /// width that they need, and the others share the rest.
    fn height_with(&self, rows: &[Vec<String>]) -> f64 {
        let further = Vec::from_iter(rows.iter().map(|cells| widths(cells)));
        let rows = || self.widths.iter().chain(&further);
        let widest =
            |column: usize| rows().filter_map(|row| row.get(column)).fold(0.0, |a, &b| b.max(a));
        let mut needs = Vec::<f64>::from_iter((0..self.columns).map(widest));
        needs.sort_by(f64::total_cmp);
        let (mut left, mut share) = (Size::of(&self.style).width + GAP, 0.0);
        for (rank, need) in needs.iter().enumerate() {
            share = (left / (self.columns - rank) as f64 - GAP).max(GAP);
            left -= need.min(share) + GAP;
        }
        // A cell that wraps does not fill its lines, and has some space under it.
        let lines = |&width: &f64| if width > share { (1.1 * width / share).ceil() } else { 1.0 };
        let height = |row: &Vec<f64>| row.iter().map(lines).fold(1.0, f64::max) * LINE;
        rows().map(height).sum::<f64>() + if self.has_heading { RULES } else { 0.0 }
    }
}

fn widths(cells: &[String]) -> Vec<f64> {
    cells.iter().map(|cell| room::width(cell)).collect()
}
