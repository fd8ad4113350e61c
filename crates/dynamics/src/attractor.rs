//! What the samples of a solution show: their period, and the largest Lyapunov exponent.

use bifurca_bifurcation::System;
use bifurca_numerics::ode::Halt;
use bifurca_numerics::scaled_distance;

use crate::tolerance::{CLOSING, GROWTH_ALONG_A_CYCLE, NEARLY_CLOSED, SAME_SAMPLE, SAMPLE_FLOORS};

#[derive(Debug, Clone, Default)]
pub struct Attractor {
    pub states: Vec<Vec<f64>>,
    /// In samples.
    pub period: Option<usize>,
    /// Per iteration, or per unit of time.
    pub lyapunov: Option<f64>,
    pub halt: Option<Halt>,
}

/// `growths` has the logarithm of the disturbance's size at each sample, from the last of the
/// transient. `slack` is how much of that may come from where the samples fall, and not from the orbit.
pub(crate) fn finished(
    system: &System,
    states: Vec<Vec<f64>>,
    growths: &[f64],
    duration: f64,
    slack: f64,
) -> Attractor {
    let (count, last) = (states.len(), growths[growths.len() - 1]);
    let found = period(system, &states);
    // A disturbance swells and shrinks round an orbit, so only whole periods show its growth.
    let whole = count - found.map_or(0, |period| count % period);
    let growth = last - growths[count - whole];
    // Rounding can hold a solution on an orbit that repels, and close bands can look like one.
    let later = found.map_or(0, |period| period * (whole / period / 2));
    // With the wide slack of a cycle, the growth must also go on in the later half.
    let repels =
        growth > slack && (slack < GROWTH_ALONG_A_CYCLE || last - growths[count - later] > slack);
    Attractor {
        period: found.filter(|_| !repels),
        lyapunov: Some(growth / duration * count as f64 / whole as f64)
            .filter(|rate| rate.is_finite()),
        states,
        halt: None,
    }
}

/// The smallest number of samples after which the last half of them repeat.
fn period(system: &System, states: &[Vec<f64>]) -> Option<usize> {
    // A variable of either sign may be sampled just where it is zero.
    let floor = |i: usize| {
        system.natural[i]
            * if system.domain[i].low < 0.0 { SAMPLE_FLOORS[0] } else { SAMPLE_FLOORS[1] }
    };
    let sizes: Vec<f64> = (0..system.n)
        .map(|i| match system.is_angle(i) {
            true => 1.0,
            false => states.iter().map(|state| state[i].abs()).fold(floor(i), f64::max),
        })
        .collect();
    let gap = |k: usize, period: usize| match system.angles.is_empty() {
        true => scaled_distance(&states[k], &states[k - period], &sizes),
        false => {
            scaled_distance(&states[k], &system.beside(&states[k - period], &states[k]), &sizes)
        }
    };
    let count = states.len();
    let found = (1..=(count / 2).min(256))
        .find(|&period| (count / 2..count).rev().all(|k| gap(k, period) < SAME_SAMPLE))?;
    // Just before a doubling, two halves that are still closing in look like one orbit.
    let half = found / 2;
    let closing = found % 2 == 0 && count >= 4 * found && {
        let [early, late] = [count - 1 - found * ((count - found) / found), count - 1]
            .map(|k| gap(k.max(half), half));
        late < CLOSING * early && late < NEARLY_CLOSED
    };
    Some(if closing { half } else { found })
}
