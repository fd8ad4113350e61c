//! The eigenvalues of a saddle that decide the stability of its homoclinic loop.
//!
//! As a rule they are the slowest on either side. But a variable that feeds back on nothing, or a direction in which
//! the loop never moves, such as that of the total population, has no say however slow it is.

use bifurca_numerics::{Complex, Eigensolver, Matrix, irreducible_blocks, modulus};

use crate::connection::row_basis;
use crate::coordinates::Coordinates;
use crate::link::Link;
use crate::tolerance::plane::FLAT_LOOP;

fn eigenvalues(matrix: &Matrix) -> Option<Vec<Complex>> {
    Some(Eigensolver::default().eigenvalues(matrix, None)?.iter().map(|own| own.value).collect())
}

/// The slowest that decays and the slowest that grows, of those that have a say.
pub(super) fn leading(coordinates: &Coordinates, link: &Link) -> Option<[Complex; 2]> {
    let (profile, parameters, r) =
        (&link.orbit.profile, link.parameters(2), coordinates.dimension());
    let saddle = coordinates.variables(&link.orbit.from, parameters);
    let linear = coordinates.system.workspace().linear_part(&[&saddle, parameters].concat())?;
    let mut pattern = Matrix::zeros(r, r);
    let mut field = coordinates.field.evaluator::<f64>();
    field
        .first(&[&link.orbit.from, parameters].concat())
        .entries()
        .filter(|own| own.1 < r)
        .for_each(|(k, l, _)| pattern[(k, l)] = 1.0);
    let states = Vec::from_iter(
        (0..profile.ends.len()).map(|end| coordinates.variables(profile.at_end(end), parameters)),
    );
    let of_block = |block: Vec<usize>| {
        let variables = Vec::from_iter(block.iter().map(|&k| linear.independent[k]));
        let sizes = Vec::from_iter(variables.iter().map(|&i| coordinates.system.natural[i]));
        let matrix = Matrix::from_fn(block.len(), block.len(), |a, b| {
            linear.matrix[(block[a], block[b])] * sizes[b] / sizes[a]
        });
        let mut values = eigenvalues(&matrix)?;
        if block.len() > 2 {
            let offsets = Matrix::from_fn(states.len(), block.len(), |end, a| {
                (states[end][variables[a]] - saddle[variables[a]]) / sizes[a]
            });
            let rows = row_basis(&offsets, block.len());
            let mut rest = offsets.clone();
            let reaches = |row: &&Vec<f64>| {
                let (is_left, unit) = (
                    rest.amax() > FLAT_LOOP * offsets.amax(),
                    Matrix::from_column_slice(row.len(), 1, row),
                );
                rest -= &rest * &unit * unit.transpose();
                is_left
            };
            let span = Vec::from_iter(rows.iter().take_while(reaches));
            let basis = Matrix::from_fn(block.len(), span.len(), |a, k| span[k][a]);
            let nearest = |own: Complex| {
                values.iter().copied().min_by_key(|other| modulus(other - own).to_bits())
            };
            values = eigenvalues(&(basis.transpose() * &matrix * &basis))?
                .into_iter()
                .filter_map(nearest)
                .collect();
        }
        let slowest = |side: f64| {
            values
                .iter()
                .copied()
                .filter(|own| own.re * side > 0.0)
                .min_by_key(|own| own.re.abs().to_bits())
        };
        Some([slowest(-1.0)?, slowest(1.0)?])
    };
    irreducible_blocks(&pattern).into_iter().find_map(of_block)
}
