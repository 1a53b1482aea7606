//! The figures that the papers and the golden file give.

use serde_json::Value;
use tokam::machine::{self, Kind, Options};
use tokam::run::Limits;
use tokam::types::System;

use crate::weights;

#[test]
fn the_golden_costs_are_the_weights() {
    let golden = include_str!("../golden/costs.jsonl").lines();
    let cases: Vec<Value> = golden.map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(cases.len(), 53);
    for case in cases {
        let term = case["term"].as_str().unwrap();
        for (system, space) in
            [(System::Tree, case["iam_space"].as_str()), (System::Sequence, None)]
        {
            let weights = weights(term, system);
            assert_eq!(weights.kam().to_string(), case["kam"], "{term}");
            assert_eq!(weights.iam().to_string(), case["iam"], "{term}");
            assert_eq!(weights.space().map(|space| space.bits().to_string()).as_deref(), space);
        }
    }
}

/// Space, fig. 4.
#[test]
fn the_example_of_space_weighs_three_pointers() {
    let space = weights(r"(\z.z) ((\x.x x) (\y.y))", System::Tree).space().unwrap();
    assert_eq!(space.to_string(), "3X");
}

/// Space, prop. E.3.
#[test]
fn exponentially_many_beta_steps_take_linear_space() {
    let mut text = r"\x.x".to_owned();
    for n in 1..=10 {
        text = format!(r"(\x.x x) ({text})");
        let space = weights(&text, System::Tree).space().unwrap();
        let (term, options) = (text.parse().unwrap(), Options::default());
        let kam = machine::run(&term, Kind::Kam, &options, &Limits::default()).unwrap();
        assert_eq!(kam.run.transitions.get("abs"), (2 << n) - 2);
        assert_eq!((space.pointers(), space.dots()), (2 * n, 0), "t{n}");
        let rules = crate::saved(&text, System::Sequence).matches(r#""abs""#).count();
        assert_eq!(rules, (2 << n) - 2, "one T-λ for each β-step");
    }
}
