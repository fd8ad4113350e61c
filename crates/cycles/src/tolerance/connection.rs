//! Connecting orbits. Distances are parts of the coordinates' sizes.

use bifurca_numerics::Newton;

/// A guess from a simulation is some percent off, and the corrections may grow before they shrink.
pub(crate) const FROM_ROUGH_PROFILE: Newton =
    Newton { reach: f64::INFINITY, contraction: 30.0, accuracy: 1e-9, iterations: 30 };
/// A longer correction would leave the region in which its linearisation says anything.
pub(crate) const LONGEST_CORRECTION: f64 = 0.3;
/// Corrections that stop shrinking below this are rounding.
pub(crate) const ROUNDING_IN_PROFILE: f64 = 1e-8;
/// Nearer an equilibrium than this, an orbit approaches it at the slowest rate.
pub(crate) const LINEAR_TAIL: f64 = 1e-2;
/// The distance at which the orbit is cut off. The error of the boundary conditions is its square, and the
/// tail is still far above rounding.
pub(crate) const AT_END: f64 = 1e-8;
/// Intervals for each unit of ∫√|u″|: about forty for a front like tanh, whose speed then has ten digits.
pub(crate) const BENDING: f64 = 9.0;
/// An interval of a tail is this many times 1/|λ|, over which the polynomials have four digits of e^(λz).
pub(crate) const TAIL_STEP: f64 = 1.0;
/// Of the largest eigenvalue. The state at which they are taken is itself in error by about this.
pub(crate) const NEUTRAL: f64 = 1e-7;
/// The iteration converges quadratically, so after a change this small only rounding is left.
pub(crate) const SIGN_CONVERGED: f64 = 1e-9;
/// The change of the ends and the numbers from one mesh to the next: a tenth of what is promised.
pub(crate) const SETTLED_CONNECTION: f64 = 1e-7;
/// Towards a wall the intervals are as in a tail with this part of the last one's rate, since nothing there is read
/// to many digits.
pub(crate) const WALL_STEP: f64 = 0.5;

/// Where a connection between saddles is cut off. The error in its parameters is the square of this, or less.
pub(crate) const NEAR_SADDLE: f64 = 1e-5;
/// A mesh is renewed when an end is this far from its saddle, or a rate there has changed by this factor.
pub(crate) const OUTGROWN: [f64; 2] = [3e-4, 1.5];
/// Of the largest swing among the coordinates, each in its own size. One that hardly moves needs no digits of that.
pub(crate) const LEAST_SHARE: f64 = 1e-3;
/// The size of a logarithm or an angle, whatever its swing. The rates change by e⁴ over it.
pub(crate) const WIDEST_SIZE: f64 = 4.0;
/// Of the range. A finer mesh must move a connection's parameter by less, and leaves a 256th of that.
pub(crate) const LOCATED_CONNECTION: f64 = 1e-7;
/// Of the range. The limit of a branch of cycles is known to about 1e-6, so a connection that is farther is another.
pub(crate) const SAME_LOOP: f64 = 1e-4;
/// Times its least distance from a saddle. A cycle that stays farther off on another pass does not tend to it there.
pub(crate) const AS_CLOSE: f64 = 100.0;
/// Of its swing. A population that stays below this between two saddles is absent in the limit.
pub(crate) const OFF_FACE: f64 = 0.05;
/// How far from its saddle an orbit is shot. It misses the manifold by the square of this.
pub(crate) const LEAVING: f64 = 1e-4;
/// The error of each step of it. It has only to tell one side from the other, and give a guess.
pub(crate) const SHOOTING_ERROR: f64 = 1e-7;
/// A smaller part of a unit direction is the rounding in its projection.
pub(crate) const ALONG_FACE: f64 = 1e-7;
