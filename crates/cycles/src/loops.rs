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

use crate::CycleEnd;
use crate::events::Exact;
use crate::link::Link;
use crate::orbit::Orbit;
use crate::passage::Passage;
use crate::seed::Seed;
use crate::tolerance::branch::{
    AT_FOLD, AT_SADDLE, CLOSING_IN, LAW_HOLDS, LEAST_DECAY, NEARLY_LEVEL, SADDLE_REACH,
    SPENT_AT_SADDLES, THROUGH_SADDLE,
};
use crate::tolerance::connection::SAME_LOOP;

/// The limit of a branch.
pub(crate) struct Loop {
    pub end: CycleEnd,
    /// An equilibrium on it, then the parameter.
    pub z: Vec<f64>,
    /// Whether the branch winds towards it, and was cut short.
    pub is_wound_to: bool,
    pub exact: Exact,
}

impl Loop {
    fn new(end: CycleEnd, z: Vec<f64>, exact: Exact) -> Self {
        Self { end, z, is_wound_to: false, exact }
    }

    /// A loop through saddles, located as a connecting orbit if one is found beside the cycle.
    pub fn located(mut self, Seed { coordinates, orbit }: &Seed) -> Self {
        let (system, n) = (coordinates.system, coordinates.system.n);
        let is_near = |link: &Link| {
            (link.parameters(1)[0] - self.z[n]).abs() < SAME_LOOP * system.range().width()
        };
        let legs =
            matches!(self.exact, Exact::Nothing).then(|| Passage::of(coordinates, orbit).legs());
        if let Some(link) =
            legs.into_iter().flatten().filter_map(|(own, link)| link.located(&own)).find(is_near)
        {
            self.z[n] = link.parameters(1)[0];
            let mut workspace = system.workspace();
            workspace.enter_face_of(&self.z);
            self.z = workspace.equilibrium_near(&self.z, SADDLE_REACH).map_or(self.z, |own| own.0);
            self.exact = Exact::Connection(link);
        }
        self
    }
}

/// Two orbits of a branch, between which the period has grown.
pub(crate) struct Growth<'g, 'a> {
    pub earlier: &'g Orbit,
    pub seed: &'g Seed<'a>,
    /// Over how much of its range the parameter has moved between them.
    pub movement: f64,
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
        holds.then(|| (Loop::new(end, saddles.swap_remove(0), Exact::Nothing), rate))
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
        ((added / self.added_time() - 1.0).abs() < LAW_HOLDS)
            .then(|| Loop::new(CycleEnd::SaddleNode, folds[0].z.clone(), Exact::AtEquilibrium))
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
        Some(Loop::new(CycleEnd::Homoclinic, z, Exact::AtEquilibrium))
    }
}
