use std::collections::HashSet;

use super::search::{Census, MOST_NODES, Tally, Terms};
use super::*;
use crate::run::Limit;

fn bench(machines: Machines, fuel: u64) -> Bench {
    Bench { machines, depth: 2, limits: Limits::default().with_fuel(fuel) }
}

fn law(name: &str) -> &'static Law {
    LAWS.iter().find(|law| law.name == name).unwrap()
}

fn search(
    bench: &Bench,
    laws: &[&Law],
    terms: &Terms,
    numbers: impl Iterator<Item = u64>,
) -> Tally {
    numbers.fold(Tally::new(laws), |tally, number| tally.test(bench, laws, terms, number))
}

fn assert_all_hold(terms: &Terms, fuel: u64, at_least: u64) {
    let laws = Vec::from_iter(LAWS);
    let tally = search(&bench(Machines::REAL, fuel), &laws, terms, 0..terms.count());
    assert_eq!(tally.smallest.map(|found| (found.term, found.finding)), None);
    for (law, counts) in laws.iter().zip(tally.counts) {
        assert!(counts.holds >= at_least, "{}: {counts:?}", law.name);
        assert!(counts.undecided <= tally.terms / 5, "{}: {counts:?}", law.name);
    }
}

#[test]
fn every_law_holds_on_all_small_terms() {
    assert_all_hold(&Terms::All(Census::up_to(8)), 100_000, 60);
}

#[test]
fn every_law_holds_on_random_terms() {
    assert_all_hold(&Terms::Random { count: 100, seed: 1, size: 25 }, 20_000, 1);
}

#[test]
fn every_law_catches_a_wrong_machine() {
    let mut caught = HashSet::new();
    for (name, machines, term, part) in wrong::faults() {
        let term = term.parse().unwrap();
        let verdict = |machines| bench(machines, 10_000_000).test(law(name), &term).verdict;
        let (right, wrong) = (verdict(Machines::REAL), verdict(machines));
        assert!(matches!(right, Verdict::Holds(_)), "{name}: {right:?}");
        assert!(matches!(&wrong, Verdict::Fails(why) if why.contains(part)), "{name}: {wrong:?}");
        caught.insert(name);
    }
    assert_eq!(caught.len(), LAWS.len());
}

#[test]
fn no_law_passes_on_a_run_that_never_ends() {
    for finding in check(&"Ω".parse().unwrap(), 0, &Limits::default().with_fuel(5000)) {
        match finding.verdict {
            Verdict::Inapplicable(_) => assert_eq!(finding.law, "linear"),
            verdict => assert_eq!(verdict, Verdict::Undecided(Limit::Fuel), "{}", finding.law),
        }
    }
}

/// The counts are sequence A135501 of the OEIS.
#[test]
fn the_census_numbers_each_closed_term_once() {
    let mut total = 0;
    for (size, count) in (2..).zip([1, 2, 4, 13, 42, 139, 506, 1915, 7558, 31092, 132170]) {
        total += count;
        assert_eq!(Terms::All(Census::up_to(size)).count(), total);
    }
    let terms = Terms::All(Census::up_to(9));
    let all: Vec<Term> = (0..terms.count()).map(|number| terms.get(number)).collect();
    assert!(all.iter().all(Term::is_closed) && all.is_sorted_by_key(Term::size));
    assert_eq!(all.iter().map(Term::to_string).collect::<HashSet<_>>().len(), all.len());
    let most = Terms::All(Census::up_to(MOST_NODES));
    assert_eq!(most.get(most.count() - 1).size(), MOST_NODES as usize);
}

#[test]
fn a_search_keeps_the_smallest_counterexample_however_it_is_split() {
    let (_, machines, ..) = wrong::faults().into_iter().find(|fault| fault.0 == "jam-kam").unwrap();
    let (bench, laws) = (bench(machines, 1000), [law("balance"), law("jam-kam")]);
    let terms = Terms::All(Census::up_to(7));
    let part = |first| {
        search(&bench, &laws, &terms, (first..terms.count()).rev().filter(|n| n % 2 == first))
    };
    let tally = part(0).merge(part(1));
    assert_eq!((tally.terms, tally.counts[0].holds), (201, 201));
    assert!(tally.counts[1].fails > 1);
    // Only an application makes the KAM take a transition.
    let smallest = tally.smallest.unwrap();
    assert_eq!((smallest.term, smallest.finding.law), ("I I".parse().unwrap(), "jam-kam"));
}
