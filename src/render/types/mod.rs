//! Type derivations, as users see them.

pub(crate) mod latex;
mod names;
mod sheet;
pub(crate) mod spell;
pub(crate) mod text;
mod visits;

pub(crate) use sheet::Sheet;
pub use sheet::{Extent, Weight};
