//! Phase lines, cobwebs, phase planes and projections.

use bifurca_analysis::Error;
use bifurca_analysis::result::{EquilibriumType, Line, Portrait, PortraitKind};
use bifurca_plot::{Axis, Colour, Dash, Figure, Layer, Panel, Pen, Shape, Xy};

use super::inks::{BLUE, GREEN, ORANGE, PURPLE, SKY, VERMILION};
use super::time::{dot, path_layers};
use super::wrapping::{tiled, unwrapped, wrapped_line};
use crate::context::{Context, invalid};
use crate::phrase::Phrase;

pub(super) fn figure(context: &Context, portrait: &Portrait) -> Result<Figure, Error> {
    let (words, model) = (context.words, &context.model);
    let axes =
        portrait.axes.iter().map(|name| model.variable(name)).collect::<Result<Vec<_>, _>>()?;
    let asked =
        context.options.x.iter().zip(axes.first()).chain(context.options.y.iter().zip(axes.last()));
    if axes.is_empty()
        || axes.len() != portrait.window.len()
        || asked.into_iter().any(|(name, &i)| model.variable(name).ok() != Some(i))
    {
        return Err(invalid(
            "a saved portrait holds only its own axes; run `portrait` again with --x and --y",
        ));
    }
    let (x_name, y_name) = (&portrait.axes[0], &portrait.axes[axes.len() - 1]);
    let rate = |name: &str| {
        Phrase::math(name, format!("\\mathrm{{d}}{}/\\mathrm{{d}}t", context.tex_of(name)))
    };
    let at_time = |time: &str| Phrase::math(x_name, format!("{}({time})", context.tex_of(x_name)));
    let mut layers = Vec::new();
    let mut add = |lines: &[Line], pen: Pen, arrows: usize, legend: Option<Phrase>| {
        let layer = |points: &Line| Layer::Line {
            points: points.clone(),
            pen,
            arrows,
            legend: legend.as_ref().map(Phrase::text),
        };
        layers.extend(lines.iter().map(layer));
    };
    let pen = |colour: Colour, width: f64| Pen::solid(context.ink(colour, Colour::BLACK), width);

    if portrait.kind == PortraitKind::Cobweb {
        add(
            &[portrait.window[0].map(|end| [end; 2]).into()],
            Pen::solid(Colour::grey(110), 0.5),
            0,
            None,
        );
        add(&portrait.solutions, pen(VERMILION, 0.55), 3, None);
    }
    let [across, up] = [axes[0], axes[axes.len() - 1]].map(|i| model.angle(i));
    let next = [None, up.filter(|_| portrait.kind == PortraitKind::Cobweb)];
    let graph = portrait.graph.iter().map(|line| wrapped_line(unwrapped(line.clone(), next), next));
    add(&Vec::from_iter(graph), pen(BLUE, 1.3), 0, None);
    add(&portrait.trajectories, Pen::solid(Colour::grey(120), 0.55), 1, None);
    add(&portrait.stable_manifolds, pen(BLUE, 1.1), 1, Some(words.stable_manifold.into()));
    add(
        &portrait.unstable_manifolds,
        pen(VERMILION, 1.1).with(if context.is_mono() { Dash::Dotted } else { Dash::Solid }),
        1,
        Some(words.unstable_manifold.into()),
    );
    if portrait.kind == PortraitKind::Plane {
        add(&portrait.solutions, Pen::solid(Colour::BLACK, 0.7), 2, None);
    }
    add(&portrait.stable_cycles, pen(GREEN, 1.7), 2, Some(words.stable_cycle.into()));
    add(
        &portrait.unstable_cycles,
        pen(PURPLE, 1.5).with(Dash::LongDash),
        0,
        Some(words.unstable_cycle.into()),
    );
    for (k, line) in
        portrait.solutions.iter().enumerate().filter(|_| portrait.kind == PortraitKind::Projection)
    {
        layers.extend(path_layers(
            line.clone(),
            context.series_pen(k),
            None,
            portrait.header.discrete,
            false,
        ));
    }
    layers.extend(
        portrait.solutions.iter().filter_map(|line| Some(dot(*line.first()?, Colour::BLACK))),
    );
    for &[x, y, dx, dy] in &portrait.field {
        let pace = (dx / (portrait.window[0][1] - portrait.window[0][0]))
            .hypot(dy / (portrait.window[axes.len() - 1][1] - portrait.window[axes.len() - 1][0]));
        layers.push(Layer::Arrow {
            at: [x, y],
            towards: [x + 1e-3 * dx / pace, y + 1e-3 * dy / pace],
            length: 8.0,
            pen: Pen::solid(Colour::grey(195), 0.35),
        });
    }
    if portrait.kind == PortraitKind::PhaseLine {
        layers.extend(phase_line(portrait));
    }

    for point in &portrait.equilibria {
        let value =
            |k: usize| point.state.get(axes[k.min(axes.len() - 1)]).copied().unwrap_or(f64::NAN);
        let (shape, name) = match (point.kind, axes.len()) {
            (EquilibriumType::Node, 1) => {
                (Shape::Circle, if point.stable { words.stable } else { words.unstable })
            }
            (kind, _) => (equilibrium_shape(kind), words.equilibrium_type(kind, point.stable)),
        };
        let at = [value(0), if portrait.kind == PortraitKind::PhaseLine { 0.0 } else { value(1) }];
        layers.push(Layer::Marker {
            at,
            shape,
            colour: Colour::BLACK,
            filled: point.stable,
            name: Some(Phrase::from(name).text()),
            labelled: false,
        });
    }

    if axes.len() == 2 {
        layers = tiled(layers, [across, up], [portrait.window[0], portrait.window[1]]);
    }
    // The nullclines cover the whole window already.
    let nullclines = [(ORANGE, Dash::Dashed, x_name), (SKY, Dash::DashDot, y_name)]
        .into_iter()
        .zip(&portrait.nullclines);
    let nullclines = nullclines.flat_map(|((colour, dash, name), lines)| {
        let pen = Pen::solid(context.ink(colour, Colour::grey(90)), 1.05).with(dash);
        let legend = rate(name).equals(Phrase::number(0.0, 1)).text();
        lines.iter().map(move |line| Layer::line(line.clone(), pen, Some(legend.clone())))
    });
    let is_named = |layer: &Layer| !matches!(layer, Layer::Line { legend: None, .. });
    let at = layers.iter().position(is_named).unwrap_or(layers.len());
    layers.splice(at..at, nullclines);

    let (x_label, y_label, y_window, aspect) = match portrait.kind {
        PortraitKind::PhaseLine => (context.name(x_name), rate(x_name), None, 0.55),
        PortraitKind::Cobweb => (at_time("t"), at_time("t+1"), Some(portrait.window[0]), 0.8),
        _ => (
            context.name(x_name),
            context.name(y_name),
            Some(portrait.window[axes.len() - 1]),
            0.78,
        ),
    };
    let mut panel = Panel { aspect, ..context.panel(y_label.text(), layers, 1) };
    panel.y.limits = panel.y.limits.or(y_window.map(with_room_at_zero));
    Ok(context.figure(
        Axis {
            limits: Some(with_room_at_zero(portrait.window[0])),
            ..Axis::labelled(x_label.text())
        },
        vec![panel],
    ))
}

