//! One orbit: its scale, its mesh, its correction and its multipliers.

// The scale.

/// Of a coordinate's size. Newborn cycles, which hardly swing, are measured by this.
pub(crate) const LEAST_SWING: f64 = 0.1;
/// The same for a logarithm: a change by half.
pub(crate) const LEAST_LN_SWING: f64 = 0.4;
/// Of its natural size. A population that peaks below this is on its way out.
pub(crate) const SCARCE: f64 = 1e-3;
/// Of the logarithm by which it is below that, added to its scale. It then reaches [`ABSENT`] in
/// tens of steps, and not hundreds.
pub(crate) const FASTER_FALL: f64 = 0.3;
/// Of the range: the parameter's least scale, so that it reaches zero in a few steps.
pub(crate) const LEAST_PARAMETER: f64 = 0.05;

// The mesh.

/// This gives a sine wave 15 intervals, and an error near 5e-6 of its amplitude.
pub(crate) const FINENESS: f64 = 2.7;
/// The fifth root of u⁽⁵⁾, in swings and periods. It is half of a sine wave's, so that a quiet
/// stretch keeps some intervals.
pub(crate) const LEAST_DENSITY: f64 = 3.0;
/// The size of hλ up to which an interval carries a disturbance with the right growth.
pub(crate) const STIFFEST: f64 = 5.0;
/// The intervals that one interval should be. Its error has then grown fourteenfold, and the mesh
/// is renewed early.
pub(crate) const TOO_COARSE: f64 = 1.7;
/// Times the intervals that are needed: what a mesh with two equal halves may cost.
pub(crate) const MIRRORED_MESH: f64 = 1.2;
/// Of the period. Instants of the forcing that are closer are one; rounding in their times is far
/// less.
pub(crate) const SAME_JUMP: f64 = 1e-9;
/// Of the range, for a difference quotient between two meshes: near the root of the epsilon, where
/// its two errors balance.
pub(crate) const NUDGE: f64 = 1e-7;

// Correcting, in the scale.

/// The last correction, where a multiplier is near 1 and where none is. Its square is below the
/// error of the mesh.
pub(crate) const CORRECTED: [f64; 2] = [1e-7, 1e-5];
/// Between those, this part of the nearest multiplier's distance from 1, which is the inverse of
/// the condition number.
pub(crate) const CORRECTED_BY_GAP: f64 = 1e-3;
/// For a guess that may be wrong by its whole swing, such as a frozen equilibrium.
pub(crate) const ROUGH_GUESS_REACH: f64 = 2.0;
/// For an orbit that was corrected on a poor mesh, or predicted from far off.
pub(crate) const GUESS_REACH: f64 = 0.1;
/// For an orbit that was only moved to another mesh, or a short way. A longer correction may lead
/// to a neighbouring branch.
pub(crate) const NEW_MESH_REACH: f64 = 0.02;
/// For an orbit that has just been corrected. So short a reach also asks for the tightest accuracy.
pub(crate) const SECOND_CORRECTION: f64 = 1e-4;

// Multipliers.

/// In the scale: the distance from a point within which the corrector leaves the curve linearised.
pub(crate) const NEARBY: f64 = 1e-3;
/// A linearisation this near gives a multiplier to within [`MULTIPLIER_ERROR`], if its sensitivity
/// is below 1e3.
pub(crate) const AT_THE_POINT: f64 = 1e-10;
/// The most that a multiplier is taken to change, over the distance moved. One that near the circle
/// is computed again at the point itself.
pub(crate) const MULTIPLIER_SENSITIVITY: f64 = 1e4;
/// The uncertainty of a test function, from a correction that stops at [`CORRECTED`].
pub(crate) const MULTIPLIER_ERROR: f64 = 1e-7;
/// A multiplier this near the unit circle does not decide stability. It is below
/// [`MULTIPLIER_ERROR`], which is a worst case, so that a newborn cycle has a stability. Those of a
/// centre, which are exactly 1, come out nearer.
pub(crate) const MARGINAL: f64 = 1e-8;
/// A largest multiplier this far from the circle is on that side of it on any mesh.
pub(crate) const CLEAR_OF_CIRCLE: f64 = 1e-4;
/// The change in the logarithm of the largest, when the mesh is halved. A sound one changes in its
/// sixth digit, and one that sweeps through many decades in its second.
pub(crate) const NOISY_GROWTH: f64 = 0.3;
/// Beyond this only the side of the circle matters, and products stay finite.
pub(crate) const LARGEST_LN_MULTIPLIER: f64 = 60.0;
/// An entry of the frame's rotation over a turn. Groups of multipliers that are coupled by less are
/// taken apart, which changes them by as much.
pub(crate) const SEPARATED: f64 = 1e-11;
/// Multipliers that differ by e⁹ lose four digits in one product. A wider group is carried round
/// again, to separate it.
pub(crate) const WIDEST_GROUP: f64 = 9.0;
/// The least length of a column of the frame, whose square does not underflow.
pub(crate) const COLLAPSED: f64 = 1e-150;

// Zeros, of a variable's natural size unless said otherwise.

/// A population that stays below this is taken to have died out: it is one in a billion.
pub(crate) const ABSENT: f64 = 1e-9;
/// A plain coordinate that stays below this is zero, by the error of the linear solves.
pub(crate) const ON_FACE: f64 = 1e-12;
/// Of the largest value, or of the natural size. A state, a mean or a component of an eigenvector
/// is that far from an exact zero by rounding.
pub(crate) const ROUNDED_ZERO: f64 = 1e-10;
