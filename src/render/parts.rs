//! A term in pieces that fit a figure: definitions stand under their own names, and other long
//! sub-terms as `t₁, t₂, …`. Unlike an excerpt with `…`, it loses nothing.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use super::number::subscript;
use super::{clip, columns_of};
use crate::term::{NodeId, Notation, Printer};

/// After so many explanations, further ones are excerpts, which bring no new name.
const MOST_EXPLAINED: usize = 400;
/// A larger numeral is not explained.
const SMALL_NUMERAL: usize = 11;
/// About the characters of a name such as `t₁`.
const NAME: usize = 3;
const HOLE: &str = "⟨·⟩";

/// What gets a name.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Piece {
    /// The first of the sub-terms that are written alike.
    Term(NodeId),
    /// The context of a part, within the sub-term at a root.
    Context { root: NodeId, hole: NodeId },
}

#[derive(Default)]
pub(crate) struct Parts {
    /// The characters of a piece.
    width: usize,
    /// Each sub-term that stands under a name, with the first that is written alike.
    folds: FxHashMap<NodeId, NodeId>,
    /// The names that the source gave.
    defined: FxHashMap<NodeId, String>,
    /// Those, and the variables' names, in the form in which two look alike.
    taken: FxHashSet<String>,
    given: FxHashMap<Piece, String>,
    counts: [u64; 2],
    unexplained: VecDeque<Piece>,
}

fn look(name: &str) -> String {
    name.nfkc().filter(|&c| c != '_').collect()
}

impl Parts {
    /// From the leaves up, names the longest child of each node that is longer than `width`.
    pub(crate) fn new(printer: &Printer<'_>, width: usize) -> Parts {
        let term = printer.term();
        let variables = FxHashSet::from_iter(term.positions().map(|at| printer.name(at)));
        let mut parts =
            Parts { width, taken: variables.into_iter().map(look).collect(), ..Parts::default() };
        // Among indices, a numeral's name would read as a variable.
        let written = if printer.notation() == Notation::Named {
            term.named_parts()
        } else {
            Default::default()
        };
        let (mut lengths, mut alike) = (vec![0; term.size()], FxHashMap::default());
        let mut definitions = FxHashSet::default();
        let mut keys = FxHashMap::<NodeId, String>::default();
        let mut fold = |parts: &mut Parts, at: NodeId| {
            let mut text = String::new();
            _ = printer.write(&mut text, at, &|node| keys.get(&node).map(String::as_str));
            let first = *alike.entry(text).or_insert(at);
            keys.insert(at, format!("#{}", first.0));
            parts.folds.insert(at, first);
            first
        };
        for at in term.positions().rev() {
            let mut children = Vec::from_iter(term.children(at).into_iter().flatten());
            let own = columns_of(printer.name(at)) + 2 * children.len().min(1);
            let length = |lengths: &[usize]| {
                own + term
                    .children(at)
                    .into_iter()
                    .flatten()
                    .map(|it| lengths[it.index()])
                    .sum::<usize>()
            };
            children.sort_by_key(|child| lengths[child.index()]);
            while length(&lengths) > width
                && let Some(child) = children.pop()
            {
                if lengths[child.index()] > 2 * NAME
                    && term.size_at(child) > 1
                    && !parts.folds.contains_key(&child)
                {
                    fold(&mut parts, child);
                    lengths[child.index()] = NAME;
                }
            }
            lengths[at.index()] = length(&lengths);
            let Some(name) = written.get(&at).map(|name| name.trim_matches(['(', ')', ' '])) else {
                continue;
            };
            let is_plain = name.chars().all(|c| c.is_alphanumeric() || "_'-?".contains(c));
            let is_free = |parts: &Parts| !parts.is_taken(name);
            if at != NodeId::ROOT && is_plain && (is_free(&parts) || definitions.contains(name)) {
                let first = fold(&mut parts, at);
                if is_free(&parts) && !parts.defined.contains_key(&first) {
                    parts.taken.insert(look(name));
                    parts.defined.insert(first, name.into());
                    definitions.insert(name);
                }
                lengths[at.index()] =
                    parts.defined.get(&first).map_or(NAME, |name| columns_of(name));
            }
        }
        parts
    }

    /// For a term that has no part.
    pub(crate) fn whole(width: usize) -> Parts {
        Parts { width, ..Parts::default() }
    }

    /// Names are given, and explained, anew.
    pub(crate) fn forget(&mut self) {
        (self.given, self.counts, self.unexplained) = Default::default();
    }

    /// Whether `name` could be read as a variable or a definition of the term.
    pub(crate) fn is_taken(&self, name: &str) -> bool {
        self.taken.contains(&look(name))
    }

    pub(crate) fn is_folded(&self, at: NodeId) -> bool {
        self.folds.contains_key(&at)
    }

    /// The name of the folded sub-term at `at`.
    pub(crate) fn name(&mut self, at: NodeId) -> String {
        self.name_of(Piece::Term(self.folds[&at]))
    }

    fn name_of(&mut self, piece: Piece) -> String {
        let name = self.given.entry(piece).or_insert_with(|| {
            self.unexplained.push_back(piece);
            let (letter, count) = match piece {
                Piece::Term(at) if self.defined.contains_key(&at) => {
                    return self.defined[&at].clone();
                }
                Piece::Term(_) => ('t', &mut self.counts[0]),
                Piece::Context { .. } => ('C', &mut self.counts[1]),
            };
            loop {
                *count += 1;
                let name = format!("{letter}{}", subscript(*count));
                if !self.taken.contains(&look(&name)) {
                    return name;
                }
            }
        });
        name.clone()
    }

