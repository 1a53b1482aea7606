//! Reads terms, with an explicit stack of the brackets that are open.

use std::str::FromStr;

use super::lexer::{Lexer, Token};
use super::scope::{Mark, Scope};
use crate::esc::Term;
use crate::esc::node::{Kind, Node, Var};
use crate::source::{Diagnostic, Source, Span};

const LEFT_RULES: &str = "the left rules are [v->x]t, [m>v,x]t, [e?x]t and [m&x,y]t";
const NAMES: &str = "a name is m, n, o or p (multiplicative) or e, f, g or h (exponential), \
                     then any digits or primes";

/// The terms of `source`, in order. One that is malformed or not proper does not hide the rest.
///
/// A term ends at a `;`, or where it is complete and the next line starts in the first column.
pub fn parse(source: &Source) -> impl Iterator<Item = Result<Term, Diagnostic>> {
    let mut lexer = Lexer::new(source.text());
    std::iter::from_fn(move || {
        while lexer.eat(Token::Semicolon) {}
        if lexer.token == Token::End {
            return None;
        }
        let start = lexer.span;
        let scope = Scope::new(source);
        let item = Parser { source, lexer: &mut lexer, scope, nodes: vec![], open: vec![] }.item();
        while lexer.span == start || !lexer.at_boundary() {
            lexer.advance();
        }
        let text = Span { end: lexer.span.start.max(start.end), ..start };
        Some(item.map_err(|fault| formula(source, text).unwrap_or(fault)))
    })
}

/// The error for a faulty item at `span`, if its first line is a sequent or a formula.
fn formula(source: &Source, span: Span) -> Option<Diagnostic> {
    let line = source.slice(span).split(['\n', '#']).next()?.split(" --").next()?.trim_end();
    let has = |signs: &[&str]| signs.iter().any(|sign| line.contains(sign));
    let has_atom = line.trim_start_matches(['(', '!']).starts_with(char::is_uppercase);
    let kind = match () {
        () if has(&["|-", "⊢", "\\vdash"]) => "sequent",
        () if has_atom && has(&["-o", "⊸", "⊗", "*"]) => "formula",
        () => return None,
    };
    let span = Span { end: span.start + line.len() as u32, ..span };
    let help = "the `esc` commands take proof terms, not sequents, and search for no proof: \
        `[m>n,o]o` proves `A -o B, A |- B`, and `esc type` finds that sequent";
    let error = Diagnostic::new(format!("expected a proof term, found a {kind}"));
    Some(error.at(source, span, "").with_help(help))
}

impl FromStr for Term {
    type Err = Diagnostic;

    /// Reads exactly one term.
    fn from_str(text: &str) -> Result<Term, Diagnostic> {
        let source = Source::new("<term>", text)?;
        let mut items = parse(&source);
        let term =
            items.next().ok_or_else(|| Diagnostic::new("there is no term in the text"))??;
        match items.next() {
            None => Ok(term),
            Some(_) => Err(Diagnostic::new("there is more than one term in the text")
                .with_help("`esc::parse` reads several")),
        }
    }
}

/// What the term being read is a part of.
#[derive(Clone, Copy)]
enum Part {
    CutValue,
    SubValue(Var),
    /// The left of a pair, or a term in brackets.
    Left,
    Right,
}

struct Open {
    part: Part,
    bracket: Span,
    /// The first token of the part.
    start: Span,
    /// Where its constructor goes, once it is known.
    node: usize,
    mark: Mark,
}

struct Parser<'a, 'b> {
    source: &'a Source,
    lexer: &'b mut Lexer<'a>,
    scope: Scope<'a>,
    /// `None` is a constructor still being read, or a bracket that only groups.
    nodes: Vec<Option<Node>>,
    open: Vec<Open>,
}

impl Parser<'_, '_> {
    fn item(mut self) -> Result<Term, Diagnostic> {
        loop {
            if self.constructor()? && self.close_parts()? {
                break;
            }
        }
        if !self.lexer.at_boundary() {
            let fault = self.expected("the end of the term");
            return Err(if fault.help().is_some() {
                fault
            } else {
                fault.with_help(
                    "a term ends at its variable, and λ binds one name; m applied to v is [m>v,x]x",
                )
            });
        }
        let variables = self.scope.finish()?;
        Ok(Term::new(self.nodes.into_iter().flatten().collect(), variables))
    }

