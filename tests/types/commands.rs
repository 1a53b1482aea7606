//! `type`, `verify`, `cost --profile`, and `run` and `trace` with the SIAM and the TIAM.

use serde_json::{Value, json};

use crate::support::tokam;

const TIME_EXAMPLE: &str = r"(\y.\x.x y) I (\z.z)";
const SPACE_EXAMPLE: &str = r"(\z.z) ((\x.x x) (\y.y))";

fn output(args: &[&str]) -> String {
    let ran = tokam(args, "");
    assert_eq!(ran.code, 0, "{ran:?}");
    ran.stdout
}

/// The types on the right of `⊢` that have visits, from the conclusion up and left to right.
fn visited_types(system: &str, term: &str) -> Vec<String> {
    let text = output(&["type", "--system", system, "--visits", "-e", term]);
    let types = text
        .lines()
        .filter(|line| line.contains('⊢'))
        .map(|line| line.rsplit(" : ").next().unwrap());
    types
        .filter(|ty| ty.contains('↑'))
        .map(|ty| ty.trim_end_matches("  ← largest state").into())
        .collect()
}

/// Time, section 13.
#[test]
fn the_visits_are_those_of_the_time_paper() {
    let paper = [
        "⋆↑₁",
        "[[⋆↑₁₃] → ⋆↓₉] → ⋆↑₂",
        "[⋆↓₁₈] → [[⋆↑₁₄] → ⋆↓₈] → ⋆↑₃",
        "[[⋆↑₁₅] → ⋆↓₇] → ⋆↑₄",
        "⋆↑₅",
        "[⋆↓₁₆] → ⋆↑₆",
        "⋆↑₁₇",
        "⋆↑₁₉",
        "[⋆↓₁₂] → ⋆↑₁₀",
        "⋆↑₁₁",
    ];
    assert_eq!(visited_types("sequence", TIME_EXAMPLE), paper);
}

/// Space, fig. 4, whose text has lost the last `⋆`.
#[test]
fn the_visits_are_those_of_the_space_paper() {
    let paper = [
        "⋆↑₁",
        "[⋆↓₄] → ⋆↑₂",
        "⋆↑₃",
        "⋆↑₅",
        "[[⋆↑₁₃] → ⋆↓₉, [⋆↓₁₆]] → ⋆↑₆",
        "⋆↑₇",
        "[⋆↓₁₄] → ⋆↑₈",
        "⋆↑₁₅",
        "[⋆↓₁₂] → ⋆↑₁₀",
        "⋆↑₁₁",
        "⋆↑₁₇",
    ];
    assert_eq!(visited_types("tree", SPACE_EXAMPLE), paper);
}

#[test]
fn the_form_of_the_space_depends_on_the_pointer() {
    let space = |x| {
        let text = output(&["type", "--pointer-bits", x, "-e", r"(\a b c.c) I I I"]);
        text.lines().find(|line| line.starts_with("λIAM space")).unwrap().to_owned()
    };
    assert!(space("1").ends_with("X+2 = 3 (X = 1)"));
    assert!(space("100").ends_with("X+2 = 102 (X = 100)"));
}

#[test]
fn saved_derivations_verify_one_by_one() {
    let saved =
        tokam(&["type", "--format", "json", "--ascii", "--fuel", "100"], "(\\α.α α) I\nΩ\nK I I");
    assert_eq!(saved.code, 3);
    assert!(saved.stdout.is_ascii() && saved.stderr.contains("no derivation was found"));
    assert_eq!(saved.json()[0]["weights"], json!({"kam": "7", "iam": "12", "space": "6"}));
    assert_eq!(saved.json()[1]["status"], "fuel");
    let checked = tokam(&["verify", "--format", "json"], &saved.stdout);
    let verified: Vec<Value> = checked.json().iter().map(|line| line["verified"].clone()).collect();
    assert_eq!((checked.code, verified), (1, vec![json!(true), json!(false), json!(true)]));
    assert!(checked.stderr.contains("<stdin>, derivation 2"), "{checked:?}");
}

