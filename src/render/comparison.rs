//! What `compare` found, as text or as a figure.

use Paragraph::{Advice, Set, Text};

use super::costs::{
    FIRST_LAMBDA, GARBAGE, LOOPS, bounded, cells, counts_garbage, heading, in_full, is_long,
    joined, units,
};
use super::number::counted;
use super::report::{partial, stopped};
use super::table::table;
use super::{Style, clip, columns_of, latex};
use crate::cost::{Comparison, Origin, Row};
use crate::machine::{Goal, Kind};
use crate::normalize::decode::{Decoded, Summary};
use crate::run::{Figure, Status};

/// `compare` writes a figure out in full up to this many digits.
const MOST_DIGITS: f64 = 400.0;

const WHOLE: &str = ", the whole answer";

/// Why evaluation by value may not have finished on a term with a `Y`, and what to do.
pub(crate) const Y_LOOPS: [&str; 2] = [
    "`Y`, which recursive bindings use, loops by value",
    "try `--fixpoint z`, with each branch under a λ, as by value both are evaluated",
];

/// What `compare` found out about a term.
pub(crate) struct Findings {
    /// The search for the normal form, and as much of that as is shown.
    pub(crate) answer: Option<(Summary, Option<Decoded>)>,
    /// The comparison that goes furthest, and one to the weak head that comes before it.
    pub(crate) main: Comparison,
    pub(crate) weak_head: Option<Comparison>,
    pub(crate) rest: Rest,
}

/// What lies beyond the main comparison.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Rest {
    /// No β-step.
    Nothing,
    /// Nothing is said of it.
    Unknown,
    /// It was not asked for.
    Unasked,
    /// It did not come quickly.
    Slow,
    /// One of the user's limits came first.
    Stopped(Status),
}

/// As text, or as a figure. That has the tables, and what a reader needs to understand them.
pub(crate) fn comparison(style: &Style, findings: &Findings, is_latex: bool) -> String {
    let paragraphs = paragraphs(style, findings, is_latex);
    if !is_latex {
        return joined(paragraphs.into_iter().map(|(Text(it) | Advice(it) | Set(it))| it));
    }
    let source = paragraphs.into_iter().map(|paragraph| match paragraph {
        Text(text) => latex::note(text.trim_end()),
        Advice(text) => text.lines().map(|line| format!("% {}\n", latex::text(line))).collect(),
        Set(source) => source,
    });
    latex::document(style, latex::TABLES, &String::from_iter(source))
}

enum Paragraph {
    Text(String),
    /// For the user of the program, and not for the reader of a paper.
    Advice(String),
    /// Already in its format.
    Set(String),
}

fn paragraphs(style: &Style, findings: &Findings, is_latex: bool) -> Vec<Paragraph> {
    let Findings { answer: found, main, weak_head, rest } = findings;
    let mut paragraphs =
        Vec::from_iter(found.as_ref().and_then(|found| answer(style, found, is_latex)));
    if paragraphs.is_empty() && main.goal == Goal::NormalForm && main.status == Status::Finished {
        paragraphs.extend(
            found
                .as_ref()
                .map(|_| Advice("The answer itself did not come within the limits.\n".into())),
        );
    }
    let aside = match (main.goal, rest) {
        (Goal::WeakHead, Rest::Nothing) => ", which is the whole answer",
        (Goal::WeakHead, _) => FIRST_LAMBDA,
        _ => WHOLE,
    };
    paragraphs.extend(machines(style, main, aside, is_latex));
    if let Some(partial) = partial(main.status) {
        let doubt = match (main.goal, found) {
            (_, Some((Summary { status: Status::Finished, .. }, _))) => "",
            _ if main.loops => LOOPS,
            (Goal::WeakHead, _) => "; the term may not terminate",
            _ => "; the term may have no normal form",
        };
        paragraphs.push(Text(format!("{partial}{doubt}\n")));
    }
    if let Some(weak_head) = weak_head.as_ref().or(main.weak_head.as_deref()) {
        paragraphs.extend(machines(style, weak_head, FIRST_LAMBDA, is_latex));
    }
    if main.goal == Goal::WeakHead && main.status == Status::Finished {
        let note = match (rest, found) {
            (Rest::Nothing | Rest::Unknown, _) => None,
            (Rest::Stopped(status), _) => {
                stopped(*status).map(|why| format!("The way on to the whole answer was {why}."))
            }
            (Rest::Unasked, _) => {
                Some("For the cost of the whole answer, use `--to normal-form`.".into())
            }
            (Rest::Slow, Some((Summary { status: Status::Finished, .. }, _))) => Some(
                "The cost of the whole answer did not come quickly: try `--to normal-form`.".into(),
            ),
            (Rest::Slow, _) => Some(
                "No whole answer came quickly, and there may be none: try `--to normal-form`."
                    .into(),
            ),
        };
        paragraphs.extend(note.map(|note| Advice(note + "\n")));
    }
    let shown =
        || [Some(main), weak_head.as_ref(), main.weak_head.as_deref()].into_iter().flatten();
    let rows = || shown().flat_map(|it| it.machines.iter().chain(&it.more_machines));
    let is_given_up = |row: &Row| row.status != Status::Finished;
    let tried = || shown().flat_map(|it| it.more_machines.iter().filter(|_| it.is_trial));
    if main.status == Status::Finished && tried().any(is_given_up) {
        let advice = "A strategy that does not finish soon is given up; `--run` goes on.\n";
        paragraphs.push(Advice(advice.into()));
    }
    let is_stuck = |row: &Row| row.machine == Kind::Cek && is_given_up(row);
    if main.has_y && main.status == Status::Finished && rows().any(is_stuck) {
        paragraphs.push(Advice(style.text(&(Y_LOOPS.join(":\n") + ".\n")).into()));
    }
    let garbage =
        if is_latex { GARBAGE.split_inclusive('.').next().unwrap_or_default() } else { GARBAGE };
    let garbage = rows().any(counts_garbage).then(|| style.dim(garbage) + "\n");
    paragraphs
        .push(Text(garbage.unwrap_or_default() + &units(style, main.size, main.pointer_bits)));
    if main.status == Status::Finished {
        paragraphs.extend(digits(style, main).into_iter().map(Advice));
    }
    paragraphs
}

