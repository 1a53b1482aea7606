use super::{clash_free, fuel, proofs, translations, typed};
use crate::esc::{Choice, Literal, Node, Rule, Term, bam, good, sesame};
use crate::run::{Machine, Status};

#[test]
fn sesame_takes_good_steps_within_the_bounds_of_lemmas_21_and_22() {
    let mut seen = rustc_hash::FxHashSet::default();
    for term in clash_free(60) {
        let mut machine = Literal::sesame(&term);
        let mut before = machine.read_back();
        assert_eq!(before, term);
        let (mut search, mut principal) = (0, 0);
        while let Some(rule) = machine.step().filter(|_| search + principal < 150) {
            seen.insert(rule);
            let after = machine.read_back();
            if rule.is_principal() {
                principal += 1;
                assert!(before.has_good_step(rule, &after), "{rule:?}: {before:?} to {after:?}");
            } else {
                search += 1;
                assert_eq!(before.nodes(), after.nodes(), "{rule:?}");
            }
            assert!(machine.largest_value() <= term.size(), "{term}");
            assert!(search <= term.size() * (principal + 1), "{term}");
            before = after;
        }
        if machine.is_final() && search + principal < 150 {
            assert!(before.redexes().iter().all(|r| !r.good || r.rule == Rule::W), "{term}");
            assert!(machine.collect_garbage().is_cut_free(), "{term}");
        }
    }
    assert_eq!(seen.len(), Rule::SEARCH.len() + Rule::PRINCIPAL.len());
}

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
        let term = proofs::generate(seed, true).term;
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
fn the_bam_is_basic_evaluation() {
    let mut answers = 0;
    for term in clash_free(150).filter(|term| term.free_variables().is_empty()) {
        let mut machine = Literal::bam(&term).unwrap();
        for _ in 0..40 {
            let before = machine.read_back();
            let mut basic = before.redexes();
            basic.retain(|redex| redex.basic && redex.rule != Rule::W);
            match (machine.step(), basic.as_slice()) {
                (Some(Rule::Sea1), _) => assert_eq!(before.nodes(), machine.read_back().nodes()),
                (Some(rule), &[only]) => {
                    assert_eq!((rule, machine.read_back()), (only.rule, before.reduct(only)));
                }
                (None, []) => {
                    let value = machine.pool().next();
                    assert!(matches!(value, Some(Node::Abs(_) | Node::Box | Node::Pair)));
                    let report = bam(&term, &fuel(1000)).unwrap();
                    let rewritten = good(&term, Choice::Basic, &fuel(1000));
                    assert_eq!(report.principal, rewritten.principal, "{term}");
                    assert_eq!(report.result, rewritten.result, "{term}");
                    answers += 1;
                    break;
                }
                other => panic!("{other:?} on {before:?}"),
            }
        }
    }
    assert!(answers > 50, "{answers}");
}
