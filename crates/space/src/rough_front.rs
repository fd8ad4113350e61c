//! A first picture of a front, from a simulation in a window that moves with it.

use bifurca_dynamics::Dynamics;
use bifurca_numerics::scaled_distance;

use crate::grid::Grid;
use crate::tolerance::{GROWING_STEP, ROUGHLY_AT_REST};
use crate::{Dispersion, Medium};

/// The window is this many of the longest lengths of diffusion, in so many points.
const WINDOW: f64 = 60.0;
const POINTS: [usize; 2] = [240, 700];
/// The simulation lasts this many of the slowest times.
const DURATION: f64 = 30.0;
const MOST_STEPS: usize = 1500;

/// States against z = x − ct, in order.
#[derive(Clone)]
pub(crate) struct RoughFront {
    pub places: Vec<f64>,
    pub states: Vec<Vec<f64>>,
    pub speed: f64,
}

impl RoughFront {
    /// From a step between these states, where changes take about the time 1/`rate` over this `length`.
    /// The grid also resolves the `last` state that the reaction leads to.
    pub fn simulated(
        medium: &Medium,
        [left, ahead]: [&[f64]; 2],
        last: &[f64],
        [rate, length]: [f64; 2],
        sizes: Vec<f64>,
    ) -> Option<Self> {
        let own = |state: &[f64]| Dispersion::at(medium, &[state, &[0.0]].concat());
        let thinnest = [left, ahead, last]
            .map(own)
            .iter()
            .flat_map(|own| {
                Vec::from_iter(
                    own.diffusion
                        .iter()
                        .enumerate()
                        .filter(|(_, d)| **d > 0.0)
                        .map(|(i, d)| (d / own.jacobian[(i, i)].abs().max(rate)).sqrt()),
                )
            })
            .fold(length, f64::min);
        let count = ((2.0 * WINDOW * length / thinnest) as usize).clamp(POINTS[0], POINTS[1]);
        let (spacing, middle) = (WINDOW * length / count as f64, count * 3 / 5);
        let states = (0..count).map(|j| if j < middle { left } else { ahead }.to_vec()).collect();
        let mut grid = Grid::new(medium, states, spacing, sizes, GROWING_STEP / rate);
        let (mut shifted, mut track) = (0, Vec::new());
        while grid.time < DURATION / rate && track.len() < MOST_STEPS {
            grid.advance(GROWING_STEP / rate)?;
            let distances = Vec::from_iter(
                grid.states.iter().map(|state| scaled_distance(state, ahead, &grid.sizes)),
            );
            let level = 0.5 * distances.iter().copied().fold(0.0, f64::max);
            let edge = distances
                .iter()
                .rposition(|&distance| distance > level)
                .filter(|&edge| edge + 1 < count)?;
            let share = (distances[edge] - level) / (distances[edge] - distances[edge + 1]);
            track.push([grid.time, (shifted as f64 + edge as f64 + share) * spacing]);
            let shift = edge as isize - middle as isize;
            let moved = |j: usize| match j.saturating_add_signed(shift) {
                from if from < count => grid.states[from].clone(),
                _ => ahead.to_vec(),
            };
            if shift.abs() > 3 {
                (grid.states, shifted) = ((0..count).map(moved).collect(), shifted + shift);
            }
        }
        let ([earlier, from], [now, to]) = (track[track.len() * 3 / 4], *track.last()?);
        let places = (0..count).map(|j| (shifted as f64 + j as f64) * spacing - to).collect();
        Some(Self { places, states: grid.states, speed: (to - from) / (now - earlier) })
    }

    /// The variables that are zero all along it.
    pub fn absent(&self) -> Vec<usize> {
        (0..self.states[0].len()).filter(|&i| self.states.iter().all(|own| own[i] == 0.0)).collect()
    }

