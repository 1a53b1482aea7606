//! Proof trees that fit a line: long parts of a judgement get names, and a tree that is too wide or
//! too tall is split into `π₁, π₂, …`. If the figure has a height, dots stand for the rules that are
//! furthest from the conclusion.

use std::collections::VecDeque;
use std::fmt::Write;

use super::room::Size;
use super::{Legend, math, points};
use crate::render::Style;
use crate::render::abbreviations::Abbreviations;
use crate::render::number::counted;

/// The most rules that one tree has above each other.
const TALLEST: usize = 12;
/// In points: the gap between two premises, and the width of a name such as `π₁`.
const GAP: f64 = 9.0;
const NAME: f64 = 15.0;
/// In points: the width of `π₁ ▷` before a conclusion.
const NAMED: f64 = 21.0;
/// In points: the height of one rule with its conclusion.
const RULE: f64 = 14.5;
/// A page holds fewer rules than this.
const MOST_RULES: usize = 400;

/// `context ⊢ subject : formula`, as plain text.
#[derive(Clone)]
pub(crate) struct Judgement {
    pub(crate) context: String,
    /// What stands on the `⊢`.
    pub(crate) weights: String,
    pub(crate) subject: String,
    pub(crate) formula: String,
    pub(crate) is_marked: bool,
}

pub(crate) struct Inference {
    /// `None` where the proof is cut short.
    pub(crate) rule: Option<String>,
    pub(crate) conclusion: Judgement,
    /// Their indices in the proof, which are greater than its own.
    pub(crate) premises: Vec<usize>,
    /// The number of further premises, which are not shown.
    pub(crate) omitted: usize,
}

/// The trees of a proof whose root comes first, and their legend. `legend` explains the names that
/// the judgements have already.
pub(crate) fn trees(style: &Style, proof: Vec<Inference>, legend: Legend) -> String {
    let room = Size::of(style);
    if style.height.is_none() {
        return Plan::new(proof, &legend, room).latex(room);
    }
    let plan = |rules| {
        let proof = nearest(&proof, rules);
        let legend = legend.of_names_in(proof.iter().flat_map(|it| it.conclusion.texts()));
        Plan::new(proof, &legend, room)
    };
    // More rules may take less height, as the trees are then split elsewhere. So the search goes
    // down from the most, and is no bisection.
    let fewer = |&rules: &usize| (rules > 1).then_some(rules * 15 / 16);
    let counts = std::iter::successors(Some(proof.len().min(MOST_RULES)), fewer);
    // Most counts fail without their legend, which may be far longer than the trees.
    let bare = |rules| Plan::new(nearest(&proof, rules), &Legend::default(), room);
    let counts = counts.filter(|&rules| bare(rules).height <= room.height);
    let fitting = counts.map(plan).find(|plan| plan.legend.fits_under(plan.height, room));
    fitting.unwrap_or_else(|| plan(1)).latex(room)
}

/// The proof with only so many `rules`, those nearest to the conclusion. It is cut short above them.
fn nearest(proof: &[Inference], rules: usize) -> Vec<Inference> {
    let (mut kept, mut pending) = (Vec::new(), VecDeque::from([0]));
    while let Some(Inference { rule, conclusion, premises, omitted }) =
        pending.pop_front().map(|at| &proof[at])
    {
        let (conclusion, first) = (conclusion.clone(), kept.len() + 1 + pending.len());
        // An axiom takes less room than dots would.
        kept.push(if kept.len() < rules || premises.is_empty() && *omitted == 0 {
            // A rule with very many premises must not take the room of all the others.
            let shown = premises.len().min(rules.saturating_sub(first).max(2));
            pending.extend(&premises[..shown]);
            let omitted = omitted + premises.len() - shown;
            let premises = Vec::from_iter(first..first + shown);
            Inference { rule: rule.clone(), conclusion, premises, omitted }
        } else {
            Inference { rule: None, conclusion, premises: Vec::new(), omitted: 0 }
        });
    }
    kept
}

/// A proof as it would be written.
struct Plan {
    trees: String,
    height: f64,
    legend: Legend,
}

