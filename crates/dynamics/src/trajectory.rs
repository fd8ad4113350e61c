//! One solution from its start.

use bifurca_model::{Evaluator, Expr, Function, Graph, Kind};
use bifurca_numerics::ode::{Halt, Integrator, Ode};
use bifurca_numerics::{BLOWN_UP, find_root};

use crate::Dynamics;
use crate::tolerance::{PEAK_TIME, SIMULATION_ERROR, STEPS_IN_A_PERIOD};

/// A simulation has at least this many points, and is thinned out above a hundred times as many.
const FEWEST_POINTS: f64 = 1000.0;
const MOST_POINTS: usize = 100_000;
/// Many variables get fewer points, which keeps a saved result to some tens of megabytes.
const MOST_VALUES: usize = 2_000_000;
const MOST_STEPS: usize = 50_000_000;

#[derive(Debug, Clone, Default)]
pub struct Trajectory {
    pub times: Vec<f64>,
    pub states: Vec<Vec<f64>>,
    /// Why it ended early.
    pub halt: Option<Halt>,
    /// Whether the stiff method was used.
    pub stiff: bool,
}

impl Trajectory {
    /// Keeps every `stride`th point, and doubles the stride whenever there are too many.
    fn record(&mut self, t: f64, state: &[f64], (count, stride): &mut (usize, usize)) {
        if count.is_multiple_of(*stride) {
            self.times.push(t);
            self.states.push(state.to_vec());
        }
        *count += 1;
        if self.times.len() > MOST_POINTS.min(MOST_VALUES / state.len()) {
            self.times = self.times.iter().step_by(2).copied().collect();
            self.states = self.states.drain(..).step_by(2).collect();
            *stride *= 2;
        }
    }

    /// Without what comes before this time. Its last point always stays.
    pub fn after(mut self, time: f64) -> Self {
        let first =
            self.times.partition_point(|&t| t < time).min(self.times.len().saturating_sub(1));
        self.times.drain(..first);
        self.states.drain(..first);
        self
    }

    fn finish(mut self, t: f64, state: &[f64]) -> Self {
        if self.times.last() != Some(&t) && state.iter().all(|x| x.is_finite()) {
            self.record(t, state, &mut (0, 1));
        }
        self
    }
}

/// The solution from `start` until time `until`. After each step `watch` is given the time and a
/// way to the state at any time within the step.
pub fn simulate(
    dynamics: &Dynamics,
    start: &[f64],
    until: f64,
    mut watch: impl FnMut([f64; 2], &dyn Fn(f64, &mut [f64])),
) -> Trajectory {
    let (mut field, mut path, mut pace) = (dynamics.field(0.0), Trajectory::default(), (0, 1));
    let (mut state, mut t) = (start.to_vec(), 0.0);
    path.record(0.0, start, &mut pace);
    if dynamics.model.kind == Kind::Map {
        let mut next = state.clone();
        while t < until {
            if dynamics.system.work.is_cancelled() {
                path.halt = Some(Halt::Cancelled);
                break;
            }
            field.rates(t, &state, &mut next);
            if !next.iter().all(|x| x.abs() < BLOWN_UP) {
                path.halt =
                    Some(if next.iter().any(|x| x.is_nan()) { Halt::Stuck } else { Halt::BlowUp });
                break;
            }
            std::mem::swap(&mut state, &mut next);
            t += 1.0;
            watch([t - 1.0, t], &|_, out| out.copy_from_slice(&state));
            path.record(t, &state, &mut pace);
        }
        return path.finish(t, &state);
    }

    let mut integrator = dynamics.integrator(start.to_vec(), SIMULATION_ERROR, true);
    // A smooth pulse gives no sign of itself from afar, so forced steps stay short.
    if dynamics.forced {
        integrator.longest_step = (until / (4.0 * FEWEST_POINTS))
            .min(dynamics.period(0.0).map_or(f64::INFINITY, |period| period / STEPS_IN_A_PERIOD));
    }
    // The time reached a million steps ago, to tell when steps have become hopelessly short.
    let mut milestone = 0.0;
    while integrator.t < until {
        path.halt = integrator.step(&mut field, until).err();
        if integrator.steps % 1_000_000 == 999_999 {
            let pace = (integrator.t - std::mem::replace(&mut milestone, integrator.t)) / 1e6;
            path.halt = path.halt.or((pace * (MOST_STEPS as f64) < until).then_some(Halt::Stuck));
        }
        if path.halt.is_some() {
            break;
        }
        let (from, to) = (integrator.previous_t, integrator.t.min(until));
        watch([from, to], &|t, out| integrator.state_at(t, out));
        let pieces = ((to - from) * FEWEST_POINTS / until).ceil();
        for k in 1..=pieces as usize {
            let t = if k == pieces as usize { to } else { from + (to - from) * k as f64 / pieces };
            integrator.state_at(t, &mut state);
            path.record(t, &state, &mut pace);
        }
        path.stiff |= integrator.is_stiff();
    }
    path.finish(integrator.t.min(until), &integrator.y)
}

