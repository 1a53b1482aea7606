//! The SIAM and the TIAM. Each state stands beside the λIAM state extracted from it.

use super::{Entry, Setup};
use crate::machine::{Iam, LoggedPosition, Options, Report, Spec, measure};
use crate::render::Style;
use crate::render::figure::{self, Scene};
use crate::render::trace::{Column, Pen, Sentences, Shown, Story};
use crate::render::types::spell::in_context;
use crate::render::types::{Extent, Sheet};
use crate::run::Limits;
use crate::source::Diagnostic;
use crate::term::{Notation, Term};
use crate::types::{Derivation, System, TypedIam};

/// The least fuel for finding the derivation, so that a small fuel still gives the start of a run.
const FINDING_FUEL: u64 = 1_000_000;
/// In a larger derivation the token is shown on the term.
const MOST_RULES: usize = 500;

pub(super) const SIAM: Entry = entry::<false>(&spec::<false>("siam", "SIAM"));
pub(super) const TIAM: Entry = entry::<true>(&spec::<true>("tiam", "TIAM"));

const fn spec<const TREE: bool>(name: &'static str, title: &'static str) -> Spec {
    Spec { name, title, takes: &[], runner: run::<TREE> }
}

const fn entry<const TREE: bool>(spec: &'static Spec) -> Entry {
    let start = "The token starts on the ⋆ of the conclusion, looking at the rule above.";
    let story = Story { title: spec.title, start, waiting: "", rules: &[RULES] };
    Entry { spec, story, start: show::<TREE> }
}

fn derivation<'t>(
    is_tree: bool,
    term: &'t Term,
    limits: &Limits,
) -> Result<Derivation<'t>, Diagnostic> {
    let system = if is_tree { System::Tree } else { System::Sequence };
    Derivation::new(term, system, &limits.clone().with_fuel(limits.fuel.max(FINDING_FUEL)))
}

fn run<const TREE: bool>(
    term: &Term,
    options: &Options,
    limits: &Limits,
) -> Result<Report, Diagnostic> {
    let (name, derivation) =
        (if TREE { TIAM } else { SIAM }.spec.name, derivation(TREE, term, limits)?);
    Ok(measure(name, &mut TypedIam::new(&derivation), options.pointer_bits(term), limits))
}

fn show<const TREE: bool>(setup: Setup<'_>) -> Result<(), Diagnostic> {
    let derivation = derivation(TREE, setup.term, setup.limits)?;
    setup.show(TypedIam::new(&derivation), derivation.term())
}

#[rustfmt::skip]
const RULES: Sentences = &[
    ("dot1", "At a T-@ rule, the token moves up to the function's premise, to the same ⋆ on the \
      right of its arrow."),
    ("dot2", "The token's ⋆ is on the right of the arrow of a T-λ rule, so it moves up to the \
      same ⋆ in the type of the body."),
    ("var", "At an axiom, the token moves down to the T-λ rule that binds the variable, into \
      this axiom's leaf on the left of the arrow."),
    ("dot3", "The token's ⋆ is on the right of the function's arrow, so it moves down to the \
      same ⋆ in the conclusion of the T-@ rule."),
    ("dot4", "The token moves down through a T-λ rule, to the same ⋆ on the right of the new \
      arrow."),
    ("arg", "The token's ⋆ is in a leaf on the left of the function's arrow, so it crosses to \
      the premise that gives the argument this leaf's type."),
    ("bt1", "Backtracking starts. The token crosses from a premise of the argument to the \
      matching leaf on the left of the function's arrow."),
    ("bt2", "Backtracking ends. The token's ⋆ is in a leaf on the left of the arrow of a T-λ \
      rule, so it moves up to that leaf's axiom."),
];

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
        let ty = in_context(
            derivation.types(),
            derivation.type_of(judgement),
            &context,
            pen.room(widths[1]),
        );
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

    fn scene(&self, style: Style, limits: &Limits) -> Result<Scene, Diagnostic> {
        let derivation = self.derivation();
        let too_large = Scene::too_large("derivation", derivation.rules(), "rule");
        if derivation.rules() > MOST_RULES {
            return Ok(too_large);
        }
        let weighted = derivation.weigh(derivation.term().pointer_bits(), limits)?;
        // The outline also counts the T-many and T-none rules.
        let extent = Extent { rules: 4 * MOST_RULES, type_width: Some(30), ..Extent::default() };
        let style = Style { notation: Notation::Named, ascii: false, width: 84, ..style };
        let sheet = Sheet::new(&weighted, &extent, style, limits)?;
        if !sheet.outline.is_whole() {
            return Ok(too_large);
        }
        let mut sites = vec![0; derivation.rules()];
        for (spot, line) in sheet.outline.lines.iter().enumerate() {
            if let Some(judgement) = line.judgement {
                sites[judgement.index()] = spot;
            }
        }
        let (drawing, spots) = figure::derivation(&sheet);
        Ok(Scene::Sites { kind: "derivation", drawing, spots, sites })
    }

    /// The number of the judgement, which a line of an outline has too.
    fn site(&self) -> Option<u64> {
        Some(self.judgement().index() as u64)
    }
}
