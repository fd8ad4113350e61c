//! Where solutions end up, at each of many parameter values: the states that they keep visiting,
//! their period and the largest Lyapunov exponent.
//!
//! The exponent is the mean growth rate of a disturbance that is carried along by the linearised
//! equations and rescaled at every sample.
//!
//! Source: ChaosTools manual, `lyapunovspectrum`, "Description", with one disturbance.

use bifurca_base::Stage;
use bifurca_bifurcation::System;
use bifurca_model::Kind;
use bifurca_numerics::BLOWN_UP;
use bifurca_numerics::ode::{Halt, Integrator, Ode};
use bifurca_numerics::{add_scaled, dot, scaled_norm};
use rayon::prelude::*;

use crate::attractor::{Attractor, finished};
use crate::batch::Batch;
use crate::field::held_round_angles;
use crate::tolerance::{
    AT_REST, DISTURBANCE_FLOOR, FIRST_STEP, FOREVER, GROWTH_ALONG_A_CYCLE, GROWTH_ERROR,
    NEARLY_AT_REST, ORBIT_ERROR, STEPS_IN_A_PERIOD,
};
use crate::{Dynamics, LANES, Peaks};

/// An autonomous solution that takes this many steps to its next maximum is not going to have one.
const STEPS_TO_A_PEAK: usize = 200_000;

/// How many samples are passed over, and how many kept.
#[derive(Debug, Clone, Copy)]
pub struct Sampling {
    pub transient: usize,
    pub keep: usize,
}

impl Sampling {
    /// The disturbance joins for the end of the transient, to turn into its fastest direction.
    fn undisturbed(self) -> usize {
        self.transient - (self.transient / 8).min(200)
    }
}

/// The attractor reached from `start` at each parameter value. An autonomous flow is sampled at
/// the maxima of `peaks`. A value that was cancelled has the halt that says so.
pub fn attractors(
    dynamics: &Dynamics,
    values: &[f64],
    start: &(dyn Fn(f64) -> Vec<f64> + Sync),
    sampling: Sampling,
    peaks: &Peaks,
) -> Vec<Attractor> {
    let work = &dynamics.system.work;
    let cancelled = || Attractor { halt: Some(Halt::Cancelled), ..Attractor::default() };
    let single = |value: f64| match (dynamics.model.kind, dynamics.forced) {
        (Kind::Map, _) => iterate(dynamics, value, start(value), sampling),
        (Kind::Flow, false) => follow_peaks(dynamics, value, start(value), sampling, peaks),
        (Kind::Flow, true) => {
            let (plain, disturbed) = (dynamics.field(value), dynamics.variational_field(value));
            let found = strobe(dynamics, value, plain, disturbed, &[start(value)], sampling);
            found.map_or_else(
                |halt| Attractor { halt: Some(halt), ..Attractor::default() },
                |mut all| all.remove(0),
            )
        }
    };
    let in_step = dynamics.model.kind == Kind::Flow && dynamics.forced && !dynamics.jumps_move();
    let single = |&value: &f64| work.attempt(|| single(value)).unwrap_or_else(cancelled);
    let group = |values: &[f64]| {
        let together = in_step
            && values.len() > 2
            && values.iter().all(|&value| dynamics.period(value) == dynamics.period(values[0]));
        let batch = (together && !work.is_cancelled()).then(|| {
            let all: [f64; LANES] = std::array::from_fn(|k| values[k.min(values.len() - 1)]);
            let (plain, disturbed) = (
                Batch::new(dynamics.field(all[0]), all),
                Batch::new(dynamics.variational_field(all[0]), all),
            );
            strobe(dynamics, all[0], plain, disturbed, &all.map(start), sampling).ok()
        });
        // If one copy fails or is stiff, each is taken by itself.
        let mut found = batch.flatten().unwrap_or_else(|| values.par_iter().map(single).collect());
        found.truncate(values.len());
        work.advance(Stage::Solutions, values.len());
        found
    };
    // Solutions usually grow wilder and dearer with the parameter. Taking those first leaves short
    // jobs for the end, when threads wait for each other.
    let queue = values.chunks(LANES).enumerate().rev().par_bridge();
    let mut groups: Vec<_> = queue.map(|(place, values)| (place, group(values))).collect();
    groups.sort_by_key(|(place, _)| *place);
    groups.into_iter().flat_map(|(_, found)| found).collect()
}

/// An arbitrary disturbance.
fn disturbance(system: &System) -> Vec<f64> {
    let mut u: Vec<f64> =
        system.natural.iter().zip(1..).map(|(size, k)| size * (1.2 + f64::from(k).sin())).collect();
    rescale(system, &mut u);
    u
}

