//! What each result looks like as a figure.

mod compartments;
mod coordinate;
mod curve_names;
mod curve_styles;
mod curves;
mod diagram;
mod disc;
mod eigenvalues;
mod flow_arrows;
mod framing;
mod graphs;
mod inks;
mod outbreak;
mod portrait;
mod repeats;
mod resetting;
mod sensitivity;
mod spatial;
mod time;
mod turing;
mod wave;
mod wrapping;

use bifurca_analysis::Error;
use bifurca_analysis::result::{Header, Outcome, PortraitKind, Report, Scenario};
use bifurca_base::Warning;
use bifurca_model::Model;
use bifurca_plot::{Axis, Figure, Layer, Panel, Text};

use crate::FigureOptions;
use crate::context::{Context, invalid};
use crate::phrase::Phrase;

pub(crate) use curve_names::region_name;
pub use diagram::{Drawn, drawn_points};
pub(crate) use diagram::{is_against_r0 as diagram_is_against_r0, stretches};
pub(crate) use inks::Stability;
pub(crate) use outbreak::is_against_r0 as outbreak_is_against_r0;

pub(crate) use sensitivity::MOST_BARS;
pub(crate) use turing::{k_squared, mode_name};
pub(crate) use wave::{moving_frame, speed_symbol};

/// The figures of a report's simulations.
pub(crate) const SCENARIOS: [&str; 2] = ["-simulation", "-simulation-2"];
/// The profile and the orbit of each of the first fronts.
const FRONTS: [[&str; 2]; 4] =
    [["", "-plane"], ["-2", "-2-plane"], ["-3", "-3-plane"], ["-4", "-4-plane"]];
/// Twelve centimetres.
const WIDTH: f64 = 12.0 / 2.54 * 72.0;

/// A figure, with what is added to the result's name to name its file.
#[derive(Debug, Clone, PartialEq)]
pub struct NamedFigure {
    pub suffix: &'static str,
    pub figure: Figure,
    pub warnings: Vec<Warning>,
}

/// The figures of a result. Some results have none.
pub fn figures(outcome: &Outcome, options: &FigureOptions) -> Result<Vec<NamedFigure>, Error> {
    let context = Context::of(outcome.header(), options)?;
    check_numbers(options)?;
    let mut warnings = Vec::new();
    let plain = FigureOptions { xlim: None, log_x: false, height: None, ..options.clone() };
    let unscaled = Context::new(context.model.clone(), &plain)?;
    // The ends and scales that the user chose are those of a result's first figure.
    let unlimited = FigureOptions { ylim: None, log_y: false, ..plain.clone() };
    let free = Context::new(context.model.clone(), &unlimited)?;
    let drawn = match outcome {
        Outcome::Diagram(result) => {
            let along =
                FigureOptions { xlim: options.xlim, log_x: options.log_x, ..unlimited.clone() };
            let spectra =
                eigenvalues::figure(&Context::new(context.model.clone(), &along)?, result)?;
            vec![
                ("", Some(diagram::figure(&context, result, &mut warnings)?)),
                ("-eigenvalues", spectra),
            ]
        }
        Outcome::Threshold(result) => {
            // The axes that the user chose are those of an outbreak's figure, if there is one.
            let sizes = outbreak::figure(&context, result);
            let bars = if sizes.is_some() { &unscaled } else { &context };
            vec![
                ("", sensitivity::elasticities(bars, result)),
                ("-outbreak", sizes),
                ("-prcc", sensitivity::correlations(&unscaled, result.uncertainty.as_ref())),
            ]
        }
        Outcome::Theory(result) => vec![
            ("", result.compartments.as_ref().map(|own| compartments::figure(&context, own))),
            ("-prcc", sensitivity::correlations(&unscaled, result.uncertainty.as_ref())),
        ],
        Outcome::Simulation(result) => {
            let spectrum = result
                .spectrum
                .as_ref()
                .map(|spectrum| time::spectrum(&context, spectrum))
                .transpose()?;
            let series = side_by_side(
                &context,
                (&**result, &result.comparisons[..], &result.compared),
                |own| &own.header,
                |context, own| time::series(context, own, result).map(Some),
            )?;
            warnings.extend(options.data.iter().flat_map(|data| data.warnings(&context)));
            warnings.extend(
                options.data.as_ref().and_then(|data| data.outside(&context, &result.run.times)),
            );
            vec![("", series), ("-spectrum", spectrum.flatten())]
        }
        Outcome::Curves(result) => vec![("", Some(curves::figure(&context, result)?))],
        Outcome::Orbits(result) => vec![("", Some(time::orbits(&context, result)?))],
        Outcome::Portrait(result) if result.kind == PortraitKind::Graph => {
            if options.data.is_some() {
                return Err(crate::context::invalid(
                    "--data is drawn over solutions, and --graph has none",
                ));
            }
            vec![("", Some(graphs::of_expressions(&context, result)?))]
        }
        Outcome::Portrait(result) => {
            let all = (&**result, &result.comparisons[..], &result.compared);
            warnings.extend(options.data.iter().flat_map(|data| data.warnings(&context)));
            vec![
                (
                    "",
                    side_by_side(
                        &context,
                        all,
                        |own| &own.header,
                        |context, own| portrait::figure(context, own).map(Some),
                    )?,
                ),
                (
                    "-infinity",
                    side_by_side(
                        &free,
                        all,
                        |own| &own.header,
                        |context, own| Ok(disc::figure(context, own)),
                    )?,
                ),
                ("-return-map", side_by_side(&free, all, |own| &own.header, graphs::return_map)?),
            ]
        }
        Outcome::Turing(result) => {
            let pattern = result
                .pattern
                .as_ref()
                .map(|own| turing::pattern(&free, result, own))
                .transpose()?;
            vec![
                ("", turing::dispersion(&context, result)),
                ("-pattern", pattern),
                ("-mode", turing::mode(&free, result)),
                ("-region", result.plane.as_ref().map(|plane| turing::region(&free, plane))),
            ]
        }
        Outcome::Wave(result) => {
            let mut drawn = vec![("-speed", wave::speeds(&free, result))];
            for (front, [own, plane]) in result.fronts.iter().zip(FRONTS) {
                let axes = if own.is_empty() { &context } else { &free };
                drawn.extend([
                    (own, Some(wave::profile(axes, front)?)),
                    (plane, wave::orbit(&free, front)),
                ]);
            }
            drawn.rotate_left(1);
            drawn
        }
        Outcome::Resetting(result) => vec![
            ("", resetting::response(&context, result)),
            ("-new-phases", resetting::transition(&free, result)),
            ("-isochrons", resetting::isochrons(&free, result)),
            ("-map", resetting::map(&free, result)),
        ],
        Outcome::Report(report) => of_report(&context, &unscaled, report, &mut warnings)?,
        _ => Vec::new(),
    };
    let named = |(suffix, figure): (_, Option<Figure>)| {
        let mut figure = figure?;
        if outcome.header().is_cancelled() {
            let before = figure.title.map_or(Text::default(), |title| title.then(Text::plain(" ")));
            figure.title = Some(before.then(Text::plain(context.words.cancelled_figure)));
        }
        Some(NamedFigure { suffix, figure, warnings: std::mem::take(&mut warnings) })
    };
    Ok(drawn.into_iter().filter_map(named).collect())
}

