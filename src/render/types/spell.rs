//! Types as text, in a bounded number of characters.

use crate::render::number::superscript;
use crate::types::{Shape, Tree, Turn, TypeId, Types};

/// The most room that a nested type gets. Each level takes a character, so this also bounds
/// the recursion.
pub(super) const MOST_ROOM: usize = 400;

/// More brackets in a row than this are written as a power.
const LONGEST_SPELLED_RUN: u32 = 4;

/// `[[[`, or `[⁹`.
pub(super) fn brackets(bracket: &str, count: u32) -> String {
    match count {
        ..=LONGEST_SPELLED_RUN => bracket.repeat(count as usize),
        _ => format!("{bracket}{}", superscript(count.into())),
    }
}

/// Gives the text that stands for a part of a type, from that part and the way to it.
pub(super) type Replace<'a> = &'a mut dyn FnMut(TypeId, &[Turn]) -> Option<String>;

struct Speller<'a> {
    types: &'a Types,
    replace: Replace<'a>,
    text: String,
    room: usize,
    path: Vec<Turn>,
    whole: bool,
}

/// `shape` in about `room` characters, and whether that is all of it. `…` stands for the rest.
pub(super) fn spell(types: &Types, shape: &Shape, room: usize, replace: Replace) -> (String, bool) {
    let mut speller =
        Speller { types, replace, text: String::new(), room, path: Vec::new(), whole: true };
    match shape {
        Shape::Linear(ty) => speller.linear(*ty),
        Shape::Tree(tree) => speller.tree(tree),
    }
    (speller.text, speller.whole)
}

impl Speller<'_> {
    fn push(&mut self, text: &str) {
        self.room = self.room.saturating_sub(text.chars().count());
        self.text += text;
    }

    fn cut(&mut self) {
        self.whole = false;
        self.push("…");
    }

    fn linear(&mut self, ty: TypeId) {
        match ((self.replace)(ty, &self.path), self.types.arrow(ty)) {
            (Some(text), _) => self.push(&text),
            (None, None) => self.push("⋆"),
            (None, Some(_)) if self.room == 0 => self.cut(),
            (None, Some(arrow)) => {
                self.tree(&Tree::left_of(ty, self.types));
                self.push(" → ");
                self.within(Turn::Target, arrow.target);
            }
        }
    }

    fn within(&mut self, turn: Turn, ty: TypeId) {
        self.path.push(turn);
        self.linear(ty);
        self.path.pop();
    }

    fn tree(&mut self, tree: &Tree) {
        if tree.len() == 0 {
            return self.push("[]");
        }
        let mut level = 0;
        for leaf in 0..tree.len() {
            if leaf > 0 {
                self.push(", ");
                if self.room == 0 {
                    self.cut();
                    return self.push(&brackets("]", level));
                }
            }
            let (open, ty, close) = tree.leaf(leaf, self.types);
            self.push(&brackets("[", open));
            self.within(Turn::Leaf(leaf as u32), ty);
            self.push(&brackets("]", close));
            level = level + open - close;
        }
    }
}

/// `ty` in about `room` characters, with `⟨⋆⟩` at the end of `context`. If all of it does not
/// fit, only what surrounds that `⋆` is kept, from the outside in.
pub(crate) fn in_context(types: &Types, mut ty: TypeId, context: &[Turn], room: usize) -> String {
    const HOLE: &str = "⟨⋆⟩";
    let room = room.min(MOST_ROOM);
    let hole = &mut |_, path: &[Turn]| (path == context).then(|| HOLE.to_owned());
    let (text, whole) = spell(types, &Shape::Linear(ty), room, hole);
    if whole && text.chars().count() <= room {
        return text;
    }
    let (mut before, mut after) = (String::new(), String::new());
    for &turn in context {
        let Some(arrow) = types.arrow(ty) else { break };
        let (left, right) = match turn {
            Turn::Target => ("… → ".to_owned(), String::new()),
            Turn::Leaf(leaf) => {
                let leaf = leaf as usize;
                let depth = arrow.nestings.get(leaf).map_or(1, |place| place.depth);
                let earlier = if leaf > 0 { "…, " } else { "" };
                let later = if leaf + 1 < arrow.leaves.len() { ", …" } else { "" };
                (brackets("[", depth) + earlier, format!("{later}{} → …", brackets("]", depth)))
            }
        };
        let used: usize = [&before, &left, &right, &after].iter().map(|s| s.chars().count()).sum();
        if used + 5 > room {
            return format!("{before}…{HOLE}…{after}");
        }
        (before, after, ty) = (before + &left, right + &after, arrow.follow(turn));
    }
    format!("{before}{HOLE}{after}")
}
