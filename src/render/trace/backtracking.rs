//! The backtracking phases of the λIAM, and of the machines that share its rules.

use super::Frame;
use crate::machine::Direction::{self, Up};

/// Follows a run. A phase lasts from a `bt1` to its `bt2`, and phases nest. On a net, those two are
/// leaving a box by its principal door, and crossing a dereliction backwards.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Backtracking {
    depth: u64,
}

impl Backtracking {
    /// Takes note of a transition, and says whether the state after it is within a phase.
    pub(crate) fn after(&mut self, rule: Option<&str>, frame: &Frame) -> bool {
        self.note(rule, frame.direction);
        frame.backtracking.unwrap_or(self.depth > 0)
    }

    pub(super) fn note(&mut self, rule: Option<&str>, direction: Option<Direction>) {
        match (rule, direction) {
            (Some("bt1"), _) | (Some("box"), Some(Up)) => self.depth += 1,
            (Some("bt2"), _) | (Some("der"), Some(Up)) => self.depth = self.depth.saturating_sub(1),
            _ => {}
        }
    }
}
