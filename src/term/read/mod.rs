//! Reading: text → syntax tree → names resolved and size known → term.

mod blc;
mod expand;
mod lexer;
mod parser;
mod resolve;
mod unit;

use std::str::FromStr;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Term;
use super::names::{Name, Names};
use crate::run::{Limit, Limits, Meter};
use crate::source::{Diagnostic, Source};
use lexer::Lexer;
pub(crate) use unit::Origin;
pub(super) use unit::Origins;
use unit::Unit;

/// The most nodes that a term may have once definitions and numerals are expanded.
pub const MAX_NODES: usize = 100_000_000;

const PRELUDE: &str = include_str!("prelude.lam");

/// It has no name in sources, where `Z` is a free variable.
const Z: &str = "Z = λf.(λx.x x) (λx.f (λv.x x v))";

pub(super) fn prelude_names() -> impl Iterator<Item = &'static str> {
    PRELUDE.lines().filter_map(|line| Some(line.split_once(" =")?.0))
}

fn stopped(limit: Limit) -> Diagnostic {
    Diagnostic::new(format!("{limit} while reading")).caused_by(limit)
}

/// The syntaxes that terms are read in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// `(\y x. x y) I I`
    #[default]
    Named,
    /// One letter per variable, as papers print: `(λyx.xy)II`
    Compact,
    /// Indices from 1: `(\\1 2) (\1) (\1)`
    DeBruijn,
    /// Binary λ-calculus, as the characters `0` and `1`
    Blc,
}

/// Reads sources, and remembers their definitions for later ones.
///
/// ```
/// use tokam::{source::Source, term::Reader};
///
/// let source = Source::new("example", "twice = \\f x. f (f x)\ntwice K\ntwice 3")?;
/// let sizes: Result<Vec<_>, _> = Reader::new().read(&source).map(|t| t.map(|t| t.size())).collect();
/// assert_eq!(sizes?, [11, 17]);
/// # Ok::<(), tokam::source::Diagnostic>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reader {
    pub(crate) syntax: Syntax,
    prelude: bool,
    limits: Limits,
    names: Names,
    /// Every definition read, the prelude's first. Unit 0 is `Y`, and the prelude's last is `Z`.
    units: Vec<Arc<Unit>>,
    unit_names: Vec<Name>,
    prelude_units: usize,
    /// The unit that recursive bindings use.
    fixpoint: u32,
    /// The unit that each name stands for; `None` if its definition had an error.
    definitions: FxHashMap<Name, Option<u32>>,
    /// For each definition read, its name and what that stood for before.
    replaced: Vec<(Name, Option<Option<u32>>)>,
}

impl Default for Reader {
    fn default() -> Self {
        Reader::new()
    }
}

impl Reader {
    /// A reader of the named syntax, with numerals and the prelude.
    pub fn new() -> Reader {
        let mut reader = Reader {
            syntax: Syntax::Named,
            prelude: true,
            limits: Limits::default(),
            names: Names::default(),
            units: Vec::new(),
            unit_names: Vec::new(),
            prelude_units: 0,
            fixpoint: 0,
            definitions: FxHashMap::default(),
            replaced: Vec::new(),
        };
        let source =
            Source::new("<prelude>", &format!("{PRELUDE}{Z}")).expect("the prelude is small");
        assert!(reader.read(&source).next().is_none(), "the prelude holds only definitions");
        reader.prelude_units = reader.units.len();
        let hidden = reader.names.intern("");
        let z = std::mem::replace(&mut reader.unit_names[reader.prelude_units - 1], hidden);
        reader.definitions.remove(&z);
        reader
    }

    /// Reads `syntax` from now on.
    #[must_use]
    pub fn with_syntax(mut self, syntax: Syntax) -> Self {
        self.syntax = syntax;
        self
    }

    /// Reads numerals and the prelude's names as free variables.
    #[must_use]
    pub fn without_prelude(mut self) -> Self {
        self.prelude = false;
        self
    }

    /// Has recursive bindings use `Z = λf.(λx.x x) (λx.f (λv.x x v))`, since `Y` loops by value.
    #[must_use]
    pub fn with_z(mut self) -> Self {
        self.fixpoint = self.prelude_units as u32 - 1;
        self
    }

    /// Refuses terms that would not fit in the memory of `limits`.
    #[must_use]
    pub fn with_limits(mut self, limits: &Limits) -> Self {
        self.limits = limits.clone();
        self
    }

    /// The terms of `source`, in order. A faulty item gives an error, and reading goes on.
    pub fn read<'a>(&'a mut self, source: &'a Source) -> Items<'a> {
        Items { lexer: Lexer::new(source, self.syntax), reader: self }
    }

    /// The name in each definition read, from number `first` on, with whether it is the
    /// prelude's. A name comes again each time that it is defined anew.
    #[cfg(feature = "render")]
    pub(crate) fn definitions_from(&self, first: usize) -> impl Iterator<Item = (&str, bool)> {
        let names = (first..).zip(&self.unit_names[first..]);
        names.map(|(unit, &name)| (self.names.text(name), unit < self.prelude_units))
    }

