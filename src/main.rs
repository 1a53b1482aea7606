//! The `tokam` program.

fn main() {}
