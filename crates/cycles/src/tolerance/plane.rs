//! Curves in two parameters. In a distance, each parameter is measured by its range.

/// The step of the differences of a test, in the unknowns' own sizes. Multipliers are smooth to about 1e-14, and
/// their second derivatives may be 1e4 times the first. The longer one is for a test that hardly changes, as in the
/// tip of a tongue.
pub(crate) const DIFFERENCE: [f64; 2] = [3e-7, 1e-4];
/// A smaller change of a test has fewer than three digits.
pub(crate) const FAINT_CHANGE: f64 = 1e-11;
/// The surface of cycles is vertical where its projection onto the parameters is this much narrower than long.
pub(crate) const VERTICAL: f64 = 1e-4;
/// Newton's last correction. The differences are good to 1e-3 or better, so that much of it is left.
pub(crate) const ON_CURVE: f64 = 1e-5;
/// Times the intervals that would draw an orbit. Its multipliers then have about a digit more.
pub(crate) const FINER: f64 = 1.3;
/// A factor of a test stops growing at this size of the multiplier, so that a huge one does not swamp it.
pub(crate) const SATURATED: f64 = 4.0;
/// Where another branch crosses, the orbits make no smooth surface. Such a curve is followed where the multiplier
/// is this far beyond 1: the first if the other branch is that of an invader, whose equations are cut off.
pub(crate) const BESIDE_BRANCH_POINT: [f64; 2] = [1e-9, 1e-4];
/// Two multipliers this near to ±1 are each known only to the root of the error, but their sum is known fully.
pub(crate) const NEARLY_DOUBLE: f64 = 0.1;
/// A located test is smaller than this. One that changes sign by a jump or through a pole is not.
pub(crate) const VANISHES: f64 = 1e-4;
/// The length to which a point of codimension two is located, which is less than the error of the mesh.
pub(crate) const LOCATED: f64 = 1e-9;
/// The same where the test is a coefficient, which is dear and has fewer digits.
pub(crate) const COEFFICIENT_LOCATED: f64 = 1e-7;
/// The most by which a drawn chord may miss its curve: a twentieth of a point on the page.
pub(crate) const SAG: f64 = 1.5e-4;
/// The fewest steps in which a parameter crosses its range.
pub(crate) const STEPS_ACROSS: f64 = 16.0;
/// The longest step, in the scale of the orbit. A mesh suits no orbit that is farther off.
pub(crate) const LONGEST_STEP: f64 = 0.25;
/// An orbit is all but gone at this size, and so is a rate at this part of its saddle's other.
pub(crate) const VANISHING: f64 = 0.03;
/// A curve on which one of those vanishes within this distance is drawn straight to there.
pub(crate) const LAST_STRETCH: f64 = 3e-4;
/// Such an end is the known point that lies within this distance. The extrapolation is of the first order.
pub(crate) const SAME_END: f64 = 3e-3;
/// A bifurcation this near to a curve of its kind lies on it, if the orbits also agree to the second number.
pub(crate) const ON_KNOWN_CURVE: [f64; 2] = [6e-4, 0.05];
/// The distance within which a point of codimension two that is located on two curves is one.
pub(crate) const SAME_POINT: f64 = 2e-4;
/// In swings. A cycle that passes this near to a saddle is about the square of that from a loop in the parameters.
/// The second is for a curve whose steps have become shorter than [`CRAWLING`].
pub(crate) const AT_LOOP: [f64; 2] = [5e-4, 1e-2];
/// A step this short would take the whole allowance of work to get anywhere.
pub(crate) const CRAWLING: f64 = 5e-3;
/// The sizes at which the first orbit is tried, beside the point where its curve is born.
pub(crate) const FIRST_SIZES: [f64; 5] = [0.02, 0.005, 0.08, 1e-3, 1e-4];
/// A window of chaos that is narrower would be two lines with no room between them for a name.
pub(crate) const NARROW_WINDOW: f64 = 0.02;
/// A curve that stays this near to one place has moved only by the error of its mesh.
pub(crate) const STANDING: f64 = 1e-5;
/// A loop lies in a subspace if it leaves it by less than this part of its size, which is the error of its mesh.
pub(crate) const FLAT_LOOP: f64 = 1e-6;
/// The first step, which costs only a retry if it is too long.
pub(crate) const FIRST_STEP: f64 = 0.03;
