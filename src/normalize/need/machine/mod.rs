//! The inner loop: a lazy push/enter machine that goes on under abstractions.
//!
//! Up to its *floor*, the stack holds the arguments whose normal forms are still to come. Above
//! are the arguments of the term under evaluation, and among them a *frame* for each shared
//! suspension that waits for its value. Only arguments above the *mark* may be taken: it stands
//! after the latest frame, or else on the floor.
//!
//! Each kind of step is a function, which ends by handing the machine to `dispatch`.

mod cursor;
// `--cfg looped` lets clippy read the loop without a toolchain for WebAssembly.
#[cfg_attr(any(target_family = "wasm", looped), path = "looped.rs")]
#[cfg_attr(not(any(target_family = "wasm", looped)), path = "threaded.rs")]
mod dispatch;
mod functions;
mod nodes;

use cursor::{Cursor, Tail};
use dispatch::{Next, step};

use super::Packed;
use super::code::{Ref, STEP_WORDS, index};
use super::heap::{Collection, Heap};
use crate::term::Name;

/// A frame is the suspension, and then how far the mark before it lies below the one after it.
const FRAME: usize = 2;

/// The machine takes at most this many steps at a time, beside those that one piece of work wants.
pub(super) const MOST_STEPS: usize = if cfg!(debug_assertions) { 32 } else { 1024 };

/// All of the machine's state but the heap and the words of the stack.
#[derive(Default)]
pub(super) struct State {
    /// The object to enter next.
    pub(super) focus: Ref,
    pub(super) height: usize,
    pub(super) mark: usize,
    pub(super) floor: usize,
    /// The variables in scope, the free ones included.
    pub(super) variables: u32,
    pub(super) parameters: Vec<Name>,
    pub(super) events: Vec<Packed>,
    /// The steps that the next piece of work counts for, beyond one.
    pub(super) wanted: usize,
    /// Whether the machine pauses after the next head, with its first argument in focus.
    pub(super) seeks_head: bool,
    /// Whether it has entered the object at the bottom of the stack, or unread input.
    pub(super) is_done: bool,
}

impl State {
    /// Passes each reference that the machine holds through the collection.
    pub(super) fn keep_roots(&mut self, stack: &mut [u32], collection: &mut Collection) {
        self.focus = collection.keep(self.focus);
        let (mut end, mut mark) = (self.height, self.mark);
        loop {
            let start = if mark == self.floor { 0 } else { mark };
            for root in &mut stack[start..end] {
                *root = collection.keep(*root);
            }
            if start == 0 {
                return;
            }
            (end, mark) = (mark - 1, mark - stack[mark - 1] as usize);
        }
    }
}

/// Takes at most `steps` steps, for which heap and stack must have room. Returns those taken.
pub(super) fn run(state: &mut State, heap: &mut Heap, stack: &mut [u32], steps: usize) -> usize {
    let (words, bottom) = (Cursor::new(&mut heap.words), Cursor::new(stack));
    state.wanted = 0;
    let (focus, top, next) = (state.focus, bottom.add(state.height), heap.next);
    let mut rest = Rest {
        steps: steps as isize,
        mark: bottom.add(state.mark),
        floor: bottom.add(state.floor),
        top,
        next,
        events: Tail::new(std::mem::take(&mut state.events), steps * STEP_WORDS),
        old_end: heap.old_end,
        remembered: &mut heap.remembered,
        state,
    };
    Machine { words, next, code: words, focus, top, rest: &mut rest }.start();
    let Rest { steps: left, mark, floor, top, next, events, .. } = rest;
    (state.height, state.mark, state.floor) =
        (top.since(bottom), mark.since(bottom), floor.since(bottom));
    (heap.next, state.events) = (next, events.finish());
    steps - left.max(0) as usize
}

/// The state that is in registers. Methods return whether the machine goes on; when it does not,
/// entering `focus` resumes it.
struct Machine<'r, 'a> {
    words: Cursor<'a>,
    next: usize,
    code: Cursor<'a>,
    focus: Ref,
    top: Cursor<'a>,
    rest: &'r mut Rest<'a>,
}

/// What there are no registers for.
struct Rest<'a> {
    /// Those that are left, or -1 once one more was asked for.
    steps: isize,
    mark: Cursor<'a>,
    floor: Cursor<'a>,
    /// These two hold only after a pause.
    top: Cursor<'a>,
    next: usize,
    events: Tail<Packed>,
    old_end: usize,
    remembered: &'a mut Vec<u32>,
    state: &'a mut State,
}

step! {
    fn pause(machine) {
        let Machine { next, focus, top, .. } = machine;
        (machine.rest.next, machine.rest.state.focus, machine.rest.top) = (next, focus, top);
        machine.stop()
    }
}

impl<'r, 'a> Machine<'r, 'a> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn go_on(self) -> Next<'r, 'a> {
        self.rest.steps -= 1;
        if self.rest.steps < 0 {
            rarely();
            return self.jump(pause);
        }
        self.enter()
    }

    #[inline(always)]
    fn go_on_if(self, goes_on: bool) -> Next<'r, 'a> {
        if goes_on { self.go_on() } else { self.jump(pause) }
    }

    #[inline(always)]
    fn object(&self) -> Cursor<'a> {
        self.words.add(index(self.focus))
    }

    /// Counts work on so many `words` as extra steps, or else takes back the current step.
    #[inline(always)]
    fn afford(&mut self, words: usize) -> bool {
        let extra = words / STEP_WORDS;
        if extra as isize > self.rest.steps {
            self.rest.state.wanted = extra;
            self.rest.steps += 1;
            return false;
        }
        self.rest.steps -= extra as isize;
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
}

/// Marks a path as unusual, so that the usual ones get the registers.
#[cold]
#[inline(always)]
fn rarely() {}

/// Keeps a copying loop from being vectorised. Its words are few and were just written one by
/// one, so a wide load would have to wait for them to reach the cache.
#[inline(always)]
fn one_at_a_time() {
    std::sync::atomic::compiler_fence(std::sync::atomic::Ordering::SeqCst);
}