/// The figure of a result or, if values of a parameter are compared, those of its parts as lettered panels.
fn side_by_side<T>(
    context: &Context,
    (whole, parts, compared): (&T, &[T], &Option<String>),
    header: fn(&T) -> &Header,
    draw: impl Fn(&Context, &T) -> Result<Option<Figure>, Error>,
) -> Result<Option<Figure>, Error> {
    let Some(name) = compared.as_ref().filter(|_| !parts.is_empty()) else {
        return draw(context, whole);
    };
    let mut figures = Vec::new();
    for part in parts {
        let own = Context::of(header(part), context.options)?;
        let title =
            header(part).parameters.get(name).map(|&value| own.setting(name, value, 6).text());
        for mut figure in draw(&own, part)?.into_iter() {
            let room = if figure.panels.len() == 1 { 0.68 } else { 0.42 };
            figure.panels.iter_mut().for_each(|panel| panel.aspect = panel.aspect.max(room));
            figures.push(Figure { title: title.clone(), ..figure });
        }
    }
    Ok((!figures.is_empty())
        .then(|| Figure { parts: figures, ..context.figure(Axis::default(), Vec::new()) }))
}

/// Whether two axes are nearly as long. They are then drawn to one scale, so that a circle is round.
fn are_alike([[left, right], [low, high]]: [[f64; 2]; 2]) -> bool {
    (0.75..1.1).contains(&((high - low) / (right - left)))
}

