//! Frees what the rest of the run cannot read: marks, then slides together what is left.
//!
//! An environment is a list, but only the free variables of a closure's code count as reachable
//! through it. So a binding that no code will read keeps nothing alive, as with flat closures.

use std::num::NonZeroU32;

use super::code::Variables;
use super::heap::{Argument, Closure, Contents, Environment, Heap, State};
use super::{Frame, LazyKam};

/// The least bytes between two collections: few enough to stay in cache.
pub(super) const NURSERY: usize = if cfg!(test) { 1 << 10 } else { 512 << 10 };

/// For each binding, thunk and link: at first whether it is kept, and then its new number.
struct Marks<'a> {
    heap: &'a Heap,
    free: &'a [Variables],
    bindings: Vec<u32>,
    thunks: Vec<u32>,
    links: Vec<u32>,
    /// For each binding, the variables that are wanted of the environment that starts with it.
    wanted: Vec<Variables>,
    pending: Vec<Closure>,
}

impl Marks<'_> {
    fn argument(&mut self, argument: Argument) {
        self.bindings[argument.through as usize] = 1;
        self.pending.push(argument.closure);
    }

    fn trace(&mut self) {
        while let Some(closure) = self.pending.pop() {
            match closure.contents() {
                Contents::Code(code, environment) => self.environment(code, environment),
                Contents::Thunk(number) if std::mem::replace(&mut self.thunks[number], 1) == 0 => {
                    match self.heap.thunks[number].state {
                        State::Suspended(code, environment)
                        | State::Abstraction(code, environment) => {
                            self.environment(code, environment);
                        }
                        State::Neutral(link) => self.spine(link),
                        State::Running => {}
                    }
                }
                Contents::Thunk(_) => {}
            }
        }
    }

    #[inline]
    fn environment(&mut self, code: u32, environment: Environment) {
        let (mut at, mut variables) = (environment.first(), self.free[code as usize]);
        loop {
            variables.0 &= !self.wanted[at].0;
            if variables.0 == 0 {
                return;
            }
            (self.bindings[at], self.wanted[at].0) = (1, self.wanted[at].0 | variables.0);
            let binding = &self.heap.bindings[at];
            if variables.0 & 1 == 1 {
                self.pending.push(binding.closure);
            }
            (at, variables) = (binding.next.first(), variables.outside());
        }
    }

    fn spine(&mut self, mut link: u32) {
        while std::mem::replace(&mut self.links[link as usize], 1) == 0 {
            let found = &self.heap.links[link as usize];
            self.argument(found.argument);
            link = found.next.map_or(0, NonZeroU32::get);
        }
    }
}

/// Slides the marked items together, and turns each mark into the item's new number. Those that
/// are dropped get 0.
fn slide<T: Copy>(items: &mut Vec<T>, marks: &mut [u32], mut moved: impl FnMut(&mut T, usize)) {
    let mut kept = 0;
    for (at, mark) in marks.iter_mut().enumerate().filter(|(_, mark)| **mark != 0) {
        if kept != at {
            items[kept] = items[at];
        }
        moved(&mut items[kept], at);
        (*mark, kept) = (kept as u32, kept + 1);
    }
    items.truncate(kept);
}

impl LazyKam {
    pub(super) fn collect(&mut self) {
        let heap = &self.heap;
        let mut marks = Marks {
            heap,
            free: &self.code.free,
            bindings: vec![0; heap.bindings.len()],
            thunks: vec![0; heap.thunks.len()],
            links: vec![0; heap.links.len()],
            wanted: vec![Variables::default(); heap.bindings.len()],
            pending: vec![self.focus],
        };
        (marks.bindings[0], marks.links[0]) = (1, 1);
        marks.trace();
        let stack = self.stack.iter().filter(|frame| frame.marked().is_none());
        let waiting = self.dialogue.waiting.iter().map(|question| question.argument);
        for argument in stack.map(|frame| frame.argument).chain(waiting) {
            marks.argument(argument);
            marks.trace();
        }
        let Marks { mut bindings, mut thunks, mut links, wanted, .. } = marks;
        self.drop_marks(&thunks);

        let heap = &mut self.heap;
        slide(&mut heap.bindings, &mut bindings, |binding, at| {
            if wanted[at].0 & 1 == 0 {
                binding.closure = Closure::NONE;
            }
        });
        slide(&mut heap.thunks, &mut thunks, |_, _| {});
        slide(&mut heap.links, &mut links, |_, _| {});
        self.renumber(&bindings, &thunks, &links);
        if !self.numbers.is_empty() {
            self.collect_numbers();
        }
        self.live_digits = self.numbers.digit_bytes();
        // So the cost of collecting is constant for each byte allocated.
        // Digits are not visited.
        let (live, digits) = (self.heap_bytes(), self.live_digits);
        self.threshold = live + (2 * (live - digits) + self.root_bytes() + digits / 8).max(NURSERY);
    }

