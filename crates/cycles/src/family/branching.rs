//! The branches that lead on from others, and the points at which they are joined.

use bifurca_bifurcation::{Bifurcation, PointKind};
use bifurca_numerics::scaled_distance;

use super::Family;
use super::strand::{Origin, Status, Strand, Tip};
use crate::coordinates::{Atlas, Clock, Coordinates};
use crate::events::{NewBranch, towards};
use crate::mesh::Mesh;
use crate::orbit::{Orbit, first_offset};
use crate::record::leaves;
use crate::seed::Seed;
use crate::tolerance::branch::{
    AT_BIRTH, DYING_OUT, HEADING_ERROR, INTO_RANGE, NARROWEST_WINDOW, STATE_IN_GAP,
};
use crate::way::{Terminus, Way};
use crate::{CycleEnd, CyclePoint, EventKind};

/// The orbit of no size that is born at this bifurcation of an equilibrium, if one is.
pub(super) fn born_at<'a>(atlas: &Atlas<'a>, point: &Bifurcation) -> Option<Seed<'a>> {
    matches!(point.kind, PointKind::Hopf | PointKind::PeriodDoubling).then_some(())?;
    let coordinates = atlas.near(&point.z);
    let orbit = match point.kind {
        PointKind::Hopf => Orbit::at_hopf(&coordinates, point),
        _ => Orbit::at_rest(&coordinates, &point.z, Mesh::uniform(1, 1), 1.0).doubled(&coordinates),
    };
    Some(Seed { coordinates, orbit })
}

impl<'a> Family<'a> {
    /// Whether an orbit of so many turns, which has come from a doubling, is wanted. The orbits of
    /// a window, whose periods are no powers of two, also keep within the periods that are sought.
    pub(super) fn wants_doubled(&self, turns: usize) -> bool {
        turns.trailing_zeros() <= self.scope.doublings
            && (turns.is_power_of_two() || turns <= self.scope.periods)
    }

    pub(super) fn add_birth_at_rest(&mut self, at: &Bifurcation) {
        let Some(Seed { coordinates, orbit }) = born_at(&self.atlas, at) else { return };
        let states = vec![at.z[..self.system.n].to_vec(); orbit.turns];
        let point = CyclePoint { states, ..orbit.described(&coordinates, 0.0) };
        let is_wanted = self.wants_doubled(orbit.turns);
        let first = is_wanted.then(|| orbit.stepped(&coordinates, first_offset(orbit.turns)));
        self.add_birth(coordinates, point, first, (Origin::Primary, false));
    }

    /// `first` is None if the branch is not wanted, and holds None if it could not be started.
    fn add_birth(
        &mut self,
        coordinates: Coordinates<'a>,
        point: CyclePoint,
        first: Option<Option<Orbit>>,
        (origin, is_sought): (Origin, bool),
    ) {
        let range = self.system.range();
        let seed = |orbit: Orbit| Seed { coordinates: coordinates.clone(), orbit };
        let is_inside = |seed: &Seed| {
            range.contains(seed.orbit.parameter())
                && leaves(&coordinates, &mut seed.point()).is_none()
        };
        let first = first.map(|own| own.map(seed)).filter(|own| own.as_ref().is_none_or(is_inside));
        let (status, seed) =
            (if first.is_some() { Status::Birth } else { Status::Withheld }, first.flatten());
        let points = [point].into_iter().chain(seed.as_ref().map(described)).collect();
        let onwards =
            seed.map_or(Tip::Joined(CycleEnd::Stalled), |seed| Tip::open(Way::new(seed, range)));
        let tips = [Tip::Joined(CycleEnd::Junction), onwards];
        self.strands.push(Strand {
            coordinates,
            points,
            tips,
            origin,
            is_sought,
            status,
            crosses: None,
        });
    }

    /// An orbit that was found by seeking.
    pub(super) fn add_seed(&mut self, seed: Seed<'a>, origin: Origin) {
        self.add_waiting(seed, (origin, true), Status::Seed);
    }

