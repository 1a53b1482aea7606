//! Type derivations, as users see them.

pub(crate) mod latex;
mod names;
pub(crate) mod profile;
mod sheet;
mod spell;
pub(crate) mod text;
mod trace;
mod visits;

pub(crate) use sheet::{Extent, Sheet};
