//! Orbits whose period grows without limit, because they tend to a loop through equilibria.
//!
//! The period also grows at an all but fixed parameter in a canard explosion, and an orbit may pass
//! near a saddle to which it never tends. So each name is tested by its own law.
//!
//! - Towards hyperbolic saddles, the orbit comes ever nearer to them, the added time is spent
//!   there, and the parameter converges as exp(−λT), λ being the slowest rate at the saddles.
//! - Towards a fold of equilibria with the normal form u′ = aδ + bu², δ = μ − μ*, the passage
//!   takes π/√(abδ), and that accounts for the added time.
//! - Towards a threshold at which a population can just invade, it grows at a rate in proportion to
//!   δ, so the period goes as 1/δ. That lasts to the end only if the invasion is backward:
//!   otherwise a small equilibrium lies in its way, and the branch goes on through a canard.

use std::f64::consts::PI;

use bifurca_bifurcation::{Bifurcation, PointKind, Spectrum};
use bifurca_numerics::{dot, scaled_distance, scaled_max};

use crate::CycleEnd;
use crate::coordinates::Coordinates;
use crate::orbit::Orbit;
use crate::seed::Seed;
use crate::tolerance::branch::{
    AT_FOLD, AT_SADDLE, CLOSING_IN, DISTINCT_SADDLES, LAW_HOLDS, LEAST_DECAY, LEAST_LOOP_SWING,
    NEARLY_LEVEL, SADDLE_REACH, SPENT_AT_SADDLES, THROUGH_SADDLE,
};
use crate::tolerance::orbit::ABSENT;

/// The limit of a branch.
pub(crate) struct Loop {
    pub end: CycleEnd,
    /// An equilibrium on it, then the parameter.
    pub z: Vec<f64>,
    /// Whether the branch winds towards it, and was cut short.
    pub is_wound_to: bool,
}

/// Two orbits of a branch, between which the period has grown.
pub(crate) struct Growth<'g, 'a> {
    pub earlier: &'g Orbit,
    pub seed: &'g Seed<'a>,
    /// Over how much of its range the parameter has moved between them.
    pub movement: f64,
}

/// An orbit, as it is measured against equilibria.
struct Passage<'p> {
    coordinates: &'p Coordinates<'p>,
    orbit: &'p Orbit,
    states: Vec<Vec<f64>>,
    swings: Vec<f64>,
}

/// Whether the orbit passes near a saddle whose slowest eigenvalues on one side are complex.
pub(crate) fn passes_a_focus(seed: &Seed) -> bool {
    let spirals = |spectrum: &Spectrum, side: f64| {
        let own = spectrum.values().filter(|lambda| lambda.re * side > 0.0);
        own.min_by(|a, b| a.re.abs().total_cmp(&b.re.abs())).is_some_and(|lambda| lambda.im != 0.0)
    };
    let saddles = Passage::of(&seed.coordinates, &seed.orbit).saddles();
    saddles.iter().any(|(_, spectrum)| spirals(spectrum, 1.0) || spirals(spectrum, -1.0))
}

fn slowest_rate(spectrum: &Spectrum) -> f64 {
    spectrum.values().map(|lambda| lambda.re.abs()).fold(f64::MAX, f64::min)
}

impl Growth<'_, '_> {
    fn added_time(&self) -> f64 {
        self.seed.orbit.period() - self.earlier.period()
    }

    /// A loop through saddles, if less than this part of the range is left of the way to it.
    pub fn towards_saddles(&self, level: f64) -> Option<Loop> {
        let (found, rate) = (self.movement < NEARLY_LEVEL).then(|| self.saddle_loop())??;
        (self.movement < level * (rate * self.added_time()).exp_m1()).then_some(found)
    }

    /// The same, where its parameter is known in another way.
    pub fn towards_saddles_at(&self, parameter: f64) -> Option<Loop> {
        let (mut found, system) = (self.saddle_loop()?.0, self.seed.coordinates.system);
        found.z[system.n] = parameter;
        let mut workspace = system.workspace();
        found.z = workspace.equilibrium_near(&found.z, SADDLE_REACH)?.0;
        workspace.snap(&mut found.z);
        Some(found)
    }

    /// The loop through the saddles that the orbits tend to, and the slowest rate at those.
    fn saddle_loop(&self) -> Option<(Loop, f64)> {
        let (coordinates, system) = (&self.seed.coordinates, self.seed.coordinates.system);
        let [before, now] =
            [self.earlier, &self.seed.orbit].map(|orbit| Passage::of(coordinates, orbit));
        let (mut workspace, mut rate) = (system.workspace(), f64::MAX);
        let (mut then, mut saddles) = (Vec::new(), Vec::new());
        for (z, spectrum) in now.saddles() {
            let guess = [&z[..system.n], &[self.earlier.parameter()]].concat();
            let (mut old, _) = workspace.equilibrium_near(&guess, SADDLE_REACH)?;
            workspace.snap(&mut old);
            let distance = now.nearest(&z);
            if distance > (CLOSING_IN * before.nearest(&old)).max(AT_SADDLE) {
                continue;
            }
            // A saddle whose rate is itself vanishing is not hyperbolic in the limit.
            let (own, was) = (slowest_rate(&spectrum), slowest_rate(&workspace.spectrum(&old)?));
            (distance < THROUGH_SADDLE && (own / was - 1.0).abs() < LAW_HOLDS).then_some(())?;
            rate = rate.min(own);
            then.push(old);
            saddles.push(z);
        }
        let spent = now.time_near(&saddles) - before.time_near(&then);
        let holds =
            spent > SPENT_AT_SADDLES * self.added_time() && rate * self.added_time() > LEAST_DECAY;
        // Where a population is absent it either grows or decays, so no orbit that has it can
        // both leave such a saddle and return.
        let on_a_face = |z: &[f64]| coordinates.kept.iter().any(|&(i, log)| log && z[i] == 0.0);
        let end = match &saddles[..] {
            [z] if !on_a_face(z) => CycleEnd::Homoclinic,
            [_, _, ..] => CycleEnd::Heteroclinic,
            _ => return None,
        };
        holds.then(|| (Loop { end, z: saddles.swap_remove(0), is_wound_to: false }, rate))
    }

