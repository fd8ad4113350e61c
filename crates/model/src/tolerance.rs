//! The few tolerances of reading a model's structure.

/// Of its ends. A narrower range holds only some thousands of numbers, too few to step through.
pub(crate) const NARROWEST_RANGE: f64 = 1e-12;
/// Of the sum of the initial values. A total that falls short by less is that sum, rounded.
pub(crate) const TYPED_TOTAL: f64 = 1e-9;
/// Exponents are sums of numbers of order 1, such as 0.3 and 0.7, and agree to rounding.
pub(crate) const SAME_EXPONENT: f64 = 1e-12;
/// Of the ratio of two small expressions. Where one is a multiple of the other, it is that of their
/// slopes but for rounding.
pub(crate) const PROPORTIONAL: f64 = 1e-12;
/// In radians. An angle this near the cut of its circle is on it, by the error of a root.
pub(crate) const ON_THE_CUT: f64 = 1e-9;
/// Between the values of an equation a turn apart, which differ by the rounding of 2π.
pub(crate) const SAME_AFTER_A_TURN: f64 = 1e-9;
/// In radians: what typing π as 3.14 leaves out of a turn.
pub(crate) const ROUNDED_TURN: f64 = 0.01;
