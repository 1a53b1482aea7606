//! The figures of `cost`, as a report that says what they measure.

use super::number::{counted, grouped, short};
use super::report::{Block, Report, Table, stopped};
use super::{Style, halt};
use crate::cost::{Cost, Row};
use crate::machine::{Goal, Kind};
use crate::run::{Figure, Limits, Status};

/// A figure, marked as a lower bound unless its run finished.
pub(crate) fn bounded(figure: &Figure, status: Status) -> String {
    format!("{}{}", if status == Status::Finished { "" } else { "≥ " }, short(figure))
}

/// The heading of a table of costs. `aside` follows the name of the goal, as [`FIRST_LAMBDA`] does.
pub(super) fn heading(goal: Goal, aside: &str, beta: &Figure, status: Status) -> Block {
    let goal = if goal == Goal::WeakHead { "weak head normal form" } else { "normal form" };
    Block::Heading(match status {
        Status::Finished => format!("To the {goal}{aside}: {} by name", beta_steps(&short(beta))),
        _ if beta.to_u64() == Some(0) => format!("To the {goal}{aside}: stopped before any β-step"),
        _ => format!("To the {goal}{aside}: at least {} by name", beta_steps(&short(beta))),
    })
}

/// The titles of a table of costs in LaTeX. They give the goal and the unit, since a fragment has
/// no heading or notes.
pub(super) fn latex_titles(goal: Goal) -> Vec<String> {
    let goal = if goal == Goal::WeakHead { "To weak head normal form" } else { "To normal form" };
    [goal, "Time", "Space (bits)"].map(String::from).into()
}

/// `count`, with its unit.
pub(super) fn beta_steps(count: &str) -> String {
    format!("{count} β-step{}", if count == "1" { "" } else { "s" })
}

pub(super) const FIRST_LAMBDA: &str = " (the first λ)";

pub(super) fn units(size: usize, pointer_bits: u32) -> String {
    let nodes = counted(size as u64, "node");
    let time = "Time counts transitions. Space is the most that one state holds, in bits.";
    format!("{time}\nA pointer into this term of {nodes} takes X = {pointer_bits} bits.")
}

/// Whether a cell can only approximate `figure`, though all its digits are known.
fn is_long(figure: &Figure) -> bool {
    figure.is_exact() && figure.to_u64().is_none()
}

fn in_full((label, figure): (&str, &Figure)) -> Block {
    let text = figure.to_string();
    Block::Verbatim { label: format!("{label}, all {} digits:", grouped(text.len())), text }
}

/// Whether the only space known is that of every closure ever made.
pub(super) fn counts_garbage(row: &Row) -> bool {
    matches!(row.machine, Kind::Kam | Kind::LazyKam) && row.live_space.is_none()
}

pub(super) fn cells(row: &Row) -> [String; 3] {
    let space = row.live_space.map_or_else(|| row.space.clone(), Figure::from);
    let [time, space] = [&row.steps, &space].map(|figure| bounded(figure, row.status));
    let mark = if counts_garbage(row) { "* " } else { "" };
    [row.machine.spec().title.to_owned(), time, format!("{mark}{space}")]
}

pub(super) const GARBAGE: &str = "* Every closure ever made, garbage too.";

/// Whether a machine with this time would finish with the usual fuel, so that running it is good advice.
pub(super) fn could_run(status: Status, time: &Figure) -> bool {
    status == Status::Finished && time.to_u64().is_some_and(|time| time <= Limits::default().fuel)
}

/// Why there is no optimal count, for a term that reaches its goal. `status` is that of its run.
pub(super) fn no_optimal(status: Option<Status>) -> String {
    status.and_then(stopped).unwrap_or("only with `--optimal`").into()
}

/// The figures as a table, and those that are too long for it in full.
pub fn cost(cost: &Cost, style: &Style) -> String {
    report(cost).text(style)
}

pub(crate) fn report(cost: &Cost) -> Report {
    let verdict = halt::verdict(cost.status, cost.halt.as_ref());
    let mut blocks = Vec::from_iter(verdict.map(Block::Verdict));
    // A run that never ends has lower bounds, but they say nothing.
    let shown = [cost].into_iter().chain(cost.weak_head.as_deref()).filter(|it| !it.diverges);
    let Some(last) = shown.clone().next_back() else { return Report(blocks) };
    for cost in shown {
        let aside = match cost.normal_size.filter(|_| cost.status == Status::Finished) {
            Some(size) => format!(", of {}", counted(size, "node")),
            None if cost.goal == Goal::WeakHead => FIRST_LAMBDA.into(),
            None => String::new(),
        };
        let rows = Vec::from_iter(Row::all_of(cost).iter().map(|row| cells(row).into()));
        blocks.push(heading(cost.goal, &aside, &cost.beta_steps, cost.status));
        let table = Table::new(&["machine", "time", "space"], [1, 2], rows);
        blocks.push(Block::Table(Table { narrow: Some((0..3, latex_titles(cost.goal))), ..table }));
        if cost.status == Status::Finished {
            let missing =
                "The Space KAM's figures were too much to compute; `--live-space` insists.";
            blocks.extend(cost.space_kam.is_none().then(|| Block::Advice(missing.into())));
            let optimal =
                cost.beta_optimal.map_or_else(|| no_optimal(cost.optimal_status), grouped);
            let by_need = grouped(cost.beta_need);
            blocks.push(Block::Note(format!("β-steps by need: {by_need}; optimal: {optimal}")));
        }
    }
    let advice = " `run -m kam --live-space` counts the live ones.";
    let advice = if could_run(last.status, &last.kam) { advice } else { "" };
    let units = units(cost.size, cost.pointer_bits);
    blocks.push(Block::Aside(format!("{GARBAGE}{advice}\n{units}")));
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
    Report(blocks.into_iter().chain(long.map(in_full)).collect())
}
