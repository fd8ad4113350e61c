//! R0 under periodic forcing.
//!
//! Along the periodic disease-free state, infection grows as u′ = (F(t) − V(t))u. R0 is the number
//! by which F must be divided for the largest Floquet multiplier of that to be 1. It is not the R0
//! of the averaged F and V, though it is often close.

use bifurca_dynamics::Dynamics;
use bifurca_epidemic::{Infections, Matrices, NextGeneration, disease_free};
use bifurca_model::{Expr, Function, Graph};
use bifurca_numerics::ode::Integrator;
use bifurca_numerics::{Eigensolver, Matrix, find_root, modulus, scaled_distance, scaled_norm};

pub(crate) struct Forced<'a> {
    dynamics: &'a Dynamics<'a>,
    infections: Infections,
    /// The equations of the state, of u, and of the constant share of F that is taken away.
    linearised: Function,
}

/// The periodic disease-free state at one parameter value.
pub(crate) struct Season {
    parameter: f64,
    pub period: f64,
    pub start: Vec<f64>,
    /// Whether it was picked from a continuum.
    pub from_initial: bool,
}

impl<'a> Forced<'a> {
    pub fn new(dynamics: &'a Dynamics<'a>) -> Self {
        let (model, n) = (dynamics.model, dynamics.system.n);
        let infections = Infections::new(model, &dynamics.system.natural);
        let both = model.compile(
            &infections.graph,
            &[model.rates.as_slice(), &infections.rates].concat(),
            &[dynamics.parameter],
        );
        let (mut graph, m) = (Graph::default(), model.infected.len());
        let mut outputs = both.graph().copy_into(&mut graph, both.outputs(), |graph, input| {
            graph.input(if input < n { input } else { input + m + 1 })
        });
        let new = outputs.split_off(n);
        let weakened = |(&i, new): (&usize, Expr)| {
            let share = graph.input(n + m);
            let removed = graph.multiply(share, new);
            graph.subtract(outputs[i], removed)
        };
        let rates: Vec<Expr> = model.infected.iter().zip(new).map(weakened).collect();
        outputs.extend(graph.along(&rates, |graph, input| {
            Some(graph.input(n + model.infected.iter().position(|&i| i == input)?))
        }));
        outputs.push(Expr::ZERO);
        Self { dynamics, infections, linearised: Function::new(graph, outputs, n + m + 2) }
    }

    /// Of several periodic disease-free states, the most populous.
    pub fn season(&self, parameter: f64) -> Option<Season> {
        let Dynamics { model, system, .. } = self.dynamics;
        let period = self.dynamics.period(parameter)?;
        if let Some(start) = within_a_continuum(self.dynamics, parameter) {
            return Some(Season { parameter, period, start, from_initial: true });
        }
        let states = bifurca_cycles::periodic_states(self.dynamics, parameter, &model.infected);
        let start =
            states.into_iter().max_by_key(|state| scaled_norm(state, &system.natural).to_bits())?;
        Some(Season { parameter, period, start, from_initial: false })
    }

    pub fn r0_at(&self, parameter: f64) -> Option<f64> {
        self.r0(&self.season(parameter)?).0
    }

    /// R0, and that of the averaged F and V.
    pub fn r0(&self, season: &Season) -> (Option<f64>, Option<f64>) {
        let averaged = self.averaged(season).and_then(|matrices| matrices.r0());
        (
            self.critical_divisor(season, averaged.filter(|r0| r0.is_normal()).unwrap_or(1.0)),
            averaged,
        )
    }

