//! Text as LaTeX that plain `pdflatex` compiles, whatever the text holds.

use std::fmt::Write;

use unicode_normalization::UnicodeNormalization;

use super::number::is_superscript;

/// The packages that [`math`] and [`text`] rely on.
pub(crate) const PACKAGES: &str = "\\usepackage{amsmath,amssymb,graphicx}\n";

/// A line of our own notation, such as `λx.⟨·⟩ y`, for math mode. Spaces are kept.
pub(crate) fn math(line: &str) -> String {
    let mut out = String::new();
    let mut rest = line;
    while let Some(c) = rest.chars().next() {
        let run = |member: fn(char) -> bool| rest.find(|c| !member(c)).unwrap_or(rest.len());
        let plain = |length: usize| -> String {
            let plain = rest[..length].nfkc().map(|c| if c == '−' { '-' } else { c });
            plain.collect()
        };
        let mut length = c.len_utf8();
        // An empty group before a script keeps two scripts from meeting, which TeX refuses.
        if c.is_ascii_alphabetic() {
            length = run(|c| c.is_ascii_alphanumeric());
            let word = &rest[..length];
            _ = if length == 1 { write!(out, "{word}") } else { write!(out, "\\mathit{{{word}}}") };
        } else if is_subscript(c) {
            length = run(is_subscript);
            _ = write!(out, "{{}}_{{{}}}", plain(length));
        } else if is_superscript(c) {
            length = run(is_superscript);
            _ = write!(out, "{{}}^{{{}}}", plain(length));
        } else if c == ' ' {
            out.push_str("\\,");
        } else if c == '⊥' {
            out.push_str("{}^{\\bot}");
        } else if c == '\'' {
            out.push_str("{}^{\\prime}");
        } else if c.is_ascii_digit() || "()[],.;:!?=+-/*<>|@".contains(c) {
            _ = write!(out, "{{{c}}}");
        } else if let Some(command) = symbol(c) {
            _ = write!(out, "{{\\{command}}}");
        } else {
            _ = write!(out, "\\mbox{{{}}}", text(&rest[..length]));
        }
        rest = &rest[length..];
    }
    out
}

/// Any text, for text mode. A character that TeX's fonts lack shows as its code point.
pub(crate) fn text(line: &str) -> String {
    let mut out = String::new();
    for c in line.chars() {
        _ = match c {
            '#' | '$' | '%' | '&' | '_' | '{' | '}' => write!(out, "\\{c}"),
            '~' | '^' => write!(out, "\\{c}{{}}"),
            '"' => write!(out, "\\texttt{{\\char34}}"),
            '<' | '>' | '|' => write!(out, "${c}$"),
            '-' | '`' | '\'' | '[' | ']' | '*' => write!(out, "{{{c}}}"),
            _ if c.is_control() => write!(out, " "),
            _ if symbol(c).is_some() || is_subscript(c) || is_superscript(c) => {
                write!(out, "${}$", math(c.encode_utf8(&mut [0; 4])))
            }
            _ if c.is_ascii() => write!(out, "{c}"),
            _ => match accented(c) {
                Some(letter) => write!(out, "{letter}"),
                None => write!(out, "\\texttt{{[U+{:04X}]}}", u32::from(c)),
            },
        };
    }
    out
}

fn is_subscript(c: char) -> bool {
    matches!(c, '₀'..='₉' | 'ₐ'..='ₓ' | 'ₕ'..='ₜ' | 'ᵢ' | 'ⱼ')
}

fn accented(c: char) -> Option<String> {
    let &[letter, mark] = &c.nfd().collect::<Vec<_>>()[..] else { return None };
    let accent = match mark {
        '\u{300}' => '`',
        '\u{301}' => '\'',
        '\u{302}' => '^',
        '\u{303}' => '~',
        '\u{308}' => '"',
        '\u{30c}' => 'v',
        '\u{327}' => 'c',
        _ => return None,
    };
    letter.is_ascii_alphabetic().then(|| format!("\\{accent}{{{letter}}}"))
}

/// The math command for `c`.
fn symbol(c: char) -> Option<&'static str> {
    const SYMBOLS: &str = "α alpha β beta γ gamma δ delta ε epsilon ζ zeta η eta θ theta ι iota \
        κ kappa λ lambda μ mu ν nu ξ xi π pi ρ rho σ sigma τ tau υ upsilon φ varphi χ chi ψ psi \
        ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Φ Phi Ψ Psi Ω Omega \
        • bullet · cdot ⟨ langle ⟩ rangle ↓ downarrow ↑ uparrow ← leftarrow → rightarrow \
        ⋆ star ⊢ vdash ⊸ multimap ⊗ otimes ⊳ triangleright □ square … ldots ℓ ell ≤ leq ≥ geq \
        ≈ approx × times ∅ emptyset \\ backslash ⅋ rotatebox[origin=c]{180}{\\&}";
    let mut words = SYMBOLS.split_whitespace();
    while let (Some(symbol), Some(command)) = (words.next(), words.next()) {
        if symbol.starts_with(c) {
            return Some(command);
        }
    }
    None
}
