//! The eigenvalues of a long product of matrices, without forming it.
//!
//! An orthonormal frame is carried round the orbit, AᵢQᵢ = Qᵢ₊₁Rᵢ. After a few turns it separates
//! multipliers of very different sizes, and each group of like size comes from the product of its
//! own small blocks of the Rᵢ. So a multiplier near 1 keeps its digits beside one of 1e30.

use bifurca_numerics::{Complex, Eigensolver, Matrix, add_scaled, dot, modulus};

/// A multiplier, by the logarithm of its size and its direction in the complex plane.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Multiplier {
    pub ln_size: f64,
    pub direction: Complex,
}

impl Multiplier {
    pub fn distance_from(&self, target: f64) -> f64 {
        modulus(self.direction * self.ln_size.min(60.0).exp() - target)
    }
}

/// Makes the columns orthonormal by Gram–Schmidt, applied twice, and returns R.
fn orthonormalise(frame: &mut Matrix) -> Matrix {
    let (rows, columns) = frame.shape();
    let mut r = Matrix::zeros(columns, columns);
    for j in 0..columns {
        let (done, rest) = frame.as_mut_slice().split_at_mut(j * rows);
        let column = &mut rest[..rows];
        for (i, earlier) in done.chunks_exact(rows).enumerate().cycle().take(2 * j) {
            let part = dot(earlier, column);
            r[(i, j)] += part;
            add_scaled(column, -part, earlier);
        }
        r[(j, j)] = dot(column, column).sqrt().max(1e-150);
        column.iter_mut().for_each(|entry| *entry /= r[(j, j)]);
    }
    r
}

/// The multipliers of Aₙ⋯A₁, the largest first. For an autonomous flow, `directions` are those of
/// the flow at the start of each interval; disturbances are then taken across it, which leaves out
/// the multiplier that is always 1.
pub(crate) fn multipliers(
    transfers: &[Matrix],
    directions: Option<&[Vec<f64>]>,
) -> Option<Vec<Multiplier>> {
    let (r, skipped) = (transfers.first()?.nrows(), usize::from(directions.is_some()));
    let size = r - skipped;
    let carried = |frame: &mut Matrix, interval: usize| {
        directions
            .iter()
            .for_each(|all| frame.column_mut(0).copy_from_slice(&all[interval % all.len()]));
        orthonormalise(frame)
    };
    let mut frame =
        Matrix::from_fn(r, r, |i, j| f64::from(i == j) + 0.3 * ((1 + i + 3 * j * j) as f64).sin());
    carried(&mut frame, 0);
    let mut next = frame.clone();
    for turn in 0.. {
        let start = frame.columns(skipped, size).transpose();
        let step = |(i, transfer): (usize, &Matrix)| {
            transfer.mul_to(&frame, &mut next);
            std::mem::swap(&mut frame, &mut next);
            carried(&mut frame, i + 1)
        };
        let factors: Vec<Matrix> = transfers.iter().enumerate().map(step).collect();
        let closing = start * frame.columns(skipped, size);
        let growth: Vec<f64> =
            (skipped..r).map(|k| factors.iter().map(|factor| factor[(k, k)].ln()).sum()).collect();
        let splits = (0..=size).filter(|&k| {
            closing.view((k, 0), (size - k, k)).iter().all(|entry| entry.abs() < 1e-11)
        });
        let groups: Vec<usize> = splits.collect();
        let spread = |ends: &[usize]| {
            growth[ends[0]..ends[1]]
                .iter()
                .flat_map(|a| growth[ends[0]..ends[1]].iter().map(move |b| a - b))
                .fold(0.0, f64::max)
        };
        if turn < 8 && groups.windows(2).any(|ends| spread(ends) > 9.0) {
            continue;
        }
        let mut all = Vec::new();
        for ends in groups.windows(2) {
            let (first, count) = (ends[0], ends[1] - ends[0]);
            let (mut product, mut ln_scale) = (Matrix::identity(count, count), 0.0);
            for factor in &factors {
                product = factor.view((skipped + first, skipped + first), (count, count)) * product;
                let largest = product.amax();
                (product, ln_scale) = (product / largest, ln_scale + largest.ln());
            }
            for eigenvalue in Eigensolver::default()
                .eigenvalues(&(closing.view((first, first), (count, count)) * product), None)?
            {
                let size = modulus(eigenvalue.value).max(1e-300);
                all.push(Multiplier {
                    ln_size: ln_scale + size.ln(),
                    direction: eigenvalue.value / size,
                });
            }
        }
        all.sort_by(|a, b| b.ln_size.total_cmp(&a.ln_size));
        return (all.len() == size).then_some(all);
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_multiplier_near_one_keeps_its_digits_beside_huge_and_tiny_ones() {
        // Each factor is Pᵢ₊₁ D Pᵢ⁻¹, so the product is similar to D⁵⁰.
        let change = |i: usize| {
            Matrix::from_fn(3, 3, |j, k| {
                f64::from(j == k) + 0.3 * ((i % 50 + 2 * j + 5 * k) as f64).cos()
            })
        };
        let diagonal = Matrix::from_fn(3, 3, |j, k| f64::from(j == k) * [5.0, 1.0001, 0.1][j]);
        let transfers: Vec<Matrix> =
            (0..50).map(|i| change(i + 1) * &diagonal * change(i).try_inverse().unwrap()).collect();
        for (found, factor) in
            multipliers(&transfers, None).unwrap().iter().zip([5f64, 1.0001, 0.1])
        {
            assert!(
                (found.ln_size - 50.0 * factor.ln()).abs() < 1e-9 && found.direction.re == 1.0,
                "{found:?}"
            );
        }
    }
}
