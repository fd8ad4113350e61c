//! The phase response, the new phase against the old, isochrons, and the map of new phases.

use bifurca_analysis::result::{PhaseMap, Resetting};
use bifurca_numerics::zero_contours;
use bifurca_plot::{Axis, Colour, Dash, Figure, Layer, Panel, Pen, Shape, Xy};

use crate::context::Context;
use crate::phrase::Phrase;

/// In turns. A larger change between neighbouring points is not drawn.
const JUMP: f64 = 0.2;
/// In cells. Where level lines crowd closer than the grid, it catches only shorter scraps of them.
const SHORTEST_LINE: usize = 7;
const MOST_PANELS: usize = 4;
/// Lines of equal phase are drawn at this many phases.
const LEVELS: usize = 5;

fn phase_axis(words: &str) -> Axis {
    Axis { limits: Some([0.0, 1.0]), ..Axis::labelled(Phrase::from(words).text()) }
}

/// The first variable over the period, then the response of those that `--y` names, or of the first few.
pub(super) fn response(context: &Context, result: &Resetting) -> Option<Figure> {
    let (variables, closed) =
        (&context.model.variables, result.cycle.first().map(|first| (1.0, first))?);
    let chosen = Vec::from_iter(
        context.options.y.iter().filter_map(|name| context.model.variable(name).ok()),
    );
    let shown = if chosen.is_empty() {
        Vec::from_iter(0..variables.len().min(MOST_PANELS))
    } else {
        chosen
    };
    let points = || result.cycle.iter().map(|own| (own.phase, own)).chain([closed]);
    let height = |values: &[f64], i: usize| values.get(i).copied().unwrap_or(f64::NAN);
    let state = points()
        .take(result.cycle.len())
        .map(|(phase, own)| [phase, height(&own.state, 0)])
        .collect();
    let mut panels = vec![context.panel(
        context.name(&variables[0]).text(),
        vec![Layer::line(state, Pen::solid(Colour::BLACK, 1.0), None)],
        3,
    )];
    for (k, &i) in shown.iter().enumerate() {
        let curve = points().map(|(phase, own)| [phase, height(&own.response, i)]).collect();
        let pen = Pen::solid(context.ink(context.series_colour(k), Colour::BLACK), 1.2);
        let label = Phrase::compose(
            ["#_#", "#_{#}"],
            [&context.own_letter(&["Z", "Q"]), &context.name(&variables[i])],
        );
        panels.push(context.panel(
            label.text(),
            vec![Layer::Guide { value: 0.0, vertical: false }, Layer::line(curve, pen, None)],
            3,
        ));
    }
    panels.iter_mut().for_each(|panel| panel.aspect = 0.2);
    Some(context.figure(phase_axis(context.space_words().phase), panels))
}

pub(super) fn transition(context: &Context, result: &Resetting) -> Option<Figure> {
    let (words, mut points) = (context.space_words(), Vec::<Xy>::new());
    for pair in result.transition.windows(2) {
        let ((from, Some(a)), (to, Some(b))) = (pair[0], pair[1]) else { continue };
        // A step over the edge is drawn on both sides, and the frame cuts it.
        let shift = (b - a).round();
        // Which way the phase goes in a jump is not known.
        if (b - a - shift).abs() > JUMP {
            continue;
        }
        for lift in [0.0].into_iter().chain((shift != 0.0).then_some(shift)) {
            let start = [from, a + lift];
            points.extend(
                (points.last() != Some(&start))
                    .then_some([[f64::NAN; 2], start])
                    .into_iter()
                    .flatten(),
            );
            points.push([to, b - shift + lift]);
        }
    }
    let diagonal = Layer::line(
        vec![[0.0; 2], [1.0; 2]],
        Pen::solid(Colour::grey(130), 0.7).with(Dash::Dashed),
        Some(Phrase::from(words.no_change).text()),
    );
    let layers =
        vec![diagonal, Layer::line(points, Pen::solid(context.series_colour(0), 1.3), None)];
    let panel = Panel { y: phase_axis(words.new_phase), layers, aspect: 0.75 };
    (!result.transition.is_empty())
        .then(|| context.figure(phase_axis(words.old_phase), vec![panel]))
}

