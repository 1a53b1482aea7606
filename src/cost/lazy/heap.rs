//! The lazy machine's closures, environments and thunks.
//!
//! An argument that only one occurrence can reach is evaluated at most once, so it stays a plain
//! closure. It becomes a [`Thunk`] when it is first read along a *shared* path. Sharing decides
//! how much work is done, and never a figure.

use super::code::Op;
use super::ledger::{Price, Span, Tally};
use crate::machine::tuned::{Linked, descend, jump_target};
use crate::run::bytes_of;

/// Twice the number of its first binding, plus 1 if it may be entered more than once. Whatever
/// is read through a shared environment is shared. Binding 0 is the end of every environment.
#[derive(Clone, Copy, Default)]
pub(super) struct Environment(u32);

impl Environment {
    #[inline(always)]
    pub(super) fn first(self) -> usize {
        (self.0 >> 1) as usize
    }

    #[inline(always)]
    pub(super) fn shared(self) -> Environment {
        Environment(self.0 | 1)
    }

    /// The same, once its first binding has moved.
    #[inline(always)]
    pub(super) fn moved(self, first: u32) -> Environment {
        Environment(first << 1 | self.0 & 1)
    }
}

/// An argument. Its code is never a variable.
#[derive(Clone, Copy)]
pub(super) struct Closure {
    /// A position, plus [`APPLICATION`] if there is one there; or else [`THUNK`].
    code: u32,
    /// An environment, or the number of the thunk.
    data: u32,
}

const APPLICATION: u32 = 1 << 31;
const THUNK: u32 = APPLICATION - 1;

pub(super) enum Contents {
    Code(u32, Environment),
    Thunk(usize),
}

impl Closure {
    /// What a binding holds once nothing can read it. The root has no free variable.
    pub(super) const NONE: Closure = Closure { code: 0, data: 0 };

    #[inline(always)]
    pub(super) fn new(code: u32, is_application: bool, environment: Environment) -> Closure {
        Closure { code: code | if is_application { APPLICATION } else { 0 }, data: environment.0 }
    }

    #[inline(always)]
    pub(super) fn thunk(number: usize) -> Closure {
        Closure { code: THUNK, data: number as u32 }
    }

    #[inline(always)]
    pub(super) fn contents(self) -> Contents {
        match self.code {
            THUNK => Contents::Thunk(self.data as usize),
            code => Contents::Code(code & !APPLICATION, Environment(self.data)),
        }
    }

    /// The same, once the bindings and thunks have moved as the two tables say.
    #[inline(always)]
    pub(super) fn moved(self, bindings: &[u32], thunks: &[u32]) -> Closure {
        let data = match self.contents() {
            Contents::Code(_, environment) => environment.moved(bindings[environment.first()]).0,
            Contents::Thunk(number) => thunks[number],
        };
        Closure { data, ..self }
    }
}

#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Binding {
    pub(super) closure: Closure,
    pub(super) next: Environment,
    pub(super) jump: u32,
    pub(super) price: Price,
}

impl Linked for Binding {
    fn next(&self) -> u32 {
        self.next.first() as u32
    }

    fn jump(&self) -> u32 {
        self.jump
    }
}

/// A closure on its way to a binding or to the normal form.
#[derive(Clone, Copy)]
pub(super) struct Argument {
    pub(super) closure: Closure,
    /// If it was written as a variable, the binding with the price of that; otherwise 0.
    pub(super) through: u32,
}

/// A shared argument, and once it is evaluated, what evaluating it costs each time.
#[derive(Clone, Copy)]
pub(super) struct Thunk {
    pub(super) state: State,
    /// The stretch up to its abstraction, or up to the first argument of its head.
    pub(super) span: Span,
    /// The whole of its evaluation.
    pub(super) tally: Tally,
}

#[derive(Clone, Copy)]
pub(super) enum State {
    Suspended(u32, Environment),
    /// Its mark is on the stack. The heap has no cycles, so it is not entered.
    Running,
    Abstraction(u32, Environment),
    /// Its head is a variable of the normal form: the number of its first [`Link`].
    Neutral(u32),
}

/// What a thunk with a variable for its head leaves on the stack, outermost first.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) argument: Argument,
    /// The stretch from its `app` to the next. The last link has no argument: it is the head,
    /// with the stretch that a search for it retraces.
    pub(super) span: Span,
    pub(super) next: Option<std::num::NonZeroU32>,
}

