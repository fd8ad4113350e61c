//! Bifurcation curves in two parameters, with the regions between them.

use bifurca_analysis::Error;
use bifurca_analysis::result::{
    BifurcationKind, CurvePoint, Curves, Regime, Solution, SpecialKind,
};
use bifurca_plot::{Axis, Colour, Dash, Figure, Layer, Panel, Pen, Shape, Xy};

use super::extent;
use super::inks::{BLUE, GREEN, ORANGE, PURPLE, SKY, VERMILION};
use crate::context::{Context, invalid};
use crate::phrase::Phrase;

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
    let Some(ends) = extent(all.map(value)).filter(|_| index.is_some() || name.trim() == "R0")
    else {
        return Err(invalid(format!(
            "an axis of `curves` is `{}`, `{}` or, if the model has one, R0",
            result.varied[0], result.varied[1]
        )));
    };
    let label = context.name(index.map_or("R0", |k| &result.varied[k])).text();
    Ok((
        Axis {
            focus: Some(index.map_or(ends, |k| result.ranges[k])),
            tight: true,
            flush: true,
            ..Axis::labelled(label)
        },
        value,
    ))
}

pub(super) fn figure(context: &Context, result: &Curves) -> Result<Figure, Error> {
    let (options, words) = (context.options, context.words);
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
    let mut layers = Vec::new();
    for region in &result.regions {
        let (colour, grey) = match region.stable {
            Regime::DiseaseFree | Regime::Monostable => (SKY.tint(0.2), 247),
            Regime::Endemic => (VERMILION.tint(0.16), 230),
            Regime::Bistable => (ORANGE.tint(0.42), 205),
            Regime::Multistable => (GREEN.tint(0.25), 180),
            Regime::NoStableEquilibrium => (PURPLE.tint(0.2), 218),
            _ => (Colour::WHITE, 255),
        };
        let (polygon, name) = (
            placed(&region.outline),
            words.regime(region.stable).map(|name| Phrase::from(name).text()),
        );
        layers.push(Layer::Region {
            polygon,
            colour: context.ink(colour, Colour::grey(grey)),
            name,
            places: placed(&region.inside),
        });
    }
    for curve in &result.curves {
        let (colour, dash) = match curve.kind {
            BifurcationKind::Fold => (BLUE, Dash::Solid),
            BifurcationKind::Hopf => (VERMILION, Dash::LongDash),
            BifurcationKind::Transcritical => (Colour::BLACK, Dash::DashDot),
            _ => (GREEN, Dash::Dotted),
        };
        let pen = Pen::solid(context.ink(colour, Colour::BLACK), 1.2).with(if context.is_mono() {
            dash
        } else {
            Dash::Solid
        });
        layers.push(Layer::line(
            placed(&curve.points),
            pen,
            Some(Phrase::from(words.kind(curve.kind, Solution::Equilibrium)).text()),
        ));
    }
    for point in &result.bifurcations {
        let shape = match point.kind {
            SpecialKind::Cusp => Shape::Triangle,
            SpecialKind::BogdanovTakens => Shape::Circle,
            SpecialKind::GeneralizedHopf => Shape::Diamond,
            SpecialKind::ZeroHopf => Shape::Pentagon,
            SpecialKind::DoubleHopf => Shape::Star,
            _ => Shape::Square,
        };
        let name = Some(Phrase::from(words.special(point.kind)).text());
        layers.push(Layer::Marker {
            at: [x_of(&point.at), y_of(&point.at)],
            shape,
            colour: Colour::BLACK,
            filled: true,
            name,
            labelled: true,
        });
    }
    let panel = Panel {
        y: Axis { log: options.log_y, limits: options.ylim, ..y },
        layers: super::diagram::without_repeats(layers),
        aspect: 0.66,
    };
    Ok(context.figure(x, vec![panel]))
}
