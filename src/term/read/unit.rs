//! The syntax tree of one item, and the way back to it from the nodes of a term.

use std::sync::Arc;

use super::Dialect;
use super::lexer::Lexer;
use crate::run::bytes_of;
use crate::source::{Diagnostic, Source, Span};
use crate::term::names::Name;
use crate::term::{NodeId, Term};

/// A node of a syntax tree. Children are indices into [`Unit::nodes`].
#[derive(Clone, Copy, Debug)]
pub(super) enum Ast {
    /// A name as written. Resolving turns it into one of the next four.
    Named(Name),
    /// A variable bound by the node with this index.
    Bound(u32),
    Free(Name),
    /// A use of the definition with this index in the reader.
    Defined(u32),
    Numeral(u32),
    /// A de Bruijn index, from 1.
    Index(u32),
    Abs {
        name: Option<Name>,
        body: u32,
        /// Whether it has a `λ` of its own.
        leads: bool,
    },
    App {
        fun: u32,
        arg: u32,
    },
    Sub {
        name: Option<Name>,
        body: u32,
        arg: u32,
    },
    /// `name = value`, which is `Y (λname.value)` if recursive.
    Binding {
        name: Name,
        value: u32,
        recursive: bool,
    },
    /// `(λname.body) binding`
    Let {
        name: Name,
        binding: u32,
        body: u32,
    },
}

/// One item: a definition or a term.
#[derive(Debug)]
pub(super) struct Unit {
    pub(super) source: Source,
    pub(super) nodes: Vec<Ast>,
    pub(super) spans: Vec<Span>,
    pub(super) root: u32,
    /// For each node, the innermost `Binding` around it, as an index into `bindings` plus 1.
    pub(super) owners: Vec<u32>,
    pub(super) bindings: Vec<Box<str>>,
    /// The nodes of its expansion, saturating.
    pub(super) size: u64,
    pub(super) doubts: Vec<Doubt>,
    pub(super) dialect: Dialect,
    pub(super) is_prelude: bool,
}

/// The first use in a unit of a name that may not mean what its author thinks: one that is free
/// or the prelude's, a numeral that looks like bits, or a parameter that looks like a pattern.
#[derive(Debug)]
pub(super) struct Doubt {
    pub(super) name: Name,
    pub(super) node: u32,
    /// A later binding of the name, in the same unit.
    pub(super) binding: Option<u32>,
    pub(super) is_applied: bool,
    pub(super) has_binders: bool,
}

impl Unit {
    pub(super) fn new(source: &Source) -> Unit {
        Unit {
            source: source.clone(),
            nodes: Vec::new(),
            spans: Vec::new(),
            root: 0,
            owners: Vec::new(),
            bindings: Vec::new(),
            size: 0,
            doubts: Vec::new(),
            dialect: Dialect::default(),
            is_prelude: false,
        }
    }

    pub(super) fn push(&mut self, node: Ast, span: Span) -> u32 {
        self.nodes.push(node);
        self.spans.push(span);
        self.nodes.len() as u32 - 1
    }

    pub(super) fn memory(&self) -> usize {
        bytes_of(&self.nodes) + bytes_of(&self.spans) + bytes_of(&self.owners)
    }

    /// The definition that this one only renames. Uses go straight to it, so chains cost nothing.
    pub(super) fn alias(&self) -> Option<Ast> {
        match self.nodes[..] {
            [other @ Ast::Defined(_), Ast::Binding { .. }] if self.doubts.is_empty() => Some(other),
            _ => None,
        }
    }

    pub(super) fn span(&self, node: u32) -> Span {
        self.spans[node as usize]
    }

    /// The name that the binding `node` starts with.
    pub(super) fn head(&self, node: u32) -> Span {
        Lexer::new(&self.source, self.dialect.syntax, self.span(node).start as usize).next().span
    }
}

