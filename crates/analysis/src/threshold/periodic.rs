//! The threshold under periodic forcing.

use bifurca_base::Particulars;
use bifurca_base::{WarningCode, Work};
use bifurca_dynamics::Dynamics;
use bifurca_epidemic::{Infections, Origin, Rule, Strain};
use bifurca_model::{Kind, Model, Variation};
use indexmap::IndexMap;
use rayon::prelude::*;

use super::crossing::{direction, verdict, zeros};
use super::{endemic, sizes, strains};
use crate::Error;
use crate::diagram::{RESPONSES_ONLY, forced_diagram};
use crate::reproduction::{excess, warn_of_rule};
use crate::result::{Bifurcation, Diagram, End, Periodic, Threshold, Verdict};
use crate::seasons::{DiseaseFreeOrbit, Forced};
use crate::tolerance::{AT_CRITICAL, ELASTICITY_DECIMALS, ELASTICITY_STEP, OFF_END};

/// Fills in the result, in steps that are each kept whole or not at all.
pub(super) fn fill(model: &Model, work: &Work, result: &mut Threshold) -> Result<(), Error> {
    if model.kind == Kind::Map {
        return Err(Error::NotApplicable(
            "R0 is not computed for a map that depends on time".to_owned(),
        ));
    }
    let dynamics = Dynamics::new(model, None, work);
    let forced = Forced::new(&dynamics);
    let Some(season) = work.attempt(|| forced.season(0.0)) else { return Ok(()) };
    let Some(season) = season else {
        result.header.fall_short(WarningCode::PeriodicDiseaseFreeNotFound);
        result.verdict = Verdict::NoDiseaseFreeState;
        return Ok(());
    };
    work.amend(result, |result| add_r0(&dynamics, &forced, &season, result));

    let vary = model.vary.first().copied();
    let varied = Dynamics::new(model, vary, work);
    let along = Forced::new(&varied);
    let all_strains = bifurca_epidemic::strains(model, &varied.system, &forced.infections);
    let seasons = vary.map_or(Vec::new(), |vary| seasons(&along, vary));
    let usual = &seasons.get(seasons.len() / 2).unwrap_or(&season).origin;
    if let Some(vary) = vary {
        work.amend(result, |result| examine(&varied, &along, vary, &seasons, usual, result));
    }
    work.amend(result, |result| {
        for strain in &all_strains {
            let mut named = strains::named(model, strain, result.r0);
            if all_strains.len() > 1 {
                let own = forced.infections.within(&strain.core);
                named.r0 = forced.of(own.clone()).r0(&season).0;
                named.critical_value = vary.and_then(|vary| {
                    critical_values(model, vary, &along, &along.of(own), &seasons)
                        .0
                        .first()
                        .copied()
                });
            }
            result.strains.push(named);
        }
    });
    work.amend(result, |result| match &season.origin {
        Origin::Start(outbreak) => sizes::add(
            model,
            vary,
            &forced.infections,
            outbreak,
            |value| along.r0_at(value),
            work,
            result,
        ),
        _ if all_strains.len() > 1 => {
            add_invasions(&dynamics, &forced, &all_strains, season.period, result)
        }
        _ => {}
    });
    Ok(())
}

pub(super) fn r0(model: &Model, work: &Work) -> Option<f64> {
    (!work.is_cancelled()).then(|| Forced::new(&Dynamics::new(model, None, work)).r0_at(0.0))?
}

/// Fills in R0 at the given parameters, with its elasticities.
fn add_r0(dynamics: &Dynamics, forced: &Forced, season: &DiseaseFreeOrbit, result: &mut Threshold) {
    let (model, (r0, averaged_r0)) = (dynamics.model, forced.r0(season));
    match r0 {
        Some(r0) => {
            result.elasticities = elasticities(model, forced, season, r0, &dynamics.system.work)
        }
        None => result.header.fall_short(WarningCode::NoPeriodicR0),
    }
    let floquet_exponent = forced.growth(season, 1.0).map(|growth| growth / season.period);
    result.periodic =
        Some(Periodic { averaged_r0, floquet_exponent, constant: forced.is_constant(season) });
    (result.r0, result.disease_free) = (r0, Some(season.start.clone()));
    warn_of_rule(model, &forced.infections, &mut result.header);
    if let Some(own) = model.r0 {
        result.header.warn(WarningCode::OwnR0Unused.with("r0", super::value_at(model, own)));
    }
}

/// The invasion numbers at the solutions of one strain that have the forcing's own period.
fn add_invasions(
    dynamics: &Dynamics,
    forced: &Forced,
    all: &[Strain],
    period: f64,
    result: &mut Threshold,
) {
    let (model, system) = (dynamics.model, &dynamics.system);
    let alone = |resident: &Strain| {
        let others = all.iter().filter(|other| *other != resident).flat_map(|other| &other.core);
        let mut absent = vec![false; system.n];
        others.for_each(|&i| absent[i] = true);
        let unfilled = model.infected.iter().filter(|i| !resident.compartments.contains(i));
        unfilled.for_each(|&i| absent[i] = true);
        system.close(&mut absent, &mut system.function.evaluator());
        let absent: Vec<usize> = (0..system.n).filter(|&i| absent[i]).collect();
        let mut states = bifurca_cycles::periodic_states(dynamics, 0.0, &absent);
        states.retain(|state| resident.is_in(state));
        states
    };
    let states: Vec<Vec<f64>> = all.iter().flat_map(alone).collect();
    let number = |infections: &Infections, state: &[f64]| {
        let season = DiseaseFreeOrbit {
            parameter: 0.0,
            period,
            start: state.to_vec(),
            origin: Origin::Equations,
        };
        forced.of(infections.clone()).r0(&season).0
    };
    let as_given = forced.infections.rule == Rule::Given;
    result.invasions = strains::invasions_of(model, system, all, as_given, &states, number);
}

