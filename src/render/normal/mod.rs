//! Normal forms, as users see them.
