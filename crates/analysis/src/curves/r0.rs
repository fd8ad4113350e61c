//! R0 over the rectangle.

use bifurca_bifurcation::System;
use bifurca_epidemic::{Infections, NextGeneration, disease_free};
use bifurca_model::{Model, Variation};
use bifurca_numerics::zero_contours;

use super::model_at;
use crate::result::{CurvePoint, Level};
use crate::tolerance::NEXT_DISEASE_FREE;

/// The nodes on each side of the grid for level lines.
const NODES: usize = 101;
const MOST_LEVELS: usize = 9;

/// Gives every point its R0. Each disease-free state is found from the one before.
pub(super) fn add_r0<'a>(
    model: &Model,
    vary: [Variation; 2],
    system: &System,
    infections: &Infections,
    points: impl Iterator<Item = &'a mut CurvePoint>,
) {
    let n = system.n;
    let own = model.compile(&model.graph, model.r0.as_slice(), &system.varied);
    let generation = NextGeneration::new(model, infections, system);
    let is_outbreak = infections.outbreak(model, system, false).is_some();
    let (mut own_r0, mut matrices, mut workspace) =
        (own.evaluator::<f64>(), generation.evaluator(), system.workspace());
    let (mut state, mut failures) = (None::<Vec<f64>>, 0);
    for point in points {
        if system.work.is_cancelled() {
            return;
        }
        let here = |state: &[f64]| [&state[..n], &point.parameters].concat();
        if model.r0.is_some() {
            point.r0 =
                Some(own_r0.value(&here(&system.natural)).get(0)).filter(|r0| r0.is_finite());
            continue;
        }
        let before = state.as_deref().filter(|_| !is_outbreak);
        let near = before
            .and_then(|z| workspace.equilibrium_near(&here(z), NEXT_DISEASE_FREE))
            .map(|(z, _)| z);
        state = near.or_else(|| {
            let moved = (failures < 300).then(|| model_at(model, vary, point))?;
            let z = here(
                &disease_free(&moved, &System::fixed(&moved, &system.work), infections, 0.0)
                    .ok()?
                    .z,
            );
            workspace.enter_face_of(&z);
            Some(z)
        });
        failures += usize::from(state.is_none());
        point.r0 = state.as_deref().and_then(|z| matrices(z).r0());
    }
}

/// Round values between most of these: in even steps, or in steps of a ratio if they span a decade.
fn round_levels(mut values: Vec<f64>) -> Vec<f64> {
    values.sort_by(f64::total_cmp);
    let [Some(&low), Some(&high)] = [1, 19].map(|part| values.get(values.len() * part / 20)) else {
        return Vec::new();
    };
    let round = (-12..12).flat_map(|decade| {
        [1.0, 2.0, 5.0].map(|digit| format!("{digit}e{decade}").parse().unwrap_or(0.0))
    });
    if high > 20.0 * low.max(0.25) {
        return round
            .filter(|own| (low.max(0.25)..=high).contains(own))
            .take(MOST_LEVELS)
            .collect();
    }
    let step: f64 =
        round.into_iter().find(|step| (high - low) / step < MOST_LEVELS as f64).unwrap_or(1.0);
    let even = (0..=MOST_LEVELS).map(|k| ((low / step).ceil() + k as f64) * step);
    even.filter(|&own| own > 0.0 && own <= high)
        .filter_map(|own| crate::significant(own, 9).parse().ok())
        .collect()
}

/// The lines on which R0 has these values or, if none is given, some round ones.
pub(super) fn levels(
    model: &Model,
    vary: [Variation; 2],
    system: &System,
    infections: &Infections,
    given: &[f64],
) -> Vec<Level> {
    let place = |node: [f64; 2]| [0, 1].map(|k| vary[k].range.at(node[k] / (NODES - 1) as f64));
    // Each point is beside the one before.
    let index = |[i, j]: [usize; 2]| i * NODES + if i % 2 == 0 { j } else { NODES - 1 - j };
    let mut grid = vec![CurvePoint::default(); NODES * NODES];
    for node in (0..NODES * NODES).map(|k| [k / NODES, k % NODES]) {
        grid[index(node)].parameters = place(node.map(|own| own as f64));
    }
    add_r0(model, vary, system, infections, grid.iter_mut());
    let level = |r0: f64| {
        let lines = zero_contours(
            [NODES; 2],
            |node| grid[index(node)].r0.map_or(f64::NAN, |own| own - r0),
            |_, beside| beside < 10.0 * r0,
        );
        Level {
            r0,
            lines: lines.into_iter().map(|line| line.into_iter().map(place).collect()).collect(),
        }
    };
    let values = if given.is_empty() {
        round_levels(grid.iter().filter_map(|own| own.r0).collect())
    } else {
        given.to_vec()
    };
    values.into_iter().map(level).collect()
}
