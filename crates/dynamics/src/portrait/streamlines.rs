//! Solutions drawn in the plane: evenly spread ones, and those along eigenvectors.

use super::plane::Metric;
use super::{Plane, Xy};
use crate::tolerance::{LONG_TIME, LOOKS_CLOSED, OFF_SADDLE, ORBIT_ERROR, UNSEEN};

/// The spacing of the points of a line, as a share of the window.
const STRIDE: f64 = 0.004;
/// Trajectories keep about one cell of this grid apart.
const CELLS: usize = 22;
/// In strides. A line this near a point of another has run into it, for their widths overlap.
const MERGED: f64 = 0.6;
/// In windows: the length of a line, which only a slow spiral reaches.
const LONGEST: f64 = 9.0;

fn distance(a: Xy, b: Xy) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

impl Plane<'_> {
    /// Follows a solution until it is `margin` beyond the window, comes to rest, has gone `length`
    /// or `stop` says so. Points are in shares of the window.
    fn follow(
        &mut self,
        start: Xy,
        forwards: bool,
        [length, margin]: [f64; 2],
        mut stop: impl FnMut(&[Xy]) -> bool,
    ) -> Vec<Xy> {
        let mut integrator =
            self.dynamics.integrator(self.state(self.at(start)), ORBIT_ERROR, forwards);
        integrator
            .floors
            .iter_mut()
            .zip(&self.dynamics.system.natural)
            .for_each(|(floor, size)| *floor = UNSEEN * size);
        let end = LONG_TIME * self.dynamics.system.natural_time * if forwards { 1.0 } else { -1.0 };
        let (mut line, mut state, mut idle) = (vec![start], integrator.y.to_vec(), 0);
        let turns = self.metric().turns;
        while idle < 1500 && integrator.t != end && integrator.step(&mut self.field, end).is_ok() {
            let pieces = (2.0
                * distance(line[line.len() - 1], self.share(self.project(&integrator.y)))
                / STRIDE)
                .ceil()
                .min(2000.0);
            idle += 1;
            for k in 1..=pieces as usize {
                integrator.state_at(
                    integrator.previous_t
                        + (integrator.t - integrator.previous_t) * k as f64 / pieces,
                    &mut state,
                );
                let point = self.share(self.project(&state));
                if distance(point, line[line.len() - 1]) < 0.7 * STRIDE {
                    continue;
                }
                let is_beyond =
                    |k: usize| turns[k].is_none() && !(-margin..=1.0 + margin).contains(&point[k]);
                let outside = (0..2).any(is_beyond);
                if !self.allows(self.project(&state)) {
                    return line;
                }
                line.push(point);
                idle = 0;
                if outside || line.len() as f64 * STRIDE > length || stop(&line) {
                    return line;
                }
            }
        }
        line
    }

    fn placed(&self, line: Vec<Xy>) -> Vec<Xy> {
        line.into_iter().map(|share| self.at(share)).collect()
    }
}

/// Whether the line has just come back to within `gap` of its start, after going away.
fn closes(metric: Metric, line: &[Xy], gap: f64) -> bool {
    let [.., a, b] = *line else { return false };
    let start = metric.beside(line[0], a);
    let (step, to_start) = ([b[0] - a[0], b[1] - a[1]], [start[0] - a[0], start[1] - a[1]]);
    let along = (step[0] * to_start[0] + step[1] * to_start[1]) / distance(a, b).powi(2);
    line.len() > 12
        && (0.0..=1.0).contains(&along)
        && (step[0] * to_start[1] - step[1] * to_start[0]).abs() < gap * distance(a, b)
}

/// The solution from a point on, forwards or backwards in time, in the direction of time.
pub fn onwards(plane: &mut Plane, start: Xy, forwards: bool) -> Vec<Xy> {
    let (metric, first) = (plane.metric(), plane.share(start));
    let has_returned =
        |line: &[Xy]| line.len() > 25 && metric.distance(line[line.len() - 1], first) < STRIDE;
    let mut line = plane.follow(first, forwards, [LONGEST, 1.0], |line| {
        has_returned(line) || retraces(metric, line)
    });
    if !forwards {
        line.reverse();
    }
    plane.placed(line)
}

