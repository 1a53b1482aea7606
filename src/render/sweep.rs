//! The rows of a sweep, as a table, CSV or a plot.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Serialize;

use super::costs::bounded;
use super::growth::Fit;
use super::number::short;
use super::plot::{Plot, Series};
use super::report::{Block, Report, Table};
use super::table::table;
use super::{Style, halt};
use crate::cost::{self, Cost, Halt};
use crate::machine::Kind;
use crate::run::{Figure, Limit, Meter, Run, Status};

/// One member's figures.
#[derive(Serialize)]
pub(crate) struct Row {
    pub(crate) n: u64,
    #[serde(flatten)]
    pub(crate) figures: Figures,
}

#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum Figures {
    Lambda {
        #[serde(flatten)]
        cost: Box<Cost>,
        #[serde(flatten)]
        runs: Runs,
    },
    Esc {
        size: usize,
        principal: u64,
        #[serde(flatten)]
        run: Run,
    },
    /// Figures that an earlier command has computed.
    #[serde(skip)]
    Given { status: Status, cells: Vec<Cell> },
}

/// The figures that take a run of some machine. Each is `None` unless that run finished.
#[derive(Serialize)]
pub(crate) struct Runs {
    pub(crate) beta_value: Option<u64>,
    /// Where the run by value loops, if it is proved never to end.
    #[serde(skip)]
    pub(crate) endless_by_value: Option<Halt>,
    pub(crate) beta_need: Option<u64>,
    pub(crate) kam_live_space: Option<u64>,
    /// If the term is a Turing machine's.
    #[serde(flatten)]
    pub(crate) turing: Option<Turing>,
    /// The figures of [`OTHER_SERIES`], by their keys.
    #[serde(flatten)]
    pub(crate) others: BTreeMap<&'static str, Option<u64>>,
}

/// The key and the title of a machine's time, and then those of its space.
type Headings = [(String, String); 2];

/// The series of the machines that are [simply run](cost::Row::unplanned).
pub(crate) static OTHER_SERIES: LazyLock<Vec<(Kind, Headings)>> = LazyLock::new(|| {
    let headings = |kind: Kind| {
        let (key, title) = (kind.name().replace('-', "_"), kind.spec().title);
        [(key.clone(), format!("{title} time")), (key + "_space", format!("{title} space"))]
    };
    cost::Row::unplanned().map(|kind| (kind, headings(kind))).collect()
});

/// The steps of a Turing machine, and the cells that its head has been on, if it has halted.
#[derive(Clone, Copy, Serialize)]
pub(crate) struct Turing {
    pub(crate) turing_steps: Option<u64>,
    pub(crate) turing_cells: Option<u64>,
}

/// The key and the title of each series but the [`OTHER_SERIES`].
const TITLES: &[(&str, &str)] = &[
    ("size", "size"),
    ("steps", "transitions"),
    ("principal", "principal"),
    ("bang", "bang"),
    ("lolli", "lolli"),
    ("pointer_bits", "X"),
    ("beta", "β by name"),
    ("kam", "KAM time"),
    ("jam", "λJAM time"),
    ("iam", "λIAM time"),
    ("iam_space", "λIAM space"),
    ("kam_space", "KAM closures"),
    ("jam_space", "λJAM space"),
    ("normal_size", "normal form"),
    ("beta_value", "by value"),
    ("beta_need", "by need"),
    ("kam_live_space", "KAM live space"),
    ("space_kam", "Space KAM time"),
    ("space_kam_space", "Space KAM space"),
    ("turing_steps", "Turing steps"),
    ("turing_cells", "cells"),
    ("beta_optimal", "optimal"),
];

/// The key and the title of every series.
pub(crate) fn all_series() -> impl Iterator<Item = (&'static str, &'static str)> {
    let others = OTHER_SERIES.iter().flat_map(|(_, headings)| headings);
    TITLES.iter().copied().chain(others.map(|(key, title)| (key.as_str(), title.as_str())))
}

