//! Bifurcation curves in two parameters, and what is stable between them.

mod chart;
mod r0;
mod regions;

use bifurca_base::Particulars;
use bifurca_base::{Stage, WarningCode, Work};
use bifurca_bifurcation::{self as engine, CurveKind, Gap, System};
use bifurca_epidemic::Infections;
use bifurca_model::{Kind, Model, Variation};
use rayon::prelude::*;

use crate::at_rest::prepared;
use crate::diagram::end;
use crate::outbreak::warn_of_outbreak;
use crate::reproduction::strain_names;
use crate::requirements::{conserved, require_autonomous};
use crate::result::{
    BifurcationKind, Criticality, Curve, CurvePoint, Curves, Header, Regime, Region, SpecialKind,
    SpecialPoint,
};
use crate::warnings::not_isolated;
use crate::{Error, text};

/// Choices for `curves`.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct CurvesOptions {
    /// The values of R0 whose level lines are given. An empty list stands for some round ones.
    pub levels: Option<Vec<f64>>,
}

/// The curves over the rectangle of the model's first two `vary`.
pub fn curves(model: &Model, options: &CurvesOptions, work: &Work) -> Result<Curves, Error> {
    let model = &prepared(model, work);
    let [first, second, ..] = model.vary[..] else {
        return Err(Error::invalid(
            "`curves` needs two parameters; give --vary twice, as in --vary a=0:1 --vary b=0:2",
        ));
    };
    if model.kind == Kind::Map {
        return Err(Error::NotApplicable(
            "`curves` is for flows; for a map, use `diagram --compare`".to_owned(),
        ));
    }
    let (vary, n) = ([first, second], model.variables.len());
    require_autonomous(model, &vary.map(|variation| variation.parameter))?;
    let system = System::new(model, &vary, work);
    conserved(model, &system)?;
    work.begin(Stage::Curves, None);
    if options.levels.is_some() && model.infected.is_empty() && model.r0.is_none() {
        return Err(Error::invalid("--levels needs a model with R0; give --infected or --r0"));
    }
    let chart = chart::of_linear(model, vary, &system);
    let found =
        if chart.is_some() { Default::default() } else { engine::curves(model, vary, &system) };

    let (mut header, varied) =
        (Header::new(model), vary.map(|variation| model.parameters[variation.parameter].clone()));
    work.amend(&mut header, |header| warn(model, &varied, &found, header));
    let point = |z: &[f64]| {
        let mut z = z[..n + 2].to_vec();
        system.pull_inside(&mut z);
        CurvePoint {
            parameters: [z[n], z[n + 1]],
            state: model.wrapped(&z[..n]),
            ..CurvePoint::default()
        }
    };
    let curve = |found: &engine::BifurcationCurve| Curve {
        kind: match found.kind {
            CurveKind::Fold => BifurcationKind::Fold,
            CurveKind::Transcritical => BifurcationKind::Transcritical,
            CurveKind::Pitchfork => BifurcationKind::Pitchfork,
            CurveKind::Hopf => BifurcationKind::Hopf,
        },
        ends: found.ends.map(|ending| end(model, ending)),
        points: (found.points.iter().zip(&found.signs))
            .map(|(own, &sign)| CurvePoint {
                criticality: (found.kind == CurveKind::Hopf && sign != 0.0).then_some(
                    if sign < 0.0 { Criticality::Supercritical } else { Criticality::Subcritical },
                ),
                ..point(&own.y)
            })
            .collect(),
    };
    let mut result = Curves {
        ranges: vary.map(|variation| [variation.range.low, variation.range.high]),
        bifurcations: found
            .special
            .iter()
            .map(|(kind, z)| SpecialPoint { kind: special(*kind), at: point(z) })
            .collect(),
        curves: found.curves.iter().map(curve).collect(),
        header,
        varied,
        ..Curves::default()
    };
    let losses: Vec<CurvePoint> = found.losses.iter().map(|z| point(z)).collect();
    if let Some(chart) = chart {
        (result.boundaries, result.regions) = chart;
    } else if let Some((regions, crossed)) =
        work.attempt(|| regions(model, vary, &system, &result.curves, &losses))
    {
        result.regions = regions;
        if let Some([a, b]) = crossed.map(|loss| losses[loss].parameters) {
            let [first, second] = &result.varied;
            result.header.warn(WarningCode::LossWithoutCurve.at(first, a).at(second, b));
        }
    }
    if (!model.infected.is_empty() || model.r0.is_some()) && !work.is_cancelled() {
        let infections = Infections::new(model, &system.natural);
        let continuum = matches!(found.gaps.first(), Some(Gap::NotIsolated(_)));
        warn_of_outbreak(model, &system, &infections, continuum, &mut result.header);
        result.strains = strain_names(model, &system, &infections);
        work.amend(&mut result, |result| {
            let on_curves = result
                .curves
                .iter_mut()
                .flat_map(|own| &mut own.points)
                .chain(result.bifurcations.iter_mut().map(|own| &mut own.at));
            let in_regions = result
                .regions
                .iter_mut()
                .flat_map(|own| own.outline.iter_mut().chain(&mut own.inside));
            r0::add_r0(model, vary, &system, &infections, on_curves.chain(in_regions));
            result.levels = options
                .levels
                .iter()
                .flat_map(|own| r0::levels(model, vary, &system, &infections, own))
                .collect();
        });
    }
    result.header.conclude(work);
    Ok(result)
}

