//! The dispersion relation, a pattern, a mode of a rectangle, and the region of the instability.

use std::f64::consts::PI;

use bifurca_analysis::Error;
use bifurca_analysis::result::{Pattern, SpatialMode, Turing, TuringPlane, UniformState};
use bifurca_plot::{Axis, Colour, Dash, Figure, Layer, Panel, Pen, Shape, Xy};

use super::extent;
use super::inks::{BLUE, VERMILION};
use crate::context::Context;
use crate::phrase::Phrase;

/// More modes than this are marked without their numbers.
const MOST_NAMED: usize = 6;
/// Of the axis: about the width of a mode's name, on an interval and on a rectangle.
const NAME_WIDTHS: [f64; 2] = [0.035, 0.085];
/// More than this are small dots.
const MOST_LARGE: usize = 40;

pub(crate) fn k_squared(context: &Context) -> Phrase {
    Phrase::compose(["#²", "#^2"], [&context.own_letter(&["k", "q", "kappa"])])
}

/// `3`, or `(1, 0)`.
pub(crate) fn mode_name(mode: &SpatialMode) -> Phrase {
    match Vec::from_iter(mode.index.iter().map(|&m| Phrase::exact(m.into()))).as_slice() {
        [only] => only.clone(),
        both => Phrase::tuple(both),
    }
}

pub(super) fn dispersion(context: &Context, result: &Turing) -> Option<Figure> {
    let words = context.space_words();
    let curves: Vec<(&UniformState, Phrase)> = match &result.compared {
        Some(name) => Vec::from_iter(result.comparisons.iter().filter_map(|part| {
            Some((
                part.equilibria.first()?,
                context.setting(name, *part.header.parameters.get(name)?, 6),
            ))
        })),
        None => {
            let shown =
                result.equilibria.iter().enumerate().filter(|(k, own)| own.stable || *k == 0);
            shown.take(7).map(|(_, own)| (own, context.state(&own.state))).collect()
        }
    };
    let mut layers = vec![Layer::Guide { value: 0.0, vertical: false }];
    for (k, (own, name)) in curves.iter().enumerate() {
        let pen = context.series_pen(k);
        layers.push(Layer::line(
            own.dispersion.clone(),
            pen,
            (curves.len() > 1).then(|| name.text()),
        ));

        for (mode, grows) in own
            .modes
            .iter()
            .map(|mode| (mode, true))
            .chain(own.stable_modes.iter().map(|mode| (mode, false)))
        {
            let (at, colour) =
                ([mode.k2, mode.growth], if curves.len() > 1 { pen.colour } else { Colour::BLACK });
            let name = (curves.len() == 1).then(|| {
                Phrase::from(if grows { words.unstable_mode } else { words.stable_mode }).text()
            });
            layers.push(Layer::Marker {
                at,
                shape: if own.modes.len() + own.stable_modes.len() > MOST_LARGE {
                    Shape::Dot
                } else {
                    Shape::Circle
                },
                colour,
                filled: grows,
                name,
                labelled: false,
            });
        }
    }
    let [low, high] =
        extent(curves.iter().flat_map(|own| &own.0.dispersion).map(|point| point[1]))?;
    // What plunges far below zero says little, and would flatten the band.
    let at_zero = extent(curves.iter().filter_map(|own| Some(own.0.dispersion.first()?[1])))?[0];
    // A dip before the band is kept whole, or the curve would be cut in two.
    let before_band = |own: &UniformState| {
        let start = own.band.map_or(0.0, |band| band[0]);
        own.dispersion
            .iter()
            .filter(|point| point[0] <= start)
            .map(|point| point[1])
            .fold(0.0, f64::min)
    };
    let dip = curves.iter().map(|own| before_band(own.0)).fold(0.0, f64::min);
    let bottom = low.max((8.0 * at_zero).min(-8.0 * high.abs()).min(1.1 * dip));
    let mut top = high.max(-0.1 * at_zero);
    let reach = extent(curves.iter().filter_map(|own| Some(own.0.dispersion.last()?[0])))?[1];
    if let [(own, _)] = &curves[..]
        && (1..=MOST_NAMED).contains(&own.modes.len())
    {
        layers.extend(mode_names(own, reach, top + 0.06 * (top - bottom)));
        top += 0.08 * (top - bottom);
    }
    let mut panel = context.panel(Phrase::from(words.growth_axis).text(), layers, 1);
    panel.y.focus = Some([bottom, top]);
    Some(context.figure(
        Axis { limits: Some([0.0, reach]), ..Axis::labelled(k_squared(context).text()) },
        vec![panel],
    ))
}

