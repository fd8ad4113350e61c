//! The diagram along one line of the rectangle: the curves that cross it, and the cycles that are stable on it.

use bifurca_base::Work;
use bifurca_bifurcation::{System, diagram};
use bifurca_dynamics::Dynamics;
use bifurca_model::{Model, Variation};
use bifurca_numerics::add_scaled;

use super::critical_cycles::CriticalCycle;
use super::{Beginning, CycleCurveKind, Shape};
use crate::coordinates::Clock;
use crate::events::Exact;
use crate::link::Link;
use crate::point::steps_across;
use crate::tolerance::plane::NARROW_WINDOW;
use crate::{
    CycleEnd, CyclePoint, Cycles, Event, EventKind, SaddleConnection, Scope, cycles,
    forced_response,
};

/// A cut has this part of the work of a diagram.
const CUT_EFFORT: f64 = 0.2;

#[derive(Debug, Clone)]
pub struct Cut {
    /// Which parameter is held, and its value.
    pub held: usize,
    pub value: f64,
    cycles: Cycles,
    /// The narrow windows that are left out, each as an interval of the other parameter.
    pub windows: Vec<[f64; 2]>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct StableCycle {
    pub turns: usize,
    pub period: f64,
    /// For each variable, whether it is ever other than zero.
    pub present: Vec<bool>,
}

/// Chaos has windows without number, and the period of a free flow does not limit them. So a sought branch that is
/// stable only over a narrow stretch, amid solutions that settle on nothing known, is left out. Gives those stretches.
fn without_windows(cycles: &mut Cycles, narrow: f64) -> Vec<[f64; 2]> {
    let (mut windows, undrawn) = (Vec::new(), &cycles.undrawn);
    cycles.branches.retain(|branch| {
        let stable = branch.points.iter().filter(|own| own.stable).map(|own| [own.parameter; 2]);
        let Some([low, high]) = stable.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]) else {
            return true;
        };
        let is_amid = undrawn.iter().any(|own| own[0] - narrow < high && low < own[1] + narrow);
        let is_window = branch.is_sought && high - low < narrow && is_amid;
        windows.extend(is_window.then_some([low, high]));
        !is_window
    });
    windows
}

impl Cut {
    pub(super) fn new(
        model: &Model,
        vary: [Variation; 2],
        (held, value): (usize, f64),
        scope: Scope,
        work: &Work,
    ) -> Self {
        let mut model = model.clone();
        model.values[vary[held].parameter] = value;
        let scope = Scope { effort: CUT_EFFORT * scope.effort, ..scope };
        let dynamics = Dynamics::new(&model, Some(vary[1 - held]), work);
        let mut cycles = match Clock::of(&dynamics) {
            Clock::Forced => forced_response(&dynamics, scope),
            _ => cycles(&dynamics, &diagram(&dynamics.system), scope),
        };
        let narrow = NARROW_WINDOW * vary[1 - held].range.width() * CUT_EFFORT / scope.effort;
        let windows = if Clock::of(&dynamics) == Clock::Free {
            without_windows(&mut cycles, narrow)
        } else {
            Vec::new()
        };
        Self { held, value, cycles, windows }
    }

    /// The place at which the other parameter has this value.
    pub fn place(&self, value: f64) -> [f64; 2] {
        if self.held == 0 { [self.value, value] } else { [value, self.value] }
    }

    /// Those that were found there, the shortest first.
    pub fn stable_at(&self, value: f64) -> Vec<StableCycle> {
        let steps = self.cycles.branches.iter().flat_map(|own| steps_across(&own.points, value));
        let is_stable = |pair: &&[CyclePoint]| {
            pair.iter().any(|own| own.stable)
                && pair.iter().all(|own| own.stable || own.event.is_some())
        };
        let cycle = |pair: &[CyclePoint]| {
            let share = (value - pair[0].parameter) / (pair[1].parameter - pair[0].parameter);
            let is_present = |i: usize| pair.iter().any(|own| own.extremes(i) != [0.0; 2]);
            StableCycle {
                turns: pair[0].turns,
                period: pair[0].period + share * (pair[1].period - pair[0].period),
                present: (0..pair[0].states[0].len()).map(is_present).collect(),
            }
        };
        let mut all = Vec::from_iter(steps.filter(is_stable).map(cycle));
        all.sort_by(|a, b| a.period.total_cmp(&b.period));
        all
    }

    /// Whether some solutions there settle on nothing that was followed.
    pub fn has_other_at(&self, value: f64) -> bool {
        self.cycles
            .undrawn
            .iter()
            .chain(&self.windows)
            .any(|own| (own[0]..=own[1]).contains(&value))
    }

