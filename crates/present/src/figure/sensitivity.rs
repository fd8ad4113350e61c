//! The influence of each parameter on R0, as sorted bars.

use bifurca_analysis::result::{IndexMap, Threshold, Uncertainty};
use bifurca_plot::{Axis, Colour, Figure, Layer, Panel, Pen, Text};

use super::inks::{BLUE, VERMILION};
use super::{WIDTH, extent};
use crate::context::Context;
use crate::phrase::Phrase;
use crate::prose::by_influence;

pub(crate) const MOST_BARS: usize = 24;
/// The height of a bar with its gap, in points.
const ROW: f64 = 15.0;

pub(super) fn elasticities(context: &Context, threshold: &Threshold) -> Option<Figure> {
    bars(context, &threshold.elasticities, context.words.elasticity_axis, 3)
}

/// A correlation's third decimal is that of the sample.
pub(super) fn correlations(context: &Context, own: Option<&Uncertainty>) -> Option<Figure> {
    bars(context, &own?.prcc, context.words.prcc_axis, 2)
}

fn bars(
    context: &Context,
    measures: &IndexMap<String, f64>,
    axis: &str,
    decimals: usize,
) -> Option<Figure> {
    let mut bars = by_influence(measures);
    bars.truncate(MOST_BARS);
    bars.sort_by(|a, b| a.1.total_cmp(&b.1));
    let [low, high] = extent(bars.iter().map(|bar| bar.1))?;
    let room = 0.17 * (high.max(0.0) - low.min(0.0));
    let mut layers = Vec::new();
    for (&(_, value), row) in bars.iter().zip((0..).map(f64::from)) {
        let colour = if value > 0.0 {
            context.ink(VERMILION, Colour::grey(90))
        } else {
            context.ink(BLUE, Colour::grey(170))
        };
        let polygon =
            vec![[0.0, row - 0.33], [value, row - 0.33], [value, row + 0.33], [0.0, row + 0.33]];
        let number = if value.abs() < 0.1f64.powi(decimals as i32) {
            Phrase::number(value, 1).text()
        } else {
            Text::math(format!("{value:.decimals$}"))
        };
        layers.push(Layer::Area { polygons: vec![polygon], colour, legend: None });
        layers.push(Layer::Note {
            at: [value, row],
            text: number,
            anchor: [f64::from(value < 0.0), 0.5],
        });
    }
    layers.push(Layer::line(
        vec![[0.0, -1.0], [0.0, bars.len() as f64]],
        Pen::solid(Colour::BLACK, 0.5),
        None,
    ));
    let names = bars.iter().map(|bar| context.name(bar.0).text()).collect();
    let aspect =
        (ROW * (bars.len() as f64 + 0.2)).max(30.0) / context.options.width.unwrap_or(WIDTH);
    let focus =
        [if low < 0.0 { low - room } else { 0.0 }, if high > 0.0 { high + room } else { 0.0 }];
    let x = Axis { focus: Some(focus), ..Axis::labelled(Phrase::of(axis).text()) };
    Some(context.figure(x, vec![Panel { y: Axis { names, ..Axis::default() }, layers, aspect }]))
}
