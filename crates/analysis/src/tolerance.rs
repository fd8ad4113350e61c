//! The tolerances by which numbers become statements, each with what it is a part of.

// R0 and its threshold.

/// R0 this near to 1 is 1. The critical value is known a hundred times better.
pub(crate) const AT_ONE: f64 = 1e-7;
/// Of the number. Two ways to the same R0 agree to this, with room for an ill-conditioned V.
pub(crate) const SAME_VALUE: f64 = 1e-9;
/// What a formula for an exact zero may come to, by rounding among terms of order 1. It is
/// absolute, and a wrong choice only withholds the formula.
pub(crate) const ZERO_FORMULA: f64 = 1e-14;
/// Of the number. Two that differ by less differ by rounding.
pub(crate) const LEVEL: f64 = 1e-12;
/// Of the parameter: four digits more than a threshold is printed with.
pub(crate) const THRESHOLD_ACCURACY: f64 = 1e-12;
/// Of the range. Between closer samples even a rising R0 may seem level, as at a fold.
pub(crate) const DISTINCT_SAMPLES: f64 = 1e-4;
/// Two disease-free states this close, relative to their sizes, are one.
pub(crate) const SAME_DISEASE_FREE: f64 = 1e-6;
/// Of the variables' sizes, from one point of a curve to the next. A state that has moved farther
/// is sought afresh.
pub(crate) const NEXT_DISEASE_FREE: f64 = 0.3;
/// Ends of intervals that differ by this part of their size are one bifurcation, met on two branches.
pub(crate) const SAME_PLACE: f64 = 1e-8;
/// Within this part of the range from zero, a value is known no better for being small.
pub(crate) const NEAR_ZERO: f64 = 1e-4;
/// A component of an eigenvector below this part of the largest is rounding.
pub(crate) const ABSENT: f64 = 1e-12;

// Trying a formula at other parameters.

/// The parts by which parameters are moved: far above rounding, and too little to change the case.
pub(crate) const SPREADS: [f64; 2] = [0.003, 0.02];
/// Of the first of those, tried in turn. The last still moves R0 by far more than [`SAME_VALUE`].
pub(crate) const SMALLER_SPREADS: [f64; 3] = [1.0, 1e-2, 1e-4];
/// A rate at this part of its value lets another strain take the lead.
pub(crate) const WEAKENED: f64 = 1e-3;

// Under forcing.

/// Of the natural sizes. States that differ by this are the same, within ten times the integrator's
/// error.
pub(crate) const SAME_SEASON: f64 = 1e-9;
/// The same all through a period, for a start that was found by collocation.
pub(crate) const CONSTANT_SEASON: f64 = 100.0 * SAME_SEASON;
/// Of R0, for its bracket: below the error of the multiplier.
pub(crate) const PERIODIC_R0: f64 = 1e-11;
/// Of a parameter. The central difference errs by its square, which is as much as the multiplier's
/// error over it.
pub(crate) const ELASTICITY_STEP: f64 = 5e-4;
/// That leaves six decimals, to which the elasticity is rounded.
pub(crate) const ELASTICITY_DECIMALS: f64 = 1e6;
/// Of the range. At its very end a rate is often zero.
pub(crate) const OFF_END: f64 = 1e-6;
/// Of the range: how well the threshold by integration and that by collocation agree.
pub(crate) const AT_CRITICAL: f64 = 1e-6;

// Outbreaks and solutions.

/// An outbreak is over when every infected compartment is below this part of its own peak. Under
/// forcing, a next season can revive it from far lower. The uninfected are followed down to this
/// part of their natural sizes.
pub(crate) const OVER: f64 = 1e-12;
/// See [`OVER`].
pub(crate) const OVER_UNDER_FORCING: f64 = 1e-40;
/// A start without cases gets this share of its largest class in each compartment of the hosts.
pub(crate) const SEED: f64 = 1e-9;
/// Of the total infected. A maximum that exceeds both ends by less is the integrator's error on a
/// level solution.
pub(crate) const TRUE_PEAK: f64 = 1e-7;
/// Of the spacing of a spectrum's samples, so that rounding does not lose the last.
pub(crate) const LAST_SAMPLE: f64 = 1e-6;
/// Of a variable's size. States that span less give no window of their own.
pub(crate) const ONE_POINT: f64 = 1e-6;

