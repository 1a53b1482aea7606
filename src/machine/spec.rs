//! What a machine is called, what it takes, and how it is run.

use super::{Goal, Options, Report};
use crate::run::Limits;
use crate::source::Diagnostic;
use crate::term::Term;

/// What only some machines take.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Takes {
    /// Free variables and explicit substitutions, or else it has its own words to refuse them.
    AnyTerm,
    Depth,
    Backwards,
    Policy,
    NormalForm,
}

pub(crate) struct Spec {
    /// Its name in options and JSON, and in the papers.
    pub(crate) name: &'static str,
    pub(crate) title: &'static str,
    pub(crate) takes: &'static [Takes],
    /// The fastest way to run it, on a term and options that it admits.
    pub(crate) runner: fn(&Term, &Options, &Limits) -> Result<Report, Diagnostic>,
}

impl Spec {
    pub(crate) fn admit(&self, term: &Term, options: &Options) -> Result<(), Diagnostic> {
        let (who, takes) = (format!("the {}", self.title), |it| self.takes.contains(&it));
        match options.goal {
            Goal::NormalForm if !takes(Takes::NormalForm) => {
                return Err(Diagnostic::new(format!("{who} stops at the weak head normal form")));
            }
            _ if takes(Takes::AnyTerm) => {}
            Goal::NormalForm => term.require_pure(&who)?,
            Goal::WeakHead => term.require_closed(&who)?,
        }
        match options.goal {
            _ if options.depth == 0 => Ok(()),
            Goal::NormalForm => Err(Diagnostic::new("a run to the normal form has no depth")),
            Goal::WeakHead if takes(Takes::Depth) => Ok(()),
            Goal::WeakHead => Err(Diagnostic::new(format!("{who} runs only at depth 0"))
                .with_help("it stops at the first abstraction; the λIAM can go deeper")),
        }
    }

    pub(crate) fn run(
        &self,
        term: &Term,
        options: &Options,
        limits: &Limits,
    ) -> Result<Report, Diagnostic> {
        self.admit(term, options)?;
        (self.runner)(term, options, limits)
    }
}
