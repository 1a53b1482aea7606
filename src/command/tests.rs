//! A front end with no files, no threads and a clock of its own.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use super::*;
use crate::source::Diagnostic;

#[derive(Default)]
struct Bare(Mutex<Vec<String>>);

impl super::Threads for Bare {}

impl Host for Bare {
    fn warn(&self, diagnostic: &Diagnostic) {
        self.remark(diagnostic.message());
    }

    fn remark(&self, text: &str) {
        self.0.lock().unwrap().push(text.into());
    }

    fn preview(&self, report: &dyn Fn() -> Report) {
        self.remark(&report().text(&crate::render::Style::default()));
    }

    /// A minute passes at each look.
    fn clock(&self) -> fn() -> Duration {
        static LOOKS: AtomicU64 = AtomicU64::new(0);
        || Duration::from_secs(60 * LOOKS.fetch_add(1, Relaxed))
    }
}

#[test]
fn commands_need_nothing_but_their_host() {
    let (host, mut out) = (Arc::new(Bare::default()), Vec::new());
    let request = r#"{"command": "run", "machine": "kam", "timeout": 3600,
        "inputs": [{"file": "Cargo.toml"}, {"expression": "Ω"}]}"#;
    assert_eq!(Session::new(host.clone()).answer(request, &mut out), Exit::BadInput);
    assert_eq!(*host.0.lock().unwrap(), ["there is no file called Cargo.toml"]);
    assert!(String::from_utf8(out).unwrap().contains("stopped at the time limit"));
}

#[test]
fn one_term_is_picked_and_its_table_comes_a_part_at_a_time() {
    let (host, mut out) = (Arc::new(Bare::default()), Vec::new());
    let request = r#"{"command": "compare", "shown_term": 1,
        "inputs": [{"expression": "Ω; (λy.λx.x y) I I; K"}]}"#;
    assert_eq!(Session::new(host.clone()).answer(request, &mut out), Exit::Done);
    let mut stages = host.0.lock().unwrap().clone();
    stages.push(String::from_utf8(out).unwrap());
    let pending = Vec::from_iter(stages.iter().map(|it| it.matches("not yet finished").count()));
    assert_eq!(pending, [2, 1, 0]);
    // The λIAM's time and space, as in the papers.
    let has_row = |line: &str| line.split_whitespace().eq(["λIAM", "18", "9"]);
    assert!(stages.iter().all(|stage| stage.lines().filter(|line| has_row(line)).count() == 1));
    assert!(stages[2].starts_with("Answer: λx.x"), "{}", stages[2]);
}

#[test]
fn a_faulty_request_is_refused_in_its_own_words() {
    for (options, message) in [
        (r#""command": "step""#, "there is no such command"),
        (r#""command": "nf", "output": "a.lam""#, "there is no such option `output`"),
        (r#""command": "nf", "format": "svg""#, "there is no such format"),
        (r#""command": "nf", "decode": 1"#, "`decode` is either true or false"),
        (r#""command": "equal", "alpha": true, "eta": true"#, "`alpha` does not go with `eta`"),
        (r#""command": "turing", "input": "1""#, "`machine` is missing"),
        (r#""command": "family", "family": "--ascii", "members": [1]"#, "there is no such family"),
        (r#""command": "family", "inputs": ["stdin"]"#, "`family` takes no source"),
        (r#""command": "check", "random": 1, "inputs": ["stdin"]"#, "`random` does not go with"),
        (r#""command": "turing""#, "`machine` is missing"),
        (r#""command": "trace", "steps": [5, 2]"#, "`steps` cannot be that: expected a number"),
    ] {
        let host = Arc::new(Bare::default());
        let exit = Session::new(host.clone()).answer(&format!("{{{options}}}"), &mut Vec::new());
        let said = host.0.lock().unwrap().concat();
        assert!(exit == Exit::BadUsage && said.starts_with(message), "{options}: {said}");
    }
}

#[test]
fn advice_is_reworded_and_other_code_is_not() {
    for (flags, keywords) in [
        (
            "use `--syntax compact`, or `--live-space`",
            r#"use `syntax="compact"`, or `live_space=True`"#,
        ),
        ("`run -m kam --whnf` (--fuel)", r#"`report("run", machine="kam", whnf=True)` (fuel)"#),
        ("`run` (file:3) and `--` and `--nonsense`", "`run` (file:3) and `--` and `--nonsense`"),
    ] {
        assert_eq!(Wording::Keywords.reword(flags), keywords);
    }
}
