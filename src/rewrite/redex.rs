//! The strategies, and the rules that they apply (Machinery section 2 and fig. 4).

use super::graft::{Edit, graft};
use crate::run::{Limit, Meter, rules};
use crate::term::{Node, NodeId, Term};

rules! {
    /// The rewriting rules.
    pub enum RewriteRule {
        /// `(λx.t) u → t{x←u}`
        Beta = "beta",
        /// `⟨λx.t⟩S u → ⟨t[x←u]⟩S`
        DistantBeta = "dB",
        /// `H⟨x⟩[x←u] → H⟨u⟩[x←u]`
        LinearSubstitution = "ls",
        /// `t[x←u] → t`, if `x` is not free in `t`
        Garbage = "gc",
    }
}

/// Which redex is contracted next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// β at the head, never under an abstraction.
    #[default]
    WeakHead,
    /// β at the head, also under the leading abstractions.
    Head,
    /// The outermost `dB`; or else `ls`; or else the innermost `gc`.
    LinearHead,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Redex {
    pub(crate) rule: RewriteRule,
    /// The application, the variable or the substitution.
    pub(crate) at: NodeId,
    /// The binder that the rule acts on.
    binder: NodeId,
}

impl Strategy {
    pub(crate) fn redex(self, term: &Term) -> Option<Redex> {
        let under_abstractions = match self {
            Strategy::LinearHead => return linear_head_redexes(term).first().copied(),
            Strategy::Head => true,
            Strategy::WeakHead => false,
        };
        spine(term)
            .take_while(|&at| under_abstractions || !matches!(term.node(at), Node::Abs { .. }))
            .find_map(|at| applied_abstraction(term, at, RewriteRule::Beta))
    }
}

/// Every `→lh` redex, in the order that [`Strategy::LinearHead`] prefers them.
pub(crate) fn linear_head_redexes(term: &Term) -> Vec<Redex> {
    let spine: Vec<NodeId> = spine(term).collect();
    let is_substitution = |at| matches!(term.node(at), Node::Sub { .. });
    // The spine is the first positions of the term, so a binder on it indexes it.
    let mut used = vec![false; spine.len()];
    for at in term.positions() {
        if let Node::Var { binder, .. } = term.node(at)
            && let Some(used) = used.get_mut(binder.index())
        {
            *used = true;
        }
    }
    let distant =
        spine.iter().filter_map(|&at| applied_abstraction(term, at, RewriteRule::DistantBeta));
    let head = spine.last().and_then(|&at| match term.node(at) {
        Node::Var { binder, .. } if is_substitution(binder) => {
            Some(Redex { rule: RewriteRule::LinearSubstitution, at, binder })
        }
        _ => None,
    });
    let garbage = spine.iter().rev().filter(|&&at| is_substitution(at) && !used[at.index()]);
    let garbage = garbage.map(|&at| Redex { rule: RewriteRule::Garbage, at, binder: at });
    distant.chain(head).chain(garbage).collect()
}

/// From the root to the head variable.
fn spine(term: &Term) -> impl Iterator<Item = NodeId> {
    std::iter::successors(Some(NodeId::ROOT), |&at| term.children(at)[0])
}

/// The redex at `at`, if it applies an abstraction under any number of substitutions.
fn applied_abstraction(term: &Term, at: NodeId, rule: RewriteRule) -> Option<Redex> {
    let Node::App { fun: mut binder, .. } = term.node(at) else { return None };
    while let Node::Sub { body, .. } = term.node(binder) {
        binder = body;
    }
    matches!(term.node(binder), Node::Abs { .. }).then_some(Redex { rule, at, binder })
}

impl Redex {
    /// The term after this step.
    pub(crate) fn contract(self, term: &Term, meter: &mut Meter) -> Result<Term, Limit> {
        use RewriteRule::{Beta, DistantBeta, Garbage, LinearSubstitution};
        let Redex { rule, at: redex, binder } = self;
        let first = |at: NodeId| NodeId(at.0 + 1);
        let holder = if rule == LinearSubstitution { binder } else { redex };
        let argument = term.children(holder)[1].expect("a redex has an argument or a content");
        graft(term, meter, |at| match (rule, term.node(at)) {
            (Beta, _) if at == redex => Edit::Become(first(binder)),
            (Beta, Node::Var { binder: its, .. }) if its == binder => Edit::Become(argument),
            (DistantBeta | Garbage, _) if at == redex => Edit::Become(first(redex)),
            (DistantBeta, _) if at == binder => Edit::Substitute(argument),
            (LinearSubstitution, _) if at == redex => Edit::Become(argument),
            _ => Edit::Keep,
        })
    }
}