/// Where a node of a term was written.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "render"), expect(dead_code))]
pub(crate) struct Origin<'a> {
    pub(crate) source: &'a Source,
    pub(crate) span: Span,
    /// The innermost definition or `let` binding around it.
    pub(crate) definition: Option<&'a str>,
    pub(crate) is_prelude: bool,
    /// The text that reads as this node: of a `let`, its binding. `None` for an abstraction that
    /// shares its `λ` with the one above.
    pub(crate) phrase: Option<Span>,
    /// Whether it is part of what a `let` or a recursion expands to.
    pub(crate) is_binding: bool,
}

/// The syntax nodes of all the units that a term uses are numbered in one sequence.
#[derive(Clone, Debug, Default)]
pub(in crate::term) struct Origins {
    /// Each unit with the number of its first node, in increasing order.
    pub(super) units: Vec<(u32, Arc<Unit>)>,
    pub(super) numbers: Vec<u32>,
    /// Where the copy of a definition starts, with the number of the node that asked for it.
    pub(super) uses: Vec<(NodeId, u32)>,
    pub(in crate::term) warnings: Vec<Diagnostic>,
}

impl Origins {
    /// The file and line of the item itself, whatever definitions it uses.
    #[cfg(feature = "render")]
    pub(in crate::term) fn place(&self) -> Option<String> {
        let (_, unit) = self.units.first()?;
        let (line, _) = unit.source.line_of(unit.span(unit.root).start);
        Some(format!("{}:{line}", unit.source.name()))
    }

    pub(in crate::term) fn of(&self, at: NodeId) -> Option<Origin<'_>> {
        Some(self.origin(*self.numbers.get(at.index())?))
    }

    fn origin(&self, number: u32) -> Origin<'_> {
        let (unit, node) = self.syntax(number);
        let (source, span) = (&unit.source, unit.span(node));
        let owner = unit.owners[node as usize].checked_sub(1);
        Origin {
            source,
            span,
            definition: owner.map(|owner| &*unit.bindings[owner as usize]),
            is_prelude: unit.is_prelude,
            is_binding: matches!(unit.nodes[node as usize], Ast::Let { .. } | Ast::Binding { .. }),
            phrase: match unit.nodes[node as usize] {
                Ast::Abs { leads, .. } => leads.then_some(span),
                Ast::Let { binding, .. } => Some(unit.span(binding)),
                _ => Some(span),
            },
        }
    }

    fn syntax(&self, number: u32) -> (&Unit, u32) {
        let (first, unit) = &self.units[self.units.partition_point(|unit| unit.0 <= number) - 1];
        (unit, number - first)
    }
}

impl Term {
    /// Whether the node at `at` was written as a `let`.
    #[cfg(feature = "render")]
    pub(crate) fn is_let(&self, at: NodeId) -> bool {
        let syntax =
            self.origins.numbers.get(at.index()).map(|&number| self.origins.syntax(number));
        syntax.is_some_and(|(unit, node)| matches!(unit.nodes[node as usize], Ast::Let { .. }))
    }

    /// Where each copy of a definition starts, with its number in the reader; `None` for the
    /// combinator of a recursive binding.
    #[cfg(feature = "render")]
    pub(super) fn copies(&self) -> impl Iterator<Item = (NodeId, Option<u32>)> {
        self.origins.uses.iter().map(|&(at, number)| {
            let (unit, node) = self.origins.syntax(number);
            (
                at,
                if let Ast::Defined(index) = unit.nodes[node as usize] {
                    Some(index)
                } else {
                    None
                },
            )
        })
    }

    /// Where each copy of a definition starts, in preorder, and the name or the recursive binding
    /// that it stands for.
    #[cfg(feature = "render")]
    pub(crate) fn uses(&self) -> impl Iterator<Item = (NodeId, Origin<'_>)> {
        self.origins.uses.iter().map(|&(at, number)| (at, self.origins.origin(number)))
    }
}
