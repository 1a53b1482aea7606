//! A lazy KAM that counts what the machines would do by name.
//!
//! Evaluating a closure by name takes the same transitions each time, whatever the stack and the
//! log are then. So a thunk remembers its cost with its value, and each later use adds that cost.
//! Nothing else of the run is recorded, so memory follows the live thunks.

mod code;
mod collector;
mod heap;
mod ledger;
mod normal;
mod totals;

use super::budget::Budget;
use super::numbers::Numbers;
use crate::machine::{Goal, KamRule};
use crate::run::{Runner, Transitions, bytes_of};
use crate::term::Closed;
use code::{Code, Kind};
use heap::{Argument, Closure, Contents, Heap, State, Thunk};
use ledger::{Price, Span, Tally};
use normal::Dialogue;

/// The most steps between two looks at the heap, and about the most words of numbers made in them.
const BURST: u64 = 1 << 10;
const BURST_WORDS: u64 = 1 << 17;

/// An argument on the stack, or the mark of a thunk under evaluation.
#[derive(Clone, Copy)]
struct Frame {
    argument: Argument,
    /// The stretch from the frame below up to this one.
    outer: Span,
}

/// As [`Argument::through`], says that the frame is a mark.
const MARK: u32 = u32::MAX;

impl Frame {
    #[inline(always)]
    fn marked(&self) -> Option<usize> {
        match (self.argument.through, self.argument.closure.contents()) {
            (MARK, Contents::Thunk(number)) => Some(number),
            _ => None,
        }
    }
}

pub(super) struct LazyKam {
    code: Code,
    pointer_bits: u32,
    pub(super) goal: Goal,
    /// The closure to enter next.
    focus: Closure,
    /// The stretch since the top frame, and since the top mark.
    span: Span,
    tally: Tally,
    stack: Vec<Frame>,
    /// For each mark, the stretch from the mark below up to it.
    tallies: Vec<Tally>,
    dialogue: Dialogue,
    heap: Heap,
    numbers: Numbers,
    /// The bytes of heap and numbers at which to collect.
    threshold: usize,
    /// The bytes of digits that the last collection kept.
    live_digits: usize,
    budget: Budget,
}

impl LazyKam {
    pub(super) fn new(closed: &Closed<'_>, pointer_bits: u32, budget: Budget) -> LazyKam {
        LazyKam {
            code: Code::new(&closed.term),
            pointer_bits,
            goal: Goal::WeakHead,
            focus: Closure::NONE,
            span: Span::default(),
            tally: Tally::default(),
            stack: Vec::new(),
            tallies: Vec::new(),
            dialogue: Dialogue::new(closed.added()),
            heap: Heap::new(),
            numbers: Numbers::default(),
            threshold: collector::NURSERY,
            live_digits: 0,
            budget,
        }
    }

