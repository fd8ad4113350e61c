//! Which fronts a model may have, and the search for each.

use std::f64::consts::TAU;

use bifurca_base::{Particulars, Warning, WarningCode};
use bifurca_bifurcation as engine;
use bifurca_epidemic::{Infections, disease_free};
use bifurca_model::Model;
use bifurca_space::{Front, Fronts, NoFront};
use rayon::prelude::*;

use crate::Error;
use crate::result::Header;
use crate::tolerance::SAVED_TAIL;

/// More uniform states than this have too many pairs.
const MOST_STATES: usize = 8;

pub(super) fn not_found(model: &Model, fronts: &Fronts, ahead: &[f64]) -> Warning {
    let linear = fronts.linear_speed(ahead).unwrap_or(0.0);
    WarningCode::FrontNotFound.in_state(&model.variables, ahead).with("speed", linear)
}

/// The state before an epidemic, which need not be isolated.
pub(super) fn before_epidemic(model: &Model, system: &engine::System) -> Option<Vec<f64>> {
    let infections =
        (!model.infected.is_empty()).then(|| Infections::new(model, &system.natural))?;
    disease_free(model, system, &infections, 0.0).ok().map(|state| state.z)
}

/// The uniform states, by what can enter them.
#[derive(Default)]
struct Candidates {
    /// In the order of a front, from behind to ahead.
    stable: Vec<Vec<f64>>,
    /// Unstable states, each with a direction in which it can be invaded.
    invasions: Vec<[Vec<f64>; 2]>,
    /// States that are unstable only at higher order, each with one that it leads to.
    neutral_invasions: Vec<[Vec<f64>; 2]>,
    has_unstable: bool,
    has_neutral: bool,
    /// Whether the state before an epidemic was found, and has no growing disturbance.
    resists_infection: bool,
}

impl Candidates {
    fn of(model: &Model, fronts: &Fronts, header: &mut Header) -> Self {
        let (system, n) = (&fronts.medium.system, model.variables.len());
        let (found, mut workspace) = (engine::equilibria(system, 0.0), system.workspace());
        let has_continuum = !found.continua.is_empty();
        let start = Some([&system.initial[..], &[0.0]].concat())
            .filter(|z| has_continuum && workspace.is_at_rest(z));
        let healthy = before_epidemic(model, system);
        let mut states = Vec::from_iter(healthy.clone().or(start));
        for z in found.points() {
            states.extend(
                states.iter().all(|other| system.distance(&z, other) > SAVED_TAIL).then_some(z),
            );
        }
        if states.len() > MOST_STATES {
            header.fall_short(WarningCode::TooManyEquilibria);
            states.truncate(MOST_STATES);
        }
        let (mut own, mut on_line) = (Self { has_neutral: has_continuum, ..Self::default() }, None);
        for z in &states {
            let (state, Some(spectrum)) = (z[..n].to_vec(), workspace.spectrum(z)) else {
                continue;
            };
            let not_sought = WarningCode::InvasionNotSought.in_state(&model.variables, z);
            own.resists_infection |= Some(z) == healthy.as_ref() && spectrum.count(1.0) == 0;
            if spectrum.is_stable() {
                own.stable.push(state);
            } else if spectrum.count(1.0) > 0 {
                own.has_unstable = true;
                match fronts.invaders(&state) {
                    Some(all) => {
                        own.invasions.extend(all.into_iter().map(|way| [state.clone(), way]))
                    }
                    None => header.warn(not_sought),
                }
            } else if has_continuum && z == &states[0] && spectrum.count(-1.0) + 1 == n {
                // The given point of a line of equilibria that attracts cannot be invaded by a small disturbance.
                on_line = Some(state);
            } else {
                own.has_neutral = true;
                let outcomes = fronts.outcomes_of_neutral(&state);
                if outcomes.is_empty() && !has_continuum {
                    header.warn(not_sought);
                }
                own.neutral_invasions.extend(outcomes.into_iter().map(|end| [state.clone(), end]));
            }
        }
        // The state with more infection, or else with more of the first variable, is behind.
        let rank =
            |state: &[f64]| (model.infected.iter().map(|&i| state[i]).sum::<f64>(), state.to_vec());
        own.stable
            .sort_by(|a, b| rank(b).partial_cmp(&rank(a)).unwrap_or(std::cmp::Ordering::Equal));
        // A whole turn of an angle gives the same state, and a front can lead there too.
        let turned = Vec::from_iter((0..n).filter(|&i| system.is_angle(i)).filter_map(|i| {
            let mut state = own.stable.last()?.clone();
            state[i] += TAU;
            Some(state)
        }));
        own.stable.splice(..0, turned);
        own.stable.extend(on_line);
        own
    }

    fn why_none(&self) -> &'static str {
        match self {
            Self { has_unstable: true, .. } => {
                "no unstable state has one growing direction that diffuses and stays bounded, and no two states are stable"
            }
            Self { resists_infection: true, .. } => {
                "a small infection does not grow in the disease-free state, and no second stable state was found"
            }
            Self { has_neutral: true, .. } => {
                "no isolated or initial uniform state was seen to be unstable, and no two are stable; among a continuum, the initial values choose the state ahead"
            }
            _ => {
                "a front needs two stable uniform states or an unstable one, and the model has neither"
            }
        }
    }
}

/// A front for each pair of stable states, and for each way in which an unstable one can be invaded.
pub(super) fn search(
    model: &Model,
    fronts: &Fronts,
    header: &mut Header,
) -> Result<Vec<Front>, Error> {
    let candidates = Candidates::of(model, fronts, header);
    let Candidates { stable, invasions, neutral_invasions, .. } = &candidates;
    let pairs =
        Vec::from_iter((0..stable.len()).flat_map(|a| (a + 1..stable.len()).map(move |b| (a, b))));
    let (between, mut invading): (Vec<_>, Vec<_>) = rayon::join(
        || pairs.par_iter().map(|&(a, b)| fronts.between(&stable[a], &stable[b])).collect(),
        || invasions.par_iter().map(|[ahead, way]| (ahead, fronts.invading(ahead, way))).collect(),
    );
    invading.retain(|(_, own)| !matches!(own, Err(NoFront::Escapes)));
    invading.extend(neutral_invasions.iter().map(|[ahead, behind]| {
        (ahead, fronts.invading_neutral(behind, ahead).ok_or(NoFront::NotFound))
    }));
    if pairs.is_empty() && invading.is_empty() {
        return Err(Error::NotApplicable(format!(
            "no front is computed: {}",
            candidates.why_none()
        )));
    }
    let has_any = between.iter().any(Option::is_some) || invading.iter().any(|own| own.1.is_ok());
    for (&(_, b), _) in pairs.iter().zip(&between).filter(|(_, front)| front.is_none()) {
        header.warn(WarningCode::NoDirectFront.in_state(&model.variables, &stable[b]));
        header.complete &= has_any;
    }
    for (ahead, _) in invading.iter().filter(|(_, front)| front.is_err()) {
        header.fall_short(not_found(model, fronts, ahead));
    }
    Ok(between
        .into_iter()
        .flatten()
        .chain(invading.into_iter().filter_map(|own| own.1.ok()))
        .collect())
}
