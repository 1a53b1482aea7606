//! A trace in LaTeX: a table in the papers' style, and what its names stand for.

use std::io::{self, Write};

use super::{Backtracking, Column, Ending, Frame, Selected, Sink, Trace, fit_columns};
use crate::machine::Direction;
use crate::render::latex::{self, Table, math, text};
use crate::render::{Style, clip, report};
use crate::run::Limits;

/// The characters of the step, the rule, the direction and the gaps.
const FIXED: usize = 16;

pub(crate) struct LatexSink<W> {
    out: W,
    title: &'static str,
    width: usize,
    table: Table,
    columns: Vec<Column>,
    widths: Vec<usize>,
    backtracking: Backtracking,
    /// They follow the table.
    names: Vec<(String, String)>,
    bytes: usize,
}

impl<W: Write> LatexSink<W> {
    pub(crate) fn new(out: W, style: Style, trace: &mut Selected<'_>, limits: &Limits) -> Self {
        let columns = trace.columns().to_vec();
        // A term that is rewritten has no parts to name, so its cells take more lines.
        let lines = if trace.code().is_some() { 1 } else { 4 };
        let room = (style.width.saturating_sub(FIXED) * lines).min(latex::WIDEST);
        let has_live = trace.frame(&vec![1; columns.len()], 1).live_space.is_some();
        let widths = fit_columns(trace, room, limits);
        let head = |title: &str| format!(r"\tokamhead{{{}}}", text(title));
        let mut heading = vec![String::new(); 2];
        heading.extend(columns.iter().map(|column| {
            let (first, rest) = column.title.split_at_checked(1).unwrap_or(("", column.title));
            head(&(first.to_uppercase() + rest).replace("Environment", "Env."))
        }));
        heading.extend(has_live.then(|| head("Live")));
        heading.extend(trace.direction().map(|_| String::new()));
        let table = Table::new(&style, &format!("r{}", "l".repeat(heading.len() - 1)), &heading);
        let backtracking = trace.start.backtracking;
        LatexSink {
            out,
            title: trace.story().title,
            width: style.width,
            table,
            columns,
            widths,
            backtracking,
            names: Vec::new(),
            bytes: 0,
        }
    }
}

impl<W: Write> Sink for LatexSink<W> {
    fn widths(&self) -> (&[usize], usize) {
        (&self.widths, self.width.max(100))
    }

    fn frame(&mut self, step: u64, rule: Option<&'static str>, frame: Frame) -> io::Result<()> {
        let mark = if self.backtracking.after(rule, &frame) { r"\tokambacktracks" } else { "" };
        let mut cells = vec![
            format!(r"\tokamstep{{{step}}}"),
            rule.map(latex::arrow).unwrap_or_default() + mark,
        ];
        cells.extend(self.columns.iter().zip(&frame.cells).map(|(column, cell)| {
            let formula = math(&clip(cell, latex::WIDEST, false));
            match (column.key, frame.direction) {
                ("subterm", Some(Direction::Down)) => format!(r"\tokamdown{{{formula}}}"),
                ("context", Some(Direction::Up)) => format!(r"\tokamup{{{formula}}}"),
                _ => formula,
            }
        }));
        cells.extend(frame.live_space.map(|bits| bits.to_string()));
        cells.extend(frame.direction.map(|direction| math(report::arrow(direction))));
        self.bytes += frame.names.iter().map(|(_, meaning)| 64 + 4 * meaning.len()).sum::<usize>();
        self.names.extend(frame.names);
        self.table.row(&mut self.out, &cells)
    }

    fn end(&mut self, ending: &Ending) -> io::Result<()> {
        self.table.end(
            &mut self.out,
            &(latex::legend(&self.names)
                + &latex::note(&format!("{}. {}", self.title, ending.sentence()))),
        )
    }

    fn memory(&self) -> usize {
        self.bytes
    }
}
