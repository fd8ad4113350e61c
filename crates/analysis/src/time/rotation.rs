//! The rotation number of a solution.
//!
//! It is a mean of the angles' advances, with the weight exp(−1/(s(1 − s))) at the share s of the
//! time. That vanishes at both ends with all its derivatives, so on a torus the mean converges
//! faster than any power of the time, where a plain mean converges as its inverse.

use std::f64::consts::TAU;

use bifurca_dynamics::Dynamics;
use bifurca_model::Kind;

/// From the states at these times, whose angles have not been wrapped.
pub(super) fn rotation_number(
    dynamics: &Dynamics,
    parameter: f64,
    times: &[f64],
    states: &[Vec<f64>],
) -> Option<f64> {
    let (model, &[first, .., last], false) =
        (dynamics.model, times, dynamics.model.angles.is_empty())
    else {
        return None;
    };
    let mean = |value: &dyn Fn(usize) -> f64| {
        let weighted = |k: usize| {
            let share = (0.5 * (times[k - 1] + times[k]) - first) / (last - first);
            (-1.0 / (share * (1.0 - share))).exp() * (value(k) - value(k - 1))
        };
        (1..times.len()).map(weighted).sum::<f64>()
    };
    let turns =
        Vec::from_iter(model.angles.iter().map(|angle| mean(&|k| states[k][angle.variable] / TAU)));
    let period = match model.kind {
        Kind::Map => Some(1.0),
        Kind::Flow if dynamics.forced => Some(dynamics.period(parameter)?),
        Kind::Flow => None,
    };
    let duration = mean(&|k| times[k]);
    // An angle that only swings has no turns to count by.
    let second = model
        .angles
        .get(1)
        .map(|angle| states[states.len() - 1][angle.variable] - states[0][angle.variable]);
    (period.is_some() || second?.abs() > TAU).then_some(())?;
    model.rotation_number(&turns, period.map(|period| duration / period))
}
