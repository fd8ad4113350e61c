//! Time series, spectra and orbit diagrams.

use bifurca_analysis::Error;
use bifurca_analysis::result::{Orbits, PowerSpectrum, Run, Sample, Scenario, Simulation};
use bifurca_plot::{Axis, Colour, Dash, Figure, Layer, Panel, Pen, Shape, Text, Xy};

use super::extent;
use super::wrapping::{wrapped, wrapped_line};
use crate::context::Context;
use crate::phrase::Phrase;

/// Without `--y`, a larger model shows only its infected.
const MOST_CURVES: usize = 8;
/// The ratio of sizes up to which variables share a panel: the first that gives few enough panels.
const ALIKE: [f64; 4] = [12.0, 30.0, 1e3, f64::INFINITY];
const MOST_PANELS: usize = 4;
/// In sides of its rectangle. A longer solution is drawn thin, so that its turns stay apart.
const LONG_PATH: f64 = 14.0;
/// In ems: about the height of a panel.
const LONGEST_LIST: f64 = 18.0;
pub(super) const DASHES: [Dash; 5] =
    [Dash::Solid, Dash::Dashed, Dash::DashDot, Dash::Dotted, Dash::LongDash];

impl Context<'_> {
    /// The pen of the kth of several curves. In black and white the dashes tell them apart.
    pub(super) fn series_pen(&self, k: usize) -> Pen {
        match self.is_mono() {
            true => {
                Pen::solid(self.series_colour(k / DASHES.len()), 1.0).with(DASHES[k % DASHES.len()])
            }
            false => Pen::solid(self.series_colour(k), 1.1).with(DASHES[k / 7 % DASHES.len()]),
        }
    }

    /// The kth of some starts, by the values in which it differs from the others.
    fn start_name(&self, starts: &[&[f64]], k: usize) -> Text {
        let differs = |&i: &usize| starts.iter().any(|own| own.get(i) != starts[0].get(i));
        let changed = Vec::from_iter(
            (0..self.model.variables.len()).filter(|_| k < starts.len()).filter(differs),
        );
        if changed.is_empty() || changed.len() > 4 {
            return Phrase::fill(
                self.words.start,
                &[("number", Phrase::number((k + 1) as f64, 6))],
            )
            .text();
        }
        let value = |&i: &usize| {
            let name = Phrase::compose(["#(0)"; 2], [&self.name(&self.model.variables[i])]);
            name.equals(Phrase::number(starts[k].get(i).copied().unwrap_or(f64::NAN), 4))
        };
        Phrase::join(changed.iter().map(value), ", ").text()
    }
}

/// Which quantities share a panel. Variables do if there is one run, and they are of like size and all infected or
/// all not. The infected may differ more, and come last.
fn groups(context: &Context, runs: &[&Run], states: &[&Vec<f64>]) -> Vec<Vec<String>> {
    let (model, variables) = (&context.model, &context.model.variables);
    let alone = |all: &[String]| all.iter().map(|text| vec![text.clone()]).collect();
    let is_large = variables.len() > MOST_CURVES || (runs.len() > 1 && variables.len() > 3);
    if !context.options.y.is_empty() || context.options.x.is_some() || is_large {
        let other =
            || variables.iter().find(|name| Some(*name) != context.options.x.as_ref()).cloned();
        let mut ordinates = context.ordinates();
        ordinates
            .iter_mut()
            .filter(|text| Some(&**text) == context.options.x.as_ref())
            .for_each(|text| *text = other().unwrap_or_default());
        return alone(&ordinates);
    }
    if runs.len() > 1 {
        return alone(variables);
    }
    let size = |i: usize| {
        let values = states.iter().filter_map(|state| state.get(i));
        values
            .map(|&x| model.angle(i).map_or(x, |angle| angle.wrapped(x)))
            .fold(0.0, |largest: f64, x| largest.max(x.abs()))
    };
    let grouped = |ratio: f64| {
        let mut groups: Vec<(bool, f64, Vec<String>)> = Vec::new();
        for (i, name) in variables.iter().enumerate() {
            let is_infected = model.infected.contains(&i);
            let alike = |own: &&mut (bool, f64, _)| {
                own.0 == is_infected
                    && (context.options.log_y
                        || size(i) == 0.0
                        || (size(i) / own.1).ln().abs()
                            < ratio.ln() * if is_infected { 1.5 } else { 1.0 })
            };
            match groups.iter_mut().find(alike) {
                Some(own) => own.2.push(name.clone()),
                None => groups.push((is_infected, size(i), vec![name.clone()])),
            }
        }
        groups.sort_by_key(|own| own.0);
        Vec::from_iter(groups.into_iter().map(|own| own.2))
    };
    ALIKE.into_iter().map(grouped).find(|own| own.len() <= MOST_PANELS).unwrap_or_default()
}

