//! What does this λ-term, or this linear-logic proof, cost to evaluate?

pub mod cost;
pub mod esc;
pub mod machine;
pub mod normalize;
pub mod rewrite;
pub mod run;
pub mod source;
pub mod term;
pub mod types;