    /// A point to [`Reader::roll_back`] to.
    #[cfg(feature = "render")]
    pub(crate) fn mark(&self) -> usize {
        self.replaced.len()
    }

    /// Forgets the definitions read since `mark`.
    #[cfg(feature = "render")]
    pub(crate) fn roll_back(&mut self, mark: usize) {
        for (name, before) in self.replaced.drain(mark..).rev() {
            match before {
                Some(unit) => self.definitions.insert(name, unit),
                None => self.definitions.remove(&name),
            };
        }
    }

    #[cfg(feature = "render")]
    pub(crate) fn defines(&self, name: &str) -> bool {
        self.names.find(name).and_then(|name| self.lookup(name)).is_some()
    }

    /// The names now defined, oldest first, each with whether it is the prelude's.
    #[cfg(feature = "render")]
    pub(crate) fn defined_names(&self) -> Vec<(&str, bool)> {
        let mut units: Vec<_> =
            self.definitions.keys().filter_map(|&name| Some((self.lookup(name)??, name))).collect();
        units.sort_by_key(|&(unit, _)| unit);
        let describe = |(unit, name)| (self.names.text(name), (unit as usize) < self.prelude_units);
        units.into_iter().map(describe).collect()
    }

    /// The term that `name` is defined as, if it has at most `most` nodes.
    #[cfg(feature = "render")]
    pub(crate) fn definition(&self, name: &str, most: usize) -> Option<Term> {
        let unit = &self.units[self.lookup(self.names.find(name)?)?? as usize];
        (unit.size <= most as u64).then(|| expand::expand(self, unit.clone()).ok())?
    }

    /// The sub-terms of `term`, which was read here, that a name now stands for.
    #[cfg(feature = "render")]
    pub(crate) fn names_in<'a>(
        &'a self,
        term: &'a Term,
    ) -> impl Iterator<Item = (super::NodeId, &'a str)> {
        term.copies().filter_map(|(at, unit)| {
            let unit = unit.unwrap_or(self.fixpoint);
            let name = self.unit_names[unit as usize];
            (self.lookup(name) == Some(Some(unit))).then(|| (at, self.names.text(name)))
        })
    }

    fn lookup(&self, name: Name) -> Option<Option<u32>> {
        let hidden = |unit: u32| !self.prelude && (unit as usize) < self.prelude_units;
        self.definitions.get(&name).copied().filter(|unit| !unit.is_some_and(hidden))
    }
}

/// The terms of one source: see [`Reader::read`].
#[derive(Debug)]
pub struct Items<'a> {
    reader: &'a mut Reader,
    lexer: Lexer<'a>,
}

impl Items<'_> {
    /// The reader, with the definitions so far.
    #[cfg(feature = "render")]
    pub(crate) fn reader(&self) -> &Reader {
        self.reader
    }

    /// Whether only blanks, comments and `;` are left.
    #[cfg(feature = "render")]
    pub(crate) fn is_at_end(&self) -> bool {
        let mut ahead = self.lexer.clone();
        let mut kinds = std::iter::repeat_with(|| ahead.next().kind);
        kinds.find(|&kind| kind != lexer::Kind::Semicolon) == Some(lexer::Kind::End)
    }
}

impl Iterator for Items<'_> {
    type Item = Result<Term, Diagnostic>;

    fn next(&mut self) -> Option<Self::Item> {
        let reader = &mut *self.reader;
        let mut meter = Meter::new(&reader.limits);
        loop {
            // Definitions are kept, so there is no going on without the memory for them.
            if let Err(limit) = meter.tick(|| reader.units.len() * size_of::<Unit>()) {
                self.lexer.offset = self.lexer.source.text().len();
                return Some(Err(stopped(limit)));
            }
            let (defined, unit) = match reader.syntax {
                Syntax::Blc => (None, blc::item(&mut self.lexer, Meter::new(&reader.limits))?),
                _ => parser::item(&mut self.lexer, &mut reader.names, Meter::new(&reader.limits))?,
            };
            let unit = unit.and_then(|unit| resolve::resolve(reader, unit)).map(Arc::new);
            let Some(name) = defined else {
                return Some(unit.and_then(|unit| expand::expand(reader, unit)));
            };
            let index = unit.is_ok().then_some(reader.units.len() as u32);
            reader.replaced.push((name, reader.definitions.insert(name, index)));
            match unit {
                Ok(unit) => {
                    reader.units.push(unit);
                    reader.unit_names.push(name);
                }
                Err(error) => return Some(Err(error)),
            }
        }
    }
}

/// Reads exactly one term in the named syntax, after any definitions.
impl FromStr for Term {
    type Err = Diagnostic;

    fn from_str(text: &str) -> Result<Term, Diagnostic> {
        let source = Source::new("<term>", text)?;
        let mut reader = Reader::new();
        let mut items = reader.read(&source);
        let term = items.next().unwrap_or_else(|| Err(Diagnostic::new("there is no term")))?;
        match items.next().transpose()? {
            None => Ok(term),
            Some(second) => {
                Err(second.diagnose(super::NodeId::ROOT, "expected one term".into(), "a second"))
            }
        }
    }
}
