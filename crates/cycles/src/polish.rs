//! Locates a bifurcation again on finer meshes. A mesh that draws an orbit well may still place
//! its bifurcations roughly, above all where disturbances grow and decay by much within a turn.

use bifurca_continuation::{Corrector, Curve, Point, normal_to, scan};
use bifurca_numerics::{add_scaled, scaled_norm};

use crate::collocation::Collocation;
use crate::coordinates::{Clock, Coordinates};
use crate::events::{Multipliers, crossing};
use crate::floquet::Multiplier;
use crate::orbit::Orbit;

/// Halving every interval divides the error by 256, so a shift of this part of the range leaves
/// an error below 1e-10 of it.
const SETTLED: f64 = 2e-8;
const MOST_HALVINGS: usize = 3;

/// The orbit at which `critical` is on the unit circle, given one at which it seemed to be. It
/// keeps its tangent, since none can be computed at a branch point.
pub(crate) fn polished(coordinates: &Coordinates, mut orbit: Orbit, critical: Multiplier) -> Orbit {
    for _ in (0..MOST_HALVINGS).filter(|_| coordinates.clock != Clock::Steps) {
        let finer = orbit.moved_to(coordinates, orbit.mesh.halved());
        let again = |reach| located(coordinates, &finer, critical, reach);
        let Some(point) = [3e-4, 1e-2].into_iter().find_map(again) else { break };
        let before = std::mem::replace(&mut orbit, finer).parameter();
        orbit.point.y = point.y;
        if (orbit.parameter() - before).abs() < SETTLED * coordinates.system.range().width() {
            break;
        }
    }
    orbit
}

/// The crossing within `reach` of the orbit along its branch.
fn located(
    coordinates: &Coordinates,
    orbit: &Orbit,
    critical: Multiplier,
    reach: f64,
) -> Option<Point> {
    let Point { y, tangent, .. } = &orbit.point;
    let mut curve = Collocation::new(coordinates, orbit.mesh.clone(), y);
    let scale = curve.scale(y);
    let normal = normal_to(tangent, &scale);
    let mut end = |distance: f64| {
        let mut guess = y.clone();
        add_scaled(&mut guess, distance / scaled_norm(tangent, &scale), tangent);
        let point = Corrector::lenient(reach).correct(&mut curve, guess, &normal, &scale)?;
        let reading = Multipliers::of(&mut curve, &point.y);
        Some((point, reading))
    };
    let ends = [end(-reach)?, end(1.1 * reach)?];
    let is_same = |other: Multiplier| (other.direction.re - critical.direction.re).abs() < 0.05;
    let mut samples = scan(&mut curve, &mut Multipliers, ends).into_iter();
    samples.find(|sample| crossing(sample).is_some_and(is_same)).map(|sample| sample.point)
}
