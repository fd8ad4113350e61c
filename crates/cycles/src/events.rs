//! The bifurcations of periodic orbits.
//!
//! The test functions all come from the multipliers. A point is reported only where one crosses
//! the unit circle, so the noise in dμ/ds near a homoclinic orbit or along a canard explosion
//! makes no false folds.

use bifurca_bifurcation::Criticality;
use bifurca_continuation::{Point, Probe, Sample, Segment, Signal, Zero};
use bifurca_numerics::Complex;

use crate::branch::first_offset;
use crate::collocation::Collocation;
use crate::coordinates::{Clock, Coordinates};
use crate::floquet::Multiplier;
use crate::orbit::Orbit;
use crate::{CycleEnd, CyclePoint, torus};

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

impl EventKind {
    pub(crate) fn is_branch_point(self) -> bool {
        matches!(self, Self::Transcritical | Self::Pitchfork | Self::Degenerate)
    }
}

/// A bifurcation of a periodic orbit.
#[derive(Debug, Clone)]
pub struct Event {
    pub kind: EventKind,
    /// A state on the orbit, then the parameter.
    pub z: Vec<f64>,
    pub period: Option<f64>,
    pub multiplier: Option<Complex>,
    /// At a transcritical point on a bound, that of the half of the new branch within the bounds.
    pub criticality: Option<Criticality>,
    pub(crate) point: CyclePoint,
    pub(crate) offspring: Option<Offspring>,
}

/// The branch that leads on from an event.
#[derive(Debug, Clone)]
pub(crate) enum Offspring {
    /// The orbit that doubles, and the first of the doubled ones.
    Doubled(Orbit, Option<Orbit>),
    /// An orbit of the branch that crosses.
    Crossing(Orbit),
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
        curve.visit(point);
        Self::of(curve, &point.y)
    }

    fn too_coarse(&self, _: &Segment) -> bool {
        false
    }
}

/// The multiplier that crosses the unit circle at this sample.
pub(crate) fn crossing(sample: &Sample<Reading>) -> Option<Multiplier> {
    let multipliers = &sample.reading.multipliers;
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
    sample.zeros.iter().find_map(critical).copied()
}

/// Whether the middle sample is the tip of a pitchfork's side branch: there the parameter turns
/// back, and a multiplier comes to 1 and goes back too.
fn is_tip([before, here, after]: [&Sample<Reading>; 3]) -> bool {
    let [a, b, c] = [before, here, after].map(|sample| sample.reading.signals[0]);
    let slope = |sample: &Sample<Reading>| sample.point.tangent[sample.point.y.len() - 1];
    a.value * c.value > 0.0
        && b.value.abs() < a.value.abs().min(1e-3)
        && b.value.abs() <= c.value.abs()
        && b.noise.is_finite()
        && slope(before) * slope(after) < 0.0
}

/// The bifurcation at a sample, whose orbit is described by `point`.
pub(crate) fn event(
    coordinates: &Coordinates,
    orbit: &Orbit,
    samples: &[Sample<Reading>],
    at: usize,
    point: &CyclePoint,
) -> Option<Event> {
    let (before, here, after) =
        (&samples[at.saturating_sub(1)], &samples[at], samples.get(at + 1)?);
    let (crossing, last) = (crossing(here), here.point.y.len() - 1);
    let tip = crossing.is_none() && is_tip([before, here, after]);
    let Multiplier { direction, ln_size } =
        crossing.or(tip.then_some(Multiplier { ln_size: 0.0, direction: 1.0.into() }))?;
    let outside = |sample: &Sample<Reading>| {
        let same_side = |m: &&Multiplier| m.ln_size > 0.0 && m.direction.re * direction.re > 0.0;
        sample.reading.multipliers.iter().filter(same_side).count() as f64
    };
    // What is born is stable on the side where the multiplier is outside the circle.
    let travel = after.point.y[last] - before.point.y[last];
    let unstable_side = travel * (outside(after) - outside(before));
    let criticality = |born: &Orbit| {
        if (born.parameter() - point.parameter) * unstable_side > 0.0 {
            Criticality::Supercritical
        } else {
            Criticality::Subcritical
        }
    };
    let multiplier = Complex::new(direction.re, direction.im.abs()) * ln_size.exp();
    let mut event = Event {
        kind: EventKind::Fold,
        z: [point.states[0].as_slice(), &[point.parameter]].concat(),
        period: Some(point.period),
        multiplier: Some(multiplier),
        criticality: None,
        point: CyclePoint { stable: false, ..point.clone() },
        offspring: None,
    };

    let system = coordinates.system;
    let passes_on = travel.abs() > 1e-8 * system.range().width()
        && before.point.tangent[last] * after.point.tangent[last] > 0.0;
    if direction.im.abs() > 1e-4 {
        (event.kind, event.criticality) =
            (EventKind::Torus, torus::criticality(coordinates, orbit, multiplier));
    } else if direction.re < 0.0 {
        let born = orbit.doubled(coordinates).stepped(coordinates, first_offset(2 * orbit.turns));
        (event.kind, event.criticality) =
            (EventKind::PeriodDoubling, born.as_ref().map(criticality));
        // An unstable orbit of a flow has cascades of its own, which are dear and never seen.
        let attracts = here.reading.multipliers.iter().all(|other| other.ln_size < 1e-3);
        event.offspring = (attracts || orbit.turns == 1 || coordinates.clock == Clock::Steps)
            .then(|| Offspring::Doubled(orbit.clone(), born));
    } else if passes_on || tip {
        // A face is exact on any mesh. A symmetry is not, and is blurred close to its branch point.
        let on_a_face = (0..system.n).any(|i| {
            system.domain[i].low == 0.0 && point.states.iter().all(|state| state[i] == 0.0)
        });
        let (aside, distance) =
            (orbit.clone().turned_aside(coordinates), if on_a_face { 1e-4 } else { 2e-3 });
        let mut others: Vec<Orbit> = [distance, -distance]
            .into_iter()
            .filter_map(|distance| aside.stepped(coordinates, distance))
            .collect();
        event.kind = match others.as_slice() {
            _ if tip => EventKind::Pitchfork,
            [a, b] if criticality(a) == criticality(b) => EventKind::Pitchfork,
            [_, _] => EventKind::Transcritical,
            _ => EventKind::Degenerate,
        };
        // Of an invader's two sides only the positive one exists, though it may be tiny in part.
        others.retain(|other| {
            let means = other.described(coordinates, false).shape;
            means
                .means()
                .zip(&system.domain)
                .zip(&system.natural)
                .all(|((mean, bounds), size)| mean > bounds.low - 1e-10 * size)
        });
        let one_sided = event.kind == EventKind::Transcritical && others.len() == 1;
        event.criticality = others
            .first()
            .filter(|_| one_sided || (event.kind == EventKind::Pitchfork && !tip))
            .map(criticality);
        event.offspring = others.pop().map(Offspring::Crossing);
    }
    Some(event)
}