/// What lies on an axis at zero should not hide under the frame.
fn with_room_at_zero([low, high]: [f64; 2]) -> [f64; 2] {
    [if low == 0.0 { -0.03 * high } else { low }, high]
}

fn equilibrium_shape(kind: EquilibriumType) -> Shape {
    match kind {
        EquilibriumType::Node => Shape::Circle,
        EquilibriumType::Focus => Shape::Diamond,
        EquilibriumType::Saddle => Shape::Square,
        EquilibriumType::Centre => Shape::Pentagon,
        _ => Shape::Triangle,
    }
}

/// The axis, as pieces that each run the way the variable moves there.
fn phase_line(portrait: &Portrait) -> Vec<Layer> {
    let stretches =
        portrait.graph.iter().flat_map(|line| line.chunk_by(|a, b| (a[1] > 0.0) == (b[1] > 0.0)));
    let piece = |stretch: &[Xy]| {
        let mut points = vec![[stretch[0][0], 0.0], [stretch[stretch.len() - 1][0], 0.0]];
        if stretch[stretch.len() / 2][1] <= 0.0 {
            points.reverse();
        }
        Layer::Line { points, pen: Pen::solid(Colour::BLACK, 0.8), arrows: 2, legend: None }
    };
    stretches.map(piece).collect()
}
