use super::*;
use crate::machine::{self, Kind, Options, tests::computing_terms, tuned};
use crate::run::Rule;
use crate::term::Generator;

fn reduction(text: &str, strategy: Strategy) -> Reduction {
    Reduction::new(text.parse().unwrap(), strategy, &Limits::default()).unwrap()
}

#[test]
fn the_kam_takes_one_abs_for_each_beta_step_and_finds_the_same_term() {
    let limits = Limits::default().with_memory(1 << 20);
    let mut compared = 0;
    for term in computing_terms(6, 200) {
        let mut reduction = Reduction::new(term.clone(), Strategy::WeakHead, &limits).unwrap();
        let run = reduction.finish();
        if run.status == Status::Finished {
            let kam = machine::run(&term, Kind::Kam, &Options::default(), &limits).unwrap();
            assert_eq!(kam.run.transitions.get("abs"), run.steps, "{term}");
            let (value, _) =
                tuned::run_kam(&term, Default::default(), 1, &limits).1.read_back(usize::MAX, "…");
            assert_eq!(&value, reduction.term());
            compared += 1;
        }
    }
    assert!(compared > 190);
}

#[test]
fn machinery_example_6_1() {
    let mut reduction = reduction(r"(\x.x x) (\y.y)", Strategy::LinearHead);
    for (rule, term) in [
        ("dB", "(x x)[x←λy.y]"),
        ("ls", "((λy.y) x)[x←λy.y]"),
        ("dB", "y[y←x][x←λy.y]"),
        ("ls", "x[y←x][x←λy.y]"),
        ("ls", "(λy.y)[y←x][x←λy.y]"),
        ("gc", "(λy.y)[x←λy.y]"),
        ("gc", "λy.y"),
    ] {
        assert_eq!(reduction.step().unwrap().map(Rule::name), Some(rule));
        assert_eq!(reduction.term().to_string(), term);
    }
    assert_eq!(reduction.step(), Ok(None));
}

#[test]
fn substitution_never_captures() {
    let mut reduction = reduction(r"(\u.\v.u) v", Strategy::Head);
    reduction.finish();
    assert_eq!(reduction.term().to_string(), "λv'.v");
}

#[test]
fn only_head_reduction_goes_under_abstractions() {
    assert_eq!(reduction(r"\x.I x (I x)", Strategy::WeakHead).finish().steps, 0);
    assert_eq!(reduction(r"\x.I x (I x)", Strategy::Head).finish().steps, 1);
}

/// Machinery prop. 6.2.
#[test]
fn the_linear_head_normal_form_unfolds_to_the_head_normal_form() {
    let mut generator = Generator::new(7);
    (generator.open, generator.substitutions) = (true, true);
    let limits = Limits::default().with_fuel(100).with_memory(1 << 18);
    let mut compared = 0;
    for _ in 0..300 {
        let term = generator.term(25);
        let mut linear = Reduction::new(term.clone(), Strategy::LinearHead, &limits).unwrap();
        let unfolded = unfold(&term, &limits).unwrap();
        let mut head = Reduction::new(unfolded, Strategy::Head, &limits).unwrap();
        if [linear.finish().status, head.finish().status] == [Status::Finished; 2] {
            assert_eq!(&unfold(linear.term(), &limits).unwrap(), head.term(), "{term}");
            compared += 1;
        }
    }
    assert!(compared > 250);
}

#[test]
fn a_local_search_finds_the_redex_that_a_whole_pass_does() {
    use Strategy::{Applicative, Head, Normal, Value, WeakHead};
    let (mut generator, mut steps) = (Generator::new(8), 0);
    generator.open = true;
    let terms = computing_terms(8, 100).into_iter().chain((0..200).map(|_| generator.term(40)));
    for start in terms {
        for strategy in [WeakHead, Head, Normal, Applicative, Value] {
            let mut reduction =
                Reduction::new(start.clone(), strategy, &Limits::default()).unwrap();
            for _ in 0..40 {
                let (term, meter) = (reduction.term(), &mut Meter::new(&Limits::default()));
                let expected = strategy.redex(term).map(|it| it.contract(term, meter).unwrap());
                let found = reduction.step().unwrap().map(|_| reduction.term());
                assert_eq!(found, expected.as_ref(), "{strategy:?} on {start}");
                let Some(size @ ..1000) = found.map(Term::size) else { break };
                assert_eq!(reduction.size(), size);
                steps += 1;
            }
        }
    }
    assert!(steps > 3000, "{steps}");
}

#[test]
fn a_step_that_is_too_large_changes_nothing() {
    let (term, limits): (Term, _) =
        (r"(\x. x x x x x x x x) 5000".parse().unwrap(), Limits::default());
    let mut reduction =
        Reduction::new(term.clone(), Strategy::Normal, &limits.with_memory(1 << 20)).unwrap();
    assert_eq!((reduction.step(), reduction.size()), (Err(Limit::Memory), term.size()));
}
