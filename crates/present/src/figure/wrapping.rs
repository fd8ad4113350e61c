//! Angles on an axis. A line that leaves its turn at one edge comes back at the other.

use std::f64::consts::TAU;

use bifurca_model::{Angle, Interval};
use bifurca_plot::{Layer, Xy};

/// For each axis, the angle that it shows, if it shows one.
pub(super) type Angles = [Option<Angle>; 2];

/// In radians. A line along the edge stays there, whatever its last digits.
const ON_EDGE: f64 = 1e-5;
/// A step of more turns than this is left out, since its lines would fill the panel.
const MOST_TURNS: f64 = 1e3;
const BREAK: Xy = [f64::NAN; 2];

/// The line with each step taken the shorter way round.
pub(super) fn unwrapped(mut line: Vec<Xy>, angles: Angles) -> Vec<Xy> {
    for k in (0..2).filter(|&k| angles[k].is_some()) {
        let mut before = None;
        for point in line.iter_mut().filter(|point| point[k].is_finite()) {
            point[k] = Angle::nearest(point[k], before.unwrap_or(point[k]));
            before = Some(point[k]);
        }
    }
    line
}

fn inside(x: f64, angle: Angle) -> f64 {
    let Interval { low, high } = angle.turn();
    if (low - ON_EDGE..=high + ON_EDGE).contains(&x) { x } else { angle.wrapped(x) }
}

pub(super) fn wrapped(point: Xy, angles: Angles) -> Xy {
    [0, 1].map(|k| angles[k].map_or(point[k], |angle| inside(point[k], angle)))
}

/// A continuous line, cut wherever coordinate k passes an edge of the angle's turn.
fn cut(line: &[Xy], k: usize, angle: Angle) -> Vec<Xy> {
    let (Interval { low, high }, mut pieces) = (angle.turn(), Vec::new());
    let (mut before, mut shift): (Option<Xy>, f64) = (None, 0.0);
    for &point in line {
        let is_drawn = point.iter().all(|x| x.is_finite());
        let from = before.filter(|from| is_drawn && (point[k] - from[k]).abs() < MOST_TURNS * TAU);
        if from.is_none() {
            pieces.extend(before.map(|_| BREAK));
            shift = inside(point[k], angle) - point[k];
        }
        while let Some(from) = from
            && !(low - ON_EDGE..=high + ON_EDGE).contains(&(point[k] + shift))
        {
            let [out, back] = if point[k] + shift > high { [high, low] } else { [low, high] };
            let share = ((out - shift - from[k]) / (point[k] - from[k])).max(0.0);
            let other = from[1 - k] + share * (point[1 - k] - from[1 - k]);
            let on = |edge: f64| if k == 0 { [edge, other] } else { [other, edge] };
            pieces.extend([on(out), BREAK, on(back)]);
            shift += back - out;
        }
        pieces.push([0, 1].map(|j| point[j] + if j == k { shift } else { 0.0 }));
        before = is_drawn.then_some(point);
    }
    pieces
}

pub(super) fn wrapped_line(line: Vec<Xy>, angles: Angles) -> Vec<Xy> {
    (0..2)
        .fold(line, |line, k| angles[k].map_or_else(|| line.clone(), |angle| cut(&line, k, angle)))
}

/// The lines, dots and markers of a portrait, repeated in every turn that its window shows.
pub(super) fn tiled(layers: Vec<Layer>, angles: Angles, window: [[f64; 2]; 2]) -> Vec<Layer> {
    let shifts = |k: usize| match angles[k] {
        None => vec![0.0],
        Some(angle) => {
            let [from, to] = window[k].map(|end| (end - angle.low) / TAU);
            let turns = (from - ON_EDGE).floor() as i32..=(to + ON_EDGE).floor() as i32;
            turns.take(50).map(|turn| f64::from(turn) * TAU).collect()
        }
    };
    let shifts = Vec::from_iter(
        shifts(0).into_iter().flat_map(|x| shifts(1).into_iter().map(move |y| [x, y])),
    );
    let is_in_view = |point: &Xy| {
        (0..2).all(|k| {
            angles[k].is_none()
                || (window[k][0] - ON_EDGE..=window[k][1] + ON_EDGE).contains(&point[k])
        })
    };
    let copy = |layer: &Layer, by: Xy| {
        let (mut copy, moved) = (layer.clone(), |point: Xy| [point[0] + by[0], point[1] + by[1]]);
        match &mut copy {
            Layer::Line { points, .. } => {
                *points =
                    wrapped_line(std::mem::take(points), angles).into_iter().map(moved).collect();
                // A copy that only touches the window's edge adds nothing.
                points.windows(3).any(|run| run.iter().all(is_in_view))
            }
            Layer::Cloud { points, .. } => {
                points.iter_mut().for_each(|point| *point = moved(wrapped(*point, angles)));
                points.iter().any(is_in_view)
            }
            Layer::Marker { at, .. } => {
                *at = moved(wrapped(*at, angles));
                is_in_view(at)
            }
            _ => by == shifts[0],
        }
        .then_some(copy)
    };
    if angles == [None; 2] {
        return layers;
    }
    layers.iter().flat_map(|layer| shifts.iter().filter_map(|&by| copy(layer, by))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_leaves_at_one_edge_and_returns_at_the_other_at_the_same_place() {
        let angles = [None, Some(Angle { variable: 0, low: 0.0 })];
        let line = wrapped_line(vec![[0.0, 0.5 * TAU], [4.0, 2.5 * TAU]], angles);
        let pieces = Vec::from_iter(line.split(|point| point[0].is_nan()));
        let expected =
            [[[0.0, 0.5], [1.0, 1.0]], [[1.0, 0.0], [3.0, 1.0]], [[3.0, 0.0], [4.0, 0.5]]];
        assert_eq!(pieces.len(), expected.len());
        for (found, [x, turns]) in pieces.concat().into_iter().zip(expected.concat()) {
            assert!((found[0] - x).abs() + (found[1] - turns * TAU).abs() < 1e-12, "{found:?}");
        }
    }
}
