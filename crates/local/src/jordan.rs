//! Eigenvectors and Jordan blocks.
//!
//! Rounding splits an eigenvalue of multiplicity m by the mth root of its error, but their mean keeps its digits.
//! With B the matrix less that mean, there are nullity Bᵏ − nullity Bᵏ⁻¹ blocks of size k or more. Eigenvalues
//! are taken as one only if those nullities rise to their number.

use bifurca_numerics::{Complex, Eigensolver, Eigenvalue, Matrix, QR_ERROR, modulus};

use crate::tolerance::{ROUNDINGS, SPLIT};

/// For a larger matrix this would take longer than finding the equilibria.
pub const LARGEST_MATRIX: usize = 40;

#[derive(Debug, Clone, PartialEq)]
pub struct Block {
    pub eigenvalue: Complex,
    pub size: usize,
    pub eigenvector: Vec<Complex>,
}

/// A matrix, with the size of the terms in each entry.
#[derive(Clone)]
struct Tracked {
    values: Matrix<Complex>,
    sizes: Matrix,
}

impl Tracked {
    fn times(&self, other: &Self) -> Self {
        let [own, theirs] = [self, other].map(|matrix| matrix.values.map(modulus));
        let inner = self.values.ncols();
        let entry = |i: usize, j: usize| {
            (0..inner).map(|k| self.values[(i, k)] * other.values[(k, j)]).sum()
        };
        Self {
            values: Matrix::from_fn(own.nrows(), theirs.ncols(), entry),
            sizes: &self.sizes * theirs + own * &other.sizes,
        }
    }

    /// A basis of the null space, by elimination with at most `rank` pivots, the largest first.
    fn null_space(mut self, rank: usize) -> Self {
        let ((rows, columns), mut pivots) = (self.values.shape(), Vec::<(usize, usize)>::new());
        let is_zero =
            |own: &Self, at| modulus(own.values[at]) <= ROUNDINGS * f64::EPSILON * own.sizes[at];
        while pivots.len() < rank {
            let free_rows = (0..rows).filter(|&i| pivots.iter().all(|own| own.0 != i));
            let open =
                Vec::from_iter((0..columns).filter(|&j| pivots.iter().all(|own| own.1 != j)));
            let places = free_rows
                .flat_map(|i| open.iter().map(move |&j| (i, j)))
                .filter(|&at| !is_zero(&self, at));
            let Some((p, q)) = places.max_by_key(|&at| self.values[at].norm_sqr().to_bits()) else {
                break;
            };
            for i in (0..rows).filter(|&i| i != p) {
                let (ratio, pivot) =
                    (self.values[(i, q)] / self.values[(p, q)], modulus(self.values[(p, q)]));
                let doubt = (self.sizes[(i, q)] + modulus(ratio) * self.sizes[(p, q)]) / pivot;
                for j in open.iter().copied().filter(|&j| j != q) {
                    let own = self.values[(p, j)];
                    self.values[(i, j)] -= ratio * own;
                    self.sizes[(i, j)] +=
                        modulus(ratio) * self.sizes[(p, j)] + doubt * modulus(own);
                }
            }
            pivots.push((p, q));
        }
        let free = Vec::from_iter((0..columns).filter(|&j| pivots.iter().all(|own| own.1 != j)));
        let mut basis = Self {
            values: Matrix::zeros(columns, free.len()),
            sizes: Matrix::zeros(columns, free.len()),
        };
        for (k, &j) in free.iter().enumerate() {
            (basis.values[(j, k)], basis.sizes[(j, k)]) = (1.0.into(), 1.0);
            for &(p, q) in pivots.iter().filter(|own| !is_zero(&self, (own.0, j))) {
                basis.values[(q, k)] = -self.values[(p, j)] / self.values[(p, q)];
                basis.sizes[(q, k)] = self.sizes[(p, j)] / modulus(self.values[(p, q)]);
            }
        }
        basis
    }

    fn count(&self) -> usize {
        self.values.ncols()
    }

    /// With a column of another put after its own, if that is independent of them.
    fn widened(&self, other: &Self, column: usize) -> Option<Self> {
        let (rows, last) = self.values.shape();
        let both = Self {
            values: Matrix::from_fn(rows, last + 1, |i, j| {
                if j < last { self.values[(i, j)] } else { other.values[(i, column)] }
            }),
            sizes: Matrix::from_fn(rows, last + 1, |i, j| {
                if j < last { self.sizes[(i, j)] } else { other.sizes[(i, column)] }
            }),
        };
        (both.clone().null_space(rows).count() == 0).then_some(both)
    }

