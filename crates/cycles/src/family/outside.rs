//! The branches that are born outside the range, and enter it.

use bifurca_bifurcation::{System, diagram_from};
use bifurca_model::{Interval, Variation};
use rayon::prelude::*;

use super::Family;
use super::branching::born_at;
use super::strand::Origin;
use crate::CycleEnd;
use crate::coordinates::Clock;
use crate::orbit::first_offset;
use crate::seed::Seed;
use crate::tolerance::branch::{AT_END_OF_RANGE, INTO_RANGE};
use crate::way::Way;

/// Of the range, on each side: how far its equilibria are followed on.
const BEYOND: f64 = 1.05;
/// Of the allowance, for the way in from each birth.
const WAY_IN: f64 = 0.05;

impl<'a> Family<'a> {
    pub(super) fn enter_from_outside(&mut self) {
        if self.clock == Clock::Forced {
            return;
        }
        let range = self.system.range();
        let sides =
            [[-BEYOND, 0.0], [1.0, 1.0 + BEYOND]].map(|ends| ends.map(|share| range.at(share)));
        self.searched.births_within = Some([sides[0][0], sides[1][1]]);
        let sides = [(sides[0][0], range.low), (sides[1][1], range.high)];
        let entering: Vec<Seed> =
            sides.par_iter().flat_map_iter(|&(far, edge)| self.entering(far, edge)).collect();
        entering.into_iter().for_each(|seed| self.add_seed(seed, Origin::Primary));
    }

    /// The orbits at one `edge` of the range whose branches are born between there and `far`.
    fn entering(&self, far: f64, edge: f64) -> Vec<Seed<'a>> {
        let (dynamics, n) = (self.atlas.dynamics, self.system.n);
        let range = Interval { low: far.min(edge), high: far.max(edge) };
        let is_at_edge = |value: f64| (value - edge).abs() < AT_END_OF_RANGE * range.width();
        let branches = self.equilibria.branches.iter();
        let ends =
            branches.flat_map(|branch| [branch.points.first(), branch.points.last()]).flatten();
        let seeds =
            Vec::from_iter(ends.map(|end| end.point.y.clone()).filter(|z| is_at_edge(z[n])));
        if seeds.is_empty() {
            return Vec::new();
        }
        // A branch is not started on an end of its range.
        let inner = edge + INTO_RANGE * (edge - far);
        let wider = Interval { low: far.min(inner), high: far.max(inner) };
        let vary = [Variation { parameter: dynamics.parameter, range: wider }];
        let points = diagram_from(&System::new(dynamics.model, &vary, &self.system.work), seeds)
            .bifurcations;
        let arrival = |born: Seed<'a>| {
            let turns = Some(born.orbit.turns).filter(|&turns| self.wants_doubled(turns))?;
            let first = born.with(born.orbit.stepped(&born.coordinates, first_offset(turns))?);
            let allowance = (WAY_IN * self.allowance as f64) as usize;
            let terminus = Way::new(first, range).unrecorded(&points, allowance);
            let mut states = terminus.last.orbit.states(&born.coordinates).into_iter();
            let has_arrived =
                terminus.end == CycleEnd::Range && is_at_edge(terminus.last.orbit.parameter());
            (has_arrived && states.all(|mut state| self.system.pull_inside(&mut state)))
                .then_some(terminus.last)
        };
        points
            .iter()
            .filter(|point| range.contains(point.z[n]))
            .filter_map(|point| born_at(&self.atlas, point))
            .filter_map(arrival)
            .collect()
    }
}
