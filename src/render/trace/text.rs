//! A trace as a table in the papers' layout, written row by row.

use std::io::{self, Write};

use super::{Column, Ending, Frame, Sink, Trace, fit_columns};
use crate::render::number::counted;
use crate::render::{Style, clip, columns_of, report};
use crate::run::Limits;

const GAP: usize = 2;
const RULE_WIDTH: usize = 6;

pub(crate) struct TextSink<W> {
    out: W,
    style: Style,
    columns: &'static [Column],
    widths: Vec<usize>,
    step_width: usize,
    directed: bool,
    headed: bool,
}

impl<W: Write> TextSink<W> {
    /// Lays out a table for `trace` within the style's width.
    pub(crate) fn new(out: W, style: Style, trace: &mut dyn Trace, limits: &Limits) -> Self {
        let columns = trace.columns();
        let directed = trace.frame(&vec![1; columns.len()], 1).direction.is_some();
        let step_width = limits.fuel.saturating_sub(1).to_string().len().clamp(4, 7);
        let fixed = step_width
            + GAP
            + RULE_WIDTH
            + GAP * columns.len()
            + if directed { GAP + 3 } else { 0 };
        // One more column is kept for the number of the very last step.
        let widths = fit_columns(trace, style.width.saturating_sub(fixed + 1), limits);
        TextSink { out, style, columns, widths, step_width, directed, headed: false }
    }

    fn row<'a>(
        &self,
        step: &str,
        rule: &str,
        cells: impl Iterator<Item = &'a str>,
        direction: &str,
    ) -> String {
        let mut line = format!("{step:>0$}  {rule:RULE_WIDTH$}", self.step_width);
        for (cell, &width) in cells.zip(&self.widths) {
            let cell = self.style.text(cell);
            let cell = clip(&cell, width, self.style.ascii);
            line += "  ";
            line += &cell;
            line += &" ".repeat(width.saturating_sub(columns_of(&cell)));
        }
        if self.directed {
            line += "  ";
            line += &self.style.text(direction);
        }
        line.truncate(line.trim_end().len());
        line
    }

    fn indent(&self) -> usize {
        self.step_width + GAP + RULE_WIDTH + GAP
    }
}

impl<W: Write> Sink for TextSink<W> {
    fn widths(&self) -> (&[usize], usize) {
        (&self.widths, self.style.width.saturating_sub(self.indent() + 14).max(20))
    }

    fn frame(&mut self, step: u64, rule: Option<&'static str>, frame: Frame) -> io::Result<()> {
        if !std::mem::replace(&mut self.headed, true) {
            let header = self.row("step", "rule", self.columns.iter().map(|c| c.title), "dir");
            writeln!(self.out, "{}", self.style.bold(&header))?;
        }
        let direction = frame.direction.map_or("", report::arrow);
        let cells = frame.cells.iter().map(String::as_str);
        let row = self.row(&step.to_string(), rule.unwrap_or(""), cells, direction);
        writeln!(self.out, "{row}")?;
        for (name, meaning) in &frame.names {
            let line = format!("{:1$}where {name} = {meaning}", "", self.indent());
            let line = self.style.text(&line);
            writeln!(
                self.out,
                "{}",
                self.style.dim(&clip(&line, self.style.width, self.style.ascii))
            )?;
        }
        Ok(())
    }

    fn end(&mut self, ending: &Ending) -> io::Result<()> {
        let steps = counted(ending.steps, "step");
        let line = match (report::partial(ending.status), &ending.outcome) {
            (Some(partial), _) => format!("{partial} after {steps}"),
            (None, Some(outcome)) => format!("finished in {steps}: {}", report::outcome(outcome)),
            (None, None) => format!("finished in {steps}"),
        };
        writeln!(self.out, "{}", self.style.text(&line))
    }
}
