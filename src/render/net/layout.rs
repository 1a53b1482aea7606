//! Where the links, wires and boxes of a net go.
//!
//! The net follows its term's tree. Each sub-term has a rectangle, which its output enters from
//! above and its variables leave below. A variable's wire falls straight down from its leftmost
//! occurrence, and each contraction has a row of its own, so wires may cross but nothing overlaps.

use crate::net::{Formula, Link, LinkKind, Net};
use crate::term::{Node, NodeId};

pub(super) type Point = (i32, i32);

/// Between the centres of two links, one above the other.
const STEP: i32 = 30;
/// Between the centre of a link and the edge of the room that it takes.
pub(super) const REACH: i32 = 15;
/// For a wire that runs beside a rectangle.
const LANE: i32 = 12;
/// Between a box and its content, and around the box.
const PADDING: i32 = 7;
const ROW: i32 = 24;
const MARGIN: i32 = 12;

/// The rectangle of a sub-term. The centre of its first link is on its top edge.
#[derive(Clone, Copy, Default)]
pub(super) struct Block {
    /// Relative to its parent at first, and then to the page.
    corner: Point,
    width: i32,
    height: i32,
    /// From its left edge to its output.
    output: i32,
    contractions: i32,
    weakens: bool,
}

pub(super) struct Layout<'a> {
    net: &'a Net<'a>,
    blocks: Vec<Block>,
    /// The centre of each link.
    pub(super) links: Vec<Point>,
    pub(super) size: Point,
}

impl<'a> Layout<'a> {
    /// `label` gives the width of the text that goes to the right of a variable or a binder.
    pub(super) fn new(net: &'a Net<'a>, label: impl Fn(NodeId) -> i32) -> Self {
        let term = net.term();
        let mut blocks = vec![Block::default(); term.size()];
        for link in &net.links {
            blocks[link.at.index()].contractions += i32::from(link.kind == LinkKind::Contraction);
            blocks[link.at.index()].weakens |= link.kind == LinkKind::Weakening;
        }
        let mut layout = Layout { net, blocks, links: Vec::new(), size: (0, 0) };
        term.positions().rev().for_each(|at| layout.measure(at, &label));
        for at in term.positions() {
            let (x, y) = term.parent(at).map_or((MARGIN, MARGIN + STEP), |up| layout[up].corner);
            let corner = &mut layout.blocks[at.index()].corner;
            *corner = (corner.0 + x, corner.1 + y);
        }
        let root = layout[NodeId::ROOT];
        let below = if net.free_variables().next().is_some() { ROW } else { 0 };
        layout.size = (root.width + 2 * MARGIN, root.height + STEP + below + 2 * MARGIN);
        let mut row = 0;
        for link in &net.links {
            row = if link.kind == LinkKind::Contraction { row + 1 } else { 0 };
            layout.links.push(layout.place(link, row));
        }
        layout
    }

    /// Sizes the rectangle of `at`, and places those of its children within it.
    fn measure(&mut self, at: NodeId, label: impl Fn(NodeId) -> i32) {
        let mut block = self[at];
        let mut put = |child: NodeId, corner: Point| {
            let child = &mut self.blocks[child.index()];
            child.corner = corner;
            (corner.0 + child.output, corner.0 + child.width, corner.1 + child.height)
        };
        // Around its content, a box needs padding on both sides, and rows for its doors.
        let beyond_box = |(right, bottom): Point| (right + 2 * PADDING, bottom + 2 * REACH - 6);
        (block.output, block.width, block.height) = match self.net.term().node(at) {
            Node::Var { .. } | Node::Free => (REACH, 2 * REACH + label(at), STEP + REACH),
            Node::Abs { body } => {
                let (output, ..) = put(body, (0, 0));
                let left = if block.weakens { (STEP + REACH - output).max(0) } else { LANE };
                let (output, right, bottom) = put(body, (left, STEP));
                let loop_row = if block.weakens { 0 } else { LANE };
                (output, right.max(output + REACH + label(at)), bottom + loop_row)
            }
            Node::App { fun, arg } => {
                let (left, edge, fun_bottom) = put(fun, (0, 3 * STEP));
                let (door, right, bottom) = put(arg, (edge + 2 * PADDING, 3 * STEP));
                let (right, bottom) = beyond_box((right, bottom));
                (left.midpoint(door), right, bottom.max(fun_bottom))
            }
            Node::Sub { body, arg } => {
                let (output, edge, body_bottom) = put(body, (0, 0));
                let lane = if block.weakens { STEP } else { LANE };
                let (cut, right, bottom) = put(arg, (edge + lane + 2 * PADDING, 2 * STEP));
                let (right, bottom) = beyond_box((right, bottom));
                (output, right.max(cut + REACH + label(at)), bottom.max(body_bottom + LANE))
            }
        };
        block.height += block.contractions * ROW;
        self.blocks[at.index()] = block;
    }

