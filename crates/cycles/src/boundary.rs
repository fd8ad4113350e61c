//! Collocation with open ends: u′ = F(u, p) at the Gauss points of each interval, with linear conditions
//! on the values at the ends of intervals and on the unknown numbers p.

use bifurca_base::Work;
use bifurca_model::{Evaluator, Function};
use bifurca_numerics::{Newton, scaled_max};

use crate::condensation::Condensation;
use crate::mesh::{DEGREE, GAUSS, basis};
use crate::tolerance::connection::{FROM_ROUGH_PROFILE, LONGEST_CORRECTION, ROUNDING_IN_PROFILE};

/// A piecewise polynomial, with the numbers that go with it.
#[derive(Debug, Clone)]
pub struct Profile {
    /// The ends of the intervals.
    pub ends: Vec<f64>,
    /// The coordinates at each node, then the numbers.
    pub(crate) y: Vec<f64>,
    dimension: usize,
}

/// Σ weight·y[index] = level.
#[derive(Clone)]
pub(crate) struct Condition {
    pub terms: Vec<(usize, f64)>,
    pub level: f64,
}

impl Profile {
    pub fn new(ends: Vec<f64>, numbers: &[f64], at: impl Fn(f64) -> Vec<f64>) -> Self {
        let dimension = at(ends[0]).len();
        let mut profile = Self { ends, y: Vec::new(), dimension };
        profile.y = profile.places().flat_map(at).chain(numbers.iter().copied()).collect();
        profile
    }

    /// The same, with every interval cut in two.
    pub(crate) fn halved(&self) -> Self {
        let halves = self.ends.windows(2).flat_map(|ends| [ends[0], 0.5 * (ends[0] + ends[1])]);
        self.moved_to(halves.chain(self.ends.last().copied()).collect())
    }

    pub(crate) fn moved_to(&self, ends: Vec<f64>) -> Self {
        Self::new(ends, self.numbers(), |z| self.at(z))
    }

    /// Other values on the same mesh.
    pub(crate) fn with(&self, y: Vec<f64>) -> Self {
        Self { ends: self.ends.clone(), y, dimension: self.dimension }
    }

    /// Where the nodes are.
    pub fn places(&self) -> impl Iterator<Item = f64> + '_ {
        let inner = |ends: &[f64]| {
            let (from, width) = (ends[0], ends[1] - ends[0]);
            (0..DEGREE).map(move |j| from + width * j as f64 / DEGREE as f64)
        };
        self.ends.windows(2).flat_map(inner).chain(self.ends.last().copied())
    }

    /// The index in y of the first coordinate at an end.
    pub(crate) fn index_at(&self, end: usize) -> usize {
        end * DEGREE * self.dimension
    }

    /// The index in y of the first number.
    pub(crate) fn first_number(&self) -> usize {
        self.index_at(self.ends.len() - 1) + self.dimension
    }

    pub fn at_end(&self, end: usize) -> &[f64] {
        &self.y[self.index_at(end)..][..self.dimension]
    }

    pub fn numbers(&self) -> &[f64] {
        &self.y[self.first_number()..]
    }

    pub fn numbers_mut(&mut self) -> &mut [f64] {
        let first = self.first_number();
        &mut self.y[first..]
    }

    /// Beyond either end it is constant.
    pub fn at(&self, z: f64) -> Vec<f64> {
        let interval = self.ends.partition_point(|&end| end <= z).clamp(1, self.ends.len() - 1) - 1;
        let share = (z - self.ends[interval]) / (self.ends[interval + 1] - self.ends[interval]);
        self.combination(interval, basis(share.clamp(0.0, 1.0))[0])
    }

    fn combination(&self, interval: usize, weights: [f64; DEGREE + 1]) -> Vec<f64> {
        let (nodes, r) = (&self.y[self.index_at(interval)..], self.dimension);
        (0..r).map(|k| (0..=DEGREE).map(|j| weights[j] * nodes[j * r + k]).sum()).collect()
    }

    /// The solution near this profile. `field` takes the coordinates and then the numbers, which have
    /// these `sizes`, and there are as many `conditions` as it has arguments.
    pub(crate) fn solved(
        self,
        field: &Function,
        sizes: &[f64],
        conditions: &[Condition],
        work: &Work,
    ) -> Option<Self> {
        let (mut system, mut y) = (OpenCollocation::new(field, &self, sizes), self.y.clone());
        let scale = system.units.clone();
        let end =
            Newton::solve(FROM_ROUGH_PROFILE, &mut y, &mut vec![0.0; scale.len()], |y, step| {
                (!work.is_cancelled() && system.linearise(y, conditions, step))
                    .then(|| system.solve(step))?;
                let size = scaled_max(step, &scale);
                step.iter_mut().for_each(|own| *own *= (LONGEST_CORRECTION / size).min(1.0));
                Some(size)
            })?;
        end.is_within(ROUNDING_IN_PROFILE).then_some(Self { y, ..self })
    }
}

