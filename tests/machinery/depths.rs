use serde_json::{Value, json};

use crate::support::tokam;
use crate::{answer, json};

const ENDLESS_ABSTRACTIONS: &str = r"(\x.\y.x x) (\x.\y.x x)";

#[test]
fn the_golden_runs() {
    let cases: Vec<Value> = (include_str!("../golden/depths.jsonl").lines())
        .map(|line| serde_json::from_str(line).unwrap())
        .collect();
    assert_eq!(cases.len(), 40);
    for case in cases {
        let (term, depth) = (case["term"].as_str().unwrap(), &case["depth"]);
        let run = answer(&format!("run --depth {depth}"), term);
        assert_eq!((&run["steps"], &run["result"]), (&case["steps"], &case["result"]), "{term}");
        let last = json(&format!("trace --depth {depth}"), term).1.pop().unwrap();
        assert_eq!((&last["step"], &last["result"]), (&case["steps"], &case["result"]), "{term}");
        let on_net = answer(&format!("run -m net-iam --depth {depth}"), term);
        assert_eq!(on_net["result"], case["result"], "{term}");
        let back = answer(&format!("run --backwards --depth {depth}"), term);
        assert_eq!((&back["steps"], &back["space"]), (&case["steps"], &run["space"]), "{term}");
    }
}

#[test]
fn endless_abstractions_end_at_every_depth_and_omega_at_none() {
    for depth in 0..12 {
        let run = answer(&format!("run --depth {depth}"), ENDLESS_ABSTRACTIONS);
        assert_eq!(run["result"], json!({"kind": "abstraction"}));
        let (code, lines) = json(&format!("run --depth {depth} --fuel 1e5"), "Ω");
        assert_eq!(
            (code, &lines[0]["status"], &lines[0]["steps"]),
            (3, &json!("fuel"), &json!(100_000))
        );
    }
}

#[test]
fn auto_reports_the_spine() {
    for (term, depth, spine) in [
        ("y", 0, "y"),
        ("times 2 3", 2, "λx0.λx1.x0 _"),
        (r"(\a b c.x b a) Ω", 2, "λy0.λy1.x _ _"),
        (r"(f 1)[f<-\n p q.n q p]", 2, "λx0.λx1.x1 _"),
        ("10 K I", 11, "λx0.…λx10.x10"),
    ] {
        for machine in ["iam", "net-iam"] {
            let mut auto = answer(&format!("run -m {machine} --depth auto"), term);
            let found = auto.as_object_mut().unwrap();
            assert_eq!(found.remove("depth"), Some(json!(depth)));
            assert_eq!(found.remove("spine"), Some(json!(spine)));
            assert_eq!(auto, answer(&format!("run -m {machine} --depth {depth}"), term));
        }
    }
    assert_eq!(json("trace --depth auto", "K"), json("trace --depth 2", "K"));
}

#[test]
fn auto_obeys_the_limits() {
    let (code, lines) = json("run --depth auto --fuel 1e4", ENDLESS_ABSTRACTIONS);
    assert_eq!((code, &lines[0]["steps"], lines[0].get("spine")), (3, &json!(10_000), None));
    assert!(lines[0]["depth"].as_u64() > Some(5));
    let (code, lines) = json("run --depth auto --fuel none --timeout 50ms", "Ω");
    assert_eq!((code, &lines[0]["status"]), (3, &json!("timeout")));
}

#[test]
fn a_backward_trace_has_the_same_states_in_the_other_order_and_direction() {
    for machine in ["iam", "net-iam"] {
        let states = |flag: &str| {
            let command = format!("trace -m {machine} --depth 1{flag}");
            let lines = json(&command, r"(x x)[x<-\y.I y]").1.into_iter();
            lines.map(|line| {
                (line["position"].clone(), line["space"].clone(), line["direction"] == "up")
            })
        };
        let flipped: Vec<_> = states("").rev().map(|(at, space, up)| (at, space, !up)).collect();
        assert!(flipped.len() > 20);
        assert_eq!(states(" --backwards").collect::<Vec<_>>(), flipped);
    }
    let (code, reports) = json("run --backwards --fuel 100", "Ω");
    assert_eq!((code, &reports[0]["status"], &reports[0]["steps"]), (3, &"fuel".into(), &0.into()));
}

#[test]
fn the_other_machines_refuse_what_they_cannot_do() {
    for machine in ["kam", "jam", "pam", "ham", "siam", "tiam"] {
        for option in ["--depth=auto", "--backwards"] {
            assert_eq!(tokam(&["run", "-m", machine, option], "I").code, 2);
        }
        let ran = tokam(&["run", "-m", machine], "x[x<-I]");
        assert!(ran.code == 1 && ran.stderr.contains("explicit substitutions"), "{ran:?}");
    }
}

#[test]
fn example_6_1() {
    let (code, lines) = json("reduce --strategy linear-head --unfold", r"(\x.x x) (\y.y)");
    let rules: Vec<_> = lines.iter().filter_map(|line| line["rule"].as_str()).collect();
    assert_eq!((code, rules), (0, vec!["dB", "ls", "dB", "ls", "ls", "gc", "gc"]));
    assert_eq!(
        (&lines[3]["term"], &lines[7]["unfolded"]),
        (&json!("y[y←x][x←λy.y]"), &json!("λy.y"))
    );
}
