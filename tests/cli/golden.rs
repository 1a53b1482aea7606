//! Figures from a separate, literal implementation of the papers.

use serde_json::Value;

use crate::support::tokam;

/// The cases of a file, and their terms one a line.
fn cases(text: &str) -> (Vec<Value>, String) {
    let cases: Vec<Value> = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let terms = cases.iter().map(|case| case["term"].as_str().unwrap().to_owned() + "\n").collect();
    (cases, terms)
}

fn answers(args: &[&str], terms: &str) -> Vec<Value> {
    tokam(&[args, &["--format", "json"]].concat(), terms).json()
}

#[test]
fn traces_take_the_expected_rules() {
    for case in cases(include_str!("../golden/traces.jsonl")).0 {
        for machine in ["iam", "jam", "pam", "kam"] {
            let states = answers(&["trace", "-m", machine], case["term"].as_str().unwrap());
            let rules: Value = states[1..].iter().map(|state| state["rule"].clone()).collect();
            assert_eq!(rules, case[machine], "{machine}");
            assert_eq!((&states[0]["step"], &states[0]["rule"]), (&0.into(), &Value::Null));
            assert_eq!(states.last().unwrap()["status"], "finished");
        }
    }
}

#[test]
fn computed_costs_are_as_expected() {
    let (cases, terms) = cases(include_str!("../golden/costs.jsonl"));
    let (costs, comparisons) =
        (answers(&["cost"], &terms), answers(&["compare", "--fuel", "1e6"], &terms));
    assert_eq!((costs.len(), comparisons.len()), (cases.len(), cases.len()));
    for ((case, cost), comparison) in cases.iter().zip(costs).zip(comparisons) {
        for key in ["size", "pointer_bits", "beta", "kam", "jam", "iam", "iam_space"] {
            assert_eq!(cost[key], case[key], "{key} of {}", case["term"]);
        }
        let machines = &comparison["machines"];
        for (machine, key) in [("kam", "kam"), ("jam", "jam"), ("pam", "jam"), ("iam", "iam")] {
            assert_eq!(machines[machine]["steps"], case[key]);
        }
        assert_eq!(machines["iam"]["space"], case["iam_space"]);
        let fits_fuel =
            case["iam"].as_str().unwrap().parse().is_ok_and(|steps: u64| steps <= 1_000_000);
        assert_eq!(machines["iam"]["source"], if fits_fuel { "run" } else { "computed" });
    }
}

#[test]
fn real_runs_are_as_expected() {
    let (cases, terms) = cases(include_str!("../golden/costs.jsonl"));
    for (machine, key) in
        [("kam", "kam"), ("jam", "jam"), ("pam", "jam"), ("ham", "jam"), ("iam", "iam")]
    {
        let runs = answers(&["run", "-m", machine, "--fuel", "1e7"], &terms);
        assert_eq!(runs.len(), cases.len());
        for (case, run) in cases.iter().zip(runs) {
            match case[key].as_str().unwrap().parse::<u64>() {
                Ok(steps @ ..=10_000_000) => {
                    assert_eq!(
                        (&run["status"], &run["steps"]),
                        (&"finished".into(), &steps.into())
                    );
                    if machine == "iam" {
                        assert_eq!(run["space"].to_string(), case["iam_space"].as_str().unwrap());
                    }
                }
                _ => assert_eq!(
                    (&run["status"], &run["steps"]),
                    (&"fuel".into(), &10_000_000.into())
                ),
            }
        }
    }
}
