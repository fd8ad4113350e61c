//! Tolerances, by their job.

/// A number within this many of its rounding errors is zero. It leaves room for the error of the point at which
/// it is taken, which Newton's method gives to some tens of roundings.
pub(crate) const ROUNDINGS: f64 = 2e3;
/// Of the largest unknown of a linear solve: the least size of any other, since pivoting mixes their errors.
pub(crate) const MIXED_BY_PIVOTING: f64 = 1e-3;
/// Times what a coefficient can change within the uncertainty of its point. One that is less is not known.
pub(crate) const CLEAR_OF_SHIFT: f64 = 4.0;
/// Of the distance to the next eigenvalue: the offset of inverse iteration, which gains three digits a step.
pub(crate) const SHIFT: f64 = 1e-3;
/// Of the largest component of a direction, in the variables' own sizes. One above the first may be its
/// coordinate if the user asks, and one above the second is chosen by default.
pub(crate) const COORDINATE: [f64; 2] = [1e-9, 0.05];
/// The errors, as parts of an eigenvalue, within which a simple fraction is tried as its exact value.
pub(crate) const GUESSED_FRACTION: [f64; 2] = [1e-9, 1e-14];
/// Of the integral of its size: a mean over the directions that is less does not decide.
pub(crate) const MEAN_OVER_DIRECTIONS: f64 = 1e-6;
/// A unit direction this near a wall runs along it.
pub(crate) const ALONG_WALL: f64 = 1e-12;
/// How far rounding splits the eigenvalue and the eigenvector of an ill-conditioned block of size 2.
pub(crate) const SPLIT: f64 = 1e-5;
