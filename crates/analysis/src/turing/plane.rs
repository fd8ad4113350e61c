//! The instability in two parameters: its region along cuts, and its edge as a curve through their onsets.

use bifurca_base::{Particulars, WarningCode, Work};
use bifurca_model::{Model, Variation};
use bifurca_space::{Medium, Stretches, onset_curve};
use rayon::prelude::*;

use crate::result::{Turing, TuringPlane, TuringSlice};
use crate::tolerance::ON_DRAWN_CURVE;

/// The cuts along the first parameter, which fill the region, and those along the second, which only start curves.
const CUTS: [usize; 2] = [80, 8];

pub(super) fn add(model: &Model, vary: [Variation; 2], work: &Work, result: &mut Turing) {
    let n = model.variables.len();
    let cuts = [0, 1].into_iter().flat_map(|along| {
        (0..CUTS[along])
            .map(move |k| (along, vary[1 - along].range.at((k as f64 + 0.5) / CUTS[along] as f64)))
    });
    let cut = |(along, value): (usize, f64)| {
        let mut moved = model.clone();
        moved.values[vary[1 - along].parameter] = value;
        (along, value, super::along(&moved, vary[along], work, None))
    };
    let cuts: Vec<(usize, f64, Stretches)> =
        Vec::from_iter(cuts).into_par_iter().map(cut).collect();
    let (medium, mut plane) = (Medium::new(model, &vary, work), TuringPlane::default());
    plane.varied = vary.map(|own| model.parameters[own.parameter].clone());
    plane.ranges = vary.map(|own| [own.range.low, own.range.high]);
    let in_square = |point: &[f64; 2]| [0, 1].map(|k| point[k] / vary[k].range.width());
    for (along, value, found) in cuts {
        for mut z in found.onsets.into_iter().map(|own| own.z) {
            z.insert(n + 1 - along, value);
            let at = in_square(&[z[n], z[n + 1]]);
            let mut segments = plane.onsets.iter().flat_map(|curve| curve.windows(2));
            if segments
                .any(|ends| distance(at, in_square(&ends[0]), in_square(&ends[1])) < ON_DRAWN_CURVE)
            {
                continue;
            }
            let (points, is_whole) = onset_curve(&medium, &z).unwrap_or_default();
            if !is_whole && result.header.complete {
                result.header.fall_short(
                    WarningCode::OnsetsUnfinished
                        .at(&plane.varied[0], z[n])
                        .at(&plane.varied[1], z[n + 1]),
                );
            }
            plane.onsets.extend(
                (points.len() > 1).then(|| points.iter().map(|z| [z[n], z[n + 1]]).collect()),
            );
        }
        plane
            .slices
            .extend((along == 0).then_some(TuringSlice { at: value, intervals: found.unstable }));
    }
    // A parameter of the diffusion alone is no mistake here.
    if let Ok(mut own) =
        crate::curves(model, &crate::CurvesOptions { no_cycles: true, ..Default::default() }, work)
    {
        own.header.coded_warnings.retain(|warning| warning.code != WarningCode::NoDependence);
        result.header.absorb(&own.header, None);
        plane.curves = own.curves;
    }
    result.plane = Some(plane);
}

/// From a point to a segment.
fn distance([x, y]: [f64; 2], [ax, ay]: [f64; 2], [bx, by]: [f64; 2]) -> f64 {
    let share = ((x - ax) * (bx - ax) + (y - ay) * (by - ay)) / (bx - ax).hypot(by - ay).powi(2);
    let share = if share.is_nan() { 0.0 } else { share.clamp(0.0, 1.0) };
    (ax + share * (bx - ax) - x).hypot(ay + share * (by - ay) - y)
}
