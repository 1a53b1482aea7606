//! Terms as pictures.
