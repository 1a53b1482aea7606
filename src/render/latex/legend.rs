//! The legend under a figure, which says what the names in the figure stand for.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::room::{self, LINE, Size};
use super::{comment, math, wrapped};
use crate::render::abbreviations::words;
use crate::render::clip;

/// In points: the gap above the legend; the word "where"; an entry's `=` and the gap after it.
const ABOVE: f64 = 3.0;
const WHERE: f64 = 30.0;
const BESIDES: f64 = 22.0;
/// If a figure must leave something out, its legend is sure of this share of the room.
const SHARE: f64 = 0.3;

/// Names with their meanings, as plain text. The last are the first to be left out.
#[derive(Default)]
pub(crate) struct Legend {
    pub(crate) entries: Vec<(String, String)>,
    /// Whether the figure has further names, which are not explained.
    pub(crate) is_partial: bool,
}

impl Legend {
    /// The entries that explain `texts`, then those that explain their meanings, and so on. That is
    /// the order in which they should get room. An entry for more than one name is always kept.
    pub(crate) fn of_names_in<'a>(&'a self, texts: impl Iterator<Item = &'a str>) -> Legend {
        let (mut unused, mut last) = (FxHashMap::<_, Vec<_>>::default(), Vec::new());
        for entry in &self.entries {
            match words(&entry.0).count() {
                1 => unused.entry(&*entry.0).or_default().push(entry),
                _ => last.push(entry),
            }
        }
        let mut pending = VecDeque::from_iter(texts.chain(last.iter().map(|entry| &*entry.1)));
        let mut entries = Vec::new();
        while let Some(text) = pending.pop_front() {
            for entry in words(text).filter_map(|name| unused.remove(name)).flatten() {
                pending.push_back(&entry.1);
                entries.push(entry);
            }
        }
        Legend { entries: entries.into_iter().chain(last).cloned().collect(), ..*self }
    }

    /// Whether a figure of this `height` leaves the legend all that it needs, or else its share.
    pub(super) fn fits_under(&self, height: f64, room: Size) -> bool {
        let left = room.height - height;
        room.height.is_infinite()
            || left >= SHARE * room.height
            || left >= 0.0 && fitting(&self.entries, left, room) == self.entries.len()
    }

    /// The legend under a figure of this `height`; nothing if there is no name. The entries that
    /// have no room become comments, and dots stand for them.
    pub(super) fn latex(&self, height: f64, room: Size) -> String {
        let (mut entries, mut omitted) = (self.entries.clone(), Vec::new());
        // A figure that is too tall by itself is scaled down anyway, and keeps a line of legend.
        let left = (room.height - height).max(1.5 * LINE);
        if left.is_finite() && fitting(&entries, left, room) < entries.len() {
            // A reader knows the source's own names, so those are the first to go.
            entries.sort_by_key(|(name, _)| numbered(name).is_none());
            let shorten = |(name, meaning): &(String, String)| (name.clone(), start(meaning, room));
            let short = Vec::from_iter(entries.iter().map(shorten));
            let count = fitting(&short, left, room);
            (omitted, entries) = (entries.split_off(count), short[..count].to_vec());
        }
        entries.sort_by_key(|(name, _)| numbered(name));
        let mut out = String::new();
        for (number, entry) in entries.iter().enumerate() {
            // TeX holds a whole paragraph in its memory.
            out += if number % 64 == 63 { "\n" } else { "" };
            out += &format!("  {}\n", wrapped(&definition(entry)));
        }
        out.extend(omitted.iter().map(|entry| comment(&definition(entry))));
        out += if self.is_partial || !omitted.is_empty() { "  $\\ldots$\n" } else { "" };
        if out.is_empty() {
            out
        } else {
            format!("\\begin{{tokamwhere}}\n{out}\\end{{tokamwhere}}\n")
        }
    }
}

/// The letter and the number of a name such as `t₁`.
fn numbered(name: &str) -> Option<(char, u64)> {
    let digit = |c: char| ('₀'..='₉').contains(&c).then(|| u64::from(c) - u64::from('₀'));
    let digits = name.chars().filter_map(digit);
    let number = digits.fold(0, |number: u64, it| number.saturating_mul(10).saturating_add(it));
    name.chars().next().zip(name.chars().next_back().and_then(digit).and(Some(number)))
}

/// About a line of `meaning`. It is not cut within a name, where `A₂₃` would read as `A₂`.
fn start(meaning: &str, room: Size) -> String {
    let clipped = clip(meaning, room.width as usize / 6, false);
    match clipped.strip_suffix('…').filter(|_| clipped != meaning) {
        Some(start) => format!("{}…", start.trim_end_matches(char::is_alphanumeric)),
        None => meaning.into(),
    }
}

fn definition((name, meaning): &(String, String)) -> String {
    let meaning = match meaning.split_once(", ").filter(|it| it.0.starts_with("from step ")) {
        Some((when, meaning)) => format!(r"{}\,\mbox{{ {when}}}", math(meaning)),
        None => math(meaning),
    };
    format!("\\tokamdef{{{}}}{{{meaning}}}", math(name))
}

/// How many of the first `entries` fit in a legend that is `left` high.
fn fitting(entries: &[(String, String)], left: f64, room: Size) -> usize {
    let mut length = WHERE;
    let fits = |entry: &&_| {
        length += room::width(&definition(entry)) + BESIDES;
        ABOVE + LINE * (length / room.width).ceil() <= left
    };
    entries.iter().take_while(fits).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_meaning_is_not_cut_within_a_name() {
        let room = |characters: f64| Size { width: 6.0 * characters, height: 0.0 };
        assert_eq!(start("[A₁] → A₂₃₄", room(10.0)), "[A₁] → …");
        assert_eq!(start("[A₁] → A₂₃₄", room(11.0)), "[A₁] → A₂₃₄");
    }
}
