//! Sequent proofs, as an outline and as a LaTeX tree.

use std::fmt::Write;

use crate::esc::{Inference, Notation, Sequent};
use crate::render::{Style, clip, latex};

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
        _ = writeln!(
            text,
            "too large: a line that starts with {} has no proof shown",
            notation.ellipsis()
        );
    }
    text
}

/// A document with the proof as a tree, cut short where it would pass TeX's largest length.
pub(crate) fn proof_latex(sequent: &Sequent) -> String {
    /// In characters. TeX stops at 16,384 points.
    const WIDEST: usize = 1600;
    let mut most = 256;
    loop {
        // The trees of the premises so far, first premise last, each with its width.
        let mut trees: Vec<(String, usize)> = Vec::new();
        for inference in sequent.proof(Notation::Unicode, most).iter().rev() {
            let (mut tree, mut width) = (String::new(), 0);
            for (premise, wide) in trees.drain(trees.len() - inference.premises..).rev() {
                tree += &premise;
                width += wide + 8;
            }
            match (inference.rule, inference.premises) {
                (None, _) => tree += "\\AxiomC{$\\vdots$}\n\\noLine",
                (Some(_), 0) => tree += "\\AxiomC{}\n",
                _ => {}
            }
            if let Some(rule) = inference.rule {
                _ = write!(tree, "\\RightLabel{{\\scriptsize ${}$}}", latex::math(rule));
            }
            let line = clip(&inference.sequent, WIDEST / 4, false);
            let arity = if inference.premises == 2 { "Binary" } else { "Unary" };
            _ = writeln!(tree, "\\{arity}InfC{{${}$}}", latex::math(&line));
            trees.push((tree, width.max(line.chars().count())));
        }
        match trees.pop() {
            Some((tree, width)) if width <= WIDEST => {
                return format!(
                    "\\documentclass[border=6pt]{{standalone}}\n{}\\usepackage{{bussproofs}}\n\
                     \\begin{{document}}\n{tree}\\DisplayProof\n\\end{{document}}\n",
                    latex::PACKAGES
                );
            }
            _ => most = most * 3 / 4,
        }
    }
}
