//! The families of Cuts, section 10.

use super::Term;
use super::node::{Kind, Node, Var};
use super::variables::Variables;
use crate::source::Diagnostic;
use crate::term::MAX_NODES;

/// `πₖ = [f?_]…[f?_][f?e]e`, with `k` derelictions in all.
///
/// # Errors
/// If `k` is 0, or the term would have more than [`MAX_NODES`] constructors.
pub fn pi(k: usize) -> Result<Term, Diagnostic> {
    Ok(Member::new(k, 1, 1)?.pi(k).finish())
}

/// `δₙ = [!π₂→f]…[!π₂→f]π₂`, with `n − 1` cuts. It reduces to `πₖ` for `k = 2ⁿ`.
///
/// # Errors
/// As [`pi`].
pub fn delta(n: usize) -> Result<Term, Diagnostic> {
    Ok(Member::new(n, 5, 0)?.delta(n).finish())
}

/// `σₙ = [!!λm.m→f]δₙ`, which takes `2ⁿ⁺¹ − 2` `bang` steps and no multiplicative one.
///
/// # Errors
/// As [`pi`].
pub fn sigma(n: usize) -> Result<Term, Diagnostic> {
    let mut member = Member::new(n, 5, 3)?;
    let m = member.variables.fresh(Kind::Multiplicative);
    member.nodes.extend([Node::Cut(member.f), Node::Box, Node::Box, Node::Abs(m), Node::Var(m)]);
    Ok(member.delta(n).finish())
}

struct Member {
    nodes: Vec<Node>,
    variables: Variables,
    /// The `f` in scope.
    f: Var,
}

impl Member {
    /// Starts a term of at most `each · n + more` constructors.
    fn new(n: usize, each: usize, more: usize) -> Result<Member, Diagnostic> {
        let most = (MAX_NODES - more) / each;
        if !(1..=most).contains(&n) {
            return Err(Diagnostic::new(format!("this family has no member {n}"))
                .with_help(format!("choose one from 1 to {most}")));
        }
        let mut variables = Variables::default();
        Ok(Member { nodes: Vec::new(), f: variables.fresh(Kind::Exponential), variables })
    }

    fn pi(mut self, k: usize) -> Member {
        let mut x = self.f;
        for _ in 0..k {
            x = self.variables.fresh(Kind::Exponential);
            self.nodes.push(Node::Der { head: self.f, x });
        }
        self.nodes.push(Node::Var(x));
        self
    }

    fn delta(mut self, n: usize) -> Member {
        for _ in 1..n {
            let f = self.variables.fresh(Kind::Exponential);
            self.nodes.extend([Node::Cut(f), Node::Box]);
            self = Member { f, ..self.pi(2) };
        }
        self.pi(2)
    }

    fn finish(self) -> Term {
        Term::new(self.nodes, self.variables)
    }
}
