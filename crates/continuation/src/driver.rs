//! The one driver of whole branches: of equilibria, of bifurcations and of periodic orbits.

use crate::{Curve, End, Limit, Mark, Point, Tracer};

/// Where a branch is entered, with a sense along it.
pub trait Start: Clone {
    fn reversed(self) -> Self;
}

/// What a branch is a list of.
pub trait Station: Sized {
    /// Makes the list that of the same way, taken from its other end.
    fn reverse(way: &mut [Self]) {
        way.reverse();
    }
}

/// Why a branch ends.
pub trait Finish: Clone {
    /// Whether it has come back to its start.
    fn is_closed(&self) -> bool;
}

/// The whole branch through `start`, in that sense, and why it ends on each side. `one_way` gives
/// the points from a start to an end, both included. A closed branch is followed once.
pub fn both_ways<S: Start, P: Station, E: Finish>(
    start: S,
    mut one_way: impl FnMut(S) -> (Vec<P>, E),
) -> (Vec<P>, [E; 2]) {
    joined(one_way(start.clone()), || one_way(start.reversed()))
}

/// The branch that two runs from one point make. The one `behind` is not asked for if the first has closed.
pub fn joined<P: Station, E: Finish>(
    (ahead, last): (Vec<P>, E),
    behind: impl FnOnce() -> (Vec<P>, E),
) -> (Vec<P>, [E; 2]) {
    let (mut points, first) = if last.is_closed() { (Vec::new(), last.clone()) } else { behind() };
    P::reverse(&mut points);
    points.pop();
    points.extend(ahead);
    (points, [first, last])
}

/// The points from `start` on, with that first. After each step `stop` may end the trace for a reason
/// of its own, amend the points, or shorten the next step. The error is the tracer's own reason.
pub fn trace<C: Curve, E>(
    curve: &mut C,
    start: Point,
    limits: &[Limit],
    first_step: Option<f64>,
    mut stop: impl FnMut(&mut Tracer<C>, &mut Vec<Point>) -> Option<E>,
) -> (Vec<Point>, Result<E, End>) {
    let (mut points, mut tracer) = (vec![start.clone()], Tracer::new(curve, start, limits));
    tracer.step = first_step.unwrap_or(tracer.step);
    while let Some(point) = tracer.next() {
        points.push(point);
        if let Some(reason) = stop(&mut tracer, &mut points) {
            return (points, Ok(reason));
        }
    }
    (points, Err(tracer.end().unwrap_or(End::Stalled)))
}

impl Start for Point {
    fn reversed(self) -> Self {
        Point::reversed(self)
    }
}

impl Station for Point {
    fn reverse(way: &mut [Self]) {
        way.reverse();
        way.iter_mut().flat_map(|point| &mut point.tangent).for_each(|t| *t = -*t);
        // A corner's mark stands on the point before it.
        for k in 1..way.len() {
            if way[k].mark == Mark::Corner {
                (way[k - 1].mark, way[k].mark) = (Mark::Corner, Mark::Regular);
            }
        }
    }
}

impl Finish for End {
    fn is_closed(&self) -> bool {
        *self == Self::Closed
    }
}
