//! The test functions of a branch of periodic orbits.
//!
//! They all come from the multipliers. A point is reported only where one reaches the unit circle,
//! so the noise in dμ/ds near a homoclinic orbit or along a canard explosion makes no false folds.

use bifurca_base::Estimate;
use bifurca_continuation::{Corrector, Point, Segment, TestFunctions};
use bifurca_numerics::modulus;

use crate::collocation::Collocation;
use crate::coordinates::{Clock, Coordinates};
use crate::floquet::{Multiplier, nearest};
use crate::orbit::Orbit;
use crate::tolerance::bifurcations::{FIRST_LOCATED, NOT_REAL, ON_CIRCLE, TOGETHER};
use crate::tolerance::branch::BLIND;
use crate::tolerance::orbit::{
    AT_THE_POINT, CORRECTED, CORRECTED_BY_GAP, LARGEST_LN_MULTIPLIER, MULTIPLIER_ERROR,
    MULTIPLIER_SENSITIVITY, NEARBY, NEW_MESH_REACH, NOISY_GROWTH,
};

/// The first two test functions are for multipliers at these values.
const REAL_CROSSINGS: [f64; 2] = [1.0, -1.0];

pub(crate) struct Reading {
    tests: Vec<Estimate>,
    pub multipliers: Vec<Multiplier>,
}

impl AsRef<[Estimate]> for Reading {
    fn as_ref(&self) -> &[Estimate] {
        &self.tests
    }
}

impl Multiplier {
    /// The real multiplier at which test function k is zero.
    pub fn crossing(k: usize) -> Option<Self> {
        REAL_CROSSINGS.get(k).map(|&real| Self {
            ln_size: 0.0,
            direction: real.into(),
            of_absent: false,
        })
    }
}

impl Reading {
    /// The multiplier on the unit circle, where test function k is zero.
    pub fn critical(&self, k: usize) -> Option<Multiplier> {
        match REAL_CROSSINGS.get(k) {
            Some(&target) => nearest(&self.multipliers, target)
                .filter(|(_, gap)| *gap < ON_CIRCLE)
                .map(|(m, _)| m),
            None => (self.multipliers.get(k - REAL_CROSSINGS.len()).copied())
                .filter(|m| m.ln_size.abs() < ON_CIRCLE)
                .filter(|m| m.direction.im.abs() > NOT_REAL || self.double().is_some()),
        }
    }

    /// If two multipliers that are no conjugate pair are on the unit circle at one place, the test
    /// function of the first. No product of all changes sign there.
    pub fn double(&self) -> Option<usize> {
        let on_circle = |m: &Multiplier| m.ln_size.abs() < TOGETHER;
        let is_twin = |k: usize, other: &Multiplier| {
            on_circle(other)
                && modulus(other.direction - self.multipliers[k].direction) < 2.0 * NOT_REAL
        };
        let has_twin = |&k: &usize| {
            on_circle(&self.multipliers[k])
                && self.multipliers[k + 1..].iter().any(|m| is_twin(k, m))
        };
        (0..self.multipliers.len()).find(has_twin).map(|k| k + REAL_CROSSINGS.len())
    }
}

pub(crate) struct Multipliers;

impl Multipliers {
    /// The reading at a point. The corrector leaves the curve linearised a little way off it. Up to
    /// `slack`, that matters only to a multiplier that is near the unit circle.
    pub fn at(curve: &mut Collocation, point: &Point, slack: f64) -> Reading {
        curve.visit(point, slack);
        let (rough, staleness) = (Self::of(curve, &point.y), curve.staleness(&point.y));
        let critical =
            rough.multipliers.iter().any(|m| m.ln_size.abs() < MULTIPLIER_SENSITIVITY * staleness);
        if critical && curve.visit(point, AT_THE_POINT) { Self::of(curve, &point.y) } else { rough }
    }

    /// The reading of an orbit of a flow, with every interval cut in two.
    pub fn on_finer_mesh(coordinates: &Coordinates, orbit: &Orbit) -> Option<Reading> {
        let finer = orbit.moved_to(coordinates, orbit.mesh.halved());
        let (exact, mut curve) =
            finer.corrected(coordinates, Corrector::lenient(NEW_MESH_REACH))?;
        Some(Self::at(&mut curve, &exact.point, AT_THE_POINT))
    }

