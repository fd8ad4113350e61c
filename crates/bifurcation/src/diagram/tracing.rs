//! Where a branch of equilibria goes, and where it ends.

use bifurca_continuation::{Dense, Mark, Point, both_ways, trace};
use bifurca_numerics::scaled_max;

use super::branch::{Branch, Ending, is_known};
use crate::tolerance::branch::{
    ASYMPTOTE, BOUNDLESS, DIED_OUT, NEARLY_ASYMPTOTE, STEPS_ACROSS_RANGE,
};
use crate::{Bifurcation, System, Workspace};

/// No diagram within bounds has needed a tenth of this.
const MOST_POINTS: usize = 20_000;
/// A branch is unbounded after this many points in a row along an asymptote. A fold far out has a
/// steep tangent at only a point or two.
const POINTS_FAR_OUT: usize = 8;
/// After so many steps the newest points are compared with the known branches, which costs as much
/// as several steps.
const COMPARED_EVERY: usize = 16;
/// A branch that crosses a known one shares at most this many points with it: the branch point, with
/// its guards and their neighbours.
const MOST_SHARED: usize = 5;

/// The points of a branch, before their stability is known.
pub(super) struct Traced {
    pub points: Vec<Point>,
    pub ends: [Ending; 2],
    /// Whether the equations have no value at each end, as when all have died out in βSI/N.
    pub undefined: [bool; 2],
}

/// The branch through `seed` on the curve's face. It ends at any of the `junctions` that it reaches.
pub(super) fn traced(
    curve: &mut Dense<Workspace>,
    known: &[Branch],
    junctions: &[&Bifurcation],
    seed: Point,
) -> Traced {
    let seed = if seed.tangent[curve.equations.system.n] < 0.0 { seed.reversed() } else { seed };
    let (mut points, mut ends) = both_ways(seed, |start| one_way(curve, known, junctions, start));
    let undefined = [0, 1].map(|side| {
        let Some(z) = extinction(&mut curve.equations, &points, side, ends[side]) else {
            return false;
        };
        let undefined = !curve.equations.plain.value(&z).values().all(f64::is_finite);
        let at = side * (points.len() - 1);
        (points[at].y, ends[side]) = (z, Ending::Extinction);
        undefined
    });
    Traced { points, ends, undefined }
}

fn one_way(
    curve: &mut Dense<Workspace>,
    known: &[Branch],
    junctions: &[&Bifurcation],
    start: Point,
) -> (Vec<Point>, Ending) {
    let (system, mut far_out) = (curve.equations.system, 0);
    let limits = system.limits(STEPS_ACROSS_RANGE);
    let (points, end) = trace(curve, start, &limits, None, |tracer, points| {
        if system.closes_round(tracer.curve, points) {
            return Some(Ending::Closed);
        }
        let (steps, point) = (points.len() - 1, points.last_mut()?);
        far_out = if is_far_out(system, point, ASYMPTOTE) { far_out + 1 } else { 0 };
        if let Some(junction) = junctions.iter().find(|junction| junction.covers(system, &point.y))
        {
            (point.y, point.mark) = (system.beside(&junction.z, &point.y), Mark::BranchPoint);
            return Some(Ending::Junction);
        }
        if far_out == POINTS_FAR_OUT || steps == MOST_POINTS {
            return Some(if far_out == POINTS_FAR_OUT {
                Ending::Unbounded
            } else {
                Ending::TooLong
            });
        }
        (steps % COMPARED_EVERY == 0).then_some(())?;
        let shared = points[1..]
            .iter()
            .rev()
            .take_while(|point| is_known(tracer.curve, known, &point.y))
            .count();
        (shared > MOST_SHARED).then(|| {
            points.truncate(points.len() + 1 - shared);
            Ending::Joined
        })
    });
    let ending = match end.unwrap_or_else(|end| Ending::of_trace(end, system.n)) {
        Ending::Stalled | Ending::Undefined
            if is_far_out(system, &points[points.len() - 1], NEARLY_ASYMPTOTE) =>
        {
            Ending::Unbounded
        }
        ending => ending,
    };
    (points, ending)
}

/// Whether the state is this many times its natural size, and the parameter moves this little as
/// it grows: the branch is following an asymptote.
pub(super) fn is_far_out(system: &System, point: &Point, (size, motion): (f64, f64)) -> bool {
    let n = system.n;
    let largest = scaled_max(&point.y[..n], &system.natural);
    largest > size && {
        let scale = system.coarse_scale(&point.y);
        largest > BOUNDLESS
            || point.tangent[n].abs() / scale[n] < motion * scaled_max(&point.tangent, &scale)
    }
}

/// The end of the branch on this side, if a population dies out there: every variable falls to zero,
/// or enough do to leave the equations without a value, as in βSI/N.
fn extinction(
    workspace: &mut Workspace,
    points: &[Point],
    side: usize,
    ending: Ending,
) -> Option<Vec<f64>> {
    let (system, mut z) = (workspace.system, points[side * (points.len() - 1)].y.clone());
    matches!(ending, Ending::Bound(_) | Ending::Undefined | Ending::Stalled).then_some(())?;
    let mut falls = false;
    for i in (0..system.n).filter(|&i| system.domain[i].low == 0.0) {
        let greatest = points.iter().map(|point| point.y[i]).fold(0.0, f64::max);
        if greatest > 0.0 && z[i] <= DIED_OUT * greatest.min(system.natural[i]) {
            (z[i], falls) = (0.0, true);
        }
    }
    // Where every variable is infected, the hosts are implicit and zero is the disease-free state.
    let is_empty = system.infected.len() < system.n && z[..system.n].iter().all(|&x| x == 0.0);
    (falls && (is_empty || !workspace.plain.value(&z).values().all(f64::is_finite))).then_some(z)
}
