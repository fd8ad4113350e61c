//! The bifurcations of periodic orbits.

use bifurca_bifurcation::Criticality;
use bifurca_numerics::{Complex, dot};

use crate::coordinates::{Clock, Coordinates, Kept};
use crate::critical::CriticalOrbit;
use crate::floquet::{Multiplier, nearest};
use crate::invasion::Invasion;
use crate::link::Link;
use crate::orbit::{Orbit, first_offset};
use crate::tolerance::bifurcations::{
    FARTHER, IN_PROPORTION, LEAST_BEND, LEAST_SLOPE, NOT_REAL, OFFSET_CHANGE, SAME_DIRECTION,
    SWITCHING, TELLING_GAPS, WIDEST_OFFSET,
};
use crate::tolerance::orbit::{MARGINAL, ROUNDED_ZERO};
use crate::{CyclePoint, normal_form};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum EventKind {
    Fold,
    Transcritical,
    Pitchfork,
    PeriodDoubling,
    Torus,
    /// The period grows without limit. A branch that winds towards the loop was cut short.
    Loop {
        is_wound_to: bool,
    },
    /// Two real multipliers are critical together.
    Multiple,
    /// A multiplier is 1, and what kind of point that is could not be told.
    UnnamedBranchPoint,
    /// Stability changes, and the point could not be studied.
    Undetermined,
}

impl EventKind {
    pub(crate) fn is_branch_point(self) -> bool {
        matches!(
            self,
            Self::Transcritical | Self::Pitchfork | Self::Multiple | Self::UnnamedBranchPoint
        )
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
    pub(crate) new_branch: Option<NewBranch>,
    pub(crate) exact: Exact,
}

/// What an event has from which to follow it in a second parameter.
#[derive(Debug, Clone)]
pub(crate) enum Exact {
    Nothing,
    /// With whether the critical multiplier is that of an absent population.
    Cycle(Kept, Orbit, bool),
    Connection(Link),
    /// It is at a bifurcation of equilibria, whose curve is its own.
    AtEquilibrium,
}

impl Event {
    /// Whether a loop was located as a connecting orbit, and not only as the limit of its cycles.
    pub fn is_connection(&self) -> bool {
        matches!(self.exact, Exact::Connection(_))
    }

