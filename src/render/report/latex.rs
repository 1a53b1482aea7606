//! A report as a LaTeX figure.

use super::{Block, Report, Table};
use crate::render::Style;
use crate::render::costs::GARBAGE;
use crate::render::latex::{self, caveat, comment, math, remark, text, title};

impl Report {
    pub(crate) fn latex(&self, style: &Style) -> String {
        let is_table = |block: &Block| matches!(block, Block::Table(_) | Block::Fields(_));
        let source = |block: &Block| match block {
            Block::Caveat(it) => caveat(&with_code(without_option(it))),
            // A footnote belongs to its table.
            Block::Aside(it) if it.starts_with(GARBAGE) => {
                caveat(&text(GARBAGE))
                    + &remark(style, &with_code(it[GARBAGE.len()..].trim_start()))
            }
            Block::Verdict(it) | Block::Note(it) | Block::Aside(it) => {
                remark(style, &with_code(it))
            }
            Block::Advice(advice) => comment(&with_code(advice)),
            Block::Heading(heading) => title(style, &text(heading)),
            Block::Answer { label, term, .. } => {
                title(style, &format!("{label}\\tokamformula{{{}}}", math(term)))
            }
            // All the digits of a long figure would not fit a line of the page, or of TeX's buffer.
            Block::Verbatim { label, text } if text.bytes().all(|it| it.is_ascii_digit()) => {
                let groups = text.as_bytes().chunks(100).map(String::from_utf8_lossy);
                comment(&format!("{label} {}", Vec::from_iter(groups).join(" ")))
            }
            Block::Verbatim { label, text } => {
                remark(style, &with_code(&format!("{label} `{text}`")))
            }
            Block::Fields(fields) => Table::of_fields(fields).latex(),
            Block::Table(table) => table.latex(),
        };
        let mut body = String::from_iter(self.0.iter().map(source));
        // With no table the fragment would be empty, so the verdict's first clause is its figure.
        if let Some(Block::Verdict(verdict)) = self.0.first()
            && style.fragment
            && !self.0.iter().any(is_table)
        {
            let clause = verdict.split([':', '(', '.']).next().unwrap_or_default();
            body += &caveat(&with_code(&format!("{}.", clause.trim_end())));
        }
        latex::document(style, latex::TABLES, &body, "")
    }
}

/// `said` without the option at its end, which would mean nothing to the reader of a paper.
fn without_option(said: &str) -> &str {
    let options = [" (--fuel)", " (--memory)", " (--timeout)"];
    options.iter().find_map(|option| said.strip_suffix(option)).unwrap_or(said)
}

/// `sentence` as LaTeX. What stands between backquotes is code.
fn with_code(sentence: &str) -> String {
    let pieces = sentence.split('`').enumerate().map(|(number, piece)| match number % 2 {
        0 => text(piece).replace(" = ", "~=~"),
        _ => format!("\\texttt{{{}}}", text(piece)),
    });
    pieces.collect()
}

impl Table {
    /// The table with only its [`narrow`](Table::narrow) columns. Each group gets a title line, and
    /// its rows without figures are left out.
    fn latex(&self) -> String {
        let (kept, header) =
            self.narrow.clone().unwrap_or_else(|| (0..self.header.len(), self.header.clone()));
        let side = |column| if self.numbers.contains(&column) { 'r' } else { 'l' };
        let line = |cells: &[String]| {
            Vec::from_iter(cells.iter().map(|it| text(without_option(it)))).join(" & ")
        };
        let sides = String::from_iter(kept.clone().map(side));
        let mut source =
            format!("\\begin{{tokamfit}}\\begin{{tabular}}{{@{{}}{sides}@{{}}}}\n  \\toprule\n");
        // A group brings its own rule, and its rows are indented. Without the braces, a row that
        // starts with `*` or `[` would be read as part of the line break before it.
        let (rule, indent) =
            if self.groups.is_empty() { ("  \\midrule\n", "{}") } else { ("", "\\quad ") };
        if header.iter().any(|title| !title.is_empty()) {
            source += &format!("  {} \\\\\n{rule}", line(&header));
        }
        for (number, cells) in self.rows.iter().enumerate() {
            if let Some((_, name, said)) = self.groups.iter().find(|group| group.0 == number) {
                let (span, title) = (kept.len(), format!("\\emph{{{name}}}: {}", text(said)));
                source += &format!(
                    "  \\midrule\n  \\multicolumn{{{span}}}{{@{{}}l@{{}}}}{{{title}}} \\\\\n"
                );
            }
            if self.groups.is_empty()
                || cells[kept.clone()].iter().skip(1).any(|cell| !cell.is_empty())
            {
                source += &format!("  {indent}{} \\\\\n", line(&cells[kept.clone()]));
            }
        }
        source + "  \\bottomrule\n\\end{tabular}\\end{tokamfit}\n"
    }
}
