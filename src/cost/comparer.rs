//! The work of a comparison: which runs are made, and in which order.
//!
//! It has two halves, which run side by side if there are threads.
//!
//! - **By name.** One lazy run gives the costs of five machines. If it was short, the optimal count
//!   and the KAM's live space follow.
//! - **The strategies.** The lazy KAM runs, and the CEK keeps within twice its transitions.
//!
//! The second half starts before it is known whether the first will finish. If the first does not,
//! the second is called off. A run that may have lacked memory because of another is made again,
//! alone. So a figure can depend on which thread was ahead only if the memory or the time runs out.
//!
//! Any [other machine](Row::unplanned) gets a short run at the end.

use std::sync::mpsc;

use super::strategies::{by_need, by_value};
use super::{Comparison, Cost, Effort, Evaluation, Precision, Row};
use crate::machine::tuned::count_live;
use crate::machine::{self, Goal, Kind, Options};
use crate::run::{Dismissal, Figure, Limits, OneThread, Status, Threads, join, plan, share_out};
use crate::source::Diagnostic;
use crate::term::Term;

/// The rows of the CEK and the lazy KAM, for one goal.
pub(crate) struct Strategies {
    goal: Goal,
    rows: [Row; 2],
}

#[derive(Clone)]
pub(crate) struct Comparer<'a> {
    pub(crate) term: &'a Term,
    pub(crate) options: Options,
    pub(crate) limits: Limits,
    pub(crate) threads: &'a dyn Threads,
    precision: Precision,
}

impl<'a> Comparer<'a> {
    /// With [`Precision::Magnitudes`] the comparison is for text, and leaves out what that does not show.
    ///
    /// # Errors
    /// As [`super::exact`].
    pub(crate) fn new(
        term: &'a Term,
        options: &Options,
        precision: Precision,
        limits: &Limits,
        threads: &'a dyn Threads,
    ) -> Result<Self, Diagnostic> {
        Kind::Kam.spec().admit(term, options)?;
        Ok(Comparer { term, options: *options, limits: limits.start(), threads, precision })
    }

    /// Takes the first steps of the lazy run, which are enough to finish a small term, or to prove
    /// that a common loop never ends. Returns the comparer to go on with, which has threads only if
    /// much work is left, and the lazy run.
    pub(crate) fn begin(&self) -> (Comparer<'a>, Evaluation<'a>) {
        let Comparer { term, options, limits, .. } = self;
        let mut evaluation = Evaluation::new(term, self.precision, options, limits);
        let status = evaluation.advance(options.goal, &limits.within(2 * plan::GLANCE));
        let is_long =
            status == Status::Fuel && limits.fuel > 2 * plan::GLANCE && !evaluation.is_endless();
        let threads = if is_long && self.has_room() { self.threads } else { &OneThread };
        (Comparer { threads, ..self.clone() }, evaluation)
    }

    fn has_room(&self) -> bool {
        self.limits.memory >= plan::ROOM_FOR_THREADS
    }

    fn is_for_text(&self) -> bool {
        self.precision == Precision::Magnitudes
    }

    pub(crate) fn compare(&self, effort: Effort) -> Result<Comparison, Diagnostic> {
        let (comparer, evaluation) = self.begin();
        match effort {
            // Text shows no figures of a run that never ends.
            Effort::RunAll if !(self.is_for_text() && evaluation.is_endless()) => {
                self.run_all(evaluation)
            }
            _ => Ok(comparer.run_the_needed(evaluation)),
        }
    }

    fn run_the_needed(&self, mut evaluation: Evaluation<'_>) -> Comparison {
        let (goal, no_cost) = (self.options.goal, Dismissal::default());
        let by_name = || {
            let status = evaluation.advance(goal, &self.limits.among_others());
            if status == Status::Finished {
                return Some(self.by_name(evaluation.cost(goal, &self.limits)));
            }
            no_cost.give();
            None
        };
        let strategies = || self.strategies(&[goal], &self.limits.until(&no_cost));
        let (by_name, strategies) = join(self.threads, by_name, strategies);
        // The lazy run may have stopped only because the other half held the memory.
        self.limits.forget_shortage();
        let by_name = by_name.unwrap_or_else(|| self.by_name(evaluation.cost(goal, &self.limits)));
        self.finish(by_name, strategies)
    }

