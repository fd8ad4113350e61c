//! Eigenvalues within the conserved totals.

use bifurca_base::Estimate;
use bifurca_continuation::Equations;
use bifurca_model::Kind;
use bifurca_numerics::{Complex, Eigenvalue, Lu, Matrix, QR_ERROR, modulus};

use super::mode::Mode;
use crate::tolerance::point::{
    EIGENVALUE_MARGIN, LARGEST_TEST, MOVES_BY_ITSELF, ON_AXIS, SAME_EIGENVALUE, SHARPER,
};
use crate::tolerance::system::{SOME_ROUNDINGS, VANISHING_RATE};
use crate::{Root, System, Workspace};

/// How each variable moves with the independent ones, when the totals stay the same.
#[derive(Debug, Clone)]
pub(crate) struct Dependence {
    /// For each variable, its place among the independent ones, if it is one.
    place: Vec<Option<usize>>,
    /// For each variable, (place, rate).
    follows: Vec<Vec<(usize, f64)>>,
}

impl Dependence {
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
    /// The growth of an eigenvalue, with its uncertainty. The point is itself in error, which moves a
    /// pair that lies on the axis by more than rounding in the matrix does.
    pub fn growth(&self, eigenvalue: &Eigenvalue) -> Estimate {
        let uncertainty =
            (EIGENVALUE_MARGIN * eigenvalue.uncertainty).max(ON_AXIS * eigenvalue.value.im.abs());
        Estimate::new(
            growth(self.kind, eigenvalue.value).clamp(-LARGEST_TEST, LARGEST_TEST),
            uncertainty,
        )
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
            .any(|eigenvalue| eigenvalue.modulus().widened(EIGENVALUE_MARGIN).may_be_zero())
    }

    /// The eigenvalues as the user knows them: for a map, the multipliers.
    pub fn values(&self) -> impl Iterator<Item = Complex> + '_ {
        self.eigenvalues
            .iter()
            .map(|eigenvalue| eigenvalue.value + f64::from(self.kind == Kind::Map))
    }
}

/// The Jacobian within the conserved totals.
#[derive(Debug, Clone)]
pub struct LinearPart {
    /// G_x in the independent variables, and the rounding error of each entry.
    pub matrix: Matrix,
    pub errors: Matrix,
    pub independent: Vec<usize>,
    /// How every variable moves with those.
    pub lift: Matrix,
}

