//! A profile as *folded stacks*, the text from which inferno and speedscope draw flame graphs.
//!
//! A line is a list of *frames* separated by `;`, then a space and a count. The format has no place
//! for a title or a unit, so the first frame of every line says what is counted.

use rustc_hash::FxHashMap;

use super::Style;
use super::profile::TERM_ITSELF;
use crate::cost::profile::{Stacks, Timed};
use crate::run::{Figure, Limit, Meter};

/// The count of `figure`, if every reader gets it right: speedscope rounds from 2⁵³ on, and
/// inferno has only 64 bits.
pub(crate) fn readable(figure: &Figure) -> Option<u64> {
    figure.to_u64().filter(|&count| count < 1 << 53)
}

/// The lines for `machine`, whose whole time is `total`. Unless that is [`readable`], their unit is
/// the power of ten that leaves it five digits.
pub(crate) fn folded(
    stacks: &Stacks<'_>,
    (machine, total): (Timed, &Figure),
    style: &Style,
    meter: &Meter,
) -> Result<String, Limit> {
    let times = Vec::from_iter(stacks.chains.iter().map(|(_, time)| time.of(machine)));
    let exact = readable(total).and_then(|_| times.iter().map(|time| time.to_u64()).collect());
    let (counts, unit) = match exact {
        Some(counts) => (counts, String::new()),
        None => {
            let (mantissa, exponent) = total.scientific();
            let shares = Vec::from_iter(times.iter().map(|time| time.share_of(total)));
            let unit = format!(" (rounded, in units of 1e{})", exponent - 4);
            (apportioned((mantissa * 1e4).round(), &shares), unit)
        }
    };
    let callers = if stacks.has_callers { "" } else { " (callers unknown)" };
    let first = frame(&format!("{} transitions{unit}{callers}", machine.title()), style);
    let (frames, mut text) = (frames(stacks, style), String::new());
    for ((chain, _), count) in stacks.chains.iter().zip(counts).filter(|&(_, count)| count > 0) {
        let frames = chain.iter().map(|&definition| &*frames[definition as usize]);
        let line = Vec::from_iter([&*first].into_iter().chain(frames));
        // The text may double its room as it grows.
        meter.check(2 * line.iter().fold(text.len(), |bytes, frame| bytes + frame.len() + 1))?;
        text += &format!("{} {count}\n", line.join(";"));
    }
    Ok(if text.is_empty() { format!("{first} 0\n") } else { text })
}

/// Whole numbers in proportion to `shares`, which add up to `whole`. It is the running sum that is
/// rounded, so any adjacent numbers, such as those of a frame and its calls, are off by at most 1
/// in all. Rounding each alone would lose a frame that is made of many tiny calls.
fn apportioned(whole: f64, shares: &[f64]) -> Vec<u64> {
    let (all, mut so_far, mut given) = (shares.iter().sum::<f64>(), 0.0, 0);
    let next = |share: &f64| {
        so_far += share;
        let due = (whole * so_far / all).round() as u64;
        due - std::mem::replace(&mut given, due)
    };
    shares.iter().map(next).collect()
}

/// The frame of each definition. Readers merge frames that are spelt alike, so a name that several
/// sources define is followed by its source.
fn frames(stacks: &Stacks<'_>, style: &Style) -> Vec<String> {
    let mut sources = FxHashMap::<&str, usize>::default();
    for definition in stacks.definitions.iter().flatten() {
        *sources.entry(definition.name).or_default() += 1;
    }
    let frames = stacks.definitions.iter().map(|definition| match definition {
        None => TERM_ITSELF.to_owned(),
        Some(it) if sources[it.name] == 1 => frame(it.name, style),
        Some(it) => frame(&format!("{} ({})", it.name, it.source), style),
    });
    frames.collect()
}

/// `text` without what would end a frame or a line, since the format has no escapes. `--ascii` is
/// applied first, as it can make a `;` of another character.
fn frame(text: &str, style: &Style) -> String {
    let is_separator = |c: char| c == ';' || c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
    style.text(text).replace(is_separator, "_")
}
