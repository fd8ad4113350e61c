//! Two variables as coordinates, with the rest following from the conservation laws.

use bifurca_bifurcation::System;
use bifurca_numerics::ode::Ode;
use bifurca_numerics::{Lu, Matrix, dot};

use super::{Window, Xy};
use crate::tolerance::{INDEPENDENT, UNSEEN};
use crate::{Dynamics, Field};

/// The state with the given values of the variables in `axes`, and the system's conserved totals.
/// None if those variables do not fix the others. If there are no others, the totals are free.
pub fn lift<'a>(system: &'a System, axes: &'a [usize]) -> Option<impl Fn(&[f64]) -> Vec<f64> + 'a> {
    let others: Vec<usize> = (0..system.n).filter(|i| !axes.contains(i)).collect();
    let count = if others.is_empty() { 0 } else { system.laws.len() };
    let mut lu = Lu::of(Matrix::from_fn(count, count, |law, k| {
        others.get(k).map_or(0.0, |&i| system.laws[law].weights[i])
    }));
    (others.len() == count && lu.factor(&[]) && lu.smallest_pivot() > INDEPENDENT).then_some(
        move |values: &[f64]| {
            let mut state = vec![0.0; system.n];
            axes.iter().zip(values).for_each(|(&i, &value)| state[i] = value);
            let mut rest: Vec<f64> = system.laws[..count]
                .iter()
                .map(|law| dot(&law.weights, &system.initial) - dot(&law.weights, &state))
                .collect();
            lu.solve(&mut rest);
            others.iter().zip(rest).for_each(|(&i, value)| state[i] = value);
            state
        },
    )
}

/// Distances in shares of the window. Along an angle they are the shortest way round.
#[derive(Clone, Copy)]
pub(super) struct Metric {
    /// The share that is a turn, on an axis whose window holds a whole one.
    pub turns: [Option<f64>; 2],
}

impl Metric {
    /// The point, moved by whole turns to beside `target`.
    pub fn beside(self, point: Xy, target: Xy) -> Xy {
        let shift = |k: usize, turn: f64| turn * ((target[k] - point[k]) / turn).round();
        [0, 1].map(|k| point[k] + self.turns[k].map_or(0.0, |turn| shift(k, turn)))
    }

    pub fn distance(self, a: Xy, b: Xy) -> f64 {
        let b = self.beside(b, a);
        (a[0] - b[0]).hypot(a[1] - b[1])
    }

    /// The point in the first turn of the window.
    pub fn reduced(self, point: Xy) -> Xy {
        [0, 1].map(|k| self.turns[k].map_or(point[k], |turn| point[k].rem_euclid(turn)))
    }
}

pub struct Plane<'a> {
    pub dynamics: &'a Dynamics<'a>,
    pub axes: [usize; 2],
    pub window: Window,
    pub(super) field: Field<'a>,
    /// The state at the origin, and its change with each coordinate.
    pub frame: [Vec<f64>; 3],
    /// Any further limit to where solutions are drawn.
    pub within: Option<&'a dyn Fn(Xy) -> bool>,
}

impl<'a> Plane<'a> {
    pub fn new(dynamics: &'a Dynamics, axes: [usize; 2], window: Window) -> Option<Self> {
        let (state, sizes) =
            (lift(&dynamics.system, &axes)?, axes.map(|i| dynamics.system.natural[i]));
        let origin = state(&[0.0, 0.0]);
        let slope = |k: usize| {
            state(&[0, 1].map(|j| f64::from(j == k) * sizes[k]))
                .iter()
                .zip(&origin)
                .map(|(a, b)| (a - b) / sizes[k])
                .collect()
        };
        Some(Self {
            dynamics,
            axes,
            window,
            field: dynamics.field(0.0),
            frame: [origin.clone(), slope(0), slope(1)],
            within: None,
        })
    }

    /// The point at these shares of the window's width and height.
    pub fn at(&self, share: Xy) -> Xy {
        [0, 1].map(|k| self.window[k][0] + share[k] * (self.window[k][1] - self.window[k][0]))
    }

    pub(super) fn metric(&self) -> Metric {
        let turn = |k: usize| {
            let share = std::f64::consts::TAU / (self.window[k][1] - self.window[k][0]);
            self.dynamics
                .model
                .angle(self.axes[k])
                .map(|_| share)
                .filter(|&share| share < 1.0 + UNSEEN)
        };
        Metric { turns: [0, 1].map(turn) }
    }

    pub fn share(&self, point: Xy) -> Xy {
        [0, 1].map(|k| (point[k] - self.window[k][0]) / (self.window[k][1] - self.window[k][0]))
    }

    pub(super) fn state(&self, point: Xy) -> Vec<f64> {
        let [origin, first, second] = &self.frame;
        (0..origin.len()).map(|i| origin[i] + point[0] * first[i] + point[1] * second[i]).collect()
    }

    pub(super) fn project(&self, state: &[f64]) -> Xy {
        self.axes.map(|i| state[i])
    }

    pub(super) fn rates(&mut self, point: Xy) -> Xy {
        let mut rates = vec![0.0; self.frame[0].len()];
        self.field.rates(0.0, &self.state(point), &mut rates);
        self.project(&rates)
    }

    /// The Jacobian in the plane, by rows.
    pub(super) fn jacobian(&mut self, point: Xy) -> [Xy; 2] {
        let n = self.frame[0].len();
        let mut full = Matrix::zeros(n, n);
        self.field.jacobian(0.0, &self.state(point), &mut full);
        self.axes.map(|i| {
            [1, 2].map(|k| full.row(i).iter().zip(&self.frame[k]).map(|(a, b)| a * b).sum())
        })
    }

    /// The eigenvalues at a point, the lesser first, each with its direction in shares of the window. None unless
    /// they are real.
    pub fn eigendirections(&mut self, point: Xy) -> Option<[(f64, Xy); 2]> {
        let [[a, b], [c, d]] = self.jacobian(point);
        let square = 0.25 * (a - d).powi(2) + b * c;
        let gap = (square > -UNSEEN * (b * c).abs()).then(|| square.max(0.0).sqrt())?;
        let own = [-gap, gap].map(|gap| {
            let lambda = 0.5 * (a + d) + gap;
            let rows = [[b, lambda - a], [lambda - d, c]];
            let [v, other] =
                rows.map(|v| [0, 1].map(|k| v[k] / (self.window[k][1] - self.window[k][0])));
            let v = if v[0].hypot(v[1]) > other[0].hypot(other[1]) { v } else { other };
            (lambda, v.map(|x| x / v[0].hypot(v[1])))
        });
        own.iter().all(|own| own.1[0].is_finite()).then_some(own)
    }

    /// Whether the state at this point is within the bounds.
    pub fn allows(&self, point: Xy) -> bool {
        let system = &self.dynamics.system;
        let within = |((x, bounds), size): ((&f64, &bifurca_model::Interval), &f64)| {
            bounds.low - UNSEEN * size <= *x && *x <= bounds.high + UNSEEN * size
        };
        self.state(point).iter().zip(&system.domain).zip(&system.natural).all(within)
            && self.within.is_none_or(|own| own(point))
    }
}
