//! A trace as a table in the papers' layout, written row by row.

use std::io::{self, Write};

use super::{Column, Ending, Frame, GOES_ON, Selected, Sink, Trace, fit_columns};
use crate::render::number::{counted, grouped};
use crate::render::{Style, clip, columns_of, report};
use crate::run::Limits;

const GAP: usize = 2;
const RULE_WIDTH: usize = 6;

pub(crate) struct TextSink<W> {
    out: W,
    style: Style,
    columns: Vec<Column>,
    widths: Vec<usize>,
    step_width: usize,
    rule_width: usize,
    /// The heading of the last column, which holds the direction or the live space.
    last: &'static str,
    headed: bool,
}

impl<W: Write> TextSink<W> {
    /// Lays out a table for `trace` within the style's width.
    pub(crate) fn new(out: W, style: Style, trace: &mut Selected<'_>, limits: &Limits) -> Self {
        let columns = trace.columns().to_vec();
        let first = trace.frame(&vec![1; columns.len()], 1);
        let (last, last_width) = match (first.direction, first.live_space) {
            (Some(_), _) => ("dir", GAP + 3),
            (_, Some(_)) => ("live", GAP + 5),
            _ => ("", 0),
        };
        let step_width = limits.fuel.saturating_sub(1).to_string().len().clamp(4, 7);
        let rules = trace.story().rules.iter().copied().flatten();
        let rule_width = rules.fold(RULE_WIDTH, |most, (name, _)| most.max(name.len()));
        let fixed = step_width + GAP + rule_width + GAP * columns.len() + last_width;
        // One more column is kept for the number of the very last step.
        let widths = fit_columns(trace, style.width.saturating_sub(fixed + 1), limits);
        TextSink { out, style, columns, widths, step_width, rule_width, last, headed: false }
    }

    fn row<'a>(
        &self,
        step: &str,
        rule: &str,
        cells: impl Iterator<Item = &'a str>,
        last: &str,
    ) -> String {
        let mut line = format!("{step:>0$}  {rule:1$}", self.step_width, self.rule_width);
        for (cell, &width) in cells.zip(&self.widths) {
            let cell = self.style.text(cell);
            let cell = clip(&cell, width, self.style.ascii);
            line += "  ";
            line += &cell;
            line += &" ".repeat(width.saturating_sub(columns_of(&cell)));
        }
        line += "  ";
        line += &self.style.text(last);
        line.truncate(line.trim_end().len());
        line
    }

    fn indent(&self) -> usize {
        self.step_width + GAP + self.rule_width + GAP
    }
}

impl<W: Write> Sink for TextSink<W> {
    fn widths(&self) -> (&[usize], usize) {
        (&self.widths, self.style.width.saturating_sub(self.indent() + 14).max(20))
    }

    fn frame(&mut self, step: u64, rule: Option<&'static str>, frame: Frame) -> io::Result<()> {
        if !std::mem::replace(&mut self.headed, true) {
            let header = self.row("step", "rule", self.columns.iter().map(|c| c.title), self.last);
            writeln!(self.out, "{}", self.style.bold(&header))?;
        }
        let live = frame.live_space.map(grouped).unwrap_or_default();
        let last = frame.direction.map_or(live.as_str(), |it| report::arrow(it));
        let cells = frame.cells.iter().map(String::as_str);
        let row = self.row(&step.to_string(), rule.unwrap_or(""), cells, last);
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
            _ if ending.goes_on => GOES_ON.into(),
            (Some(partial), _) => format!("{partial} after {steps}"),
            (None, Some(outcome)) => format!("finished in {steps}: {}", report::outcome(outcome)),
            (None, None) => format!("finished in {steps}"),
        };
        writeln!(self.out, "{}", self.style.text(&line))
    }
}
