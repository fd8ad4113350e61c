//! Locating a bifurcation of periodic orbits, and the verdict on it. Lengths are in the scale.

// Locating.

/// On the branch's own mesh, whose error is larger. Every zero is located again.
pub(crate) const FIRST_LOCATED: f64 = 1e-7;
/// On a finer mesh: below what [`MESH_INDEPENDENT`] leaves.
pub(crate) const RELOCATED: f64 = 1e-11;
/// Of the range. Halving every interval divides the error by 256, so a shift this small leaves an
/// error below 1e-10.
pub(crate) const MESH_INDEPENDENT: f64 = 2e-8;
/// The half-lengths of the brackets that are tried in turn: the usual shift between meshes, then a
/// large one, then one that leaves out a close neighbour.
pub(crate) const CROSSING_REACHES: [f64; 3] = [3e-4, 1e-2, 1e-5];
/// The same for a multiplier 1. The first is wider, since no orbit can be corrected close to a
/// branch point.
pub(crate) const FOLD_REACHES: [f64; 4] = [5e-3, 3e-4, 3e-2, 1e-5];
/// The same at the tip of a pitchfork, which is always a branch point.
pub(crate) const TIP_REACHES: [f64; 2] = [5e-3, 1e-3];
/// The least reach of a correction there. The coarse mesh's error may be this large, however short
/// the bracket.
pub(crate) const FINER_MESH_REACH: f64 = 1e-3;

// Which multiplier is critical.

/// The farthest from the circle that one can be where its test function is zero. If it is farther,
/// the function has jumped.
pub(crate) const ON_CIRCLE: f64 = 0.1;
/// One that comes this near to the circle may reach it between two samples.
pub(crate) const NEARLY_CRITICAL: f64 = 1e-3;
/// One that is this far from 1 on both sides has passed it. The noise at the tip of a pitchfork is
/// less.
pub(crate) const CLEAR_CROSSING: f64 = 1e-2;
/// The relative change of a smaller distance, on a mesh twice as fine. The error of the mesh falls
/// more than tenfold.
pub(crate) const SAME_DIP: f64 = 0.3;
/// The sine of its argument. An error of 1e-8 splits a double real multiplier by this much.
pub(crate) const NOT_REAL: f64 = 1e-4;
/// Two that are this near to each other and to the circle pass it together. A symmetry that makes
/// them equal is kept by the mesh to about a tenth of this.
pub(crate) const TOGETHER: f64 = 1e-5;
/// In the cosine of its argument, from one mesh to the next. More shows another one.
pub(crate) const SAME_MULTIPLIER: f64 = 0.05;
/// Of its distance from 1 at the ends of the bracket. At a tip it goes as a parabola to zero.
pub(crate) const TOUCHES_ONE: f64 = 0.1;
/// Of the range, across a bracket. A branch that moves less may be turning back unseen, as in a
/// canard explosion.
pub(crate) const PARAMETER_MOVES: f64 = 1e-8;
/// The offset within which a doubled orbit has a multiplier near 1 anyway.
pub(crate) const NEAR_DOUBLING: f64 = 0.05;
/// Times the first offset. A branch point this near the branch's birth is that birth.
pub(crate) const AT_DOUBLING: f64 = 5.0;

// The branch that leads on.

/// The offset of its first orbit: about the square root of the mesh's error, which is the width of
/// the neck.
pub(crate) const SWITCHING: f64 = 2e-3;
/// Times that, for a second pair of orbits, which shows how the parameter moves with the offset.
pub(crate) const FARTHER: f64 = 4.0;
/// A quantity goes as a power of the offset if its ratio between two is right to within this. The
/// next power would at least double it.
pub(crate) const IN_PROPORTION: f64 = 0.3;
/// Of the range, for a whole offset. A smaller slope may come from the mesh alone.
pub(crate) const LEAST_SLOPE: f64 = 1e-5;
/// Of the range, between those two pairs. The mesh alone may move the parameter by less.
pub(crate) const LEAST_BEND: f64 = 3e-8;
/// The squared cosine between a branch and one that is to leave it. At a pitchfork it is near zero.
pub(crate) const SAME_DIRECTION: f64 = 0.9;
/// The least, the best and the greatest distance from 1 of a doubled orbit's multiplier: far above
/// its error, and small enough for the cubic term to rule.
pub(crate) const TELLING_GAPS: [f64; 3] = [2e-4, 2e-3, 0.2];
/// Times the offset, from one try to the next. The first cuts the gap 400-fold, from beyond where its law
/// holds; the second keeps the new orbit within reach of the corrector.
pub(crate) const OFFSET_CHANGE: [f64; 2] = [0.05, 5.0];
/// An offset beyond this is not enlarged again, since higher terms may then rule.
pub(crate) const WIDEST_OFFSET: f64 = 0.02;
/// The logarithm of an invader's growth over a turn, where it is the critical one.
pub(crate) const NEUTRAL_GROWTH: f64 = 1e-3;
/// Of their natural sizes. The first shows a linear departure; a quadratic one moves the parameter
/// only at the second.
pub(crate) const INVADER_SIZES: [f64; 2] = [1e-6, 1e-3];
/// Of the range, between two orbits on one mesh, whose own error cancels.
pub(crate) const PARAMETER_ERROR: f64 = 1e-11;
/// A quarter of the invaders moves the parameter 4 times less at a transcritical point, and 16
/// times less at a pitchfork. This lies between.
pub(crate) const QUADRATIC_DEPARTURE: f64 = 8.0;

// The coefficient of a torus point.

/// The distance from 1 of a power of the multiplier. The coefficient divides by it, and would be
/// all error.
pub(crate) const RESONANT: f64 = 1e-4;
/// The rounding in the derivatives of the return map, in the coordinates' sizes.
pub(crate) const JET_ERROR: f64 = 1e-9;
/// Times that, of the coefficient's terms: the error that the mesh leaves in them.
pub(crate) const JET_MARGIN: f64 = 1e4;
