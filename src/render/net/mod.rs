//! Proof nets as text, DOT and SVG.