    /// Takes about `steps` steps, unless it reaches its goal, and returns those taken. Each stands
    /// for at least one transition by name: the `var` that starts a thunk is paid at its update.
    #[inline(never)]
    fn burst(&mut self, steps: u64) -> u64 {
        let (x, mut left) = (self.pointer_bits, steps as i64);
        let (mut focus, mut span, mut tally) = (self.focus, self.span, self.tally);
        'run: loop {
            let LazyKam { code: Code { ops, depths, .. }, stack, tallies, heap, numbers, .. } =
                self;
            let (mut code, mut environment) = match focus.contents() {
                Contents::Code(code, environment) => (code, environment),
                Contents::Thunk(number) => {
                    let thunk = &mut heap.thunks[number];
                    if let State::Suspended(code, environment) = thunk.state {
                        thunk.state = State::Running;
                        let argument = Argument { closure: focus, through: MARK };
                        stack.push(Frame { argument, outer: std::mem::take(&mut span) });
                        tallies.push(std::mem::take(&mut tally));
                        left += 1;
                        (code, environment)
                    } else {
                        span = span.then(&thunk.span, numbers);
                        tally = tally.then(&thunk.tally, numbers);
                        match thunk.state {
                            State::Abstraction(code, environment) => (code, environment),
                            State::Neutral(link) => {
                                (self.span, self.tally) = (span, tally);
                                left -= self.head(link) as i64;
                                (focus, span, tally) = (self.focus, self.span, self.tally);
                                if self.dialogue.is_done || left < 0 {
                                    break;
                                }
                                continue;
                            }
                            _ => unreachable!("no thunk needs its own value"),
                        }
                    }
                }
            };
            while left > 0 {
                let op = ops[code as usize];
                match op.kind {
                    Kind::AppAbs | Kind::AppApp | Kind::AppVar => {
                        let argument = if op.kind == Kind::AppVar {
                            heap.find(op, environment, || depths[code as usize])
                        } else {
                            let closure =
                                Closure::new(op.operand, op.kind == Kind::AppApp, environment);
                            Argument { closure, through: 0 }
                        };
                        stack.push(Frame {
                            argument,
                            outer: std::mem::replace(&mut span, Span::APP),
                        });
                        tally.app();
                    }
                    Kind::Abs => {
                        let Some(frame) = stack.pop() else {
                            if self.goal == Goal::WeakHead {
                                break;
                            }
                            self.span = span;
                            focus = self.lam(code, environment);
                            (span, left) = (self.span, left - 1);
                            continue 'run;
                        };
                        if let Some(number) = frame.marked() {
                            environment = environment.shared();
                            let state = State::Abstraction(code, environment);
                            heap.thunks[number] = Thunk { state, span, tally };
                            span = frame.outer.then(&span, numbers);
                            tally = tallies.pop().unwrap_or_default().then(&tally, numbers);
                            left -= 1;
                            continue;
                        }
                        let Argument { closure, through } = frame.argument;
                        let price = match (op.is_shared, through as usize) {
                            (false, _) => Price::default(),
                            (true, 0) => span.price(None, x, numbers),
                            (true, at) => span.price(Some(&heap.bindings[at].price), x, numbers),
                        };
                        environment = heap.bind(op, closure, price, environment);
                        span = frame.outer.then(&span.lifted(), numbers).stepped();
                        tally.abs(numbers);
                    }
                    Kind::Var => {
                        let found = heap.find(op, environment, || depths[code as usize]);
                        let price = &heap.bindings[found.through as usize].price;
                        span.pay(price, numbers);
                        tally.pay(price, x, numbers);
                        (focus, left) = (found.closure, left - 1);
                        continue 'run;
                    }
                }
                (code, left) = (code + 1, left - 1);
            }
            focus = Closure::new(code, false, environment);
            break;
        }
        (self.focus, self.span, self.tally) = (focus, span, tally);
        (steps as i64 - left) as u64
    }

    pub(super) fn is_at_goal(&self) -> bool {
        let is_value = match self.focus.contents() {
            Contents::Code(code, _) => self.code.ops[code as usize].kind == Kind::Abs,
            Contents::Thunk(_) => false,
        };
        self.dialogue.is_done || self.goal == Goal::WeakHead && is_value && self.stack.is_empty()
    }

    fn root_bytes(&self) -> usize {
        bytes_of(&self.stack) + bytes_of(&self.tallies) + bytes_of(&self.dialogue.waiting)
    }

    fn heap_bytes(&self) -> usize {
        self.heap.memory() + self.numbers.memory()
    }
}

impl Runner for LazyKam {
    fn advance(&mut self, work: u64, fuel: u64) -> u64 {
        let (mut steps, mut rounds) = (0, 0);
        while rounds < work && steps < fuel && !self.is_final() {
            if self.heap_bytes() > self.threshold {
                self.collect();
                // The driver must see the memory before the heap grows to its new size.
                rounds = work;
            }
            let most = (BURST_WORDS / (1 + self.numbers.longest as u64)).clamp(1, BURST);
            self.budget.review(&mut self.numbers, self.live_digits);
            steps += self.burst(most.min(work).min(fuel - steps));
            rounds += BURST.min(work);
        }
        steps.min(fuel)
    }

    fn is_final(&self) -> bool {
        self.is_at_goal() || self.budget.is_spent(&self.numbers)
    }

    /// Includes the tables that a collection needs.
    fn memory(&self) -> usize {
        let heap = self.heap_bytes().max(self.threshold.min(2 * self.heap_bytes()));
        self.code.memory() + self.root_bytes() + heap + heap / 4
    }

    fn transitions(&self) -> Transitions {
        Transitions::new::<KamRule>()
    }
}
