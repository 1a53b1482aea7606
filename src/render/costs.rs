//! The figures of `cost`, as text that says what they measure.

use super::Style;
use super::number::{counted, grouped, short};
use super::report::partial;
use super::table::table;
use crate::cost::{Cost, Row};
use crate::machine::{Goal, Kind};
use crate::run::{Figure, Status};

/// A figure, marked as a lower bound unless its run finished.
pub(crate) fn bounded(figure: &Figure, status: Status) -> String {
    format!("{}{}", if status == Status::Finished { "" } else { "≥ " }, short(figure))
}

pub(super) fn heading(
    style: &Style,
    goal: Goal,
    aside: &str,
    beta: &Figure,
    status: Status,
) -> String {
    let goal = if goal == Goal::WeakHead { "weak head normal form" } else { "normal form" };
    let at_least = if status == Status::Finished { "" } else { "at least " };
    let plural = if beta.to_u64() == Some(1) { "" } else { "s" };
    style.bold(&format!("To the {goal}{aside}: {at_least}{} β-step{plural} by name", short(beta)))
        + "\n"
}

pub(super) const LOOPS: &str = "; it loops, and will never finish";
pub(super) const FIRST_LAMBDA: &str = " (the first λ)";

pub(super) fn units(style: &Style, size: usize, pointer_bits: u32) -> String {
    let nodes = counted(size as u64, "node");
    let time = "Time counts transitions. Space is the most that one state holds, in bits.";
    let space = format!("A pointer into this term of {nodes} takes X = {pointer_bits} bits.");
    format!("{}\n{}\n", style.dim(time), style.dim(&space))
}

/// Whether a cell can only approximate `figure`, though all its digits are known.
pub(super) fn is_long(figure: &Figure) -> bool {
    figure.is_exact() && figure.to_u64().is_none()
}

pub(super) fn in_full(style: &Style, label: &str, figure: &Figure) -> String {
    let digits = figure.to_string();
    format!("{}, all {} digits:\n{digits}\n", style.text(label), grouped(digits.len()))
}

/// Whether the only space known is that of every closure ever made.
pub(super) fn counts_garbage(row: &Row) -> bool {
    row.machine == Kind::Kam && row.live_space.is_none()
}

pub(super) fn cells(row: &Row) -> Vec<String> {
    let space = row.live_space.map_or_else(|| row.space.clone(), Figure::from);
    let [time, space] = [&row.steps, &space].map(|figure| bounded(figure, row.status));
    let mark = if counts_garbage(row) { "* " } else { "" };
    vec![row.machine.spec().title.to_owned(), time, format!("{mark}{space}")]
}

pub(super) const GARBAGE: &str =
    "* Every closure ever made, garbage too. `run -m kam --live-space` counts the live ones.";

/// Paragraphs, each of which ends its last line.
pub(super) fn joined(paragraphs: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(paragraphs).join("\n")
}

/// The figures as a table, and those that are too long for it in full.
pub fn cost(cost: &Cost, style: &Style) -> String {
    let mut paragraphs = Vec::new();
    for cost in [cost].into_iter().chain(cost.weak_head.as_deref()) {
        let aside = match cost.normal_size.filter(|_| cost.status == Status::Finished) {
            Some(size) => format!(", of {}", counted(size, "node")),
            None if cost.goal == Goal::WeakHead => FIRST_LAMBDA.into(),
            None => String::new(),
        };
        let rows = Vec::from_iter(Row::all_of(cost).iter().map(cells));
        paragraphs.push(heading(style, cost.goal, &aside, &cost.beta_steps, cost.status));
        paragraphs.push(table(style, &["machine", "time", "space"], [1, 2], rows));
        paragraphs.extend(
            partial(cost.status)
                .map(|partial| partial + if cost.loops { LOOPS } else { "" } + "\n"),
        );
    }
    let garbage = style.dim(GARBAGE);
    paragraphs.push(format!("{garbage}\n{}", units(style, cost.size, cost.pointer_bits)));
    let figures = [
        ("β-steps", &cost.beta_steps),
        ("KAM time", &cost.kam),
        ("KAM closures, in bits", &cost.kam_space),
        ("λJAM time", &cost.jam),
        ("λJAM space", &cost.jam_space),
        ("λIAM time", &cost.iam),
        ("λIAM space", &cost.iam_space),
    ];
    let space_kam =
        [("Space KAM time", &cost.space_kam), ("Space KAM space", &cost.space_kam_space)];
    let space_kam = space_kam.into_iter().filter_map(|(label, it)| Some((label, it.as_ref()?)));
    let long = figures
        .into_iter()
        .chain(space_kam)
        .filter(|(_, figure)| cost.status == Status::Finished && is_long(figure));
    joined(paragraphs.into_iter().chain(long.map(|(label, figure)| in_full(style, label, figure))))
}
