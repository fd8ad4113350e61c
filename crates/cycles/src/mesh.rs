//! Meshes on one period, scaled to [0, 1], and piecewise polynomials on them.
//!
//! A mesh spreads the local error evenly, as in the AUTO manual, "Discretization".

use crate::tolerance::orbit::{FINENESS, LEAST_DENSITY, MIRRORED_MESH, SAME_JUMP};

/// The degree of the polynomials. At the ends of the intervals, and in the parameter, the error
/// falls as the 2·DEGREE-th power of their length.
pub(crate) const DEGREE: usize = 4;
pub(crate) const GAUSS: [f64; DEGREE] = [
    0.069_431_844_202_973_71,
    0.330_009_478_207_571_87,
    0.669_990_521_792_428_1,
    0.930_568_155_797_026_3,
];

pub(crate) const WEIGHTS: [f64; DEGREE] = [
    0.173_927_422_568_726_93,
    0.326_072_577_431_273_07,
    0.326_072_577_431_273_07,
    0.173_927_422_568_726_93,
];

/// The Lagrange polynomials of the evenly spaced nodes of an interval, and their derivatives.
#[inline(always)]
pub(crate) fn basis(s: f64) -> [[f64; DEGREE + 1]; 2] {
    /// The inverse of each product of (j − k) over the other nodes k.
    const NORMS: [f64; DEGREE + 1] = [1.0 / 24.0, -1.0 / 6.0, 0.25, -1.0 / 6.0, 1.0 / 24.0];
    let (mut values, mut slopes) = (NORMS, [0.0; DEGREE + 1]);
    for k in 0..DEGREE + 1 {
        let factor = DEGREE as f64 * s - k as f64;
        for j in 0..DEGREE + 1 {
            if j != k {
                (values[j], slopes[j]) =
                    (values[j] * factor, slopes[j] * factor + values[j] * DEGREE as f64);
            }
        }
    }
    [values, slopes]
}

/// The ends of the intervals, from 0 to 1. Each interval has `degree` nodes of its own; its last
/// is the first of the next, and after the last interval comes the first.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Mesh {
    pub ends: Vec<f64>,
    /// [`DEGREE`] for a flow, and 1 for a map.
    pub degree: usize,
    /// The ends, in order, at which the forcing jumps or starts again.
    fixed: Vec<f64>,
}

impl Mesh {
    pub fn new(ends: Vec<f64>, degree: usize) -> Self {
        Self { ends, degree, fixed: Vec::new() }
    }

    pub fn uniform(intervals: usize, degree: usize) -> Self {
        Self::new((0..=intervals).map(|i| i as f64 / intervals as f64).collect(), degree)
    }

    /// The mesh, stretched so that its fixed ends move to these phases.
    pub fn following(&self, fixed: &[f64]) -> Self {
        if fixed.len() != self.fixed.len() {
            return self.clone();
        }
        let [from, to] = [&self.fixed, fixed].map(|inner| [&[0.0], inner, &[1.0]].concat());
        let moved = |&end: &f64| {
            let k = from.partition_point(|&phase| phase <= end).min(from.len() - 1) - 1;
            to[k] + (end - from[k]) * ((to[k + 1] - to[k]) / (from[k + 1] - from[k]))
        };
        Self {
            ends: self.ends.iter().map(moved).collect(),
            degree: self.degree,
            fixed: fixed.to_vec(),
        }
    }

    pub fn intervals(&self) -> usize {
        self.ends.len() - 1
    }

    pub fn nodes(&self) -> usize {
        self.intervals() * self.degree
    }

    pub fn width(&self, interval: usize) -> f64 {
        self.ends[interval + 1] - self.ends[interval]
    }

    pub fn phase(&self, node: usize) -> f64 {
        self.ends[node / self.degree]
            + self.width(node / self.degree) * (node % self.degree) as f64 / self.degree as f64
    }

    /// The weight of each node in a mean over the period, by Boole's rule.
    pub fn weights(&self) -> Vec<f64> {
        let (count, degree) = (self.intervals(), self.degree);
        let weight = |node: usize| match (node / degree, node % degree) {
            (i, _) if degree == 1 => self.width(i),
            (i, 0) => 7.0 / 90.0 * (self.width(i) + self.width((i + count - 1) % count)),
            (i, j) => [32.0, 12.0, 32.0][j - 1] / 90.0 * self.width(i),
        };
        (0..self.nodes()).map(weight).collect()
    }

    /// A mesh for the first half that would do for the second too, with its needs, if that takes
    /// few more intervals.
    fn folded(&self, needs: &[f64]) -> Option<(Self, Vec<f64>)> {
        let mut ends: Vec<f64> =
            self.ends.iter().map(|end| (2.0 * end).fract()).chain([1.0]).collect();
        ends.sort_by(f64::total_cmp);
        ends.dedup();
        let density =
            |phase: f64| needs[self.interval_at(phase)] / self.width(self.interval_at(phase));
        let need = |ends: &[f64]| {
            let middle = 0.25 * (ends[0] + ends[1]);
            0.5 * (ends[1] - ends[0]) * density(middle).max(density(middle + 0.5))
        };
        let either: Vec<f64> = ends.windows(2).map(need).collect();
        (2.0 * either.iter().sum::<f64>() < MIRRORED_MESH * needs.iter().sum::<f64>())
            .then_some((Self::new(ends, self.degree), either))
    }

