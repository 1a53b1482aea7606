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
}

pub(super) struct History {
    /// Entry 0 stands for the empty log. In an ↑ phase, the last one is the tape's position.
    entries: Vec<Entry>,
    log: u32,
    /// In an ↑ phase, the dots under the tape's position.
    dots_below: Option<u64>,
}

impl Default for History {
    fn default() -> Self {
        History { entries: vec![Entry::default()], log: 0, dots_below: None }
    }
}

impl Store for History {
    const JUMPS: bool = true;

    #[inline(never)]
    fn follow(&mut self, edges: &mut [Edge], registers: &mut Registers) {
        let (entries, mut log, mut state) = (&mut self.entries, self.log as usize, *registers);
        loop {
            let edge = &mut edges[state.fan.edge(state.dots)];
            if u64::from(edge.steps) > state.fuel {
                break;
            }
            let mut dots = state.dots.wrapping_add_signed(edge.dots.into());
            if edge.action != Action::Jump {
                if edge.action == Action::Bt2 {
                    break;
                }
                if edge.action != Action::Arg {
                    entries.push(Entry { variable: edge.variable, rest: 0 });
                    for _ in 0..edge.inner_level {
                        log = entries[log].rest as usize;
                    }
                    self.dots_below = Some(dots);
                    dots = edge.dots_above.into();
                }
                if edge.action != Action::VarJump {
                    let top = entries.len() - 1;
                    entries[top].rest = std::mem::replace(&mut log, top) as u32;
                    (state.fan, state.dots) = (edge.next, self.dots_below.take().unwrap_or(0));
                    state.pay(edge);
                    continue;
                }
            }
            (state.fan, state.dots) = (entries[log].variable, dots);
            log -= 1;
            state.pay(edge);
        }
        (self.log, *registers) = (log as u32, state);
    }

    fn dots_under_top(&self) -> Option<u64> {
        self.dots_below
    }

    fn transitions(counts: &[u64]) -> Transitions {
        use IamRule::{Arg, Bt1, Dot1, Dot2, Dot3, Dot4, Var};
        let in_jam_order = [Dot1, Dot2, Var, Dot3, Dot4, Arg, Bt1];
        Transitions::from_counts::<JamRule>(&in_jam_order.map(|rule| counts[rule.index()]))
    }

    fn memory(&self) -> usize {
        bytes_of(&self.entries)
    }
}