    pub(super) fn add_waiting(
        &mut self,
        seed: Seed<'a>,
        (origin, is_sought): (Origin, bool),
        status: Status,
    ) {
        let (range, coordinates) = (self.system.range(), seed.coordinates.clone());
        if range.contains(seed.orbit.parameter()) {
            let backwards = seed.with(seed.orbit.moved(seed.orbit.point.clone().reversed()));
            let points = vec![described(&seed)];
            let tips = [backwards, seed].map(|seed| Tip::open(Way::new(seed, range)));
            let crosses = if let Status::Crossing(event) = status { Some(event) } else { None };
            self.strands.push(Strand {
                coordinates,
                points,
                tips,
                origin,
                is_sought,
                status,
                crosses,
            });
        }
    }

    /// Adds the branches that lead on from the new events and the new ends of a strand.
    pub(super) fn branch_out(&mut self, index: usize) {
        let strand = &self.strands[index];
        let (coordinates, origin, is_sought) =
            (strand.coordinates.clone(), strand.origin, strand.is_sought);
        let seed = |orbit: Orbit| Seed { coordinates: coordinates.clone(), orbit };
        for event in Vec::from_iter(strand.points.iter().filter_map(|point| point.event)) {
            match self.events[event].new_branch.take() {
                Some(NewBranch::Crossing(_))
                    if self.is_in_minute_window(index, event) == Some(true) => {}
                Some(NewBranch::Doubled { orbit, first, attracts }) => {
                    let mut point = orbit.described(&coordinates, 0.0);
                    point.period *= 2.0;
                    point.rotation.iter_mut().for_each(|turns| *turns *= 2);
                    if self.clock == Clock::Steps {
                        point.states.extend_from_within(..);
                    }
                    // An unstable orbit of a flow has cascades of its own, which are dear and never seen.
                    let is_seen = attracts
                        || (orbit.turns == 1 && origin == Origin::Primary)
                        || self.clock == Clock::Steps;
                    let is_wanted = is_seen && self.wants_doubled(2 * orbit.turns);
                    let is_minute =
                        attracts && self.is_in_minute_window(index, event).unwrap_or(true);
                    self.left.extend((is_wanted && is_minute).then_some(point.parameter));
                    let first = (is_wanted && !is_minute).then_some(first);
                    self.add_birth(coordinates.clone(), point, first, (Origin::Cascade, is_sought));
                }
                Some(NewBranch::Crossing(orbit)) => {
                    self.add_waiting(seed(orbit), (origin, is_sought), Status::Crossing(event))
                }
                Some(NewBranch::Invasion(invasion, unstable_side)) => {
                    let own = &mut self.events[event];
                    match self.system.work.attempt(|| invasion.departure(&self.atlas)) {
                        None => own.kind = EventKind::Undetermined,
                        Some(None) => {}
                        Some(Some(departure)) => {
                            own.criticality = Some(towards(unstable_side, departure.slope));
                            own.kind = if departure.is_pitchfork {
                                EventKind::Pitchfork
                            } else {
                                own.kind
                            };
                            self.add_waiting(
                                departure.seed,
                                (origin, is_sought),
                                Status::Crossing(event),
                            );
                        }
                    }
                }
                other => self.events[event].new_branch = other,
            }
        }
        self.join_births();
        for side in 0..2 {
            if let Tip::Ended(terminus) = &mut self.strands[index].tips[side]
                && !std::mem::replace(&mut terminus.is_followed_up, true)
            {
                let terminus = Terminus::clone(terminus);
                if let Some(seed) = self.beyond(&terminus) {
                    self.add_waiting(seed, (origin.min(Origin::Found), is_sought), Status::Seed);
                }
            }
        }
    }

