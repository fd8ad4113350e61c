//! The coordinates in which an orbit is sought.
//!
//! Variables that follow from conservation laws are left out, since each law would add a
//! multiplier 1. A population that can die out is taken in logarithms, so that it stays positive
//! and accurate through its troughs. If it can as little leave an upper bound h, as a share that
//! spreads by imitation, the logarithm is that of its odds: u = ln(x/(1 − x/h)).

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use bifurca_base::Work;
use bifurca_bifurcation::System;
use bifurca_dynamics::Dynamics;
use bifurca_model::{Angle, Expr, Function, Graph, Interval, Kind, Unary, Variation};
use bifurca_numerics::ode::Ode;
use bifurca_numerics::{Lu, Matrix};

use crate::logarithms::per_capita;
use crate::tolerance::orbit::SAME_JUMP;

/// For each coordinate, its variable and whether it is that variable's logarithm.
pub(crate) type Kept = Vec<(usize, bool)>;

/// What sets the period.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Clock {
    /// It is unknown.
    Free,
    /// The forcing, whose period is the unit of time.
    Forced,
    /// The steps of a map.
    Steps,
}

impl Clock {
    pub fn of(dynamics: &Dynamics) -> Self {
        match (dynamics.model.kind, dynamics.forced) {
            (Kind::Map, _) => Self::Steps,
            (Kind::Flow, true) => Self::Forced,
            (Kind::Flow, false) => Self::Free,
        }
    }

    /// The unit of periods, in the model's time.
    pub fn unit(self, dynamics: &Dynamics, parameter: f64) -> f64 {
        dynamics.period(parameter).filter(|_| self == Self::Forced).unwrap_or(1.0)
    }
}

#[derive(Debug, Clone)]
pub(crate) struct Coordinates<'a> {
    pub dynamics: &'a Dynamics<'a>,
    /// It says which parameters vary: that of the dynamics, and perhaps a second.
    pub system: &'a System,
    pub clock: Clock,
    /// Whether a parameter moves the jumps of the forcing.
    pub jumps_move: bool,
    pub kept: Kept,
    /// For each, the bound h of its odds, or infinity.
    pub ceilings: Vec<f64>,
    /// The coordinates that are angles.
    pub angles: Vec<usize>,
    /// The rates of the coordinates, or their next values, from the coordinates and the parameters.
    pub field: Arc<Function>,
    /// The same, in the unit of time of the [`Clock`].
    pub rates: Arc<Function>,
    /// Every variable, from the same.
    pub state: Arc<Function>,
    /// The unit of periods, in the model's time, from the same.
    pub unit: Arc<Function>,
    /// It counts the intervals that are linearised. Clones share the count.
    pub work: Work,
    /// Whether an orbit is described by the state at every node.
    pub keeps_all_states: bool,
}

