//! The order of a report: the model, the theorems, the numbers, the diagram and the simulations.

use bifurca_analysis::Error;
use bifurca_analysis::result::{BifurcationKind, Report, Scenario};

use bifurca_base::WarningCode;

use super::{Author, Block, latex, numbered};
use crate::FigureOptions;
use crate::context::Context;
use crate::figure::SCENARIOS;
use crate::phrase::Phrase;

/// The report as a LaTeX section. Its figures are the PDF files whose names begin with `stem`.
pub fn latex_section(
    report: &Report,
    options: &FigureOptions,
    stem: &str,
) -> Result<String, Error> {
    let context = Context::of(&report.header, options)?;
    let (mut author, words) = (Author::new(&context, Some(stem)), context.words);
    if report.header.is_cancelled() {
        author.cancelled();
    } else if !report.header.complete {
        author.say(words.incomplete, &[]);
    }
    let theory = report.theory.as_ref().filter(|part| !part.header.is_cancelled());
    let threshold = report.threshold.as_ref().filter(|part| !part.header.is_cancelled());
    let diagram = report.diagram.as_ref().filter(|part| !part.header.is_cancelled());
    author.model(report.theory.as_ref().and_then(|part| part.compartments.as_ref()));
    for warning in report
        .header
        .coded_warnings
        .iter()
        .filter(|own| matches!(own.code, WarningCode::OneCounter | WarningCode::Counters))
    {
        author.add_about(words.counters_left_out, &warning.names);
    }
    author.proportions();
    let laws = report
        .equilibria
        .as_ref()
        .map(|part| &part.conserved)
        .or(report.diagram.as_ref().map(|part| &part.conserved));
    author.conserved(laws.map_or(&[], Vec::as_slice));
    theory.iter().for_each(|part| {
        author.theory(part, threshold.and_then(|own| own.next_generation.as_ref()))
    });
    if let Some(part) = threshold {
        let is_listed = diagram.iter().flat_map(|own| &own.bifurcations).any(|point| {
            point.kind == BifurcationKind::Transcritical
                && part.critical_value.is_some_and(|value| {
                    Phrase::number(value, 6) == Phrase::number(point.parameter, 6)
                })
        });
        match theory.filter(|own| own.theorems.r0.is_some()) {
            Some(_) => author.r0_in_numbers(part),
            None => author.r0(part),
        }
        author.conclusions(part, !is_listed);
    }
    for part in report.equilibria.iter().filter(|part| !part.header.is_cancelled()) {
        author.heading(words.equilibria_heading);
        author.equilibria(part);
    }
    if let Some(part) = diagram {
        author.blocks.extend(report.scenarios.is_empty().then_some(Block::Room(0.55)));
        author.heading(words.bifurcations_heading);
        author.diagram(part);
        author.unfoldings(part, &report.unfoldings);
    }
    author.scenarios(&report.scenarios, stem);
    let more = context.space_words();
    for part in report.resetting.iter().filter(|part| !part.header.is_cancelled()) {
        author.heading(more.resetting_heading);
        author.resetting(part);
    }
    for part in report.turing.iter().filter(|part| !part.header.is_cancelled()) {
        author.heading(more.turing_heading);
        author.turing(part);
    }
    for part in report.wave.iter().filter(|part| !part.header.is_cancelled()) {
        author.heading(more.wave_heading);
        author.wave(part);
    }
    Ok(latex::section(&report.header.model, &author.blocks, words))
}

/// Of the most that a variable was. The integration does not vouch for the digits of less.
const DIED_OUT: f64 = 1e-7;

impl Author<'_> {
    fn scenarios(&mut self, scenarios: &[Scenario], stem: &str) {
        let (context, words) = (self.context, self.words);
        let Some(start) = scenarios.first().and_then(|own| own.simulation.run.states.first())
        else {
            return;
        };
        let varied =
            context.model.vary.first().map(|vary| &context.model.parameters[vary.parameter]);
        let place = |own: &Scenario| {
            let value =
                varied.and_then(|name| own.simulation.header.parameters.get_key_value(name));
            value
                .map_or(words.given_values.into(), |(name, &value)| self.place(name, value, own.r0))
        };
        let places = Vec::from_iter(scenarios.iter().map(place));
        let arguments = [
            ("state", context.state(start)),
            ("figure", self.reference("fig", "simulations")),
            ("first", places[0].clone()),
            ("last", places[places.len() - 1].clone()),
        ];
        self.blocks.push(Block::Room(0.16 + 0.37 * places.len() as f64));
        self.heading(words.simulations_heading);
        self.say(numbered(words.solutions_are_in, places.len()), &arguments);
        self.blocks.push(Block::Figure {
            files: SCENARIOS
                .iter()
                .take(places.len())
                .map(|suffix| format!("{stem}{suffix}.pdf"))
                .collect(),
            caption: Phrase::fill(numbered(words.solutions_caption, places.len()), &arguments),
            label: self.label("fig", "simulations"),
        });
        for (run, place) in scenarios.iter().map(|own| &own.simulation.run).zip(places) {
            let (Some(last), Some(&end)) = (run.states.last(), run.times.last()) else { continue };
            let most = |i: usize| {
                run.states
                    .iter()
                    .filter_map(|state| state.get(i))
                    .fold(0.0, |most: f64, x| most.max(x.abs()))
            };
            let state = Vec::from_iter(
                last.iter()
                    .enumerate()
                    .map(|(i, &x)| if x.abs() < DIED_OUT * most(i) { 0.0 } else { x }),
            );
            let arguments = [
                ("where", place),
                ("time", context.setting("t", end, 6)),
                ("state", context.state(&state)),
            ];
            self.add(words.scenario_ends, &arguments);
        }
    }
}
