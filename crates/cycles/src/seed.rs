//! An orbit with its coordinates, and the way from a rough one to an exact one.

use std::f64::consts::TAU;

use bifurca_continuation::Corrector;

use crate::CyclePoint;
use crate::coordinates::{Atlas, Clock, Coordinates};
use crate::mesh::Mesh;
use crate::orbit::Orbit;
use crate::tolerance::branch::DYING_OUT;
use crate::tolerance::orbit::{GUESS_REACH, ROUGH_GUESS_REACH, ROUNDED_ZERO};
use crate::tolerance::search::{HALVES_MAY_PART, REPEATS, TINY_ORBIT};

/// An orbit from which a branch can be followed, once it is [corrected](Self::corrected).
#[derive(Debug, Clone)]
pub(crate) struct Seed<'a> {
    pub coordinates: Coordinates<'a>,
    pub orbit: Orbit,
}

impl<'a> Seed<'a> {
    /// The closed curve through these coordinates at the nodes of a mesh, after which a solution
    /// has come to `last`. Its period is in the unit of the [`Clock`].
    pub fn through(
        coordinates: Coordinates<'a>,
        mesh: Mesh,
        [nodes, last]: [&[f64]; 2],
        [period, parameter]: [f64; 2],
    ) -> Self {
        let turns = if coordinates.clock == Clock::Free { 1 } else { period as usize };
        let mut orbit = Orbit::new(mesh, last.len(), [nodes, &[period, parameter]].concat(), turns);
        for &k in coordinates.angles.iter().filter(|_| coordinates.clock != Clock::Steps) {
            orbit.drift[k] = TAU * ((last[k] - nodes[k]) / TAU).round();
            for node in 0..orbit.mesh.nodes() {
                orbit.point.y[node * last.len() + k] -= orbit.drift[k] * orbit.mesh.phase(node);
            }
        }
        Self { coordinates, orbit }
    }

    pub fn with(&self, orbit: Orbit) -> Self {
        Self { coordinates: self.coordinates.clone(), orbit }
    }

    /// Enough of a point to compare with a branch.
    pub fn outline(&self) -> CyclePoint {
        self.orbit.outlined(&self.coordinates)
    }

    /// The point of an exact orbit, with its stability.
    pub fn point(&self) -> CyclePoint {
        let largest = self.orbit.multipliers(&self.coordinates).first().map(|own| own.ln_size);
        self.orbit.described(&self.coordinates, largest.unwrap_or(f64::NAN))
    }

    /// The first of so many equal parts of the way round, if its angles and its clock can close.
    fn first_of(&self, parts: usize) -> Option<Self> {
        let (coordinates, orbit) = (&self.coordinates, &self.orbit);
        let share = 1.0 / parts as f64;
        let closes = |drift: &f64| (drift / TAU).round() % parts as f64 == 0.0;
        let is_whole = coordinates.clock == Clock::Free || orbit.turns.is_multiple_of(parts);
        (is_whole && orbit.drift.iter().all(closes)).then_some(())?;
        let whole = Orbit { mesh: orbit.fitted_mesh(coordinates), ..orbit.clone() };
        let (mesh, turns) = (whole.mesh.first_of(parts), (orbit.turns / parts).max(1));
        let at = |phase: f64| whole.at_phase(coordinates, share * phase);
        let nodes = Vec::from_iter((0..mesh.nodes()).flat_map(|node| at(mesh.phase(node))));
        let period =
            if coordinates.clock == Clock::Free { share * orbit.period() } else { turns as f64 };
        let mut part = Self::through(
            coordinates.clone(),
            mesh,
            [&nodes, &at(1.0)],
            [period, orbit.parameter()],
        );
        part.orbit.turns = turns;
        Some(part)
    }

    /// The exact orbit near the first half of this one, if the halves are somewhat alike. For a map
    /// it may be a fixed point.
    pub fn halved(&self) -> Option<Self> {
        let (coordinates, orbit) = (&self.coordinates, &self.orbit);
        let may_be = coordinates.clock != Clock::Free
            || orbit.offset(coordinates) < HALVES_MAY_PART * orbit.lag(coordinates, 0.25);
        may_be
            .then(|| self.first_of(2)?.corrected())?
            .filter(|half| !half.is_cycle() || half.laps() == 1)
    }

