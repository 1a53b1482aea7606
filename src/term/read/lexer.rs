//! The tokens of the named, compact and de Bruijn syntaxes.

use unicode_normalization::char::is_combining_mark;

use super::Syntax;
use crate::source::{Diagnostic, Source, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Lambda,
    Dot,
    Open,
    Close,
    OpenSub,
    Arrow,
    CloseSub,
    Equals,
    Semicolon,
    Let,
    In,
    Name,
    Stray,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) span: Span,
    /// Whether it stands in the first column, where a new item may start.
    pub(super) starts_line: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Lexer<'a> {
    pub(super) source: &'a Source,
    pub(super) syntax: Syntax,
    pub(super) offset: usize,
    /// How often reading has gone back over text after an error.
    pub(super) rescans: u32,
}

/// Whether `c` may be part of a name.
fn is_name_char(c: char) -> bool {
    c != 'λ' && (c.is_alphanumeric() || c == '_' || c == '\'' || is_combining_mark(c))
}

impl<'a> Lexer<'a> {
    pub(super) fn new(source: &'a Source, syntax: Syntax) -> Self {
        Lexer { source, syntax, offset: 0, rescans: 0 }
    }

    pub(super) fn text(&self, span: Span) -> &'a str {
        &self.source.text()[span.range()]
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.source.text()[self.offset..]
    }

    pub(super) fn error(&self, span: Span, message: impl Into<String>, label: &str) -> Diagnostic {
        Diagnostic::new(message).at(self.source, span, label)
    }

    /// Passes spaces and comments.
    pub(super) fn skip_blanks(&mut self) {
        loop {
            let rest = self.rest().trim_ascii_start();
            let comment = rest.starts_with('#') || rest.starts_with("--");
            let skipped = if comment { rest.find('\n').unwrap_or(rest.len()) } else { 0 };
            self.offset = self.source.text().len() - rest.len() + skipped;
            if !comment {
                return;
            }
        }
    }

    pub(super) fn peek(&self) -> Token {
        self.clone().next()
    }

    pub(super) fn next(&mut self) -> Token {
        let after_previous = self.offset;
        self.skip_blanks();
        let (start, rest) = (self.offset, self.rest());
        let Some(first) = rest.chars().next() else {
            let span = Span::new(after_previous..after_previous);
            return Token { kind: Kind::End, span, starts_line: true };
        };
        let mut length = first.len_utf8();
        let kind = match first {
            '\\' | 'λ' => Kind::Lambda,
            '.' => Kind::Dot,
            '(' => Kind::Open,
            ')' => Kind::Close,
            '[' => Kind::OpenSub,
            ']' => Kind::CloseSub,
            '=' => Kind::Equals,
            ';' => Kind::Semicolon,
            '←' => Kind::Arrow,
            '<' if rest.starts_with("<-") => {
                length = 2;
                Kind::Arrow
            }
            _ if is_name_char(first) => {
                let compact = self.syntax == Syntax::Compact;
                let ends = |c: char| !is_name_char(c) || compact && starts_letter(c);
                length += rest[length..].find(ends).unwrap_or(rest.len() - length);
                match &rest[..length] {
                    "let" => Kind::Let,
                    "in" => Kind::In,
                    _ => Kind::Name,
                }
            }
            _ => Kind::Stray,
        };
        self.offset += length;
        let starts_line = start == 0 || self.source.text().as_bytes()[start - 1] == b'\n';
        Token { kind, span: Span::new(start..self.offset), starts_line }
    }
}

/// In the compact syntax, digits, subscripts and primes belong to the letter before them.
pub(super) fn starts_letter(c: char) -> bool {
    let subscript = matches!(c, 'ₐ'..='ₜ' | 'ᵢ'..='ᵪ' | 'ⱼ');
    c == '_' || c.is_alphabetic() && !subscript && !is_combining_mark(c)
}
