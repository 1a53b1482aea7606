//! The three weights of every judgement (Time fig. 7, Space fig. 5).

use std::num::NonZeroU32;

use super::derivation::{Above, Derivation, JudgementId};
use super::table::{Arrow, Turn, TypeId};
use super::{Costs, Natural, SpaceWeight, System};
use crate::run::{Figure, Limit, Limits, Meter, bytes_of};
use crate::source::Diagnostic;

/// The weights of one judgement. Those of `⊢ t : ⋆` are the costs of running `t`; for a
/// principal derivation, see [`Weighted::costs`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Weights {
    pub(super) kam: u64,
    pub(super) iam: Natural,
    pub(super) space: Option<SpaceWeight>,
}

impl Weights {
    /// KAM time: the rules of the derivation, but for T-λ⋆, T-many and T-none.
    pub fn kam(&self) -> u64 {
        self.kam
    }

    /// λIAM time: the `⋆`s in the types of those rules.
    pub fn iam(&self) -> Figure {
        Figure::exact(self.iam.clone())
    }

    /// λIAM space, which only tree types measure.
    pub fn space(&self) -> Option<SpaceWeight> {
        self.space
    }

    /// Takes in a premise that lies above `many` T-many rules.
    #[inline]
    pub(super) fn add(&mut self, premise: &Weights, many: u32) {
        self.kam += premise.kam;
        self.iam += &premise.iam;
        self.space = self.space.max(premise.space.map(|space| space.plus_pointers(many)));
    }
}

/// A derivation with the weights of every judgement.
#[derive(Debug)]
pub struct Weighted<'d> {
    pub(super) derivation: &'d Derivation<'d>,
    pointer_bits: NonZeroU32,
    /// Weights, and for each judgement the index of its own. Axioms of one type share theirs.
    pub(super) table: Vec<Weights>,
    pub(super) rows: Vec<u32>,
    /// By type, `‖A‖` of the paper Space: the size of the heaviest way to a `⋆`. It is empty for sequence types.
    type_space: Vec<SpaceWeight>,
    bytes: usize,
}

impl Derivation<'_> {
    /// Weighs every judgement, with pointers of `pointer_bits` bits (at least 1).
    ///
    /// # Errors
    /// If a limit is reached: a λIAM weight may have as many bits as there are rules.
    pub fn weigh(&self, pointer_bits: u32, limits: &Limits) -> Result<Weighted<'_>, Diagnostic> {
        let mut weighted = Weighted {
            derivation: self,
            pointer_bits: NonZeroU32::new(pointer_bits).unwrap_or(NonZeroU32::MIN),
            table: Vec::new(),
            rows: vec![0; self.judgements.len()],
            type_space: Vec::new(),
            bytes: self.memory() + self.rules() * size_of::<u32>(),
        };
        weighted.fill(&mut Meter::new(limits)).map_err(|limit| {
            let message = format!("{limit} while weighing a derivation of {} rules", self.rules());
            Diagnostic::new(message)
                .caused_by(limit)
                .with_help("`tokam cost` needs less for the totals")
        })?;
        Ok(weighted)
    }

    /// By type, `‖A‖` of the paper Time: the occurrences of `⋆`. Adds their size to `bytes`.
    pub(super) fn stars(
        &self,
        meter: &mut Meter,
        bytes: &mut usize,
    ) -> Result<Vec<Natural>, Limit> {
        let mut stars = vec![Natural::ONE];
        for arrow in self.types.all().filter_map(|ty| self.types.arrow(ty)) {
            let mut count = stars[arrow.target.index()].clone();
            for leaf in arrow.leaves {
                meter.tick(|| *bytes)?;
                count += &stars[leaf.index()];
            }
            meter.tick(|| *bytes)?;
            *bytes += size_of::<Natural>() + count.heap_bytes();
            stars.push(count);
        }
        Ok(stars)
    }
}

impl<'d> Weighted<'d> {
    /// The weights of the conclusion.
    pub fn weights(&self) -> &Weights {
        self.of(self.derivation.conclusion())
    }

    /// The costs that the weights give. For `⊢ t : ⋆` they are the weights themselves.
    ///
    /// To the normal form, the λIAM asks one question for each head, and each question has one state more
    /// than it has transitions. So its time is the weight less [the heads](Derivation::heads). It runs on
    /// an open term under a λ for each free variable, so its figures also count those T-λ rules.
    pub fn costs(&self) -> Costs {
        let (derivation, closed) = (self.derivation, self.of(JudgementId::ROOT));
        Costs {
            goal: derivation.goal,
            kam: self.weights().kam.into(),
            iam: closed.iam().minus(&derivation.heads().unwrap_or(0).into()),
            space: closed.space.map(SpaceWeight::bits),
        }
    }

    pub(crate) fn derivation(&self) -> &'d Derivation<'d> {
        self.derivation
    }

    /// `X`
    pub(crate) fn pointer_bits(&self) -> u32 {
        self.pointer_bits.get()
    }

    pub(crate) fn of(&self, judgement: JudgementId) -> &Weights {
        &self.table[self.rows[judgement.index()] as usize]
    }

