//! Curves in two parameters.

use bifurca_analysis::result::{
    CurvePoint, Curves, End, Regime, Region, Solution, SpecialKind, SpecialPoint,
};

use super::{Author, Block, count, numbered};
use crate::figure::region_name;
use crate::phrase::Phrase;

impl Author<'_> {
    pub(super) fn curves(&mut self, result: &Curves) {
        let (context, words, more) = (self.context, self.words, self.context.geometry_words());
        // What lies within the accuracy of zero is zero.
        let setting = |k: usize, value: f64, digits: usize| {
            let negligible = value.abs() < 1e-10 * (result.ranges[k][1] - result.ranges[k][0]);
            context.setting(&result.varied[k], if negligible { 0.0 } else { value }, digits)
        };
        // A mesh leaves a digit less, and a saddle-node loop is only extrapolated to.
        let is_loop_end = |point: &CurvePoint| {
            result.bifurcations.iter().any(|own| {
                own.kind == SpecialKind::SaddleNodeLoop && own.at.parameters == point.parameters
            })
        };
        let place = |point: &CurvePoint| {
            let digits = if is_loop_end(point) {
                4
            } else if point.period.is_some() && !result.header.discrete {
                7
            } else {
                8
            };
            Phrase::join([0, 1].map(|k| setting(k, point.parameters[k], digits)), ", ")
        };
        let is_chart = result.regions.iter().any(|own| own.equilibrium_type.is_some());
        if result.curves.is_empty() && !is_chart {
            self.say(words.no_curves, &[]);
        }
        for curve in &result.curves {
            let (Some(first), Some(last)) = (curve.points.first(), curve.points.last()) else {
                continue;
            };
            let kind = context.curve_name(curve).capitalised();
            let template =
                if curve.ends[0] == End::Closed { words.closed_curve } else { words.curve_runs };
            self.say(template, &[("kind", kind), ("from", place(first)), ("to", place(last))]);
            self.add(
                if curve.points.iter().all(|own| own.unstable) { more.all_unstable } else { "" },
                &[],
            );
            for (end, point) in curve.ends.iter().zip([first, last]) {
                let is_named =
                    result.bifurcations.iter().any(|own| own.at.parameters == point.parameters);
                let on_frame = (0..2).any(|k| result.ranges[k].contains(&point.parameters[k]));
                let (template, name) = match end {
                    End::Range | End::Closed => continue,
                    End::Stalled | End::TooLong | End::LongPeriod => {
                        (more.ends_unfinished, Phrase::default())
                    }
                    _ if is_named || on_frame => continue,
                    End::Homoclinic | End::Heteroclinic => (more.ends_at_loop, Phrase::default()),
                    End::Bound { variable } => (words.ends_on_bound, context.name(variable)),
                    End::Junction if curve.on == Solution::Cycle => {
                        (more.ends_on_curve, Phrase::default())
                    }
                    End::Unbounded => (words.ends_unbounded, Phrase::default()),
                    _ => (words.ends_unknown, Phrase::default()),
                };
                self.add(template, &[("where", place(point)), ("name", name)]);
            }
        }
        let mut regions: Vec<Phrase> = Vec::new();
        for name in
            result.regions.iter().filter_map(|region| region_name(context, result, region, false))
        {
            regions.extend((!regions.contains(&name)).then_some(name));
        }
        if !regions.is_empty() {
            self.say(
                if is_chart { context.geometry_words().chart_has } else { words.regions_are },
                &[("regions", Phrase::join(regions, "; "))],
            );
            let has_cycles = result.regions.iter().any(|own| {
                own.other_attractors || own.cycles.as_ref().is_some_and(|own| !own.is_empty())
            });
            if let Some(longest) = result.longest.filter(|_| has_cycles) {
                self.add(
                    numbered(more.sought_to, if context.counts_periods() { 1 } else { 2 }),
                    &[("n", count(longest))],
                );
                let is_beside = |own: &Region| {
                    own.other_attractors
                        && (own.stable != Regime::NoStableEquilibrium
                            || own.cycles.iter().any(|own| !own.is_empty()))
                };
                self.add(
                    if result.regions.iter().any(is_beside) { more.others_beside } else { "" },
                    &[],
                );
            }
        }
        for point in &result.bifurcations {
            let lead = Phrase::fill(
                words.point_at,
                &[
                    (
                        "kind",
                        context
                            .with_turns(context.special(point.kind).into(), point.turns)
                            .capitalised(),
                    ),
                    ("where", place(&point.at)),
                ],
            );
            let state = Phrase::fill(words.state_is, &[("state", context.state(&point.at.state))]);
            let period =
                point.at.period.filter(|_| !context.counts_periods()).map(|own| {
                    Phrase::fill(more.cycle_period, &[("period", Phrase::number(own, 6))])
                });
            let details = point
                .turns
                .is_none()
                .then_some(state)
                .into_iter()
                .chain(period)
                .chain(self.special_form(point));
            self.blocks.push(Block::Item(lead, details.collect()));
        }
    }

    fn special_form(&self, point: &SpecialPoint) -> Option<Phrase> {
        let (plain, tex) = match point.kind {
            SpecialKind::Cusp if self.context.counts_periods() => {
                ("ξ ↦ ξ + cξ³", r"\xi\mapsto\xi+c\xi^3")
            }
            SpecialKind::Cusp => ("ξ′ = cξ³", r"\xi'=c\xi^3"),
            SpecialKind::BogdanovTakens => ("ξ″ = aξ² + bξξ′", r"\xi''=a\xi^2+b\xi\xi'"),
            _ => ("Re(w′/w) = ω·l2·|w|⁴", r"\operatorname{Re}(w'/w)=\omega\ell_2|w|^4"),
        };
        let value = |(name, &own): (&String, &f64)| {
            let symbol = match name.as_str() {
                "omega" => Phrase::math("ω", r"\omega"),
                "l2" => Phrase::math("l2", r"\ell_2"),
                _ => Phrase::math(name, name),
            };
            symbol.equals(Phrase::number(own, 6))
        };
        let arguments = [
            ("form", Phrase::math(plain, tex)),
            ("values", self.listed(point.coefficients.iter().map(value))),
        ];
        (!point.coefficients.is_empty())
            .then(|| Phrase::fill(self.context.geometry_words().normal_form, &arguments))
    }
}
