//! Some steps and some columns of a trace.

use std::ops::RangeInclusive;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Column, Frame, Place, Playback, Trace};
use crate::render::abbreviations::words;
use crate::render::number::counted;
use crate::run::{Limit, Limits};
use crate::source::Diagnostic;

/// The most names that one state explains. Names refer to earlier names, so the first state of a
/// late part of a run could otherwise bring up all of them.
const MOST_NAMES: usize = 500;

/// What is shown of a run.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// The steps that are shown. `None` means all.
    pub steps: Option<RangeInclusive<u64>>,
    /// The columns that are shown, by their keys in JSON, in order. An empty list means all.
    pub columns: Vec<String>,
}

impl Selection {
    pub(crate) fn first(&self) -> u64 {
        self.steps.as_ref().map_or(0, |steps| *steps.start())
    }

    pub(crate) fn last(&self) -> u64 {
        self.steps.as_ref().map_or(u64::MAX, |steps| *steps.end())
    }

    /// For a run that has finished after so many steps, before the first one chosen.
    pub(crate) fn too_late(steps: u64) -> Diagnostic {
        Diagnostic::new(format!("the run has only {}", counted(steps, "step")))
            .with_help(format!("choose `--steps` within 0..{steps}"))
    }
}

/// A trace that starts at the first chosen step, and explains a name only once a cell shows it.
pub(super) struct Selected<'a> {
    pub(super) playback: Playback<'a>,
    pub(super) limits: &'a Limits,
    pub(super) columns: Vec<Column>,
    /// The place of each of those among all the columns of the trace.
    places: Vec<usize>,
    /// Whether there is a column for the live space.
    pub(super) has_live: bool,
    /// The meanings of the names that no cell has shown yet.
    unseen: FxHashMap<String, Vec<String>>,
    /// The names that a cell has shown.
    seen: FxHashSet<String>,
}

impl<'a> Selected<'a> {
    pub(super) fn new(
        trace: &'a mut dyn Trace,
        selection: &Selection,
        limits: &'a Limits,
    ) -> Result<Self, Diagnostic> {
        let all = trace.columns().to_vec();
        let place = |key: &String| {
            all.iter().position(|it| [it.key, it.title].contains(&&**key)).ok_or_else(|| {
                let keys = Vec::from_iter(all.iter().map(|it| it.key)).join(", ");
                Diagnostic::new(format!("this machine has no column `{}`", key.escape_debug()))
                    .with_help(format!("choose among {keys}"))
            })
        };
        // The direction and the live space are no part of a state, and come last.
        let keys = selection.columns.iter().filter(|key| !["dir", "live"].contains(&key.as_str()));
        let mut places = keys.map(place).collect::<Result<Vec<_>, _>>()?;
        if places.is_empty() {
            places.extend(0..all.len());
        }
        let is_figure = trace.code().is_some_and(|(_, style)| style.names_parts);
        let has_live = selection.columns.is_empty() && !is_figure
            || selection.columns.iter().any(|key| key == "live");
        let mut start = Place::default();
        start.go(trace, selection.first(), limits)?;
        if start.step < selection.first() {
            return Err(Selection::too_late(start.step));
        }
        let columns = places.iter().map(|&place| all[place]).collect();
        let mut playback = Playback::new(trace, start, limits);
        playback.last = selection.last();
        let (unseen, seen) = Default::default();
        let mut run = Selected { playback, limits, columns, places, has_live, unseen, seen };
        run.has_live = run.frame(&vec![1; run.columns.len()], 1).live_space.is_some();
        Ok(run)
    }

    /// Goes back to the first chosen step, and forgets all names. The place must not have moved.
    pub(super) fn restart(&mut self) -> Result<(), Limit> {
        let Playback { trace, place, .. } = &mut self.playback;
        (self.unseen, self.seen) = Default::default();
        trace.restart();
        trace.swap_names(&mut None);
        Place::default().go(*trace, place.step, self.limits)
    }

    /// As [`Trace::frame`], with only the chosen columns and the names that they show.
    pub(super) fn frame(&mut self, widths: &[usize], name_width: usize) -> Frame {
        let mut all = vec![3; self.playback.trace.columns().len()];
        self.places.iter().zip(widths).for_each(|(&place, &width)| all[place] = width);
        let mut frame = self.playback.trace.frame(&all, name_width);
        frame.live_space = frame.live_space.filter(|_| self.has_live);
        frame.cells = self.places.iter().map(|&place| frame.cells[place].clone()).collect();
        for (name, meaning) in std::mem::take(&mut frame.names) {
            match self.seen.contains(&name) || words(&name).count() > 1 {
                true => frame.names.push((name, meaning)),
                false => self.unseen.entry(name).or_default().push(meaning),
            }
        }
        // A name is shown by a cell, or by the meaning of a name that is shown.
        let mut next = 0;
        while let Some(text) =
            frame.cells.get(next).or_else(|| Some(&frame.names.get(next - frame.cells.len())?.1))
        {
            if frame.names.len() > MOST_NAMES {
                frame.names.push(("…".into(), "further names, not explained".into()));
                break;
            }
            let found =
                Vec::from_iter(words(text).filter_map(|word| self.unseen.remove_entry(word)));
            for (name, meanings) in found {
                frame.names.extend(meanings.into_iter().map(|meaning| (name.clone(), meaning)));
                self.seen.insert(name);
            }
            next += 1;
        }
        frame
    }
}
