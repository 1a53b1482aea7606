//! The states of the λIAM, λJAM, λPAM, KAM and HAM, in the notation of the Time paper.

use std::hash::Hash;

use super::{Column, OnTermTrace, Pen, Shown, Trace};
use crate::machine::{
    Closure, Direction, GlobalPosition, Goal, Ham, HamEntry, HamTapeItem, Iam, IamDialogue, Jam,
    Kam, Kind, List, Lists, Logged, LoggedPosition, OPAQUE, OnTerm, Options, Pam, Tape, TapeItem,
};
use crate::render::{Style, columns_of};
use crate::run::Limits;
use crate::source::Diagnostic;
use crate::term::{Closed, Node, NodeId};

const LOG: Column = Column::named("log");
const TAPE: Column = Column::named("tape");
const ENVIRONMENT: Column = Column::named("environment");

/// A logged position this short is written out, as the papers do, and not named.
const SHORT: usize = 18;

/// `code` is what [`Kind::code`] gives, and `x` the cost of a pointer.
pub(crate) fn lambda_trace<'t>(
    kind: Kind,
    code: &'t Closed<'_>,
    (options, x): (&Options, u32),
    style: Style,
    limits: &Limits,
) -> Result<Box<dyn Trace + 't>, Diagnostic> {
    let (name, term, goal) = (kind.name(), &*code.term, options.goal);
    Ok(match kind {
        Kind::Iam if goal == Goal::NormalForm => {
            Box::new(OnTermTrace::new(name, IamDialogue::new(code, x, limits), term, x, style))
        }
        Kind::Iam => {
            Box::new(OnTermTrace::new(name, Iam::new(term, options.depth), term, x, style))
        }
        Kind::Jam => Box::new(OnTermTrace::new(name, Jam::towards(goal, code), term, x, style)),
        Kind::Pam => Box::new(OnTermTrace::new(name, Pam::towards(goal, code), term, x, style)),
        Kind::Kam => Box::new(OnTermTrace::new(name, Kam::towards(goal, term), term, x, style)),
        Kind::Ham => {
            Box::new(OnTermTrace::new(name, Ham::new(term, options.policy)?, term, x, style))
        }
    })
}

/// The name of `entry`, or `o` if its variable says that it stands for a question.
fn name_or_opaque<E: Clone + Eq + Hash>(
    pen: &mut Pen<'_, E>,
    letter: char,
    variable: NodeId,
    entry: impl FnOnce() -> E,
) -> String {
    if variable == OPAQUE { "o".into() } else { pen.name(letter, entry()) }
}

/// `(t, C, …)` for the position `at` within the sub-term at `root`.
fn position<E: Clone + Eq + Hash>(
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
fn list_name<E: Clone + Eq + Hash>(
    pen: &mut Pen<'_, E>,
    letter: char,
    list: List,
    entry: fn(List) -> E,
) -> String {
    if list == List::EMPTY { pen.symbol("ε") } else { pen.name(letter, entry(list)) }
}

/// `[x←c]·[y←d]·…`
fn environment<E: Clone + Eq + Hash, C: Copy>(
    pen: &mut Pen<'_, E>,
    environments: &Lists<(NodeId, C)>,
    list: List,
    width: usize,
    closure: fn(C) -> E,
) -> String {
    pen.stack(environments.iter(list), width, |pen, (entry, _)| binding(pen, entry, closure))
}

fn binding<E: Clone + Eq + Hash, C>(
    pen: &mut Pen<'_, E>,
    (binder, bound): (NodeId, C),
    closure: fn(C) -> E,
) -> String {
    let name = pen.name('c', closure(bound));
    format!("[{}{}{name}]", pen.printer.name(binder), pen.symbol("←"))
}

/// What the name of an environment stands for: its first entry, and the name of the rest.
fn explain_environment<E: Clone + Eq + Hash, C: Copy>(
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

fn local_name(pen: &mut Pen<'_, LoggedPosition>, logged: Logged<'_>) -> String {
    name_or_opaque(pen, 'ℓ', logged.variable(), || logged.to_owned())
}

fn local_position(pen: &mut Pen<'_, LoggedPosition>, logged: Logged<'_>, width: usize) -> String {
    let variable = logged.variable();
    let Node::Var { binder, .. } = pen.printer.term().node(variable) else {
        return local_name(pen, logged);
    };
    let log = pen.stack(logged.log(), width / 2, local_name);
    position(pen, binder, variable, &[log], width)
}

/// A stack is written out only if all of it fits; otherwise all its entries get names.
fn local_stack<'a>(
    pen: &mut Pen<'_, LoggedPosition>,
    items: impl Iterator<Item = TapeItem<&'a LoggedPosition>>,
    width: usize,
) -> String {
    let (items, mut whole) = (Vec::from_iter(items.take(width)), true);
    let inline = pen.tape(items.iter().copied(), usize::MAX, |pen, entry| {
        let text =
            (entry.view().pointers() == 1).then(|| local_position(pen, entry.view(), 4 * SHORT));
        text.filter(|text| columns_of(text) <= SHORT).unwrap_or_else(|| {
            whole = false;
            String::new()
        })
    });
    match whole && columns_of(&inline) <= width {
        true => inline,
        false => pen.tape(items.into_iter(), width, |pen, entry| local_name(pen, entry.view())),
    }
}

impl Shown for Iam<'_> {
    type Entry = LoggedPosition;
    const COLUMNS: &'static [Column] = &[Column::SUBTERM, Column::CONTEXT, LOG, TAPE];

    fn cells(&self, pen: &mut Pen<'_, LoggedPosition>, widths: &[usize]) -> Vec<String> {
        let log = local_stack(pen, self.log().iter().rev().map(TapeItem::Position), widths[0]);
        vec![log, local_stack(pen, self.tape().items(), widths[1])]
    }

    fn explain(
        &self,
        entry: &LoggedPosition,
        pen: &mut Pen<'_, LoggedPosition>,
        width: usize,
    ) -> String {
        local_position(pen, entry.view(), width)
    }

    fn entry_bytes(entry: &LoggedPosition) -> usize {
        8 * entry.view().pointers()
    }
}

