//! The periodic response to a periodic forcing. No equilibrium leads to it, so its branches start
//! from where solutions settle, from the equilibria of the model frozen in time, and from between
//! the responses that those give.

use bifurca_bifurcation::{System, equilibria};
use bifurca_continuation::Corrector;
use bifurca_dynamics::Dynamics;
use bifurca_numerics::scaled_distance;

use crate::branch::follow;
use crate::coordinates::Coordinates;
use crate::mesh::{DEGREE, Mesh};
use crate::orbit::Orbit;
use crate::{CycleBranch, CycleEnd, CyclePoint, Cycles};

const SETTLING_PERIODS: u8 = 60;

/// Whether the line through these points passes through `point`, judged by the states at phase zero.
pub(crate) fn passes(system: &System, points: &[CyclePoint], point: &CyclePoint) -> bool {
    let place = |point: &CyclePoint| [point.states[0].as_slice(), &[point.parameter]].concat();
    let z = place(point);
    let mut scale: Vec<f64> =
        z.iter().zip(&system.natural).map(|(x, natural)| x.abs().max(1e-9 * natural)).collect();
    scale.push(system.range().width());
    let distance = |a: &[f64], b: &[f64]| scaled_distance(a, b, &scale);
    points.windows(2).filter(|pair| (pair[0].period / point.period - 1.0).abs() < 0.3).any(|pair| {
        let (a, b) = (place(&pair[0]), place(&pair[1]));
        distance(&a, &z) + distance(&z, &b) <= 1.02 * distance(&a, &b) + 1e-5
    })
}

/// Orbits of the forcing's own period at one parameter value, each with its coordinates.
fn responses<'a>(dynamics: &'a Dynamics, parameter: f64) -> Vec<(Coordinates<'a>, Orbit)> {
    let (system, mut field) = (&dynamics.system, dynamics.field(parameter));
    let Some(period) = dynamics.period(parameter).filter(|period| period.is_normal()) else {
        return Vec::new();
    };
    let initial = dynamics
        .model
        .initial
        .iter()
        .map(|&expr| dynamics.value_of(expr, parameter))
        .chain([parameter])
        .collect();
    let mut guesses = Vec::new();
    let spread = |factor: f64| {
        let inside = |(size, bounds): (&f64, &bifurca_model::Interval)| {
            Some(factor * size).filter(|&x| bounds.contains(x))
        };
        system
            .natural
            .iter()
            .zip(&system.domain)
            .map(inside)
            .chain([Some(parameter)])
            .collect::<Option<Vec<f64>>>()
    };
    // States that are spread about keep no conserved total.
    let others =
        [-2.0, 0.0, 0.1, 2.0].into_iter().filter(|_| system.laws.is_empty()).filter_map(spread);
    for z in equilibria(system, parameter).isolated.into_iter().chain([initial]).chain(others) {
        // Frozen at rest, and as it runs once it has had time to settle.
        let coordinates = Coordinates::new(dynamics, &z);
        let at_rest = Orbit::at_rest(
            &coordinates,
            &z,
            Mesh::uniform(32, DEGREE).adapted(&[1.0; 32], 32, &coordinates.jumps(parameter)),
            1.0,
        );
        let (mut running, mut integrator) =
            (at_rest.clone(), dynamics.integrator(z[..system.n].to_vec(), 1e-7, true));
        integrator.longest_step = period / 20.0;
        let mut nodes = running
            .point
            .y
            .chunks_exact_mut(coordinates.dimension())
            .take(at_rest.mesh.nodes())
            .enumerate();
        let settled = nodes.try_for_each(|(node, u)| {
            integrator
                .advance_to(
                    &mut field,
                    period * (f64::from(SETTLING_PERIODS) + at_rest.mesh.phase(node)),
                )
                .map(|()| u.copy_from_slice(&coordinates.of(&integrator.y)))
        });
        guesses.push((coordinates, at_rest));
        guesses.extend(settled.ok().map(|()| (Coordinates::new(dynamics, &z), running)));
    }
    let correct = |(coordinates, guess): (Coordinates<'a>, Orbit)| {
        let (orbit, curve) = guess
            .at_fixed_parameter()
            .corrected(&coordinates, Corrector { reach: 2.0, contraction: 1.5, iterations: 25 })?;
        let finer = orbit
            .remeshed(&coordinates, &orbit.needs(&curve))
            .at_fixed_parameter()
            .corrected(&coordinates, Corrector::lenient(0.1))?
            .0;
        let inside =
            finer.states(&coordinates).into_iter().all(|mut state| system.pull_inside(&mut state));
        inside.then_some((coordinates, finer))
    };
    let mut found: Vec<(Coordinates, Orbit)> = Vec::new();
    let start =
        |(coordinates, orbit): &(Coordinates, Orbit)| orbit.states(coordinates).swap_remove(0);
    let add = |found: &mut Vec<_>, new| {
        let is_new = found
            .iter()
            .all(|known| scaled_distance(&start(known), &start(&new), &system.natural) > 1e-6);
        found.extend(is_new.then_some(new));
    };
    guesses.into_iter().filter_map(correct).for_each(|new| add(&mut found, new));
    // An unstable response usually lies between two stable ones.
    for (a, b) in
        (0..found.len().min(4)).flat_map(|a| (0..a).map(move |b| (a, b))).collect::<Vec<_>>()
    {
        if found[a].0.kept == found[b].0.kept {
            let (mut middle, other) = (found[a].1.clone(), &found[b].1);
            let theirs = (0..found[a].1.mesh.nodes()).flat_map(|node| {
                other.mesh.evaluate(
                    &other.point.y,
                    found[a].0.dimension(),
                    found[a].1.mesh.phase(node),
                )
            });
            middle
                .point
                .y
                .iter_mut()
                .zip(theirs)
                .for_each(|(own, theirs)| *own = 0.5 * (*own + theirs));
            let coordinates = Coordinates::new(dynamics, &start(&found[a]));
            correct((coordinates, middle)).into_iter().for_each(|new| add(&mut found, new));
        }
    }
    found
}

