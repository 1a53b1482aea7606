//! Space as the papers write it: so many pointers and so many dots.

use std::cmp::Ordering;
use std::fmt;

use super::Natural;
use crate::run::Figure;

/// A size `nX + m`, for a chosen number of bits `X` in a pointer. It displays as `2X+1`.
///
/// Sizes are ordered by their bits. Of two with the same bits, the one with more pointers is the
/// greater, as it would be for any larger `X`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SpaceWeight {
    pub(super) bits: Natural,
    dots: u32,
    pointer_bits: u32,
}

impl SpaceWeight {
    pub(super) fn zero(pointer_bits: u32) -> SpaceWeight {
        SpaceWeight { bits: Natural::ZERO, dots: 0, pointer_bits }
    }

    pub(super) fn plus_dot(&self) -> SpaceWeight {
        SpaceWeight { bits: &self.bits + &Natural::ONE, dots: self.dots + 1, ..*self }
    }

    #[inline]
    pub(super) fn plus_pointers(&self, pointers: &Natural) -> SpaceWeight {
        SpaceWeight { bits: &(pointers * self.pointer_bits) + &self.bits, ..*self }
    }

    /// The value of `nX + m`.
    pub fn bits(&self) -> Figure {
        self.bits.figure()
    }

    /// `n`
    pub fn pointers(&self) -> Figure {
        self.pointer_count().figure()
    }

    pub(super) fn pointer_count(&self) -> Natural {
        (&self.bits - &self.dots().into()).divided_by(self.pointer_bits)
    }

    /// `m`
    pub fn dots(&self) -> u64 {
        self.dots.into()
    }

    /// The paper's form, with `n` as `pointers` writes it.
    pub(crate) fn formula(&self, pointers: impl FnOnce(&Figure) -> String) -> String {
        let count = self.pointers();
        let first = match count.to_u64() {
            Some(0) => return self.dots.to_string(),
            Some(1) => String::new(),
            _ => pointers(&count),
        };
        if self.dots == 0 { format!("{first}X") } else { format!("{first}X+{}", self.dots) }
    }
}

impl Ord for SpaceWeight {
    #[inline]
    fn cmp(&self, other: &SpaceWeight) -> Ordering {
        let ties = || other.dots.cmp(&self.dots).then(self.pointer_bits.cmp(&other.pointer_bits));
        self.bits.cmp(&other.bits).then_with(ties)
    }
}

impl PartialOrd for SpaceWeight {
    #[inline]
    fn partial_cmp(&self, other: &SpaceWeight) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for SpaceWeight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.formula(Figure::to_string))
    }
}
