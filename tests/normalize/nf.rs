//! `tokam nf`

use tokam::normalize::by_need;
use tokam::run::Limits;
use tokam::term::{Notation, Syntax, Term};

use crate::support::tokam;
use crate::{closed, random_term, terms};

/// The output of `tokam nf OPTIONS`, which must succeed, on `input`.
pub fn nf(options: &[&str], input: &str) -> String {
    let ran = tokam(&[&["nf"], options].concat(), input);
    assert_eq!(ran.code, 0, "{}", ran.stderr);
    ran.stdout.trim_end().to_owned()
}

/// Checks the lines of `table`, each `input => output`.
pub fn check(options: &[&str], table: &str) {
    let rows = table.lines().filter_map(|line| line.trim().split_once(" => "));
    let (inputs, outputs): (Vec<_>, Vec<_>) = rows.unzip();
    assert_eq!(nf(options, &inputs.join("\n")).lines().collect::<Vec<_>>(), outputs);
}

#[test]
fn terms_that_break_other_interpreters() {
    check(
        &["--ascii"],
        r"(\p.\q.p q \r.r) K y => y
          (\u.\v.u) v => \v'.v
          \v.(\u.\v.u) v => \v.\v'.v
          \x.\x.x => \x.\x.x
          K y Ω => y
          \f.(\x.f) (Y I) => \f.f
          (\x.x x) (\x.x) => \x.x
          (\x.x x) (\f.\x.f (f x)) => \x.\x'.x (x (x (x x')))
          (x y)[x<-\z.z z][y<-w] => w w
          (\y.y[x<-Ω])[z<-a] b => b",
    );
}

#[test]
fn the_stream_is_what_the_library_computes_in_every_notation() {
    let mut rng = fastrand::Rng::with_seed(2);
    let limits = Limits::default().with_fuel(2000);
    let open: Vec<String> = (0..400).map(|size| random_term(&mut rng, size % 50)).collect();
    let closed: Vec<String> = open.iter().map(|term| closed(term)).collect();
    for (texts, name, notation, syntax) in [
        (&open, "named", Notation::Named, Syntax::Named),
        (&open, "debruijn", Notation::DeBruijn, Syntax::DeBruijn),
        (&closed, "blc", Notation::Blc, Syntax::Blc),
    ] {
        let solve =
            |text: &String| Some((text.clone(), by_need(&text.parse().ok()?, &limits).ok()?));
        let (inputs, expected): (Vec<String>, Vec<Term>) = texts.iter().filter_map(solve).unzip();
        assert!(expected.len() > 350);
        let output = nf(&["--print", name], &inputs.join("\n"));
        assert_eq!(terms(&output, syntax), expected);
        if notation != Notation::Named {
            let printed =
                expected.iter().map(|term| term.display(notation, false).unwrap().to_string());
            assert_eq!(output, printed.collect::<Vec<_>>().join("\n"));
        }
    }
}

#[test]
fn long_runs_of_one_variable_are_written_whole() {
    for name in ["f", "a_name_that_is_longer_than_most"] {
        let expected =
            format!("{}{name} x{}", format!("{name} (").repeat(32_767), ")".repeat(32_767));
        assert!(nf(&[], &format!("5 8 {name} x")) == expected);
    }
    assert!(nf(&["--print", "blc"], "5 8") == format!("0000{}10", "01110".repeat(32_768)));
}

#[test]
fn ascii_names_do_not_run_together() {
    check(&["--ascii"], r"\x₁.\x1.x₁ x1 => \x1.\x1'.x1 x1'");
    check(&["--ascii"], r"x₁ x1 (\x1.x₁) => x1' x1 (\x1.x1')");
}

#[test]
fn names_do_not_capture_in_a_term_longer_than_the_lookahead() {
    // Every layer binds `x` and uses all the outer ones, but only after a long argument.
    let text = r"\x_7. 9 (\k p. \x. k (p x)) (\p. g (17 2 g g) p) x_7";
    let expected = by_need(&text.parse().unwrap(), &Limits::default()).unwrap();
    assert!(terms(&nf(&[], text), Syntax::Named) == [expected]);
}

