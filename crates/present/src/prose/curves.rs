//! Curves in two parameters.

use bifurca_analysis::result::{CurvePoint, Curves, End, Solution};

use super::{Author, Block};
use crate::figure::region_name;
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
        let is_chart = result.regions.iter().any(|own| own.equilibrium_type.is_some());
        if result.curves.is_empty() && !is_chart {
            self.say(words.no_curves, &[]);
        }
        for curve in &result.curves {
            let (Some(first), Some(last)) = (curve.points.first(), curve.points.last()) else {
                continue;
            };
            let kind = Phrase::from(words.kind(curve.kind, Solution::Equilibrium)).capitalised();
            let template =
                if curve.ends[0] == End::Closed { words.closed_curve } else { words.curve_runs };
            self.say(template, &[("kind", kind), ("from", place(first)), ("to", place(last))]);
            for (end, point) in curve.ends.iter().zip([first, last]) {
                let is_named =
                    result.bifurcations.iter().any(|own| own.at.parameters == point.parameters);
                let on_frame = (0..2).any(|k| result.ranges[k].contains(&point.parameters[k]));
                let (template, name) = match end {
                    End::Range | End::Closed => continue,
                    _ if is_named || on_frame => continue,
                    End::Bound { variable } => (words.ends_on_bound, context.name(variable)),
                    End::Unbounded => (words.ends_unbounded, Phrase::default()),
                    _ => (words.ends_unknown, Phrase::default()),
                };
                self.add(template, &[("where", place(point)), ("name", name)]);
            }
        }
        let mut regions: Vec<Phrase> = Vec::new();
        for name in result.regions.iter().filter_map(|region| region_name(context, result, region))
        {
            regions.extend((!regions.contains(&name)).then_some(name));
        }
        if !regions.is_empty() {
            self.say(
                if is_chart { context.geometry_words().chart_has } else { words.regions_are },
                &[("regions", Phrase::join(regions, "; "))],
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
