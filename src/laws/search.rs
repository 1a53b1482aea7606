//! Looking for a counterexample among many terms. They are numbered, so that a search can be split.

use serde::Serialize;

use super::{Bench, Finding, Law, Verdict};
use crate::term::{Builder, Generator, Term};

/// The closed terms of any more nodes than this are too many to number.
pub(crate) const MOST_NODES: u32 = 28;

pub(crate) enum Terms {
    /// Every closed term up to some size, smaller ones first.
    All(Census),
    /// Terms of up to about `size` nodes. One in four is open, and one in four has explicit
    /// substitutions.
    Random { count: u64, seed: u64, size: usize },
}

/// `counts[n][k]` terms have `n` nodes and `k` variables in scope.
pub(crate) struct Census {
    counts: Vec<Vec<u64>>,
}

impl Census {
    /// `size` is at most [`MOST_NODES`].
    pub(crate) fn up_to(size: u32) -> Census {
        let size = size as usize;
        let mut counts = vec![vec![0; size + 1]];
        for n in 1..=size {
            // Each variable in scope took a node to bind.
            let row = (0..=size - n).map(|k| match n {
                1 => k as u64,
                _ => {
                    let applications = (1..n - 1).map(|i| counts[i][k] * counts[n - 1 - i][k]);
                    counts[n - 1][k + 1] + applications.sum::<u64>()
                }
            });
            counts.push(row.collect());
        }
        Census { counts }
    }

    /// Takes from `number` the sizes of the classes before its own, and returns that class.
    fn class(number: &mut u64, classes: impl Iterator<Item = (usize, u64)>) -> usize {
        for (class, size) in classes {
            match number.checked_sub(size) {
                Some(rest) => *number = rest,
                None => return class,
            }
        }
        unreachable!("a term's number is below the number of terms")
    }

    fn term(&self, mut number: u64) -> Term {
        let counts = &self.counts;
        let size = Census::class(&mut number, counts.iter().map(|row| row[0]).enumerate());
        let (mut builder, mut holes) = (Builder::new(), vec![(size, number)]);
        while let Some((n, mut number)) = holes.pop() {
            let k = builder.depth() as usize;
            if n == 1 {
                builder.var(number as u32);
                continue;
            }
            // An abstraction is class 0; an application, the size of its function.
            let applications = (1..n - 1).map(|i| (i, counts[i][k] * counts[n - 1 - i][k]));
            let classes = [(0, counts[n - 1][k + 1])].into_iter().chain(applications);
            match Census::class(&mut number, classes) {
                0 => {
                    let name = builder.nameless();
                    builder.abs(name);
                    holes.push((n - 1, number));
                }
                i => {
                    builder.app();
                    holes.extend([(n - 1 - i, number / counts[i][k]), (i, number % counts[i][k])]);
                }
            }
        }
        builder.finish()
    }
}

impl Terms {
    pub(crate) fn count(&self) -> u64 {
        match self {
            Terms::All(census) => census.counts.iter().map(|row| row[0]).sum(),
            Terms::Random { count, .. } => *count,
        }
    }

    /// `number` is below [`Terms::count`].
    pub(crate) fn get(&self, number: u64) -> Term {
        match *self {
            Terms::All(ref census) => census.term(number),
            Terms::Random { seed, size, .. } => {
                let base = fastrand::Rng::with_seed(seed).u64(..);
                let mut rng = fastrand::Rng::with_seed(base.wrapping_add(number));
                let mut generator = Generator::new(rng.u64(..));
                (generator.open, generator.substitutions) = (rng.u8(..4) == 0, rng.u8(..4) == 0);
                generator.term(rng.usize(size.div_ceil(4)..=size))
            }
        }
    }
}

/// How often each verdict was given.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub(crate) struct Counts {
    pub(crate) holds: u64,
    pub(crate) fails: u64,
    pub(crate) inapplicable: u64,
    pub(crate) undecided: u64,
}

impl Counts {
    pub(crate) fn add(&mut self, verdict: &Verdict) {
        *match verdict {
            Verdict::Holds(_) => &mut self.holds,
            Verdict::Fails(_) => &mut self.fails,
            Verdict::Inapplicable(_) => &mut self.inapplicable,
            Verdict::Undecided(_) => &mut self.undecided,
        } += 1;
    }
}

pub(crate) struct Counterexample {
    pub(crate) number: u64,
    pub(crate) term: Term,
    pub(crate) finding: Finding,
}

/// What a search, or a part of one, has found.
pub(crate) struct Tally {
    pub(crate) terms: u64,
    /// In the order of the laws tested.
    pub(crate) counts: Vec<Counts>,
    /// The one with the fewest nodes, and of those the first.
    pub(crate) smallest: Option<Counterexample>,
}

impl Tally {
    pub(crate) fn new(laws: &[&Law]) -> Tally {
        Tally { terms: 0, counts: vec![Counts::default(); laws.len()], smallest: None }
    }

    /// Tests one more term.
    pub(crate) fn test(
        mut self,
        bench: &Bench,
        laws: &[&Law],
        terms: &Terms,
        number: u64,
    ) -> Tally {
        let (term, mut failed) = (terms.get(number), None);
        for (law, counts) in laws.iter().zip(&mut self.counts) {
            let finding = bench.test(law, &term);
            counts.add(&finding.verdict);
            if let Verdict::Fails(_) = finding.verdict {
                failed.get_or_insert(finding);
            }
        }
        self.terms += 1;
        self.offer(failed.map(|finding| Counterexample { number, term, finding }))
    }

    fn offer(mut self, other: Option<Counterexample>) -> Tally {
        let both = self.smallest.take().into_iter().chain(other);
        self.smallest = both.min_by_key(|found| (found.term.size(), found.number));
        self
    }

    pub(crate) fn merge(mut self, other: Tally) -> Tally {
        self.terms += other.terms;
        for (ours, theirs) in self.counts.iter_mut().zip(other.counts) {
            ours.holds += theirs.holds;
            ours.fails += theirs.fails;
            ours.inapplicable += theirs.inapplicable;
            ours.undecided += theirs.undecided;
        }
        self.offer(other.smallest)
    }
}
