//! Type derivations, as users see them.

pub(crate) mod latex;
mod names;
mod sheet;
mod spell;
pub(crate) mod text;
mod trace;
mod visits;

pub(crate) use sheet::{Extent, Sheet};
