//! The points and the bifurcations of a branch, as it is followed.

use bifurca_continuation::{Point, Sample};

use crate::coordinates::Coordinates;
use crate::critical::CriticalOrbit;
use crate::events::{Event, EventKind, event};
use crate::loops::Loop;
use crate::orbit::Orbit;
use crate::seed::Seed;
use crate::test_functions::Reading;
use crate::tolerance::branch::OVER_BOUND;
use crate::tolerance::orbit::{ABSENT, ON_FACE};
use crate::{CycleEnd, CyclePoint};

/// Points in order, each with what happens there.
#[derive(Default)]
pub(crate) struct Record(pub Vec<(CyclePoint, Option<Event>)>);

impl Record {
    /// Adds the samples after the first, unless the branch ends among them. They share the orbit's
    /// mesh.
    pub fn add(
        &mut self,
        coordinates: &Coordinates,
        orbit: &Orbit,
        samples: &[Sample<Reading>],
    ) -> Option<CycleEnd> {
        for at in 1..samples.len() {
            let critical_orbit = CriticalOrbit::at(coordinates, orbit, samples, at);
            let ordinary = orbit.moved(samples[at].point.clone());
            let here =
                critical_orbit.as_ref().map_or(&ordinary, |critical_orbit| &critical_orbit.orbit);
            let largest = samples[at].reading.multipliers.first();
            let mut point = here.described(coordinates, largest.map_or(f64::NAN, |m| m.ln_size));
            if let Some(end) = leaves(coordinates, &mut point) {
                return Some(end);
            }
            let event = critical_orbit.map(|own| event(coordinates, &own, &point));
            point.stable &= event.is_none();
            self.0.push((point, event));
        }
        None
    }

    /// Adds points whose stability is not known.
    pub fn add_blind(
        &mut self,
        coordinates: &Coordinates,
        orbit: &Orbit,
        points: impl Iterator<Item = Point>,
    ) -> Option<CycleEnd> {
        for point in points {
            let mut point = CyclePoint {
                marginal: false,
                ..orbit.moved(point).described(coordinates, f64::NAN)
            };
            if let Some(end) = leaves(coordinates, &mut point) {
                return Some(end);
            }
            self.0.push((point, None));
        }
        None
    }

    /// Ends the branch at a loop, for which its last orbit stands.
    pub fn end_at(&mut self, last: &Seed, Loop { end, z, is_wound_to, exact }: Loop) -> CycleEnd {
        let shape = self.0.last().map_or_else(|| last.point(), |own| own.0.clone());
        let point = CyclePoint { parameter: z[z.len() - 1], stable: false, ..shape };
        let event =
            Event { z, exact, period: None, ..Event::at(EventKind::Loop { is_wound_to }, &point) };
        self.0.push((point, Some(event)));
        end
    }
}

/// Why the branch ends before this orbit, if the orbit is out of bounds or has all but died out.
pub(crate) fn leaves(coordinates: &Coordinates, point: &mut CyclePoint) -> Option<CycleEnd> {
    let system = coordinates.system;
    for (i, (bounds, natural)) in system.domain.iter().zip(&system.natural).enumerate() {
        let largest = point.states.iter().map(|state| state[i].abs()).fold(0.0, f64::max);
        let swing = point.states.iter().map(|state| (state[i] - point.states[0][i]).abs());
        let slack = OVER_BOUND[0] * natural + OVER_BOUND[1] * swing.fold(0.0, f64::max);
        let outside = point
            .states
            .iter()
            .any(|state| state[i] < bounds.low - slack || state[i] > bounds.high + slack);
        let is_spent =
            largest < ABSENT * natural || point.extremes(i)[0] > (1.0 - ABSENT) * bounds.high;
        if outside || (coordinates.kept.contains(&(i, true)) && is_spent) {
            return Some(CycleEnd::Bound(i));
        }
        let on_a_face = largest < ON_FACE * natural && bounds.contains(0.0);
        point.states.iter_mut().for_each(|state| {
            state[i] = if on_a_face { 0.0 } else { state[i].clamp(bounds.low, bounds.high) }
        });
    }
    None
}
