//! Normal forms, and the equivalence of terms.
