//! Where a multiplier passes the unit circle, located again on finer meshes. A mesh that draws an
//! orbit well may still place its bifurcations roughly, above all where disturbances grow and decay
//! by much within a turn.

use bifurca_continuation::{Corrector, Curve, Point, Sample, Segment, Zero, normal_to};
use bifurca_numerics::{find_root, moved};

use crate::collocation::Collocation;
use crate::coordinates::{Clock, Coordinates};
use crate::floquet::Multiplier;
use crate::hidden_fold::Pairing;
use crate::orbit::{MOST_INTERVALS_PER_TURN, Orbit, first_offset};
use crate::test_functions::{Multipliers, Reading};
use crate::tolerance::bifurcations::{
    AT_DOUBLING, CROSSING_REACHES, FINER_MESH_REACH, FOLD_REACHES, MESH_INDEPENDENT, NEAR_DOUBLING,
    NEARLY_CRITICAL, PARAMETER_MOVES, RELOCATED, SAME_MULTIPLIER, TIP_REACHES, TOUCHES_ONE,
};
use crate::tolerance::orbit::{AT_THE_POINT, NEARBY, SECOND_CORRECTION};

const MOST_HALVINGS: usize = 3;

/// A critical orbit, and what its branch is like on either side.
pub(crate) struct CriticalOrbit {
    /// Its tangent is a chord across it, since none can be computed at a branch point.
    pub orbit: Orbit,
    pub critical: Multiplier,
    /// Whether it was found again on a finer mesh, or is one of a clear pair.
    pub is_confirmed: bool,
    /// Whether a second multiplier is critical at the same place.
    pub is_double: bool,
    /// Whether no other multiplier is outside the circle.
    pub attracts: bool,
    /// How the parameter moves here as the branch goes on. It may turn back before either side.
    pub slope: f64,
    pub sides: [Side; 2],
    /// The test function that changes sign. At the tip of a pitchfork's side branch there is none:
    /// the parameter turns back, and a multiplier comes to 1 and goes back too.
    test: Option<usize>,
    pairing: Pairing,
}

#[derive(Clone, Copy)]
pub(crate) struct Side {
    parameter: f64,
    slope: f64,
    /// The number of multipliers beyond the circle, on the critical one's side of it.
    pub outside: usize,
}

impl Side {
    fn of(point: &Point, reading: &Reading, critical: Multiplier) -> Self {
        let beyond =
            |m: &&Multiplier| m.ln_size > 0.0 && m.direction.re * critical.direction.re > 0.0;
        let last = point.y.len() - 1;
        Self {
            parameter: point.y[last],
            slope: point.tangent[last],
            outside: reading.multipliers.iter().filter(beyond).count(),
        }
    }
}

impl CriticalOrbit {
    /// The critical orbit at sample `at`, if there is one. The samples have the mesh of `orbit`.
    pub fn at(
        coordinates: &Coordinates,
        orbit: &Orbit,
        samples: &[Sample<Reading>],
        at: usize,
    ) -> Option<Self> {
        let (before, here, after) =
            (&samples[at.checked_sub(1)?], &samples[at], samples.get(at + 1)?);
        let crosses = |zero: &Zero| match *zero {
            // A multiplier that sweeps through many decades may still be far off at this sample.
            Zero::Crosses(k) => {
                let k = here.reading.double().unwrap_or(k);
                Some((Some(k), here.reading.critical(k).or(Multiplier::crossing(k))?))
            }
            Zero::Touches(_) => None,
        };
        let gap = |sample: &Sample<Reading>| sample.reading.as_ref()[0].value.abs();
        let dips = gap(here) < gap(before).min(NEARLY_CRITICAL) && gap(here) <= gap(after);
        let (test, critical) = here
            .zeros
            .iter()
            .find_map(crosses)
            .or_else(|| dips.then(|| Some((None, here.reading.critical(0)?)))?)?;
        let tangent = after.point.y.iter().zip(&before.point.y).map(|(a, b)| a - b).collect();
        let mut critical_orbit = Self {
            orbit: orbit.moved(Point { tangent, ..here.point.clone() }),
            is_double: here.reading.double().is_some(),
            is_confirmed: false,
            critical,
            slope: after.point.y[after.point.y.len() - 1]
                - before.point.y[before.point.y.len() - 1],
            attracts: here.reading.multipliers.iter().all(|other| other.ln_size < NEARLY_CRITICAL),
            sides: [before, after].map(|side| Side::of(&side.point, &side.reading, critical)),
            test,
            pairing: Pairing::at(coordinates, orbit, samples, at),
        };
        // Beside its own doubling a multiplier is near 1 anyway, and a coarse mesh can tip it over.
        let is_near_doubling = |orbit: &Orbit| {
            orbit.offset(coordinates) < NEAR_DOUBLING && orbit.is_doubled(coordinates)
        };
        let is_refined = critical_orbit.refine(coordinates);
        critical_orbit.is_confirmed = is_refined || critical_orbit.pairing != Pairing::None;
        let stands = is_refined
            || test.is_some_and(|k| {
                here.reading.critical(k).is_some()
                    && !(k == 0 && is_near_doubling(&critical_orbit.orbit))
            });
        let is_that_doubling = critical_orbit.is_branch_point(coordinates)
            && critical_orbit.orbit.offset(coordinates) < AT_DOUBLING * first_offset(orbit.turns)
            && critical_orbit.orbit.is_doubled(coordinates)
            && orbit.may_shrink(coordinates);
        (stands && !is_that_doubling).then_some(critical_orbit)
    }

