//! The kinds of number that the λIAM's time is kept in.

use dashu_int::UBig;

use crate::run::Figure;

/// A count of λIAM transitions, which only ever grows.
pub(super) trait Time: Clone + Default {
    fn add(&mut self, other: &Self);

    fn add_steps(&mut self, steps: u64);

    /// The machine words that it holds outside itself.
    fn words(&self) -> usize;

    /// Whether it has outgrown its type.
    fn is_lost(&self) -> bool {
        false
    }

    fn into_figure(self) -> Figure;
}

/// A machine word, which stays at its largest value once it has overflowed.
impl Time for u64 {
    #[inline]
    fn add(&mut self, other: &u64) {
        self.add_steps(*other);
    }

    #[inline]
    fn add_steps(&mut self, steps: u64) {
        *self = self.saturating_add(steps);
    }

    fn words(&self) -> usize {
        0
    }

    fn is_lost(&self) -> bool {
        *self == u64::MAX
    }

    fn into_figure(self) -> Figure {
        self.into()
    }
}

impl Time for UBig {
    #[inline]
    fn add(&mut self, other: &UBig) {
        if !other.is_zero() {
            *self += other;
        }
    }

    #[inline]
    fn add_steps(&mut self, steps: u64) {
        *self += steps;
    }

    #[inline]
    fn words(&self) -> usize {
        Some(self.as_words().len()).filter(|&words| words > 2).unwrap_or(0)
    }

    fn into_figure(self) -> Figure {
        Figure::exact(self)
    }
}

/// `mantissa · RADIX^exponent`. Each addition is off by at most 2⁻⁵³ of its result.
#[derive(Clone, Copy, Default)]
pub(super) struct Magnitude {
    /// Below `RADIX`, and at least 1 unless the exponent is 0.
    mantissa: f64,
    exponent: u64,
}

const RADIX: f64 = (1u128 << 96) as f64;

impl Time for Magnitude {
    #[inline]
    fn add(&mut self, other: &Magnitude) {
        let (large, small) =
            if self.exponent >= other.exponent { (*self, *other) } else { (*other, *self) };
        *self = large;
        match large.exponent - small.exponent {
            0 => self.mantissa += small.mantissa,
            1 => self.mantissa += small.mantissa / RADIX,
            _ => {}
        }
        if self.mantissa >= RADIX {
            *self = Magnitude { mantissa: self.mantissa / RADIX, exponent: self.exponent + 1 };
        }
    }

    #[inline]
    fn add_steps(&mut self, steps: u64) {
        Time::add(self, &Magnitude { mantissa: steps as f64, exponent: 0 });
    }

    fn words(&self) -> usize {
        0
    }

    fn into_figure(self) -> Figure {
        if self.exponent == 0 && self.mantissa < (1u64 << f64::MANTISSA_DIGITS) as f64 {
            return (self.mantissa as u64).into();
        }
        Figure::magnitude(self.mantissa.log10() + self.exponent as f64 * RADIX.log10())
    }
}
