//! Equilibria on a circle or a torus. A curve is followed on the line, where its angles run on past
//! their turn, and points are compared up to whole turns.

use bifurca_continuation::{Curve, Point, passes_through};
use bifurca_model::Angle;

use super::System;

impl System {
    pub fn is_angle(&self, variable: usize) -> bool {
        self.angles.iter().any(|angle| angle.variable == variable)
    }

    /// Puts each angle of z within its turn.
    pub fn wrap(&self, z: &mut [f64]) {
        self.angles.iter().for_each(|angle| z[angle.variable] = angle.wrapped(z[angle.variable]));
    }

    /// z, with each angle moved by whole turns to within π of that of `target`.
    pub fn beside(&self, z: &[f64], target: &[f64]) -> Vec<f64> {
        let mut moved = z.to_vec();
        for &Angle { variable: i, .. } in &self.angles {
            moved[i] = Angle::nearest(z[i], target[i]);
        }
        moved
    }

    /// Whether the curve through these points passes through y, up to whole turns.
    pub(crate) fn is_on<'p, C: Curve>(
        &self,
        curve: &mut C,
        points: impl Iterator<Item = &'p Point> + Clone,
        y: &[f64],
    ) -> bool {
        if self.angles.is_empty() {
            return passes_through(curve, points, y);
        }
        let mut copies = Vec::from_iter(points.clone().map(|point| self.beside(y, &point.y)));
        copies.dedup();
        copies.iter().any(|copy| passes_through(curve, points.clone(), copy))
    }

    /// Whether the last step has come back to the first point some turns on. It then ends there.
    pub(crate) fn closes_round<C: Curve>(&self, curve: &mut C, points: &mut [Point]) -> bool {
        let ([first, .., before, last], false) = (points, self.angles.is_empty()) else {
            return false;
        };
        let y = self.beside(&first.y, &last.y);
        let closes = y != first.y && passes_through(curve, [&*before, &*last].into_iter(), &y);
        if closes {
            *last = Point { y, ..first.clone() };
        }
        closes
    }
}
