//! The Linear λIAM, in the notation of Machinery section 3.

use super::{Entry, iam};
use crate::machine::{LinearIam, LinearRule, Spec, Symbol, Takes, measure};
use crate::render::number::superscript;
use crate::render::trace::{Column, Pen, Shown, Story};

const SPEC: Spec = Spec {
    name: "linear-iam",
    title: "Linear λIAM",
    takes: &[Takes::AnyTerm, Takes::Depth],
    runner: |term, options, limits| {
        let mut machine = LinearIam::new(term, options.depth)?;
        Ok(measure(SPEC.name, &mut machine, options.pointer_bits(term), limits))
    },
};

pub(super) const LINEAR: Entry = Entry {
    spec: &SPEC,
    story: Story {
        title: SPEC.title,
        start: iam::START,
        waiting: "",
        rules: &[LinearRule::SENTENCES],
    },
    start: |setup| {
        let (term, depth) = (setup.term, setup.options.depth);
        setup.show(LinearIam::new(term, depth)?, term)
    },
};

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
