//! Seeded random terms that really compute.

use fastrand::Rng;

use super::{Builder, Term};

/// Draws terms rich in redexes, with variables in head position and few distinct names, so
/// that runs are long and shadowing is common.
pub(crate) struct Generator {
    rng: Rng,
    /// Whether free variables may occur.
    pub(crate) open: bool,
    /// Whether explicit substitutions may occur.
    pub(crate) substitutions: bool,
}

const NAMES: [&str; 4] = ["x", "y", "z", "x'"];

/// What a hole is there for, which weights the choice of its node.
#[derive(Clone, Copy)]
enum Role {
    Program,
    Body,
    Argument,
}

impl Generator {
    /// A generator of closed terms without explicit substitutions.
    pub(crate) fn new(seed: u64) -> Generator {
        Generator { rng: Rng::with_seed(seed), open: false, substitutions: false }
    }

    /// A term of about `size` nodes.
    pub(crate) fn term(&mut self, size: usize) -> Term {
        let mut builder = Builder::new();
        let mut holes = vec![(size, Role::Program)];
        while let Some((size, role)) = holes.pop() {
            let name = builder.name(NAMES[self.rng.usize(..NAMES.len())]);
            let depth = builder.depth();
            if size <= 1 && self.open && (depth == 0 || self.rng.u32(..8) == 0) {
                builder.free(name);
                continue;
            }
            if size <= 1 && depth > 0 {
                builder.var(self.rng.u32(..depth));
                continue;
            }
            let abstractions_in_ten = match role {
                Role::Program if size > 12 => 1,
                Role::Program => 6,
                Role::Body => 3,
                Role::Argument => 6,
            };
            let binds = self.rng.u32(..10) < abstractions_in_ten;
            if size <= 2 || binds && !(depth == 0 && builder.size() == 0) {
                builder.abs(name);
                holes.push((size.saturating_sub(1), Role::Body));
                continue;
            }
            let first = self.rng.usize(1..size - 1);
            holes.push((size - 1 - first, Role::Argument));
            if self.substitutions && self.rng.u32(..5) == 0 {
                builder.sub(name);
                holes.push((first, Role::Body));
            } else {
                builder.app();
                holes.push((first, if depth == 0 { Role::Program } else { Role::Body }));
            }
        }
        builder.finish()
    }
}
