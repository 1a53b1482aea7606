//! Large terms, huge weights, and limits.

use std::time::Duration;

use tokam::run::{Limit, Limits};
use tokam::term::Term;
use tokam::types::{Derivation, System, verify};

use crate::{saved, weights};

/// `2ⁿ⁺¹ − 4` in decimal, by doubling.
fn time_of_identities(n: usize) -> String {
    let mut digits = vec![0u8];
    for _ in 1..n {
        // t(k + 1) = 2 t(k) + 4
        let mut carry = 4;
        for digit in &mut digits {
            (*digit, carry) = ((2 * *digit + carry) % 10, (2 * *digit + carry) / 10);
        }
        digits.extend((carry > 0).then_some(carry));
    }
    digits.iter().rev().map(u8::to_string).collect()
}

#[test]
fn exponential_types_are_shared() {
    let text = "I ".repeat(1000);
    let weights = weights(&text, System::Tree);
    assert_eq!((weights.kam(), weights.iam().to_string()), (2997, time_of_identities(1000)));
    let json = saved(&text, System::Tree);
    assert_eq!(json.matches(r#""arrow""#).count(), 999);
    assert_eq!(verify(&json, &Limits::default()).unwrap().iam, weights.iam());
}

#[test]
fn deep_terms_take_no_native_stack() {
    let n = 30_000;
    let nested = weights(&format!("{}I{}", "I (".repeat(n), ")".repeat(n)), System::Tree);
    assert_eq!((nested.kam(), nested.space().unwrap().pointers()), (3 * n as u64, n as u64));
}

/// Written out, its environments would have `n²/2` entries, with `n³/6` brackets.
#[test]
fn wide_environments_are_not_copied() {
    let n = 20_000;
    let binders: String = (0..n).map(|i| format!(r"\x{i}.")).collect();
    let uses: String = (0..n).map(|i| format!("x{i} (")).collect();
    let text = format!("({binders}{uses}I{}){}", ")".repeat(n), " I".repeat(n));
    assert_eq!(weights(&text, System::Tree).kam(), 6 * n as u64);
}

#[test]
fn a_diverging_term_reaches_each_limit() {
    let omega: Term = "Ω".parse().unwrap();
    for (limits, limit) in [
        (Limits::default().with_fuel(5000), Limit::Fuel),
        (Limits::default().with_memory(1 << 20), Limit::Memory),
        (Limits::default().with_timeout(Duration::from_millis(5)), Limit::Timeout),
    ] {
        let error = Derivation::new(&omega, System::Tree, &limits).unwrap_err();
        assert_eq!(error.limit(), Some(limit));
        assert!(error.message().starts_with("no derivation was found"));
    }
}

#[test]
fn the_fuel_is_exactly_the_kam_run() {
    let term: Term = r"(\y.\x.x y) I I".parse().unwrap();
    let with = |fuel| Derivation::new(&term, System::Tree, &Limits::default().with_fuel(fuel));
    assert!(with(9).is_ok() && with(8).is_err());
}

#[test]
fn long_weights_count_as_memory() {
    let (term, limits): (Term, _) =
        ("I ".repeat(20_000).parse().unwrap(), Limits::default().with_memory(16 << 20));
    let derivation = Derivation::new(&term, System::Tree, &limits).unwrap();
    assert_eq!(derivation.weigh(1, &limits).unwrap_err().limit(), Some(Limit::Memory));
    let small = Limits::default().with_memory(1000);
    assert_eq!(
        verify(&saved("2 2 I I", System::Tree), &small).unwrap_err().limit(),
        Some(Limit::Memory)
    );
}
