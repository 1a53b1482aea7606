//! The token machines' costs, kept beside a run of the KAM.
//!
//! Where the KAM goes from a variable straight to a closure, a token searches for it, by
//! retracing the run backwards from the closure's `abs` to its `app`. So each closure has a
//! *price*, fixed at its `abs`: what the token did while the closure was on the stack. The
//! λJAM retraces one transition for each of the KAM's, and the λIAM all of its own. Nothing
//! of the run is recorded, so memory follows the KAM's live closures.

use super::numbers::Time;
use crate::machine::tuned::{Ledger, Steps};
use crate::run::Figure;

/// The size of a token, or a difference of two. A token's pointers stand for distinct `var`
/// transitions of the KAM, of which there are under 2⁶⁴, so this cannot overflow.
type Size = i128;

/// What has happened since the top closure of the stack was pushed.
#[derive(Default)]
struct Frame<T> {
    /// The λIAM's transitions beyond the KAM's.
    extra: T,
    /// The λIAM's largest token, not counting the tape from this closure's dot down.
    token: Size,
    /// The most closures that have been above it.
    height: u64,
}

/// What entering a closure costs, through any chain of variables.
#[derive(Clone, Default)]
pub(super) struct Price<T> {
    /// The transitions beyond the KAM's.
    iam: T,
    jam: u128,
    /// The λIAM's largest token on the way and its final log, less its log at the start.
    token: Size,
    shift: Size,
    /// The λJAM's largest state on the way, less its state at the start.
    jam_space: u64,
}

#[derive(Default)]
pub(super) struct Pushed<T> {
    outer: Frame<T>,
    /// The KAM's transitions and the λIAM's log at the `app`.
    step: u64,
    log: Size,
    /// The price of the variable that is the closure's code, or else zero.
    through: Price<T>,
}

#[derive(Default)]
pub(super) struct Accounts<T> {
    pointer_bits: u64,
    top: Frame<T>,
    /// The size of the λIAM's log.
    log: Size,
    jam_extra: u128,
    jam_space: u128,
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

impl<T: Time> Accounts<T> {
    pub(super) fn new(pointer_bits: u32, most_words: u64) -> Self {
        Accounts { pointer_bits: pointer_bits.into(), most_words, ..Accounts::default() }
    }

    /// The totals, given what is still on the stack, bottom first.
    pub(super) fn close(
        mut self,
        steps: Steps,
        stack: impl DoubleEndedIterator<Item = Pushed<T>>,
    ) -> Totals {
        for pushed in stack.rev() {
            self.leave(pushed.outer);
        }
        self.top.extra.add_steps(steps.total());
        Totals {
            jam: Figure::exact((self.jam_extra + u128::from(steps.total())).into()),
            iam: self.top.extra.into_figure(),
            iam_space: Figure::exact(self.top.token.unsigned_abs().into()),
            jam_space: Figure::exact(self.jam_space.into()),
        }
    }

    /// Pops the top frame, and adds what happened in it to the one below.
    #[inline(always)]
    fn leave(&mut self, outer: Frame<T>) -> Frame<T> {
        let inner = std::mem::replace(&mut self.top, outer);
        self.top.extra.add(&inner.extra);
        self.top.token = self.top.token.max(inner.token + 1);
        self.top.height = self.top.height.max(inner.height + 1);
        inner
    }

    /// The λJAM's state has a position for each `var`, and a dot for each closure on the stack.
    #[inline(always)]
    fn note_jam_space(&mut self, steps: Steps, above: u64) {
        let positions = u128::from(steps.var) * u128::from(self.pointer_bits);
        self.jam_space =
            self.jam_space.max(positions + u128::from(steps.app - steps.abs) + u128::from(above));
    }
}

impl<T: Time> Ledger for Accounts<T> {
    type Pushed = Pushed<T>;
    type Bound = Price<T>;

    #[inline(always)]
    fn app(&mut self, steps: Steps, through: Option<&Price<T>>) -> Pushed<T> {
        self.note_jam_space(steps, 1);
        let through = through.cloned().unwrap_or_default();
        self.words += through.iam.words() as u64;
        let outer = std::mem::replace(&mut self.top, Frame { token: self.log, ..Frame::default() });
        Pushed { outer, step: steps.total(), log: self.log, through }
    }

    #[inline(always)]
    fn abs(&mut self, steps: Steps, pushed: Pushed<T>) -> Price<T> {
        let Pushed { outer, step, log, mut through } = pushed;
        let inner = self.leave(outer);
        let retraced = steps.total() - step;
        let mut iam = inner.extra;
        if through.iam.words() > iam.words() {
            std::mem::swap(&mut iam, &mut through.iam);
        }
        iam.add(&through.iam);
        iam.add_steps(retraced);
        self.words += 2 * iam.words() as u64;
        // The new logged position takes a pointer and all the log that is above this binder's.
        let position = Size::from(self.pointer_bits) - self.log;
        Price {
            iam,
            jam: u128::from(retraced) + through.jam,
            token: position + inner.token.max(log + through.token),
            shift: position + log + through.shift,
            jam_space: self.pointer_bits.saturating_add(inner.height.max(through.jam_space)),
        }
    }

    #[inline(always)]
    fn var(&mut self, steps: Steps, price: &Price<T>) {
        self.note_jam_space(steps, price.jam_space);
        self.jam_extra += price.jam;
        self.top.extra.add(&price.iam);
        self.words += price.iam.words() as u64;
        self.top.token = self.top.token.max(self.log + price.token);
        self.log += price.shift;
    }

    fn take_fresh_bytes(&mut self) -> usize {
        8 * (self.words - std::mem::replace(&mut self.words_reported, self.words)) as usize
    }

    fn wants_pause(&self) -> bool {
        self.words - self.words_reported > 1 << 18
    }

    fn pushed_bytes(pushed: &Pushed<T>) -> usize {
        8 * (pushed.outer.extra.words() + pushed.through.iam.words())
    }

    fn bound_bytes(price: &Price<T>) -> usize {
        8 * price.iam.words()
    }

    fn is_exhausted(&self) -> bool {
        self.words > self.most_words || self.top.extra.is_lost()
    }
}