impl<'a> Coordinates<'a> {
    pub fn new(dynamics: &'a Dynamics, system: &'a System, kept: Kept) -> Self {
        let (model, clock) = (dynamics.model, Clock::of(dynamics));
        let (n, r, m) = (system.n, kept.len(), system.varied.len());

        // The outputs: the rates, each law less its total, and the period.
        let (graph, mut outputs) = system.expressions(model, model.graph.clone());
        outputs[..n].copy_from_slice(&model.rates);
        outputs.push(model.forcing_period.filter(|_| clock == Clock::Forced).unwrap_or(Expr::ONE));
        let original = model.compile(&graph, &outputs, &system.varied);
        let mut graph = Graph::default();
        let ceiling = |&(i, logarithmic): &(usize, bool)| {
            if logarithmic && stays_at_ceiling(dynamics, i) {
                system.domain[i].high
            } else {
                f64::INFINITY
            }
        };
        let ceilings = Vec::from_iter(kept.iter().map(ceiling));
        // Beside its ceiling h − x would be all rounding, so it is written as h·dx/(x·du).
        let (mut state, mut rooms, mut pairs) =
            (vec![Expr::ZERO; n], vec![Expr::ONE; r], Vec::new());
        for (k, &(i, logarithmic)) in kept.iter().enumerate() {
            state[i] = graph.input(k);
            if logarithmic {
                state[i] = graph.unary(Unary::Exp, state[i]);
            }
            if ceilings[k].is_finite() {
                let (h, odds) = (graph.constant(ceilings[k]), state[i]);
                let share = graph.divide(odds, h);
                let whole = graph.add(Expr::ONE, share);
                rooms[k] = graph.divide(Expr::ONE, whole);
                state[i] = graph.multiply(odds, rooms[k]);
                let (share, gap) = (graph.divide(state[i], h), graph.multiply(h, rooms[k]));
                pairs.push([graph.subtract(Expr::ONE, share), rooms[k]]);
                pairs.push([graph.subtract(h, state[i]), gap]);
            }
        }
        let copy =
            |graph: &mut Graph, range: std::ops::Range<usize>, state: &[Expr], time: Expr| {
                let replace = |graph: &mut Graph, input: usize| match input.checked_sub(n) {
                    None => state[input],
                    Some(k) if k < m => graph.input(r + k),
                    Some(_) => time,
                };
                original.graph().copy_exchanging(graph, &original.outputs()[range], replace, &pairs)
            };
        // With the dependent variables at zero, each law falls short by what they must supply.
        let dependent: Vec<usize> = system.interior.row_of[n..].iter().flatten().copied().collect();
        let mut rest = copy(&mut graph, n..outputs.len(), &state, Expr::ZERO);
        let period = rest.pop().unwrap_or(Expr::ONE);
        let mut lu = Lu::of(Matrix::from_fn(dependent.len(), dependent.len(), |law, d| {
            system.laws[law].weights[dependent[d]]
        }));
        lu.factor(&[]);
        for (law, &shortfall) in rest.iter().enumerate().take(dependent.len()) {
            let mut shares: Vec<f64> =
                (0..dependent.len()).map(|other| -f64::from(other == law)).collect();
            lu.solve(&mut shares);
            for (&i, share) in dependent.iter().zip(shares) {
                let term = graph.times(share, shortfall);
                state[i] = graph.add(state[i], term);
            }
        }
        let logarithmic = Vec::from_iter(kept.iter().map(|own| own.1));
        let mut in_unit = |unit: Expr| {
            let time = graph.input(r + m);
            let time = graph.multiply(unit, time);
            let all = copy(&mut graph, 0..n, &state, time);
            let own = Vec::from_iter(kept.iter().map(|&(i, _)| all[i]));
            let rates = per_capita(&mut graph, &own, &logarithmic);
            let scaled = |(rate, &room): (Expr, &Expr)| {
                let once = graph.divide(rate, room);
                let twice = graph.divide(once, room);
                graph.multiply(unit, twice)
            };
            let rates = rates.into_iter().zip(&rooms).map(scaled).collect();
            Arc::new(Function::new(graph.clone(), rates, r + m))
        };
        let field = in_unit(Expr::ONE);
        let rates = if period == Expr::ONE { field.clone() } else { in_unit(period) };
        Self {
            keeps_all_states: false,
            dynamics,
            system,
            clock,
            jumps_move: clock == Clock::Forced
                && (dynamics.jumps_move()
                    || system.varied.get(1).is_some_and(|&own| jumps_move_with(dynamics, own))),
            angles: (0..r).filter(|&k| system.is_angle(kept[k].0)).collect(),
            kept,
            ceilings,
            field,
            rates,
            unit: Arc::new(Function::new(graph.clone(), vec![period], r + m)),
            state: Arc::new(Function::new(graph, state, r + m)),
            work: system.work.clone(),
        }
    }

    /// The same, with its own count of work.
    pub fn apart(&self) -> Self {
        Self { work: self.work.allowing(usize::MAX), ..self.clone() }
    }

    /// How many parameters vary.
    pub fn parameters(&self) -> usize {
        self.system.varied.len()
    }

    /// The range of each.
    pub fn ranges(&self) -> &[Interval] {
        &self.system.domain[self.system.n..]
    }

    /// The unit of periods at these parameters, in the model's time.
    pub fn unit(&self, parameters: &[f64]) -> f64 {
        match self.clock {
            Clock::Forced => self
                .unit
                .evaluator::<f64>()
                .value(&[&vec![0.0; self.dimension()], parameters].concat())
                .get(0),
            _ => 1.0,
        }
    }

    /// The [`jumps`] at these parameters.
    pub fn jumps(&self, parameters: &[f64], turns: usize) -> Vec<f64> {
        let (&[first, second], true) = (parameters, self.jumps_move) else {
            return jumps(self.dynamics, parameters[0], turns);
        };
        let (mut model, range) = (self.dynamics.model.clone(), self.ranges()[1]);
        model.values[self.system.varied[1]] =
            second.clamp(range.at(SAME_JUMP), range.at(1.0 - SAME_JUMP));
        let vary = Variation { parameter: self.dynamics.parameter, range: self.system.range() };
        jumps(&Dynamics::new(&model, Some(vary), &self.work), first, turns)
    }

    /// Every variable, from the coordinates and the parameters.
    pub fn variables(&self, u: &[f64], parameters: &[f64]) -> Vec<f64> {
        self.state.evaluator::<f64>().value(&[u, parameters].concat()).values().collect()
    }

    /// Whether orbits lie in a plane or on a cylinder, where there are neither tori nor chaos.
    pub fn is_planar(&self) -> bool {
        self.clock == Clock::Free && self.dimension() <= 2 && self.angles.len() < 2
    }

    /// The change of coordinate k between two values; for an angle, the shorter way round.
    pub fn change(&self, k: usize, from: f64, to: f64) -> f64 {
        if self.angles.contains(&k) { Angle::nearest(to - from, 0.0) } else { to - from }
    }

    pub fn dimension(&self) -> usize {
        self.kept.len()
    }

    pub fn of(&self, state: &[f64]) -> Vec<f64> {
        (0..self.dimension()).map(|k| self.coordinate(k, state[self.kept[k].0])).collect()
    }

