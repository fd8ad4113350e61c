//! One branch of periodic orbits, followed a few steps at a time on a mesh that is then renewed.
//!
//! The test functions all come from the multipliers. A point is reported only where one crosses
//! the unit circle, so the noise in dμ/ds near a homoclinic orbit or along a canard
//! explosion makes no false folds.

use bifurca_bifurcation::{Bifurcation, Criticality};
use bifurca_continuation::{
    Corrector, Curve, End, Limit, Point, Probe, Sample, Segment, Signal, Tracer, Zero, scan,
};
use bifurca_numerics::Complex;

use crate::collocation::Collocation;
use crate::coordinates::{Clock, Coordinates};
use crate::ending::infinite_period;
use crate::floquet::Multiplier;
use crate::orbit::Orbit;

#[derive(Debug, Clone, PartialEq)]
pub struct CyclePoint {
    pub parameter: f64,
    pub period: f64,
    /// States round the orbit, among them those at the extremes of each variable.
    pub states: Vec<Vec<f64>>,
    pub stable: bool,
    /// Its index among the events, if it is one.
    pub event: Option<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CycleEnd {
    Range,
    /// On a bound of this variable.
    Bound(usize),
    /// At a Hopf point, or at a period doubling of the orbit of half the period.
    Junction,
    Closed,
    Homoclinic,
    Heteroclinic,
    SaddleNode,
    /// The size or the period grows without limit.
    Unbounded,
    Stalled,
    TooLong,
}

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

#[derive(Debug, Clone)]
pub struct CycleBranch {
    pub points: Vec<CyclePoint>,
    pub ends: [CycleEnd; 2],
}

const STEPS_ON_A_MESH: usize = 6;
const MOST_POINTS: usize = 2500;
/// The longest step, as a part of the orbit's own swing.
const LONGEST_STEP: f64 = 0.15;

/// How far from its birth the first orbit of a branch is. The doublings of a cascade shrink by
/// Feigenbaum's 2.5 each time, and their smallest gaps by its square.
pub(crate) fn first_offset(turns: usize) -> f64 {
    5e-3 / (turns as f64).powf(1.5)
}

/// The first two test functions are for multipliers at these values.
const REAL_CROSSINGS: [f64; 2] = [1.0, -1.0];

struct Reading {
    signals: Vec<Signal>,
    multipliers: Vec<Multiplier>,
}

impl AsRef<[Signal]> for Reading {
    fn as_ref(&self) -> &[Signal] {
        &self.signals
    }
}

struct Multipliers;

impl Multipliers {
    /// The reading at the point where the curve was last linearised.
    fn of(curve: &mut Collocation, y: &[f64]) -> Reading {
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

/// Follows a branch from `orbit` in the direction of its tangent. Its bifurcations are added to
/// `events`. If it is `born` just before this orbit, it may shrink back to such a birth.
pub(crate) fn follow(
    coordinates: &Coordinates,
    mut orbit: Orbit,
    born: bool,
    equilibria: &[Bifurcation],
    events: &mut Vec<Event>,
) -> (Vec<CyclePoint>, CycleEnd) {
    let (system, range) = (coordinates.system, coordinates.system.range());
    let (mut points, mut step, mut failures) = (Vec::<CyclePoint>::new(), f64::NAN, 0);
    let Some((_, mut curve)) = orbit.corrected(coordinates, Corrector::lenient(0.02)) else {
        return (points, CycleEnd::Stalled);
    };
    let (first_period, mut offset) =
        (orbit.point.y[orbit.point.y.len() - 2], orbit.offset(coordinates));
    loop {
        let renewed = (coordinates.clock != Clock::Steps)
            .then(|| orbit.remeshed(coordinates, &orbit.needs(&curve)));
        let Some(current) = renewed
            .iter()
            .chain([&orbit])
            .find_map(|guess| guess.corrected(coordinates, Corrector::lenient(0.02)))
        else {
            return (points, CycleEnd::Stalled);
        };
        (orbit, curve) = current;
        let last = orbit.point.y.len() - 1;
        let limits =
            [Limit { index: last, low: range.low, high: range.high, stride: range.width() / 50.0 }];
        let mut read = vec![(orbit.point.clone(), Multipliers::of(&mut curve, &orbit.point.y))];
        let swing = (0..curve.sizes.len())
            .map(|k| curve.sizes[k] / coordinates.size(k, orbit.point.y[k]))
            .fold(0.0, f64::max);
        let mut tracer = Tracer::new(&mut curve, orbit.point.clone(), &limits);
        let mut end = None;
        while end.is_none() && read.len() <= STEPS_ON_A_MESH {
            // Near its birth a branch must not step through it, onto a shifted copy of itself.
            tracer.step = step.min(LONGEST_STEP).min(if born { 0.3 * offset / swing } else { 1.0 });
            let Some(point) = tracer.next() else { break };
            (orbit.point, step) = (point.clone(), tracer.step);
            let reading = Multipliers::of(tracer.curve, &point.y);
            read.push((point, reading));
            let before = std::mem::replace(&mut offset, orbit.offset(coordinates));
            if born && offset < before && offset < first_offset(orbit.turns) {
                end = Some(CycleEnd::Junction);
            }
            if coordinates.clock != Clock::Steps
                && orbit.needs(tracer.curve).iter().any(|&need| need > 1.7)
                && orbit.mesh.intervals() < 400
            {
                break;
            }
        }
        failures = if read.len() == 1 { failures + 1 } else { 0 };
        let end = end.or(match tracer.end() {
            Some(End::Limit(_)) => Some(CycleEnd::Range),
            Some(_) if failures > 1 => Some(CycleEnd::Stalled),
            _ => None,
        });
        step = step.max(1e-7);

        let samples = scan(&mut curve, &mut Multipliers, read);
        for at in usize::from(!points.is_empty())..samples.len() {
            let here = Orbit { point: samples[at].point.clone(), ..orbit.clone() };
            let stable = samples[at]
                .reading
                .multipliers
                .first()
                .is_some_and(|largest| largest.ln_size < 0.0);
            let mut point = here.described(coordinates, stable);
            if let Some(end) = leaves(coordinates, &mut point) {
                return (points, end);
            }
            if let Some(event) = event(coordinates, &here, &samples, at, &point) {
                // A branch point is met on both of its branches.
                let same = |known: &Event| {
                    known.kind == EventKind::Transcritical
                        && known.kind == event.kind
                        && (known.z[system.n] - point.parameter).abs() < 1e-6 * range.width()
                        && known
                            .period
                            .is_some_and(|period| (period / point.period - 1.0).abs() < 1e-4)
                };
                let index = events.iter().position(same).unwrap_or(events.len());
                (point.stable, point.event) = (false, Some(index));
                events.extend((index == events.len()).then_some(event));
            }
            points.push(point);
        }
        if let Some((end, z)) = infinite_period(coordinates, &orbit, &points, equilibria)
            .filter(|_| coordinates.clock == Clock::Free)
        {
            let mut last = points[points.len() - 1].clone();
            (last.parameter, last.stable, last.event) = (z[system.n], false, Some(events.len()));
            points.push(last);
            events.push(Event {
                kind: EventKind::Loop(end),
                z,
                period: None,
                multiplier: None,
                criticality: None,
                doubling: None,
            });
            return (points, end);
        }
        let closes = !born
            && points.len() > 20
            && crate::forced::passes(
                system,
                &points[points.len().saturating_sub(samples.len()).max(10)..],
                &points[0],
            );
        match end {
            Some(end) => return (points, end),
            None if closes => return (points, CycleEnd::Closed),
            None if orbit.point.y[last - 1] > 1e5 * first_period => {
                return (points, CycleEnd::Unbounded);
            }
            None if points.len() > MOST_POINTS => return (points, CycleEnd::TooLong),
            None => {}
        }
        curve.linearise(&orbit.point.y, &orbit.point.tangent, &[], &mut orbit.point.y.clone());
    }
}

/// Why the branch ends before this orbit, if the orbit is out of bounds or has all but died out.
fn leaves(coordinates: &Coordinates, point: &mut CyclePoint) -> Option<CycleEnd> {
    let system = coordinates.system;
    for (i, (bounds, natural)) in system.domain.iter().zip(&system.natural).enumerate() {
        let largest = point.states.iter().map(|state| state[i].abs()).fold(0.0, f64::max);
        let outside = point.states.iter().any(|state| {
            state[i] < bounds.low - 1e-7 * natural || state[i] > bounds.high + 1e-7 * natural
        });
        if outside || (coordinates.kept.contains(&(i, true)) && largest < 1e-9 * natural) {
            return Some(CycleEnd::Bound(i));
        }
        if largest > 1e5 * natural {
            return Some(CycleEnd::Unbounded);
        }
        let on_a_face = largest < 1e-12 * natural && bounds.contains(0.0);
        point.states.iter_mut().for_each(|state| {
            state[i] = if on_a_face { 0.0 } else { state[i].clamp(bounds.low, bounds.high) }
        });
    }
    None
}

/// The bifurcation at a sample where a multiplier crosses the unit circle.
fn event(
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
