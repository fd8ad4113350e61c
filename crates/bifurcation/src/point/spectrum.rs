//! Eigenvalues within the conserved totals.

use bifurca_continuation::{Equations, Signal};
use bifurca_model::Kind;
use bifurca_numerics::{Complex, Eigenvalue, Lu, Matrix, modulus};

use super::mode::{Mode, project};
use crate::{System, Workspace};

/// How each variable moves with the independent ones, when the totals stay the same.
#[derive(Debug, Clone)]
pub(crate) struct Link {
    /// For each variable, its place among the independent ones, if it is one.
    place: Vec<Option<usize>>,
    /// For each variable, (place, rate).
    follows: Vec<Vec<(usize, f64)>>,
}

impl Link {
    pub fn new(system: &System) -> Self {
        let (rates, laws) = system.interior.row_of.split_at(system.n);
        let mut places = 0..;
        let place: Vec<Option<usize>> =
            rates.iter().map(|row| row.and_then(|_| places.next())).collect();
        let mut follows: Vec<Vec<(usize, f64)>> =
            place.iter().map(|place| place.iter().map(|&place| (place, 1.0)).collect()).collect();
        let dependent: Vec<usize> = laws.iter().flatten().copied().collect();
        let k = dependent.len();
        let mut lu = Lu::of(Matrix::from_fn(k, k, |law, d| system.laws[law].weights[dependent[d]]));
        lu.factor(&[]);
        for (j, place) in place.iter().enumerate().filter_map(|(j, place)| Some((j, (*place)?))) {
            let mut rates: Vec<f64> = system.laws.iter().map(|law| -law.weights[j]).collect();
            lu.solve(&mut rates);
            dependent
                .iter()
                .zip(rates)
                .filter(|(_, rate)| *rate != 0.0)
                .for_each(|(&d, rate)| follows[d].push((place, rate)));
        }
        Self { place, follows }
    }
}

/// The eigenvalues of G_x, the least stable first. For a map they are the multipliers less 1.
#[derive(Debug, Clone, PartialEq)]
pub struct Spectrum {
    pub kind: Kind,
    pub eigenvalues: Vec<Eigenvalue>,
}

/// How far λ is beyond the boundary of stability: Re λ, or |1 + λ| − 1.
pub(crate) fn growth(kind: Kind, lambda: Complex) -> f64 {
    match kind {
        Kind::Flow => lambda.re,
        Kind::Map => (2.0 * lambda.re + lambda.norm_sqr()) / (modulus(lambda + 1.0) + 1.0),
    }
}

impl Spectrum {
    /// The growth of an eigenvalue, with its noise. The point is itself in error, which moves a
    /// pair that lies on the axis by more than rounding in the matrix does.
    pub fn growth(&self, eigenvalue: &Eigenvalue) -> Signal {
        let noise = (8.0 * eigenvalue.noise).max(1e-11 * eigenvalue.value.im.abs());
        Signal { value: growth(self.kind, eigenvalue.value).clamp(-1e300, 1e300), noise }
    }

    /// How many eigenvalues have a growth of this sign: −1, 0 or 1.
    pub fn count(&self, sign: f64) -> usize {
        self.eigenvalues.iter().filter(|eigenvalue| self.growth(eigenvalue).sign() == sign).count()
    }

    pub fn is_stable(&self) -> bool {
        self.count(-1.0) == self.eigenvalues.len()
    }

    /// Whether G_x is singular.
    pub fn has_zero(&self) -> bool {
        self.eigenvalues
            .iter()
            .any(|eigenvalue| modulus(eigenvalue.value) <= 8.0 * eigenvalue.noise)
    }

    /// The eigenvalues as the user knows them: for a map, the multipliers.
    pub fn values(&self) -> impl Iterator<Item = Complex> + '_ {
        self.eigenvalues
            .iter()
            .map(|eigenvalue| eigenvalue.value + f64::from(self.kind == Kind::Map))
    }
}

