//! Runs a program from a stream of bytes or bits to another, as binary λ-calculus does.
//!
//! A stream is a list of pairs that ends in `false`. A bit is `true` for 0 and `false` for 1, and a
//! byte is a list of eight bits, the high one first. Each cell and bit of the output is taken to
//! its head normal form and then let go, so nothing keeps a stream alive.

use super::code::{Program, Ref, SHARED, header, index, reference};
use super::combinator::{Body, Combinator};
use super::{BATCH_EVENTS, BATCH_STEPS, Event, Normalizer, compile};
use crate::run::{Limit, Limits, Meter};
use crate::term::{Name, Term};

/// Where the stack holds the rest of the output and of its current byte, and how much that is.
const LATER_UNITS: usize = 1;
const LATER_BITS: usize = 2;
const BOTTOM: usize = 3;

/// The words of a pair.
const CELL: usize = 4;

/// At most this much of the input is made into cells at a time.
const MOST_FED: usize = 256;

/// What is found instead of a stream is followed for so many events, to tell a large numeral.
const MOST_FOUND: usize = 1 << 21;

const ZERO: Combinator = Combinator { arity: 2, body: Body::Flat(1), variables: [0, 0, 0] };
const ONE: Combinator = Combinator { arity: 2, body: Body::Flat(1), variables: [1, 0, 0] };
const PAIR: Combinator = Combinator { arity: 3, body: Body::Flat(3), variables: [2, 0, 1] };

pub(crate) enum Progress {
    Working,
    /// The program waits for [`Filter::feed`].
    Hungry,
    Ended,
    /// The output is no stream. This was due.
    Faulty(&'static str),
}

/// What is being evaluated; within a byte, with the bits so far under a leading 1.
#[derive(Clone, Copy)]
enum Due {
    Stream,
    Byte(u32),
    Bit(u32),
}

pub(crate) struct Filter {
    normalizer: Normalizer,
    has_bytes: bool,
    due: Due,
    /// The number of the first variable of what is due.
    first_variable: u32,
    bits: [Ref; 2],
    /// The operation codes of the bits, by which a program's own are known at sight.
    codes: [u32; 2],
    pair: Ref,
    /// The index of the byte 0. The others follow.
    bytes: usize,
}

fn constant(program: &mut Program, combinator: Combinator, name: Name) -> Ref {
    program.words.extend([
        program.parameters.len() as u32,
        0,
        combinator.code(),
        combinator.arity as u32,
    ]);
    program.parameters.extend([name; 3]);
    program.constant(&[program.words.len() as u32 - 2])
}

impl Filter {
    /// `term` must be closed.
    pub(crate) fn new(term: &Term, has_bytes: bool, limits: &Limits) -> Result<Filter, Limit> {
        let (mut program, main) = compile::compile(term, &mut Meter::new(limits))?;
        let name = term.positions().find_map(|at| term.name_at(at)).expect("it has a binder");
        let [zero, one, pair] = [ZERO, ONE, PAIR].map(|it| constant(&mut program, it, name));
        // All lists of each length, in the order of their values.
        let (mut lists, bits) = (vec![one], [zero, one]);
        for _ in 0..8 {
            let cells = bits.iter().flat_map(|&bit| lists.iter().map(move |&rest| (bit, rest)));
            lists = cells
                .map(|(bit, rest)| program.constant(&[header::partial(2), rest, bit, pair]))
                .collect();
        }
        let mut normalizer = Normalizer::of_program(program, main, term.memory(), limits)?;
        let done = normalizer.stack[0];
        normalizer.stack.resize(BOTTOM, done);
        let (codes, bytes) = ([ZERO, ONE].map(Combinator::code), index(lists[0]));
        let mut filter = Filter {
            normalizer,
            has_bytes,
            due: Due::Stream,
            first_variable: 0,
            bits,
            codes,
            pair,
            bytes,
        };
        let input = filter.allocate(&[header::UNREAD, 0]) | SHARED;
        let output = filter.allocate(&[header::suspended(1), input, main]);
        filter.ask(output, Due::Stream);
        Ok(filter)
    }

    pub(crate) fn steps(&self) -> u64 {
        self.normalizer.steps
    }

    /// Works for a short while, and adds what the program writes to `output`.
    pub(crate) fn advance(&mut self, output: &mut Vec<u8>) -> Result<Progress, Limit> {
        self.normalizer.meter.check(self.normalizer.memory())?;
        self.normalizer.meter.report(self.steps());
        let end = self.steps() + BATCH_STEPS;
        while self.steps() < end {
            self.normalizer.run(0)?;
            let state = &self.normalizer.state;
            let (binders, head) = match state.events[..] {
                [.., Event::Head { variable, arguments }] => (
                    state.events.len() as u32 - 1,
                    (variable.wrapping_sub(self.first_variable), arguments),
                ),
                _ if state.events.len() > BATCH_EVENTS => (0, (u32::MAX, 0)),
                _ if state.is_done => return Ok(Progress::Hungry),
                _ => continue,
            };
            // Each further binder of an η-expansion comes with a further argument.
            let is_pair = binders > 0 && head == (0, binders + 1);
            let bit = Some(head.0).filter(|&bit| bit < 2 && head.1 + 2 == binders);
            match (self.due, bit) {
                (Due::Stream, _) if is_pair => self.enter_pair(LATER_UNITS, 1, output),
                (Due::Stream, Some(1)) => return Ok(Progress::Ended),
                (Due::Stream, _) => return Ok(Progress::Faulty("a pair, or `false` for the end")),
                (Due::Byte(byte @ ..256), _) if is_pair => {
                    self.enter_pair(LATER_BITS, byte, output)
                }
                (Due::Byte(1), _) => return Ok(Progress::Faulty("a byte")),
                (Due::Byte(..256), _) => {
                    return Ok(Progress::Faulty("more of a byte's eight bits"));
                }
                (Due::Byte(byte), Some(1)) => self.write(byte as u8, output),
                (Due::Byte(_), _) => {
                    return Ok(Progress::Faulty("`false` after a byte's eight bits"));
                }
                (Due::Bit(byte), Some(bit)) => self.take_bit(byte, bit, output),
                (Due::Bit(_), None) => return Ok(Progress::Faulty("a bit, `true` or `false`")),
            }
        }
        Ok(Progress::Working)
    }