// The linearisation at an equilibrium.

/// Of an eigenvalue's uncertainty times its size. That uncertainty is some hundreds of rounding
/// errors, so this is a few of them, by whose square root a double real eigenvalue splits.
pub(crate) const SPLIT_BY_ROUNDING: f64 = 1e-2;
/// Of the terms of a coefficient of the characteristic polynomial: some tens of rounding errors.
pub(crate) const CANCELLED_COEFFICIENT: f64 = 1e-14;
/// A Hurwitz determinant whose logarithm is larger in size is near overflow or underflow.
pub(crate) const LARGEST_LN_MINOR: f64 = 600.0;
/// Of the variables' sizes. A triple root is found to the cube root of the rounding error, which is a
/// tenth of this.
pub(crate) const SAME_AS_EXACT: f64 = 1e-4;

// The check of a theorem's formulas. They are proved exactly, so this only guards against a slip in
// the prover, and a wrong choice only withholds a formula.

/// Of the terms of both sides. The engine's equilibria and eigenvectors err by a hundredth of this.
pub(crate) const SAME_AS_ENGINE: f64 = 1e-7;
/// The same where the engine has only a central difference, or a double eigenvalue, which rounding
/// splits by its square root.
pub(crate) const ROUGHLY_AS_ENGINE: f64 = 1e-4;

// What a diagram leaves out, in parts of its range.

/// A shorter stretch with nothing stable is left to the search, which sees where solutions go.
pub(crate) const LEAST_UNATTENDED: f64 = 0.015;
/// The search knows the ends of a stretch to about this. One that is within a stretch with nothing
/// stable gets no second warning.
pub(crate) const ALREADY_WARNED: f64 = 0.02;

/// Between the rotation numbers of two parts of a solution. It is then given to four decimals.
pub(crate) const SAME_ROTATION: f64 = 1e-4;
/// Of its natural size. A rough solution does not tell a smaller value from zero.
pub(crate) const VANISHED: f64 = 1e-12;
/// Of the rectangle of two parameters: less than a line's width.
pub(crate) const ON_DRAWN_CURVE: f64 = 2e-3;
/// Of a variable's size. A front is saved as far as it differs by this from its end states.
pub(crate) const SAVED_TAIL: f64 = 1e-6;
/// In turns. Between old phases whose new ones differ by less, the new phase is taken to go the short way.
pub(crate) const PHASE_STRIDE: f64 = 0.05;
/// In turns. A jump of the new phase within this is one at a singular point, and leaves the degree open.
pub(crate) const FINEST_PHASE: f64 = 1e-9;

// The geometry at a point.

/// By how many roundings a state may be in error: a root by Newton's method, and a bifurcation, which also has
/// the error of its parameter.
pub(crate) const POINT_ROUNDINGS: [f64; 2] = [4.0, 1e3];
/// Of its size. An eigenvalue this near the boundary of stability is on it, as in a spectrum.
pub(crate) const ON_BOUNDARY: f64 = 1e-12;

// Portraits. Lengths are shares of the window, or of a solution's own extent.

/// A solution that ends this near its own earlier path has nothing more to show: about the width of its line in a
/// plane, and more against time, where a flat end takes room.
pub(crate) const RETRACED: [f64; 2] = [2e-3, 2e-2];
/// A series is drawn as far as its last two terms move it by less than this.
pub(crate) const SERIES_SHOWN: f64 = 3e-3;
/// A jump of a singular orbit starts this far beyond its fold, and has landed this near the manifold.
pub(crate) const JUMP_GAPS: [f64; 2] = [2e-4, 4e-3];
/// Of a variable's size: the error of its mean over a cycle.
pub(crate) const MEAN_ERROR: f64 = 1e-6;
/// Of the variables' sizes: how far rounding spreads a root of multiplicity ten.
pub(crate) const BESIDE_MULTIPLE_ROOT: f64 = 0.05;
/// Of the variables' sizes. A parameter's last digit splits a double root by its square root, 1e-8, times a condition.
pub(crate) const SPLIT_DOUBLE_ROOT: f64 = 1e-6;
