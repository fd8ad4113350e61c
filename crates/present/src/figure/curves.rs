//! Bifurcation curves in two parameters, with the regions between them.

use bifurca_analysis::Error;
use bifurca_analysis::result::{
    BifurcationKind, Criticality, CurvePoint, Curves, Regime, Region, Solution, SpecialKind,
    TypeChange,
};
use bifurca_plot::{Axis, Colour, Dash, Figure, Layer, Panel, Pen, Shape, Xy};

use super::inks::{BLUE, GREEN, ORANGE, SKY, VERMILION};
use super::{extent, strain_labels};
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

/// What is stable in a region: who survives, where several strains or populations compete, and
/// otherwise the kind of regime.
pub(crate) fn region_name(context: &Context, result: &Curves, region: &Region) -> Option<Phrase> {
    let words = context.words;
    if let Some(kind) = region.equilibrium_type {
        return Some(words.equilibrium_type(kind, region.stable == Regime::Monostable).into());
    }
    let mut populations: Vec<&String> =
        result.regions.iter().flat_map(|own| &own.survivors).flatten().collect();
    populations.sort();
    populations.dedup();
    let is_epidemic = !result.header.infected.is_empty();
    let compete = if is_epidemic { !result.strains.is_empty() } else { populations.len() > 1 };
    let state = |present: &Vec<String>| {
        let mut names = match is_epidemic {
            true => strain_labels(context, &result.strains, present),
            false => present.iter().map(|name| context.name(name)).collect(),
        };
        match names.pop() {
            None => Phrase::from(if is_epidemic { words.disease_free } else { words.nobody }),
            Some(one) if names.is_empty() => Phrase::fill(words.only, &[("names", one)]),
            Some(last) => Phrase::join(names, ", ").then(words.and).then(last),
        }
    };
    let mut states = region.survivors.clone();
    states.dedup();
    let regime = Phrase::from(words.regime(region.stable)?);
    let survivors = Phrase::join(states.iter().map(state), words.either);
    Some(match (compete, region.survivors.len(), states.len()) {
        (false, ..) | (_, 0, _) => regime,
        (_, all, distinct) if all == distinct => survivors,
        _ => regime.then(": ").then(survivors),
    })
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
    // A regime has its own tint. Where survivors divide it further, the later names take spare ones.
    let spare = [
        (GREEN.tint(0.18), 222),
        (BLUE.tint(0.3), 196),
        (ORANGE.tint(0.16), 238),
        (VERMILION.tint(0.4), 170),
        (GREEN.tint(0.45), 160),
    ];
    let (mut spare, mut tints) = (spare.into_iter().cycle(), Vec::new());
    for region in &result.regions {
        let name = region_name(context, result, region);
        let own = match region.stable {
            Regime::DiseaseFree | Regime::Monostable => (SKY.tint(0.2), 247),
            Regime::Endemic => (VERMILION.tint(0.16), 230),
            Regime::Bistable => (Colour(140, 110, 200).tint(0.35), 205),
            Regime::Multistable => (GREEN.tint(0.3), 180),
            Regime::NoStableEquilibrium => (Colour(240, 228, 66).tint(0.45), 213),
            _ => (Colour::WHITE, 255),
        };
        let known = tints.iter().find(|(other, _)| *other == name).map(|known| known.1);
        let is_taken = tints.iter().any(|known| known.1 == own);
        let (colour, grey) = known.or_else(|| is_taken.then(|| spare.next())?).unwrap_or(own);
        tints.push((name.clone(), (colour, grey)));
        let (polygon, name) = (placed(&region.outline), name.map(|name| name.text()));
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
        let name = Phrase::from(words.kind(curve.kind, Solution::Equilibrium));
        let way = |pair: &[CurvePoint]| pair[0].criticality.or(pair[1].criticality);
        let mut first = 0;
        for run in Vec::from_iter(curve.points.windows(2)).chunk_by(|a, b| way(a) == way(b)) {
            let (points, criticality) = (&curve.points[first..=first + run.len()], way(run[0]));
            first += run.len();
            let name = criticality
                .iter()
                .fold(name.clone(), |all, &own| all.then(", ").then(words.criticality(own)));
            let pen = if criticality == Some(Criticality::Subcritical) {
                pen.with(Dash::Dashed)
            } else {
                pen
            };
            // Beside its ends a curve often has a point or two whose sign is not known.
            let is_named =
                criticality.is_some() || curve.points.iter().all(|own| own.criticality.is_none());
            layers.push(Layer::line(placed(points), pen, is_named.then(|| name.text())));
        }
    }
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
    for point in &result.bifurcations {
        let shape = match point.kind {
            SpecialKind::Cusp => Shape::Triangle,
            SpecialKind::BogdanovTakens => Shape::Circle,
            SpecialKind::GeneralizedHopf => Shape::Diamond,
            SpecialKind::ZeroHopf => Shape::Pentagon,
            SpecialKind::DoubleHopf => Shape::Star,
            SpecialKind::DoubleZero => Shape::InvertedTriangle,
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
        layers: super::repeats::without_repeats(layers),
        aspect: 0.66,
    };
    Ok(Figure { enlarges: true, ..context.figure(x, vec![panel]) })
}
