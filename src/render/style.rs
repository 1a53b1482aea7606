//! How output looks: its format, alphabet, width and emphasis.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::markup;
use super::number::is_superscript;
use crate::term::{Notation, Printer, Term, ascii_letter};

/// What is written. Each function says which of these it can write.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Format {
    /// Text for people, which may change between versions.
    #[default]
    Text,
    /// One JSON object a line.
    Json,
    /// A whole LaTeX document, or [a fragment](Style::with_fragment).
    Latex,
    /// One page, which needs no other file.
    Html,
    /// A picture.
    Svg,
    /// A graph for Graphviz.
    Dot,
    /// Comma-separated values.
    Csv,
    /// A profile as folded stacks, from which other tools draw flame graphs.
    Folded,
}

impl Format {
    /// Its name in options, such as `latex`.
    pub fn name(self) -> &'static str {
        ["text", "json", "latex", "html", "svg", "dot", "csv", "folded"][self as usize]
    }

    /// `text`, with each character outside ASCII spelt as this format spells it. HTML is left as it
    /// is, because the writer of a page escapes it already.
    pub(crate) fn in_ascii(self, text: &str) -> String {
        match self {
            Format::Html => text.into(),
            Format::Json => markup::script_escaped(text, |c| !c.is_ascii()),
            Format::Svg | Format::Dot => markup::in_ascii(text),
            _ => asciify(text).into(),
        }
    }
}

/// How text looks. The default has named variables, the papers' symbols, and 120 columns.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub(crate) ascii: bool,
    /// The columns that a line of a table or trace may take.
    pub(crate) width: usize,
    /// Whether a person is reading: standard output is a terminal.
    pub(crate) terminal: bool,
    pub(crate) colour: bool,
    pub(crate) notation: Notation,
    pub(crate) fragment: bool,
    /// The most lines of text that a LaTeX figure may be as tall as.
    pub(crate) height: Option<usize>,
    /// Whether long sub-terms get names, and are not cut short.
    pub(crate) names_parts: bool,
}

impl Default for Style {
    fn default() -> Self {
        Style {
            ascii: false,
            width: 120,
            terminal: false,
            colour: false,
            notation: Notation::Named,
            fragment: false,
            height: None,
            names_parts: false,
        }
    }
}

impl Style {
    /// Uses no character outside ASCII.
    #[must_use]
    pub fn with_ascii(self, ascii: bool) -> Self {
        Style { ascii, ..self }
    }

    /// Sets the columns of a table or a trace, from 20 to a million.
    #[must_use]
    pub fn with_width(self, columns: usize) -> Self {
        Style { width: columns.clamp(20, 1_000_000), ..self }
    }

    /// Sets how terms are written.
    #[must_use]
    pub fn with_notation(self, notation: Notation) -> Self {
        Style { notation, ..self }
    }

    /// Writes LaTeX as only what goes into an article that has [`latex_package`](super::latex_package).
    /// A width of 60 fits one column of two.
    #[must_use]
    pub fn with_fragment(self, fragment: bool) -> Self {
        Style { fragment, ..self }
    }

    /// Makes a LaTeX figure at most as tall as so many lines of the text around it, from 3 to a
    /// thousand. A slide has about 16. Dots stand for what does not fit.
    #[must_use]
    pub fn with_height(self, lines: usize) -> Self {
        Style { height: Some(lines.clamp(3, 1000)), ..self }
    }

    /// The style for text that goes inside a document of `format`. LaTeX, HTML and SVG escape
    /// symbols in their own way, so that text keeps its symbols even with `--ascii`.
    pub(crate) fn within(self, format: Format) -> Style {
        let ascii = self.ascii && !matches!(format, Format::Latex | Format::Html | Format::Svg);
        let names_parts = format == Format::Latex;
        let width = if names_parts { self.width.min(super::latex::WIDEST) } else { self.width };
        Style { ascii, names_parts, width, ..self }
    }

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

    /// `text` broken between words into lines that fit, each ending in a newline.
    pub(crate) fn wrapped(&self, text: &str) -> String {
        let (mut lines, mut used) = (String::new(), 0);
        // What stands in backquotes is code, and stays whole.
        let mut is_code = false;
        let is_gap = |c| {
            is_code ^= c == '`';
            c == ' ' && !is_code
        };
        for word in self.text(text).split(is_gap) {
            let columns = columns_of(word);
            if used > 0 {
                let fits = used + 1 + columns <= self.width.min(100);
                (lines, used) = if fits { (lines + " ", used + 1) } else { (lines + "\n", 0) };
            }
            (lines, used) = (lines + word, used + columns);
        }
        lines + "\n"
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
fn asciify(text: &str) -> Cow<'_, str> {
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
