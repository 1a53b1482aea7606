//! LaTeX. Every figure is a fragment that needs only `tokam.sty`; a whole document carries the part
//! of that package which its figures use.
//!
//! A figure is planned for the style's width, and for its height if it has one (see [`room`]). The
//! package does the rest on the page: it wraps the cells of tables, and scales down what is still
//! too large.
//!
//! A *remark* is a sentence about a figure. A document prints it. A fragment has it as a comment,
//! since an author writes their own caption; so a figure must show by itself what it leaves out.

mod escape;
mod legend;
pub(crate) mod pictures;
pub(crate) mod proof;
pub(crate) mod room;
mod table;

pub(crate) use escape::{math, points, text};
pub(crate) use legend::Legend;
pub(crate) use table::Table;

use super::Style;

/// The default width of a fragment: one column of two, which is about 230 points.
pub(crate) const COLUMN: usize = 60;
/// The most characters of a line or of a cell, since TeX has no length above 16,384 points.
pub(crate) const WIDEST: usize = 1000;

/// The parts of `tokam.sty`. A document has the core, and the one `part` that its figure needs;
/// tables need none. The parts are apart because each loads a large package.
const CORE: &str = include_str!("package/core.tex");
pub(crate) const TABLES: &str = "";
pub(crate) const PROOFS: &str = include_str!("package/proofs.tex");
pub(crate) const PICTURES: &str = include_str!("package/pictures.tex");
pub(crate) const PLOTS: &str = include_str!("package/plots.tex");

/// `tokam.sty`, which is all that [fragments](Style::with_fragment) need.
pub fn latex_package() -> String {
    let start = concat!(
        "\\NeedsTeXFormat{LaTeX2e}[2020/10/01]\n\\ProvidesPackage{tokam}[figures of tokam ",
        env!("CARGO_PKG_VERSION"),
        "]\n"
    );
    [start, CORE, PROOFS, PICTURES, PLOTS].join("\n")
}

/// What comes before the first figure. The page is A4, or wider if the line is.
pub(crate) fn preamble(style: &Style, part: &str) -> String {
    if style.fragment {
        return String::new();
    }
    // A figure of an 11-point document is in 9-point type.
    let line = (room::line(style) * 9.0 / 8.0).max(345.0);
    format!(
        "\\documentclass[11pt]{{article}}\n\
         \\usepackage[paperwidth={:.0}pt,paperheight=845pt,textwidth={line:.0}pt,vmargin=56pt]{{geometry}}\n\
         \\makeatletter\n{CORE}{part}\\makeatother\n\n\\begin{{document}}\n",
        (line + 80.0).max(597.5)
    )
}

/// What comes after the last figure.
pub(crate) fn closing(style: &Style) -> &'static str {
    if style.fragment { "" } else { "\\end{document}\n" }
}

/// Starts a figure.
fn begin(style: &Style) -> String {
    let height = style.height.map(|lines| format!("\\begin{{tokamheight}}{{{lines}}}\n"));
    format!("\\begin{{tokam}}\n{}", height.unwrap_or_default())
}

/// Ends a figure, with `remarks` under it.
fn end(style: &Style, remarks: &str) -> String {
    let height = if style.height.is_some() { "\\end{tokamheight}\n" } else { "" };
    format!("{height}{remarks}\\end{{tokam}}\n")
}

/// One figure, with `remarks` under it.
pub(crate) fn figure(style: &Style, body: &str, remarks: &str) -> String {
    begin(style) + body + &end(style, remarks)
}

/// One figure, with all that goes around it.
pub(crate) fn document(style: &Style, part: &str, body: &str, remarks: &str) -> String {
    preamble(style, part) + &figure(style, body, remarks) + closing(style)
}

/// A sentence in LaTeX that is printed even in a fragment, as the figure would mislead without it.
pub(crate) fn caveat(source: &str) -> String {
    format!("\\tokamnote{{{}}}\n", wrapped(source))
}

/// A remark that is already LaTeX.
pub(crate) fn remark(style: &Style, source: &str) -> String {
    if style.fragment { comment(source) } else { caveat(source) }
}

/// A remark that is plain text.
pub(crate) fn note(style: &Style, sentence: &str) -> String {
    remark(style, &text(sentence).replace(" = ", "~=~"))
}

/// A remark above a figure, which is already LaTeX.
pub(crate) fn title(style: &Style, source: &str) -> String {
    if style.fragment { comment(source) } else { format!("\\tokamtitle{{{source}}}\n") }
}

/// `source` as a comment. It stays LaTeX, to be pasted into a caption, but spells options as typed.
pub(crate) fn comment(source: &str) -> String {
    format!("% {}\n", wrapped(&source.replace("-{}-", "--")).replace('\n', "\n%"))
}

/// Breaks LaTeX source into lines that are short enough for an editor, and for TeX's buffer.
fn wrapped(source: &str) -> String {
    let (mut out, mut used) = (String::new(), 0);
    for word in source.split_inclusive(' ') {
        if used > 100 {
            out.pop();
            out += "\n    ";
            used = 0;
        }
        out += word;
        used += word.len();
    }
    out
}

/// The arrow of a transition or a rewriting step, as the papers label it.
pub(crate) fn arrow(rule: &str) -> String {
    let label = match super::report::label(rule) {
        word if word.starts_with(|c: char| c.is_ascii_alphabetic()) => {
            format!(r"\mathsf{{{}}}", text(&word))
        }
        symbol => math(&symbol),
    };
    format!(r"\tokamrule{{{label}}}")
}
