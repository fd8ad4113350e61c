//! A solution of a map or a forced flow, seen once in each period.

use std::ops::RangeInclusive;

use bifurca_dynamics::Dynamics;

use super::Start;
use super::runner::Runner;
use crate::coordinates::{Clock, jumps};
use crate::mesh::{DEGREE, Mesh};
use crate::seed::Seed;
use crate::tolerance::search::{LEAST_STROBED_SWING, NEAR_RETURN};

const SETTLING_PERIODS: usize = 60;
const INTERVALS_IN_A_PERIOD: usize = 32;

/// A solution that is back near its start after some periods, and after no fewer.
#[derive(Clone)]
pub(crate) struct NearReturn<'a> {
    pub start: Start<'a>,
    pub turns: usize,
    /// Its distance from the start then, over the least before.
    pub miss: f64,
}

impl<'a> NearReturn<'a> {
    pub fn guess(&self) -> Option<Seed<'a>> {
        let start = Start { coordinates: self.start.coordinates.apart(), ..self.start.clone() };
        Runner::new(&start).recorded_periods(self.turns)
    }
}

/// An even mesh for so many periods, with an end wherever the forcing jumps.
pub(crate) fn forced_mesh(dynamics: &Dynamics, parameter: f64, turns: usize) -> Mesh {
    let count = INTERVALS_IN_A_PERIOD * turns;
    Mesh::uniform(count, DEGREE).adapted(
        &vec![1.0; count],
        count,
        &jumps(dynamics, parameter, turns),
    )
}

/// One period of the solution, once it has had time to settle.
pub(crate) fn after_transient<'a>(start: &Start<'a>) -> Option<Seed<'a>> {
    let mut runner = Runner::new(start);
    runner.run_periods(SETTLING_PERIODS)?;
    runner.recorded_periods(1)
}

impl<'a> Runner<'_, 'a> {
    fn advance_to(&mut self, periods: f64) -> Option<()> {
        (self.period.is_normal() && self.period > 0.0).then_some(())?;
        while self.integrator.t < periods * self.period {
            self.step(periods * self.period)?;
        }
        Some(())
    }

    fn run_periods(&mut self, count: usize) -> Option<()> {
        for _ in 0..count {
            self.advance_to(self.samples.len() as f64)?;
            self.samples.push(self.integrator.y.to_vec());
        }
        Some(())
    }

    /// Runs for so many periods, and gives the orbit of the fewest `turns` after which it then
    /// repeats to within `gap`. The inner None is for a solution that does not.
    pub fn repeat(
        &mut self,
        count: usize,
        gap: f64,
        turns: RangeInclusive<usize>,
    ) -> Option<Option<Seed<'a>>> {
        self.run_periods(count)?;
        let (swings, last) = (self.swings(0, LEAST_STROBED_SWING), self.samples.len() - 1);
        let repeats = |&k: &usize| {
            (0..k.max(2)).all(|j| {
                self.distance([&self.samples[last - j], &self.samples[last - j - k]], &swings) < gap
            })
        };
        let found = turns.filter(|k| (1..=last / 2).contains(k)).find(repeats);
        Some(found.and_then(|turns| Runner::new(&self.here()).recorded_periods(turns)))
    }

    /// The next periods of the solution, as an orbit.
    fn recorded_periods(&mut self, turns: usize) -> Option<Seed<'a>> {
        let (coordinates, parameter) = (&self.start.coordinates, self.start.parameter);
        let (since, before) = ((self.samples.len() - 1) as f64, self.integrator.clone());
        let mut on = |mesh: Mesh| {
            let (mut nodes, span) = (Vec::new(), turns as f64);
            self.integrator = before.clone();
            for node in 0..mesh.nodes() {
                let periods = span * mesh.phase(node);
                self.advance_to(since + if mesh.degree == 1 { periods.round() } else { periods })?;
                nodes.extend(&*self.integrator.y);
            }
            self.advance_to(since + span)?;
            Some(Seed::through(
                coordinates.clone(),
                mesh,
                [&nodes, &self.integrator.y],
                [span, parameter],
            ))
        };
        if coordinates.clock == Clock::Steps {
            return on(Mesh::uniform(turns, 1));
        }
        on(forced_mesh(coordinates.dynamics, parameter, turns))
    }

    /// For each period from 2 to `longest`, where the solution has come nearest to repeating with
    /// it. A long transient passes by the subharmonics, stable or not, whose size it then has.
    pub fn near_returns(&self, longest: usize) -> Vec<NearReturn<'a>> {
        let mut best: Vec<(f64, usize)> = vec![(NEAR_RETURN, usize::MAX); longest + 1];
        let sizes =
            Vec::from_iter((0..self.start.u.len()).map(|k| self.start.coordinates.size(k, 0.0)));
        for (j, window) in
            (0..self.samples.len()).filter(|_| longest > 1).map(|j| (j, &self.samples[j..]))
        {
            let window = &window[..window.len().min(longest + 1)];
            let mut swings = Vec::from_iter(sizes.iter().map(|size| LEAST_STROBED_SWING * size));
            for turns in 1..window.len() {
                for (k, swing) in swings.iter_mut().enumerate() {
                    *swing = swing.max(
                        self.start.coordinates.change(k, window[0][k], window[turns][k]).abs(),
                    );
                }
                let apart = |k: usize| self.distance([&window[0], &window[k]], &swings);
                let miss = apart(turns);
                if turns > 1 && miss < best[turns].0 {
                    let before = (1..turns).map(apart).fold(f64::MAX, f64::min);
                    if before > LEAST_STROBED_SWING && miss < best[turns].0 * before {
                        best[turns] = (miss / before, j);
                    }
                }
            }
        }
        let near_return = |(turns, &(miss, j)): (usize, &(f64, usize))| {
            let start = Start { u: self.samples.get(j)?.clone(), ..self.start.clone() };
            Some(NearReturn { start, turns, miss })
        };
        best.iter().enumerate().filter_map(near_return).collect()
    }
}
