//! Intervals that enclose every value of an expression over a span of time. They show that no
//! pulse lies within a step, however narrow it is.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use bifurca_model::{Binary, Scalar, Unary};

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Enclosure(pub f64, pub f64);

const ANYTHING: Enclosure = Enclosure(f64::NEG_INFINITY, f64::INFINITY);

impl Enclosure {
    fn around(values: &[f64]) -> Self {
        let around = values.iter().fold(Self(f64::INFINITY, f64::NEG_INFINITY), |all, &x| {
            Self(all.0.min(x), all.1.max(x))
        });
        if values.iter().any(|x| x.is_nan()) { ANYTHING } else { around }
    }

    pub fn is_point(self) -> bool {
        self.0 == self.1
    }

    fn holds_zero(self) -> bool {
        self.0 <= 0.0 && 0.0 <= self.1
    }

    /// Whether it holds `phase` plus some multiple of `period`.
    fn holds_periodic(self, phase: f64, period: f64) -> bool {
        ((self.0 - phase) / period).ceil() <= ((self.1 - phase) / period).floor()
    }
}

impl Scalar for Enclosure {
    fn constant(value: f64) -> Self {
        Self(value, value)
    }

    fn unary(op: Unary, a: Self) -> Self {
        let ends = Self::around(&[op.apply(a.0), op.apply(a.1)]);
        match op {
            _ if a.is_point() => ends,
            Unary::Sin | Unary::Cos => {
                let crest = if op == Unary::Sin { FRAC_PI_2 } else { 0.0 };
                Self(
                    if a.holds_periodic(crest + PI, TAU) { -1.0 } else { ends.0 },
                    if a.holds_periodic(crest, TAU) { 1.0 } else { ends.1 },
                )
            }
            Unary::Tan if a.holds_periodic(FRAC_PI_2, PI) => ANYTHING,
            Unary::Power(..0) if a.holds_zero() => ANYTHING,
            Unary::Power(_) | Unary::Cosh if a.holds_zero() => {
                Self::around(&[ends.0, ends.1, op.apply(0.0)])
            }
            _ => ends,
        }
    }

    fn binary(op: Binary, a: Self, b: Self) -> Self {
        match op {
            _ if a.is_point() && b.is_point() => Self::constant(op.apply(a.0, b.0)),
            Binary::Divide if b.holds_zero() => ANYTHING,
            Binary::Atan2 => Self(-PI, PI),
            // Equality at a single instant moves no solution.
            Binary::Equal => Self::constant(0.0),
            _ => Self::around(&[
                op.apply(a.0, b.0),
                op.apply(a.0, b.1),
                op.apply(a.1, b.0),
                op.apply(a.1, b.1),
            ]),
        }
    }

    fn select(condition: Self, then: Self, otherwise: Self) -> Self {
        match condition {
            _ if !condition.holds_zero() => then,
            Self(0.0, 0.0) => otherwise,
            _ => Self(then.0.min(otherwise.0), then.1.max(otherwise.1)),
        }
    }
}
