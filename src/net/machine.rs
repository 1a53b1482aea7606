//! The IAM of Mackie, and of Danos and Regnier, as Machinery section 10 gives it.
//!
//! The token stands on a wire and crosses one link at a time. Its *boxes stack* is the λIAM's log,
//! and its *balancing stack* the tape, with `p` for `•` and signatures for logged positions.

use super::graph::{Formula, Link, LinkKind, Net, WireId};
use super::signature::{Signature, SignatureId, Signatures};
use crate::machine::{Direction, OnTerm, Outcome, Space, Tape};
use crate::run::{Machine, bytes_of, rules};
use crate::term::NodeId;

rules! {
    /// The transitions of the IAM: the link that is crossed, either way. What is said here of one
    /// way is undone by the other.
    pub enum NetRule {
        /// The token crosses an axiom, from one conclusion to the other. Its stacks do not change.
        Axiom = "ax",
        /// The token crosses a cut, from one premise to the other. Its stacks do not change.
        Cut = "cut",
        /// The token crosses the tensor of an application. Between function and result it pushes or
        /// pops p; between function and box, a signature is on top.
        Tensor = "tensor",
        /// The token crosses the par of an abstraction. It pops p to enter the body, and pushes p
        /// on leaving it; to or from the variable, a signature is on top.
        Par = "par",
        /// The token crosses a dereliction: an occurrence of a variable. Going down it pushes □;
        /// going up it pops it.
        Dereliction = "der",
        /// The token crosses a contraction. Going down it marks the top signature with the side
        /// that it came from, l or r; going up it removes that mark and follows it.
        Contraction = "contr",
        /// The token crosses the principal door of a box. Entering, the top signature moves to the
        /// boxes stack; leaving, it moves back.
        PrincipalDoor = "box",
        /// The token crosses an auxiliary door. Leaving the box, the top of the boxes stack is
        /// paired with the top signature; entering, the pair is split again.
        AuxiliaryDoor = "door",
    }
}

/// The Interaction Abstract Machine on a proof net, one link at a time.
///
/// Its token has no pointers: its space is the number of `p`, `□`, `l` and `r` in it.
#[derive(Clone, Debug)]
pub struct NetIam<'n> {
    pub(crate) net: &'n Net<'n>,
    pub(crate) wire: WireId,
    /// Whether it faces the link of which its wire is a conclusion.
    rising: bool,
    /// The top is last.
    pub(crate) boxes: Vec<SignatureId>,
    pub(crate) balancing: Tape<SignatureId>,
    signatures: Signatures,
}

impl<'n> NetIam<'n> {
    /// The initial state: entering by the output, with `depth` times `p` on the balancing stack.
    pub fn new(net: &'n Net<'n>, depth: u32) -> Self {
        let (balancing, signatures) = (Tape::of_dots(depth.into()), Signatures::default());
        NetIam { net, wire: net.output, rising: true, boxes: Vec::new(), balancing, signatures }
    }

    /// Turns the token round, which makes it retrace its run.
    pub fn reverse(&mut self) {
        self.rising = !self.rising;
    }

    /// The type of its wire.
    pub(crate) fn formula(&self) -> Formula {
        self.net.wire(self.wire).formula
    }

    pub(crate) fn signature(&self, id: SignatureId) -> Signature {
        self.signatures.get(id)
    }

