//! The verdicts of `check`, as text.
