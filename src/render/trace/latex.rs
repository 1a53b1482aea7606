//! A trace in LaTeX: a table in the papers' style, and then what its names stand for.

use std::io::{self, Write};

use super::widths::fit_columns;
use super::{Column, Ending, Frame, Place, Selected};
use crate::machine::Direction;
use crate::render::latex::{self, Legend, Table, math, text};
use crate::render::{Style, clip, report};
use crate::run::{Limit, Status};

/// The characters of the step, the rule, the direction and the gaps.
const FIXED: usize = 16;

pub(super) fn widths(run: &mut Selected<'_>, style: Style) -> Result<Vec<usize>, Limit> {
    // A term that is rewritten has no parts to name, so its cells take more lines.
    let lines = if run.playback.trace.code().is_some() { 1 } else { 4 };
    fit_columns(run, (style.width.saturating_sub(FIXED) * lines).min(latex::WIDEST))
}

pub(super) fn write(
    out: &mut dyn Write,
    run: &mut Selected<'_>,
    widths: &[usize],
    style: Style,
) -> io::Result<Ending> {
    let heading = heading(run);
    let mut table = Table::new(&style, &format!("r{}", "l".repeat(heading.len() - 1)), &heading);
    let (mut legend, mut shown, mut bytes) = (Legend::default(), Vec::new(), 0);
    let ending = loop {
        let (frame, place) = (run.frame(widths, style.width.max(100)), run.playback.place);
        let (cells, explained) = (row(place, &run.columns, &frame), legend.entries.len());
        bytes += frame.names.iter().map(|(_, meaning)| 64 + 4 * meaning.len()).sum::<usize>();
        legend.entries.extend(frame.names);
        let is_last = run.playback.trace.ending() == Some(Status::Finished);
        if !table.step(out, (place.step, is_last), &[cells], &legend)? {
            legend.entries.truncate(explained);
            let steps = place.step - 1;
            break Ending { status: Status::Finished, steps, outcome: None, goes_on: true };
        }
        if style.height.is_some() {
            shown.extend(frame.cells);
        }
        if let Some(ending) = run.playback.advance(bytes) {
            break ending;
        }
    };
    match ending.status {
        Status::Finished if !ending.goes_on => {}
        Status::Clash => table.row(out, &[String::new(), r"\tokamhead{clash}".into()])?,
        _ => table.dots(out)?,
    }
    if style.height.is_some() {
        legend = legend.of_names_in(shown.iter().map(String::as_str));
    }
    let caption = format!("{}. {}", run.playback.trace.story().title, ending.sentence());
    table.end(out, &legend, &caption)?;
    Ok(ending)
}

fn heading(run: &Selected<'_>) -> Vec<String> {
    let head = |title: &str| format!(r"\tokamhead{{{}}}", text(title));
    let mut heading = vec![String::new(); 2];
    heading.extend(run.columns.iter().map(|column| {
        let (first, rest) = column.title.split_at_checked(1).unwrap_or(("", column.title));
        head(&(first.to_uppercase() + rest).replace("Environment", "Env."))
    }));
    heading.extend(run.has_live.then(|| head("Live")));
    heading.extend(run.playback.trace.direction().map(|_| String::new()));
    heading
}

fn row(place: Place, columns: &[Column], frame: &Frame) -> Vec<String> {
    let mark = if place.is_backtracking(frame) { r"\tokambacktracks" } else { "" };
    let rule = place.rule.map(latex::arrow).unwrap_or_default() + mark;
    let mut cells = vec![format!(r"\tokamstep{{{}}}", place.step), rule];
    cells.extend(columns.iter().zip(&frame.cells).map(|(column, cell)| {
        let formula = math(&clip(cell, latex::WIDEST, false));
        match (column.key, frame.direction) {
            ("subterm", Some(Direction::Down)) => format!(r"\tokamdown{{{formula}}}"),
            ("context", Some(Direction::Up)) => format!(r"\tokamup{{{formula}}}"),
            _ => formula,
        }
    }));
    cells.extend(frame.live_space.map(|bits| bits.to_string()));
    cells.extend(frame.direction.map(|direction| math(report::arrow(direction))));
    cells
}