/// The equations of the profiles on one mesh. The field takes the coordinates and the first numbers.
pub(crate) struct OpenCollocation<'a> {
    field: Evaluator<'a>,
    widths: Vec<f64>,
    r: usize,
    /// The size of each unknown.
    pub units: Vec<f64>,
    condensation: Condensation,
}

impl<'a> OpenCollocation<'a> {
    pub fn new(field: &'a Function, profile: &Profile, sizes: &[f64]) -> Self {
        let (r, first) = (profile.dimension, profile.first_number());
        Self {
            field: field.evaluator(),
            widths: profile.ends.windows(2).map(|ends| ends[1] - ends[0]).collect(),
            r,
            units: sizes[..r].iter().cycle().take(first).chain(&sizes[r..]).copied().collect(),
            condensation: Condensation::open(r, DEGREE, profile.ends.len() - 1, sizes.len() - r),
        }
    }

    /// Writes the residuals, those of the conditions last, and factors their Jacobian.
    pub fn linearise(&mut self, y: &[f64], conditions: &[Condition], residual: &mut [f64]) -> bool {
        let Self { field, widths, r, units, condensation } = self;
        let (r, own, height) = (*r, *r * DEGREE, condensation.height);
        let first = widths.len() * own + r;
        let long = |(Condition { terms, level }, residual): (&Condition, &mut f64)| {
            let mut row = vec![0.0; y.len()];
            terms.iter().for_each(|&(j, weight)| row[j] += weight * units[j]);
            *residual = terms.iter().map(|&(j, weight)| weight * y[j]).sum::<f64>() - level;
            row
        };
        let columns: [usize; DEGREE + 1] = std::array::from_fn(|node| condensation.column(node));
        let mut factoring = condensation
            .factoring(conditions.iter().zip(&mut residual[first - r..]).map(long).collect());
        let (mut z, bases) = ([&y[..r], &y[first..]].concat(), GAUSS.map(basis));
        for (i, width) in widths.iter().enumerate() {
            let (nodes, panel) = (&y[i * own..], factoring.cleared_panel());
            // Differences from the first node keep the digits of a small orbit that is far from zero.
            let combined = |weights: &[f64], k: usize| {
                (1..=DEGREE).map(|j| weights[j] * (nodes[j * r + k] - nodes[k])).sum::<f64>()
            };
            for (point, [values, slopes]) in bases.iter().enumerate() {
                (0..r).for_each(|k| z[k] = nodes[k] + combined(values, k));
                let rates = field.first(&z);
                let mut add = |column: usize, k: usize, entry: f64| {
                    panel[column * height + point * r + k] += entry
                };
                for (k, rate) in rates.values().enumerate() {
                    residual[i * own + point * r + k] =
                        (combined(slopes, k) - width * rate) / units[k];
                    (0..=DEGREE).for_each(|j| add(columns[j] + k, k, slopes[j]));
                }
                for (k, l, entry) in rates.entries() {
                    let entry = -width * entry / units[k];
                    match l.checked_sub(r) {
                        None => (0..=DEGREE)
                            .for_each(|j| add(columns[j] + l, k, values[j] * entry * units[l])),
                        Some(p) => add(own + 2 * r + p, k, entry * units[first + p]),
                    }
                }
            }
            factoring.eliminate();
        }
        factoring.finish()
    }

    pub fn solve(&self, right: &mut [f64]) {
        self.condensation.solve(right);
        right.iter_mut().zip(&self.units).for_each(|(x, unit)| *x *= unit);
    }
}
