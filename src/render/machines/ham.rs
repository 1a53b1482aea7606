//! The HAM.

use super::notation::{
    ENVIRONMENT, LOG, TAPE, environment, explain_environment, list_name, position,
};
use super::{Entry, iam};
use crate::machine::{Ham, HamEntry, HamRule, HamTapeItem, IamRule, Kind, List};
use crate::render::trace::{Column, Pen, Shown, Story};
use crate::term::NodeId;

pub(super) const HAM: Entry = Entry {
    spec: Kind::Ham.spec(),
    story: Story {
        title: Kind::Ham.spec().title,
        start: iam::START,
        waiting: "",
        rules: &[HamRule::SENTENCES, IamRule::SENTENCES],
    },
    start: |setup| {
        let (term, policy) = (setup.term, setup.options.policy);
        setup.show(Ham::new(term, policy)?, term)
    },
};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum HamPart {
    Closure(HamEntry),
    Position(HamEntry),
    Environment(List),
}

impl Ham<'_> {
    fn log_text(&self, pen: &mut Pen<'_, HamPart>, log: List, width: usize) -> String {
        pen.stack(self.logs.iter(log), width, |pen, (entry, _)| {
            pen.name('ℓ', HamPart::Position(entry))
        })
    }
}

impl Shown for Ham<'_> {
    type Entry = HamPart;
    const COLUMNS: &'static [Column] = &[Column::SUBTERM, Column::CONTEXT, LOG, ENVIRONMENT, TAPE];

    fn cells(&self, pen: &mut Pen<'_, HamPart>, widths: &[usize]) -> Vec<String> {
        vec![
            self.log_text(pen, self.current.log, widths[0]),
            environment(
                pen,
                &self.environments,
                self.current.environment,
                widths[1],
                HamPart::Closure,
            ),
            pen.stack(self.tape.iter().rev(), widths[2], |pen, item| match *item {
                HamTapeItem::Closure(closure) => pen.name('c', HamPart::Closure(closure)),
                HamTapeItem::Position(position) => pen.name('ℓ', HamPart::Position(position)),
            }),
        ]
    }

    fn explain(&self, entry: &HamPart, pen: &mut Pen<'_, HamPart>, width: usize) -> String {
        match *entry {
            HamPart::Closure(entry) | HamPart::Position(entry) => {
                let log = self.log_text(pen, entry.log, width / 4);
                let environment = list_name(pen, 'E', entry.environment, HamPart::Environment);
                position(pen, NodeId::ROOT, entry.at, &[log, environment], width)
            }
            HamPart::Environment(list) => explain_environment(
                pen,
                &self.environments,
                list,
                HamPart::Closure,
                HamPart::Environment,
            ),
        }
    }
}
