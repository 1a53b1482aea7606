//! Some steps and some columns of a trace.

use std::ops::RangeInclusive;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Column, Frame, Names, Place, Story, Trace};
use crate::machine::{Direction, Outcome};
use crate::render::Style;
use crate::render::number::counted;
use crate::run::{Limit, Limits, Status};
use crate::source::Diagnostic;
use crate::term::Term;

/// The first state of a late part of a run can lead to every name before it.
const MOST_NAMES: usize = 500;

/// What is shown of a run.
#[derive(Clone, Debug, Default)]
pub struct Selection {
    /// Without them, all.
    pub steps: Option<RangeInclusive<u64>>,
    /// Their keys in JSON, in order; with none, all.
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
pub(crate) struct Selected<'a> {
    trace: &'a mut dyn Trace,
    limits: &'a Limits,
    pub(super) start: Place,
    /// What kept the latest restart from getting there.
    pub(super) stopped: Option<Limit>,
    pub(super) steps: RangeInclusive<u64>,
    columns: Vec<Column>,
    /// The place of each among all the columns.
    places: Vec<usize>,
    /// Whether the live space is shown, if the machine has one.
    has_live: bool,
    /// The meanings of the names that no cell has shown yet, and the names that one has.
    unseen: FxHashMap<String, Vec<String>>,
    seen: FxHashSet<String>,
}

impl<'a> Selected<'a> {
    pub(crate) fn new(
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
        let (steps, (unseen, seen)) = (start.step..=selection.last(), Default::default());
        Ok(Selected {
            trace,
            limits,
            start,
            stopped: None,
            steps,
            columns,
            places,
            has_live,
            unseen,
            seen,
        })
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let words = text.split(|c: char| c == 'λ' || !c.is_alphanumeric() && !"_'-?".contains(c));
    words.map(|word| word.trim_matches('-'))
}

impl Trace for Selected<'_> {
    fn story(&self) -> &'static Story {
        self.trace.story()
    }

    fn code(&self) -> Option<(&Term, Style)> {
        self.trace.code()
    }

    fn columns(&self) -> &[Column] {
        &self.columns
    }

    fn frame(&mut self, widths: &[usize], name_width: usize) -> Frame {
        let mut all = vec![3; self.trace.columns().len()];
        self.places.iter().zip(widths).for_each(|(&place, &width)| all[place] = width);
        let mut frame = self.trace.frame(&all, name_width);
        frame.live_space = frame.live_space.filter(|_| self.has_live);
        frame.cells = self.places.iter().map(|&place| frame.cells[place].clone()).collect();
        for (name, meaning) in std::mem::take(&mut frame.names) {
            match self.seen.contains(&name) || words(&name).count() > 1 {
                true => frame.names.push((name, meaning)),
                false => self.unseen.entry(name).or_default().push(meaning),
            }
        }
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

    fn step(&mut self) -> Option<&'static str> {
        self.trace.step()
    }

    fn ending(&self) -> Option<Status> {
        self.trace.ending()
    }

    fn outcome(&self) -> Option<Outcome> {
        self.trace.outcome()
    }

    fn memory(&self) -> usize {
        self.trace.memory()
    }

    fn restart(&mut self) {
        self.trace.restart();
        (self.start, self.unseen, self.seen) = Default::default();
        self.stopped = self.start.go(self.trace, *self.steps.start(), self.limits).err();
    }

    fn swap_names(&mut self, names: &mut Names) {
        self.trace.swap_names(names);
    }

    fn direction(&self) -> Option<Direction> {
        self.trace.direction()
    }
}
