use serde_json::json;

use crate::json;
use crate::support::tokam;

const EXAMPLE: &str = r"(\y.\x.x y) (\z.z) (\w.w)";

/// The tables of Machinery section 3. The paper's `@1` on `λw.w` is a misprint for `@2`.
#[test]
fn the_run_of_the_paper() {
    let lines = json("trace -m linear-iam", EXAMPLE).1;
    let steps = lines[1..].iter().map(|line| {
        format!("{} {}", line["rule"].as_str().unwrap(), line["token"].as_str().unwrap())
    });
    assert_eq!(
        steps.collect::<Vec<_>>().join(", "),
        "at1 @, at1 @·@, at2 @, at2 ε, at1 @, var x·@, lam1 λ·x·@, lam2 x·@, arg @, at2 ε, var w, \
         bt1 b·w, at1 @·b·w, at2 b·w, bt2 w, arg ε, var y, arg ε"
    );
    let last = json("trace -m linear-iam --depth 1", EXAMPLE).1.pop().unwrap();
    assert_eq!((&last["token"], &last["position"]), (&json!("z"), &json!(0)));
    assert_eq!(last["result"], json!({"kind": "bound", "head": 0, "arguments": 0}));
}

#[test]
fn a_term_that_is_not_linear_is_refused_at_the_variable() {
    for (term, message, place) in [
        (r"\x.\y.x y x", "`x` occurs more than once", ":1:11"),
        ("f a f", "`f` occurs more than once", ":1:5"),
        (r"\x.x (\y.z)", "`y` never occurs", ":1:7"),
    ] {
        let ran = tokam(&["run", "-m", "linear-iam", "-e", term], "");
        assert!(
            ran.code == 1 && ran.stderr.contains(message) && ran.stderr.contains(place),
            "{ran:?}"
        );
    }
}
