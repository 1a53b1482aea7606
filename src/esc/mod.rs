//! Linear logic: the Exponential Substitution Calculus and its machines.
