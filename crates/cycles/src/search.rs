//! Orbits that no known bifurcation leads to, sought where solutions settle.
//!
//! This finds stable ones, and in the plane unstable ones too, by going back in time. Under
//! forcing and for maps it looks for the periods 2, 4, 8 and so on.

use bifurca_dynamics::{Dynamics, Field};
use bifurca_numerics::ode::{Integrator, Ode};
use bifurca_numerics::{find_root, scaled_distance, scaled_max};

use crate::coordinates::{Atlas, Clock};
use crate::mesh::{DEGREE, Mesh};
use crate::sketch::{Seed, Sketch};

const TOLERANCE: f64 = 1e-5;
/// A solution is given this many stretches of [`STRETCH`] steps to settle, and twice as many
/// steps to come round once more.
const STRETCHES: usize = 15;
const STRETCH: usize = 40;
/// A solution that comes back to within this part of its swing is near enough for Newton's method.
const RETURNED: f64 = 0.05;
const SETTLING_ITERATIONS: usize = 2000;

/// Where a solution starts: a state followed by the parameter, and the direction of time.
#[derive(Debug, Clone)]
pub(crate) struct Start {
    z: Vec<f64>,
    forwards: bool,
}

/// Starts at one parameter value: `initial`, beside each of the `equilibria`, and scattered.
pub(crate) fn starts(
    atlas: &Atlas,
    parameter: f64,
    equilibria: &[Vec<f64>],
    seed: u64,
) -> Vec<Start> {
    let (dynamics, system) = (atlas.dynamics, &atlas.dynamics.system);
    let (n, mut random) = (system.n, fastrand::Rng::with_seed(seed));
    let mut states = vec![dynamics.initial(parameter)];
    if !dynamics.forced {
        for z in equilibria.iter().take(4) {
            // A variable that is zero on its bound stays so, for the cycles of that face.
            let size = |i: usize| match system.domain[i].low == 0.0 {
                true => z[i],
                false => z[i].abs().max(0.3 * system.natural[i]),
            };
            states.push((0..n).map(|i| z[i] + size(i) * (0.03 + 0.1 * random.f64())).collect());
        }
        states.extend([0.3, 1.0].map(|decades| system.arbitrary_point(&mut random, decades)));
        let far = |(natural, bounds): (&f64, &bifurca_model::Interval)| {
            Some(natural * (3.0 + 5.0 * random.f64())).filter(|&x| bounds.contains(x))
        };
        states.extend(system.natural.iter().zip(&system.domain).map(far).collect::<Option<_>>());
    }
    // The dependent variables are set again from the conserved totals.
    let plain = atlas.near(&vec![0.0; n]);
    let mut lift = plain.state.evaluator::<f64>();
    let planar = plain.dimension() == 2 && plain.clock == Clock::Free;
    let mut all = Vec::new();
    for state in states {
        let u = [plain.of(&state), vec![parameter]].concat();
        let mut z: Vec<f64> = lift.value(&u).values().chain([parameter]).collect();
        if system.pull_inside(&mut z) {
            all.extend(planar.then(|| Start { z: z.clone(), forwards: false }));
            all.push(Start { z, forwards: true });
        }
    }
    all
}

/// The closed curve of at most `most_turns` that the solution from this start comes near.
pub(crate) fn settled(dynamics: &Dynamics, start: &Start, most_turns: usize) -> Option<Sketch> {
    let sketch = match Clock::of(dynamics) {
        Clock::Free => lap(dynamics, start)?,
        Clock::Forced => {
            shortest_repeat(crate::forced::settled(dynamics, &start.z, 2 * most_turns)?)?
        }
        Clock::Steps => shortest_repeat(iterated(dynamics, &start.z, 2 * most_turns)?)?,
    };
    Some(sketch.without_remnants(dynamics, 1e-9))
        .filter(|sketch| !sketch.point(dynamics).shape.is_smaller_than(1e-3, &dynamics.system))
}

/// Whether a solution can have settled on this orbit, and it goes round only once. Among the
/// closed orbits around a centre, a multiplier is 1.
pub(crate) fn is_limit(seed: &Seed) -> bool {
    let (coordinates, orbit) = (&*seed.coordinates, &seed.orbit);
    let planar = coordinates.dimension() == 2 && coordinates.clock == Clock::Free;
    let growth = seed.multipliers().and_then(|all| Some(all.first()?.ln_size));
    let repeats = |times: u8| orbit.lag(coordinates, 1.0 / f64::from(times)) < 1e-4;
    growth.is_some_and(|growth| growth < -1e-4 || (planar && growth > 1e-4))
        && !(2..=if coordinates.clock == Clock::Free { 8 } else { 2 }).any(repeats)
}

/// How far each variable ranges over these states.
fn swings<'a>(states: impl Iterator<Item = &'a Vec<f64>> + Clone, floors: &[f64]) -> Vec<f64> {
    let swing = |(i, floor): (usize, &f64)| {
        let values = states.clone().map(|state| state[i]);
        (values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)).max(*floor)
    };
    floors.iter().enumerate().map(swing).collect()
}

