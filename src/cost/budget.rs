//! How much arithmetic on long numbers a run may do, and what it gives up when that is spent.

use super::numbers::{Number, Numbers};
use crate::run::{Figure, Limits};

/// Each unit of fuel also pays for adding this many machine words.
const WORDS_PER_FUEL: u64 = 16;

/// Making a sum takes about as long as adding this many more words.
const OVERHEAD: u64 = 24;

/// Exact λIAM times count as quick up to this many words of arithmetic, and bytes of digits.
const QUICK: Allowance = Allowance { words: 500_000_000, bytes: 128 << 20 };
/// The other counts have far fewer digits, and are given up only much later.
const BEARABLE: Allowance =
    Allowance { words: if cfg!(test) { 500_000 } else { 4_000_000_000 }, bytes: 512 << 20 };

#[derive(Clone, Copy)]
struct Allowance {
    words: u64,
    bytes: usize,
}

/// Which digits are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Precision {
    /// All of them.
    Exact,
    /// All that come quickly.
    Quick,
    /// Five of the λIAM's time.
    Approximate,
}

#[derive(Clone, Copy)]
pub(super) struct Budget {
    precision: Precision,
    words: u64,
    memory: usize,
}

impl Budget {
    pub(super) fn new(precision: Precision, limits: &Limits) -> Budget {
        let spare = if precision == Precision::Exact { 1 << 24 } else { 2 * BEARABLE.words };
        let words = limits.fuel.saturating_mul(WORDS_PER_FUEL).saturating_add(spare);
        Budget { precision, words, memory: limits.memory }
    }

    /// Turns to magnitudes where that is due. `live` is the bytes of digits still in use.
    pub(super) fn review(&self, numbers: &mut Numbers, live: usize) {
        let is_over = |allowance: Allowance, share: usize| {
            self.precision != Precision::Exact
                && (numbers.work + OVERHEAD * numbers.sums > allowance.words
                    || live > allowance.bytes.min(self.memory / share))
        };
        let (time, counts) = (is_over(QUICK, 32), is_over(BEARABLE, 8));
        numbers.rounds_time |= time || self.is_approximate();
        numbers.rounds_counts |= counts;
    }

    /// A λIAM time, as it is to be reported.
    pub(super) fn time_figure(&self, numbers: &Numbers, time: Number) -> Figure {
        if self.is_approximate() { numbers.rounded_figure(time) } else { numbers.figure(time) }
    }

    fn is_approximate(&self) -> bool {
        self.precision == Precision::Approximate
    }

    pub(super) fn is_spent(&self, numbers: &Numbers) -> bool {
        numbers.work > self.words
    }
}
