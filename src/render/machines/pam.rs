//! The λPAM.

use super::notation::{TAPE, name_or_opaque, position};
use super::{Entry, iam};
use crate::machine::{IamRule, JamRule, Kind, Pam};
use crate::render::trace::{Column, Pen, Sentences, Shown, Story};
use crate::term::NodeId;

pub(super) const PAM: Entry = Entry {
    spec: Kind::Pam.spec(),
    story: Story {
        title: Kind::Pam.spec().title,
        start: iam::START,
        waiting: "",
        rules: &[RULES, JamRule::SENTENCES, IamRule::SENTENCES],
    },
    start: |setup| {
        let (code, goal) = (setup.term.close(), setup.options.goal);
        setup.show(Pam::towards(goal, &code), &code.term)
    },
};

#[rustfmt::skip]
const RULES: Sentences = &[
    ("var", "The head variable is found. The token puts its position on the tape, follows one \
      pointer of the history for each argument that it leaves, and turns ↑ at the \
      binder."),
    ("arg", "The argument is found. The variable on the tape joins the history, with the old \
      index; the index now points to that entry, and the token turns ↓."),
    ("jmp", "The token jumps from this argument to the variable that the index points to in the \
      history, and the index goes down by one."),
];

impl Shown for Pam<'_> {
    type Entry = NodeId;
    const COLUMNS: &'static [Column] =
        &[Column::SUBTERM, Column::CONTEXT, Column::named("history"), Column::named("index"), TAPE];

    fn cells(&self, pen: &mut Pen<'_, NodeId>, widths: &[usize]) -> Vec<String> {
        let name = |pen: &mut Pen<'_, NodeId>, &at: &NodeId| name_or_opaque(pen, 'p', at, || at);
        let entries = (1..=self.history.made()).rev().filter_map(|k| self.entry(k));
        let history = pen.stack(entries, widths[0], |pen, (variable, index)| {
            format!("({}, {index})", name(pen, &variable))
        });
        let tape = pen.tape(self.tape.items(), widths[2], name);
        vec![history, self.index.to_string(), tape]
    }

    fn explain(&self, &variable: &NodeId, pen: &mut Pen<'_, NodeId>, width: usize) -> String {
        position(pen, NodeId::ROOT, variable, &[], width)
    }
}
