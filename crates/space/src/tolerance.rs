//! Tolerances, by their job.

// The dispersion relation.

/// Wavenumbers are tried from this part of the slowest rate over the largest coefficient, to the fastest rate
/// over this part of the least. Beyond those the growth is that of k = 0 or of k = ∞, to as many digits.
pub(crate) const BEYOND_SCALES: f64 = 1e-4;
/// Of k², between the points tried. A hump of the growth is about as wide as its own k².
pub(crate) const WAVENUMBER_STEP: f64 = 0.2;
/// Of its argument: the step of a difference of fourth order, whose error is then near rounding.
pub(crate) const DIFFERENCE: f64 = 1e-3;
/// Of its size, for a wavenumber, a rate of decay or a speed that is located as a zero.
pub(crate) const LOCATED: f64 = 1e-11;
/// Times its uncertainty. An eigenvalue within this of zero is that of a conserved total.
pub(crate) const ZERO_MARGIN: f64 = 8.0;
/// Of its scale: the step of the one-sided difference in the Jacobian of a curve of onsets.
pub(crate) const GRADIENT_STEP: f64 = 1e-7;
/// Of its scale: how far an onset may be from the curve that is started at it.
pub(crate) const ONSET_REACH: f64 = 0.01;

// Simulations on a grid. Changes are parts of each variable's size.

/// The change in a step that is aimed at. Only the outcome of the simulation is used, and then corrected.
pub(crate) const GRID_CHANGE: f64 = 0.04;
/// Times the growth rate: the longest step in which an implicit method still lets a disturbance grow as it should.
pub(crate) const GROWING_STEP: f64 = 0.15;
/// The first amplitude of a pattern: small enough to be linear.
pub(crate) const FIRST_AMPLITUDE: f64 = 1e-3;
/// A pattern that changes by less in a step of any length is steady.
pub(crate) const STEADY: f64 = 1e-10;
/// The difference between two grids, of which extrapolation leaves about the square.
pub(crate) const GRIDS_AGREE: f64 = 5e-4;

// Fronts.

/// The first disturbance of an unstable state.
pub(crate) const FIRST_INVADERS: f64 = 0.02;
/// A simulated state within this of an equilibrium has come to it.
pub(crate) const ROUGHLY_AT_REST: f64 = 1e-4;
/// The leading edge is read where the slow mode has fallen to this. The nonlinear terms are then this part
/// of it, and so is rounding.
pub(crate) const LEADING_EDGE: f64 = 1e-8;
/// Of its size: the error of a speed that is promised.
pub(crate) const SPEED_ERROR: f64 = 1e-6;
/// A profile that leaves the bounds by more than its own error is no front of the model.
pub(crate) const OUTSIDE: f64 = 1e-5;
/// The speed changes by at most this factor from one profile to the next.
pub(crate) const SPEED_STEP: f64 = 1.25;
/// A variable can fix the place of a front where it is this far from both its end values.
pub(crate) const CLEAR_OF_ENDS: f64 = 0.01;
/// A solution this many times the size of its variables is taken to grow without bound.
pub(crate) const ESCAPED: f64 = 1e5;
/// A population below the square of this is raised to it: far from underflow, and from any effect on the others.
pub(crate) const TROUGH: f64 = 1e-15;
/// Times D/c: the stretch beside a wall that is left out of a profile, beyond which the wall's effect is below 1e-4.
pub(crate) const WALL_LAYER: f64 = 20.0;
/// Of the change of the rates over an interval. What is left of a smooth change after its halvings is rounding.
pub(crate) const JUMP: f64 = 1e-3;
/// A jump this near the anchor moves the speed by less than is promised.
pub(crate) const AT_JUMP: f64 = 1e-8;
