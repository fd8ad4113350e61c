//! Bifurcation curves in two parameters, and what is stable between them.

mod chart;
mod cycles;
mod r0;
mod regimes;
mod regions;

use bifurca_base::Particulars;
use bifurca_base::{Stage, WarningCode, Work};
use bifurca_bifurcation::{self as engine, CurveKind, Gap, NormalForm, System};
use bifurca_cycles::{Plane, Scope};
use bifurca_dynamics::Dynamics;
use bifurca_epidemic::Infections;
use bifurca_model::{Kind, Model, Variation};

use crate::at_rest::prepared;
use crate::diagram::end;
use crate::outbreak::warn_of_outbreak;
use crate::reproduction::strain_names;
use crate::requirements::{conserved, require_autonomous};
use crate::result::{
    BifurcationKind, Criticality, Curve, CurvePoint, Curves, Header, SpecialKind, SpecialPoint,
};
use crate::warnings::not_isolated;
use crate::{DiagramOptions, Error};

/// Choices for `curves`.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct CurvesOptions {
    /// The values of R0 whose level lines are given. An empty list stands for some round ones.
    pub levels: Option<Vec<f64>>,
    /// Leaves out the cycles, but for a forced flow those of the forcing's own period.
    pub no_cycles: bool,
    /// How many times the period of a cycle may double: by default as often as `periods` takes, and once for
    /// a flow with no forcing. The doubling of the last is still drawn.
    pub doublings: Option<u32>,
    /// The longest period that is sought, in steps of a map or periods of a forcing: by default 4.
    pub periods: Option<u32>,
    /// The work allowed for cycles, as a multiple of the usual.
    pub effort: Option<f64>,
}

impl CurvesOptions {
    /// Longer periods than these would fill the plane with the thin windows of chaos.
    fn scope(&self, dynamics: &Dynamics) -> Result<Scope, Error> {
        let periods = self.periods.unwrap_or(4);
        let is_free = dynamics.model.kind == Kind::Flow && !dynamics.forced;
        let doublings = self.doublings.or(Some(if is_free { 1 } else { periods.max(1).ilog2() }));
        DiagramOptions {
            no_cycles: self.no_cycles,
            doublings,
            periods: Some(periods),
            effort: self.effort,
            ..DiagramOptions::default()
        }
        .scope(dynamics)
    }
}

