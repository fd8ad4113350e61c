//! A front's profile, its orbit in a plane, and its speed against a parameter.

use bifurca_analysis::Error;
use bifurca_analysis::result::{Front, FrontKind, FrontSpeed, Wave};
use bifurca_plot::{Axis, Colour, Dash, Figure, Layer, Pen, Shape};

use super::extent;
use crate::context::Context;
use crate::phrase::Phrase;

/// Of a variable's whole change. The profile is drawn as far as it differs by this from its ends.
const VISIBLE: f64 = 2e-3;

pub(crate) fn speed_symbol(context: &Context) -> Phrase {
    context.own_letter(&["c", "v", "s"])
}

/// `z = x − ct`.
pub(crate) fn moving_frame(context: &Context) -> Phrase {
    let [z, x] = [&["z", "zeta"][..], &["x", "xi", "s"]].map(|letters| context.own_letter(letters));
    Phrase::compose(["# = # − #·t", "# = # - #\\,t"], [&z, &x, &speed_symbol(context)])
}

pub(super) fn profile(context: &Context, front: &Front) -> Result<Figure, Error> {
    let (all, mut panels, mut moving) = (context.along_space(), Vec::new(), Vec::new());
    for (k, text) in all.iter().enumerate() {
        let quantity = context.quantity("--y", text, &[])?;
        let mut value = quantity.evaluator();
        let points = Vec::from_iter(
            front.z.iter().zip(&front.states).map(|(&z, state)| [z, value(state, &[], 0.0)]),
        );
        let swing =
            extent(points.iter().map(|point| point[1])).map_or(0.0, |[low, high]| high - low);
        let last = front.behind.as_ref().filter(|_| !front.leading_part).or(front.states.first());
        let [behind, ahead] =
            [last.unwrap_or(&front.ahead), &front.ahead].map(|end| value(end, &[], 0.0));
        let apart =
            |end: f64| points.iter().filter(move |point| (point[1] - end).abs() > VISIBLE * swing);
        moving.extend(
            apart(behind).next().into_iter().chain(apart(ahead).next_back()).map(|point| point[0]),
        );
        let pen = Pen::solid(context.ink(context.series_colour(k), Colour::BLACK), 1.2);
        panels.push(context.panel(
            quantity.label.text(),
            vec![Layer::line(points, pen, None)],
            all.len(),
        ));
    }
    let limits = extent(moving.into_iter())
        .map(|[from, to]| [(from - 0.1 * (to - from)).max(front.z[0]), to + 0.1 * (to - from)])
        .filter(|[from, to]| from < to);
    Ok(context.figure(Axis { limits, ..Axis::labelled(moving_frame(context).text()) }, panels))
}

/// For one variable, its slope against it. For more, the first two.
pub(super) fn orbit(context: &Context, front: &Front) -> Option<Figure> {
    let (variables, words) = (&context.model.variables, context.space_words());
    let second =
        |state: &[f64], slopes: &[f64]| state.get(1).or(slopes.first()).copied().unwrap_or(0.0);
    let points = front
        .states
        .iter()
        .zip(&front.slopes)
        .map(|(state, slopes)| Some([*state.first()?, second(state, slopes)]));
    let pen = Pen::solid(context.series_colour(0), 1.2);
    let mut layers =
        vec![Layer::Line { points: points.collect::<Option<_>>()?, pen, arrows: 2, legend: None }];
    for (end, name, filled) in
        [(front.behind.as_ref(), words.behind, true), (Some(&front.ahead), words.ahead, false)]
    {
        let Some(end) = end else { continue };
        let (at, name) = ([*end.first()?, second(end, &[])], Some(Phrase::from(name).text()));
        layers.push(Layer::Marker {
            at,
            shape: Shape::Circle,
            colour: Colour::BLACK,
            filled,
            name,
            labelled: true,
        });
    }
    let first = context.name(&variables[0]);
    let label = variables
        .get(1)
        .map_or_else(|| Phrase::compose(["#′", "{#}'"], [&first]), |name| context.name(name));
    Some(context.figure(Axis::labelled(first.text()), vec![context.panel(label.text(), layers, 1)]))
}

pub(super) fn speeds(context: &Context, result: &Wave) -> Option<Figure> {
    let (words, name) = (context.space_words(), result.parameter.as_ref()?);
    let curves = Vec::from_iter(
        result.fronts.iter().map(|front| &front.speeds).filter(|speeds| speeds.len() > 1),
    );
    let is_monotone = |sense: f64| {
        curves
            .iter()
            .flat_map(|own| own.windows(2))
            .all(|pair| pair[0].r0.zip(pair[1].r0).is_some_and(|(a, b)| sense * (b - a) > 0.0))
    };
    let by_r0 = (is_monotone(1.0) || is_monotone(-1.0)) && context.options.x.as_ref() != Some(name);
    let place = |own: &FrontSpeed| own.r0.filter(|_| by_r0).unwrap_or(own.parameter);
    let mut layers = Vec::new();
    for speeds in &curves {
        let linear =
            speeds.iter().map(|own| [place(own), own.linear_speed.unwrap_or(f64::NAN)]).collect();
        let dashed = Pen::solid(Colour::grey(90), 0.8).with(Dash::Dashed);
        let is_apart = speeds.iter().any(|own| own.kind == FrontKind::Pushed);
        layers.extend(
            is_apart.then(|| {
                Layer::line(linear, dashed, Some(Phrase::from(words.linear_speed).text()))
            }),
        );
        let mut before = None;
        for stretch in speeds.chunk_by(|a, b| a.kind == b.kind) {
            let (pen, name) = match stretch[0].kind {
                FrontKind::Pulled => (0, words.pulled),
                FrontKind::Pushed => (1, words.pushed),
                _ => (0, words.bistable),
            };
            let points =
                before.into_iter().chain(stretch).map(|own| [place(own), own.speed]).collect();
            layers.push(Layer::line(
                points,
                context.series_pen(pen),
                Some(Phrase::from(name).text()),
            ));
            before = stretch.last();
        }
        layers.extend(
            speeds
                .iter()
                .any(|own| own.speed < 0.0)
                .then_some(Layer::Guide { value: 0.0, vertical: false }),
        );
    }
    let x = if by_r0 { Phrase::of("{R0}") } else { context.name(name) };
    let label = Phrase::fill(words.speed_axis, &[("c", speed_symbol(context))]);
    (!curves.is_empty()).then(|| {
        context.figure(Axis::labelled(x.text()), vec![context.panel(label.text(), layers, 1)])
    })
}
