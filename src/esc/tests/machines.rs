use super::{clash_free, fuel, translations, typed};
use crate::esc::{Choice, Literal, Rule, Term, bam, generate, good, sesame};
use crate::run::Status;

fn assert_tuned_is_literal(term: &Term, steps: u64) -> (Status, u64) {
    let (tuned, literal) = (sesame(term, &fuel(steps)), Literal::sesame(term).run(&fuel(steps)));
    assert_eq!(tuned.run, literal.run, "{term} with fuel {steps}");
    assert_eq!(tuned.result, literal.result, "{term}");
    assert_eq!(tuned.clash.is_some(), tuned.run.status == Status::Clash);
    (tuned.run.status, tuned.run.steps)
}

#[test]
fn the_tuned_machine_is_the_literal_one() {
    let finished = |term: &Term| assert_tuned_is_literal(term, 2000).0 == Status::Finished;
    assert!(typed(500).all(|term| finished(&term)));
    assert!((400..500).contains(&translations(500).filter(finished).count()));
}

#[test]
fn the_tuned_machine_stops_on_the_same_transition() {
    for term in clash_free(25) {
        for steps in 0..=assert_tuned_is_literal(&term, 120).1 {
            assert_tuned_is_literal(&term, steps);
        }
    }
}

#[test]
fn both_machines_meet_a_clash_at_the_same_moment() {
    let mut during_the_run = 0;
    for seed in 0..1500 {
        let term = generate::faulty(seed);
        if let (Status::Clash, steps @ 1..) = assert_tuned_is_literal(&term, 1000) {
            during_the_run += 1;
            assert_eq!(assert_tuned_is_literal(&term, steps).0, Status::Clash);
            assert_eq!(assert_tuned_is_literal(&term, steps - 1).0, Status::Fuel);
            assert_eq!(good(&term, Choice::Leftmost, &fuel(1000)).run.status, Status::Clash);
        }
    }
    assert!(during_the_run > 30, "{during_the_run}");
}

#[test]
fn a_variable_is_found_through_any_number_of_frames() {
    // Each box needs a frame for its variable, and the innermost one uses them all.
    let binders: String = (1..=70).map(|i| format!("!\\e{i}")).collect();
    let uses: String = (1..=70).map(|i| format!("[e{i}?_][e{}?_]", 71 - i)).collect();
    let term: Term = format!("{binders}{uses}e1").parse().unwrap();
    assert_eq!(sesame(&term, &fuel(1000)).result, Some(term));
}

#[test]
fn the_bam_gives_the_answer_of_basic_evaluation() {
    let mut answers = 0;
    for term in clash_free(150) {
        let Ok(report) = bam(&term, &fuel(100)) else { continue };
        if report.run.status == Status::Finished {
            let rewritten = good(&term, Choice::Basic, &fuel(1000));
            for rule in Rule::PRINCIPAL.map(crate::run::Rule::name) {
                let counts = [&report, &rewritten].map(|it| it.run.transitions.get(rule));
                assert_eq!(counts[0], counts[1], "{rule} on {term}");
            }
            assert_eq!(report.result, rewritten.result, "{term}");
            answers += 1;
        }
    }
    assert!(answers > 50, "{answers}");
}
