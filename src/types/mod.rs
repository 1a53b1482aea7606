//! Sequence and tree types, whose derivations give exact time and space.
