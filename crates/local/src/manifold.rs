//! The centre manifold as a power series.
//!
//! Some variables u, less their values at the point, are its coordinates. The state is h(u) and the flow is
//! u′ = g(u), where h′(u)·g(u) = G(h(u)); for a map, h(u + g(u)) − h(u) = G(h(u)). The terms of each degree
//! solve a linear system, which is regular since no other eigenvalue is critical. A parameter can be one more
//! variable, which does not move.

use bifurca_bifurcation::{Spectrum, System};
use bifurca_model::{Kind, Rounded};
use bifurca_numerics::{Complex, Matrix, inverse, modulus};

use crate::series::{Monomials, Series, clear, degree, plus};
use crate::subspace::{coordinates, invariant_subspace};
use crate::tolerance::{CLEAR_OF_SHIFT, MIXED_BY_PIVOTING};

/// More terms would fill pages, and more unknowns of one degree would take seconds.
const MOST_TERMS: usize = 130;
const MOST_UNKNOWNS: usize = 400;
/// The multiplicity of a root is read from the series to at least this degree.
const FOR_MULTIPLICITY: usize = 5;

/// What is asked of a centre manifold.
#[derive(Debug, Clone, Copy)]
pub struct Expansion<'a> {
    pub system: &'a System,
    /// The equilibrium and its parameter.
    pub z: &'a [f64],
    /// How far each variable may be from its true value, if this is a multiple root.
    pub radius: &'a [f64],
    /// Otherwise, by how many roundings.
    pub roundings: f64,
    pub with_parameter: bool,
    pub order: usize,
    /// A variable that must be a coordinate.
    pub along: Option<usize>,
    /// All the variables, those that are better coordinates first.
    pub preferred: &'a [usize],
}

#[derive(Debug, Clone)]
pub struct CentreManifold {
    pub kind: Kind,
    /// The point, which the series may have made more exact.
    pub z: Vec<f64>,
    /// The indices in z of the coordinates.
    pub coordinates: Vec<usize>,
    /// The critical eigenvalues of G_x.
    pub critical: Vec<Complex>,
    pub(crate) monomials: Monomials,
    /// For each entry of z, its offset from the point.
    pub(crate) graph: Vec<Series>,
    /// For each coordinate its rate, or for a map its change.
    pub(crate) flow: Vec<Series>,
}

/// The equations in the independent variables, then any parameter.
struct Reduced<'a> {
    asked: Expansion<'a>,
    matrix: Matrix,
    lift: Matrix,
    independent: Vec<usize>,
    sizes: Vec<f64>,
    /// The slowest rate across the manifold.
    rate: f64,
}

impl CentreManifold {
    /// For the eigenvalues that are `critical`, of those in the spectrum. None if the equations are not smooth, if
    /// the variable that is asked for does not move along it, or if it is too large.
    pub fn of(
        asked: Expansion,
        spectrum: &Spectrum,
        is_critical: impl Fn(usize) -> bool,
    ) -> Option<Self> {
        let values = |wanted: bool| {
            let all =
                spectrum.eigenvalues.iter().enumerate().filter(|own| is_critical(own.0) == wanted);
            Vec::from_iter(all.map(|own| own.1.value))
        };
        let (critical, others) = (values(true), values(false));
        let is_fold = !asked.with_parameter
            && matches!(critical[..], [only] if only.re > -1.0 || spectrum.kind == Kind::Flow);
        if !is_fold {
            return Self::at(asked, &critical, &others);
        }
        let deep = Expansion { order: asked.order.max(FOR_MULTIPLICITY), ..asked };
        let mut own =
            Self::at(deep, &critical, &others).or_else(|| Self::at(asked, &critical, &others))?;
        for _ in 0..4 {
            let Some(shift) = own.shift_to_root(asked.radius) else { break };
            let (z, along) = (own.state_at(&[shift]), own.coordinates.first().copied());
            own = Self::at(
                Expansion { z: &z, along, order: own.order(), ..asked },
                &critical,
                &others,
            )?;
        }
        Some(own.truncated(asked.order))
    }

    /// A root of multiplicity m is known to the mth root of the rounding error, but it is a simple root of the
    /// derivative of order m − 1. This is Newton's step to that, if one is needed.
    fn shift_to_root(&self, radius: &[f64]) -> Option<f64> {
        let (flow, radius) = (&self.flow[0], *radius.get(self.coordinates[0])?);
        let is_known = |&k: &usize| {
            let mut weight = 1.0;
            let change = (k + 1..flow.len()).map(|j| {
                weight *= radius * j as f64 / (j - k) as f64;
                weight * flow[j].value.abs()
            });
            clear(flow[k]).abs() > CLEAR_OF_SHIFT * change.sum::<f64>()
        };
        let m = (2..flow.len()).find(is_known)?;
        Some(-clear(flow[m - 1]) / (m as f64 * flow[m].value))
            .filter(|&own| own != 0.0 && own.abs() <= CLEAR_OF_SHIFT * radius)
    }

