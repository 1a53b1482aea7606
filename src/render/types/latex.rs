//! Derivations as a LaTeX document. A tree too wide or too tall for the page is split into
//! sub-derivations `π₁, π₂, …`.

use std::collections::VecDeque;
use std::fmt::Write as _;
use std::io::{self, Write};

use super::sheet::Sheet;
use crate::render::columns_of;
use crate::render::latex::{self, PACKAGES, text};
use crate::render::number::{counted, short};
use crate::types::{Line, System};

/// What fits on a page, in characters and in rules.
const PAGE_WIDTH: usize = 225;
const PAGE_HEIGHT: usize = 16;
/// The characters for the gap after a premise, and for the name of a sub-derivation.
const GAP: usize = 4;
const NAME: usize = 4;
/// A rule with more premises than this shows only the names of the first and the last.
const MOST_PREMISES: usize = 12;
/// A longer environment gets a name.
const ENVIRONMENT_WIDTH: usize = 60;

pub(crate) const END: &str = "\\end{document}\n";

pub(crate) fn preamble() -> String {
    format!(
        "\\documentclass{{article}}\n\\usepackage[a4paper,landscape,margin=15mm]{{geometry}}\n\
         {PACKAGES}\\usepackage{{ebproof,adjustbox}}\n\
         \\ebproofset{{right label template=\\scriptsize\\inserttext}}\n\
         \\newenvironment{{derivation}}[1]\n  \
         {{\\leavevmode\\begin{{adjustbox}}{{max width=\\linewidth,max totalheight=.9\\textheight}}%\n   \
         \\small$#1$\\quad\\begin{{prooftree}}}}\n  \
         {{\\end{{prooftree}}\\end{{adjustbox}}\\hspace{{3em}}\\ignorespacesafterend}}\n\
         \\setlength{{\\parindent}}{{0pt}}\n\\raggedright\n\\begin{{document}}\n"
    )
}

/// Keeps `[]` open and `…` apart from a λ's dot, and makes a visit a subscript of its `⋆`.
fn math(line: &str) -> String {
    let mut math = latex::math(line).replace("{[}{]}", "{[}\\,{]}").replace("\\ldots", "\\cdots");
    for arrow in ["uparrow", "downarrow"] {
        math = math.replace(
            &format!("{{\\star}}{{\\{arrow}}}{{}}_{{"),
            &format!("{{\\star}}_{{\\{arrow} "),
        );
    }
    math
}

/// Writes the pages of one derivation.
pub(crate) fn write(out: &mut dyn Write, sheet: &Sheet) -> io::Result<()> {
    writeln!(out, "\\clearpage\n\\begin{{tabular}}{{@{{}}ll}}")?;
    for (label, value) in sheet.summary() {
        writeln!(out, "{} & {} \\\\", text(label), text(&value))?;
    }
    if let Some((judgement, state)) = &sheet.witness {
        let place = text(&sheet.witness_place(*judgement));
        writeln!(
            out,
            "reached at & {place}, marked $\\blacktriangleleft$ \\\\\n & ${}$ \\\\",
            math(state)
        )?;
    }
    let space =
        if sheet.weighted.derivation().system() == System::Tree { ", λIAM space" } else { "" };
    let key = text(&format!("(KAM time, λIAM time{space})"));
    writeln!(out, "weights on $\\vdash$ & {key}\n\\end{{tabular}}\n\\par{{\\lineskip=4ex")?;
    let mut pages = Pages::new(sheet);
    while let Some((number, root)) = pages.pending.pop_front() {
        let name = if number == 0 { "\\pi".to_owned() } else { format!("\\pi_{{{number}}}") };
        let mut body = String::new();
        pages.rule(&mut body, root);
        writeln!(out, "\\begin{{derivation}}{{{name}\\;=}}\n{body}\\end{{derivation}}")?;
        // Small trees share a line, but TeX holds a whole paragraph in its memory.
        if number % 32 == 31 {
            writeln!(out, "\\par")?;
        }
    }
    writeln!(out, "\\par}}\\bigskip")?;
    let environments = (1..)
        .zip(&pages.environments)
        .map(|(number, entries)| (format!("\\Gamma_{{{number}}}"), entries));
    let types = sheet.legend.iter().map(|(name, meaning)| (math(name), meaning));
    for (index, (name, meaning)) in environments.chain(types).enumerate() {
        let start = if index == 0 { "where\\par\\smallskip\n" } else { "" };
        // One formula and one line of input for each item, since TeX limits both.
        let items: Vec<_> =
            meaning.split_inclusive(", ").map(|item| math(item.trim_end())).collect();
        writeln!(out, "{start}\\hangindent=4em ${name} = {}$\\par", items.join("$\n$"))?;
    }
    sheet
        .notes
        .iter()
        .try_for_each(|note| writeln!(out, "\\medskip\\textit{{{}}}\\par", text(note)))
}

struct Pages<'a> {
    sheet: &'a Sheet<'a>,
    /// Whether each line is the conclusion of a sub-derivation of its own.
    split: Vec<bool>,
    /// Whether such premises of each line show only their names.
    crowded: Vec<bool>,
    /// The sub-derivations still to write, by number and line.
    pending: VecDeque<(usize, usize)>,
    named: usize,
    /// The environments that have a name, in order, and the number of each line's.
    environments: Vec<String>,
    environment_names: rustc_hash::FxHashMap<String, usize>,
}

