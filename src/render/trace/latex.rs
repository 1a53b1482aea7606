//! A trace as a LaTeX document: one table in the papers' style, which breaks across pages.

use std::io::{self, Write};

use super::{Backtracking, Column, Ending, Frame, Sink, Trace, fit_columns};
use crate::machine::Direction;
use crate::render::clip;
use crate::render::latex::{PACKAGES, math, text};
use crate::run::Limits;

/// The points that a character of a cell gets. A cell that needs more is scaled down.
const CHARACTER: f64 = 4.7;
/// The points around each cell, and those of the step, the rule and the direction together.
const PADDING: f64 = 10.0;
const FIXED: f64 = 125.0;
/// The sides of an A4 page, and its two margins together.
const PAPER: (f64, f64) = (597.5, 845.0);
const MARGINS: f64 = 80.0;

const PREAMBLE: &str = r"\usepackage{array,longtable,graphicx,xcolor}
% \tokamfit{width}{formula}: the formula, scaled down if it is too wide.
\newsavebox{\tokambox}
\newcommand{\tokamfit}[2]{\sbox{\tokambox}{$#2$}\makebox[#1][l]{%
  \ifdim\wd\tokambox>#1\resizebox{#1}{!}{\usebox{\tokambox}}\else\usebox{\tokambox}\fi}}
% The sub-term of a state that goes down, and the context of one that goes up.
\newcommand{\tokamdown}[1]{\textcolor{red!80!black}{\underline{#1}}}
\newcommand{\tokamup}[1]{\textcolor{blue!80!black}{\underline{#1}}}
% \tokamstep{number}{mark}{rule}: how a state was reached.
\newcommand{\tokamstep}[3]{%
  \makebox[26pt][r]{\scriptsize\textcolor{black!60}{#1}}%
  \makebox[20pt][r]{\scriptsize\textsf{#2}}\ \tokamfit{38pt}{#3}}
";

pub(crate) struct LatexSink<W> {
    out: W,
    title: &'static str,
    columns: &'static [Column],
    widths: Vec<usize>,
    directed: bool,
    backtracking: Backtracking,
    /// The rows that explain names, which follow the table.
    names: String,
}

impl<W: Write> LatexSink<W> {
    /// The characters that the cells of a row share, unless the user says: an A4 page on its side.
    const ROOM: usize = 125;
    /// TeX has no length above 16,384 points.
    const MOST_ROOM: usize = 1000;

    pub(crate) fn new(out: W, trace: &mut dyn Trace, room: Option<usize>, limits: &Limits) -> Self {
        let (title, columns) = (trace.story().title, trace.columns());
        let directed = trace.frame(&vec![1; columns.len()], 1).direction.is_some();
        let widths = fit_columns(trace, room.unwrap_or(Self::ROOM).min(Self::MOST_ROOM), limits);
        LatexSink {
            out,
            title,
            columns,
            widths,
            directed,
            backtracking: Backtracking::default(),
            names: String::new(),
        }
    }

    /// The characters of a line that spans all the cells.
    fn span(&self) -> usize {
        self.widths.iter().sum::<usize>() + 2 * (self.widths.len() - 1)
    }

    /// The points of a line that spans the whole table.
    fn line_width(&self) -> f64 {
        points(self.span()) + FIXED - if self.directed { PADDING } else { 3.5 * PADDING }
    }

    fn begin(&mut self) -> io::Result<()> {
        let needed = points(self.span()) + PADDING + FIXED + MARGINS;
        let (width, height) =
            if needed <= PAPER.0 { PAPER } else { (needed.max(PAPER.1), PAPER.0) };
        let title = |(column, &width): (&Column, &usize)| {
            let (first, rest) = column.title.split_at_checked(1).unwrap_or(("", column.title));
            cell(width, &format!(r"\mbox{{{}}}", text(&(first.to_uppercase() + rest))))
        };
        let titles: String = self.columns.iter().zip(&self.widths).map(title).collect();
        let (last_column, last_title) =
            if self.directed { ("|c", r" & \makebox[14pt]{Dir}") } else { ("", "") };
        write!(
            self.out,
            "\\documentclass{{article}}\n\
             \\usepackage[paperwidth={width:.0}pt,paperheight={height:.0}pt,\
             hmargin={:.0}pt,vmargin=56pt]{{geometry}}\n\
             {PACKAGES}{PREAMBLE}\\begin{{document}}\n\\begingroup\\small\n\
             \\setlength{{\\tabcolsep}}{{{:.0}pt}}\\renewcommand{{\\arraystretch}}{{1.3}}\n\
             \\setlength{{\\LTpre}}{{0pt}}\\setlength{{\\LTpost}}{{0pt}}\n\
             \\begin{{longtable}}{{@{{}}l{}{last_column}}}\n\
             \\makebox[87pt][r]{{{}}}{titles}{last_title} \\\\\n\\hline\n\\endhead\n",
            MARGINS / 2.0,
            PADDING / 2.0,
            "|l".repeat(self.columns.len()),
            text(self.title),
        )
    }
}

fn points(characters: usize) -> f64 {
    characters as f64 * CHARACTER
}

fn cell(characters: usize, formula: &str) -> String {
    format!(r" & \tokamfit{{{:.0}pt}}{{{formula}}}", points(characters))
}

/// The arrow of a transition, as the papers label it.
fn arrow(rule: &str) -> String {
    let stem = rule.trim_end_matches(|c: char| c.is_ascii_digit());
    let number = &rule[stem.len()..];
    let label = match stem {
        "dot" => format!(r"\bullet{number}"),
        "at" => format!("@{number}"),
        "lam" => format!(r"\lambda{number}"),
        "lolli" => r"\multimap".into(),
        "tensor" => r"\otimes".into(),
        "bang" => "!".into(),
        "sea" => format!(r"\mathsf{{sea}}_{{{number}}}"),
        "axm" | "axe" => format!(r"\mathsf{{ax}}_{{\mathsf{{{}}}}}", &rule[2..]),
        _ => format!(r"\textsf{{{}}}", text(rule)),
    };
    format!(r"\rightarrow_{{{label}}}")
}

impl<W: Write> Sink for LatexSink<W> {
    fn widths(&self) -> (&[usize], usize) {
        (&self.widths, self.span().saturating_sub(12).max(20))
    }

    fn frame(&mut self, step: u64, rule: Option<&'static str>, frame: Frame) -> io::Result<()> {
        if step == 0 {
            self.begin()?;
        }
        let mark = if self.backtracking.after(rule, &frame) { "BT" } else { "" };
        let arrow = rule.map(arrow).unwrap_or_default();
        let mut row = format!(r"\tokamstep{{{step}}}{{{mark}}}{{{arrow}}}");
        for ((column, content), &width) in self.columns.iter().zip(&frame.cells).zip(&self.widths) {
            let formula = math(&clip(content, width, false));
            row += &match (column.key, frame.direction) {
                ("subterm", Some(Direction::Down)) => {
                    cell(width, &format!(r"\tokamdown{{{formula}}}"))
                }
                ("context", Some(Direction::Up)) => cell(width, &format!(r"\tokamup{{{formula}}}")),
                _ => cell(width, &formula),
            };
        }
        row += match frame.direction {
            Some(Direction::Down) => r" & $\downarrow$",
            Some(Direction::Up) => r" & $\uparrow$",
            None => "",
        };
        writeln!(self.out, r"{row} \\")?;
        for (name, meaning) in &frame.names {
            let meaning = clip(meaning, self.span().max(32), false);
            let line = format!("{}={}", math(name), math(&meaning));
            let width = self.line_width();
            self.names += &format!("\\tokamfit{{{width:.0}pt}}{{{line}}} \\\\\n");
        }
        Ok(())
    }

    fn end(&mut self, ending: &Ending) -> io::Result<()> {
        let (sentence, columns) = (text(&ending.sentence()), self.columns.len());
        writeln!(
            self.out,
            "\\hline\n\\multicolumn{{{}}}{{l}}{{\\tokamfit{{{:.0}pt}}{{\\mbox{{{sentence}}}}}}}\n\\end{{longtable}}",
            1 + columns + usize::from(self.directed),
            self.line_width(),
        )?;
        if !self.names.is_empty() {
            let begin = r"\begin{longtable}{l}";
            writeln!(self.out, "{begin}\nwhere \\\\*\n{}\\end{{longtable}}", self.names)?;
        }
        writeln!(self.out, "\\endgroup\n\\end{{document}}")
    }

    fn memory(&self) -> usize {
        self.names.len()
    }
}
