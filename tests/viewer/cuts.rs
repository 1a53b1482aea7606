use crate::pages::{assert_records_the_trace, numbers, page, runs};
use crate::support::tokam;

/// The running example of the Cuts paper.
const EXAMPLE: &str = r"[!\m1m1-e1][e1?m2][e1?m3][m2>m3,m4]m4";

/// The pieces of each state's listing.
fn listings(machine: &str, term: &str) -> Vec<[String; 5]> {
    let run = &runs(&page(&["esc", "trace", "-m", machine, "--fuel", "400"], term))[0];
    let pieces = [0, 1, 2, 3, 4].map(|piece| numbers(&run["pieces"][piece]));
    let text = |number: usize| run["texts"][number].as_str().unwrap().to_owned();
    (0..pieces[0].len()).map(|step| pieces.each_ref().map(|piece| text(piece[step]))).collect()
}

#[test]
fn a_page_records_the_json_trace() {
    for machine in ["sesame", "bam", "good"] {
        assert_records_the_trace(&["esc", "trace", "-m", machine], EXAMPLE);
    }
}

#[test]
fn the_next_step_is_marked_with_its_cut() {
    let before_bang = ["", "[!λm₁.m₁→e₁]", "", "[e₁?m₂]", "[e₁?m₃][m₂⊳m₃,m₄]m₄"];
    assert_eq!(listings("sesame", EXAMPLE)[1], before_bang);
    assert_eq!(listings("bam", EXAMPLE)[1], before_bang);
    assert_eq!(listings("good", EXAMPLE)[0], before_bang);
    assert_eq!(listings("sesame", "(m, n)")[3], ["", "", "(m,n)", "", ""]);
    // At the end there is the cut of the box (4 constructors) around `λm.m` (2).
    let sizes = numbers(&runs(&page(&["esc", "trace"], EXAMPLE))[0]["space"]);
    assert_eq!((sizes[0], sizes[13]), (9, 6));
}

#[test]
fn a_distant_cut_is_still_shown() {
    let padding: String = (1..=300).map(|n| format!(r"[!\m.m -> f{n}]")).collect();
    let states = listings("sesame", &format!(r"[!\n.n -> e]{padding}[e?o]o"));
    let [_, cut, between, active, _] = &states[301];
    assert_eq!([cut, active], ["[!λn.n→e]", "[e?o]"]);
    assert!(between.contains('…') && between.chars().count() < 120);
}

#[test]
fn the_latex_table_labels_the_transitions_as_the_paper_does() {
    let latex = tokam(&["esc", "trace", "--format", "latex", "--ascii"], EXAMPLE).stdout;
    assert!(latex.contains(r"\tokamstep{2} & \tokamrule{!}") && latex.contains(r"\triangleright"));
    assert!(latex.contains("Finished in 13 steps."));
}
