//! The states of the SIAM and the TIAM, each beside the λIAM state extracted from it.

use super::spell::in_context;
use crate::machine::{Iam, LoggedPosition};
use crate::render::trace::{Column, Pen, Shown};
use crate::types::TypedIam;

impl Shown for TypedIam<'_> {
    type Entry = LoggedPosition;

    const COLUMNS: &'static [Column] = &[
        Column::SUBTERM,
        Column::CONTEXT,
        Column { title: "#", key: "judgement" },
        Column::named("type"),
        Column::named("log"),
        Column::named("tape"),
    ];

    fn cells(&self, pen: &mut Pen<'_, LoggedPosition>, widths: &[usize]) -> Vec<String> {
        let (derivation, judgement) = (self.derivation(), self.judgement());
        let context: Vec<_> = self.context().collect();
        let ty = in_context(derivation.types(), derivation.type_of(judgement), &context, widths[1]);
        let mut cells = vec![judgement.index().to_string(), pen.symbol(&ty)];
        cells.extend(self.extract().cells(pen, &widths[2..]));
        cells
    }

    fn explain(
        &self,
        entry: &LoggedPosition,
        pen: &mut Pen<'_, LoggedPosition>,
        width: usize,
    ) -> String {
        // A logged position reads the same in every state.
        Iam::new(self.derivation().term(), 0).explain(entry, pen, width)
    }

    fn entry_bytes(entry: &LoggedPosition) -> usize {
        Iam::entry_bytes(entry)
    }

    /// The number of the judgement, which a line of an outline has too.
    fn site(&self) -> Option<u64> {
        Some(self.judgement().index() as u64)
    }
}
