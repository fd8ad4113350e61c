//! The tolerances of following solutions in time. An error of integration is that of one step,
//! relative to each variable's own size.

// Integrating.

/// After a thousand steps a peak or a final size still has its seven printed digits.
pub const SIMULATION_ERROR: f64 = 1e-10;
/// For attractors and drawn lines: a thousandth of `SAME_SAMPLE`, which leaves room for its
/// growth round an orbit.
pub(crate) const ORBIT_ERROR: f64 = 1e-8;
/// Of the natural time. It is surely not too long, and a few steps lengthen it.
pub const FIRST_STEP: f64 = 1e-4;
/// The fewest steps in a period of the forcing, so that none strides over a season.
pub const STEPS_IN_A_PERIOD: f64 = 20.0;
/// Times the natural time: longer than any visible transient, unless the model is stiffer than
/// this.
pub const LONG_TIME: f64 = 1e9;
/// Times the natural time. Beyond it a step of ordinary length would be lost in the rounding of t.
pub(crate) const FOREVER: f64 = 1e14;
/// Of a step. The interpolant is no better than the step's own error.
pub(crate) const PEAK_TIME: f64 = 1e-10;

// Finding a jump of the forcing.

/// A span from t = 0 is cut at this part. Halving would take a thousand cuts to reach a jump at
/// zero itself.
pub(crate) const TOWARDS_ZERO: f64 = 1e-9;
/// Of a step. A search that gives up ends the step only if it has cleared this much, or no time
/// would pass.
pub(crate) const LEAST_ADVANCE: f64 = 1e-3;

// Judging an attractor. Gaps are relative to each variable's greatest size on it.

/// Samples this close are the same: far below a dot in print, and well above the error of
/// integration.
pub(crate) const SAME_SAMPLE: f64 = 1e-5;
/// Of its natural size: the least size of a variable of either sign, and of a population, whose
/// troughs matter.
pub(crate) const SAMPLE_FLOORS: [f64; 2] = [1e-2, 1e-7];
/// Of the first gap between two halves of an orbit. On a true doubled orbit the gap stays level.
pub(crate) const CLOSING: f64 = 0.8;
/// A gap that is wider is seen in the figure, and is reported as it is.
pub(crate) const NEARLY_CLOSED: f64 = 1e-2;
/// Times the size of a disturbance, for its error. The exponent needs two digits fewer than the
/// orbit.
pub(crate) const DISTURBANCE_FLOOR: f64 = 100.0;
/// The growth of a disturbance that is only the integrator's error, over all samples.
pub(crate) const GROWTH_ERROR: f64 = 1e-6;
/// The logarithm of the growth that is allowed along a cycle. A disturbance there follows the
/// speed, which differs between a maximum and the end of the step that holds it.
pub(crate) const GROWTH_ALONG_A_CYCLE: f64 = 2.0;
/// The distance from a stable equilibrium within which a solution is taken to end there; and that
/// for one which has long had no maximum.
pub(crate) const NEARLY_AT_REST: [f64; 2] = [1e-4, 1e-2];
/// Of each variable. The solution is then at the equilibrium, stable or not, as nearly as it is
/// computed.
pub(crate) const AT_REST: f64 = 10.0 * ORBIT_ERROR;

// Drawing a plane. Lengths are shares of the window.

/// A pivot among the weights of the laws, which are fractions of order 1. One below this is
/// rounding.
pub(crate) const INDEPENDENT: f64 = 1e-12;
/// Of its natural size. A variable smaller than this, or this far beyond a bound, shows in no
/// window.
pub const UNSEEN: f64 = 1e-9;
/// A nullcline this near the edge is on it, within the error of interpolating on the grid.
pub(crate) const ON_EDGE: f64 = 1e-3;
/// Where a separatrix starts. The eigenvector misses it by the square of this.
pub(crate) const OFF_SADDLE: f64 = 1e-5;
/// Of its values a cell away. A rate that is this small is zero, within the error of interpolating on the grid.
pub(crate) const TOUCHES_ZERO: f64 = 0.02;
/// A line that comes back this near its start hides the gap under its own width.
pub(crate) const LOOKS_CLOSED: f64 = 1e-3;

// Many values at once.

/// An absolute size of u. Within it eᵘ − 1 has lost three digits, and u/(eᵘ − 1) is taken one value at a
/// time, by a formula that loses none.
pub(crate) const NEAR_REMOVABLE: f64 = 2e-3;
/// Of its natural size. The stages of a step can put a variable that is zero, or nearly, this far
/// below; it is then taken as zero where the equations would have no value.
pub(crate) const UNDERSHOOT: f64 = 1e-15;