    /// The first half of the comparison, once its lazy run has given `cost`.
    pub(crate) fn by_name(&self, mut cost: Cost) -> Comparison {
        let (options, limits) = (self.options.with_goal(cost.goal), &self.limits);
        let limits = &limits.among_others();
        cost.count_optimal(self.term, &options, limits);
        let mut comparison = Comparison::of_cost(&cost);
        let is_short = cost.kam.to_u64().is_some_and(|steps| steps <= plan::SHORT.min(limits.fuel));
        if cost.status == Status::Finished && (is_short || options.live_space) {
            let report = count_live(self.term, &options, limits);
            let kam = &mut comparison.machines[0];
            match report.run.status {
                Status::Finished => *kam = Row::of_run(Kind::Kam, &report),
                stopped => kam.live_status = Some(stopped),
            }
        }
        comparison.weak_head = cost.weak_head.map(|cost| Box::new(self.by_name(*cost)));
        comparison
    }

    /// The second half, for each of `goals`. A goal is left out if its runs were called off, or if
    /// they lacked memory beside other runs; `finish` then makes them alone.
    pub(crate) fn strategies(&self, goals: &[Goal], limits: &Limits) -> Vec<Strategies> {
        let is_alone = self.threads.count() == 1;
        let is_settled = |it: &Strategies| is_alone || !it.rows.iter().any(Row::lacks_memory);
        let all = self.strategies_on(self.threads, goals, limits, &|_| {});
        all.into_iter().filter(|it| is_settled(it) && !limits.is_dismissed()).collect()
    }

    /// `show_lazy` is given the lazy KAM's rows as soon as they are known.
    fn strategies_on(
        &self,
        threads: &dyn Threads,
        goals: &[Goal],
        limits: &Limits,
        show_lazy: &dyn Fn(&[Row]),
    ) -> Vec<Strategies> {
        let (sender, allowances) = mpsc::channel();
        let allow = move |allowance| _ = sender.send(allowance);
        let (lazy, strict) = join(
            threads,
            || {
                let rows = by_need(self.term, &self.options, goals, limits, allow);
                show_lazy(&rows);
                rows
            },
            || self.by_value(allowances, plan::GLANCE, limits),
        );
        let rows = strict.into_iter().zip(lazy).zip(goals);
        rows.map(|(rows, &goal)| Strategies { goal, rows: rows.into() }).collect()
    }

    /// The CEK's rows, each with its row for `Z`. Text shows only the row for `Z`, so there the
    /// term as it was read is not run, and its row is a copy of that.
    fn by_value(
        &self,
        allowances: impl IntoIterator<Item = (Goal, u64)>,
        after_proof: u64,
        limits: &Limits,
    ) -> Vec<Row> {
        let (term, options) = (self.term, &self.options);
        let Some(strict) = term.with_z() else {
            return by_value(term, options, &mut allowances.into_iter(), after_proof, limits);
        };
        let mut given = Vec::new();
        let mut allowances = allowances.into_iter().inspect(|&allowance| given.push(allowance));
        let with_z = by_value(&strict, options, &mut allowances, plan::GLANCE, limits);
        drop(allowances);
        let as_read = match self.is_for_text() {
            true => with_z.clone(),
            false => by_value(term, options, &mut given.into_iter(), after_proof, limits),
        };
        let pointer_bits = Some(options.pointer_bits(&strict));
        let nest =
            |(row, with_z)| Row { with_z: Some(Box::new(Row { pointer_bits, ..with_z })), ..row };
        as_read.into_iter().zip(with_z).map(nest).collect()
    }

    /// Adds the remaining rows to the first half: those that are `known`, or else new runs.
    pub(crate) fn finish(&self, comparison: Comparison, known: Vec<Strategies>) -> Comparison {
        self.finish_in_view(comparison, known, &|_, _| {})
    }

