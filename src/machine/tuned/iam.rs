//! The λIAM's token as linked cells.
//!
//! The token is linear: each logged position is in exactly one list, so a free list is all the
//! memory management it needs, and its memory follows the paper's measure.

use super::edges::{Edge, Fan};
use super::stretch::Action;
use super::token::{Registers, Store, is_deep};
use crate::machine::IamRule;
use crate::run::{Transitions, bytes_of};
use crate::term::Term;

/// The end of a list. It is out of bounds, so the bounds check is also the test for it.
const NIL: u32 = u32::MAX;

/// A logged position.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Cell {
    /// The edges that go ↑ from its variable.
    variable: Fan,
    /// On the tape, the dots under it.
    dots: u64,
    /// The next cell of the log, the tape or the free list.
    next: u32,
    /// The ends of its own log; `last` is `NIL` if that is empty.
    first: u32,
    last: u32,
    /// In a log that is linked both ways, the cell whose `next` this is.
    previous: u32,
}

pub(super) struct Cells {
    cells: Vec<Cell>,
    heads: Heads,
    /// Whether the log is linked both ways, so that it can be cut from its nearer end.
    deep: bool,
    /// Whether the transitions taken now are reported.
    pub(super) counts: bool,
}

#[derive(Clone, Copy)]
struct Heads {
    log: u32,
    tape: u32,
    free: u32,
    /// The last cell of a log that is linked both ways.
    bottom: u32,
}

/// The lists at work. If `DEEP`, the log is linked both ways.
struct Token<'c, const DEEP: bool> {
    cells: &'c mut [Cell],
    heads: Heads,
}

