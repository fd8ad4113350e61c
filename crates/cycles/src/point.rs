//! A branch of periodic orbits, and its points, in the model's own variables.

use crate::moments::Moments;
use crate::tolerance::orbit::CLEAR_OF_CIRCLE;

#[derive(Debug, Clone, PartialEq)]
pub struct CyclePoint {
    pub parameter: f64,
    pub period: f64,
    /// The period in steps or in periods of a forcing. For a free flow, in those of the simplest cycle that it is known to come from.
    pub turns: usize,
    /// States round the orbit, among them those at the extremes of each variable.
    pub states: Vec<Vec<f64>>,
    /// The whole turns that each of the angles makes in a period.
    pub rotation: Vec<i32>,
    pub stable: bool,
    /// Whether its largest multiplier is on the unit circle.
    pub marginal: bool,
    /// Its index among the events, if it is one.
    pub event: Option<usize>,
    /// The logarithm of its largest multiplier.
    pub(crate) growth: f64,
    pub(crate) moments: Moments,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CycleEnd {
    Range,
    /// On a bound of this variable.
    Bound(usize),
    /// At a Hopf point, or at a period doubling of the orbit of half the period.
    Junction,
    Closed,
    Homoclinic,
    Heteroclinic,
    SaddleNode,
    /// The size grows without limit.
    Unbounded,
    /// The period has grown beyond what can be followed, and no loop was shown to be the cause.
    LongPeriod,
    Stalled,
    /// The allowance of work ran out.
    TooLong,
    /// A branch that was found by seeking is not stable here, and dear or hard to follow.
    Left,
    Cancelled,
}

#[derive(Debug, Clone)]
pub struct CycleBranch {
    pub points: Vec<CyclePoint>,
    pub ends: [CycleEnd; 2],
    /// Whether it, or a branch that it comes from, was found by seeking.
    pub(crate) is_sought: bool,
}

impl CyclePoint {
    pub(crate) fn is_clearly_stable(&self) -> bool {
        self.stable && self.growth < -CLEAR_OF_CIRCLE
    }

    /// The least and the greatest value of a variable.
    pub fn extremes(&self, variable: usize) -> [f64; 2] {
        let values = self.states.iter().map(|state| state[variable]);
        values.fold([f64::MAX, f64::MIN], |[low, high], x| [low.min(x), high.max(x)])
    }
}

/// The steps of a branch that have this parameter value.
pub(crate) fn steps_across(
    points: &[CyclePoint],
    parameter: f64,
) -> impl Iterator<Item = &[CyclePoint]> {
    points
        .windows(2)
        .filter(move |pair| (pair[0].parameter < parameter) != (pair[1].parameter < parameter))
}
