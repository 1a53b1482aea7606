//! A normal form from λIAM queries: no environment, and no rewriting.

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::ReadBack;
use crate::machine::{Options, tuned::Dialogue};
use crate::normalize::{Assembler, Event};
use crate::run::{Limit, Limits, Meter, bytes_of};
use crate::term::{Builder, Name, Node, Term};

/// The figures of [`by_interaction`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Interaction {
    /// The queries answered: one for each variable occurrence of the normal form.
    pub queries: u64,
    /// The λIAM's transitions: those that answer queries, and those that undo them.
    pub steps: u64,
    /// The size of the largest token.
    pub largest_token: u64,
    /// `X`, the cost of a pointer in `largest_token`.
    pub pointer_bits: u32,
}

/// The normal form of any term, asked of the λIAM one head variable at a time.
///
/// Besides the code and the result it keeps a single token. All the queries share the fuel, and
/// of `options` only the pointer bits count.
///
/// ```
/// use tokam::{machine::Options, readback::by_interaction, run::Limits};
///
/// let found = by_interaction(&"plus 1 2".parse()?, &Options::default(), &Limits::default());
/// assert_eq!((found.term, found.figures.queries), (Some("3".parse()?), 4));
/// # Ok::<(), tokam::source::Diagnostic>(())
/// ```
pub fn by_interaction(term: &Term, options: &Options, limits: &Limits) -> ReadBack<Interaction> {
    let (limits, pointer_bits) = (limits.start(), options.pointer_bits(term));
    let free: Vec<Name> =
        term.free_variables().into_iter().filter_map(|at| term.name_at(at)).collect();
    let closure = (!free.is_empty()).then(|| close(term, &free));
    let code = closure.as_ref().unwrap_or(term);
    let (mut dialogue, mut queries) = (Dialogue::new(code, pointer_bits, &limits), 0);
    let found = read(code, &free, &mut dialogue, &mut queries, &mut Meter::new(&limits));
    let (steps, largest_token) = (dialogue.steps, dialogue.largest);
    ReadBack::new(found, Interaction { queries, steps, largest_token, pointer_bits })
}

/// `λfree.term`
fn close(term: &Term, free: &[Name]) -> Term {
    let levels: FxHashMap<_, u32> = free.iter().map(|&name| Some(name)).zip(0..).collect();
    let mut builder = Builder::like(term);
    free.iter().for_each(|&name| builder.abs(name));
    for at in term.positions() {
        match term.node(at) {
            Node::Free => builder.var(builder.depth() - 1 - levels[&term.name_at(at)]),
            _ => builder.copy_node(term, at),
        }
    }
    builder.finish()
}

/// A head on the way from the root of the normal form to the part being read.
struct Head {
    arguments: u64,
    asked: u64,
    /// The variables in scope of its arguments. It labels the questions about them.
    variables: u32,
}

/// The first abstractions of `code` bind `free`, and are no part of the result.
fn read(
    code: &Term,
    free: &[Name],
    dialogue: &mut Dialogue<'_>,
    queries: &mut u64,
    meter: &mut Meter,
) -> Result<Term, Limit> {
    let (mut normal, mut path) = (Assembler::new(code, free), Vec::<Head>::new());
    loop {
        let answer = dialogue.answer(normal.memory() + bytes_of(&path))?;
        *queries += 1;
        let outer = path.last().map_or(0, |head| head.variables);
        let own = &answer.abstractions[if path.is_empty() { free.len() } else { 0 }..];
        for name in own.iter().filter_map(|&at| code.name_at(at)) {
            normal.add(Event::Abs(name), meter)?;
        }
        let arguments = answer.arguments.try_into().map_err(|_| Limit::Memory)?;
        normal
            .add(Event::Head { variable: answer.label + answer.head as u32, arguments }, meter)?;
        let variables = outer + answer.abstractions.len() as u32;
        path.push(Head { arguments: answer.arguments, asked: 0, variables });
        let Some(next) = path.iter().rposition(|head| head.asked < head.arguments) else {
            return Ok(normal.finish());
        };
        for head in path[next..path.len() - 1].iter().rev() {
            dialogue.retract(head.arguments, normal.memory() + bytes_of(&path))?;
        }
        path.truncate(next + 1);
        dialogue.ask(path[next].asked, path[next].variables);
        path[next].asked += 1;
    }
}