/// The curves over the rectangle of the model's first two `vary`.
pub fn curves(model: &Model, options: &CurvesOptions, work: &Work) -> Result<Curves, Error> {
    let model = &prepared(model, work);
    let [first, second, ..] = model.vary[..] else {
        return Err(Error::invalid(
            "`curves` needs two parameters; give --vary twice, as in --vary a=0:1 --vary b=0:2",
        ));
    };
    let (vary, n) = ([first, second], model.variables.len());
    let open = vary.map(|variation| variation.parameter);
    let is_forced =
        model.kind == Kind::Flow && model.forcing_period.is_some() && model.depends_on_time(&open);
    if !is_forced {
        require_autonomous(model, &open)?;
    }
    let system = System::new(model, &vary, work);
    conserved(model, &system)?;
    let has_r0 = !model.infected.is_empty() || model.r0.is_some();
    if options.levels.is_some() && (!has_r0 || is_forced) {
        return Err(Error::invalid(
            "--levels needs a model with R0 and no forcing; give --infected or --r0",
        ));
    }
    // The model's own value of the second parameter may be a special one.
    let inside = model_at(
        model,
        vary,
        &CurvePoint { parameters: vary.map(|own| own.range.at(0.49)), ..CurvePoint::default() },
    );
    let dynamics = Dynamics::new(&inside, Some(first), work);
    let scope = options.scope(&dynamics)?;

    work.begin(Stage::Curves, None);
    let chart = (model.kind == Kind::Flow && !is_forced)
        .then(|| chart::of_linear(model, vary, &system))
        .flatten();
    let found = if chart.is_some() || is_forced {
        Default::default()
    } else {
        engine::curves(model, vary, &system)
    };
    let mut result = of_equilibria(model, vary, &system, &found);
    if let Some(chart) = chart {
        (result.boundaries, result.regions) = chart;
    } else {
        // A flow on a line has no cycles.
        let may_cycle = model.kind == Kind::Map
            || is_forced
            || n - system.laws.len() > 1
            || !system.angles.is_empty();
        let seeks = may_cycle && (is_forced || !options.no_cycles);
        let mut plane = (seeks || model.kind == Kind::Map)
            .then(|| Plane::new(&dynamics, &system, &found, scope));
        if let Some(plane) = &mut plane {
            if seeks {
                cycles::survey(plane, &result);
                result.longest = Some(plane.longest());
            }
            cycles::add(model, &system, plane, &mut result);
        }
        let cuts = plane.as_ref().map_or(&[][..], |own| &own.cuts);
        work.amend(&mut result, |result| {
            regimes::add(model, vary, &system, (&found, cuts), result)
        });
    }
    if has_r0 && !is_forced && !work.is_cancelled() {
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

/// z is a state and then the two parameters.
fn point(model: &Model, system: &System, z: &[f64]) -> CurvePoint {
    let (n, mut z) = (system.n, z[..system.n + 2].to_vec());
    system.pull_inside(&mut z);
    CurvePoint {
        parameters: [z[n], z[n + 1]],
        state: model.wrapped(&z[..n]),
        ..CurvePoint::default()
    }
}

fn of_equilibria(
    model: &Model,
    vary: [Variation; 2],
    system: &System,
    found: &engine::Curves,
) -> Curves {
    let (mut header, varied) =
        (Header::new(model), vary.map(|variation| model.parameters[variation.parameter].clone()));
    system.work.amend(&mut header, |header| warn(model, &varied, found, header));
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
                ..point(model, system, &own.y)
            })
            .collect(),
        ..Curve::default()
    };
    let special_point = |(kind, z): &(engine::SpecialKind, Vec<f64>)| {
        let coefficients = match NormalForm::at(system, *kind, z) {
            Some(NormalForm::Cusp { c }) => vec![("c", c)],
            Some(NormalForm::BogdanovTakens { a, b, .. }) => vec![("a", a), ("b", b)],
            Some(NormalForm::GeneralizedHopf { omega, l2 }) => vec![("omega", omega), ("l2", l2)],
            None => Vec::new(),
        };
        let coefficients =
            coefficients.into_iter().map(|(name, value)| (name.to_owned(), value)).collect();
        SpecialPoint {
            kind: special(*kind),
            at: point(model, system, z),
            turns: None,
            coefficients,
        }
    };
    Curves {
        ranges: vary.map(|variation| [variation.range.low, variation.range.high]),
        bifurcations: found.special.iter().map(special_point).collect(),
        curves: found.curves.iter().map(curve).collect(),
        header,
        varied,
        ..Curves::default()
    }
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
        engine::SpecialKind::Resonance(1) => SpecialKind::Resonance11,
        engine::SpecialKind::Resonance(2) => SpecialKind::Resonance12,
        engine::SpecialKind::Resonance(3) => SpecialKind::Resonance13,
        engine::SpecialKind::Resonance(_) => SpecialKind::Resonance14,
        engine::SpecialKind::FoldFlip => SpecialKind::FoldFlip,
        engine::SpecialKind::FoldTorus => SpecialKind::FoldTorus,
        engine::SpecialKind::FlipTorus => SpecialKind::FlipTorus,
        engine::SpecialKind::DoubleTorus => SpecialKind::DoubleTorus,
        engine::SpecialKind::CycleCusp => SpecialKind::CycleCusp,
        engine::SpecialKind::GeneralizedFlip => SpecialKind::GeneralizedFlip,
        engine::SpecialKind::Chenciner => SpecialKind::Chenciner,
        engine::SpecialKind::NeutralSaddle => SpecialKind::NeutralSaddle,
        engine::SpecialKind::NeutralSaddleFocus => SpecialKind::NeutralSaddleFocus,
        engine::SpecialKind::SaddleNodeLoop => SpecialKind::SaddleNodeLoop,
    }
}

fn model_at(model: &Model, vary: [Variation; 2], point: &CurvePoint) -> Model {
    let mut moved = model.clone();
    vary.iter()
        .zip(point.parameters)
        .for_each(|(variation, value)| moved.values[variation.parameter] = value);
    moved
}
