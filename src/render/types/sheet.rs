//! A derivation spelled out, for any format: each judgement as text, and names for long types.

use rustc_hash::FxHashMap;

use super::names::Names;
use super::spell::{MOST_ROOM, in_context};
use super::visits::Visits;
use crate::render::number::{counted, grouped, short};
use crate::render::{Format, Style, clip};
use crate::run::{Limit, Limits, Meter, Status};
use crate::term::{NodeId, Notation};
use crate::types::{JudgementId, Outline, RuleName, Shape, System, Tree, Weighted};

/// How much of a derivation is shown.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    /// The most judgements, and the most names explained.
    pub(crate) rules: usize,
    /// A longer type gets a name; at most half of [`MOST_ROOM`].
    pub(crate) type_width: usize,
    pub(crate) term_width: usize,
    /// Whether the `⋆`s on the right of `⊢` carry the number and direction of their visit.
    pub(crate) visits: bool,
}

impl Extent {
    pub(crate) fn usual(format: Format, style: &Style) -> Extent {
        let term_width = if format == Format::Latex { 40 } else { (style.width / 3).max(16) };
        Extent { rules: 1000, type_width: 36, term_width, visits: false }
    }
}

/// The text of one line of an [`Outline`].
pub(crate) struct Row {
    pub(crate) rule: String,
    /// Each as `x : T`.
    pub(crate) environment: Vec<String>,
    pub(crate) term: String,
    pub(crate) ty: String,
}

pub(crate) struct Sheet<'a> {
    pub(crate) weighted: &'a Weighted<'a>,
    pub(crate) outline: Outline,
    /// One for each line of the outline.
    pub(crate) rows: Vec<Row>,
    /// Each name, with the type that it stands for.
    pub(crate) legend: Vec<(String, String)>,
    /// The state that reaches the space weight: its judgement, and that as text.
    pub(crate) witness: Option<(JudgementId, String)>,
    /// What was left out, and how to get it.
    pub(crate) notes: Vec<String>,
    /// How the run that numbered the visits ended.
    pub(crate) status: Status,
}

impl<'a> Sheet<'a> {
    pub(crate) fn new(
        weighted: &'a Weighted<'a>,
        extent: Extent,
        style: Style,
        limits: &Limits,
    ) -> Result<Sheet<'a>, Limit> {
        let derivation = weighted.derivation();
        let (types, meter) = (derivation.types(), Meter::new(limits));
        let outline = weighted.outline(extent.rules, limits)?;
        let is_named = style.notation == Notation::Named;
        let printer = style.printer(derivation.term());
        let depths = if is_named { Vec::new() } else { derivation.term().depths() };
        let mut excerpts = FxHashMap::default();
        let mut excerpt = |at: NodeId| -> String {
            excerpts.entry(at).or_insert_with(|| printer.subterm(at, extent.term_width)).clone()
        };
        let mut names = Names::new(types, extent.type_width);
        let visits =
            extent.visits.then(|| Visits::new(derivation, &outline, limits)).transpose()?;
        let (mut rows, mut bytes) = (Vec::with_capacity(outline.lines.len()), 0);
        // Names are numbered in the order of reading.
        for index in outline.preorder() {
            let line = &outline.lines[index];
            meter.check(bytes)?;
            let entry = |(binder, tree): &(NodeId, Tree)| {
                let name = match is_named {
                    true => clip(printer.name(*binder), extent.term_width, style.ascii),
                    false => (depths[line.at.index()] - depths[binder.index()]).to_string().into(),
                };
                format!("{name} : {}", names.spell(&Shape::Tree(tree.clone())))
            };
            let environment: Vec<String> = line.environment.iter().map(entry).collect();
            let numbered = visits.as_ref().and_then(|visits| visits.spell(types, line));
            let ty = numbered.unwrap_or_else(|| names.spell(&line.ty));
            bytes += 512 + ty.len() + 128 * environment.len();
            rows.push((
                index,
                Row { rule: rule_name(&line.rule), environment, term: excerpt(line.at), ty },
            ));
        }
        rows.sort_unstable_by_key(|(index, _)| *index);
        let mut legend = Vec::new();
        let mut all_explained = true;
        while let Some(shape) =
            names.unexplained.pop_front().filter(|_| legend.len() < extent.rules)
        {
            meter.check(bytes)?;
            let (text, whole) = names.spell_out(&shape, extent.rules.max(MOST_ROOM));
            (all_explained, bytes) = (all_explained && whole, bytes + 256 + text.len());
            legend.push((names.name(&shape), text));
        }
        legend.sort_by_key(|(name, _)| name.chars().next());
        let witness = weighted.witness().map(|(judgement, context)| {
            let ty =
                in_context(types, derivation.type_of(judgement), &context, 2 * extent.type_width);
            (judgement, format!("{} : {ty}", excerpt(derivation.position(judgement))))
        });
        let mut notes = Vec::new();
        if !outline.is_whole() {
            let shown = counted(outline.lines.len() as u64, "judgement");
            notes.push(format!(
                "Only {shown} nearest to the conclusion shown: raise --rules for more."
            ));
        }
        if !all_explained || legend.len() < names.count() {
            notes.push("Not every name is explained in full: raise --rules for more.".to_owned());
        }
        let status = visits.map_or(Status::Finished, |visits| visits.status);
        if let Some(stopped) = crate::render::report::stopped(status) {
            notes.push(format!("Not every visit is numbered: the run {stopped}."));
        }
        let rows = rows.into_iter().map(|(_, row)| row).collect();
        Ok(Sheet { weighted, outline, rows, legend, witness, notes, status })
    }

    /// The figures of the whole derivation, each with its label.
    pub(super) fn summary(&self) -> Vec<(&'static str, String)> {
        let (derivation, weights) = (self.weighted.derivation(), self.weighted.weights());
        let rules = counted(derivation.rules() as u64, "rule");
        let besides =
            if derivation.system() == System::Tree { " besides T-many and T-none" } else { "" };
        let mut fields = vec![
            ("derivation", format!("{} types, {rules}{besides}", derivation.system())),
            ("KAM time", short(&weights.kam().into())),
            ("λIAM time", short(&weights.iam())),
        ];
        fields.extend(weights.space().map(|space| {
            let x = self.weighted.pointer_bits();
            ("λIAM space", format!("{space} = {} (X = {x})", short(&space.bits())))
        }));
        fields
    }

    /// Where the witness stands.
    pub(super) fn witness_place(&self, judgement: JudgementId) -> String {
        let rules = match self.weighted.derivation().many_below(judgement) {
            0 => "no T-many rule".to_owned(),
            many => counted(many.into(), "T-many rule"),
        };
        format!("judgement {}, above {rules}", judgement.index())
    }
}

fn rule_name(rule: &RuleName) -> String {
    match rule {
        RuleName::Var => "T-var".into(),
        RuleName::Abs => "T-λ".into(),
        RuleName::AbsStar => "T-λ⋆".into(),
        RuleName::App => "T-@".into(),
        RuleName::Many(1) => "T-many".into(),
        RuleName::Many(times) => format!("T-many ×{}", grouped(times)),
        RuleName::None => "T-none".into(),
    }
}
