//! Tells whether an orbit lies on a branch, by numbers that depend on neither mesh nor phase.

use bifurca_bifurcation::System;
use bifurca_numerics::dot;

use crate::CyclePoint;
use crate::coordinates::Clock;
use crate::mesh::Mesh;

/// For each variable its mean over the orbit, its deviation from that and, under forcing, its
/// mean over the instants at which the forcing starts again. Unlike the extremes, these change
/// smoothly along a branch.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Shape(Vec<[f64; 3]>);

impl Shape {
    /// `states` are those at the nodes of the mesh.
    pub fn of(mesh: &Mesh, states: &[Vec<f64>], clock: Clock, turns: usize) -> Self {
        let weights = mesh.weights();
        let starts: Vec<usize> = (0..turns)
            .filter(|_| clock == Clock::Forced)
            .map(|turn| mesh.ends.partition_point(|&end| end < turn as f64 / turns as f64 - 1e-12))
            .collect();
        let moments = |i: usize| {
            let values = || weights.iter().zip(states).map(|(weight, state)| (weight, state[i]));
            let mean: f64 = values().map(|(weight, x)| weight * x).sum();
            let variance: f64 = values().map(|(weight, x)| weight * (x - mean).powi(2)).sum();
            let at_starts: f64 = starts.iter().map(|start| states[start * mesh.degree][i]).sum();
            [mean, variance.sqrt(), at_starts / turns as f64]
        };
        Self((0..states[0].len()).map(moments).collect())
    }

    pub fn means(&self) -> impl Iterator<Item = f64> {
        self.0.iter().map(|moments| moments[0])
    }

    /// Whether no variable swings by more than this part of its size.
    pub fn is_smaller_than(&self, part: f64, system: &System) -> bool {
        let small = |([mean, deviation, _], natural): (&[f64; 3], &f64)| {
            *deviation <= part * mean.abs().max(1e-2 * natural)
        };
        self.0.iter().zip(&system.natural).all(small)
    }
}

/// The differences of the later points from the first, each relative to their common size.
fn differences<const K: usize>(
    system: &System,
    from: &CyclePoint,
    to: [&CyclePoint; K],
) -> [Vec<f64>; K] {
    let size = |i: usize| {
        let sizes = to.iter().chain([&from]).map(|point| point.shape.0[i]);
        sizes
            .map(|[mean, deviation, _]| mean.abs() + deviation)
            .fold(1e-9 * system.natural[i], f64::max)
    };
    to.map(|to| {
        let own = (0..system.n).flat_map(|i| {
            let size = size(i);
            [0, 1, 2].map(|k| (to.shape.0[i][k] - from.shape.0[i][k]) / size)
        });
        let parameter = (to.parameter - from.parameter) / system.range().width();
        own.chain([parameter, (to.period / from.period).ln()]).collect()
    })
}

/// Whether a branch passes through `point` between these two of its own. A step sags from its
/// chord by less than a tenth of its length.
fn between(system: &System, [from, to]: [&CyclePoint; 2], point: &CyclePoint) -> bool {
    let reach = (to.parameter - from.parameter).abs() + 0.03 * system.range().width();
    (point.parameter - from.parameter).abs() <= reach && {
        let [step, offset] = differences(system, from, [to, point]);
        let (length, along) = (dot(&step, &step).sqrt(), dot(&step, &offset));
        let share = (along / (length * length).max(1e-300)).clamp(0.0, 1.0);
        let miss: f64 = step.iter().zip(&offset).map(|(s, o)| (o - share * s).powi(2)).sum();
        miss.sqrt() <= 0.1 * length + 1e-5
    }
}

pub(crate) fn passes(system: &System, points: &[CyclePoint], point: &CyclePoint) -> bool {
    points.windows(2).any(|pair| between(system, [&pair[0], &pair[1]], point))
}

/// Whether the step from the last of the points to `next` passes the first, the way it set out.
pub(crate) fn closes(system: &System, points: &[CyclePoint], next: &CyclePoint) -> bool {
    let [first, second, _, _, _, _, .., last] = points else { return false };
    between(system, [last, next], first) && {
        let [out, behind, ahead] = differences(system, first, [second, last, next]);
        dot(&out, &behind) < 0.0 && dot(&out, &ahead) >= 0.0
    }
}

/// Whether two orbits are the same, as far as a branch point can be located.
pub(crate) fn coincide(system: &System, a: &CyclePoint, b: &CyclePoint) -> bool {
    let apart = |i: usize| {
        let ([mean, deviation, _], other) = (a.shape.0[i], b.shape.0[i]);
        let size = (mean.abs() + deviation).max(system.natural[i]);
        (0..3).any(|k| (a.shape.0[i][k] - other[k]).abs() > 0.02 * size)
    };
    (a.parameter - b.parameter).abs() < 1e-5 * system.range().width()
        && (a.period / b.period - 1.0).abs() < 1e-3
        && !(0..system.n).any(apart)
}
