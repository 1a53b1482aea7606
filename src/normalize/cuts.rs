//! A normal form by translating to linear logic and eliminating cuts.

use serde::Serialize;

use super::ReadBack;
use crate::esc::{self, By, Node};
use crate::run::{Limit, Limits, Meter, Transitions, bytes_of};
use crate::term::{Builder, Term};

/// The figures of [`by_cut_elimination`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct CutElimination {
    /// SESAME's transitions.
    pub steps: u64,
    /// Those that do not search.
    pub principal: u64,
    /// Its transitions, rule by rule.
    pub transitions: Transitions,
}

/// The normal form of any term, read off SESAME's result on its call-by-name translation.
///
/// SESAME enters no box that is cut, so an argument that is discarded may diverge. Proofs carry
/// no source names: bound variables are called `a`, `b`, … by depth.
///
/// ```
/// use tokam::{normalize::by_cut_elimination, run::Limits};
///
/// let found = by_cut_elimination(&r"\f.f (K y Ω)".parse()?, &Limits::default());
/// assert_eq!(found.term.unwrap().to_string(), "λa.a y");
/// # Ok::<(), tokam::source::Diagnostic>(())
/// ```
pub fn by_cut_elimination(term: &Term, limits: &Limits) -> ReadBack<CutElimination> {
    let limits = limits.start();
    let transitions = Transitions::new::<esc::Rule>();
    let mut figures = CutElimination { steps: 0, principal: 0, transitions };
    let found = esc::from_lambda(term, By::Name, &limits).and_then(|proof| {
        let esc::Report { run, principal, result, .. } = esc::sesame(&proof, &limits);
        figures = CutElimination { steps: run.steps, principal, transitions: run.transitions };
        run.status.limit().map_or(Ok(()), Err)?;
        read(&result.expect("a translation never clashes"), term, &mut Meter::new(&limits))
    });
    ReadBack::new(found, figures)
}

/// Without cuts, `λx₁…λxᵢ.y u₁…uⱼ` is `λe₁…λeᵢ.[e?m][m⊳!u₁,m₁]…[mⱼ₋₁⊳!uⱼ,mⱼ]mⱼ`.
fn read(proof: &esc::Term, source: &Term, meter: &mut Meter) -> Result<Term, Limit> {
    let free = source.free_names();
    let (nodes, mut builder) = (proof.nodes(), Builder::like(source));
    let mut levels = vec![0; proof.variable_count()];
    for (at, &node) in nodes.iter().enumerate() {
        meter.tick(|| bytes_of(nodes) + bytes_of(&levels) + builder.memory())?;
        match node {
            Node::Abs(e) => {
                levels[e.index()] = builder.depth();
                let name = builder.nameless();
                builder.abs(name);
            }
            Node::Der { head, .. } => {
                let mut next = at + 1;
                while let Node::Sub { .. } = nodes[next] {
                    builder.app();
                    next = proof.body(next);
                }
                match free.get(head.index()) {
                    Some(&name) => builder.free(name),
                    None => builder.var(builder.depth() - 1 - levels[head.index()]),
                }
            }
            _ => {}
        }
    }
    Ok(builder.finish())
}