/// The normal form on one line, and what is to be said of it on the next.
fn answer(
    style: &Style,
    (summary, decoded): &(Summary, Option<Decoded>),
    is_latex: bool,
) -> Option<Paragraph> {
    let (decoded, is_whole) = (decoded.as_ref()?, summary.status == Status::Finished);
    let label = if is_whole { "Answer: " } else { "Start of the answer: " };
    let room = style.width.min(200).saturating_sub(columns_of(label)).max(10);
    let (text, comment) = (clip(&decoded.text, room, style.ascii), decoded.comment());
    if is_latex {
        let source = format!("\\tokamtitle{{{label}\\tokamformula{{{}}}}}\n", latex::math(&text));
        return Some(Set(source));
    }
    let comment = match text == decoded.text {
        true => comment,
        false if is_whole => format!(
            "{comment}  -- {}; `tokam nf --decode` gives all",
            counted(summary.size, "node")
        ),
        false => String::new(),
    };
    let is_short = columns_of(&text) + columns_of(&comment) <= room || comment.is_empty();
    let (gap, comment) = (if is_short { "" } else { "\n" }, clip(&comment, room, style.ascii));
    Some(Text(format!("{}{text}{gap}{}\n", style.bold(label), style.dim(&comment))))
}

fn machines(style: &Style, comparison: &Comparison, aside: &str, is_latex: bool) -> [Paragraph; 2] {
    let mut rows = Vec::from_iter(comparison.machines.iter().chain(&comparison.more_machines));
    rows.sort_by_key(|row| !matches!(row.machine, Kind::Kam | Kind::SpaceKam));
    let rows = rows.into_iter().map(|row| {
        let strategy = match row.machine {
            Kind::Kam => Some("by name"),
            Kind::Cek => Some("by value"),
            Kind::LazyKam => Some("by need"),
            _ => None,
        };
        let mut source = String::from(if row.source == Origin::Run { "run" } else { "computed" });
        if row.approximate {
            source += ", to five digits";
        }
        if row.status != Status::Finished {
            source += &format!(", partial ({})", row.status);
        }
        let lead = strategy.map(|it| [it.into(), bounded(&row.beta, row.status)]);
        [lead.unwrap_or_default().into(), cells(row), vec![source]].concat()
    });
    let header = ["strategy", "β-steps", "machine", "time", "space", "figures"];
    let heading = heading(style, comparison.goal, aside, &comparison.beta_steps, comparison.status);
    match is_latex {
        true => [latex::title(heading.trim_end()), tabular(rows)].map(Set),
        false => [heading, table(style, &header, [1, 3, 4], rows)].map(Set),
    }
}

/// Each strategy heads its machines, so that two long figures fit a narrow column.
fn tabular(rows: impl Iterator<Item = Vec<String>>) -> String {
    let mut source = String::from(
        "\\begin{tokamfit}\\begin{tabular}{@{}lrr@{}}\n  \\toprule\n  Machine & Time & Space \\\\\n",
    );
    for row in rows {
        let [strategy, beta, machine, time, space] =
            std::array::from_fn(|at| latex::text(&row[at]));
        if !strategy.is_empty() {
            let plural = if beta == "1" { "" } else { "s" };
            let title = format!("\\emph{{{strategy}}}: {beta} $\\beta$-step{plural}");
            source +=
                &format!("  \\midrule\n  \\multicolumn{{3}}{{@{{}}l@{{}}}}{{{title}}} \\\\\n");
        }
        source += &format!("  \\quad {machine} & {time} & {space} \\\\\n");
    }
    source + "  \\bottomrule\n\\end{tabular}\\end{tokamfit}\n"
}

/// The β-steps and the λIAM's time in full, and where to find the other long figures.
fn digits(style: &Style, comparison: &Comparison) -> Vec<String> {
    let (mut paragraphs, mut has_more) = (Vec::new(), false);
    let mut add = |label: Option<&str>, figure: &Figure| match label {
        Some(label) if is_long(figure) && figure.log10() < MOST_DIGITS => {
            paragraphs.push(in_full(style, label, figure));
        }
        _ => has_more |= figure.to_u64().is_none(),
    };
    add(Some("β-steps"), &comparison.beta_steps);
    for row in comparison.machines.iter().filter(|row| row.status == Status::Finished) {
        add((row.machine == Kind::Iam).then_some("λIAM time"), &row.steps);
        add(None, &row.space);
    }
    let option = if comparison.goal == Goal::WeakHead { "" } else { " --to normal-form" };
    paragraphs.extend(has_more.then(|| format!("`tokam cost{option}` tries for every digit.\n")));
    paragraphs
}