    /// As [`Comparer::finish`]. Before each long run, `show` is given the first half, and the rows
    /// that have been found since.
    pub(crate) fn finish_in_view(
        &self,
        mut comparison: Comparison,
        known: Vec<Strategies>,
        show: &dyn Fn(&Comparison, &[Row]),
    ) -> Comparison {
        let (goal, limits) = (comparison.goal, &self.limits);
        limits.forget_shortage();
        let short = limits.within(if comparison.diverges { plan::GLANCE } else { plan::SHORT });
        let run = |kind| {
            let report = machine::run(self.term, kind, &self.options.with_goal(goal), &short);
            Some(Row::of_run(kind, &report.ok()?))
        };
        let mut rows: Vec<Row> = match known.into_iter().find(|it| it.goal == goal) {
            // Without the costs by name, the CEK and the lazy KAM get only a short run.
            _ if comparison.status != Status::Finished => {
                let lazy = run(Kind::LazyKam);
                let strict = self.by_value([(goal, short.fuel)], plan::GLANCE, &short);
                strict.into_iter().chain(lazy).collect()
            }
            Some(known) => known.rows.into(),
            None => {
                let show = |rows: &[Row]| show(&comparison, rows);
                show(&[]);
                self.strategies_on(&OneThread, &[goal], limits, &show).swap_remove(0).rows.into()
            }
        };
        rows.extend(Row::unplanned().filter_map(run));
        inherit(&mut rows, &comparison.beta_steps, comparison.diverges);
        comparison.more_machines.extend(rows);
        let weak_head = comparison.weak_head.take();
        comparison.weak_head = weak_head.map(|it| Box::new(self.finish(*it, Vec::new())));
        comparison
    }

    /// Runs every machine. The lazy run adds what no machine tells: the optimal count, and where and
    /// why a run does not end.
    fn run_all(&self, mut evaluation: Evaluation<'_>) -> Result<Comparison, Diagnostic> {
        let (term, options, limits) = (self.term, &self.options, &self.limits);
        let admits = |kind: &Kind| kind.spec().admit(term, options).is_ok();
        let (goal, kinds) = (options.goal, Vec::from_iter(Row::machines().filter(admits)));
        let run = |number: usize, memory| {
            let (kind, limits) = (kinds[number], limits.clone().with_memory(memory));
            limits.forget_shortage();
            if kind == Kind::Cek {
                let after_proof = if self.is_for_text() { plan::GLANCE } else { u64::MAX };
                let mut rows = self.by_value([(goal, limits.fuel)], after_proof, &limits);
                return Ok((rows.swap_remove(0), None));
            }
            let report = machine::run(term, kind, options, &limits)?;
            Ok::<_, Diagnostic>((Row::of_run(kind, &report), Some(report)))
        };
        let lacks_memory =
            |ran: &Result<(Row, _), _>| ran.as_ref().is_ok_and(|it| it.0.lacks_memory());
        let threads = if self.has_room() { self.threads } else { &OneThread };
        let runs = share_out(threads, (kinds.len(), limits.memory), run, lacks_memory);
        let (mut rows, reports): (Vec<_>, Vec<_>) = runs.into_iter().collect::<Result<_, _>>()?;

        limits.forget_shortage();
        let mut cost = evaluation.cost(goal, limits);
        cost.count_optimal(term, options, limits);
        let Row { status, beta, .. } = rows[0].clone();
        inherit(&mut rows, &beta, cost.diverges);
        let more_machines = rows.split_off(4);
        let weak_head =
            evaluation.weak_head().filter(|_| status != Status::Finished && term.is_closed());
        let weak_head = weak_head.filter(|_| goal == Goal::NormalForm).cloned();
        #[expect(deprecated)]
        Ok(Comparison {
            status,
            beta: beta.to_u64().unwrap_or(u64::MAX),
            beta_steps: beta,
            normal_size: reports[0].as_ref().and_then(|kam| kam.normal_size),
            machines: rows,
            more_machines,
            weak_head: weak_head.map(|it| Box::new(self.finish(self.by_name(it), Vec::new()))),
            ..Comparison::of_cost(&cost)
        })
    }
}

/// Gives `rows` what follows from evaluation by name, which takes `beta` steps and perhaps
/// `diverges`. A token machine has those β-steps, and a term that never ends by name never ends by
/// value or by need.
fn inherit(rows: &mut [Row], beta: &Figure, diverges: bool) {
    for row in rows {
        row.diverges |= diverges;
        if row.machine.spec().is_token {
            row.beta = beta.clone();
        }
    }
}