/// The two solutions that leave an equilibrium along an eigenvector or, if its eigenvalue is negative, arrive.
pub fn invariant_lines(plane: &mut Plane, point: Xy, (lambda, v): (f64, Xy)) -> Vec<Vec<Xy>> {
    let centre = plane.share(point);
    let line = |side: f64| {
        let start = plane.at([0, 1].map(|k| centre[k] + side * v[k]));
        onwards(plane, start, lambda > 0.0)
    };
    [OFF_SADDLE, -OFF_SADDLE].map(line).into_iter().filter(|own| own.len() > 2).collect()
}

/// The stable and the unstable manifolds of the saddles, each in the direction of time.
pub fn separatrices(plane: &mut Plane, saddles: &[Xy]) -> [Vec<Vec<Xy>>; 2] {
    [0, 1].map(|k| {
        let lines = |&saddle: &Xy| {
            plane.eigendirections(saddle).map(|own| invariant_lines(plane, saddle, own[k]))
        };
        saddles.iter().filter_map(lines).flatten().collect()
    })
}

/// Whether a line has just run into its own earlier part, as on a cycle, and so ends unseen.
fn retraces(metric: Metric, line: &[Xy]) -> bool {
    let (last, earlier) = (line[line.len() - 1], &line[..line.len().saturating_sub(12)]);
    line.len().is_multiple_of(8)
        && earlier.iter().any(|&own| metric.distance(own, last) < MERGED * STRIDE)
}

/// Trajectories that fill the window without crowding each other or the lines in `avoid`.
pub fn spread_trajectories(plane: &mut Plane, avoid: &[&Vec<Xy>]) -> Vec<Vec<Xy>> {
    let (metric, mut taken) = (plane.metric(), vec![Vec::<Xy>::new(); CELLS * CELLS]);
    let cell = |point: Xy| {
        metric.reduced(point).map(|share| ((share * CELLS as f64) as usize).min(CELLS - 1))
    };
    let crowded = |taken: &[Vec<Xy>], point: Xy, gap: f64| {
        let (reach, [i, j]) = (gap.ceil() as usize, cell(point));
        let near = |k: usize| k.saturating_sub(reach)..(k + reach + 1).min(CELLS);
        near(i)
            .flat_map(|i| near(j).map(move |j| i * CELLS + j))
            .flat_map(|k| &taken[k])
            .any(|&other| metric.distance(other, point) * (CELLS as f64) < gap)
    };
    let take = |taken: &mut [Vec<Xy>], point: Xy| {
        taken[cell(point)[0] * CELLS + cell(point)[1]].push(point)
    };
    for pair in avoid.iter().flat_map(|line| line.windows(2)) {
        let [a, b] = [pair[0], pair[1]].map(|point| plane.share(point));
        let is_seen =
            |point: &Xy| metric.reduced(*point).iter().all(|share| (-0.1..1.1).contains(share));
        let pieces = (distance(a, b) / STRIDE).ceil().min(100.0);
        let between = |k: usize| [0, 1].map(|i| a[i] + (b[i] - a[i]) * k as f64 / pieces);
        (0..pieces as usize).map(between).filter(is_seen).for_each(|point| take(&mut taken, point));
    }

    let mut lines = Vec::new();
    // The plastic-number sequence covers the square evenly at every length.
    let work = &plane.dynamics.system.work;
    for k in (0..600).map(f64::from).take_while(|_| !work.is_cancelled()) {
        let seed = [0.754_877_666_246_692_7, 0.569_840_290_998_053_2]
            .map(|step| (0.43 + k * step).fract());
        if crowded(&taken, seed, 2.3) || !plane.allows(plane.at(seed)) {
            continue;
        }
        // A line ends at the edge, at rest, or where it runs into another.
        let mut stop = |line: &[Xy]| {
            let gap = MERGED * STRIDE * CELLS as f64;
            closes(metric, line, LOOKS_CLOSED)
                || retraces(metric, line)
                || crowded(&taken, line[line.len() - 1], gap)
        };
        let ahead = plane.follow(seed, true, [LONGEST, 0.0], &mut stop);
        let mut line = if closes(metric, &ahead, LOOKS_CLOSED) {
            vec![seed]
        } else {
            plane.follow(seed, false, [LONGEST, 0.0], &mut stop)
        };
        line.reverse();
        line.extend(&ahead[1..]);
        if line.len() as f64 * STRIDE > 0.15 {
            line.iter().for_each(|&point| take(&mut taken, point));
            lines.push(plane.placed(line));
        }
    }
    lines
}