    /// A saddle-node on the cycle, at one of the folds among these points. A symmetric orbit passes
    /// several at once.
    pub fn towards_a_fold(&self, equilibria: &[Bifurcation]) -> Option<Loop> {
        let (coordinates, system) = (&self.seed.coordinates, self.seed.coordinates.system);
        let gap = |orbit: &Orbit, fold: &Bifurcation| orbit.parameter() - fold.z[system.n];
        let is_near = |fold: &&Bifurcation| {
            fold.kind == PointKind::Fold
                && gap(&self.seed.orbit, fold).abs() < AT_FOLD * system.range().width()
        };
        let mut folds = Vec::from_iter(equilibria.iter().filter(is_near));
        let now = (!folds.is_empty()).then(|| Passage::of(coordinates, &self.seed.orbit))?;
        folds.retain(|fold| now.nearest(&fold.z) < 2.0 * THROUGH_SADDLE);
        let time = |orbit: &Orbit| {
            let passage = |fold: &&Bifurcation| {
                let product = fold.conditions.w_f_mu? * fold.conditions.quadratic?;
                Some(now.visits(&fold.z) * PI / (product * gap(orbit, fold)).sqrt())
            };
            folds.iter().map(passage).sum::<Option<f64>>()
        };
        let added = time(&self.seed.orbit)? - time(self.earlier)?;
        ((added / self.added_time() - 1.0).abs() < LAW_HOLDS).then(|| Loop {
            end: CycleEnd::SaddleNode,
            z: folds[0].z.clone(),
            is_wound_to: false,
        })
    }

    /// A homoclinic orbit of the equilibrium at a backward transcritical point among these.
    pub fn towards_a_threshold(&self, equilibria: &[Bifurcation]) -> Option<Loop> {
        let (coordinates, system, orbit) =
            (&self.seed.coordinates, self.seed.coordinates.system, &self.seed.orbit);
        let holds = |point: &&Bifurcation| {
            let [gap, before] =
                [orbit, self.earlier].map(|own| own.parameter() - point.z[system.n]);
            let absent = coordinates.kept.iter().filter(|&&(i, log)| log && point.z[i] == 0.0);
            let invaders = absent.filter_map(|&(i, _)| point.conditions.v.get(i)).map(|v| v.re);
            point.kind == PointKind::Transcritical
                && gap.abs() < NEARLY_LEVEL * system.range().width()
                && point.conditions.quadratic.is_some_and(|b| b * invaders.sum::<f64>() > 0.0)
                && (orbit.period() * gap / (self.earlier.period() * before) - 1.0).abs() < LAW_HOLDS
                && Passage::of(coordinates, orbit).nearest(&point.z) < THROUGH_SADDLE
        };
        let z = equilibria.iter().find(holds)?.z.clone();
        Some(Loop { end: CycleEnd::Homoclinic, z, is_wound_to: false })
    }
}

impl<'p> Passage<'p> {
    fn of(coordinates: &'p Coordinates<'p>, orbit: &'p Orbit) -> Self {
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

    fn nearest(&self, z: &[f64]) -> f64 {
        self.distances(z).fold(f64::MAX, f64::min)
    }

    /// How many times it comes within reach of z.
    fn visits(&self, z: &[f64]) -> f64 {
        let near = Vec::from_iter(self.distances(z).map(|distance| distance < SADDLE_REACH));
        let arrives = |&k: &usize| !near[k] && near[(k + 1) % near.len()];
        (0..near.len()).filter(arrives).count() as f64
    }

    /// The time for which it is within reach of any of these. The edge is soft, so that the mesh
    /// hardly matters.
    fn time_near(&self, equilibria: &[Vec<f64>]) -> f64 {
        let mut nearness = vec![0.0; self.states.len()];
        for z in equilibria {
            for (own, distance) in nearness.iter_mut().zip(self.distances(z)) {
                *own = f64::max(*own, 1.0 / (1.0 + (distance / SADDLE_REACH).powi(4)));
            }
        }
        self.orbit.period() * dot(&self.orbit.mesh.weights(), &nearness)
    }

    /// The saddles within reach. Each is sought from a state at which the orbit is slowest.
    fn saddles(&self) -> Vec<(Vec<f64>, Spectrum)> {
        let (system, count) = (self.coordinates.system, self.states.len());
        let mut workspace = system.workspace();
        let point = |k: usize| [self.states[k].as_slice(), &[self.orbit.parameter()]].concat();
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
}
