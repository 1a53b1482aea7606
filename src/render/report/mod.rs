//! A report as data: its verdict, tables, notes and advice, before any of it is laid out.
//!
//! The same [`Report`] is written as text for a terminal, as a LaTeX figure and as HTML, and Python
//! gets it as JSON. Its sentences have code between backquotes, and no other markup.

mod html;
mod latex;
mod runs;
mod text;

use std::ops::Range;

use serde::Serialize;

pub(crate) use runs::*;
pub(crate) use text::fields;

/// What a command has found, for people to read.
#[derive(Default)]
pub struct Report(pub(crate) Vec<Block>);

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Block {
    /// Why there is no whole answer. It comes first.
    Verdict(String),
    /// A normal form, already cut to fit its line.
    Answer {
        label: &'static str,
        term: String,
        comment: String,
    },
    Heading(String),
    Table(Table),
    /// Labels, each with its value.
    Fields(Vec<(&'static str, String)>),
    Note(String),
    /// A note without which a table would mislead. Even a LaTeX fragment prints it.
    #[serde(rename = "note")]
    Caveat(String),
    /// A note on how to use the program. In LaTeX it becomes a comment, since it is not for the
    /// reader of a paper.
    Advice(String),
    /// Lines of small print, such as the units of a table.
    Aside(String),
    /// What must stay on one line, however long: a term, or every digit of a number.
    Verbatim {
        label: String,
        text: String,
    },
}

#[derive(Default, Serialize)]
pub(crate) struct Table {
    pub(crate) header: Vec<String>,
    pub(crate) rows: Vec<Vec<String>>,
    /// The columns that are aligned to the right.
    pub(crate) numbers: Vec<usize>,
    /// The columns that LaTeX keeps, if not all, and its titles for them. What the others say goes
    /// into the titles of the [`groups`](Table::groups).
    #[serde(skip)]
    pub(crate) narrow: Option<(Range<usize>, Vec<String>)>,
    /// For LaTeX, the groups of rows: the index of each group's first row, its name, and the rest
    /// of its title, as in "by name" and "3 β-steps".
    #[serde(skip)]
    pub(crate) groups: Vec<(usize, &'static str, String)>,
}

impl Table {
    /// A row that is shorter than the header gets empty cells.
    pub(crate) fn new(
        header: &[&str],
        numbers: impl IntoIterator<Item = usize>,
        rows: impl IntoIterator<Item = Vec<String>>,
    ) -> Table {
        let (mut rows, numbers) = (Vec::from_iter(rows), Vec::from_iter(numbers));
        rows.iter_mut().for_each(|row| row.resize(header.len(), String::new()));
        let header = header.iter().map(|&title| title.into()).collect();
        Table { header, rows, numbers, ..Table::default() }
    }

    fn of_fields(fields: &[(&str, String)]) -> Table {
        Table::new(&["", ""], [], fields.iter().map(|it| vec![it.0.into(), it.1.clone()]))
    }
}

impl Report {
    /// Passes each sentence and cell through `change`, since any of them may name an option.
    pub(crate) fn reword(&mut self, change: impl Fn(&str) -> String) {
        use Block::{Advice, Answer, Aside, Caveat, Fields, Heading, Note, Verbatim, Verdict};
        let sentences = self.0.iter_mut().flat_map(|block| match block {
            Verdict(it)
            | Note(it)
            | Caveat(it)
            | Advice(it)
            | Aside(it)
            | Answer { comment: it, .. } => {
                vec![it]
            }
            Block::Table(table) => table.rows.iter_mut().flatten().collect(),
            Fields(fields) => fields.iter_mut().map(|(_, value)| value).collect(),
            Heading(_) | Verbatim { .. } => Vec::new(),
        });
        sentences.for_each(|sentence| *sentence = change(sentence));
    }

    /// For a front end: a `report` with its `blocks` and its `html`.
    pub fn to_json(&self) -> serde_json::Value {
        serde_json::json!({"report": {"blocks": self.0, "html": self.html()}})
    }
}
