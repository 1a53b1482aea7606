//! Cuts that no rule can eliminate.

use std::fmt;

use rustc_hash::FxHashMap;

use super::Term;
use super::node::{Kind, Node, Var};
use super::syntax::{Notation, Printer};
use super::variables::Variables;
use crate::source::Diagnostic;

/// Constructors of the cut's value that a message shows.
const SHOWN: usize = 12;

/// A cut whose two sides do not match: a value and a variable of different kinds (Cuts,
/// definition 2), an abstraction against a par, or a pair against a subtraction.
///
/// `Display` writes the cut in ASCII, and `{:#}` in the paper's symbols.
#[derive(Clone, Debug)]
pub struct Clash {
    /// The start of the value.
    value: Vec<Node>,
    x: Var,
    /// If the kinds agree, a variable bound by the par or subtraction that does not.
    against: Option<Var>,
    variables: Variables,
}

impl Clash {
    /// The cut `[value→x]`, which meets the left rule `user` if the kinds agree.
    pub(super) fn new<'a>(
        variables: &Variables,
        value: impl IntoIterator<Item = &'a Node>,
        x: Var,
        user: Option<Node>,
    ) -> Clash {
        let value = value.into_iter().copied().take(SHOWN).collect();
        let against = user.and_then(|node| node.binders().next());
        Clash { value, x, against, variables: variables.clone() }
    }

    /// The cut, what is wrong with it, and where its variable was written.
    pub fn diagnostic(&self) -> Diagnostic {
        self.describe(Notation::Unicode)
    }

    pub(crate) fn describe(&self, notation: Notation) -> Diagnostic {
        let value = match self.value[0] {
            Node::Abs(_) => "an abstraction",
            Node::Pair => "a pair",
            Node::Box => "a box",
            _ if self.x.kind() == Kind::Exponential => "a multiplicative variable",
            _ => "an exponential variable",
        };
        let (place, help) = match (self.against, self.value[0], self.x.kind()) {
            (Some(_), Node::Pair, _) => ("a subtraction", "take a pair apart with a par, [m&x,y]t"),
            (Some(_), ..) => ("a par", "apply an abstraction with a subtraction, [m>v,x]t"),
            (None, _, Kind::Exponential) => {
                ("an exponential variable", "put the value in a box, or bind it to m, n, o or p")
            }
            (None, _, Kind::Multiplicative) => (
                "a multiplicative variable",
                "bind the value to e, f, g or h, and open it with a dereliction, [e?x]t",
            ),
        };
        let message =
            format!("clash: the cut `{}` sets {value} against {place}", self.cut(notation));
        let fault = Diagnostic::new(message).with_help(help);
        let fault = self.variables.point(fault, self.x, &format!("this is given {value}"));
        match self.against {
            Some(y) => self.variables.point(fault, y, &format!("bound by {place} on it")),
            None => fault,
        }
    }

    fn cut(&self, notation: Notation) -> String {
        let mut printer = Printer::new(&self.variables, notation);
        printer.node(Node::Cut(self.x));
        printer.finish_with(&self.value, SHOWN)
    }
}

impl fmt::Display for Clash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.cut(Notation::of(f)))
    }
}

impl serde::Serialize for Clash {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl Term {
    /// The leftmost clash that is a sub-term. Others may arise as cuts are eliminated.
    pub fn clash(&self) -> Option<Clash> {
        let nodes = self.nodes();
        let mut values = FxHashMap::default();
        nodes.iter().enumerate().find_map(|(at, &node)| match node {
            Node::Cut(x) if nodes[at + 1].value_kind() != Some(x.kind()) => {
                Some(Clash::new(&self.variables, &nodes[at + 1..], x, None))
            }
            Node::Cut(m) if matches!(nodes[at + 1], Node::Abs(_) | Node::Pair) => {
                values.insert(m, at + 1);
                None
            }
            Node::Sub { head, .. } | Node::Par { head, .. } => {
                let value = &nodes[values.remove(&head)?..];
                ((value[0] == Node::Pair) != matches!(node, Node::Par { .. }))
                    .then(|| Clash::new(&self.variables, value, head, Some(node)))
            }
            _ => None,
        })
    }
}
