//! Rewriting, step by step: the reference that the machines are held against.
//!
//! ```
//! use tokam::rewrite::{Reduction, Strategy};
//! use tokam::run::Limits;
//!
//! let term = r"(\x.x x) (\y.y)".parse()?;
//! let mut reduction = Reduction::new(term, Strategy::WeakHead, &Limits::default())?;
//! assert_eq!(reduction.finish().steps, 2);
//! assert_eq!(reduction.term().to_string(), "λy.y");
//! # Ok::<(), tokam::source::Diagnostic>(())
//! ```

mod graft;
mod redex;
#[cfg(test)]
mod tests;

pub(crate) use redex::{Redex, linear_head_redexes};
pub use redex::{RewriteRule, Strategy};

use crate::run::{Limit, Limits, Meter, Run, Status, Transitions};
use crate::source::Diagnostic;
use crate::term::{Node, Term};
use graft::{Edit, graft};

/// A term on its way to a normal form. Each step takes time linear in the term.
#[derive(Clone, Debug)]
pub struct Reduction {
    term: Term,
    strategy: Strategy,
    fuel: u64,
    meter: Meter,
    steps: u64,
    transitions: Transitions,
}

impl Reduction {
    /// Starts from `term`.
    ///
    /// # Errors
    /// If the term has explicit substitutions and the strategy is not linear head evaluation.
    pub fn new(term: Term, strategy: Strategy, limits: &Limits) -> Result<Reduction, Diagnostic> {
        if strategy != Strategy::LinearHead {
            term.require_pure("β-reduction").map_err(|error| {
                error
                    .with_help("use `--strategy linear-head`, or remove them with `print --unfold`")
            })?;
        }
        let (meter, transitions) = (Meter::new(limits), Transitions::new::<RewriteRule>());
        Ok(Reduction { term, strategy, fuel: limits.fuel, meter, steps: 0, transitions })
    }

    /// The term as it is now.
    pub fn term(&self) -> &Term {
        &self.term
    }

    /// Takes one step and names its rule; `None` if the term is normal.
    ///
    /// # Errors
    /// If the step would pass a limit. The term is then unchanged.
    pub fn step(&mut self) -> Result<Option<RewriteRule>, Limit> {
        let Some(redex) = self.strategy.redex(&self.term) else { return Ok(None) };
        if self.steps >= self.fuel {
            return Err(Limit::Fuel);
        }
        self.meter.check(self.term.memory())?;
        self.term = redex.contract(&self.term, &mut self.meter)?;
        self.steps += 1;
        self.transitions.add(redex.rule, 1);
        self.meter.report(self.steps);
        Ok(Some(redex.rule))
    }

    /// Steps until the term is normal or a limit is reached, and reports all steps taken.
    pub fn finish(&mut self) -> Run {
        loop {
            match self.step() {
                Ok(Some(_)) => {}
                Ok(None) => return self.report(Status::Finished),
                Err(limit) => return self.report(limit.into()),
            }
        }
    }

    pub(crate) fn report(&self, status: Status) -> Run {
        Run { status, steps: self.steps, transitions: self.transitions.clone() }
    }
}

/// `t↓`: the term with every explicit substitution carried out.
///
/// # Errors
/// If a limit is reached; the result can be exponentially larger.
pub fn unfold(term: &Term, limits: &Limits) -> Result<Term, Limit> {
    // Where a chain of substitutions that only pass the work on ends, for each link of it.
    let mut ends: Vec<_> = term.positions().collect();
    let pass_on = |at| match term.node(at) {
        Node::Sub { body, .. } => Some(body),
        Node::Var { binder, .. } => term.children(binder)[1],
        _ => None,
    };
    // A body and a content both come after what refers to them.
    for at in term.positions().rev() {
        if let Some(next) = pass_on(at) {
            ends[at.index()] = ends[next.index()];
        }
    }
    graft(term, &mut Meter::new(limits), |at| match ends[at.index()] {
        end if end == at => Edit::Keep,
        end => Edit::Become(end),
    })
}
