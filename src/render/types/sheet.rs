//! A derivation spelled out, for any format: each judgement as text, and names for long types.

use rustc_hash::FxHashMap;

use super::names::Names;
use super::spell::{MOST_ROOM, in_context, spell};
use super::visits::Visits;
use crate::render::number::{counted, grouped, short};
use crate::render::parts::Parts;
use crate::render::{Style, clip};
use crate::run::{Limit, Limits, Meter, Status};
use crate::term::{Node, NodeId, Notation};
use crate::types::{JudgementId, Line, Outline, RuleName, Shape, System, Tree, Weighted};

/// What a judgement may be weighted with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Weight {
    /// The KAM's time.
    Kam,
    /// The λIAM's time.
    Iam,
    /// The λIAM's space.
    Space,
}

impl Weight {
    pub(super) fn label(self) -> &'static str {
        ["KAM time", "λIAM time", "λIAM space"][self as usize]
    }
}

/// How much of a derivation is shown.
#[derive(Clone, Debug)]
pub struct Extent {
    /// The most judgements, and the most names explained.
    pub rules: usize,
    /// A longer type gets a name; at most 200. Without it, what suits the format.
    pub type_width: Option<usize>,
    /// Whether the `⋆`s on the right of `⊢` carry the number and direction of their visit.
    pub visits: bool,
    /// Without them, all that the system has.
    pub weights: Option<Vec<Weight>>,
}

impl Default for Extent {
    fn default() -> Extent {
        Extent { rules: 1000, type_width: None, visits: false, weights: None }
    }
}

/// The text of one line of an [`Outline`].
#[derive(Clone, Default)]
pub(crate) struct Row {
    pub(crate) rule: String,
    /// Each as `x : T`.
    pub(crate) environment: Vec<String>,
    pub(crate) term: String,
    pub(crate) ty: String,
}

