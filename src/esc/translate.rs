//! Girard's two translations of λ-terms.

use rustc_hash::FxHashMap;

use super::Term;
use super::node::{Kind, Node, Var};
use super::variables::Variables;
use crate::run::{Limit, Limits, Meter, bytes_of};
use crate::term::{self as lambda, Name, NodeId};

/// A translation, where `t*` splits as `L⟨v⟩` and `u*` as `L'⟨v'⟩`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum By {
    /// `x` is `[e?m]m`, `λx.t` is `λe.t*`, and `t u` is `L⟨[v→m][m⊳!u*,n]n⟩`.
    #[default]
    Name,
    /// `x` is `e`, `λx.t` is `!λe.t*`, and `t u` is `L⟨[v→f][f?m]L'⟨[m⊳v',g]g⟩⟩`.
    Value,
}

#[derive(Clone, Copy)]
enum Task {
    /// The `L` of this sub-term's translation.
    Left(NodeId),
    /// Its `v`, after its `L`.
    Value(NodeId),
    Emit(Node),
}

/// Translates a λ-term. Its free variables become `e1`, `e2`, …, in the order in which they first
/// occur, and an explicit substitution becomes a cut.
///
/// # Errors
/// If a limit other than fuel is reached.
pub fn from_lambda(term: &lambda::Term, by: By, limits: &Limits) -> Result<Term, Limit> {
    use Task::{Emit, Left, Value};
    let mut meter = Meter::new(limits);
    let mut variables = Variables::default();
    // The `i`th free variable has index `i`, here and in any term that this evaluates to.
    let free: FxHashMap<Option<Name>, Var> = term
        .free_variables()
        .map(|at| (term.name_at(at), variables.fresh(Kind::Exponential)))
        .collect();
    // For a binder, its variable; for any other node, the variable that is its `v`.
    let mut named = vec![Var(0); term.size()];
    let mut nodes = Vec::new();
    let mut tasks = vec![Value(NodeId::ROOT), Left(NodeId::ROOT)];
    while let Some(task) = tasks.pop() {
        meter.tick(|| bytes_of(&nodes) + bytes_of(&tasks) + bytes_of(&named))?;
        let mut then = |next: &[Task]| tasks.extend(next.iter().rev());
        match task {
            Emit(node) => nodes.push(node),
            Value(at) => match term.node(at) {
                lambda::Node::Abs { body } => {
                    nodes.extend((by == By::Value).then_some(Node::Box));
                    then(&[Emit(Node::Abs(named[at.index()])), Left(body), Value(body)]);
                }
                lambda::Node::Sub { body, .. } => then(&[Value(body)]),
                _ => nodes.push(Node::Var(named[at.index()])),
            },
            Left(at) => {
                let mut fresh = |kind| variables.fresh(kind);
                let mut variable = |e| match by {
                    By::Name => {
                        let m = fresh(Kind::Multiplicative);
                        nodes.push(Node::Der { head: e, x: m });
                        m
                    }
                    By::Value => e,
                };
                named[at.index()] = match (term.node(at), by) {
                    (lambda::Node::Var { binder, .. }, _) => variable(named[binder.index()]),
                    (lambda::Node::Free, _) => variable(free[&term.name_at(at)]),
                    (lambda::Node::Abs { .. }, _) => fresh(Kind::Exponential),
                    (lambda::Node::App { fun: t, arg: u }, By::Name) => {
                        let (m, n) = (fresh(Kind::Multiplicative), fresh(Kind::Multiplicative));
                        let (cut, sub) = (Emit(Node::Cut(m)), Emit(Node::Sub { head: m, x: n }));
                        then(&[Left(t), cut, Value(t), sub, Emit(Node::Box), Left(u), Value(u)]);
                        n
                    }
                    (lambda::Node::App { fun: t, arg: u }, By::Value) => {
                        let (f, g) = (fresh(Kind::Exponential), fresh(Kind::Exponential));
                        let m = fresh(Kind::Multiplicative);
                        let (der, sub) = (Node::Der { head: f, x: m }, Node::Sub { head: m, x: g });
                        let cut = Emit(Node::Cut(f));
                        then(&[Left(t), cut, Value(t), Emit(der), Left(u), Emit(sub), Value(u)]);
                        g
                    }
                    (lambda::Node::Sub { body: t, arg: u }, _) => {
                        let e = fresh(Kind::Exponential);
                        let cut = Emit(Node::Cut(e));
                        match by {
                            By::Name => then(&[cut, Emit(Node::Box), Left(u), Value(u), Left(t)]),
                            By::Value => then(&[Left(u), cut, Value(u), Left(t)]),
                        }
                        e
                    }
                };
            }
        }
    }
    Ok(Term::new(nodes, variables))
}
