//! What the syntaxes mean, and what their errors say.

use crate::support::tokam;

fn printed(options: &[&str], text: &str) -> String {
    let ran = tokam(&[&["print"], options].concat(), text);
    assert_eq!(ran.code, 0, "{}", ran.stderr);
    ran.stdout.trim_end().to_owned()
}

#[test]
fn the_named_syntax() {
    for (text, expected) in [
        (r"\x y.x", "λx.λy.x"),
        (r"\x\y x y", "λx.λy.x y"),
        (r"f \x.x y", "f (λx.x y)"),
        ("λα₁ x'.α₁λz.x' # comment", "λα₁.λx'.α₁ (λz.x')"),
        ("let a = t; b = a u; in s b", "(λa.(λb.s b) (a u)) t"),
        ("let a = f a in a", "(λa.a) ((λf.(λx.x x) (λx.f (x x))) (λa.f a))"),
        ("f x[x<-u][u←v] y", "f x[x←u][u←v] y"),
        (r"\2.2 1", "λ2.2 (λf.λx.f x)"),
        ("k = \\x.y\n\\y.k", "λy'.λx.y"),
        ("a\n  b\nc; d\n(e\nf)", "a b\nc\nd\ne f"),
        ("I = x\nI K", "x (λx.λy.x)"),
    ] {
        assert_eq!(printed(&[], text), expected);
    }
    assert_eq!(printed(&["--no-prelude"], "I 2"), "I 2");
    assert_eq!(printed(&["--syntax", "compact"], "(λyx₁.x₁y)II"), "(λy.λx₁.x₁ y) (λx.x) (λx.x)");
    assert_eq!(printed(&["--ascii"], "λx₁ x1.x₁[é←x1]"), r"\x1.\x1'.x1[u00e9<-x1']");
    assert_eq!(printed(&["--ascii"], "α a Ψ; α"), "alpha a Psi\nalpha");
}

#[test]
fn errors_have_a_place_a_caret_and_advice() {
    for (text, place, message) in [
        ("I\n(\\x.x", "<stdin>:2:1", "never closed"),
        ("I )", "<stdin>:1:3", "unexpected `)`"),
        ("λ.x", "<stdin>:1:2", "expected a name"),
        ("(let a = I)", "<stdin>:1:6", "has no `in`"),
        ("λé.é + é", "<stdin>:1:6", "unexpected `+`"),
        ("K\n  (I frog)", "<stdin>:2:6", "`frog` is free"),
        (r"\x.xx", "<stdin>:1:4", "--syntax compact"),
        (r"\xy.x", "<stdin>:1:5", "--syntax compact"),
    ] {
        let ran = tokam(&["run", "-m", "kam"], text);
        assert_eq!(ran.code, 1);
        for part in [place, message, "^", "help:"] {
            assert!(ran.stderr.contains(part), "{part} is not in {}", ran.stderr);
        }
    }
}

#[test]
fn one_faulty_item_does_not_stop_the_rest() {
    let ran = tokam(&["print"], "a\nb )\nc\n(d\ne\n");
    assert_eq!((ran.code, ran.stdout.as_str()), (1, "a\nc\ne\n"));
    assert_eq!(ran.stderr.matches("error:").count(), 2);
}

#[test]
fn the_example_programs_give_their_answers() {
    for (name, answer) in [
        ("ackermann", "9"),
        ("binary", "[false, true, true, false, true]"),
        ("factorial", "120"),
        ("fibonacci", "55"),
        ("gcd", "4"),
        ("prime", "true"),
        ("sort", "[1, 2, 3, 4, 5, 6]"),
        ("stream", "256"),
        ("tree", "true"),
    ] {
        let ran = tokam(&["compare", &format!("examples/{name}.lam")], "");
        let shown = ran.stdout.lines().next().and_then(|line| line.split("  --").next());
        assert_eq!((ran.code, shown), (0, Some(&*format!("Answer: {answer}"))));
    }
}

#[test]
fn an_error_far_along_a_line_has_its_true_column() {
    let ran = tokam(&["print"], format!("I\n{}) ; é )", "é ".repeat(1000)));
    assert!(
        ran.stderr.contains("<stdin>:2:2001") && ran.stderr.contains("<stdin>:2:2007"),
        "{ran:?}"
    );
}
