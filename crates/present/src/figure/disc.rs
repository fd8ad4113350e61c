//! Poincaré's disc.

use bifurca_analysis::result::{Line, Portrait};
use bifurca_plot::{Axis, Colour, Figure, Layer, Panel, Pen};

use super::extent;
use super::portrait::{Lines, marker};
use crate::context::Context;
use crate::phrase::Phrase;

/// Of the radius: the room for the names of the axes.
const MARGIN: f64 = 0.09;

pub(super) fn figure(context: &Context, portrait: &Portrait) -> Option<Figure> {
    let (disc, [x, y]) = (portrait.disc.as_ref()?, &portrait.axes[..]) else { return None };
    let axes = [context.model.variable(x).ok()?, context.model.variable(y).ok()?];
    let [across, up] = [0, 1].map(|k| extent(disc.outline.iter().flatten().map(|own| own[k])));
    let (window, mut lines) = ([across?, up?], Lines::new(context));
    let faint = Pen::solid(Colour::grey(175), 0.5);
    lines.add(
        &[window[0].map(|end| [end, 0.0]).into(), window[1].map(|end| [0.0, end]).into()],
        faint,
        0,
        None,
    );
    lines.add(
        &disc.outline,
        Pen::solid(Colour::BLACK, if disc.filled { 2.0 } else { 0.8 }),
        0,
        None,
    );
    lines.trajectories(&disc.trajectories);
    lines.separatrices(&disc.stable_manifolds, &disc.unstable_manifolds, window);
    let placed = |all: &[Line]| {
        Vec::from_iter(all.iter().map(|line| line.iter().map(|&own| disc.place(own)).collect()))
    };
    lines.cycles(&placed(&portrait.stable_cycles), &placed(&portrait.unstable_cycles));
    let mut layers = lines.layers;
    for point in &portrait.equilibria {
        layers.push(marker(
            context,
            disc.place([*point.state.get(axes[0])?, *point.state.get(axes[1])?]),
            point,
            2,
        ));
    }
    for point in &portrait.at_infinity {
        let mut like = bifurca_analysis::result::Equilibrium::default();
        (like.kind, like.stable) = (point.kind, point.stable);
        layers.push(marker(context, disc.towards(point.direction), &like, 2));
    }
    let name =
        |own: &String| Phrase::compose(["# → ∞", "# \\to \\infty"], [&context.name(own)]).text();
    let reach = 0.2 * MARGIN * (window[0][1] - window[0][0]);
    layers.push(Layer::Note { at: [window[0][1] + reach, 0.0], text: name(x), anchor: [0.0, 0.5] });
    layers.push(Layer::Note { at: [0.0, window[1][1] + reach], text: name(y), anchor: [0.5, 0.0] });
    let axis = |[low, high]: [f64; 2], beyond: f64| Axis {
        limits: Some([low - MARGIN * (high - low), high + beyond * MARGIN * (high - low)]),
        ..Axis::default()
    };
    let mut panel = Panel { y: axis(window[1], 1.0), layers, aspect: 0.85 };
    panel.y.limits = panel.y.limits.map(|[_, high]| [window[1][0] - reach, high]);
    Some(Figure {
        bare: true,
        isometric: true,
        ..context.figure(axis(window[0], 2.0), vec![panel])
    })
}
