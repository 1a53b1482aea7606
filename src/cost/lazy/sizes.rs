//! The same lazy run, keeping the Space KAM's accounts in place of the other machines'.
//!
//! A [`Span`] then has that machine's transitions as `kam`, and the growth and the peak of its
//! state, in closures, as `log` and `token`. The size of a closure is fixed when it is made, and
//! is the `log` of a binding's [`Price`]. An argument finds it `through` such a binding.

use super::code::{Code, Op};
use super::heap::{Argument, Closure, Environment, Heap};
use super::ledger::{Price, Span};
use super::normal::Question;
use super::{Frame, LazyKam};
use crate::cost::numbers::{Arithmetic, Number};
use crate::machine::tuned::{Captures, FAR};
use crate::run::{Figure, Limit, Meter, bytes_of};
use crate::term::{NodeId, Term};

/// The free variables of each application's argument, as seen from the application, each with
/// whether the function uses it too.
#[derive(Default)]
pub(super) struct Sizes {
    starts: Vec<u32>,
    variables: Vec<(Op, bool)>,
}

impl Sizes {
    pub(super) fn new(term: &Term, code: &Code, meter: &mut Meter) -> Result<Sizes, Limit> {
        let (Captures { starts, all }, depths) = (Captures::new(term, meter)?, term.depths());
        let mut variables = Vec::with_capacity(all.len());
        for app in term.positions().map(NodeId::index) {
            for capture in &all[starts[app] as usize..starts[app + 1] as usize] {
                let mut op = code.ops[capture.variable as usize];
                if !op.is_global {
                    op.operand -= depths[capture.variable as usize] - depths[app];
                    op.is_plain = op.operand < FAR;
                }
                variables.push((op, capture.is_shared));
            }
        }
        Ok(Sizes { starts, variables })
    }

    pub(super) fn memory(&self) -> usize {
        bytes_of(&self.starts) + bytes_of(&self.variables)
    }

    /// The `sea` of the application at `code`, which pushes `argument`.
    pub(super) fn push(
        &self,
        (code, environment, depths): (u32, Environment, &[u32]),
        argument: &mut Argument,
        heap: &mut Heap,
        numbers: &mut impl Arithmetic,
    ) -> Span {
        let own = if argument.through == 0 { Number::ONE } else { Number::ZERO };
        let (mut size, mut growth) = (own, own);
        let variables =
            self.starts[code as usize] as usize..self.starts[code as usize + 1] as usize;
        for &(op, is_shared) in &self.variables[variables.clone()] {
            let (binding, _) = heap.locate(op, environment, || depths[code as usize]);
            let its = heap.bindings[binding].price.log;
            size = numbers.size(size, its);
            growth = if is_shared { numbers.size(growth, its) } else { growth };
        }
        if argument.through == 0 && !variables.is_empty() {
            argument.through = heap.note(Price { log: size, ..Price::default() });
        }
        Span { token: growth, ..transition(growth) }
    }
}

/// One transition, which changes the state by `growth` and makes it no larger.
#[inline(always)]
pub(super) fn transition(growth: Number) -> Span {
    Span { kam: Number::ONE, log: growth, ..Span::default() }
}

impl LazyKam {
    /// `lam`, whose fresh variable is a closure if it is used.
    pub(super) fn grow_by_fresh(&mut self, op: Op) -> Price {
        let size = Number::small(op.is_shared.into());
        self.span = self.span.then(&Span { token: size, ..transition(size) }, &mut self.numbers);
        Price { log: size, ..Price::default() }
    }

    /// `head`: the stack joins the closures that wait, and the first of those is entered.
    pub(super) fn enter_next(&mut self) {
        let LazyKam { stack, dialogue, span, numbers, .. } = self;
        dialogue.waiting.extend(
            stack.iter().map(|frame| Question { argument: frame.argument, way: Span::default() }),
        );
        while let Some(Frame { outer, .. }) = stack.pop() {
            *span = outer.then(span, numbers);
        }
        let next = dialogue.waiting.pop();
        *span = span.then(&transition(Number::MINUS_ONE), numbers);
        (dialogue.is_done, self.focus) =
            (next.is_none(), next.map_or(Closure::NONE, |it| it.argument.closure));
    }

    /// The Space KAM's time and space, once the goal is reached.
    pub(in crate::cost) fn space_kam(&self) -> (Figure, Figure) {
        let [time, closures] = [self.span.kam, self.span.token].map(|it| self.numbers.figure(it));
        (time, closures.scaled(self.pointer_bits.into(), 0))
    }
}
