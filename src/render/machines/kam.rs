//! The KAM.

use super::Entry;
use super::notation::{ENVIRONMENT, Part, environment, explain_environment, list_name, position};
use crate::machine::{Closure, Goal, Kam, KamRule, Kind};
use crate::render::trace::{Column, Pen, Shown, Story};
use crate::term::NodeId;

pub(super) const KAM: Entry = Entry {
    spec: Kind::Kam.spec(),
    story: Story {
        title: Kind::Kam.spec().title,
        start: "The machine starts at the root, with an empty environment and stack.",
        waiting: "It has hopped, and waits here while the others search for the same argument.",
        rules: &[KamRule::SENTENCES],
    },
    start: |setup| {
        let (term, goal) = (setup.term, setup.options.goal);
        setup.show(Kam::towards(goal, term), term)
    },
};

pub(super) const COLUMNS: &[Column] = &[
    Column::SUBTERM,
    Column::CONTEXT,
    ENVIRONMENT,
    Column::named("stack"),
    Column::named("waiting"),
];

/// Arguments wait only on the way to the normal form.
pub(super) fn columns(goal: Goal) -> &'static [Column] {
    &COLUMNS[..COLUMNS.len() - usize::from(goal == Goal::WeakHead)]
}

impl Shown for Kam<'_> {
    type Entry = Part<Closure>;
    const COLUMNS: &'static [Column] = COLUMNS;
    const DIRECTED: bool = false;

    fn columns(&self) -> &'static [Column] {
        columns(self.goal)
    }

    fn cells(&self, pen: &mut Pen<'_, Self::Entry>, widths: &[usize]) -> Vec<String> {
        let list = self.current.environment;
        let mut cells = vec![environment(pen, &self.environments, list, widths[0], Part::Bound)];
        for (closures, &width) in [&self.stack, &self.waiting].into_iter().zip(&widths[1..]) {
            let name =
                |pen: &mut Pen<'_, Self::Entry>, &closure| pen.name('c', Part::Bound(closure));
            cells.push(pen.stack(closures.iter().rev(), width, name));
        }
        cells
    }

    fn explain(&self, entry: &Self::Entry, pen: &mut Pen<'_, Self::Entry>, width: usize) -> String {
        match *entry {
            Part::Bound(closure) if closure.is_fresh() => {
                format!("(fresh, {})", pen.printer.name(closure.code))
            }
            Part::Bound(closure) => {
                let environment = list_name(pen, 'E', closure.environment, Part::Environment);
                position(pen, NodeId::ROOT, closure.code, &[environment], width)
            }
            Part::Environment(list) => {
                explain_environment(pen, &self.environments, list, Part::Bound, Part::Environment)
            }
        }
    }
}
