//! Reading, writing and properness.

use tokam::esc::{self, Term};
use tokam::source::Source;

use crate::term;

#[test]
fn every_spelling_reads_as_the_same_term() {
    let expected = term(r"[!\m1m1-e1][e1?m2][e1?m3][m2>m3,m4]m4");
    for text in [
        "[!λm₁m₁→e₁]\n [e₁?m₂]\n  [e₁?m₃][m₂⊳m₃,m₄]m₄",
        "[!λm₁.m1→e₁][e1?m₂][e₁?m₃][m₂⊳m₃,m₄]m₄",
        "# the identity\n[ !\\m.m -> f ] -- twice\n[f?n] [f?n']\n[n > n', p] p ;",
        r"[(!(\m.m))->e][e?m][e?n]([m>(n),m]m)",
    ] {
        assert_eq!(term(text), expected, "{text}");
    }
    assert_eq!(term("[m⅋n,_]n"), term("[m&o,e]o"));
}

#[test]
fn equality_is_up_to_bound_names_only() {
    assert_eq!(term(r"\e\f.e"), term(r"\f\e.f"));
    for (a, b) in [(r"\e\f.e", r"\e\f.f"), ("e", "f"), (r"\m.m", r"\e.e"), (r"\e.f", r"\f.f")] {
        assert_ne!(term(a), term(b));
        assert_ne!(term(b), term(a));
    }
    let long = "e12345678901234567890";
    assert_eq!(term(&format!(r"\{long}1\{long}2.{long}₁")), term(r"\e\f.e"));
    assert_ne!(term("[m&e,f]e"), term("[m&e,f]f"));
}

#[test]
fn scopes_end_with_their_brackets() {
    assert_eq!(term(r"[!\e.e-e](\e.e,e)"), term(r"[!\f.f-g](\h.h,g)"));
    assert_eq!(term(r"[e-e][e?e]e"), term(r"[e-f][f?g]g"));
    assert_eq!(term(r"(\e.e,e)"), term(r"(\f.f,e)"));
}

#[test]
fn bound_variables_are_numbered_around_the_free_ones() {
    assert_eq!(term(r"\f.[e1?m][m>f,n](n,m3)").to_string(), r"\e2[e1?m4][m4>e2,m5](m5,m3)");
    assert_eq!(format!("{:#}", term("[p'&_,n]n")), "[p'⅋e₁,m₂]m₂");
}

#[test]
fn a_fault_is_named_and_located() {
    for (text, message, column) in [
        (r"\m.e", "`m` is never used", 2),
        (r"[n&m,m]m", "`m` is never used", 4),
        (r"\m.(m,m)", "`m` is used twice", 7),
        (r"[m1>m1,m2]m2", "`m1` is used twice", 5),
        (r"\m.![e?_]m", "`m` is free in a box", 10),
        (r"!n", "`n` is free in a box", 2),
        (r"!\m.!m", "`m` is free in a box", 6),
        (r"[m?e]e", "a dereliction must be exponential", 2),
        (r"[e>f,m]m", "a subtraction must be multiplicative", 2),
        (r"[e&m,n](m,n)", "a par must be multiplicative", 2),
        (r"[[e?m]m-n]n", "takes a value", 2),
        (r"[m>([e?n]n),o]o", "takes a value", 4),
        (r"\x.x", "expected a variable to bind, found `x`", 2),
        (r"\_._", "expected a term, found `_`", 4),
        (r"[e-f", "expected `]`, found the end of the input", 5),
        (r"[e-f]", "expected a term, found the end of the input", 6),
        (r"(e,f,g)", "expected `)`, found `,`", 5),
        (r"m n", "expected the end of the term, found `n`", 3),
    ] {
        let fault = text.parse::<Term>().unwrap_err();
        assert!(fault.message().contains(message), "{text}: {fault}");
        assert_eq!(fault.location(), Some((1, column)), "{text}: {fault}");
    }
}

#[test]
fn a_faulty_item_does_not_hide_the_others() {
    let text = "e; \\m.e\n[e?\n  x]m\n\\f.\nf\n) ) ;; [f?m]\n  m -- last\n";
    let source = Source::new("items", text).unwrap();
    let items: Vec<_> = esc::parse(&source)
        .map(|item| item.map(|term| term.to_string()).map_err(|fault| fault.location().unwrap().0))
        .collect();
    let read = |text: &str| Ok(text.to_owned());
    assert_eq!(items, [read("e"), Err(1), Err(3), read(r"\e1e1"), Err(6), read("[f?m1]m1")]);
}

#[test]
fn any_text_gives_a_term_that_reads_back_or_a_message() {
    let pieces: Vec<&str> =
        r"[ ] ( ) , - > ? & ! \ . ; m n e f _ ₁ é [e?m] [m&e,n] -e] ,n] \e".split(' ').collect();
    let mut rng = fastrand::Rng::with_seed(1);
    let mut terms = 0;
    for _ in 0..3000 {
        let text: String = (0..rng.usize(..9)).map(|_| *rng.choice(&pieces).unwrap()).collect();
        for item in esc::parse(&Source::new("noise", &text).unwrap()) {
            match item {
                Ok(read) => {
                    assert_eq!(term(&read.to_string()), read);
                    terms += 1;
                }
                Err(fault) => assert!(fault.to_string().contains("noise:1:"), "{text}: {fault}"),
            }
        }
    }
    assert!(terms > 50, "{terms}");
}