/// One figure of a row.
#[derive(Clone)]
pub(crate) struct Cell {
    /// Its name in CSV and in `--series`.
    pub(crate) key: &'static str,
    /// `None` if it did not come.
    pub(crate) figure: Option<Figure>,
}

/// The figures that a table or a plot leaves out unless asked.
pub(crate) const MINOR: [&str; 5] =
    ["pointer_bits", "kam_space", "jam_space", "kam_live_space", "space_kam"];

/// Whether the figure called `key` is known without evaluating the λ-term.
fn is_of_input(key: &str) -> bool {
    matches!(key, "size" | "pointer_bits" | "turing_steps" | "turing_cells")
}

/// Whether the figure called `key` comes from a run of its own, and so is whole even if the lazy
/// run stopped early.
fn has_own_run(key: &str) -> bool {
    let mut others = OTHER_SERIES.iter().flat_map(|(_, headings)| headings);
    matches!(key, "beta_value" | "beta_need") || others.any(|(other, _)| other == key)
}

impl Cell {
    fn title(&self) -> &'static str {
        all_series().find(|(key, _)| *key == self.key).map_or(self.key, |(_, title)| title)
    }

    fn unit(&self) -> &'static str {
        match self.key {
            "size" | "normal_size" => "nodes",
            "turing_cells" => "cells",
            key if key == "pointer_bits" || key.ends_with("_space") => "bits",
            _ => "steps",
        }
    }
}

impl Row {
    pub(crate) fn status(&self) -> Status {
        match &self.figures {
            Figures::Lambda { cost, .. } => cost.status,
            Figures::Esc { run, .. } => run.status,
            Figures::Given { status, .. } => *status,
        }
    }

    /// Why the figure called `key` does not exist, if its run is proved never to end.
    fn endless(&self, key: &str) -> Option<&Halt> {
        let Figures::Lambda { cost, runs } = &self.figures else { return None };
        match key {
            _ if is_of_input(key) => None,
            _ if cost.diverges => cost.halt.as_ref(),
            "beta_value" => runs.endless_by_value.as_ref(),
            _ => None,
        }
    }

    /// All its figures, in the order of the columns of CSV. A new column goes last, so that none moves.
    pub(crate) fn cells(&self) -> Vec<Cell> {
        let cell = |key, it: &Figure| Cell { key, figure: Some(it.clone()) };
        let count = |key, it: Option<u64>| Cell { key, figure: it.map(Figure::from) };
        let (cost, runs) = match &self.figures {
            Figures::Lambda { cost, runs } => (cost, runs),
            Figures::Given { cells, .. } => return cells.clone(),
            Figures::Esc { size, principal, run } => {
                return vec![
                    count("size", Some(*size as u64)),
                    count("steps", Some(run.steps)),
                    count("principal", Some(*principal)),
                    count("bang", Some(run.transitions.get("bang"))),
                    count("lolli", Some(run.transitions.get("lolli"))),
                ];
            }
        };
        let mut cells = vec![
            count("size", Some(cost.size as u64)),
            count("pointer_bits", Some(cost.pointer_bits.into())),
            cell("beta", &cost.beta_steps),
            cell("kam", &cost.kam),
            cell("jam", &cost.jam),
            cell("iam", &cost.iam),
            cell("iam_space", &cost.iam_space),
            cell("kam_space", &cost.kam_space),
            cell("jam_space", &cost.jam_space),
        ];
        cells.extend(cost.normal_size.map(|size| count("normal_size", Some(size))));
        let maybe = |key, it: &Option<Figure>| Cell { key, figure: it.clone() };
        cells.extend([
            count("beta_value", runs.beta_value),
            count("beta_need", runs.beta_need),
            count("kam_live_space", runs.kam_live_space),
            maybe("space_kam", &cost.space_kam),
            maybe("space_kam_space", &cost.space_kam_space),
        ]);
        if let Some(turing) = runs.turing {
            cells.push(count("turing_steps", turing.turing_steps));
            cells.push(count("turing_cells", turing.turing_cells));
        }
        cells.push(count("beta_optimal", cost.beta_optimal));
        let others = OTHER_SERIES.iter().flat_map(|(_, headings)| headings);
        cells.extend(others.map(|(key, _)| count(key, runs.others[key.as_str()])));
        cells
    }

