//! The tests that a cycle's multipliers give on a curve in two parameters.
//!
//! The one that defines a curve is a product over all the multipliers, or all their pairs. It is symmetric in
//! them, and so stays smooth where two meet at a resonance.

use bifurca_base::Estimate;
use bifurca_bifurcation::SpecialKind;
use bifurca_numerics::{Complex, modulus};

use super::CycleCurveKind;
use crate::floquet::Multiplier;
use crate::tolerance::bifurcations::NOT_REAL;
use crate::tolerance::orbit::{CLEAR_OF_CIRCLE, LARGEST_LN_MULTIPLIER, MULTIPLIER_ERROR};
use crate::tolerance::plane::{BESIDE_BRANCH_POINT, NEARLY_DOUBLE, SATURATED};

fn value(own: &Multiplier) -> Complex {
    own.direction * own.ln_size.min(LARGEST_LN_MULTIPLIER).exp()
}

fn factor(value: Complex, target: f64) -> Complex {
    (value - target) / (modulus(value) / SATURATED).max(1.0)
}

fn pairs(count: usize) -> impl Iterator<Item = [usize; 2]> {
    (0..count).flat_map(|j| (0..j).map(move |i| [i, j]))
}

/// The least of some factors, with the sign of their product.
fn least(factors: impl Iterator<Item = Complex> + Clone) -> Estimate {
    let sign = factors
        .clone()
        .map(|own| own / modulus(own).max(f64::MIN_POSITIVE))
        .product::<Complex>()
        .re;
    factors
        .map(modulus)
        .reduce(f64::min)
        .map_or(Estimate::UNKNOWN, |own| Estimate::new(own.copysign(sign), MULTIPLIER_ERROR))
}

/// The multipliers at a point of a curve.
pub(super) struct Spectrum {
    kind: CycleCurveKind,
    /// The one that is critical all along, or the mean of the two that are. That is cos θ on a torus curve.
    critical: f64,
    /// The rest, but for those of absent populations.
    others: Vec<Complex>,
    pub is_unstable: bool,
}

impl CycleCurveKind {
    fn target(self) -> f64 {
        match self {
            Self::Doubling => -1.0,
            Self::Invasion => 1.0 + BESIDE_BRANCH_POINT[0],
            Self::Transcritical | Self::Pitchfork => 1.0 + BESIDE_BRANCH_POINT[1],
            _ => 1.0,
        }
    }

    /// The multipliers that can be critical on it.
    fn concerns(self, own: &Multiplier) -> bool {
        matches!(self, Self::Doubling | Self::Torus) || own.of_absent == (self == Self::Invasion)
    }

    /// The test that is zero on the curve.
    pub(super) fn test(self, multipliers: &[Multiplier]) -> f64 {
        let own = Vec::from_iter(multipliers.iter().filter(|own| self.concerns(own)));
        match (self, &own[..]) {
            (_, []) | (Self::Torus, [_]) => f64::NAN,
            (Self::Torus, _) => {
                pairs(own.len())
                    .map(|[i, j]| factor(value(own[i]) * value(own[j]), 1.0))
                    .product::<Complex>()
                    .re
            }
            // One multiplier alone may sweep through many decades.
            (_, [only]) if only.direction.re * self.target() > 0.0 => {
                (only.ln_size - self.target().abs().ln()) * only.direction.re
            }
            _ => own.iter().map(|own| factor(value(own), self.target())).product::<Complex>().re,
        }
    }
}

impl Spectrum {
    pub fn new(kind: CycleCurveKind, multipliers: &[Multiplier]) -> Option<Self> {
        let (mut own, mut rest): (Vec<_>, Vec<_>) =
            multipliers.iter().partition(|own| kind.concerns(own));
        let mut error = Complex::default();
        let critical = if kind == CycleCurveKind::Torus {
            let [i, j] = pairs(own.len())
                .min_by_key(|&[i, j]| modulus(value(own[i]) * value(own[j]) - 1.0).to_bits())?;
            0.5 * (value(own.remove(j)) + value(own.remove(i))).re
        } else {
            own.sort_by_key(|own| std::cmp::Reverse(modulus(value(own) - kind.target()).to_bits()));
            error = value(own.pop()?) - kind.target();
            kind.target()
        };
        rest.extend(own);
        let mut others =
            Vec::from_iter(rest.iter().filter(|own| !own.of_absent).map(|own| value(own)));
        if let Some(next) = others.last_mut().filter(|own| {
            kind != CycleCurveKind::Torus && modulus(**own - critical) < NEARLY_DOUBLE
        }) {
            *next = (*next + error).re.into();
        }
        let absent = rest.iter().filter(|own| own.of_absent).map(|own| value(own));
        let is_unstable =
            others.iter().copied().chain(absent).any(|own| modulus(own) > 1.0 + CLEAR_OF_CIRCLE);
        Some(Self { kind, critical, others, is_unstable })
    }

    /// Whether the pair whose product is 1 is real.
    pub fn is_neutral_saddle(&self) -> bool {
        self.kind == CycleCurveKind::Torus && self.critical.abs() > 1.0 + MULTIPLIER_ERROR
    }

    pub fn critical(&self) -> Complex {
        Complex::new(self.critical, (1.0 - self.critical.powi(2)).max(0.0).sqrt())
    }

    /// The tests for points of codimension two, each with the point that its zero would be.
    pub fn tests(&self) -> Vec<(Estimate, Option<SpecialKind>)> {
        use SpecialKind::*;
        let (others, product) =
            (&self.others, |[i, j]: [usize; 2]| self.others[i] * self.others[j]);
        let kinds = match self.kind {
            CycleCurveKind::Fold => [Resonance(1), FoldFlip, FoldTorus],
            CycleCurveKind::Doubling => [FoldFlip, Resonance(2), FlipTorus],
            CycleCurveKind::Torus => [FoldTorus, FlipTorus, DoubleTorus],
            _ => return Vec::new(),
        };
        let [at_one, at_minus_one] =
            [1.0, -1.0].map(|target| least(others.iter().map(move |&own| factor(own, target))));
        let all = Vec::from_iter(pairs(others.len()));
        let nearest = all.iter().min_by_key(|&&pair| modulus(product(pair) - 1.0).to_bits());
        let rotates = nearest.is_some_and(|pair| others[pair[0]].im.abs() > NOT_REAL);
        let mut tests = vec![
            (at_one, Some(kinds[0])),
            (at_minus_one, Some(kinds[1])),
            (
                least(all.iter().map(|&pair| factor(product(pair), 1.0))),
                rotates.then_some(kinds[2]),
            ),
        ];
        let cosines = [1.0, -1.0, -0.5, 0.0]
            .into_iter()
            .zip(1..)
            .filter(|_| self.kind == CycleCurveKind::Torus);
        tests.extend(cosines.map(|(cosine, order)| {
            (Estimate::new(self.critical - cosine, 0.0), Some(Resonance(order)))
        }));
        tests
    }
}
