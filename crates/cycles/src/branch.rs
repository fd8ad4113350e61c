//! One branch of periodic orbits, followed a few steps at a time on a mesh that is then renewed.

use bifurca_bifurcation::Bifurcation;
use bifurca_continuation::{Corrector, Curve, End, Limit, Tracer, scan};

use crate::coordinates::{Clock, Coordinates};
use crate::ending::infinite_period;
use crate::events::{Event, EventKind, Multipliers, event};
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

#[derive(Debug, Clone)]
pub struct CycleBranch {
    pub points: Vec<CyclePoint>,
    pub ends: [CycleEnd; 2],
}

const STEPS_ON_A_MESH: usize = 6;
const MOST_POINTS: usize = 10_000;
/// The longest step, as a part of the orbit's own swing.
const LONGEST_STEP: f64 = 0.15;

/// How far from its birth the first orbit of a branch is. The doublings of a cascade shrink by
/// Feigenbaum's 2.5 each time, and their smallest gaps by its square.
pub(crate) fn first_offset(turns: usize) -> f64 {
    5e-3 / (turns as f64).powf(1.5)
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
