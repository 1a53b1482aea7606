//! ESC terms, proofs and machine states, as users see them.
