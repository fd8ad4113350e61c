//! Bifurcation curves in two parameters, with the regions between them.

use bifurca_analysis::Error;
use bifurca_analysis::result::{
    BifurcationKind, Criticality, Curve, CurvePoint, Curves, Regime, Solution, SpecialKind,
    TypeChange,
};
use bifurca_plot::{Axis, Colour, Dash, Figure, Layer, Panel, Pen, Shape, Xy};

use super::inks::{BLUE, GREEN, ORANGE, PURPLE, SKY, VERMILION};
use super::{extent, region_name};
use crate::context::{Context, invalid};
use crate::phrase::Phrase;

/// With more points than this, their names go to the legend.
const MOST_LABELLED: usize = 4;

/// The colour and the grey of a region. A regime of equilibria alone has its own, and other names take spare ones.
fn tint(
    name: Option<&Phrase>,
    regime: Option<Regime>,
    given: &mut Vec<(Phrase, (Colour, u8))>,
) -> (Colour, u8) {
    let Some(name) = name else { return (Colour::WHITE, 255) };
    if let Some(known) = given.iter().find(|own| own.0 == *name) {
        return known.1;
    }
    let (violet, yellow) = (Colour(140, 110, 200), Colour(240, 228, 66));
    let own = regime.map(|regime| match regime {
        Regime::DiseaseFree | Regime::Monostable => (SKY.tint(0.2), 247),
        Regime::Endemic => (VERMILION.tint(0.16), 230),
        Regime::Bistable => (violet.tint(0.35), 205),
        Regime::Multistable => (GREEN.tint(0.3), 180),
        _ => (yellow.tint(0.45), 213),
    });
    let hues = [
        GREEN,
        ORANGE,
        PURPLE,
        BLUE,
        Colour::grey(110),
        Colour(150, 190, 0),
        Colour(0, 200, 200),
        Colour(230, 30, 60),
    ];
    let spare = [0.16, 0.34, 0.52]
        .into_iter()
        .flat_map(|depth| hues.map(|own| own.tint(depth)))
        .zip([222, 238, 196, 170, 186, 158].into_iter().cycle());
    let free =
        own.into_iter().chain(spare).find(|own| given.iter().all(|other| other.1.0 != own.0));
    given.push_mut((name.clone(), free.unwrap_or((Colour::WHITE, 255)))).1
}

/// Where periods are counted, each has a colour and each kind a dash. Otherwise each kind has a colour, and in black
/// and white a dash.
fn pen(context: &Context, curve: &Curve) -> Pen {
    let (colour, dash, width) = match curve.kind {
        BifurcationKind::Fold => (BLUE, Dash::Solid, 1.2),
        BifurcationKind::CycleFold => (GREEN, Dash::Solid, 0.8),
        BifurcationKind::Hopf => (VERMILION, Dash::LongDash, 1.2),
        BifurcationKind::PeriodDoubling => (ORANGE, Dash::LongDash, 0.9),
        BifurcationKind::NeimarkSacker => (Colour(0, 170, 200), Dash::DashDot, 0.8),
        BifurcationKind::Homoclinic | BifurcationKind::Heteroclinic => {
            (Colour(130, 50, 160), Dash::Solid, if context.is_mono() { 1.9 } else { 1.0 })
        }
        BifurcationKind::Transcritical => {
            (Colour::BLACK, Dash::DashDot, if curve.on == Solution::Cycle { 0.8 } else { 1.2 })
        }
        _ => {
            (Colour(105, 115, 0), Dash::Dotted, if curve.on == Solution::Cycle { 0.8 } else { 1.2 })
        }
    };
    let turns = curve.turns.unwrap_or(1);
    match (context.counts_periods(), context.is_mono()) {
        (true, _) => Pen::solid(context.series_colour(turns - 1), 1.1).with(dash),
        (false, true) => {
            Pen::solid(context.series_colour(turns.ilog2() as usize), width).with(dash)
        }
        (false, false) => Pen::solid(
            if turns > 1 {
                [Colour(160, 80, 20), PURPLE, Colour::BLACK][(turns.ilog2() as usize - 1) % 3]
            } else {
                colour
            },
            width.max(1.0),
        ),
    }
}

/// The parts of a curve that are drawn alike, each with its pen and its name.
fn stretches<'c>(
    context: &Context,
    curve: &'c Curve,
) -> Vec<(&'c [CurvePoint], Pen, Option<Phrase>)> {
    let (words, pen, name) =
        (context.geometry_words(), pen(context, curve), context.curve_name(curve));
    let way = |pair: &[CurvePoint]| {
        (pair[0].unstable && pair[1].unstable, pair[0].criticality.or(pair[1].criticality))
    };
    let is_known = curve.points.iter().any(|own| own.criticality.is_some());
    let (mut first, mut all) = (0, Vec::new());
    for run in Vec::from_iter(curve.points.windows(2)).chunk_by(|a, b| way(a) == way(b)) {
        let points = &curve.points[first..=first + run.len()];
        first += run.len();
        let qualified = |own: &str| Some(name.clone().then(", ").then(own));
        let is_loop = curve.kind == BifurcationKind::Homoclinic;
        let (pen, name) = match way(run[0]) {
            (true, _) => (Pen::solid(Colour::grey(150), 0.4), Some(words.of_unstable.into())),
            (_, Some(Criticality::Subcritical)) => {
                let dash = if context.counts_periods() { Dash::Dotted } else { Dash::Dashed };
                (
                    pen.with(dash),
                    qualified(if is_loop {
                        words.bears_unstable
                    } else {
                        context.words.subcritical
                    }),
                )
            }
            (_, Some(own)) => (
                pen,
                qualified(if is_loop {
                    words.bears_stable
                } else {
                    context.words.criticality(own)
                }),
            ),
            // Beside its ends a curve often has a point or two whose sign is not known.
            (_, None) if is_known && points.len() <= 4 => (pen, None),
            (_, None) if is_known => (Pen { width: 0.5 * pen.width, ..pen }, Some(name.clone())),
            (_, None) => (pen, Some(name.clone())),
        };
        all.push((points, pen, name));
    }
    all
}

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
        let name = region_name(context, result, region);
        let is_plain = region.cycles.as_ref().is_none_or(Vec::is_empty) && !region.other_attractors;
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
    lines.sort_by_key(|own| !own.0.iter().all(|own| own.unstable));
    layers.extend(
        lines.into_iter().map(|(points, pen, name)| {
            Layer::line(placed(points), pen, name.map(|own| own.text()))
        }),
    );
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
    Ok(Figure { enlarges: true, ..context.figure(x, vec![panel]) })
}
