//! Reports as text, LaTeX, SVG and HTML. Needs the feature `render`.
//!
//! ```
//! use tokam::machine::{Kind, Options};
//! use tokam::render::{self, Format, Style};
//! use tokam::{cost, run::Limits};
//!
//! let term = r"(\y.\x.x y) I I".parse()?;
//! let (options, style, limits) = (Options::default(), Style::default(), Limits::default());
//! let table = render::comparison(cost::compare(&term, Default::default(), &options, &limits)?, &style);
//! assert!(table.contains("λIAM         18      9"));
//! let page = render::trace(&term, Kind::Iam, &options, Format::Html, &style, &limits)?;
//! assert!(page.contains("Finished in 18 steps"));
//! assert!(render::trace(&term, Kind::Iam, &options, Format::Svg, &style, &limits).is_err());
//! # Ok::<(), tokam::source::Diagnostic>(())
//! ```

mod abbreviations;
pub(crate) mod comparison;
pub(crate) mod costs;
mod documents;
pub(crate) mod esc;
pub(crate) mod figure;
pub(crate) mod folded;
pub(crate) mod growth;
pub(crate) mod halt;
pub(crate) mod latex;
pub(crate) mod laws;
pub(crate) mod machines;
mod markup;
pub(crate) mod net;
pub(crate) mod normal;
pub(crate) mod number;
mod parts;
mod plot;
pub(crate) mod profile;
pub(crate) mod reduction;
pub(crate) mod report;
pub(crate) mod search;
mod style;
pub(crate) mod sweep;
pub(crate) mod table;
pub(crate) mod trace;
pub(crate) mod types;
pub(crate) mod viewer;

pub use costs::cost;
pub use documents::{comparison, derivation, net, trace, tree};
pub use latex::latex_package;
pub use style::{Format, Style};
pub(crate) use style::{clip, columns_of};
