//! Where the solutions of a search begin.

use bifurca_bifurcation::{Diagram, EquilibriumPoint};
use bifurca_model::Interval;
use bifurca_numerics::ode::Ode;
use fastrand::Rng;

use crate::coordinates::{Atlas, Clock, Coordinates};
use crate::tolerance::search::{BESIDE, DEEPEST_START, JUST_PRESENT, LEAST_SCATTER};

/// An equilibrium, known to about 1%.
#[derive(Debug, Clone)]
pub struct RoughEquilibrium {
    pub state: Vec<f64>,
    pub stable: bool,
}

/// The equilibria of a diagram at one parameter value, those of the later branches first.
pub(crate) fn at_rest(diagram: &Diagram, parameter: f64) -> Vec<RoughEquilibrium> {
    let between = |pair: &[EquilibriumPoint]| {
        let ((from, a), (to, b)) = (pair[0].point.y.split_last()?, pair[1].point.y.split_last()?);
        ((*from < parameter) != (*to < parameter)).then(|| RoughEquilibrium {
            state: a
                .iter()
                .zip(b)
                .map(|(a, b)| a + (b - a) * (parameter - from) / (to - from))
                .collect(),
            stable: pair[0].stable || pair[1].stable,
        })
    };
    diagram
        .branches
        .iter()
        .rev()
        .flat_map(|branch| branch.points.windows(2))
        .filter_map(between)
        .collect()
}

/// Where a solution starts, at time zero.
#[derive(Debug, Clone)]
pub(crate) struct Start<'a> {
    pub coordinates: Coordinates<'a>,
    pub u: Vec<f64>,
    pub parameter: f64,
    pub forwards: bool,
    /// The equilibria at which it may come to rest.
    pub ends: Vec<Vec<f64>>,
}

impl<'a> Start<'a> {
    /// From a state followed by the parameter, if that is within the bounds once the dependent
    /// variables are set from the conserved totals.
    pub fn at(atlas: &Atlas<'a>, z: &[f64]) -> Option<Self> {
        let (dynamics, system) = (atlas.dynamics, &atlas.dynamics.system);
        let (mut state, parameter) = (z[..system.n].to_vec(), z[system.n]);
        // A population that is about to appear is taken in logarithms from the first.
        let (mut field, mut rates) = (dynamics.field(parameter), vec![0.0; system.n]);
        while Clock::of(dynamics) != Clock::Steps && state.contains(&0.0) {
            field.rates(0.0, &state, &mut rates);
            let appears =
                |&i: &usize| state[i] == 0.0 && system.domain[i].low == 0.0 && rates[i] > 0.0;
            let Some(i) = (0..system.n).find(appears) else { break };
            state[i] = JUST_PRESENT * system.natural[i];
        }
        let coordinates = atlas.near(&state);
        let u = coordinates.of(&state);
        let start = Self { coordinates, u, parameter, forwards: true, ends: Vec::new() };
        system.pull_inside(&mut start.state()).then_some(start)
    }

    pub fn state(&self) -> Vec<f64> {
        let z = [self.u.as_slice(), &[self.parameter]].concat();
        self.coordinates.state.evaluator::<f64>().value(&z).values().collect()
    }

    /// Whether some population is exactly zero.
    pub fn is_on_a_face(&self) -> bool {
        let bounds = &self.coordinates.system.domain;
        self.state().iter().zip(bounds).any(|(&x, bounds)| x == 0.0 && bounds.low == 0.0)
    }

    /// With a trace of each population that is absent from an attractor with these peaks.
    pub fn revived(self, atlas: &Atlas<'a>, peaks: &[f64]) -> Option<Self> {
        let (system, mut state) = (self.coordinates.system, self.state());
        let trace = |i: usize| JUST_PRESENT * system.natural[i];
        let is_absent = |i: usize| system.domain[i].low == 0.0 && peaks[i] < trace(i);
        if !(0..system.n).any(is_absent) {
            return Some(self);
        }
        for (i, x) in state.iter_mut().enumerate().filter(|(i, _)| system.domain[*i].low == 0.0) {
            *x = x.max(trace(i));
        }
        state.push(self.parameter);
        Some(Self { ends: self.ends, ..Self::at(atlas, &state)? })
    }

    /// Knowing which of these equilibria it may come to. On a face, it may rest at one that is
    /// unstable across the face.
    pub fn among(mut self, equilibria: &[RoughEquilibrium]) -> Self {
        let is_zero = Vec::from_iter(self.state().iter().map(|&x| x == 0.0));
        let shares_face = |other: &RoughEquilibrium| {
            is_zero.contains(&true)
                && other.state.iter().map(|&x| x == 0.0).eq(is_zero.iter().copied())
        };
        let ends = equilibria.iter().filter(|own| own.stable == self.forwards || shares_face(own));
        let ends = ends.filter(|_| self.coordinates.clock != Clock::Forced);
        self.ends = ends.map(|own| own.state.clone()).collect();
        self
    }

