//! The inner loop: a lazy push/enter machine that goes on under abstractions.
//!
//! The stack holds, from the bottom, the arguments whose normal forms are still to come and then
//! the arguments of the term under evaluation. Only those above the *mark* may be taken: it
//! stands where the latest update, or else the current part of the normal form, began.

use super::Event;
use super::code::{
    Body, COMBINATORS, Combinator, Ref, SHARED, STEP_WORDS, WIDEST, header, index, op, reference,
};
use super::cursor::Cursor;
use super::heap::Heap;
use crate::term::Name;

/// A shared suspension that waits for its value, and the mark to go back to.
#[derive(Clone, Copy)]
pub(super) struct Update {
    pub(super) suspension: Ref,
    mark: u32,
}

/// All of the machine's state but the heap and the words of the stack.
#[derive(Default)]
pub(super) struct State {
    /// The object to enter next.
    pub(super) focus: Ref,
    pub(super) height: usize,
    pub(super) mark: usize,
    pub(super) updates: Vec<Update>,
    /// The variables in scope, the free ones included.
    pub(super) variables: u32,
    pub(super) parameters: Vec<Name>,
    pub(super) events: Vec<Event>,
    /// The steps that the next piece of work counts for, beyond one.
    pub(super) wanted: usize,
    pub(super) is_done: bool,
}

/// Takes at most `steps` steps, for which heap and stack must have room. Returns those taken.
#[inline(never)]
pub(super) fn run(state: &mut State, heap: &mut Heap, stack: &mut [u32], steps: usize) -> usize {
    let (words, bottom) = (Cursor::new(&mut heap.words), Cursor::new(stack));
    state.wanted = 0;
    let mut machine = Machine {
        words,
        next: heap.next,
        code: words,
        focus: state.focus,
        top: bottom.add(state.height),
        mark: bottom.add(state.mark),
        steps: steps as isize,
        bottom,
        old_end: heap.old_end,
        remembered: &mut heap.remembered,
        state,
    };
    while machine.steps > 0 {
        machine.steps -= 1;
        if !machine.step() {
            break;
        }
    }
    let Machine { next, focus, top, mark, steps: left, .. } = machine;
    heap.next = next;
    (state.focus, state.height, state.mark) = (focus, top.since(bottom), mark.since(bottom));
    steps - left as usize
}

/// The state while it is in registers. Methods return whether the machine goes on; when it does
/// not, entering `focus` resumes it.
struct Machine<'a> {
    words: Cursor<'a>,
    next: usize,
    code: Cursor<'a>,
    focus: Ref,
    top: Cursor<'a>,
    mark: Cursor<'a>,
    steps: isize,
    bottom: Cursor<'a>,
    old_end: usize,
    remembered: &'a mut Vec<u32>,
    state: &'a mut State,
}

/// What comes after an instruction.
enum Flow {
    Next,
    /// The function has ended in a call, whose head is in focus.
    Called,
    /// The function has too few arguments to start.
    Starved,
    Paused,
}

/// Evaluates `$body` for a positive count, in a copy of its own if the count is small.
macro_rules! with_count {
    ($count:expr, |$n:ident| $body:expr) => {{
        let $n = $count as usize;
        if $n < 2 {
            let $n = 1;
            $body
        } else if $n < 3 {
            let $n = 2;
            $body
        } else if $n < 4 {
            let $n = 3;
            $body
        } else {
            rarely();
            $body
        }
    }};
}

impl<'a> Machine<'a> {
    /// Enters the object in focus. Its kind is found by two-way branches, which processors
    /// predict from a far longer history than jumps through a table.
    #[inline(always)]
    fn step(&mut self) -> bool {
        let header = self.object().get(0);
        if header >= header::FUNCTIONS {
            self.code = self.words.add(header as usize);
            match self.first_instruction() {
                Flow::Next => while let Flow::Next = self.later_instruction() {},
                Flow::Called => {}
                Flow::Starved => return self.starved(),
                Flow::Paused => return false,
            }
        } else if header > header::suspended(0) {
            with_count!(header - header::suspended(0), |n| self.suspended(n))
        } else if header > header::partial(0) {
            with_count!(header - header::partial(0), |n| self.partial(n))
        } else if header == header::VARIABLE {
            return self.variable();
        } else if header == header::INDIRECTION {
            self.focus = self.object().get(1);
            self.steps += 1;
        } else if header == header::LEAVE {
            self.leave();
        } else {
            rarely();
            self.state.is_done = true;
            return false;
        }
        true
    }

