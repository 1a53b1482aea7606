//! The LaTeX that terms are typeset with.

use super::lexer::Kind;
use crate::term::write::naming::greek_letter;

/// The letters of the command that starts `text`, without the backslash.
pub(super) fn word(text: &str) -> &str {
    let Some(rest) = text.strip_prefix('\\') else { return "" };
    &rest[..rest.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(rest.len())]
}

/// The length of what starts `text` and only sets a space, a size or a font. Braces are among
/// those, since the reader of a page does not see them.
pub(super) fn blank(text: &str) -> usize {
    let word = word(text);
    let length = 1 + word.len();
    match (text.as_bytes(), word) {
        ([b'{' | b'}' | b'~' | b'&', ..], _) => 1,
        ([b'\\', b',' | b';' | b':' | b'!' | b'>' | b' ', ..], _) => 2,
        (_, "quad" | "qquad" | "enspace" | "thinspace" | "displaystyle") => length,
        (_, "left" | "right" | "big" | "Big" | "bigl" | "bigr" | "Bigl" | "Bigr")
            if text[length..].trim_start().starts_with(['(', ')', '[', ']']) =>
        {
            length
        }
        (
            _,
            "mathit" | "mathrm" | "mathsf" | "mathtt" | "mathbf" | "mathcal" | "operatorname"
            | "text" | "textit" | "textrm" | "textsf" | "texttt" | "textbf" | "textsc"
            | "ensuremath",
        ) if text[length..].starts_with('{') => length,
        _ => 0,
    }
}

/// The token that the command at the start of `text` is, and its length.
pub(super) fn command(text: &str) -> Option<(Kind, usize)> {
    let word = word(text);
    let length = 1 + word.len();
    let kind = match word {
        "" if text.starts_with(r"\\") => return Some((Kind::Semicolon, 2)),
        "lambda" => Kind::Lambda,
        "cdot" | "ldotp" | "to" | "rightarrow" | "Rightarrow" | "mapsto" => Kind::Dot,
        "leftarrow" | "gets" => Kind::Arrow,
        "equiv" | "coloneqq" | "triangleq" | "defeq" => Kind::Equals,
        _ => greek_letter(word).map(|_| Kind::Name)?,
    };
    Some((kind, length))
}

/// The length of the `\begin{…}` or `\end{…}` that starts `text`.
pub(super) fn environment(text: &str) -> Option<usize> {
    let name = text.strip_prefix("\\begin{").or_else(|| text.strip_prefix("\\end{"))?;
    let after = name.trim_start_matches(|c: char| c.is_ascii_alphabetic() || c == '*');
    Some(text.len() - after.strip_prefix('}')?.len())
}

/// The length of the subscript `_{12}` that starts `text`, or with `may_be_bare` of `_1`; else 0.
pub(super) fn subscript(text: &str, may_be_bare: bool) -> usize {
    let Some(inside) = text.strip_prefix("_{") else {
        let is_bare = text.as_bytes().get(1).is_some_and(u8::is_ascii_alphanumeric);
        return if may_be_bare && is_bare { 2 } else { 0 };
    };
    match inside.find(|c: char| !c.is_ascii_alphanumeric()) {
        Some(end @ 1..) if inside[end..].starts_with('}') => end + 3,
        _ => 0,
    }
}

/// The name that `text` typesets: `α_1` for `\alpha_{1}`.
pub(super) fn name(text: &str) -> String {
    let letter = greek_letter(word(text));
    let rest = &text[letter.map_or(0, |_| 1 + word(text).len())..];
    letter.into_iter().chain(rest.chars().filter(|c| !matches!(c, '{' | '}'))).collect()
}