/// `result` is the `whole`, or one of its comparisons, which all have the same panels.
pub(super) fn series(
    context: &Context,
    result: &Simulation,
    whole: &Simulation,
) -> Result<Figure, Error> {
    let runs: Vec<&Run> = [&result.run].into_iter().chain(&result.other_runs).collect();
    let states = Vec::from_iter(
        [whole].into_iter().chain(&whole.comparisons).flat_map(|own| &own.run.states),
    );
    let mut groups = groups(context, &runs, &states);
    // Whatever was observed is drawn, unless the panels were chosen.
    let observed = context
        .options
        .data
        .iter()
        .filter(|_| context.options.y.is_empty())
        .flat_map(|data| data.quantities(context));
    groups.extend(Vec::from_iter(
        observed
            .filter(|own| groups.iter().flatten().all(|drawn| drawn != own))
            .map(|own| vec![own]),
    ));
    in_panels(context, result, &runs, &groups)
}

/// Observations of the kth quantity in a panel.
pub(super) fn observed(
    context: &Context,
    points: Vec<Xy>,
    k: usize,
    colour: Colour,
    of: Option<&Phrase>,
) -> Layer {
    let shape = [Shape::Circle, Shape::Square, Shape::Triangle, Shape::Diamond][k % 4];
    let data = Phrase::from(context.geometry_words().data);
    let legend = of.map_or(data.clone(), |own| own.clone().then(" (").then(data).then(")"));
    Layer::Points {
        points,
        shape: if of.is_some() { shape } else { Shape::Plus },
        colour,
        legend: Some(legend.text()),
    }
}

/// A solution in a report. `all` the report's solutions have the same panels and colours, and are low enough to share a page.
pub(super) fn scenario(
    context: &Context,
    result: &Simulation,
    all: &[Scenario],
) -> Result<Figure, Error> {
    let states = Vec::from_iter(all.iter().flat_map(|own| &own.simulation.run.states));
    let groups = groups(context, &[&result.run], &states);
    let mut figure = in_panels(context, result, &[&result.run], &groups)?;
    figure
        .panels
        .iter_mut()
        .for_each(|panel| panel.aspect = (0.34 / groups.len() as f64).max(0.125));
    Ok(figure)
}

fn in_panels(
    context: &Context,
    result: &Simulation,
    runs: &[&Run],
    groups: &[Vec<String>],
) -> Result<Figure, Error> {
    let by_time = context.options.x.is_none();
    let x =
        context.options.x.as_ref().map(|text| context.quantity("--x", text, &[])).transpose()?;
    let (mut panels, mut drawn) = (Vec::new(), 0);
    let starts = Vec::from_iter(
        runs.iter()
            .filter_map(|run| Some(&run.start).filter(|own| !own.is_empty()).or(run.states.first()))
            .map(Vec::as_slice),
    );
    for group in groups {
        let (mut layers, mut labels, mut before_blow_up) = (Vec::new(), Vec::new(), Vec::new());
        for text in group {
            let y = context.quantity("--y", text, &[])?;
            for (k, run) in runs.iter().enumerate() {
                let (mut x_of, mut y_of) = (x.as_ref().map(|x| x.evaluator()), y.evaluator());
                let place = |(&t, state): (&f64, &Vec<f64>)| {
                    [x_of.as_mut().map_or(t, |x_of| x_of(state, &[], t)), y_of(state, &[], t)]
                };
                let points: Vec<Xy> = run.times.iter().zip(&run.states).map(place).collect();
                let calm =
                    run.times.partition_point(|&t| run.blow_up.is_none_or(|end| t < 0.97 * end));
                before_blow_up.extend(points.iter().take(calm).map(|point| point[1]));
                let (pen, legend) = match (runs.len(), group.len()) {
                    (1, 1) => (context.series_pen(if context.is_mono() { 0 } else { drawn }), None),
                    (1, _) => (context.series_pen(drawn), Some(y.label.text())),
                    _ => (context.series_pen(k), Some(context.start_name(&starts, k))),
                };
                let angles = [x.as_ref().and_then(|x| x.angle), y.angle];
                let points = match result.header.discrete {
                    true => points.into_iter().map(|point| wrapped(point, angles)).collect(),
                    false => wrapped_line(points, angles),
                };
                layers.extend(path_layers(points, pen, legend, result.header.discrete, by_time));
            }
            if let Some(points) = context
                .options
                .data
                .as_ref()
                .map(|data| data.series(context, text))
                .transpose()?
                .flatten()
            {
                let colour = if runs.len() == 1 && group.len() > 1 {
                    context.series_colour(drawn)
                } else {
                    Colour::BLACK
                };
                layers.push(observed(context, points, labels.len(), colour, Some(&y.label)));
            }
            drawn += 1;
            labels.push(y.label);
        }
        let label = Phrase::join(labels, ", ").text();
        // The legend names the curves, so a long list of them is not repeated on the axis.
        let is_long = group.len() > 1 && label.width(1.0) > LONGEST_LIST;
        let mut panel =
            context.panel(if is_long { Text::default() } else { label }, layers, groups.len());
        panel.y.focus = extent(before_blow_up.into_iter())
            .filter(|_| runs.iter().any(|run| run.blow_up.is_some()));
        panels.push(panel);
    }
    let label = x.map_or_else(|| context.name("t"), |x| x.label);
    Ok(context.figure(
        Axis {
            tight: by_time && context.options.data.is_none(),
            whole: by_time && result.header.discrete,
            ..Axis::labelled(label.text())
        },
        panels,
    ))
}

