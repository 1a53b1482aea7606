//! Finds the answer and its cost at the same time. The normaliser finds the answer, and the lazy
//! run of [`crate::cost`] finds the cost. The normaliser is ten times as fast, so the answer can be
//! shown long before the table.
//!
//! Each can stop work of the other, through a [`Dismissal`]. The lazy run stops the normaliser when
//! it proves that the term never ends, and the normaliser stops the lazy run when it gives up.

use crate::cost::{Comparer, Comparison, Cost, Row};
use crate::machine::Goal;
use crate::render::comparison::{Answer, Findings, Rest};
use crate::run::{Dismissal, Limits, Status, join, plan};

/// Looks for the normal form within the given limits, and gives up after the given number of nodes.
pub(super) type Normaliser<'a> = &'a mut dyn FnMut(&Limits, u64) -> Answer;

/// Compares the machines on the way to the normal form. `is_chosen` says that the user asked for
/// that goal. If not, an answer of more than [`plan::LARGEST_ANSWER`] nodes is given up, and a
/// closed term without an answer gets the table for its weak head normal form instead.
///
/// On one thread the table is found a part at a time, and `preview` is given each stage of it.
pub(super) fn race(
    comparer: &Comparer<'_>,
    is_chosen: bool,
    normalise: Normaliser<'_>,
    preview: &dyn Fn(&Comparison, &[Row], &Rest),
) -> Findings {
    let (comparer, mut evaluation) = comparer.begin();
    let (limits, may_fall_back) = (&comparer.limits, !is_chosen && comparer.term.is_closed());
    let largest = if is_chosen { u64::MAX } else { plan::LARGEST_ANSWER };
    // `endless` stops the normaliser, `no_answer` the lazy run, and `no_cost` the CEK and the lazy
    // KAM.
    let [endless, no_answer, no_cost]: [Dismissal; 3] = Default::default();
    if evaluation.is_endless() {
        endless.give();
    }
    let answer_and_strategies = || {
        let answer = normalise(&limits.until(&endless), largest);
        let is_found = answer.summary.status == Status::Finished;
        if answer.summary.size > largest || may_fall_back && !is_found {
            no_answer.give();
        }
        let goals = &[Goal::WeakHead, Goal::NormalForm][usize::from(!may_fall_back)..];
        // On one thread these runs wait for the lazy run, which gives most of the table.
        let runs_now = is_found && comparer.threads.count() > 1;
        (answer, runs_now.then(|| comparer.strategies(goals, &limits.until(&no_cost))))
    };
    let by_name = || {
        // `no_answer` does not stop this much of the lazy run. It gives the weak head's table, and
        // may prove that the term loops.
        let wanted = limits.among_others();
        if evaluation.advance(Goal::WeakHead, &wanted) == Status::Finished {
            evaluation.advance(Goal::NormalForm, &wanted.within(plan::SHORT));
        }
        if evaluation.advance(Goal::NormalForm, &limits.until(&no_answer)) == Status::Finished {
            let whole = evaluation.cost(Goal::NormalForm, limits);
            let (shown, rest) = choose(whole, evaluation.weak_head().filter(|_| may_fall_back));
            return Some((comparer.by_name(shown), rest));
        }
        no_cost.give();
        if evaluation.is_endless() {
            endless.give();
        }
        None
    };
    let ((mut answer, strategies), by_name) =
        join(comparer.threads, answer_and_strategies, by_name);
    if let Some((by_name, rest)) = by_name {
        drop(evaluation);
        let show = |so_far: &Comparison, more: &[Row]| preview(so_far, more, &rest);
        let main = comparer.finish_in_view(by_name, strategies.unwrap_or_default(), &show);
        return Findings { answer: Some(answer), main, rest };
    }
    // The lazy run may have stopped only because the runs beside it held the memory.
    limits.forget_shortage();
    let has_weak_head = evaluation.advance(Goal::WeakHead, limits) == Status::Finished;
    let onwards = if has_weak_head { &limits.until(&no_answer) } else { limits };
    let mut whole = evaluation.cost(Goal::NormalForm, onwards);
    if whole.status == Status::Interrupted && no_answer.is_given() {
        whole.status = answer.summary.status;
    }
    let is_too_large = answer.summary.size > largest && whole.status != Status::Finished;
    let (shown, rest) = match evaluation.weak_head().filter(|_| may_fall_back) {
        None if is_too_large => (whole.clone(), Rest::Stopped(whole.status, whole.halt)),
        weak_head => choose(whole, weak_head),
    };
    let main = table(&comparer, shown);
    // How far the normaliser got before it was stopped depends on timing. Run it again for a fixed
    // number of steps, so that the start of the answer is always the same.
    if endless.is_given() && evaluation.weak_head().is_some() {
        answer = normalise(&limits.within(evaluation.steps()), largest);
    }
    Findings { answer: Some(answer), main, rest }
}

/// Chooses which table to show, that of the normal form (`whole`) or that of the weak head. Returns
/// its cost, and what the report says of the other goal.
fn choose(whole: Cost, weak_head: Option<&Cost>) -> (Cost, Rest) {
    let whole = Cost { weak_head: None, ..whole };
    let Some(weak_head) = weak_head.cloned() else { return (whole, Rest::Unknown) };
    if whole.status != Status::Finished {
        (weak_head, Rest::Stopped(whole.status, whole.halt))
    } else if whole.beta_steps == weak_head.beta_steps && whole.beta_steps.is_exact() {
        // The normal form takes no further β-step. The papers' examples are of this kind, and the
        // papers give their figures to the weak head.
        (weak_head, Rest::Nothing)
    } else {
        (whole, Rest::WeakHead(weak_head.beta_steps))
    }
}

/// Makes the remaining runs of the comparison whose lazy run gave `cost`. Tiny runs are made even
/// after the timeout.
fn table(comparer: &Comparer<'_>, cost: Cost) -> Comparison {
    let mut comparer = comparer.clone();
    let is_tiny = cost.status == Status::Finished && cost.lazy_steps <= plan::GLANCE;
    if is_tiny && comparer.limits.is_time_up() {
        comparer.limits = comparer.limits.in_overtime(4 * plan::GLANCE);
    }
    comparer.finish(comparer.by_name(cost), Vec::new())
}