pub(super) struct Heap {
    pub(super) bindings: Vec<Binding>,
    pub(super) thunks: Vec<Thunk>,
    /// The binding made at each position of the spine. These keep nothing alive.
    pub(super) globals: Vec<u32>,
    /// Link 0 is not used.
    pub(super) links: Vec<Link>,
}

impl Heap {
    pub(super) fn new(spine: usize) -> Heap {
        let (closure, next) = (Closure::NONE, Environment::default());
        let end = Binding { closure, next, jump: 0, price: Price::default() };
        let link =
            Link { argument: Argument { closure, through: 0 }, span: Span::default(), next: None };
        Heap { bindings: vec![end], thunks: Vec::new(), globals: vec![0; spine], links: vec![link] }
    }

    /// Extends `next` by a binding for the abstraction `op`, which is at `code`.
    #[inline(always)]
    pub(super) fn bind(
        &mut self,
        (code, op): (u32, Op),
        closure: Closure,
        price: Price,
        next: Environment,
    ) -> Environment {
        let jump = if op.is_plain { 0 } else { self.register(code, op, next) };
        self.bindings.push(Binding { closure, next, jump, price });
        Environment((self.bindings.len() as u32 - 1) << 1)
    }

    /// Prepares for a binding that is not plain, and returns its short cut.
    #[cold]
    fn register(&mut self, code: u32, op: Op, next: Environment) -> u32 {
        if op.is_global {
            self.globals[code as usize] = self.bindings.len() as u32;
        }
        let target = jump_target(op.operand).filter(|_| op.operand > 0);
        target.map_or(0, |target| {
            descend(&self.bindings, next.first() as u32, op.operand - 1, target)
        })
    }

    /// The binding of the variable `op`, and whether the way to it is shared. `depth` gives that of
    /// `environment`.
    #[inline(always)]
    pub(super) fn locate(
        &self,
        op: Op,
        environment: Environment,
        depth: impl FnOnce() -> u32,
    ) -> (usize, bool) {
        let (mut at, mut shared) = (environment, environment.0 | u32::from(op.is_shared));
        if op.is_plain {
            for _ in 0..op.operand {
                at = self.bindings[at.first()].next;
                shared |= at.0;
            }
        } else if op.is_global {
            (at, shared) = (at.moved(self.globals[op.operand as usize]), 1);
        } else {
            let depth = depth();
            at = at.moved(descend(&self.bindings, at.first() as u32, depth, depth - op.operand));
            shared = 1;
        }
        (at.first(), shared & 1 == 1)
    }

    /// The variable `op`, as an argument.
    #[inline(always)]
    pub(super) fn find(
        &mut self,
        op: Op,
        environment: Environment,
        depth: impl FnOnce() -> u32,
    ) -> Argument {
        let (binding, is_shared) = self.locate(op, environment, depth);
        let closure = &mut self.bindings[binding].closure;
        if is_shared {
            share(closure, &mut self.thunks);
        }
        Argument { closure: *closure, through: binding as u32 }
    }

    /// A binding that is in no environment, and only holds `price`.
    pub(super) fn note(&mut self, price: Price) -> u32 {
        self.bindings.push(Binding { price, ..self.bindings[0] });
        self.bindings.len() as u32 - 1
    }

    pub(super) fn link(&mut self, link: Link) -> u32 {
        self.links.push(link);
        self.links.len() as u32 - 1
    }

    pub(super) fn memory(&self) -> usize {
        // An environment has 31 bits for its binding.
        let is_full = self.bindings.len() > 3 << 29;
        let bytes = bytes_of(&self.bindings) + bytes_of(&self.thunks) + bytes_of(&self.links);
        if is_full { usize::MAX / 4 } else { bytes }
    }
}

/// Readies `closure` for being entered more than once.
#[inline(always)]
pub(super) fn share(closure: &mut Closure, thunks: &mut Vec<Thunk>) {
    if closure.code < THUNK {
        closure.data |= 1;
    } else if closure.code > THUNK {
        let state = State::Suspended(closure.code - APPLICATION, Environment(closure.data));
        *closure = Closure::thunk(thunks.len());
        thunks.push(Thunk { state, span: Span::default(), tally: Tally::default() });
    }
}
