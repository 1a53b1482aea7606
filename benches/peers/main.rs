//! The benchmark: tokam beside its peers.

fn main() {}
