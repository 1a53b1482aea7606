//! The pieces in which a normal form comes out.

use crate::term::Name;

/// A piece of a normal form. They come in the order of the text.
///
/// Variables are numbered from 0: first [`super::Normalizer::free`], then the bound ones from the outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Event {
    /// An abstraction, with the name that it has in the source.
    Abs(Name),
    /// A variable, applied to the next so many terms.
    Head { variable: u32, arguments: u32 },
    /// The end of some scopes, after which so many variables are left.
    Leave { variables: u32 },
}

/// An event in one word, so that many are written and compared quickly. The high half is the
/// nodes that it adds, or [`ABS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Packed(u64);

const ABS: u32 = u32::MAX;

impl Packed {
    #[inline(always)]
    pub(super) fn new(event: Event) -> Packed {
        let (high, low) = match event {
            Event::Abs(name) => (ABS, name.index() as u32),
            Event::Head { variable, arguments } => (1 + arguments, variable),
            Event::Leave { variables } => (0, variables),
        };
        Packed(u64::from(high) << 32 | u64::from(low))
    }

    #[inline(always)]
    pub(crate) fn get(self) -> Event {
        match ((self.0 >> 32) as u32, self.0 as u32) {
            (ABS, name) => Event::Abs(Name::numbered(name)),
            (0, variables) => Event::Leave { variables },
            (nodes, variable) => Event::Head { variable, arguments: nodes - 1 },
        }
    }

    /// The nodes that it adds to the normal form.
    #[inline(always)]
    pub(crate) fn size(&self) -> u64 {
        let high = (self.0 >> 32) as u32;
        (if high == ABS { 1 } else { high }).into()
    }
}