/// Lets a solution of an autonomous flow settle, and gives its swings. None if it comes to rest
/// or leaves.
fn settle(
    dynamics: &Dynamics,
    field: &mut Field,
    integrator: &mut Integrator,
    z: &[f64],
    end: f64,
) -> Option<Vec<f64>> {
    let system = &dynamics.system;
    let (mut workspace, mut path, mut previous) = (system.workspace(), Vec::new(), 0.0);
    for _ in 0..STRETCHES {
        for _ in 0..STRETCH {
            (integrator.t != end).then(|| integrator.step(field, end))?.ok()?;
            (scaled_max(&integrator.y, &system.natural) < 1e4).then_some(())?;
            path.push(integrator.y.to_vec());
        }
        let mut here = [&integrator.y[..], &z[system.n..]].concat();
        system.pull_inside(&mut here).then_some(())?;
        let distance = workspace.settle(&here, 0.03).map_or(f64::INFINITY, |(rest, _)| {
            let size = |(x, natural): (&f64, &f64)| x.abs().max(1e-3 * natural);
            scaled_distance(
                &here,
                &rest,
                &Vec::from_iter(rest.iter().zip(&system.natural).map(size)),
            )
        });
        if distance < 0.03 && distance <= std::mem::replace(&mut previous, distance) {
            return None;
        }
    }
    let floors: Vec<f64> = system.natural.iter().map(|natural| 1e-6 * natural).collect();
    Some(swings(path[path.len() / 2..].iter(), &floors))
}

/// One more lap of a settled solution, with the integrator's steps as its mesh.
fn lap(dynamics: &Dynamics, Start { z, forwards }: &Start) -> Option<Sketch> {
    let (system, n) = (&dynamics.system, dynamics.system.n);
    let mut field = dynamics.field(z[n]);
    let mut integrator = dynamics.integrator(z[..n].to_vec(), TOLERANCE, *forwards);
    for ((floor, natural), bounds) in
        integrator.floors.iter_mut().zip(&system.natural).zip(&system.domain)
    {
        *floor = natural * if bounds.low < 0.0 { 1e-2 } else { 1e-30 };
    }
    let end = 1e9 * system.natural_time * if *forwards { 1.0 } else { -1.0 };
    let swings = settle(dynamics, &mut field, &mut integrator, z, end)?;

    // The lap ends on the plane through its start that is perpendicular to the motion there.
    let (origin, since, mut normal) = (integrator.y.to_vec(), integrator.t, vec![0.0; n]);
    field.rates(since, &origin, &mut normal);
    let height = |y: &[f64]| {
        (0..n).map(|i| (y[i] - origin[i]) * normal[i] / swings[i].powi(2)).sum::<f64>()
            * end.signum()
    };
    let (mut times, mut states, mut before) = (vec![0.0], Vec::new(), 0.0);
    for _ in 0..2 * STRETCHES * STRETCH {
        (integrator.t != end).then(|| integrator.step(&mut field, end))?.ok()?;
        let at = |t: f64| {
            let mut state = vec![0.0; n];
            integrator.state_at(t, &mut state);
            state
        };
        let (from, now) = (integrator.previous_t, height(&integrator.y));
        let returned = (before < 0.0 && now >= 0.0)
            .then(|| {
                find_root(
                    |t| Some(height(&at(t))),
                    (from, before),
                    (integrator.t, now),
                    1e-6 * (integrator.t - from).abs(),
                )
            })
            .and_then(Result::ok)
            .filter(|&t| scaled_distance(&at(t), &origin, &swings) < RETURNED);
        let to = returned.unwrap_or(integrator.t);
        states.extend((0..DEGREE).map(|node| at(from + (to - from) * node as f64 / DEGREE as f64)));
        times.push((to - since).abs());
        before = now;
        if returned.is_some() {
            let period = (to - since).abs();
            let mut ends: Vec<f64> = times.iter().map(|t| t / period).collect();
            if !forwards {
                ends = ends.iter().rev().map(|end| 1.0 - end).collect();
                states[1..].reverse();
            }
            let mesh = Mesh { ends, degree: DEGREE };
            return Some(Sketch { mesh, states, period, parameter: z[n], turns: 1 });
        }
    }
    None
}

/// This many iterates of a map, once it has had time to settle.
fn iterated(dynamics: &Dynamics, z: &[f64], turns: usize) -> Option<Sketch> {
    let (state, parameter) = (z[..z.len() - 1].to_vec(), z[z.len() - 1]);
    let (mut field, mut next) = (dynamics.field(parameter), state.clone());
    let (mut state, mut states) = (state, Vec::new());
    for step in 0..SETTLING_ITERATIONS + turns {
        field.rates(0.0, &state, &mut next);
        std::mem::swap(&mut state, &mut next);
        state.iter().all(|x| x.is_finite()).then_some(())?;
        states.extend((step >= SETTLING_ITERATIONS).then(|| state.clone()));
    }
    Some(Sketch { mesh: Mesh::uniform(turns, 1), states, period: turns as f64, parameter, turns })
}

/// The fewest turns, a power of two above one, after which these repeat. All have the same mesh.
fn shortest_repeat(mut sketch: Sketch) -> Option<Sketch> {
    let each = sketch.states.len() / sketch.turns;
    let floors: Vec<f64> = sketch.states[0].iter().map(|x| 1e-3 * x.abs() + 1e-300).collect();
    let swings = swings(sketch.states.iter(), &floors);
    let repeats = |&turns: &usize| {
        let pairs = sketch.states.iter().zip(&sketch.states[turns * each..]);
        pairs.into_iter().all(|(a, b)| scaled_distance(a, b, &swings) < 0.2 * RETURNED)
    };
    let turns = (0..sketch.turns.ilog2())
        .map(|power| 1 << power)
        .find(repeats)
        .filter(|&turns| turns > 1)?;
    sketch.states.truncate(turns * each);
    sketch.mesh.ends.truncate(turns * each / sketch.mesh.degree + 1);
    sketch.mesh.ends.iter_mut().for_each(|end| *end *= (sketch.turns / turns) as f64);
    Some(Sketch { period: turns as f64, turns, ..sketch })
}
