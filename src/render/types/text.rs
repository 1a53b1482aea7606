//! A derivation for the terminal: the conclusion first, and the premises of each rule under it.

use std::io::{self, Write};

use super::sheet::{Row, Sheet};
use crate::machine::Goal;
use crate::render::number::{counted, full};
use crate::render::{Style, clip, columns_of, report};
use crate::run::Figure;
use crate::term::NodeId;
use crate::types::{Line, Verified};

/// After so many levels the tree starts again at the left, marked with the levels skipped.
const LEVELS: usize = 10;

pub(crate) fn write(out: &mut dyn Write, sheet: &Sheet, style: &Style) -> io::Result<()> {
    let mut summary = sheet.summary();
    if let Some(ty) = &sheet.principal_type {
        let typing = Row { ty: ty.clone(), ..sheet.rows[0].clone() };
        // The labels are as wide as `derivation`, and two spaces follow.
        let lines = judgement(&typing, false, style.width.saturating_sub(12), style);
        summary.insert(0, ("typing", lines.join(&format!("\n{:12}", ""))));
    }
    if let Some((judgement, state)) = &sheet.witness {
        summary.push(("reached at", format!("{state} ({})", sheet.witness_place(*judgement))));
    }
    writeln!(out, "{}", report::fields(style, summary))?;
    tree(out, sheet, style)?;
    if !sheet.legend.is_empty() {
        writeln!(out, "\nwhere")?;
    }
    for (name, meaning) in &sheet.legend {
        let start = style.text(&format!("  {name} = ")).into_owned();
        let indent = " ".repeat(columns_of(&start));
        let meaning = style.text(meaning);
        let room = style.width.saturating_sub(indent.len());
        let lines = fill(meaning.split_inclusive(", "), room);
        writeln!(out, "{start}{}", lines.join(&format!("\n{indent}")))?;
    }
    let iam = sheet.weighted.costs().iam;
    if iam.to_u64().is_none() {
        writeln!(out, "\n{}\n{}", style.text("λIAM time in full:"), full(&iam))?;
    }
    if !sheet.notes.is_empty() {
        writeln!(out, "\n{}", style.dim(&sheet.notes.join("\n")))?;
    }
    Ok(())
}

/// The number and the weights of a judgement.
fn figures(sheet: &Sheet, line: &Line, style: &Style) -> Vec<String> {
    let number = line.judgement.map(|it| sheet.weighted.derivation().number(it).to_string());
    let cells = [number.unwrap_or_default()].into_iter().chain(sheet.weights(line));
    cells.map(|cell| style.text(&cell).into_owned()).collect()
}

/// One step of the way from the conclusion to a line.
#[derive(Clone, Copy, PartialEq)]
enum Branch {
    Middle,
    Last,
}

/// A line, or the premises left out of one.
enum Item {
    Line(usize),
    Omitted(usize),
}

fn tree(out: &mut dyn Write, sheet: &Sheet, style: &Style) -> io::Result<()> {
    let lines = &sheet.outline.lines;
    let figures: Vec<_> = lines.iter().map(|line| figures(sheet, line, style)).collect();
    let titles = sheet.shown.iter().map(|&weight| ["KAM", "λIAM", "space"][weight as usize]);
    let titles =
        Vec::from_iter(["#"].into_iter().chain(titles).map(|it| style.text(it).into_owned()));
    let width = |column: usize| {
        let cells = figures.iter().map(|row| &row[column]).chain([&titles[column]]);
        cells.map(|cell| columns_of(cell)).max().unwrap_or(0)
    };
    let widths: Vec<usize> = (0..figures[0].len()).map(width).collect();
    let margin = |cells: &[String]| -> String {
        let cells = cells.iter().map(String::as_str).chain(std::iter::repeat(""));
        cells.zip(&widths).map(|(cell, width)| format!("{cell:>width$}  ")).collect()
    };
    writeln!(out, "{}", style.bold(&(margin(&titles) + "rule and judgement")))?;
    let (mut pending, mut way) = (vec![(Item::Line(0), 0, None)], Vec::new());
    while let Some((item, level, branch)) = pending.pop() {
        way.truncate(level);
        way.extend(branch);
        let first = guides(&way, branch.is_some(), style);
        let index = match item {
            Item::Line(index) => index,
            Item::Omitted(count) => {
                let note = format!("… {} not shown", counted(count as u64, "premise"));
                writeln!(out, "{}{}", margin(&[]), style.dim(&(first + &note)))?;
                continue;
            }
        };
        let (line, row) = (&lines[index], &sheet.rows[index]);
        let premises = line.premises.clone().map(Item::Line);
        let above: Vec<_> =
            premises.chain((line.omitted > 0).then_some(Item::Omitted(line.omitted))).collect();
        let forks = above.len() > 1;
        let rule = format!("{:6}  ", style.text(&row.rule));
        let start = margin(&figures[index]);
        let room =
            style.width.saturating_sub(columns_of(&start) + columns_of(&first) + columns_of(&rule));
        let rest = guides(&way, false, style) + if forks { "│" } else { " " };
        let indent = " ".repeat(columns_of(&rule) - 1);
        let next_line = format!("\n{}{}{indent}", margin(&[]), style.dim(&rest));
        let text = judgement(row, sheet.is_witness(line), room, style).join(&next_line);
        writeln!(out, "{start}{}{}{text}", style.dim(&first), style.bold(&rule))?;
        // A sole premise stays in the column of its conclusion.
        for (from_last, item) in above.into_iter().rev().enumerate() {
            let branch = if from_last == 0 { Branch::Last } else { Branch::Middle };
            pending.push((item, way.len(), forks.then_some(branch)));
        }
    }
    Ok(())
}

