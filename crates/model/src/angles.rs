//! Variables of period 2π.

use std::f64::consts::{PI, TAU};

use crate::tolerance::{ON_THE_CUT, SAME_AFTER_A_TURN};
use crate::{Interval, Kind, Model, Node, Unary};

/// A variable that lives on a circle.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Angle {
    pub variable: usize,
    /// Where the turn begins in which its values are given.
    pub low: f64,
}

impl Angle {
    pub fn turn(self) -> Interval {
        Interval { low: self.low, high: self.low + TAU }
    }

    /// The same angle within its turn. On the cut it is the end nearer to zero, and π before −π.
    pub fn wrapped(self, x: f64) -> f64 {
        let Interval { low, high } = self.turn();
        let inside = Self::nearest(x, low + PI);
        match (inside - low).min(high - inside) < ON_THE_CUT {
            true if low.abs() < high.abs() - ON_THE_CUT => low,
            true => high,
            false => inside,
        }
    }

    /// The angle x, moved by whole turns to within π of `target`.
    pub fn nearest(x: f64, target: f64) -> f64 {
        x + TAU * ((target - x) / TAU).round()
    }
}

impl Model {
    pub fn angle(&self, variable: usize) -> Option<Angle> {
        self.angles.iter().copied().find(|angle| angle.variable == variable)
    }

    /// The state with each angle within its turn.
    pub fn wrapped(&self, state: &[f64]) -> Vec<f64> {
        let mut state = state.to_vec();
        for angle in &self.angles {
            state[angle.variable] = angle.wrapped(state[angle.variable]);
        }
        state
    }

    /// The first equation that changes when `variable` grows by 2π. The next value of a map's angle
    /// may move by whole turns.
    pub(crate) fn changed_by_a_turn(&self, variable: usize) -> Option<usize> {
        let changes = |(i, [before, after]): (usize, [f64; 2])| {
            let on_circle = self.kind == Kind::Map && (i == variable || self.angle(i).is_some());
            let after = if on_circle { Angle::nearest(after, before) } else { after };
            (after - before).abs() > SAME_AFTER_A_TURN * (1.0 + before.abs())
        };
        self.around_a_turn(variable).filter(|&own| changes(own)).map(|own| own.0).min()
    }

    /// Each right-hand side before and after that turn, at a few arbitrary states, times and
    /// parameters. A parameter may be a whole number on purpose, unless it is varied.
    fn around_a_turn(&self, variable: usize) -> impl Iterator<Item = (usize, [f64; 2])> {
        let n = self.variables.len();
        (0..4usize).flat_map(move |draw| {
            let share = |input: usize| 0.5 + 0.45 * ((1 + 7 * draw + input * input) as f64).sin();
            let value = |input: usize| match self.vary.iter().find(|v| n + v.parameter == input) {
                Some(vary) => vary.range.at(share(input)),
                None if input < n || input == self.time_input() => 3.0 * share(input),
                None => self.input_value(input, &[]),
            };
            let [before, after] = [0.0, TAU].map(|turn| {
                let moved = |input| value(input) + if input == variable { turn } else { 0.0 };
                self.graph.values(&self.rates, moved)
            });
            let both = move |rate: &crate::Expr| [before[rate.index()], after[rate.index()]];
            self.rates.iter().map(both).enumerate()
        })
    }

    /// The variables without bounds that are in a sine, a cosine or a tangent, and in which the
    /// equations have period 2π, though they are not declared angles.
    pub fn undeclared_angles(&self) -> Vec<usize> {
        let graph = &self.graph;
        let argument = |part| match graph.node(part) {
            Node::Unary(Unary::Sin | Unary::Cos | Unary::Tan, argument) => Some(argument),
            _ => None,
        };
        let arguments = Vec::from_iter(graph.parts(&self.rates).into_iter().filter_map(argument));
        let mut found = graph.inputs(&arguments);
        found.retain(|&i| {
            let is_free = |bounds: &Interval| bounds.low.is_infinite() && bounds.high.is_infinite();
            self.bounds.get(i).is_some_and(is_free) && self.angle(i).is_none()
        });
        found.sort_unstable();
        // The next value of one angle of a map may hold another.
        let mut trial = self.clone();
        loop {
            trial.angles.clone_from(&self.angles);
            trial.angles.extend(found.iter().map(|&variable| Angle { variable, low: -PI }));
            let count = found.len();
            found.retain(|&i| trial.changed_by_a_turn(i).is_none());
            if found.len() == count {
                return found;
            }
        }
    }

    /// The rotation number of a solution along which each angle advances by these many turns in
    /// this many steps of a map or periods of a forcing. For an autonomous flow it is the turns of
    /// the first angle for each of the second. A map that reduces its own angle hides the turns.
    pub fn rotation_number(&self, turns: &[f64], periods: Option<f64>) -> Option<f64> {
        let first = self.angles.first()?.variable;
        let keeps_turns = |(i, [before, after]): (usize, [f64; 2])| {
            i != first || ((after - before) / TAU).round() == 1.0
        };
        (self.kind == Kind::Flow || self.around_a_turn(first).all(keeps_turns)).then_some(())?;
        let per = periods.or(turns.get(1).copied())?;
        Some(turns.first()? / per + 0.0).filter(|number| number.is_finite())
    }
}
