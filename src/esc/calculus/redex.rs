//! Finds and fires redexes.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::esc::node::{Kind, Node, Var, cut_on, two_terms};
use crate::esc::{Rule, Term};

/// A cut, and an occurrence of its variable that it can act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Redex {
    pub(crate) rule: Rule,
    /// The cut's place among the term's nodes.
    pub(crate) cut: usize,
    /// The paper's position: the place of the occurrence, or for `w` of the cut.
    pub(crate) position: usize,
    /// Whether the position is a good context.
    pub(crate) good: bool,
    /// Whether the position is a cut context (definition 5).
    pub(crate) basic: bool,
}

/// The rule by which a cut of `value` on `x` acts on `occurrence`; none if they clash.
fn rule_between(value: Node, x: Var, occurrence: Node) -> Option<Rule> {
    if value.value_kind() != Some(x.kind()) {
        return None;
    }
    match (value, occurrence) {
        (_, Node::Var(_)) if x.kind() == Kind::Multiplicative => Some(Rule::Axm1),
        (_, Node::Var(_)) => Some(Rule::Axe1),
        (Node::Var(_), Node::Der { .. }) => Some(Rule::Axe2),
        (Node::Var(_), _) => Some(Rule::Axm2),
        (Node::Abs(_), Node::Sub { .. }) => Some(Rule::Lolli),
        (Node::Pair, Node::Par { .. }) => Some(Rule::Tensor),
        (Node::Box, Node::Der { .. }) => Some(Rule::Bang),
        _ => None,
    }
}

impl Term {
    /// Every redex, from left to right by position.
    ///
    /// Fig. 3 computes `dv` from the hole outwards: a subtraction around the hole puts its head
    /// in, and a left rule that binds a member puts its own head in. The context is bad if a cut
    /// binds a member. So, going inwards, call a variable *doomed* if it is bound by a cut, or by a
    /// left rule on a doomed head. A position is good unless it is in the value of a cut, or of
    /// a subtraction on a doomed head.
    pub(crate) fn redexes(&self) -> Vec<Redex> {
        let nodes = self.nodes();
        let used: FxHashSet<Var> = nodes.iter().filter_map(|node| node.occurrence()).collect();
        let mut cuts = FxHashMap::default();
        let mut doomed = FxHashSet::default();
        let (mut bad_until, mut next_basic) = (0, 0);
        let mut redexes = Vec::new();
        for (position, &node) in nodes.iter().enumerate() {
            let (good, basic) = (position >= bad_until, position == next_basic);
            let mut found = |rule, cut| redexes.push(Redex { rule, cut, position, good, basic });
            if let Node::Cut(x) = node {
                cuts.insert(x, position);
                let erasable = x.kind() == Kind::Exponential && !used.contains(&x);
                if erasable && nodes[position + 1].value_kind() == Some(Kind::Exponential) {
                    found(Rule::W, position);
                }
                if basic {
                    next_basic = self.body(position);
                }
            } else if let Some(x) = node.occurrence().filter(|x| doomed.contains(x)) {
                if let Some(&cut) = cuts.get(&x)
                    && let Some(rule) = rule_between(nodes[cut + 1], x, node)
                {
                    found(rule, cut);
                }
            } else {
                continue;
            }
            doomed.extend(node.binders());
            if node.arity() == 2 {
                bad_until = bad_until.max(self.body(position));
            }
        }
        redexes
    }

    /// Rewrites `redex`, which must be one of [`Term::redexes`].
    pub(crate) fn fire(&mut self, redex: Redex) {
        let Redex { rule, cut, position, .. } = redex;
        let value = self.subterm(cut + 1).to_vec();
        let occurrence = self.nodes()[position];
        // The nodes to replace, from `position` on, and those that take their place.
        let (replaced, reduct) = match (rule, value[0], occurrence) {
            (Rule::W, ..) => (0, Vec::new()),
            (Rule::Axm1, ..) => (1, value.clone()),
            (Rule::Axe1, ..) => (1, self.variables.copy(&value)),
            (Rule::Axm2 | Rule::Axe2, Node::Var(y), _) => (1, vec![occurrence.with_head(y)]),
            (Rule::Lolli, Node::Abs(y), Node::Sub { x, .. }) => {
                let argument = self.subterm(position + 1);
                (1 + argument.len(), [&[Node::Cut(y)], argument, &cut_on(&value[1..], x)].concat())
            }
            (Rule::Tensor, Node::Pair, Node::Par { x, y, .. }) => {
                let (left, right) = two_terms(&value[1..]);
                (1, [cut_on(left, x), cut_on(right, y)].concat())
            }
            (Rule::Bang, Node::Box, Node::Der { x, .. }) => {
                (1, cut_on(&self.variables.copy(&value[1..]), x))
            }
            _ => unreachable!("{redex:?} is not a redex of this term"),
        };
        let nodes = self.nodes_mut();
        nodes.splice(position..position + replaced, reduct);
        if !matches!(rule, Rule::Axe1 | Rule::Axe2 | Rule::Bang) {
            nodes.drain(cut..=cut + value.len());
        }
    }

    /// The term after rewriting `redex`.
    pub(crate) fn reduct(&self, redex: Redex) -> Term {
        let mut reduct = self.clone();
        reduct.fire(redex);
        reduct
    }
}