    fn at(asked: Expansion, critical: &[Complex], others: &[Complex]) -> Option<Self> {
        let (system, extra) = (asked.system, usize::from(asked.with_parameter));
        let (reduced, sizes) = (Reduced::of(asked, others)?, system.coarse_scale(asked.z));
        let (r, c) = (reduced.matrix.nrows(), critical.len() + extra);
        let fits = |&order: &usize| {
            let count = |variables: usize| {
                (1..=variables).fold(1usize, |all, k| all.saturating_mul(order + k) / k)
            };
            count(c) <= MOST_TERMS && count(c - 1) * (r + c) <= MOST_UNKNOWNS
        };
        let order = (2..=asked.order).rev().find(|order| c > 0 && fits(order))?;
        let all = [critical, &vec![Complex::default(); extra]].concat();
        let basis = invariant_subspace(&reduced.matrix, &reduced.sizes, &all, others)?;
        let given = Vec::from_iter((system.n..system.n + extra).chain(asked.along));
        let mut chosen = coordinates(&(&reduced.lift * &basis), &sizes, &given, asked.preferred)?;
        chosen.sort_unstable();
        let (picks, monomials) = (reduced.lift.select_rows(&chosen), Monomials::new(c, order));
        let tangent = &basis * inverse(&(&picks * &basis))?;
        let linear = |matrix: &Matrix| {
            let row = |i: usize| {
                (0..c).fold(monomials.zero(), |sum, k| {
                    plus(&sum, matrix[(i, k)], &monomials.unit(1 + k))
                })
            };
            Vec::from_iter((0..matrix.nrows()).map(row))
        };
        let (graph, flow) = (linear(&tangent), linear(&(&picks * &reduced.matrix * &tangent)));
        let mut own = Self {
            kind: system.kind,
            z: asked.z.to_vec(),
            coordinates: chosen,
            critical: critical.to_vec(),
            monomials,
            graph,
            flow,
        };
        // Each degree is solved again with its own residual, which removes what pivoting left in exact zeros.
        for k in [1].into_iter().chain((1..=order).flat_map(|k| [k, k])) {
            (!system.work.is_cancelled()).then_some(())?;
            own.correct(&reduced, &picks, k)?;
        }
        own.graph = reduced.lifted(&own.monomials, &own.graph);
        Some(own)
    }

    /// How each monomial changes along the flow, or in one step of the map.
    pub(crate) fn changes(&self) -> Vec<Series> {
        let (all, count) = (&self.monomials, self.monomials.len());
        if self.kind == Kind::Map {
            let next = Vec::from_iter(
                self.flow.iter().enumerate().map(|(k, own)| plus(own, 1.0, &all.unit(1 + k))),
            );
            return all
                .at(&next)
                .iter()
                .enumerate()
                .map(|(k, own)| plus(own, -1.0, &all.unit(k)))
                .collect();
        }
        let change = |k: usize| {
            let parts = self
                .flow
                .iter()
                .enumerate()
                .map(|(j, own)| all.times(&all.derivative(&all.unit(k), j), own));
            parts.fold(all.zero(), |sum, part| plus(&sum, 1.0, &part))
        };
        (0..count).map(change).collect()
    }

    /// Newton's correction of the terms of one degree. `picks` gives the coordinates from the variables.
    fn correct(&mut self, reduced: &Reduced, picks: &Matrix, order: usize) -> Option<()> {
        // The error of an earlier estimate of these terms is what the correction removes.
        for own in self.graph.iter_mut().chain(&mut self.flow) {
            own[self.monomials.of_degree(order)]
                .iter_mut()
                .for_each(|term| term.size = term.value.abs());
        }
        let (changes, rates) = (self.changes(), reduced.rates(&self.monomials, &self.graph)?);
        let (terms, r, width) =
            (self.monomials.of_degree(order), self.graph.len(), self.graph.len() + self.flow.len());
        let residuals = rates
            .iter()
            .zip(&self.graph)
            .map(|(rate, own)| plus(rate, -1.0, &self.monomials.through(own, &changes)));
        let (residuals, count) = (Vec::from_iter(residuals), width * terms.len());
        let entry = |row: usize, column: usize| {
            let [(a, i), (b, j)] = [row, column].map(|k| (terms.start + k / width, k % width));
            match (i < r, j < r) {
                (true, true) => {
                    f64::from(a == b) * reduced.matrix[(i, j)]
                        - f64::from(i == j) * changes[b][a].value
                }
                (true, false) => -f64::from(a == b) * self.graph[i][1 + j - r].value,
                (false, true) => f64::from(a == b) * picks[(i - r, j)],
                (false, false) => 0.0,
            }
        };
        let solver = inverse(&Matrix::from_fn(count, count, entry))?;
        let sizes = reduced.asked.system.coarse_scale(&self.z);
        let units = Vec::from_iter(
            reduced
                .sizes
                .iter()
                .copied()
                .chain(self.coordinates.iter().map(|&i| sizes[i] * reduced.rate)),
        );
        for (block, term) in terms.clone().enumerate() {
            let mut all = Vec::from_iter(
                self.graph.iter_mut().chain(&mut self.flow).map(|own| &mut own[term]),
            );
            for (i, own) in all.iter_mut().enumerate() {
                let parts = (0..count).filter(|k| k % width < r).map(|k| {
                    residuals[k % width][terms.start + k / width] * solver[(block * width + i, k)]
                });
                let step: Rounded = parts.sum();
                **own = Rounded { value: own.value - step.value, size: step.size };
            }
            let largest = all[..r]
                .iter()
                .zip(&units)
                .map(|(own, unit)| own.value.abs() / unit)
                .fold(0.0, f64::max);
            for (own, unit) in all.into_iter().zip(&units) {
                own.size = own.size.max(MIXED_BY_PIVOTING * largest * unit);
                own.value = clear(*own);
            }
        }
        Some(())
    }

