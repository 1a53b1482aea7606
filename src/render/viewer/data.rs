//! What the page's script is given. `script/data.js` declares the same shapes.

use std::collections::BTreeMap;
use std::io;

use serde::Serialize;

use super::source::Passages;
use super::{Pane, Recording};
use crate::machine::Direction;
use crate::render::figure::Spot;
use crate::render::markup::script_escaped;
use crate::run::Status;

/// One machine's run. A list that is not said to be otherwise has an entry for each state.
#[derive(Serialize)]
pub(super) struct Run<'a> {
    title: &'static str,
    /// The name, symbol and explanation of each rule that is used; the start comes first.
    rules: Vec<[String; 3]>,
    rule: Vec<usize>,
    /// `d` for ↓, `u` for ↑; empty if the machine has no direction.
    direction: String,
    /// The space; where there are listings, the size of the term.
    space: Vec<u64>,
    measure: &'static str,
    /// `1` within a backtracking phase, else `0`.
    backtracking: String,
    /// For each column, the number in `texts` of each state's cell.
    cells: &'a [Vec<usize>],
    /// The same for each piece of a listing.
    pieces: &'a [Vec<usize>],
    texts: &'a [String],
    /// Each name with its meaning.
    names: &'a [(String, String)],
    spots: &'a [Spot],
    /// The number in `spots` of where the token is.
    spot: &'a [usize],
    /// The same for where it came from, in the drawing that shows where it is.
    from: &'a [usize],
    /// For each drawing, the number of its first spot.
    sheets: Vec<usize>,
    #[serde(flatten)]
    passages: &'a Passages,
    /// What the drawing shows.
    kind: &'static str,
    /// The step at each moment of the page's clock; empty if the two are the same.
    moments: Vec<usize>,
    /// Why it stands still while another machine moves.
    waiting: &'static str,
    ending: String,
    finished: bool,
    /// The step of the first state.
    first: u64,
    /// Whether other steps can be asked for, and whether some of those come later.
    is_part: bool,
    goes_on: bool,
}

impl<'a> Run<'a> {
    pub(super) fn new(pane: &'a Pane, moments: Vec<usize>) -> Self {
        let Pane { recording, picture, passages, .. } = pane;
        let Recording { story, states, cells, pieces, sizes, texts, names, ending, .. } = recording;
        let mut numbers = BTreeMap::from_iter(recording.rules().map(|rule| (rule, 0)));
        let mut described = vec![["start".into(), String::new(), story.start.into()]];
        for (rule, number) in &mut numbers {
            *number = described.len();
            let sentence = story.sentence(rule).unwrap_or_default();
            described.push([(*rule).into(), crate::render::report::label(rule), sentence.into()]);
        }
        let letter = |direction| if direction == Direction::Down { 'd' } else { 'u' };
        let live: Option<Vec<u64>> = states.iter().map(|state| state.live_space).collect();
        let (measure, space) = match live {
            Some(live) => ("live space", live),
            None if !sizes.is_empty() => ("size", sizes.clone()),
            None => {
                let has_garbage = states.iter().any(|state| state.live_space.is_some());
                let measure = if has_garbage { "all closures made" } else { "space" };
                (measure, states.iter().filter_map(|state| state.space).collect())
            }
        };
        Run {
            title: story.title,
            rules: described,
            rule: states.iter().map(|state| state.rule.map_or(0, |rule| numbers[rule])).collect(),
            direction: states.iter().filter_map(|state| state.direction.map(letter)).collect(),
            space,
            measure,
            backtracking: states.iter().map(|s| if s.backtracking { '1' } else { '0' }).collect(),
            cells,
            pieces,
            texts,
            names,
            spots: &picture.spots,
            spot: &picture.path,
            from: &picture.from,
            sheets: picture.sheets.iter().map(|sheet| sheet.0).collect(),
            passages,
            first: recording.first,
            is_part: pane.is_part,
            goes_on: pane.goes_on,
            kind: picture.kind,
            moments,
            waiting: story.waiting,
            ending: ending.sentence(),
            finished: ending.status == Status::Finished,
        }
    }
}

/// Writes JSON that can stand inside a `<script>` element, in ASCII if asked.
pub(super) fn write(out: &mut dyn io::Write, runs: &[Run<'_>], ascii: bool) -> io::Result<()> {
    Ok(runs.serialize(&mut serde_json::Serializer::with_formatter(out, InScript { ascii }))?)
}

struct InScript {
    ascii: bool,
}

impl serde_json::ser::Formatter for InScript {
    fn write_string_fragment<W>(&mut self, out: &mut W, fragment: &str) -> io::Result<()>
    where
        W: ?Sized + io::Write,
    {
        out.write_all(
            script_escaped(fragment, |c| c == '<' || self.ascii && !c.is_ascii()).as_bytes(),
        )
    }
}
