//! The inner loop: a lazy push/enter machine that goes on under abstractions.
//!
//! The stack holds, from the bottom, the arguments whose normal forms are still to come and then
//! the arguments of the term under evaluation. Only those above the *mark* may be taken: it
//! stands where the latest update, or else the current part of the normal form, began.

use super::Event;
use super::code::{Ref, SHARED, STEP_WORDS, WIDEST, header, index, op, reference};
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
    let mut going = machine.enter(machine.focus);
    while going {
        going = machine.instruction();
    }
    let Machine { next, focus, top, mark, steps: left, .. } = machine;
    heap.next = next;
    (state.focus, state.height, state.mark) = (focus, top.since(bottom), mark.since(bottom));
    steps - left.max(0) as usize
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

impl<'a> Machine<'a> {
    #[inline(always)]
    fn instruction(&mut self) -> bool {
        macro_rules! dispatch {
            ($($fused:literal)*) => {
                match self.code.get(0) {
                    $($fused => self.fused::<$fused>(),)*
                    op::ENTER => self.wide_entry(),
                    op::ALLOCATE => {
                        self.code = self.code.add(2);
                        self.allocate(self.code.back(1).get(0) as usize, None);
                        true
                    }
                    op::CALL => self.wide_call(),
                    op::FIELD => self.field(),
                    op::SUSPENDED => self.suspended(self.code.back(1).get(0) as usize - 1),
                    130 => self.suspended(1),
                    131 => self.suspended(2),
                    132 => self.suspended(3),
                    op::PARTIAL => self.partial(self.code.back(1).get(0) as usize - 1),
                    134 => self.partial(1),
                    135 => self.partial(2),
                    136 => self.partial(3),
                    op::INDIRECTION => self.jump(self.object().get(1)),
                    op::VARIABLE => self.variable(),
                    op::LEAVE => self.leave(),
                    op::STARVED => self.starved(),
                    _ => {
                        self.state.is_done = true;
                        false
                    }
                }
            };
        }
        dispatch! {
                1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30
                31 32 33 34 35 36 37 38 39 40 41 42 43 44 45 46 47 48 49 50 51 52 53 54 55 56 57
                58 59 60 61 62 63 64 65 66 67 68 69 70 71 72 73 74 75 76 77 78 79 80 81 82 83 84
                85 86 87 88 89 90 91 92 93 94 95 96 97 98 99 100 101 102 103 104 105 106 107 108
                109 110 111 112 113 114 115 116 117 118 119 120 121 122 123 124
        }
    }

    #[inline(always)]
    fn object(&self) -> Cursor<'a> {
        self.words.add(index(self.focus))
    }

    #[inline(always)]
    fn jump(&mut self, object: Ref) -> bool {
        self.focus = object;
        self.code = self.words.add(self.object().get(0) as usize);
        true
    }

    /// Starts a step.
    #[inline(always)]
    fn enter(&mut self, object: Ref) -> bool {
        self.jump(object);
        self.steps -= 1;
        self.steps >= 0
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
    fn fused<const CODE: usize>(&mut self) -> bool {
        let (entry, fields) = (CODE / op::FORMS / op::FORMS, CODE / op::FORMS % op::FORMS);
        let call = CODE % op::FORMS;
        if entry > 0 {
            if self.lacks_arguments() {
                return true;
            }
            self.unpack(entry - 1);
        }
        self.code = self.code.add(if entry > 0 { 2 } else { 1 });
        if fields > 0 {
            self.allocate(fields, (entry > 0).then_some(entry));
        }
        if call == 0 {
            return true;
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
        self.enter(operands[call - 1])
    }

    #[inline(always)]
    fn lacks_arguments(&mut self) -> bool {
        let lacks = self.top.is_before(self.mark.add(self.code.get(1) as usize));
        if lacks {
            rarely();
            self.code = self.words.add(header::STARVED as usize);
        }
        lacks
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
    fn wide_entry(&mut self) -> bool {
        if self.lacks_arguments() {
            return true;
        }
        if !self.afford(self.code.get(3) as usize) {
            return false;
        }
        let captured = self.code.get(2) as usize;
        self.unpack(captured);
        self.top.set(1 + captured, self.focus | SHARED);
        self.code = self.code.add(4);
        true
    }

    #[inline(always)]
    fn wide_call(&mut self) -> bool {
        let arguments = self.code.get(1) as usize - 1;
        let spare = self.top.add(self.code.get(2) as usize);
        for position in 0..arguments {
            spare.set(position, self.operand(4 + 2 * position));
        }
        let head = self.operand(4 + 2 * arguments);
        self.top = self.top.back(self.code.get(3) as usize);
        self.push(spare, arguments, 0);
        self.enter(head)
    }

    #[inline(always)]
    fn field(&mut self) -> bool {
        let closure = self.words.add(index(self.top.get(self.code.get(2) as usize)));
        let value = closure.get(1 + self.code.get(3) as usize);
        self.top.set(self.code.get(1) as usize, value | SHARED);
        self.code = self.code.add(4);
        true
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
    fn suspended(&mut self, arguments: usize) -> bool {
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
        self.enter(head)
    }

    #[inline(always)]
    fn partial(&mut self, arguments: usize) -> bool {
        let (object, shared) = (self.object(), self.focus & SHARED);
        self.push(object.add(1), arguments, shared);
        self.enter(object.get(1 + arguments) | shared)
    }

    #[inline(always)]
    fn redirect(&mut self, suspension: Ref, value: Ref) {
        let at = index(suspension);
        self.words.set(at, header::INDIRECTION);
        self.words.set(at + 1, value);
        if at < self.old_end {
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
        let given = self.top.since(self.mark);
        if let Some(&waiting) = self.state.updates.last() {
            if !self.afford(2 * given + 2) {
                return false;
            }
            self.state.updates.pop();
            self.update(waiting, self.focus | SHARED, self.top);
            return self.enter(self.focus | SHARED);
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
        self.enter(self.focus)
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
        self.next_argument()
    }

    #[inline(always)]
    fn leave(&mut self) -> bool {
        self.state.variables = self.object().get(1);
        self.state.events.push(Event::Leave { variables: self.state.variables });
        self.next_argument()
    }

    #[inline(always)]
    fn next_argument(&mut self) -> bool {
        self.top = self.top.back(1);
        self.mark = self.top;
        self.enter(self.top.get(0))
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