    /// The sub-term at `root`, which is itself never a name.
    pub(crate) fn subterm(&mut self, printer: &Printer<'_>, root: NodeId) -> String {
        self.write(printer, root, None)
    }

    /// The context of `hole` within the sub-term at `root`. A long one is `C₁⟨…⟩`, where `C₁` is
    /// the context of the innermost part around the hole.
    pub(crate) fn context(&mut self, printer: &Printer<'_>, root: NodeId, hole: NodeId) -> String {
        let above = std::iter::successors(Some(hole), |&at| printer.term().parent(at));
        let way = Vec::from_iter(above.take_while(|&at| at != root).take(2 * self.width));
        let is_short = way.len() < 2 * self.width && {
            let mut text = String::new();
            let is_named = |at| self.is_folded(at) && at != root && !way.contains(&at);
            _ = printer.write(&mut text, root, &|at| (at == hole || is_named(at)).then_some("t₁"));
            columns_of(&text) <= self.width + 2 * NAME
        };
        match way.into_iter().skip(1).find(|&at| !is_short && self.is_folded(at)) {
            None => self.write(printer, root, Some(hole)),
            Some(part) => {
                let outer = self.name_of(Piece::Context { root, hole: part });
                format!("{outer}⟨{}⟩", self.write(printer, part, Some(hole)))
            }
        }
    }

    fn write(&mut self, printer: &Printer<'_>, root: NodeId, hole: Option<NodeId>) -> String {
        let (term, mut names, mut pending) = (printer.term(), FxHashMap::default(), vec![root]);
        while let Some(at) = pending.pop() {
            if Some(at) == hole {
                names.insert(at, HOLE.to_owned());
            } else if at != root
                && self.is_folded(at)
                && !hole.is_some_and(|hole| term.contains(at, hole))
            {
                names.insert(at, self.name(at));
            } else {
                pending.extend(term.children(at).into_iter().rev().flatten());
            }
        }
        let mut text = String::new();
        _ = printer.write(&mut text, root, &|at| names.get(&at).map(String::as_str));
        // Only a very long name makes it so.
        clip(&text, 4 * self.width + 40, false).into_owned()
    }

    /// The next name that has been used and not yet explained.
    fn next(&mut self, printer: &Printer<'_>) -> Option<(String, Piece)> {
        std::iter::from_fn(|| self.unexplained.pop_front())
            .map(|it| (self.given[&it].clone(), it))
            .find(|(name, piece)| match piece {
                Piece::Term(at) if printer.term().size_at(*at) > SMALL_NUMERAL => {
                    !name.bytes().all(|it| it.is_ascii_digit())
                }
                _ => true,
            })
    }

    /// As [`Parts::explain`], for a picture: the name, and its sub-term.
    pub(crate) fn next_term(&mut self, printer: &Printer<'_>) -> Option<(String, NodeId)> {
        match self.next(printer)? {
            (name, Piece::Term(at) | Piece::Context { hole: at, .. }) => Some((name, at)),
        }
    }

    /// Each name used since the last call, with what it stands for.
    pub(crate) fn explain(&mut self, printer: &Printer<'_>) -> Vec<(String, String)> {
        let mut legend = Vec::new();
        while let Some((name, piece)) = self.next(printer) {
            let meaning = match (piece, self.given.len() > MOST_EXPLAINED) {
                (Piece::Term(at), false) => self.subterm(printer, at),
                (Piece::Term(at), true) => printer.subterm(at, 2 * self.width),
                (Piece::Context { root, hole }, false) => self.context(printer, root, hole),
                (Piece::Context { root, hole }, true) => {
                    printer.context(root, hole, 2 * self.width)
                }
            };
            legend.push((name, meaning));
        }
        legend
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::term::{Generator, Term};

    /// The text with each name replaced by its meaning, and `plug` in the hole.
    fn spelt_out(text: &str, plug: &str, legend: &[(String, String)]) -> String {
        let meaning = |name: &str| legend.iter().find(|it| it.0 == name).map(|it| &*it.1);
        if let Some((outer, inner)) = text.split_once('⟨').filter(|it| meaning(it.0).is_some()) {
            let inner = spelt_out(inner.strip_suffix('⟩').unwrap(), plug, legend);
            return spelt_out(meaning(outer).unwrap(), &inner, legend);
        }
        let words = text.split_inclusive(|c| " ().[]←".contains(c)).map(|piece| {
            let word = piece.trim_end_matches(|c| " ().[]←".contains(c));
            let inner = if word == HOLE {
                Some(plug.into())
            } else {
                meaning(word).map(|it| spelt_out(it, "", legend))
            };
            inner.map_or(piece.into(), |inner| format!("({inner}){}", &piece[word.len()..]))
        });
        words.collect()
    }

    #[test]
    fn every_sub_term_in_its_context_gives_the_term_back() {
        let mut generator = Generator::new(3);
        let written = ["a = K; b = a (S a); a = I; (\\t₁ K. t₁ K) b a (plus 2 2)"]
            .map(|it| it.parse::<Term>().unwrap());
        for term in (0..20).map(|round| generator.term(10 + 3 * round)).chain(written) {
            let printer = Printer::new(&term, Notation::Named, false);
            let (mut parts, mut legend) = (Parts::new(&printer, 14), Vec::new());
            for at in term.positions() {
                let (inner, context) =
                    (parts.subterm(&printer, at), parts.context(&printer, NodeId::ROOT, at));
                assert!(
                    columns_of(&inner) < 24 && columns_of(&context) < 34,
                    "{inner} in {context}"
                );
                legend.extend(parts.explain(&printer));
                let whole = spelt_out(&context, &spelt_out(&inner, "", &legend), &legend);
                assert_eq!(whole.parse::<Term>().unwrap().to_string(), term.to_string());
            }
        }
    }
}
