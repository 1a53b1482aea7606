//! The call-by-name translation (Machinery fig. 6).

use std::collections::BTreeMap;

use super::graph::{Formula, Link, LinkKind, Net, Wire, WireId};
use crate::run::{Limit, Limits, Meter, bytes_of};
use crate::term::{Node, NodeId, Side, Term};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Variable {
    Bound(NodeId),
    /// The number of its name.
    Free(Option<usize>),
}

/// The conclusions of the net of a sub-term.
struct Conclusions {
    output: WireId,
    variables: BTreeMap<Variable, WireId>,
}

impl<'t> Net<'t> {
    /// Translates any term. An explicit substitution becomes an exponential cut.
    ///
    /// # Errors
    /// If a limit other than fuel is reached.
    pub fn new(term: &'t Term, limits: &Limits) -> Result<Self, Limit> {
        let net = Net { term, links: Vec::new(), wires: Vec::new(), output: WireId::default() };
        let mut translation = Translation { net, done: Vec::new(), meter: Meter::new(limits) };
        // Each leaf completes the nodes of which it is the last position.
        for leaf in term.positions().filter(|&at| term.children(at)[0].is_none()) {
            let ends_here = |&at: &NodeId| at.index() + term.size_at(at) == leaf.index() + 1;
            for at in std::iter::successors(Some(leaf), |&at| term.parent(at).filter(ends_here)) {
                translation.node(at)?;
            }
        }
        let output = translation.pop().output;
        Ok(Net { output, ..translation.net })
    }
}

struct Translation<'t> {
    net: Net<'t>,
    /// The sub-terms whose parent is yet to come, from left to right.
    done: Vec<Conclusions>,
    meter: Meter,
}

impl Translation<'_> {
    fn pop(&mut self) -> Conclusions {
        self.done.pop().expect("a node comes after its children")
    }

    fn node(&mut self, at: NodeId) -> Result<(), Limit> {
        use {Formula::*, LinkKind::*};
        let term = self.net.term;
        let mut conclusions = match term.node(at) {
            Node::Var { binder, .. } => self.variable(at, Variable::Bound(binder))?,
            Node::Free => self.variable(at, Variable::Free(term.name_at(at).map(|x| x.index())))?,
            Node::Abs { .. } => {
                let mut body = self.pop();
                let x = self.bind(at, &mut body)?;
                [body.output] = self.link(Par, at, &[x, body.output], [Output])?;
                body
            }
            Node::App { .. } => {
                let (argument, function) = (self.pop(), self.pop());
                let [input, output] = self.link(Axiom, at, &[], [Input, Output])?;
                let [tensor] = self.link(Tensor, at, &[argument.output, input], [Input])?;
                self.link(Cut, at, &[function.output, tensor], [])?;
                Conclusions { output, ..self.contract(at, function, argument)? }
            }
            Node::Sub { .. } => {
                let (content, mut body) = (self.pop(), self.pop());
                let x = self.bind(at, &mut body)?;
                self.link(Cut, at, &[x, content.output], [])?;
                self.contract(at, body, content)?
            }
        };
        if let Side::Argument { .. } | Side::SubContent(_) = term.side(at) {
            [conclusions.output] = self.link(PrincipalDoor, at, &[conclusions.output], [Bang])?;
            for wire in conclusions.variables.values_mut() {
                [*wire] = self.link(AuxiliaryDoor, at, &[*wire], [WhyNot])?;
            }
        }
        self.done.push(conclusions);
        Ok(())
    }

    fn variable(&mut self, at: NodeId, variable: Variable) -> Result<Conclusions, Limit> {
        let [input, output] =
            self.link(LinkKind::Axiom, at, &[], [Formula::Input, Formula::Output])?;
        let [wire] = self.link(LinkKind::Dereliction, at, &[input], [Formula::WhyNot])?;
        Ok(Conclusions { output, variables: BTreeMap::from([(variable, wire)]) })
    }

    /// Takes the wire of the variable of `binder` from its scope, or else weakens.
    fn bind(&mut self, binder: NodeId, scope: &mut Conclusions) -> Result<WireId, Limit> {
        match scope.variables.remove(&Variable::Bound(binder)) {
            Some(wire) => Ok(wire),
            None => Ok(self.link(LinkKind::Weakening, binder, &[], [Formula::WhyNot])?[0]),
        }
    }

    /// Adds the variables of a box to those on its left. Its doors have paid for this loop.
    fn contract(
        &mut self,
        at: NodeId,
        mut left: Conclusions,
        boxed: Conclusions,
    ) -> Result<Conclusions, Limit> {
        for (variable, mut wire) in boxed.variables {
            if let Some(&other) = left.variables.get(&variable) {
                [wire] = self.link(LinkKind::Contraction, at, &[other, wire], [Formula::WhyNot])?;
            }
            left.variables.insert(variable, wire);
        }
        Ok(left)
    }

    /// Adds a link, and returns its conclusions.
    fn link<const N: usize>(
        &mut self,
        kind: LinkKind,
        at: NodeId,
        premises: &[WireId],
        conclusions: [Formula; N],
    ) -> Result<[WireId; N], Limit> {
        let net = &mut self.net;
        self.meter.tick(|| net.memory() + 8 * bytes_of(&self.done))?;
        let from = net.links.len() as u32;
        for premise in premises {
            net.wires[premise.index()].to = Some(from);
        }
        let conclusions = conclusions.map(|formula| {
            let carried = premises.first().filter(|_| formula == Formula::WhyNot);
            let at = carried.map_or(at, |&wire| net.wire(wire).at);
            net.wires.push(Wire { formula, from, to: None, at });
            WireId(net.wires.len() as u32 - 1)
        });
        let mut ports = [WireId::default(); 3];
        ports.iter_mut().zip(premises.iter().chain(&conclusions)).for_each(|(p, &wire)| *p = wire);
        net.links.push(Link { kind, at, ports });
        Ok(conclusions)
    }
}