impl Shown for IamDialogue<'_> {
    type Entry = LoggedPosition;
    const COLUMNS: &'static [Column] =
        &[Column::SUBTERM, Column::CONTEXT, LOG, TAPE, Column::named("question")];

    fn cells(&self, pen: &mut Pen<'_, LoggedPosition>, widths: &[usize]) -> Vec<String> {
        let mut cells = self.iam.cells(pen, widths);
        let question = self.next.as_ref().map(Iam::tape).map(Tape::items);
        cells.push(question.map(|items| local_stack(pen, items, widths[2])).unwrap_or_default());
        cells
    }

    fn explain(
        &self,
        entry: &LoggedPosition,
        pen: &mut Pen<'_, LoggedPosition>,
        width: usize,
    ) -> String {
        self.iam.explain(entry, pen, width)
    }

    fn entry_bytes(entry: &LoggedPosition) -> usize {
        Iam::entry_bytes(entry)
    }

    /// A question starts within as many phases as it has `o`s.
    fn backtracking(&self) -> Option<bool> {
        Some(self.iam.tape().positions() > usize::from(self.direction() == Direction::Up))
    }
}

fn global_name(pen: &mut Pen<'_, GlobalPosition>, position: GlobalPosition) -> String {
    name_or_opaque(pen, 'ℓ', position.variable, || position)
}

impl Jam<'_> {
    fn log_text(&self, pen: &mut Pen<'_, GlobalPosition>, log: List, width: usize) -> String {
        pen.stack(self.logs.iter(log), width, |pen, (entry, _)| global_name(pen, entry))
    }
}

impl Shown for Jam<'_> {
    type Entry = GlobalPosition;
    const COLUMNS: &'static [Column] = &[Column::SUBTERM, Column::CONTEXT, LOG, TAPE];

    fn cells(&self, pen: &mut Pen<'_, GlobalPosition>, widths: &[usize]) -> Vec<String> {
        let log = self.log_text(pen, self.log, widths[0]);
        vec![log, pen.tape(self.tape.items(), widths[1], |pen, &entry| global_name(pen, entry))]
    }

    fn explain(
        &self,
        entry: &GlobalPosition,
        pen: &mut Pen<'_, GlobalPosition>,
        width: usize,
    ) -> String {
        let log = self.log_text(pen, entry.log, width / 3);
        position(pen, NodeId::ROOT, entry.variable, &[log], width)
    }
}