    /// Gives a hungry program the start of `input`, and says how much. Nothing ends the input.
    pub(crate) fn feed(&mut self, input: &[u8]) -> Result<usize, Limit> {
        let input = &input[..input.len().min(MOST_FED)];
        let Normalizer { heap, meter, .. } = &mut self.normalizer;
        heap.resize(heap.room().max(CELL * (input.len() + 1)), meter, 0)?;
        let mut list = match input {
            [] => self.bits[1],
            _ => self.allocate(&[header::UNREAD, 0]) | SHARED,
        };
        for &byte in input.iter().rev() {
            let unit = match self.has_bytes {
                true => reference(self.bytes + CELL * usize::from(byte)) | SHARED,
                false => self.bits[usize::from(byte & 1)],
            };
            list = self.allocate(&[header::partial(2), list, unit, self.pair]) | SHARED;
        }
        let Normalizer { heap, state, .. } = &mut self.normalizer;
        let unread = index(state.focus);
        heap.words[unread..unread + 2].copy_from_slice(&[header::INDIRECTION, list]);
        heap.remembered.extend((unread < heap.old_end).then_some(unread as u32));
        state.is_done = false;
        Ok(input.len())
    }

    /// After a fault: the start of the normal form of what was found instead.
    pub(crate) fn found(mut self) -> Vec<Event> {
        let (normalizer, first) = (&mut self.normalizer, self.first_variable);
        let done = normalizer.stack[0];
        normalizer.stack[..BOTTOM].fill(done);
        normalizer.state.seeks_head = false;
        normalizer.fuel = normalizer.steps + 16 * MOST_FOUND as u64;
        let mut events = normalizer.events().to_vec();
        while events.len() < MOST_FOUND && normalizer.advance(0) == Ok(true) {
            events.extend(normalizer.events());
        }
        // A variable of an earlier cell cannot be shown.
        let renumbered = events.into_iter().map_while(|event| match event {
            Event::Abs(_) => Some(event),
            Event::Head { variable, arguments } => {
                Some(Event::Head { variable: variable.checked_sub(first)?, arguments })
            }
            Event::Leave { variables } => Some(Event::Leave { variables: variables - first }),
        });
        renumbered.collect()
    }

    /// The room is the caller's care.
    fn allocate(&mut self, object: &[u32]) -> Ref {
        let heap = &mut self.normalizer.heap;
        heap.words[heap.next..][..object.len()].copy_from_slice(object);
        heap.next += object.len();
        reference(heap.next - object.len())
    }

    fn ask(&mut self, object: Ref, due: Due) {
        let state = &mut self.normalizer.state;
        state.events.clear();
        // Variables are not used again for a long while, so that one that escapes is not mistaken.
        state.variables &= u32::MAX >> 1;
        (state.focus, state.seeks_head) = (object, true);
        (state.height, state.mark, state.floor) = (BOTTOM, BOTTOM, BOTTOM);
        (self.due, self.first_variable) = (due, state.variables);
    }

    /// Puts the second part of a pair aside in `slot`, and goes on with the first.
    fn enter_pair(&mut self, slot: usize, byte: u32, output: &mut Vec<u8>) {
        let Normalizer { state, stack, heap, .. } = &mut self.normalizer;
        stack[slot] = stack[state.height - 1];
        let mut first = state.focus;
        while heap.words[index(first)] == header::INDIRECTION {
            first = heap.words[index(first) + 1];
        }
        if slot == LATER_UNITS && self.has_bytes {
            return match u8::try_from(index(first).wrapping_sub(self.bytes) / CELL) {
                Ok(byte) => self.write(byte, output),
                Err(_) => self.ask(first, Due::Byte(1)),
            };
        }
        let header = heap.words[index(first)];
        let code = (header >= header::FUNCTIONS).then(|| heap.words[header as usize]);
        match self.codes.iter().position(|&known| Some(known) == code) {
            Some(bit) => self.take_bit(byte, bit as u32, output),
            None => self.ask(first, Due::Bit(byte)),
        }
    }

    fn take_bit(&mut self, byte: u32, bit: u32, output: &mut Vec<u8>) {
        match self.has_bytes {
            true => self.resume(LATER_BITS, Due::Byte(byte << 1 | bit)),
            false => self.write(b'0' + bit as u8, output),
        }
    }

    fn write(&mut self, byte: u8, output: &mut Vec<u8>) {
        output.push(byte);
        self.resume(LATER_UNITS, Due::Stream);
    }

    fn resume(&mut self, slot: usize, due: Due) {
        let stack = &mut self.normalizer.stack;
        let later = stack[slot];
        stack[slot] = stack[0];
        self.ask(later, due);
    }
}
