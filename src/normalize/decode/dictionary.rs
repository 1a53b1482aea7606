//! Defined names, looked up by their normal forms.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::normalize::by_need;
use crate::run::{Limits, Meter};
use crate::term::{Builder, Node, NodeId, Reader, Term};

/// A definition is left out if it, or its normal form, is out of reach of these.
const MOST_NODES: usize = 100_000;
const MOST_STEPS: u64 = 100_000;

pub(super) struct Entry {
    pub(super) name: String,
    pub(super) normal: Term,
    pub(super) is_prelude: bool,
}

/// The closed definitions that have a normal form.
#[derive(Default)]
pub(crate) struct Dictionary {
    /// By [`fingerprints`], oldest first.
    entries: FxHashMap<u64, Vec<Entry>>,
    fingerprints: FxHashMap<String, u64>,
    definitions_seen: usize,
}

impl Dictionary {
    /// Takes in what `reader` has defined since the last call.
    pub(crate) fn catch_up(&mut self, reader: &Reader, limits: &Limits) {
        let meter = Meter::new(limits);
        for (name, is_prelude) in reader.definitions_from(self.definitions_seen) {
            // The normaliser that runs next meets the same limit, and reports it.
            if meter.check(0).is_err() {
                return;
            }
            self.add(name, reader.definition(name, MOST_NODES), is_prelude, limits);
            self.definitions_seen += 1;
        }
    }

    /// The names bound by the `let` that `term` starts with, if their values stand alone.
    pub(super) fn of_let(term: &Term, limits: &Limits) -> Dictionary {
        let (mut dictionary, mut at) = (Dictionary::default(), NodeId::ROOT);
        while let Node::App { fun, arg } = term.node(at)
            && let Node::Abs { body } = term.node(fun)
        {
            let is_inner = |at| !matches!(term.node(at), Node::Var { binder, .. } if binder < arg);

            if let Some(name) = term.name(fun).filter(|_| term.is_let(at)) {
                let stands_alone =
                    term.size_at(arg) <= MOST_NODES && term.positions_in(arg).all(is_inner);
                let value = stands_alone.then(|| {
                    let mut builder = Builder::like(term);
                    builder.copy(term, arg, 0);
                    builder.finish()
                });
                dictionary.add(name, value, false, limits);
            }
            at = body;
        }
        dictionary
    }

    fn add(&mut self, name: &str, value: Option<Term>, is_prelude: bool, limits: &Limits) {
        if let Some(old) = self.fingerprints.remove(name) {
            self.entries.entry(old).or_default().retain(|entry| entry.name != name);
        }
        let limits = limits.clone().with_fuel(MOST_STEPS);
        let normal = value.and_then(|value| by_need(&value, &limits).ok());
        let Some(normal) = normal.filter(Term::is_closed) else { return };
        let fingerprint = fingerprints(&normal, |_| None)[0];
        self.fingerprints.insert(name.to_owned(), fingerprint);
        let entry = Entry { name: name.to_owned(), normal, is_prelude };
        self.entries.entry(fingerprint).or_default().push(entry);
    }

    /// The definitions of the sub-term at `at`, which has `fingerprint`: the latest first.
    pub(super) fn find<'a>(
        &'a self,
        term: &'a Term,
        at: NodeId,
        fingerprint: u64,
    ) -> impl Iterator<Item = &'a Entry> {
        let shapes = |term: &'a Term, at| term.positions_in(at).map(|at| shape(term.node(at)));
        let candidates = self.entries.get(&fingerprint).into_iter().flatten().rev();
        candidates.filter(move |entry| shapes(&entry.normal, NodeId::ROOT).eq(shapes(term, at)))
    }
}

/// What α-equivalence sees of a node of a closed term.
fn shape(node: Node) -> u64 {
    match node {
        Node::Free | Node::Sub { .. } => 0,
        Node::Abs { .. } => 1,
        Node::App { .. } => 2,
        Node::Var { index, .. } => 3 + u64::from(index),
    }
}

/// A hash of each sub-term. One that `stands_for` something else matches no term.
pub(super) fn fingerprints(term: &Term, stands_for: impl Fn(NodeId) -> Option<u64>) -> Vec<u64> {
    let mut hashes = vec![0; term.size()];
    for at in term.positions().rev() {
        let children = term.children(at).map(|child| child.map(|child| hashes[child.index()]));
        hashes[at.index()] =
            FxBuildHasher.hash_one((shape(term.node(at)), children, stands_for(at)));
    }
    hashes
}
