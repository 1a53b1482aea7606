//! Finds the derivation: the KAM's run gives the rules, and one pass back over it applies them,
//! from the axioms down, to get the environments and the types.

mod environment;
mod skeleton;

use super::Natural;
use super::System;
use super::derivation::{Above, Derivation, JudgementId};
use super::table::{Arrow, Nesting, TypeId, Types};
use crate::run::{Limit, Limits, Meter};
use crate::source::Diagnostic;
use crate::term::Term;
use environment::{Environment, Links, Uses};
use skeleton::{BYTES_PER_RULE, skeleton};

impl<'t> Derivation<'t> {
    /// Finds the derivation of `⊢ term : ⋆`. Each rule but the last takes one unit of fuel.
    ///
    /// # Errors
    /// If the term is open or has explicit substitutions, or if a limit is reached, as it is on
    /// every term without a weak head normal form: see [`Diagnostic::limit`].
    pub fn new(term: &'t Term, system: System, limits: &Limits) -> Result<Self, Diagnostic> {
        term.require_closed("the type system")?;
        let limits = limits.start();
        let not_found = |limit: Limit, when: String| {
            Diagnostic::new(format!("no derivation was found: {limit} {when}")).caused_by(limit)
        };
        let judgements = skeleton(term, &limits).map_err(|(limit, steps)| {
            not_found(limit, format!("after {steps} KAM transitions")).with_help(
                "only a term with a weak head normal form has a type; if this one has, raise the \
                 limit",
            )
        })?;
        let rules = judgements.len();
        let derivation =
            Derivation { term, judgements, axioms: Vec::new(), types: Types::new(system) };
        Typing::run(derivation, &limits)
            .map_err(|limit| not_found(limit, format!("while typing its {rules} rules")))
    }
}

struct Typing<'t> {
    derivation: Derivation<'t>,
    meter: Meter,
    /// The bytes held besides the types.
    bytes: usize,
    /// The T-many rules below each judgement; empty for sequence types.
    many_below: Vec<Natural>,
    links: Links,
    /// By axiom, the environment of the argument derivation that answers it, until its T-@ rule.
    answers: Vec<Environment>,
    /// Room for [`Typing::abstraction`] and [`Typing::application`].
    leaves: Vec<TypeId>,
    nestings: Vec<Nesting>,
    unmerged: Vec<(Environment, usize)>,
}