/// Gives the disturbance unit size and no part that changes a conserved total, and returns the
/// logarithm of the size that it had.
fn rescale(system: &System, u: &mut [f64]) -> f64 {
    for law in system.laws.iter().cycle().take(system.laws.len().pow(3)) {
        let across: Vec<f64> = law
            .weights
            .iter()
            .zip(&system.natural)
            .map(|(weight, size)| weight * size * size)
            .collect();
        add_scaled(u, -dot(&law.weights, u) / dot(&law.weights, &across), &across);
    }
    let size = scaled_norm(u, &system.natural);
    if size.is_normal() {
        u.iter_mut().for_each(|u| *u /= size);
    } else {
        // At a superstable point the disturbance vanishes altogether.
        u.copy_from_slice(&system.natural);
    }
    size.max(f64::MIN_POSITIVE).ln()
}

fn iterate(dynamics: &Dynamics, parameter: f64, start: Vec<f64>, sampling: Sampling) -> Attractor {
    let (system, n) = (&dynamics.system, start.len());
    let stride = dynamics.period(parameter).map_or(1, |period| period as usize);
    let (mut plain, mut disturbed) =
        (dynamics.field(parameter), dynamics.variational_field(parameter));
    let mut y = [start, disturbance(system)].concat();
    let (mut next, mut states, mut growth) = (y.clone(), Vec::with_capacity(sampling.keep), 0.0);
    let mut growths = vec![0.0];
    for step in 0..(sampling.transient + sampling.keep) * stride {
        let sample = step / stride;
        if sample < sampling.undisturbed() {
            plain.rates(step as f64, &y[..n], &mut next[..n]);
        } else {
            disturbed.rates(step as f64, &y, &mut next);
            let grown = rescale(system, &mut next[n..]);
            growth += if sample >= sampling.transient { grown } else { 0.0 };
        }
        std::mem::swap(&mut y, &mut next);
        if !y[..n].iter().all(|x| x.abs() < BLOWN_UP) || system.work.is_cancelled() {
            return Attractor { halt: Some(Halt::BlowUp), ..Attractor::default() };
        }
        if sample >= sampling.transient && step % stride == stride - 1 {
            states.push(y[..n].to_vec());
            growths.push(growth);
        }
    }
    finished(system, states, &growths, (sampling.keep * stride) as f64, GROWTH_ERROR)
}

/// The integrator with a disturbance joined to each of its `copies` of the state.
fn disturb(system: &System, plain: &Integrator, copies: usize) -> Integrator {
    let repeat = |values: &[f64]| {
        values.iter().flat_map(|&value| std::iter::repeat_n(value, copies)).collect::<Vec<_>>()
    };
    let (y, sizes) =
        ([plain.y.to_vec(), repeat(&disturbance(system))].concat(), repeat(&system.natural));
    let mut integrator = Integrator::new(
        plain.t,
        y,
        sizes.repeat(2),
        10.0 * FIRST_STEP * system.natural_time,
        ORBIT_ERROR,
    );
    // The exponent needs fewer digits than the orbit.
    integrator.floors[sizes.len()..]
        .iter_mut()
        .zip(&sizes)
        .for_each(|(floor, size)| *floor = DISTURBANCE_FLOOR * size);
    integrator.longest_step = plain.longest_step;
    held_round_angles(system, integrator, copies)
}

/// Integrates to `end`, rescaling the disturbances whenever one has grown or shrunk much, and at
/// the end. Adds to the `growth` of each. Stops early when `stop` says so after a step.
fn carry(
    system: &System,
    integrator: &mut Integrator,
    ode: &mut impl Ode,
    end: f64,
    growth: &mut [f64],
    mut stop: impl FnMut(&Integrator) -> bool,
) -> Result<(), Halt> {
    let (n, copies) = (system.n, growth.len());
    let mut u = vec![0.0; n];
    loop {
        integrator.step(ode, end)?;
        let done = stop(integrator) || integrator.t >= end;
        if done || integrator.steps.is_multiple_of(16) {
            for (k, growth) in growth.iter_mut().enumerate() {
                (0..n).for_each(|i| u[i] = integrator.y[(n + i) * copies + k]);
                *growth += rescale(system, &mut u);
                (0..n).for_each(|i| integrator.y[(n + i) * copies + k] = u[i]);
            }
            integrator.restart();
        }
        if done {
            return Ok(());
        }
    }
}

