//! Curves in two parameters.

use bifurca_analysis::result::{CurvePoint, Curves, Solution};

use super::{Author, Block};
use crate::phrase::Phrase;

impl Author<'_> {
    pub(super) fn curves(&mut self, result: &Curves) {
        let (context, words) = (self.context, self.words);
        // What lies within the accuracy of zero is zero.
        let setting = |k: usize, value: f64| {
            let negligible = value.abs() < 1e-10 * (result.ranges[k][1] - result.ranges[k][0]);
            context.setting(&result.varied[k], if negligible { 0.0 } else { value }, 8)
        };
        let place = |point: &CurvePoint| {
            Phrase::join([0, 1].map(|k| setting(k, point.parameters[k])), ", ")
        };
        if result.curves.is_empty() {
            self.say(words.no_curves, &[]);
        }
        for curve in &result.curves {
            let (Some(first), Some(last)) = (curve.points.first(), curve.points.last()) else {
                continue;
            };
            let kind = Phrase::from(words.kind(curve.kind, Solution::Equilibrium)).capitalised();
            self.say(
                words.curve_runs,
                &[("kind", kind), ("from", place(first)), ("to", place(last))],
            );
        }
        for point in &result.bifurcations {
            let lead = Phrase::fill(
                words.point_at,
                &[
                    ("kind", Phrase::from(words.special(point.kind)).capitalised()),
                    ("where", place(&point.at)),
                ],
            );
            self.blocks.push(Block::Item(
                lead,
                vec![Phrase::fill(words.state_is, &[("state", context.state(&point.at.state))])],
            ));
        }
    }
}