impl Shown for Pam<'_> {
    type Entry = NodeId;
    const COLUMNS: &'static [Column] =
        &[Column::SUBTERM, Column::CONTEXT, Column::named("history"), Column::named("index"), TAPE];

    fn cells(&self, pen: &mut Pen<'_, NodeId>, widths: &[usize]) -> Vec<String> {
        let name = |pen: &mut Pen<'_, NodeId>, &at: &NodeId| name_or_opaque(pen, 'p', at, || at);
        let history = pen.stack(self.history.iter().rev(), widths[0], |pen, (variable, index)| {
            format!("({}, {index})", name(pen, variable))
        });
        let tape = pen.tape(self.tape.items(), widths[2], name);
        vec![history, self.index.to_string(), tape]
    }

    fn explain(&self, &variable: &NodeId, pen: &mut Pen<'_, NodeId>, width: usize) -> String {
        position(pen, NodeId::ROOT, variable, &[], width)
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum KamPart {
    Closure(Closure),
    Environment(List),
}

impl Shown for Kam<'_> {
    type Entry = KamPart;
    const COLUMNS: &'static [Column] = &[
        Column::SUBTERM,
        Column::CONTEXT,
        ENVIRONMENT,
        Column::named("stack"),
        Column::named("waiting"),
    ];
    const DIRECTED: bool = false;

    fn columns(&self) -> &'static [Column] {
        &Self::COLUMNS[..Self::COLUMNS.len() - usize::from(self.goal == Goal::WeakHead)]
    }

    fn cells(&self, pen: &mut Pen<'_, KamPart>, widths: &[usize]) -> Vec<String> {
        let list = self.current.environment;
        let mut cells =
            vec![environment(pen, &self.environments, list, widths[0], KamPart::Closure)];
        for (closures, &width) in [&self.stack, &self.waiting].into_iter().zip(&widths[1..]) {
            let name =
                |pen: &mut Pen<'_, KamPart>, &closure| pen.name('c', KamPart::Closure(closure));
            cells.push(pen.stack(closures.iter().rev(), width, name));
        }
        cells
    }

    fn explain(&self, entry: &KamPart, pen: &mut Pen<'_, KamPart>, width: usize) -> String {
        match *entry {
            KamPart::Closure(closure) if closure.is_fresh() => {
                format!("(fresh, {})", pen.printer.name(closure.code))
            }
            KamPart::Closure(closure) => {
                let environment = list_name(pen, 'E', closure.environment, KamPart::Environment);
                position(pen, NodeId::ROOT, closure.code, &[environment], width)
            }
            KamPart::Environment(list) => explain_environment(
                pen,
                &self.environments,
                list,
                KamPart::Closure,
                KamPart::Environment,
            ),
        }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum HamPart {
    Closure(HamEntry),
    Position(HamEntry),
    Environment(List),
}

impl Ham<'_> {
    fn log_text(&self, pen: &mut Pen<'_, HamPart>, log: List, width: usize) -> String {
        pen.stack(self.logs.iter(log), width, |pen, (entry, _)| {
            pen.name('ℓ', HamPart::Position(entry))
        })
    }
}

impl Shown for Ham<'_> {
    type Entry = HamPart;
    const COLUMNS: &'static [Column] = &[Column::SUBTERM, Column::CONTEXT, LOG, ENVIRONMENT, TAPE];

    fn cells(&self, pen: &mut Pen<'_, HamPart>, widths: &[usize]) -> Vec<String> {
        vec![
            self.log_text(pen, self.current.log, widths[0]),
            environment(
                pen,
                &self.environments,
                self.current.environment,
                widths[1],
                HamPart::Closure,
            ),
            pen.stack(self.tape.iter().rev(), widths[2], |pen, item| match *item {
                HamTapeItem::Closure(closure) => pen.name('c', HamPart::Closure(closure)),
                HamTapeItem::Position(position) => pen.name('ℓ', HamPart::Position(position)),
            }),
        ]
    }

    fn explain(&self, entry: &HamPart, pen: &mut Pen<'_, HamPart>, width: usize) -> String {
        match *entry {
            HamPart::Closure(entry) | HamPart::Position(entry) => {
                let log = self.log_text(pen, entry.log, width / 4);
                let environment = list_name(pen, 'E', entry.environment, HamPart::Environment);
                position(pen, NodeId::ROOT, entry.at, &[log, environment], width)
            }
            HamPart::Environment(list) => explain_environment(
                pen,
                &self.environments,
                list,
                HamPart::Closure,
                HamPart::Environment,
            ),
        }
    }
}
