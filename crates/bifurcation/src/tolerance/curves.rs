//! Curves in two parameters. In a distance, each parameter is measured by its range.

/// In the scale. The seed is a refined bifurcation, so a longer correction would lead to another
/// curve.
pub(crate) const CURVE_SEED_REACH: f64 = 1e-4;
/// The fewest steps in which a parameter crosses its range, for enough readings of the test
/// functions.
pub(crate) const STEPS_ACROSS_RECTANGLE: f64 = 60.0;
/// The scale of an unknown that stays zero, so that it has no say in any length.
pub(crate) const UNWEIGHTED: f64 = 1e6;
/// Of the natural size in the natural time: the least size of a row of the Jacobian, which at a
/// fold may vanish altogether.
pub(crate) const SMALLEST_ROW: f64 = 1e-9;
/// Of the greatest ω² on a Hopf curve. The parameters are linear in ω² there, so they are as near
/// to the end.
pub(crate) const NO_FREQUENCY: f64 = 1e-7;
/// In rounding errors. Points of a curve are corrected but not refined, and no second test guards
/// the coefficient's sign.
pub(crate) const COEFFICIENT_ON_CURVE: f64 = 1e5;
/// Of a coefficient's size at the neighbouring samples. At a located zero it is far smaller, and at
/// a pole larger.
pub(crate) const THROUGH_ZERO: f64 = 0.01;
/// A quantity has vanished at this part of its largest value on the curve. The tracer
/// stops about as short of a singular point.
pub(crate) const VANISHED: f64 = 1e-5;
/// The distance within which a point of codimension two that is located on two curves is one. A
/// singular one has half the digits of a regular one.
pub(crate) const SAME_SPECIAL_POINT: f64 = 1e-5;
/// A curve that stops within this distance of such a point ends there. Its defining system is
/// singular at the point, and the gap is about a line's width.
pub(crate) const AT_SPECIAL_POINT: f64 = 2e-3;
/// In the scale. The chord between two points of a branch is nearer to it than this.
pub(crate) const BETWEEN_POINTS: f64 = 0.05;
