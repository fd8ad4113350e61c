//! The bifurcations of periodic orbits.
//!
//! The test functions all come from the multipliers. A point is reported only where one crosses
//! the unit circle, so the noise in dμ/ds near a homoclinic orbit or along a canard explosion
//! makes no false folds.

use bifurca_bifurcation::Criticality;
use bifurca_continuation::{Curve, Point, Probe, Sample, Segment, Signal, Zero};
use bifurca_numerics::Complex;

use crate::branch::first_offset;
use crate::collocation::Collocation;
use crate::coordinates::{Clock, Coordinates};
use crate::floquet::Multiplier;
use crate::orbit::Orbit;
use crate::{CycleEnd, CyclePoint};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum EventKind {
    Fold,
    Transcritical,
    Pitchfork,
    PeriodDoubling,
    Torus,
    /// The period grows without limit.
    Loop(CycleEnd),
    /// A multiplier is 1, and the point is none of the above.
    Degenerate,
}

/// A bifurcation of a periodic orbit.
#[derive(Debug, Clone)]
pub struct Event {
    pub kind: EventKind,
    /// A state on the orbit, then the parameter.
    pub z: Vec<f64>,
    pub period: Option<f64>,
    pub multiplier: Option<Complex>,
    pub criticality: Option<Criticality>,
    /// At a period doubling: the orbit, and the first of the doubled ones.
    pub(crate) doubling: Option<(Orbit, Option<Orbit>)>,
}

/// The first two test functions are for multipliers at these values.
const REAL_CROSSINGS: [f64; 2] = [1.0, -1.0];

pub(crate) struct Reading {
    signals: Vec<Signal>,
    pub multipliers: Vec<Multiplier>,
}

impl AsRef<[Signal]> for Reading {
    fn as_ref(&self) -> &[Signal] {
        &self.signals
    }
}

pub(crate) struct Multipliers;

impl Multipliers {
    /// The reading at the point where the curve was last linearised.
    pub fn of(curve: &mut Collocation, y: &[f64]) -> Reading {
        let count = curve.sizes.len() - usize::from(curve.coordinates.clock == Clock::Free);
        let multipliers = curve.multipliers(y).unwrap_or_default();
        let signal = |k: usize| {
            multipliers.get(k).map_or(Signal::SILENT, |m| Signal {
                value: m.ln_size.clamp(-60.0, 60.0).asinh(),
                noise: 1e-7,
            })
        };
        // A huge multiplier can change sign within one step, and so cross the circle twice unseen.
        // The sign of the product of all λ − 1, or of all λ + 1, still changes.
        let product = |target: f64| {
            let beyond = multipliers
                .iter()
                .filter(|m| m.ln_size > 0.0 && m.direction.re * target > 0.0)
                .count();
            let nearest = multipliers.iter().map(|m| m.distance_from(target)).reduce(f64::min);
            nearest.map_or(Signal::SILENT, |distance| Signal {
                value: distance.asinh() * if beyond % 2 == 0 { 1.0 } else { -1.0 },
                noise: 1e-7,
            })
        };
        Reading {
            signals: REAL_CROSSINGS
                .map(product)
                .into_iter()
                .chain((0..count).map(signal))
                .collect(),
            multipliers,
        }
    }
}

impl Probe<Collocation<'_>> for Multipliers {
    type Reading = Reading;

    fn read(&mut self, curve: &mut Collocation, point: &Point) -> Reading {
        curve.linearise(&point.y, &point.tangent, &[], &mut point.y.clone());
        Self::of(curve, &point.y)
    }

    fn too_coarse(&self, _: &Segment) -> bool {
        false
    }
}

/// The bifurcation at a sample where a multiplier crosses the unit circle.
pub(crate) fn event(
    coordinates: &Coordinates,
    orbit: &Orbit,
    samples: &[Sample<Reading>],
    at: usize,
    point: &CyclePoint,
) -> Option<Event> {
    let multipliers = &samples[at].reading.multipliers;
    let critical = |zero: &Zero| match *zero {
        Zero::Crosses(k) if let Some(&target) = REAL_CROSSINGS.get(k) => multipliers
            .iter()
            .min_by_key(|m| m.distance_from(target).to_bits())
            .filter(|m| m.distance_from(target) < 0.1),
        Zero::Crosses(k) => multipliers
            .get(k - REAL_CROSSINGS.len())
            .filter(|m| m.direction.im.abs() > 1e-4 && m.ln_size.abs() < 0.1),
        Zero::Touches(_) => None,
    };
    let Multiplier { direction, ln_size } = *samples[at].zeros.iter().find_map(critical)?;
    let outside = |sample: &Sample<Reading>| {
        sample
            .reading
            .multipliers
            .iter()
            .filter(|m| m.ln_size > 0.0 && m.direction.re * direction.re > 0.0)
            .count() as f64
    };
    let (before, after, last) =
        (&samples[at.saturating_sub(1)], samples.get(at + 1)?, orbit.point.y.len() - 1);
    // What is born is stable on the side where the multiplier is outside the circle.
    let unstable_side =
        (after.point.y[last] - before.point.y[last]) * (outside(after) - outside(before));
    let criticality = |born: &Orbit| {
        if (born.parameter() - point.parameter) * unstable_side > 0.0 {
            Criticality::Supercritical
        } else {
            Criticality::Subcritical
        }
    };
    let z = [point.states[0].as_slice(), &[point.parameter]].concat();
    let multiplier = Some(Complex::new(direction.re, direction.im.abs()) * ln_size.exp());
    let mut event = Event {
        kind: EventKind::Fold,
        z,
        period: Some(point.period),
        multiplier,
        criticality: None,
        doubling: None,
    };

    let moves = (after.point.y[last] - before.point.y[last]).abs()
        > 1e-8 * coordinates.system.range().width();
    if direction.im.abs() > 1e-4 {
        event.kind = EventKind::Torus;
    } else if direction.re < 0.0 {
        let born = orbit.doubled(coordinates).stepped(coordinates, first_offset(2 * orbit.turns));
        (event.kind, event.criticality) =
            (EventKind::PeriodDoubling, born.as_ref().map(criticality));
        // An unstable orbit of a flow has cascades of its own, which are dear and never seen.
        let attracts = multipliers.iter().all(|other| other.ln_size < 1e-3);
        event.doubling = (attracts || orbit.turns == 1 || coordinates.clock == Clock::Steps)
            .then(|| (orbit.clone(), born));
    } else if moves && before.point.tangent[last] * after.point.tangent[last] > 0.0 {
        let aside = orbit.clone().turned_aside(coordinates);
        (event.kind, event.criticality) =
            match [2e-3, -2e-3].map(|distance| aside.stepped(coordinates, distance)) {
                [Some(a), Some(b)] if criticality(&a) == criticality(&b) => {
                    (EventKind::Pitchfork, Some(criticality(&a)))
                }
                [Some(_), Some(_)] => (EventKind::Transcritical, None),
                _ => (EventKind::Degenerate, None),
            };
    }
    Some(event)
}
