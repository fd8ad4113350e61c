//! R0 under periodic forcing.
//!
//! Along the periodic disease-free state, infection grows as u′ = (F(t) − V(t))u. R0 is the number
//! by which F must be divided for the largest Floquet multiplier of that to be 1. It is not the R0
//! of the averaged F and V, though it is often close.

use bifurca_dynamics::Dynamics;
use bifurca_epidemic::{Infections, Matrices, NextGeneration};
use bifurca_model::{Expr, Function, Graph, Kind, Model, Variation};
use bifurca_numerics::ode::Integrator;
use bifurca_numerics::{Eigensolver, Matrix, find_root, modulus, scaled_norm};

use crate::result::{Header, Periodic, Threshold, Verdict};
use crate::{Error, significant};

struct Forced<'a> {
    dynamics: Dynamics<'a>,
    infections: Infections,
}

/// The periodic disease-free state at one parameter value.
struct Season {
    parameter: f64,
    period: f64,
    start: Vec<f64>,
}

impl<'a> Forced<'a> {
    fn new(model: &'a Model, vary: Option<Variation>) -> Self {
        let dynamics = Dynamics::new(model, vary);
        Self { infections: Infections::new(model, &dynamics.system.natural), dynamics }
    }

    fn season(&self, parameter: f64) -> Option<Season> {
        let (model, system) = (self.dynamics.model, &self.dynamics.system);
        let mut states = bifurca_cycles::periodic_states(&self.dynamics, parameter);
        states.retain(|state| {
            model.infected.iter().all(|&i| state[i].abs() < 1e-14 * system.natural[i])
        });
        let mut start =
            states.into_iter().max_by_key(|state| scaled_norm(state, &system.natural).to_bits())?;
        model.infected.iter().for_each(|&i| start[i] = 0.0);
        Some(Season { parameter, period: self.dynamics.period(parameter)?, start })
    }

    /// The equations of the state and of u, with F divided by `divisor`.
    fn linearised(&self, divisor: f64) -> Function {
        let (model, n) = (self.dynamics.model, self.dynamics.system.n);
        let both = model.compile(
            &self.infections.graph,
            &[model.rates.as_slice(), &self.infections.rates].concat(),
            &[self.dynamics.parameter],
        );
        let (mut graph, m) = (Graph::default(), model.infected.len());
        let mut outputs = both.graph().copy_into(&mut graph, both.outputs(), |graph, input| {
            graph.input(if input < n { input } else { input + m })
        });
        let new = outputs.split_off(n);
        let weakened = |(&i, new): (&usize, Expr)| {
            let removed = graph.times(1.0 - 1.0 / divisor, new);
            graph.subtract(outputs[i], removed)
        };
        let rates: Vec<Expr> = model.infected.iter().zip(new).map(weakened).collect();
        outputs.extend(graph.along(&rates, |graph, input| {
            Some(graph.input(n + model.infected.iter().position(|&i| i == input)?))
        }));
        Function::new(graph, outputs, n + m + 1)
    }

    /// The logarithm of the largest multiplier, with F divided by `divisor`.
    fn growth(&self, season: &Season, divisor: f64) -> Option<f64> {
        const PARTS: u8 = 32;
        let (infected, system) = (&self.dynamics.model.infected, &self.dynamics.system);
        let (function, n, m) = (self.linearised(divisor), system.n, infected.len());
        let mut field = self.dynamics.field_of(&function, season.parameter);
        // The year is taken in parts, since growth over all of it may overflow.
        let (mut state, mut product, mut ln_scale) =
            (season.start.clone(), Matrix::identity(m, m), 0.0);
        for part in 0..PARTS {
            let [from, to] =
                [part, part + 1].map(|k| season.period * f64::from(k) / f64::from(PARTS));
            let before = state.clone();
            for mut column in product.column_iter_mut() {
                let y = before.iter().chain(column.iter()).copied().collect();
                let mut integrator = Integrator::new(
                    from,
                    y,
                    [system.natural.as_slice(), &vec![1.0; m]].concat(),
                    1e-3 * (to - from),
                    1e-10,
                );
                integrator.advance_to(&mut field, to).ok()?;
                column.copy_from_slice(&integrator.y[n..]);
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

    fn r0(&self, season: &Season, guess: f64) -> Option<f64> {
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
                .map(|()| matrices(&[integrator.y.as_slice(), &[season.parameter]].concat(), t))
        };
        let sum = (1..SAMPLES).try_fold(sample(0)?, |sum, k| {
            sample(k).map(|one| Matrices { f: sum.f + one.f, v: sum.v + one.v })
        })?;
        Some(Matrices { f: sum.f / f64::from(SAMPLES), v: sum.v / f64::from(SAMPLES) })
    }
}

pub(super) fn threshold(model: &Model) -> Result<Threshold, Error> {
    if model.kind == Kind::Map {
        return Err(Error::NotApplicable(
            "R0 is not computed for a map that depends on time".to_owned(),
        ));
    }
    let forced = Forced::new(model, None);
    let mut result = Threshold { header: Header::new(model), ..Threshold::default() };
    let Some(season) = forced.season(0.0) else {
        result.header.fall_short("no periodic disease-free state was found, so there is no R0");
        return Ok(Threshold { verdict: Verdict::NoDiseaseFreeState, ..result });
    };
    let averaged_r0 = forced.averaged(&season).and_then(|matrices| matrices.r0());
    let r0 = forced.r0(&season, averaged_r0.filter(|r0| r0.is_normal()).unwrap_or(1.0));
    if r0.is_none() {
        result.header.fall_short(
            "no scaling of the new infections makes the Floquet \
         multiplier 1, so there is no R0; check `new_infections`",
        );
    }
    let floquet_exponent = forced.growth(&season, 1.0).map(|growth| growth / season.period);
    (result.r0, result.periodic, result.disease_free) =
        (r0, Some(Periodic { averaged_r0, floquet_exponent }), Some(season.start));
    if let Some(own) = model.r0 {
        result.header.warn(format!(
            "the file's own r0, {}, is not used under periodic forcing",
            significant(super::value_at(model, own), 7)
        ));
    }
    let Some(&vary) = model.vary.first() else { return Ok(result) };
    let forced = Forced::new(model, Some(vary));
    let growth = |value: f64| forced.growth(&forced.season(value)?, 1.0);
    let samples: Vec<(f64, f64)> = (0..=12)
        .map(|k| vary.range.at((f64::from(k) / 12.0).clamp(1e-6, 1.0 - 1e-6)))
        .filter_map(|value| Some((value, growth(value)?)))
        .collect();
    let brackets = samples.windows(2).filter(|pair| pair[0].1 * pair[1].1 < 0.0);
    let mut roots = brackets
        .filter_map(|pair| find_root(growth, pair[0], pair[1], 1e-11 * vary.range.width()).ok());
    (result.parameter, result.critical_value) =
        (Some(model.parameters[vary.parameter].clone()), roots.next());
    result.other_critical_values = roots.collect();
    (result.holds, result.r0_at_critical) = result.critical_value.map(|_| (true, 1.0)).unzip();
    result.verdict =
        if result.critical_value.is_some() { Verdict::Bifurcation } else { Verdict::NotReached };
    Ok(result)
}
