//! Figures too large for a machine word.

use std::fmt;

use dashu_int::ops::BitTest;
use serde::ser::{Error, Serialize};
use serde_json::value::RawValue;

use super::Natural;

/// A count of any size: exact, or where that was asked for, only its magnitude.
///
/// It displays and serializes as a string: all its digits, or `1.9860e218`.
#[derive(Clone, Debug, PartialEq)]
pub struct Figure(Value);

#[derive(Clone, Debug, PartialEq)]
enum Value {
    Exact(Natural),
    Magnitude { log10: f64 },
}

impl Figure {
    pub(crate) fn exact(value: impl Into<Natural>) -> Figure {
        Figure(Value::Exact(value.into()))
    }

    pub(crate) fn magnitude(log10: f64) -> Figure {
        Figure(Value::Magnitude { log10 })
    }

    /// Whether every digit is known.
    pub fn is_exact(&self) -> bool {
        matches!(self.0, Value::Exact(_))
    }

    pub(crate) fn to_big(&self) -> Option<dashu_int::UBig> {
        if let Value::Exact(value) = &self.0 { Some(value.big().into_owned()) } else { None }
    }

    /// The figure, if it is exact and fits.
    pub fn to_u64(&self) -> Option<u64> {
        if let Value::Exact(Natural::Small(value)) = self.0 { Some(value) } else { None }
    }

    /// Its decimal logarithm; −∞ for 0.
    pub fn log10(&self) -> f64 {
        match &self.0 {
            Value::Exact(value) => {
                let shift = value.big().bit_len().saturating_sub(64);
                (&*value.big() >> shift).to_f64().value().log10()
                    + shift as f64 * std::f64::consts::LOG10_2
            }
            Value::Magnitude { log10 } => *log10,
        }
    }

    /// The fraction of `whole` that it is.
    pub(crate) fn share_of(&self, whole: &Figure) -> f64 {
        10f64.powf(self.log10() - whole.log10())
    }

    /// A total order, which is exact where both figures are.
    pub(crate) fn compare(&self, other: &Figure) -> std::cmp::Ordering {
        if let (Value::Exact(value), Value::Exact(other)) = (&self.0, &other.0) {
            return value.cmp(other);
        }
        self.log10().total_cmp(&other.log10()).then(self.is_exact().cmp(&other.is_exact()))
    }

    /// `self · factor + addend`.
    pub(crate) fn scaled(&self, factor: u64, addend: u64) -> Figure {
        match &self.0 {
            Value::Exact(value) => Figure::exact(&*value.big() * factor + addend),
            Value::Magnitude { log10 } => {
                Figure::magnitude(log10 + (factor as f64).log10()).plus(&addend.into())
            }
        }
    }

    pub(crate) fn plus(&self, other: &Figure) -> Figure {
        if let (Value::Exact(value), Value::Exact(other)) = (&self.0, &other.0) {
            return Figure::exact(value + other);
        }
        let (own, other) = (self.log10(), other.log10());
        Figure::magnitude(own.max(other) + (1.0 + 10f64.powf(-(own - other).abs())).log10())
    }

    /// `other` must be no larger; and if either is a magnitude, not nearly as large.
    pub(crate) fn minus(&self, other: &Figure) -> Figure {
        if let (Value::Exact(value), Value::Exact(other)) = (&self.0, &other.0) {
            return Figure::exact(&*value.big() - &*other.big());
        }
        let (own, other) = (self.log10(), other.log10());
        Figure::magnitude(own + (1.0 - 10f64.powf(other - own)).log10())
    }

    /// Serializes it as a number, with all its digits however many they are.
    pub(crate) fn as_number<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.to_u64() {
            Some(number) => serializer.serialize_u64(number),
            None => RawValue::from_string(self.to_string())
                .map_err(S::Error::custom)?
                .serialize(serializer),
        }
    }

    /// Five significant digits and the power of ten.
    pub(crate) fn scientific(&self) -> (f64, u64) {
        let log10 = self.log10().max(0.0);
        let mantissa = (10f64.powf(log10.fract()) * 1e4).round() / 1e4;
        if mantissa < 10.0 { (mantissa, log10 as u64) } else { (1.0, log10 as u64 + 1) }
    }
}

// A magnitude is never NaN.
impl Eq for Figure {}

impl From<u64> for Figure {
    fn from(value: u64) -> Figure {
        Figure::exact(value)
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Value::Exact(value) => value.fmt(f),
            Value::Magnitude { .. } => {
                let (mantissa, exponent) = self.scientific();
                f.pad(&format!("{mantissa:.4}e{exponent}"))
            }
        }
    }
}

impl Serialize for Figure {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
