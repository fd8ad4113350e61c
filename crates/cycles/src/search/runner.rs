//! One solution of a search, followed in the coordinates of orbits, a round at a time.

use bifurca_dynamics::Field;
use bifurca_dynamics::tolerance::{FIRST_STEP, LONG_TIME, STEPS_IN_A_PERIOD};
use bifurca_model::{Angle, Evaluator, Interval};
use bifurca_numerics::ode::{Integrator, Ode};

use super::Start;
use crate::coordinates::{Atlas, Clock};
use crate::seed::Seed;
use crate::tolerance::branch::DYING_OUT;
use crate::tolerance::orbit::SCARCE;
use crate::tolerance::search::{
    COMING_TO_REST, DRIFTING, ESCAPED, JUST_PRESENT, SEARCH_ERROR, SEARCH_FLOORS, STRAYED,
    STROBE_ERROR, TINY_GUESS, WANING,
};

/// The work of a step of a map, an explicit step and an implicit one, as a part of linearising one
/// interval.
const STEP_WORK: [f64; 3] = [0.04, 0.2, 1.0];
/// No solution takes more steps, whatever its rounds.
const MOST_STEPS: usize = 60_000;

/// The least and the greatest value of each coordinate, and of each variable.
#[derive(Clone)]
struct Extent {
    coordinates: Vec<[f64; 2]>,
    variables: Vec<[f64; 2]>,
}

pub(super) struct Runner<'r, 'a> {
    pub start: &'r Start<'a>,
    pub field: Field<'r>,
    /// For a map it only holds the state.
    pub integrator: Integrator,
    /// That of a forcing, in the model's time.
    pub period: f64,
    /// The coordinates at the start of each period of a forcing or a map.
    pub samples: Vec<Vec<f64>>,
    /// How many samples there were at the end of each round.
    pub sampled: Vec<usize>,
    pub has_been_stiff: bool,
    state: Evaluator<'r>,
    /// The coordinates and the parameter, and the variables.
    now: [Vec<f64>; 2],
    steps: usize,
    work: f64,
    /// Of each round, the present one last.
    extents: Vec<Extent>,
}

impl<'r, 'a> Runner<'r, 'a> {
    pub fn new(start: &'r Start<'a>) -> Self {
        let (coordinates, system) = (&start.coordinates, start.coordinates.system);
        let period = coordinates.clock.unit(coordinates.dynamics, start.parameter);
        let sizes = (0..start.u.len()).map(|k| coordinates.size(k, 0.0)).collect();
        let first_step = FIRST_STEP * system.natural_time * if start.forwards { 1.0 } else { -1.0 };
        let error = if coordinates.clock == Clock::Free { SEARCH_ERROR } else { STROBE_ERROR };
        let mut integrator = Integrator::new(0.0, start.u.clone(), sizes, first_step, error);
        for (k, &(i, logarithmic)) in coordinates.kept.iter().enumerate() {
            let floor = SEARCH_FLOORS[usize::from(system.domain[i].low >= 0.0)];
            integrator.floors[k] = floor * system.natural[i];
            if logarithmic {
                integrator.hold_absolutely(k);
            }
        }
        coordinates.angles.iter().for_each(|&k| integrator.hold_as_angle(k));
        if coordinates.clock == Clock::Forced {
            integrator.longest_step = period.abs().max(f64::MIN_POSITIVE) / STEPS_IN_A_PERIOD;
        }
        let mut runner = Self {
            start,
            field: coordinates.dynamics.field_of(&coordinates.field, start.parameter),
            integrator,
            period,
            samples: vec![start.u.clone()],
            sampled: Vec::new(),
            state: coordinates.state.evaluator(),
            now: [vec![start.parameter; start.u.len() + 1], vec![0.0; system.n]],
            steps: 0,
            has_been_stiff: false,
            work: 0.0,
            extents: Vec::new(),
        };
        runner.end_round();
        runner
    }

    pub fn steps(&self) -> usize {
        self.steps
    }

    pub fn cost(&self) -> usize {
        self.start.coordinates.work.spent() + self.work as usize
    }

    /// The time by which an autonomous solution has done all that it will.
    pub fn horizon(&self) -> f64 {
        LONG_TIME
            * self.start.coordinates.system.natural_time
            * if self.start.forwards { 1.0 } else { -1.0 }
    }

