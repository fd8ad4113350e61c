//! An orbit of u′ = F(u, p) from one equilibrium to another, on a finite interval.
//!
//! The projection boundary conditions put its first point in the unstable subspace of the one, and its last
//! in the stable subspace of the other. One coordinate is fixed at 0, in place of a phase. If the equilibria
//! are not isolated, the first is free to move among them, and the orbit must reach the very last.
//!
//! An orbit whose past is too long to follow can begin at a wall instead, where some coordinates vanish.

use std::ops::Range;

use bifurca_base::Work;
use bifurca_model::Function;
use bifurca_numerics::{
    Eigensolver, Lu, Matrix, add_scaled, dot, inverse, modulus, scaled_distance, scaled_norm,
};

use crate::boundary::{Condition, Profile};
use crate::tolerance::connection::{
    AT_END, BENDING, LINEAR_TAIL, NEUTRAL, SETTLED_CONNECTION, SIGN_CONVERGED, TAIL_STEP, WALL_STEP,
};

/// A longer mesh is that of a tail which rings too long to be of use.
const MOST_INTERVALS: usize = 400;

/// The directions in which disturbances of an equilibrium decay, stay and grow.
#[derive(Debug, Clone)]
pub struct Splitting {
    /// The projections onto each of the three, in units of the sizes.
    pub(crate) projections: [Matrix; 3],
    pub dimensions: [usize; 3],
    /// The least rate of decay, and the least of growth.
    pub slowest: [f64; 2],
    /// The largest |λ| among the eigenvalues that have those rates.
    pub tail_rates: [f64; 2],
    jacobian: Matrix,
}

/// The projection onto the eigenvalues to the right of `line`: (1 + sign A)/2, where sign A is the limit of
/// A ↦ (A + A⁻¹)/2.
fn right_of(matrix: &Matrix, line: f64) -> Option<Matrix> {
    let one = Matrix::identity(matrix.nrows(), matrix.nrows());
    let mut sign = (matrix - &one * line) / line.abs();
    for _ in 0..100 {
        let next = (&sign + inverse(&sign)?) * 0.5;
        let change = (&next - std::mem::replace(&mut sign, next.clone())).amax();
        if change < SIGN_CONVERGED * sign.amax() {
            return Some((sign + one) * 0.5);
        }
    }
    None
}

/// An orthonormal basis of the rows of a matrix of this rank.
pub(crate) fn row_basis(matrix: &Matrix, rank: usize) -> Vec<Vec<f64>> {
    let mut rows = Vec::from_iter(matrix.row_iter().map(|row| Vec::from_iter(row.iter().copied())));
    let next = |_| {
        let longest = rows.iter().max_by(|a, b| dot(a, a).total_cmp(&dot(b, b)))?;
        let unit = Vec::from_iter(longest.iter().map(|x| x / dot(longest, longest).sqrt()));
        for row in &mut rows {
            let along = dot(row, &unit);
            add_scaled(row, -along, &unit);
        }
        Some(unit)
    };
    (0..rank).filter_map(next).collect()
}

impl Splitting {
    /// At `state`, where the field's other arguments are these `numbers`. If `steep`, the slowest decay
    /// counts as staying.
    pub fn at(
        field: &Function,
        sizes: &[f64],
        state: &[f64],
        numbers: &[f64],
        steep: bool,
    ) -> Option<Self> {
        let (r, mut evaluator) = (state.len(), field.evaluator::<f64>());
        let mut jacobian = Matrix::zeros(r, r);
        let entries =
            evaluator.first(&[state, numbers].concat()).entries().filter(|entry| entry.1 < r);
        entries.for_each(|(i, j, entry)| jacobian[(i, j)] = entry * sizes[j] / sizes[i]);
        let all = Eigensolver::default().eigenvalues(&jacobian, None)?;
        let neutral = NEUTRAL * all.iter().map(|own| modulus(own.value)).fold(0.0, f64::max);
        let decays = all.iter().map(|own| -own.value.re).filter(|&rate| steep && rate > neutral);
        let least_decay = decays.reduce(f64::min).unwrap_or(0.0);
        let side = |sign: f64| {
            let least = if sign < 0.0 { neutral + least_decay } else { neutral };
            all.iter().map(|own| own.value).filter(move |own| sign * own.re > least)
        };
        let weakest =
            [-1.0, 1.0].map(|sign| side(sign).min_by(|a, b| a.re.abs().total_cmp(&b.re.abs())));
        let slowest = weakest.map(|own| own.map_or(f64::INFINITY, |own| own.re.abs()));
        let [decaying, growing] = [-1.0, 1.0].map(|sign| side(sign).count());
        let beyond = |sign: f64, rate: f64| match rate.is_finite() {
            true => right_of(&(&jacobian * sign), 0.5 * rate),
            false => Some(Matrix::zeros(r, r)),
        };
        let [stable, unstable] =
            [beyond(-1.0, slowest[0] + least_decay)?, beyond(1.0, slowest[1])?];
        let staying = Matrix::identity(r, r) - &stable - &unstable;
        Some(Self {
            projections: [stable, staying, unstable],
            dimensions: [decaying, r - decaying - growing, growing],
            slowest,
            tail_rates: weakest.map(|own| own.map_or(0.0, modulus)),
            jacobian,
        })
    }

