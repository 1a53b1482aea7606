//! Reports as text, LaTeX, SVG and HTML. Nothing here opens a file. Where output streams
//! or needs more than a report holds, it calls the library for it.

pub(crate) mod costs;
pub(crate) mod esc;
pub(crate) mod figure;
pub(crate) mod latex;
pub(crate) mod laws;
pub(crate) mod markup;
pub(crate) mod net;
pub(crate) mod normal;
pub(crate) mod number;
mod plot;
pub(crate) mod profile;
pub(crate) mod report;
mod style;
pub(crate) mod sweep;
pub(crate) mod table;
pub(crate) mod trace;
pub(crate) mod types;
pub(crate) mod viewer;

pub(crate) use style::{Style, asciify, clip, columns_of};
