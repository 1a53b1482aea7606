//! A trace as JSON, one state a line.

use std::io::{self, Write};

use serde::ser::{SerializeMap, Serializer};

use super::{Column, Ending, Frame, Sink, Trace};
use crate::machine::Outcome;

pub(crate) struct JsonSink<W> {
    out: W,
    columns: Vec<Column>,
    widths: Vec<usize>,
    /// The latest state waits here, because the last line also says how the run ended.
    held: Option<(u64, Option<&'static str>, Frame)>,
}

impl<W: Write> JsonSink<W> {
    /// The characters after which a part of a state is abbreviated, unless the user says.
    pub(crate) const CELL_WIDTH: usize = 1000;

    pub(crate) fn new(out: W, trace: &dyn Trace, cell_width: Option<usize>) -> Self {
        let columns = trace.columns().to_vec();
        let widths = vec![cell_width.unwrap_or(Self::CELL_WIDTH); columns.len()];
        JsonSink { out, columns, widths, held: None }
    }

    fn release(&mut self, ending: Option<&Ending>) -> io::Result<()> {
        let Some((step, rule, frame)) = self.held.take() else { return Ok(()) };
        let mut serializer = serde_json::Serializer::new(&mut self.out);
        let mut object = serializer.serialize_map(None)?;
        object.serialize_entry("step", &step)?;
        object.serialize_entry("rule", &rule)?;
        let numbers = [
            ("position", frame.position.map(u64::from)),
            ("site", frame.site),
            ("space", frame.space),
            ("live_space", frame.live_space),
        ];
        for (key, number) in numbers {
            number.map(|number| object.serialize_entry(key, &number)).transpose()?;
        }
        frame
            .direction
            .map(|direction| object.serialize_entry("direction", &direction))
            .transpose()?;
        for (column, cell) in self.columns.iter().zip(&frame.cells) {
            object.serialize_entry(column.key, cell)?;
        }
        if !frame.names.is_empty() {
            let names: std::collections::BTreeMap<_, _> = frame.names.into_iter().collect();
            object.serialize_entry("names", &names)?;
        }
        if let Some(ending) = ending {
            object.serialize_entry("status", &ending.status)?;
            ending
                .outcome
                .as_ref()
                .map(|outcome| object.serialize_entry("result", outcome))
                .transpose()?;
            if let Some(size) = ending.outcome.as_ref().and_then(Outcome::normal_size) {
                object.serialize_entry("normal_size", &size)?;
            }
        }
        object.end()?;
        writeln!(self.out)
    }
}

impl<W: Write> Sink for JsonSink<W> {
    fn widths(&self) -> (&[usize], usize) {
        (&self.widths, self.widths.first().copied().unwrap_or(Self::CELL_WIDTH))
    }

    fn frame(&mut self, step: u64, rule: Option<&'static str>, frame: Frame) -> io::Result<()> {
        self.release(None)?;
        self.held = Some((step, rule, frame));
        Ok(())
    }

    fn end(&mut self, ending: &Ending) -> io::Result<()> {
        self.release(Some(ending))
    }
}
