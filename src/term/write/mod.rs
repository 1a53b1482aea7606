//! Writing terms, so that they read back α-equal.

mod excerpt;
mod naming;
mod printer;

use std::fmt;

pub(crate) use naming::ascii_name;
pub(crate) use printer::Printer;

use super::{Name, NodeId, Term};
use crate::source::Diagnostic;

/// The notations that terms are written in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notation {
    /// `λf.λx.f x`, with the source's names wherever they capture nothing
    #[default]
    Named,
    /// `\\2 1`
    DeBruijn,
    /// `00000111010`, for closed terms without explicit substitutions
    Blc,
}

impl Term {
    /// The term in `notation`, with only ASCII characters if `ascii`.
    ///
    /// # Errors
    /// If the notation cannot express the term.
    pub fn display(
        &self,
        notation: Notation,
        ascii: bool,
    ) -> Result<impl fmt::Display + '_, Diagnostic> {
        self.require_notation(notation)?;
        Ok(Printer::new(self, notation, ascii))
    }

    /// How a name of this term is spelt in the source.
    pub(crate) fn text(&self, name: Name) -> &str {
        self.names.text(name)
    }

    pub(crate) fn require_notation(&self, notation: Notation) -> Result<(), Diagnostic> {
        if notation != Notation::Blc {
            return Ok(());
        }
        let (at, what) = match (self.first_free(), self.first_substitution()) {
            (Some(at), _) => {
                (at, format!("the free variable `{}`", self.name(at).unwrap_or_default()))
            }
            (_, Some(at)) => (at, "an explicit substitution".to_owned()),
            (None, None) => return Ok(()),
        };
        Err(self
            .diagnose(at, format!("BLC cannot write {what}"), "")
            .with_help("use `--print named` or `--print debruijn`"))
    }
}

impl fmt::Display for Printer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, NodeId::ROOT, &|_| None)
    }
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Printer::new(self, Notation::Named, false).fmt(f)
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
