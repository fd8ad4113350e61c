//! An orbit in the user's terms: its period, its stability, and enough states to draw it.

use std::f64::consts::TAU;

use bifurca_base::Estimate;

use crate::CyclePoint;
use crate::coordinates::{Clock, Coordinates};
use crate::moments::Moments;
use crate::orbit::Orbit;
use crate::tolerance::orbit::MARGINAL;

/// A saved orbit has about this many states for each turn.
const SAVED_STATES: usize = 24;

impl Orbit {
    /// `growth` is the logarithm of its largest multiplier.
    pub fn described(&self, coordinates: &Coordinates, growth: f64) -> CyclePoint {
        let (states, verdict) = (self.states(coordinates), Estimate::new(growth, MARGINAL));
        let outline = self.outline(coordinates, &states);
        CyclePoint {
            states: if coordinates.clock == Clock::Steps {
                states
            } else if coordinates.keeps_all_states {
                crate::LimitCycle::drawn(coordinates, self)
            } else {
                self.saved(coordinates, &states)
            },
            stable: verdict.is_negative(),
            marginal: verdict.may_be_zero(),
            growth,
            ..outline
        }
    }

    /// Only enough of a point to compare with a branch.
    pub fn outlined(&self, coordinates: &Coordinates) -> CyclePoint {
        self.outline(coordinates, &self.states(coordinates))
    }

    fn outline(&self, coordinates: &Coordinates, states: &[Vec<f64>]) -> CyclePoint {
        let parameter = self.parameter();
        CyclePoint {
            parameter,
            period: self.period() * coordinates.unit(self.parameters()),
            turns: self.turns,
            moments: Moments::of(coordinates, self, states),
            rotation: self.rotation(coordinates),
            states: Vec::new(),
            stable: false,
            marginal: false,
            event: None,
            growth: f64::NAN,
        }
    }

    /// The whole turns of each angle in a period. Those of a map add up from its steps.
    fn rotation(&self, coordinates: &Coordinates) -> Vec<i32> {
        let mut growth = self.drift.clone();
        if coordinates.clock == Clock::Steps && !coordinates.angles.is_empty() {
            let mut next = coordinates.field.evaluator::<f64>();
            for node in 0..self.mesh.nodes() {
                let z = Vec::from_iter(self.at_node(node).chain(self.parameters().iter().copied()));
                let images = next.value(&z).values().zip(&z);
                growth.iter_mut().zip(images).for_each(|(sum, (image, u))| *sum += image - u);
            }
        }
        coordinates.angles.iter().map(|&k| (growth[k] / TAU).round() as i32).collect()
    }

    /// Some of the `states` at the nodes, and those at the extremes of each variable and of all the
    /// infected together, in order.
    fn saved(&self, coordinates: &Coordinates, states: &[Vec<f64>]) -> Vec<Vec<f64>> {
        let at_node = |node: usize| (self.mesh.phase(node), states[node].clone());
        let every = states.len().div_ceil(SAVED_STATES * self.turns);
        let mut saved: Vec<(f64, Vec<f64>)> =
            (0..states.len()).step_by(every).map(at_node).collect();
        let (mut state, infected) =
            (coordinates.state.evaluator::<f64>(), &coordinates.dynamics.model.infected);
        let groups = (0..coordinates.system.n)
            .map(|i| vec![i])
            .chain((infected.len() > 1).then(|| infected.clone()));
        for (group, sign) in groups.flat_map(|group| [(group.clone(), 1.0), (group, -1.0)]) {
            let height = |state: &[f64]| sign * group.iter().map(|&i| state[i]).sum::<f64>();
            let (top, phase) =
                self.summit(&Vec::from_iter(states.iter().map(|state| height(state))));
            let u = self.at_phase(coordinates, phase).into_iter();
            let between: Vec<f64> =
                state.value(&Vec::from_iter(u.chain([self.parameter()]))).values().collect();
            // At a kink the node itself is the extreme.
            saved.push(if height(&between) > height(&states[top]) {
                (phase, between)
            } else {
                at_node(top)
            });
        }
        saved.sort_by(|a, b| a.0.total_cmp(&b.0));
        saved.into_iter().map(|saved| saved.1).collect()
    }

    /// The highest node, and the phase of the vertex of the parabola through it and its neighbours.
    fn summit(&self, heights: &[f64]) -> (usize, f64) {
        let (nodes, phase) = (heights.len(), |node| self.mesh.phase(node));
        let top = (0..nodes).max_by(|&a, &b| heights[a].total_cmp(&heights[b])).unwrap_or(0);
        let [before, after] = [nodes - 1, 1].map(|shift| (top + shift) % nodes);
        let [back, ahead] =
            [(before, top), (top, after)].map(|(a, b)| (phase(b) - phase(a)).rem_euclid(1.0));
        let [rise, fall] = [(before, back), (after, ahead)]
            .map(|(node, gap)| (heights[top] - heights[node]) / gap);
        let vertex = Some(0.5 * (rise * ahead - fall * back) / (rise + fall))
            .filter(|shift| shift.is_finite());
        (top, (phase(top) + vertex.unwrap_or(0.0)).rem_euclid(1.0))
    }
}
