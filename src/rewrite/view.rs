//! A term on its way, as a reader wants it: with names still folded, and no larger than a line.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::search::{Search, is_beta};
use super::tree::{Link, TOP, Tree};
use super::{Engine, Reduction, RewriteRule, Strategy};
use crate::run::Limit;
use crate::term::{Node, NodeId, Origin, Reader, Term};

/// A term that has more nodes than this is shown by those nearest to the point of interest.
pub(crate) const MOST_NODES: usize = 2000;

/// The names that a tree's labels stand for.
#[derive(Default)]
pub(crate) struct Folds {
    names: Vec<String>,
    /// The outermost `let`s: each abstraction, with the label that its argument gets.
    lets: FxHashMap<Link, u32>,
}

/// Part or all of a term.
pub(crate) struct View<'a> {
    pub(crate) term: Cow<'a, Term>,
    pub(crate) redex: Option<NodeId>,
    /// Whether it starts below the root.
    pub(crate) is_inner: bool,
}

fn text<'a>(origin: &Origin<'a>) -> &'a str {
    &origin.source.text()[origin.span.range()]
}

impl Reduction {
    /// Before the first step: labels each definition, numeral and outermost `let`. A name with two
    /// meanings is never folded.
    pub(crate) fn fold(&mut self, reader: &Reader) -> Folds {
        let (term, mut folds) = (&self.source, Folds::default());
        let Engine::Tree(search) = &mut self.engine else { return folds };
        let place = |at| term.origin(at).map(|it| (it.source.name(), it.span.start));
        let origin = |at| term.origin(at).map(|it| (it.source.name(), it.span));
        let uses = reader.names_in(term).map(|(at, name)| (at, name, None));
        let numerals = term.positions().filter_map(|at| {
            let Node::Abs { body } = term.node(at) else { return None };
            let digits = text(&term.origin(at)?).trim_matches(['(', ')', ' ']);
            let is_numeral =
                digits.bytes().all(|it| it.is_ascii_digit()) && place(at) == place(body)
                // A Scott numeral holds the smaller ones, after a variable of the same origin.
                && (at == NodeId::ROOT || origin(NodeId(at.0 - 1)) != origin(at));
            (is_numeral && matches!(term.node(body), Node::Abs { .. }))
                .then_some((at, digits, None))
        });
        let lets = (0..term.size() as u32).step_by(2).map(NodeId).take_while(|&at| term.is_let(at));
        let lets = lets.filter_map(|at| Some((at, term.name(NodeId(at.0 + 1))?, place(at))));
        let free = term.positions().filter(|&at| term.node(at) == Node::Free);
        let free = FxHashSet::from_iter(free.filter_map(|at| term.name(at)));
        let all = Vec::from_iter(
            uses.chain(numerals).map(|it| (it, false)).chain(lets.map(|it| (it, true))),
        );
        let mut meanings = FxHashMap::default();
        for ((_, name, meaning), _) in &all {
            let (first, is_alone) = meanings.entry(name).or_insert((meaning, !free.contains(name)));
            *is_alone &= *first == meaning;
        }
        for &((at, name, _), is_let) in all.iter().filter(|((_, name, _), _)| meanings[name].1) {
            folds.names.push(name.to_owned());
            let (label, cell) = (folds.names.len() as u32, &mut search.tree[at.0 + 1]);
            match is_let {
                true => _ = folds.lets.insert(at.0 + 2, label),
                false if cell.label == 0 => cell.label = label,
                false => {}
            }
        }
        folds
    }

