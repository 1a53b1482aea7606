//! Type derivations, as users see them.