    /// Coordinate k, where its variable is x.
    pub fn coordinate(&self, k: usize, x: f64) -> f64 {
        if self.kept[k].1 { (x / (1.0 - x / self.ceilings[k]).max(f64::EPSILON)).ln() } else { x }
    }

    /// Its derivative there.
    pub fn slope(&self, k: usize, x: f64) -> f64 {
        if self.kept[k].1 { 1.0 / (x * (1.0 - x / self.ceilings[k])) } else { 1.0 }
    }

    /// The size of coordinate k where it has this value: a change by as much is a large one.
    pub fn size(&self, k: usize, value: f64) -> f64 {
        let (i, logarithmic) = self.kept[k];
        if logarithmic || self.angles.contains(&k) {
            1.0
        } else {
            value.abs().max(self.system.natural[i])
        }
    }
}

fn jumps_move_with(dynamics: &Dynamics, parameter: usize) -> bool {
    let vary = Variation { parameter, range: dynamics.system.range() };
    Dynamics::new(dynamics.model, Some(vary), &dynamics.system.work).jumps_move()
}

/// Whether a variable has an upper bound at which its rate is zero, at a few arbitrary points.
fn stays_at_ceiling(dynamics: &Dynamics, i: usize) -> bool {
    let (system, mut random) = (&dynamics.system, fastrand::Rng::with_seed(0));
    let is_still = |k: u8| {
        let (mut z, mut rates) = (system.arbitrary_point(&mut random, 1.0), vec![0.0; system.n]);
        z[i] = system.domain[i].high;
        dynamics.field(z[system.n]).rates(f64::from(k).sqrt(), &z[..system.n], &mut rates);
        rates[i] == 0.0
    };
    system.domain[i].high.is_finite() && (0..4).all(is_still)
}

/// The phases within this many periods of the forcing at which it jumps or starts again.
pub(crate) fn jumps(dynamics: &Dynamics, parameter: f64, turns: usize) -> Vec<f64> {
    // At an end of the range a pulse often has no length, and beyond it no meaning.
    let [low, high] = [false, true].map(|upper| dynamics.system.just_inside_range(upper));
    let parameter = parameter.clamp(low, high);
    let Some(period) = dynamics.period(parameter).filter(|_| Clock::of(dynamics) == Clock::Forced)
    else {
        return Vec::new();
    };
    let mut field = dynamics.field(parameter);
    let times = std::iter::successors(Some(0.0), |&t| {
        field.next_jump(t + SAME_JUMP * period, period * (1.0 - SAME_JUMP))
    });
    let once: Vec<f64> = times.take(65).map(|t| t / period).collect();
    let all = (0..turns)
        .flat_map(|turn| once.iter().map(move |phase| (turn as f64 + phase) / turns as f64));
    all.skip(1).collect()
}

/// The coordinates that a model's orbits have needed, each compiled once.
#[derive(Debug)]
pub(crate) struct Atlas<'a> {
    pub dynamics: &'a Dynamics<'a>,
    pub system: &'a System,
    keeps_all_states: bool,
    may_die_out: OnceLock<Vec<bool>>,
    known: Mutex<Vec<Coordinates<'a>>>,
}

impl<'a> Atlas<'a> {
    pub fn new(dynamics: &'a Dynamics) -> Self {
        Self::keeping(dynamics, false)
    }

    pub fn keeping(dynamics: &'a Dynamics, keeps_all_states: bool) -> Self {
        Self {
            dynamics,
            system: &dynamics.system,
            keeps_all_states,
            may_die_out: OnceLock::new(),
            known: Mutex::default(),
        }
    }

    /// With the two parameters of `system` open.
    pub fn in_plane(dynamics: &'a Dynamics, system: &'a System) -> Self {
        Self { system, ..Self::new(dynamics) }
    }

    /// Coordinates for orbits that pass near the point z, with their own count of work.
    pub fn near(&self, z: &[f64]) -> Coordinates<'a> {
        let (system, is_flow) = (&self.dynamics.system, Clock::of(self.dynamics) != Clock::Steps);
        let logarithmic = |i: usize| {
            is_flow
                && z[i] > 0.0
                && (z[i] < system.domain[i].high || !stays_at_ceiling(self.dynamics, i))
                && system.domain[i].low == 0.0
                && self.may_die_out.get_or_init(|| system.may_vanish())[i]
        };
        let independent = (0..system.n).filter(|&i| system.interior.row_of[i].is_some());
        self.with(independent.map(|i| (i, logarithmic(i))).collect())
    }

    /// The coordinates that are these variables, or their logarithms.
    pub fn with(&self, kept: Kept) -> Coordinates<'a> {
        let mut known = self.known.lock().unwrap_or_else(PoisonError::into_inner);
        match known.iter().find(|other| other.kept == kept) {
            Some(coordinates) => coordinates.apart(),
            None => known
                .push_mut(Coordinates {
                    keeps_all_states: self.keeps_all_states,
                    ..Coordinates::new(self.dynamics, self.system, kept)
                })
                .apart(),
        }
    }
}