    pub fn is_tip(&self) -> bool {
        self.test.is_none()
    }

    /// Whether another branch crosses here.
    pub fn is_branch_point(&self, coordinates: &Coordinates) -> bool {
        let [before, after] = self.sides;
        let moves = (after.parameter - before.parameter).abs()
            > PARAMETER_MOVES * coordinates.system.range().width();
        let is_at_one =
            self.test == Some(0) || (self.is_double && self.critical.direction.re > 0.0);
        match self.pairing {
            Pairing::None => {
                self.is_tip() || (is_at_one && moves && before.slope * after.slope > 0.0)
            }
            pairing => pairing == Pairing::BranchPoint,
        }
    }

    /// Returns whether it could be located again at all.
    fn refine(&mut self, coordinates: &Coordinates) -> bool {
        // Close to a branch point, no orbit can be corrected.
        let reaches: &[f64] = match self.test {
            None => &TIP_REACHES,
            Some(k) if k == 0 || self.is_double => &FOLD_REACHES,
            Some(_) => &CROSSING_REACHES,
        };
        for halving in 0..MOST_HALVINGS {
            let finer = match coordinates.clock {
                Clock::Steps => self.orbit.clone(),
                _ => self.orbit.moved_to(coordinates, self.orbit.mesh.halved()),
            };
            let Some(again) =
                reaches.iter().find_map(|&reach| self.near(coordinates, &finer, reach))
            else {
                return halving > 0;
            };
            let shift = again.orbit.parameter() - self.orbit.parameter();
            *self = again;
            if shift.abs() < MESH_INDEPENDENT * coordinates.system.range().width()
                || self.orbit.mesh.intervals() > MOST_INTERVALS_PER_TURN
            {
                break;
            }
        }
        true
    }

    /// The same critical orbit, within `reach` of this orbit along its branch.
    fn near(&self, coordinates: &Coordinates, orbit: &Orbit, reach: f64) -> Option<Self> {
        let Point { y, tangent, .. } = &orbit.point;
        let mut curve = Collocation::new(coordinates, orbit);
        let (scale, last) = (curve.scale(y), y.len() - 1);
        let (normal, reach) = (normal_to(tangent, &scale), reach.min(orbit.room(&curve)));
        let mut side = |distance: f64| {
            let guess = moved(y, tangent, distance, &scale);
            let rough = Corrector::lenient(reach.max(FINER_MESH_REACH))
                .correct(&mut curve, guess, &normal, &scale)?;
            // A second correction starts at the orbit, and so gives its exact tangent.
            let point = Corrector::strict(SECOND_CORRECTION)
                .correct(&mut curve, rough.y, &normal, &scale)?;
            Some((Multipliers::at(&mut curve, &point, AT_THE_POINT), point))
        };
        let ends = [side(-reach)?, side(1.1 * reach)?];
        let sides = ends.each_ref().map(|(reading, point)| Side::of(point, reading, self.critical));
        let [from, to] =
            ends.each_ref().map(|(reading, _)| reading.as_ref()[self.test.unwrap_or(0)]);
        let mut found = Self { orbit: orbit.clone(), sides, ..*self };
        let holds_both = self.test.unwrap_or(0) == 0 && from.sign() * to.sign() > 0.0;
        match (self.pairing, holds_both) {
            // The noise at a tip can look like a crossing.
            (Pairing::None, true) => found.test = None,
            (Pairing::BranchPoint, true) => return None,
            _ if self.is_tip() => return None,
            _ => {}
        }
        let test = found.test.filter(|_| self.pairing != Pairing::Fold);
        let values =
            if test.is_none() { sides.map(|side| side.slope) } else { [from.value, to.value] };
        (values[0] * values[1] < 0.0).then_some(())?;

        let segment = Segment::new(&mut curve, &ends[0].1, &ends[1].1);
        let value = |curve: &mut Collocation, point: &Point| match test {
            Some(k) => Some(Multipliers::at(curve, point, AT_THE_POINT).as_ref()[k].value),
            None => Some(point.tangent[last]),
        };
        let point = if found.is_branch_point(coordinates) {
            // Between the sides the cubic is as good as the branch, and needs no correction.
            let mut on_cubic = |theta| value(&mut curve, &segment.interpolate(theta));
            let ends = [(0.0, on_cubic(0.0)?), (1.0, on_cubic(1.0)?)];
            segment.interpolate(find_root(on_cubic, ends[0], ends[1], RELOCATED / reach).ok()?)
        } else {
            let theta = segment.locate(&mut curve, values, RELOCATED, value).ok()?;
            segment.at(&mut curve, theta)?
        };
        found.critical =
            Multipliers::at(&mut curve, &point, NEARBY).critical(self.test.unwrap_or(0))?;
        found.slope = point.tangent[last];
        let chord = ends[1].1.y.iter().zip(&ends[0].1.y).map(|(a, b)| a - b).collect();
        found.orbit.point = Point { tangent: chord, ..point };
        let touches =
            found.critical.ln_size.abs() < TOUCHES_ONE * from.value.abs().min(to.value.abs());
        let same =
            (found.critical.direction.re - self.critical.direction.re).abs() < SAME_MULTIPLIER;
        (same && (touches || !found.is_tip())).then_some(found)
    }
}
