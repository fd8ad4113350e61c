//! Bifurcations in the user's terms: their names, their direction, and who invades at them.

use bifurca_bifurcation::{self as engine, PointKind, System};
use bifurca_model::{Kind, Model};
use bifurca_numerics::{Complex, scaled_max};

use crate::result::{Bifurcation, BifurcationKind, Conditions, Criticality, Degeneracy, Solution};
use crate::text;
use crate::tolerance::ABSENT;

/// The populations that are absent from a state and `enter`: the infected ones, if there are any.
pub(crate) fn invader(model: &Model, state: &[f64], enters: impl Fn(usize) -> bool) -> Vec<String> {
    let absent = |&i: &usize| state[i] == 0.0 && model.bounds[i].low == 0.0 && enters(i);
    let infected: Vec<usize> = model.infected.iter().copied().filter(absent).collect();
    let all = || (0..model.variables.len()).filter(absent).collect();
    text::names(model, &if infected.is_empty() { all() } else { infected })
}

/// Whether infection enters at this point: it is disease-free, and v has infected in it, all
/// of one sign.
pub(crate) fn is_invasion(model: &Model, system: &System, point: &engine::Bifurcation) -> bool {
    let size = |i: usize| point.conditions.v.get(i).map_or(0.0, |v| v.re / system.natural[i]);
    let largest = (0..system.n).map(|i| size(i).abs()).fold(0.0, f64::max);
    let has = |sign: f64| model.infected.iter().any(|&i| sign * size(i) > ABSENT * largest);
    model.infected.iter().all(|&i| point.z[i] == 0.0) && has(1.0) != has(-1.0)
}

pub(crate) fn bifurcation(
    model: &Model,
    system: &System,
    point: &engine::Bifurcation,
) -> Bifurcation {
    let found = &point.conditions;
    let (kind, degeneracy) = match point.kind {
        PointKind::Fold => (BifurcationKind::Fold, None),
        PointKind::Transcritical => (BifurcationKind::Transcritical, None),
        PointKind::Pitchfork => (BifurcationKind::Pitchfork, None),
        PointKind::Hopf => (BifurcationKind::Hopf, None),
        PointKind::PeriodDoubling => (BifurcationKind::PeriodDoubling, None),
        PointKind::NeimarkSacker => (BifurcationKind::NeimarkSacker, None),
        PointKind::Degenerate(why) => match degeneracy(why) {
            None => (BifurcationKind::Undetermined, None),
            why => (BifurcationKind::Degenerate, why),
        },
    };
    let criticality = match point.criticality {
        Some(own) => Some(criticality(own)),
        None if kind == BifurcationKind::Transcritical && is_invasion(model, system, point) => {
            let towards_infection: f64 =
                model.infected.iter().map(|&i| found.v[i].re / system.natural[i]).sum();
            found.quadratic.map(|a| {
                if a * towards_infection < 0.0 {
                    Criticality::Forward
                } else {
                    Criticality::Backward
                }
            })
        }
        None => None,
    };
    let largest = scaled_max(&found.v.iter().map(|v| v.re).collect::<Vec<_>>(), &system.natural);
    let lambda = found.eigenvalue;
    let rotates = lambda.im != 0.0;
    let real =
        |vector: &[Complex]| vector.iter().map(|x| x.re + 0.0).filter(|_| !rotates).collect();
    Bifurcation {
        connected: false,
        winding: false,
        kind,
        on: Solution::Equilibrium,
        parameter: point.z[system.n],
        state: point.z[..system.n].to_vec(),
        r0: None,
        period: None,
        invader: invader(model, &point.z, |i| {
            kind == BifurcationKind::Transcritical
                && found.v[i].re.abs() > ABSENT * largest * system.natural[i]
        }),
        criticality,
        degeneracy,
        omega: rotates.then(|| {
            if model.kind == Kind::Flow {
                lambda.im.abs()
            } else {
                lambda.im.abs().atan2(lambda.re)
            }
        }),
        l1: found.cubic.filter(|_| found.quadratic.is_none()),
        conditions: Conditions {
            eigenvalue: Some([lambda.re, lambda.im]).filter(|_| lambda.re.is_finite()),
            w_f_mu: found.w_f_mu,
            crossing_speed: found.speed,
            quadratic: found.quadratic,
            cubic: found.cubic,
            v: real(&found.v),
            w: real(&found.w),
        },
    }
}

pub(crate) fn criticality(criticality: engine::Criticality) -> Criticality {
    match criticality {
        engine::Criticality::Supercritical => Criticality::Supercritical,
        engine::Criticality::Subcritical => Criticality::Subcritical,
    }
}

/// At an invasion, what is born stable goes forward.
pub(crate) fn as_direction(criticality: Criticality) -> Criticality {
    match criticality {
        Criticality::Supercritical => Criticality::Forward,
        Criticality::Subcritical => Criticality::Backward,
        direction => direction,
    }
}

fn degeneracy(why: engine::Degeneracy) -> Option<Degeneracy> {
    Some(match why {
        engine::Degeneracy::Multiple => Degeneracy::Multiple,
        engine::Degeneracy::NoCrossing => Degeneracy::NoCrossing,
        engine::Degeneracy::FlatNormalForm => Degeneracy::FlatNormalForm,
        engine::Degeneracy::Resonance => Degeneracy::Resonance,
        engine::Degeneracy::NotSmooth => Degeneracy::NotSmooth,
        engine::Degeneracy::Corner => Degeneracy::Corner,
        engine::Degeneracy::Undetermined => return None,
    })
}
