//! The grammar of items, parsed with an explicit stack so that nesting has no limit.

use super::lexer::{Kind, Lexer, Token};
use super::unit::{Ast, Unit};
use super::{Syntax, stopped};
use crate::run::{Meter, bytes_of};
use crate::source::{Diagnostic, Span};
use crate::term::names::{Name, Names};

/// Going back after an unclosed bracket rereads text, so it is done only this often.
const MOST_RESCANS: u32 = 20;

/// A construct whose last part is being read.
#[derive(Clone, Copy)]
enum Construct {
    Lambda(Option<Name>),
    LetBody { name: Name, binding: u32 },
    // These three wait for a closing token; the two above extend as far as they can.
    Bracket,
    Binding(Name),
    Substitution { name: Option<Name>, body: u32 },
}

/// A row of applications. Its last atom is kept apart, for a substitution to apply to.
#[derive(Clone, Copy, Default)]
struct Row {
    applied: Option<(u32, Span)>,
    last: Option<(u32, Span)>,
}

struct Frame {
    construct: Construct,
    start: Span,
    outer: Row,
}

struct Parser<'a, 'p> {
    lexer: &'p mut Lexer<'a>,
    names: &'p mut Names,
    unit: Unit,
    frames: Vec<Frame>,
    /// The frames that wait for a closing token.
    unclosed: usize,
    row: Row,
    latest: Token,
    meter: Meter,
}

/// Reads the next item, and says which name it defines. `None` at the end of the source.
pub(super) fn item(
    lexer: &mut Lexer<'_>,
    names: &mut Names,
    meter: Meter,
) -> Option<(Option<Name>, Result<Unit, Diagnostic>)> {
    while lexer.peek().kind == Kind::Semicolon {
        lexer.next();
    }
    let mut ahead = lexer.clone();
    let first = ahead.next();
    if first.kind == Kind::End {
        return None;
    }
    let mut defined = None;
    if first.kind == Kind::Name && ahead.next().kind == Kind::Equals {
        defined = Some(names.intern(lexer.text(first.span)));
        *lexer = ahead;
    }
    let unit = Unit::new(lexer.source);
    let row = Row::default();
    let mut parser =
        Parser { lexer, names, unit, frames: vec![], unclosed: 0, row, latest: first, meter };
    let unit = match parser.term() {
        Ok(mut root) => {
            if let Some(name) = defined {
                root = parser.binding(name, first.span, root);
            }
            Ok(Unit { root, ..parser.unit })
        }
        Err(error) => {
            parser.recover(first);
            Err(error)
        }
    };
    Some((defined, unit))
}

impl Parser<'_, '_> {
    fn term(&mut self) -> Result<u32, Diagnostic> {
        loop {
            self.meter.tick(|| self.unit.memory() + 2 * bytes_of(&self.frames)).map_err(stopped)?;
            let before = self.lexer.offset;
            let token = self.next();
            if token.starts_line && self.unclosed == 0 && self.row.last.is_some() {
                self.lexer.offset = before;
                return Ok(self.close_all(token)?.0);
            }
            match token.kind {
                Kind::Name => self.variable(token)?,
                Kind::Open => self.open(Construct::Bracket, token.span),
                Kind::Lambda => self.binders(token)?,
                Kind::Let if self.lexer.syntax == Syntax::Named => self.open_binding()?,
                Kind::OpenSub => self.open_substitution(token)?,
                Kind::Semicolon | Kind::End if self.unclosed == 0 => {
                    return Ok(self.close_all(token)?.0);
                }
                Kind::Close | Kind::CloseSub | Kind::Semicolon | Kind::In | Kind::End => {
                    self.close(token)?;
                }
                _ => return Err(self.unexpected(token)),
            }
        }
    }

    fn next(&mut self) -> Token {
        self.latest = self.lexer.next();
        self.latest
    }

    fn expect(&mut self, kind: Kind, what: &str, help: &str) -> Result<Token, Diagnostic> {
        let token = self.next();
        if token.kind == kind {
            return Ok(token);
        }
        let message = format!("expected {what}, found {}", self.describe(token));
        Err(self.lexer.error(token.span, message, &format!("{what} goes here")).with_help(help))
    }

    fn name(&mut self, token: Token) -> Name {
        self.names.intern(self.lexer.text(token.span))
    }

