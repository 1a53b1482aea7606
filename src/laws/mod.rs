//! The papers' theorems, as checks.