/// Says what the curves may lack.
fn warn(model: &Model, varied: &[String; 2], found: &engine::Curves, header: &mut Header) {
    let n = model.variables.len();
    let at = |code: WarningCode, z: &[f64]| code.at(&varied[0], z[n]).at(&varied[1], z[n + 1]);
    match found.gaps.first() {
        Some(Gap::NotIsolated(z)) => header.fall_short(not_isolated(model, z)),
        Some(_) => header.fall_short(WarningCode::CutIncomplete),
        None => {}
    }
    if let Some(z) = found.unfollowed.first() {
        header.fall_short(at(WarningCode::CurveNotStarted, z));
    }
    for curve in &found.curves {
        for (end, point) in
            curve.ends.iter().zip([&curve.points[0], &curve.points[curve.points.len() - 1]])
        {
            if end.is_premature() || *end == engine::Ending::Undefined {
                header.fall_short(at(WarningCode::CurveStalled, &point.y));
            }
        }
    }
}

fn special(kind: engine::SpecialKind) -> SpecialKind {
    match kind {
        engine::SpecialKind::Cusp => SpecialKind::Cusp,
        engine::SpecialKind::BogdanovTakens => SpecialKind::BogdanovTakens,
        engine::SpecialKind::GeneralizedHopf => SpecialKind::GeneralizedHopf,
        engine::SpecialKind::ZeroHopf => SpecialKind::ZeroHopf,
        engine::SpecialKind::DoubleHopf => SpecialKind::DoubleHopf,
        engine::SpecialKind::DegenerateTranscritical => SpecialKind::DegenerateTranscritical,
        engine::SpecialKind::DoubleZero => SpecialKind::DoubleZero,
    }
}

fn model_at(model: &Model, vary: [Variation; 2], point: &CurvePoint) -> Model {
    let mut moved = model.clone();
    vary.iter()
        .zip(point.parameters)
        .for_each(|(variation, value)| moved.values[variation.parameter] = value);
    moved
}

/// Stability can also change where an equilibrium leaves the bounds, which is no curve. So a region
/// is named only if it holds none of those `losses`, and several points of it agree. Also gives the
/// index of a loss that lies in a region.
fn regions(
    model: &Model,
    vary: [Variation; 2],
    system: &System,
    curves: &[Curve],
    losses: &[CurvePoint],
) -> (Vec<Region>, Option<usize>) {
    let may_vanish = system.may_vanish();
    let is_population = |&i: &usize| may_vanish[i] && model.bounds[i].low == 0.0;
    let populations = match model.infected.is_empty() {
        true => (0..system.n).filter(is_population).collect(),
        false => model.infected.clone(),
    };
    let share = |point: &CurvePoint| {
        [0, 1].map(|k| (point.parameters[k] - vary[k].range.low) / vary[k].range.width())
    };
    let place = |share: &[f64; 2]| CurvePoint {
        parameters: [0, 1].map(|k| vary[k].range.at(share[k])),
        ..CurvePoint::default()
    };
    let regime = |point: &CurvePoint| {
        let system = System::fixed(&model_at(model, vary, point), &system.work);
        let (found, mut workspace) = (engine::equilibria(&system, 0.0), system.workspace());
        let is_known = !found.truncated && found.continua.is_empty();
        let mut stable = found.points();
        stable.retain(|z| workspace.spectrum(z).is_some_and(|spectrum| spectrum.is_stable()));
        let present =
            |z: &Vec<f64>| Vec::from_iter(populations.iter().copied().filter(|&i| z[i] != 0.0));
        let mut survivors: Vec<Vec<usize>> = stable.iter().map(present).collect();
        survivors.sort();
        let regime = match &survivors[..] {
            _ if !is_known => Regime::Undecided,
            [] => Regime::NoStableEquilibrium,
            [_] if model.infected.is_empty() => Regime::Monostable,
            [infected] if infected.is_empty() => Regime::DiseaseFree,
            [_] => Regime::Endemic,
            [_, _] => Regime::Bistable,
            _ => Regime::Multistable,
        };
        (regime, survivors)
    };
    let region = |patch: regions::Patch| {
        let inside: Vec<CurvePoint> = patch.inside.iter().map(place).collect();
        let all: Vec<(Regime, Vec<Vec<usize>>)> =
            inside.iter().map_while(|point| system.work.attempt(|| regime(point))).collect();
        let first = all
            .first()
            .filter(|first| patch.marks.is_empty() && all.iter().all(|other| other.0 == first.0));
        let stable = first.map_or(Regime::Undecided, |first| first.0);
        let is_named = stable != Regime::Undecided && !populations.is_empty();
        let alike = first.filter(|first| is_named && all.iter().all(|other| other == *first));
        let survivors =
            alike.iter().flat_map(|own| &own.1).map(|own| text::names(model, own)).collect();
        Region {
            stable,
            survivors,
            outline: patch.outline.iter().map(place).collect(),
            inside,
            equilibrium_type: None,
        }
    };
    let lines: Vec<Vec<_>> =
        curves.iter().map(|curve| curve.points.iter().map(share).collect()).collect();
    let patches = regions::patches(&lines, &losses.iter().map(share).collect::<Vec<_>>());
    let crossed = patches.iter().find_map(|patch| patch.marks.first().copied());
    (patches.into_par_iter().map(region).collect(), crossed)
}
