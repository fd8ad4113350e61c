//! The threshold under periodic forcing.

use bifurca_dynamics::Dynamics;
use bifurca_model::{Kind, Model, Variation};
use bifurca_numerics::find_root;
use indexmap::IndexMap;
use rayon::prelude::*;

use crate::diagram::forced_diagram;
use crate::result::{Bifurcation, Diagram, End, Header, Periodic, Threshold, Verdict};
use crate::seasons::{Forced, Season};
use crate::{Error, significant};

pub(super) fn threshold(model: &Model) -> Result<Threshold, Error> {
    if model.kind == Kind::Map {
        return Err(Error::NotApplicable(
            "R0 is not computed for a map that depends on time".to_owned(),
        ));
    }
    let dynamics = Dynamics::new(model, None);
    let forced = Forced::new(&dynamics);
    let mut result = Threshold { header: Header::new(model), ..Threshold::default() };
    let Some(season) = forced.season(0.0) else {
        result.header.fall_short("no periodic disease-free state was found, so there is no R0");
        return Ok(Threshold { verdict: Verdict::NoDiseaseFreeState, ..result });
    };
    let (r0, averaged_r0) = forced.r0(&season);
    match r0 {
        Some(r0) => result.elasticities = elasticities(model, &forced, &season, r0),
        None => result.header.fall_short(
            "no scaling of the new infections makes the Floquet multiplier 1, so there is no R0; \
             check `new_infections`",
        ),
    }
    let floquet_exponent = forced.growth(&season, 1.0).map(|growth| growth / season.period);
    (result.r0, result.periodic, result.disease_free) =
        (r0, Some(Periodic { averaged_r0, floquet_exponent }), Some(season.start));
    if let Some(own) = model.r0 {
        result.header.warn(format!(
            "the file's own r0, {}, is not used under periodic forcing",
            significant(super::value_at(model, own), 7)
        ));
    }
    model
        .vary
        .iter()
        .take(1)
        .for_each(|&vary| examine(model, vary, season.from_initial, &mut result));
    Ok(result)
}

/// The growth g over a period is zero when F is divided by R0, so the elasticity of a parameter p
/// is −(∂g/∂ ln p)/(∂g/∂ ln R0). Central differences give it to about six decimals.
fn elasticities(model: &Model, forced: &Forced, season: &Season, r0: f64) -> IndexMap<String, f64> {
    const CHANGE: f64 = 5e-4;
    let difference = |growth: &dyn Fn(f64) -> Option<f64>| {
        Some(growth(CHANGE.exp())? - growth((-CHANGE).exp())?)
    };
    let Some(unit) = difference(&|factor| forced.growth(season, factor * r0)) else {
        return IndexMap::new();
    };
    let elasticity = |(k, name): (usize, &String)| {
        let change = difference(&|factor| {
            let mut moved = model.clone();
            moved.values[k] *= factor;
            let dynamics = Dynamics::new(&moved, None);
            let forced = Forced::new(&dynamics);
            forced.growth(&forced.season(0.0)?, r0)
        })?;
        Some((name.clone(), (-1e6 * change / unit).round() / 1e6 + 0.0))
    };
    let all: Vec<_> = model.parameters.par_iter().enumerate().filter_map(elasticity).collect();
    all.into_iter().filter(|(_, value)| value.is_finite()).collect()
}

/// Fills in what happens as the parameter varies. A `continuum` of disease-free states has no diagram.
fn examine(model: &Model, vary: Variation, continuum: bool, result: &mut Threshold) {
    let (dynamics, width) = (Dynamics::new(model, Some(vary)), vary.range.width());
    let forced = Forced::new(&dynamics);
    let growth = |value: f64| forced.growth(&forced.season(value)?, 1.0);
    let values = (0..13)
        .into_par_iter()
        .map(|k| vary.range.at((f64::from(k) / 12.0).clamp(1e-6, 1.0 - 1e-6)));
    let samples: Vec<(f64, f64)> =
        values.filter_map(|value| Some((value, growth(value)?))).collect();
    let brackets = samples.windows(2).filter(|pair| (pair[0].1 < 0.0) != (pair[1].1 < 0.0));
    let mut roots: Vec<f64> = brackets
        .filter_map(|pair| find_root(growth, pair[0], pair[1], 1e-11 * width).ok())
        .collect();
    let given = model.values[vary.parameter];
    roots.sort_by(|a, b| (a - given).abs().total_cmp(&(b - given).abs()));
    result.parameter = Some(model.parameters[vary.parameter].clone());
    result.verdict = match (roots.is_empty(), continuum) {
        (true, _) => Verdict::NotReached,
        (false, true) => Verdict::Outbreak,
        (false, false) => Verdict::Bifurcation,
    };
    let critical = roots.first().copied();
    (result.critical_value, result.other_critical_values) =
        (critical, roots.into_iter().skip(1).collect());
    (result.holds, result.r0_at_critical) = critical.map(|_| (true, 1.0)).unzip();
    if continuum {
        return;
    }

    let diagram = forced_diagram(&dynamics, vary, 0);
    result.header.absorb(&diagram.header, "");
    let at_critical =
        |value: f64| critical.is_some_and(|critical| (value - critical).abs() < 1e-6 * width);
    let disease_free = |state: &[f64]| model.infected.iter().all(|&i| state[i] == 0.0);
    let mut points = diagram.bifurcations.iter();
    result.bifurcation = points
        .find(|point| at_critical(point.parameter) && disease_free(&point.state))
        .map(|point| Bifurcation { r0: forced.r0_at(point.parameter), ..point.clone() });
    result.direction = result.bifurcation.as_ref().and_then(super::crossing::direction);

    let with_r0 = |(value, beyond): (f64, bool)| match critical {
        Some(critical) if at_critical(value) => Some((1.0, critical, beyond)),
        _ => Some((forced.r0_at(value)?, value, beyond)),
    };
    // Where R0 is level, as for the stronger of two strains, the end of the range is taken.
    let lowest = endemic_extremes(&diagram)
        .into_par_iter()
        .filter_map(with_r0)
        .min_by_key(|&(r0, _, beyond)| ((r0 as f32).to_bits(), !beyond));
    if let Some((r0, value, beyond)) = lowest {
        (result.persistence_r0, result.persistence_value, result.persists_beyond_range) =
            (Some(r0), Some(value), beyond);
    }
}

/// The least and the greatest parameter of each endemic branch, and whether the range ends it there.
fn endemic_extremes(diagram: &Diagram) -> Vec<(f64, bool)> {
    let mut all = Vec::new();
    for branch in diagram.branches.iter().filter(|branch| !branch.disease_free) {
        for pick in [f64::min, f64::max] {
            let extreme = branch.points.iter().map(|point| point.parameter).reduce(pick);
            all.extend(extreme.map(|value| {
                (value, branch.ends.contains(&End::Range) && diagram.range.contains(&value))
            }));
        }
    }
    all
}
