//! The `esc` commands.

use serde_json::{Value, json};

use crate::support::{Ran, tokam};
use crate::term;

const PAPER: &str = r"[!\m1m1-e1][e1?m2][e1?m3][m2>m3,m4]m4";

fn esc(options: &str, input: &str) -> Ran {
    tokam(&["esc"].into_iter().chain(options.split(' ')).collect::<Vec<_>>(), input)
}

fn column(states: &[Value], key: &str) -> Vec<String> {
    states.iter().map(|state| state[key].as_str().unwrap_or("").to_owned()).collect()
}

#[test]
fn run_has_the_fixed_keys() {
    let transitions = json!({"sea1": 5, "bang": 2, "lolli": 1, "axm1": 3, "sea4": 1, "sea6": 1});
    let expected = json!({"machine": "sesame", "status": "finished", "steps": 13, "principal": 6,
        "transitions": transitions, "result": r"\m1m1"});
    assert_eq!(esc("run --format json", PAPER).json(), [expected]);
    for (machine, steps) in [("bam", 10), ("good", 7), ("good --seed 3", 7)] {
        let report = &esc(&format!("run --format json -m {machine}"), PAPER).json()[0];
        assert_eq!((&report["steps"], &report["principal"]), (&json!(steps), &json!(6)));
        assert_eq!(report["result"], r"\m1m1");
    }
}

#[test]
fn the_run_of_section_6_state_by_state() {
    let (s, boxed) = ("[m₂⊳m₃,m₄]m₄", "[!λm₁.m₁→e₁]");
    let table = [
        ("", "⟨·⟩₁".to_owned(), format!("{boxed}[e₁?m₂][e₁?m₃]{s}")),
        ("sea1", format!("{boxed}⟨·⟩₁"), format!("[e₁?m₂][e₁?m₃]{s}")),
        ("bang", format!("{boxed}⟨·⟩₁"), format!("[λm₅.m₅→m₂][e₁?m₃]{s}")),
        ("sea1", format!("{boxed}[λm₅.m₅→m₂]⟨·⟩₁"), format!("[e₁?m₃]{s}")),
        ("bang", format!("{boxed}[λm₅.m₅→m₂]⟨·⟩₁"), format!("[λm₆.m₆→m₃]{s}")),
        ("sea1", format!("{boxed}[λm₅.m₅→m₂][λm₆.m₆→m₃]⟨·⟩₁"), s.into()),
        ("lolli", format!("{boxed}[λm₆.m₆→m₃]⟨·⟩₁"), "[m₃→m₅][m₅→m₄]m₄".into()),
        ("sea1", format!("{boxed}[λm₆.m₆→m₃][m₃→m₅]⟨·⟩₁"), "[m₅→m₄]m₄".into()),
        ("sea1", format!("{boxed}[λm₆.m₆→m₃][m₃→m₅][m₅→m₄]⟨·⟩₁"), "m₄".into()),
        ("axm1", format!("{boxed}[λm₆.m₆→m₃][m₃→m₅]⟨·⟩₁"), "m₅".into()),
        ("axm1", format!("{boxed}[λm₆.m₆→m₃]⟨·⟩₁"), "m₃".into()),
        ("axm1", format!("{boxed}⟨·⟩₁"), "λm₆.m₆".into()),
        ("sea4", format!("{boxed}λm₆.⟨·⟩₁"), "m₆".into()),
    ];
    let states = esc("trace --format json", PAPER).json();
    assert_eq!(states.len(), 14);
    for (state, (rule, context, job)) in states.iter().zip(table) {
        assert_eq!(state["rule"].as_str().unwrap_or(""), rule);
        assert_eq!(state["context"], context);
        assert_eq!(state["pool"], format!("⟨{job}⟩₁ : ε"));
    }
    let last = json!({"step": 13, "rule": "sea6", "context": format!("{boxed}λm₆.m₆"), "pool": "ε",
        "names": {"GC(context)": "λm₆.m₆"}, "status": "finished"});
    assert_eq!(states[13], last);
}

#[test]
fn a_fork_puts_its_left_job_first() {
    let states = esc("trace --format json", "[m>(e,f),n]n").json();
    assert_eq!(states[2]["context"], "[m⊳(⟨·⟩₃,⟨·⟩₂),n]⟨·⟩₁");
    assert_eq!(states[2]["pool"], "⟨e⟩₃ : ⟨f⟩₂ : ⟨n⟩₁ : ε");
}

#[test]
fn the_good_trace_marks_the_cut_and_the_occurrence() {
    let states = esc("trace -m good --format json --ascii", r"[!\m.m-e][e?n][n>o,p]p").json();
    assert_eq!(column(&states, "rule"), ["", "bang", "w", "lolli", "axm1", "axm1"]);
    let marked = [
        r"{[!\mm-e]}{[e?n]}[n>o,p]p",
        r"{[!\mm-e]}[\m1m1-n][n>o,p]p",
        r"{[\m1m1-n]}{[n>o,p]}p",
        "[o-m1]{[m1-p]}{p}",
        "{[o-m1]}{m1}",
        "o",
    ];
    assert_eq!(column(&states, "term"), marked);
}