    /// Whether the stable stretch beside this event, if there is one, is too narrow to be seen. The
    /// later stretches of a main cascade do not count, since they were asked for.
    pub(super) fn is_in_minute_window(&self, index: usize, event: usize) -> Option<bool> {
        let Strand { points, is_sought, .. } = &self.strands[index];
        let at = points.iter().position(|point| point.event == Some(event))?;
        let is_minute = |side: Vec<&CyclePoint>| {
            let count = side.iter().take_while(|point| point.stable).count();
            let Some(&beyond) = side.get(count) else { return Some(false) };
            let (is_birth, last) =
                (beyond.marginal && beyond.event.is_none(), side[count.checked_sub(1)?]);
            let end = if is_birth || beyond.event.is_some() { beyond } else { last };
            let width = (end.parameter - points[at].parameter).abs() / self.system.range().width();
            Some(width < NARROWEST_WINDOW && (*is_sought || !is_birth))
        };
        let sides = [points[..at].iter().rev().collect(), points[at + 1..].iter().collect()];
        sides.into_iter().filter_map(is_minute).min()
    }

    /// An orbit of the branch on which this one ends, which may not be known yet.
    fn beyond(&self, Terminus { end, last, .. }: &Terminus<'a>) -> Option<Seed<'a>> {
        let (coordinates, range) = (&last.coordinates, self.system.range());
        match *end {
            CycleEnd::Junction => last.halved().filter(|parent| parent.is_cycle()),
            // Where a population dies out the branch meets that of the others, on its face.
            CycleEnd::Bound(i) if coordinates.kept.contains(&(i, true)) => {
                let mut face = last.clone().without_remnants(&self.atlas, DYING_OUT);
                let parameter = face.orbit.point.y.last_mut()?;
                *parameter += INTO_RANGE * range.width().copysign(range.at(0.5) - *parameter);
                face.corrected()
            }
            _ => None,
        }
    }

    /// Gives each branch that has shrunk to a birth that point as its last. The branch that would
    /// set out from there is then not followed back.
    fn join_births(&mut self) {
        for (index, side) in (0..self.strands.len()).flat_map(|index| [(index, 0), (index, 1)]) {
            let strand = &self.strands[index];
            let Tip::Ended(terminus) = &strand.tips[side] else { continue };
            if !strand.is_shown() || terminus.end != CycleEnd::Junction {
                continue;
            }
            let last = strand.inwards(side, 0);
            let Some(birth) = self.birth_reached(last, terminus.heading) else { continue };
            let Strand { points, status, .. } = &self.strands[birth];
            // The states of a map's orbit are in order, so the last orbit keeps its own.
            let alike = last.states.len() == points[0].states.len();
            let states = if alike { &last.states } else { &points[0].states };
            let point = CyclePoint { states: states.clone(), ..points[0].clone() };
            let was_waiting = *status == Status::Birth;
            self.strands[index].push(side, point);
            self.strands[index].tips[side] = Tip::Joined(CycleEnd::Junction);
            if was_waiting {
                self.strands[birth].drop_tips();
            }
        }
    }

    /// The birth at the parameter that a branch is heading for, and nearest to its last orbit.
    fn birth_reached(&self, last: &CyclePoint, heading: f64) -> Option<usize> {
        let system = self.system;
        let reach = (heading - last.parameter).abs() + HEADING_ERROR * system.range().width();
        let gap = |point: &CyclePoint| {
            let apart = point.states.iter().map(|state| {
                let scale = system.coarse_scale(&[state.as_slice(), &[0.0]].concat());
                scaled_distance(&system.beside(state, &last.states[0]), &last.states[0], &scale)
            });
            (point.parameter - heading).abs() / system.range().width()
                + (point.period / last.period).ln().abs()
                + STATE_IN_GAP * apart.fold(f64::MAX, f64::min)
        };
        let waiting = self.strands.iter().enumerate().filter(|(_, strand)| {
            matches!(strand.status, Status::Birth | Status::Withheld)
                && (strand.points[0].parameter - heading).abs() < reach
        });
        let gaps = waiting.map(|(index, strand)| (index, gap(&strand.points[0])));
        gaps.filter(|own| own.1 < AT_BIRTH).min_by(|a, b| a.1.total_cmp(&b.1)).map(|own| own.0)
    }
}

fn described(seed: &Seed) -> CyclePoint {
    let mut point = seed.point();
    leaves(&seed.coordinates, &mut point);
    point
}
