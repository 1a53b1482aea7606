//! Tiny functions that only rearrange their arguments and fields, as booleans, selectors,
//! constructors and compositions do. Each has a code of its own, so running it reads no operands.

use super::code::op;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Combinator {
    pub(super) arity: usize,
    pub(super) body: Body,
    /// The variables of the body, from the left; 0 past its end. Each is a parameter's position,
    /// or [`FIELDS`] plus a field's. The fields are in the order of their first use.
    pub(super) variables: [usize; 3],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Body {
    /// `a`, `a b` or `a b c`, by the number of variables
    Flat(usize),
    /// `a (b c)`
    Nested,
}

/// The most parameters, and so the number of the first field.
pub(super) const FIELDS: usize = 3;

/// The candidates: an arity, a body, and three variables of six.
const CANDIDATES: usize = 3 * 4 * 216;

const fn candidate(number: usize) -> Option<Combinator> {
    let (arity, length) = (1 + number / 216 / 4, 1 + number / 216 % 4);
    let variables = [number / 36 % 6, number / 6 % 6, number % 6];
    let (mut at, mut next_field) = (0, FIELDS);
    while at < 3 {
        match variables[at] {
            0 => {}
            _ if at >= length => return None,
            variable if variable == next_field => next_field += 1,
            variable if variable < arity || FIELDS <= variable && variable < next_field => {}
            _ => return None,
        }
        at += 1;
    }
    let body = if length <= 3 { Body::Flat(length) } else { Body::Nested };
    Some(Combinator { arity, body, variables })
}

pub(super) const COUNT: usize = 299;

/// Every combinator in the order of their codes, and for each candidate its place there.
const COMBINATORS: ([Combinator; COUNT], [u16; CANDIDATES]) = {
    let mut all = [Combinator { arity: 0, body: Body::Nested, variables: [0; 3] }; COUNT];
    let (mut places, mut count, mut number) = ([0; CANDIDATES], 0, 0);
    while number < CANDIDATES {
        if let Some(combinator) = candidate(number) {
            (all[count], places[number]) = (combinator, count as u16);
            count += 1;
        }
        number += 1;
    }
    assert!(count == all.len());
    (all, places)
};

/// The combinator with this operation code.
pub(super) const fn numbered(code: usize) -> Combinator {
    COMBINATORS.0[code.saturating_sub(op::COMBINATORS as usize)]
}

impl Combinator {
    /// The variables in its body.
    pub(super) const fn length(self) -> usize {
        if let Body::Flat(length) = self.body { length } else { 3 }
    }

    /// Whether the variable at this place of the body stands at another too.
    pub(super) const fn repeats(self, at: usize) -> bool {
        let ([one, other], variables) = ([(at + 1) % 3, (at + 2) % 3], self.variables);
        one < self.length() && variables[one] == variables[at]
            || other < self.length() && variables[other] == variables[at]
    }

    pub(super) fn code(self) -> u32 {
        static PLACES: [u16; CANDIDATES] = COMBINATORS.1;
        let (length, [a, b, c]) =
            (if let Body::Flat(length) = self.body { length } else { 4 }, self.variables);
        let number = ((self.arity - 1) * 4 + length - 1) * 216 + a * 36 + b * 6 + c;
        op::COMBINATORS + u32::from(PLACES[number])
    }
}