impl<'t> Typing<'t> {
    fn run(derivation: Derivation<'t>, limits: &Limits) -> Result<Derivation<'t>, Limit> {
        let rules = derivation.rules();
        let mut typing = Typing {
            derivation,
            meter: Meter::new(limits),
            bytes: rules * BYTES_PER_RULE,
            many_below: Vec::new(),
            links: Links { next: vec![JudgementId::ROOT; rules], meeting: Vec::new() },
            answers: std::iter::repeat_with(Environment::default).take(rules).collect(),
            leaves: Vec::new(),
            nestings: Vec::new(),
            unmerged: Vec::new(),
        };
        if typing.derivation.system() == System::Tree {
            typing.links.meeting = vec![Natural::ZERO; rules];
            typing.count_many()?;
        }
        typing.apply_rules()?;
        Ok(typing.derivation)
    }

    fn tick(&mut self) -> Result<(), Limit> {
        self.meter.tick(|| self.bytes + self.derivation.types.memory())
    }

    /// An axiom's leaf lies under one bracket, and one more for each T-many rule between the
    /// axiom and its binder. The argument that answers it has as many T-many rules.
    fn count_many(&mut self) -> Result<(), Limit> {
        self.many_below.reserve_exact(self.derivation.rules());
        let mut count = Natural::ZERO;
        for judgement in self.derivation.all() {
            self.tick()?;
            self.bytes += 2 * count.heap_bytes();
            self.many_below.push(count.clone());
            if let Above::Var { binder, .. } = self.derivation.above(judgement)
                && let Above::Abs { app, .. } = self.derivation.above(binder)
            {
                count = &count - &self.many_below[binder.index()];
                count += &self.many_below[app.index()];
                count += &Natural::ONE;
            }
        }
        Ok(())
    }

    /// Premises come after their conclusion, so going backwards meets them first.
    fn apply_rules(&mut self) -> Result<(), Limit> {
        let mut environment = Environment::Empty;
        for judgement in self.derivation.all().rev().skip(1) {
            self.tick()?;
            let same_type_as = match self.derivation.above(judgement) {
                Above::Var { binder, .. } => {
                    let axiom =
                        Environment::One(binder, Uses { first: judgement, last: judgement });
                    self.answers[judgement.index()] = std::mem::replace(&mut environment, axiom);
                    judgement.next()
                }
                Above::App { abs } => {
                    self.application(judgement, &mut environment);
                    abs.next()
                }
                Above::Abs { app, .. } => {
                    self.abstraction(judgement, app, environment.remove(judgement))?;
                    continue;
                }
                Above::AbsStar => unreachable!("T-λ⋆ is the last rule"),
            };
            let judgements = &mut self.derivation.judgements;
            let model = judgements[same_type_as.index()];
            let entry = &mut judgements[judgement.index()];
            (entry.ty, entry.arrow_from) = (model.ty, model.arrow_from);
        }
        Ok(())
    }

    /// T-λ: the variable's axioms become the leaves of the arrow.
    fn abstraction(
        &mut self,
        abs: JudgementId,
        app: JudgementId,
        uses: Option<Uses>,
    ) -> Result<(), Limit> {
        let first_axiom = self.derivation.axioms.len() as u32;
        self.leaves.clear();
        self.nestings.clear();
        let mut rest = uses;
        while let Some(Uses { first: axiom, last }) = rest {
            self.tick()?;
            let leaf = self.leaves.len() as u32;
            if let Some(base) = self.many_below.get(abs.index()) {
                let brackets = |many_below: &Natural| &(many_below - base) + &Natural::ONE;
                let meeting = &self.links.meeting[axiom.index()];
                self.nestings.push(Nesting {
                    depth: brackets(&self.many_below[axiom.index()]),
                    shared: if leaf == 0 { Natural::ZERO } else { brackets(meeting) },
                });
            }
            self.leaves.push(self.derivation.type_of(axiom));
            self.derivation.axioms.push(axiom);
            self.derivation.judgements[axiom.index()].rule = Above::Var { binder: abs, leaf };
            rest = (axiom != last).then(|| Uses { first: self.links.next[axiom.index()], last });
        }
        let target = self.derivation.type_of(abs.next());
        let arrow = Arrow { leaves: &self.leaves, nestings: &self.nestings, target };
        let entry = &mut self.derivation.judgements[abs.index()];
        entry.ty = self.derivation.types.intern(arrow);
        entry.rule = Above::Abs { app, first_axiom };
        Ok(())
    }

    /// T-@, with the T-many rules above it: adds the argument's environments to the function's,
    /// those that share the most brackets first.
    fn application(&mut self, app: JudgementId, function: &mut Environment) {
        let Typing { derivation, many_below, links, answers, unmerged, .. } = self;
        let (axioms, nestings) =
            (derivation.answered_by(app), derivation.arrow(app.next()).nestings);
        let shared = |leaf: usize| nestings.get(leaf).map_or(&Natural::ZERO, |place| &place.shared);
        let base = many_below.get(app.index()).unwrap_or(&Natural::ZERO);
        for (leaf, axiom) in axioms.iter().enumerate() {
            unmerged.push((std::mem::take(&mut answers[axiom.index()]), leaf));
            // Past the last leaf nothing is shared, so everything is merged.
            while let Some((right, first)) =
                unmerged.pop_if(|(_, first)| shared(*first) >= shared(leaf + 1))
            {
                let left = unmerged.last_mut().map_or(&mut *function, |(left, _)| left);
                left.append(right, &(base + shared(first)), links);
            }
        }
    }
}