impl<const DEEP: bool> Token<'_, DEEP> {
    /// `var`: takes a free cell, and moves the top `n` entries of the log into it.
    #[inline(always)]
    fn record(&mut self, edge: &Edge) -> Option<u32> {
        let Token { cells, heads } = self;
        let (new, first) = (heads.free, heads.log);
        heads.free = cells.get(new as usize)?.next;
        let mut last = NIL;
        if DEEP && edge.outer_level < edge.inner_level {
            last =
                (0..edge.outer_level).fold(heads.bottom, |cell, _| cells[cell as usize].previous);
            heads.log = cells[last as usize].next;
        } else {
            for _ in 0..edge.inner_level {
                last = heads.log;
                heads.log = cells[last as usize].next;
            }
        }
        let cell = &mut cells[new as usize];
        (cell.variable, cell.first, cell.last) = (edge.variable, first, last);
        Some(new)
    }

    /// `bt2`: frees a cell that is in no list, and puts its log back.
    #[inline(always)]
    fn restore(&mut self, old: u32) -> Fan {
        let Cell { variable, first, last, .. } = self.cells[old as usize];
        self.cells[old as usize].next = std::mem::replace(&mut self.heads.free, old);
        if (last as usize) < self.cells.len() {
            self.extend_log(first, last);
        }
        variable
    }

    /// Puts the cells from `first` to `last` on the log.
    #[inline(always)]
    fn extend_log(&mut self, first: u32, last: u32) {
        if DEEP {
            let below = self.cells.get_mut(self.heads.log as usize);
            *below.map_or(&mut self.heads.bottom, |cell| &mut cell.previous) = last;
        }
        self.cells[last as usize].next = std::mem::replace(&mut self.heads.log, first);
    }

    #[inline(always)]
    fn push_log(&mut self, cell: u32) {
        self.extend_log(cell, cell);
    }

    #[inline(always)]
    fn pop_log(&mut self) -> u32 {
        let next = self.cells[self.heads.log as usize].next;
        std::mem::replace(&mut self.heads.log, next)
    }

    #[inline(always)]
    fn push_tape(&mut self, cell: u32, dots: u64) {
        self.cells[cell as usize].dots = dots;
        self.cells[cell as usize].next = std::mem::replace(&mut self.heads.tape, cell);
    }

    #[inline(always)]
    fn pop_tape(&mut self) -> Option<(u32, u64)> {
        let &Cell { next, dots, .. } = self.cells.get(self.heads.tape as usize)?;
        Some((std::mem::replace(&mut self.heads.tape, next), dots))
    }

    /// Does the action of `edge`, and returns the next fan and dots. `None` changes nothing.
    #[inline(always)]
    fn act(&mut self, edge: &Edge, dots: u64) -> Option<(Fan, u64)> {
        let dots = dots.wrapping_add_signed(edge.dots.into());
        Some(match edge.action {
            Action::VarArg => {
                let new = self.record(edge)?;
                self.push_log(new);
                (edge.next, dots)
            }
            Action::Var => {
                let new = self.record(edge)?;
                self.push_tape(new, dots);
                (edge.next, 0)
            }
            Action::VarBt1 => {
                let new = self.record(edge)?;
                self.push_tape(new, dots);
                let top = self.pop_log();
                self.push_tape(top, edge.dots_above.into());
                (edge.next, 0)
            }
            Action::VarJump => {
                let new = self.record(edge)?;
                self.push_tape(new, dots);
                let top = self.pop_log();
                (self.restore(top), edge.dots_above.into())
            }
            Action::Arg => {
                let (top, dots) = self.pop_tape()?;
                self.push_log(top);
                (edge.next, dots)
            }
            Action::Bt1 => {
                let top = self.pop_log();
                self.push_tape(top, dots);
                (edge.next, 0)
            }
            Action::Bt2 => {
                let (top, dots) = self.pop_tape()?;
                (self.restore(top), dots)
            }
            Action::Jump => {
                let top = self.pop_log();
                (self.restore(top), dots)
            }
            Action::Halt => return None,
        })
    }

    #[inline(never)]
    fn follow<const COUNTS: bool>(
        cells: &mut [Cell],
        heads: Heads,
        edges: &mut [Edge],
        registers: &mut Registers,
    ) -> Heads {
        let (mut token, mut state) = (Token::<DEEP> { cells, heads }, *registers);
        loop {
            let edge = &mut edges[state.fan.edge(state.dots)];
            if u64::from(edge.steps) > state.fuel {
                break;
            }
            let Some(next) = token.act(edge, state.dots) else { break };
            (state.fan, state.dots) = next;
            state.pay(edge, COUNTS);
        }
        *registers = state;
        token.heads
    }
}

impl Store for Cells {
    const JUMPS: bool = false;

    fn new(term: &Term) -> Self {
        let heads = Heads { log: NIL, tape: NIL, free: NIL, bottom: NIL };
        Cells { cells: Vec::new(), heads, deep: is_deep(term), counts: true }
    }

    fn follow(&mut self, edges: &mut [Edge], registers: &mut Registers) {
        if self.heads.free == NIL {
            let old = self.cells.len() as u32;
            let new = old + old.clamp(8, 1 << 12);
            let link = |next| Cell { next: if next < new { next } else { NIL }, ..Cell::default() };
            self.cells.extend((old + 1..=new).map(link));
            self.heads.free = old;
        }
        let follow = match (self.deep, self.counts) {
            (false, true) => Token::<false>::follow::<true>,
            (false, false) => Token::<false>::follow::<false>,
            (true, true) => Token::<true>::follow::<true>,
            (true, false) => Token::<true>::follow::<false>,
        };
        self.heads = follow(&mut self.cells, self.heads, edges, registers);
    }

    fn dots_under_top(&self) -> Option<u64> {
        self.cells.get(self.heads.tape as usize).map(|cell| cell.dots)
    }

    fn transitions(&self, counts: &[u64]) -> Transitions {
        Transitions::from_counts::<IamRule>(counts)
    }

    fn memory(&self) -> usize {
        bytes_of(&self.cells)
    }
}