    /// Reads one constructor, and tells whether it is a variable, which ends a term.
    fn constructor(&mut self) -> Result<bool, Diagnostic> {
        match self.lexer.token {
            Token::Lambda => {
                self.lexer.advance();
                let x = self.binder()?;
                self.lexer.eat(Token::Dot);
                self.nodes.push(Some(Node::Abs(x)));
            }
            Token::Bang => {
                self.scope.enter_box(self.lexer.advance());
                self.nodes.push(Some(Node::Box));
            }
            Token::OpenParen => {
                let bracket = self.lexer.advance();
                self.begin(Part::Left, bracket);
            }
            Token::OpenBracket => self.left_rule()?,
            _ => {
                let x = self.occurrence()?;
                self.nodes.push(Some(Node::Var(x)));
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn left_rule(&mut self) -> Result<(), Diagnostic> {
        let bracket = self.lexer.advance();
        let named = matches!(self.lexer.token, Token::Name(_));
        match self.lexer.second().filter(|_| named) {
            Some(Token::Der) => {
                let head = self.head(Kind::Exponential, "a dereliction")?;
                let x = self.binder()?;
                self.expect(Token::CloseBracket, "`]`", bracket)?;
                self.nodes.push(Some(Node::Der { head, x }));
            }
            Some(Token::Par) => {
                let head = self.head(Kind::Multiplicative, "a par")?;
                let x = self.binder()?;
                self.expect(Token::Comma, "`,`", bracket)?;
                let y = self.binder()?;
                self.expect(Token::CloseBracket, "`]`", bracket)?;
                self.nodes.push(Some(Node::Par { head, x, y }));
            }
            Some(Token::Sub) => {
                let head = self.head(Kind::Multiplicative, "a subtraction")?;
                self.begin(Part::SubValue(head), bracket);
            }
            _ => self.begin(Part::CutValue, bracket),
        }
        Ok(())
    }

    fn begin(&mut self, part: Part, bracket: Span) {
        let (start, node, mark) = (self.lexer.span, self.nodes.len(), self.scope.mark());
        self.open.push(Open { part, bracket, start, node, mark });
        self.nodes.push(None);
    }

    /// Reads what follows a complete sub-term, and tells whether the whole term is complete.
    fn close_parts(&mut self) -> Result<bool, Diagnostic> {
        while let Some(open) = self.open.pop() {
            self.scope.leave(open.mark);
            let node = match open.part {
                Part::Left if self.lexer.eat(Token::Comma) => {
                    self.open.push(Open { part: Part::Right, ..open });
                    Node::Pair
                }
                Part::Left => {
                    self.expect(Token::CloseParen, "`,` or `)`", open.bracket)?;
                    continue;
                }
                Part::Right => {
                    self.expect(Token::CloseParen, "`)`", open.bracket)?;
                    continue;
                }
                Part::CutValue => Node::Cut(self.after_value(&open, Token::Cut, "`->`")?),
                Part::SubValue(head) => {
                    Node::Sub { head, x: self.after_value(&open, Token::Comma, "`,`")? }
                }
            };
            self.nodes[open.node] = Some(node);
            return Ok(false);
        }
        Ok(true)
    }

    /// Reads the `→x]` or `,x]` after the value of a cut or subtraction.
    fn after_value(&mut self, open: &Open, token: Token, what: &str) -> Result<Var, Diagnostic> {
        self.expect(token, what, open.bracket)?;
        let first = self.nodes[open.node..].iter().flatten().next();
        if first.and_then(|node| node.value_kind()).is_none() {
            return Err(Diagnostic::new("a cut or subtraction takes a value, not a left rule")
                .at(self.source, open.start, "expected a variable, a λ, a box or a pair")
                .with_help("move the left rule out: [[e?m]m->n]t is written [e?m][m->n]t"));
        }
        let x = self.binder()?;
        self.expect(Token::CloseBracket, "`]`", open.bracket)?;
        Ok(x)
    }

    /// Reads the variable that a left rule acts on, and the sign after it.
    fn head(&mut self, kind: Kind, rule: &str) -> Result<Var, Diagnostic> {
        let span = self.lexer.span;
        let head = self.occurrence()?;
        if head.kind() != kind {
            return Err(Diagnostic::new(format!("the variable of {rule} must be {}", kind.name()))
                .at(self.source, span, format!("this one is {}", head.kind().name()))
                .with_help(NAMES));
        }
        self.lexer.advance();
        Ok(head)
    }

    fn occurrence(&mut self) -> Result<Var, Diagnostic> {
        match self.lexer.token {
            Token::Name(kind) => Ok(self.scope.occur(self.lexer.advance(), kind)),
            Token::Unused => {
                let help = "`_` binds a variable that is never used: name it e, f, g or h";
                Err(self.expected("a term").with_help(help))
            }
            _ => Err(self.expected("a term")),
        }
    }

    fn binder(&mut self) -> Result<Var, Diagnostic> {
        let kind = match self.lexer.token {
            Token::Name(kind) => kind,
            Token::Unused => Kind::Exponential,
            Token::Unknown => return Err(self.expected("a variable to bind")),
            _ => return Err(self.expected("a variable to bind").with_help(NAMES)),
        };
        Ok(self.scope.bind(self.lexer.advance(), kind))
    }

    fn expect(&mut self, token: Token, what: &str, bracket: Span) -> Result<(), Diagnostic> {
        if self.lexer.eat(token) {
            return Ok(());
        }
        let fault = self.expected(what).at(self.source, bracket, "in the bracket opened here");
        let square = &self.source.text()[bracket.range()] == "[";
        Err(fault.with_help(if square { LEFT_RULES } else { "a pair is (t,s)" }))
    }

    fn expected(&self, what: &str) -> Diagnostic {
        let Lexer { token, span, .. } = *self.lexer;
        let text: String = self.source.text()[span.range()].chars().take(40).collect();
        let found = match token {
            Token::End => "the end of the input".to_owned(),
            _ if text.contains(char::is_control) => format!("`{}`", text.escape_debug()),
            _ => format!("`{text}`"),
        };
        let fault = Diagnostic::new(format!("expected {what}, found {found}"));
        let fault = fault.at(self.source, span, format!("expected {what}"));
        if token == Token::Unknown && text.starts_with(char::is_alphanumeric) {
            fault.with_help(format!("{NAMES}; `esc from-lambda` translates a λ-term"))
        } else {
            fault
        }
    }
}