    /// The same with its left end extended, in steps that stop at the times that `next` gives, until that
    /// gives none. So far behind, the profile is flat enough for each point to follow the equations without
    /// diffusion. It also says whether it got there.
    fn extended(
        &self,
        dynamics: &Dynamics,
        sizes: &[f64],
        mut next: impl FnMut(f64, &[f64]) -> Option<f64>,
    ) -> (Self, bool) {
        let (mut field, mut run) = (
            dynamics.field(0.0),
            dynamics.integrator(self.states[0].clone(), 0.01 * ROUGHLY_AT_REST, true),
        );
        run.floors.iter_mut().zip(sizes).for_each(|(floor, size)| *floor = ROUGHLY_AT_REST * size);
        let mut wake = Vec::new();
        let has_ended = loop {
            let Some(until) = next(run.t, &run.y) else { break true };
            if wake.len() > 4 * MOST_STEPS || run.step(&mut field, until).is_err() {
                break false;
            }
            wake.push((self.places[0] - self.speed.abs() * run.t, run.y.to_vec()));
        };
        let (mut places, mut states): (Vec<_>, Vec<_>) = wake.into_iter().rev().unzip();
        places.extend(&self.places);
        states.extend_from_slice(&self.states);
        (Self { places, states, speed: self.speed }, has_ended)
    }

    /// Extended to where it comes to rest, if that is soon.
    pub fn with_wake(&self, dynamics: &Dynamics, sizes: &[f64], rate: f64) -> Option<Self> {
        let (mut earlier, mut until) = (self.states[0].clone(), DURATION / rate);
        let (whole, has_ended) = self.extended(dynamics, sizes, |t, state| {
            if t >= until {
                (scaled_distance(state, &earlier, sizes) >= ROUGHLY_AT_REST).then_some(())?;
                (earlier, until) = (state.to_vec(), 2.0 * until);
            }
            Some(until)
        });
        has_ended.then_some(whole)
    }

    /// Extended for as long as the chief invader in that `direction` falls and can be seen, and then by a
    /// `margin`.
    pub fn with_first_decline(
        &self,
        dynamics: &Dynamics,
        direction: &[f64],
        sizes: &[f64],
        margin: f64,
    ) -> Self {
        let ahead = &self.states[self.states.len() - 1];
        let rank = |&i: &usize| {
            (
                ahead[i].abs() < ROUGHLY_AT_REST * sizes[i] && direction[i] > 0.0,
                (direction[i] / sizes[i]).abs().to_bits(),
            )
        };
        let k = (0..direction.len()).max_by_key(rank).unwrap_or(0);
        let height = |state: &[f64]| (state[k] - ahead[k]).abs();
        let peak = self.states.iter().map(|own| height(own)).fold(0.0, f64::max);
        // The window holds a margin already, unless something else diffuses much further.
        let beyond = (margin + self.places[0]).max(0.0) / self.speed;
        let (mut before, mut end) = (f64::INFINITY, f64::MAX);
        let next = |t: f64, state: &[f64]| {
            let now = height(state);
            if end == f64::MAX
                && (now >= std::mem::replace(&mut before, now) || now < ROUGHLY_AT_REST * peak)
            {
                end = t + beyond;
            }
            (t < end).then_some(end)
        };
        self.extended(dynamics, sizes, next).0
    }

    /// The state at z and its slope, by straight lines.
    pub fn at(&self, z: f64) -> [Vec<f64>; 2] {
        let j =
            self.places.partition_point(|&place| place <= z).clamp(1, self.places.len() - 1) - 1;
        let slopes = self.states[j]
            .iter()
            .zip(&self.states[j + 1])
            .map(|(a, b)| (b - a) / (self.places[j + 1] - self.places[j]));
        let slopes = Vec::from_iter(slopes);
        [
            self.states[j]
                .iter()
                .zip(&slopes)
                .map(|(u, slope)| u + slope * (z - self.places[j]))
                .collect(),
            slopes,
        ]
    }
}
