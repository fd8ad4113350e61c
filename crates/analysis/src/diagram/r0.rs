//! R0 and the strains along a diagram.

use bifurca_base::Estimate;
use bifurca_bifurcation::{self as engine, Gap, System};
use bifurca_dynamics::Dynamics;
use bifurca_epidemic::{Infections, disease_free};
use bifurca_model::{Model, Variation};
use rayon::prelude::*;

use crate::outbreak::warn_of_outbreak;
use crate::reproduction::{r0_at, strain_names, why_no_r0};
use crate::result::{Bifurcation, Diagram};
use crate::seasons::Forced;
use crate::tolerance::{DISTINCT_SAMPLES, LEVEL};

/// Gives every point its R0, from the disease-free branches that were found.
pub(crate) fn add_r0(
    model: &Model,
    vary: Variation,
    system: &System,
    found: &engine::Diagram,
    diagram: &mut Diagram,
) {
    if model.infected.is_empty() && model.r0.is_none() || system.work.is_cancelled() {
        return;
    }
    let mut values: Vec<f64> = diagram
        .branches
        .iter()
        .flat_map(|branch| &branch.points)
        .map(|point| point.parameter)
        .collect();
    values.extend(diagram.connections.iter().map(|own| own.parameter));
    values.sort_by(f64::total_cmp);
    values.dedup();
    let infections = Infections::new(model, &system.natural);
    let is_healthy = |z: &[f64]| model.infected.iter().all(|&i| z[i] == 0.0);
    let continuum =
        found.gaps.iter().any(|gap| matches!(gap, Gap::NotIsolated(z) if is_healthy(z)));
    // An outbreak's R0 is that of its start, and says nothing of the states in which it ends.
    if warn_of_outbreak(model, system, &infections, continuum, &mut diagram.header) {
        return;
    }
    diagram.strains = strain_names(model, system, &infections);
    let mut header = diagram.header.clone();
    let along = || r0_at(model, system, &infections, &found.branches, &values, &mut header);
    let Some(r0) = system.work.attempt(along) else { return };
    diagram.header = header;
    let at = |value: f64| r0[values.partition_point(|&other| other < value)];
    diagram
        .branches
        .iter_mut()
        .flat_map(|branch| &mut branch.points)
        .for_each(|point| point.r0 = at(point.parameter));
    diagram.bifurcations.iter_mut().for_each(|point| point.r0 = at(point.parameter));
    diagram.connections.iter_mut().for_each(|own| own.r0 = at(own.parameter));
    let inner = |&(value, _): &(&f64, &Option<f64>)| {
        (system.just_inside_range(false)..=system.just_inside_range(true)).contains(value)
    };
    diagram.r0_is_monotonic = is_monotonic(
        values.iter().zip(&r0).filter(inner).map(|(&value, &r0)| (value, r0)),
        vary.range.width(),
    );
    if !model.infected.is_empty()
        && r0.iter().all(Option::is_none)
        && let Some(Err(reason)) =
            system.work.attempt(|| disease_free(model, system, &infections, vary.range.at(0.5)))
    {
        diagram.header.warn(why_no_r0(model, reason));
    }
}

/// Whether R0 has a value at every sample, and strictly rises or falls between distinct ones.
fn is_monotonic(samples: impl Iterator<Item = (f64, Option<f64>)>, width: f64) -> bool {
    let Some(mut samples) =
        samples.map(|(value, r0)| Some((value, r0?))).collect::<Option<Vec<_>>>()
    else {
        return false;
    };
    samples.dedup_by(|next, kept| next.0 - kept.0 < DISTINCT_SAMPLES * width);
    let steady = |sign: f64| {
        samples.windows(2).all(|pair| {
            Estimate::new(pair[1].1 - pair[0].1, LEVEL * pair[0].1.abs()).sign() == sign
        })
    };
    samples.len() > 1 && (steady(1.0) || steady(-1.0))
}

/// An invader also opens new compartments to the resident strain, as of second infections.
pub(crate) fn drop_residents(diagram: &mut Diagram) {
    let Diagram { header, strains, bifurcations, .. } = diagram;
    for Bifurcation { state, invader, .. } in bifurcations {
        let is_present = |name: &String| {
            header.variables.iter().zip(&*state).any(|(own, &x)| own == name && x != 0.0)
        };
        let residents = strains.iter().filter(|strain| strain.iter().any(is_present));
        let kept: Vec<String> = invader
            .iter()
            .filter(|name| !residents.clone().any(|strain| strain.contains(name)))
            .cloned()
            .collect();
        if !kept.is_empty() {
            *invader = kept;
        }
    }
}

/// R0 is dear to compute under forcing, so only the bifurcations have it.
pub(crate) fn add_forced_r0(dynamics: &Dynamics, diagram: &mut Diagram) {
    if diagram.branches.iter().any(|branch| branch.disease_free) {
        let forced = Forced::new(dynamics);
        diagram.bifurcations.par_iter_mut().for_each(|point| {
            point.r0 = dynamics.system.work.attempt(|| forced.r0_at(point.parameter)).flatten()
        });
    }
}
