//! The periodic response to a periodic forcing. No equilibrium leads to it, so its branches start
//! from where solutions settle, from the equilibria of the model frozen in time, and from between
//! the responses that those give.

use bifurca_bifurcation::{equilibria, equilibria_on};
use bifurca_dynamics::Dynamics;
use bifurca_model::Interval;
use bifurca_numerics::scaled_distance;
use rayon::prelude::*;

use crate::coordinates::Atlas;
use crate::search::{Start, after_transient, forced_mesh};
use crate::seed::Seed;
use crate::tolerance::search::{GUESS_ERROR, NO_REMNANT};

/// The state z, kept through a period.
fn frozen<'a>(atlas: &Atlas<'a>, z: &[f64]) -> Seed<'a> {
    let (coordinates, parameter) = (atlas.near(z), z[z.len() - 1]);
    let (mesh, u) = (forced_mesh(atlas.dynamics, parameter, 1), coordinates.of(z));
    let nodes = u.repeat(mesh.nodes());
    Seed::through(coordinates, mesh, [&nodes, &u], [1.0, parameter])
}

fn first_state(seed: &Seed) -> Vec<f64> {
    seed.orbit.states(&seed.coordinates).swap_remove(0)
}

/// The orbits of the forcing's own period that these points lead to, each once.
fn responses_from<'a>(atlas: &Atlas<'a>, points: &[Vec<f64>]) -> Vec<Seed<'a>> {
    let system = &atlas.dynamics.system;
    let both = |z: &Vec<f64>| {
        [Some(frozen(atlas, z)), Start::at(atlas, z).and_then(|start| after_transient(&start))]
    };
    let guesses: Vec<Seed> = points.par_iter().flat_map_iter(both).flatten_iter().collect();
    let mut found: Vec<(Seed, Vec<f64>)> = Vec::new();
    let add = |found: &mut Vec<(Seed<'a>, Vec<f64>)>, guess: &Seed<'a>| {
        let is_new = |found: &[(Seed, Vec<f64>)], new: &[f64]| {
            let apart = |known| scaled_distance(&system.beside(known, new), new, &system.natural);
            found.iter().all(|(_, known)| apart(known) > GUESS_ERROR)
        };
        if is_new(found, &first_state(guess))
            && let Some(seed) = guess.corrected()
        {
            let exact = first_state(&seed);
            found.extend(is_new(found, &exact).then_some((seed, exact)));
        }
    };
    guesses
        .into_iter()
        .for_each(|guess| add(&mut found, &guess.without_remnants(atlas, NO_REMNANT)));
    // An unstable response usually lies between two stable ones.
    for (a, b) in Vec::from_iter((0..found.len().min(4)).flat_map(|a| (0..a).map(move |b| (a, b))))
    {
        let (mut middle, other) = (found[a].0.clone(), &found[b].0);
        if middle.coordinates.kept == other.coordinates.kept
            && middle.orbit.drift == other.orbit.drift
        {
            let theirs = other.orbit.moved_to(&other.coordinates, middle.orbit.mesh.clone());
            let both = middle.orbit.point.y.iter_mut().zip(theirs.point.y);
            both.for_each(|(own, theirs)| *own = 0.5 * (*own + theirs));
            add(&mut found, &middle);
        }
    }
    found.into_iter().map(|(seed, _)| seed).collect()
}

/// Orbits of the forcing's own period at one parameter value.
pub(crate) fn responses<'a>(atlas: &Atlas<'a>, parameter: f64) -> Vec<Seed<'a>> {
    let (dynamics, system) = (atlas.dynamics, &atlas.dynamics.system);
    let spread = |factor: f64| {
        let inside =
            |(size, bounds): (&f64, &Interval)| Some(factor * size).filter(|&x| bounds.contains(x));
        system.natural.iter().zip(&system.domain).map(inside).chain([Some(parameter)]).collect()
    };
    let mut points = equilibria(system, parameter).points();
    points.push([dynamics.initial(parameter), vec![parameter]].concat());
    // States that are spread about keep no conserved total.
    points.extend(
        [-2.0, 0.0, 0.1, 2.0].into_iter().filter(|_| system.laws.is_empty()).filter_map(spread),
    );
    responses_from(atlas, &points)
}

/// The states at time zero of the orbits that have the forcing's own period, and on which the
/// variables in `zero`, an invariant set, vanish.
pub fn periodic_states(dynamics: &Dynamics, parameter: f64, zero: &[usize]) -> Vec<Vec<f64>> {
    let system = &dynamics.system;
    let mut points = equilibria_on(system, parameter, zero).points();
    for mut z in [dynamics.initial(parameter), system.natural.clone()] {
        zero.iter().for_each(|&i| z[i] = 0.0);
        z.push(parameter);
        points.extend((system.laws.is_empty() || points.is_empty()).then_some(z));
    }
    let atlas = Atlas::new(dynamics);
    let start = |seed| first_state(&Seed::without_remnants(seed, &atlas, NO_REMNANT));
    let mut states = Vec::from_iter(responses_from(&atlas, &points).into_iter().map(start));
    states.retain(|state| zero.iter().all(|&i| state[i] == 0.0));
    states
}