    /// The places at which a stable cycle is lost on no curve, by leaving the bounds or every size.
    pub fn losses(&self) -> Vec<[f64; 2]> {
        let tips = self
            .cycles
            .branches
            .iter()
            .flat_map(|own| own.ends.into_iter().zip([own.points.first(), own.points.last()]));
        let lost = tips
            .filter(|own| matches!(own.0, CycleEnd::Bound(_) | CycleEnd::Unbounded))
            .filter_map(|own| own.1);
        lost.filter(|own| own.stable).map(|own| self.place(own.parameter)).collect()
    }

    /// The places at which a branch was left unfinished while it was stable, or was not begun.
    pub fn unfinished(&self) -> Vec<[f64; 2]> {
        let tips = self
            .cycles
            .branches
            .iter()
            .flat_map(|own| own.ends.into_iter().zip([own.points.first(), own.points.last()]));
        let left = tips
            .filter(|own| {
                matches!(own.0, CycleEnd::Stalled | CycleEnd::TooLong | CycleEnd::LongPeriod)
            })
            .filter_map(|own| own.1);
        let values = left
            .filter(|own| own.stable)
            .map(|own| own.parameter)
            .chain(self.cycles.waiting.iter().copied());
        values.map(|own| self.place(own)).collect()
    }

    fn lifted(&self, link: &Link) -> Shape {
        let (mut link, first) = (link.clone(), link.orbit.profile.first_number());
        link.orbit.profile.y.insert(first + self.held, self.value);
        link.tangent =
            (0..link.orbit.profile.y.len()).map(|j| f64::from(j == first + self.held)).collect();
        Shape::Connection(link)
    }

    fn beginning(&self, system: &System, event: &Event, is_lesser: bool) -> Option<Beginning> {
        let guesses = match (&event.exact, event.kind) {
            (Exact::AtEquilibrium, _) | (Exact::Cycle(.., true), EventKind::PeriodDoubling) => {
                return None;
            }
            (Exact::Connection(link), _) => vec![self.lifted(link)],
            (Exact::Cycle(kept, orbit, of_absent), _)
                if let Some(kind) = CycleCurveKind::of(event.kind, *of_absent) =>
            {
                let (mut orbit, at) = (orbit.clone(), orbit.count() + 1 + self.held);
                // No orbit can be corrected at a branch point itself. Its tangent is a chord across it.
                if !of_absent && event.kind.is_branch_point() {
                    add_scaled(&mut orbit.point.y, 0.25, &orbit.point.tangent);
                }
                orbit.point.y.insert(at, self.value);
                orbit.point.tangent =
                    (0..orbit.point.y.len()).map(|j| f64::from(j == at)).collect();
                // The diagram of a map does not say whether what crosses is an invader.
                let invasion =
                    (kind == CycleCurveKind::Transcritical).then_some(CycleCurveKind::Invasion);
                let guess = |kind| {
                    Shape::Cycle(
                        kept.clone(),
                        CriticalCycle { kind, orbit: orbit.clone() }.on_its_face(system, kept),
                    )
                };
                invasion.into_iter().chain([kind]).map(guess).collect()
            }
            _ => Vec::new(),
        };
        let is_lesser = is_lesser && !matches!(event.exact, Exact::Connection(_));
        Some(Beginning { guesses, known: Some(self.place(event.point.parameter)), is_lesser })
    }

    /// Its bifurcations of cycles. One is lesser if no stable cycle is beside it.
    pub(super) fn beginnings(&self, system: &System) -> Vec<Beginning> {
        let is_beside_stable = |index: usize| {
            let mut pairs = self.cycles.branches.iter().flat_map(|own| own.points.windows(2));
            pairs.any(|pair| {
                pair.iter().any(|own| own.stable) && pair.iter().any(|own| own.event == Some(index))
            })
        };
        let is_kept = |index: usize| {
            self.cycles
                .branches
                .iter()
                .flat_map(|own| &own.points)
                .any(|own| own.event == Some(index))
        };
        let events = self.cycles.events.iter().enumerate().filter(|own| is_kept(own.0));
        let connection = |own: &SaddleConnection| Beginning {
            guesses: vec![self.lifted(&own.link)],
            known: Some(self.place(own.parameter)),
            is_lesser: false,
        };
        let of_cycles = events
            .filter_map(|(index, event)| self.beginning(system, event, !is_beside_stable(index)));
        of_cycles.chain(self.cycles.connections.iter().map(connection)).collect()
    }
}
