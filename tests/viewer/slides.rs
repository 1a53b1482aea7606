//! What a fragment leaves to comments, and what it gives up for `--height`.

use crate::support::tokam;
use crate::{EXAMPLE, between};

/// The exit code, what the fragment prints, and its comments.
fn fragment(line: &str, input: &str) -> (i32, String, String) {
    let args = Vec::from_iter(line.split(' ').chain(["--format", "latex", "--fragment"]));
    let ran = tokam(&args, input);
    let (comments, printed) = ran.stdout.split_inclusive('\n').partition(|it| it.starts_with('%'));
    (ran.code, printed, comments)
}

fn steps(printed: &str) -> Vec<u64> {
    between(printed, r"\tokamstep{", "}").into_iter().map(|step| step.parse().unwrap()).collect()
}

const FACTORIAL: &str = include_str!("../../examples/factorial.lam");

#[test]
fn remarks_are_comments_in_a_fragment_and_are_printed_in_a_document() {
    for (line, input, remark) in [
        ("trace", EXAMPLE, "Finished in 18 steps"),
        ("trace --steps ..3", EXAMPLE, "The run goes on."),
        ("trace --fuel 3", EXAMPLE, "fuel limit"),
        ("reduce --steps ..1", EXAMPLE, "The run goes on."),
        ("type", EXAMPLE, "The largest state"),
        ("compare", EXAMPLE, "Time counts transitions."),
        ("compare --fuel 30", FACTORIAL, "fuel limit"),
        ("sweep identities 1..12 --fuel 20", "", "not drawn"),
    ] {
        let (_, printed, comments) = fragment(line, input);
        assert!(comments.contains(remark) && !printed.contains(remark), "{line}\n{printed}");
        let document = tokam(&Vec::from_iter(line.split(' ').chain(["--format=latex"])), input);
        let is_printed = |it: &str| it.starts_with(r"\tokamnote{") && it.contains(remark);
        assert!(document.stdout.lines().any(is_printed), "{line}");
    }
}

#[test]
fn a_run_that_was_cut_off_shows_that_in_the_figure() {
    for (whole, cut, code, sign) in [
        ("trace", "--fuel 17", 3, r"\vdots"),
        ("trace", "--steps ..17", 0, r"\vdots"),
        ("trace", "--height 8", 0, r"\vdots"),
        ("reduce", "--fuel 2", 3, r"\vdots"),
        ("reduce", "--steps ..2", 0, r"\vdots"),
        ("reduce", "--height 3", 0, r"\vdots"),
        ("type", "--rules 3", 0, "not shown"),
        ("type", "--height 6", 0, r"\vdots"),
        ("type --visits", "--fuel 12", 3, "Not every visit"),
        ("compare", "--fuel 4", 3, r"$\geq$"),
        ("cost", "--fuel 4", 3, r"$\geq$"),
        ("run", "--fuel 4", 3, "partial: stopped at the fuel limit \\\\"),
        ("sweep identities 1..12", "--fuel 20", 3, "(finished runs only)"),
    ] {
        let (exit, printed, _) = fragment(whole, EXAMPLE);
        assert!(exit == 0 && !printed.contains(sign), "{whole}\n{printed}");
        let (exit, printed, _) = fragment(&format!("{whole} {cut}"), EXAMPLE);
        assert!(exit == code && printed.contains(sign), "{whole} {cut}: {exit}\n{printed}");
    }
    assert!(fragment("compare", "Ω").1.contains("It never ends."));
    // This search would take years.
    let (_, printed, _) = fragment("check --all-up-to 28 --law balance --timeout 50ms", "");
    assert!(printed.contains(r"\tokamnote{partial: stopped at the time limit}"), "{printed}");
}

#[test]
fn a_table_of_costs_names_its_goal_and_the_program_that_was_run() {
    for line in ["compare --to weak-head", "cost"] {
        assert!(
            fragment(line, FACTORIAL).1.contains("To weak head normal form & Time & Space (bits)")
        );
    }
    let (_, printed, _) = fragment("compare", FACTORIAL);
    assert!(printed.contains("To normal form &") && !printed.contains("with Z"), "{printed}");
    let recursive = "f n = iszero n 0 (\\s. f (pred n) s); f 0";
    assert!(fragment("compare", recursive).1.contains("by value, with Z"));
}

