//! The states of the Linear λIAM, in the notation of Machinery section 3.

use super::{Column, Pen, Shown};
use crate::machine::{LinearIam, Symbol};
use crate::render::number::superscript;

impl Shown for LinearIam<'_> {
    /// Its symbols are short, so nothing gets a name.
    type Entry = std::convert::Infallible;
    const COLUMNS: &'static [Column] = &[Column::SUBTERM, Column::CONTEXT, Column::named("token")];

    fn cells(&self, pen: &mut Pen<'_, Self::Entry>, widths: &[usize]) -> Vec<String> {
        let symbols = self.token.iter().rev().map(Some).chain((self.unused > 0).then_some(None));
        vec![pen.stack(symbols, widths[0], |pen, symbol| match symbol {
            Some(Symbol::At) => "@".into(),
            Some(Symbol::Lambda) => pen.symbol("λ"),
            Some(Symbol::Backtrack) => "b".into(),
            Some(&Symbol::Variable(at)) => pen.printer.name(at).into(),
            None if self.unused <= 3 => pen.symbol(&vec!["@"; self.unused as usize].join("·")),
            None => pen.symbol(&format!("@{}", superscript(self.unused.into()))),
        })]
    }

    fn explain(&self, entry: &Self::Entry, _: &mut Pen<'_, Self::Entry>, _: usize) -> String {
        match *entry {}
    }
}
