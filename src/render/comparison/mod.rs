//! What `compare` found, as a report: the verdict, one table, and notes on its rows.

mod lines;

use super::costs::{FIRST_LAMBDA, beta_steps, heading, units};
use super::number::{counted, short};
use super::report::{Block, Report, stopped};
use super::{Style, clip, columns_of, halt};
use crate::cost::{Comparison, Halt, Row};
use crate::machine::Goal;
use crate::normalize::decode::{Decoded, Summary};
use crate::run::{Figure, Status, plan};

/// What the normaliser found.
pub(crate) struct Answer {
    pub(crate) summary: Summary,
    /// As much of the normal form as is shown.
    pub(crate) decoded: Option<Decoded>,
    /// Whether it has been written already.
    pub(crate) is_shown: bool,
}

/// What `compare` found out about a term.
pub(crate) struct Findings {
    pub(crate) answer: Option<Answer>,
    /// The comparison whose table is shown.
    pub(crate) main: Comparison,
    pub(crate) rest: Rest,
}

/// A term has two goals, its weak head normal form and its normal form, and the table is for one of
/// them. This is what the report says of the other.
pub(crate) enum Rest {
    /// Nothing is said of it.
    Unknown,
    /// The normal form was not asked for.
    Unasked,
    /// The normal form takes no further β-step.
    Nothing,
    /// The lazy run stopped on the way to the normal form.
    Stopped(Status, Option<Halt>),
    /// The weak head normal form takes so many β-steps by name.
    WeakHead(Figure),
}

pub(crate) fn report(style: &Style, findings: &Findings) -> Report {
    let Findings { answer: found, main, rest } = findings;
    let verdict = match rest {
        Rest::Stopped(status, halt) => Some(no_whole_cost(found.as_ref(), *status, halt.as_ref())),
        _ => halt::verdict(main.status, main.halt.as_ref()),
    };
    let found = found.as_ref().filter(|it| !it.is_shown).and_then(|it| answer(style, it));
    let mut blocks = Vec::from_iter(verdict.map(Block::Verdict).into_iter().chain(found));
    // A run that never ends has lower bounds, but they say nothing.
    let is_endless =
        main.diverges || matches!(rest, Rest::Stopped(..)) && main.goal == Goal::NormalForm;
    let Some(shown) = (if is_endless { main.weak_head.as_deref() } else { Some(main) }) else {
        return Report(blocks);
    };
    blocks.push(title(shown, rest));
    blocks.extend(lines::table_and_notes(shown));
    let weak_head = shown.weak_head.as_ref().map(|it| &it.beta_steps);
    blocks.extend(match (rest, weak_head) {
        (Rest::WeakHead(beta), _) | (_, Some(beta)) => Some(Block::Advice(format!(
            "The first λ comes after {} by name; `--to weak-head` gives that table.",
            beta_steps(&short(beta))
        ))),
        (Rest::Unasked, _) if shown.status == Status::Finished => {
            Some(Block::Advice("For the cost of the whole answer, use `--to normal-form`.".into()))
        }
        _ => None,
    });
    blocks.push(Block::Aside(units(shown.size, shown.pointer_bits)));
    Report(blocks)
}

/// The table while the CEK, and perhaps the lazy KAM, has yet to finish. `more` are the rows that
/// have been found since those of `by_name`.
pub(crate) fn preview(by_name: &Comparison, more: &[Row], rest: &Rest) -> Report {
    let mut so_far = by_name.clone();
    so_far.more_machines.extend_from_slice(more);
    let mut blocks = vec![title(&so_far, rest)];
    blocks.extend(lines::table_and_notes(&so_far));
    Report(blocks)
}

fn title(shown: &Comparison, rest: &Rest) -> Block {
    let aside = match (shown.goal, rest) {
        (Goal::WeakHead, Rest::Nothing) => ", which is the whole answer",
        (Goal::WeakHead, _) => FIRST_LAMBDA,
        _ => ", the whole answer",
    };
    heading(shown.goal, aside, &shown.beta_steps, shown.status)
}

/// The verdict that says why there is no table to the normal form. The lazy run stopped with
/// `status`, at `halt`.
fn no_whole_cost(found: Option<&Answer>, status: Status, halt: Option<&Halt>) -> String {
    let (summary, here) = (found.map(|it| it.summary), halt::meanwhile(halt));
    let why = |status| stopped(status).unwrap_or_default();
    match (halt.and_then(halt::cause), summary) {
        (Some(cause), _) => {
            format!("It never ends past its first λ: {cause}")
        }
        (_, Some(Summary { status: Status::Finished, .. }) | None) => {
            format!("The cost of the whole answer was {}{here}.", why(status))
        }
        (_, Some(Summary { size, .. })) if size > plan::LARGEST_ANSWER => format!(
            "The answer may be endless: after {} it was still growing{}.",
            counted(plan::LARGEST_ANSWER, "node"),
            halt::within(halt)
        ),
        (_, Some(summary)) => {
            format!("The way to the whole answer was {}{here}.", why(summary.status))
        }
    }
}

/// As much of the normal form as fits a line; `None` if nothing of it was found.
pub(crate) fn answer(style: &Style, answer: &Answer) -> Option<Block> {
    let (decoded, is_whole) = (answer.decoded.as_ref()?, answer.summary.status == Status::Finished);
    let label = if is_whole { "Answer: " } else { "Start of the answer: " };
    let room = style.width.min(200).saturating_sub(columns_of(label)).max(10);
    let (term, comment) = (clip(&decoded.text, room, style.ascii).into_owned(), decoded.comment());
    let comment = match term == decoded.text {
        true => comment,
        false if is_whole => format!(
            "{comment}  -- {}; `tokam nf --decode` gives all",
            counted(answer.summary.size, "node")
        ),
        false => String::new(),
    };
    Some(Block::Answer { label, term, comment: clip(&comment, room, style.ascii).into() })
}
