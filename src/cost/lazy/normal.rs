//! On to the normal form: `lam`, `head`, and the questions that the token machines are asked.
//!
//! The bottom [`Span`] of a question starts at the root, so its λIAM time, log and token are
//! absolute. Its KAM time and height start at the argument in question, where the λJAM stops.

use std::num::NonZeroU32;

use super::heap::{Argument, Closure, Environment, Link, State, Thunk, share};
use super::ledger::{Price, Span, Tally};
use super::{Frame, LazyKam};
use crate::cost::numbers::{Arithmetic, Bounded, Number};

/// An argument of the normal form that waits for its turn.
#[derive(Clone, Copy)]
pub(super) struct Question {
    pub(super) argument: Argument,
    /// The way to it: for the λIAM from the root; in `kam` and `height`, for the λJAM from the head.
    pub(super) way: Span,
}

pub(super) struct Dialogue {
    /// The next is last.
    pub(super) waiting: Vec<Question>,
    /// The times and the largest token of the questions that were answered.
    pub(super) answered: Span,
    /// The nodes of the normal form so far, and the abstractions that only close the term.
    pub(super) abstractions: u64,
    pub(super) heads: u64,
    pub(super) arguments: u64,
    pub(super) added: u64,
    pub(super) is_done: bool,
}

impl Dialogue {
    pub(super) fn new(added: u64) -> Dialogue {
        let (waiting, answered) = (Vec::new(), Span::default());
        Dialogue {
            waiting,
            answered,
            abstractions: 0,
            heads: 0,
            arguments: 0,
            added,
            is_done: false,
        }
    }
}

impl LazyKam {
    /// Goes under the abstraction at `code`, and returns its body. A search for its variable
    /// retraces the whole question so far.
    #[inline(never)]
    pub(super) fn lam(&mut self, code: u32, environment: Environment) -> Closure {
        let (op, span) = (self.code.ops[code as usize], self.span);
        let position = self.numbers.less(self.pointer_bits, span.log);
        let search =
            Span { token: self.numbers.size(position, span.token), log: Number::ZERO, ..span };
        let price = if self.sizes.is_some() {
            self.grow_by_fresh(op)
        } else {
            // The question had the dot for this abstraction from its start.
            self.span = Span::default().then(&span.lifted(), &mut self.numbers).stepped();
            Price::default()
        };
        let heap = &mut self.heap;
        let argument = Argument { closure: Closure::NONE, through: 0 };
        let state = State::Neutral(heap.link(Link { argument, span: search, next: None }));
        let fresh = Closure::thunk(heap.thunks.len());
        heap.thunks.push(Thunk { state, span: Span::default(), tally: Tally::default() });
        self.dialogue.abstractions += 1;
        Closure::new(code + 1, false, heap.bind((code, op), fresh, price, environment))
    }

    /// The head has been found, with the arguments from `link` on and those on the stack. Answers
    /// the question, turns to the next, and returns the steps that this counts for.
    #[inline(never)]
    pub(super) fn head<const SHORT: bool>(&mut self, mut link: u32) -> u64 {
        let mut steps = self.tallies.len() as u64;
        while !self.tallies.is_empty() {
            link = self.update(link);
        }
        let search = loop {
            let Link { argument, span, next } = self.heap.links[link as usize];
            let Some(next) = next else { break span };
            self.stack.push(Frame { argument, outer: std::mem::replace(&mut self.span, span) });
            (link, steps) = (next.get(), steps + 1);
            if SHORT {
                self.room -= span.kam.word();
            }
        };
        if self.sizes.is_some() {
            self.enter_next();
            return steps;
        }
        self.answer::<SHORT>(&search);
        let LazyKam { dialogue, heap, numbers, span, tally, .. } = self;
        let Some(Question { argument, way }) = dialogue.waiting.pop() else {
            (dialogue.is_done, *span, self.focus) = (true, Span::default(), Closure::NONE);
            return steps;
        };
        tally.jam = numbers.jumps(tally.jam, way.kam.bumped(1));
        tally.grow(0, way.height);
        (*span, self.focus) = (Span { kam: Number::ZERO, height: 0, ..way }, argument.closure);
        if argument.through != 0 {
            let price = &heap.bindings[argument.through as usize].price;
            span.pay(price, numbers);
            tally.pay(price, self.pointer_bits, numbers);
            self.room -= price.hops;
        }
        steps
    }

    /// Gives the top mark's thunk the arguments above it, then those from `link` on.
    fn update(&mut self, mut link: u32) -> u32 {
        let LazyKam { stack, heap, numbers, span, tally, .. } = self;
        while let Some(frame @ Frame { mut argument, outer }) = stack.pop() {
            if let Some(number) = frame.marked() {
                heap.thunks[number] =
                    Thunk { state: State::Neutral(link), span: *span, tally: *tally };
                *span = outer.then(span, numbers);
                *tally = self.tallies.pop().unwrap_or_default().then(tally, numbers);
                break;
            }
            share(&mut argument.closure, &mut heap.thunks);
            let span = std::mem::replace(span, outer);
            link = heap.link(Link { argument, span, next: NonZeroU32::new(link) });
        }
        link
    }

    /// Ends the question with `search`, and raises one for each argument on the stack.
    #[inline(always)]
    fn answer<const SHORT: bool>(&mut self, search: &Span) {
        let LazyKam { stack, dialogue, numbers, tally, .. } = self;
        let numbers = &mut Bounded::<SHORT>(numbers);
        let (x, first, arguments) = (self.pointer_bits, dialogue.waiting.len(), stack.len());
        let mut whole = self.span;
        while let Some(Frame { argument, outer }) = stack.pop() {
            dialogue.waiting.push(Question { argument, way: whole });
            whole = outer.then(&whole.lifted(), numbers);
        }
        // The search, without the dots that lie under its position.
        let (time, token) = (search.iam.bumped(1), numbers.size(whole.log, search.token));
        // A question undoes the search with `•ⁱ·o` for those dots, and then retraces the
        // argument's span with `o` for its dot.
        for (before, Question { way, .. }) in (0..).zip(&mut dialogue.waiting[first..]) {
            let log = numbers.less(x, way.log);
            let log = numbers.size(log, whole.log);
            let undoing = numbers.size(token, Number::small(before + u64::from(x)));
            let retracing = numbers.size(log, way.token);
            let (iam, token) = (numbers.time(time, way.iam), numbers.larger(undoing, retracing));
            *way = Span { iam, log, token, ..*way };
        }
        dialogue.waiting[first..].reverse();
        let token = numbers.size(token, Number::small(arguments as u64));
        let (token, answered) = (numbers.larger(whole.token, token), &mut dialogue.answered);
        let time = numbers.time(whole.iam, time);
        answered.kam = numbers.count(answered.kam, whole.kam.bumped(1));
        answered.iam = numbers.time(answered.iam, time);
        answered.token = numbers.larger(answered.token, token);
        dialogue.heads += 1;
        dialogue.arguments += arguments as u64;
        // The λJAM takes `var`, searches, and at `ask` trades its position and its dots for a
        // position for each argument.
        let (x, arguments) = (i64::from(x), arguments as i64);
        tally.jam = numbers.jumps(tally.jam, search.kam);
        tally.grow(x, search.height);
        tally.grow(arguments * (x - 1) - x, 0);
    }
}
