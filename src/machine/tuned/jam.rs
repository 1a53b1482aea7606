//! The logs of the λJAM, which are the history of the λPAM.

use super::edges::{Edge, Fan};
use super::stretch::Action;
use super::token::{Registers, Store};
use crate::machine::{IamRule, JamRule};
use crate::run::{Rule, Transitions, bytes_of};

/// A logged position. Its own log is the one that starts at the entry before it.
#[derive(Clone, Copy, Default)]
struct Entry {
    /// The edges that go ↑ from its variable.
    variable: Fan,
    /// The rest of the log that starts here.
    rest: u32,
    /// A variable that is itself an argument is left at once, by another `jmp` to the entry
    /// before. This is the number of such variables in a row, from this one back.
    chain: u32,
}

pub(super) struct History {
    /// Entry 0 stands for the empty log. In an ↑ phase, the last one is the tape's position.
    entries: Vec<Entry>,
    log: u32,
    /// In an ↑ phase, the dots under the tape's position.
    dots_below: Option<u64>,
    /// The `jmp`s taken along chains, which no edge counts.
    chained: u64,
}

impl Default for History {
    fn default() -> Self {
        History { entries: vec![Entry::default()], log: 0, dots_below: None, chained: 0 }
    }
}

impl Store for History {
    const JUMPS: bool = true;

    #[inline(never)]
    fn follow(&mut self, edges: &mut [Edge], registers: &mut Registers) {
        let (entries, mut log, mut state) = (&mut self.entries, self.log as usize, *registers);
        loop {
            let edge = &mut edges[state.fan.edge(state.dots)];
            if u64::from(edge.steps) > state.fuel || edge.action == Action::Bt2 {
                break;
            }
            state.pay(edge);
            state.dots = state.dots.wrapping_add_signed(edge.dots.into());
            if let Action::VarArg | Action::VarJump = edge.action {
                let chain = if edge.is_argument { entries[entries.len() - 1].chain + 1 } else { 0 };
                entries.push(Entry { variable: edge.variable, rest: 0, chain });
                for _ in 0..edge.inner_level {
                    log = entries[log].rest as usize;
                }
                self.dots_below = Some(std::mem::replace(&mut state.dots, edge.dots_above.into()));
            }
            if let Action::VarArg | Action::Arg = edge.action {
                let top = entries.len() - 1;
                entries[top].rest = std::mem::replace(&mut log, top) as u32;
                (state.fan, state.dots) = (edge.next, self.dots_below.take().unwrap_or(0));
            } else {
                let chain = state.fuel.min(entries[log].chain.into());
                (state.fuel, self.chained) = (state.fuel - chain, self.chained + chain);
                log -= chain as usize;
                state.fan = entries[log].variable;
                log -= 1;
            }
        }
        (self.log, *registers) = (log as u32, state);
    }

    fn dots_under_top(&self) -> Option<u64> {
        self.dots_below
    }

    fn transitions(&self, counts: &[u64]) -> Transitions {
        use IamRule::{Arg, Bt1, Dot1, Dot2, Dot3, Dot4, Var};
        let in_jam_order = [Dot1, Dot2, Var, Dot3, Dot4, Arg, Bt1].map(|rule| counts[rule.index()]);
        let mut transitions = Transitions::from_counts::<JamRule>(&in_jam_order);
        transitions.add(JamRule::Jmp, self.chained);
        transitions
    }

    fn memory(&self) -> usize {
        bytes_of(&self.entries)
    }
}
