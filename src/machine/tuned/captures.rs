//! The free variables of each argument: what the Space KAM copies into its closure.

use crate::run::{Limit, Meter, bytes_of};
use crate::term::{Node, NodeId, Side, Term};

#[derive(Clone, Copy, Default)]
pub(crate) struct Capture {
    /// Its first occurrence in the argument.
    pub(crate) variable: u32,
    /// Whether the function uses it too, so that the state then holds it twice.
    pub(crate) is_shared: bool,
}

pub(crate) struct Captures {
    /// Those of the application at each position start here, and end where the next start.
    pub(crate) starts: Vec<u32>,
    pub(crate) all: Vec<Capture>,
}

impl Captures {
    /// It takes time for each of them, and they can be quadratically many.
    pub(crate) fn new(term: &Term, meter: &mut Meter) -> Result<Captures, Limit> {
        // For each position, the innermost argument that holds it, or else the root. For a binder,
        // its latest occurrence so far, or else itself.
        let (mut holders, mut latest) =
            (vec![NodeId::ROOT; term.size()], Vec::from_iter(term.positions()));
        let (mut found, mut starts) = (Vec::new(), vec![0; term.size() + 2]);
        for at in term.positions().skip(1) {
            holders[at.index()] = match term.side(at) {
                Side::Argument { .. } => at,
                _ => holders[term.parent(at).unwrap_or(at).index()],
            };
            let Node::Var { binder, .. } = term.node(at) else { continue };
            let (before, mut holder) =
                (std::mem::replace(&mut latest[binder.index()], at), holders[at.index()]);
            while let Some(app) = term.parent(holder).filter(|_| before < holder) {
                meter.tick(|| {
                    if found.len() > 1 << 31 { usize::MAX } else { 2 * bytes_of(&found) }
                })?;
                found.push((app, Capture { variable: at.0, is_shared: before > app }));
                starts[app.index() + 2] += 1;
                holder = holders[app.index()];
            }
        }
        (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        let mut all = vec![Capture::default(); found.len()];
        for (app, capture) in found {
            all[starts[app.index() + 1] as usize] = capture;
            starts[app.index() + 1] += 1;
        }
        Ok(Captures { starts, all })
    }
}
