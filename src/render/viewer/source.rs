//! The user's own text, and where in it the token stands.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::Recording;
use crate::render::clip;
use crate::term::{NodeId, Origin, Term};

/// A source is shown in passages of about this many bytes.
const PASSAGE: usize = 4000;

/// A passage, and a range of its bytes.
type Mark = [usize; 3];

#[derive(Default, Serialize)]
pub(super) struct Passages {
    passages: Vec<String>,
    /// For each position: its place in the user's text, and then in the prelude if it is there.
    marks: Vec<Vec<Mark>>,
    /// For each state, the number of its marks.
    mark: Vec<usize>,
}

impl Passages {
    /// Nothing, if the term was not read from text.
    pub(super) fn new(term: &Term, recording: &Recording) -> Passages {
        let (mut all, mut numbers, mut starts) =
            (Passages::default(), FxHashMap::default(), FxHashMap::default());
        let uses = Vec::from_iter(term.uses().filter(|(_, origin)| !origin.is_prelude));
        for state in &recording.states {
            let at = NodeId(state.position.unwrap_or(0));
            let Some(origin) = term.origin(at) else { return Passages::default() };
            let number = *numbers.entry(at).or_insert_with(|| {
                // The prelude uses nothing of the user's, so the last use before `at` leads there.
                let used = uses[..uses.partition_point(|&(start, _)| start <= at)].last();
                let used = used.filter(|_| origin.is_prelude).map(|&(_, used)| used);
                let marks = used.into_iter().chain([origin]).map(|origin| {
                    let (text, range) = (origin.source.text(), passage(origin));
                    let passage =
                        *starts.entry((text.as_ptr(), range.start)).or_insert_with(|| {
                            all.passages.push(text[range.clone()].trim_end().into());
                            all.passages.len() - 1
                        });
                    [
                        passage,
                        origin.span.start as usize - range.start,
                        (origin.span.end as usize).min(range.end) - range.start,
                    ]
                });
                let marks = marks.collect();
                all.marks.push(marks);
                all.marks.len() - 1
            });
            all.mark.push(number);
        }
        all
    }
}

/// The bytes around `origin` that are shown: of the prelude, its line.
fn passage(origin: Origin<'_>) -> std::ops::Range<usize> {
    let (text, at) = (origin.source.text(), origin.span.start as usize);
    if origin.is_prelude {
        let start = origin.source.line_of(origin.span.start).1;
        return start..text[at..].find('\n').map_or(text.len(), |end| at + end);
    }
    let boundary = |at: usize| crate::source::boundary(text, at);
    let start = at / PASSAGE * PASSAGE;
    boundary(start.saturating_sub(PASSAGE / 8))..boundary(start + PASSAGE + PASSAGE / 8)
}

/// The term as its author wrote it, on one line; of a long `let`, the body.
pub(super) fn gist(term: &Term) -> Option<String> {
    let [whole, body] = term.written()?;
    let (before, text) =
        if whole.len() > 80 && body != whole { ("let … in ", body) } else { ("", whole) };
    let line = Vec::from_iter(text.split_whitespace().take(120)).join(" ");
    Some(format!("{before}{}", clip(&line, 110, false)))
}
