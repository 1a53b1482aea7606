//! Checks each judgement against its rule (Time fig. 6, Space fig. 2).
//!
//! Environments are not written out. `Γ(x)` lists the axioms for `x` from left to right, each
//! inside its own bracket and those of the T-many rules below it. So T-λ is right if a walk from
//! left to right meets the axioms for its variable just as its type lists and brackets them.

use super::{Checker, Fault, in_rule, require};
use crate::run::Meter;
use crate::term::{Node, NodeId};

use crate::types::format::SavedRule;

/// A T-λ rule that the walk is above.
struct Scope<'a> {
    abs: u32,
    leaves: &'a [u32],
    brackets: &'a [(u32, u32)],
    many_below: u64,
    /// The axioms met so far, and the number of judgements entered by the last of them.
    axioms: usize,
    last_met: usize,
}

enum Task<'a> {
    /// The remaining right premises of a T-@ rule, with their places among its T-many rules.
    Arguments { premises: &'a [u32], brackets: &'a [(u32, u32)], at: NodeId, many_below: u64 },
    /// The end of the innermost scope.
    Leave,
}

struct Walk<'a> {
    checker: &'a Checker<'a>,
    tasks: Vec<Task<'a>>,
    /// The T-λ rules below, outermost first.
    scopes: Vec<Scope<'a>>,
    entered: usize,
    /// When the walk came down to so few T-many rules, and no fewer since: both increase.
    lows: Vec<(usize, u64)>,
    witness_many: u64,
}

/// Returns the number of T-many rules below the witness.
pub(super) fn check(checker: &Checker, meter: &mut Meter) -> Result<u64, Fault> {
    require!(checker.type_of(0).arrow.is_none(), "judgement 0 must have the type star");
    let mut walk = Walk {
        checker,
        tasks: Vec::new(),
        scopes: Vec::new(),
        entered: 0,
        lows: Vec::new(),
        witness_many: 0,
    };
    let mut branch = Some((0, NodeId::ROOT, 0));
    while let Some((judgement, at, many_below)) = branch {
        let mut next = Some((judgement, at));
        while let Some((judgement, at)) = next {
            meter.tick(|| 0)?;
            next = walk.enter(judgement, at, many_below)?;
        }
        branch = walk.next_argument()?;
    }
    Ok(walk.witness_many)
}

