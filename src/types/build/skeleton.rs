//! The rules of the derivation, without their types: one for each state of the KAM.

use crate::run::{Limit, Limits, Meter};
use crate::term::{Node, NodeId, Term};
use crate::types::derivation::{Above, Judgement, JudgementId};
use crate::types::table::TypeId;

/// What building is expected to take for each rule. Counting it from the start stops a diverging
/// term long before it fills the memory.
pub(super) const BYTES_PER_RULE: usize = 72;

/// An entry of a KAM environment. Entry 0 is the empty environment.
#[derive(Clone, Copy)]
struct Binding {
    abs: JudgementId,
    closure: Closure,
    length: u32,
    rest: u32,
    /// A later part of the list, at skew-binary distances, so that a look-up is logarithmic.
    jump: u32,
}

#[derive(Clone, Copy)]
struct Closure {
    app: JudgementId,
    code: NodeId,
    environment: u32,
}

struct Environments(Vec<Binding>);

impl Environments {
    fn new() -> Environments {
        let closure = Closure { app: JudgementId::ROOT, code: NodeId::ROOT, environment: 0 };
        Environments(vec![Binding { abs: JudgementId::ROOT, closure, length: 0, rest: 0, jump: 0 }])
    }

    fn entry(&self, environment: u32) -> &Binding {
        &self.0[environment as usize]
    }

    fn extend(&mut self, rest: u32, abs: JudgementId, closure: Closure) -> u32 {
        let first = self.entry(rest);
        let second = self.entry(first.jump);
        let even = first.length - second.length == second.length - self.entry(second.jump).length;
        let jump = if even { second.jump } else { rest };
        self.0.push(Binding { abs, closure, length: first.length + 1, rest, jump });
        self.0.len() as u32 - 1
    }

    fn find(&self, environment: u32, index: u32) -> &Binding {
        let mut entry = self.entry(environment);
        let length = entry.length - index;
        while entry.length > length {
            let far = self.entry(entry.jump);
            entry = if far.length >= length { far } else { self.entry(entry.rest) };
        }
        entry
    }
}

/// Runs the KAM on a closed term, noting which `app` each `abs` consumes and which `abs` each
/// `var` goes through. On a limit, also tells the transitions taken.
pub(super) fn skeleton(term: &Term, limits: &Limits) -> Result<Vec<Judgement>, (Limit, usize)> {
    let mut meter = Meter::new(limits);
    let mut judgements: Vec<Judgement> = Vec::new();
    let (mut environments, mut stack) = (Environments::new(), Vec::new());
    let (mut at, mut environment) = (NodeId::ROOT, 0);
    loop {
        let steps = judgements.len();
        let here = JudgementId(steps as u32);
        let mut record =
            |rule| judgements.push(Judgement { at, ty: TypeId::STAR, rule, arrow_from: here });
        match term.node(at) {
            Node::App { fun, arg } => {
                record(Above::App { abs: here });
                stack.push(Closure { app: here, code: arg, environment });
                at = fun;
            }
            Node::Abs { body } => {
                let Some(closure) = stack.pop() else {
                    record(Above::AbsStar);
                    return Ok(judgements);
                };
                record(Above::Abs { app: closure.app, first_axiom: 0 });
                judgements[closure.app.index()].rule = Above::App { abs: here };
                (at, environment) = (body, environments.extend(environment, here, closure));
            }
            Node::Var { index, .. } => {
                let Binding { abs, closure, .. } = *environments.find(environment, index);
                record(Above::Var { binder: abs, leaf: 0 });
                (at, environment) = (closure.code, closure.environment);
            }
            Node::Free | Node::Sub { .. } => unreachable!("the term is closed and pure"),
        }
        if steps as u64 >= limits.fuel {
            return Err((Limit::Fuel, steps));
        }
        // Handles are `u32`: a run that nears their end passes every memory limit.
        let bytes = || if steps > 3 << 30 { usize::MAX } else { steps * BYTES_PER_RULE };
        meter.tick(bytes).map_err(|limit| (limit, steps))?;
    }
}
