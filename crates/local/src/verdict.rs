//! Stability on a centre manifold, from the first terms of its flow that decide it.

use bifurca_model::{Interval, Kind, Rounded, Scalar};
use bifurca_numerics::{Matrix, inverse};

use crate::CentreManifold;
use crate::directions::Homogeneous;
use crate::series::{Series, clear, degree, plus, product};
use crate::tolerance::ALONG_WALL;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Finding {
    /// Asymptotically, or else it is unstable.
    pub stable: bool,
    /// The degree of the terms that decide.
    pub degree: usize,
    /// Whether it is stable only because the bounds leave out the directions that repel.
    pub by_bounds: bool,
    /// On a line, whether it attracts from one side and repels on the other.
    pub semistable: bool,
}

impl Finding {
    fn new(stable: bool, degree: usize) -> Self {
        Self { stable, degree, by_bounds: false, semistable: false }
    }
}

impl CentreManifold {
    /// The stability within the manifold, for solutions that keep to these bounds. None if no term decides.
    pub fn stability(&self, bounds: &[Interval]) -> Option<Finding> {
        match self.critical[..] {
            [_] => self.on_a_line(bounds),
            [first, _] if first.im != 0.0 && self.determinant() != 0.0 => self.round_a_focus(),
            [_, _] if self.kind == Kind::Flow => self.at_double_zero(bounds),
            _ => None,
        }
    }

    fn determinant(&self) -> f64 {
        clear(product(self.flow[0][1], self.flow[1][2]) - product(self.flow[0][2], self.flow[1][1]))
    }

    /// For each variable that is at a bound, how fast it moves inwards in this direction of the coordinates.
    fn inwards(&self, bounds: &[Interval], direction: &[f64]) -> Vec<f64> {
        let rate = |((&z, own), graph): ((&f64, &Interval), &Series)| {
            let sense = if z == own.low { 1.0 } else { (z == own.high).then_some(-1.0)? };
            let length =
                direction.iter().zip(&graph[1..]).map(|(_, slope)| slope.value.abs()).sum::<f64>();
            let slope: f64 =
                direction.iter().zip(&graph[1..]).map(|(u, slope)| u * slope.value).sum();
            (length > 0.0)
                .then(|| if slope.abs() < ALONG_WALL * length { 0.0 } else { sense * slope })
        };
        self.z.iter().zip(bounds).zip(&self.graph).filter_map(rate).collect()
    }

    fn on_a_line(&self, bounds: &[Interval]) -> Option<Finding> {
        let (all, flips) = (&self.monomials, self.kind == Kind::Map && self.critical[0].re < -1.0);
        let mut change = self.flow[0].clone();
        if flips {
            // Each side goes to the other, so the second iterate decides.
            let next = plus(&change, 1.0, &all.unit(1));
            change =
                plus(&all.through(&next, &all.at(std::slice::from_ref(&next))), -1.0, &all.unit(1));
        }
        let degree = (2..change.len()).find(|&k| clear(change[k]) != 0.0)?;
        let attracts = |side: f64| change[degree].value * side.powi(degree as i32 + 1) < 0.0;
        let is_open =
            |side: f64| flips || self.inwards(bounds, &[side]).iter().all(|&own| own >= 0.0);
        let open = Vec::from_iter([-1.0, 1.0].into_iter().filter(|&side| is_open(side)));
        let (stable, semistable) = (open.iter().all(|&side| attracts(side)), degree % 2 == 0);
        (!open.is_empty()).then_some(Finding {
            stable,
            degree,
            by_bounds: stable && semistable,
            semistable,
        })
    }

    /// Lyapunov's method. The linear part keeps a quadratic form Q. Terms of each degree are added to it so that
    /// it changes by a multiple of a power of Q alone, and the first multiple that is not zero decides.
    fn round_a_focus(&self) -> Option<Finding> {
        let (all, [a, b]) = (&self.monomials, [&self.flow[0], &self.flow[1]]);
        // Q changes in one degree more than the flow has, and does not depend on the terms that are left out.
        let wider = crate::series::Monomials::new(2, all.order + 1);
        let padded = |own: &Series| {
            Vec::from_iter(own.iter().copied().chain(wider.zero()).take(wider.len()))
        };
        let changes = Self {
            flow: self.flow.iter().map(padded).collect(),
            monomials: wider.clone(),
            ..self.clone()
        }
        .changes();
        let mut form = wider.zero();
        for (k, entry) in wider.of_degree(2).zip([b[1], b[2] - a[1], a[2] * -1.0]) {
            form[k] = entry * b[1].value.signum();
        }
        let (mut function, mut power) = (form.clone(), form.clone());
        for order in 3..=wider.order {
            let (terms, is_even) = (Vec::from_iter(wider.of_degree(order)), order % 2 == 0);
            power = if is_even { wider.times(&power, &form) } else { power };
            let (count, rest) = (terms.len(), wider.through(&function, &changes));
            let entry = |i: usize, j: usize| match (terms.get(i), terms.get(j)) {
                (Some(&row), Some(&column)) => changes[column][row].value,
                (Some(&own), None) | (None, Some(&own)) => -power[own].value,
                (None, None) => 0.0,
            };
            let size = count + usize::from(is_even);
            // At a resonance of a map the system is singular, and the sizes then swamp whatever follows.
            let solver = inverse(&Matrix::from_fn(size, size, entry))?;
            let unknown =
                |i: usize| (0..count).map(|j| rest[terms[j]] * -solver[(i, j)]).sum::<Rounded>();
            let is_resonant = |k: usize| {
                self.kind == Kind::Map
                    && ((self.critical[0] + 1.0).powi(k as i32) - 1.0).l1_norm() < ALONG_WALL.sqrt()
            };
            (!is_resonant(order)).then_some(())?;
            if is_even && clear(unknown(count)) != 0.0 {
                return Some(Finding::new(unknown(count).value < 0.0, order - 1));
            }
            (0..count).for_each(|i| function[terms[i]] = unknown(i));
        }
        None
    }

