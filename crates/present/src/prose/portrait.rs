//! What a portrait shows, in words.

use bifurca_analysis::result::{Boundedness, Disc, LimitCycle, Portrait, SingularEnd, SlowFast};

use super::{Author, Block, complex, count};
use crate::figure::extent;
use crate::phrase::Phrase;

impl Author<'_> {
    pub(super) fn portrait(&mut self, result: &Portrait) {
        for part in &result.comparisons {
            self.compared_heading(&result.compared, &part.header);
            self.portrait(part);
        }
        if !result.comparisons.is_empty() {
            return;
        }
        let (context, words) = (self.context, self.context.geometry_words());
        for point in &result.equilibria {
            self.say(
                "{name}: {state}",
                &[("name", self.equilibrium_name(point)), ("state", context.state(&point.state))],
            );
        }
        if result.stable_cycles.len() + result.unstable_cycles.len() > 0 {
            let [stable, unstable] =
                [&result.stable_cycles, &result.unstable_cycles].map(|own| count(own.len()));
            self.say(self.words.cycles_found, &[("stable", stable), ("unstable", unstable)]);
        }
        result.cycles.iter().for_each(|own| self.limit_cycle(own));
        result.slow.iter().for_each(|own| self.singular_limit(own));
        let between = |values: &mut dyn Iterator<Item = f64>| {
            let [low, high] =
                extent(values).unwrap_or([f64::NAN; 2]).map(|own| Phrase::number(own, 5));
            [("low", low), ("high", high)]
        };
        if let Some(map) = &result.return_map {
            let named =
                [("count", count(map.values.len())), ("quantity", context.formula(&map.of, false))];
            self.say(words.return_is, &[named, between(&mut map.values.iter().copied())].concat());
        }
        for graph in
            result.graphs.iter().filter(|own| own.iterate.is_none() && !own.lines.is_empty())
        {
            let (Some(x), Some(ends)) = (result.axes.first(), result.window.first()) else {
                continue;
            };
            let named =
                [("x", context.name(x)), ("quantity", context.formula(&graph.expression, false))];
            let range = [("from", Phrase::number(ends[0], 5)), ("to", Phrase::number(ends[1], 5))];
            self.say(
                words.graph_runs,
                &[named, range, between(&mut graph.lines.iter().flatten().map(|own| own[1]))]
                    .concat(),
            );
            let others = context
                .model
                .expression("", &graph.expression)
                .map_or(Vec::new(), |(_, graph, own)| graph.inputs(&[own]));
            let has_others =
                others.iter().any(|&k| context.model.variables.get(k).is_some_and(|own| own != x));
            self.add(if has_others { words.others_initial } else { "" }, &[]);
        }
        result.disc.iter().for_each(|own| self.infinity(result, own));
    }

    fn limit_cycle(&mut self, cycle: &LimitCycle) {
        let (context, words) = (self.context, self.context.geometry_words());
        let kind = Phrase::from(if cycle.stable {
            self.words.stable_cycle
        } else {
            self.words.unstable_cycle
        });
        let lead = Phrase::fill(
            words.cycle_has,
            &[("kind", kind.capitalised()), ("period", Phrase::number(cycle.period, 7))],
        );
        let multiplier = |&own: &[f64; 2]| match own[0].hypot(own[1]) {
            size if size < f64::MIN_POSITIVE => {
                Phrase::fill(context.space_words().below, &[("size", Phrase::number(1e-300, 1))])
            }
            _ => complex(own),
        };
        let lists = [
            (
                words.other_multipliers,
                Vec::from_iter(
                    cycle.multipliers.iter().filter(|own| own[1] >= 0.0).map(multiplier),
                ),
            ),
            (
                words.averages_are,
                cycle.averages.iter().map(|(name, &own)| context.setting(name, own, 5)).collect(),
            ),
        ];
        let details = lists
            .into_iter()
            .filter(|own| !own.1.is_empty())
            .map(|(template, own)| Phrase::fill(template, &[("values", Phrase::join(own, ", "))]));
        self.blocks.push(Block::Item(lead, details.collect()));
    }

    fn singular_limit(&mut self, slow: &SlowFast) {
        let (context, words) = (self.context, self.context.geometry_words());
        let states = |all: &[Vec<f64>]| {
            Phrase::join(
                all.iter().map(|own| Phrase::from("(").then(context.state(own)).then(")")),
                ", ",
            )
        };
        let arguments = [
            ("name", context.name(&slow.variable)),
            ("folds", states(&slow.folds)),
            ("points", states(&slow.hopf_points)),
        ];
        self.say(
            if slow.folds.is_empty() { words.slow_no_fold } else { words.slow_intro },
            &arguments,
        );
        self.add(if slow.hopf_points.is_empty() { "" } else { words.slow_hopf }, &arguments);
        let end = match slow.end {
            SingularEnd::Closed => words.orbit_closes,
            SingularEnd::Rests => words.orbit_rests,
            SingularEnd::Leaves => words.orbit_leaves,
            _ => words.orbit_undetermined,
        };
        self.add(end, &[]);
    }

    fn infinity(&mut self, result: &Portrait, disc: &Disc) {
        let (context, words) = (self.context, self.context.geometry_words());
        self.heading(words.infinity_heading);
        let factor = disc.multiplier.as_ref().map(|own| context.formula(own, false));
        self.say(
            if factor.is_some() { words.field_times } else { words.field_is },
            &[("degree", count(disc.degree)), ("factor", factor.unwrap_or_default())],
        );
        if result.at_infinity.is_empty() {
            self.say(if disc.filled { words.all_at_infinity } else { words.none_at_infinity }, &[]);
        }
        for point in &result.at_infinity {
            let kind =
                Phrase::from(self.words.equilibrium_type(point.kind, point.stable)).capitalised();
            self.say(
                words.in_direction,
                &[
                    ("kind", kind),
                    (
                        "direction",
                        Phrase::tuple(&point.direction.map(|own| Phrase::number(own, 5))),
                    ),
                ],
            );
        }
        let why = match disc.why {
            Boundedness::Repelled => words.repelled,
            Boundedness::Trapped => words.trapped,
            Boundedness::Lienard => words.lienard,
            Boundedness::Escapes => words.escapes,
            _ => words.bounded_undecided,
        };
        self.say(why, &[]);
    }
}
