//! All the branches of periodic orbits: those born at a bifurcation of equilibria or from each
//! other, those that cross them, and those through the orbits that a search finds.

mod assembling;
mod branching;
mod following;
mod meeting;
mod outside;
mod probes;
mod seeking;
mod strand;

use bifurca_bifurcation::{Diagram, System};
use bifurca_dynamics::Dynamics;

use crate::coordinates::{Atlas, Clock};
use crate::separatrices::saddle_connections;
use crate::{CycleBranch, Event, EventKind, SaddleConnection, forced};
use probes::Probes;
use strand::{Origin, Status, Strand};

/// What is to be found.
#[derive(Debug, Clone, Copy)]
pub struct Scope {
    /// How many times the period of an orbit may double.
    pub doublings: u32,
    /// The longest period that is sought, in steps of a map or periods of a forcing, or in turns of
    /// an angle. With 0 nothing is sought, and only what branches off is followed.
    pub periods: usize,
    /// Times the usual allowance of work.
    pub effort: f64,
    /// Whether a point has the state at every node, and not just enough for its extremes.
    pub keeps_all_states: bool,
}

#[derive(Debug, Clone, Default)]
pub struct Cycles {
    pub branches: Vec<CycleBranch>,
    pub events: Vec<Event>,
    /// Those that no branch ends at.
    pub connections: Vec<SaddleConnection>,
    /// The parameter values at which a branch is born or crosses, and could not be started.
    pub unstarted: Vec<f64>,
    /// Those at which one was still waiting when the work ran out.
    pub waiting: Vec<f64>,
    /// Those at which a lesser branch was left or not taken up: one that was sought, or that leaves
    /// a minute window.
    pub left: Vec<f64>,
    /// The stretches of the range in which some solutions settle on nothing among the branches.
    pub undrawn: Vec<[f64; 2]>,
    pub searched: Searched,
}

/// What was done to find the orbits that no bifurcation in the range leads to.
#[derive(Debug, Clone, Default)]
pub struct Searched {
    /// How many solutions were followed, and at how many values of the parameter.
    pub solutions: usize,
    pub values: usize,
    /// The wider range in which births from equilibria were sought.
    pub births_within: Option<[f64; 2]>,
    /// Whether the work ran out first.
    pub cut_short: bool,
}

/// The shares of the range at which the response to a forcing is first computed.
const RESPONSES: [f64; 4] = [0.013, 0.31, 0.64, 0.987];

/// The usual work, on one core: for following branches, for each coordinate and at least three;
/// and for the search.
const FOLLOWING_SECONDS: f64 = 1.2;
const SEARCH_SECONDS: f64 = 2.0;

/// The orbits of a flow or a map with these equilibria. If that is cancelled, it has the orbits
/// that were finished, and what it says is missing means nothing.
pub fn cycles(dynamics: &Dynamics, equilibria: &Diagram, scope: Scope) -> Cycles {
    let mut family = Family::new(dynamics, equilibria, scope);
    equilibria.bifurcations.iter().for_each(|point| family.add_birth_at_rest(point));
    let mut cycles = family.grown();
    if scope.periods > 0 {
        let loops = cycles.events.iter().filter(|own| matches!(own.kind, EventKind::Loop { .. }));
        let known = Vec::from_iter(loops.map(|own| own.point.parameter));
        cycles.connections = dynamics
            .system
            .work
            .attempt(|| saddle_connections(&Atlas::new(dynamics), equilibria, &known))
            .unwrap_or_default();
    }
    cycles
}

/// The orbits of a forced flow.
pub fn forced_response(dynamics: &Dynamics, scope: Scope) -> Cycles {
    let none = Diagram::default();
    let mut family = Family::new(dynamics, &none, scope);
    for parameter in RESPONSES.map(|share| dynamics.system.range().at(share)) {
        for seed in forced::responses(&family.atlas, parameter) {
            family.add_waiting(seed, (Origin::Primary, false), Status::Seed);
        }
    }
    family.grown()
}

struct Family<'a> {
    atlas: Atlas<'a>,
    system: &'a System,
    clock: Clock,
    equilibria: &'a Diagram,
    scope: Scope,
    strands: Vec<Strand<'a>>,
    /// Those of every strand, shown or not.
    events: Vec<Event>,
    /// The intervals that may be linearised in following branches, and those that have been.
    allowance: usize,
    spent: usize,
    /// The doublings that were not followed, for their windows are minute.
    left: Vec<f64>,
    probes: Probes<'a>,
    searched: Searched,
}

impl<'a> Family<'a> {
    fn new(dynamics: &'a Dynamics, equilibria: &'a Diagram, scope: Scope) -> Self {
        let system = &dynamics.system;
        let r = system.n - system.laws.len();
        let allowance = |seconds: f64| (scope.effort * seconds * intervals_in_a_second(r)) as usize;
        Self {
            atlas: Atlas::keeping(dynamics, scope.keeps_all_states),
            system,
            clock: Clock::of(dynamics),
            equilibria,
            scope,
            strands: Vec::new(),
            events: Vec::new(),
            allowance: allowance(FOLLOWING_SECONDS * r.max(3) as f64),
            spent: 0,
            left: Vec::new(),
            probes: Probes::new(allowance(SEARCH_SECONDS)),
            searched: Searched::default(),
        }
    }

    /// Cheap branches come first, and the search comes before the dear ones can use up the work.
    fn grown(mut self) -> Cycles {
        self.follow_cheap(0.4);
        if self.is_searched() {
            self.enter_from_outside();
            self.follow_cheap(0.5);
            self.survey();
            self.refine();
        }
        self.follow_all();
        if self.is_searched() {
            self.prospect();
            self.refine();
            self.follow_all();
        }
        self.assembled()
    }
}

/// The intervals that are linearised in a second on one core, with r coordinates. It is a fit to
/// measurements, and no clock: the result must be the same on every machine.
pub(crate) fn intervals_in_a_second(r: usize) -> f64 {
    let r = r as f64;
    1e6 / (0.8 + 0.5 * r + 0.02 * r.powi(3))
}