    /// With nothing known but the orbit.
    pub(crate) fn at(kind: EventKind, point: &CyclePoint) -> Self {
        // A variable of either sign may be just passing through zero.
        let without_noise = |(i, &x): (usize, &f64)| {
            if x.abs() < -ROUNDED_ZERO * point.extremes(i)[0] { 0.0 } else { x }
        };
        Self {
            kind,
            z: point.states[0]
                .iter()
                .enumerate()
                .map(without_noise)
                .chain([point.parameter])
                .collect(),
            period: Some(point.period),
            multiplier: None,
            criticality: None,
            point: CyclePoint { stable: false, ..point.clone() },
            new_branch: None,
            exact: Exact::Nothing,
        }
    }
}

/// The branch that leads on from an event.
#[derive(Debug, Clone)]
pub(crate) enum NewBranch {
    /// The orbit that doubles, the first of the doubled ones, and whether no other multiplier is
    /// outside the circle.
    Doubled { orbit: Orbit, first: Option<Orbit>, attracts: bool },
    /// An orbit of the branch that crosses.
    Crossing(Orbit),
    /// With the direction of the parameter in which the invaders grow.
    Invasion(Invasion, f64),
    /// The branch that crosses is out of bounds.
    OutOfBounds,
}

/// What is born is stable on the side where the multiplier is outside the circle. Both arguments
/// are directions of the parameter.
pub(crate) fn towards(unstable_side: f64, new_branch: f64) -> Criticality {
    if new_branch * unstable_side > 0.0 {
        Criticality::Supercritical
    } else {
        Criticality::Subcritical
    }
}

/// The bifurcation at a critical orbit, whose orbit is described by `point`.
pub(crate) fn event(
    coordinates: &Coordinates,
    critical_orbit: &CriticalOrbit,
    point: &CyclePoint,
) -> Event {
    let CriticalOrbit {
        orbit,
        critical: Multiplier { direction, ln_size, of_absent },
        sides: [before, after],
        ..
    } = critical_orbit;
    let unstable_side = critical_orbit.slope * (after.outside as f64 - before.outside as f64);

    let multiplier = Complex::new(direction.re, direction.im.abs()) * ln_size.exp();
    let exact = Exact::Cycle(coordinates.kept.clone(), orbit.clone(), *of_absent);
    let mut event =
        Event { multiplier: Some(multiplier), exact, ..Event::at(EventKind::Fold, point) };

    if direction.im.abs() > NOT_REAL {
        event.kind = EventKind::Torus;
        if !critical_orbit.is_double {
            event.criticality = normal_form::cubic_growth(coordinates, orbit, multiplier)
                .and_then(normal_form::criticality);
        }
    } else if critical_orbit.is_double && !*of_absent {
        event.kind = EventKind::Multiple;
    } else if *of_absent && direction.re < 0.0 {
        // The doubled orbits would change sign.
        event.kind = EventKind::PeriodDoubling;
    } else if *of_absent {
        let invasion = Invasion::of(coordinates, orbit);
        event.kind = EventKind::Transcritical;
        event.new_branch = Some(invasion.map_or(NewBranch::OutOfBounds, |invasion| {
            NewBranch::Invasion(invasion, unstable_side)
        }));
    } else if direction.re < 0.0 {
        let (born, criticality) = first_doubled(coordinates, orbit).unzip();
        (event.kind, event.criticality) = (EventKind::PeriodDoubling, criticality.flatten());
        let (orbit, attracts) = (orbit.clone(), critical_orbit.attracts);
        event.new_branch = Some(NewBranch::Doubled { orbit, first: born, attracts });
    } else if critical_orbit.is_branch_point(coordinates) {
        switch_branch(coordinates, critical_orbit, unstable_side, &mut event);
    }
    event
}

/// Names a branch point by the orbits of the other branch on either side, and keeps one of them.
fn switch_branch(
    coordinates: &Coordinates,
    critical: &CriticalOrbit,
    unstable_side: f64,
    event: &mut Event,
) {
    let (system, orbit, tip) = (coordinates.system, &critical.orbit, critical.is_tip());
    // A mesh may blur a branch point, and a map has none.
    let distance =
        if coordinates.clock == Clock::Steps { 0.1 * first_offset(orbit.turns) } else { SWITCHING };
    let aside = orbit.clone().turned_aside(coordinates);
    let pair = |distance: f64| [distance, -distance].map(|own| aside.stepped(coordinates, own));
    let shift = |born: &Orbit| born.parameter() - orbit.parameter();
    let parts = |[a, b]: &[Option<Orbit>; 2]| {
        let [a, b] = [shift(a.as_ref()?), shift(b.as_ref()?)];
        Some([a + b, a - b])
    };
    // The parameter moves with the distance at a transcritical point, and with its square at a
    // pitchfork. The point's own error drops out between two distances, which grow until one shows.
    let (near, width, mut bend) = (pair(distance), system.range().width(), 0.0);
    let mut inner = parts(&near).filter(|_| !tip);
    event.kind = if tip { EventKind::Pitchfork } else { EventKind::UnnamedBranchPoint };
    for distance in [1, 2, 3].map(|power| distance * FARTHER.powi(power)) {
        let Some([even, odd]) = inner else { break };
        inner = parts(&pair(distance));
        let Some([wider_even, wider_odd]) = inner else { break };
        bend = wider_even - even;
        if (wider_odd / odd / FARTHER - 1.0).abs() < IN_PROPORTION
            && wider_odd.abs() > LEAST_SLOPE * distance * width
        {
            event.kind = EventKind::Transcritical;
            break;
        }
        if bend.abs() > wider_odd.abs().max(LEAST_BEND * width) {
            event.kind = EventKind::Pitchfork;
            break;
        }
    }
    // Where the mesh has made a fold look like a branch point, those orbits are on its own branch.
    let mut others = Vec::from_iter(near.into_iter().flatten());
    if event.kind == EventKind::Pitchfork
        && !tip
        && others.iter().all(|other| along(coordinates, orbit, other).is_some())
    {
        event.kind = EventKind::Fold;
        return;
    }
    // Two branches that cross may move the same way, but not with the same change of the parameter.
    let is_own = |other: &Orbit| {
        along(coordinates, orbit, other)
            .is_some_and(|own| (own / shift(other) - 1.0).abs() < IN_PROPORTION)
    };
    if !tip && !others.is_empty() && (others.iter().all(is_own) || !critical.is_confirmed) {
        event.kind = EventKind::Undetermined;
        return;
    }
    // One side may be out of bounds.
    others.retain(|other| {
        let means = other.described(coordinates, 0.0).moments;
        means
            .means()
            .zip(&system.domain)
            .zip(&system.natural)
            .all(|((mean, bounds), size)| mean > bounds.low - ROUNDED_ZERO * size)
    });
    event.criticality = match (event.kind, &others[..]) {
        (EventKind::Transcritical, [only]) => Some(towards(unstable_side, shift(only))),
        (EventKind::Pitchfork, _) if !tip => Some(towards(unstable_side, bend)),
        _ => None,
    };
    // Where the parameter does not move at all, as between uncoupled oscillators, every orbit of
    // the other branch is critical.
    let moves = |other: &Orbit| {
        event.kind != EventKind::UnnamedBranchPoint
            || shift(other).abs() > LEAST_BEND * system.range().width()
    };
    event.new_branch =
        others.pop().filter(|other| moves(other) && !is_own(other)).map(NewBranch::Crossing);
}

/// If the other orbit, which has the same mesh, lies in the direction of this one's tangent: by how
/// much the parameter moves along the tangent on the way there.
fn along(coordinates: &Coordinates, orbit: &Orbit, other: &Orbit) -> Option<f64> {
    let (count, sizes) = (orbit.point.y.len() - 2, orbit.sizes(coordinates));
    let scaled = |entry: &dyn Fn(usize) -> f64| {
        Vec::from_iter((0..count).map(|j| entry(j) / sizes[j % sizes.len()]))
    };
    let (tangent, step) =
        (scaled(&|j| orbit.point.tangent[j]), scaled(&|j| other.point.y[j] - orbit.point.y[j]));
    let (overlap, square) = (dot(&tangent, &step), dot(&tangent, &tangent));
    (overlap * overlap > SAME_DIRECTION * square * dot(&step, &step))
        .then(|| overlap / square * orbit.point.tangent[count + 1])
}

/// An orbit so near a doubling that its critical multiplier is still close to 1, yet clear of it.
/// The doubling is supercritical if that multiplier is inside the circle, provided that its distance
/// from 1 goes as the square of the offset. Farther out it may have been anywhere meanwhile.
fn first_doubled(coordinates: &Coordinates, orbit: &Orbit) -> Option<(Orbit, Option<Criticality>)> {
    let (doubled, mut found) = (orbit.doubled(coordinates), None);
    let at = |offset: f64| {
        let born = doubled.stepped(coordinates, offset)?;
        let (critical, gap) = nearest(&born.multipliers(coordinates), 1.0)?;
        Some((gap.copysign(critical.ln_size), born))
    };
    let ([least, best, most], mut offset) = (TELLING_GAPS, first_offset(doubled.turns));
    for _ in 0..6 {
        let Some((gap, born)) = at(offset) else { break };
        let size = gap.abs();
        if size >= most || (size < least && offset <= WIDEST_OFFSET) {
            offset *= if size < most {
                (best / size).sqrt().min(OFFSET_CHANGE[1])
            } else {
                OFFSET_CHANGE[0]
            };
            found = Some((born, None));
            continue;
        }
        let by_law = |(nearer, other): (f64, Orbit)| {
            let ratio = born.offset(coordinates) / other.offset(coordinates);
            (nearer * ratio * ratio / gap - 1.0).abs() < IN_PROPORTION
        };
        if size > MARGINAL && at(0.5 * offset).is_some_and(by_law) {
            let side =
                if gap < 0.0 { Criticality::Supercritical } else { Criticality::Subcritical };
            return Some((born, Some(side)));
        }
        found = Some((born, None));
        if size < least {
            break;
        }
        offset *= (best / size).sqrt().clamp(OFFSET_CHANGE[0], 0.3);
    }
    found
}
