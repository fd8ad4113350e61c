//! All the branches of periodic orbits that are born on a diagram of equilibria, and from each other.

use bifurca_bifurcation::{Bifurcation, PointKind};
use bifurca_dynamics::Dynamics;
use bifurca_numerics::scaled_distance;

use crate::branch::{first_offset, follow};
use crate::coordinates::Coordinates;
use crate::mesh::Mesh;
use crate::orbit::Orbit;
use crate::{CycleBranch, CycleEnd, CyclePoint, Event};

#[derive(Debug, Clone, Default)]
pub struct Cycles {
    pub branches: Vec<CycleBranch>,
    pub events: Vec<Event>,
    /// The parameter values at which a branch is born that could not be started.
    pub unstarted: Vec<f64>,
}

/// A point where a branch is born.
pub(crate) struct Birth {
    /// The point itself, as the first of the branch.
    pub point: CyclePoint,
    /// The index of the coordinates of `first`.
    pub frame: usize,
    pub first: Option<Orbit>,
    pub used: bool,
}

/// The orbits born at the Hopf points of a flow or the period doublings of a map, and their own
/// doublings until the period has doubled this many times.
pub fn cycles(dynamics: &Dynamics, equilibria: &[Bifurcation], doublings: u32) -> Cycles {
    let n = dynamics.system.n;
    let fertile = equilibria.iter().filter(|point| {
        point.kind == PointKind::Hopf || (point.kind == PointKind::PeriodDoubling && doublings > 0)
    });
    let (mut frames, mut births) = (Vec::new(), Vec::new());
    for point in fertile {
        let coordinates = Coordinates::new(dynamics, &point.z);
        let origin = match point.kind {
            PointKind::Hopf => Orbit::at_hopf(&coordinates, point),
            _ => Orbit::at_rest(&coordinates, &point.z, Mesh::uniform(1, 1), 1.0)
                .doubled(&coordinates),
        };
        let states = vec![point.z[..n].to_vec(); origin.turns];
        let point = CyclePoint { states, ..origin.described(&coordinates, false) };
        births.push(Birth {
            point,
            frame: frames.len(),
            first: origin.stepped(&coordinates, first_offset(origin.turns)),
            used: false,
        });
        frames.push(coordinates);
    }
    let mut cycles = Cycles::default();
    cycles.descend(&frames, births, equilibria, doublings);
    cycles
}

impl Cycles {
    /// The births at the period doublings among the events from `first` on.
    pub(crate) fn births(
        &mut self,
        coordinates: &Coordinates,
        frame: usize,
        first: usize,
        doublings: u32,
    ) -> Vec<Birth> {
        let all = self.events[first..].iter_mut().filter_map(|event| event.doubling.take());
        let birth = |(orbit, first): (Orbit, Option<Orbit>)| {
            let mut point = orbit.described(coordinates, false);
            point.period *= 2.0;
            if coordinates.clock == crate::coordinates::Clock::Steps {
                point.states.extend_from_within(..);
            }
            Birth { point, frame, first, used: false }
        };
        all.filter(|(orbit, _)| orbit.turns.ilog2() < doublings).map(birth).collect()
    }

    /// Follows the branch of every birth, and of those found on the way. One that ends at another
    /// birth is not followed back.
    pub(crate) fn descend(
        &mut self,
        frames: &[Coordinates],
        mut births: Vec<Birth>,
        equilibria: &[Bifurcation],
        doublings: u32,
    ) {
        while let Some(next) = births.iter().position(|birth| !birth.used) {
            births[next].used = true;
            let (origin, frame) = (births[next].point.clone(), births[next].frame);
            let (coordinates, known) = (&frames[frame], self.events.len());
            let Some(first) = births[next].first.take() else {
                self.unstarted.push(origin.parameter);
                continue;
            };
            if !coordinates.system.range().contains(first.parameter()) {
                continue;
            }
            let (mut points, end) = follow(coordinates, first, true, equilibria, &mut self.events);
            points.insert(0, origin);
            let last = &points[points.len() - 1];
            let gap = |birth: &Birth| {
                let (system, point) = (coordinates.system, &birth.point);
                let apart = point.states.iter().map(|state| {
                    scaled_distance(
                        state,
                        &last.states[0],
                        &system.coarse_scale(&[state.as_slice(), &[0.0]].concat()),
                    )
                });
                (point.parameter - last.parameter).abs() / system.range().width()
                    + (point.period / last.period).ln().abs()
                    + 0.1 * apart.fold(f64::MAX, f64::min)
            };
            let nearest = births
                .iter_mut()
                .filter(|birth| end == CycleEnd::Junction && gap(birth) < 0.1)
                .min_by(|a, b| gap(a).total_cmp(&gap(b)));
            if let Some(birth) = nearest {
                birth.used = true;
                // The states of a map's orbit are in order, so the last orbit keeps its own.
                let states = if last.states.len() == birth.point.states.len() {
                    &last.states
                } else {
                    &birth.point.states
                };
                points.push(CyclePoint { states: states.clone(), ..birth.point.clone() });
            }
            self.branches.push(CycleBranch { points, ends: [CycleEnd::Junction, end] });
            births.extend(self.births(coordinates, frame, known, doublings));
        }
    }
}
