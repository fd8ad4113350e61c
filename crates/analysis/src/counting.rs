//! The search for equilibria, set against a count of the real roots in exact arithmetic.
//!
//! Around a root of high multiplicity the rates are lost in rounding, and the search finds many roots or none.

use bifurca_base::{Particulars, WarningCode};
use bifurca_bifurcation::{Equilibria, Root, System};
use bifurca_model::Model;

use crate::result::Header;
use crate::tolerance::{BESIDE_MULTIPLE_ROOT, SAME_AS_EXACT, SPLIT_DOUBLE_ROOT};

fn is_multiple(system: &System, root: &Root) -> bool {
    system.workspace().spectrum_at_root(root).is_none_or(|own| own.has_zero())
}

pub(crate) fn is_doubtful(system: &System, found: &Equilibria) -> bool {
    found.isolated.is_empty()
        || !found.continua.is_empty()
        || found.isolated.iter().any(|own| is_multiple(system, own))
}

/// Where the roots can be counted, puts the exact ones in place of what the search missed or blurred. Says whether
/// the list is then proved complete.
pub(crate) fn reconcile(
    model: &Model,
    system: &System,
    found: &mut Equilibria,
    header: &mut Header,
) -> bool {
    let Some(exact) =
        system.work.attempt(|| bifurca_theory::exact_equilibria(model, system)).flatten()
    else {
        return false;
    };
    let root = |state: Vec<f64>| Root {
        radius: state.iter().map(|x| 4.0 * f64::EPSILON * x.abs()).collect(),
        z: [state, vec![0.0]].concat(),
    };
    let (count, mut others) = (exact.len(), std::mem::take(&mut found.isolated));
    let mut exact = Vec::from_iter(exact.into_iter().map(root));
    // The count is of the equations as simplified, which may have a value where the written ones have none.
    exact.retain(|own| system.workspace().plain.value(&own.z).values().all(f64::is_finite));
    // At a bifurcation, the parameter's last digit splits the multiple root. Its parts are joined, keeping any zeros.
    exact.sort_by_key(|own| own.z.iter().filter(|&&x| x != 0.0).count());
    let mut all = Vec::<Root>::new();
    for own in exact {
        let is_twin = |other: &&mut Root| {
            let are_multiple = is_multiple(system, &own) && is_multiple(system, other);
            system.distance(&own.z, &other.z)
                < if are_multiple { BESIDE_MULTIPLE_ROOT } else { SPLIT_DOUBLE_ROOT }
        };
        match all.iter_mut().find(is_twin) {
            Some(twin) => {
                for ((x, radius), other) in twin.z.iter_mut().zip(&mut twin.radius).zip(own.z) {
                    *radius += (*x - other).abs();
                    *x = if *x == 0.0 { 0.0 } else { 0.5 * (*x + other) };
                }
            }
            None => all.push(own),
        }
    }
    for own in &all {
        let reach = if is_multiple(system, own) { BESIDE_MULTIPLE_ROOT } else { SAME_AS_EXACT };
        others.retain(|other| system.distance(&own.z, &other.z) >= reach);
    }
    // Whether a multiple root is real may depend on a parameter's last digit.
    if let Some(other) = others.iter().find(|own| !is_multiple(system, own)) {
        header.fall_short(WarningCode::EquilibriumNotCounted.in_state(&model.variables, &other.z));
    }
    let is_complete = others.is_empty() && all.len() == count;
    found.isolated = [all, others].concat();
    found.unlisted_rest.take_if(|z| {
        found.isolated.iter().any(|own| system.distance(&own.z, z) < BESIDE_MULTIPLE_ROOT)
    });
    (found.continua, found.truncated, found.rounds_to_zero) = (Vec::new(), false, None);
    is_complete
}
