//! The test functions for points of codimension two.
//!
//! Source: MatCont manual, "Bifurcations along a fold curve" and "Bifurcations along a Hopf curve".
//! The other eigenvalues are watched themselves, in place of its bialternate products.

use bifurca_base::Estimate;
use bifurca_continuation::{Dense, Point, Sample, Segment, TestFunctions, Zero};
use bifurca_model::Rounded;
use bifurca_numerics::{Complex, dot, modulus, scaled_distance};

use super::equations::{Defining, Locus, NullVectors};
use super::{CurveKind, SpecialKind};
use crate::point::{AtOscillation, project};
use crate::tolerance::branch::{ROTATES, SAG};
use crate::tolerance::curves::{COEFFICIENT_ON_CURVE, THROUGH_ZERO, VANISHED};

/// First the coefficient of the normal form; then, on a fold curve, w·v; then the growth of each
/// eigenvalue that is not critical on the whole curve.
#[derive(Debug)]
pub(super) struct Reading {
    tests: Vec<Estimate>,
    others: Vec<Complex>,
}

impl AsRef<[Estimate]> for Reading {
    fn as_ref(&self) -> &[Estimate] {
        &self.tests
    }
}

#[derive(Debug)]
pub(super) struct CurveTests {
    pub kind: CurveKind,
    pub is_map: bool,
    /// Null vectors have no sign of their own, so each takes that of the nearest known ones.
    pub oriented: Vec<(Vec<f64>, NullVectors)>,
    pub widths: [f64; 2],
    pub n: usize,
}

impl CurveTests {
    fn null_vectors(&mut self, locus: &mut Locus, y: &[f64]) -> NullVectors {
        let (mut vectors, scale) = (locus.null_vectors(y), locus.workspace.system.coarse_scale(y));
        let nearest =
            self.oriented.iter().min_by_key(|known| scaled_distance(&known.0, y, &scale).to_bits());
        if let Some((_, known)) = nearest {
            let along_v: f64 =
                vectors.v.iter().zip(&known.v).zip(&scale).map(|((a, b), s)| a * b / s / s).sum();
            let along_w: f64 = vectors
                .w
                .iter()
                .zip(&known.w)
                .zip(scale.iter().cycle())
                .map(|((a, b), s)| a * b * s * s)
                .sum();
            vectors.v.iter_mut().for_each(|v| *v *= along_v.signum());
            vectors.w.iter_mut().for_each(|w| *w *= along_w.signum());
        }
        self.oriented.push((y.to_vec(), vectors.clone()));
        vectors
    }

    /// What the eigenvalues show the sample at an end of the curve to be.
    pub fn end(&self, samples: &[Sample<Reading>], at: usize) -> Option<SpecialKind> {
        let vanishes = |size: &dyn Fn(&Sample<Reading>) -> f64| {
            size(&samples[at]) <= VANISHED * samples.iter().map(size).fold(0.0, f64::max)
        };
        let least = |sample: &Sample<Reading>, size: fn(Complex) -> f64| {
            sample
                .reading
                .others
                .iter()
                .map(|&other| size(other))
                .reduce(f64::min)
                .unwrap_or(f64::NAN)
        };
        let has_zero = vanishes(&|sample| least(sample, modulus));
        let has_critical = vanishes(&|sample| least(sample, |other| other.re.abs()));
        match self.kind {
            CurveKind::Hopf if vanishes(&|sample| sample.point.y[self.n + 2]) => {
                Some(SpecialKind::DoubleZero)
            }
            CurveKind::Hopf if has_zero => Some(SpecialKind::ZeroHopf),
            CurveKind::Hopf => has_critical.then_some(SpecialKind::DoubleHopf),
            _ if self.is_map => None,
            _ if has_zero => Some(SpecialKind::DoubleZero),
            _ => has_critical.then_some(SpecialKind::ZeroHopf),
        }
    }