impl Walk<'_> {
    /// Checks that `judgement` follows by its rule at `at`, and returns its first premise.
    fn enter(
        &mut self,
        judgement: u32,
        at: NodeId,
        many_below: u64,
    ) -> Result<Option<(u32, NodeId)>, Fault> {
        let checker = self.checker;
        let (row, types) = (checker.row(judgement), &checker.types);
        in_rule!(
            checker,
            judgement,
            row.at == at.0,
            "it must type position {}, not {}",
            at.0,
            row.at
        );
        self.entered += 1;
        if checker.saved.witness.as_ref().is_some_and(|witness| witness.judgement == judgement) {
            self.witness_many = many_below;
        }
        let wrong =
            |reason: &str| Fault::Wrong(format!("{}: {reason}", checker.describe(judgement)));
        match (row.rule, checker.term.node(at), &*row.premises) {
            (SavedRule::Var, Node::Var { index, .. }, []) => {
                self.axiom(judgement, index, many_below).map(|()| None)
            }
            (SavedRule::AbsStar, Node::Abs { .. }, []) => match checker.type_of(judgement).arrow {
                None => Ok(None),
                Some(_) => Err(wrong("its type must be star")),
            },
            (SavedRule::Abs, Node::Abs { body }, &[premise]) => {
                let ty = checker.type_of(judgement);
                let (leaves, _) = (ty.arrow)
                    .filter(|&(_, target)| types.equal(target, checker.row(premise).ty))
                    .ok_or_else(|| wrong("its type must be an arrow to the type of its premise"))?;
                let brackets = &ty.brackets;
                self.scopes.push(Scope {
                    abs: judgement,
                    leaves,
                    brackets,
                    many_below,
                    axioms: 0,
                    last_met: 0,
                });
                self.tasks.push(Task::Leave);
                Ok(Some((premise, body)))
            }
            (SavedRule::App, Node::App { fun, arg }, &[function, ref premises @ ..]) => {
                let ty = checker.type_of(function);
                let (leaves, _) = (ty.arrow)
                    .filter(|&(_, target)| types.equal(target, row.ty))
                    .ok_or_else(|| wrong("its first premise must have an arrow to its type"))?;
                let (wanted, given) = (leaves.len(), premises.len());
                in_rule!(
                    checker,
                    judgement,
                    wanted == given,
                    "the function asks for {wanted} derivations of the argument, and gets {given}"
                );
                for (&wanted, &premise) in leaves.iter().zip(premises) {
                    let given = checker.row(premise).ty;
                    in_rule!(
                        checker,
                        judgement,
                        types.equal(wanted, given),
                        "the function asks for type {wanted}, but judgement {premise} has type {given}"
                    );
                }
                // The brackets of the function's type are the T-many rules over the argument.
                let brackets = &ty.brackets;
                self.tasks.push(Task::Arguments { premises, brackets, at: arg, many_below });
                Ok(Some((function, fun)))
            }
            (.., premises) => Err(wrong(&format!(
                "it does not apply to this term with {} premises",
                premises.len()
            ))),
        }
    }

    /// Goes down from an axiom to the next right premise of a T-@ rule, and up into it.
    fn next_argument(&mut self) -> Result<Option<(u32, NodeId, u64)>, Fault> {
        while let Some(task) = self.tasks.last_mut() {
            if let Task::Arguments { premises, brackets, at, many_below } = task
                && let Some(&premise) = premises.split_off_first()
            {
                let Some(&(between, depth)) = brackets.split_off_first() else {
                    return Ok(Some((premise, *at, 0)));
                };
                let low = *many_below + u64::from(between);
                while self.lows.pop_if(|(_, earlier)| *earlier >= low).is_some() {}
                self.lows.push((self.entered, low));
                return Ok(Some((premise, *at, *many_below + u64::from(depth))));
            }
            if let Some(Task::Leave) = self.tasks.pop()
                && let Some(Scope { abs, leaves, axioms, .. }) = self.scopes.pop()
            {
                in_rule!(
                    self.checker,
                    abs,
                    leaves.len() == axioms,
                    "its type has {} leaves, but its variable has {axioms} axioms",
                    leaves.len()
                );
            }
        }
        Ok(None)
    }

    /// Matches an axiom, for the variable with this de Bruijn index, with its leaf.
    fn axiom(&mut self, axiom: u32, index: u32, many_below: u64) -> Result<(), Fault> {
        let (checker, scope) = (self.checker, self.scopes.len() - 1 - index as usize);
        let scope = &mut self.scopes[scope];
        let (abs, leaf, number) = (scope.abs, scope.axioms, scope.axioms + 1);
        in_rule!(
            checker,
            abs,
            leaf < scope.leaves.len(),
            "its type has no leaf for the axiom {axiom}"
        );
        in_rule!(
            checker,
            abs,
            checker.types.equal(scope.leaves[leaf], checker.row(axiom).ty),
            "leaf {number} of its type is not the type of the matching axiom, judgement {axiom}"
        );
        if let Some(&(between, depth)) = scope.brackets.get(leaf) {
            let brackets = |many: u64| many - scope.many_below + 1;
            let found = brackets(many_below);
            in_rule!(
                checker,
                abs,
                u64::from(depth) == found,
                "leaf {number} of its type is in {} brackets, but T-var and T-many put the axiom \
                 {axiom} in {}",
                depth,
                found
            );
            if leaf > 0 {
                let since = self.lows.partition_point(|&(when, _)| when < scope.last_met);
                let found = brackets(self.lows[since].1);
                in_rule!(
                    checker,
                    abs,
                    u64::from(between) == found,
                    "leaves {leaf} and {number} of its type share {} brackets, but T-many makes \
                     their axioms share {}",
                    between,
                    found
                );
            }
        }
        (scope.axioms, scope.last_met) = (number, self.entered);
        Ok(())
    }
}
