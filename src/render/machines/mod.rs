//! Every machine on λ-terms: how its states are written, and what its rules do.

mod ham;
mod iam;
mod jam;
mod kam;
mod linear;
mod net;
mod notation;
mod pam;
mod space_kam;
mod strategies;
mod typed;

use super::Style;
use super::trace::{OnTermTrace, Shown, Story, Trace};
use crate::machine::{Options, Spec};
use crate::run::Limits;
use crate::source::Diagnostic;
use crate::term::Term;

/// The one list of machines. The first is the default.
pub(crate) static MACHINES: &[Entry] = &[
    iam::IAM,
    jam::JAM,
    pam::PAM,
    kam::KAM,
    space_kam::SPACE_KAM,
    strategies::CEK,
    strategies::LAZY_KAM,
    ham::HAM,
    linear::LINEAR,
    net::ON_NET,
    typed::SIAM,
    typed::TIAM,
];

pub(crate) struct Entry {
    pub(crate) spec: &'static Spec,
    story: Story,
    /// Puts the literal machine in its first state, and gives it to [`Setup::show`].
    start: fn(Setup<'_>) -> Result<(), Diagnostic>,
}

/// A run that is about to be traced. The machine has admitted the term and the options.
struct Setup<'a> {
    term: &'a Term,
    options: &'a Options,
    limits: &'a Limits,
    style: Style,
    story: &'static Story,
    visit: &'a mut dyn FnMut(&mut dyn Trace),
}

impl Setup<'_> {
    /// `code` is the term that `machine` stands in.
    fn show(self, machine: impl Shown, code: &Term) -> Result<(), Diagnostic> {
        let x = self.options.pointer_bits(self.term);
        (self.visit)(&mut OnTermTrace::new(self.story, machine, code, x, self.style));
        Ok(())
    }
}

impl Entry {
    pub(crate) fn named(name: &str) -> Option<&'static Entry> {
        MACHINES.iter().find(|entry| entry.spec.name == name)
    }

    /// Gives the trace of a run to `visit`, while whatever it borrows is alive.
    pub(crate) fn trace<T>(
        &'static self,
        (term, options): (&Term, &Options),
        style: Style,
        limits: &Limits,
        visit: &mut dyn FnMut(&mut dyn Trace) -> T,
    ) -> Result<T, Diagnostic> {
        self.spec.admit(term, options)?;
        let mut result = None;
        let visit = &mut |trace: &mut dyn Trace| result = Some(visit(trace));
        (self.start)(Setup { term, options, limits, style, story: &self.story, visit })?;
        Ok(result.expect("a machine that starts is shown"))
    }
}

impl From<crate::machine::Kind> for &'static Entry {
    fn from(kind: crate::machine::Kind) -> Self {
        Entry::named(kind.name()).expect("every kind is in the list")
    }
}
