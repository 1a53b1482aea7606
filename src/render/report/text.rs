//! A report as text, for a terminal or a file.

use std::fmt::Write;

use super::{Block, Report};
use crate::render::table::table;
use crate::render::{Style, columns_of};

impl Report {
    /// An empty line stands between two blocks, unless both are sentences.
    pub(crate) fn text(&self, style: &Style) -> String {
        let (mut text, mut was_prose) = (String::new(), false);
        for block in &self.0 {
            let is_prose = matches!(
                block,
                Block::Verdict(_) | Block::Note(_) | Block::Caveat(_) | Block::Advice(_)
            );
            let follows_on = text.is_empty() || was_prose && is_prose;
            (text, was_prose) = (text + if follows_on { "" } else { "\n" }, is_prose);
            text += &match block {
                Block::Verdict(it) | Block::Note(it) | Block::Caveat(it) | Block::Advice(it) => {
                    style.wrapped(it)
                }
                Block::Aside(lines) => lines.lines().map(|line| style.dim(line) + "\n").collect(),
                Block::Heading(heading) => style.bold(heading) + "\n",
                Block::Answer { label, term, comment } => {
                    let columns = columns_of(label) + columns_of(term) + columns_of(comment);
                    let fits = columns <= style.width.min(200) || comment.is_empty();
                    let gap = if fits { "" } else { "\n" };
                    format!("{}{term}{gap}{}\n", style.bold(label), style.dim(comment))
                }
                Block::Verbatim { label, text } => format!("{}\n{text}\n", style.text(label)),
                Block::Fields(it) => fields(style, it.iter().cloned()),
                Block::Table(it) => {
                    let header = Vec::from_iter(it.header.iter().map(String::as_str));
                    table(style, &header, it.numbers.iter().copied(), it.rows.iter().cloned())
                }
            };
        }
        text
    }
}

/// Lines of `label  value`, with the values aligned.
pub(crate) fn fields<'a>(
    style: &Style,
    fields: impl IntoIterator<Item = (&'a str, String)>,
) -> String {
    let fields: Vec<_> =
        fields.into_iter().map(|(label, value)| (style.text(label), value)).collect();
    let width = fields.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0);
    let mut text = String::new();
    for (label, value) in fields.iter().filter(|(_, value)| !value.is_empty()) {
        let value = style.text(value);
        // A list of counts is the one value that is long and has places to break.
        let is_list = style.terminal && label == "transitions";
        let (mut line, mut used) = (style.dim(&format!("{label:width$}")) + "  ", width + 2);
        for piece in value.split_inclusive(", ") {
            if is_list && used + piece.len() > style.width {
                line = format!("{}\n{:2$}", line.trim_end(), "", width + 2);
                used = width + 2;
            }
            (line, used) = (line + piece, used + piece.len());
        }
        _ = writeln!(text, "{line}");
    }
    text
}
