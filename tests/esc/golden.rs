//! Counts and results computed by a separate literal implementation.

use serde_json::Value;
use tokam::esc::{self, Choice, Term};
use tokam::run::{Limits, Status};

fn cases() -> impl Iterator<Item = (Term, Term, Value)> {
    include_str!("../golden/esc.jsonl").lines().map(|line| {
        let case: Value = serde_json::from_str(line).unwrap();
        let term = |key: &str| case[key].as_str().unwrap().parse().unwrap();
        (term("term"), term("result"), case)
    })
}

#[test]
fn sesame_gives_every_count_and_result() {
    assert_eq!(cases().count(), 39);
    for (term, result, case) in cases() {
        let report = esc::sesame(&term, &Limits::default());
        assert_eq!(report.run.status, Status::Finished, "{term}");
        assert_eq!(report.run.steps, case["steps"], "{term}");
        assert_eq!(serde_json::json!(report.run.transitions), case["transitions"], "{term}");
        assert_eq!(report.result, Some(result), "{term}");
    }
}

#[test]
fn the_good_strategy_takes_the_same_principal_steps() {
    for (term, result, case) in cases() {
        let random = (case["steps"].as_u64() < Some(1000)).then_some(Choice::Random { seed: 1 });
        for choice in std::iter::once(Choice::Leftmost).chain(random) {
            let report = esc::good(&term, choice, &Limits::default());
            let mut expected = case["transitions"].as_object().unwrap().clone();
            expected.retain(|rule, _| !rule.starts_with("sea"));
            let mut taken = serde_json::json!(report.run.transitions);
            taken.as_object_mut().unwrap().remove("w");
            assert_eq!(taken, Value::Object(expected), "{term}");
            assert_eq!(report.result.as_ref(), Some(&result), "{term}");
        }
    }
}
