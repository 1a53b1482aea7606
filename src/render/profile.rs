//! The shares of definitions and places in a run's time, as text and as JSON.

use serde::Serialize;

use super::number::short;
use super::report::{Block, Table};
use super::{Style, clip};
use crate::cost::Cost;
use crate::cost::profile::{Account, Place, Profile, Time};
use crate::source;
use crate::term::Origin;

/// A table shows the `TOP` largest rows, and any other row with a share of at least `NOTABLE`.
const TOP: usize = 10;
const NOTABLE: f64 = 0.05;
/// The most rows that a table shows, however many are notable.
const MOST_ROWS: usize = 24;
/// The characters kept of the text of a span.
const TEXT_WIDTH: usize = 40;

/// The name shown for the code that is in no definition.
pub(super) const TERM_ITSELF: &str = "(the term itself)";

/// A profile in the form that is shown: the time of each definition, and of each span of the
/// source.
#[derive(Serialize)]
pub(crate) struct Ranking<'t> {
    definitions: Vec<Definition<'t>>,
    spans: Vec<Span<'t>>,
}

#[derive(Serialize)]
struct Definition<'t> {
    /// `None` for what is in no definition.
    name: Option<&'t str>,
    source: Option<&'t str>,
    #[serde(flatten)]
    time: Time,
    #[serde(skip_serializing_if = "Option::is_none")]
    with_calls: Option<Time>,
}

#[derive(Serialize)]
struct Span<'t> {
    source: &'t str,
    line: usize,
    column: usize,
    /// Just after the last character.
    end_line: usize,
    end_column: usize,
    text: String,
    definition: Option<&'t str>,
    /// The definition in whose text the span lies. For a use of a name of the prelude, this differs
    /// from `definition`, which is charged with the time.
    #[serde(skip)]
    within: Option<&'t str>,
    #[serde(skip)]
    is_binding: bool,
    #[serde(flatten)]
    time: Time,
}

/// A line of a table: its labels, its own time, and its time with calls.
type Line<'a> = (Vec<String>, &'a Time, Option<&'a Time>);

impl<'t> Ranking<'t> {
    /// Sorts both lists by λIAM time, largest first. The tables sort them again, by KAM time.
    pub(crate) fn new(profile: Profile<'t>) -> Self {
        let definition = |Account { definition, own, with_calls }: Account<'t>| Definition {
            name: definition.map(|it| it.name),
            source: definition.map(|it| it.source),
            time: own,
            with_calls,
        };
        let mut definitions = Vec::from_iter(profile.definitions.into_iter().map(definition));
        let mut spans = spans(profile.places);
        let order = |a: &Time, b: &Time| b.iam.compare(&a.iam).then(b.kam.compare(&a.kam));
        definitions.sort_by(|a, b| order(&a.time, &b.time));
        spans.sort_by(|a, b| order(&a.time, &b.time));
        Ranking { definitions, spans }
    }

    pub(crate) fn blocks(&self, style: &Style, cost: &Cost) -> [Block; 5] {
        let name = |name: Option<&str>| {
            clip(name.unwrap_or(TERM_ITSELF), TEXT_WIDTH, style.ascii).into_owned()
        };
        let definitions = self
            .definitions
            .iter()
            .map(|row| (vec![name(row.name)], &row.time, row.with_calls.as_ref()));
        let spans = self.spans.iter().map(|row| {
            let file = row.source.rsplit(std::path::is_separator).next().unwrap_or_default();
            let place = format!("{file}:{}:{}", row.line, row.column);
            let code = match row.text.split_once('=').filter(|_| row.is_binding) {
                Some((bound, _)) => format!("(binding {}, with any recursion)", bound.trim()),
                None => row.text.clone(),
            };
            (vec![place, name(row.within), code], &row.time, None)
        });
        let calls = match self.definitions.iter().any(|row| row.with_calls.is_some()) {
            true => "`with calls` adds the work of the definitions that it names.",
            false => "There were too many chains of calls to say what each costs with its calls.",
        };
        [
            Block::Heading("Definitions, by the KAM's time in their own code".into()),
            Block::Table(ranked(cost, &["definition"], definitions.collect())),
            Block::Note(calls.into()),
            Block::Heading("Places, by the KAM's time at that node and not within it".into()),
            Block::Table(ranked(cost, &["place", "in", "code"], spans.collect())),
        ]
    }
}