/// Points as shares of the rectangle that holds them.
fn shares(points: &[Xy]) -> Vec<Xy> {
    let ends = [0, 1].map(|k| extent(points.iter().map(|own| own[k])).unwrap_or_default());
    points
        .iter()
        .map(|own| {
            [0, 1].map(|k| (own[k] - ends[k][0]) / (ends[k][1] - ends[k][0]).max(f64::MIN_POSITIVE))
        })
        .collect()
}

fn length(line: &[Xy]) -> f64 {
    shares(line)
        .windows(2)
        .map(|pair| (pair[1][0] - pair[0][0]).hypot(pair[1][1] - pair[0][1]))
        .filter(|own| own.is_finite())
        .sum()
}

/// Without those that fall on an earlier one, so that a few places are drawn as a few dots.
pub(super) fn distinct(points: &[Xy]) -> Vec<Xy> {
    let mut cells = std::collections::BTreeSet::new();
    points
        .iter()
        .zip(shares(points))
        .filter(|own| cells.insert(own.1.map(|share| (2000.0 * share) as i32)))
        .map(|own| *own.0)
        .collect()
}

/// A solution as a line or, for a map, as dots; against time a thin line joins those.
pub(super) fn path_layers(
    points: Vec<Xy>,
    pen: Pen,
    legend: Option<Text>,
    discrete: bool,
    by_time: bool,
) -> Vec<Layer> {
    if !discrete {
        let thin = !by_time && length(&points) > LONG_PATH;
        return vec![Layer::Line {
            points,
            pen: Pen { width: if thin { 0.4 } else { pen.width }, ..pen },
            arrows: if by_time || thin { 0 } else { 3 },
            legend,
        }];
    }
    let dots = Layer::Cloud {
        points: if by_time { points.clone() } else { distinct(&points) },
        colour: pen.colour,
        legend: legend.clone().filter(|_| !by_time),
    };
    let joined = (by_time && points.len() <= 2000)
        .then(|| Layer::line(points, Pen { width: 0.55, ..pen }, legend));
    joined.into_iter().chain([dots]).collect()
}

pub(super) fn spectrum(
    context: &Context,
    spectrum: &PowerSpectrum,
) -> Result<Option<Figure>, Error> {
    let Some([_, highest]) = extent(spectrum.power.iter().copied()).filter(|ends| ends[1] > 0.0)
    else {
        return Ok(None);
    };
    let points: Vec<Xy> = spectrum
        .frequencies
        .iter()
        .zip(&spectrum.power)
        .map(|(&frequency, &power)| [frequency, power])
        .collect();
    let reach = points
        .iter()
        .rfind(|point| point[1] > 1e-6 * highest)
        .map_or(1.0, |point| (1.3 * point[0]).min(points[points.len() - 1][0]));
    let label = Phrase::fill(
        context.words.power_of,
        &[("quantity", context.quantity("--y", &spectrum.of, &[])?.label)],
    );
    let y = Axis {
        log: true,
        limits: Some([1e-9 * highest, 5.0 * highest]),
        ..Axis::labelled(label.text())
    };
    let panel = Panel {
        y,
        layers: vec![Layer::line(points, Pen { width: 0.7, ..context.series_pen(0) }, None)],
        aspect: 0.5,
    };
    let mut figure =
        context.figure(Axis::labelled(Phrase::from(context.words.frequency).text()), vec![panel]);
    // The user's limits are those of the time series.
    (figure.x.limits, figure.x.log) = (Some([0.0, reach]), false);
    Ok(Some(figure))
}