    /// The link that it faces; `None` if it is leaving the net.
    fn link(&self) -> Option<&'n Link> {
        let wire = self.net.wire(self.wire);
        Some(&self.net.links[if self.rising { wire.from } else { wire.to? } as usize])
    }

    fn push(&mut self, signature: Signature) {
        self.balancing.push(self.signatures.make(signature));
    }

    /// From a premise of `link` to its conclusion.
    fn descend(&mut self, link: &Link) -> Option<WireId> {
        let from_left = self.wire == link.premises()[0];
        match link.kind {
            // The paper omits the `q` of a left premise, since a signature always stands for it.
            LinkKind::Tensor | LinkKind::Par => self.balancing.push_dots((!from_left).into()),
            LinkKind::Dereliction => self.push(Signature::Unit),
            LinkKind::Contraction => {
                let top = self.balancing.pop()?;
                self.push(if from_left { Signature::Left(top) } else { Signature::Right(top) });
            }
            LinkKind::PrincipalDoor => self.balancing.push(self.boxes.pop()?),
            LinkKind::AuxiliaryDoor => {
                let pair = Signature::Pair(self.boxes.pop()?, self.balancing.pop()?);
                self.push(pair);
            }
            LinkKind::Axiom | LinkKind::Cut | LinkKind::Weakening => return None,
        }
        Some(link.conclusions()[0])
    }

    /// From the conclusion of `link` to a premise.
    fn ascend(&mut self, link: &Link) -> Option<WireId> {
        let mut to_right = false;
        match link.kind {
            LinkKind::Tensor | LinkKind::Par if self.balancing.is_empty() => return None,
            LinkKind::Tensor | LinkKind::Par => to_right = self.balancing.pop_dot(),
            LinkKind::PrincipalDoor => self.boxes.push(self.balancing.pop()?),
            _ => match (link.kind, self.signatures.take(self.balancing.pop()?)) {
                (LinkKind::Dereliction, Signature::Unit) => {}
                (LinkKind::Contraction, Signature::Left(inner)) => self.balancing.push(inner),
                (LinkKind::Contraction, Signature::Right(inner)) => {
                    self.balancing.push(inner);
                    to_right = true;
                }
                (LinkKind::AuxiliaryDoor, Signature::Pair(boxed, inner)) => {
                    self.boxes.push(boxed);
                    self.balancing.push(inner);
                }
                (_, mismatch) => {
                    self.push(mismatch);
                    return None;
                }
            },
        }
        Some(link.premises()[usize::from(to_right)])
    }
}

impl Machine for NetIam<'_> {
    type Rule = NetRule;

    fn step(&mut self) -> Option<NetRule> {
        let link = self.link()?;
        let rule = match link.kind {
            LinkKind::Axiom => NetRule::Axiom,
            LinkKind::Cut => NetRule::Cut,
            LinkKind::Tensor => NetRule::Tensor,
            LinkKind::Par => NetRule::Par,
            LinkKind::Dereliction => NetRule::Dereliction,
            LinkKind::Contraction => NetRule::Contraction,
            LinkKind::PrincipalDoor => NetRule::PrincipalDoor,
            LinkKind::AuxiliaryDoor => NetRule::AuxiliaryDoor,
            LinkKind::Weakening => return None,
        };
        self.wire = match rule {
            NetRule::Axiom | NetRule::Cut => {
                self.reverse();
                link.ports[usize::from(self.wire == link.ports[0])]
            }
            _ if self.rising => self.ascend(link)?,
            _ => self.descend(link)?,
        };
        Some(rule)
    }

    fn is_final(&self) -> bool {
        let is_stuck = self.rising && self.balancing.is_empty();
        self.link().is_none_or(|link| link.kind == LinkKind::Par && is_stuck)
    }

    fn memory(&self) -> usize {
        let stacks = bytes_of(&self.boxes) + 16 * self.balancing.positions();
        self.net.memory() + self.signatures.memory() + stacks
    }
}

impl OnTerm for NetIam<'_> {
    fn position(&self) -> NodeId {
        self.net.wire(self.wire).at
    }

    /// The λIAM's direction, which axioms and cuts do not change.
    fn direction(&self) -> Direction {
        let is_positive = matches!(self.formula(), Formula::Output | Formula::Bang);
        if self.rising == is_positive { Direction::Down } else { Direction::Up }
    }

    fn space(&self) -> Space {
        Space { pointers: 0, dots: self.signatures.leaves + self.balancing.dots() }
    }

    fn outcome(&self) -> Option<Outcome> {
        if !self.is_final() {
            return None;
        }
        let (above, below) = self.balancing.dots_around_top();
        Some(match self.formula() {
            _ if self.rising => Outcome::Abstraction,
            Formula::Output => Outcome::Bound { head: above, arguments: below? },
            _ => {
                let head = self.net.term.name(self.position())?.to_owned();
                Outcome::Free { head, arguments: below? }
            }
        })
    }
}
