//! Names such as `t₁` for what is too long or too often repeated to be written where it stands.
//!
//! Sub-terms, types, closures and the parts of judgements are all named here. A name is a letter and
//! the next number for that letter. Its first use queues it for the legend, and writing its meaning
//! there may use further names.

use std::collections::VecDeque;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use super::number::{is_superscript, subscript};

/// The parts of `text` that may be names.
pub(crate) fn words(text: &str) -> impl Iterator<Item = &str> {
    let is_gap =
        |c: char| c == 'λ' || is_superscript(c) || !c.is_alphanumeric() && !"_'-?".contains(c);
    text.split(is_gap).map(|word| word.trim_matches('-'))
}

/// `K` is what gets a name.
pub(crate) struct Abbreviations<K> {
    /// Each name, and whether it has been queued for the legend.
    names: FxHashMap<K, (String, bool)>,
    /// The latest number of each letter.
    counts: FxHashMap<char, u64>,
    unexplained: VecDeque<K>,
}

impl<K> Default for Abbreviations<K> {
    fn default() -> Self {
        let (names, counts, unexplained) = Default::default();
        Abbreviations { names, counts, unexplained }
    }
}

impl<K: Clone + Eq + Hash> Abbreviations<K> {
    /// How many things have a name.
    pub(crate) fn len(&self) -> usize {
        self.names.len()
    }

    /// The name of `key`. A new one starts with `letter`, and is none that `is_taken`.
    pub(crate) fn name(&mut self, letter: char, key: K, is_taken: impl Fn(&str) -> bool) -> String {
        let (name, is_queued) = self.names.entry(key.clone()).or_insert_with(|| {
            let count = self.counts.entry(letter).or_default();
            let mut candidates = std::iter::repeat_with(|| {
                *count += 1;
                format!("{letter}{}", subscript(*count))
            });
            (candidates.find(|name| !is_taken(name)).unwrap_or_default(), false)
        });
        if !std::mem::replace(is_queued, true) {
            self.unexplained.push_back(key);
        }
        name.clone()
    }

    /// Has `key` go by `name`, unless it has a name already.
    pub(crate) fn suggest(&mut self, key: K, name: &str) {
        self.names.entry(key).or_insert_with(|| (name.into(), false));
    }

    /// The next name for the legend, with what it stands for.
    pub(crate) fn next_unexplained(&mut self) -> Option<(String, K)> {
        let key = self.unexplained.pop_front()?;
        Some((self.names[&key].0.clone(), key))
    }

    /// Queues `key` once more if it has been queued before, and says whether it did.
    pub(crate) fn explain_again(&mut self, key: &K) -> bool {
        let is_queued = self.names.get(key).is_some_and(|&(_, is_queued)| is_queued);
        self.unexplained.extend(is_queued.then(|| key.clone()));
        is_queued
    }

    /// Starts a new legend. The names stay, and each is queued again at its next use.
    pub(crate) fn forget_explanations(&mut self) {
        self.names.values_mut().for_each(|(_, is_queued)| *is_queued = false);
        self.unexplained.clear();
    }
}