    /// The cells called `keys`, in that order; with no keys, the main ones.
    fn chosen(&self, keys: &[String]) -> Vec<Cell> {
        let mut cells = self.cells();
        let rank = |cell: &Cell| keys.iter().position(|key| key == cell.key);
        let is_main = |cell: &Cell| keys.is_empty() && !MINOR.contains(&cell.key);
        cells.retain(|cell| is_main(cell) || rank(cell).is_some());
        // Without keys, the size and the β-steps come before the machines.
        let is_late = |cell: &Cell| cell.key != "size" && !cell.key.starts_with("beta");
        cells.sort_by_key(|cell| (rank(cell), is_late(cell)));
        cells
    }
}

pub(crate) fn text(style: &Style, rows: &[Row], keys: &[String]) -> String {
    let Some(first) = rows.first() else { return String::new() };
    let mut header = vec!["n"];
    header.extend(first.chosen(keys).iter().map(Cell::title));
    let numbers = 0..header.len();
    let partial = |row: &Row| row.status() != Status::Finished;
    header.extend(rows.iter().any(partial).then_some("status"));
    let line = |row: &Row| {
        let figures = row.chosen(keys).into_iter().map(|cell| match &cell.figure {
            _ if row.endless(cell.key).is_some() => "∞".into(),
            None => "?".into(),
            Some(figure) if is_of_input(cell.key) || has_own_run(cell.key) => short(figure),
            Some(figure) => bounded(figure, row.status()),
        });
        let status = partial(row).then(|| match row.endless("beta") {
            Some(_) => "never ends".into(),
            None => format!("partial ({})", row.status()),
        });
        [row.n.to_string()].into_iter().chain(figures).chain(status).collect()
    };
    let cells =
        || rows.iter().flat_map(|row| row.chosen(keys).into_iter().map(move |it| (row, it)));
    let endless = cells().find_map(|(row, cell)| Some((row.n, row.endless(cell.key)?)));
    let endless = endless.map(|(n, halt)| {
        let [cause, mend] = [halt::cause(halt), halt::mend(halt)].map(Option::unwrap_or_default);
        style.wrapped(format!("∞ never ends. For n = {n}, {cause} {mend}").trim_end())
    });
    let is_gap =
        |(row, cell): &(&Row, Cell)| cell.figure.is_none() && row.endless(cell.key).is_none();
    // Only a member that has its other figures can gain from a longer run.
    let could_come = keys.is_empty() && cells().filter(is_gap).any(|(row, _)| !partial(row));
    let gaps = match (could_come, cells().any(|it| is_gap(&it))) {
        (true, _) => "? did not come soon. `--series` gives it the whole limits.\n",
        (_, true) => "? did not come within the limits.\n",
        _ => "",
    };
    let notes = endless.unwrap_or_default() + gaps;
    let gap = if notes.is_empty() { "" } else { "\n" };
    table(style, &header, numbers, rows.iter().map(line)) + gap + &notes
}

