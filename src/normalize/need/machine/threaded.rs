//! Each step ends by calling the next one, so that the processor learns what follows each. Those
//! calls become jumps; where they do not, [`super::MOST_STEPS`] bounds the depth.

use seq_macro::seq;

use super::{Cursor, Machine, Rest, functions, nodes};
use crate::normalize::need::code::{Ref, header};

/// A step returns only when the machine has paused.
pub(super) type Next<'r, 'a> = ();

/// A step and all that follow it, on the parts of a [`Machine`].
pub(super) type Step = for<'a> fn(&mut Rest<'a>, Cursor<'a>, usize, Cursor<'a>, Ref, Cursor<'a>);

/// Defines a [`Step`].
macro_rules! step {
    ($(#[$doc:meta])* $visibility:vis fn $name:ident $(<const $number:ident>)? ($machine:ident) $body:block) => {
        $(#[$doc])*
        #[inline(never)]
        $visibility fn $name<'a $(, const $number: usize)?>(
            rest: &mut $crate::normalize::need::machine::Rest<'a>,
            words: $crate::normalize::need::machine::Cursor<'a>,
            next: usize,
            top: $crate::normalize::need::machine::Cursor<'a>,
            focus: Ref,
            code: $crate::normalize::need::machine::Cursor<'a>,
        ) {
            #[allow(unused_mut)]
            let mut $machine = Machine { words, next, code, focus, top, rest };
            $body
        }
    };
}
pub(super) use step;

/// The step for each operation code.
static INSTRUCTIONS: [Step; 512] = {
    let mut steps = [functions::instruction::<0> as Step; 512];
    seq!(CODE in 1..428 { steps[CODE] = functions::instruction::<CODE>; });
    steps
};

/// The step for each header that is no function's.
static NODES: [Step; header::FUNCTIONS as usize] =
    seq!(HEADER in 0..54 { [#(nodes::node::<HEADER>,)*] });

impl Machine<'_, '_> {
    #[inline(always)]
    pub(super) fn start(self) {
        self.go_on()
    }

    /// Enters the object in focus. Its step gets that object as `code`, or a function's code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn enter(mut self) {
        self.code = self.object();
        let header = self.code.get(0) as usize;
        if header >= header::FUNCTIONS as usize {
            self.code = self.words.add(header);
            self.go_on_in_code()
        } else if header == header::suspended(1) as usize {
            self.jump(nodes::node::<{ header::suspended(1) as usize }>)
        } else if header == header::INDIRECTION as usize {
            self.jump(nodes::node::<{ header::INDIRECTION as usize }>)
        } else {
            self.jump(NODES[header])
        }
    }

    #[inline(always)]
    pub(super) fn go_on_in_code(self) {
        let step = INSTRUCTIONS[self.code.get(0) as usize % INSTRUCTIONS.len()];
        self.jump(step)
    }

    #[inline(always)]
    pub(super) fn jump(self, step: Step) {
        step(self.rest, self.words, self.next, self.top, self.focus, self.code)
    }

    #[inline(always)]
    pub(super) fn starve(self) {
        self.jump(nodes::starved)
    }

    #[inline(always)]
    pub(super) fn stop(self) {}
}
