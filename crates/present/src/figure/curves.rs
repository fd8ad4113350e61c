//! Bifurcation curves in two parameters, with the regions between them.

use bifurca_analysis::Error;
use bifurca_analysis::result::{CurvePoint, Curves, Solution, SpecialKind, TypeChange};
use bifurca_plot::{Axis, Colour, Figure, Layer, Panel, Pen, Shape, Xy};

use super::curve_styles::{Stretch, keys, stretches, tint};
use super::{extent, region_name};
use crate::context::{Context, invalid};
use crate::phrase::Phrase;

/// With more names of lines than this, the legend explains their traits.
const MOST_NAMES: usize = 5;
/// With more points than this, their names go to the legend.
const MOST_LABELLED: usize = 4;

/// The axis for a parameter or for R0, and the coordinate of a point along it.
fn axis<'a>(
    context: &Context,
    result: &'a Curves,
    name: &str,
) -> Result<(Axis, impl Fn(&CurvePoint) -> f64 + use<'a>), Error> {
    let index = result.varied.iter().position(|varied| {
        context.model.parameter(name).is_ok_and(|i| context.model.parameters[i] == *varied)
    });
    let value = move |point: &CurvePoint| {
        index.map_or(point.r0.unwrap_or(f64::NAN), |k| point.parameters[k])
    };
    let all = result.regions.iter().flat_map(|region| &region.outline);
    let of_r0 = || extent(all.map(value)).filter(|_| name.trim() == "R0");
    let Some(ends) = index.map(|k| result.ranges[k]).or_else(of_r0) else {
        return Err(invalid(format!(
            "an axis of `curves` is `{}`, `{}` or, if the model has one, R0",
            result.varied[0], result.varied[1]
        )));
    };
    let label = context.name(index.map_or("R0", |k| &result.varied[k])).text();
    Ok((Axis { focus: Some(ends), tight: true, flush: true, ..Axis::labelled(label) }, value))
}

