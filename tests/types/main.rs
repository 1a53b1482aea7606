//! Type derivations, through the library and the program.

#[cfg(feature = "cli")]
mod commands;
mod corruption;
#[cfg(feature = "cli")]
mod latex;
mod papers;
mod saved_format;
mod scale;
#[cfg(feature = "cli")]
#[path = "../support/mod.rs"]
mod support;

use tokam::run::Limits;
use tokam::term::Term;
use tokam::types::{Derivation, System, Weights};

/// The weights of a term's derivation, once the verifier has accepted it.
fn weights(text: &str, system: System) -> Weights {
    let (term, limits): (Term, _) = (text.parse().unwrap(), Limits::default());
    let derivation = Derivation::new(&term, system, &limits).unwrap();
    let weighted = derivation.weigh(term.pointer_bits(), &limits).unwrap();
    weighted.verify(&limits).unwrap();
    weighted.weights().clone()
}

fn saved(text: &str, system: System) -> String {
    let (term, limits): (Term, _) = (text.parse().unwrap(), Limits::default());
    let derivation = Derivation::new(&term, system, &limits).unwrap();
    derivation.weigh(term.pointer_bits(), &limits).unwrap().to_json(&limits).unwrap()
}

/// Why the verifier refuses `json`.
fn refusal(json: &str) -> String {
    match tokam::types::verify(json, &Limits::default()) {
        Ok(_) => panic!("accepted: {json}"),
        Err(error) => error.message().to_owned(),
    }
}
