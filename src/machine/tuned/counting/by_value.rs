//! The CEK, with its live space.

use super::{Closure, Counting, Counts, Kind, Strategy};
use crate::machine::{self, Goal, cek::CekRule};
use crate::run::Transitions;

/// Whether a closure on the stack is a function that waits for its argument's value.
#[derive(Clone, Copy, Default)]
pub(in crate::machine) struct ByValue(bool);

impl Strategy for ByValue {
    const MACHINE: machine::Kind = machine::Kind::Cek;

    fn burst(m: &mut Counting<ByValue>, work: u64, fuel: u64) -> u64 {
        let (mut at, mut left) = (m.current, work.min(fuel));
        while left > 0 {
            let op = m.ops[at.code as usize];
            if op.kind > Kind::Var {
                let argument = Closure { code: m.argument(at), ..at };
                at.code += 1;
                let op = m.ops[at.code as usize];
                // A function that is a variable or a value takes its `var` and `arg` at once.
                let is_ready = op.kind <= Kind::Var && left >= 3;
                if is_ready {
                    let is_variable = op.kind == Kind::Var;
                    let function = if is_variable {
                        m.bindings.all[m.find(at, op) as usize].closure
                    } else {
                        at
                    };
                    (at, left) = (function, left - 1 - u64::from(is_variable));
                    m.counts.other += 1;
                }
                let (pushed, next) = if is_ready { (at, argument) } else { (argument, at) };
                m.bindings.hold(pushed.environment);
                m.stack.push((pushed, ByValue(is_ready)));
                m.note_peak();
                (at, m.counts.app) = (next, m.counts.app + 1);
            } else if op.kind == Kind::Var {
                at = m.go(at, m.bindings.all[m.find(at, op) as usize].closure);
            } else if let Some(top @ (_, ByValue(false))) = m.stack.last_mut() {
                (at, m.counts.other) =
                    (std::mem::replace(top, (at, ByValue(true))).0, m.counts.other + 1);
            } else if let Some((function, more)) = m.stack.pop() {
                let op = m.ops[function.code as usize];
                *if op.kind == Kind::Abs { &mut m.counts.abs } else { &mut m.counts.inert } += 1;
                at = m.apply(function, op, (at, more));
            } else if m.progress.goal == Goal::WeakHead {
                break;
            } else if op.kind == Kind::Abs {
                at = m.lam(at, ByValue(false));
            } else {
                let Some(next) = m.head(at) else { return fuel - (work.min(fuel) - left) - 1 };
                at = m.go(next, m.bindings.all[next.environment as usize].closure);
            }
            left -= 1;
        }
        m.current = at;
        fuel - (work.min(fuel) - left)
    }

    fn transitions(it: &Counts) -> Transitions {
        it.with_inert::<CekRule>()
    }
}
