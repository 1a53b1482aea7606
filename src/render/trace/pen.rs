//! Writes the parts of states, and gives names to those that are long or shared.

use std::collections::VecDeque;
use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::machine::TapeItem;
use crate::render::number::{subscript, superscript};
use crate::render::parts::Parts;
use crate::render::{Style, columns_of};
use crate::term::{NodeId, Printer, Term};

/// The names of a run so far. A machine is deterministic, so they hold when it runs again.
pub(super) struct Given<E> {
    names: FxHashMap<E, String>,
    /// How many names each letter has given.
    counts: FxHashMap<char, u64>,
}

impl<E> Default for Given<E> {
    fn default() -> Self {
        Given { names: FxHashMap::default(), counts: FxHashMap::default() }
    }
}

/// `E` is what gets a name: a logged position, a closure, an environment.
pub(crate) struct Pen<'t, E> {
    pub(crate) printer: Printer<'t>,
    pub(super) style: Style,
    pub(super) given: Given<E>,
    /// The names that have been explained, or are about to be.
    explained: FxHashSet<String>,
    /// Named, but not yet explained.
    pub(super) unexplained: VecDeque<E>,
    /// One of those, which had another meaning before.
    pub(super) changed: Option<E>,
    /// Runs come back to the same few positions, and an excerpt costs a search.
    excerpts: FxHashMap<(NodeId, Option<NodeId>, usize), String>,
    /// In a figure, which has these instead of excerpts.
    pub(super) parts: Option<Parts>,
}

impl<'t, E: Clone + Eq + Hash> Pen<'t, E> {
    pub(super) fn new(term: &'t Term, style: Style) -> Self {
        let printer = style.printer(term);
        Pen {
            parts: style.names_parts.then(|| Parts::new(&printer, style.width / 4 + 2)),
            printer,
            style,
            given: Given::default(),
            explained: FxHashSet::default(),
            unexplained: VecDeque::new(),
            changed: None,
            excerpts: FxHashMap::default(),
        }
    }

    /// Each name will be explained again when it is next used.
    pub(super) fn forget_explanations(&mut self) {
        self.explained.clear();
        self.unexplained.clear();
        self.parts.iter_mut().for_each(Parts::forget);
    }

    /// The name of `entry`: `letter` and a number.
    pub(crate) fn name(&mut self, letter: char, entry: E) -> String {
        let Given { names, counts } = &mut self.given;
        if !names.contains_key(&entry) {
            let count = counts.entry(letter).or_default();
            let mut fresh = std::iter::repeat_with(|| {
                *count += 1;
                format!("{letter}{}", subscript(*count))
            });
            let name =
                fresh.find(|name| !self.parts.as_ref().is_some_and(|parts| parts.is_taken(name)));
            names.insert(entry.clone(), name.unwrap_or_default());
        }
        let name = &names[&entry];
        if !self.explained.contains(name) {
            self.explained.insert(name.clone());
            self.unexplained.push_back(entry);
        }
        self.style.text(name).into_owned()
    }

    /// `entry` has changed, so its name needs a new meaning.
    pub(crate) fn explain_again(&mut self, entry: E) {
        if self.given.names.get(&entry).is_some_and(|name| self.explained.contains(name)) {
            self.unexplained.push_back(self.changed.insert(entry).clone());
        }
    }

    pub(crate) fn subterm(&mut self, at: NodeId, width: usize) -> String {
        self.excerpt(at, None, width)
    }

    /// The context of `hole` within the sub-term at `root`.
    pub(crate) fn context(&mut self, root: NodeId, hole: NodeId, width: usize) -> String {
        self.excerpt(root, Some(hole), width)
    }

    fn excerpt(&mut self, root: NodeId, hole: Option<NodeId>, width: usize) -> String {
        match (&mut self.parts, hole) {
            (Some(parts), Some(hole)) => return parts.context(&self.printer, root, hole),
            (Some(parts), None) => return parts.subterm(&self.printer, root),
            _ => {}
        }
        if self.excerpts.len() > 1 << 13 {
            self.excerpts.clear();
        }
        let write = || match hole {
            Some(hole) => self.printer.context(root, hole, width),
            None => self.printer.subterm(root, width),
        };
        self.excerpts.entry((root, hole, width)).or_insert_with(write).clone()
    }

    /// The characters that a cell of this width holds. Those of a figure wrap.
    pub(crate) fn room(&self, width: usize) -> usize {
        if self.parts.is_some() { width.saturating_mul(6) } else { width }
    }

    /// One of our symbols, in the style's alphabet.
    pub(crate) fn symbol(&self, text: &str) -> String {
        self.style.text(text).into_owned()
    }

    /// `a·b·c`, as many items as fit and then an ellipsis; `ε` if there are none.
    pub(crate) fn stack<T>(
        &mut self,
        items: impl Iterator<Item = T>,
        width: usize,
        mut write: impl FnMut(&mut Self, T) -> String,
    ) -> String {
        let (dot, ellipsis) = (self.symbol("·"), self.printer.ellipsis());
        let width = self.room(width);
        let (mut text, mut used) = (String::new(), 0);
        let mut items = items.peekable();
        while let Some(item) = items.next() {
            let item = write(self, item);
            let after = if items.peek().is_some() { 1 + columns_of(ellipsis) } else { 0 };
            used += columns_of(&item);
            if used + after > width && !text.is_empty() {
                return text + ellipsis;
            }
            text += &item;
            if after > 0 {
                text += &dot;
                used += 1;
            }
        }
        if text.is_empty() { self.symbol("ε") } else { text }
    }

    /// A tape, with a long row of dots as a power.
    pub(crate) fn tape<P>(
        &mut self,
        items: impl Iterator<Item = TapeItem<P>>,
        width: usize,
        mut write: impl FnMut(&mut Self, P) -> String,
    ) -> String {
        self.stack(items, width, |pen, item| match item {
            TapeItem::Dots(n @ ..=3) => pen.symbol(&vec!["•"; n as usize].join("·")),
            TapeItem::Dots(n) => pen.symbol(&format!("•{}", superscript(n))),
            TapeItem::Position(position) => write(pen, position),
        })
    }
}