fn ranked(cost: &Cost, labels: &[&str], mut lines: Vec<Line<'_>>) -> Table {
    lines.sort_by(|a, b| b.1.kam.compare(&a.1.kam));
    let has_calls = lines.iter().any(|line| line.2.is_some());
    let shares = |time: &Time| [time.kam.share_of(&cost.kam), time.iam.share_of(&cost.iam)];
    let (mut rows, mut others, mut rest) = (Vec::new(), 0, [0.0; 2]);
    let count = lines.len();
    for (labels, own, with_calls) in lines {
        let (parts, whole) = (shares(own), shares(with_calls.unwrap_or(own)));
        let is_notable = rows.len() < MOST_ROWS && whole.iter().any(|&share| share >= NOTABLE);
        if rows.len() >= TOP && count > TOP + 1 && !is_notable {
            (others, rest) = (others + 1, [rest[0] + parts[0], rest[1] + parts[1]]);
            continue;
        }
        let figures = [&own.kam, &own.iam].into_iter().zip(parts).zip(whole).flat_map(
            |((time, part), whole)| {
                [short(time), percent(part)].into_iter().chain(has_calls.then(|| percent(whole)))
            },
        );
        rows.push(figures.chain(labels).collect());
    }
    if others > 0 {
        let figures = rest.into_iter().flat_map(|part| {
            [String::new(), percent(part)].into_iter().chain(has_calls.then(String::new))
        });
        rows.push(figures.chain([format!("({others} more)")]).collect());
    }
    let titles = ["KAM time", "λIAM time"]
        .into_iter()
        .flat_map(|time| [time, "share"].into_iter().chain(has_calls.then_some("with calls")));
    let titles = Vec::from_iter(titles.chain(labels.iter().copied()));
    Table::new(&titles, 0..titles.len() - labels.len(), rows)
}

fn percent(share: f64) -> String {
    match 100.0 * share {
        ..0.05 => "<0.1%".to_owned(),
        percent => format!("{percent:.1}%"),
    }
}

/// Gives each place its text, and the lines and columns of its start and end. All the starts are
/// found in order, and then all the ends, so that the columns of a long line take only two passes.
fn spans<'t>(mut places: Vec<(Place<'t>, Time)>) -> Vec<Span<'t>> {
    places.sort_by_key(|(Place { origin, .. }, _)| origin.span.end);
    let with_end = |(place, time): (Place<'t>, Time)| {
        let Origin { source, span, .. } = place.origin;
        (place, time, source.locate(source::Span { start: span.end, ..span }))
    };
    let mut places = Vec::from_iter(places.into_iter().map(with_end));
    places.sort_by_key(|(Place { origin, .. }, ..)| (origin.source.name(), origin.span));
    let span = |(Place { origin, owner }, time, (end_line, end_column)): (Place<'t>, _, _)| {
        let (line, column) = origin.source.locate(origin.span);
        Span {
            source: origin.source.name(),
            line,
            column,
            end_line,
            end_column,
            text: one_line(origin.text()),
            definition: owner.map(|owner| owner.name),
            within: origin.definition,
            is_binding: origin.is_binding,
            time,
        }
    };
    places.into_iter().map(span).collect()
}

/// The start of `text`, with one space for each run of spaces and control characters.
fn one_line(text: &str) -> String {
    let end = text.char_indices().nth(8 * TEXT_WIDTH).map_or(text.len(), |(at, _)| at);
    let words = text[..end].split(|c: char| c.is_whitespace() || c.is_control());
    let more = (end < text.len()).then_some("…");
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).chain(more).collect();
    clip(&words.join(" "), TEXT_WIDTH, false).into_owned()
}
