//! Finds equal entries of a table that is stored elsewhere.

use std::collections::hash_map::Entry;
use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap};

/// The indices of a table's entries, by hash. Entries that collide take the next free hash.
#[derive(Debug, Default)]
pub(super) struct Interner(FxHashMap<u64, u32>);

impl Interner {
    /// The index of the entry that `equal` accepts; if there is none, records and returns `fresh`.
    pub(super) fn index(&mut self, key: impl Hash, fresh: u32, equal: impl Fn(u32) -> bool) -> u32 {
        let mut hash = FxBuildHasher.hash_one(key);
        loop {
            match self.0.entry(hash) {
                Entry::Vacant(free) => return *free.insert(fresh),
                Entry::Occupied(taken) if equal(*taken.get()) => return *taken.get(),
                Entry::Occupied(_) => hash = hash.wrapping_add(1),
            }
        }
    }
}