#[test]
fn verify_reads_files_as_editors_save_them() {
    let saved = include_str!("saved/format1-tree.json");
    let utf16: Vec<u8> =
        "\u{feff}".encode_utf16().chain(saved.encode_utf16()).flat_map(u16::to_le_bytes).collect();
    let ran = tokam(&["verify"], utf16);
    assert_eq!(ran.stdout, output(&["verify", "tests/types/saved/format1-tree.json"]));
    let cut = tokam(&["verify"], &saved[..200]);
    assert!(cut.code == 1 && cut.stdout.is_empty() && cut.stderr.contains("truncated"), "{cut:?}");
}

#[test]
fn the_typed_machines_run_and_trace_as_the_iam() {
    let weak_head = [TIME_EXAMPLE, SPACE_EXAMPLE, "2 2 I I"].map(|term| (term, "weak-head"));
    let whole = ["2 2", r"(\x.x x) (f y) (K I z)", "x"].map(|term| (term, "normal-form"));
    for (term, to) in weak_head.into_iter().chain(whole) {
        let json = |command, machine| {
            let mut lines =
                tokam(&[command, "-m", machine, "--to", to, "--format", "json", "-e", term], "")
                    .json();
            for line in &mut lines {
                let own = ["machine", "judgement", "site", "type"];
                line.as_object_mut().unwrap().retain(|key, _| !own.contains(&key.as_str()));
            }
            lines
        };
        for (command, machine) in
            [("run", "siam"), ("run", "tiam"), ("trace", "siam"), ("trace", "tiam")]
        {
            assert!(!json(command, machine).is_empty());
            assert_eq!(json(command, machine), json(command, "iam"));
        }
    }
    let states = tokam(&["trace", "-m", "siam", "--format", "json", "-e", TIME_EXAMPLE], "").json();
    assert_eq!((states.len(), &states[12]["type"]), (19, &json!("[[⟨⋆⟩] → ⋆] → ⋆")));
}

#[test]
fn the_text_of_a_principal_derivation_leads_with_the_typing() {
    for (system, term, typing) in [
        ("sequence", "2", "⊢ λf.λx.f (f x) : [[⋆] → ⋆, [⋆] → ⋆] → [⋆] → ⋆"),
        ("tree", "2", "⊢ λf.λx.f (f x) : [[⋆] → ⋆, [[⋆] → ⋆]] → [[[⋆]]] → ⋆"),
        ("tree", "x y y", "x : [[⋆] → [⋆] → ⋆], y : [[⋆], [⋆]] ⊢ x y y : ⋆"),
        ("sequence", r"(\u.x) y", "x : [⋆] ⊢ (λu.x) y : ⋆"),
    ] {
        let args = ["type", "--to", "normal-form", "--system", system, "-e", term];
        assert!(output(&args).starts_with(&format!("typing      {typing}\n")), "{term}");
        let checked = tokam(&["verify"], output(&[&args[..], &["--format", "json"]].concat()));
        assert!(checked.stdout.contains(&format!("conclusion  {typing}\n")), "{checked:?}");
    }
}

/// On `λx.x x`, the first question is the rightmost `⋆`. Its answer is the `⋆` at the end of the type
/// of the head, and the second question is on the left of that.
#[test]
fn each_question_and_each_answer_is_a_visit() {
    let args = ["type", "--to", "normal-form", "--system", "sequence", "--visits", "-e", r"\x.x x"];
    assert!(output(&args).contains(": [[⋆↑₅] → ⋆↓₄, ⋆↓₈] → ⋆↑₁\n"));
}

#[test]
fn verify_says_what_the_weights_mean() {
    let saved = output(&["type", "--to", "normal-form", "--format", "json", "-e", "2 f"]);
    let cost = tokam(&["cost", "--to", "normal-form", "--format", "json"], "2 f").json().remove(0);
    let costs = json!({"to": "normal-form", "kam": cost["kam"], "iam": cost["iam"], "space": cost["iam_space"]});
    let answer = tokam(&["verify", "--format", "json"], saved).json().remove(0);
    assert_eq!((&answer["heads"], &answer["costs"]), (&json!(3), &costs));
    let other = tokam(&["verify"], crate::general::WITH_EMPTY_PART);
    assert!(other.stdout.contains("x : [[[], ⋆] → ⋆], y : [[⋆]] ⊢ x y : ⋆"), "{other:?}");
    assert!(other.code == 0 && other.stdout.contains("not the term's costs"), "{other:?}");
}