    pub fn order(&self) -> usize {
        self.monomials.order
    }

    pub fn truncated(mut self, order: usize) -> Self {
        self.monomials = Monomials::new(self.coordinates.len(), order.min(self.order()));
        self.graph
            .iter_mut()
            .chain(&mut self.flow)
            .for_each(|own| own.truncate(self.monomials.len()));
        self
    }

    fn terms(&self, series: &[Rounded]) -> Vec<(f64, Vec<u8>)> {
        let all = series.iter().map(|&own| clear(own)).zip(self.monomials.powers.iter().cloned());
        all.filter(|own| own.0 != 0.0 && degree(&own.1) > 0).collect()
    }

    /// The offset of an entry of z, as coefficients with their powers of the coordinates.
    pub fn graph_of(&self, index: usize) -> Vec<(f64, Vec<u8>)> {
        self.terms(&self.graph[index])
    }

    /// The rate of the kth coordinate, or for a map its next offset.
    pub fn flow_of(&self, k: usize) -> Vec<(f64, Vec<u8>)> {
        self.terms(&plus(
            &self.flow[k],
            f64::from(self.kind == Kind::Map),
            &self.monomials.unit(1 + k),
        ))
    }

    /// The point of the manifold at these offsets of its coordinates.
    pub fn state_at(&self, offsets: &[f64]) -> Vec<f64> {
        let term = |(own, powers): (f64, Vec<u8>)| {
            offsets.iter().zip(powers).fold(own, |all, (u, power)| all * u.powi(power.into()))
        };
        self.z
            .iter()
            .enumerate()
            .map(|(i, z)| z + self.graph_of(i).into_iter().map(term).sum::<f64>())
            .collect()
    }
}

impl<'a> Reduced<'a> {
    fn of(asked: Expansion<'a>, others: &[Complex]) -> Option<Self> {
        let (system, mut workspace) = (asked.system, asked.system.workspace());
        let (linear, n, all) =
            (workspace.linear_part(asked.z)?, system.n, system.coarse_scale(asked.z));
        let (r, size) = (
            linear.independent.len(),
            linear.independent.len() + usize::from(asked.with_parameter),
        );
        let (mut matrix, mut lift) =
            (linear.matrix.resize(size, size, 0.0), linear.lift.resize(asked.z.len(), size, 0.0));
        let mut sizes = Vec::from_iter(linear.independent.iter().map(|&i| all[i]));
        if asked.with_parameter {
            for (output, _, entry) in
                workspace.plain.first(asked.z).entries().filter(|own| own.1 == n && own.2 != 0.0)
            {
                // A total that moves with the parameter would take the state off this level.
                (output < n).then_some(())?;
                linear
                    .independent
                    .iter()
                    .position(|&i| i == output)
                    .into_iter()
                    .for_each(|row| matrix[(row, r)] = entry);
            }
            lift[(n, r)] = 1.0;
            sizes.push(all[n]);
        }
        let rate = others.iter().map(|&own| modulus(own)).reduce(f64::min).unwrap_or(0.0);
        Some(Self { asked, matrix, lift, independent: linear.independent, sizes, rate })
    }

    fn lifted(&self, monomials: &Monomials, graph: &[Series]) -> Vec<Series> {
        let row = |i: usize| {
            graph
                .iter()
                .enumerate()
                .fold(monomials.zero(), |sum, (k, own)| plus(&sum, self.lift[(i, k)], own))
        };
        (0..self.lift.nrows()).map(row).collect()
    }

    fn rates(&self, monomials: &Monomials, graph: &[Series]) -> Option<Vec<Series>> {
        let mut state = self.lifted(monomials, graph);
        for (own, &value) in state.iter_mut().zip(self.asked.z) {
            own[0] = Rounded { value, size: self.asked.roundings * value.abs() };
        }
        let all = monomials.of_function(&self.asked.system.function, &state)?;
        let mut rates = Vec::from_iter(self.independent.iter().map(|&i| all[i].clone()));
        rates.resize(graph.len(), monomials.zero());
        Some(rates)
    }
}
