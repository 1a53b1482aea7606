//! Principal sequents.

use tokam::esc;
use tokam::run::Limits;

use crate::term;

#[test]
fn principal_sequents_keep_the_two_kinds_apart() {
    for (text, sequent) in [
        (r"\m.m", "⊢ X ⊸ X"),
        (r"\e.e", "⊢ !A ⊸ !A"),
        (r"\e.[e?m]m", "⊢ !X ⊸ X"),
        (r"\e.!e", "⊢ !A ⊸ !!A"),
        (r"\e.(e,e)", "⊢ !A ⊸ !A ⊗ !A"),
        (r"\_.\m.m", "⊢ !A ⊸ X ⊸ X"),
        (r"\m.\n.[m>n,o]o", "⊢ (X ⊸ Y) ⊸ X ⊸ Y"),
        (r"\m.[m&e,f]!(e,f)", "⊢ !A ⊗ !B ⊸ !(!A ⊗ !B)"),
        (r"(m,(n,(o,p)))", "m : X, n : Y, o : Z, p : X₁ ⊢ X ⊗ (Y ⊗ (Z ⊗ X₁))"),
        (r"[f?m][f?n][m>e,g][n>g,h]h", "f : !(!A ⊸ !A), e : !A ⊢ !A"),
        (r"[!!\m.m-f][f?_][f?e]e", "⊢ !(X ⊸ X)"),
    ] {
        let found = esc::principal_sequent(&term(text), &Limits::default()).unwrap();
        assert_eq!(format!("{found:#}"), sequent);
    }
}

#[test]
fn an_untypable_term_is_explained() {
    for (text, message, help, column) in [
        // The example of section 6 applies a box's content to itself.
        (
            r"[!\m.m-e][e?m][e?n][m>n,o]o",
            "used as !X, but a dereliction on it needs !(X ⊸ Y)",
            "contain itself",
            13,
        ),
        (r"[e?m][e?f](m,f)", "`e` is used as !!A, but a dereliction on it needs !X", "not !A", 4),
        (
            r"[!(e,e)-f][f?m][m>e,n]n",
            "used as !(!A ⊸ X), but a cut on it gives it !(!A ⊗ !A)",
            "run",
            9,
        ),
        (r"[!e-m]m", "clash", "dereliction", 5),
    ] {
        let fault = esc::principal_sequent(&term(text), &Limits::default()).unwrap_err();
        assert!(
            fault.message().contains(message) && fault.help().unwrap().contains(help),
            "{fault}"
        );
        assert_eq!(fault.location(), Some((1, column)), "{fault}");
    }
}

#[test]
fn an_exponentially_large_formula_is_abbreviated() {
    let doubling = term(&format!("{}e", "[!(e,e)-e]".repeat(200)));
    let sequent = esc::principal_sequent(&doubling, &Limits::default()).unwrap().to_string();
    assert!(sequent.len() < 200_000 && sequent.contains("...") && sequent.is_ascii());
}