    /// The point of codimension two at a sample, if there is one.
    pub fn special(&self, samples: &[Sample<Reading>], at: usize) -> Option<SpecialKind> {
        let size = |i: usize, k: usize| {
            samples.get(i).map_or(0.0, |sample| sample.reading.tests[k].value.abs())
        };
        samples[at].zeros.iter().find_map(|zero| {
            // A coefficient also changes sign through a pole, where another eigenvalue is zero.
            let Zero::Crosses(k) = *zero else { return None };
            (size(at, k) < THROUGH_ZERO * size(at.wrapping_sub(1), k).max(size(at + 1, k)))
                .then_some(())?;
            // Rounding splits a double zero into a pair, which is no pair a little way off.
            let frequency = |i: usize| {
                let other = samples.get(i)?.reading.others.get(k.checked_sub(2)?)?;
                Some(other.im.abs()).filter(|omega| *omega > 0.0)
            };
            let rotates = frequency(at).is_some_and(|omega| {
                omega > ROTATES * size(at, k)
                    && [at.wrapping_sub(1), at + 1].into_iter().all(|i| frequency(i).is_some())
            });
            match (self.kind, k) {
                (CurveKind::Fold, 0) => Some(SpecialKind::Cusp),
                (CurveKind::Fold, 1) if self.is_map => Some(SpecialKind::Resonance(1)),
                (CurveKind::Fold, 1) => Some(SpecialKind::BogdanovTakens),
                (CurveKind::Fold, _) if self.is_map && rotates => Some(SpecialKind::FoldTorus),
                (CurveKind::Fold, _) if self.is_map => (samples[at].reading.others.get(k - 2)?.re
                    < -1.0)
                    .then_some(SpecialKind::FoldFlip),
                (CurveKind::Hopf, 0) => Some(SpecialKind::GeneralizedHopf),
                (CurveKind::Transcritical, 0) => Some(SpecialKind::DegenerateTranscritical),
                (CurveKind::Hopf, _) => {
                    Some(if rotates { SpecialKind::DoubleHopf } else { SpecialKind::ZeroHopf })
                }
                _ => (rotates && !self.is_map).then_some(SpecialKind::ZeroHopf),
            }
        })
    }
}

impl TestFunctions<Dense<Locus<'_>>> for CurveTests {
    type Reading = Reading;

    fn read(&mut self, curve: &mut Dense<Locus>, point: &Point) -> Reading {
        let (locus, y) = (&mut curve.equations, &point.y);
        let estimate = |sum: Rounded| {
            Some(sum.estimate(COEFFICIENT_ON_CURVE)).filter(|_| sum.size.is_finite())
        };
        let (coefficient, overlap) = match self.kind {
            CurveKind::Fold => {
                let NullVectors { v, w, .. } = self.null_vectors(locus, y);
                let curvature = locus
                    .workspace
                    .rounded
                    .second(y, &v)
                    .entries()
                    .map(|(output, j, entry)| entry * (w[output] * v.get(j).unwrap_or(&0.0)))
                    .sum();
                (estimate(curvature), Some(Estimate { value: dot(&w, &v), uncertainty: 0.0 }))
            }
            CurveKind::Hopf => (
                locus.mode(y).and_then(|mode| {
                    estimate(AtOscillation::new(&mut locus.workspace, &mode).lyapunov)
                }),
                None,
            ),
            CurveKind::Transcritical => (
                locus.mode(y).and_then(|mode| {
                    estimate(
                        project(&mode.w, &mode.second(&mut locus.workspace, &mode.v, &mode.v))
                            .real(),
                    )
                }),
                None,
            ),
            CurveKind::Pitchfork => (None, None),
        };
        let omega = y[y.len() - 1].sqrt();
        let critical = if locus.defining == Defining::Hopf {
            vec![Complex::new(0.0, omega), Complex::new(0.0, -omega)]
        } else {
            vec![Complex::default()]
        };
        let mut tests: Vec<Estimate> =
            [coefficient, overlap].map(|test| test.unwrap_or(Estimate::UNKNOWN)).into();
        let mut others = Vec::new();
        if let Some(mut spectrum) = locus.workspace.spectrum(&y[..y.len() - 1]) {
            for value in &critical {
                let nearest = (0..spectrum.eigenvalues.len())
                    .min_by_key(|&k| modulus(spectrum.eigenvalues[k].value - value).to_bits());
                nearest.into_iter().for_each(|k| _ = spectrum.eigenvalues.remove(k));
            }
            tests.extend(spectrum.eigenvalues.iter().map(|eigenvalue| spectrum.growth(eigenvalue)));
            others = spectrum.eigenvalues.iter().map(|own| own.value).collect();
        }
        tests.resize(
            2 + self.n - locus.workspace.system.laws.len() - critical.len(),
            Estimate::UNKNOWN,
        );
        Reading { tests, others }
    }

    fn too_coarse(&self, segment: &Segment) -> bool {
        segment.sag([(self.n, self.widths[0]), (self.n + 1, self.widths[1])]) > SAG / 2.0
    }
}
