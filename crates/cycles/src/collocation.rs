//! The equations of a periodic orbit on one mesh.
//!
//! The unknowns y are the coordinates at every node, the period T and the parameter μ. For a flow,
//! u′(s) = T·g(u(s), μ) at the Gauss points of each interval; for a map, uᵢ₊₁ = g(uᵢ, μ). One
//! more equation fixes the phase, by making the orbit as near as it can be to a reference one, or
//! else fixes T.

use bifurca_continuation::{Curve, Equations, Point};
use bifurca_model::Evaluator;
use bifurca_numerics::{Determinant, dot, scaled_distance};

use crate::chain::Chain;
use crate::coordinates::{Clock, Coordinates};
use crate::floquet::{Multiplier, multipliers};
use crate::mesh::{DEGREE, GAUSS, Mesh, WEIGHTS, basis};

#[derive(Debug)]
pub(crate) struct Collocation<'a> {
    pub coordinates: &'a Coordinates<'a>,
    pub mesh: Mesh,
    /// The size of each coordinate: its swing over the reference orbit, unless that is tiny.
    pub sizes: Vec<f64>,
    /// For each interval, how fast disturbances grow or decay there, per period.
    pub stiffness: Vec<f64>,
    /// The integral of the trace of the Jacobian over the period.
    divergence: f64,
    rates: Evaluator<'a>,
    /// The size of each unknown. The chain is solved in these units.
    units: Vec<f64>,
    /// The last equation is anchor·y = level.
    anchor: Vec<f64>,
    level: f64,
    chain: Chain,
    linearised_at: Vec<f64>,
}

impl<'a> Collocation<'a> {
    pub fn new(coordinates: &'a Coordinates, mesh: Mesh, reference: &[f64]) -> Self {
        let (r, count) = (coordinates.dimension(), reference.len() - 2);
        let size = |k: usize| {
            let values = reference[k..count].iter().step_by(r).copied();
            let (low, high) =
                (values.clone().fold(f64::MAX, f64::min), values.fold(f64::MIN, f64::max));
            // A population that is dying out may fall the faster, the less of it is left.
            let floor = match coordinates.kept[k] {
                (i, true) => {
                    0.4 + 0.3 * ((1e-3 * coordinates.system.natural[i]).ln() - high).max(0.0)
                }
                _ => 0.1 * coordinates.size(k, 0.5 * (low + high)),
            };
            (high - low).max(floor)
        };
        let sizes: Vec<f64> = (0..r).map(size).collect();
        let ends = [reference[count], coordinates.system.range().width()];
        let units: Vec<f64> = sizes.iter().copied().cycle().take(count).chain(ends).collect();
        let mut anchor = vec![0.0; count + 2];
        match coordinates.clock {
            Clock::Free => (0..count).for_each(|j| {
                anchor[j] = (reference[(j + r) % count] - reference[(j + count - r) % count])
                    / units[j].powi(2)
            }),
            _ => anchor[count] = 1.0,
        }
        let chain = Chain::new(r, mesh.degree, mesh.intervals());
        let (rates, stiffness) = (coordinates.rates.evaluator(), vec![0.0; mesh.intervals()]);
        Self {
            coordinates,
            sizes,
            stiffness,
            divergence: 0.0,
            rates,
            units,
            level: dot(&anchor, reference),
            anchor,
            chain,
            linearised_at: Vec::new(),
            mesh,
        }
    }

    /// Linearises at the point, unless that has just been done.
    pub fn visit(&mut self, Point { y, tangent, .. }: &Point) {
        if self.linearised_at.is_empty()
            || scaled_distance(y, &self.linearised_at, &self.units) > 1e-10
        {
            self.linearise(y, tangent, &[], &mut y.clone());
        }
    }

    /// The multipliers of the orbit y, at which the curve must have just been linearised.
    pub fn multipliers(&mut self, y: &[f64]) -> Option<Vec<Multiplier>> {
        let r = self.sizes.len();
        // In the plane Liouville's formula gives the one multiplier, however stiff the orbit.
        if r == 2 && self.coordinates.clock == Clock::Free {
            return Some(vec![Multiplier { ln_size: self.divergence, direction: 1.0.into() }]);
        }
        let direction = |interval: usize| {
            let z = [&y[interval * DEGREE * r..][..r], &y[y.len() - 1..]].concat();
            self.rates.value(&z).values().zip(&self.sizes).map(|(rate, size)| rate / size).collect()
        };
        let directions: Option<Vec<Vec<f64>>> = (self.coordinates.clock == Clock::Free)
            .then(|| (0..self.mesh.intervals()).map(direction).collect());
        multipliers(&self.chain.transfers(), directions.as_deref())
    }
}