impl Workspace<'_> {
    /// The matrix whose eigenvalues are the [spectrum](Self::spectrum) at z, if it is finite.
    pub fn linear_part(&mut self, z: &[f64]) -> Option<LinearPart> {
        self.spectrum(z)?;
        let ([matrix, errors], Dependence { place, follows }) =
            (self.reduced.clone(), &self.dependence);
        let mut lift = Matrix::zeros(place.len(), matrix.nrows());
        for (i, own) in follows.iter().enumerate() {
            own.iter().for_each(|&(k, rate)| lift[(i, k)] = rate);
        }
        let independent = (0..place.len()).filter(|&i| place[i].is_some()).collect();
        matrix.iter().all(|entry| entry.is_finite()).then_some(LinearPart {
            matrix,
            errors,
            independent,
            lift,
        })
    }

    /// Whether to give up a spectrum. That of a small system takes microseconds, and lets the equilibria
    /// that were found before a cancellation be reported.
    pub(crate) fn must_stop(&self) -> bool {
        self.system.has_costly_spectrum() && self.is_cancelled()
    }

    /// The spectrum at z. Where a derivative has no value at zero, or the equations jump there, its limit from above is taken.
    pub fn spectrum(&mut self, z: &[f64]) -> Option<Spectrum> {
        self.spectrum_among(z, |_| true)
    }

    /// The spectrum at a root, which may be multiple and so known only to some power of the rounding
    /// error. An eigenvalue that changes by its own size within the root's radius is zero.
    pub fn spectrum_at_root(&mut self, root: &Root) -> Option<Spectrum> {
        let mut spectrum = self.spectrum(&root.z)?;
        let sizes = |spectrum: &Spectrum| {
            let mut sizes: Vec<f64> =
                spectrum.eigenvalues.iter().map(|own| modulus(own.value)).collect();
            sizes.sort_by(f64::total_cmp);
            sizes
        };
        let (own, mut largest_zero) = (sizes(&spectrum), 0.0f64);
        // Whatever direction the eigenvalue depends on, one of these has a good part along it.
        for turn in [0.0, 2.0] {
            let mut z = root.z.clone();
            for ((z, radius), k) in z.iter_mut().zip(&root.radius).zip(0..) {
                *z += radius * (f64::from(k * k) + turn).cos();
            }
            let moved = self.spectrum(&z).as_ref().map(sizes).unwrap_or_default();
            let zeros = own.iter().zip(moved).take_while(|&(own, moved)| {
                Estimate::new(*own, MOVES_BY_ITSELF * (moved - own).abs()).may_be_zero()
            });
            largest_zero = zeros.last().map_or(largest_zero, |zero| largest_zero.max(*zero.0));
        }
        let zeros =
            spectrum.eigenvalues.iter_mut().filter(|own| modulus(own.value) <= largest_zero);
        zeros.for_each(|zero| zero.value = Complex::default());
        Some(spectrum).filter(|_| !self.must_stop())
    }

    /// The spectrum for disturbances of only some of the variables, which the others do not follow.
    pub fn spectrum_among(&mut self, z: &[f64], moves: impl Fn(usize) -> bool) -> Option<Spectrum> {
        (!self.must_stop()).then_some(())?;
        let jumps = self.plain.switches(z).values().len() > 0
            && self.piece(z) != self.piece(&self.system.just_above_zero(z));
        let at_zero = if jumps { None } else { self.eigenvalues(z, None, &moves) };
        let mut eigenvalues = at_zero
            .or_else(|| self.eigenvalues(&self.system.just_above_zero(z), Some(z), &moves))?;
        if !jumps && (0..self.system.n).all(&moves) {
            self.sharpen(z, &mut eigenvalues);
        }
        let kind = self.system.kind;
        eigenvalues.sort_unstable_by(|a, b| {
            growth(kind, b.value)
                .total_cmp(&growth(kind, a.value))
                .then(b.value.im.total_cmp(&a.value.im))
        });
        Some(Spectrum { kind, eigenvalues })
    }

    /// The QR algorithm errs by a part of the largest eigenvalue, which can drown the slowest of a
    /// stiff system. w·G_x v errs only by a part of its own terms, so it decides that one if it can.
    fn sharpen(&mut self, z: &[f64], eigenvalues: &mut [Eigenvalue]) {
        let drowned = |own: &&mut Eigenvalue| {
            own.uncertainty > 0.0 && own.modulus().widened(EIGENVALUE_MARGIN).may_be_zero()
        };
        let sizes = Vec::from_iter(eigenvalues.iter().map(|own| modulus(own.value)));
        // Inverse iteration finds the one nearest zero, which must not be another, exactly known one.
        let within = |reach: f64| sizes.iter().filter(|&&size| size <= reach).count();
        let mut drowned = eigenvalues.iter_mut().filter(drowned);
        if let (Some(slowest), None) = (drowned.next(), drowned.next())
            && within(modulus(slowest.value).max(slowest.uncertainty)) == 1
            && let Some(mode) = Mode::near(self, z, Complex::default())
        {
            let (value, uncertainty) = (mode.lambda.value, QR_ERROR * mode.lambda.size);
            if uncertainty < SHARPER * slowest.uncertainty
                && modulus(value) <= SAME_EIGENVALUE * slowest.uncertainty
            {
                *slowest = Eigenvalue { value: value.re.into(), uncertainty };
            }
        }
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
            !first.get(i).is_zero(SOME_ROUNDINGS)
                && first.get(i).value.abs() * system.natural_time
                    > VANISHING_RATE * system.natural[i]
        });
        for (output, column, entry) in
            first.entries().chain(jumps.map(|i| (i, i, first.get(i) * (1.0 / z[i]))))
        {
            if let (Some(&Some(row)), Some(follows)) =
                (self.dependence.place.get(output), self.dependence.follows.get(column))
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
        let kept: Vec<usize> = (0..self.system.n)
            .filter(|&i| moves(i))
            .filter_map(|i| self.dependence.place[i])
            .collect();
        let [matrix, errors] =
            [&*matrix, &*errors].map(|full| full.select_rows(&kept).select_columns(&kept));
        self.eigensolver.eigenvalues(&matrix, Some(&errors))
    }
}
