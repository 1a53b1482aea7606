//! Variables and constructors.
//!
//! A term is the list of its constructors in preorder. Each has a fixed number of sub-terms, so a
//! sub-term is a slice, a left context `L` is a slice, and `L⟨t⟩` is `L` followed by `t`.

/// The two kinds of variable and of value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Multiplicative,
    Exponential,
}

impl Kind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Kind::Multiplicative => "multiplicative",
            Kind::Exponential => "exponential",
        }
    }
}

/// A variable. Terms are well-bound: no two binders share one, and no bound one is also free.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Var(pub(super) u32);

impl Var {
    pub(crate) fn new(index: usize, kind: Kind) -> Var {
        Var((index as u32) << 1 | kind as u32)
    }

    /// Distinct for the variables of one term, and below [`super::Term::variable_count`].
    pub(crate) fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub(crate) fn kind(self) -> Kind {
        if self.0 & 1 == 0 { Kind::Multiplicative } else { Kind::Exponential }
    }
}

/// A constructor. Its sub-terms follow it, in the order in which they are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Node {
    /// `x`
    Var(Var),
    /// `λx.t`
    Abs(Var),
    /// `!t`, a promotion.
    Box,
    /// `(t,s)`
    Pair,
    /// `[v→x]t`
    Cut(Var),
    /// `[head⊳v,x]t`, a subtraction.
    Sub { head: Var, x: Var },
    /// `[head?x]t`, a dereliction.
    Der { head: Var, x: Var },
    /// `[head⅋x,y]t`
    Par { head: Var, x: Var, y: Var },
}

impl Node {
    /// How many sub-terms follow.
    pub(crate) fn arity(self) -> usize {
        match self {
            Node::Var(_) => 0,
            Node::Abs(_) | Node::Box | Node::Der { .. } | Node::Par { .. } => 1,
            Node::Pair | Node::Cut(_) | Node::Sub { .. } => 2,
        }
    }

    /// The kind of a value; `None` for a left rule.
    pub(crate) fn value_kind(self) -> Option<Kind> {
        match self {
            Node::Var(x) => Some(x.kind()),
            Node::Abs(_) | Node::Pair => Some(Kind::Multiplicative),
            Node::Box => Some(Kind::Exponential),
            Node::Cut(_) | Node::Sub { .. } | Node::Der { .. } | Node::Par { .. } => None,
        }
    }

    /// The variable of which this is an occurrence.
    pub(crate) fn occurrence(self) -> Option<Var> {
        match self {
            Node::Var(head)
            | Node::Sub { head, .. }
            | Node::Der { head, .. }
            | Node::Par { head, .. } => Some(head),
            Node::Abs(_) | Node::Box | Node::Pair | Node::Cut(_) => None,
        }
    }

    /// The variables bound here. Their scope is the last sub-term.
    pub(crate) fn binders(self) -> impl Iterator<Item = Var> {
        let bound = match self {
            Node::Var(_) | Node::Box | Node::Pair => [None, None],
            Node::Abs(x) | Node::Cut(x) | Node::Sub { x, .. } | Node::Der { x, .. } => {
                [Some(x), None]
            }
            Node::Par { x, y, .. } => [Some(x), Some(y)],
        };
        bound.into_iter().flatten()
    }

    /// The same constructor on other variables, bound ones included.
    pub(super) fn rename(self, f: impl Fn(Var) -> Var) -> Node {
        match self {
            Node::Var(x) => Node::Var(f(x)),
            Node::Abs(x) => Node::Abs(f(x)),
            Node::Box | Node::Pair => self,
            Node::Cut(x) => Node::Cut(f(x)),
            Node::Sub { head, x } => Node::Sub { head: f(head), x: f(x) },
            Node::Der { head, x } => Node::Der { head: f(head), x: f(x) },
            Node::Par { head, x, y } => Node::Par { head: f(head), x: f(x), y: f(y) },
        }
    }

    /// The same occurrence, of `head` in place of its variable.
    pub(super) fn with_head(self, head: Var) -> Node {
        self.rename(|x| if Some(x) == self.occurrence() { head } else { x })
    }
}

/// The size of the term that `nodes` start with.
pub(crate) fn first_size<'a>(nodes: impl IntoIterator<Item = &'a Node>) -> usize {
    let mut missing = 1;
    let last = nodes.into_iter().position(|node| {
        missing = missing + node.arity() - 1;
        missing == 0
    });
    last.expect("the nodes start with a whole term") + 1
}

/// The two terms that `nodes` consist of.
pub(super) fn two_terms(nodes: &[Node]) -> (&[Node], &[Node]) {
    nodes.split_at(first_size(nodes))
}

/// `L⟨[v→x]⟨·⟩⟩`, where `term` splits as `L⟨v⟩`.
pub(super) fn cut_on(term: &[Node], x: Var) -> Vec<Node> {
    let mut at = 0;
    while term[at].value_kind().is_none() {
        at += 1 + if term[at].arity() == 2 { first_size(&term[at + 1..]) } else { 0 };
    }
    [&term[..at], &[Node::Cut(x)], &term[at..]].concat()
}
