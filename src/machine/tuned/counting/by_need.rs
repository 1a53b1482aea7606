//! The lazy KAM, with its live space.

use super::{Closure, Counting, Counts, Kind, Strategy};
use crate::machine::{self, Goal, lazy_kam::LazyRule};
use crate::run::Transitions;

/// Whether an entry of the stack is a mark, for the binding that is its environment. A cell is
/// bound only once, so the binding is the cell.
#[derive(Clone, Copy, Default)]
pub(in crate::machine) struct ByNeed(bool);

impl Counting<ByNeed> {
    #[inline(always)]
    fn enter(&mut self, from: Closure, cell: u32) -> Closure {
        let binding = &mut self.bindings.all[cell as usize];
        let closure = binding.closure;
        if self.ops[closure.code as usize].kind >= Kind::Var {
            (binding.is_marked, self.marks) = (true, self.marks + 1);
            self.stack.push((Closure { code: 0, environment: cell }, ByNeed(true)));
        }
        self.go(from, closure)
    }
}

impl Strategy for ByNeed {
    const MACHINE: machine::Kind = machine::Kind::LazyKam;

    fn burst(m: &mut Counting<ByNeed>, work: u64, fuel: u64) -> u64 {
        let (mut at, mut left) = (m.current, work.min(fuel));
        while left > 0 {
            let op = m.ops[at.code as usize];
            if op.kind > Kind::Var {
                let argument =
                    Closure { code: m.argument(at), environment: m.bindings.hold(at.environment) };
                m.stack.push((argument, ByNeed(false)));
                m.note_peak();
                (at.code, m.counts.app) = (at.code + 1, m.counts.app + 1);
            } else if op.kind == Kind::Var {
                at = m.enter(at, m.find(at, op));
            } else if let Some(top @ (closure, ByNeed(is_mark))) = m.stack.pop() {
                if is_mark {
                    m.bindings.update(closure.environment, at);
                    (m.marks, m.counts.other) = (m.marks - 1, m.counts.other + 1);
                } else {
                    *if op.kind == Kind::Abs { &mut m.counts.abs } else { &mut m.counts.inert } +=
                        1;
                    at = m.apply(at, op, top);
                }
            } else if m.progress.goal == Goal::WeakHead {
                break;
            } else if op.kind == Kind::Abs {
                at = m.lam(at, ByNeed(false));
            } else {
                let Some(next) = m.head(at) else { return fuel - (work.min(fuel) - left) - 1 };
                at = m.enter(next, next.environment);
            }
            left -= 1;
        }
        m.current = at;
        fuel - (work.min(fuel) - left)
    }

    fn transitions(it: &Counts) -> Transitions {
        it.with_inert::<LazyRule>()
    }
}