/// The states at time zero of the orbits that have the forcing's own period.
pub fn periodic_states(dynamics: &Dynamics, parameter: f64) -> Vec<Vec<f64>> {
    responses(dynamics, parameter)
        .iter()
        .map(|(coordinates, orbit)| orbit.states(coordinates).swap_remove(0))
        .collect()
}

/// The branches of the forcing's own period, and their doublings.
pub fn forced_response(dynamics: &Dynamics, doublings: u32) -> Cycles {
    let system = &dynamics.system;
    let (mut cycles, mut frames, mut births) = (Cycles::default(), Vec::new(), Vec::new());
    for (coordinates, orbit) in [0.013, 0.31, 0.64, 0.987]
        .into_iter()
        .flat_map(|share| responses(dynamics, system.range().at(share)))
    {
        let seed = orbit.described(&coordinates, false);
        let died_out = coordinates.kept.iter().any(|&(i, logarithmic)| {
            logarithmic && seed.states.iter().all(|state| state[i] < 1e-8 * system.natural[i])
        });
        if died_out || cycles.branches.iter().any(|branch| passes(system, &branch.points, &seed)) {
            continue;
        }
        let known = cycles.events.len();
        let (ahead, last) = follow(&coordinates, orbit.clone(), false, &[], &mut cycles.events);
        let back = Orbit { point: orbit.point.clone().reversed(), ..orbit };
        let (behind, first) = if last == CycleEnd::Closed {
            (Vec::new(), last)
        } else {
            follow(&coordinates, back, false, &[], &mut cycles.events)
        };
        cycles.branches.push(CycleBranch {
            points: behind.into_iter().skip(1).rev().chain(ahead).collect(),
            ends: [first, last],
        });
        births.extend(cycles.births(&coordinates, frames.len(), known, doublings));
        frames.push(coordinates);
    }
    cycles.descend(&frames, births, &[], doublings);
    cycles
}
