//! What the author of a token that cannot stand there most likely meant.

use super::dialect::Syntax;
use super::digits;
use super::lexer::Lexer;
use super::token::{Kind, Token};
use crate::source::Span;

pub(super) const COMMENTS: &str =
    "`;` ends an item, and starts no comment; start comments with `--`, `#` or `//`";

pub(super) const INDICES: &str = "this looks like de Bruijn notation: use `--syntax debruijn`";

/// Whether the text in `span` has a `λ` and an index, and no name but those that `is_defined`.
pub(super) fn has_indices(lexer: Lexer<'_>, span: Span, is_defined: impl Fn(&str) -> bool) -> bool {
    let lexer = Lexer::new(lexer.source, Syntax::DeBruijn, span.start as usize);
    let (mut has_lambda, mut has_index, mut previous) = (false, false, Kind::End);
    for token in lexer.ahead().take_while(|it| it.kind != Kind::End && it.span.start < span.end) {
        match (token.kind, lexer.text(token.span)) {
            (Kind::Lambda, _) => has_lambda = true,
            (Kind::Name, text) if digits::is_numeral(text) => has_index |= has_lambda,
            (Kind::Name, text) if !has_lambda || is_defined(text) => {}
            (Kind::Dot, _) if previous == Kind::Lambda => {}
            (Kind::Open | Kind::Close | Kind::Equals | Kind::Semicolon, _) => {}
            _ => return false,
        }
        previous = token.kind;
    }
    has_index
}

/// The help for an unexpected `token`. `lexer` stands after it.
pub(super) fn unexpected(lexer: Lexer<'_>, token: Token, is_in_let: bool) -> &'static str {
    let binds = || {
        let mut kinds = lexer.ahead().map(|token| token.kind);
        kinds.next() == Some(Kind::Name)
            && kinds.find(|&kind| kind != Kind::Name) == Some(Kind::Dot)
    };
    match (token.kind, lexer.text(token.span)) {
        (Kind::Close | Kind::CloseSub, _) => "remove it, or add its opening bracket",
        (Kind::In, _) => "`in` ends the bindings of a `let`; it cannot be a name",
        (Kind::Let, _) => "`let` belongs to the named syntax",
        (Kind::Dot, ".") => "a dot follows the names of an abstraction: `\\x y. t`",
        (Kind::Dot, "\\cdot") => "there are no operators: write `f x`, or `times m n`",
        (_, "^") if !binds() => "there are no superscripts or operators; a power is `n m`",
        (_, "^") => "there are no superscripts, nor type annotations",
        (_, "_" | "'") => "put the subscript or prime inside the braces",
        (Kind::Dot, _) => {
            "an arrow follows the names of an abstraction, as in `\\x -> t`; a reduction goes to `tokam verify`"
        }
        (Kind::Equals, _) if is_in_let => "put a `;` between the bindings of a `let`",
        (Kind::Equals, _) => {
            "a definition starts a line, with only names before its `=`: `f x = t`"
        }
        (Kind::OpenSub, _) => "there are no list literals; build a list with `pair`",
        (Kind::Arrow, _) => "define a name with `=`; an explicit substitution is `t[x<-u]`",
        (Kind::OpenComment, "(*") => "end it with `*)`; to multiply, write `times m n`",
        (Kind::OpenComment, "/*") => "end it with `*/`",
        (Kind::OpenComment, _) => "end it with `-}`",
        (Kind::Math, _) => "it may stand around a whole term; to group an argument, use brackets",
        (Kind::Quoted, _) | (_, "\"") => "there are no strings; quotes are for `import \"FILE\"`",
        (_, "?" | "\u{fffd}") if binds() => {
            "if this was a `λ`, the file's encoding lost it: save as UTF-8, or write `\\`"
        }
        (_, "!=" | "~=") => "define a name with `=` or `:=`",
        (_, "==") => "define a name with `=`; to compare two terms, use `equal`",
        (_, "!" | "⊗" | "⊸") => "linear-logic proofs go to `tokam esc`",
        (_, "+" | "-" | "*" | "/" | "%" | "<" | ">" | "<=" | ">=" | "&" | "|" | "×") => {
            "there are no operators: apply a name, as in `plus 1 2` or `and p q`"
        }
        (_, "`") => "backticks may stand around a whole line; for ``a `f` b``, write `f a b`",
        (_, "\u{1b}") => "this starts a terminal's colour code; save the text without colours",
        (_, ",") => "separate arguments with spaces, `f a b`; a pair is `pair a b`",
        (_, ":") if token.margin.is_some() => "only the REPL has commands; remove this line",
        (_, ":") => "terms have no type annotations, and a list is built with `pair`",
        (_, "{" | "}") => "group with round brackets",
        _ => "names are letters, digits, `_`, `'`, `-` and `?`; comments start with `--` or `#`",
    }
}
