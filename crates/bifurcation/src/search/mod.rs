//! The search for equilibria with no guess from the user: Newton's method from many starts, on
//! every invariant face.

mod newton;
mod starts;

use std::sync::Arc;

use bifurca_continuation::{Curve, Dense};
use bifurca_numerics::scaled_distance;
use rayon::prelude::*;

use crate::{Face, System, Workspace};
pub(crate) use newton::{Chart, Hold};
pub(crate) use starts::{Plan, Start, allot, effort};

/// One thread's share of a search.
#[derive(Debug)]
pub(crate) struct Searcher<'a> {
    newton: newton::Newton<'a>,
    pub curve: Dense<Workspace<'a>>,
}

impl<'a> Searcher<'a> {
    pub fn new(system: &'a System) -> Self {
        Self { newton: newton::Newton::new(system), curve: system.curve() }
    }

    /// The solution within the domain that this start leads to.
    pub fn solve(&mut self, Start { mut z, face, chart, hold }: Start) -> Option<Vec<f64>> {
        let workspace = &mut self.curve.equations;
        let solved = self.newton.solve(&face, chart, hold, &mut z) && workspace.snap(&mut z);
        (solved && workspace.system.pull_inside(&mut z)).then_some(z)
    }

    /// Whether the solution z lies in a continuum of equilibria at its parameter value: other
    /// solutions are found at every small distance from it.
    pub fn lies_in_continuum(&mut self, z: &[f64]) -> bool {
        let system = self.curve.equations.system;
        if !self.curve.equations.is_ordinary(z) {
            return false;
        }
        self.curve.equations.enter_face_of(z);
        let (face, scale) = (self.curve.equations.face.clone(), system.coarse_scale(z));
        let mut random = fastrand::Rng::with_seed(3);
        [1e-2, 1e-4].into_iter().all(|distance| {
            (0..4).any(|_| {
                let mut near = z.to_vec();
                for i in (0..system.n).filter(|&i| !face.pinned[i] && z[i] != 0.0) {
                    near[i] +=
                        distance * z[i].abs().max(1e-2 * scale[i]) * (2.0 * random.f64() - 1.0);
                }
                self.newton.solve(&face, Chart::Plain, Hold::Coordinate(system.n), &mut near)
                    && self.curve.equations.snap(&mut near)
                    && (1e-4 * distance..10.0 * distance)
                        .contains(&scaled_distance(z, &near, &scale))
            })
        })
    }
}

/// Runs `each` on the solution from every start, in parallel, and keeps the results in order.
pub(crate) fn run<T: Send>(
    system: &System,
    count: usize,
    start: impl Fn(usize) -> Start + Sync,
    each: impl Fn(&mut Searcher, Vec<f64>) -> Option<T> + Sync,
) -> Vec<T> {
    let attempt =
        |searcher: &mut Searcher, k| searcher.solve(start(k)).and_then(|z| each(searcher, z));
    let batch = (count / 16).max(1);
    (0..count)
        .into_par_iter()
        .with_min_len(batch)
        .map_init(|| Searcher::new(system), attempt)
        .flatten_iter()
        .collect()
}

/// The seed of start k of a round.
pub(crate) fn seed(round: usize, k: usize) -> u64 {
    (((round as u64) << 32) | k as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

/// The equilibria at one parameter value.
#[derive(Debug, Clone, Default)]
pub struct Equilibria {
    /// The isolated ones, each as the state followed by the parameter.
    pub isolated: Vec<Vec<f64>>,
    /// One point from each face on which the equilibria are not isolated.
    pub continua: Vec<Vec<f64>>,
    /// Whether the search was stopped while it was still finding more.
    pub truncated: bool,
}

const MOST_EQUILIBRIA: usize = 1500;

/// Every equilibrium within the bounds.
pub fn equilibria(system: &System, parameter: f64) -> Equilibria {
    let faces = system.faces();
    let found = search(system, parameter, &faces.all, 2 * effort(system));
    Equilibria { truncated: found.truncated || faces.truncated, ..found }
}

/// The equilibria at which the variables in `zero`, an invariant set, vanish.
pub fn equilibria_on(system: &System, parameter: f64, zero: &[usize]) -> Equilibria {
    let mut faces = system.faces().all;
    faces.retain(|face| zero.iter().all(|&i| face.pinned[i]));
    search(system, parameter, &faces, effort(system) / 4)
}

fn search(system: &System, parameter: f64, faces: &[Arc<Face>], effort: usize) -> Equilibria {
    let mut found = Equilibria::default();
    let mut searcher = Searcher::new(system);
    let allotted = allot(faces, effort);
    let same =
        |a: &[f64], b: &[f64], scale: &[f64], within: f64| scaled_distance(a, b, scale) < within;
    let zeros_within =
        |inner: &[f64], outer: &[f64]| (0..system.n).all(|i| outer[i] != 0.0 || inner[i] == 0.0);
    for round in 0..20 {
        let plan = Plan { system, fixed: Some(parameter), known: &found.isolated };
        let solutions = run(
            system,
            allotted.len(),
            |k| plan.start(&allotted[k], seed(round, k)),
            |_, z| Some(z),
        );
        let before = found.isolated.len();
        for z in solutions {
            let scale = searcher.curve.scale(&z);
            if found.isolated.iter().any(|known| same(known, &z, &scale, 1e-7)) {
                continue;
            }
            searcher.curve.equations.enter_face_of(&z);
            let (polished, singular) = polish(&mut searcher.curve.equations, &z);
            if singular {
                // A multiple root is found only to some root of the rounding error.
                let scale = system.coarse_scale(&z);
                if found.isolated.iter().any(|known| same(known, &z, &scale, 1e-4))
                    || found.continua.iter().any(|c| zeros_within(&z, c))
                {
                    continue;
                }
                if searcher.lies_in_continuum(&z) {
                    found.continua.push(z);
                    continue;
                }
                if !searcher.curve.equations.is_ordinary(&z) {
                    continue;
                }
            }
            found.isolated.push(polished);
        }
        found.truncated = found.isolated.len() > before;
        if (round > 0 && !found.truncated) || found.isolated.len() > MOST_EQUILIBRIA {
            break;
        }
    }
    // The end of a continuum is isolated within its own smaller face.
    let workspace = &mut searcher.curve.equations;
    let Equilibria { isolated, continua, .. } = &mut found;
    isolated.retain(|z| {
        !(continua.iter().any(|c| zeros_within(z, c))
            && workspace.spectrum(z).is_some_and(|spectrum| spectrum.has_zero()))
    });
    found
}

/// The solution z to full accuracy, and whether the Jacobian on its face is nearly singular.
fn polish(workspace: &mut Workspace, z: &[f64]) -> (Vec<f64>, bool) {
    let Some((mut polished, pivot)) = workspace.settle(z, 1e-6) else { return (z.to_vec(), true) };
    workspace.snap(&mut polished);
    workspace.system.pull_inside(&mut polished);
    (polished, pivot < 1e-7)
}
