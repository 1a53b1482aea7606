//! `tokam equal`

use serde_json::json;

use crate::support::{Ran, tokam};

fn equal(options: &[&str], left: &str, right: &str) -> Ran {
    tokam(&[&["equal", "--fuel", "1e5", "-e", left, "-e", right], options].concat(), "")
}

#[test]
fn the_exit_code_is_the_answer() {
    for (left, right, beta, alpha) in [
        (r"\x.x", r"\y.y", 0, 0),
        ("plus 2 3", "5", 0, 1),
        ("K a b", "K a c", 0, 1),
        ("false b a", "a", 0, 1),
        ("a", "b", 1, 1),
        (r"\x.f x", "f", 1, 1),
        (r"\x.x", r"\y.x", 1, 1),
        ("Ω", "Ω", 0, 0),
        ("f a Ω", "f b Ω", 1, 1),
        ("Y f", "f (f (g a))", 1, 1),
        ("Ω", "I", 3, 1),
        ("Y f", "Θ f", 3, 1),
    ] {
        let codes = [&[][..], &["--alpha"]].map(|options| equal(options, left, right).code);
        assert_eq!(codes, [beta, alpha], "{left} and {right}");
    }
}

#[test]
fn it_stops_at_the_first_difference() {
    // Each normal form has more than 2⁶⁴ nodes.
    let ran = equal(&["--format", "json"], r"\x. x a (64 2)", r"\x. x (x b) (64 2)");
    let difference = json!({
        "after_nodes": 4,
        "first": {"kind": "free", "head": "a", "arguments": 0},
        "second": {"kind": "bound", "head": 0, "arguments": 1},
    });
    assert_eq!(
        ran.json(),
        [json!({"status": "finished", "equal": false, "difference": difference})]
    );
}

#[test]
fn a_limit_is_no_answer() {
    assert_eq!(
        equal(&["--format", "json"], "Ω", "I").json(),
        [json!({"status": "fuel", "equal": null})]
    );
    assert!(equal(&[], "Ω", "I").stdout.starts_with("unknown"));
}

#[test]
fn inputs_are_compared_term_by_term() {
    let ran = equal(&[], "two = 2; succ 1; succ 2", "two; two");
    let lines: Vec<&str> = ran.stdout.lines().collect();
    assert!(lines[0] == "<expr>:1: equal" && lines[1].starts_with("<expr>:1: different"));
    assert_eq!(ran.code, 1);
    assert_eq!(tokam(&["equal"], "I I\nI").code, 0);
}

#[test]
fn unmatched_or_faulty_inputs_get_no_answer() {
    for (ran, code, message) in [
        (equal(&[], "a; b", "a"), 1, "the first input has 2 terms, and the second 1 term"),
        (equal(&[], "a; )", "a"), 1, "unexpected `)`"),
        (tokam(&["equal", "-e", "a"], ""), 2, "compares two terms, and got 1 term"),
        (tokam(&["equal", "no-such-file", "-e", "a; a"], ""), 1, "no file called"),
    ] {
        assert!(
            ran.code == code && ran.stdout.is_empty() && ran.stderr.contains(message),
            "{ran:?}"
        );
    }
}
