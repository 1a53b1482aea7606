//! A lazy KAM that counts what the machines would do by name.
//!
//! Evaluating a closure by name takes the same transitions each time, whatever the stack and the
//! log are then. So a thunk remembers its cost with its value, and each later use adds that cost.
//! Nothing else of the run is recorded, so memory follows the live thunks.

mod code;
mod collector;
mod heap;
mod ledger;
mod loops;
mod normal;
mod sizes;
mod totals;

use super::budget::Budget;
use super::numbers::{Arithmetic, Bounded, Number, Numbers};
use crate::machine::{Goal, KamRule};
use crate::run::{Limit, Meter, Runner, Transitions, bytes_of};
use crate::term::Closed;
use code::{Code, Kind};
use heap::{Argument, Closure, Contents, Environment, Heap, State, Thunk};
use ledger::{Price, Span, Tally};
use normal::Dialogue;
use sizes::{Sizes, transition};

/// The most steps between two looks at the heap, and about the most words of numbers made in them.
const BURST: u64 = 1 << 10;
const BURST_WORDS: u64 = 1 << 17;

/// The first [`LazyKam::room`], for pointers of one bit.
const ROOM: i64 = 1 << 54;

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

/// Why plain evaluation stops.
enum Stop {
    Pause,
    /// At an abstraction with an empty stack.
    Abstraction(u32, Environment),
    /// At a variable of the normal form, with the arguments from this link on.
    Head(u32),
}

pub(super) struct LazyKam {
    code: Code,
    /// If it keeps the accounts of the Space KAM.
    sizes: Option<Sizes>,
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
    /// While this is positive, the KAM's time by name is so short that only the token machines'
    /// times can outgrow a word: every size is within a few pointers for each of its transitions.
    room: i64,
    /// The steps so far, and those at which it next looks for a loop.
    pub(super) steps: u64,
    next_watch: u64,
    /// Whether it is known never to reach its goal.
    loops: bool,
}

impl LazyKam {
    pub(super) fn new(closed: &Closed<'_>, pointer_bits: u32, budget: Budget) -> LazyKam {
        let code = Code::new(&closed.term);
        LazyKam {
            heap: Heap::new(code.spine),
            code,
            sizes: None,
            pointer_bits,
            goal: Goal::WeakHead,
            focus: Closure::NONE,
            span: Span::default(),
            tally: Tally::default(),
            stack: Vec::new(),
            tallies: Vec::new(),
            dialogue: Dialogue::new(closed.added()),
            numbers: Numbers::default(),
            threshold: collector::NURSERY,
            live_digits: 0,
            budget,
            room: ROOM / i64::from(pointer_bits),
            steps: 0,
            next_watch: 16 * loops::WATCHED,
            loops: false,
        }
    }

    /// Has a run that has not begun keep the accounts of the Space KAM.
    pub(super) fn keep_sizes(
        &mut self,
        closed: &Closed<'_>,
        meter: &mut Meter,
    ) -> Result<(), Limit> {
        self.sizes = Some(Sizes::new(&closed.term, &self.code, meter)?);
        // A closed argument needs no note of its size.
        self.heap.bindings[0].price.log = Number::ONE;
        (self.room, self.next_watch) = (0, u64::MAX);
        Ok(())
    }

    /// Takes about `steps` steps, unless it reaches its goal, and returns those taken. Each stands
    /// for at least one transition by name: the `var` that starts a thunk is paid at its update.
    #[inline(never)]
    fn burst<const SHORT: bool, const SIZES: bool>(&mut self, steps: u64) -> u64 {
        let mut left = steps as i64;
        while left >= 0 && !self.dialogue.is_done && (!SHORT || self.room > 0) {
            match self.evaluate::<SHORT, SIZES>(&mut left) {
                Stop::Pause => break,
                Stop::Abstraction(..) if self.goal == Goal::WeakHead => break,
                Stop::Abstraction(code, environment) => {
                    (self.focus, left) = (self.lam(code, environment), left - 1)
                }
                Stop::Head(link) => left -= self.head::<SHORT>(link) as i64,
            }
        }
        let taken = steps as i64 - left;
        self.room = (self.room - taken).max(0);
        taken as u64
    }