/// The growth g over a period is zero when F is divided by R0, so the elasticity of a parameter p
/// is −(∂g/∂ ln p)/(∂g/∂ ln R0). Central differences give it to about six decimals.
fn elasticities(
    model: &Model,
    forced: &Forced,
    season: &DiseaseFreeOrbit,
    r0: f64,
    work: &Work,
) -> IndexMap<String, f64> {
    let difference = |growth: &dyn Fn(f64) -> Option<f64>| {
        Some(growth(ELASTICITY_STEP.exp())? - growth((-ELASTICITY_STEP).exp())?)
    };
    let Some(unit) = difference(&|factor| forced.growth(season, factor * r0)) else {
        return IndexMap::new();
    };
    let elasticity = |(k, name): (usize, &String)| {
        let change = difference(&|factor| {
            (!work.is_cancelled()).then_some(())?;
            let mut moved = model.clone();
            moved.values[k] *= factor;
            let dynamics = Dynamics::new(&moved, None, work);
            let forced = Forced::new(&dynamics);
            forced.growth(&forced.season(0.0)?, r0)
        })?;
        Some((
            name.clone(),
            (-change / unit * ELASTICITY_DECIMALS).round() / ELASTICITY_DECIMALS + 0.0,
        ))
    };
    let all: Vec<_> = model.parameters.par_iter().enumerate().filter_map(elasticity).collect();
    all.into_iter().filter(|(_, value)| value.is_finite()).collect()
}

/// The disease-free seasons at some values across the range.
fn seasons(forced: &Forced, vary: Variation) -> Vec<DiseaseFreeOrbit> {
    let shares =
        (0..13).into_par_iter().map(|k| (f64::from(k) / 12.0).clamp(OFF_END, 1.0 - OFF_END));
    shares.filter_map(|share| forced.season(vary.range.at(share))).collect()
}

/// The values at which `some` infections neither grow nor fall, the nearest to the given one first,
/// and the growth in each season.
fn critical_values(
    model: &Model,
    vary: Variation,
    all: &Forced,
    some: &Forced,
    seasons: &[DiseaseFreeOrbit],
) -> (Vec<f64>, Vec<(f64, f64)>) {
    let sample = |season: &DiseaseFreeOrbit| Some((season.parameter, some.growth(season, 1.0)?));
    let samples: Vec<(f64, f64)> = seasons.par_iter().filter_map(sample).collect();
    let mut roots = zeros(&samples, |value| some.growth(&all.season(value)?, 1.0));
    roots.sort_by_key(|root| (root - model.values[vary.parameter]).abs().to_bits());
    (roots, samples)
}

/// Fills in what happens as the parameter varies. Only an isolated disease-free state has a diagram.
fn examine(
    dynamics: &Dynamics,
    forced: &Forced,
    vary: Variation,
    seasons: &[DiseaseFreeOrbit],
    origin: &Origin,
    result: &mut Threshold,
) {
    let (model, width) = (dynamics.model, vary.range.width());
    let (roots, growths) = critical_values(model, vary, forced, forced, seasons);
    let [grows, falls] = [1.0, -1.0].map(|side| growths.iter().any(|sample| side * sample.1 > 0.0));
    result.parameter = Some(model.parameters[vary.parameter].clone());
    result.range = Some([vary.range.low, vary.range.high]);
    result.r0_above_one = (grows != falls).then_some(grows);
    result.verdict = match roots[..] {
        [] if grows != falls => Verdict::NotReached,
        [] => Verdict::Undetermined,
        _ => verdict(origin),
    };
    let critical = roots.first().copied();
    (result.critical_value, result.other_critical_values) =
        (critical, roots.into_iter().skip(1).collect());
    (result.holds, result.r0_at_critical) = critical.map(|_| (true, 1.0)).unzip();
    if *origin != Origin::Equations {
        result.endemic_intervals = matches!(origin, Origin::Start(_)).then(Vec::new);
        return;
    }

    let (diagram, _) = forced_diagram(dynamics, vary, RESPONSES_ONLY);
    endemic::describe(model, &diagram, result);
    result.header.absorb(&diagram.header, None);
    let at_critical = |value: f64| {
        critical.is_some_and(|critical| (value - critical).abs() < AT_CRITICAL * width)
    };
    let disease_free = |state: &[f64]| model.infected.iter().all(|&i| state[i] == 0.0);
    let mut points = diagram.bifurcations.iter();
    result.bifurcation = points
        .find(|point| at_critical(point.parameter) && disease_free(&point.state))
        .map(|point| Bifurcation { r0: forced.r0_at(point.parameter), ..point.clone() });
    result.direction = result.bifurcation.as_ref().and_then(direction);
    let healthy = diagram.branches.iter().filter(|branch| branch.disease_free);
    let mut beside = healthy
        .flat_map(|branch| branch.points.windows(2))
        .filter(|pair| pair.iter().any(|point| at_critical(point.parameter)))
        .peekable();
    result.changes_stability =
        beside.peek().is_some().then(|| beside.flatten().any(|point| point.stable));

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
        let is_below_one =
            |&value: &f64| with_r0((value, false)).is_some_and(|own| excess(own.0).is_negative());
        let stable = endemic::stable_intervals(model, &diagram);
        result.stable_below_one =
            excess(r0).is_negative().then(|| stable.iter().flatten().any(is_below_one));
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
