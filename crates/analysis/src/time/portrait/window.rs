//! The part of the state space that a portrait shows, and starts where the model gives none.

use bifurca_dynamics::tolerance::UNSEEN;
use bifurca_dynamics::{Dynamics, Trajectory};
use bifurca_model::{Angle, Model};
use bifurca_numerics::ode::Ode;

use crate::result::{Equilibrium, EquilibriumType, Portrait, PortraitKind};
use crate::tolerance::ONE_POINT;

/// A state just off each unstable equilibrium that is no saddle of the plane. On a cylinder a
/// saddle's separatrices come round, and belong in view.
pub(super) fn near_unstable(dynamics: &Dynamics, equilibria: &[Equilibrium]) -> Vec<Vec<f64>> {
    let system = &dynamics.system;
    let nudge = |point: &Equilibrium| {
        // The rates at a nearby state give a direction that keeps the conserved totals.
        let mut state: Vec<f64> = point
            .state
            .iter()
            .zip(&system.natural)
            .zip(1..)
            .map(|((x, size), k)| x + 0.01 * x.abs().max(*size) / f64::from(k))
            .collect();
        if !system.laws.is_empty() {
            let mut rates = state.clone();
            dynamics.field(0.0).rates(0.0, &state, &mut rates);
            let size = bifurca_numerics::scaled_max(&rates, &system.natural);
            state =
                point.state.iter().zip(&rates).map(|(x, rate)| x + 0.01 * rate / size).collect();
        }
        state
    };
    let repels = |point: &&Equilibrium| {
        point.unstable_dimension > 0
            && (point.kind != EquilibriumType::Saddle
                || point.eigenvalues.len() > 2
                || !system.angles.is_empty())
    };
    equilibria.iter().filter(repels).take(6).map(nudge).collect()
}

/// Whether the last quarter of a solution is not much larger than what went before.
fn stays_bounded(model: &Model, path: &Trajectory) -> bool {
    let late = 0.25 * path.times[0] + 0.75 * path.times[path.times.len() - 1];
    let split = path.times.partition_point(|&t| t <= late);
    let size = |states: &[Vec<f64>]| {
        let all = states.iter().flat_map(|state| state.iter().enumerate());
        all.filter(|own| model.angle(own.0).is_none())
            .fold(0.0, |largest: f64, own| largest.max(own.1.abs()))
    };
    path.halt.is_none() && size(&path.states[split..]) <= 1.5 * size(&path.states[..split])
}

/// For variable i, which has these values on what should be in view.
pub(super) fn fitted(
    dynamics: &Dynamics,
    i: usize,
    seen: impl Iterator<Item = f64>,
    kind: PortraitKind,
) -> [f64; 2] {
    if let Some(turn) = dynamics.model.angle(i).map(Angle::turn) {
        return [turn.low, turn.high];
    }
    let (bounds, natural) = (dynamics.model.bounds[i], dynamics.system.natural[i]);
    let [low, high] = seen
        .map(|x| [x; 2])
        .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
        .unwrap_or([bounds.low.max(0.0); 2]);
    // A population is shown from zero, unless a total keeps it far from that.
    let is_confined = !dynamics.system.laws.is_empty()
        && low > 0.8 * high
        && low < high
        && kind == PortraitKind::Plane;
    let low = if bounds.low == 0.0 && kind != PortraitKind::Projection && !is_confined {
        0.0
    } else {
        low
    };
    let size = low.abs().max(high.abs());
    let margin = match kind {
        _ if high - low <= ONE_POINT * size || size < UNSEEN * natural => {
            size.max(if size < UNSEEN * natural { significant_size(natural) } else { 0.0 })
        }
        PortraitKind::Projection => 0.05 * (high - low),
        _ => 0.22 * (high - low),
    };
    let fitted = [(low - margin).max(bounds.low), (high + margin).min(bounds.high)];
    if fitted[0] < fitted[1] && 2.0 * (fitted[1] - fitted[0]) < bounds.width() {
        fitted
    } else if bounds.width().is_finite() {
        [bounds.low, bounds.high]
    } else {
        [low - margin, high + margin]
    }
}

/// The nearest power of ten.
fn significant_size(size: f64) -> f64 {
    10f64.powf(size.log10().round())
}

/// The states that the window should hold. An attractor alone has only the equilibria that are amid it.
pub(super) fn in_view(
    dynamics: &Dynamics,
    portrait: &Portrait,
    paths: &[Trajectory],
) -> Vec<Vec<f64>> {
    let bounded = paths.iter().filter(|path| stays_bounded(dynamics.model, path));
    let at_rest = portrait
        .equilibria
        .iter()
        .filter(|own| portrait.transient.is_none() || own.stable || paths.is_empty());
    let mut all = Vec::from_iter(
        bounded
            .flat_map(|path| &path.states)
            .chain(paths.iter().map(|path| &path.states[0]))
            .chain(at_rest.map(|own| &own.state))
            .cloned(),
    );
    // Of a solution that runs off, the beginning.
    for path in paths.iter().filter(|own| {
        portrait.kind == PortraitKind::Projection && !stays_bounded(dynamics.model, own)
    }) {
        let sizes = dynamics.system.coarse_scale(&[&path.states[0][..], &[0.0]].concat());
        all.extend(
            path.states
                .iter()
                .take_while(|own| {
                    bifurca_numerics::scaled_distance(own, &path.states[0], &sizes) < 2.0
                })
                .cloned(),
        );
    }
    // On a cylinder a saddle's separatrices come round.
    for start in near_unstable(dynamics, &portrait.equilibria)
        .iter()
        .filter(|_| portrait.kind == PortraitKind::Plane && !dynamics.system.angles.is_empty())
    {
        let path = bifurca_dynamics::simulate(
            dynamics,
            start,
            50.0 * dynamics.system.natural_time,
            |_, _| {},
        );
        all.extend(
            stays_bounded(dynamics.model, &path).then_some(path.states).into_iter().flatten(),
        );
    }
    all
}