/// Samples copies of a forced flow once a period.
fn strobe<O: Ode>(
    dynamics: &Dynamics,
    parameter: f64,
    mut plain: O,
    mut disturbed: O,
    starts: &[Vec<f64>],
    sampling: Sampling,
) -> Result<Vec<Attractor>, Halt> {
    let (system, copies) = (&dynamics.system, starts.len());
    let period = dynamics
        .period(parameter)
        .filter(|period| period.is_normal() && *period > 0.0)
        .ok_or(Halt::Stuck)?;
    let side_by_side = |value: &dyn Fn(usize, usize) -> f64| {
        (0..system.n * copies).map(|k| value(k / copies, k % copies)).collect()
    };
    let (y, sizes) =
        (side_by_side(&|i, copy| starts[copy][i]), side_by_side(&|i, _| system.natural[i]));
    let first_step = FIRST_STEP * period.min(system.natural_time);
    let integrator = Integrator::new(0.0, y, sizes, first_step, ORBIT_ERROR);
    let mut integrator = held_round_angles(system, integrator, copies);
    integrator.longest_step = period / STEPS_IN_A_PERIOD;
    let most_steps = |integrator: &Integrator, sample: usize| {
        if integrator.steps > STEPS_TO_A_PEAK * (sample + 1) { Err(Halt::Stuck) } else { Ok(()) }
    };
    for sample in 0..sampling.undisturbed() {
        while integrator.t < (sample + 1) as f64 * period {
            integrator.step(&mut plain, (sample + 1) as f64 * period)?;
            most_steps(&integrator, sample)?;
        }
    }
    let mut integrator = disturb(system, &integrator, copies);
    let (mut growth, mut states) =
        (vec![0.0; copies], vec![Vec::with_capacity(sampling.keep); copies]);
    let mut growths = vec![vec![0.0]; copies];
    for sample in sampling.undisturbed()..sampling.transient + sampling.keep {
        if sample == sampling.transient {
            growth.fill(0.0);
        }
        carry(
            system,
            &mut integrator,
            &mut disturbed,
            (sample + 1) as f64 * period,
            &mut growth,
            |now| most_steps(now, sample).is_err(),
        )?;
        most_steps(&integrator, sample)?;
        for (copy, states) in states.iter_mut().enumerate().filter(|_| sample >= sampling.transient)
        {
            states.push((0..system.n).map(|i| integrator.y[i * copies + copy]).collect());
            growths[copy].push(growth[copy]);
        }
    }
    let duration = sampling.keep as f64 * period;
    let finish = |(states, growths): (_, Vec<f64>)| {
        finished(system, states, &growths, duration, GROWTH_ERROR)
    };
    Ok(states.into_iter().zip(growths).map(finish).collect())
}

/// Samples an autonomous flow at the maxima of a quantity. One that comes to rest has its
/// equilibrium as its only state, and no period.
fn follow_peaks(
    dynamics: &Dynamics,
    parameter: f64,
    start: Vec<f64>,
    sampling: Sampling,
    peaks: &Peaks,
) -> Attractor {
    let (system, n) = (&dynamics.system, start.len());
    let (mut field, mut finder, mut workspace) =
        (dynamics.variational_field(parameter), peaks.finder(parameter), system.workspace());
    let mut integrator = disturb(system, &dynamics.integrator(start, ORBIT_ERROR, true), 1);
    let (mut states, mut growth, mut since) = (Vec::new(), [0.0], 0.0);
    let mut growths = vec![0.0];
    for sample in 0..sampling.transient + sampling.keep {
        if sample == sampling.transient {
            (growth, since) = ([0.0], integrator.t);
        }
        let (first_step, mut peak) = (integrator.steps, None);
        while peak.is_none() {
            let pause = integrator.steps + 300;
            let stop = |now: &Integrator| {
                peak = finder.in_last_step(now, n).then(|| finder.state[..n].to_vec());
                peak.is_some() || now.steps >= pause
            };
            let halted = carry(
                system,
                &mut integrator,
                &mut field,
                FOREVER * system.natural_time,
                &mut growth,
                stop,
            )
            .err();
            let late = integrator.steps - first_step > STEPS_TO_A_PEAK
                || integrator.t >= FOREVER * system.natural_time;
            let z = [&integrator.y[..n], &[parameter]].concat();
            workspace.enter_face_of(&z);
            let rest = workspace
                .equilibrium_near(&z, if late { NEARLY_AT_REST[1] } else { NEARLY_AT_REST[0] })
                .and_then(|(z, _)| Some((workspace.spectrum(&z)?, z)));
            // A start on an invariant face can come to rest at an equilibrium that is unstable across it.
            let arrived = |z: &[f64]| {
                integrator.y.iter().zip(&z[..n]).all(|(x, z)| (x - z).abs() <= AT_REST * z.abs())
            };
            match (rest, halted) {
                (Some((spectrum, z)), _) if spectrum.is_stable() || late || arrived(&z) => {
                    return Attractor {
                        states: vec![z[..n].to_vec()],
                        lyapunov: spectrum.values().next().map(|value| value.re),
                        ..Attractor::default()
                    };
                }
                (_, None) if late => {
                    return Attractor { states: vec![z[..n].to_vec()], ..Attractor::default() };
                }
                (_, Some(halt)) => return Attractor { halt: Some(halt), ..Attractor::default() },
                _ => {}
            }
        }
        states.extend(peak.filter(|_| sample >= sampling.transient));
        growths.extend((sample >= sampling.transient).then_some(growth[0]));
    }
    finished(system, states, &growths, integrator.t - since, GROWTH_ALONG_A_CYCLE)
}
