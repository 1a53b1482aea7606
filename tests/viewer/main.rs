//! Pages and figures, as files. `.ci/browser` opens the pages, and `.ci/latex` compiles the LaTeX.
#![cfg(feature = "cli")]

mod cuts;
mod figures;
mod pages;
mod slides;
#[path = "../support/mod.rs"]
mod support;

/// The running example of the Time paper.
const EXAMPLE: &str = r"(\y.\x.x y) I I";

/// What stands between each `before` and the next `after`.
fn between<'a>(text: &'a str, before: &str, after: &str) -> Vec<&'a str> {
    text.split(before).skip(1).map(|rest| rest.split_once(after).expect("it closes").0).collect()
}