#[test]
fn a_long_state_is_cut_around_the_place_of_the_next_step() {
    let long = format!(r"[!\m.m-e]{}[e?n]{}n", "[f?_]".repeat(300), "[g?_]".repeat(300));
    let good = esc("trace -m good --format json --width 60 --fuel 0", &long).json();
    let marked = good[0]["term"].as_str().unwrap();
    assert!(marked.starts_with("{[!λm.m→e]}") && marked.contains("[f?_]{[e?n]}[g?_]"), "{marked}");
    for machine in ["sesame", "good"] {
        let ran = esc(&format!("trace -m {machine} --width 70 --ascii"), &long);
        assert!(ran.stdout.is_ascii() && ran.stdout.contains("..."));
        assert!(ran.stdout.lines().all(|line| line.len() <= 70));
    }
    let states = esc("trace --format json --width 30", &long).json();
    assert!(states[200]["context"].as_str().unwrap().ends_with("[f?_][f?_]⟨·⟩₁"));
}

#[test]
fn exit_codes_say_how_a_run_ended() {
    let clash = esc("run --format json", r"[\e.e-m][m>\n.n,f]f");
    assert_eq!((clash.code, &clash.json()[0]["status"]), (1, &json!("clash")));
    assert_eq!(clash.json()[0]["clash"], r"[\nn-e]");
    assert!(clash.stderr.contains("`[λn.n→e]`") && clash.stderr.contains("<stdin>:1:3"));
    let traced = esc("trace -m bam --format json", r"[\e.e-m][m>\n.n,f]f");
    assert_eq!((traced.code, &traced.json()[2]["status"]), (1, &json!("clash")));
    let partial = esc("run --format json --fuel 5", PAPER);
    assert_eq!((partial.code, &partial.json()[0]["steps"]), (3, &json!(5)));
    assert_eq!(partial.json()[0].get("result"), None);
    let open = esc("run -m bam", "[f?m]m");
    assert!(open.code == 1 && open.stderr.contains("`f` is free"));
    assert_eq!(esc("run --seed 1", PAPER).code, 2);
    assert!(esc("run", "-- nothing").stderr.contains("there is no term"));
}

#[test]
fn one_bad_term_does_not_stop_the_others() {
    let ran = esc("run --format json", "e\n\\m.e\n[f-g]g");
    assert_eq!((ran.code, column(&ran.json(), "result")), (1, vec!["e".into(), "f".into()]));
    assert!(ran.stderr.contains("<stdin>:2:2"));
}

#[test]
fn a_translation_pipes_into_a_run() {
    for (by, result) in [("name", "[e1?m]m"), ("value", "e1"), ("value --ascii", "e1")] {
        let translation = esc(&format!("from-lambda --by {by}"), "K x y").stdout;
        let report = &esc("run --format json", &translation).json()[0];
        assert_eq!(term(report["result"].as_str().unwrap()), term(result));
    }
    assert_eq!(esc("from-lambda --format json", "y x y").json()[0]["free"], json!(["y", "x"]));
}

#[test]
fn a_proof_shows_its_structural_rules() {
    let answer = &esc("type --proof --format json", r"\e.\_.([e?m]m,e)").json()[0];
    assert_eq!(answer["sequent"], "|- !X -o !A -o X * !X");
    let proof = answer["proof"].as_array().unwrap();
    assert_eq!(column(proof, "rule"), ["-oR", "-oR", "w", "c", "*R", "!L", "ax-m", "ax-e"]);
    assert_eq!(proof[4]["sequent"], "e : !X, e : !X |- ([e?m]m,e) : X * !X");
    let latex = esc("type --format latex", r"\e.\_.([e?m]m,e)").stdout;
    let count = |command| latex.matches(command).count();
    assert_eq!([r"\infer{0}", r"\infer{1}", r"\infer{2}"].map(count), [2, 5, 1]);
    let untypable = esc("type --format json", PAPER);
    assert_eq!((untypable.code, &untypable.json()[0]["typable"]), (1, &json!(false)));
}

#[test]
fn a_large_proof_is_cut_short_visibly() {
    let long = format!("{}e", "[f?_]".repeat(800));
    assert!(esc("type --proof", &long).stdout.ends_with("has no proof shown\n"));
    assert!(esc("type --format latex", &long).stdout.contains(r"\vdots"));
}

#[test]
fn check_tests_the_laws_of_cuts_on_a_proof() {
    let ran = esc("check --format json", PAPER);
    let report = &ran.json()[0];
    assert_eq!((ran.code, &report["holds"], &report["exercised"]), (0, &json!(5), &json!(5)));
    // Section 6 takes 6 principal transitions and 7 of search.
    for (law, count) in [(1, "6"), (2, "6"), (4, "7")] {
        assert_eq!(report["laws"][law]["figures"]["left"]["value"], count);
    }
    let clashing = esc("check --format json", r"[\e.e-m][m>\n.n,f]f");
    assert_eq!((clashing.code, &clashing.json()[0]["inapplicable"]), (0, &json!(5)));
    assert_eq!(esc("check --fuel 10", PAPER).code, 3);
    for options in ["check --law jumps", "check --seed 1", "check --random 5 -e e"] {
        assert_eq!(esc(options, PAPER).code, 2, "{options}");
    }
}
