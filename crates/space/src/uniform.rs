//! What becomes of a solution that is the same everywhere.

use bifurca_dynamics::Dynamics;
use bifurca_numerics::ode::Ode;
use bifurca_numerics::{scaled_distance, scaled_max};

use crate::tolerance::{ESCAPED, FIRST_INVADERS, ROUGHLY_AT_REST, TROUGH};

/// Enough for some hundreds of outbreaks.
const MOST_STEPS: usize = 60_000;
/// Times the time in which the solution first moves by its distance from the state that it leaves.
const FIRST_SPAN: f64 = 30.0;

pub(crate) enum Fate {
    Rests(Vec<f64>),
    Escapes,
    GoesOn,
}

/// From a `start` that is leaving the equilibrium `left`. It rests when it stays put while its time grows by half.
pub(crate) fn fate(dynamics: &Dynamics, start: Vec<f64>, left: &[f64], sizes: &[f64]) -> Fate {
    let (mut field, mut rates) = (dynamics.field(0.0), vec![0.0; start.len()]);
    field.rates(0.0, &start, &mut rates);
    let mut until = FIRST_SPAN * scaled_distance(&start, left, sizes) / scaled_max(&rates, sizes);
    if !until.is_finite() {
        return Fate::Rests(start);
    }
    let from = |state: Vec<f64>, t: f64| {
        let mut run = dynamics.integrator(state, 0.01 * ROUGHLY_AT_REST, true);
        run.t = t;
        run
    };
    let (mut run, mut earlier, mut moved) = (from(start.clone(), 0.0), start, 0.0f64);
    let mut at_trough = left.to_vec();
    for _ in 0..MOST_STEPS {
        let stepped = run.step(&mut field, until);
        if scaled_max(&run.y, sizes) > ESCAPED {
            let is_inside = dynamics.system.pull_inside(&mut run.y.to_vec());
            return if is_inside { Fate::Escapes } else { Fate::GoesOn };
        }
        if stepped.is_err() {
            break;
        }
        // A population that would underflow between two outbreaks is raised, and only comes back sooner. If
        // nothing else has moved since the last time, it is dying out.
        if run.y.iter().any(|&u| u != 0.0 && u.abs() < TROUGH.powi(2)) {
            let is_still = scaled_distance(&run.y, &at_trough, sizes) < ROUGHLY_AT_REST.powi(2);
            let level = if is_still { 0.0 } else { TROUGH };
            at_trough = Vec::from_iter(
                run.y
                    .iter()
                    .map(|&u| if u != 0.0 && u.abs() < TROUGH { level * u.signum() } else { u }),
            );
            run = from(at_trough.clone(), run.t);
        }
        moved = moved.max(scaled_distance(&run.y, &earlier, sizes));
        if run.t >= until {
            let away = (scaled_distance(&run.y, left, sizes) / FIRST_INVADERS).min(1.0);
            if moved <= ROUGHLY_AT_REST * away.max(ROUGHLY_AT_REST) {
                return Fate::Rests(run.y.to_vec());
            }
            (earlier, moved, until) = (run.y.to_vec(), 0.0, 1.5 * until);
        }
    }
    Fate::GoesOn
}
