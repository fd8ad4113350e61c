//! Newton's method within a hyperplane.

use bifurca_numerics::{add_scaled, scaled_max};

use crate::{Curve, Equations, Mark, Point};

/// The rule by which Newton's method gives up.
#[derive(Debug, Clone, Copy)]
pub struct Corrector {
    /// The largest first correction.
    pub reach: f64,
    /// Each correction must be at most this fraction of the one before.
    pub contraction: f64,
    pub iterations: usize,
}

impl Corrector {
    /// For a guess that should be well inside the reach of one solution. Between two close
    /// solutions corrections only halve, so this gives up there and does not pick one.
    pub fn strict(reach: f64) -> Self {
        Self { reach, contraction: 0.3, iterations: 8 }
    }

    /// For a rough guess, when any solution will do.
    pub fn lenient(reach: f64) -> Self {
        Self { reach, contraction: 0.9, iterations: 40 }
    }

    /// The point of the curve in the hyperplane through `y` with this normal. Its tangent t
    /// has normal·t = 1, and the curve is left factored there.
    pub fn correct<C: Curve>(
        self,
        curve: &mut C,
        mut y: Vec<f64>,
        normal: &[f64],
        scale: &[f64],
    ) -> Option<Point> {
        let last = y.len() - 1;
        let mut step = vec![0.0; y.len()];
        let mut allowed = self.reach;
        for _ in 0..self.iterations {
            if !curve.linearise(&y, normal, scale, &mut step) {
                return None;
            }
            step[last] = 0.0;
            curve.solve(&mut step);
            let size = scaled_max(&step, scale);
            let converged = size <= curve.tolerance() * self.reach.clamp(1e-4, 1e-2) * 1e2;
            if converged || size <= allowed {
                add_scaled(&mut y, -1.0, &step);
                allowed = self.contraction * size;
                if !converged {
                    continue;
                }
            } else if !(size < 1e-5 && curve.equations().within_rounding(&y)) {
                return None;
            }
            step.fill(0.0);
            step[last] = 1.0;
            curve.solve(&mut step);
            return step.iter().all(|t| t.is_finite()).then_some(Point {
                y,
                tangent: step,
                mark: Mark::Regular,
            });
        }
        None
    }
}

/// The normal of the hyperplane that is perpendicular to `direction` in this scale.
pub fn normal_to(direction: &[f64], scale: &[f64]) -> Vec<f64> {
    direction.iter().zip(scale).map(|(d, s)| d / s / s).collect()
}

/// A tangent of either sense to the level curve of G through y.
pub(crate) fn tangent_at<C: Curve>(curve: &mut C, y: &[f64]) -> Option<Vec<f64>> {
    let scale = curve.scale(y);
    // Any hyperplane that the curve crosses gives the tangent; an arbitrary one almost surely does.
    let arbitrary: Vec<f64> =
        scale.iter().zip(1..).map(|(s, k)| (1.5 + f64::from(k).sin()) / s).collect();
    let mut tangent = vec![0.0; y.len()];
    curve.linearise(y, &arbitrary, &scale, &mut tangent).then_some(())?;
    tangent.fill(0.0);
    tangent[y.len() - 1] = 1.0;
    curve.solve(&mut tangent);
    Some(tangent)
}

/// The point of the curve nearest a guess, with a tangent of either sense.
pub fn point_near<C: Curve>(curve: &mut C, guess: &[f64], reach: f64) -> Option<Point> {
    let (tangent, scale) = (tangent_at(curve, guess)?, curve.scale(guess));
    Corrector::lenient(reach).correct(curve, guess.to_vec(), &normal_to(&tangent, &scale), &scale)
}
