//! Solutions in three variables, seen from above and in front.

use bifurca_analysis::Error;
use bifurca_analysis::result::{Portrait, Spatial};
use bifurca_plot::{Axis, Colour, Figure, Layer, Panel, Pen, Xy, round_values};

use super::portrait::{Lines, marker};
use super::time::path_layers;
use crate::context::Context;
use crate::phrase::Phrase;

/// In radians: how far the box is turned, and how far it is seen from above.
const TURN: f64 = 0.6;
const TILT: f64 = 0.4;
/// Of its width.
const HEIGHT: f64 = 0.9;

/// The place of a point of the unit cube.
fn seen([x, y, z]: [f64; 3]) -> Xy {
    [
        x * TURN.cos() + y * TURN.sin(),
        HEIGHT * z * TILT.cos() + (y * TURN.cos() - x * TURN.sin()) * TILT.sin(),
    ]
}

/// The floor and the two far walls with their grid, and the three axes.
fn frame(context: &Context, names: [&String; 3], window: [[f64; 2]; 3]) -> Vec<Layer> {
    let line = |corners: &[[f64; 3]], pen: Pen| {
        Layer::line(corners.iter().copied().map(seen).collect(), pen, None)
    };
    // For each axis: the path of a grid line from its tick, the way out of the box, and the anchor of its words.
    let paths = |k: usize, at: f64| match k {
        0 => ([[at, 0.0, 0.0], [at, 1.0, 0.0], [at, 1.0, 1.0]], [0.0, -1.0, 0.0], [1.0, 1.0]),
        1 => ([[1.0, at, 0.0], [0.0, at, 0.0], [0.0, at, 1.0]], [1.0, 0.0, 0.0], [0.0, 1.0]),
        _ => (
            [[0.0, 0.0, at], [0.0, 1.0, at], [1.0, 1.0, at]],
            [-TURN.cos(), -TURN.sin(), 0.0],
            [1.0, 0.5],
        ),
    };
    let mut layers = Vec::new();
    for (k, [low, high]) in window.into_iter().enumerate() {
        let (ticks, power) = round_values([low, high], 4);
        let out = |at: f64, reach: f64| {
            let (path, way, _) = paths(k, at);
            [0, 1, 2].map(|i| path[0][i] + reach * way[i])
        };
        for (value, text) in ticks {
            let at = (value - low) / (high - low);
            layers.extend([
                line(&paths(k, at).0, Pen::solid(Colour::grey(215), 0.3)),
                line(&[out(at, 0.0), out(at, 0.025)], Pen::solid(Colour::BLACK, 0.4)),
            ]);
            layers.push(Layer::Note { at: seen(out(at, 0.01)), text, anchor: paths(k, at).2 });
        }
        layers.extend(
            [0.0, 1.0].map(|end| line(&paths(k, end).0, Pen::solid(Colour::grey(160), 0.4))),
        );
        layers.push(line(&[out(0.0, 0.0), out(1.0, 0.0)], Pen::solid(Colour::BLACK, 0.5)));
        let name = context.name(names[k]);
        let name = if power == 0 {
            name
        } else {
            Phrase::compose(["#", &format!("#\\;({{\\times}}10^{{{power}}})")], [&name])
        };
        let (at, anchor) = if k == 2 {
            (seen([0.0, 0.0, 1.02]), [0.5, 0.0])
        } else {
            (seen(out(0.5, 0.2)), paths(k, 0.5).2)
        };
        layers.push(Layer::Note { at, text: name.text(), anchor });
    }
    layers
}

pub(super) fn figure(
    context: &Context,
    portrait: &Portrait,
    spatial: &Spatial,
) -> Result<Figure, Error> {
    let names = [&portrait.axes[0], &portrait.axes[portrait.axes.len() - 1], &spatial.axis];
    let chosen = [context.options.xlim, context.options.ylim];
    let window = [
        chosen[0].unwrap_or(portrait.window[0]),
        chosen[1].unwrap_or(portrait.window[portrait.window.len() - 1]),
        spatial.window,
    ];
    let place = |point: &[f64; 3]| {
        let shares = [0, 1, 2].map(|k| (point[k] - window[k][0]) / (window[k][1] - window[k][0]));
        if shares.iter().all(|own| (-1e-9..=1.0 + 1e-9).contains(own)) {
            seen(shares)
        } else {
            [f64::NAN; 2]
        }
    };
    let (mut layers, mut lines) = (frame(context, names, window), Lines::new(context));
    for (k, line) in spatial.solutions.iter().enumerate() {
        layers.extend(path_layers(
            line.iter().map(place).collect(),
            context.series_pen(k),
            None,
            portrait.header.discrete,
            false,
        ));
    }
    lines.cycles(
        &Vec::from_iter(spatial.stable_cycles.iter().map(|own| own.iter().map(place).collect())),
        &[],
    );
    layers.extend(lines.layers);
    let axes =
        names.iter().map(|name| context.model.variable(name)).collect::<Result<Vec<_>, _>>()?;
    for point in &portrait.equilibria {
        layers.push(marker(
            context,
            place(&[0, 1, 2].map(|k| point.state.get(axes[k]).copied().unwrap_or(f64::NAN))),
            point,
            3,
        ));
    }
    let axis = |limits: [f64; 2]| Axis { limits: Some(limits), ..Axis::default() };
    let y = axis([seen([1.0, 0.0, 0.0])[1] - 0.12, seen([0.0, 1.0, 1.0])[1] + 0.02]);
    let mut figure = context.figure(Axis::default(), vec![Panel { y, layers, aspect: 0.85 }]);
    figure.x = axis([-0.2, seen([1.0, 1.0, 0.0])[0] + 0.22]);
    Ok(Figure { bare: true, isometric: true, ..figure })
}