    /// The logarithm of the largest multiplier, with F divided by `divisor`.
    pub fn growth(&self, season: &Season, divisor: f64) -> Option<f64> {
        const PARTS: u8 = 32;
        let (infected, system) = (&self.dynamics.model.infected, &self.dynamics.system);
        let (n, m) = (system.n, infected.len());
        let mut field = self.dynamics.field_of(&self.linearised, season.parameter);
        // The year is taken in parts, since growth over all of it may overflow.
        let (mut state, mut product, mut ln_scale) =
            (season.start.clone(), Matrix::identity(m, m), 0.0);
        for part in 0..PARTS {
            let [from, to] =
                [part, part + 1].map(|k| season.period * f64::from(k) / f64::from(PARTS));
            let before = state.clone();
            for mut column in product.column_iter_mut() {
                let y = before
                    .iter()
                    .chain(column.iter())
                    .copied()
                    .chain([1.0 - 1.0 / divisor])
                    .collect();
                let mut integrator = Integrator::new(
                    from,
                    y,
                    [system.natural.as_slice(), &vec![1.0; m + 1]].concat(),
                    1e-3 * (to - from),
                    1e-10,
                );
                integrator.advance_to(&mut field, to).ok()?;
                column.copy_from_slice(&integrator.y[n..n + m]);
                state.copy_from_slice(&integrator.y[..n]);
            }
            let largest = product.amax();
            (product, ln_scale) = (product / largest, ln_scale + largest.ln());
        }
        let eigenvalues = Eigensolver::default().eigenvalues(&product, None)?;
        Some(
            ln_scale
                + eigenvalues
                    .iter()
                    .map(|eigenvalue| modulus(eigenvalue.value))
                    .fold(0.0, f64::max)
                    .ln(),
        )
    }

    fn critical_divisor(&self, season: &Season, guess: f64) -> Option<f64> {
        let excess = |ln_divisor: f64| self.growth(season, ln_divisor.exp());
        let mut near = (guess.ln(), excess(guess.ln())?);
        for widening in 0..12 {
            let far = near.0 + (0.05 * 1.6f64.powi(widening)).copysign(near.1);
            let far = (far, excess(far)?);
            if near.1 * far.1 <= 0.0 {
                return find_root(excess, near, far, 1e-11).ok().map(f64::exp);
            }
            near = far;
        }
        None
    }

    /// F and V averaged over the period.
    fn averaged(&self, season: &Season) -> Option<Matrices> {
        const SAMPLES: u16 = 4000;
        let (model, system) = (self.dynamics.model, &self.dynamics.system);
        let generation =
            NextGeneration::new(model, &self.infections, system, &[self.dynamics.parameter]);
        let (mut matrices, mut field) =
            (generation.evaluator_in_time(), self.dynamics.field(season.parameter));
        let mut integrator = self.dynamics.integrator(season.start.clone(), 1e-10, true);
        let mut sample = |k: u16| {
            let t = season.period * (f64::from(k) + 0.5) / f64::from(SAMPLES);
            integrator
                .advance_to(&mut field, t)
                .ok()
                .map(|()| matrices(&[&integrator.y[..], &[season.parameter]].concat(), t))
        };
        let sum = (1..SAMPLES).try_fold(sample(0)?, |sum, k| {
            sample(k).map(|one| Matrices { f: sum.f + one.f, v: sum.v + one.v })
        })?;
        Some(Matrices { f: sum.f / f64::from(SAMPLES), v: sum.v / f64::from(SAMPLES) })
    }
}

/// Without births the disease-free states are at rest and form a continuum, and `initial` picks one.
pub(crate) fn within_a_continuum(dynamics: &Dynamics, parameter: f64) -> Option<Vec<f64>> {
    let Dynamics { model, system, .. } = dynamics;
    let period = dynamics
        .period(parameter)
        .filter(|period| period.is_normal() && !model.infected.is_empty())?;
    let state =
        disease_free(system, &model.infected, parameter).ok().filter(|state| state.from_initial)?;
    let mut integrator = dynamics.integrator(state.z[..system.n].to_vec(), 1e-10, true);
    integrator.longest_step = period / 20.0;
    integrator.advance_to(&mut dynamics.field(parameter), period).ok()?;
    (scaled_distance(&integrator.y, &state.z, &system.natural) < 1e-9)
        .then(|| integrator.y.to_vec())
}
