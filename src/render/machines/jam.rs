//! The λJAM.

use super::notation::{LOG, TAPE, name_or_opaque, position};
use super::{Entry, iam};
use crate::machine::{GlobalPosition, IamRule, Jam, JamRule, Kind, List};
use crate::render::trace::{Column, Pen, Shown, Story};
use crate::term::NodeId;

pub(super) const JAM: Entry = Entry {
    spec: Kind::Jam.spec(),
    story: Story {
        title: Kind::Jam.spec().title,
        start: iam::START,
        waiting: "It has jumped, and waits here while the λIAM backtracks to the same variable.",
        rules: &[JamRule::SENTENCES, IamRule::SENTENCES],
    },
    start: |setup| {
        let (code, goal) = (setup.term.close(), setup.options.goal);
        setup.show(Jam::towards(goal, &code), &code.term)
    },
};

fn global_name(pen: &mut Pen<'_, GlobalPosition>, position: GlobalPosition) -> String {
    name_or_opaque(pen, 'ℓ', position.variable, || position)
}

impl Jam<'_> {
    fn log_text(&self, pen: &mut Pen<'_, GlobalPosition>, log: List, width: usize) -> String {
        pen.stack(self.logs.iter(log), width, |pen, (entry, _)| global_name(pen, entry))
    }
}

impl Shown for Jam<'_> {
    type Entry = GlobalPosition;
    const COLUMNS: &'static [Column] = &[Column::SUBTERM, Column::CONTEXT, LOG, TAPE];

    fn cells(&self, pen: &mut Pen<'_, GlobalPosition>, widths: &[usize]) -> Vec<String> {
        let log = self.log_text(pen, self.log, widths[0]);
        vec![log, pen.tape(self.tape.items(), widths[1], |pen, &entry| global_name(pen, entry))]
    }

    fn explain(
        &self,
        entry: &GlobalPosition,
        pen: &mut Pen<'_, GlobalPosition>,
        width: usize,
    ) -> String {
        let log = self.log_text(pen, entry.log, width / 3);
        position(pen, NodeId::ROOT, entry.variable, &[log], width)
    }
}