#[test]
fn deep_terms_need_no_native_stack() {
    let n = 40_000;
    let lambdas = format!("{}x", r"\x.".repeat(n));
    let spine = format!("f{}", " x".repeat(n));
    let arguments = format!("{}f x{}", "f (".repeat(n), ")".repeat(n));
    let scopes = format!("{}f y{}", r"f (\x.".repeat(n), ")".repeat(n));
    let redexes = format!("{}x{}", r"(\x.".repeat(n), ") y".repeat(n));
    let input = [&lambdas, &spine, &arguments, &scopes, &redexes].map(String::as_str).join("\n");
    let options = ["--ascii", "--syntax", "named"];
    let output = nf(&options, &input);
    let lines: Vec<&str> = output.lines().collect();
    assert!(lines[..3] == [lambdas, spine, arguments] && lines[4] == "y");
    assert!(terms(lines[3], Syntax::Named) == terms(&scopes, Syntax::Named));
}

#[test]
fn an_infinite_normal_form_is_marked_as_incomplete() {
    let ran = tokam(&["nf", "--fuel", "100", "-e", "Y f", "-e", "Ω", "-e", "I y"], "");
    let lines: Vec<&str> = ran.stdout.lines().collect();
    assert!(lines[0].starts_with("f (f (f (f") && lines[0].ends_with(" … (incomplete)"));
    assert_eq!(lines[1..], ["… (incomplete)", "y"]);
    assert!(lines[..2].iter().all(|line| line.parse::<Term>().is_err()));
    assert_eq!(ran.code, 3);
    assert!(ran.stderr.contains("the fuel limit was reached after 100 steps"), "{}", ran.stderr);
}

#[test]
fn json_has_the_term_and_says_how_it_ended() {
    let ran = tokam(&["nf", "--format", "json", "--ascii", "--fuel", "100"], "K K\nY K");
    let [done, cut] = &ran.json()[..] else { panic!("{ran:?}") };
    assert_eq!((&done["term"], &done["size"]), (&r"\y.\x.\y.x".into(), &4.into()));
    assert_eq!((&done["status"], &cut["status"]), (&"finished".into(), &"fuel".into()));
    assert!(cut["term"].as_str().unwrap().ends_with("... (incomplete)"));
}

#[test]
fn memory_and_time_are_limited_too() {
    let growing = r"(\x.x x x) (\x.x x x)";
    for (option, value, term, status) in
        [("--memory", "24M", growing, "memory"), ("--timeout", "50ms", "Ω", "timeout")]
    {
        let ran = tokam(&["nf", "--format", "json", "--fuel", "none", option, value], term);
        assert_eq!((ran.code, &ran.json()[0]["status"]), (3, &status.into()));
    }
}

#[test]
fn bits_are_refused_only_if_the_normal_form_is_open() {
    assert_eq!(nf(&["--print", "blc"], "K I y"), "0010");
    let ran = tokam(&["nf", "--print", "blc"], r"\x. x (I y)");
    assert_eq!((ran.code, &ran.stdout[..]), (1, ""));
    assert!(ran.stderr.contains("free variable `y`") && ran.stderr.contains("<stdin>:1:10"));
}

#[test]
fn a_free_variable_is_never_written_as_an_index() {
    for command in ["nf", "print"] {
        let ran = tokam(&[command, "--print", "debruijn", "--no-prelude"], r"\x. 1");
        assert_eq!((ran.code, &ran.stdout[..]), (1, ""));
        assert!(ran.stderr.contains("`1` would be read as an index"));
    }
}

#[test]
fn self_applications_reach_their_known_sizes() {
    // The largest normal forms, in bits, of the closed terms of 26, 29, 33 and 34 bits.
    let champions = r"(\1 1) (\\2 (1 2)); \(\1 1) (\1 (1 (2 1)))
                      ; \(\1 1) (\1 (1 (1 (2 1)))); (\1 1 1 1) (\\2 (2 1))";
    let output = nf(&["--syntax", "debruijn", "--print", "blc"], champions);
    assert_eq!(output.lines().map(str::len).collect::<Vec<_>>(), [52, 223, 1812, 327_686]);
}
