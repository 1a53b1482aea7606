//! Proof nets, and the token machine that runs on them.