    /// The same exact orbit, gone round only once.
    pub fn once_round(self) -> Option<Self> {
        match self.laps() {
            1 => Some(self),
            laps => self.first_of(laps)?.corrected(),
        }
    }

    /// How many times an exact orbit goes round the same way.
    fn laps(&self) -> usize {
        let (coordinates, orbit) = (&self.coordinates, &self.orbit);
        let most =
            if coordinates.clock == Clock::Free { orbit.mesh.intervals() / 5 } else { orbit.turns };
        let swing = orbit.lag(coordinates, 0.382).max(orbit.offset(coordinates));
        let repeated = |&parts: &usize| {
            (coordinates.clock == Clock::Free || orbit.turns.is_multiple_of(parts))
                && orbit.lag(coordinates, 1.0 / parts as f64) <= REPEATS * swing + ROUNDED_ZERO
        };
        (2..=most).rev().find(repeated).unwrap_or(1)
    }

    /// Whether it is no equilibrium or fixed point.
    pub fn is_cycle(&self) -> bool {
        self.coordinates.clock == Clock::Forced
            || !self.outline().moments.is_smaller_than(TINY_ORBIT)
    }

    /// The largest size of each variable.
    pub fn peaks(&self) -> Vec<f64> {
        let states = self.orbit.states(&self.coordinates);
        let peak = |i: usize| states.iter().map(|state| state[i].abs()).fold(0.0, f64::max);
        (0..states[0].len()).map(peak).collect()
    }

    /// With the variables that stay below this part of their natural sizes set to zero.
    pub fn without_remnants(self, atlas: &Atlas<'a>, part: f64) -> Self {
        let (system, mut peaks) = (self.coordinates.system, self.peaks());
        for (i, peak) in peaks.iter_mut().enumerate() {
            if *peak < part * system.natural[i] && system.domain[i].contains(0.0) {
                *peak = 0.0;
            }
        }
        self.with_peaks(atlas, &peaks)
    }

    /// In the coordinates that suit these peaks. A variable whose peak is zero is set to zero.
    pub fn with_peaks(mut self, atlas: &Atlas<'a>, peaks: &[f64]) -> Self {
        // A logarithm that has only been rounded to its ceiling stays one.
        let mut inside = peaks.to_vec();
        for (&(i, _), ceiling) in self.coordinates.kept.iter().zip(&self.coordinates.ceilings) {
            inside[i] = inside[i].min(ceiling.next_down());
        }
        let coordinates =
            Coordinates { work: self.coordinates.work.clone(), ..atlas.near(&inside) };
        let count = self.orbit.point.y.len() - 2;
        for (u, k) in
            self.orbit.point.y[..count].iter_mut().zip((0..coordinates.dimension()).cycle())
        {
            let (i, logarithmic) = coordinates.kept[k];
            if peaks[i] == 0.0 {
                *u = 0.0;
            } else if logarithmic && !self.coordinates.kept[k].1 {
                *u = coordinates.coordinate(k, if *u > 0.0 { *u } else { DYING_OUT * peaks[i] });
            }
        }
        Self { coordinates, orbit: self.orbit }
    }

    /// The exact orbit at the same parameter, if there is one near and within the bounds.
    pub fn corrected(&self) -> Option<Self> {
        self.corrected_holding(&[])
    }

    /// The same, with the sizes of the `held` variables kept instead, if there are any.
    pub fn corrected_holding(&self, held: &[usize]) -> Option<Self> {
        let (coordinates, rough) = (&self.coordinates, Corrector::wandering(ROUGH_GUESS_REACH));
        let (mut orbit, curve) =
            self.orbit.clone().holding(coordinates, held).corrected(coordinates, rough)?;
        if coordinates.clock != Clock::Steps {
            let finer =
                orbit.remeshed(coordinates, &orbit.needs(&curve)).holding(coordinates, held);
            orbit = finer.corrected(coordinates, Corrector::lenient(GUESS_REACH))?.0;
        }
        let mut states = orbit.states(coordinates).into_iter();
        let inside = states.all(|mut state| coordinates.system.pull_inside(&mut state));
        (inside && orbit.period() > 0.0).then(|| self.with(orbit))
    }
}
