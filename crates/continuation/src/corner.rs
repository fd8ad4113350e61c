//! Where the equations of a curve change formula.

use bifurca_numerics::{add_scaled, find_root, scaled_norm};

use crate::{Equations, Point};

/// Whatever stops the steps, or makes a test function jump, lies within this distance.
pub(crate) const NEAR: f64 = 1e-6;

/// The place very near `point` at which the formula changes, and the piece before it.
pub fn corner_near(equations: &mut impl Equations, point: &Point) -> Option<(Vec<f64>, u64)> {
    let mut scale = vec![1.0; point.y.len()];
    equations.scale(&point.y, &mut scale);
    let ahead = |distance: f64| {
        let mut y = point.y.clone();
        add_scaled(&mut y, distance / scaled_norm(&point.tangent, &scale), &point.tangent);
        y
    };
    let piece = equations.piece(&ahead(-NEAR));
    let mut side = |distance| Some(f64::from(equations.piece(&ahead(distance)) == piece) - 0.5);
    (side(NEAR)? < 0.0)
        .then(|| (ahead(find_root(side, (-NEAR, 0.5), (NEAR, -0.5), 1e-15).unwrap_or(0.0)), piece))
}