    /// The term as it is now. With `folds`, it is seen from its next redex, and every step must
    /// be preceded by such a view. `ellipsis` stands for what is left out.
    pub(crate) fn view(&mut self, mut folds: Option<&mut Folds>, ellipsis: &str) -> View<'_> {
        let search = match &mut self.engine {
            Engine::Tree(search) => search,
            Engine::Flat(term) => {
                return View { term: Cow::Borrowed(term), redex: None, is_inner: false };
            }
        };
        let found = folds.as_ref().and_then(|_| search.redex());
        let (tree, redex) = (&mut search.tree, found.map_or(TOP, |(_, at)| at));
        let mut above = redex;
        while above != TOP && !std::mem::replace(&mut tree[above].is_unfolded, true) {
            let parent = tree[above].parent;
            if let (Some(folds), [function, argument]) = (&mut folds, tree[parent].children)
                && argument == above
            {
                // A `let` whose value is reduced no longer names it.
                folds.lets.remove(&function);
            }
            (tree[above].label, above) = (0, parent);
        }
        let names = folds.as_ref().map_or(&[][..], |folds| &folds.names);
        let label = |at: Link| Some(names.get((tree[at].label as usize).checked_sub(1)?)?.as_str());
        let (top, shown) = nearest(tree, redex, |at| label(at).is_some());
        let cut = |at| if shown.contains(&at) { label(at) } else { Some(ellipsis) };
        let (term, place) = tree.write(&self.source, (top, redex), cut);
        let view = View { term: Cow::Owned(term), redex: place, is_inner: top != tree.root() };
        // The argument of an outermost `let` is closed. It takes the name from the next line on.
        let [function, argument] = tree[redex].children;
        let named = folds.as_mut().and_then(|folds| folds.lets.remove(&function));
        let is_outermost = found == Some((RewriteRule::Beta, tree.root()));
        let is_copied = is_outermost && search.strategy != Strategy::Need;
        if let Some(label) = named.filter(|_| is_copied) {
            tree[argument].label = label;
        }
        view
    }
}

/// Up to [`MOST_NODES`] nodes, breadth first from `redex` or else the root, and the highest of them.
fn nearest(tree: &Tree, redex: Link, is_leaf: impl Fn(Link) -> bool) -> (Link, FxHashSet<Link>) {
    let mut top = if redex == TOP { tree.root() } else { redex };
    let (mut found, mut next) = (vec![(top, TOP)], 0);
    while next < found.len() && found.len() < MOST_NODES {
        let (at, from) = found[next];
        let children = tree.children(at).filter(|&child| child != from && !is_leaf(at));
        found.extend(children.map(|child| (child, at)));
        if at == top && tree[at].parent != TOP {
            top = tree[at].parent;
            found.push((top, at));
        }
        next += 1;
    }
    (top, found.into_iter().map(|(at, _)| at).collect())
}

/// Reduction in which the reader picks each redex.
impl Reduction {
    /// The term as it is now, with its `folds`. Each redex and each folded name in it comes with the
    /// number by which [`Reduction::pick`] knows it.
    pub(crate) fn choices(&self, folds: &Folds) -> (Term, FxHashMap<NodeId, Link>) {
        let Engine::Tree(Search { tree, .. }) = &self.engine else {
            return (self.term().clone(), FxHashMap::default());
        };
        let label =
            |at: Link| Some(folds.names.get((tree[at].label as usize).checked_sub(1)?)?.as_str());
        let (top, shown) = nearest(tree, TOP, |at| label(at).is_some());
        let (written, choices) =
            (std::cell::Cell::new(0), std::cell::RefCell::new(FxHashMap::default()));
        let (term, _) = tree.write(&self.source, (top, TOP), |at| {
            let place = NodeId(written.replace(written.get() + 1));
            if label(at).is_some() || is_beta(tree, at) {
                choices.borrow_mut().insert(place, at);
            }
            label(at).or((!shown.contains(&at)).then_some("…"))
        });
        (term, choices.into_inner())
    }

    /// Unfolds a name, or else contracts a redex and says so.
    pub(crate) fn pick(&mut self, at: Link, folds: &mut Folds) -> Result<bool, Limit> {
        let Engine::Tree(search) = &mut self.engine else { return Ok(false) };
        let tree = &mut search.tree;
        if std::mem::take(&mut tree[at].label) != 0 || !is_beta(tree, at) {
            return Ok(false);
        }
        // The argument of an outermost `let` is closed, so it can go under its name.
        let [function, argument] = tree[at].children;
        if let Some(label) = folds.lets.remove(&function).filter(|_| at == tree.root()) {
            tree[argument].label = label;
        }
        search.contract((RewriteRule::Beta, at), &self.meter).map(|()| true)
    }
}
