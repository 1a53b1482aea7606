//! Space as the papers write it: so many pointers and so many dots.

use std::cmp::Ordering;
use std::fmt;
use std::num::NonZeroU32;

use crate::run::Figure;

/// A size `nX + m`, for a chosen number of bits `X` in a pointer. It displays as `2X+1`.
///
/// Sizes are ordered by their bits. Of two with the same bits, the one with more pointers is the
/// greater, as it would be for any larger `X`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SpaceWeight {
    /// Fewer than 2³² logged positions of fewer than 2³² pointers each, so this cannot overflow.
    pointers: u64,
    dots: u32,
    pointer_bits: NonZeroU32,
}

impl SpaceWeight {
    pub(super) fn zero(pointer_bits: NonZeroU32) -> SpaceWeight {
        SpaceWeight { pointers: 0, dots: 0, pointer_bits }
    }

    pub(super) fn plus_dot(self) -> SpaceWeight {
        SpaceWeight { dots: self.dots + 1, ..self }
    }

    pub(super) fn plus_pointers(self, pointers: u32) -> SpaceWeight {
        SpaceWeight { pointers: self.pointers + u64::from(pointers), ..self }
    }

    #[inline]
    pub(super) fn value(self) -> u128 {
        u128::from(self.pointers) * u128::from(self.pointer_bits.get()) + u128::from(self.dots)
    }

    /// The value of `nX + m`.
    pub fn bits(self) -> Figure {
        Figure::exact(self.value())
    }

    /// `n`
    pub fn pointers(self) -> u64 {
        self.pointers
    }

    /// `m`
    pub fn dots(self) -> u64 {
        self.dots.into()
    }
}

impl Ord for SpaceWeight {
    #[inline]
    fn cmp(&self, other: &SpaceWeight) -> Ordering {
        let key = |size: &SpaceWeight| (size.value(), size.pointers, size.pointer_bits);
        key(self).cmp(&key(other))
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
        let n = if self.pointers == 1 { String::new() } else { self.pointers.to_string() };
        f.pad(&match (self.pointers, self.dots) {
            (0, m) => m.to_string(),
            (_, 0) => format!("{n}X"),
            (_, m) => format!("{n}X+{m}"),
        })
    }
}
