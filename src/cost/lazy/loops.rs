//! Notices a run that has come round to where it was.
//!
//! If a closure leads to the same closure again, without a look at the stack under it, it has no
//! weak head normal form. The fuel is then no longer for the lazy run's own work, which would only
//! repeat itself, but for the transitions by name.

use super::LazyKam;
use super::heap::{Closure, Contents, State};

/// The steps that are watched at a time, and the largest closure that is compared.
pub(super) const WATCHED: u64 = 1024;
const LARGEST: usize = 128;

impl LazyKam {
    /// Takes at most `steps` steps one by one, and returns those taken.
    pub(super) fn watch(&mut self, steps: u64) -> u64 {
        let heads = self.dialogue.heads + self.dialogue.abstractions;
        let (mut taken, mut since, mut patience) = (0, 0, 16);
        let (mut height, mut start) = (self.stack.len(), self.shape());
        while taken < steps && !self.is_at_goal() && !self.loops {
            // Only the short burst keeps `room` true.
            taken += if self.room > 0 {
                self.burst::<true, false>(1)
            } else {
                self.burst::<false, false>(1)
            };
            if self.dialogue.heads + self.dialogue.abstractions > heads {
                break;
            }
            let shape = self.shape();
            self.loops = self.stack.len() >= height && shape.is_some() && shape == start;
            since += 1;
            // As in Brent's search for a cycle, the start moves on at doubling intervals.
            if self.stack.len() < height || since > patience {
                patience *= if since > patience { 2 } else { 1 };
                (height, start, since) = (self.stack.len(), shape, 0);
            }
        }
        taken
    }

    /// The code of the focus and of every closure that it refers to, in preorder. `None` if they
    /// are many or far, or a variable of the normal form is among them.
    fn shape(&self) -> Option<Vec<u32>> {
        let (mut shape, mut pending): (_, Vec<Closure>) = (Vec::new(), vec![self.focus]);
        while let Some(closure) = pending.pop() {
            let (code, environment) = match closure.contents() {
                Contents::Code(code, environment) => (code, environment),
                Contents::Thunk(number) => match self.heap.thunks[number].state {
                    State::Suspended(code, around) | State::Abstraction(code, around) => {
                        (code, around)
                    }
                    State::Running | State::Neutral(_) => return None,
                },
            };
            shape.push(code);
            let (mut at, mut variables) = (environment.first(), self.code.free[code as usize]);
            if shape.len() > LARGEST || variables.0 >> 63 == 1 {
                return None;
            }
            while variables.0 != 0 {
                let binding = &self.heap.bindings[at];
                pending.extend((variables.0 & 1 == 1).then_some(binding.closure));
                (at, variables) = (binding.next.first(), variables.outside());
            }
        }
        Some(shape)
    }
}