    fn variable(&mut self, token: Token) -> Result<(), Diagnostic> {
        let text = self.lexer.text(token.span);
        let is_index =
            self.lexer.syntax == Syntax::DeBruijn && text.bytes().all(|c| c.is_ascii_digit());
        let node = match text.parse() {
            _ if !is_index => Ast::Named(self.name(token)),
            Ok(0) => {
                let error = self.lexer.error(token.span, "an index of 0", "");
                return Err(error.with_help("indices count from 1: the identity is `\\1`"));
            }
            Ok(index) => Ast::Index(index),
            Err(_) => {
                let error = self.lexer.error(token.span, "this index is too large", "");
                return Err(error.with_help("separate indices with spaces"));
            }
        };
        let node = self.unit.push(node, token.span);
        self.atom(node, token.span);
        Ok(())
    }

    fn binders(&mut self, lambda: Token) -> Result<(), Diagnostic> {
        if self.lexer.syntax == Syntax::DeBruijn {
            self.open(Construct::Lambda(None), lambda.span);
        } else {
            let first = self.expect(
                Kind::Name,
                "a name",
                "write an abstraction as `\\x. t`; for indices, use `--syntax debruijn`",
            )?;
            let name = self.name(first);
            self.open(Construct::Lambda(Some(name)), lambda.span);
            let mut ahead = self.lexer.clone();
            let dotted = std::iter::repeat_with(|| ahead.next().kind).find(|&k| k != Kind::Name);
            while dotted == Some(Kind::Dot) && self.lexer.peek().kind == Kind::Name {
                let token = self.next();
                let name = self.name(token);
                self.open(Construct::Lambda(Some(name)), token.span);
            }
        }
        if self.lexer.peek().kind == Kind::Dot {
            self.next();
        }
        Ok(())
    }

    fn open_binding(&mut self) -> Result<(), Diagnostic> {
        let help = "write `let a = t; f = \\x. u in s`";
        let token = self.expect(Kind::Name, "a name", help)?;
        self.expect(Kind::Equals, "`=`", help)?;
        let name = self.name(token);
        self.open(Construct::Binding(name), token.span);
        Ok(())
    }

    fn open_substitution(&mut self, bracket: Token) -> Result<(), Diagnostic> {
        let (body, start) = self.row.last.take().ok_or_else(|| self.unexpected(bracket))?;
        let mut name = None;
        let mut help = "write an explicit substitution as `t[<-u]`";
        if self.lexer.syntax != Syntax::DeBruijn {
            help = "write an explicit substitution as `t[x<-u]`";
            let token = self.expect(Kind::Name, "a name", help)?;
            name = Some(self.name(token));
        }
        self.expect(Kind::Arrow, "`<-`", help)?;
        self.open(Construct::Substitution { name, body }, start.join(bracket.span));
        Ok(())
    }

    fn open(&mut self, construct: Construct, start: Span) {
        if !matches!(construct, Construct::Lambda(_) | Construct::LetBody { .. }) {
            self.unclosed += 1;
        }
        self.frames.push(Frame { construct, start, outer: std::mem::take(&mut self.row) });
    }

    fn binding(&mut self, name: Name, start: Span, value: u32) -> u32 {
        let span = start.join(self.unit.span(value));
        self.unit.push(Ast::Binding { name, value, recursive: false }, span)
    }

    /// Adds an atom, whose `span` includes its brackets, to the row.
    fn atom(&mut self, node: u32, span: Span) {
        self.row = Row { applied: self.take_row(), last: Some((node, span)) };
    }

    fn take_row(&mut self) -> Option<(u32, Span)> {
        match std::mem::take(&mut self.row) {
            Row { applied: Some((fun, left)), last: Some((arg, right)) } => {
                let span = left.join(right);
                Some((self.unit.push(Ast::App { fun, arg }, span), span))
            }
            Row { applied, last } => applied.or(last),
        }
    }

    /// Ends the row at `token`, with every construct that extends as far as it can.
    fn close_all(&mut self, token: Token) -> Result<(u32, Span), Diagnostic> {
        loop {
            let (body, end) = self.take_row().ok_or_else(|| {
                let message = format!("expected a term, found {}", self.describe(token));
                let error = self.lexer.error(token.span, message, "a term goes here");
                error.with_help("a term is a name, `\\x. t`, `t u` or `let a = t in u`")
            })?;
            let node = match self.frames.last().map(|frame| frame.construct) {
                Some(Construct::Lambda(name)) => Ast::Abs { name, body },
                Some(Construct::LetBody { name, binding }) => Ast::Let { name, binding, body },
                _ => return Ok((body, end)),
            };
            let span = self.pop().join(end);
            let node = self.unit.push(node, span);
            self.atom(node, span);
        }
    }

    fn pop(&mut self) -> Span {
        let frame = self.frames.pop().expect("the caller saw a frame");
        self.row = frame.outer;
        frame.start
    }

