//! A normal form from λIAM queries: no environment, and no rewriting.

use serde::Serialize;

use super::{Assembler, Event, ReadBack};
use crate::machine::{Options, tuned::Dialogue};
use crate::run::{Limit, Limits, Meter};
use crate::term::{Closed, Term};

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
/// use tokam::{machine::Options, normalize::by_interaction, run::Limits};
///
/// let found = by_interaction(&"plus 1 2".parse()?, &Options::default(), &Limits::default());
/// assert_eq!((found.term, found.figures.queries), (Some("3".parse()?), 4));
/// # Ok::<(), tokam::source::Diagnostic>(())
/// ```
pub fn by_interaction(term: &Term, options: &Options, limits: &Limits) -> ReadBack<Interaction> {
    let (limits, pointer_bits) = (limits.start(), options.pointer_bits(term));
    let Closed { term: code, free } = &term.close();
    let mut dialogue = Dialogue::new(code, pointer_bits, true, &limits);
    let (mut normal, mut meter, mut queries) = (Assembler::new(code, free), Meter::new(&limits), 0);
    let found = dialogue.read(|answer| {
        // The abstractions that close the term are no part of the result.
        let own = &answer.abstractions[if queries == 0 { free.len() } else { 0 }..];
        queries += 1;
        for name in own.iter().filter_map(|&at| code.name_at(at)) {
            normal.add(Event::Abs(name), &mut meter)?;
        }
        let arguments = answer.arguments.try_into().map_err(|_| Limit::Memory)?;
        normal.add(Event::Head { variable: answer.variable, arguments }, &mut meter)?;
        Ok(normal.memory())
    });
    let (steps, largest_token) = (dialogue.steps, dialogue.largest);
    let figures = Interaction { queries, steps, largest_token, pointer_bits };
    ReadBack::new(found.map(|()| normal.finish()), figures)
}
