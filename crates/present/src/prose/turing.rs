//! Diffusion-driven instabilities in words.

use std::f64::consts::TAU;

use bifurca_analysis::result::{Pattern, SpatialMode, Turing, TuringConditions, UniformState};

use super::{Author, numbered};
use crate::figure::{extent, k_squared, mode_name};
use crate::phrase::Phrase;

/// A sentence lists this many modes, or ranges of variables.
const MOST_LISTED: usize = 12;

fn between([low, high]: [f64; 2], name: &Phrase, [plain, tex]: [&str; 2]) -> Phrase {
    let (low, high) = (Phrase::number(low, 7), Phrase::number(high, 7));
    Phrase::compose(
        [&format!("# {plain} # {plain} #"), &format!("# {tex} # {tex} #")],
        [&low, name, &high],
    )
}

impl Author<'_> {
    fn diffusivity(&self, i: usize) -> Phrase {
        Phrase::compose(["D_#", "D_{#}"], [&self.context.name(&self.context.model.variables[i])])
    }

    /// `D_u = 1 and D_v = 10`.
    pub(super) fn coefficients(&self, diffusion: &[f64]) -> Phrase {
        let all = diffusion.iter().take(self.context.model.variables.len()).enumerate();
        self.listed(all.map(|(i, &d)| self.diffusivity(i).equals(Phrase::number(d, 6))))
    }

    pub(super) fn turing(&mut self, result: &Turing) {
        let (context, words) = (self.context, self.context.space_words());
        let (k, x) =
            (context.own_letter(&["k", "q", "kappa"]), context.own_letter(&["x", "xi", "s"]));
        let wave = Phrase::compose(["cos(#·#)", "\\cos(# #)"], [&k, &x]);
        let matrix =
            Phrase::compose(["J − #·D", "\\mathbf{J} - #\\,\\mathbf{D}"], [&k_squared(context)]);
        self.say(
            words.turing_intro,
            &[
                ("coefficients", self.coefficients(&result.diffusion)),
                ("wave", wave),
                ("matrix", matrix),
            ],
        );
        self.add(if result.equilibria.is_empty() { words.no_uniform_state } else { "" }, &[]);
        for (number, state) in result.equilibria.iter().enumerate() {
            self.uniform_state(state, &result.domain);
            if let Some(conditions) =
                state.conditions.as_ref().filter(|_| state.stable || number == 0)
            {
                self.conditions(state, conditions, number);
            }
        }
        for (name, part) in result
            .compared
            .iter()
            .flat_map(|name| result.comparisons.iter().map(move |own| (name, own)))
        {
            let setting = context.setting(
                name,
                part.header.parameters.get(name).copied().unwrap_or(f64::NAN),
                6,
            );
            let bands = Vec::from_iter(part.equilibria.iter().filter(|own| own.turing));
            let has = if bands.is_empty() { words.compared_without } else { words.compared_with };
            self.say(has, &[("setting", setting)]);
            for band in bands
                .iter()
                .filter(|own| !own.unbounded && own.other_bands.is_empty())
                .filter_map(|own| own.band)
            {
                self.add(
                    words.band_is,
                    &[("band", between(band, &k_squared(context), ["<", "<"]))],
                );
            }
        }
        result.pattern.iter().for_each(|pattern| self.pattern(pattern));
        if let (Some(name), Some(range)) = (&result.parameter, result.range) {
            let onset = |own: &bifurca_analysis::result::TuringOnset| {
                context
                    .setting(name, own.parameter, 8)
                    .then(" (")
                    .then(match own.k2 {
                        Some(k2) => k_squared(context).equals(Phrase::number(k2, 7)),
                        None => Phrase::compose(["# → ∞", "# \\to \\infty"], [&k_squared(context)]),
                    })
                    .then(")")
            };
            // States that are mirror images have the same onset.
            let mut onsets = Vec::from_iter(&result.onsets);
            onsets.dedup_by_key(|own| (own.parameter as f32, own.k2.map(|k2| k2 as f32)));
            let [from, to] = range.map(|end| Phrase::number(end, 8));
            let arguments = [
                ("p", context.name(name)),
                ("from", from),
                ("to", to),
                ("onsets", self.listed(onsets.into_iter().map(onset))),
            ];
            self.say(
                if result.onsets.is_empty() { words.no_onset } else { words.onsets_are },
                &arguments,
            );
            let intervals = self.listed(
                result
                    .unstable_intervals
                    .iter()
                    .map(|&own| between(own, &context.name(name), ["<"; 2])),
            );
            self.add(
                if result.unstable_intervals.is_empty() { "" } else { words.unstable_within },
                &[("intervals", intervals)],
            );
        }
        if !result.equilibria.is_empty() {
            self.figure("turing", words.dispersion_pointer, Phrase::of(words.dispersion_caption));
        }
    }

    fn uniform_state(&mut self, own: &UniformState, domain: &[f64]) {
        let (context, words) = (self.context, self.context.space_words());
        let verdict = match (own.turing, own.stable) {
            (true, _) => words.is_turing,
            (_, true) => words.stays_stable,
            _ => words.not_stable,
        };
        self.say(verdict, &[("state", context.state(&own.state))]);
        let Some(band) = own.band.filter(|_| own.turing) else { return };
        let (k2, mut bands) = (k_squared(context), [&[band], &own.other_bands[..]].concat());
        bands.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let endless = bands.pop_if(|_| own.unbounded);
        let listed = self.listed(bands.iter().map(|&band| between(band, &k2, ["<"; 2])));
        self.add(if bands.is_empty() { "" } else { words.band_is }, &[("band", listed)]);
        endless.iter().for_each(|band| {
            self.add(
                words.band_has_no_end,
                &[("start", k2.clone().equals(Phrase::number(band[0], 7)))],
            )
        });
        if let Some(fastest) = &own.fastest {
            let number = |value| Phrase::number(value, 7);
            let arguments = [
                ("k2", k2.equals(number(fastest.k2))),
                ("length", number(TAU / fastest.k2.sqrt())),
                ("growth", number(fastest.growth)),
                ("frequency", number(fastest.frequency)),
            ];
            self.add(words.fastest_is, &arguments);
            self.add(
                if fastest.frequency > 0.0 { words.fastest_oscillates } else { "" },
                &arguments,
            );
        }
        own.least_length.iter().for_each(|&length| {
            self.add(words.least_length, &[("length", Phrase::number(length, 7))])
        });
        if !domain.is_empty() {
            let sides = Vec::from_iter(domain.iter().map(|&side| Phrase::exact(side)));
            let domain = Phrase::compose(
                [["[0, #]"; 2], ["[0, #] × [0, #]", "[0, #] \\times [0, #]"]]
                    [sides.len().min(2) - 1],
                &sides,
            );
            let names =
                own.modes.iter().take(MOST_LISTED).map(|mode: &SpatialMode| mode_name(mode));
            let modes = Phrase::join(
                names.chain((own.modes.len() > MOST_LISTED).then(|| "…".into())),
                ", ",
            );
            let template = if own.unbounded {
                words.endless_modes
            } else if own.modes.is_empty() {
                words.no_mode
            } else {
                numbered(words.modes_are, own.modes.len())
            };
            self.add(template, &[("domain", domain), ("modes", modes)]);
        }
    }

    fn conditions(&mut self, state: &UniformState, own: &TuringConditions, number: usize) {
        let (context, words) = (self.context, self.context.space_words());
        let [first, second] = &context.model.variables[..] else { return };
        let (u, v) = (context.name(first), context.name(second));
        let (f, g) = (context.own_letter(&["f", "F", "P"]), context.own_letter(&["g", "G", "Q"]));
        let [fu, fv, gu, gv] = [[&f, &u], [&f, &v], [&g, &u], [&g, &v]]
            .map(|parts| Phrase::compose(["#_#", "#_{#}"], parts));
        let [du, dv] = [0, 1].map(|i| self.diffusivity(i));
        let determinant = Phrase::compose(["# # − # #", "# # - # #"], [&fu, &gv, &fv, &gu]);
        let weighted = Phrase::compose(["# # + # #"; 2], [&dv, &fu, &du, &gv]);
        let positive = |left: &Phrase| Phrase::compose(["# > 0"; 2], [left]);
        let discriminant = Phrase::compose(
            ["(#)² − 4 # # (#)", "(#)^2 - 4 # # (#)"],
            [&weighted, &du, &dv, &determinant],
        );
        let rows = [
            (Phrase::compose(["# + # < 0"; 2], [&fu, &gv]), own.trace, -1.0),
            (positive(&determinant), own.determinant, 1.0),
            (positive(&weighted), own.weighted_trace, 1.0),
            (positive(&discriminant), own.discriminant, 1.0),
        ];
        let row = |(condition, value, sign): (Phrase, f64, f64)| {
            vec![
                condition,
                Phrase::number(value, 6),
                if sign * value > 0.0 { words.yes } else { words.no }.into(),
            ]
        };
        let names = [("f", f), ("g", g), ("u", u), ("v", v)];
        self.say(words.conditions_intro, &names);
        let head = [words.condition, words.value, words.holds_column].map(Phrase::from).to_vec();
        let caption =
            Phrase::fill(words.conditions_caption, &[("state", context.state(&state.state))]);
        self.table(
            &format!("turing-{}", number + 1),
            caption,
            [head].into_iter().chain(rows.map(row)).collect(),
        );
        match own.critical_ratio {
            Some(ratio) => {
                let form = if own.second_is_faster { "#/# > #" } else { "#/# < #" };
                self.say(
                    words.critical_ratio,
                    &[(
                        "inequality",
                        Phrase::compose([form; 2], [&dv, &du, &Phrase::number(ratio, 8)]),
                    )],
                );
            }
            None => self.say(if state.stable { words.no_ratio } else { "" }, &[]),
        }
        own.peak_together.iter().for_each(|&together| {
            self.add(if together { words.peak_together } else { words.peak_opposite }, &names)
        });
    }

    fn pattern(&mut self, pattern: &Pattern) {
        let context = self.context;
        let range = |(i, name): (usize, &String)| {
            let ends = extent(pattern.states.iter().filter_map(|state| state.get(i).copied()))?;
            Some(between(ends, &context.name(name), ["≤", "\\le"]))
        };
        let ranges = self
            .listed(context.model.variables.iter().take(MOST_LISTED).enumerate().filter_map(range));
        self.say(
            context.space_words().pattern_is,
            &[("mode", Phrase::exact(pattern.half_waves.into())), ("ranges", ranges)],
        );
    }
}