impl Workspace<'_> {
    /// The spectrum at z. Where a derivative has no value at zero, or the equations jump there, its limit from above is taken.
    pub fn spectrum(&mut self, z: &[f64]) -> Option<Spectrum> {
        self.spectrum_among(z, |_| true)
    }

    /// The spectrum at a solution that may be a multiple root. Such a root is known only to some
    /// power of the rounding error, so an eigenvalue that changes by as much as its own size among
    /// the points that solve equally well is zero.
    pub fn spectrum_at_root(&mut self, z: &[f64]) -> Option<Spectrum> {
        let mut spectrum = self.spectrum(z)?;
        let Some(k) = (0..spectrum.eigenvalues.len())
            .min_by_key(|&k| spectrum.eigenvalues[k].value.norm_sqr().to_bits())
        else {
            return Some(spectrum);
        };
        let smallest = &mut spectrum.eigenvalues[k];
        if let Some(mode) = Mode::near(self, z, smallest.value)
            .filter(|mode| smallest.value.im == 0.0 && mode.condition() < 1e7)
        {
            // Along v the equations are r + λu + au², which has a double root if λ² ≤ 4|a|·|r|.
            let residual = project(&mode.w, &mode.residual).real();
            let curvature = project(&mode.w, &mode.second(self, &mode.v, &mode.v)).value.re;
            let doubt = (2.0 * curvature.abs() * (residual.value.abs() + residual.error())).sqrt();
            smallest.noise = smallest.noise.max(if doubt.is_finite() { doubt } else { 0.0 });
        }
        Some(spectrum)
    }

    /// The spectrum for disturbances of only some of the variables, which the others do not follow.
    pub fn spectrum_among(&mut self, z: &[f64], moves: impl Fn(usize) -> bool) -> Option<Spectrum> {
        let jumps = self.plain.switches(z).values().len() > 0
            && self.piece(z) != self.piece(&self.system.just_above_zero(z));
        let at_zero = if jumps { None } else { self.eigenvalues(z, None, &moves) };
        let mut eigenvalues = at_zero
            .or_else(|| self.eigenvalues(&self.system.just_above_zero(z), Some(z), &moves))?;
        let kind = self.system.kind;
        eigenvalues.sort_unstable_by(|a, b| {
            growth(kind, b.value)
                .total_cmp(&growth(kind, a.value))
                .then(b.value.im.total_cmp(&a.value.im))
        });
        Some(Spectrum { kind, eigenvalues })
    }

    /// If z lies just above the point `below`, a rate that jumps between them has a vast slope.
    fn eigenvalues(
        &mut self,
        z: &[f64],
        below: Option<&[f64]>,
        moves: impl Fn(usize) -> bool,
    ) -> Option<Vec<Eigenvalue>> {
        let [matrix, errors] = &mut self.reduced;
        matrix.as_mut_slice().fill(0.0);
        errors.as_mut_slice().fill(0.0);
        let (system, first) = (self.system, self.rounded.first(z));
        let raised =
            below.into_iter().flat_map(|below| (0..system.n).filter(|&i| below[i] != z[i]));
        let jumps = raised.filter(|&i| {
            !first.get(i).is_zero(8.0)
                && first.get(i).value.abs() * system.natural_time > 1e-12 * system.natural[i]
        });
        for (output, column, entry) in
            first.entries().chain(jumps.map(|i| (i, i, first.get(i) * (1.0 / z[i]))))
        {
            if let (Some(&Some(row)), Some(follows)) =
                (self.link.place.get(output), self.link.follows.get(column))
            {
                for &(place, rate) in follows {
                    matrix[(row, place)] += rate * entry.value;
                    errors[(row, place)] += rate.abs() * entry.error();
                }
            }
        }
        if (0..self.system.n).all(&moves) {
            return self.eigensolver.eigenvalues(matrix, Some(errors));
        }
        let kept: Vec<usize> =
            (0..self.system.n).filter(|&i| moves(i)).filter_map(|i| self.link.place[i]).collect();
        let [matrix, errors] =
            [&*matrix, &*errors].map(|full| full.select_rows(&kept).select_columns(&kept));
        self.eigensolver.eigenvalues(&matrix, Some(&errors))
    }
}
