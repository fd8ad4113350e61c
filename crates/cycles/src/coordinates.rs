//! The coordinates in which an orbit is sought.
//!
//! Variables that follow from conservation laws are left out, since each law would add a
//! multiplier 1. A population that can die out is taken in logarithms, so that it stays positive
//! and accurate through its troughs.

use bifurca_bifurcation::System;
use bifurca_dynamics::Dynamics;
use bifurca_model::{Expr, Function, Graph, Kind, Unary};
use bifurca_numerics::ode::Ode;
use bifurca_numerics::{Lu, Matrix};

/// What sets the period.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Clock {
    /// It is unknown.
    Free,
    /// The forcing, whose period is the unit of time.
    Forced,
    /// The steps of a map.
    Steps,
}

#[derive(Debug)]
pub(crate) struct Coordinates<'a> {
    pub dynamics: &'a Dynamics<'a>,
    pub system: &'a System,
    pub clock: Clock,
    /// For each coordinate, its variable and whether it is that variable's logarithm.
    pub kept: Vec<(usize, bool)>,
    /// The rates of the coordinates, or their next values, from the coordinates and the parameter.
    pub rates: Function,
    /// Every variable, from the same.
    pub state: Function,
}

impl<'a> Coordinates<'a> {
    /// Coordinates for orbits that pass near the point z.
    pub fn new(dynamics: &'a Dynamics, z: &[f64]) -> Self {
        let (model, system) = (dynamics.model, &dynamics.system);
        let n = system.n;
        let clock = match (model.kind, dynamics.forced) {
            (Kind::Map, _) => Clock::Steps,
            (Kind::Flow, true) => Clock::Forced,
            (Kind::Flow, false) => Clock::Free,
        };
        let may_die_out = system.may_vanish();
        let logarithmic = |i: usize| {
            clock != Clock::Steps && z[i] > 0.0 && system.domain[i].low == 0.0 && may_die_out[i]
        };
        let kept: Vec<(usize, bool)> = (0..n)
            .filter(|&i| system.interior.row_of[i].is_some())
            .map(|i| (i, logarithmic(i)))
            .collect();
        let r = kept.len();

        // The outputs: the rates, each law less its total, and the period.
        let (graph, mut outputs) = system.expressions(model, model.graph.clone());
        outputs[..n].copy_from_slice(&model.rates);
        outputs.push(model.forcing_period.filter(|_| clock == Clock::Forced).unwrap_or(Expr::ONE));
        let original = model.compile(&graph, &outputs, &[dynamics.parameter]);
        let mut graph = Graph::default();
        let copy =
            |graph: &mut Graph, range: std::ops::Range<usize>, state: &[Expr], time: Expr| {
                original.graph().copy_into(graph, &original.outputs()[range], |graph, input| {
                    match input.checked_sub(n) {
                        None => state[input],
                        Some(0) => graph.input(r),
                        Some(_) => time,
                    }
                })
            };
        let mut state = vec![Expr::ZERO; n];
        for (k, &(i, logarithmic)) in kept.iter().enumerate() {
            state[i] = graph.input(k);
            if logarithmic {
                state[i] = graph.unary(Unary::Exp, state[i]);
            }
        }
        // With the dependent variables at zero, each law falls short by what they must supply.
        let dependent: Vec<usize> = system.interior.row_of[n..].iter().flatten().copied().collect();
        let mut rest = copy(&mut graph, n..outputs.len(), &state, Expr::ZERO);
        let period = rest.pop().unwrap_or(Expr::ONE);
        let mut lu = Lu::of(Matrix::from_fn(dependent.len(), dependent.len(), |law, d| {
            system.laws[law].weights[dependent[d]]
        }));
        lu.factor(&[]);
        for (law, &shortfall) in rest.iter().enumerate().take(dependent.len()) {
            let mut shares: Vec<f64> =
                (0..dependent.len()).map(|other| -f64::from(other == law)).collect();
            lu.solve(&mut shares);
            for (&i, share) in dependent.iter().zip(shares) {
                let term = graph.times(share, shortfall);
                state[i] = graph.add(state[i], term);
            }
        }
        let time = graph.input(r + 1);
        let time = graph.multiply(period, time);
        let all = copy(&mut graph, 0..n, &state, time);
        let rate = |&(i, logarithmic): &(usize, bool)| {
            let rate = if logarithmic { graph.divide(all[i], state[i]) } else { all[i] };
            graph.multiply(period, rate)
        };
        let rates = kept.iter().map(rate).collect();
        Self {
            dynamics,
            system,
            clock,
            kept,
            rates: Function::new(graph.clone(), rates, r + 1),
            state: Function::new(graph, state, r + 1),
        }
    }

    pub fn dimension(&self) -> usize {
        self.kept.len()
    }

    pub fn of(&self, state: &[f64]) -> Vec<f64> {
        self.kept
            .iter()
            .map(|&(i, logarithmic)| if logarithmic { state[i].ln() } else { state[i] })
            .collect()
    }

    /// The size of coordinate k where it has this value: a change by as much is a large one.
    pub fn size(&self, k: usize, value: f64) -> f64 {
        let (i, logarithmic) = self.kept[k];
        if logarithmic { 1.0 } else { value.abs().max(self.system.natural[i]) }
    }

    /// The phases within one period of the forcing at which it jumps.
    pub fn jumps(&self, parameter: f64) -> Vec<f64> {
        let Some(period) = self.dynamics.period(parameter).filter(|_| self.clock == Clock::Forced)
        else {
            return Vec::new();
        };
        let mut field = self.dynamics.field(parameter);
        let times = std::iter::successors(Some(0.0), |&t| {
            field.next_jump(t + 1e-9 * period, period * (1.0 - 1e-9))
        });
        times.skip(1).take(64).map(|t| t / period).collect()
    }
}
