//! In WebAssembly a call costs more than a step. So all steps are inlined into one loop, and each
//! ends by saying where that goes on.

use seq_macro::seq;

use super::{Machine, functions, nodes};
use crate::normalize::need::code::header;

pub(super) enum Then {
    Enter,
    Code,
    Starve,
    Stop,
}

pub(super) type Next<'r, 'a> = (Machine<'r, 'a>, Then);

/// Defines a step.
macro_rules! step {
    ($(#[$doc:meta])* $visibility:vis fn $name:ident $(<const $number:ident>)? ($machine:ident) $body:block) => {
        $(#[$doc])*
        #[inline(always)]
        #[allow(unused_mut)]
        $visibility fn $name<'r, 'a $(, const $number: usize)?>(
            mut $machine: Machine<'r, 'a>,
        ) -> $crate::normalize::need::machine::Next<'r, 'a> $body
    };
}
pub(super) use step;

impl<'r, 'a> Machine<'r, 'a> {
    #[inline(always)]
    pub(super) fn start(self) {
        let (mut machine, mut then) = self.go_on();
        loop {
            match then {
                Then::Enter => {
                    machine.code = machine.object();
                    let header = machine.code.get(0);
                    if header < header::FUNCTIONS {
                        (machine, then) = seq!(HEADER in 1..54 {
                            match header {
                                #(HEADER => nodes::node::<HEADER>(machine),)*
                                _ => nodes::node::<0>(machine),
                            }
                        });
                        continue;
                    }
                    machine.code = machine.words.add(header as usize);
                }
                Then::Code => {}
                Then::Starve => {
                    (machine, then) = nodes::starved(machine);
                    continue;
                }
                Then::Stop => return,
            }
            (machine, then) = seq!(CODE in 1..428 {
                match machine.code.get(0) {
                    #(CODE => functions::instruction::<CODE>(machine),)*
                    _ => functions::instruction::<0>(machine),
                }
            });
        }
    }

    /// Enters the object in focus. Its step gets that object as `code`, or a function's code.
    #[inline(always)]
    pub(super) fn enter(self) -> Next<'r, 'a> {
        (self, Then::Enter)
    }

    #[inline(always)]
    pub(super) fn go_on_in_code(self) -> Next<'r, 'a> {
        (self, Then::Code)
    }

    #[inline(always)]
    pub(super) fn jump(self, step: impl FnOnce(Self) -> Next<'r, 'a>) -> Next<'r, 'a> {
        step(self)
    }

    #[inline(always)]
    pub(super) fn starve(self) -> Next<'r, 'a> {
        (self, Then::Starve)
    }

    #[inline(always)]
    pub(super) fn stop(self) -> Next<'r, 'a> {
        (self, Then::Stop)
    }
}