/// A quantity and its rate of change along solutions, to find its local maxima.
#[derive(Debug)]
pub struct Peaks(Function);

impl Peaks {
    /// `quantity` is an expression of `graph`, which extends the model's.
    pub fn new(dynamics: &Dynamics, mut graph: Graph, quantity: Expr) -> Self {
        let model = dynamics.model;
        let rate = |_: &mut Graph, input: usize| {
            model.rates.get(input).copied().or((input == model.time_input()).then_some(Expr::ONE))
        };
        let slope = graph.along(&[quantity], rate)[0];
        Self(model.compile(&graph, &[quantity, slope], &[dynamics.parameter]))
    }

    pub fn finder(&self, parameter: f64) -> PeakFinder<'_> {
        PeakFinder { evaluator: self.0.evaluator(), parameter, state: Vec::new(), z: Vec::new() }
    }
}

#[derive(Debug)]
pub struct PeakFinder<'a> {
    evaluator: Evaluator<'a>,
    parameter: f64,
    /// The state at the time last asked about.
    pub state: Vec<f64>,
    z: Vec<f64>,
}

impl PeakFinder<'_> {
    /// The quantity and its slope. `length` is that of the states that `state_at` writes, of which
    /// the first `n` are the variables.
    pub fn at(
        &mut self,
        t: f64,
        [n, length]: [usize; 2],
        state_at: &dyn Fn(f64, &mut [f64]),
    ) -> [f64; 2] {
        self.state.resize(length, 0.0);
        state_at(t, &mut self.state);
        self.z.clear();
        self.z.extend(self.state[..n].iter().chain([&self.parameter]));
        self.evaluator.time = t;
        let both = self.evaluator.value(&self.z);
        [both.get(0), both.get(1)]
    }

    /// The time and the height of a maximum within one step.
    pub fn within(
        &mut self,
        step: [f64; 2],
        lengths: [usize; 2],
        state_at: &dyn Fn(f64, &mut [f64]),
    ) -> Option<[f64; 2]> {
        let [from, to] = step.map(|t| (t, self.at(t, lengths, state_at)[1]));
        let t = (from.1 > 0.0 && to.1 <= 0.0)
            .then(|| {
                find_root(
                    |t| Some(self.at(t, lengths, state_at)[1]),
                    from,
                    to,
                    PEAK_TIME * (to.0 - from.0),
                )
            })?
            .ok()?;
        Some([t, self.at(t, lengths, state_at)[0]])
    }

    pub(crate) fn in_last_step(&mut self, integrator: &Integrator, n: usize) -> bool {
        self.within([integrator.previous_t, integrator.t], [n, integrator.y.len()], &|t, out| {
            integrator.state_at(t, out)
        })
        .is_some()
    }
}