    /// Where the output of the sub-term at `at` enters it.
    fn entrance(&self, at: NodeId) -> Point {
        (self[at].corner.0 + self[at].output, self[at].corner.1)
    }

    fn bottom(&self, at: NodeId) -> i32 {
        self[at].corner.1 + self[at].height
    }

    /// Two opposite corners of the box around the argument at `at`.
    pub(super) fn frame(&self, at: NodeId) -> [Point; 2] {
        let Block { corner: (x, y), width, .. } = self[at];
        [(x - PADDING, y - STEP), (x + width + PADDING, self.bottom(at) + REACH - 4)]
    }

    /// `row` counts the contractions of one node, from 1.
    fn place(&self, link: &Link, row: i32) -> Point {
        let (at, (x, y)) = (link.at, self.entrance(link.at));
        let column = || self.links[self.net.wire(link.premises()[0]).from as usize].0;
        match (link.kind, self.net.term().node(at)) {
            (LinkKind::Axiom | LinkKind::Par, _) => (x, y),
            (LinkKind::Tensor | LinkKind::Dereliction, _) => (x, y + STEP),
            (LinkKind::Cut, Node::Sub { arg, .. }) => (self.entrance(arg).0, y),
            (LinkKind::Cut, _) => (column(), y + 2 * STEP),
            (LinkKind::Weakening, Node::Sub { arg, .. }) => (self[arg].corner.0 - STEP, y),
            (LinkKind::Weakening, _) => (x - STEP, y),
            (LinkKind::PrincipalDoor, _) => (x, y - STEP),
            (LinkKind::AuxiliaryDoor, _) => (column(), self.frame(at)[1].1),
            (LinkKind::Contraction, _) => {
                (column(), self.bottom(at) - (self[at].contractions - row) * ROW - ROW / 2)
            }
        }
    }

    /// The corners of each wire, from the link of which it is a conclusion.
    pub(super) fn wires(&self) -> impl Iterator<Item = Vec<Point>> {
        self.net.wires.iter().map(|wire| {
            let start = self.links[wire.from as usize];
            let Some(to) = wire.to else {
                let is_output = wire.formula == Formula::Output;
                return vec![
                    start,
                    (start.0, if is_output { MARGIN } else { self.size.1 - MARGIN }),
                ];
            };
            let (end, link) = (self.links[to as usize], &self.net.links[to as usize]);
            let loops_back = wire.formula == Formula::WhyNot && end.1 < start.1;
            if !loops_back && (start.0 == end.0 || start.1 == end.1) {
                return vec![start, end];
            }
            let (body, lane) = match (link.kind, self.net.term().node(link.at)) {
                (LinkKind::Par, Node::Abs { body }) => (body, self[body].corner.0 - LANE / 2),
                (LinkKind::Cut, Node::Sub { body, arg }) => {
                    (body, self[arg].corner.0 - 2 * PADDING - LANE / 2)
                }
                (LinkKind::Cut, _) => return vec![start, (end.0, start.1), end],
                _ => return vec![start, (start.0, end.1), end],
            };
            let under = self.bottom(body) + LANE / 2;
            vec![start, (start.0, under), (lane, under), (lane, end.1), end]
        })
    }
}

impl std::ops::Index<NodeId> for Layout<'_> {
    type Output = Block;

    fn index(&self, at: NodeId) -> &Block {
        &self.blocks[at.index()]
    }
}