/// For each series, its key, its title, and the law of its figures up to the first that is missing.
pub(crate) fn fits(
    rows: &[Row],
    keys: &[String],
    meter: &Meter,
) -> Result<Vec<(&'static str, &'static str, Fit)>, Limit> {
    let finished = rows.iter().take_while(|row| row.status() == Status::Finished);
    let table = Vec::from_iter(finished.map(|row| (row.n, row.chosen(keys))));
    let cells = rows.first().map(|row| row.chosen(keys)).unwrap_or_default();
    let pointer_bits = Vec::from_iter(rows.iter().map_while(|row| {
        let cell = row.cells().into_iter().find(|cell| cell.key == "pointer_bits")?;
        u32::try_from(cell.figure?.to_u64()?).ok()
    }));
    let fit = |(column, cell): (usize, &Cell)| {
        let members =
            table.iter().map_while(|(n, cells)| Some((*n, cells[column].figure.clone()?)));
        let members = Vec::from_iter(members);
        let pointer_bits = pointer_bits.get(..members.len()).filter(|_| cell.unit() == "bits");
        Ok((cell.key, cell.title(), Fit::new(&members, pointer_bits, meter)?))
    };
    cells.iter().enumerate().map(fit).collect()
}

pub(crate) fn laws(fits: &[(&str, &str, Fit)]) -> Report {
    let rows = fits
        .iter()
        .map(|(_, title, fit)| [(*title).to_owned()].into_iter().chain(fit.cells()).collect());
    let table = Table::new(&["figure", "law", "evidence"], [], rows);
    Report(vec![Block::Caveat("Conjectures, not theorems:".into()), Block::Table(table)])
}

pub(crate) fn csv(out: impl std::io::Write, rows: &[Row], keys: &[String]) -> std::io::Result<()> {
    let cells = |row: &Row| if keys.is_empty() { row.cells() } else { row.chosen(keys) };
    let mut writer = csv::Writer::from_writer(out);
    let as_io = |error: csv::Error| match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => std::io::Error::other(format!("{other:?}")),
    };
    if let Some(first) = rows.first() {
        let keys = cells(first).into_iter().map(|cell| cell.key);
        writer.write_record(["n", "status"].into_iter().chain(keys)).map_err(as_io)?;
    }
    for row in rows {
        let figures = cells(row)
            .into_iter()
            .map(|cell| cell.figure.map(|it| it.to_string()).unwrap_or_default());
        let record = [row.n.to_string(), row.status().to_string()].into_iter().chain(figures);
        writer.write_record(record).map_err(as_io)?;
    }
    writer.flush()
}

/// Members that reached a limit are left out, since their figures are only lower bounds.
pub(crate) fn plot(
    title: &str,
    parameter: &str,
    rows: &[Row],
    keys: &[String],
    linear: bool,
) -> Plot {
    let cells = rows.first().map(|row| row.chosen(keys)).unwrap_or_default();
    let finished = rows.iter().filter(|row| row.status() == Status::Finished);
    let table = Vec::from_iter(finished.map(|row| (row.n, row.chosen(keys))));
    let curve = |(column, cell): (usize, &Cell)| {
        let points = table.iter().filter_map(|(n, it)| Some((*n, it[column].figure.clone()?)));
        Series { label: cell.title(), unit: cell.unit(), points: points.collect() }
    };
    let series = Vec::from_iter(cells.iter().enumerate().map(curve));
    let has_gaps = series.iter().any(|series| series.points.len() < table.len());
    let left_out = rows.len() - table.len();
    let members = format!("{left_out} of {} members, which reached a limit", rows.len());
    let mut points = series.iter().flat_map(|series| &series.points);
    let has_zeros = points.any(|(n, figure)| figure.to_u64() == Some(0) || *n == 0 && !linear);
    let notes = [
        (left_out > 0, &*members),
        (has_gaps, "figures whose runs did not finish"),
        (has_zeros, "zeros"),
    ];
    let notes = Vec::from_iter(notes.into_iter().filter_map(|(is, note)| is.then_some(note)));
    let note = (!notes.is_empty()).then(|| format!("not drawn: {}", notes.join("; ")));
    let is_partial = left_out > 0 || has_gaps;
    Plot { title: title.into(), parameter: parameter.into(), series, linear, is_partial, note }
}
