//! Runs, state by state. A [`Trace`] describes the states of some machine as rows of text, and
//! a [`Sink`] writes rows in some format, so every machine gets every format.

mod json;
mod lambda;
mod on_term;
mod pen;
mod text;

use std::io;

pub(crate) use json::JsonSink;
pub(crate) use lambda::lambda_trace;
pub(crate) use on_term::{OnTermTrace, Shown};
pub(crate) use pen::Pen;
pub(crate) use text::TextSink;

use crate::machine::{Direction, Outcome};
use crate::run::{Limits, Meter, Status};

/// One part of a state, such as the log.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Column {
    /// Its heading in a table.
    pub(crate) title: &'static str,
    /// Its key in JSON.
    pub(crate) key: &'static str,
}

/// One state.
#[derive(Clone, Debug, Default)]
pub(crate) struct Frame {
    /// Where the machine stands: the preorder number of a node of its term.
    pub(crate) position: Option<u32>,
    /// Where it stands in its net or derivation, if it runs on one.
    pub(crate) site: Option<u64>,
    pub(crate) direction: Option<Direction>,
    pub(crate) space: Option<u64>,
    /// One for each column.
    pub(crate) cells: Vec<String>,
    /// The names that this frame is the first to use, each with what it stands for.
    pub(crate) names: Vec<(String, String)>,
}

/// A machine that can describe its state. It is deterministic, so it can be replayed.
pub(crate) trait Trace {
    /// The machine's name in options and JSON.
    fn machine(&self) -> &'static str;

    fn columns(&self) -> &'static [Column];

    /// The current state, each cell abbreviated to its width, and the meaning of each new name
    /// to `name_width`.
    fn frame(&mut self, widths: &[usize], name_width: usize) -> Frame;

    /// Takes one transition and names its rule.
    fn step(&mut self) -> Option<&'static str>;

    /// How the run has ended, if it has: finished, a clash, or a limit of the machine's own.
    fn ending(&self) -> Option<Status>;

    fn outcome(&self) -> Option<Outcome> {
        None
    }

    fn memory(&self) -> usize;

    /// Goes back to the initial state, and forgets all names.
    fn restart(&mut self);
}

/// How a played run ended.
#[derive(Clone, Debug)]
pub(crate) struct Ending {
    pub(crate) status: Status,
    pub(crate) steps: u64,
    pub(crate) outcome: Option<Outcome>,
}

/// A format for traces.
pub(crate) trait Sink {
    /// The arguments for [`Trace::frame`].
    fn widths(&self) -> (&[usize], usize);

    /// The state after `step` transitions, the last of which was `rule`.
    fn frame(&mut self, step: u64, rule: Option<&'static str>, frame: Frame) -> io::Result<()>;

    fn end(&mut self, ending: &Ending) -> io::Result<()>;

    /// The bytes of frames that it is holding back.
    fn memory(&self) -> usize {
        0
    }
}

/// Sends every state of a run to `sink`, as it is reached.
pub(crate) fn play(
    trace: &mut dyn Trace,
    sink: &mut dyn Sink,
    limits: &Limits,
) -> io::Result<Ending> {
    let meter = Meter::new(limits);
    let (mut steps, mut rule) = (0, None);
    let status = loop {
        let (widths, name_width) = sink.widths();
        let frame = trace.frame(widths, name_width);
        sink.frame(steps, rule, frame)?;
        if let Some(status) = trace.ending() {
            break status;
        }
        if steps >= limits.fuel {
            break Status::Fuel;
        }
        if let Err(limit) = meter.check(trace.memory() + sink.memory()) {
            break limit.into();
        }
        rule = trace.step();
        if rule.is_none() {
            break trace.ending().unwrap_or(Status::Finished);
        }
        steps += 1;
        meter.report(steps);
    };
    let ending = Ending { status, steps, outcome: trace.outcome() };
    sink.end(&ending)?;
    Ok(ending)
}

/// Shares `room` among the columns, after a look at the start of the run: narrow columns get
/// all they need, and the others equal parts of the rest. Leaves the trace restarted.
pub(crate) fn fit_columns(trace: &mut dyn Trace, room: usize, limits: &Limits) -> Vec<usize> {
    const SAMPLE: u64 = 256;
    let meter = Meter::new(limits);
    let generous = vec![room; trace.columns().len()];
    let mut wanted: Vec<usize> =
        trace.columns().iter().map(|c| super::columns_of(c.title)).collect();
    for _ in 0..=SAMPLE.min(limits.fuel) {
        for (wanted, cell) in wanted.iter_mut().zip(trace.frame(&generous, 1).cells) {
            *wanted = super::columns_of(&cell).max(*wanted);
        }
        if meter.check(trace.memory()).is_err() || trace.step().is_none() {
            break;
        }
    }
    // The rest of a long run may need more than its start did.
    let headroom = if trace.ending().is_none() && limits.fuel > SAMPLE { 2 } else { 1 };
    trace.restart();
    let mut order: Vec<usize> = (0..wanted.len()).collect();
    order.sort_by_key(|&column| wanted[column]);
    let mut left = room;
    for (rank, &column) in order.iter().enumerate() {
        wanted[column] = (wanted[column] * headroom).min(left / (order.len() - rank)).max(3);
        left = left.saturating_sub(wanted[column]);
    }
    wanted
}
