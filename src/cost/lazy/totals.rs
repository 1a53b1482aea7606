//! The figures of the run so far.

use super::LazyKam;
use crate::cost::Cost;
use crate::cost::numbers::{Arithmetic, Number};
use crate::machine::Goal;
use crate::run::{Figure, Status};

impl LazyKam {
    /// The figures for a term of `size` nodes. It takes the stack apart, so the run can go on
    /// only if it has reached its goal.
    pub(in crate::cost) fn cost(&mut self, size: usize, status: Status) -> Cost {
        let mut dots = 0;
        while let Some(frame) = self.stack.pop() {
            let LazyKam { span, tally, tallies, numbers, .. } = self;
            if frame.marked().is_some() {
                *tally = tallies.pop().unwrap_or_default().then(tally, numbers);
            } else {
                (*span, dots) = (span.lifted(), dots + 1);
            }
            *span = frame.outer.then(span, numbers);
            if self.heap_bytes() > self.threshold {
                self.collect();
            }
        }
        let heap_bytes = self.heap_bytes();
        let LazyKam { span, tally, dialogue, numbers, pointer_bits, .. } = self;
        let (x, added) = (u64::from(*pointer_bits), dialogue.added.min(dialogue.abstractions));
        let lams = dialogue.abstractions - added;
        let steps = numbers.count(dialogue.answered.kam, span.kam);
        let jam = numbers.count(steps, tally.jam);
        let iam = numbers.time(dialogue.answered.iam, span.iam);
        let token = numbers.larger(dialogue.answered.token, span.token);
        let closures = numbers.count(tally.beta, Number::small(dialogue.arguments + dots + lams));
        // The KAM needs no abstraction to close the term.
        let kam = numbers.figure(steps).minus(&added.into());
        let beta = numbers.figure(tally.beta);
        // The λJAM holds a position for each `var`, and for each `app` that a head has met.
        let others = Figure::from(dots + lams + dialogue.heads);
        let positions = kam.minus(&beta.scaled(2, 0)).minus(&others);
        let iam = self.budget.time_figure(numbers, iam);
        let nodes = lams + dialogue.heads + dialogue.arguments;
        #[expect(deprecated)]
        Cost {
            status,
            goal: self.goal,
            size,
            pointer_bits: *pointer_bits,
            beta: beta.to_u64().unwrap_or(u64::MAX),
            beta_steps: beta,
            normal_size: (self.goal == Goal::NormalForm).then_some(nodes),
            kam,
            jam: numbers.figure(jam),
            approximate: !iam.is_exact(),
            iam,
            iam_space: numbers.figure(token),
            kam_space: numbers.figure(closures).scaled(x, 0),
            jam_space: positions.scaled(x, dots + tally.slack as u64),
            space_kam: None,
            space_kam_space: None,
            weak_head: None,
            loops: self.loops,
            has_long_numbers: !self.loops
                && (self.budget.is_spent(numbers)
                    || status == Status::Memory && 2 * numbers.digit_bytes() > heap_bytes),
        }
    }
}
