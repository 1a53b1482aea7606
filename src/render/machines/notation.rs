//! What the machines' states have in common, in the notation of the Time paper.

use std::hash::Hash;

use crate::machine::{List, Lists, OPAQUE};
use crate::render::columns_of;
use crate::render::trace::{Column, Pen};
use crate::term::NodeId;

pub(super) const LOG: Column = Column::named("log");
pub(super) const TAPE: Column = Column::named("tape");
pub(super) const ENVIRONMENT: Column = Column::named("environment");

/// What a machine with environments names. `B` is what a variable is bound to.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Part<B> {
    Bound(B),
    Environment(List),
}

/// The name of `entry`, or `o` if its variable says that it stands for a question.
pub(super) fn name_or_opaque<E: Clone + Eq + Hash>(
    pen: &mut Pen<'_, E>,
    letter: char,
    variable: NodeId,
    entry: impl FnOnce() -> E,
) -> String {
    if variable == OPAQUE { "o".into() } else { pen.name(letter, entry()) }
}

/// `(t, C, …)` for the position `at` within the sub-term at `root`.
pub(super) fn position<E: Clone + Eq + Hash>(
    pen: &mut Pen<'_, E>,
    root: NodeId,
    at: NodeId,
    more: &[String],
    width: usize,
) -> String {
    let room =
        width.saturating_sub(4 + more.iter().map(|part| 2 + columns_of(part)).sum::<usize>());
    let subterm = pen.subterm(at, (room / 2).max(8));
    let context = pen.context(root, at, room.saturating_sub(columns_of(&subterm)).max(8));
    format!("({})", [&[subterm, context], more].concat().join(", "))
}

/// The name of a shared list, or `ε`.
pub(super) fn list_name<E: Clone + Eq + Hash>(
    pen: &mut Pen<'_, E>,
    letter: char,
    list: List,
    entry: fn(List) -> E,
) -> String {
    if list == List::EMPTY { pen.symbol("ε") } else { pen.name(letter, entry(list)) }
}

/// `[x←c]·[y←d]·…`
pub(super) fn environment<E: Clone + Eq + Hash, C: Copy>(
    pen: &mut Pen<'_, E>,
    environments: &Lists<(NodeId, C)>,
    list: List,
    width: usize,
    closure: fn(C) -> E,
) -> String {
    pen.stack(environments.iter(list), width, |pen, (entry, _)| binding(pen, entry, closure))
}

pub(super) fn binding<E: Clone + Eq + Hash, C>(
    pen: &mut Pen<'_, E>,
    (binder, bound): (NodeId, C),
    closure: fn(C) -> E,
) -> String {
    let name = pen.name('c', closure(bound));
    format!("[{}{}{name}]", pen.printer.name(binder), pen.symbol("←"))
}

/// What the name of an environment stands for: its first entry, and the name of the rest.
pub(super) fn explain_environment<E: Clone + Eq + Hash, C: Copy>(
    pen: &mut Pen<'_, E>,
    environments: &Lists<(NodeId, C)>,
    list: List,
    closure: fn(C) -> E,
    environment: fn(List) -> E,
) -> String {
    let Some((first, rest)) = environments.uncons(list) else { return pen.symbol("ε") };
    let first = binding(pen, first, closure);
    match rest {
        List::EMPTY => first,
        _ => format!("{first}{}{}", pen.symbol("·"), pen.name('E', environment(rest))),
    }
}