impl Plan {
    fn new(mut proof: Vec<Inference>, legend: &Legend, room: Size) -> Plan {
        let (mut names, mut pending) = (Abbreviations::default(), vec![0]);
        while let Some(at) = pending.pop() {
            // Any judgement but the first may conclude a tree, and so stand beside its name.
            let beside = label_width(&proof[at]) + if at == 0 { 0.0 } else { NAMED };
            proof[at].conclusion.shorten(room.width - beside, &mut names);
            pending.extend(proof[at].premises.iter().rev());
        }
        let (mut trees, mut out, mut sizes) = (Trees::new(&proof, room), String::new(), Vec::new());
        while let Some((number, root)) = trees.pending.pop_front() {
            let name = if number == 0 { String::new() } else { tree_name(number) };
            _ = writeln!(out, "\\begin{{tokamproof}}{{{name}}}");
            trees.write(&mut out, root, 1);
            // Small trees share a line, but TeX holds a whole paragraph in its memory.
            _ = writeln!(out, "\\end{{tokamproof}}{}", if number % 32 == 31 { "\n" } else { "" });
            let width = trees.widths[root] + if number == 0 { 0.0 } else { NAMED };
            sizes.push(Size { width, height: trees.heights[root] as f64 * RULE });
        }
        let own = std::iter::from_fn(|| names.next_unexplained());
        let entries = own.map(|(name, (_, part))| (name, part)).chain(legend.entries.clone());
        let legend = Legend { entries: entries.collect(), ..*legend };
        Plan { trees: out, height: room.flow(sizes), legend }
    }

    fn latex(self, room: Size) -> String {
        self.trees + &self.legend.latex(self.height, room)
    }
}

fn tree_name(number: usize) -> String {
    format!("\\pi_{{{number}}}")
}

fn label_width(inference: &Inference) -> f64 {
    inference.rule.as_ref().map_or(0.0, |rule| 3.0 + points(rule))
}

impl Judgement {
    fn texts(&self) -> [&str; 3] {
        [&self.context, &self.subject, &self.formula]
    }

    fn width(&self) -> f64 {
        let parts = self.texts().map(points).iter().sum::<f64>();
        parts + 0.8 * points(&self.weights) + 14.0 + if self.is_marked { 10.0 } else { 0.0 }
    }

    fn latex(&self) -> String {
        let [context, subject, formula] = self.texts().map(math);
        let weights = match &*self.weights {
            "" => String::new(),
            weights => format!("^{{{}}}", math(weights)),
        };
        let mark = if self.is_marked { " \\;\\blacktriangleleft" } else { "" };
        format!("{context} \\vdash{weights} {subject} : {formula}{mark}").trim_start().into()
    }

    /// Names the widest parts until the judgement fits in `room`.
    fn shorten(&mut self, room: f64, names: &mut Abbreviations<(char, String)>) {
        for _ in 0..3 {
            let is_wide = self.width() > room;
            let parts =
                [('Γ', &mut self.context), ('τ', &mut self.subject), ('Φ', &mut self.formula)];
            let widest = parts.into_iter().max_by(|a, b| points(a.1).total_cmp(&points(b.1)));
            let Some((letter, part)) = widest.filter(|it| is_wide && points(it.1) > 2.0 * NAME)
            else {
                return;
            };
            *part = names.name(letter, (letter, std::mem::take(part)), |_| false);
        }
    }
}

/// A proof, cut into trees that each fit the line.
struct Trees<'a> {
    proof: &'a [Inference],
    /// Whether each inference is the root of a tree of its own.
    is_split: Vec<bool>,
    /// For each inference, whether its split premises show only their names, and not their conclusions.
    is_crowded: Vec<bool>,
    /// An inference with more premises than this names only the first and the last.
    most_premises: usize,
    /// For each inference, the width of what stands on it, and the rules of that above each other.
    widths: Vec<f64>,
    heights: Vec<usize>,
    /// The trees still to write, by number and root.
    pending: VecDeque<(usize, usize)>,
    named: usize,
}