    fn at_double_zero(&self, bounds: &[Interval]) -> Option<Finding> {
        let is_present = |order: &usize| {
            self.monomials
                .of_degree(*order)
                .any(|k| self.flow.iter().any(|own| clear(own[k]) != 0.0))
        };
        let order = (1..=self.order()).find(is_present)?;
        let is_inside = self.z.iter().zip(bounds).all(|(&z, own)| own.low < z && z < own.high);
        if order == 1 {
            let is_exact =
                self.determinant() == 0.0 && clear(self.flow[0][1] + self.flow[1][2]) == 0.0;
            return (is_exact && is_inside).then(|| self.at_nilpotent())?;
        }
        // The lowest terms decide if they repel along a ray, or attract along all.
        let field =
            Homogeneous::new([0, 1].map(|k| &self.flow[k][self.monomials.of_degree(order)]));
        let rays = field.rays();
        let open = Vec::from_iter(
            rays.iter()
                .filter(|own| self.inwards(bounds, &own[..]).iter().all(|&rate| rate >= 0.0)),
        );
        let by_bounds = rays.iter().any(|&own| field.radial(own) >= 0.0);
        let least_stable = match open.iter().map(|&&own| field.radial(own)).reduce(f64::max) {
            None if rays.is_empty() && is_inside => field.drift(),
            own => own?,
        };
        let stable = least_stable < 0.0;
        (least_stable != 0.0)
            .then_some(Finding { by_bounds: stable && by_bounds, ..Finding::new(stable, order) })
    }

    /// Andreev's theorem. In coordinates with x′ = y + …, let the other rate be a·xᵏ + … and the divergence
    /// b·xⁿ + … along the curve where x′ = 0. Unless k is odd and a < 0 there is a cusp, a saddle or a
    /// saddle-node. Otherwise, with k = 2m + 1: an even n gives a node or a focus of the sign of b, if n < k; and
    /// an odd n gives an elliptic sector, if n < m, or n = m and b² + 4(m + 1)a ≥ 0.
    fn at_nilpotent(&self) -> Option<Finding> {
        let all = &self.monomials;
        let [i, j] = if clear(self.flow[0][2]) != 0.0 { [0, 1] } else { [1, 0] };
        let (first, second, slope) = (&self.flow[i], &self.flow[j], self.flow[i][1 + j]);
        let mut curve = vec![all.zero(); 2];
        curve[i] = all.unit(1);
        for k in (1..=all.order).map(|order| all.of_degree(order).start) {
            let rest = all.through(first, &all.at(&curve))[k];
            curve[j][k] = Rounded::binary(bifurca_model::Binary::Divide, rest, slope) * -1.0;
        }
        let leading = |series: &Series, highest: usize| {
            let own = all.through(series, &all.at(&curve));
            let k = (1..own.len())
                .find(|&k| clear(own[k]) != 0.0 && degree(&all.powers[k]) <= highest)?;
            Some((degree(&all.powers[k]), own[k]))
        };
        let (k, a) = leading(second, all.order).map(|(k, a)| (k, product(a, slope)))?;
        if k % 2 == 0 || a.value > 0.0 {
            return Some(Finding::new(false, k));
        }
        let (m, divergence) =
            (k / 2, plus(&all.derivative(first, i), 1.0, &all.derivative(second, j)));
        let (n, b) = leading(&divergence, 2 * m)?;
        let is_flat = n < m || n == m && clear(product(b, b) + a * (4 * m + 4) as f64) >= 0.0;
        (n % 2 == 0 || is_flat).then(|| Finding::new(n % 2 == 0 && b.value < 0.0, k))
    }
}
