//! Entering a function: the instructions of [`op`].

use seq_macro::seq;

use super::{Machine, one_at_a_time, step};
use crate::normalize::need::code::{Ref, SHARED, STEP_WORDS, WIDEST, header, index, op, reference};
use crate::normalize::need::combinator::{Body, COUNT, FIELDS, numbered};

/// What comes after an instruction.
enum Flow {
    Next,
    /// The next instruction too, in a function that counts as several steps.
    Long,
    /// The function has ended in a call, whose head is in focus.
    Called,
    /// The function has too few arguments to start.
    Starved,
    Paused,
}

// `seq!` takes only literals: in `dispatch`, and in `later_instruction`.
const _: () = assert!(op::COMBINATORS as usize + COUNT == 428 && header::FUNCTIONS == 54);
const _: () = assert!(op::FORMS.pow(2) == 25 && op::FORMS.pow(3) == op::ENTER as usize);

step! {
    pub(super) fn instruction<const CODE>(machine) {
        let flow = if const { CODE >= op::COMBINATORS as usize } {
            machine.combinator::<CODE>()
        } else if const { CODE == op::ENTER as usize } {
            machine.wide_entry()
        } else if const { CODE > 0 && CODE < op::ENTER as usize } {
            machine.fused::<CODE>()
        } else {
            machine.wide_instruction(CODE as u32)
        };
        match flow {
            Flow::Called => machine.go_on(),
            Flow::Next => machine.go_on_in_code(),
            Flow::Long => machine.jump(long_body),
            Flow::Starved => machine.starve(),
            Flow::Paused => machine.go_on_if(false),
        }
    }
}

step! {
    /// A loop, since the instructions of one step have no bound here.
    fn long_body(machine) {
        while let Flow::Next = machine.later_instruction() {}
        machine.go_on()
    }
}

impl Machine<'_, '_> {
    #[inline(always)]
    fn later_instruction(&mut self) -> Flow {
        seq!(CODE in 1..25 {
            match self.code.get(0) {
                #(CODE => self.fused::<CODE>(),)*
                code => self.wide_instruction(code),
            }
        })
    }

    #[inline(always)]
    fn wide_instruction(&mut self, code: u32) -> Flow {
        match code {
            op::ALLOCATE => {
                self.code = self.code.add(2);
                self.allocate(self.code.back(1).get(0) as usize, None);
                Flow::Next
            }
            op::ITERATE => self.iterate(),
            op::CALL => self.wide_call(),
            _ => self.field(),
        }
    }

    #[inline(always)]
    fn combinator<const CODE: usize>(&mut self) -> Flow {
        let (arity, body) = const { (numbered(CODE).arity, numbered(CODE).body) };
        let base = self.top.back(arity);
        if base.is_before(self.rest.mark) {
            return Flow::Starved;
        }
        let length = const { numbered(CODE).length() };
        let (a, b, c) = (
            self.variable_of::<CODE, 0>(),
            self.variable_of::<CODE, 1>(),
            self.variable_of::<CODE, 2>(),
        );
        self.focus = a;
        self.top = base.add(length - 1);
        match body {
            Body::Flat(1) => {}
            Body::Flat(2) => base.set(0, b),
            Body::Flat(_) => {
                base.set(0, c);
                one_at_a_time();
                base.set(1, b);
            }
            Body::Nested => {
                base.set(0, self.suspend(1, b, c));
                self.top = base.add(1);
            }
        }
        Flow::Called
    }

    #[inline(always)]
    fn variable_of<const CODE: usize, const AT: usize>(&self) -> Ref {
        let variable = const { numbered(CODE).variables[AT] };
        let value = match const { numbered(CODE).variables[AT] >= FIELDS } {
            true => self.object().get(1 + variable - FIELDS) | self.focus & SHARED,
            false => self.top.back(1 + variable).get(0),
        };
        value | const { if numbered(CODE).repeats(AT) { SHARED } else { 0 } }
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
            one_at_a_time();
        }
        self.top = base.add(call - 1);
        self.focus = operands[call - 1];
        Flow::Called
    }

    #[inline(always)]
    fn wide_entry(&mut self) -> Flow {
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
        if (self.code.back(1).get(0) as usize) < STEP_WORDS { Flow::Next } else { Flow::Long }
    }

    #[inline(always)]
    fn wide_call(&mut self) -> Flow {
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
    fn iterate(&mut self) -> Flow {
        let (mut argument, head) = (self.operand(3), self.operand(5));
        let mut times = self.code.get(1) as usize;
        while times > WIDEST {
            (argument, times) = (self.suspend(WIDEST, head, argument), times - WIDEST);
        }
        argument = self.suspend(times, head, argument);
        self.top.set(self.code.get(2) as usize, argument);
        self.code = self.code.add(7);
        Flow::Next
    }

    /// A new node that applies `head` so many `times`.
    #[inline(always)]
    pub(super) fn suspend(&mut self, times: usize, head: Ref, argument: Ref) -> Ref {
        let node = self.words.add(self.next);
        node.set(0, header::iterated(times));
        node.set(1, argument);
        one_at_a_time();
        node.set(2, head);
        self.next += 3;
        reference(self.next - 3)
    }

    #[inline(always)]
    fn field(&mut self) -> Flow {
        let closure = self.words.add(index(self.top.get(self.code.get(2) as usize)));
        let value = closure.get(1 + self.code.get(3) as usize);
        self.top.set(self.code.get(1) as usize, value | SHARED);
        self.code = self.code.add(4);
        Flow::Next
    }

    /// The operand whose two words are at `at` in the code.
    #[inline(always)]
    fn operand(&self, at: usize) -> Ref {
        self.top.offset(self.code.get(at) as i32 as isize).get(0) | self.code.get(at + 1)
    }

    #[inline(always)]
    fn lacks_arguments(&self) -> bool {
        self.top.is_before(self.rest.mark.add(self.code.get(1) as usize))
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
}