    /// A thunk that only its mark refers to needs no value, so loops run in constant space.
    fn drop_marks(&mut self, thunks: &[u32]) {
        let LazyKam { stack, tallies, numbers, .. } = self;
        // What the marks just dropped had below them.
        let (mut span, mut tally) = (None, None);
        let (mut frames, mut seen, mut marks) = (0, 0, 0);
        for at in 0..stack.len() {
            let mut frame = stack[at];
            if let Some(Frame { outer, .. }) = span.take() {
                frame.outer = outer.then(&frame.outer, numbers);
            }
            if let Some(number) = frame.marked() {
                let own = tallies[seen];
                let own = tally.take().map_or(own, |below: super::Tally| below.then(&own, numbers));
                seen += 1;
                if thunks[number] == 0 {
                    (span, tally) = (Some(frame), Some(own));
                    continue;
                }
                (tallies[marks], marks) = (own, marks + 1);
            }
            (stack[frames], frames) = (frame, frames + 1);
        }
        stack.truncate(frames);
        tallies.truncate(marks);
        self.span = span.map_or(self.span, |frame| frame.outer.then(&self.span, numbers));
        self.tally = tally.map_or(self.tally, |below| below.then(&self.tally, numbers));
    }

    fn renumber(&mut self, bindings: &[u32], thunks: &[u32], links: &[u32]) {
        let environment = |old: &mut Environment| *old = old.moved(bindings[old.first()]);
        let argument = |Argument { closure, through }: &mut Argument| {
            *closure = closure.moved(bindings, thunks);
            // A mark has no binding.
            *through = bindings.get(*through as usize).copied().unwrap_or(*through);
        };
        self.focus = self.focus.moved(bindings, thunks);
        self.stack.iter_mut().for_each(|frame| argument(&mut frame.argument));
        self.dialogue.waiting.iter_mut().for_each(|question| argument(&mut question.argument));
        self.heap.globals.iter_mut().for_each(|global| *global = bindings[*global as usize]);
        for binding in &mut self.heap.bindings {
            binding.closure = binding.closure.moved(bindings, thunks);
            environment(&mut binding.next);
            binding.jump = bindings[binding.jump as usize];
        }
        for thunk in &mut self.heap.thunks {
            match &mut thunk.state {
                State::Suspended(_, around) | State::Abstraction(_, around) => environment(around),
                State::Neutral(link) => *link = links[*link as usize],
                State::Running => {}
            }
        }
        for link in &mut self.heap.links {
            argument(&mut link.argument);
            link.next = link.next.and_then(|next| NonZeroU32::new(links[next.get() as usize]));
        }
    }

    fn collect_numbers(&mut self) {
        let LazyKam { span, tally, stack, tallies, dialogue, heap, numbers, .. } = self;
        numbers.collect(|survivors| {
            span.keep(survivors);
            tally.keep(survivors);
            dialogue.answered.keep(survivors);
            stack.iter_mut().for_each(|frame| frame.outer.keep(survivors));
            tallies.iter_mut().for_each(|tally| tally.keep(survivors));
            dialogue.waiting.iter_mut().for_each(|question| question.way.keep(survivors));
            heap.bindings.iter_mut().for_each(|binding| binding.price.keep(survivors));
            heap.links.iter_mut().for_each(|link| link.span.keep(survivors));
            for thunk in &mut heap.thunks {
                thunk.span.keep(survivors);
                thunk.tally.keep(survivors);
            }
        });
    }
}