impl<'a> Trees<'a> {
    /// From the axioms down, splits off the widest premises of each inference that does not fit.
    fn new(proof: &'a [Inference], room: Size) -> Trees<'a> {
        let (line, tallest) = (room.width, ((room.height / RULE) as usize).clamp(3, TALLEST));
        let (mut is_split, mut is_crowded) = (vec![false; proof.len()], vec![false; proof.len()]);
        let most_premises = (((line - 40.0) / (NAME + GAP)) as usize).max(2);
        let own = Vec::from_iter(proof.iter().map(|it| it.conclusion.width()));
        let (mut widths, mut heights) = (own.clone(), vec![1; proof.len()]);
        for (index, inference) in proof.iter().enumerate().rev() {
            let room = line - label_width(inference);
            let mut premises = inference.premises.clone();
            let are_many = premises.len() > most_premises;
            premises.iter().for_each(|&at| is_split[at] = are_many || heights[at] >= tallest);
            let width = |is_split: &[bool], is_crowded: bool| {
                let of = |&at: &usize| match (is_split[at], is_crowded) {
                    (false, _) => widths[at] + GAP,
                    (true, false) => own[at] + GAP,
                    (true, true) => NAME + GAP,
                };
                let omitted = if inference.omitted > 0 { 90.0 } else { 0.0 };
                inference.premises.iter().take(most_premises).map(of).sum::<f64>() + omitted - GAP
            };
            premises.sort_by(|&a, &b| widths[a].total_cmp(&widths[b]));
            while width(&is_split, true) > room
                && let Some(widest) = premises.pop()
            {
                is_split[widest] = true;
            }
            is_crowded[index] = width(&is_split, false) > room;
            widths[index] =
                own[index].max(width(&is_split, is_crowded[index])) + label_width(inference);
            // A sole premise is centred, so its label and this one stand over each other.
            if let [only] = inference.premises[..]
                && !is_split[only]
                && inference.omitted == 0
            {
                let overhang = widths[only] - own[only] - label_width(&proof[only]);
                widths[index] = (own[index].max(own[only]) + label_width(inference))
                    .max(widths[only])
                    + (own[index] - own[only]).clamp(0.0, overhang.max(0.0)) / 2.0;
            }
            let height = |&at: &usize| {
                if is_split[at] { 2 - usize::from(is_crowded[index]) } else { heights[at] }
            };
            let dots = usize::from(inference.rule.is_none() || inference.omitted > 0);
            heights[index] = 1 + inference.premises.iter().map(height).max().unwrap_or(dots);
        }
        let pending = [(0, 0)].into();
        Trees { proof, is_split, is_crowded, most_premises, widths, heights, pending, named: 0 }
    }

    fn name(&mut self, root: usize) -> String {
        self.named += 1;
        self.pending.push_back((self.named, root));
        tree_name(self.named)
    }

    /// Writes an inference after its premises. It recurses at most [`TALLEST`] deep.
    fn write(&mut self, out: &mut String, index: usize, depth: usize) {
        let (inference, indent) = (&self.proof[index], "  ".repeat(depth));
        let mut premises = inference.premises.len();
        if premises > self.most_premises {
            let names = Vec::from_iter(inference.premises.iter().map(|&at| self.name(at)));
            let (first, last) = (&names[0], &names[premises - 1]);
            _ = writeln!(out, r"{indent}  \hypo{{{first} \quad\cdots\quad {last}}}");
            premises = 1;
        } else {
            for &at in &inference.premises {
                if !self.is_split[at] {
                    self.write(out, at, depth + 1);
                    continue;
                }
                _ = write!(out, "{indent}  \\hypo{{{}}}", self.name(at));
                if !self.is_crowded[index] {
                    _ = write!(out, "\\infer[dashed]1{{{}}}", self.proof[at].conclusion.latex());
                }
                out.push('\n');
            }
        }
        if inference.omitted > 0 {
            let omitted = counted(inference.omitted as u64, "premise");
            _ = writeln!(out, "{indent}  \\hypo{{\\mbox{{\\itshape({omitted} not shown)}}}}");
            premises += 1;
        }
        let conclusion = inference.conclusion.latex();
        _ = match inference.rule.as_deref().map(super::text) {
            Some(rule) => writeln!(out, r"{indent}\infer{{{premises}}}[{rule}]{{{conclusion}}}"),
            None => writeln!(out, "{indent}\\hypo{{\\vdots}}\\infer[no rule]1{{{conclusion}}}"),
        };
    }
}
