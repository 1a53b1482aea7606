//! Checks each judgement against its rule (Time figs. 6 and 7, Space figs. 2 and 5).
//!
//! Environments are not written out. `Γ(x)` lists the axioms for `x` from left to right, each
//! inside its own bracket and those of the T-many rules below it. So T-λ is right if a walk from
//! left to right meets the axioms for its variable just as its type lists and brackets them.

use dashu_int::UBig;

use super::types::Type;
use super::{Fault, brief, require};
use crate::run::Meter;
use crate::term::{Node, NodeId, Notation, Printer, Term};
use crate::types::format::{Saved, SavedJudgement, SavedRule, SavedWeights, Witness};

/// A T-λ rule that the walk is above.
#[derive(Clone, Default)]
struct Scope {
    judgement: u32,
    many_below: UBig,
    /// The axioms met so far, and the number of judgements entered by the last of them.
    axioms: usize,
    last_met: usize,
}

enum Task {
    Enter {
        judgement: u32,
        at: NodeId,
        many_below: UBig,
    },
    /// Goes down into this leaf of the argument of a T-@ rule.
    Argument {
        app: u32,
        leaf: usize,
        at: NodeId,
        many_below: UBig,
    },
    Leave {
        abs: u32,
    },
}

struct Walk<'a> {
    saved: &'a Saved,
    term: &'a Term,
    types: &'a [Type<'a>],
    tasks: Vec<Task>,
    /// By position of the binder: a branch of the derivation passes it at most once.
    scopes: Vec<Scope>,
    entered: usize,
    /// When the walk came down to so few T-many rules, and no fewer since: both increase.
    lows: Vec<(usize, UBig)>,
    /// The T-many rules below the witness.
    witness_many: UBig,
}

pub(super) fn check(
    saved: &Saved,
    term: &Term,
    types: &[Type],
    meter: &mut Meter,
) -> Result<(), Fault> {
    check_references(saved, meter)?;
    let mut walk = Walk {
        saved,
        term,
        types,
        tasks: vec![Task::Enter { judgement: 0, at: NodeId::ROOT, many_below: UBig::ZERO }],
        scopes: vec![Scope::default(); term.size()],
        entered: 0,
        lows: Vec::new(),
        witness_many: UBig::ZERO,
    };
    require!(walk.type_of(0).arrow.is_none(), "judgement 0 must have the type star");
    while let Some(task) = walk.tasks.pop() {
        meter.tick(|| 0)?;
        match task {
            Task::Enter { judgement, at, many_below } => walk.enter(judgement, at, many_below)?,
            Task::Argument { app, leaf, at, many_below } => {
                walk.argument(app, leaf, at, many_below)?
            }
            Task::Leave { abs } => walk.leave(abs)?,
        }
    }
    // Premises first, so that the fault reported is the one that the others follow from.
    for judgement in (0..saved.judgements.len() as u32).rev() {
        meter.tick(|| 0)?;
        walk.weigh(judgement)?;
    }
    require!(
        saved.weights == *walk.weights(0),
        "the derivation's `weights` are not the weights of its conclusion, judgement 0"
    );
    saved.witness.as_ref().map_or(Ok(()), |witness| walk.witness(witness))
}

/// The judgements must make one tree, and use every type and weight, and no other.
fn check_references(saved: &Saved, meter: &mut Meter) -> Result<(), Fault> {
    let mut judgements = vec![false; saved.judgements.len()];
    let mut types = vec![false; saved.types.len()];
    let mut weights = vec![false; saved.weight_table.len()];
    require!(!judgements.is_empty(), "the derivation has no judgements");
    judgements[0] = true;
    for (judgement, index) in saved.judgements.iter().zip(0..) {
        meter.tick(|| 0)?;
        for (what, used, entry) in
            [("type", &mut types, judgement.ty), ("weights", &mut weights, judgement.weights)]
        {
            let entry = entry as usize;
            require!(
                entry < used.len(),
                "judgement {index}: there is no entry {entry} for its {what}"
            );
            used[entry] = true;
        }
        for &premise in &judgement.premises {
            require!(
                premise > index,
                "judgement {index} has judgement {premise} as a premise: premises come later, so \
                 no derivation is cyclic"
            );
            let used =
                judgements.get_mut(premise as usize).map(|used| std::mem::replace(used, true));
            require!(used.is_some(), "judgement {index}: its premise {premise} does not exist");
            require!(used == Some(false), "judgement {premise} is a premise twice");
        }
    }
    for (index, ty) in saved.types.iter().enumerate().rev() {
        let used = types[index];
        ty.from.iter().flatten().chain(&ty.to).for_each(|&part| types[part as usize] |= used);
    }
    for (what, used) in
        [("judgement", judgements), ("type", types), ("`weight_table` entry", weights)]
    {
        let unused = used.iter().position(|used| !used);
        require!(unused.is_none(), "{what} {} is not used by any rule", unused.unwrap_or_default());
    }
    Ok(())
}

/// As `require!`, for a fault in one rule.
macro_rules! in_rule {
    ($walk:expr, $judgement:expr, $condition:expr, $($reason:tt)+) => {
        require!($condition, "{}: {}", $walk.describe($judgement), format!($($reason)+));
    };
}