#[test]
fn a_term_without_a_normal_form_does_not_blame_the_memory() {
    let ran = tokam(&["type", "--to", "normal-form", "--format", "json", "-e", r"\x.x Ω"], "");
    assert_eq!((ran.code, &ran.json()[0]["status"]), (3, &json!("fuel")));
    assert!(ran.stderr.contains("has no normal form") && !ran.stderr.contains("memory"), "{ran:?}");
}

#[test]
fn the_typed_machines_obey_their_limits() {
    let cut =
        tokam(&["run", "-m", "tiam", "--fuel", "5", "--format", "json", "-e", TIME_EXAMPLE], "");
    assert_eq!((cut.code, &cut.json()[0]["steps"]), (3, &json!(5)));
    let diverging = tokam(&["trace", "-m", "siam", "-e", "Ω"], "");
    assert!(diverging.code == 3 && diverging.stderr.contains("no derivation was found"));
    for args in [["type", "-e", "x"], ["type", "-e", "x[x<-I]"], ["run", "-msiam", "-ex"]] {
        assert_eq!(tokam(&args, "").code, 1);
    }
}

#[test]
fn what_is_too_large_is_abbreviated_visibly() {
    let identities = "I ".repeat(200);
    let text = output(&["type", "--rules", "20", "--ascii", "-e", &identities]);
    assert!(text.is_ascii() && text.len() < 10_000, "{text}");
    assert!(text.contains("not shown") && text.contains("raise --rules"));
    let all = output(&["type", "--rules", "all", "-e", &identities]);
    assert!(!all.contains("raise --rules") && all.contains("A₁ = "));
    let visits = tokam(&["type", "--visits", "--fuel", "5000", "-e", &identities], "");
    assert!(visits.code == 3 && visits.stdout.contains("Not every visit is numbered"));
}

#[test]
fn a_span_of_a_profile_ends_just_after_its_last_character() {
    let cost = tokam(&["cost", "--profile", "--format", "json"], "(λé. é\n  é) (λy. y)").json();
    let ends = |span: &Value| {
        ["line", "column", "end_line", "end_column"].map(|key| span[key].as_u64().unwrap())
    };
    let mut spans =
        Vec::from_iter(cost[0]["profile"]["spans"].as_array().unwrap().iter().map(ends));
    spans.sort();
    let (function, identity) = ([1, 2, 2, 4], [2, 7, 2, 12]);
    let variables = [[1, 6, 1, 7], [2, 3, 2, 4], [2, 11, 2, 12]];
    let mut expected =
        [[[1, 1, 2, 13], [1, 6, 2, 4], function, identity].as_slice(), &variables].concat();
    expected.sort();
    assert_eq!(spans, expected);
}

#[test]
fn the_shares_of_a_profile_add_up() {
    let source = "twice = \\f x. f (f x)\nlet é = I in twice twice é (times 3 4 I I)";
    let cost = tokam(&["cost", "--profile", "--format", "json"], source).json().remove(0);
    for (list, time) in
        [("definitions", "kam"), ("definitions", "iam"), ("spans", "kam"), ("spans", "iam")]
    {
        let figure = |value: &Value| value[time].as_str().unwrap().parse::<u64>().unwrap();
        let shares: Vec<u64> =
            cost["profile"][list].as_array().unwrap().iter().map(figure).collect();
        assert_eq!(shares.iter().sum::<u64>(), figure(&cost));
        assert!(time == "kam" || shares.is_sorted_by(|a, b| a >= b));
    }
    let spans = cost["profile"]["spans"].as_array().unwrap();
    for span in spans.iter().filter(|span| span["source"] == "<stdin>") {
        let [line, column] = ["line", "column"].map(|key| span[key].as_u64().unwrap() as usize - 1);
        let rest: String = source.lines().nth(line).unwrap().chars().skip(column).collect();
        assert!(rest.starts_with(span["text"].as_str().unwrap().trim_end_matches('…')), "{span}");
    }
    // `twice` is inlined at two places, and both copies count for the one span.
    assert_eq!(spans.iter().filter(|span| span["text"] == "f (f x)").count(), 1);
    assert!(spans.iter().any(|span| span["definition"] == "times"));
    let partial = tokam(&["cost", "--profile", "--fuel", "100", "--format", "json", "-e", "Ω"], "");
    assert_eq!((partial.code, &partial.json()[0]["status"]), (3, &json!("fuel")));
}
