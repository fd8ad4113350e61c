//! The graphs of expressions, and return maps.

use bifurca_analysis::Error;
use bifurca_analysis::result::Portrait;
use bifurca_plot::{Axis, Colour, Figure, Layer, Panel, Pen};

use super::extent;
use super::framing::{Sample, framed};
use super::time::{DASHES, distinct};
use crate::context::Context;
use crate::phrase::Phrase;

/// Values that are compared share the panel, since that is what shows how a function changes.
pub(super) fn of_expressions(context: &Context, whole: &Portrait) -> Result<Figure, Error> {
    let parts =
        if whole.comparisons.is_empty() { std::slice::from_ref(whole) } else { &whole.comparisons };
    let (mut layers, mut samples, mut labels) =
        (vec![Layer::Guide { value: 0.0, vertical: false }], Vec::new(), Vec::new());
    for (k, part) in parts.iter().enumerate() {
        let setting = whole
            .compared
            .as_ref()
            .and_then(|name| Some(context.setting(name, *part.header.parameters.get(name)?, 6)));
        labels =
            Vec::from_iter(part.graphs.iter().map(|own| context.formula(&own.expression, false)));
        for ((j, graph), label) in part.graphs.iter().enumerate().zip(&labels) {
            let (pen, legend) = match &setting {
                None => (context.series_pen(j), (labels.len() > 1).then(|| label.clone())),
                Some(setting) if labels.len() == 1 => {
                    (context.series_pen(k), Some(setting.clone()))
                }
                Some(setting) => (
                    context.series_pen(k).with(DASHES[j % DASHES.len()]),
                    Some(label.clone().then(", ").then(setting.clone())),
                ),
            };
            layers.extend(
                graph
                    .lines
                    .iter()
                    .map(|line| Layer::line(line.clone(), pen, legend.as_ref().map(Phrase::text))),
            );
            layers.extend(
                (graph.expression.trim() == "R0")
                    .then_some(Layer::Guide { value: 1.0, vertical: false }),
            );
            // Only a pole is cut off.
            samples.extend(graph.lines.iter().flatten().map(|own| Sample {
                value: own[1],
                weight: 1.0,
                matters: graph.lines.len() == 1,
                is_landmark: graph.lines.len() == 1,
            }));
        }
    }
    let label = if let [only] = &labels[..] { only.text() } else { Default::default() };
    let mut panel = context.panel(label, layers, 1);
    panel.y.focus = framed(samples).filter(|own| own.1).map(|own| own.0);
    let x = whole.axes.first().map(|name| context.name(name).text()).unwrap_or_default();
    Ok(context.figure(Axis { tight: true, ..Axis::labelled(x) }, vec![panel]))
}

pub(super) fn return_map(context: &Context, portrait: &Portrait) -> Result<Option<Figure>, Error> {
    let Some(map) = &portrait.return_map else { return Ok(None) };
    let Some([low, high]) = extent(map.values.iter().copied()) else { return Ok(None) };
    // A cycle gives one point, which should not be spread into its rounding errors.
    let margin = (0.05 * (high - low))
        .max(if high - low < 1e-3 * high.abs() { 0.1 * high.abs() } else { 0.0 })
        .max(f64::MIN_POSITIVE.sqrt());
    let (ends, label, words) = (
        [low - margin, high + margin],
        context.quantity("--y", &map.of, &[])?.label,
        context.geometry_words(),
    );
    let points = distinct(
        &[
            Vec::from_iter(map.values.windows(2).map(|pair| [pair[0], pair[1]])),
            vec![[ends[0] - margin; 2], [ends[1] + margin; 2]],
        ]
        .concat(),
    );
    let colour = context.series_colour(0);
    let layers = vec![
        Layer::line(ends.map(|end| [end; 2]).into(), Pen::solid(Colour::grey(110), 0.5), None),
        Layer::Cloud { points, colour, legend: None },
    ];
    let axis = |index: &str| {
        let template = if map.maxima { words.nth_maximum } else { words.nth_sample };
        let name = Phrase::fill(
            template,
            &[("quantity", label.clone()), ("n", Phrase::math(index, index))],
        );
        Axis { limits: Some(ends), ..Axis::labelled(name.text()) }
    };
    Ok(Some(Figure {
        isometric: true,
        ..context.figure(axis("n"), vec![Panel { y: axis("n + 1"), layers, aspect: 0.7 }])
    }))
}
