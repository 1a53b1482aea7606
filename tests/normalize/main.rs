//! Normal forms and equivalence, and the notations that they come in.

#[cfg(feature = "cli")]
mod decode;
#[cfg(feature = "cli")]
mod equal;
#[cfg(feature = "cli")]
mod exec;
#[cfg(feature = "cli")]
mod nf;
mod notations;
#[cfg(feature = "cli")]
#[path = "../support/mod.rs"]
mod support;

use tokam::source::{Diagnostic, Source};
use tokam::term::{Reader, Syntax, Term};

fn items(text: &str, syntax: Syntax) -> Vec<Result<Term, Diagnostic>> {
    Reader::new().with_syntax(syntax).read(&Source::new("test", text).unwrap()).collect()
}

fn terms(text: &str, syntax: Syntax) -> Vec<Term> {
    let term = |item: Result<Term, Diagnostic>| item.unwrap_or_else(|error| panic!("{error}"));
    items(text, syntax).into_iter().map(term).collect()
}

/// A term of about `size` nodes, whose names are few and easily mistaken for renamed ones.
fn random_term(rng: &mut fastrand::Rng, size: usize) -> String {
    let name = rng.choice(["x", "x'", "x_5", "y", "α", "a"]).unwrap();
    let first = rng.usize(..=size);
    match rng.u32(..10) {
        _ if size <= 1 => name.to_owned(),
        0..5 => format!(r"(\{name}. {})", random_term(rng, size - 1)),
        _ => format!("({} {})", random_term(rng, first), random_term(rng, size - first)),
    }
}

/// Binds the free variables of a [`random_term`].
fn closed(term: &str) -> String {
    format!(r"\x x' x_5 y α a. {term}")
}
