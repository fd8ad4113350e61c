//! Asymptotic phase. Distances are parts of the cycle's swing.

/// The error of each step on the cycle itself, whose response is given to seven digits.
pub(crate) const ON_CYCLE: f64 = 1e-11;
/// The error of each step and the distance at which a solution has arrived, for phases of seven digits. What
/// the linear correction leaves is about the square of that distance.
pub(crate) const FOR_NUMBERS: [f64; 2] = [1e-10, 3e-5];
/// The same for a figure, in which a thousandth of a turn does not show.
pub(crate) const FOR_FIGURES: [f64; 2] = [1e-6, 1e-2];
/// Times the error of a step. A solution that moves less between two looks is still.
pub(crate) const NO_MOTION: f64 = 10.0;
/// Of its size. A variable that hardly moves on the cycle is measured against this.
pub(crate) const LEAST_SWING: f64 = 1e-3;
/// The gap after one period, within which the collocation's orbit is taken as closed.
pub(crate) const CLOSED: f64 = 1e-4;
/// Of the least speed on the cycle. A slow manifold is followed at about that speed, and only an equilibrium
/// brings a solution far below it.
pub(crate) const NEARLY_STOPPED: f64 = 0.05;
/// Of the period, for a whole swing. A variable whose response is nowhere greater does not act on the cycle.
pub(crate) const NO_RESPONSE: f64 = 1e-10;
/// A solution starts this far from a cycle to find the next. Two that are nearer look like one.
pub(crate) const BESIDE_CYCLE: f64 = 5e-3;
