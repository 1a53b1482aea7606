//! Sequent proofs, as an outline and as a LaTeX tree.

use std::fmt::Write;

use crate::esc::Inference;
use crate::render::latex::{self, proof};
use crate::render::{Style, clip};

/// The proof from the root up, one sequent a line after the rule that concludes it. The last
/// premise of a rule stays in line with it, and a first one is set in behind a bar.
pub(crate) fn proof_text(style: &Style, proof: &[Inference], width: Option<usize>) -> String {
    let notation = style.esc_notation();
    let (mut text, mut depths) = (String::new(), vec![0]);
    for inference in proof {
        let depth = depths.pop().unwrap_or(0);
        depths.extend((0..inference.premises).map(|side| depth + side));
        let rule = inference.rule.unwrap_or(notation.ellipsis());
        let bars = notation.pick("| ", "│ ").repeat(depth);
        let line = format!("{rule:4}  {bars}{}", inference.sequent);
        _ = writeln!(text, "{}", clip(&line, width.unwrap_or(usize::MAX), style.ascii));
    }
    if proof.iter().any(|inference| inference.rule.is_none()) {
        let dots = notation.ellipsis();
        _ = writeln!(text, "too large: a line that starts with {dots} has no proof shown");
    }
    text
}

/// The proof as trees. It must be in Unicode.
pub(crate) fn proof_latex(style: &Style, proof: &[Inference]) -> String {
    let (mut inferences, mut waiting) = (Vec::<proof::Inference>::new(), Vec::<usize>::new());
    for (index, inference) in proof.iter().enumerate() {
        if let Some(below) = waiting.pop() {
            inferences[below].premises.push(index);
        }
        waiting.extend([index].repeat(inference.premises));
        let [context, subject, formula] = inference.parts.clone();
        let (rule, weights) = (inference.rule.map(Into::into), String::new());
        let conclusion = proof::Judgement { context, weights, subject, formula, is_marked: false };
        inferences.push(proof::Inference { rule, conclusion, premises: Vec::new(), omitted: 0 });
    }
    let trees = proof::trees(style, inferences, latex::Legend::default());
    latex::document(style, latex::PROOFS, &trees, "")
}