pub(super) fn figure(context: &Context, result: &Curves) -> Result<Figure, Error> {
    let options = context.options;
    let y_name = options
        .y
        .first()
        .unwrap_or(&result.varied[usize::from(options.x.as_ref() != Some(&result.varied[1]))]);
    let (x, x_of) = axis(
        context,
        result,
        options.x.as_ref().unwrap_or(&result.varied[usize::from(*y_name == result.varied[0])]),
    )?;
    let (y, y_of) = axis(context, result, y_name)?;
    let placed = |points: &[CurvePoint]| {
        points
            .iter()
            .map(|point| [x_of(point), y_of(point)])
            .filter(|at| (at[0] + at[1]).is_finite())
            .collect::<Vec<Xy>>()
    };
    let (mut layers, mut tints) = (Vec::new(), Vec::new());
    for region in &result.regions {
        let name = region_name(context, result, region, true);
        let is_plain = region.cycles.as_ref().is_none_or(Vec::is_empty);
        let (colour, grey) =
            tint(name.as_ref(), Some(region.stable).filter(|_| is_plain), &mut tints);
        let (polygon, name) = (placed(&region.outline), name.map(|name| name.text()));
        layers.push(Layer::Region {
            polygon,
            colour: context.ink(colour, Colour::grey(grey)),
            name,
            places: placed(&region.inside),
        });
    }
    let mut lines =
        Vec::from_iter(result.curves.iter().flat_map(|curve| stretches(context, curve)));
    let names = std::collections::BTreeSet::from_iter(
        lines.iter().filter_map(|own| Some(own.2.as_ref()?.plain())),
    );
    let has_keys = names.len() > MOST_NAMES && result.curves.iter().any(|own| own.turns > Some(1));
    lines.sort_by_key(|own| !own.0.iter().all(|own| own.unstable));
    let drawn = |(points, pen, name): Stretch| {
        Layer::line(
            placed(points),
            pen,
            name.filter(|_| !has_keys || points.iter().all(|own| own.unstable))
                .map(|own| own.text()),
        )
    };
    layers.extend(lines.into_iter().map(drawn));
    let start = layers.len();
    for curve in result.curves.iter().filter(|_| has_keys) {
        layers.extend(keys(context, curve).into_iter().map(|(points, pen, name)| Layer::Key {
            pen,
            legend: name.unwrap_or_default().text(),
            of: placed(points),
        }));
    }
    layers[start..].sort_by_key(|own| match own {
        Layer::Key { pen, .. } => {
            (pen.width > 2.0, pen.colour == Colour::BLACK && !context.counts_periods())
        }
        _ => Default::default(),
    });
    let plain = |line: &[Xy]| {
        let at = |&parameters: &Xy| {
            let mut point = CurvePoint::default();
            point.parameters = parameters;
            point
        };
        Vec::from_iter(line.iter().map(at))
    };
    for boundary in &result.boundaries {
        let (k, name) = match boundary.kind {
            TypeChange::ZeroEigenvalue => (0, context.geometry_words().zero_eigenvalue),
            TypeChange::ImaginaryPair => (1, context.geometry_words().imaginary_pair),
            _ => (2, context.geometry_words().double_eigenvalue),
        };
        layers.push(Layer::line(
            placed(&plain(&boundary.line)),
            context.series_pen(k),
            Some(Phrase::from(name).text()),
        ));
    }
    for (level, line) in
        result.levels.iter().flat_map(|level| level.lines.iter().map(move |line| (level, line)))
    {
        let mut points = plain(line);
        points.iter_mut().for_each(|own| own.r0 = Some(level.r0));
        let (points, legend) =
            (placed(&points), Phrase::of(context.geometry_words().level_lines).text());
        let label = |&at: &Xy| Layer::Note {
            at,
            text: Phrase::number(level.r0, 4).text(),
            anchor: [0.0, 0.5],
        };
        layers.extend(points.get(points.len() / 2).filter(|_| points.len() > 8).map(label));
        layers.push(Layer::line(points, Pen::solid(Colour::grey(80), 0.45), Some(legend)));
    }
    // The points of unstable solutions are in the summary, and would crowd the figure.
    for point in result.bifurcations.iter().filter(|own| !own.at.unstable) {
        let shape = match point.kind {
            SpecialKind::Cusp | SpecialKind::CycleCusp => Shape::Triangle,
            SpecialKind::BogdanovTakens | SpecialKind::Resonance11 => Shape::Circle,
            SpecialKind::GeneralizedHopf | SpecialKind::GeneralizedFlip => Shape::Diamond,
            SpecialKind::ZeroHopf | SpecialKind::FoldTorus => Shape::Pentagon,
            SpecialKind::DoubleHopf | SpecialKind::DoubleTorus => Shape::Star,
            SpecialKind::DoubleZero | SpecialKind::FoldFlip => Shape::InvertedTriangle,
            SpecialKind::NeutralSaddle | SpecialKind::Resonance13 => Shape::Hexagon,
            SpecialKind::NeutralSaddleFocus | SpecialKind::Resonance14 => Shape::Plus,
            SpecialKind::SaddleNodeLoop | SpecialKind::Chenciner => Shape::Hexagram,
            SpecialKind::FlipTorus => Shape::Cross,
            _ => Shape::Square,
        };
        let name = Some(Phrase::from(context.special(point.kind)).text());
        layers.push(Layer::Marker {
            at: [x_of(&point.at), y_of(&point.at)],
            shape,
            colour: Colour::BLACK,
            filled: point.turns.is_none(),
            name,
            labelled: result.bifurcations.iter().filter(|own| !own.at.unstable).count()
                <= MOST_LABELLED,
        });
    }
    let panel = Panel {
        y: Axis { log: options.log_y, limits: options.ylim, ..y },
        layers: super::repeats::without_repeats(layers),
        aspect: 0.66,
    };
    let bold = |of_cycles: bool| {
        let own = result.curves.iter().filter(|own| (own.on == Solution::Cycle) == of_cycles);
        own.flat_map(|own| own.points.split(|own| own.unstable)).map(placed).collect()
    };
    Ok(Figure {
        enlarges: true,
        told_apart: [true, false].map(bold),
        ..context.figure(x, vec![panel])
    })
}