    #[inline(always)]
    fn first_instruction(&mut self) -> Flow {
        macro_rules! dispatch {
            ($($fused:literal)*; $($combinator:literal)*) => {
                match self.code.get(0) {
                    $($fused => self.fused::<$fused>(),)*
                    $($combinator => self.combinator::<$combinator>(),)*
                    _ => self.wide_entry(),
                }
            };
        }
        dispatch! {
            25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53
            54 55 56 57 58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82
            83 84 85 86 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108
            109 110 111 112 113 114 115 116 117 118 119 120 121 122 123 124;
            129 130 131 132 133 134 135 136 137 138 139 140 141 142 143 144 145 146 147 148 149
            150 151 152 153 154 155 156 157 158 159 160 161 162 163 164 165 166 167 168 169 170
            171 172 173 174 175 176 177 178 179 180 181 182 183 184 185 186 187 188 189 190 191
            192 193 194 195 196 197 198 199 200 201 202 203 204 205 206 207 208 209 210 211 212
            213 214 215 216 217 218 219 220
        }
    }

    #[inline(always)]
    fn later_instruction(&mut self) -> Flow {
        macro_rules! dispatch {
            ($($fused:literal)*) => {
                match self.code.get(0) {
                    $($fused => self.fused::<$fused>(),)*
                    op::ALLOCATE => { rarely();
                        self.code = self.code.add(2);
                        self.allocate(self.code.back(1).get(0) as usize, None);
                        Flow::Next
                    }
                    op::CALL => self.wide_call(),
                    _ => self.field(),
                }
            };
        }
        dispatch!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24)
    }

    #[inline(always)]
    fn object(&self) -> Cursor<'a> {
        self.words.add(index(self.focus))
    }

    #[inline(always)]
    fn combinator<const CODE: usize>(&mut self) -> Flow {
        let Combinator { arity, body, variables } =
            const { COMBINATORS[CODE - op::COMBINATORS as usize] };
        let base = self.top.back(arity);
        if base.is_before(self.mark) {
            return Flow::Starved;
        }
        let length = if let Body::Flat(length) = body { length } else { 3 };
        let value = |at: usize| {
            let same = |other: usize| other < length && variables[other] == variables[at];
            let shared = same((at + 1) % 3) || same((at + 2) % 3);
            self.top.back(1 + variables[at]).get(0) | if shared { SHARED } else { 0 }
        };
        let (a, b, c) = (value(0), value(1), value(2));
        self.focus = a;
        self.top = base.add(length - 1);
        match body {
            Body::Flat(1) => {}
            Body::Flat(2) => base.set(0, b),
            Body::Flat(_) => {
                base.set(0, c);
                base.set(1, b);
            }
            Body::Nested => {
                let node = self.words.add(self.next);
                node.set(0, header::suspended(1));
                node.set(1, c);
                node.set(2, b);
                base.set(0, reference(self.next));
                self.next += 3;
                self.top = base.add(1);
            }
        }
        Flow::Called
    }

    /// Counts work on so many `words` as extra steps, or else takes back the current step.
    #[inline(always)]
    fn afford(&mut self, words: usize) -> bool {
        let extra = words / STEP_WORDS;
        if extra as isize > self.steps {
            self.state.wanted = extra;
            self.steps += 1;
            return false;
        }
        self.steps -= extra as isize;
        true
    }

    /// The operand whose two words are at `at` in the code.
    #[inline(always)]
    fn operand(&self, at: usize) -> Ref {
        self.top.offset(self.code.get(at) as i32 as isize).get(0) | self.code.get(at + 1)
    }

    #[inline(always)]
    fn fused<const CODE: usize>(&mut self) -> Flow {
        let (entry, fields) = (CODE / op::FORMS / op::FORMS, CODE / op::FORMS % op::FORMS);
        let call = CODE % op::FORMS;
        if entry > 0 {
            if self.lacks_arguments() {
                return Flow::Starved;
            }
            self.unpack(entry - 1);
        }
        self.code = self.code.add(if entry > 0 { 2 } else { 1 });
        if fields > 0 {
            self.allocate(fields, (entry > 0).then_some(entry));
        }
        if call == 0 {
            return Flow::Next;
        }
        // All operands are read before the arguments that they may name are overwritten.
        let mut operands = [0; op::FORMS];
        for (position, operand) in operands[..call].iter_mut().enumerate() {
            *operand = self.operand(1 + 2 * position);
        }
        let base = self.top.back(self.code.get(0) as usize);
        for (position, &operand) in operands[..call - 1].iter().enumerate() {
            base.set(position, operand);
        }
        self.top = base.add(call - 1);
        self.focus = operands[call - 1];
        Flow::Called
    }

    #[inline(always)]
    fn lacks_arguments(&self) -> bool {
        self.top.is_before(self.mark.add(self.code.get(1) as usize))
    }

    /// Starts the frame of the function in focus.
    #[inline(always)]
    fn unpack(&mut self, captured: usize) {
        self.top.set(0, 0);
        for field in 1..captured + 1 {
            self.top.set(field, self.object().get(field) | self.focus & SHARED);
            one_at_a_time();
        }
    }

    #[inline(always)]
    fn allocate(&mut self, fields: usize, slot: Option<usize>) {
        let object = self.words.add(self.next);
        object.set(0, self.code.get(0));
        for field in 1..fields + 1 {
            object.set(field, self.operand(2 * field));
        }
        self.top.set(slot.unwrap_or_else(|| self.code.get(1) as usize), reference(self.next));
        self.next += 1 + fields;
        self.code = self.code.add(2 + 2 * fields);
    }

    #[inline(always)]
    fn wide_entry(&mut self) -> Flow {
        rarely();
        if self.lacks_arguments() {
            return Flow::Starved;
        }
        if !self.afford(self.code.get(3) as usize) {
            return Flow::Paused;
        }
        let captured = self.code.get(2) as usize;
        self.unpack(captured);
        self.top.set(1 + captured, self.focus | SHARED);
        self.code = self.code.add(4);
        Flow::Next
    }

    #[inline(always)]
    fn wide_call(&mut self) -> Flow {
        rarely();
        let arguments = self.code.get(1) as usize - 1;
        let spare = self.top.add(self.code.get(2) as usize);
        for position in 0..arguments {
            spare.set(position, self.operand(4 + 2 * position));
        }
        let head = self.operand(4 + 2 * arguments);
        self.top = self.top.back(self.code.get(3) as usize);
        self.push(spare, arguments, 0);
        self.focus = head;
        Flow::Called
    }

    #[inline(always)]
    fn field(&mut self) -> Flow {
        rarely();
        let closure = self.words.add(index(self.top.get(self.code.get(2) as usize)));
        let value = closure.get(1 + self.code.get(3) as usize);
        self.top.set(self.code.get(1) as usize, value | SHARED);
        self.code = self.code.add(4);
        Flow::Next
    }

    #[inline(always)]
    fn push(&mut self, from: Cursor<'a>, count: usize, bits: Ref) {
        for position in 0..count {
            self.top.set(position, from.get(position) | bits);
            one_at_a_time();
        }
        self.top = self.top.add(count);
    }

    #[inline(always)]
    fn suspended(&mut self, arguments: usize) {
        let (suspension, object, base) = (self.focus, self.object(), self.top);
        self.push(object.add(1), arguments, 0);
        let head = object.get(1 + arguments);
        if suspension & SHARED != 0 {
            match self.state.updates.last() {
                // Both get the same value, so one update serves, and loops run in constant space.
                Some(&waiting) if !self.mark.is_before(base) => {
                    self.redirect(suspension, waiting.suspension);
                }
                _ => {
                    object.set(0, header::HOLE);
                    let mark = self.mark.since(self.bottom) as u32;
                    self.state.updates.push(Update { suspension, mark });
                    self.mark = base;
                }
            }
        }
        self.focus = head;
    }

    #[inline(always)]
    fn partial(&mut self, arguments: usize) {
        let (object, shared) = (self.object(), self.focus & SHARED);
        self.push(object.add(1), arguments, shared);
        self.focus = object.get(1 + arguments) | shared;
    }

    #[inline(always)]
    fn redirect(&mut self, suspension: Ref, value: Ref) {
        let at = index(suspension);
        self.words.set(at, header::INDIRECTION);
        self.words.set(at + 1, value);
        if at < self.old_end {
            rarely();
            self.remembered.push(at as u32);
        }
    }

    /// Gives `waiting` its value: `head`, applied to the arguments from the mark up to `end`.
    #[inline(always)]
    fn update(&mut self, waiting: Update, mut head: Ref, mut end: Cursor<'a>) -> Ref {
        while self.mark.is_before(end) {
            let arguments = end.since(self.mark).min(WIDEST);
            let node = self.words.add(self.next);
            end = end.back(arguments);
            node.set(0, header::partial(arguments));
            for position in 0..arguments {
                let argument = end.get(position) | SHARED;
                end.set(position, argument);
                node.set(1 + position, argument);
                one_at_a_time();
            }
            node.set(1 + arguments, head);
            head = reference(self.next) | SHARED;
            self.next += 2 + arguments;
        }
        self.redirect(waiting.suspension, head);
        self.mark = self.bottom.add(waiting.mark as usize);
        head
    }

    /// The function in focus has too few arguments: it is the value of the latest update, or else
    /// an abstraction of the normal form, and gets new variables for the rest.
    #[inline(always)]
    fn starved(&mut self) -> bool {
        rarely();
        let given = self.top.since(self.mark);
        if let Some(&waiting) = self.state.updates.last() {
            if !self.afford(2 * given + 2) {
                return false;
            }
            self.state.updates.pop();
            self.update(waiting, self.focus | SHARED, self.top);
            self.focus |= SHARED;
            return true;
        }
        let code = self.words.add(self.object().get(0) as usize);
        let (names, arity) = (code.back(2).get(0) as usize, code.get(1) as usize);
        if !self.afford(2 * arity + 2) {
            return false;
        }
        // Scopes that end together need one reminder.
        let below = self.words.get(index(self.mark.back(1).get(0)));
        let reminder = usize::from(below != header::LEAVE);
        let shift = reminder + arity - given;
        for position in (0..given).rev() {
            self.mark.set(position + shift, self.mark.get(position));
            one_at_a_time();
        }
        if reminder > 0 {
            let leave = self.numbered(header::LEAVE);
            self.mark.set(0, leave);
            self.mark = self.mark.add(1);
        }
        self.top = self.top.add(shift);
        for parameter in given..arity {
            let variable = self.numbered(header::VARIABLE);
            self.top.back(1 + parameter).set(0, variable);
            self.state.variables += 1;
            self.state.events.push(Event::Abs(self.state.parameters[names + parameter]));
        }
        true
    }

    /// A new object that holds the number of variables in scope.
    #[inline(always)]
    fn numbered(&mut self, header: u32) -> Ref {
        self.words.set(self.next, header);
        self.words.set(self.next + 1, self.state.variables);
        self.next += 2;
        reference(self.next - 2) | SHARED
    }

    /// A variable in head position ends every pending update, and a head normal form.
    #[inline(always)]
    fn variable(&mut self) -> bool {
        if let Some(first) = self.state.updates.first() {
            rarely();
            let arguments = self.top.since(self.bottom) - first.mark as usize;
            if !self.afford(2 * (arguments + self.state.updates.len())) {
                return false;
            }
            let (mut head, mut end) = (self.focus, self.top);
            while let Some(waiting) = self.state.updates.pop() {
                let start = self.mark;
                (head, end) = (self.update(waiting, head, end), start);
            }
        }
        let arguments = self.top.since(self.mark) as u32;
        self.state.events.push(Event::Head { variable: self.object().get(1), arguments });
        self.next_argument();
        true
    }

    #[inline(always)]
    fn leave(&mut self) {
        self.state.variables = self.object().get(1);
        self.state.events.push(Event::Leave { variables: self.state.variables });
        self.next_argument()
    }

    #[inline(always)]
    fn next_argument(&mut self) {
        self.top = self.top.back(1);
        self.mark = self.top;
        self.focus = self.top.get(0);
    }
}

#[cold]
#[inline(always)]
fn rarely() {}

/// Keeps a copying loop from being vectorised. Its words are few and were just written one by
/// one, so a wide load would have to wait for them to reach the cache.
#[inline(always)]
fn one_at_a_time() {
    std::sync::atomic::compiler_fence(std::sync::atomic::Ordering::SeqCst);
}
