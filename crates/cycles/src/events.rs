//! The bifurcations of periodic orbits.

use bifurca_bifurcation::Criticality;
use bifurca_numerics::Complex;

use crate::branch::first_offset;
use crate::coordinates::{Clock, Coordinates};
use crate::floquet::Multiplier;
use crate::orbit::Orbit;
use crate::passage::Passage;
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

/// The bifurcation at a passage, whose orbit is described by `point`.
pub(crate) fn event(coordinates: &Coordinates, passage: &Passage, point: &CyclePoint) -> Event {
    let Passage {
        orbit, critical: Multiplier { direction, ln_size }, sides: [before, after], ..
    } = passage;
    // What is born is stable on the side where the multiplier is outside the circle.
    let unstable_side = passage.slope * (after.outside as f64 - before.outside as f64);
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

    let (system, tip) = (coordinates.system, passage.is_tip());
    if direction.im.abs() > 1e-4 {
        (event.kind, event.criticality) =
            (EventKind::Torus, torus::criticality(coordinates, orbit, multiplier));
    } else if direction.re < 0.0 {
        let (born, criticality) = first_doubled(coordinates, orbit).unzip();
        (event.kind, event.criticality) = (EventKind::PeriodDoubling, criticality.flatten());
        // An unstable orbit of a flow has cascades of its own, which are dear and never seen.
        event.offspring =
            (passage.attracts || orbit.turns == 1 || coordinates.clock == Clock::Steps)
                .then(|| Offspring::Doubled(orbit.clone(), born));
    } else if passage.is_branch_point(coordinates) {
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
    event
}

/// An orbit so near a doubling that its critical multiplier is still close to 1. The doubling is
/// supercritical if that multiplier is inside the circle.
fn first_doubled(coordinates: &Coordinates, orbit: &Orbit) -> Option<(Orbit, Option<Criticality>)> {
    let (doubled, mut found) = (orbit.doubled(coordinates), None);
    for share in [1.0, 0.03, 1e-3] {
        let Some(born) = doubled.stepped(coordinates, share * first_offset(doubled.turns)) else {
            break;
        };
        let distance = |m: &Multiplier| m.distance_from(1.0);
        let critical =
            born.multipliers(coordinates).into_iter().min_by_key(|m| distance(m).to_bits());
        if let Some(critical) = critical.filter(|m| distance(m) < 0.2) {
            let side = if critical.ln_size < 0.0 {
                Criticality::Supercritical
            } else {
                Criticality::Subcritical
            };
            return Some((born, (distance(&critical) > 1e-9).then_some(side)));
        }
        found = found.or(Some((born, None)));
    }
    found
}
