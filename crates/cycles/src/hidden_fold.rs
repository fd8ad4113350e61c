//! A fold with a branch point close beside it. No test function may change sign over the step that
//! holds both, and on another mesh the two look like the tip of a pitchfork.
//!
//! That is usual on a very unstable symmetric orbit. Its multiplier is the square of that of half
//! the orbit, which sweeps through 1 and −1 in a short stretch. The parameter still turns back.

use bifurca_continuation::{Point, Sample, Segment, Zero};

use crate::collocation::Collocation;
use crate::coordinates::{Clock, Coordinates};
use crate::orbit::Orbit;
use crate::test_functions::{Multipliers, Reading};
use crate::tolerance::bifurcations::{CLEAR_CROSSING, RELOCATED, SAME_DIP};
use crate::tolerance::branch::LEAST_TURN;
use crate::tolerance::orbit::AT_THE_POINT;

/// Which of such a pair a point is: a multiplier clearly passes 1 twice in a row, and the parameter
/// turns back once.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Pairing {
    None,
    Fold,
    BranchPoint,
}

impl Pairing {
    /// The samples have the mesh of `orbit`.
    pub fn at(
        coordinates: &Coordinates,
        orbit: &Orbit,
        samples: &[Sample<Reading>],
        at: usize,
    ) -> Self {
        let is_zero = |k: &usize| samples[*k].zeros.contains(&Zero::Crosses(0));
        let gap = |reading: &Reading| reading.as_ref()[0].value;
        let turns_at = |k: usize| {
            let [before, after] =
                [k - 1, k + 1].map(|k| samples[k].point.tangent[orbit.point.y.len() - 1]);
            before * after < 0.0
        };
        // At the tip of a pitchfork the mesh's error makes a dip too, and a finer mesh removes it.
        let is_clear = |other: usize| {
            let between = samples[at.min(other) + 1..at.max(other)].iter();
            between.max_by_key(|own| gap(&own.reading).abs().to_bits()).is_some_and(|deepest| {
                let dip = gap(&deepest.reading);
                let stays = |finer: Reading| (gap(&finer) / dip - 1.0).abs() < SAME_DIP;
                dip.abs() > CLEAR_CROSSING
                    || coordinates.clock == Clock::Steps
                    || Multipliers::on_finer_mesh(coordinates, &orbit.moved(deepest.point.clone()))
                        .is_some_and(stays)
            })
        };
        let neighbours = [(1..at).rev().find(is_zero), (at + 1..samples.len() - 1).find(is_zero)];
        let mut partners =
            neighbours.into_iter().flatten().filter(|&other| turns_at(other) != turns_at(at));
        match is_zero(&at) && partners.any(is_clear) {
            true if turns_at(at) => Self::Fold,
            true => Self::BranchPoint,
            false => Self::None,
        }
    }
}

/// The points, with one more between each such pair of zeros.
pub(crate) fn with_hidden_folds(
    curve: &mut Collocation,
    mut points: Vec<(Point, Reading)>,
) -> Vec<(Point, Reading)> {
    for k in (1..points.len()).rev() {
        if let Some(between) = between_zeros(curve, &points[k - 1], &points[k]) {
            points.insert(k, between);
        }
    }
    points
}

fn between_zeros(
    curve: &mut Collocation,
    (from, before): &(Point, Reading),
    (to, after): &(Point, Reading),
) -> Option<(Point, Reading)> {
    let (last, outer) = (from.y.len() - 1, before.as_ref()[0].value);
    let slopes = [from.tangent[last], to.tangent[last]];
    (slopes[0] * slopes[1] < 0.0 && outer * after.as_ref()[0].value > 0.0).then_some(())?;
    let segment = Segment::new(curve, from, to);
    let bulge = segment.coordinate(last, 0.5) - 0.5 * (from.y[last] + to.y[last]);
    (bulge.abs() > LEAST_TURN * curve.coordinates.system.range().width()).then_some(())?;
    let turn =
        segment.locate(curve, slopes, RELOCATED, |_, point| Some(point.tangent[last])).ok()?;
    let offsets = (1..16).flat_map(|k| [1.0, -1.0].map(|side| side * 0.25f64.powi(k)));
    for theta in offsets.map(|offset| turn + offset).filter(|theta| (0.0..1.0).contains(theta)) {
        let point = segment.at(curve, theta)?;
        let reading = Multipliers::at(curve, &point, AT_THE_POINT);
        let value = reading.as_ref()[0].value;
        if value.abs() < CLEAR_CROSSING && value * outer > 0.0 {
            // It is the tip of a pitchfork, where a multiplier only touches 1.
            return None;
        }
        if value * outer < 0.0 && value.abs() > CLEAR_CROSSING {
            return Some((point, reading));
        }
    }
    None
}
