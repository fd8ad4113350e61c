//! The invariant subspace of some eigenvalues, and variables that serve as coordinates on it.

use bifurca_numerics::{Complex, Lu, Matrix, add_scaled, dot, modulus};

use crate::tolerance::{COORDINATE, SHIFT};

/// Takes from a vector its parts along some orthonormal ones, and gives what is left of its length.
pub(crate) fn orthogonalised(vector: &mut [f64], others: &[Vec<f64>]) -> f64 {
    others.iter().for_each(|other| {
        let along = dot(vector, other);
        add_scaled(vector, -along, other);
    });
    dot(vector, vector).sqrt()
}

/// A rough basis, as columns, by inverse iteration. The `others` are the remaining eigenvalues.
pub(crate) fn invariant_subspace(
    matrix: &Matrix,
    sizes: &[f64],
    critical: &[Complex],
    others: &[Complex],
) -> Option<Matrix> {
    let n = matrix.nrows();
    let gaps = critical.iter().flat_map(|own| others.iter().map(move |other| modulus(own - other)));
    let Some(gap) = gaps.reduce(f64::min) else { return Some(Matrix::identity(n, n)) };
    let (mut all, mut left) =
        (Vec::<Vec<f64>>::new(), Vec::from_iter(critical.iter().filter(|own| own.im >= 0.0)));
    while let Some(&&value) = left.first() {
        let before = left.len();
        left.retain(|own| modulus(*own - value) > SHIFT * gap);
        let is_pair = value.im > SHIFT * gap;
        let count = if is_pair {
            2 * (before - left.len())
        } else {
            critical.iter().filter(|own| modulus(*own - value) <= SHIFT * gap).count()
        };
        let entry = |i: usize, j: usize| {
            Complex::from(matrix[(i, j)] * sizes[j] / sizes[i])
                - (value + SHIFT * gap) * f64::from(i == j)
        };
        let mut lu = Lu::of(Matrix::from_fn(n, n, entry));
        lu.factor(&[]).then_some(())?;
        let mut basis = Vec::from_iter(
            (1..=count)
                .map(|k| Vec::from_iter((1..=n).map(|i| ((i * i * k + k * k) as f64).sin()))),
        );
        for _ in 0..8 {
            for k in 0..count {
                let mut image = Vec::from_iter(basis[k].iter().map(|&x| Complex::from(x)));
                lu.solve(&mut image);
                let mut own = Vec::from_iter(image.iter().map(|x| x.re));
                let length = orthogonalised(&mut own, &basis[..k]);
                basis[k] = own.iter().map(|x| x / length).collect();
            }
        }
        all.extend(basis);
    }
    (all.len() == critical.len())
        .then(|| Matrix::from_fn(n, all.len(), |i, k| all[k][i] * sizes[i]))
}

/// Variables that fix a point of the subspace with these columns: the `given` ones, and then the first in the
/// order of `preferred` that move enough. None if a given one does not serve.
pub(crate) fn coordinates(
    basis: &Matrix,
    sizes: &[f64],
    given: &[usize],
    preferred: &[usize],
) -> Option<Vec<usize>> {
    let (mut chosen, mut rows) = (Vec::new(), Vec::new());
    while chosen.len() < basis.ncols() {
        let rest = |i: usize| {
            let mut row = Vec::from_iter(basis.row(i).iter().map(|x| x / sizes[i]));
            (orthogonalised(&mut row, &rows), row)
        };
        let largest = (0..basis.nrows()).map(|i| rest(i).0).fold(0.0, f64::max);
        let next = match given.get(chosen.len()) {
            Some(&i) => Some(i).filter(|&i| rest(i).0 > COORDINATE[0] * largest),
            None => preferred.iter().copied().find(|&i| rest(i).0 > COORDINATE[1] * largest),
        }?;
        let (length, row) = rest(next);
        rows.push(row.iter().map(|x| x / length).collect());
        chosen.push(next);
    }
    Some(chosen)
}