impl<'a> Walk<'a> {
    fn row(&self, judgement: u32) -> &'a SavedJudgement {
        &self.saved.judgements[judgement as usize]
    }

    fn type_of(&self, judgement: u32) -> &'a Type<'a> {
        &self.types[self.row(judgement).ty as usize]
    }

    fn weights(&self, judgement: u32) -> &'a SavedWeights {
        &self.saved.weight_table[self.row(judgement).weights as usize]
    }

    fn has_type(&self, judgement: u32, ty: u32) -> bool {
        self.type_of(judgement).same == self.types[ty as usize].same
    }

    #[cold]
    fn describe(&self, judgement: u32) -> String {
        let row = self.row(judgement);
        let rule = match row.rule {
            SavedRule::Var => "T-var",
            SavedRule::Abs => "T-abs",
            SavedRule::AbsStar => "T-abs-star",
            SavedRule::App => "T-app",
        };
        if row.at as usize >= self.term.size() {
            return format!("judgement {judgement}, rule {rule}");
        }
        let code = Printer::new(self.term, Notation::Named, true).subterm(NodeId(row.at), 40);
        format!("judgement {judgement}, rule {rule} on `{code}`")
    }

    fn enter(&mut self, judgement: u32, at: NodeId, many_below: UBig) -> Result<(), Fault> {
        let row = self.row(judgement);
        in_rule!(self, judgement, row.at == at.0, "it must type position {}, not {}", at.0, row.at);
        self.entered += 1;
        if self.saved.witness.as_ref().is_some_and(|witness| witness.judgement == judgement) {
            self.witness_many = many_below.clone();
        }
        let arrow = self.type_of(judgement).arrow;
        match (row.rule, self.term.node(at), &*row.premises) {
            (SavedRule::Var, Node::Var { binder, .. }, []) => {
                self.axiom(judgement, binder, many_below)?
            }
            (SavedRule::AbsStar, Node::Abs { .. }, []) => {
                in_rule!(self, judgement, arrow.is_none(), "its type must be star");
            }
            (SavedRule::Abs, Node::Abs { body }, &[premise]) => {
                let fits = arrow.is_some_and(|(_, target)| self.has_type(premise, target));
                in_rule!(
                    self,
                    judgement,
                    fits,
                    "its type must be an arrow to the type of its premise"
                );
                self.scopes[at.index()] =
                    Scope { judgement, many_below: many_below.clone(), axioms: 0, last_met: 0 };
                self.tasks.push(Task::Leave { abs: judgement });
                self.tasks.push(Task::Enter { judgement: premise, at: body, many_below });
            }
            (SavedRule::App, Node::App { fun, arg }, &[function, ref arguments @ ..]) => {
                let arrow = self.type_of(function).arrow;
                let fits = arrow.is_some_and(|(_, target)| self.has_type(judgement, target));
                in_rule!(self, judgement, fits, "its first premise must have an arrow to its type");
                let (wanted, given) =
                    (arrow.map_or(0, |(leaves, _)| leaves.len()), arguments.len());
                in_rule!(
                    self,
                    judgement,
                    wanted == given,
                    "the function asks for {wanted} derivations of the argument, and gets {given}"
                );
                let many = many_below.clone();
                self.tasks.push(Task::Argument {
                    app: judgement,
                    leaf: 0,
                    at: arg,
                    many_below: many,
                });
                self.tasks.push(Task::Enter { judgement: function, at: fun, many_below });
            }
            (.., premises) => {
                let count = premises.len();
                in_rule!(
                    self,
                    judgement,
                    false,
                    "it does not apply to this term with {count} premises"
                );
            }
        }
        Ok(())
    }

    /// The brackets of the function's type are the T-many rules over the argument.
    fn argument(
        &mut self,
        app: u32,
        leaf: usize,
        at: NodeId,
        many_below: UBig,
    ) -> Result<(), Fault> {
        let premises = &self.row(app).premises;
        let function = self.type_of(premises[0]);
        let Some(&wanted) = function.arrow.and_then(|(leaves, _)| leaves.get(leaf)) else {
            return Ok(());
        };
        let judgement = premises[leaf + 1];
        in_rule!(
            self,
            app,
            self.has_type(judgement, wanted),
            "the function asks for type {wanted}, but its premise {judgement} has type {}",
            self.row(judgement).ty
        );
        let mut above = UBig::ZERO;
        if let Some((between, depth)) = function.brackets.get(leaf) {
            let low = &many_below + between;
            while self.lows.pop_if(|(_, earlier)| *earlier >= low).is_some() {}
            self.lows.push((self.entered, low));
            above = &many_below + depth;
        }
        self.tasks.push(Task::Argument { app, leaf: leaf + 1, at, many_below });
        self.enter(judgement, at, above)
    }

    fn axiom(&mut self, axiom: u32, binder: NodeId, many_below: UBig) -> Result<(), Fault> {
        let scope = &self.scopes[binder.index()];
        let (abs, leaf) = (scope.judgement, scope.axioms);
        let ty = self.type_of(abs);
        let wanted = ty.arrow.and_then(|(leaves, _)| leaves.get(leaf));
        in_rule!(self, abs, wanted.is_some(), "its type has no leaf for the axiom {axiom}");
        in_rule!(
            self,
            abs,
            wanted.is_some_and(|&wanted| self.has_type(axiom, wanted)),
            "leaf {} of its type is not the type of the matching axiom, judgement {axiom}",
            leaf + 1
        );
        if let Some((between, depth)) = ty.brackets.get(leaf) {
            let brackets = |many: &UBig| many + UBig::ONE - &scope.many_below;
            let found = brackets(&many_below);
            in_rule!(
                self,
                abs,
                *depth == found,
                "leaf {} of its type is in {} brackets, but T-var and T-many give the axiom {axiom} {}",
                leaf + 1,
                brief(depth),
                brief(&found)
            );
            if leaf > 0 {
                let since = self.lows.partition_point(|&(when, _)| when < scope.last_met);
                let found = brackets(&self.lows[since].1);
                in_rule!(
                    self,
                    abs,
                    *between == found,
                    "leaves {leaf} and {} of its type share {} brackets, but T-many makes their \
                     axioms share {}",
                    leaf + 1,
                    brief(between),
                    brief(&found)
                );
            }
        }
        let scope = &mut self.scopes[binder.index()];
        (scope.axioms, scope.last_met) = (leaf + 1, self.entered);
        Ok(())
    }

    fn leave(&self, abs: u32) -> Result<(), Fault> {
        let leaves = self.type_of(abs).arrow.map_or(0, |(leaves, _)| leaves.len());
        let axioms = self.scopes[self.row(abs).at as usize].axioms;
        in_rule!(
            self,
            abs,
            leaves == axioms,
            "its type has {leaves} leaves, but its variable has {axioms} axioms"
        );
        Ok(())
    }

    fn weigh(&self, judgement: u32) -> Result<(), Fault> {
        let (row, ty) = (self.row(judgement), self.type_of(judgement));
        let (mut kam, mut iam, mut space) = match row.rule {
            SavedRule::Var => return self.compare(judgement, [&UBig::ONE, &ty.stars, &ty.space]),
            SavedRule::AbsStar => return self.compare(judgement, [&UBig::ZERO; 3]),
            SavedRule::Abs => (UBig::ONE, ty.stars.clone(), ty.space.clone()),
            SavedRule::App => (UBig::ONE, ty.stars.clone(), UBig::ZERO),
        };
        let brackets = &self.type_of(row.premises[0]).brackets;
        for (number, &premise) in row.premises.iter().enumerate() {
            let weights = self.weights(premise);
            kam += &weights.kam.0;
            iam += &weights.iam.0;
            if let (Some(above), Some(x)) = (&weights.space, self.saved.pointer_bits) {
                let many = if number == 0 { &UBig::ZERO } else { &brackets[number - 1].1 };
                space = space.max(many * x + &above.0);
            }
        }
        self.compare(judgement, [&kam, &iam, &space])
    }

    fn compare(&self, judgement: u32, right: [&UBig; 3]) -> Result<(), Fault> {
        let SavedWeights { kam, iam, space } = self.weights(judgement);
        let given = [("kam", Some(kam)), ("iam", Some(iam)), ("space", space.as_ref())];
        for ((name, given), right) in given.into_iter().zip(right) {
            let Some(given) = given else { continue };
            in_rule!(
                self,
                judgement,
                given.0 == *right,
                "its `{name}` weight is {}, but the rule gives {}",
                brief(&given.0),
                brief(right)
            );
        }
        Ok(())
    }

    /// The witness must be a state whose branch size is the space weight (Space, def. VII.2).
    fn witness(&self, witness: &Witness) -> Result<(), Fault> {
        let Witness { judgement, context, pointers, dots } = witness;
        let exists = (*judgement as usize) < self.saved.judgements.len();
        require!(exists, "the witness is at judgement {judgement}, which does not exist");
        let mut ty = self.type_of(*judgement);
        let (mut brackets, mut targets) = (self.witness_many.clone(), 0);
        for &turn in context {
            let turn = turn as usize;
            let Some((leaves, target)) = ty.arrow.filter(|(leaves, _)| turn <= leaves.len()) else {
                return Err(Fault::Wrong("the witness's context does not fit its type".into()));
            };
            match turn {
                0 => targets += 1,
                _ => brackets += &ty.brackets[turn - 1].1,
            }
            ty = &self.types[if turn == 0 { target } else { leaves[turn - 1] } as usize];
        }
        require!(ty.arrow.is_none(), "the witness's context does not end at a star");
        let size = &brackets * self.saved.pointer_bits.unwrap_or(0) + targets;
        require!(
            (&brackets, targets) == (&pointers.0, *dots)
                && self.saved.weights.space.as_ref().is_some_and(|space| space.0 == size),
            "the witness has size {}X+{targets}, which must be its `pointers` and `dots`, and the \
             derivation's space",
            brief(&brackets)
        );
        Ok(())
    }
}