/// The lines of the tree on the left of a row, which `starts` the last branch of `way` or not.
fn guides(way: &[Branch], starts: bool, style: &Style) -> String {
    let skipped = way.len().saturating_sub(1) / LEVELS * LEVELS;
    let mut text = if skipped > 0 { format!("+{skipped} ") } else { String::new() };
    for (level, &branch) in way.iter().enumerate().skip(skipped) {
        text += match (branch, starts && level + 1 == way.len(), style.ascii) {
            (Branch::Middle, true, false) => "├─ ",
            (Branch::Middle, true, true) => "+- ",
            (Branch::Last, true, false) => "└─ ",
            (Branch::Last, true, true) => "`- ",
            (Branch::Middle, false, _) => "│  ",
            (Branch::Last, false, _) => "   ",
        };
    }
    text
}

fn judgement(row: &Row, is_witness: bool, room: usize, style: &Style) -> Vec<String> {
    let separator = |entry: usize| if entry + 1 < row.environment.len() { "," } else { "" };
    let entries =
        row.environment.iter().enumerate().map(|(at, entry)| format!("{entry}{} ", separator(at)));
    let mark = is_witness.then(|| " ← largest state".to_owned());
    let pieces = entries.chain([format!("⊢ {} ", row.term), format!(": {} ", row.ty)]).chain(mark);
    fill(pieces.map(|piece| style.text(&piece).into_owned()), room)
}

/// Joins `pieces` into as few lines of `room` columns as they allow.
fn fill(pieces: impl Iterator<Item = impl AsRef<str>>, room: usize) -> Vec<String> {
    let (mut lines, mut used) = (Vec::<String>::new(), 0);
    for piece in pieces {
        let piece = piece.as_ref();
        match lines.last_mut().filter(|_| used + columns_of(piece.trim_end()) <= room.max(30)) {
            Some(line) => *line += piece,
            None => {
                lines.push(piece.to_owned());
                used = 0;
            }
        }
        used += columns_of(piece);
    }
    lines.iter().map(|line| line.trim().to_owned()).collect()
}

/// What `verify` says of a correct derivation.
pub(crate) fn verified(style: &Style, verified: &Verified) -> Vec<(&'static str, String)> {
    let Verified { term, system, rules, kam, iam, space, pointer_bits, heads, costs, typing } =
        verified;
    let room = style.width.saturating_sub(20).max(20);
    let term = style.printer(term).subterm(NodeId::ROOT, room);
    let [environment, ty] = typing.each_ref().map(|text| clip(text, room, style.ascii));
    let bits = |space: &Option<Figure>| {
        let space = space.as_ref().zip(*pointer_bits);
        space.map(|(space, x)| format!("{} (X = {x})", full(space))).unwrap_or_default()
    };
    let mut fields = vec![
        ("verified", format!("{system} types, {}, every weight", counted(*rules as u64, "rule"))),
        ("conclusion", format!("{environment} ⊢ {term} : {ty}").trim_start().to_owned()),
    ];
    if costs.as_ref().is_none_or(|costs| costs.goal != Goal::WeakHead) {
        let space = space.as_ref().map_or(String::new(), |_| format!(", space {}", bits(space)));
        fields.push(("weights", format!("KAM {}, λIAM {}{space}", full(kam), full(iam))));
        fields.push(match *heads {
            Some(heads) => (
                "principal",
                format!(
                    "yes, with {}, so these costs are to the normal form",
                    counted(heads, "head")
                ),
            ),
            None => ("principal", "no, so the weights are not the term's costs".into()),
        });
    }
    match costs {
        Some(costs) => fields.extend([
            ("KAM time", full(&costs.kam)),
            ("λIAM time", full(&costs.iam)),
            ("λIAM space", bits(&costs.space)),
        ]),
        None => fields
            .push(("KAM time", format!("at most {}, to the weak head normal form", full(kam)))),
    }
    fields.retain(|(_, value)| !value.is_empty());
    fields
}