/// The axes that the user chose are those of the diagram, or of an outbreak's figure.
fn of_report(
    context: &Context,
    unscaled: &Context,
    report: &Report,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<(&'static str, Option<Figure>)>, Error> {
    let (shown, threshold) = (
        report.diagram.as_ref().filter(|diagram| !diagram.branches.is_empty()),
        report.threshold.as_ref(),
    );
    let mut drawn = vec![
        ("-diagram", shown.map(|result| diagram::figure(context, result, warnings)).transpose()?),
        ("-elasticities", threshold.and_then(|result| sensitivity::elasticities(unscaled, result))),
        ("-outbreak", threshold.and_then(|result| outbreak::figure(context, result))),
        (
            "-prcc",
            threshold.and_then(|result| {
                sensitivity::correlations(unscaled, result.uncertainty.as_ref())
            }),
        ),
        (
            "-compartments",
            report
                .theory
                .as_ref()
                .and_then(|part| Some(compartments::figure(unscaled, part.compartments.as_ref()?))),
        ),
    ];
    let FigureOptions { width, style, language, .. } = *context.options;
    let plain = FigureOptions { width, style, language, ..FigureOptions::default() };
    let bare = Context::new(context.model.clone(), &plain)?;
    let front = report.wave.as_ref().and_then(|part| part.fronts.first());
    drawn.extend([
        ("-turing", report.turing.as_ref().and_then(|part| turing::dispersion(&bare, part))),
        ("-wave", front.map(|front| wave::profile(&bare, front)).transpose()?),
        ("-resetting", report.resetting.as_ref().and_then(|part| resetting::response(&bare, part))),
    ]);
    for (Scenario { simulation, .. }, suffix) in report.scenarios.iter().zip(SCENARIOS) {
        drawn.push((
            suffix,
            Some(time::scenario(
                &Context::of(&simulation.header, &plain)?,
                simulation,
                &report.scenarios,
            )?),
        ));
    }
    Ok(drawn)
}

/// Finds the mistakes in labels and options that can be found before anything is computed.
pub fn check_options(model: &Model, options: &FigureOptions) -> Result<(), Error> {
    let context = Context::new(model.clone(), options)?;
    let axes = options
        .x
        .iter()
        .map(|text| ("--x", text))
        .chain(options.y.iter().map(|text| ("--y", text)));
    for (origin, text) in
        axes.filter(|(_, text)| !["R0", "period", "rotation_number"].contains(&text.trim()))
    {
        context.quantity(origin, text, &[])?;
    }
    options.data.iter().try_for_each(|data| data.check(&context))?;
    check_numbers(options)
}

fn check_numbers(options: &FigureOptions) -> Result<(), Error> {
    if [options.width, options.height].iter().flatten().any(|size| !(50.0..=3000.0).contains(size))
    {
        return Err(invalid(
            "the width and the height of a figure should be between 2 cm and 100 cm",
        ));
    }
    if options.y.len() > 12 {
        return Err(invalid("a figure holds at most 12 panels"));
    }
    for (flag, limits, log) in
        [("--xlim", options.xlim, options.log_x), ("--ylim", options.ylim, options.log_y)]
    {
        match limits {
            Some([low, high]) if !(low < high && (high - low).is_finite()) => {
                return Err(invalid(format!(
                    "the range of {flag} is empty or reversed; write the smaller end first"
                )));
            }
            Some([low, _]) if log && low < 0.0 => {
                return Err(invalid(format!(
                    "a logarithmic axis has no negative values; change {flag}"
                )));
            }
            _ => {}
        }
    }
    Ok(())
}

impl Context<'_> {
    /// What is drawn against space: the quantities that were asked for, or the first few variables.
    fn along_space(&self) -> Vec<String> {
        const MOST: usize = 4;
        let all = if self.options.y.is_empty() {
            &self.model.variables[..self.model.variables.len().min(MOST)]
        } else {
            &self.options.y
        };
        all.to_vec()
    }

    /// A panel with the user's vertical options, as one of `count`.
    fn panel(&self, label: Text, layers: Vec<Layer>, count: usize) -> Panel {
        let y =
            Axis { log: self.options.log_y, limits: self.options.ylim, ..Axis::labelled(label) };
        Panel { y, layers, aspect: [0.58, 0.36, 0.27][count.clamp(1, 3) - 1] }
    }

    /// A figure with the user's size, title and horizontal options.
    fn figure(&self, x: Axis, panels: Vec<Panel>) -> Figure {
        let (options, name) = (self.options, &self.model.name);
        Figure {
            name: name.clone(),
            title: options
                .title
                .as_ref()
                .map(|title| Text::plain(if title.is_empty() { name } else { title })),
            x: Axis { log: x.log || options.log_x, limits: options.xlim.or(x.limits), ..x },
            panels,
            width: options.width.unwrap_or(WIDTH),
            height: options.height,
            ..Figure::default()
        }
    }
}

/// The least and the greatest of the finite values.
pub(crate) fn extent(values: impl Iterator<Item = f64>) -> Option<[f64; 2]> {
    values
        .filter(|value| value.is_finite())
        .map(|value| [value; 2])
        .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

/// A short name for each of the strains that has a compartment among `present`: its first that
/// begins with I, as the infectious usually do, or else its first.
fn strain_labels(context: &Context, strains: &[Vec<String>], present: &[String]) -> Vec<Phrase> {
    let label = |strain: &Vec<String>| {
        let own: Vec<&String> = strain
            .iter()
            .filter(|name| strains.iter().filter(|other| other.contains(name)).count() == 1)
            .collect();
        let name = own.iter().find(|name| name.starts_with(['I', 'i'])).or(own.first())?;
        own.iter().any(|name| present.contains(name)).then(|| context.name(name))
    };
    strains.iter().filter_map(label).collect()
}
