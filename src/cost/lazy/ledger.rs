//! What a stretch of a by-name run costs, and how stretches add up.
//!
//! [`crate::cost`] explains the [`Span`] that a closure spends on the stack, and the [`Price`] that
//! this gives its binding.
//!
//! Every figure is relative to the start of its stretch, so it holds wherever the stretch is
//! taken again. No count is ever subtracted, so a count may be a magnitude.

use crate::cost::numbers::{Arithmetic, Number, Survivors};

/// A stretch of the run during which one closure stays on the stack, as far as a search that
/// retraces it needs to know.
#[derive(Clone, Copy, Default)]
pub(super) struct Span {
    /// The transitions of the KAM and of the λIAM.
    pub(super) kam: Number,
    pub(super) iam: Number,
    /// The growth of the λIAM's log.
    pub(super) log: Number,
    /// Its largest token, less the first log and the tape from that closure's dot down.
    pub(super) token: Number,
    /// The most closures above that one. Each was really pushed, so this is small.
    pub(super) height: i64,
}

/// What it costs to go from a variable to the code of its closure, through any chain of variables.
#[derive(Clone, Copy, Default)]
pub(super) struct Price {
    /// The KAM's `var`s. Each binding on the chain was really made, so this is small.
    pub(super) hops: i64,
    /// The λJAM's transitions beyond those, and all the λIAM's.
    pub(super) jam: Number,
    pub(super) iam: Number,
    /// As in a [`Span`].
    pub(super) log: Number,
    pub(super) token: Number,
    /// How far the λJAM's largest state on the way is above its last.
    pub(super) slack: i64,
}

/// The counts of a stretch that no search retraces.
#[derive(Clone, Copy, Default)]
pub(super) struct Tally {
    pub(super) beta: Number,
    /// The λJAM's transitions beyond the KAM's.
    pub(super) jam: Number,
    /// The growth of the λJAM's state. It only serves to use up slack, which is never more than
    /// a height, so it stops at [`AMPLE`].
    growth: i64,
    /// How far the λJAM's largest state is above its last.
    pub(super) slack: i64,
}

const AMPLE: i64 = 1 << 60;

impl Span {
    /// An `app`, as the first transition of its closure's span.
    pub(super) const APP: Span = Span {
        kam: Number::ONE,
        iam: Number::ONE,
        log: Number::ZERO,
        token: Number::ZERO,
        height: 0,
    };

    #[inline(always)]
    pub(super) fn then(&self, next: &Span, numbers: &mut impl Arithmetic) -> Span {
        let token = numbers.size(self.log, next.token);
        Span {
            kam: numbers.count(self.kam, next.kam),
            iam: numbers.time(self.iam, next.iam),
            log: numbers.size(self.log, next.log),
            token: numbers.larger(self.token, token),
            height: self.height.max(next.height),
        }
    }

    /// The same stretch, with one more dot on the tape throughout.
    #[inline(always)]
    pub(super) fn lifted(&self) -> Span {
        Span { token: self.token.bumped(1), height: self.height + 1, ..*self }
    }

    /// With one more transition, which makes no token larger.
    #[inline(always)]
    pub(super) fn stepped(&self) -> Span {
        Span { kam: self.kam.bumped(1), iam: self.iam.bumped(1), ..*self }
    }

    #[inline(always)]
    pub(super) fn pay(&mut self, price: &Price, numbers: &mut impl Arithmetic) {
        let Price { hops, iam, log, token, .. } = *price;
        *self = self
            .then(&Span { kam: Number::small(hops as u64), iam, log, token, height: 0 }, numbers);
    }

    /// The price of a closure that spent this span on the stack. If its code is a variable,
    /// `through` is the price of that.
    #[inline(always)]
    pub(super) fn price(
        &self,
        through: Option<&Price>,
        x: u32,
        numbers: &mut impl Arithmetic,
    ) -> Price {
        // The new logged position takes a pointer, and what the log has gained since this `abs`.
        // The rest of the log goes back to what it was at the `app`.
        let log = numbers.less(x, self.log);
        let (jam, iam) = (self.kam, self.iam.bumped(1));
        let Some(through) = through else {
            let token = numbers.size(log, self.token);
            return Price { hops: 1, jam, iam, log, token, slack: self.height };
        };
        let token = numbers.larger(self.token, through.token);
        Price {
            hops: through.hops + 1,
            jam: numbers.jumps(jam, through.jam),
            iam: numbers.time(iam, through.iam),
            log: numbers.size(log, through.log),
            token: numbers.size(log, token),
            slack: (self.height - through.growth(x)).max(through.slack),
        }
    }

    pub(super) fn keep(&mut self, survivors: &mut Survivors<'_>) {
        for number in [&mut self.kam, &mut self.iam, &mut self.log, &mut self.token] {
            survivors.keep(number);
        }
    }
}

impl Price {
    /// The λJAM keeps a pointer for each `var`.
    #[inline(always)]
    fn growth(&self, x: u32) -> i64 {
        self.hops.checked_mul(x.into()).map_or(AMPLE, |growth| growth.min(AMPLE))
    }

    pub(super) fn keep(&mut self, survivors: &mut Survivors<'_>) {
        for number in [&mut self.jam, &mut self.iam, &mut self.log, &mut self.token] {
            survivors.keep(number);
        }
    }
}

impl Tally {
    /// The λJAM's state grows by `growth`, and on the way is `slack` above where it ends.
    #[inline(always)]
    pub(super) fn grow(&mut self, growth: i64, slack: i64) {
        self.growth = (self.growth + growth).min(AMPLE);
        self.slack = (self.slack - growth).max(slack);
    }

    #[inline(always)]
    pub(super) fn apps(&mut self, count: i64) {
        self.growth += count;
        self.slack = (self.slack - count).max(0);
    }

    #[inline(always)]
    pub(super) fn abs(&mut self, numbers: &mut impl Arithmetic) {
        self.beta = numbers.count(self.beta, Number::ONE);
        (self.growth, self.slack) = (self.growth - 1, self.slack + 1);
    }

    #[inline(always)]
    pub(super) fn pay(&mut self, price: &Price, x: u32, numbers: &mut impl Arithmetic) {
        self.jam = numbers.jumps(self.jam, price.jam);
        self.grow(price.growth(x), price.slack);
    }

    #[inline(always)]
    pub(super) fn then(&self, next: &Tally, numbers: &mut impl Arithmetic) -> Tally {
        let (beta, jam) = (numbers.count(self.beta, next.beta), numbers.jumps(self.jam, next.jam));
        let mut sum = Tally { beta, jam, ..*self };
        sum.grow(next.growth, next.slack);
        sum
    }

    pub(super) fn keep(&mut self, survivors: &mut Survivors<'_>) {
        survivors.keep(&mut self.beta);
        survivors.keep(&mut self.jam);
    }
}