    /// Beside a state, by up to this part of each variable. One that is zero on its bound stays so,
    /// for the cycles of that face.
    pub fn beside(
        atlas: &Atlas<'a>,
        state: &[f64],
        [parameter, part]: [f64; 2],
        random: &mut Rng,
    ) -> Option<Self> {
        let system = &atlas.dynamics.system;
        let moved = |(i, &x): (usize, &f64)| {
            let Interval { low, high } = system.domain[i];
            let size = if low == 0.0 { x } else { x.abs().max(0.3 * system.natural[i]) };
            x + size.min(high - x) * part * (0.25 + 0.75 * random.f64())
        };
        Self::at(atlas, &Vec::from_iter(state.iter().enumerate().map(moved).chain([parameter])))
    }
}

/// Starts at one parameter value: `initial`, beside the equilibria that repel, and far apart.
pub(crate) fn usual<'a>(
    atlas: &Atlas<'a>,
    parameter: f64,
    equilibria: &[RoughEquilibrium],
    random: &mut Rng,
) -> Vec<Start<'a>> {
    let (dynamics, system) = (atlas.dynamics, &atlas.dynamics.system);
    let (planar, mut all) = (atlas.near(&system.natural).is_planar(), Vec::new());
    for forwards in [true].into_iter().chain(planar.then_some(false)) {
        let mut states = vec![dynamics.initial(parameter)];
        if !dynamics.forced {
            let decades = 0.3 + 0.7 * random.f64();
            states.push(system.arbitrary_point(random, decades));
            let far = |(natural, bounds): (&f64, &Interval)| {
                Some(natural * (3.0 + 5.0 * random.f64())).filter(|&x| bounds.contains(x))
            };
            states
                .extend(system.natural.iter().zip(&system.domain).map(far).collect::<Option<_>>());
        }
        let at = |state: &Vec<f64>| Start::at(atlas, &[&state[..system.n], &[parameter]].concat());
        let repellers = equilibria.iter().filter(|own| own.stable != forwards).take(4);
        let beside =
            repellers.map(|own| Start::beside(atlas, &own.state, [parameter, BESIDE[1]], random));
        let starts = states.iter().map(at).chain(beside).flatten();
        all.extend(starts.map(|start| Start { forwards, ..start }.among(equilibria)));
    }
    all
}

/// So many starts, scattered round the `centres` in turn. Each variable moves by up to a few times
/// its `extents` over the whole diagram. Populations are also lowered together, ever deeper: the
/// longer the cycle of an epidemic, the deeper its troughs.
pub(crate) fn scattered<'a>(
    atlas: &Atlas<'a>,
    parameter: f64,
    (centres, extents): (&[RoughEquilibrium], &[[f64; 2]]),
    count: usize,
    random: &mut Rng,
) -> Vec<Start<'a>> {
    let system = &atlas.dynamics.system;
    // Those with the most populations come first.
    let mut sorted = Vec::from_iter(centres.iter().map(|own| &own.state));
    let zeros = |state: &[f64]| {
        (0..system.n).filter(|&i| state[i] == 0.0 && system.domain[i].low == 0.0).count()
    };
    sorted.sort_by_key(|state| zeros(state));
    let fewest = sorted.first().map_or(0, |state| zeros(state));
    sorted.retain(|state| zeros(state) == fewest);
    sorted.extend(sorted.is_empty().then_some(&system.natural));
    let mut one = |k: usize| {
        let (centre, share) = (sorted[k % sorted.len()], (k as f64 + random.f64()) / count as f64);
        let reach = 0.1 * 30f64.powf(random.f64());
        let moved = |i: usize| {
            let (Interval { low, high }, [least, most]) = (system.domain[i], extents[i]);
            let step = reach * (2.0 * random.f64() - 1.0);
            let x = match centre[i] {
                _ if system.is_angle(i) => std::f64::consts::TAU * random.f64(),
                0.0 if low == 0.0 => LEAST_SCATTER * system.natural[i] * step.exp(),
                x if low == 0.0 => x * (step * (most / least).ln().clamp(LEAST_SCATTER, 1.0)).exp(),
                x => x + step * (most - least).max(LEAST_SCATTER * system.natural[i]),
            };
            if x > high {
                0.5 * (high + centre[i])
            } else if x < low {
                0.5 * (low + centre[i])
            } else {
                x
            }
        };
        let mut start =
            Start::at(atlas, &Vec::from_iter((0..system.n).map(moved).chain([parameter])))?;
        let depth = DEEPEST_START.powf(share) - 1.0;
        let lowered = |i: usize| atlas.dynamics.model.infected.contains(&i) || k % 2 == i % 2;
        for (u, &(i, logarithmic)) in start.u.iter_mut().zip(&start.coordinates.kept) {
            *u -= if logarithmic && lowered(i) { depth } else { 0.0 };
        }
        Some(start.among(centres))
    };
    // A conserved total may refuse a start.
    (0..count).filter_map(|k| (0..5).find_map(|_| one(k))).collect()
}
