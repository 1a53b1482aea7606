//! Environments with reference counts. Closures form no cycles, so a binding is freed as soon as
//! no state can reach it, and the number of bindings is the live space.

use super::code::Op;
use super::environment::{FAR, Linked, descend, jump_target};

#[derive(Clone, Copy, Default)]
pub(super) struct Closure {
    pub(super) code: u32,
    /// It holds a count on this.
    pub(super) environment: u32,
}

/// `T` is what else the machine keeps with a closure.
#[derive(Clone, Copy, Default)]
pub(super) struct Binding<T> {
    pub(super) closure: Closure,
    /// It holds a count on this too. In a free binding, the next that is free.
    pub(super) next: u32,
    jump: u32,
    count: u32,
    /// Whether a mark keeps the closure alive, though not the rest of the environment.
    pub(super) is_marked: bool,
    pub(super) more: T,
}

impl<T> Linked for Binding<T> {
    fn next(&self) -> u32 {
        self.next
    }

    fn jump(&self) -> u32 {
        self.jump
    }
}

/// Binding 0 is the empty environment, and is never freed.
pub(super) struct Bindings<T> {
    pub(super) all: Vec<Binding<T>>,
    free: u32,
    pub(super) live: u64,
    pending: Vec<u32>,
}

impl<T: Copy + Default> Bindings<T> {
    /// With one count on the empty environment, for the first state.
    pub(super) fn new() -> Self {
        let empty = Binding { count: 2, ..Binding::default() };
        Bindings { all: vec![empty], free: 0, live: 0, pending: Vec::new() }
    }

    /// Takes over the counts of `closure` and `next`, and returns one on the new environment.
    /// `op` is the abstraction, if there is one.
    #[inline(always)]
    pub(super) fn bind(&mut self, op: Op, closure: Closure, more: T, next: u32) -> u32 {
        let mut binding = Binding { closure, next, jump: 0, count: 1, is_marked: false, more };
        if op.operand > 0 {
            binding.jump =
                descend(&self.all, next, op.operand - 1, jump_target(op.operand).unwrap_or(0));
        }
        self.live += 1;
        if self.free == 0 {
            self.all.push(binding);
            return self.all.len() as u32 - 1;
        }
        let (new, slot) = (self.free, &mut self.all[self.free as usize]);
        self.free = std::mem::replace(slot, binding).next;
        new
    }

    /// The binding of the variable with `index`. `depth` gives that of `environment`.
    #[inline(always)]
    pub(super) fn find(&self, environment: u32, index: u32, depth: impl FnOnce() -> u32) -> u32 {
        if index >= FAR {
            let depth = depth();
            return descend(&self.all, environment, depth, depth - index);
        }
        (0..index).fold(environment, |at, _| self.all[at as usize].next)
    }

    #[inline(always)]
    pub(super) fn hold(&mut self, environment: u32) -> u32 {
        self.all[environment as usize].count += 1;
        environment
    }

    #[inline(always)]
    pub(super) fn release(&mut self, mut environment: u32) {
        if let count @ 2.. = &mut self.all[environment as usize].count {
            return *count -= 1;
        }
        loop {
            let binding = &mut self.all[environment as usize];
            binding.count -= 1;
            if binding.count > 0 {
                let Some(other) = self.pending.pop() else { return };
                environment = other;
                continue;
            }
            let (next, inside) = (binding.next, binding.closure.environment);
            if !binding.is_marked {
                binding.next = std::mem::replace(&mut self.free, environment);
                self.live -= 1;
                match &mut self.all[inside as usize].count {
                    1 => self.pending.push(inside),
                    count => *count -= 1,
                }
            }
            environment = next;
        }
    }

    /// Takes the mark off a binding, and puts `value` in it unless nothing else can reach it.
    #[inline(always)]
    pub(super) fn update(&mut self, marked: u32, value: Closure) {
        let binding = &mut self.all[marked as usize];
        let old = std::mem::replace(&mut binding.closure, value);
        binding.is_marked = false;
        if binding.count > 0 {
            self.hold(value.environment);
        } else {
            binding.next = std::mem::replace(&mut self.free, marked);
            self.live -= 1;
        }
        self.release(old.environment);
    }
}
