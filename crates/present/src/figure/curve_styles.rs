//! The pens of the curves in two parameters, and the tints of their regions.

use bifurca_analysis::result::{BifurcationKind, Criticality, Curve, CurvePoint, Regime, Solution};
use bifurca_plot::{Colour, Dash, Pen};

use super::inks::{BLUE, GREEN, ORANGE, PURPLE, SKY, VERMILION};
use crate::context::Context;
use crate::phrase::Phrase;

/// The colour and the grey of a region. A regime of equilibria alone has its own, and other names take spare ones.
pub(super) fn tint(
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
        Colour(100, 70, 230),
    ];
    let spare = [0.16, 0.42, 0.62]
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
        BifurcationKind::NeimarkSacker => (Colour(225, 40, 140), Dash::DashDot, 0.8),
        BifurcationKind::Homoclinic => {
            (Colour(130, 50, 160), Dash::Solid, if context.is_mono() { 1.9 } else { 1.0 })
        }
        BifurcationKind::Heteroclinic => {
            (Colour(150, 85, 25), Dash::DashDot, if context.is_mono() { 1.9 } else { 1.0 })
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
        (true, _)
            if matches!(
                curve.kind,
                BifurcationKind::Transcritical | BifurcationKind::Pitchfork
            ) =>
        {
            Pen::solid(
                context.series_colour(turns - 1),
                if curve.kind == BifurcationKind::Pitchfork { 1.8 } else { 0.7 },
            )
            .with(Dash::Dashed)
        }
        (true, _) => Pen::solid(context.series_colour(turns - 1), 1.1).with(dash),
        (false, true) => {
            Pen::solid(context.series_colour(turns.ilog2() as usize), width).with(dash)
        }
        (false, false) => Pen::solid(colour, 1.2 / (1.0 + f64::from(turns.ilog2()))),
    }
}

/// A part of a curve, with its pen and its name.
pub(super) type Stretch<'c> = (&'c [CurvePoint], Pen, Option<Phrase>);

/// Where there are many names, the legend explains each trait of the pens by itself.
pub(super) fn keys<'c>(context: &Context, curve: &'c Curve) -> Vec<Stretch<'c>> {
    let (mut plain, words, mut all) = (curve.clone(), context.geometry_words(), Vec::new());
    plain.turns = None;
    let (usual, name, black) =
        (pen(context, &plain), context.curve_name(&plain), Pen::solid(Colour::BLACK, 1.1));
    let whole = pen(context, curve);
    let number = [("n", Phrase::number(curve.turns.unwrap_or(1) as f64, 3))];
    for (points, pen, own) in
        stretches(context, curve).into_iter().filter(|own| !own.0.iter().all(|own| own.unstable))
    {
        let is_usual = pen == whole;
        let variant = match points[0].criticality.or(points[1].criticality) {
            Some(_) => (black.with(pen.dash), context.words.subcritical.into()),
            None => (Pen { colour: Colour::BLACK.tint(0.45), ..black }, words.way_unknown.into()),
        };
        let keys = match (context.counts_periods(), curve.turns) {
            (true, turns) => [
                Some((Pen { colour: Colour::BLACK, ..usual }, name.clone())),
                Some((
                    Pen::solid(whole.colour, 2.6),
                    Phrase::fill(
                        if turns.is_some() { words.period_key } else { words.a_fixed_point },
                        &number,
                    ),
                )),
            ],
            (false, turns) => [
                Some((usual, name.clone())),
                (turns > Some(1)).then(|| {
                    (
                        Pen::solid(context.ink(Colour::BLACK, whole.colour), pen.width),
                        Phrase::fill(words.cycle_of_turns, &number),
                    )
                }),
            ],
        };
        let keys = keys.into_iter().chain([(!is_usual && own.is_some()).then_some(variant)]);
        all.extend(keys.flatten().map(|(pen, name)| (points, pen, Some(name))));
    }
    all
}

/// The parts of a curve that are drawn alike.
pub(super) fn stretches<'c>(context: &Context, curve: &'c Curve) -> Vec<Stretch<'c>> {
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
            (_, None) if is_known => {
                (Pen { colour: pen.colour.tint(0.45), ..pen }, qualified(words.way_unknown))
            }
            (_, None) => (pen, Some(name.clone())),
        };
        all.push((points, pen, name));
    }
    all
}
