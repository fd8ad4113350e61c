//! From a traced branch to its stability and its bifurcations.

use bifurca_continuation::{Curve, Dense, Mark, Point, Sample, Segment, scan};
use bifurca_numerics::scaled_norm;
use rayon::prelude::*;

use super::branch::{Branch, Ending, EquilibriumPoint};
use super::events::bifurcations_at;
use super::stability::{Reading, StabilityTests};
use super::tracing::Traced;
use crate::tolerance::branch::{DIED_OUT, NEARLY_NO_RATE, VERTICAL};
use crate::{Bifurcation, PointKind, Spectrum, System, Workspace};

/// Scans the branch for the zeros of its test functions, and classifies each. `register` gives a
/// bifurcation its index, and may move it onto one that is already known.
pub(super) fn read(
    curve: &mut Dense<Workspace>,
    Traced { points, ends, undefined }: Traced,
    mut register: impl FnMut(Bifurcation) -> (usize, Vec<f64>),
) -> Branch {
    let (system, n) = (curve.equations.system, curve.equations.system.n);
    let spectra = spectra(&mut curve.equations, &points);
    let vertical = points.iter().all(|point| {
        let scale = curve.scale(&point.y);
        point.tangent[n].abs() / scale[n] < VERTICAL * scaled_norm(&point.tangent, &scale)
    });
    let computed = || spectra.iter().flatten();
    let always_critical = computed()
        .map(|spectrum| spectrum.count(0.0))
        .min()
        .unwrap_or(0)
        .max(usize::from(vertical));
    let singular = computed().all(Spectrum::has_zero);
    let never_unstable = computed().filter(|spectrum| spectrum.count(1.0) == 0).count();

    let mut tests = StabilityTests::along(system, &points, always_critical);
    let readings: Vec<_> = spectra.into_iter().map(|spectrum| tests.reading(spectrum)).collect();
    let samples = scan(curve, &mut tests, points.into_iter().zip(readings));

    let mut points = Vec::with_capacity(samples.len());
    for at in (0..samples.len()).take_while(|_| !system.work.is_cancelled()) {
        let mut found = bifurcations_at(&mut curve.equations, &samples, at);
        found.retain(|point| !is_effect_of_an_end(system, &samples, at, point, ends, undefined));
        found.retain_mut(|point| system.pull_inside(&mut point.z));
        if found.is_empty() {
            let (mut point, Reading { stable, neutral, .. }) =
                (samples[at].point.clone(), &samples[at].reading);
            system.pull_inside(&mut point.y);
            points.push(EquilibriumPoint {
                point,
                stable: *stable,
                neutral: *neutral,
                bifurcation: None,
            });
        }
        for (index, y) in found.into_iter().map(&mut register) {
            // Its critical eigenvalues are on the boundary, so any that are unstable are so on both sides.
            let mut beside =
                samples[at.saturating_sub(1)..].iter().take(if at == 0 { 2 } else { 3 });
            points.push(EquilibriumPoint {
                point: Point { y, ..samples[at].point.clone() },
                stable: false,
                neutral: beside.any(|sample| sample.reading.stable || sample.reading.neutral),
                bifurcation: Some(index),
            });
        }
    }
    let points = filled_in(curve, points);
    // The two ends may well have no spectrum.
    let failed = samples.iter().filter(|sample| !sample.reading.computed).count() > 2;
    // One point alone may be a bifurcation.
    let undecided = failed || (always_critical > 0 && never_unstable > 1 && !vertical);
    Branch { points, ends, face: curve.equations.face.clone(), vertical, undecided, singular }
}

/// With more points where two bifurcations crowd at a turn of the branch, since a figure enlarges that place.
fn filled_in(curve: &mut Dense<Workspace>, points: Vec<EquilibriumPoint>) -> Vec<EquilibriumPoint> {
    /// How many steps away still counts as crowded, and into how many parts each of them is cut.
    const NEAR: usize = 10;
    const PARTS: u8 = 4;
    let (system, mut all) = (curve.equations.system, Vec::with_capacity(points.len()));
    for (at, from) in points.iter().enumerate() {
        all.push(from.clone());
        let Some(to) = points.get(at + 1) else { break };
        let near = &points[at.saturating_sub(NEAR)..points.len().min(at + 2 + NEAR)];
        let goes = |sense: f64| near.iter().any(|own| own.point.tangent[system.n] * sense > 0.0);
        let is_crowded = near.iter().filter(|own| own.bifurcation.is_some()).count() > 1;
        // Beside a branch point or a corner the correction may leave the branch.
        let is_smooth = near.iter().all(|own| own.point.mark == Mark::Regular);
        // Stability is the same all along a step, except at a bifurcation itself.
        let ordinary = [from, to].into_iter().find(|own| own.bifurcation.is_none());
        if let Some(like) = ordinary.filter(|_| is_crowded && is_smooth && goes(1.0) && goes(-1.0))
        {
            let segment = Segment::new(curve, &from.point, &to.point);
            let between =
                (1..PARTS).filter_map(|k| segment.at(curve, f64::from(k) / f64::from(PARTS)));
            all.extend(between.filter_map(|mut point| {
                system.pull_inside(&mut point.y).then(|| EquilibriumPoint { point, ..like.clone() })
            }));
        }
    }
    all
}

/// Whether what was found at sample `at` comes only from the way in which the branch or the range ends.
fn is_effect_of_an_end(
    system: &System,
    samples: &[Sample<Reading>],
    at: usize,
    point: &Bifurcation,
    ends: [Ending; 2],
    undefined: [bool; 2],
) -> bool {
    let (places, range, value) = ([0, samples.len() - 1], system.range(), point.z[system.n]);
    // Where the equations have no value there is no equilibrium to bifurcate.
    let has_died_out = |side: usize| {
        undefined[side]
            && system.distance(&samples[places[side]].point.y, &samples[at].point.y) < DIED_OUT
    };
    let is_open_end = places.iter().position(|&end| end == at).is_some_and(|side| {
        !matches!(
            ends[side],
            Ending::Bound(_) | Ending::Extinction | Ending::Closed | Ending::Junction
        )
    });
    // A rate is often zero at an end of the range, and the degeneracy there is no event.
    let is_end_of_range = || {
        !(system.just_inside_range(false)..=system.just_inside_range(true)).contains(&value)
            || (range.low * range.high == 0.0 && value.abs() < NEARLY_NO_RATE * range.width())
    };
    has_died_out(0)
        || has_died_out(1)
        || matches!(point.kind, PointKind::Degenerate(_)) && (is_open_end || is_end_of_range())
}

/// The spectrum at each point; in parallel when each is worth a thread's while.
fn spectra(workspace: &mut Workspace, points: &[Point]) -> Vec<Option<Spectrum>> {
    let system = workspace.system;
    if !system.has_costly_spectrum() {
        return points.iter().map(|point| workspace.spectrum(&point.y)).collect();
    }
    points
        .par_iter()
        .with_min_len(4)
        .map_init(|| system.workspace(), |workspace, point| workspace.spectrum(&point.y))
        .collect()
}
