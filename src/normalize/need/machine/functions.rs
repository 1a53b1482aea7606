//! Entering a function: the instructions of [`op`].

use super::{Machine, one_at_a_time, rarely};
use crate::normalize::need::code::{
    Body, COMBINATORS, Combinator, Ref, SHARED, header, index, op, reference,
};

/// What comes after an instruction.
enum Flow {
    Next,
    /// The function has ended in a call, whose head is in focus.
    Called,
    /// The function has too few arguments to start.
    Starved,
    Paused,
}

impl Machine<'_> {
    #[inline(always)]
    pub(super) fn function(&mut self, header: u32) -> bool {
        self.code = self.words.add(header as usize);
        match self.first_instruction() {
            Flow::Next => while let Flow::Next = self.later_instruction() {},
            Flow::Called => {}
            Flow::Starved => return self.starved(),
            Flow::Paused => return false,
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
                    op::ITERATE => self.iterate(),
                    op::CALL => self.wide_call(),
                    _ => self.field(),
                }
            };
        }
        dispatch!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23 24)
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
                base.set(0, self.suspend(b, c));
                self.top = base.add(1);
            }
        }
        Flow::Called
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
    fn iterate(&mut self) -> Flow {
        let (mut argument, head) = (self.operand(3), self.operand(5));
        for _ in 0..self.code.get(1) {
            argument = self.suspend(head, argument);
        }
        self.top.set(self.code.get(2) as usize, argument);
        self.code = self.code.add(7);
        Flow::Next
    }

    #[inline(always)]
    fn suspend(&mut self, head: Ref, argument: Ref) -> Ref {
        let node = self.words.add(self.next);
        node.set(0, header::suspended(1));
        node.set(1, argument);
        node.set(2, head);
        self.next += 3;
        reference(self.next - 3)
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

    /// The operand whose two words are at `at` in the code.
    #[inline(always)]
    fn operand(&self, at: usize) -> Ref {
        self.top.offset(self.code.get(at) as i32 as isize).get(0) | self.code.get(at + 1)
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
}
