//! The figures of `run`, `cost` and `compare`, as text.

use std::fmt::Write;

use super::Style;
use super::number::{counted, full, grouped, short};
use super::table::table;
use crate::cost::{Comparison, Cost, Origin};
use crate::machine::{Direction, Kind, Outcome, Report};
use crate::run::{Figure, Run, Status, Transitions};

/// A machine's name in the papers, from its name in options.
pub(crate) fn title(machine: &str) -> String {
    let kind = [Kind::Iam, Kind::Jam, Kind::Pam].into_iter().find(|kind| kind.name() == machine);
    match machine {
        "linear-iam" => "Linear λIAM".into(),
        "net-iam" => "IAM on the net".into(),
        "good" => "good strategy".into(),
        _ => kind.map_or_else(|| machine.to_uppercase(), |kind| kind.title().into()),
    }
}

/// `dot1 4, dot2 4, …`
pub(crate) fn transitions(transitions: &Transitions) -> String {
    let counts = transitions.iter().map(|(rule, count)| format!("{rule} {}", grouped(count)));
    counts.collect::<Vec<_>>().join(", ")
}

/// Why a run stopped, where it did not finish.
pub(crate) fn stopped(status: Status) -> Option<&'static str> {
    Some(match status {
        Status::Finished => return None,
        Status::Fuel => "stopped at the fuel limit (--fuel)",
        Status::Memory => "stopped at the memory limit (--memory)",
        Status::Timeout => "stopped at the time limit (--timeout)",
        Status::Interrupted => "interrupted",
        Status::Clash => "stopped at a clash",
    })
}

/// The line that marks figures as partial, where they are.
pub(crate) fn partial(status: Status) -> Option<String> {
    stopped(status).map(|why| format!("partial: {why}"))
}

pub(crate) fn arrow(direction: Direction) -> &'static str {
    if direction == Direction::Up { "↑" } else { "↓" }
}

pub(crate) fn outcome(outcome: &Outcome) -> String {
    match outcome {
        Outcome::Abstraction => "an abstraction".into(),
        Outcome::Free { head, arguments } => {
            format!("head {head}, free, with {}", counted(*arguments, "argument"))
        }
        Outcome::Bound { head, arguments } => {
            format!(
                "head bound by abstraction {head} (from 0), with {}",
                counted(*arguments, "argument")
            )
        }
    }
}

/// Lines of `label  value`, with the values aligned.
pub(crate) fn fields<'a>(
    style: &Style,
    fields: impl IntoIterator<Item = (&'a str, String)>,
) -> String {
    let fields: Vec<_> =
        fields.into_iter().map(|(label, value)| (style.text(label), value)).collect();
    let width = fields.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0);
    let mut text = String::new();
    for (label, value) in fields.iter().filter(|(_, value)| !value.is_empty()) {
        let value = style.text(value);
        // A list of counts is the one value that is long and has places to break.
        let is_list = style.terminal && label == "transitions";
        let (mut line, mut used) = (style.dim(&format!("{label:width$}")) + "  ", width + 2);
        for piece in value.split_inclusive(", ") {
            if is_list && used + piece.len() > style.width {
                line = format!("{}\n{:2$}", line.trim_end(), "", width + 2);
                used = width + 2;
            }
            (line, used) = (line + piece, used + piece.len());
        }
        _ = writeln!(text, "{line}");
    }
    text
}

/// The fields that every run has.
pub(crate) fn run_fields(machine: &str, run: &Run) -> Vec<(&'static str, String)> {
    vec![
        ("machine", title(machine)),
        ("status", partial(run.status).unwrap_or_else(|| "finished".into())),
        ("steps", grouped(run.steps)),
        ("transitions", transitions(&run.transitions)),
    ]
}

pub(crate) fn report_fields(report: &Report) -> Vec<(&'static str, String)> {
    let mut fields = run_fields(report.machine, &report.run);
    fields.push(("space", format!("{} (X = {})", grouped(report.space), report.pointer_bits)));
    fields.extend(report.result.as_ref().map(|result| ("result", outcome(result))));
    fields
}

fn summary(size: usize, pointer_bits: u32, beta: u64, status: Status) -> String {
    let at_least = if status == Status::Finished { "" } else { "at least " };
    format!(
        "{}, X = {pointer_bits}, {at_least}{}",
        counted(size as u64, "node"),
        counted(beta, "β-step")
    )
}

/// A figure, marked as a lower bound unless its run finished.
pub(crate) fn bounded(figure: &Figure, status: Status) -> String {
    format!("{}{}", if status == Status::Finished { "" } else { "≥ " }, short(figure))
}

/// A line for a figure that its cell could only approximate.
fn in_full(style: &Style, label: &str, figure: &Figure, most_digits: f64) -> String {
    if !figure.is_exact() || figure.to_u64().is_some() {
        return String::new();
    }
    let line = match figure.log10() < most_digits {
        true => {
            let digits = full(figure);
            format!("{label}, all {} digits:\n{digits}\n", grouped(digits.len()))
        }
        false => format!("{label} in full: `tokam cost`\n"),
    };
    format!("\n{}", style.text(&line))
}

pub(crate) fn cost(style: &Style, cost: &Cost) -> String {
    let row = |name: &str, time, space| {
        vec![name.to_owned(), bounded(time, cost.status), bounded(space, cost.status)]
    };
    let rows = [
        row("KAM", &cost.kam, &cost.kam_space),
        row("λJAM", &cost.jam, &cost.jam_space),
        row("λPAM", &cost.jam, &cost.jam_space),
        row("λIAM", &cost.iam, &cost.iam_space),
    ];
    let summary = summary(cost.size, cost.pointer_bits, cost.beta, cost.status);
    let mut text = format!("{}\n\n", style.text(&summary));
    text += &table(style, &["machine", "time", "space"], [1, 2], rows);
    match partial(cost.status) {
        Some(partial) => _ = writeln!(text, "\n{partial}"),
        None => {
            text += &in_full(style, "λIAM time", &cost.iam, f64::INFINITY);
            text += &in_full(style, "λIAM space", &cost.iam_space, f64::INFINITY);
        }
    }
    text
}

pub(crate) fn comparison(style: &Style, comparison: &Comparison) -> String {
    let Comparison { size, pointer_bits, beta, status, ref machines } = *comparison;
    let rows = machines.iter().map(|row| {
        let mut source = String::from(if row.source == Origin::Run { "run" } else { "computed" });
        if row.approximate {
            source += ", to five digits";
        }
        if row.status != Status::Finished {
            _ = write!(source, ", partial ({})", row.status);
        }
        let figures = [&row.steps, &row.space].map(|figure| bounded(figure, row.status));
        [[row.machine.title().to_owned()].as_slice(), &figures, &[source]].concat()
    });
    let mut text = format!("{}\n\n", style.text(&summary(size, pointer_bits, beta, status)));
    text += &table(style, &["machine", "time", "space", "figures"], [1, 2], rows);
    if let Some(partial) = partial(status) {
        _ = writeln!(text, "\n{partial}; the term may not terminate");
    }
    for row in machines.iter().filter(|row| row.status == Status::Finished) {
        text += &in_full(style, &format!("{} time", row.machine.title()), &row.steps, 400.0);
        text += &in_full(style, &format!("{} space", row.machine.title()), &row.space, 400.0);
    }
    text
}
