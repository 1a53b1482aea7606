//! The trace of any machine that stands at a position of a term.

use std::hash::Hash;

use super::{Column, Frame, Names, Pen, Story, Trace};
use crate::machine::{Direction, OnTerm, Outcome};
use crate::render::Style;
use crate::render::figure::Scene;
use crate::run::{Limits, Rule, Status};
use crate::source::Diagnostic;
use crate::term::{NodeId, Term};

/// How a machine's data structures are written.
pub(crate) trait Shown: OnTerm + Clone {
    /// What gets a name, and is explained once.
    type Entry: Clone + Eq + Hash + 'static;

    /// Starts with [`Column::SUBTERM`] and [`Column::CONTEXT`].
    const COLUMNS: &'static [Column];

    /// Those of this run.
    fn columns(&self) -> &'static [Column] {
        Self::COLUMNS
    }

    /// Whether it ever goes ↑.
    const DIRECTED: bool = true;

    /// The cells after the sub-term and the context, and `widths` are theirs.
    fn cells(&self, pen: &mut Pen<'_, Self::Entry>, widths: &[usize]) -> Vec<String>;

    /// What a name stands for.
    fn explain(&self, entry: &Self::Entry, pen: &mut Pen<'_, Self::Entry>, width: usize) -> String;

    /// The bytes that `entry` holds outside itself.
    fn entry_bytes(_: &Self::Entry) -> usize {
        0
    }

    /// See [`Frame::backtracking`].
    fn backtracking(&self) -> Option<bool> {
        None
    }

    fn scene(&self, _: Style, _: &Limits) -> Result<Scene, Diagnostic> {
        Ok(Scene::Term(None))
    }

    /// See [`Frame::site`].
    fn site(&self) -> Option<u64> {
        None
    }
}

impl Column {
    pub(crate) const SUBTERM: Column = Column { title: "sub-term", key: "subterm" };
    pub(crate) const CONTEXT: Column = Column { title: "context", key: "context" };

    /// A column whose heading is also its key.
    pub(crate) const fn named(name: &'static str) -> Column {
        Column { title: name, key: name }
    }
}

pub(crate) struct OnTermTrace<'t, M: Shown> {
    story: &'static Story,
    initial: M,
    machine: M,
    pointer_bits: u32,
    pen: Pen<'t, M::Entry>,
    named_bytes: usize,
    steps: u64,
    /// The closures visited so far for the live space.
    visited: u64,
}

/// The live space takes a pass over each state, so a long trace of large states stops giving it.
const MOST_VISITS: u64 = 100_000_000;

impl<'t, M: Shown> OnTermTrace<'t, M> {
    pub(crate) fn new(
        story: &'static Story,
        machine: M,
        term: &'t Term,
        pointer_bits: u32,
        style: Style,
    ) -> Self {
        let pen = Pen::new(term, style);
        let (initial, named_bytes, steps, visited) = (machine.clone(), 0, 0, 0);
        OnTermTrace { story, initial, machine, pointer_bits, pen, named_bytes, steps, visited }
    }
}

impl<M: Shown> Trace for OnTermTrace<'_, M> {
    fn story(&self) -> &'static Story {
        self.story
    }

    fn code(&self) -> Option<(&Term, Style)> {
        Some((self.pen.printer.term(), self.pen.style))
    }

    fn scene(&self, limits: &Limits) -> Result<Scene, Diagnostic> {
        self.machine.scene(self.pen.style, limits)
    }

    fn columns(&self) -> &[Column] {
        self.machine.columns()
    }

    fn frame(&mut self, widths: &[usize], name_width: usize) -> Frame {
        let (machine, pen, at) = (&self.machine, &mut self.pen, self.machine.position());
        let mut cells = vec![pen.subterm(at, widths[0]), pen.context(NodeId::ROOT, at, widths[1])];
        cells.extend(machine.cells(pen, &widths[2..]));
        let mut names = Vec::new();
        while let Some(entry) = pen.unexplained.pop_front() {
            self.named_bytes += 128 + M::entry_bytes(&entry);
            let mut meaning = machine.explain(&entry, pen, name_width);
            if pen.changed.take_if(|changed| *changed == entry).is_some() {
                meaning = format!("from step {}, {meaning}", self.steps);
            }
            names.push((pen.name(' ', entry), meaning));
        }
        names.extend(pen.parts.iter_mut().flat_map(|parts| parts.explain(&pen.printer)));
        let live = (self.visited < MOST_VISITS).then(|| machine.live()).flatten();
        self.visited += live.unwrap_or(0);
        Frame {
            live_space: live.map(|closures| closures * u64::from(self.pointer_bits)),
            position: Some(at.0),
            site: machine.site(),
            direction: self.direction(),
            // Only the Space KAM's can be too large for a word.
            space: Some(machine.space().bits(self.pointer_bits)).filter(|&bits| bits < u64::MAX),
            backtracking: machine.backtracking(),
            cells,
            names,
        }
    }

    fn step(&mut self) -> Option<&'static str> {
        self.steps += 1;
        self.machine.step().map(Rule::name)
    }

    fn ending(&self) -> Option<Status> {
        self.machine.is_final().then_some(Status::Finished)
    }

    fn outcome(&self) -> Option<Outcome> {
        self.machine.outcome()
    }

    fn memory(&self) -> usize {
        self.machine.memory() + self.named_bytes
    }

    fn restart(&mut self) {
        self.machine = self.initial.clone();
        (self.named_bytes, self.steps, self.visited) = (0, 0, 0);
        self.pen.forget_explanations();
    }

    fn swap_names(&mut self, names: &mut Names) {
        let given = names.take().and_then(|names| names.downcast().ok()).unwrap_or_default();
        *names = Some(Box::new(std::mem::replace(&mut self.pen.given, *given)));
    }

    fn direction(&self) -> Option<Direction> {
        M::DIRECTED.then(|| self.machine.direction())
    }
}
