//! A report as HTML, to go into a page or a notebook.

use super::{Block, Report, Table};
use crate::render::markup::escape;

impl Report {
    pub(super) fn html(&self) -> String {
        let paragraph = |class, text: &str| format!("<p class=\"{class}\">{}</p>", prose(text));
        let block = |block: &Block| match block {
            Block::Verdict(text) => paragraph("verdict", text),
            Block::Note(text) | Block::Caveat(text) => paragraph("note", text),
            Block::Advice(text) => paragraph("advice", text),
            Block::Aside(text) => paragraph("aside", text),
            Block::Heading(text) => format!("<p><b>{}</b></p>", escape(text)),
            Block::Answer { label, term, comment } => {
                format!("<p><b>{label}</b><code>{}</code> {}</p>", escape(term), prose(comment))
            }
            Block::Verbatim { label, text } => {
                format!("{}<pre>{}</pre>", paragraph("note", label), escape(text))
            }
            Block::Fields(fields) => Table::of_fields(fields).html(),
            Block::Table(table) => table.html(),
        };
        self.0.iter().map(|it| block(it) + "\n").collect()
    }
}

impl Table {
    fn html(&self) -> String {
        let row = |tag, cells: &[String]| {
            let cells = cells.iter().enumerate().map(|(column, cell)| {
                let side = if self.numbers.contains(&column) { "right" } else { "left" };
                format!("<{tag} style=\"text-align: {side}\">{}</{tag}>", prose(cell))
            });
            format!("<tr>{}</tr>", String::from_iter(cells))
        };
        let rows = String::from_iter(self.rows.iter().map(|cells| row("td", cells)));
        format!("<table>{}{rows}</table>", row("th", &self.header))
    }
}

/// Escapes `text`, and turns what stands between backquotes into `<code>`.
fn prose(text: &str) -> String {
    let piece = |(number, piece): (usize, &str)| match number % 2 {
        0 => escape(piece),
        _ => format!("<code>{}</code>", escape(piece)),
    };
    text.split('`').enumerate().map(piece).collect()
}
