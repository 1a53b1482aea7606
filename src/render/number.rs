//! Numbers for people to read.

use crate::run::Figure;

/// `1234567` as `1,234,567`.
pub(crate) fn grouped(number: impl ToString) -> String {
    let digits = number.to_string();
    let mut text = String::new();
    for (index, digit) in digits.char_indices() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    text
}

/// `1 step`, `2 steps`.
pub(crate) fn counted(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

pub(crate) fn subscript(number: u64) -> String {
    let digit = |digit: u8| char::from_u32('₀' as u32 + u32::from(digit - b'0'));
    number.to_string().bytes().filter_map(digit).collect()
}

pub(crate) fn is_superscript(c: char) -> bool {
    "⁰¹²³⁴⁵⁶⁷⁸⁹ⁿ⁺⁻ᵏʰ".contains(c)
}

pub(crate) fn superscript(number: u64) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    number.to_string().bytes().map(|digit| DIGITS[usize::from(digit - b'0')]).collect()
}

/// A figure that fits a table's cell: in full below 2⁶⁴, else as `≈1.9860×10²¹⁸`.
pub(crate) fn short(figure: &Figure) -> String {
    figure.to_u64().map(grouped).unwrap_or_else(|| {
        let (mantissa, exponent) = figure.scientific();
        format!("≈{mantissa:.4}×10{}", superscript(exponent))
    })
}

/// Every digit that is known.
pub(crate) fn full(figure: &Figure) -> String {
    if figure.is_exact() && figure.to_u64().is_none() { figure.to_string() } else { short(figure) }
}