/// The unstable modes' names in a row at this height. Those too close for a name each share one, in order.
fn mode_names(state: &UniformState, reach: f64, height: f64) -> Vec<Layer> {
    let mut modes = Vec::from_iter(&state.modes);
    modes.sort_by(|a, b| a.k2.total_cmp(&b.k2));
    let width = NAME_WIDTHS[usize::from(modes[0].index.len() > 1)] * reach;
    let mut groups: Vec<Vec<&SpatialMode>> = Vec::new();
    for mode in modes {
        match groups.last_mut().filter(|own| mode.k2 < own[0].k2 + width * own.len() as f64) {
            Some(group) => group.push(mode),
            None => groups.push(vec![mode]),
        }
    }
    let note = |group: Vec<&SpatialMode>| {
        let first = group[0];
        let text = Phrase::join(group.into_iter().map(mode_name), ", ").text();
        Layer::Note { at: [first.k2 - 0.4 * width, height], text, anchor: [0.0, 0.5] }
    };
    groups.into_iter().map(note).collect()
}

pub(super) fn pattern(
    context: &Context,
    result: &Turing,
    pattern: &Pattern,
) -> Result<Figure, Error> {
    let (uniform, all) =
        (result.equilibria.first().map_or(&[][..], |own| &own.state), context.along_space());
    let panel = |(k, text): (usize, &String)| {
        let quantity = context.quantity("--y", text, &[])?;
        let mut value = quantity.evaluator();
        let points = pattern
            .x
            .iter()
            .zip(&pattern.states)
            .map(|(&x, state)| [x, value(state, &[], 0.0)])
            .collect();
        let level = pattern
            .x
            .first()
            .into_iter()
            .chain(pattern.x.last())
            .map(|&x| [x, value(uniform, &[], 0.0)])
            .collect();
        let (dashed, name) = (
            Pen::solid(Colour::grey(110), 0.7).with(Dash::Dashed),
            Phrase::from(context.space_words().uniform_state),
        );
        let layers = vec![
            Layer::line(level, dashed, Some(name.text())),
            Layer::line(
                points,
                Pen::solid(context.ink(context.series_colour(k), Colour::BLACK), 1.2),
                None,
            ),
        ];
        Ok(context.panel(quantity.label.text(), layers, all.len()))
    };
    let x = Axis { tight: true, ..Axis::labelled(context.own_letter(&["x", "xi", "s"]).text()) };
    Ok(context.figure(x, all.iter().enumerate().map(panel).collect::<Result<_, Error>>()?))
}

/// The fastest mode of a rectangle, darker where it is higher.
pub(super) fn mode(context: &Context, result: &Turing) -> Option<Figure> {
    const LEVELS: [f64; 4] = [0.0, 0.3, 0.6, 0.85];
    const MOST_LOBES: u32 = 400;
    let mode =
        result.equilibria.first().filter(|own| own.turing && !own.unbounded)?.modes.first()?;
    let (&[width, height], &[m, n]) = (&result.domain[..], &mode.index[..]) else { return None };
    (m.saturating_add(1).saturating_mul(n.saturating_add(1)) <= MOST_LOBES).then_some(())?;
    // The curve cos a·cos b = level round the maximum (i, j). Along a side with no wave it is straight.
    let lobe = |i: u32, j: u32, level: f64| {
        let place = |phase: f64, index: u32, waves: u32, side: f64| match waves {
            0 => {
                if phase < 0.0 {
                    0.0
                } else {
                    side
                }
            }
            _ => ((f64::from(index) + phase / PI) * side / f64::from(waves)).clamp(0.0, side),
        };
        let (reach, is_box) = (level.acos(), m == 0 || n == 0 || level == 0.0);
        let point = |k: i32| {
            let turn = 2.0 * PI * (f64::from(k) + 0.5) / if is_box { 4.0 } else { 64.0 };
            let a = reach * if is_box { turn.cos().signum() } else { turn.cos() };
            let b =
                if is_box { reach } else { (level / a.cos()).min(1.0).acos() }.copysign(turn.sin());
            [place(a, i, m, width), place(b, j, n, height)]
        };
        Vec::<Xy>::from_iter((0..if is_box { 4 } else { 64 }).map(point))
    };
    let name = [("u", context.name(&context.model.variables[0])), ("mode", mode_name(mode))];
    let layer = |(k, level): (usize, f64)| {
        let maxima =
            (0..=m).flat_map(|i| (0..=n).map(move |j| (i, j))).filter(|(i, j)| (i + j) % 2 == 0);

        let colour = context.ink(BLUE, Colour::BLACK).tint(0.25 + 0.2 * k as f64);
        Layer::Area {
            polygons: maxima.map(|(i, j)| lobe(i, j, level)).collect(),
            colour,
            legend: None,
        }
    };
    let axis = |letters: &[&str], side: f64| Axis {
        limits: Some([0.0, side]),
        flush: true,
        ..Axis::labelled(context.own_letter(letters).text())
    };
    let (layers, aspect) = (
        LEVELS.into_iter().enumerate().map(layer).collect(),
        (0.85 * height / width).clamp(0.15, 1.2),
    );
    let figure = context.figure(
        axis(&["x", "xi", "s"], width),
        vec![Panel { y: axis(&["y", "eta", "r"], height), layers, aspect }],
    );
    // A legend would lie on the shading.
    let key = Phrase::fill(context.space_words().above_uniform, &name).text();
    Some(Figure { title: figure.title.clone().or(Some(key)), ..figure })
}

