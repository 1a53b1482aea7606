use super::*;
use crate::machine::{self, Kind, tests::computing_terms};

#[test]
fn computed_figures_are_those_of_the_runs() {
    let limits = Limits::default();
    for (bits, term) in (1..8).cycle().zip(computing_terms(8, 600)) {
        let options = Options::default().with_pointer_bits(bits);
        let cost = exact(&term, &options, &limits).unwrap();
        for (kind, steps, space) in [
            (Kind::Kam, &cost.kam, &cost.kam_space),
            (Kind::Jam, &cost.jam, &cost.jam_space),
            (Kind::Iam, &cost.iam, &cost.iam_space),
        ] {
            let report = machine::run(&term, kind, &options, &limits).unwrap();
            let figures = (Some(report.run.steps), Some(report.space));
            assert_eq!((steps.to_u64(), space.to_u64()), figures, "{kind:?} on {term}");
        }
        assert_eq!(approximate(&term, &options, &limits).unwrap(), cost);
        assert_eq!(compute::<UBig>(&term, &options, &limits, u64::MAX).unwrap(), cost);
    }
}

#[test]
fn magnitudes_agree_with_the_closed_form() {
    // n identities in a row take 2ⁿ⁺¹ − 4 transitions.
    for n in [60, 97, 500, 5000] {
        let term = "I ".repeat(n).parse().unwrap();
        let cost = approximate(&term, &Options::default(), &Limits::default()).unwrap();
        assert!(!cost.iam.is_exact());
        assert!((cost.iam.log10() - (n + 1) as f64 * 2f64.log10()).abs() < 1e-9);
    }
}

#[test]
fn partial_figures_never_pass_the_whole() {
    for term in computing_terms(9, 50) {
        let whole = exact(&term, &Options::default(), &Limits::default()).unwrap();
        let half = Limits::default().with_fuel(whole.kam.to_u64().unwrap() / 2);
        let part = exact(&term, &Options::default(), &half).unwrap();
        assert_eq!(part.status, Status::Fuel);
        assert!(part.iam.to_u64() < whole.iam.to_u64() && part.jam.to_u64() < whole.jam.to_u64());
        assert!(part.iam_space.to_u64() <= whole.iam_space.to_u64());
    }
}

#[test]
fn times_cross_the_end_of_a_machine_word() {
    for n in 61..67 {
        let cost = exact(&"I ".repeat(n).parse().unwrap(), &Options::default(), &Limits::default());
        let cost = cost.unwrap();
        assert_eq!(
            (cost.status, cost.iam.to_string()),
            (Status::Finished, ((2u128 << n) - 4).to_string())
        );
    }
}