    /// That the coordinates from `index` on, less `state`, have no part in these of the three directions.
    pub(crate) fn conditions(
        &self,
        without: &[usize],
        index: usize,
        state: &[f64],
        sizes: &[f64],
    ) -> Vec<Condition> {
        let condition = |row: Vec<f64>| {
            let weights = Vec::from_iter(row.iter().zip(sizes).map(|(weight, size)| weight / size));
            Condition { level: dot(&weights, state), terms: (index..).zip(weights).collect() }
        };
        let rows =
            without.iter().flat_map(|&k| row_basis(&self.projections[k], self.dimensions[k]));
        rows.map(condition).collect()
    }
}

/// A connecting orbit, or a guess at one.
#[derive(Debug, Clone)]
pub struct Connection {
    pub from: Vec<f64>,
    pub to: Vec<f64>,
    /// Its mesh has an end at 0.
    pub profile: Profile,
    /// Those of the coordinates, then of the numbers.
    pub sizes: Vec<f64>,
    /// The coordinate that is fixed at 0, and its value there.
    pub anchor: (usize, f64),
    /// If the orbit begins at a wall, the coordinates that are zero there. `from` then has no part in it.
    pub wall: Option<Range<usize>>,
    /// Whether it arrives without the mode that decays most slowly.
    pub steep: bool,
}

impl Connection {
    /// The splittings at the first equilibrium and at the last, which also stands for a wall.
    pub fn splittings(&self, field: &Function) -> Option<[Splitting; 2]> {
        let at = |state: &[f64], steep| {
            Splitting::at(field, &self.sizes, state, self.profile.numbers(), steep)
        };
        let last = at(&self.to, self.steep)?;
        Some([if self.wall.is_some() { last.clone() } else { at(&self.from, false)? }, last])
    }

    /// The orbit near this guess, with the `held` numbers kept. The dimensions must leave it isolated.
    pub fn corrected(mut self, field: &Function, held: &[usize], work: &Work) -> Option<Self> {
        // The ends, their subspaces and the mesh all follow the solution, and settle with it.
        for pass in 0..8 {
            let (from, numbers) = (self.from.clone(), self.profile.numbers().to_vec());
            self.remesh(&self.splittings(field)?, AT_END);
            self = self.solved(field, held, work)?;
            let moved = scaled_distance(&from, &self.from, &self.sizes)
                + scaled_distance(&numbers, self.profile.numbers(), &self.sizes[from.len()..]);
            if pass > 0 && moved < SETTLED_CONNECTION && self.reaches_its_ends() {
                return Some(self);
            }
        }
        None
    }

    /// The same exact orbit on a mesh twice as fine, which shows its error.
    pub fn refined(mut self, field: &Function, held: &[usize], work: &Work) -> Option<Self> {
        self.profile = self.profile.halved();
        self.solved(field, held, work)
    }

    fn reaches_its_ends(&self) -> bool {
        let ends = [(0, &self.from), (self.profile.ends.len() - 1, &self.to)];
        ends[usize::from(self.wall.is_some())..].iter().all(|(end, state)| {
            scaled_distance(self.profile.at_end(*end), state, &self.sizes) < LINEAR_TAIL.powi(2)
        })
    }

    fn solved(mut self, field: &Function, held: &[usize], work: &Work) -> Option<Self> {
        let ([first, last], own, sizes) = (self.splittings(field)?, &self.profile, &self.sizes);
        let fixed = |index: usize, level: f64| Condition { terms: vec![(index, 1.0)], level };
        let mut conditions = match self.wall.clone() {
            Some(zeros) => zeros.map(|k| fixed(k, 0.0)).collect(),
            None => first.conditions(&[0], 0, &self.from, sizes),
        };
        conditions.extend(last.conditions(
            &[1, 2],
            own.index_at(own.ends.len() - 1),
            &self.to,
            sizes,
        ));
        conditions.push(fixed(
            own.index_at(own.ends.partition_point(|&z| z < 0.0)) + self.anchor.0,
            self.anchor.1,
        ));
        conditions.extend(held.iter().map(|&k| fixed(own.first_number() + k, own.numbers()[k])));
        (conditions.len() == sizes.len()).then_some(())?;
        self.profile = self.profile.solved(field, sizes, &conditions, work)?;
        if first.dimensions[1] > 0 && self.wall.is_none() {
            self.follow_first_end(field, &first);
        }
        Some(self)
    }