pub(super) fn region(context: &Context, plane: &TuringPlane) -> Figure {
    let (words, half) = (
        context.space_words(),
        0.5 * (plane.ranges[1][1] - plane.ranges[1][0]) / plane.slices.len() as f64,
    );
    // Each interval reaches halfway to the cuts beside it, where it is blended with its like.
    let edge = |k: usize, other: Option<usize>, own: [f64; 2]| {
        let mut beside = other
            .and_then(|other| plane.slices.get(other))
            .into_iter()
            .flat_map(|slice| &slice.intervals)
            .filter(|it| it[0] < own[1] && own[0] < it[1]);
        let like = beside.next().filter(|_| beside.next().is_none()).copied().unwrap_or(own);
        [0, 1].map(|end| {
            [
                0.5 * (own[end] + like[end]),
                plane.slices[k].at + if other == Some(k + 1) { 1.1 * half } else { -1.1 * half },
            ]
        })
    };
    let band = |k: usize, own: [f64; 2]| {
        let ([a, b], [c, d], at) =
            (edge(k, k.checked_sub(1), own), edge(k, Some(k + 1), own), plane.slices[k].at);
        vec![a, b, [own[1], at], d, c, [own[0], at]]
    };
    let polygons = plane
        .slices
        .iter()
        .enumerate()
        .flat_map(|(k, slice)| slice.intervals.iter().map(move |&own| (k, own)))
        .map(|(k, own)| band(k, own))
        .collect();
    let text = |words: &str| Some(Phrase::from(words).text());
    let mut layers = vec![Layer::Area {
        polygons,
        colour: context.ink(BLUE, Colour::BLACK).tint(0.2),
        legend: text(words.turing_region),
    }];
    layers.extend(plane.onsets.iter().map(|points| {
        Layer::line(
            points.clone(),
            Pen::solid(context.ink(BLUE, Colour::BLACK), 1.2),
            text(words.turing_onset),
        )
    }));
    for curve in &plane.curves {
        let is_hopf = curve.kind == bifurca_analysis::result::BifurcationKind::Hopf;
        let pen = if is_hopf {
            Pen::solid(context.ink(VERMILION, Colour::BLACK), 1.2).with(Dash::Dashed)
        } else {
            Pen::solid(Colour::grey(90), 1.0).with(Dash::Dotted)
        };
        let name = Phrase::from(context.words.kind(curve.kind, Default::default()));
        layers.push(Layer::line(
            curve.points.iter().map(|point| point.parameters).collect(),
            pen,
            Some(name.text()),
        ));
    }
    let [x, y] = [0, 1].map(|k| Axis {
        limits: Some(plane.ranges[k]),
        flush: true,
        ..Axis::labelled(context.name(&plane.varied[k]).text())
    });
    context.figure(x, vec![Panel { y, layers, aspect: 0.7 }])
}