impl<'a> Pages<'a> {
    /// From the axioms down, splits off the widest premises of each rule that does not fit.
    fn new(sheet: &'a Sheet<'a>) -> Pages<'a> {
        let lines = &sheet.outline.lines;
        let (mut split, mut crowded) = (vec![false; lines.len()], vec![false; lines.len()]);
        let own: Vec<usize> = (0..lines.len()).map(|index| own_width(sheet, index)).collect();
        let (mut widths, mut heights) = (own.clone(), vec![1; lines.len()]);
        for (index, line) in lines.iter().enumerate().rev() {
            let room = PAGE_WIDTH - columns_of(&sheet.rows[index].rule);
            let mut premises: Vec<usize> = line.premises.clone().collect();
            let many = premises.len() > MOST_PREMISES;
            premises.iter().for_each(|&at| split[at] = many || heights[at] >= PAGE_HEIGHT);
            let width = |split: &[bool], crowded: bool| -> usize {
                let of = |at: usize| match (split[at], crowded) {
                    (false, _) => widths[at],
                    (true, false) => own[at],
                    (true, true) => NAME,
                };
                line.premises.clone().take(MOST_PREMISES).map(|at| of(at) + GAP).sum()
            };
            premises.sort_by_key(|&at| widths[at]);
            while width(&split, true) > room
                && let Some(widest) = premises.pop()
            {
                split[widest] = true;
            }
            crowded[index] = width(&split, false) > room;
            let above = width(&split, crowded[index]) + columns_of(&sheet.rows[index].rule);
            widths[index] = own[index].max(above.saturating_sub(GAP));
            let height = |at: usize| if split[at] { 2 } else { heights[at] };
            heights[index] = 1 + line.premises.clone().map(height).max().unwrap_or(0);
        }
        let (pending, environment_names) = (VecDeque::from([(0, 0)]), Default::default());
        Pages {
            sheet,
            split,
            crowded,
            pending,
            named: 0,
            environments: Vec::new(),
            environment_names,
        }
    }

    fn name(&mut self, line: usize) -> String {
        self.named += 1;
        self.pending.push_back((self.named, line));
        format!("\\pi_{{{}}}", self.named)
    }

    /// Writes a line after its premises. It recurses at most [`PAGE_HEIGHT`] deep.
    fn rule(&mut self, out: &mut String, index: usize) {
        let line = &self.sheet.outline.lines[index];
        let mut premises = line.premises.len();
        if premises > MOST_PREMISES {
            let names: Vec<String> = line.premises.clone().map(|at| self.name(at)).collect();
            _ = writeln!(out, "\\hypo{{{}\\quad\\cdots\\quad {}}}", names[0], names[premises - 1]);
            premises = 1;
        } else {
            for at in line.premises.clone() {
                if !self.split[at] {
                    self.rule(out, at);
                    continue;
                }
                _ = writeln!(out, "\\hypo{{{}}}", self.name(at));
                if !self.crowded[index] {
                    _ = writeln!(out, "\\infer[dashed]1{{{}}}", self.judgement(at));
                }
            }
        }
        if line.omitted > 0 {
            let omitted = counted(line.omitted as u64, "premise");
            _ = writeln!(out, "\\hypo{{\\mbox{{\\itshape({omitted} not shown)}}}}");
            premises += 1;
        }
        let rule = text(&self.sheet.rows[index].rule);
        _ = writeln!(out, "\\infer{{{premises}}}[{rule}]{{{}}}", self.judgement(index));
    }

    fn judgement(&mut self, index: usize) -> String {
        let (line, row) = (&self.sheet.outline.lines[index], &self.sheet.rows[index]);
        let entries = row.environment.join(", ");
        let environment = match columns_of(&entries) > ENVIRONMENT_WIDTH {
            false => math(&entries),
            true => {
                let number = self.environment_names.entry(entries).or_insert_with_key(|entries| {
                    self.environments.push(entries.clone());
                    self.environments.len()
                });
                format!("\\Gamma_{{{number}}}")
            }
        };
        let is_witness =
            self.sheet.witness.as_ref().is_some_and(|(at, _)| Some(*at) == line.judgement);
        let mark = if is_witness { "\\;\\blacktriangleleft" } else { "" };
        let (weights, term, ty) = (math(&weights(line)), math(&row.term), math(&row.ty));
        format!("{environment} \\vdash^{{({weights})}} {term} : {ty}{mark}")
    }
}

fn weights(line: &Line) -> String {
    let iam = line.weights.iam();
    let iam = iam.to_u64().map_or_else(|| short(&iam), |iam| iam.to_string());
    let space = line.weights.space().map(|space| format!(", {space}"));
    format!("{}, {iam}{}", line.weights.kam(), space.unwrap_or_default())
}

/// About how many characters wide a judgement is; its weights are in smaller type.
fn own_width(sheet: &Sheet, index: usize) -> usize {
    let row = &sheet.rows[index];
    let environment =
        Some(columns_of(&row.environment.join(", "))).filter(|&width| width <= ENVIRONMENT_WIDTH);
    let weights = columns_of(&weights(&sheet.outline.lines[index])) * 3 / 4;
    environment.unwrap_or(NAME) + weights + columns_of(&row.term) + columns_of(&row.ty) + 8
}