    pub(super) fn memory(&self) -> usize {
        self.bytes
    }

    /// The weights of T-λ⋆ and T-none.
    pub(super) fn nothing(&self) -> Weights {
        Weights { kam: 0, iam: Natural::ZERO, space: self.type_space.first().copied() }
    }

    /// The size of each way into an arrow. `[]` offers none, so it weighs 0.
    fn branches<'a>(&'a self, arrow: Arrow<'a>) -> impl Iterator<Item = (Turn, SpaceWeight)> {
        let target = (Turn::Target, self.type_space[arrow.target.index()].plus_dot());
        let leaves = arrow.leaves.iter().zip(arrow.nestings).zip(0..).map(|((ty, place), leaf)| {
            (Turn::Leaf(leaf), self.type_space[ty.index()].plus_pointers(place.depth))
        });
        leaves.chain([target])
    }

    fn weigh_types(&mut self, meter: &mut Meter) -> Result<(), Limit> {
        let types = &self.derivation.types;
        for ty in types.all() {
            meter.tick(|| self.bytes)?;
            let branches = types.arrow(ty).into_iter().flat_map(|arrow| self.branches(arrow));
            let space = branches.map(|(_, space)| space).max();
            let space = space.unwrap_or_else(|| SpaceWeight::zero(self.pointer_bits));
            self.bytes += size_of::<SpaceWeight>();
            self.type_space.push(space);
        }
        Ok(())
    }

    fn fill(&mut self, meter: &mut Meter) -> Result<(), Limit> {
        let derivation = self.derivation;
        let stars = derivation.stars(meter, &mut self.bytes)?;
        if derivation.system() == System::Tree {
            self.weigh_types(meter)?;
        }

        // An axiom's weights depend only on its type.
        let mut axiom_rows = vec![None; stars.len()];
        self.bytes += bytes_of(&axiom_rows);
        for judgement in derivation.all().rev() {
            meter.tick(|| self.bytes)?;
            let (rule, ty) = (derivation.above(judgement), derivation.type_of(judgement));
            let is_axiom = matches!(rule, Above::Var { .. });
            if let Some(row) = axiom_rows[ty.index()].filter(|_| is_axiom) {
                self.rows[judgement.index()] = row;
                continue;
            }
            let weights = self.apply(judgement, &stars[ty.index()]);
            let row = self.table.len() as u32;
            self.bytes += size_of::<Weights>() + weights.iam.heap_bytes();
            self.table.push(weights);
            self.rows[judgement.index()] = row;
            if is_axiom {
                axiom_rows[ty.index()] = Some(row);
            }
        }
        Ok(())
    }

    /// The weights of `judgement`, from those of its premises and the `stars` in its type.
    fn apply(&self, judgement: JudgementId, stars: &Natural) -> Weights {
        let derivation = self.derivation;
        let of_type = self.type_space.get(derivation.type_of(judgement).index()).copied();
        let (space, nestings) = match derivation.above(judgement) {
            Above::AbsStar => return self.nothing(),
            Above::App { .. } | Above::HeadApp { .. } => {
                (None, derivation.arrow(judgement.next()).nestings)
            }
            _ => (of_type, &[][..]),
        };
        let mut weights = Weights { kam: 1, iam: stars.clone(), space };
        // Only the premises after the first are above T-many rules.
        let mut many = [0].into_iter().chain(nestings.iter().map(|place| place.depth));
        for premise in derivation.premises(judgement) {
            weights.add(self.of(premise), many.next().unwrap_or(0));
        }
        weights
    }

    /// A TIAM state whose branch size is the space weight (Space, prop. VII.8): a judgement and
    /// a context of its type, outermost turn first. `None` for sequence types.
    pub(crate) fn witness(&self) -> Option<(JudgementId, Vec<Turn>)> {
        let derivation = self.derivation;
        let mut judgement = derivation.conclusion();
        loop {
            let space = self.of(judgement).space?;
            let ty = derivation.type_of(judgement);
            if self.type_space[ty.index()] == space {
                return Some((judgement, self.heaviest_context(ty)));
            }
            let first = judgement.next();
            if self.of(first).space == Some(space) {
                judgement = first;
                continue;
            }
            let reaches = |argument: JudgementId, many: u32| {
                self.of(argument).space().is_some_and(|above| above.plus_pointers(many) == space)
            };
            let mut arguments =
                derivation.arguments(judgement).zip(derivation.arrow(first).nestings);
            judgement = arguments.find(|(argument, place)| reaches(*argument, place.depth))?.0;
        }
    }

    fn heaviest_context(&self, mut ty: TypeId) -> Vec<Turn> {
        let mut context = Vec::new();
        while let Some(arrow) = self.derivation.types.arrow(ty) {
            let heaviest =
                self.branches(arrow).find(|(_, size)| *size == self.type_space[ty.index()]);
            let (turn, _) = heaviest.expect("a type weighs as much as one of its branches");
            context.push(turn);
            ty = arrow.follow(turn);
        }
        context
    }
}
