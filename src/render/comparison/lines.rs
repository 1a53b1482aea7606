//! The table of a comparison. Each of its lines has figures, or the reason why it has none.

use crate::cost::{Comparison, Row};
use crate::machine::{Goal, Kind, Strategy};
use crate::render::costs::{
    GARBAGE, beta_steps, bounded, cells, could_run, counts_garbage, latex_titles, no_optimal,
};
use crate::render::halt;
use crate::render::number::{grouped, short};
use crate::render::report::Block::{self, Advice, Note};
use crate::render::report::{Table, stopped};
use crate::run::Status;

#[derive(Default)]
struct Line {
    /// Only the first line of each strategy names it, and has its β-steps in `beta`.
    strategy: &'static str,
    beta: String,
    machine: String,
    time: String,
    space: String,
    /// Why figures are missing.
    reason: String,
}

pub(super) fn table_and_notes(comparison: &Comparison) -> Vec<Block> {
    let rows = || comparison.machines.iter().chain(&comparison.more_machines);
    let find = |kind| rows().find(|row| row.machine == kind);
    let mut lines = Vec::new();
    let mut kinds = Vec::from_iter(Row::machines());
    kinds.sort_by_key(|kind| (kind.spec().strategy, kind.spec().is_token));
    let mut previous = None;
    for kind in kinds {
        let strategy = match kind.spec().strategy {
            same if same == previous => "",
            Some(Strategy::Value) => "by value",
            Some(Strategy::Need) => "by need",
            _ => "by name",
        };
        previous = kind.spec().strategy;
        let machine = kind.spec().title.into();
        let line = match find(kind).map(|row| row.with_z.as_deref().unwrap_or(row)) {
            Some(row) => Line::of(row, comparison),
            None if comparison.status != Status::Finished => Line::without("needs a whole run"),
            // Only a preview lacks these rows.
            None if matches!(kind, Kind::Cek | Kind::LazyKam) => Line::without("not yet finished"),
            None if kind != Kind::SpaceKam => Line::without("stops at the first λ"),
            None => Line::without("too many free variables: `--live-space`"),
        };
        let beta = if strategy.is_empty() { String::new() } else { line.beta };
        lines.push(Line { strategy, machine, beta, ..line });
    }
    let optimal = match comparison.beta_optimal {
        Some(families) => Line { beta: grouped(families), ..Line::default() },
        None if comparison.status != Status::Finished => Line::without("needs a whole run"),
        None => Line::without(&no_optimal(comparison.optimal_status)),
    };
    lines.push(Line { strategy: "optimal", ..optimal });
    let mut notes = find(Kind::Cek).map(|row| by_value(row, comparison)).unwrap_or_default();
    if lines.iter().any(|line| line.space.starts_with('*')) {
        notes.extend(garbage(rows()));
    }
    if lines.iter().any(|line| line.time.starts_with('≈') || line.space.contains('≈')) {
        let option = if comparison.goal == Goal::WeakHead { "" } else { " --to normal-form" };
        notes.push(Advice(format!("≈ marks five digits; `tokam cost{option}` tries for all.")));
    }
    let has_z = find(Kind::Cek).is_some_and(|row| row.with_z.is_some());
    notes.insert(0, Block::Table(table(lines, comparison.goal, has_z)));
    notes
}

/// `has_z` says whether the figures by value are for the program with `Z` in place of `Y`.
fn table(lines: Vec<Line>, goal: Goal, has_z: bool) -> Table {
    let header = ["strategy", "β-steps", "machine", "time", "space", ""];
    let has_reasons = lines.iter().any(|line| !line.reason.is_empty());
    let columns = header.len() - usize::from(!has_reasons);
    // The groups are for LaTeX. They say why a machine has no figures, but a missing optimal count
    // is left out, since its reason may name an option.
    let name = |it| if has_z && it == "by value" { "by value, with Z" } else { it };
    let group = |(number, line): (usize, &Line)| match (line.strategy, line.beta.is_empty()) {
        ("", _) | ("optimal", true) => None,
        (strategy, true) => Some((number, name(strategy), line.reason.clone())),
        (strategy, false) => Some((number, name(strategy), beta_steps(&line.beta))),
    };
    let groups = lines.iter().enumerate().filter_map(group).collect();
    let rows = lines.into_iter().map(|Line { strategy, beta, machine, time, space, reason }| {
        [strategy.into(), beta, machine, time, space, reason][..columns].to_vec()
    });
    let narrow = Some((2..5, latex_titles(goal)));
    Table { narrow, groups, ..Table::new(&header[..columns], [1, 3, 4], rows) }
}