    pub fn here(&self) -> Start<'a> {
        Start { u: self.integrator.y.to_vec(), ..self.start.clone() }
    }

    /// Takes a step, not beyond `end`. None if the solution leaves the bounds, or closes in on an
    /// equilibrium.
    pub fn step(&mut self, end: f64) -> Option<()> {
        let Self { start, field, integrator, state, now: [z, x], .. } = self;
        let (coordinates, system, r) =
            (&start.coordinates, start.coordinates.system, start.u.len());
        self.steps += 1;
        self.has_been_stiff |= integrator.is_stiff();
        self.work += STEP_WORK
            [usize::from(coordinates.clock != Clock::Steps) + usize::from(integrator.is_stiff())];
        (self.steps < MOST_STEPS && integrator.t != end).then_some(())?;
        if coordinates.clock == Clock::Steps {
            z[..r].copy_from_slice(&integrator.y);
            field.rates(0.0, &z[..r], &mut integrator.y);
            integrator.t = end;
        } else {
            integrator.step(field, end).ok()?;
        }
        z[..r].copy_from_slice(&integrator.y);
        state.value(z).write(x);
        let extent = self.extents.last_mut()?;
        let all =
            extent.coordinates.iter_mut().zip(&*z).chain(extent.variables.iter_mut().zip(&*x));
        all.for_each(|([low, high], &value)| (*low, *high) = (low.min(value), high.max(value)));

        // In the jump of a relaxation cycle a variable is far above the size that the slow motion gives it.
        let farthest = if self.has_been_stiff { ESCAPED.powi(2) } else { ESCAPED };
        let inside = |i: usize| {
            let (Interval { low, high }, size) = (system.domain[i], system.natural[i]);
            (x[i].abs() < farthest * size || system.is_angle(i))
                && (low - STRAYED * size..=high + STRAYED * size).contains(&x[i])
        };
        let is_at = |end: &Vec<f64>| {
            let near = |i: usize| match end[i] {
                at if system.is_angle(i) => Angle::nearest(x[i] - at, 0.0).abs() < COMING_TO_REST,
                0.0 => x[i].abs() < COMING_TO_REST * 0.1 * system.natural[i],
                at => (x[i] - at).abs() < COMING_TO_REST * at.abs(),
            };
            (0..system.n).all(near)
        };
        ((0..system.n).all(inside) && !start.ends.iter().any(is_at)).then_some(())
    }

    /// Begins the extremes again.
    pub fn end_round(&mut self) {
        let empty = |count: usize| vec![[f64::MAX, f64::MIN]; count];
        let (coordinates, variables) = (empty(self.start.u.len()), empty(self.now[1].len()));
        self.extents.push(Extent { coordinates, variables });
        self.sampled.push(self.samples.len());
    }

    /// The round that ended so many rounds ago; 0 is the present one.
    fn extent(&self, ago: usize) -> Option<&Extent> {
        self.extents.iter().rev().nth(ago)
    }

    /// The extremes of the variables in the last round.
    pub fn extremes(&self) -> Vec<[f64; 2]> {
        self.extent(1).map_or(Vec::new(), |extent| extent.variables.clone())
    }

    /// What each coordinate is measured by: its swing in that round, or at least this part of its
    /// size. A waning population does not count.
    pub fn swings(&self, ago: usize, least: f64) -> Vec<f64> {
        let coordinates = &self.start.coordinates;
        let swing = |k: usize| {
            let [low, high] = self.extent(ago).map_or([0.0; 2], |own| own.coordinates[k]);
            match () {
                _ if self.is_waning(k) => f64::INFINITY,
                _ if coordinates.angles.contains(&k) => 1.0,
                _ => (high - low).max(least * coordinates.size(k, high)),
            }
        };
        (0..coordinates.dimension()).map(swing).collect()
    }

    /// The distance between two points, in these swings.
    pub fn distance(&self, [a, b]: [&[f64]; 2], swings: &[f64]) -> f64 {
        let apart = |k: usize| self.start.coordinates.change(k, a[k], b[k]).abs() / swings[k];
        (0..swings.len()).map(apart).fold(0.0, f64::max)
    }

    /// Whether coordinate k is a population whose peak has fallen in each of so many rounds.
    fn has_fallen(&self, k: usize, rounds: usize) -> bool {
        let peak = |ago: usize| self.extent(ago).map_or(f64::NAN, |own| own.coordinates[k][1]);
        self.start.coordinates.kept[k].1
            && (1..=rounds).all(|ago| peak(ago) < peak(ago + 1) - WANING)
    }

    /// In logarithms a population that dies out never repeats. Whether it does die out is left to
    /// the multipliers of the orbit without it.
    fn is_waning(&self, k: usize) -> bool {
        let (coordinates, i) = (&self.start.coordinates, self.start.coordinates.kept[k].0);
        let is_scarce = |own: &Extent| own.variables[i][1] < SCARCE * coordinates.system.natural[i];
        self.has_fallen(k, 1) && self.extent(1).is_some_and(is_scarce)
    }

    pub fn without_waning(&self, atlas: &Atlas<'a>, guess: Seed<'a>) -> Seed<'a> {
        let (mut peaks, kept) = (guess.peaks(), &self.start.coordinates.kept);
        (0..kept.len()).filter(|&k| self.is_waning(k)).for_each(|k| peaks[kept[k].0] = 0.0);
        guess.with_peaks(atlas, &peaks)
    }

    /// Whether in the last round every variable has kept nearer to an equilibrium at which it may
    /// come to rest, by this factor, than in the round before.
    pub fn closes_in(&self, part: f64) -> bool {
        let (Some(now), Some(before)) = (self.extent(1), self.extent(2)) else { return false };
        let system = self.start.coordinates.system;
        self.start.ends.iter().any(|end| {
            (0..system.n).filter(|&i| !system.is_angle(i)).all(|i| {
                let [farthest, was] = [now, before]
                    .map(|own| own.variables[i].map(|x| (x - end[i]).abs()))
                    .map(|[a, b]| a.max(b));
                farthest < (part * was).max(COMING_TO_REST * end[i].abs())
            })
        })
    }

    /// Whether some variable has kept to other values in the last round than in the one before, or
    /// all swing much more.
    pub fn is_drifting(&self) -> bool {
        let (Some(now), Some(before)) = (self.extent(1), self.extent(2)) else { return false };
        let system = self.start.coordinates.system;
        let moving = (0..system.n).filter(|&i| {
            let [low, high] = now.variables[i];
            let is_waning = self
                .start
                .coordinates
                .kept
                .iter()
                .position(|own| own.0 == i)
                .is_some_and(|k| self.is_waning(k));
            !system.is_angle(i) && !is_waning && high - low > TINY_GUESS * high.abs()
        });
        let changes = Vec::from_iter(moving.map(|i| {
            let [[a, b], [low, high]] = [before, now].map(|own| own.variables[i]);
            [0.5 * (low + high - a - b).abs() / (high - low), (high - low) / (b - a)]
        }));
        changes.iter().any(|[shift, _]| *shift > DRIFTING)
            || (!changes.is_empty() && changes.iter().all(|[_, growth]| *growth > 1.0 + DRIFTING))
    }

    /// Whether a population that was well present has been absent in the last round. Rounding can do
    /// that to one that would come back, as in 1 − exp(−P).
    pub fn has_lost_a_population(&self) -> bool {
        let (system, last) = (self.start.coordinates.system, self.extremes());
        (0..last.len()).filter(|&i| system.domain[i].low == 0.0).any(|i| {
            let has_had = |extent: &Extent| extent.variables[i][1] > DYING_OUT * system.natural[i];
            last[i][1] < JUST_PRESENT * system.natural[i] && self.extents.iter().any(has_had)
        })
    }

    /// Whether every swing of the last round is less than this part of that of the round before,
    /// or a population keeps falling and is not yet scarce. Under forcing it is the swing from one period to the next.
    pub fn is_dying_down(&self, part: f64) -> bool {
        let coordinates = &self.start.coordinates;
        let swing = |ago: usize, k: usize| {
            let [low, high] = match coordinates.clock {
                Clock::Free => self.extent(ago).map_or([0.0; 2], |own| own.coordinates[k]),
                _ => {
                    let [from, to] =
                        [ago + 1, ago].map(|ago| self.sampled[self.sampled.len() - ago]);
                    let values = self.samples[from..to].iter().map(|sample| sample[k]);
                    values.fold([f64::MAX, f64::MIN], |[low, high], x| [low.min(x), high.max(x)])
                }
            };
            high - low
        };
        let shrinks = |k: usize| {
            swing(1, k)
                < (part * swing(2, k)).max(TINY_GUESS * coordinates.size(k, self.integrator.y[k]))
        };
        let all = 0..coordinates.dimension();
        let trough =
            |ago: usize, k: usize| self.extent(ago).map_or(f64::NAN, |own| own.coordinates[k][0]);
        let fills_up = |k: usize| {
            coordinates.ceilings[k].is_finite()
                && (1..=3).all(|ago| trough(ago, k) > trough(ago + 1, k) + WANING)
        };
        let mut lasting = all.filter(|&k| !self.is_waning(k));
        lasting.clone().all(shrinks) || lasting.any(|k| self.has_fallen(k, 3) || fills_up(k))
    }
}