    /// The blocks of an eigenvalue of this multiplicity, the largest first, if it has that.
    fn blocks(&self, eigenvalue: Eigenvalue, multiplicity: usize) -> Option<Vec<Block>> {
        let (mut shifted, n) = (self.clone(), self.count());
        for i in 0..n {
            shifted.values[(i, i)] -= eigenvalue.value;
            shifted.sizes[(i, i)] += modulus(eigenvalue.value) + eigenvalue.uncertainty / QR_ERROR;
        }
        let mut spaces = vec![shifted.clone().null_space(n - usize::from(multiplicity == 1))];
        let (mut power, mut known) = (shifted.clone(), 0);
        while let Some(nullity) = spaces.last().map(Self::count).filter(|&own| own != multiplicity)
        {
            (std::mem::replace(&mut known, nullity) < nullity && nullity < multiplicity)
                .then_some(())?;
            power = power.times(&shifted);
            spaces.push(power.clone().null_space(n));
        }
        // The eigenvector of a block of size k is Bᵏ⁻¹ times a null vector of Bᵏ.
        let (mut heads, mut blocks) =
            (Self { values: Matrix::zeros(n, 0), sizes: Matrix::zeros(n, 0) }, Vec::new());
        for (k, space) in spaces.into_iter().enumerate().rev() {
            let images = (0..k).fold(space, |own, _| shifted.times(&own));
            for column in 0..images.count() {
                let Some(more) = heads.widened(&images, column) else { continue };
                let entry = |i: usize| {
                    let (own, noise) = (
                        images.values[(i, column)],
                        ROUNDINGS * f64::EPSILON * images.sizes[(i, column)],
                    );
                    Complex::new(
                        if own.re.abs() > noise { own.re } else { 0.0 },
                        if own.im.abs() > noise { own.im } else { 0.0 },
                    )
                };
                blocks.push(Block {
                    eigenvalue: eigenvalue.value,
                    size: k + 1,
                    eigenvector: (0..n).map(entry).collect(),
                });
                heads = more;
            }
        }
        (blocks.iter().map(|own| own.size).sum::<usize>() == multiplicity).then_some(blocks)
    }
}

/// The mean of some eigenvalues, if they are no further apart than rounding puts those of one block.
fn mean(group: &[Eigenvalue]) -> Option<Eigenvalue> {
    let count = group.len() as f64;
    let uncertainty = group.iter().map(|own| own.uncertainty).fold(0.0, f64::max);
    let value = group.iter().map(|own| own.value).sum::<Complex>() / count;
    let reach =
        (uncertainty / QR_ERROR).max(modulus(value)) * (ROUNDINGS * QR_ERROR).powf(count.recip());
    let cleared = |part: f64| if part.abs() <= count * uncertainty { 0.0 } else { part };
    let value = Complex::new(cleared(value.re), cleared(value.im));
    group
        .iter()
        .all(|own| modulus(own.value - value) <= reach.max(count * uncertainty))
        .then_some(Eigenvalue { value, uncertainty })
}

/// The blocks of a matrix whose entries have these errors, for variables of these sizes. None if it is too large,
/// or if rounding leaves them in doubt.
pub fn jordan_blocks(matrix: &Matrix, errors: &Matrix, sizes: &[f64]) -> Option<Vec<Block>> {
    let n = Some(matrix.nrows()).filter(|&n| n <= LARGEST_MATRIX)?;
    // Powers of two add no rounding.
    let sizes = Vec::from_iter(sizes.iter().map(|size| size.log2().round().exp2()));
    let scaled = |own: &Matrix| Matrix::from_fn(n, n, |i, j| own[(i, j)] * sizes[j] / sizes[i]);
    let tracked =
        Tracked { values: scaled(matrix).map(Complex::from), sizes: scaled(errors) / f64::EPSILON };
    let (mut left, mut all) =
        (Eigensolver::default().eigenvalues(matrix, Some(errors))?, Vec::new());
    while let Some(first) = left.first().map(|own| own.value) {
        left.sort_by(|a, b| modulus(a.value - first).total_cmp(&modulus(b.value - first)));
        let (count, blocks) = (1..=left.len())
            .rev()
            .find_map(|count| Some((count, tracked.blocks(mean(&left[..count])?, count)?)))?;
        left.drain(..count);
        all.extend(blocks);
    }
    // Distinct eigenvalues with nearly one eigenvector may be a block whose mean was too poor to show it.
    // Those of a triangular matrix are its own entries.
    let are_parallel = |a: &Block, b: &Block| {
        let inner = |a: &Block, b: &Block| {
            modulus(a.eigenvector.iter().zip(&b.eigenvector).map(|(a, b)| a * b.conj()).sum())
        };
        a.eigenvalue != b.eigenvalue
            && modulus(a.eigenvalue - b.eigenvalue) < SPLIT * modulus(a.eigenvalue)
            && inner(a, b).powi(2) > (1.0 - SPLIT.powi(2)) * inner(a, a) * inner(b, b)
    };
    let is_triangular = bifurca_numerics::irreducible_blocks(matrix).len() == n;
    (is_triangular
        || (0..all.len()).all(|k| all[..k].iter().all(|other| !are_parallel(&all[k], other))))
    .then_some(())?;
    for block in &mut all {
        block.eigenvector.iter_mut().zip(&sizes).for_each(|(entry, size)| *entry *= size);
    }
    Some(all)
}