#[test]
fn the_slides_of_a_run_have_each_step_once() {
    // The paper's run has 18 transitions, and normal order adds 2 and 2 in 6 steps.
    for (command, input, last) in
        [("trace", EXAMPLE, 18), ("reduce --strategy normal", "plus 2 2", 6)]
    {
        let (mut shown, mut slides, mut rest) = (Vec::new(), 0, Some("0..".to_owned()));
        while let Some(range) = rest {
            let (code, printed, comments) =
                fragment(&format!("{command} --height 5 --steps {range}"), input);
            rest = between(&comments, "use --steps ", "\n").pop().map(str::to_owned);
            assert!(code == 0 && printed.contains(r"\vdots") == rest.is_some(), "{printed}");
            shown.extend(steps(&printed));
            slides += 1;
        }
        assert_eq!(shown, Vec::from_iter(0..=last));
        assert!(slides > 1);
    }
}

#[test]
fn a_low_derivation_keeps_its_conclusion_and_every_tree_that_it_names() {
    let mut rules = Vec::new();
    for height in [4, 16, 40] {
        let (_, printed, _) = fragment(&format!("type --weights kam --height {height}"), FACTORIAL);
        let kam = &tokam(&["run", "-m", "kam", "--format", "json"], FACTORIAL).json()[0]["steps"];
        let first = between(&printed, r"\begin{tokamproof}{}", r"\end{tokamproof}")[0];
        assert!(first.lines().last().unwrap().contains(&format!(r"\vdash^{{{kam}}}")), "{first}");
        let mut named = between(&printed, r"\hypo{\pi_{", "}");
        named.sort_by_key(|number| number.parse::<u32>().unwrap());
        assert_eq!(named, between(&printed, r"\begin{tokamproof}{\pi_{", "}"), "{printed}");
        rules.push(printed.matches(r"\infer{").count());
    }
    assert!(rules[0] < rules[1] && rules[1] < rules[2], "{rules:?}");
}

#[test]
fn a_name_without_room_is_explained_in_a_comment() {
    let names = |text: &str| {
        Vec::from_iter(between(text, r"\tokamdef{", "}{").into_iter().map(str::to_owned))
    };
    let (_, printed, comments) = fragment("trace -m kam --height 10", FACTORIAL);
    assert!(!names(&comments).is_empty() && printed.contains("$\\ldots$\n"), "{printed}");
    let last = steps(&printed).pop().unwrap();
    let mut all = names(&fragment(&format!("trace -m kam --steps ..{last}"), FACTORIAL).1);
    let mut kept = [names(&printed), names(&comments)].concat();
    all.sort();
    kept.sort();
    assert_eq!(kept, all);
}

#[test]
fn a_picture_that_fits_a_slide_is_whole_and_a_huge_one_is_begun() {
    let (_, printed, _) = fragment("net --height 16", EXAMPLE);
    assert!(!printed.contains("tokam part"), "{printed}");
    let (code, printed, _) = fragment("print --height 16", "20000");
    assert!(code == 0 && printed.contains(r"\node") && printed.contains("$\\ldots$\n"));
}

#[test]
fn a_height_is_for_latex_and_has_room_for_a_row() {
    for bad in ["--height=16", "--format=latex --height=2", "--format=latex --height=1001"] {
        let ran = tokam(&Vec::from_iter(["trace"].into_iter().chain(bad.split(' '))), EXAMPLE);
        assert!(ran.code == 2 && ran.stdout.is_empty() && ran.stderr.contains("--height"));
    }
}

#[test]
fn a_name_with_a_line_break_stays_in_its_comment() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join(if cfg!(unix) { "a\nrun away\r.lam" } else { "run away.lam" });
    std::fs::write(&file, "Ω").unwrap();
    let ran = tokam(&["compare", "--format=latex", "--fragment", file.to_str().unwrap()], "");
    let mut lines = ran.stdout.split(['\n', '\r']).filter(|line| line.contains("away")).peekable();
    assert!(lines.peek().is_some() && lines.all(|line| line.starts_with('%')), "{ran:?}");
}
