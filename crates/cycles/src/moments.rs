//! Numbers that describe an orbit, and depend on neither mesh nor phase.

use crate::coordinates::{Clock, Coordinates};
use crate::orbit::Orbit;
use crate::tolerance::orbit::SAME_JUMP;
use crate::tolerance::search::LEAST_MEAN;

/// The moments of each variable. Unlike the extremes, they change smoothly along a branch. An
/// angle has those of its cosine, and after all the variables those of its sine. A population in
/// logarithms has those of its fourth root, since its own peaks are too sharp for the mesh.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Moments(pub Vec<Moment>);

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Moment {
    pub mean: f64,
    pub deviation: f64,
    /// Under forcing, the mean over the instants at which the forcing starts again.
    pub at_starts: f64,
    /// Its covariance with the next variable, over that one's size. It tells orbits apart that differ
    /// only in how their parts are timed, as in phase and in antiphase.
    pub with_next: f64,
    /// The natural size of what is measured.
    pub natural: f64,
}

impl Moment {
    pub fn values(&self) -> [f64; 4] {
        [self.mean, self.deviation, self.at_starts, self.with_next]
    }

    pub fn size(&self) -> f64 {
        self.mean.abs() + self.deviation
    }
}

impl Moments {
    /// The size of the means and that of the deviations, over all the variables. Mirror images have the same.
    pub fn overall(&self) -> [f64; 2] {
        let length = |part: fn(&Moment) -> f64| {
            self.0.iter().map(|own| (part(own) / own.natural).powi(2)).sum::<f64>().sqrt().asinh()
        };
        [length(|own| own.mean), length(|own| own.deviation)]
    }

    /// `states` are those at the orbit's nodes.
    pub fn of(coordinates: &Coordinates, orbit: &Orbit, states: &[Vec<f64>]) -> Self {
        let (system, mesh, turns) =
            (coordinates.system, orbit.fitted_mesh(coordinates), orbit.turns);
        let weights = mesh.weights();
        let starts: Vec<usize> = (0..turns)
            .filter(|_| coordinates.clock == Clock::Forced)
            .map(|turn| {
                mesh.ends.partition_point(|&end| end < turn as f64 / turns as f64 - SAME_JUMP)
            })
            .collect();
        let moment = |i: usize, measured: fn(f64) -> f64| {
            let values = Vec::from_iter(states.iter().map(|state| measured(state[i])));
            let weighted = || weights.iter().zip(&values);
            let mean: f64 = weighted().map(|(weight, x)| weight * x).sum();
            let variance: f64 = weighted().map(|(weight, x)| weight * (x - mean).powi(2)).sum();
            let at_starts: f64 = starts.iter().map(|start| values[start * mesh.degree]).sum();
            let (deviation, natural) = (variance.sqrt(), measured(system.natural[i]));
            let at_starts = at_starts / turns as f64;
            (Moment { mean, deviation, at_starts, with_next: 0.0, natural }, values)
        };
        // With 2 added, a cosine or a sine is never measured against a mean near zero.
        let own = (0..system.n).map(|i| match coordinates.kept.contains(&(i, true)) {
            _ if system.is_angle(i) => moment(i, |x| 2.0 + x.cos()),
            true => moment(i, |x| x.sqrt().sqrt()),
            false => moment(i, |x| x),
        });
        let sines = system.angles.iter().map(|angle| moment(angle.variable, |x| 2.0 + x.sin()));
        let (mut all, values): (Vec<Moment>, Vec<Vec<f64>>) = own.chain(sines).unzip();
        for k in 1..all.len() {
            let (own, next) = (all[k - 1], all[k]);
            let product =
                |j: usize| weights[j] * (values[k - 1][j] - own.mean) * (values[k][j] - next.mean);
            all[k - 1].with_next =
                (0..weights.len()).map(product).sum::<f64>() / next.size().max(next.natural);
        }
        Self(all)
    }

    pub fn means(&self) -> impl Iterator<Item = f64> {
        self.0.iter().map(|moment| moment.mean)
    }

    /// Whether no variable swings by more than this part of its size.
    pub fn is_smaller_than(&self, part: f64) -> bool {
        self.0
            .iter()
            .all(|own| own.deviation <= part * own.mean.abs().max(LEAST_MEAN * own.natural))
    }
}
