//! The λIAM.

use super::Entry;
use super::notation::{LOG, TAPE, name_or_opaque, position};
use crate::machine::{
    Direction, Goal, Iam, IamDialogue, IamRule, Kind, Logged, LoggedPosition, OnTerm, Tape,
    TapeItem,
};
use crate::render::columns_of;
use crate::render::trace::{Column, Pen, Shown, Story};
use crate::term::Node;

pub(super) const IAM: Entry = Entry {
    spec: Kind::Iam.spec(),
    story: Story {
        title: Kind::Iam.spec().title,
        start: START,
        waiting: "",
        rules: &[IamRule::SENTENCES],
    },
    start: |setup| {
        let (term, options, limits) = (setup.term, setup.options, setup.limits);
        if options.goal == Goal::NormalForm {
            let code = term.close();
            return setup
                .show(IamDialogue::new(&code, options.pointer_bits(term), limits), &code.term);
        }
        setup.show(options.start(Iam::new(term, options.depth), Iam::reverse, limits)?, term)
    },
};

pub(super) const START: &str =
    "The token starts at the root, going ↓ in search of the head variable.";

/// A logged position this short is written out, as the papers do, and not named.
const SHORT: usize = 18;

fn local_name(pen: &mut Pen<'_, LoggedPosition>, logged: Logged<'_>) -> String {
    name_or_opaque(pen, 'ℓ', logged.variable(), || logged.to_owned())
}

fn local_position(pen: &mut Pen<'_, LoggedPosition>, logged: Logged<'_>, width: usize) -> String {
    let variable = logged.variable();
    let Node::Var { binder, .. } = pen.printer.term().node(variable) else {
        return local_name(pen, logged);
    };
    let log = pen.stack(logged.log(), width / 2, local_name);
    position(pen, binder, variable, &[log], width)
}

/// A stack is written out only if all of it fits; otherwise all its entries get names.
fn local_stack<'a>(
    pen: &mut Pen<'_, LoggedPosition>,
    items: impl Iterator<Item = TapeItem<&'a LoggedPosition>>,
    width: usize,
) -> String {
    let (items, mut whole) = (Vec::from_iter(items.take(width)), true);
    let inline = pen.tape(items.iter().copied(), usize::MAX, |pen, entry| {
        let text =
            (entry.view().pointers() == 1).then(|| local_position(pen, entry.view(), 4 * SHORT));
        text.filter(|text| columns_of(text) <= SHORT).unwrap_or_else(|| {
            whole = false;
            String::new()
        })
    });
    match whole && columns_of(&inline) <= width {
        true => inline,
        false => pen.tape(items.into_iter(), width, |pen, entry| local_name(pen, entry.view())),
    }
}

impl Shown for Iam<'_> {
    type Entry = LoggedPosition;
    const COLUMNS: &'static [Column] = &[Column::SUBTERM, Column::CONTEXT, LOG, TAPE];

    fn cells(&self, pen: &mut Pen<'_, LoggedPosition>, widths: &[usize]) -> Vec<String> {
        let log = local_stack(pen, self.log().iter().rev().map(TapeItem::Position), widths[0]);
        vec![log, local_stack(pen, self.tape().items(), widths[1])]
    }

    fn explain(
        &self,
        entry: &LoggedPosition,
        pen: &mut Pen<'_, LoggedPosition>,
        width: usize,
    ) -> String {
        local_position(pen, entry.view(), width)
    }

    fn entry_bytes(entry: &LoggedPosition) -> usize {
        8 * entry.view().pointers()
    }
}

impl Shown for IamDialogue<'_> {
    type Entry = LoggedPosition;
    const COLUMNS: &'static [Column] =
        &[Column::SUBTERM, Column::CONTEXT, LOG, TAPE, Column::named("question")];

    fn cells(&self, pen: &mut Pen<'_, LoggedPosition>, widths: &[usize]) -> Vec<String> {
        let mut cells = self.iam.cells(pen, widths);
        let question = self.next.as_ref().map(Iam::tape).map(Tape::items);
        cells.push(question.map(|items| local_stack(pen, items, widths[2])).unwrap_or_default());
        cells
    }

    fn explain(
        &self,
        entry: &LoggedPosition,
        pen: &mut Pen<'_, LoggedPosition>,
        width: usize,
    ) -> String {
        self.iam.explain(entry, pen, width)
    }

    fn entry_bytes(entry: &LoggedPosition) -> usize {
        Iam::entry_bytes(entry)
    }

    /// A question starts within as many phases as it has `o`s.
    fn backtracking(&self) -> Option<bool> {
        Some(self.iam.tape().positions() > usize::from(self.direction() == Direction::Up))
    }
}