    fn close(&mut self, token: Token) -> Result<(), Diagnostic> {
        if self.unclosed == 0 {
            return Err(self.unexpected(token));
        }
        let (inner, _) = self.close_all(token)?;
        let Some(&Frame { construct, start, .. }) = self.frames.last() else { return Ok(()) };
        let span = start.join(token.span);
        match (construct, token.kind) {
            (Construct::Bracket, Kind::Close) => {
                self.pop();
                self.atom(inner, span);
            }
            (Construct::Substitution { name, body }, Kind::CloseSub) => {
                self.pop();
                let node = self.unit.push(Ast::Sub { name, body, arg: inner }, span);
                self.row.last = Some((node, span));
            }
            (Construct::Binding(name), Kind::Semicolon | Kind::In) => {
                self.pop();
                let binding = self.binding(name, start, inner);
                self.open(Construct::LetBody { name, binding }, start);
                match (token.kind, self.lexer.peek().kind) {
                    (Kind::In, _) => {}
                    (_, Kind::In) => _ = self.next(),
                    (_, Kind::End) => return Err(self.left_open(construct, start, token)),
                    _ => self.open_binding()?,
                }
            }
            _ => return Err(self.left_open(construct, start, token)),
        }
        self.unclosed -= 1;
        Ok(())
    }

    fn left_open(&self, construct: Construct, start: Span, found: Token) -> Diagnostic {
        let (message, help) = match construct {
            Construct::Binding(_) => ("this `let` has no `in`", "end the bindings with `in t`"),
            Construct::Bracket => ("this `(` is never closed", "add a `)`"),
            _ => ("this `[` is never closed", "add a `]`"),
        };
        let label = format!("still open at {}", self.describe(found));
        let error = self.lexer.error(start, message, "it starts here");
        error.at(self.lexer.source, found.span, label).with_help(help)
    }

    fn describe(&self, token: Token) -> String {
        match token.kind {
            Kind::End => "the end of the input".into(),
            _ => format!("`{}`", self.lexer.text(token.span).escape_debug()).replace("\\\\", "\\"),
        }
    }

    fn unexpected(&self, token: Token) -> Diagnostic {
        let help = match (token.kind, self.lexer.text(token.span)) {
            (Kind::Close | Kind::CloseSub, _) => "remove it, or add its opening bracket",
            (Kind::In, _) => "`in` ends the bindings of a `let`; it cannot be a name",
            (Kind::Let, _) => "`let` belongs to the named syntax",
            (Kind::Dot, _) => "a dot follows the names of an abstraction: `\\x y. t`",
            (Kind::Equals, _) if self.unclosed > 0 => "put a `;` between the bindings of a `let`",
            (Kind::Equals, _) => "a definition starts a line, with one name: `f = \\x. t`",
            (Kind::OpenSub | Kind::Arrow, _) => {
                "an explicit substitution is `t[x<-u]`; linear-logic proofs go to `tokam esc`"
            }
            (_, "?" | "\u{fffd}") => {
                "if this was a `λ`, the file's encoding lost it: save as UTF-8, or write `\\`"
            }
            (_, "-" | ">" | "→") => "write an abstraction with a dot: `\\x. t`",
            _ => "names are letters, digits, `_` and `'`; comments start with `--` or `#`",
        };
        let message = format!("unexpected {}", self.describe(token));
        self.lexer.error(token.span, message, "").with_help(help)
    }

    /// After an error, moves to where the next item most likely starts.
    fn recover(&mut self, first: Token) {
        let mut from = self.latest.span.start;
        let is_binding = |frame: &Frame| matches!(frame.construct, Construct::Binding(_));
        let in_let = first.kind == Kind::Let || self.frames.iter().any(is_binding);
        if self.latest.kind == Kind::End && !in_let && self.lexer.rescans < MOST_RESCANS {
            // An unclosed bracket has swallowed the items after it.
            let bracket = self.frames.iter().find(|f| matches!(f.construct, Construct::Bracket));
            from = bracket.map_or(from, |frame| frame.start.end);
            self.lexer.rescans += 1;
        }
        self.lexer.offset = from.max(first.span.end) as usize;
        // The rest of a `let` may start lines too, up to the term after its `in`.
        let mut before_in = in_let && self.frames.iter().any(is_binding);
        let mut previous = Kind::Stray;
        loop {
            let token = self.lexer.peek();
            let starts_item = matches!(token.kind, Kind::Name | Kind::Lambda | Kind::Open);
            let continues = before_in || matches!(previous, Kind::In | Kind::Dot | Kind::Equals);
            match token.kind {
                Kind::End => return,
                Kind::Semicolon if !in_let => return,
                Kind::Let if token.starts_line && !continues => return,
                Kind::In => before_in = false,
                _ if token.starts_line && starts_item && !continues => return,
                _ => {}
            }
            previous = self.lexer.next().kind;
        }
    }
}
