//! The token machines' costs, kept beside a run of the KAM.
//!
//! Where the KAM goes from a variable straight to a closure, a token searches for it, by
//! retracing the run backwards from the closure's `abs` to its `app`. So each closure has a
//! *price*, fixed at its `abs`: what the token did while the closure was on the stack. The
//! λJAM retraces one transition for each of the KAM's, and the λIAM all of its own. Nothing
//! of the run is recorded, so memory follows the KAM's live closures.

use super::numbers::{Size, Time};
use crate::machine::tuned::{Ledger, Steps};
use crate::run::Figure;

/// What has happened since the top closure of the stack was pushed.
#[derive(Default)]
struct Frame<T, S> {
    /// The λIAM's transitions beyond the KAM's.
    extra: T,
    /// The λIAM's largest token, not counting the tape below this closure's dot.
    token: S,
    /// The most closures that have been above it.
    height: u64,
}

/// What entering a closure costs, through any chain of variables.
#[derive(Clone, Default)]
pub(super) struct Price<T, S> {
    /// The transitions beyond the KAM's.
    iam: T,
    jam: u128,
    /// The λIAM's largest token on the way and its final log, less its log at the start.
    token: S,
    shift: S,
    /// The λJAM's largest state on the way, less its state at the start.
    jam_space: u64,
}

#[derive(Default)]
pub(super) struct Pushed<T, S> {
    outer: Frame<T, S>,
    /// The KAM's transitions and the λIAM's log at the `app`.
    step: u64,
    log: S,
    /// The price of the variable that is the closure's code, or else zero.
    through: Price<T, S>,
}

pub(super) struct Accounts<T, S> {
    pointer_bits: u32,
    top: Frame<T, S>,
    /// The size of the λIAM's log.
    log: S,
    jam_extra: u128,
    jam_space: u64,
    overflowed: bool,
    /// The machine words of big numbers handled so far, and the most allowed.
    words: u64,
    words_reported: u64,
    most_words: u64,
}

pub(super) struct Totals {
    pub(super) jam: Figure,
    pub(super) iam: Figure,
    pub(super) iam_space: Figure,
    pub(super) jam_space: Figure,
}

impl<T: Time, S: Size> Accounts<T, S> {
    pub(super) fn new(pointer_bits: u32, most_words: u64) -> Self {
        Accounts {
            pointer_bits,
            top: Frame::default(),
            log: S::default(),
            jam_extra: 0,
            jam_space: 0,
            overflowed: false,
            words: 0,
            words_reported: 0,
            most_words,
        }
    }

    pub(super) fn is_out_of_words(&self) -> bool {
        self.words > self.most_words
    }

    /// The totals, or `None` if `S` was too small.
    pub(super) fn close(
        mut self,
        steps: Steps,
        stack: impl DoubleEndedIterator<Item = Pushed<T, S>>,
    ) -> Option<Totals> {
        for pushed in stack.rev() {
            self.leave(pushed.outer);
        }
        self.top.extra.add_steps(steps.total());
        (!self.overflowed).then(|| Totals {
            jam: Figure::exact((self.jam_extra + u128::from(steps.total())).into()),
            iam: self.top.extra.into_figure(),
            iam_space: self.top.token.into_figure(),
            jam_space: self.jam_space.into(),
        })
    }

    /// Pops the top frame, and adds what happened in it to the one below.
    #[inline(always)]
    fn leave(&mut self, outer: Frame<T, S>) -> Frame<T, S> {
        let inner = std::mem::replace(&mut self.top, outer);
        self.top.extra.add(&inner.extra);
        raise(&mut self.top.token, inner.token.clone() + &S::from(1));
        self.top.height = self.top.height.max(inner.height + 1);
        inner
    }

    /// The λJAM's state has a position for each `var`, and a dot for each closure on the stack.
    #[inline(always)]
    fn note_jam_space(&mut self, steps: Steps, above: u64) {
        let positions = steps.var.saturating_mul(self.pointer_bits.into());
        self.jam_space =
            self.jam_space.max(positions.saturating_add(steps.app - steps.abs + above));
    }
}

#[inline(always)]
fn raise<S: Ord>(peak: &mut S, candidate: S) {
    if candidate > *peak {
        *peak = candidate;
    }
}

impl<T: Time, S: Size> Price<T, S> {
    fn words(&self) -> usize {
        self.iam.words() + self.token.words() + self.shift.words()
    }
}

impl<T: Time, S: Size> Ledger for Accounts<T, S> {
    type Pushed = Pushed<T, S>;
    type Bound = Price<T, S>;

    #[inline(always)]
    fn app(&mut self, steps: Steps, through: Option<&Price<T, S>>) -> Pushed<T, S> {
        self.note_jam_space(steps, 1);
        let through = through.cloned().unwrap_or_default();
        self.words += (through.words() + 2 * self.log.words()) as u64;
        let frame = Frame { token: self.log.clone(), ..Frame::default() };
        let outer = std::mem::replace(&mut self.top, frame);
        Pushed { outer, step: steps.total(), log: self.log.clone(), through }
    }

    #[inline(always)]
    fn abs(&mut self, steps: Steps, pushed: Pushed<T, S>) -> Price<T, S> {
        let Pushed { outer, step, log, through } = pushed;
        let Frame { extra: mut iam, token, height } = self.leave(outer);
        let retraced = steps.total() - step;
        iam.add_steps(retraced);
        iam.add(&through.iam);
        // The new logged position takes a pointer and all the log that is above this binder's.
        let position = S::from(self.pointer_bits) - &self.log;
        let shift = log + &position;
        let token = (token + &position).max(through.token + &shift);
        self.overflowed |= token.is_too_large();
        let jam_space = u64::from(self.pointer_bits) + height.max(through.jam_space);
        let jam = through.jam + u128::from(retraced);
        let mut price = Price { iam, jam, token, shift: shift + &through.shift, jam_space };
        if self.overflowed {
            (price.token, price.shift, self.log) = Default::default();
        }
        self.words += 2 * price.words() as u64;
        price
    }

    #[inline(always)]
    fn var(&mut self, steps: Steps, price: &Price<T, S>) {
        self.note_jam_space(steps, price.jam_space);
        self.jam_extra += price.jam;
        self.top.extra.add(&price.iam);
        self.words += price.words() as u64;
        if !self.overflowed {
            raise(&mut self.top.token, self.log.clone() + &price.token);
            self.log = std::mem::take(&mut self.log) + &price.shift;
            self.overflowed = self.top.token.is_too_large();
        }
    }

    fn take_fresh_bytes(&mut self) -> usize {
        8 * (self.words - std::mem::replace(&mut self.words_reported, self.words)) as usize
    }

    fn pushed_bytes(pushed: &Pushed<T, S>) -> usize {
        let frame = pushed.outer.extra.words() + pushed.outer.token.words();
        8 * (frame + pushed.log.words() + pushed.through.words())
    }

    fn bound_bytes(price: &Price<T, S>) -> usize {
        8 * price.words()
    }

    fn is_exhausted(&self) -> bool {
        self.overflowed || self.is_out_of_words()
    }
}