    /// Takes `app`, `abs` and `var`, and updates thunks, for as long as that is all there is to do.
    #[inline(always)]
    fn evaluate<const SHORT: bool, const SIZES: bool>(&mut self, left: &mut i64) -> Stop {
        let LazyKam {
            code: Code { ops, depths, .. },
            sizes,
            focus,
            span,
            tally,
            stack,
            tallies,
            heap,
            room,
            ..
        } = self;
        let (ops, x, numbers) =
            (&ops[..], self.pointer_bits, &mut Bounded::<SHORT>(&mut self.numbers));
        let mut closure = *focus;
        let (code, environment, stop) = 'run: loop {
            if SHORT && *room <= 0 {
                *focus = closure;
                return Stop::Pause;
            }
            let (mut code, mut environment) = match closure.contents() {
                Contents::Code(code, environment) => (code, environment),
                Contents::Thunk(number) => {
                    let thunk = &mut heap.thunks[number];
                    if let State::Suspended(code, environment) = thunk.state {
                        thunk.state = State::Running;
                        let argument = Argument { closure, through: MARK };
                        stack.push(Frame { argument, outer: std::mem::take(span) });
                        tallies.push(std::mem::take(tally));
                        *left += 1;
                        (code, environment)
                    } else {
                        *span = span.then(&thunk.span, numbers);
                        if !SIZES {
                            *tally = tally.then(&thunk.tally, numbers);
                        }
                        if SHORT {
                            *room -= thunk.span.kam.word();
                        }
                        match thunk.state {
                            State::Abstraction(code, environment) => (code, environment),
                            State::Neutral(link) => return Stop::Head(link),
                            _ => unreachable!("no thunk needs its own value"),
                        }
                    }
                }
            };
            closure = loop {
                let mut op = ops[code as usize];
                while op.kind == Kind::Abs {
                    let (Some(frame), 1..) = (stack.last(), *left) else {
                        let stop = if *left > 0 {
                            Stop::Abstraction(code, environment)
                        } else {
                            Stop::Pause
                        };
                        break 'run (code, environment, stop);
                    };
                    if let Some(number) = frame.marked() {
                        environment = environment.shared();
                        let state = State::Abstraction(code, environment);
                        heap.thunks[number] = Thunk { state, span: *span, tally: *tally };
                        *span = frame.outer.then(span, numbers);
                        let below = tallies.pop().unwrap_or_default();
                        if !SIZES {
                            *tally = below.then(tally, numbers);
                        }
                    } else {
                        let Argument { closure, through } = frame.argument;
                        let price = match (op.is_shared, through as usize) {
                            (_, at) if SIZES => heap.bindings[at].price,
                            (false, _) => Price::default(),
                            (true, 0) => span.price(None, x, numbers),
                            (true, at) => span.price(Some(&heap.bindings[at].price), x, numbers),
                        };
                        environment = heap.bind((code, op), closure, price, environment);
                        if SIZES {
                            let dropped = if op.is_shared {
                                Number::ZERO
                            } else {
                                numbers.less(0, price.log)
                            };
                            *span =
                                frame.outer.then(span, numbers).then(&transition(dropped), numbers);
                        } else {
                            *span = frame.outer.then(&span.lifted(), numbers).stepped();
                            tally.abs(numbers);
                        }
                        code += 1;
                        op = ops[code as usize];
                    }
                    stack.pop();
                    *left -= 1;
                }
                let first = code;
                while op.kind > Kind::Var && *left > 0 {
                    let mut argument = if op.kind == Kind::AppVar {
                        heap.find(op, environment, || depths[code as usize])
                    } else {
                        let closure =
                            Closure::new(op.operand, op.kind == Kind::AppApp, environment);
                        Argument { closure, through: 0 }
                    };
                    let mut outer =
                        std::mem::replace(span, if SIZES { Span::default() } else { Span::APP });
                    if let Some(sizes) = sizes.as_ref().filter(|_| SIZES) {
                        let sea =
                            sizes.push((code, environment, depths), &mut argument, heap, numbers);
                        outer = outer.then(&sea, numbers);
                    }
                    stack.push(Frame { argument, outer });
                    (code, *left) = (code + 1, *left - 1);
                    op = ops[code as usize];
                }
                if !SIZES {
                    tally.apps((code - first).into());
                }
                if *left <= 0 {
                    break 'run (code, environment, Stop::Pause);
                }
                if op.kind == Kind::Var {
                    let found = heap.find(op, environment, || depths[code as usize]);
                    let price = &heap.bindings[found.through as usize].price;
                    if SIZES {
                        *span = span.then(&transition(Number::MINUS_ONE), numbers);
                    } else {
                        span.pay(price, numbers);
                        tally.pay(price, x, numbers);
                    }
                    if SHORT {
                        *room -= price.hops;
                    }
                    *left -= 1;
                    break found.closure;
                }
            };
        };
        *focus = Closure::new(code, false, environment);
        stop
    }

    pub(super) fn is_at_goal(&self) -> bool {
        let is_value = match self.focus.contents() {
            Contents::Code(code, _) => self.code.ops[code as usize].kind == Kind::Abs,
            Contents::Thunk(_) => false,
        };
        self.dialogue.is_done || self.goal == Goal::WeakHead && is_value && self.stack.is_empty()
    }

    fn root_bytes(&self) -> usize {
        let stack = bytes_of(&self.stack) + bytes_of(&self.tallies);
        stack + bytes_of(&self.dialogue.waiting) + bytes_of(&self.heap.globals)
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
            let by_length = (BURST_WORDS / (1 + self.numbers.longest as u64)).clamp(1, BURST);
            self.budget.review(&mut self.numbers, self.live_digits);
            let most = by_length.min(work).min(fuel - steps);
            let taken = if self.steps >= self.next_watch && !self.loops {
                self.next_watch = self.steps.saturating_mul(4);
                self.watch(loops::WATCHED.min(by_length).min(fuel - steps))
            } else if self.room > 0 {
                self.burst::<true, false>(most)
            } else if self.sizes.is_some() {
                self.burst::<false, true>(most)
            } else {
                self.burst::<false, false>(most)
            };
            (steps, self.steps) = (steps + taken, self.steps + taken);
            let by_name = (ROOM / i64::from(self.pointer_bits) - self.room) as u64;
            if self.loops && by_name.saturating_sub(self.steps) >= fuel.saturating_sub(steps) {
                return fuel;
            }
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
        self.code.memory()
            + self.sizes.as_ref().map_or(0, Sizes::memory)
            + self.root_bytes()
            + heap
            + heap / 4
    }

    fn transitions(&self) -> Transitions {
        Transitions::new::<KamRule>()
    }
}
