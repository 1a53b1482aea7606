//! Cheney's copying collector, over the KAM's environments.

use super::environment::Binding;
use super::kam::{Closure, Ledger};
use crate::run::bytes_of;

/// As the code of a binding that has moved; `next` then says where to.
const MOVED: u32 = u32::MAX;

/// The heap grows to this many bytes before the collector's own rule takes over: small enough
/// to stay in cache, large enough that collections are rare.
const NURSERY: usize = 256 << 10;

pub(super) struct Heap<L: Ledger> {
    /// The first `used` are in use.
    pub(super) bindings: Vec<Binding<L::Bound>>,
    pub(super) used: usize,
    /// What the ledger's entries held after the last collection, and have allocated since.
    live_bytes: usize,
    fresh_bytes: usize,
}

impl<L: Ledger> Heap<L> {
    pub(super) fn new() -> Self {
        Heap { bindings: vec![Binding::default()], used: 1, live_bytes: 0, fresh_bytes: 0 }
    }

    pub(super) fn note_fresh_bytes(&mut self, bytes: usize) {
        self.fresh_bytes += bytes;
    }

    /// Leaves room for at least one binding. A collection leaves as much room as it had things
    /// to visit, so its cost per binding made is constant.
    pub(super) fn make_room(&mut self, environment: &mut u32, stack: &mut [(Closure, L::Pushed)]) {
        let full = self.used == self.bindings.len();
        let small = bytes_of(&self.bindings) < NURSERY;
        let room = if full && small {
            self.used.max(16)
        } else if full || self.fresh_bytes > NURSERY + self.memory() / 2 {
            self.collect(environment, stack);
            (self.used + stack.len()).max(NURSERY / size_of::<Binding<L::Bound>>())
        } else {
            return;
        };
        self.bindings.resize_with(self.used + room, Binding::default);
    }

    /// Copies what is reachable aside, then back to the start of the heap.
    fn collect(&mut self, environment: &mut u32, stack: &mut [(Closure, L::Pushed)]) {
        let old = &mut self.bindings;
        old[0] = Binding {
            closure: Closure { code: MOVED, ..Closure::default() },
            ..Binding::default()
        };
        let mut live = vec![Binding::default()];
        let mut forward = |live: &mut Vec<Binding<L::Bound>>, environment: u32| {
            let binding = &mut old[environment as usize];
            if binding.closure.code != MOVED {
                live.push(std::mem::take(binding));
                (binding.closure.code, binding.next) = (MOVED, live.len() as u32 - 1);
            }
            binding.next
        };
        (self.live_bytes, self.fresh_bytes) = (0, 0);
        *environment = forward(&mut live, *environment);
        for (closure, pushed) in stack {
            closure.environment = forward(&mut live, closure.environment);
            self.live_bytes += L::pushed_bytes(pushed);
        }
        let mut scanned = 1;
        while let Some(&Binding { closure, next, jump, .. }) = live.get(scanned) {
            live[scanned].next = forward(&mut live, next);
            live[scanned].jump = forward(&mut live, jump);
            live[scanned].closure.environment = forward(&mut live, closure.environment);
            self.live_bytes += L::bound_bytes(&live[scanned].bound);
            scanned += 1;
        }
        if std::mem::needs_drop::<L::Bound>() {
            old.clear();
        }
        self.used = live.len();
        old.splice(..self.used.min(old.len()), live);
    }

    /// Includes the space that the next collection may need.
    pub(super) fn memory(&self) -> usize {
        bytes_of(&self.bindings)
            + bytes_of(&self.bindings[..self.used])
            + self.live_bytes
            + self.fresh_bytes
    }
}