    fn of(curve: &mut Collocation, y: &[f64]) -> Reading {
        let count = curve.sizes.len() - usize::from(curve.coordinates.clock == Clock::Free);
        let multipliers = curve.multipliers(y).unwrap_or_default();
        let test = |k: usize| {
            multipliers.get(k).map_or(Estimate::UNKNOWN, |m| Estimate {
                value: m.ln_size.clamp(-LARGEST_LN_MULTIPLIER, LARGEST_LN_MULTIPLIER).asinh(),
                uncertainty: MULTIPLIER_ERROR,
            })
        };
        // A huge multiplier can change sign within one step, and so cross the circle twice unseen.
        // The sign of the product of all λ − 1, or of all λ + 1, still changes.
        let product = |target: f64| {
            let beyond = multipliers
                .iter()
                .filter(|m| m.ln_size > 0.0 && m.direction.re * target > 0.0)
                .count();
            nearest(&multipliers, target).map_or(Estimate::UNKNOWN, |(_, distance)| Estimate {
                value: distance.asinh() * if beyond % 2 == 0 { 1.0 } else { -1.0 },
                uncertainty: MULTIPLIER_ERROR,
            })
        };
        curve.tolerance =
            (CORRECTED_BY_GAP * product(1.0).value.abs()).clamp(CORRECTED[0], CORRECTED[1]);
        Reading {
            tests: REAL_CROSSINGS.map(product).into_iter().chain((0..count).map(test)).collect(),
            multipliers,
        }
    }
}

/// Reads the multipliers for one scan, as long as that has work left. Noise would ask for readings
/// without end.
pub(crate) struct Scanner {
    readings: usize,
    /// The count of work at which it stops.
    until: usize,
    pub has_given_up: bool,
}

impl Scanner {
    /// These locate a few zeros, on however fine a mesh.
    const LEAST_READINGS: usize = 30;
    const ALLOWANCE: usize = 50_000;

    pub fn new(coordinates: &Coordinates) -> Self {
        Self { readings: 0, until: coordinates.work.spent() + Self::ALLOWANCE, has_given_up: false }
    }
}

impl TestFunctions<Collocation<'_>> for Scanner {
    type Reading = Reading;
    const TOLERANCE: f64 = FIRST_LOCATED;

    fn read(&mut self, curve: &mut Collocation, point: &Point) -> Reading {
        self.readings += 1;
        self.has_given_up =
            self.readings > Self::LEAST_READINGS && curve.coordinates.work.spent() > self.until;
        Multipliers::at(curve, point, NEARBY)
    }

    fn is_spent(&self) -> bool {
        self.has_given_up
    }

    fn too_coarse(&self, _: &Segment) -> bool {
        false
    }
}

/// Whether the parameter stands still over these points, and their multipliers mean nothing. Along
/// a canard, disturbances grow and decay by more than the digits of the mesh can carry. The number
/// outside the circle then depends on the mesh, and jumps between orbits that are all but the same.
pub(crate) fn are_noise(
    coordinates: &Coordinates,
    orbit: &Orbit,
    points: &[(Point, Reading)],
) -> bool {
    let last = orbit.point.y.len() - 1;
    let is_level = |(point, _): &(Point, Reading)| {
        (point.y[last] - points[0].0.y[last]).abs() < BLIND * coordinates.system.range().width()
    };
    let side = |reading: &Reading| {
        let outside = reading.multipliers.iter().filter(|m| m.ln_size > 0.0);
        outside.fold([0, 0], |[all, negative], m| {
            [all + 1, negative + i32::from(m.direction.re < 0.0)]
        })
    };
    let changes = points.windows(2).find(|pair| side(&pair[0].1) != side(&pair[1].1));
    let Some(pair) = changes.filter(|_| {
        coordinates.clock != Clock::Steps && !coordinates.is_planar() && points.iter().all(is_level)
    }) else {
        return false;
    };
    pair.iter().any(|(point, reading)| {
        let growth = |own: &Reading| own.multipliers.first().map_or(f64::NAN, |m| m.ln_size);
        let finer = Multipliers::on_finer_mesh(coordinates, &orbit.moved(point.clone()));
        !finer.is_some_and(|finer| (growth(&finer) - growth(reading)).abs() < NOISY_GROWTH)
    })
}
