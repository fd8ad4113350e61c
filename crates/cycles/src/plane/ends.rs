//! What the curves end at.

use bifurca_bifurcation::{CurveKind, SpecialKind};

use super::locus::distance;
use super::{CycleCurve, CycleCurveKind, Plane, Station};
use crate::CycleEnd;
use crate::tolerance::plane::{ON_KNOWN_CURVE, SAME_END, VANISHING};

impl Plane<'_> {
    /// Joins the curves to the special points at which they end. A loop whose saddle reaches a fold gives one.
    pub(super) fn join_ends(&mut self) {
        let (ranges, system) = (self.ranges(), self.atlas.system);
        let place = |z: &[f64]| [z[system.n], z[system.n + 1]];
        let mut curves = std::mem::take(&mut self.curves);
        for (curve, side) in Vec::from_iter((0..curves.len()).flat_map(|k| [(k, 0), (k, 1)])) {
            let CycleCurve { kind, points, ends, .. } = &mut curves[curve];
            let at = side * (points.len() - 1);
            let end = &mut points[at];
            // An orbit that has all but vanished is too faint to follow, so its curve may stall just short.
            let is_faint = end.vanishing.iter().any(|own| own[0] < own[1]);
            if !(ends[side] == CycleEnd::Junction || ends[side] == CycleEnd::Stalled && is_faint) {
                continue;
            }
            let known = self.places().into_iter();
            let gap = |own: &[f64; 2]| distance(&ranges, *own, end.parameters);
            if let Some(own) =
                known.filter(|own| gap(own) < SAME_END).min_by_key(|own| gap(own).to_bits())
            {
                (end.parameters, ends[side]) = (own, CycleEnd::Junction);
            } else if *kind == CycleCurveKind::Homoclinic
                && end.vanishing[1..].iter().any(|own| own[0] < VANISHING)
            {
                let folds = self
                    .equilibria
                    .curves
                    .iter()
                    .filter(|own| own.kind == CurveKind::Fold)
                    .flat_map(|own| own.points.windows(2));
                let meets = |pair: &[bifurca_continuation::Point]| {
                    let [from, to] = [0, 1]
                        .map(|k| Station { parameters: place(&pair[k].y), ..Station::default() });
                    let (state, step) = (
                        [&end.state[..], &end.parameters].concat(),
                        system.distance(&pair[0].y, &pair[1].y),
                    );
                    end.beside(&ranges, [&from, &to], f64::EPSILON).1[0] < ON_KNOWN_CURVE[0]
                        && system.distance(&pair[0].y, &state) < step + VANISHING
                };
                if folds.into_iter().any(meets) {
                    ends[side] = CycleEnd::Junction;
                    self.add_special(SpecialKind::SaddleNodeLoop, 0, end.clone());
                }
            }
        }
        self.curves = curves;
    }

    /// The width of a tongue of period q goes as the qth power of the forcing, and is lost in rounding before its
    /// tip. Its two sides then stall on each other.
    pub(super) fn join_tongues(&mut self) {
        let (ranges, mut met) = (self.ranges(), Vec::new());
        let folds = self.curves.iter().enumerate().filter(|own| own.1.kind == CycleCurveKind::Fold);
        let stalled = Vec::from_iter(
            folds
                .flat_map(|(k, own)| {
                    [0, 1].map(|side| (k, side, own, &own.points[side * (own.points.len() - 1)]))
                })
                .filter(|own| own.2.ends[own.1] == CycleEnd::Stalled),
        );
        for (a, b) in stalled.iter().flat_map(|a| stalled.iter().map(move |b| (a, b))) {
            let is_beside = (a.0, a.1) != (b.0, b.1)
                && a.2.turns == b.2.turns
                && distance(&ranges, a.3.parameters, b.3.parameters) < VANISHING;
            let passes = |pair: &[Station]| {
                a.3.beside(&ranges, [&pair[0], &pair[1]], f64::EPSILON).1[0] < ON_KNOWN_CURVE[0]
            };
            met.extend(
                (is_beside && b.2.points.windows(2).any(passes))
                    .then_some([(a.0, a.1), (b.0, b.1)]),
            );
        }
        met.into_iter()
            .flatten()
            .for_each(|(k, side)| self.curves[k].ends[side] = CycleEnd::Junction);
    }
}
