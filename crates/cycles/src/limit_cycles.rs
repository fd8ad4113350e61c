//! The limit cycles of an autonomous flow at the model's own parameters.

use bifurca_dynamics::Dynamics;
use bifurca_numerics::Complex;
use fastrand::Rng;

use crate::coordinates::{Atlas, Coordinates};
use crate::orbit::Orbit;
use crate::search::{self, Fate, RoughEquilibrium, Start};
use crate::seed::Seed;
use crate::tolerance::phase::{BESIDE_CYCLE, CLOSED};

/// A drawn cycle has at least this many states.
const DRAWN_STATES: usize = 240;
const MOST_CYCLES: usize = 12;

#[derive(Debug, Clone)]
pub struct LimitCycle {
    pub period: f64,
    pub stable: bool,
    /// All but the one that is 1.
    pub multipliers: Vec<Complex>,
    /// The mean of each variable.
    pub averages: Vec<f64>,
    /// Once round, with the first again at the end, or a turn further.
    pub states: Vec<Vec<f64>>,
}

fn states_at(
    coordinates: &Coordinates,
    orbit: &Orbit,
    phases: impl Iterator<Item = f64>,
) -> Vec<Vec<f64>> {
    let mut state = coordinates.state.evaluator::<f64>();
    phases
        .map(|phase| {
            state
                .value(&[orbit.at_phase(coordinates, phase), vec![orbit.parameter()]].concat())
                .values()
                .collect()
        })
        .collect()
}

impl LimitCycle {
    /// The states that draw an orbit.
    pub(crate) fn drawn(coordinates: &Coordinates, orbit: &Orbit) -> Vec<Vec<f64>> {
        let mut mesh = orbit.mesh.clone();
        while mesh.nodes() < DRAWN_STATES {
            mesh = mesh.halved();
        }
        states_at(coordinates, orbit, (0..mesh.nodes()).map(|node| mesh.phase(node)).chain([1.0]))
    }

    fn of(Seed { coordinates, orbit }: &Seed) -> Self {
        // A population in logarithms peaks too sharply for the orbit's own mesh.
        let mesh = orbit.mesh.halved().halved();
        let fine = states_at(coordinates, orbit, (0..mesh.nodes()).map(|node| mesh.phase(node)));
        let mean =
            |i: usize| mesh.weights().iter().zip(&fine).map(|(weight, own)| weight * own[i]).sum();
        let (system, mut multipliers) = (coordinates.system, orbit.multipliers(coordinates));
        // On a circle there is no direction in which to leave it.
        multipliers.truncate(system.n - system.laws.len() - 1);
        Self {
            period: orbit.period(),
            stable: multipliers.iter().all(|own| own.ln_size < 0.0),
            multipliers: multipliers
                .iter()
                .map(|own| own.direction * own.ln_size.min(f64::MAX.ln()).exp())
                .collect(),
            averages: (0..system.n).map(mean).collect(),
            states: Self::drawn(coordinates, orbit),
        }
    }

    fn swing(&self, i: usize) -> f64 {
        self.states.iter().map(|own| (own[i] - self.averages[i]).abs()).fold(0.0, f64::max)
    }

    fn is_like(&self, other: &Self, angles: impl Fn(usize) -> bool) -> bool {
        let is_near = |i: usize| {
            let apart = (self.averages[i] - other.averages[i]).abs()
                + (self.swing(i) - other.swing(i)).abs();
            angles(i) || apart <= BESIDE_CYCLE * self.swing(i) + CLOSED * self.averages[i].abs()
        };
        (self.period / other.period - 1.0).abs() < CLOSED
            && self.stable == other.stable
            && (0..self.averages.len()).all(is_near)
    }
}

/// Those that solutions settle on, the one from the initial state first. In the plane that includes solutions
/// that go back in time, and those that leave each side of a cycle, which find the next of a nest.
pub fn limit_cycles(dynamics: &Dynamics, equilibria: &[RoughEquilibrium]) -> Vec<LimitCycle> {
    let (atlas, mut found) = (Atlas::new(dynamics), Vec::<LimitCycle>::new());
    let mut starts = std::collections::VecDeque::from(search::usual(
        &atlas,
        0.0,
        equilibria,
        &mut Rng::with_seed(0),
    ));
    while let Some(start) = starts.pop_front().filter(|_| found.len() < MOST_CYCLES) {
        let Fate::Orbit(seed) = search::outcome(&atlas, &start, 1, |_| false, 0).fate else {
            continue;
        };
        let cycle = LimitCycle::of(&seed.corrected().unwrap_or(seed));
        if found.iter().any(|other| other.is_like(&cycle, |i| dynamics.system.is_angle(i))) {
            continue;
        }
        let across =
            (0..dynamics.system.n).find(|&i| !dynamics.system.is_angle(i) && cycle.swing(i) > 0.0);
        let top = across.and_then(|i| cycle.states.iter().max_by(|a, b| a[i].total_cmp(&b[i])));
        for (top, side) in top
            .into_iter()
            .flat_map(|own| [(own, -1.0), (own, 1.0)])
            .filter(|_| start.coordinates.is_planar())
        {
            let moved = top
                .iter()
                .zip(&cycle.averages)
                .map(|(x, mean)| x + side * BESIDE_CYCLE * (x - mean));
            let beside = Start::at(&atlas, &Vec::from_iter(moved.chain([0.0])));
            starts.extend(
                beside.map(|own| Start { forwards: !cycle.stable, ..own }.among(equilibria)),
            );
        }
        found.push(cycle);
    }
    found
}
