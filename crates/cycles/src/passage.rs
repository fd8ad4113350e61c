//! How a cycle passes the equilibria near it.

use bifurca_bifurcation::Spectrum;
use bifurca_numerics::{dot, scaled_distance, scaled_max};

use crate::coordinates::Coordinates;
use crate::link::Link;
use crate::orbit::Orbit;
use crate::tolerance::branch::{DISTINCT_SADDLES, LEAST_LOOP_SWING, SADDLE_REACH, THROUGH_SADDLE};
use crate::tolerance::connection::{AS_CLOSE, OFF_FACE};
use crate::tolerance::orbit::ABSENT;

/// An orbit, as it is measured against equilibria.
pub(crate) struct Passage<'p> {
    coordinates: &'p Coordinates<'p>,
    orbit: &'p Orbit,
    states: Vec<Vec<f64>>,
    swings: Vec<f64>,
}

impl<'p> Passage<'p> {
    pub fn of(coordinates: &'p Coordinates<'p>, orbit: &'p Orbit) -> Self {
        let (system, states) = (coordinates.system, orbit.states(coordinates));
        let swing = |i: usize| {
            let values = states.iter().map(|state| state[i]);
            let (low, high) =
                (values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max));
            (high - low).max(LEAST_LOOP_SWING * high.abs()).max(ABSENT * system.natural[i])
        };
        Self { coordinates, orbit, swings: (0..system.n).map(swing).collect(), states }
    }

    /// The distance of each node from the equilibrium z, in swings. A population that is present
    /// there must be near in its logarithm too, however small it is beside its swing.
    fn distances(&self, z: &[f64]) -> impl Iterator<Item = f64> {
        self.states.iter().map(move |state| {
            let z = self.coordinates.system.beside(z, state);
            let plain = (0..state.len()).map(|i| (state[i] - z[i]) / self.swings[i]);
            let present = self.coordinates.kept.iter().filter(|&&(i, log)| log && z[i] > 0.0);
            let ratios = present.map(|&(i, _)| (state[i] / z[i]).ln());
            plain.chain(ratios).map(f64::abs).fold(0.0, f64::max)
        })
    }

    pub fn nearest(&self, z: &[f64]) -> f64 {
        self.distances(z).fold(f64::MAX, f64::min)
    }

    /// How many times it comes within reach of z.
    pub fn visits(&self, z: &[f64]) -> f64 {
        let near = Vec::from_iter(self.distances(z).map(|distance| distance < SADDLE_REACH));
        let arrives = |&k: &usize| !near[k] && near[(k + 1) % near.len()];
        (0..near.len()).filter(arrives).count() as f64
    }

    /// The time for which it is within reach of any of these. The edge is soft, so that the mesh
    /// hardly matters.
    pub fn time_near(&self, equilibria: &[Vec<f64>]) -> f64 {
        let mut nearness = vec![0.0; self.states.len()];
        for z in equilibria {
            for (own, distance) in nearness.iter_mut().zip(self.distances(z)) {
                *own = f64::max(*own, 1.0 / (1.0 + (distance / SADDLE_REACH).powi(4)));
            }
        }
        self.orbit.period() * dot(&self.orbit.mesh.weights(), &nearness)
    }

    /// The saddles within reach. Each is sought from a state at which the orbit is slowest.
    pub fn saddles(&self) -> Vec<(Vec<f64>, Spectrum)> {
        let (system, count) = (self.coordinates.system, self.states.len());
        let mut workspace = system.workspace();
        let point = |k: usize| [self.states[k].as_slice(), self.orbit.parameters()].concat();
        let speed = |k: usize| {
            scaled_max(&Vec::from_iter(workspace.plain.value(&point(k)).values()), &self.swings)
        };
        let speeds = Vec::from_iter((0..count).map(speed));
        let is_slowest = |&k: &usize| {
            speeds[k] < speeds[(k + 1) % count] && speeds[k] <= speeds[(k + count - 1) % count]
        };
        let mut saddles: Vec<(Vec<f64>, Spectrum)> = Vec::new();
        for k in (0..count).filter(is_slowest) {
            let Some((mut z, _)) = workspace.equilibrium_near(&point(k), SADDLE_REACH) else {
                continue;
            };
            workspace.snap(&mut z);
            system.wrap(&mut z);
            let is_apart = |(other, _): &(Vec<f64>, Spectrum)| {
                let other = system.beside(other, &z);
                scaled_distance(&other, &z, &self.swings) > DISTINCT_SADDLES
            };
            if saddles.iter().all(is_apart) && self.nearest(&z) < SADDLE_REACH {
                let is_saddle = |own: &Spectrum| own.count(1.0) > 0 && own.count(-1.0) > 0;
                saddles.extend(workspace.spectrum(&z).filter(is_saddle).map(|own| (z, own)));
            }
        }
        saddles
    }

    /// Its stretches from one saddle to the next, as guesses at connecting orbits. One that lies where a
    /// population is absent is left out, since it is there at every parameter.
    pub fn legs(&self) -> Vec<(Coordinates<'p>, Link)> {
        let (Self { coordinates, orbit, states, swings }, saddles) = (self, self.saddles());
        let (count, mut visits) = (states.len(), Vec::new());
        for (index, (z, _)) in saddles.iter().enumerate() {
            let all = Vec::from_iter(self.distances(z));
            let reach = (AS_CLOSE * self.nearest(z)).clamp(THROUGH_SADDLE.powi(2), THROUGH_SADDLE);
            let Some(far) = all.iter().position(|&own| own > SADDLE_REACH) else { continue };
            let round = Vec::from_iter((far..far + count).map(|node| node % count));
            let nearest = round
                .split(|&node| all[node] > SADDLE_REACH)
                .filter_map(|run| run.iter().min_by_key(|&&node| all[node].to_bits()));
            visits.extend(nearest.filter(|&&node| all[node] < reach).map(|&node| (node, index)));
        }
        visits.sort_unstable();
        let leg = |k: usize| {
            let [(first, from), (last, to)] = [visits[k], visits[(k + 1) % visits.len()]];
            let (nodes, ends) = (
                first..=last + if last <= first { count } else { 0 },
                [&saddles[from].0[..], &saddles[to].0],
            );
            let is_absent = |i: usize| {
                let is_population =
                    coordinates.kept.contains(&(i, true)) && ends.iter().all(|z| z[i] == 0.0);
                is_population
                    && nodes.clone().all(|node| states[node % count][i] < OFF_FACE * swings[i])
            };
            (!(0..swings.len()).any(is_absent)).then_some(())?;
            let times = nodes.step_by(orbit.mesh.degree).map(|node| {
                orbit.period() * (orbit.mesh.phase(node % count) + (node / count) as f64)
            });
            let state_at = |t: f64| {
                let (laps, phase) = ((t / orbit.period()).floor(), (t / orbit.period()).fract());
                let u = orbit
                    .at_phase(coordinates, phase)
                    .into_iter()
                    .zip(&orbit.drift)
                    .map(|(u, drift)| u + laps * drift);
                coordinates.variables(&Vec::from_iter(u), orbit.parameters())
            };
            Link::between(coordinates, ends, from == to, times.collect(), state_at)
        };
        (0..visits.len()).filter_map(leg).collect()
    }
}
