//! A derivation in LaTeX.

use super::sheet::Sheet;
use crate::render::Style;
use crate::render::latex::proof::{self, Inference, Judgement};
use crate::render::latex::{self, math};
use crate::run::Status;

/// One figure, without the document around it.
pub(crate) fn figure(sheet: &Sheet, style: &Style) -> String {
    let inferences = sheet.outline.lines.iter().zip(&sheet.rows).map(|(line, row)| {
        let weights = match &sheet.weights(line)[..] {
            several @ [_, _, ..] => format!("({})", several.join("; ")),
            weights => weights.concat(),
        };
        let (context, is_marked) = (row.environment.join(", "), sheet.is_witness(line));
        let (subject, formula) = (row.term.clone(), row.ty.clone());
        Inference {
            rule: Some(row.rule.clone()),
            conclusion: Judgement { context, weights, subject, formula, is_marked },
            premises: line.premises.clone().collect(),
            omitted: line.omitted,
        }
    });
    let legend = latex::Legend { entries: sheet.legend.clone(), is_partial: !sheet.all_explained };
    let mut trees = proof::trees(style, inferences.collect(), legend);
    if style.fragment && sheet.status != Status::Finished {
        trees += &latex::caveat("Not every visit is numbered.");
    }
    let summary = sheet.summary().into_iter().map(|(label, value)| format!("{label}: {value}. "));
    let mut summary = String::from_iter(summary)
        .replacen("derivation", "Derivation", 1)
        .replacen("costs", "Costs", 1);
    if !sheet.shown.is_empty() {
        let labels = Vec::from_iter(sheet.shown.iter().map(|weight| weight.label()));
        summary += &format!("On each ⊢: {}.", labels.join("; "));
    }
    let mut remarks = latex::note(style, summary.trim_end());
    if let Some((_, state)) = &sheet.witness {
        let start = r"The largest state is at $\blacktriangleleft$";
        remarks += &latex::remark(style, &format!("{start}: \\tokamformula{{{}}}.", math(state)));
    }
    remarks.extend(sheet.notes.iter().map(|note| latex::note(style, note)));
    latex::figure(style, &trees, &remarks)
}
