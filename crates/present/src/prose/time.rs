//! Simulations and orbit diagrams.

use bifurca_analysis::result::{Orbits, Simulation};

use super::{Author, Block, count};
use crate::phrase::Phrase;

/// A longer list of changes of period is left to the saved result.
const MOST_STRETCHES: usize = 14;

impl Author<'_> {
    pub(super) fn simulation(&mut self, result: &Simulation) {
        for part in &result.comparisons {
            self.compared_heading(&result.compared, &part.header);
            self.simulation(part);
        }
        if !result.comparisons.is_empty() {
            return;
        }
        let (context, words) = (self.context, self.words);
        let time = |t: f64| context.setting("t", t, 7);
        for run in [&result.run].into_iter().chain(&result.other_runs) {
            let (Some(first), Some(last), Some(&end)) = (
                Some(&run.start).filter(|own| !own.is_empty()).or(run.states.first()),
                run.states.last(),
                run.times.last(),
            ) else {
                continue;
            };
            let mut details = vec![match run.blow_up {
                Some(t) => Phrase::fill(words.blows_up, &[("time", time(t))]),
                None => Phrase::fill(
                    words.ends_at,
                    &[("time", time(end)), ("state", context.state(last))],
                ),
            }];
            let peak = |(peak, t): (f64, f64)| {
                Phrase::fill(words.peak, &[("value", Phrase::number(peak, 6)), ("time", time(t))])
            };
            details.extend(run.peak.zip(run.peak_time).map(peak));
            details.extend(
                run.final_size.map(|size| {
                    Phrase::fill(words.final_size, &[("value", Phrase::number(size, 6))])
                }),
            );
            details.extend(run.rotation_number.map(|number| {
                Phrase::fill(
                    words.rotation_is,
                    &[("value", Phrase::number((1e4 * number).round() / 1e4, 8))],
                )
            }));
            if run.final_size.is_some() && !result.final_size_of.is_empty() {
                details.push(Phrase::fill(
                    words.final_size_of,
                    &[("names", self.names(&result.final_size_of))],
                ));
            }
            self.blocks.push(Block::Item(
                Phrase::fill(words.from_state, &[("state", context.state(first))]),
                details,
            ));
        }
        let lines = result
            .spectrum
            .iter()
            .flat_map(|spectrum| spectrum.frequencies.iter().zip(&spectrum.power));
        if let Some((frequency, _)) =
            lines.max_by(|a, b| a.1.total_cmp(b.1)).filter(|line| *line.1 > 0.0)
        {
            self.say(words.strongest_period, &[("value", Phrase::number(1.0 / frequency, 3))]);
        }
    }

    pub(super) fn orbits(&mut self, result: &Orbits) {
        let words = self.words;
        for samples in result.samples.chunk_by(|a, b| a.start == b.start) {
            // An exponent this small beside the others is that of a cycle or a torus.
            let scale =
                samples.iter().filter_map(|sample| sample.lyapunov).map(f64::abs).sum::<f64>()
                    / samples.len() as f64;
            let behaviour = |sample: &bifurca_analysis::result::Sample| match (
                sample.period,
                sample.states.len(),
            ) {
                (_, 0) => words.no_attractor.into(),
                (None, 1) if result.maxima_of.is_some() => words.at_rest.into(),
                (Some(period), _) => Phrase::fill(words.has_period, &[("number", count(period))]),
                _ if sample.lyapunov.is_some_and(|exponent| exponent > 0.05 * scale) => {
                    words.chaos.into()
                }
                _ => words.no_period.into(),
            };
            let mut stretches: Vec<_> =
                samples.chunk_by(|a, b| behaviour(a) == behaviour(b)).collect();
            let mut lengths: Vec<usize> = stretches.iter().map(|stretch| stretch.len()).collect();
            lengths.sort_unstable_by(|a, b| b.cmp(a));
            stretches.retain(|stretch| {
                stretch.len() > lengths.get(MOST_STRETCHES).copied().unwrap_or(0)
            });
            let row = |stretch: &&[_]| {
                let [first, last]: [&bifurca_analysis::result::Sample; 2] =
                    [&stretch[0], &stretch[stretch.len() - 1]];
                vec![
                    Phrase::number(first.parameter, 5),
                    Phrase::number(last.parameter, 5),
                    behaviour(first),
                ]
            };
            self.say(
                words.orbits_intro,
                &[
                    ("p", self.context.name(&result.parameter)),
                    ("number", count(samples[0].start + 1)),
                ],
            );
            self.table("orbits", Phrase::default(), stretches.iter().map(row).collect());
        }
    }
}
