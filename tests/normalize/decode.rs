//! `tokam nf --decode`

use crate::nf::{check, nf};
use crate::support::tokam;

#[test]
fn a_numeral_is_not_confused_with_a_variable_of_that_name() {
    let ran = crate::support::tokam(&["nf", "--decode"], r"\2. 2 (succ (succ 0))");
    assert_eq!(ran.stdout, "λ2.2 (λf.λx.f (f x))\n");
    let ran = crate::support::tokam(&["nf", "--decode"], r"(\n. \2000. n) 2000");
    assert_eq!(ran.stdout, "λ2000.2000c\n");
}

#[test]
fn numerals_booleans_and_lists() {
    check(
        &["--decode"],
        r"times 6 7 => 42
          iszero 0 => true  -- also 0, [], K
          iszero 1 => false  -- also 0, []
          pred 1 => 0  -- also false, []
          3 (\n z s. s n) (\z s. z) => 3  -- Scott numeral
          pair 2 (pair (\a b. b) false) => [2, 0]  -- list of pairs
          pair 2 (pair K false) => [2, true]  -- list of pairs
          pair true (pair false false) => [true, false]  -- list of pairs
          \c n. c (\c n. c x n) (c (\a b. b) n) => [[x], []]  -- Church list
          \y n c. c (y y) (\n c. c I (\n c. n)) => λy.[y y, I]  -- Scott list
          \c n. c 1 (\c n. n) => [1]  -- Scott list
          f 2 (\z s. s (\z s. z)) (\x. x x) => f 2 1s (λx.x x)  -- Scott numeral
          f (2000 I) (times 50 50) 1001 => f I 2500 1001",
    );
}

#[test]
fn near_misses_stay_terms() {
    check(
        &["--decode"],
        r"\f x. f (f f) => λf.λx.f (f f)
          \f x. f (x x) => λf.λx.f (x x)
          \p. p p false => λp.p p false
          \c n. c (c y) n => λc.λn.c (c y) n
          \n c. c n (\n c. n) => λn.λc.c n []
          \true. true K true => λtrue.true (λx.λy.x) true
          \I. I (\x. x) => λI.I (λx.x)",
    );
}

#[test]
fn defined_names_are_found_by_their_normal_forms() {
    let input = r"twin = \x. x x; swap = S (K (S I)) K; loop = Ω; no = \yes no. no
                  ; f (I twin) (\a b. b a) (K no I)
                  ; twin = \x. x x x; \x. x x; \y. y y y
                  ; let False = \f t. f; id = \x. x in id False
                  ; (\v. v) (\w. w w w w)";
    let expected = "f twin swap no\nλx.x x\ntwin\nFalse  -- also true, 0, [], K\nλw.w w w w";
    assert_eq!(nf(&["--decode"], input), expected);
}

#[test]
fn ten_million_decodes_in_little_memory() {
    assert_eq!(nf(&["--decode", "--memory", "64M"], "7 10"), "10000000");
}

#[test]
fn a_long_list_needs_no_native_stack() {
    let expected = format!("[{}]  -- list of pairs", ["y"; 50_000].join(", "));
    assert!(nf(&["--decode"], "times 50 1000 (pair y) false") == expected);
}

#[test]
fn json_and_limits() {
    let ran = tokam(&["nf", "--decode", "--format", "json", "--fuel", "1000"], "succ 1\nY f");
    let [two, cut] = &ran.json()[..] else { panic!("{ran:?}") };
    assert_eq!((&two["decoded"], &two["encodings"][0]), (&"2".into(), &"Church numeral".into()));
    assert_eq!((ran.code, &cut["status"]), (3, &"fuel".into()));
}
