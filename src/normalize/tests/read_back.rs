use crate::machine::{Direction, Outcome, measure};
use crate::machine::{Iam, LoggedPosition, OnTerm, Options, Tape, TapeItem};
use crate::normalize::{Interaction, ReadBack, by_cut_elimination, by_interaction, by_need};
use crate::run::{Limits, Status};
use crate::term::{Generator, Node, NodeId, Term};

fn interaction(term: &Term, fuel: u64) -> ReadBack<Interaction> {
    by_interaction(term, &Options::default(), &Limits::default().with_fuel(fuel))
}

#[test]
fn the_three_ways_agree_on_generated_terms() {
    let (mut generator, mut compared) = (Generator::new(1), 0);
    let limits = Limits::default().with_fuel(500);
    for round in 0..1500 {
        (generator.open, generator.substitutions) = (round % 2 == 0, round % 3 == 0);
        let term = generator.term(4 + round % 40);
        let Ok(normal) = by_need(&term, &limits) else { continue };
        let asked = interaction(&term, 1_000_000);
        let cut_free = by_cut_elimination(&term, &Limits::default()).term;
        assert_eq!(cut_free.as_ref(), Some(&normal), "{term}");
        if asked.status != Status::Fuel {
            let is_variable = |&at: &NodeId| normal.children(at)[0].is_none();
            assert_eq!(
                asked.figures.queries,
                normal.positions().filter(is_variable).count() as u64
            );
            assert_eq!(asked.term, Some(normal), "{term}");
            compared += 1;
        }
    }
    assert!(compared > 1300, "{compared}");
}

#[test]
fn a_discarded_argument_may_diverge() {
    for (term, normal) in [
        ("K I Ω", "I"),
        (r"\f.f (K x Ω) (false Ω f)", r"\f.f x f"),
        ("x[y<-Ω]", "x"),
        (r"Y (\r n. iszero n z (s (r (pred n)))) 2", "s (s z)"),
    ] {
        let (term, normal) = (term.parse().unwrap(), normal.parse().ok());
        assert_eq!(interaction(&term, u64::MAX).term, normal);
        assert_eq!(by_cut_elimination(&term, &Limits::default()).term, normal);
    }
}

#[test]
fn a_term_without_a_normal_form_uses_exactly_its_fuel() {
    for term in ["Ω", "x Ω", "Y f", "Y K"].map(|text| text.parse().unwrap()) {
        let asked = interaction(&term, 5000);
        assert_eq!((asked.status, asked.figures.steps, asked.term), (Status::Fuel, 5000, None));
        let cut = by_cut_elimination(&term, &Limits::default().with_fuel(5000));
        assert_eq!((cut.status, cut.figures.steps, cut.term), (Status::Fuel, 5000, None));
    }
}

#[test]
fn interaction_keeps_the_names_of_the_source() {
    let found = interaction(&r"(\t.\u.t (\v.v u) w) (\p q.q p)".parse().unwrap(), 1000);
    assert_eq!(found.term.unwrap().to_string(), "λu.w (λv.v u)");
}

/// The queries on the literal machine, each from a copy of the answer that it is about. Returns
/// their transitions and largest token; all but those that lead to the last leaf count twice.
fn literal(term: &Term, question: &[TapeItem<LoggedPosition>], is_last: bool) -> (u64, u64) {
    let at_depth = |depth| {
        let tape: Tape<_> = question.iter().cloned().chain([TapeItem::Dots(depth)]).collect();
        let mut iam = Iam::in_state(term, NodeId::ROOT, Direction::Down, Vec::new(), tape);
        let report = measure("iam", &mut iam, term.pointer_bits(), &Limits::default());
        (iam.outcome() != Some(Outcome::Abstraction)).then_some((iam, report))
    };
    let (iam, report) = (0..).find_map(at_depth).unwrap();
    let mut answer: Vec<_> = iam.tape().items().map(TapeItem::cloned).collect();
    let arguments = match answer.pop_if(|item| matches!(item, TapeItem::Dots(_))) {
        Some(TapeItem::Dots(n)) => n,
        _ => 0,
    };
    let mut figures = (report.run.steps * if is_last { 1 } else { 2 }, report.space);
    for i in 0..arguments {
        let opaque = TapeItem::Position(LoggedPosition::new(NodeId::ROOT, []));
        let question = [&answer[..], &[TapeItem::Dots(i), opaque]].concat();
        let (steps, space) = literal(term, &question, is_last && i + 1 == arguments);
        figures = (figures.0 + steps, figures.1.max(space));
    }
    figures
}

#[test]
fn the_figures_are_those_of_the_literal_machine() {
    let (mut generator, mut with_arguments) = (Generator::new(2), 0);
    for round in 0..400 {
        generator.substitutions = round % 3 == 0;
        let term = generator.term(10 + round % 30);
        let ReadBack { term: Some(normal), figures, .. } = interaction(&term, 3000) else {
            continue;
        };
        assert_eq!((figures.steps, figures.largest_token), literal(&term, &[], true), "{term}");
        assert_eq!(interaction(&term, figures.steps).status, Status::Finished);
        assert_eq!(interaction(&term, figures.steps - 1).status, Status::Fuel);
        let is_application = |at| matches!(normal.node(at), Node::App { .. });
        with_arguments += usize::from(normal.positions().any(is_application));
    }
    assert!(with_arguments > 100, "{with_arguments}");
}

#[test]
fn interaction_holds_one_token_however_many_arguments_wait() {
    // 600 arguments wait at once, and a copy of the token for each would take megabytes.
    let term = r"\f x. 600 (\t.f t x) x".parse().unwrap();
    let limits = Limits::default().with_memory(1 << 20);
    let found = by_interaction(&term, &Options::default(), &limits);
    assert_eq!(found.term, Some(by_need(&term, &Limits::default()).unwrap()));
}