    /// Moves the first equilibrium among the others, to the one that the orbit leaves. With C the projection
    /// onto the neutral directions, (F_u + C)·δ = C·(u − from) − F is a step of Newton's method to that.
    fn follow_first_end(&mut self, field: &Function, splitting: &Splitting) {
        let (r, staying) = (self.from.len(), &splitting.projections[1] * splitting.slowest[1]);
        let (mut lu, mut evaluator) =
            (Lu::of(&splitting.jacobian + &staying), field.evaluator::<f64>());
        lu.factor(&[]);
        for _ in 0..6 {
            let offset = Matrix::from_fn(r, 1, |i, _| {
                (self.profile.at_end(0)[i] - self.from[i]) / self.sizes[i]
            });
            let mut step = &staying * offset;
            let rates = evaluator.value(&[&self.from, self.profile.numbers()].concat());
            (0..r).for_each(|i| step[i] -= rates.get(i) / self.sizes[i]);
            lu.solve(step.as_mut_slice());
            (0..r).for_each(|i| self.from[i] += step[i] * self.sizes[i]);
        }
    }

    /// A mesh that comes this near to both equilibria, with its intervals shortest where the orbit bends.
    pub(crate) fn remesh(&mut self, [first, last]: &[Splitting; 2], at_end: f64) {
        let own = &self.profile;
        let sides = [(-1.0, &self.from, first, 1), (1.0, &self.to, last, 0)].map(
            |(sense, state, splitting, side)| {
                let is_far = |&end: &usize| {
                    scaled_distance(own.at_end(end), state, &self.sizes) > LINEAR_TAIL
                };
                let far = (0..own.ends.len())
                    .filter(is_far)
                    .map(|end| sense * own.ends[end])
                    .fold(0.0, f64::max);
                let rate = splitting.slowest[side];
                let ends = match self.wall.is_some() && sense < 0.0 {
                    true => self.half_mesh(sense, -own.ends[0], WALL_STEP * last.tail_rates[0]),
                    false => self.half_mesh(
                        sense,
                        far + (LINEAR_TAIL / at_end).ln() / rate,
                        splitting.tail_rates[side],
                    ),
                };
                (ends, state, rate)
            },
        );
        let ends =
            sides[0].0.iter().rev().map(|z| -z).chain(sides[1].0[1..].iter().copied()).collect();
        let at = |z: f64| {
            let inside = z.clamp(own.ends[0], own.ends[own.ends.len() - 1]);
            let (_, state, rate) = &sides[usize::from(z > 0.0)];
            let share = (-rate * (z - inside).abs()).exp();
            own.at(inside).iter().zip(*state).map(|(u, end)| end + share * (u - end)).collect()
        };
        self.profile = Profile::new(ends, own.numbers(), at);
    }

    /// The distances from 0 of the ends on one side, which share √|u″| and the rate of the tail equally.
    fn half_mesh(&self, sense: f64, length: f64, tail_rate: f64) -> Vec<f64> {
        let own = &self.profile;
        let known = own.ends.iter().map(|z| sense * z).filter(|&z| z > 0.0 && z < length);
        let mut places = Vec::from_iter(known.chain([0.0, length]));
        places.sort_by(f64::total_cmp);
        let need = |pair: &[f64]| {
            let (middle, width) = (sense * 0.5 * (pair[0] + pair[1]), pair[1] - pair[0]);
            let [before, here, after] =
                [-1.0, 0.0, 1.0].map(|shift| own.at(middle + shift * width));
            let bend =
                Vec::from_iter((0..here.len()).map(|k| before[k] - 2.0 * here[k] + after[k]));
            BENDING * scaled_norm(&bend, &self.sizes).sqrt() + width * tail_rate / TAIL_STEP
        };
        let needs = Vec::from_iter(places.windows(2).map(need));
        let total: f64 = needs.iter().sum();
        let count = (total.ceil() as usize).clamp(8, MOST_INTERVALS / 2);
        let (mut ends, mut passed) = (vec![0.0], 0.0);
        for (pair, need) in places.windows(2).zip(needs) {
            while let share = total * ends.len() as f64 / count as f64
                && ends.len() < count
                && share < passed + need
            {
                ends.push(pair[0] + (pair[1] - pair[0]) * (share - passed) / need);
            }
            passed += need;
        }
        ends.push(length);
        ends
    }
}