pub(super) fn orbits(context: &Context, result: &Orbits) -> Result<Figure, Error> {
    let free = [result.parameter.as_str()];
    let x =
        context.quantity("--x", context.options.x.as_ref().unwrap_or(&result.parameter), &free)?;
    let runs: Vec<_> = result.samples.chunk_by(|a, b| a.start == b.start).collect();
    let colour = |k: usize| if runs.len() == 1 { Colour::BLACK } else { context.series_colour(k) };
    let (ordinates, mut panels, mut x_of) = (context.ordinates(), Vec::new(), x.evaluator());
    for text in &ordinates {
        let y = context.quantity("--y", text, &free)?;
        let mut y_of = y.evaluator();
        let mut layers = Vec::new();
        for (k, samples) in runs.iter().enumerate() {
            let states = samples
                .iter()
                .flat_map(|sample| sample.states.iter().map(|state| (state, [sample.parameter])));
            let points = states
                .map(|(state, parameter)| {
                    [x_of(state, &parameter, 0.0), y_of(state, &parameter, 0.0)]
                })
                .collect();
            layers.push(Layer::Cloud {
                points,
                colour: colour(k),
                legend: (runs.len() > 1).then(|| {
                    context.start_name(&Vec::from_iter(result.starts.iter().map(Vec::as_slice)), k)
                }),
            });
        }
        let label = if result.maxima_of.as_ref() == Some(text) {
            Phrase::fill(context.words.maxima_of, &[("quantity", y.label.clone())])
        } else {
            y.label.clone()
        };
        panels.push(Panel {
            aspect: if ordinates.len() == 1 { 0.5 } else { 0.3 },
            ..context.panel(label.text(), layers, 1)
        });
    }

    let mut curves = |value: fn(&Sample) -> Option<f64>| {
        let mut place = |sample: &Sample| {
            let x = sample
                .states
                .first()
                .map_or(f64::NAN, |state| x_of(state, &[sample.parameter], 0.0));
            [x, value(sample).unwrap_or(f64::NAN)]
        };
        let mut layers = Vec::new();
        for (k, samples) in runs.iter().enumerate() {
            // The values are evenly spaced, but for the gaps that a cancellation leaves.
            let steps = samples.windows(2).map(|pair| pair[1].parameter - pair[0].parameter);
            let widest = 1.5 * steps.fold(f64::INFINITY, f64::min);
            for run in samples.chunk_by(|a, b| b.parameter - a.parameter < widest) {
                let pen = Pen::solid(context.series_colour(k), 0.6);
                layers.push(Layer::line(run.iter().map(&mut place).collect(), pen, None));
            }
        }
        layers
    };
    if result.samples.iter().any(|sample| sample.rotation_number.is_some()) {
        let y = Axis::labelled(Phrase::from(context.words.rotation_number).text());
        panels.push(Panel { y, layers: curves(|sample| sample.rotation_number), aspect: 0.3 });
    }
    let mut layers = vec![Layer::Guide { value: 0.0, vertical: false }];
    layers.extend(curves(|sample| sample.lyapunov));
    // At a superstable orbit the exponent has no lower limit.
    let mut exponents: Vec<f64> =
        result.samples.iter().filter_map(|sample| sample.lyapunov).collect();
    exponents.sort_by(f64::total_cmp);
    let focus = exponents.last().map(|&highest| {
        [(1.2 * exponents[exponents.len() / 25]).max(exponents[0]).min(0.0), highest.max(0.0)]
    });
    panels.push(Panel {
        y: Axis { focus, ..Axis::labelled(Phrase::from(context.words.lyapunov).text()) },
        layers,
        aspect: 0.22,
    });
    Ok(context.figure(Axis { tight: true, ..Axis::labelled(x.label.text()) }, panels))
}

pub(super) fn dot(at: Xy, colour: Colour) -> Layer {
    Layer::Marker { at, shape: Shape::Dot, colour, filled: true, name: None, labelled: false }
}
