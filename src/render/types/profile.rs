//! The shares of definitions and source spans in a run's time, as text and as JSON.

use serde::Serialize;

use crate::render::number::short;
use crate::render::table::table;
use crate::render::{Style, clip};
use crate::run::Figure;
use crate::term::Term;
use crate::types::{Natural, Profile, Share};

/// A table has so many rows for each of the two times, then one for all the others.
const TOP: usize = 8;
/// The characters kept of the text of a span.
const TEXT_WIDTH: usize = 40;

#[derive(Serialize)]
pub(crate) struct Ranking {
    #[serde(skip)]
    total: Time,
    definitions: Vec<Definition>,
    spans: Vec<Span>,
}

#[derive(Serialize)]
struct Time {
    kam: Natural,
    iam: Natural,
}

#[derive(Serialize)]
struct Definition {
    /// `None` for what is in no definition.
    name: Option<String>,
    source: Option<String>,
    #[serde(flatten)]
    time: Time,
}

#[derive(Serialize)]
struct Span {
    source: String,
    line: usize,
    column: usize,
    text: String,
    definition: Option<String>,
    #[serde(flatten)]
    time: Time,
}

impl From<&Share> for Time {
    fn from(share: &Share) -> Time {
        Time { kam: share.kam.into(), iam: share.iam.clone() }
    }
}

impl Ranking {
    /// `term` must have been read from a source.
    pub(crate) fn new(profile: &Profile, term: &Term) -> Ranking {
        let definition = |share: &Share| {
            let origin = term.origin(share.at).filter(|origin| origin.definition.is_some());
            Definition {
                name: origin.and_then(|origin| origin.definition).map(str::to_owned),
                source: origin.map(|origin| origin.source.name().to_owned()),
                time: share.into(),
            }
        };
        let definitions = profile.definitions.iter().map(definition).collect();
        Ranking { total: (&profile.total).into(), definitions, spans: spans(&profile.spans, term) }
    }

    pub(crate) fn text(&self, style: &Style) -> String {
        let name = |name: &Option<String>, none: &str| {
            clip(name.as_deref().unwrap_or(none), TEXT_WIDTH, style.ascii).into_owned()
        };
        let definitions = self
            .definitions
            .iter()
            .map(|row| (vec![name(&row.name, "(the term itself)")], &row.time));
        let spans = self.spans.iter().map(|row| {
            let file = row.source.rsplit(std::path::is_separator).next().unwrap_or_default();
            let place = format!("{file}:{}:{}", row.line, row.column);
            (vec![place, name(&row.definition, ""), row.text.clone()], &row.time)
        });
        let definitions = self.table(style, &["definition"], definitions);
        format!("\n{definitions}\n{}", self.table(style, &["place", "in", "sub-term"], spans))
    }

    /// `rows` come by λIAM time. After the first few, the next few are chosen by KAM time.
    fn table<'a>(
        &self,
        style: &Style,
        titles: &[&str],
        rows: impl Iterator<Item = (Vec<String>, &'a Time)>,
    ) -> String {
        let cells = |(labels, time): (Vec<String>, &Time)| {
            let pairs = [(&time.iam, &self.total.iam), (&time.kam, &self.total.kam)];
            let figures = pairs.into_iter().flat_map(|(part, total)| {
                [short(&part.figure()), percent(&part.figure(), &total.figure())]
            });
            figures.chain(labels).collect::<Vec<_>>()
        };
        let mut rows: Vec<_> = rows.collect();
        if let Some(rest) = rows.get_mut(TOP..) {
            rest.sort_by(|(_, a), (_, b)| b.kam.cmp(&a.kam));
        }
        let others = if rows.len() > 2 * TOP + 1 { rows.split_off(2 * TOP) } else { Vec::new() };
        let times = || others.iter().map(|(_, time)| time);
        let sum = Time { kam: times().map(|t| &t.kam).sum(), iam: times().map(|t| &t.iam).sum() };
        let last = (!others.is_empty()).then(|| (vec![format!("({} others)", others.len())], &sum));
        let titles = [&["λIAM time", "share", "KAM time", "share"], titles].concat();
        table(style, &titles, 0..4, rows.into_iter().map(cells).chain(last.map(cells)))
    }
}

fn percent(part: &Figure, total: &Figure) -> String {
    match 100.0 * 10f64.powf(part.log10() - total.log10()) {
        ..0.05 => "<0.1%".to_owned(),
        share => format!("{share:.1}%"),
    }
}

/// Goes through each source in order, so that no line is counted through twice.
fn spans(shares: &[Share], term: &Term) -> Vec<Span> {
    let origins =
        shares.iter().enumerate().filter_map(|(rank, share)| Some((rank, term.origin(share.at)?)));
    let mut origins: Vec<_> = origins.collect();
    origins.sort_by_key(|(_, origin)| (origin.source.text().as_ptr(), origin.span));
    let mut spans = Vec::with_capacity(origins.len());
    let (mut current_line, mut offset, mut column) = (None, 0, 1);
    for (rank, origin) in origins {
        let (text, range) = (origin.source.text(), origin.span.range());
        let (line, start) = origin.source.line_of(origin.span.start);
        if current_line.replace((text.as_ptr(), line)) != Some((text.as_ptr(), line)) {
            (offset, column) = (start, 1);
        }
        column += text[offset..range.start].chars().count();
        offset = range.start;
        let span = Span {
            source: origin.source.name().to_owned(),
            line,
            column,
            text: one_line(&text[range]),
            definition: origin.definition.map(str::to_owned),
            time: (&shares[rank]).into(),
        };
        spans.push((rank, span));
    }
    spans.sort_unstable_by_key(|(rank, _)| *rank);
    spans.into_iter().map(|(_, span)| span).collect()
}

/// The start of `text`, with one space for each run of spaces and control characters.
fn one_line(text: &str) -> String {
    let end = text.char_indices().nth(8 * TEXT_WIDTH).map_or(text.len(), |(at, _)| at);
    let words = text[..end].split(|c: char| c.is_whitespace() || c.is_control());
    let more = (end < text.len()).then_some("…");
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).chain(more).collect();
    clip(&words.join(" "), TEXT_WIDTH, false).into_owned()
}
