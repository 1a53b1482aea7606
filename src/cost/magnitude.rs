//! Counts known only to their first digits.

use dashu_int::UBig;
use dashu_int::ops::BitTest;

use crate::run::Figure;

/// `mantissa · RADIX^exponent`. Each addition is off by at most 2⁻⁵³ of its result.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Magnitude {
    /// Below `RADIX`, and at least 1 unless the exponent is 0.
    mantissa: f64,
    exponent: u64,
}

const RADIX_BITS: usize = 96;
const RADIX: f64 = (1u128 << RADIX_BITS) as f64;

impl Magnitude {
    /// `count` may be negative only if it is then added to a far larger magnitude.
    #[inline]
    pub(super) fn small(count: i64) -> Magnitude {
        Magnitude { mantissa: count as f64, exponent: 0 }
    }

    pub(super) fn of(count: &UBig) -> Magnitude {
        let exponent = count.bit_len().saturating_sub(1) / RADIX_BITS;
        let dropped = exponent.saturating_sub(1) * RADIX_BITS;
        let top = (count >> dropped).to_f64().value();
        Magnitude {
            mantissa: if exponent > 0 { top / RADIX } else { top },
            exponent: exponent as u64,
        }
    }

    #[inline]
    pub(super) fn plus(self, other: Magnitude) -> Magnitude {
        const SCALES: [f64; 3] = [1.0, 1.0 / RADIX, 0.0];
        let exponent = self.exponent.max(other.exponent);
        let scaled = |m: Magnitude| m.mantissa * SCALES[(exponent - m.exponent).min(2) as usize];
        match scaled(self) + scaled(other) {
            mantissa @ ..RADIX => Magnitude { mantissa, exponent },
            mantissa => Magnitude { mantissa: mantissa / RADIX, exponent: exponent + 1 },
        }
    }

    /// Whether adding a few billions would leave it as it is.
    #[inline]
    pub(super) fn dwarfs_offsets(self) -> bool {
        self.exponent > 0
    }

    /// It is exact below 2⁵³.
    pub(super) fn figure(self) -> Figure {
        if self.exponent == 0 && self.mantissa < (1u64 << f64::MANTISSA_DIGITS) as f64 {
            return (self.mantissa as u64).into();
        }
        Figure::magnitude(self.mantissa.log10() + self.exponent as f64 * RADIX.log10())
    }
}
