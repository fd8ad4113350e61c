//! Tells whether an orbit lies on a branch, by its moments.

use bifurca_bifurcation::System;
use bifurca_numerics::dot;

use crate::moments::Moment;
use crate::tolerance::branch::{
    HEAD_ON, MOMENT_ERROR, OFF_CHORD, OVERSHOOT, RELOCATION_ERROR, SAME_ORBIT, SAME_PARAMETER,
    SAME_PERIOD,
};
use crate::tolerance::orbit::ABSENT;
use crate::{CyclePoint, Event, EventKind};

/// The differences of the later points from the first, each relative to their common size.
fn differences<const K: usize>(
    system: &System,
    from: &CyclePoint,
    to: [&CyclePoint; K],
) -> [Vec<f64>; K] {
    let size = |(i, own): (usize, &Moment)| {
        let others = to.iter().map(|point| point.moments.0[i].size());
        others.fold(own.size().max(ABSENT * own.natural), f64::max)
    };
    to.map(|to| {
        let own = from.moments.0.iter().enumerate().flat_map(|(i, own)| {
            let (size, theirs) = (size((i, own)), to.moments.0[i].values());
            [0, 1, 2, 3].map(|k| (theirs[k] - own.values()[k]) / size)
        });
        let parameter = (to.parameter - from.parameter) / system.range().width();
        own.chain([parameter, (to.period / from.period).ln()]).collect()
    })
}

/// Whether a branch passes through `point` between these two of its own, where the moments of that
/// point have this error. A step sags from its chord by less than a tenth of its length.
pub(crate) fn between(
    system: &System,
    [from, to]: [&CyclePoint; 2],
    point: &CyclePoint,
    error: f64,
) -> bool {
    let reach = (to.parameter - from.parameter).abs() + OVERSHOOT * system.range().width();
    (point.parameter - from.parameter).abs() <= reach && {
        let [step, offset] = differences(system, from, [to, point]);
        let (length, along) = (dot(&step, &step).sqrt(), dot(&step, &offset));
        let share = (along / (length * length).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
        let miss: f64 = step.iter().zip(&offset).map(|(s, o)| (o - share * s).powi(2)).sum();
        miss.sqrt() <= OFF_CHORD * length + error
    }
}

pub(crate) fn passes(system: &System, points: &[CyclePoint], point: &CyclePoint) -> bool {
    points.windows(2).any(|pair| between(system, [&pair[0], &pair[1]], point, MOMENT_ERROR))
}

/// Whether this step passes the `tip` of a branch, and goes on along it towards its `inner` point.
pub(crate) fn runs_into(
    system: &System,
    [from, to]: [&CyclePoint; 2],
    [tip, inner]: [&CyclePoint; 2],
) -> bool {
    between(system, [from, to], tip, MOMENT_ERROR) && {
        let [inwards, behind, ahead] = differences(system, tip, [inner, from, to]);
        let step = Vec::from_iter(ahead.iter().zip(&behind).map(|(a, b)| a - b));
        let lengths = (dot(&step, &step) * dot(&inwards, &inwards)).sqrt();
        dot(&inwards, &behind) < 0.0
            && dot(&inwards, &ahead) >= 0.0
            && dot(&inwards, &step) > HEAD_ON * lengths
    }
}

/// Whether `before` and `after` lie on opposite sides of a point.
pub(crate) fn straddle(
    system: &System,
    point: &CyclePoint,
    [before, after]: [&CyclePoint; 2],
) -> bool {
    let [behind, ahead] = differences(system, point, [before, after]);
    dot(&behind, &ahead) < 0.0
}

/// Whether two bifurcations other than branch points are one, located twice.
pub(crate) fn are_one(system: &System, a: &Event, b: &Event) -> bool {
    let [apart] = differences(system, &a.point, [&b.point]);
    a.kind == b.kind
        && !matches!(a.kind, EventKind::Loop { .. })
        && (a.point.parameter - b.point.parameter).abs() < RELOCATION_ERROR * system.range().width()
        && apart.iter().all(|own| own.abs() < SAME_PERIOD)
}

/// Whether two orbits are the same, as far as a branch point can be located.
pub(crate) fn coincide(system: &System, a: &CyclePoint, b: &CyclePoint) -> bool {
    let apart = |(own, other): (&Moment, &Moment)| {
        let size = own.size().max(own.natural).max(other.natural);
        own.values().iter().zip(other.values()).any(|(a, b)| (a - b).abs() > SAME_ORBIT * size)
    };
    (a.parameter - b.parameter).abs() < SAME_PARAMETER * system.range().width()
        && (a.period / b.period - 1.0).abs() < SAME_PERIOD
        && !a.moments.0.iter().zip(&b.moments.0).any(apart)
}
