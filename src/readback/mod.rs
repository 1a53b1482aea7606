//! Normal forms read back from the λIAM or from SESAME.