    /// A mesh of between `fewest` and `most` intervals that share the `needs` equally.
    fn shared(&self, needs: &[f64], fewest: usize, most: usize) -> Self {
        let total: f64 = needs.iter().sum();
        let count = (total.ceil() as usize).clamp(fewest, most);
        let (mut ends, mut passed) = (vec![0.0], 0.0);
        for (i, need) in needs.iter().enumerate() {
            let share = |ends: &[f64]| total * ends.len() as f64 / count as f64;
            while ends.len() < count && share(&ends) < passed + need {
                ends.push(self.ends[i] + self.width(i) * (share(&ends) - passed) / need);
            }
            passed += need;
        }
        ends.push(1.0);
        Self::new(ends, self.degree)
    }

    fn interval_at(&self, phase: f64) -> usize {
        self.ends.partition_point(|&end| end <= phase).clamp(1, self.intervals()) - 1
    }

    /// The first of so many equal parts, stretched over the whole.
    pub fn first_of(&self, parts: usize) -> Self {
        let stretch = parts as f64;
        let inner = self.ends.windows(2).filter(|ends| stretch * (ends[0] + ends[1]) < 2.0);
        let fixed = self.fixed.iter().map(|phase| stretch * phase);
        Self {
            ends: inner.map(|ends| stretch * ends[0]).chain([1.0]).collect(),
            degree: self.degree,
            fixed: fixed.filter(|&phase| phase < 1.0 - SAME_JUMP).collect(),
        }
    }

    /// With every interval cut in two.
    pub fn halved(&self) -> Self {
        let ends = self.ends.windows(2).flat_map(|ends| [ends[0], 0.5 * (ends[0] + ends[1])]);
        Self { ends: ends.chain([1.0]).collect(), ..self.clone() }
    }

    /// The mesh for going round twice.
    pub fn doubled(&self) -> Self {
        let twice = |first: &[f64], second: &[f64]| {
            first
                .iter()
                .copied()
                .chain(second.iter().map(|end| 1.0 + end))
                .map(|end| 0.5 * end)
                .collect()
        };
        let fixed = twice(&[self.fixed.as_slice(), &[1.0]].concat(), &self.fixed);
        Self { ends: twice(&self.ends, &self.ends[1..]), degree: self.degree, fixed }
    }

    /// A weighted sum of coordinate k, of r, over the nodes of an interval.
    #[inline(always)]
    fn combine(
        &self,
        values: &[f64],
        r: usize,
        interval: usize,
        k: usize,
        weights: [f64; DEGREE + 1],
    ) -> f64 {
        let next = if interval + 1 < self.intervals() { interval + 1 } else { 0 };
        let own = (0..DEGREE).map(|j| weights[j] * values[(interval * DEGREE + j) * r + k]);
        own.sum::<f64>() + weights[DEGREE] * values[next * DEGREE * r + k]
    }

    /// The r coordinates at a phase, of the polynomial with these values at the nodes.
    pub fn evaluate(&self, values: &[f64], r: usize, phase: f64) -> impl Iterator<Item = f64> {
        let interval = self.interval_at(phase);
        let [weights, _] = basis((phase - self.ends[interval]) / self.width(interval));
        (0..r).map(move |k| self.combine(values, r, interval, k, weights))
    }

    /// How many intervals each interval should be. The error of one goes as (width⁵·|u⁽⁵⁾|), and
    /// u⁽⁵⁾ is estimated from how the constant u⁽⁴⁾ changes between neighbours. `sizes` are those
    /// of the coordinates.
    pub fn needs(&self, values: &[f64], sizes: &[f64]) -> Vec<f64> {
        let (count, r) = (self.intervals(), sizes.len());
        let fourth = |i: usize, k: usize| {
            let difference = self.combine(values, r, i, k, [1.0, -4.0, 6.0, -4.0, 1.0]);
            difference / sizes[k] * (DEGREE as f64 / self.width(i)).powi(4)
        };
        let at_end = |i: usize| {
            let next = (i + 1) % count;
            let change = (0..r).map(|k| (fourth(next, k) - fourth(i, k)).abs()).fold(0.0, f64::max);
            (2.0 * change / (self.width(i) + self.width(next))).powf(0.2)
        };
        let densities: Vec<f64> = (0..count).map(at_end).collect();
        (0..count)
            .map(|i| {
                FINENESS
                    * self.width(i)
                    * (0.5 * (densities[i] + densities[(i + count - 1) % count])).max(LEAST_DENSITY)
            })
            .collect()
    }

    /// A mesh of at most `most` intervals that share the `needs` equally, with an end at each of
    /// the `fixed` phases.
    pub fn adapted(&self, needs: &[f64], most: usize, fixed: &[f64]) -> Self {
        // Where the halves of an orbit are alike, so must those of its mesh be. Otherwise the error
        // would bend the branch at a doubling, or where such a symmetry breaks, into a false fold.
        let Self { mut ends, .. } = match self.folded(needs) {
            Some((half, needs)) => half.shared(&needs, 8, most / 2).doubled(),
            None => self.shared(needs, 16, most),
        };
        for &phase in fixed {
            let after = ends.partition_point(|&end| end < phase);
            let nearest =
                if phase - ends[after - 1] < ends[after] - phase { after - 1 } else { after };
            match nearest {
                _ if ends[nearest] == phase => {}
                k if k == 0 || k == ends.len() - 1 || fixed.contains(&ends[k]) => {
                    ends.insert(after, phase)
                }
                k => ends[k] = phase,
            }
        }
        Self { ends, degree: self.degree, fixed: fixed.to_vec() }
    }
}
