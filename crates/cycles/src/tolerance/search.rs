//! The search for orbits by simulation. It only has to bring a guess within reach of the corrector.

/// Of each step. After a turn that is about the 1% to which a solution must come round.
pub(crate) const SEARCH_ERROR: f64 = 1e-4;
/// The same under forcing, where the error also shifts the phase against the forcing.
pub(crate) const STROBE_ERROR: f64 = 3e-5;
/// Of the natural sizes. Responses to a forcing that differ by less are one.
pub(crate) const GUESS_ERROR: f64 = 1e-6;
/// Of its natural size: the size down to which a variable of either sign is followed accurately,
/// and a population, whose trough sets the period.
pub(crate) const SEARCH_FLOORS: [f64; 2] = [1e-2, 1e-30];
/// A solution is given these rounds in turn to come round, each time from where it is: the steps
/// of an autonomous flow, the periods of a forcing (eight times as many for a map), and the part of
/// its swing within which it must come back. The first round only measures the swing.
pub(crate) const ROUNDS: [(usize, usize, f64); 7] = [
    (40, 4, 0.0),
    (60, 8, 0.02),
    (120, 12, 0.02),
    (240, 20, 0.02),
    (600, 36, 0.03),
    (1500, 60, 0.01),
    (4000, 100, 0.01),
];
/// Between the durations of two laps in a row, which are then laps of one orbit.
pub(crate) const SAME_LAP: f64 = 0.05;
/// The farthest that a round goes from a stable equilibrium, over that of the round before: in the
/// fourth round, and in later ones. A solution that closes in so is given up.
pub(crate) const SETTLING: [f64; 2] = [0.7, 0.9];
/// The same for the swing of the last round, wherever it is. On an attractor a longer round swings no less.
pub(crate) const SETTLED: f64 = 0.98;
/// Of a variable's swing: how far the middle of its values moves between two rounds. A steady drift
/// gives 0.7, and chaos seldom 0.2.
pub(crate) const DRIFTING: f64 = 0.3;
/// The fall in the logarithm of a population's peak from one round to the next, above what the
/// steps make of a steady peak.
pub(crate) const WANING: f64 = 0.1;
/// Of a coordinate's size, for comparing one period with the next. Under a weak forcing a solution
/// need not be followed until its transient is small beside the response.
pub(crate) const LEAST_STROBED_SWING: f64 = 0.03;
/// The distance after the whole period over the least before. So near a return is within reach of
/// the corrector.
pub(crate) const NEAR_RETURN: f64 = 0.35;
/// Of its natural size, for a population that starts at zero and grows at once.
pub(crate) const JUST_PRESENT: f64 = 1e-9;
/// Of each variable: how far a start is from a solution that has just lost its stability, so that it
/// stays with what takes over; and from an equilibrium that repels, which it should leave soon.
pub(crate) const BESIDE: [f64; 2] = [3e-3, 0.13];
/// Of a variable's size: how far starts are scattered, if nothing drawn varies more.
pub(crate) const LEAST_SCATTER: f64 = 0.2;
/// The logarithm by which a start's populations are lowered at most. A cycle of measles of eight
/// years has troughs about this deep.
pub(crate) const DEEPEST_START: f64 = 80.0;
/// Of a step, for the time of coming round: well within the step's own error.
pub(crate) const RETURN_TIME: f64 = 1e-6;
/// Of its natural size. A variable that swings less is measured by this, so that its noise does not
/// count.
pub(crate) const LEAST_SEARCHED_SWING: f64 = 1e-6;
/// Times its natural size. A solution this far out is given up.
pub(crate) const ESCAPED: f64 = 1e4;
/// Of its natural size. A solution this far beyond a bound has left, and not only by its error.
pub(crate) const STRAYED: f64 = 10.0 * SEARCH_ERROR;
/// Of each variable's size: twice the error of a rough equilibrium. A solution this near one that
/// attracts is given up.
pub(crate) const COMING_TO_REST: f64 = 0.02;
/// Of its natural size. Under forcing a population may live on far below the usual limit, so only
/// rounding is removed.
pub(crate) const NO_REMNANT: f64 = 1e-14;
/// Of its natural size: what a variable's swing is measured by, if its mean is less.
pub(crate) const LEAST_MEAN: f64 = 1e-2;
/// Of each variable's size. A guess that swings less is an equilibrium with the error of
/// integration.
pub(crate) const TINY_GUESS: f64 = 10.0 * SEARCH_ERROR;
/// The same, below which a regular lap that cannot be corrected is taken for a slow spiral.
pub(crate) const SMALL_SPIRAL: f64 = 0.03;
/// The same for a corrected orbit, which may have shrunk onto an equilibrium.
pub(crate) const TINY_ORBIT: f64 = 1e-4;
/// Of the moments of a guess, whose transient is not yet over.
pub(crate) const ROUGH_MOMENTS: f64 = 0.02;
/// Of the swing. A solution whose extremes are this near those of a stable orbit is on its way there.
pub(crate) const SAME_EXTREMES: f64 = 0.05;
/// The offset of an orbit over its gap a quarter turn on. A plain oval has √2, and is not tried as
/// a doubled orbit.
pub(crate) const HALVES_MAY_PART: f64 = 0.8;
/// Of the range. A solution starts this far beyond where a stable one is lost: near enough to show
/// what takes over, and far enough to leave soon.
pub(crate) const BEYOND_LOSS: f64 = 4e-3;
/// Of the range, for an autonomous flow, a forced one and a map. Where solutions settle on nothing
/// that is drawn, values are tried until they are this close. Each takes a second or so.
pub(crate) const FINEST_SEARCH: [f64; 3] = [1.0 / 64.0, 1.0 / 256.0, 1.0 / 2048.0];
/// Of the range. Such an attractor is also tried this far beyond where it was last seen, since it
/// may be missing from a window, or a solution may have slipped off it.
pub(crate) const LEAPS: [f64; 3] = [0.005, 0.015, 0.03];
/// Of the range. Stretches with such solutions that are closer are reported as one.
pub(crate) const ONE_STRETCH: f64 = 0.05;
/// Of the swing, between the parts of a corrected orbit. They then differ only by their meshes.
pub(crate) const REPEATS: f64 = 2e-3;
/// An orbit whose largest multiplier has a logarithm within this of zero draws in no solution
/// during the search. It is one of those around a centre.
pub(crate) const ISOLATED: f64 = 1e-4;
