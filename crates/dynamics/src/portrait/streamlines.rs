//! Solutions drawn in the plane: evenly spread ones, separatrices and limit cycles.

use super::plane::Metric;
use super::{Plane, Xy};
use crate::tolerance::{CLOSED_CYCLE, LONG_TIME, LOOKS_CLOSED, OFF_SADDLE, ORBIT_ERROR, UNSEEN};

/// The spacing of the points of a line, as a share of the window.
const STRIDE: f64 = 0.004;
/// Trajectories keep about one cell of this grid apart.
const CELLS: usize = 22;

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

/// The stable and the unstable manifolds of the saddles, each in the direction of time.
pub fn separatrices(plane: &mut Plane, saddles: &[Xy]) -> [Vec<Vec<Xy>>; 2] {
    let metric = plane.metric();
    [false, true].map(|unstable| {
        let mut lines = Vec::new();
        for &saddle in saddles {
            let [[a, b], [c, d]] = plane.jacobian(saddle);
            let lambda = 0.5 * (a + d)
                + (0.25 * (a - d).powi(2) + b * c).sqrt() * if unstable { 1.0 } else { -1.0 };
            let v = if (lambda - a).abs() > (lambda - d).abs() {
                [b, lambda - a]
            } else {
                [lambda - d, c]
            };
            let (centre, v) = (
                plane.share(saddle),
                [0, 1].map(|k| v[k] / (plane.window[k][1] - plane.window[k][0])),
            );
            for side in [OFF_SADDLE, -OFF_SADDLE] {
                let start = [0, 1].map(|k| centre[k] + side * v[k] / distance(v, [0.0; 2]));
                let mut line = plane.follow(start, unstable, [5.0, 1.0], |line| {
                    line.len() > 25 && metric.distance(line[line.len() - 1], centre) < STRIDE
                });
                if !unstable {
                    line.reverse();
                }
                lines.extend((line.len() > 2).then(|| plane.placed(line)));
            }
        }
        lines
    })
}

/// The limit cycles that solutions from `seeds` run into, forwards (stable) or backwards in time.
pub fn cycles(plane: &mut Plane, seeds: &[Xy]) -> Vec<(Vec<Xy>, bool)> {
    let (metric, mut found) = (plane.metric(), Vec::<(Vec<Xy>, bool)>::new());
    for (&seed, forwards) in seeds.iter().flat_map(|seed| [(seed, true), (seed, false)]) {
        let known = |found: &[(Vec<Xy>, bool)], point: Xy| {
            found.iter().any(|(cycle, stable)| {
                *stable == forwards && cycle.iter().any(|&on| metric.distance(on, point) < STRIDE)
            })
        };
        let approach = plane.follow(plane.share(seed), forwards, [60.0, 30.0], |line| {
            line.len() % 100 == 0 && known(&found, line[line.len() - 1])
        });
        let end = approach[approach.len() - 1];
        if (approach.len() as f64) * STRIDE < 60.0 || known(&found, end) {
            continue;
        }
        let mut cycle =
            plane.follow(end, forwards, [30.0, 30.0], |line| closes(metric, line, CLOSED_CYCLE));
        // Around a centre every orbit is closed, and the seed's own is no limit.
        if closes(metric, &cycle, CLOSED_CYCLE)
            && !closes(
                metric,
                &plane.follow(plane.share(seed), forwards, [30.0, 30.0], |line| {
                    closes(metric, line, CLOSED_CYCLE)
                }),
                CLOSED_CYCLE,
            )
        {
            let last = cycle.len() - 1;
            cycle[last] = metric.beside(end, cycle[last]);
            if !forwards {
                cycle.reverse();
            }
            found.push((cycle, forwards));
        }
    }
    found.into_iter().map(|(cycle, stable)| (plane.placed(cycle), stable)).collect()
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
    avoid.iter().copied().flatten().for_each(|&point| take(&mut taken, plane.share(point)));

    let mut lines = Vec::new();
    // The plastic-number sequence covers the square evenly at every length.
    let work = &plane.dynamics.system.work;
    for k in (0..600).map(f64::from).take_while(|_| !work.is_cancelled()) {
        let seed = [0.754_877_666_246_692_7, 0.569_840_290_998_053_2]
            .map(|step| (0.43 + k * step).fract());
        if crowded(&taken, seed, 1.9) || !plane.allows(plane.at(seed)) {
            continue;
        }
        let mut stop = |line: &[Xy]| {
            let (last, earlier) = (line[line.len() - 1], &line[..line.len().saturating_sub(40)]);
            // A spiral ends where its turns would run together; a closed orbit goes right round.
            let tight = earlier
                .iter()
                .skip(20)
                .step_by(2)
                .any(|&point| metric.distance(point, last) < 3.0 * STRIDE);
            closes(metric, line, LOOKS_CLOSED) || tight || crowded(&taken, last, 0.45)
        };
        let ahead = plane.follow(seed, true, [6.0, 0.0], &mut stop);
        let mut line = if closes(metric, &ahead, LOOKS_CLOSED) {
            vec![seed]
        } else {
            plane.follow(seed, false, [6.0, 0.0], &mut stop)
        };
        line.reverse();
        line.extend(&ahead[1..]);
        if line.len() as f64 * STRIDE > 0.15 {
            line.iter().step_by(2).for_each(|&point| take(&mut taken, point));
            lines.push(plane.placed(line));
        }
    }
    lines
}
