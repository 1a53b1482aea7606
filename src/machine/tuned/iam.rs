//! The λIAM's token as linked cells.
//!
//! The token is linear: each logged position is in exactly one list, so a free list is all the
//! memory management it needs, and its memory follows the paper's measure.

use super::edges::{Edge, Fan};
use super::stretch::Action;
use super::token::{Registers, Store};
use crate::machine::IamRule;
use crate::run::{Transitions, bytes_of};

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
}

pub(super) struct Cells {
    cells: Vec<Cell>,
    lists: Heads,
}

#[derive(Clone, Copy)]
struct Heads {
    log: u32,
    tape: u32,
    free: u32,
}

impl Default for Cells {
    fn default() -> Self {
        Cells { cells: Vec::new(), lists: Heads { log: NIL, tape: NIL, free: NIL } }
    }
}

impl Heads {
    /// `var`: takes a free cell, and moves the top `n` entries of the log into it.
    #[inline(always)]
    fn record(&mut self, cells: &mut [Cell], edge: &Edge) -> Option<u32> {
        let (new, first) = (self.free, self.log);
        self.free = cells.get(new as usize)?.next;
        let mut last = NIL;
        for _ in 0..edge.inner_level {
            last = self.log;
            self.log = cells[last as usize].next;
        }
        let cell = &mut cells[new as usize];
        (cell.variable, cell.first, cell.last) = (edge.variable, first, last);
        Some(new)
    }

    /// `bt2`: frees a cell that is in no list, and puts its log back.
    #[inline(always)]
    fn restore(&mut self, cells: &mut [Cell], old: u32) -> Fan {
        let Cell { variable, first, last, .. } = cells[old as usize];
        cells[old as usize].next = std::mem::replace(&mut self.free, old);
        if let Some(last) = cells.get_mut(last as usize) {
            last.next = std::mem::replace(&mut self.log, first);
        }
        variable
    }

    #[inline(always)]
    fn push_log(&mut self, cells: &mut [Cell], cell: u32) {
        cells[cell as usize].next = std::mem::replace(&mut self.log, cell);
    }

    #[inline(always)]
    fn pop_log(&mut self, cells: &[Cell]) -> u32 {
        let next = cells[self.log as usize].next;
        std::mem::replace(&mut self.log, next)
    }

    #[inline(always)]
    fn push_tape(&mut self, cells: &mut [Cell], cell: u32, dots: u64) {
        cells[cell as usize].dots = dots;
        cells[cell as usize].next = std::mem::replace(&mut self.tape, cell);
    }

    #[inline(always)]
    fn pop_tape(&mut self, cells: &[Cell]) -> Option<(u32, u64)> {
        let &Cell { next, dots, .. } = cells.get(self.tape as usize)?;
        Some((std::mem::replace(&mut self.tape, next), dots))
    }

    /// Does the action of `edge`, and returns the next fan and dots. `None` changes nothing.
    #[inline(always)]
    fn act(&mut self, cells: &mut [Cell], edge: &Edge, dots: u64) -> Option<(Fan, u64)> {
        let dots = dots.wrapping_add_signed(edge.dots.into());
        Some(match edge.action {
            Action::VarArg => {
                let new = self.record(cells, edge)?;
                self.push_log(cells, new);
                (edge.next, dots)
            }
            Action::Var => {
                let new = self.record(cells, edge)?;
                self.push_tape(cells, new, dots);
                (edge.next, 0)
            }
            Action::VarBt1 => {
                let new = self.record(cells, edge)?;
                self.push_tape(cells, new, dots);
                let top = self.pop_log(cells);
                self.push_tape(cells, top, edge.dots_above.into());
                (edge.next, 0)
            }
            Action::VarJump => {
                let new = self.record(cells, edge)?;
                self.push_tape(cells, new, dots);
                let top = self.pop_log(cells);
                (self.restore(cells, top), edge.dots_above.into())
            }
            Action::Arg => {
                let (top, dots) = self.pop_tape(cells)?;
                self.push_log(cells, top);
                (edge.next, dots)
            }
            Action::Bt1 => {
                let top = self.pop_log(cells);
                self.push_tape(cells, top, dots);
                (edge.next, 0)
            }
            Action::Bt2 => {
                let (top, dots) = self.pop_tape(cells)?;
                (self.restore(cells, top), dots)
            }
            Action::Jump => {
                let top = self.pop_log(cells);
                (self.restore(cells, top), dots)
            }
            Action::Halt => return None,
        })
    }
}

impl Store for Cells {
    const JUMPS: bool = false;

    #[inline(never)]
    fn follow(&mut self, edges: &mut [Edge], registers: &mut Registers) {
        if self.lists.free == NIL {
            let old = self.cells.len() as u32;
            let new = old + old.clamp(8, 1 << 12);
            let link = |next| Cell { next: if next < new { next } else { NIL }, ..Cell::default() };
            self.cells.extend((old + 1..=new).map(link));
            self.lists.free = old;
        }
        let (cells, mut lists, mut state) = (&mut self.cells[..], self.lists, *registers);
        loop {
            let edge = &mut edges[state.fan.edge(state.dots)];
            if u64::from(edge.steps) > state.fuel {
                break;
            }
            let Some(next) = lists.act(cells, edge, state.dots) else { break };
            (state.fan, state.dots) = next;
            state.pay(edge);
        }
        (self.lists, *registers) = (lists, state);
    }

    fn dots_under_top(&self) -> Option<u64> {
        self.cells.get(self.lists.tape as usize).map(|cell| cell.dots)
    }

    fn transitions(&self, counts: &[u64]) -> Transitions {
        Transitions::from_counts::<IamRule>(counts)
    }

    fn memory(&self) -> usize {
        bytes_of(&self.cells)
    }
}