/// The lines on which the phase has each of a few values.
fn level_lines(context: &Context, map: &PhaseMap, name: &str) -> Vec<Layer> {
    let nodes = [map.phases.len(), map.phases.first().map_or(0, Vec::len)];
    let lines = |k: usize| {
        let level = k as f64 / LEVELS as f64;
        let offset = |[i, j]: [usize; 2]| {
            let phase = map.phases.get(i).and_then(|column| *column.get(j)?);
            phase.map_or(f64::NAN, |phase| (phase - level + 0.5).rem_euclid(1.0) - 0.5)
        };
        // The offset also changes sign half a turn away, where it is large.
        let contours = zero_contours(nodes, offset, |_, size| size < JUMP);
        let place = |point: Xy| {
            [0, 1].map(|axis| {
                let [from, to] = map.ranges[axis];
                from + (to - from) * point[axis] / (nodes[axis] - 1) as f64
            })
        };
        let points = contours
            .into_iter()
            .filter(|line| line.len() >= SHORTEST_LINE)
            .flat_map(|line| line.into_iter().chain([[f64::NAN; 2]]))
            .map(place)
            .collect();
        let legend = Phrase::from(if k == 0 { name } else { "" })
            .then(if k == 0 { " " } else { "" })
            .then(Phrase::number(level, 2));
        Layer::line(points, context.series_pen(k), Some(legend.text()))
    };
    (0..LEVELS).map(lines).collect()
}

fn over(
    context: &Context,
    map: &PhaseMap,
    [x, y]: [Phrase; 2],
    layers: Vec<Layer>,
) -> Option<Figure> {
    let axis = |k: usize, label: Phrase| Axis {
        limits: Some(map.ranges[k]),
        ..Axis::labelled(label.text())
    };
    let is_whole = map.ranges.iter().all(|[from, to]| from < to);
    is_whole
        .then(|| context.figure(axis(0, x), vec![Panel { y: axis(1, y), layers, aspect: 0.75 }]))
}

pub(super) fn isochrons(context: &Context, result: &Resetting) -> Option<Figure> {
    let (map, words, [x, y]) =
        (result.isochrons.as_ref()?, context.space_words(), &context.model.variables[..])
    else {
        return None;
    };
    let round = result
        .cycle
        .iter()
        .chain(result.cycle.first())
        .filter_map(|own| Some([*own.state.first()?, *own.state.get(1)?]));
    let mut layers = level_lines(context, map, words.phase);
    layers.push(Layer::Line {
        points: round.collect(),
        pen: Pen::solid(Colour::BLACK, 1.6),
        arrows: 3,
        legend: Some(Phrase::from(words.cycle).text()),
    });
    let figure = over(context, map, [context.name(x), context.name(y)], layers)?;
    Some(Figure { isometric: super::are_alike(map.ranges), ..figure })
}

pub(super) fn map(context: &Context, result: &Resetting) -> Option<Figure> {
    let (map, words) = (result.map.as_ref()?, context.space_words());
    let (template, name) = result
        .kick
        .first()
        .map(|own| (words.kick_axis, own.0))
        .or(result.pulse.first().map(|own| (words.pulse_axis, own.0)))?;
    let mut layers = level_lines(context, map, words.new_phase);
    for &at in &result.singular_points {
        let name = Some(Phrase::from(words.singular_point).text());
        layers.push(Layer::Marker {
            at,
            shape: Shape::Star,
            colour: Colour::BLACK,
            filled: true,
            name,
            labelled: false,
        });
    }
    over(
        context,
        map,
        [words.old_phase.into(), Phrase::fill(template, &[("name", context.name(name))])],
        layers,
    )
}
