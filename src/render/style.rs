//! How text output looks: its alphabet, width and emphasis.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::number::is_superscript;
use crate::term::{Notation, Printer, Term, ascii_letter};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Style {
    pub(crate) ascii: bool,
    /// The columns that a line of a table or trace may take.
    pub(crate) width: usize,
    /// Whether a person is reading: standard output is a terminal.
    pub(crate) terminal: bool,
    pub(crate) colour: bool,
    pub(crate) notation: Notation,
}

impl Style {
    /// `text`, with its symbols spelt in ASCII if that was asked for.
    pub(crate) fn text<'a>(&self, text: &'a str) -> Cow<'a, str> {
        if self.ascii { asciify(text) } else { text.into() }
    }

    /// A printer for parts of `term`. BLC has no way to write a part, so it gives indices.
    pub(crate) fn printer<'t>(&self, term: &'t Term) -> Printer<'t> {
        let notation =
            if self.notation == Notation::Blc { Notation::DeBruijn } else { self.notation };
        Printer::new(term, notation, self.ascii)
    }

    pub(crate) fn bold(&self, text: &str) -> String {
        self.emphasis("1", text)
    }

    pub(crate) fn dim(&self, text: &str) -> String {
        self.emphasis("2", text)
    }

    fn emphasis(&self, code: &str, text: &str) -> String {
        let text = self.text(text);
        if self.colour { format!("\x1b[{code}m{text}\x1b[0m") } else { text.into_owned() }
    }
}

/// The columns that `text` takes on a terminal.
pub(crate) fn columns_of(text: &str) -> usize {
    text.width()
}

/// `text` in at most `width` columns, ending in an ellipsis if it was cut.
pub(crate) fn clip(text: &str, width: usize, ascii: bool) -> Cow<'_, str> {
    if text.len() <= width || text.len() <= 8 * width && text.width() <= width {
        return text.into();
    }
    let ellipsis = if ascii { &"..."[..width.min(3)] } else { "…" };
    let mut room = width.saturating_sub(ellipsis.width());
    let fits =
        |c: &char| room.checked_sub(c.width().unwrap_or(0)).map(|left| room = left).is_some();
    let kept: String = text.chars().take(4 * width).take_while(fits).collect();
    (kept + ellipsis).into()
}

/// Spells the symbols of the papers, and anything else, in ASCII.
pub(crate) fn asciify(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return text.into();
    }
    let mut plain = String::with_capacity(text.len());
    let mut previous = ' ';
    for (at, c) in text.char_indices() {
        let names_machine =
            || ["λIAM", "λJAM", "λPAM"].iter().any(|name| text[at..].starts_with(name));
        if is_superscript(c) && !is_superscript(previous) {
            plain.push('^');
        }
        previous = c;
        plain.push_str(match c {
            _ if c.is_ascii() => &text[at..=at],
            'λ' if names_machine() => "",
            'λ' if text[at..].starts_with("λ-") => "lambda",
            'λ' => "\\",
            'β' => "beta",
            '•' | '⋆' => "*",
            '·' => ".",
            'ε' => "()",
            '↓' => "v",
            '↑' => "^",
            '←' => "<-",
            '→' => "->",
            '⟨' => "<",
            '⟩' | '⊳' => ">",
            '⊢' => "|-",
            '⊸' => "-o",
            '≤' => "<=",
            '≥' => ">=",
            '≈' => "~",
            '×' => "x",
            '─' | '−' => "-",
            '│' => "|",
            _ if c.is_alphabetic() => {
                plain.push_str(&ascii_letter(c));
                continue;
            }
            _ => {
                plain.push_str(&deunicode::deunicode(&c.nfkc().collect::<String>()));
                continue;
            }
        });
    }
    plain.into()
}
