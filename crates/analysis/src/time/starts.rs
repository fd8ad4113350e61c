//! Starts for a model that gives none.

use bifurca_base::{Particulars, WarningCode, Work};
use bifurca_bifurcation::equilibria;
use bifurca_dynamics::Dynamics;
use bifurca_epidemic::{Infections, disease_free};
use bifurca_model::{Kind, Model};
use bifurca_numerics::ode::Ode;

use crate::{Error, TimeOptions};

/// This share of the largest class starts infected.
const FIRST_CASES: f64 = 0.01;

/// A disease-free state with its first cases, taken from the largest class.
pub(crate) fn with_first_cases(mut state: Vec<f64>, infected: usize) -> Vec<f64> {
    let largest = (0..state.len()).max_by(|&a, &b| state[a].total_cmp(&state[b])).unwrap_or(0);
    let cases = FIRST_CASES * if state[largest] > 0.0 { state[largest] } else { 1.0 };
    (state[largest], state[infected]) = ((state[largest] - cases).max(0.0), cases);
    state
}

/// The kth of some states some way from a centre.
pub(super) fn round_about(dynamics: &Dynamics, centre: &[f64], k: u8) -> Vec<f64> {
    let system = &dynamics.system;
    let moved = |(i, (x, size)): (usize, (&f64, &f64))| {
        let reach = if *x == 0.0 { *size } else { x.abs() };
        x + 0.6 * reach * (1.0 + 2.1 * f64::from(k) + (1.3 + f64::from(k)) * i as f64).sin()
    };
    let mut state = Vec::from_iter(centre.iter().zip(&system.natural).enumerate().map(moved));
    state
        .iter_mut()
        .zip(&system.domain)
        .filter(|(x, own)| **x < own.low)
        .for_each(|(x, own)| *x = 2.0 * own.low - *x);
    system.pull_inside(&mut state);
    state
}

/// A start in place of zero, where that would show nothing: no case, no motion or no value.
fn in_place_of_zero(dynamics: &Dynamics) -> Option<Vec<f64>> {
    let (model, system) = (dynamics.model, &dynamics.system);
    let (zero, mut rates) = (vec![0.0; system.n], vec![0.0; system.n]);
    dynamics.field(0.0).rates(0.0, &zero, &mut rates);
    let is_idle = rates.iter().all(|&own| own == 0.0) && !dynamics.forced
        || rates.iter().any(|own| !own.is_finite());
    (system.laws.is_empty() && (is_idle || !model.infected.is_empty())).then_some(())?;
    let healthy = model.infected.first().and_then(|&first| {
        let state =
            disease_free(model, system, &Infections::new(model, &system.natural), 0.0).ok()?.z;
        Some(with_first_cases(state[..system.n].to_vec(), first))
    });
    let state = healthy.unwrap_or_else(|| {
        let found = if dynamics.forced { Vec::new() } else { equilibria(system, 0.0).points() };
        let mut workspace = system.workspace();
        let rank = |z: &&Vec<f64>| {
            (
                z.iter().filter(|&&x| x != 0.0).count() > 0
                    && workspace.spectrum(z).is_some_and(|own| own.is_stable()),
                z.iter().filter(|&&x| x != 0.0).count(),
            )
        };
        let mut centres = Vec::from_iter(&found);
        centres.sort_by_cached_key(rank);
        // The farthest from the best of them that does not blow up.
        let starts = centres
            .iter()
            .rev()
            .map(|own| &own[..system.n])
            .chain([&system.natural[..]])
            .take(4)
            .flat_map(|centre| {
                let far = round_about(dynamics, centre, 1);
                [1.0, 0.3, 0.05].map(|share| {
                    Vec::from_iter(
                        far.iter().zip(centre).map(|(far, own)| own + share * (far - own)),
                    )
                })
            });
        let (starts, until) = (
            Vec::from_iter(starts),
            if model.kind == Kind::Map { 100.0 } else { 100.0 * system.natural_time },
        );
        let stays = |own: &&Vec<f64>| {
            bifurca_dynamics::simulate(dynamics, own, until, |_, _| {}).halt.is_none()
        };
        starts.iter().find(stays).unwrap_or(&starts[0]).clone()
    });
    Some(state.iter().map(|&own| crate::significant(own, 3).parse().unwrap_or(own)).collect())
}

/// The model with such a start, and a warning, if it needs one and the options give none.
pub(super) fn started(model: &Model, options: &TimeOptions, work: &Work) -> Result<Model, Error> {
    let mut model = model.clone();
    let is_open = options.starts.is_empty() && model.draft.initial.is_empty();
    if let Some(state) =
        is_open.then(|| in_place_of_zero(&Dynamics::new(&model, None, work))).flatten()
    {
        let (names, mut warnings) = (model.variables.clone(), model.warnings.clone());
        names.iter().zip(&state).try_for_each(|(name, &value)| model.set(name, value))?;
        warnings.push(WarningCode::StartChosen.in_state(&names, &state));
        model.warnings = warnings;
    }
    Ok(model)
}