impl Line {
    fn without(reason: &str) -> Line {
        Line { reason: reason.into(), ..Line::default() }
    }

    fn of(row: &Row, comparison: &Comparison) -> Line {
        // These machines are run on a budget below the user's fuel. If one exhausts it, the table
        // says that it gave up, and does not blame `--fuel`.
        let has_own_fuel = row.machine.spec().strategy != Some(Strategy::Name)
            || Row::unplanned().any(|kind| kind == row.machine);
        let is_given_up = has_own_fuel && comparison.status != Status::Fuel;
        match row.status {
            _ if row.diverges => return Line::without("never ends"),
            Status::Finished => {}
            status if row.steps.to_u64() == Some(0) => {
                return Line::without(&format!("did not run ({status})"));
            }
            Status::Fuel if is_given_up => {
                return Line::without(&format!("gave up after {} transitions", short(&row.steps)));
            }
            _ => {}
        }
        let [machine, time, space] = cells(row);
        let is_own_limit = row.status != comparison.status;
        let reason = stopped(row.status).filter(|_| is_own_limit).unwrap_or_default().into();
        Line { strategy: "", beta: bounded(&row.beta, row.status), machine, time, space, reason }
    }
}

/// Notes on the CEK's row: whether it ran the program with `Z` for `Y`, and why it did not finish.
fn by_value(row: &Row, comparison: &Comparison) -> Vec<Block> {
    let shown = row.with_z.as_deref().unwrap_or(row);
    if shown.status != Status::Finished && shown.steps.to_u64() == Some(0) {
        return Vec::new();
    }
    let mut said = Vec::from_iter(shown.pointer_bits.map(|x| {
        let own = if x == comparison.pointer_bits { String::new() } else { format!(" (X = {x})") };
        format!("By value, recursion uses `Z` in place of `Y`, as a strict language would{own}.")
    }));
    let subject = if said.is_empty() { "By value it" } else { "Even so, it" };
    let halt = shown.halt.as_ref();
    match (halt.and_then(halt::cause), halt::within(halt)) {
        (Some(cause), _) => said.push(format!("{subject} never ends: {cause}")),
        (None, here) if !here.is_empty() && comparison.status == Status::Finished => {
            said.push(format!("The CEK was still{here} when it stopped, and may never end."));
        }
        _ => {}
    }
    let said = (!said.is_empty()).then(|| Note(said.join(" ")));
    said.into_iter().chain(halt.and_then(halt::mend).map(Advice)).collect()
}

/// The footnote for spaces marked `*`, which count garbage too, and advice on how to get the live
/// space where that is feasible.
fn garbage<'a>(rows: impl Iterator<Item = &'a Row>) -> Vec<Block> {
    let why = |row: &Row| {
        let machine = row.machine.spec().title;
        match row.live_status.and_then(stopped) {
            Some(why) => Some(format!("Counting the {machine}'s live ones was {why}.")),
            None if could_run(row.status, &row.steps) => {
                Some(format!("`--live-space` counts the {machine}'s live ones."))
            }
            None => None,
        }
    };
    let advice = Vec::from_iter(rows.filter(|row| counts_garbage(row)).filter_map(why)).join(" ");
    [Block::Caveat(GARBAGE.into())]
        .into_iter()
        .chain((!advice.is_empty()).then_some(Advice(advice)))
        .collect()
}