impl Equations for Collocation<'_> {
    const ORIENTED: bool = false;

    /// The nodes together weigh as much as one unknown, however many they are.
    fn scale(&self, y: &[f64], scale: &mut [f64]) {
        let (count, weight) = (y.len() - 2, (self.mesh.nodes() as f64).sqrt());
        scale.iter_mut().zip(&self.units).for_each(|(scale, unit)| *scale = weight * unit);
        let system = self.coordinates.system;
        let (z, mut own) =
            ([system.natural.as_slice(), &y[count + 1..]].concat(), vec![0.0; system.n + 1]);
        system.scale(&z, &mut own);
        (scale[count], scale[count + 1]) =
            (y[count].abs(), own[system.n].max(0.05 * system.range().width()));
    }

    fn residual(&mut self, y: &[f64], residual: &mut [f64]) {
        self.linearise(y, &self.anchor.clone(), &[], residual);
    }
}

impl Curve for Collocation<'_> {
    type Equations = Self;
    const TOLERANCE: f64 = 1e-7;

    fn equations(&mut self) -> &mut Self {
        self
    }

    fn linearise(&mut self, y: &[f64], normal: &[f64], _: &[f64], residual: &mut [f64]) -> bool {
        let (r, count, degree) = (self.sizes.len(), y.len() - 2, self.mesh.degree);
        let (height, width) = (self.chain.height, self.chain.width());
        let (period, is_map) = (y[count], self.coordinates.clock == Clock::Steps);
        // A map has two nodes. The others have no weight, and are put in the column of the second.
        let columns: [usize; DEGREE + 1] =
            std::array::from_fn(|node| height * self.chain.column(node.min(degree)));
        let points = if is_map {
            vec![(0.0, [[1.0, 0.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0, 0.0]])]
        } else {
            GAUSS.map(|s| (s, basis(s))).into()
        };
        let (mut z, mut jacobian) = (vec![y[count + 1]; r + 1], vec![0.0; r * r]);
        self.linearised_at.clear();
        self.linearised_at.extend(y);
        let Self { mesh, sizes, rates, units, stiffness, divergence, .. } = self;
        *divergence = 0.0;
        let inverses: Vec<f64> = sizes.iter().map(|size| 1.0 / size).collect();
        let long = [self.anchor.as_slice(), normal].map(|row| {
            row.iter().zip(&*units).map(|(entry, unit)| entry * unit).collect::<Vec<_>>()
        });
        let fill = |i: usize, panel: &mut [f64]| {
            let start =
                |node: usize| Some((i * degree + node.min(degree)) * r).filter(|&at| at < count);
            let nodes: [&[f64]; DEGREE + 1] =
                std::array::from_fn(|j| &y[start(j).unwrap_or(0)..][..r]);
            let span = if is_map { 1.0 } else { mesh.width(i) * period };
            let [by_period, by_parameter] =
                [-span * units[count] / period, -span * units[count + 1]];
            for (c, (s, [values, slopes])) in points.iter().enumerate() {
                let combined = |weights: &[f64; DEGREE + 1], k: usize| {
                    (0..DEGREE + 1).map(|j| weights[j] * nodes[j][k]).sum::<f64>()
                };
                (0..r).for_each(|k| z[k] = combined(values, k));
                rates.time = (mesh.ends[i] + s * mesh.width(i)) * period;
                let (first, rows) = (rates.first(&z), &mut panel[c * r..]);
                for (k, rate) in first.values().enumerate() {
                    residual[(i * degree + c) * r + k] =
                        (combined(slopes, k) - span * rate) * inverses[k];
                    (0..DEGREE + 1).for_each(|j| rows[columns[j] + k * height + k] += slopes[j]);
                    rows[(width - 2) * height + k] = by_period * rate * inverses[k];
                }
                for (k, l, entry) in first.entries() {
                    if l == r {
                        rows[(width - 1) * height + k] = by_parameter * entry * inverses[k];
                    } else {
                        let scaled = span * entry * sizes[l] * inverses[k];
                        jacobian[k * r + l] = scaled;
                        *divergence += if k == l { WEIGHTS[c] * scaled } else { 0.0 };
                        (0..DEGREE + 1)
                            .for_each(|j| rows[columns[j] + l * height + k] -= values[j] * scaled);
                    }
                }
            }
            // The products aₖₗaₗₖ have no units, and bound how fast any pair of coordinates moves.
            let pairs = (0..r).flat_map(|k| (0..=k).map(move |l| (k * r + l, l * r + k)));
            stiffness[i] =
                pairs.map(|(a, b)| (jacobian[a] * jacobian[b]).abs()).fold(0.0, f64::max).sqrt();
        };
        let regular = self.chain.factor([&long[0], &long[1]], fill);
        residual[count] = dot(&self.anchor, y) - self.level;
        regular
    }

    fn solve(&mut self, right: &mut [f64]) {
        self.chain.solve(right);
        right.iter_mut().zip(&self.units).for_each(|(x, unit)| *x *= unit);
    }

    fn determinant(&self) -> Determinant {
        Determinant::default()
    }
}