/// The part of a derivation that is shown, as texts that each format only has to arrange.
pub(crate) struct Sheet<'a> {
    pub(crate) weighted: &'a Weighted<'a>,
    pub(crate) outline: Outline,
    pub(super) shown: Vec<Weight>,
    /// One for each line of the outline.
    pub(crate) rows: Vec<Row>,
    /// The type of the conclusion of a principal derivation, without names, and cut short if it is long.
    pub(super) principal_type: Option<String>,
    /// Each name, with the type or the term that it stands for.
    pub(crate) legend: Vec<(String, String)>,
    /// Whether the legend has every name, in full.
    pub(super) all_explained: bool,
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
        extent: &Extent,
        style: Style,
        limits: &Limits,
    ) -> Result<Sheet<'a>, Limit> {
        let derivation = weighted.derivation();
        let (types, meter) = (derivation.types(), Meter::new(limits));
        let outline = weighted.outline(extent.rules, limits)?;
        let is_named = style.notation == Notation::Named;
        let printer = style.printer(derivation.term());
        let depths = if is_named { Vec::new() } else { derivation.term().depths() };
        let term_width = (style.width / 3).max(16);
        let mut parts = style.names_parts.then(|| Parts::new(&printer, term_width));
        let mut excerpts = FxHashMap::default();
        let mut excerpt = |at: NodeId| -> String {
            let write = || match &mut parts {
                Some(parts) => parts.text(&printer, at, None),
                None => printer.subterm(at, term_width),
            };
            excerpts.entry(at).or_insert_with(write).clone()
        };
        let usual = if style.names_parts { term_width.min(36) } else { 36 };
        let type_width = extent.type_width.unwrap_or(usual);
        let mut names = Names::new(types, type_width);
        let mut shown =
            extent.weights.clone().unwrap_or(vec![Weight::Kam, Weight::Iam, Weight::Space]);
        shown.retain(|&weight| weight != Weight::Space || derivation.system() == System::Tree);
        let visits =
            extent.visits.then(|| Visits::new(derivation, &outline, limits)).transpose()?;
        let (mut rows, mut bytes) = (vec![Row::default(); outline.lines.len()], 0);
        // Names are numbered in the order of reading.
        for index in outline.preorder() {
            let line = &outline.lines[index];
            meter.check(bytes)?;
            let entry = |(binder, tree): &(NodeId, Tree)| {
                let name = match is_named || derivation.term().node(*binder) == Node::Free {
                    true => clip(printer.name(*binder), term_width, style.ascii),
                    false => (depths[line.at.index()] - depths[binder.index()]).to_string().into(),
                };
                format!("{name} : {}", names.spell(&Shape::Tree(tree.clone())))
            };
            let environment: Vec<String> = line.environment.iter().map(entry).collect();
            let numbered = visits.as_ref().and_then(|visits| visits.spell(types, line));
            let ty = numbered.unwrap_or_else(|| names.spell(&line.ty));
            bytes += 512 + ty.len() + 128 * environment.len();
            rows[index] =
                Row { rule: rule_name(&line.rule), environment, term: excerpt(line.at), ty };
        }
        let room = (style.width * 2 / 3).min(MOST_ROOM);
        let unnamed = |_| spell(types, &outline.lines[0].ty, room, &mut |_, _| None).0;
        let principal_type = derivation.heads().map(unnamed);
        let mut legend = Vec::new();
        let mut all_explained = true;
        while legend.len() < extent.rules
            && let Some((name, shape)) = names.given.next_unexplained()
        {
            meter.check(bytes)?;
            let (text, whole) = names.spell_out(&shape, extent.rules.max(MOST_ROOM));
            (all_explained, bytes) = (all_explained && whole, bytes + 256 + text.len());
            legend.push((name, text));
        }
        legend.sort_by_key(|(name, _)| name.chars().next());
        // For an open term, the largest state may be at a closing rule, which is not shown.
        let is_shown = weighted.weights().space() == weighted.of(JudgementId::ROOT).space();
        let witness = weighted.witness().filter(|_| is_shown && shown.contains(&Weight::Space));
        let witness = witness.map(|(judgement, context)| {
            let ty = in_context(types, derivation.type_of(judgement), &context, 2 * type_width);
            (judgement, format!("{} : {ty}", excerpt(derivation.position(judgement))))
        });
        all_explained &= legend.len() >= names.given.len();
        legend.extend(parts.iter_mut().flat_map(|parts| parts.explain(&printer)));
        let mut notes = Vec::new();
        if !outline.is_whole() {
            let shown = counted(outline.lines.len() as u64, "judgement");
            notes.push(format!(
                "Only {shown} nearest to the conclusion shown: raise --rules for more."
            ));
        }
        if !all_explained {
            notes.push("Not every name is explained in full: raise --rules for more.".to_owned());
        }
        let status = visits.map_or(Status::Finished, |visits| visits.status);
        if let Some(stopped) = crate::render::report::stopped(status) {
            notes.push(format!("Not every visit is numbered: the run {stopped}."));
        }
        Ok(Sheet {
            weighted,
            outline,
            shown,
            rows,
            principal_type,
            legend,
            all_explained,
            witness,
            notes,
            status,
        })
    }

    /// The figures of the whole derivation, each with its label.
    pub(super) fn summary(&self) -> Vec<(&'static str, String)> {
        let derivation = self.weighted.derivation();
        let rules = counted(derivation.rules() as u64, "rule");
        let besides =
            if derivation.system() == System::Tree { " besides T-many and T-none" } else { "" };
        let mut fields =
            vec![("derivation", format!("{} types, {rules}{besides}", derivation.system()))];
        if let Some(heads) = derivation.heads() {
            fields[0].1.insert_str(0, "principal, ");
            fields.push((
                "costs",
                format!("to the normal form, which has {}", counted(heads, "head")),
            ));
        }
        let costs = self.weighted.costs();
        for &weight in &self.shown {
            let value = match (weight, self.weighted.of(JudgementId::ROOT).space()) {
                (Weight::Space, Some(space)) => {
                    let (weight, bits) = (space.to_string(), short(&space.bits()));
                    let weight = if weight == bits { String::new() } else { weight + " = " };
                    format!("{weight}{bits} (X = {})", self.weighted.pointer_bits())
                }
                (Weight::Kam, _) => short(&costs.kam),
                _ => short(&costs.iam),
            };
            let reason = derivation.heads().map(|heads| self.reason(weight, heads));
            fields.push((weight.label(), value + &reason.unwrap_or_default()));
        }
        fields
    }

    /// How a cost to the normal form comes from the weight of the conclusion.
    fn reason(&self, weight: Weight, heads: u64) -> String {
        let (own, closed) = (self.weighted.weights(), self.weighted.of(JudgementId::ROOT));
        let (stars, heads) = (short(&own.iam()), grouped(heads));
        match weight {
            Weight::Iam if own == closed => {
                format!(" = {stars} − {heads}: the weight, less the heads")
            }
            Weight::Iam => format!(
                " = {stars} + {} − {heads}: the weight, plus the rules that close the term, less \
                 the heads",
                short(&closed.iam().minus(&own.iam()))
            ),
            Weight::Space if own.space() != closed.space() => {
                ": the weight once the term is closed".into()
            }
            _ => ": the weight".into(),
        }
    }

    /// Those of its weights that are shown.
    pub(super) fn weights(&self, Line { weights, .. }: &Line) -> Vec<String> {
        let value = |weight: &Weight| match weight {
            Weight::Kam => Some(grouped(weights.kam())),
            Weight::Iam => Some(short(&weights.iam())),
            Weight::Space => weights.space().map(|space| space.to_string()),
        };
        self.shown.iter().filter_map(value).collect()
    }

    pub(super) fn is_witness(&self, line: &Line) -> bool {
        self.witness.as_ref().is_some_and(|(at, _)| Some(*at) == line.judgement)
    }

    /// Where the witness stands.
    pub(super) fn witness_place(&self, judgement: JudgementId) -> String {
        let rules = match self.weighted.derivation().many_below(judgement) {
            0 => "no T-many rule".to_owned(),
            many => counted(many.into(), "T-many rule"),
        };
        format!("judgement {}, above {rules}", self.weighted.derivation().number(judgement))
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
