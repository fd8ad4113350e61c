//! The whole diagram. Every branch starts from a seed: a solution that lies on no known branch.
//! Seeds come from the search and from the neighbourhood of each branch point, and the diagram is
//! finished when a full round of the search yields none.

mod branch;
mod events;
mod neighbourhood;
mod reading;
mod stability;
mod tracing;

use std::collections::VecDeque;

use bifurca_base::Stage;
use bifurca_continuation::{Corrector, Point, normal_to, point_near};
use bifurca_numerics::moved;

use crate::search::{self, Plan, Searcher, allot, effort, has_zeros_of, seed};
use crate::tolerance::branch::{
    NEARLY_ASYMPTOTE, OFF_FACE, OFF_TANGENT, ROUNDING_OF_MARGIN, SEED_REACH, SINGULAR_CURVE,
    SWITCHING,
};
use crate::tolerance::search::EXACTLY_SINGULAR;
use crate::{Bifurcation, Degeneracy, PointKind, System};
use branch::is_known;
pub use branch::{Branch, Ending, EquilibriumPoint};
use tracing::{is_far_out, traced};

/// A reason why a diagram may lack something, besides a branch that ends prematurely.
#[derive(Debug, Clone, PartialEq)]
pub enum Gap {
    /// Around this point the equilibria form a continuum at every parameter value.
    NotIsolated(Vec<f64>),
    /// No branch could be started from this equilibrium.
    Untraceable(Vec<f64>),
    /// The second branch through the bifurcation with this index was not found.
    NoSwitch(usize),
    /// The search was stopped while it was still finding branches.
    TooManyBranches,
}

#[derive(Debug, Clone, Default)]
pub struct Diagram {
    pub branches: Vec<Branch>,
    /// In order of the parameter.
    pub bifurcations: Vec<Bifurcation>,
    pub gaps: Vec<Gap>,
    /// Sets of variables at whose joint zero the equations are undefined.
    pub undefined: Vec<Vec<usize>>,
}

/// Besides one for each face. A figure of more cannot be read.
const MOST_BRANCHES: usize = 200;
const MOST_ROUNDS: usize = 30;

/// The branches through these solutions and those that branch from them, with no search for others.
pub fn diagram_from(system: &System, seeds: Vec<Vec<f64>>) -> Diagram {
    let mut builder = Builder::new(system, MOST_BRANCHES);
    builder.grow(seeds);
    builder.finish()
}

/// Every branch of equilibria of a system with one parameter, and its bifurcations. If that is
/// cancelled, it has the branches that were finished, and its gaps mean nothing.
pub fn diagram(system: &System) -> Diagram {
    searched(system, Vec::new(), effort(system))
}

/// The same, from some solutions that are given and with this many starts in a round.
pub(crate) fn searched(system: &System, given: Vec<Vec<f64>>, effort: usize) -> Diagram {
    let faces = system.faces();
    let mut builder = Builder::new(system, MOST_BRANCHES + faces.all.len());
    builder.grow(given);
    let mut finished = false;
    for round in 0..MOST_ROUNDS {
        // A short first round finds the plain branches, so that later ones can pass over them.
        let allotted = allot(&faces.all, if round == 0 { effort / 16 + 4 } else { effort });
        let known = builder.known_states();
        let plan = Plan { system, fixed: None, known: &known };
        let before = builder.diagram.branches.len();
        let seeds =
            builder.unknown_solutions(allotted.len(), |k| plan.start(&allotted[k], seed(round, k)));
        builder.grow(seeds);
        finished = round > 0 && builder.diagram.branches.len() == before;
        if finished || builder.must_stop() {
            break;
        }
    }
    if !builder
        .diagram
        .branches
        .iter()
        .flat_map(|branch| &branch.points)
        .any(|point| point.stable || point.neutral)
        && builder.diagram.gaps.is_empty()
    {
        for share in [0.15, 0.5, 0.85] {
            let seeds = builder.searcher.last_resorts(system.range().at(share));
            builder.grow(seeds);
        }
    }
    let endless =
        builder.diagram.branches.iter().any(|branch| branch.ends.contains(&Ending::TooLong));
    let mut diagram = builder.finish();
    diagram
        .gaps
        .extend((faces.truncated || !(finished || endless)).then_some(Gap::TooManyBranches));
    diagram.undefined = faces.undefined;
    diagram
}

struct Builder<'a> {
    system: &'a System,
    searcher: Searcher<'a>,
    diagram: Diagram,
    /// How many of the bifurcations have been looked around.
    switched: usize,
    most_branches: usize,
}

impl<'a> Builder<'a> {
    fn new(system: &'a System, most_branches: usize) -> Self {
        let (searcher, diagram) = (Searcher::new(system), Diagram::default());
        Self { system, searcher, diagram, switched: 0, most_branches }
    }

    fn must_stop(&self) -> bool {
        let branches = &self.diagram.branches;
        self.system.work.is_cancelled()
            || branches.len() >= self.most_branches
            || branches.iter().any(|branch| branch.ends.contains(&Ending::TooLong))
    }

    /// A few points of each branch.
    fn known_states(&self) -> Vec<Vec<f64>> {
        let spread = |branch: &Branch| {
            let range = self.system.range();
            let nearest = |k: u8| {
                let distance = |point: &&EquilibriumPoint| {
                    (point.point.y[self.system.n] - range.at((f64::from(k) + 0.5) / 6.0))
                        .abs()
                        .to_bits()
                };
                branch.points.iter().min_by_key(distance)
            };
            let even = branch.points.iter().step_by(branch.points.len() / 6 + 1);
            (0..6)
                .filter_map(nearest)
                .chain(even)
                .map(|point| point.point.y.clone())
                .collect::<Vec<_>>()
        };
        self.diagram.branches.iter().flat_map(spread).collect()
    }

    fn unknown_solutions(
        &self,
        count: usize,
        start: impl Fn(usize) -> search::Start + Sync,
    ) -> Vec<Vec<f64>> {
        let branches = &self.diagram.branches;
        search::run(self.system, count, start, |searcher, z| {
            (!is_known(&mut searcher.curve, branches, &z)).then_some(z)
        })
    }

    /// Follows the branch of each seed that is still unknown, and those that branch from them.
    fn grow(&mut self, seeds: Vec<Vec<f64>>) {
        let mut seeds = VecDeque::from(seeds);
        while let Some(z) = seeds.pop_front().filter(|_| !self.must_stop()) {
            if let Some(start) = self.start_from(z) {
                self.follow(start);
            }
            while self.switched < self.diagram.bifurcations.len() {
                seeds.extend(self.seeds_around(self.switched));
                self.switched += 1;
            }
        }
    }

    /// Adds the branch through `start`, unless that is cancelled or shows nothing new.
    fn follow(&mut self, start: Point) {
        let (system, curve) = (self.system, &mut self.searcher.curve);
        let Diagram { branches, bifurcations, .. } = &mut self.diagram;
        // Where several eigenvalues vanish, no branch is the continuation of another.
        let is_junction =
            |point: &&Bifurcation| point.kind == PointKind::Degenerate(Degeneracy::Multiple);
        let traced = traced(
            curve,
            branches,
            &Vec::from_iter(bifurcations.iter().filter(is_junction)),
            start,
        );
        let known = bifurcations.len();
        let read = || reading::read(curve, traced, |point| register(system, bifurcations, point));
        branches.extend(
            system.work.attempt(read).filter(|branch| !branch.is_within_its_merger(system, known)),
        );
        system.work.advance(Stage::Equilibria, 1);
    }

    /// The start of a new branch at the solution z, with the curve moved to its face.
    fn start_from(&mut self, z: Vec<f64>) -> Option<Point> {
        let system = self.system;
        let inner = ROUNDING_OF_MARGIN * (system.just_inside_range(false) - system.range().low)..;
        let clear_of_ends = inner.contains(&(z[system.n] - system.range().low))
            && z[system.n] <= system.just_inside_range(true);
        let near_a_branch_point =
            self.diagram.bifurcations.iter().any(|point| point.covers(system, &z));
        let same_face = |other: &[f64]| has_zeros_of(&z, other) && has_zeros_of(other, &z);
        let in_a_continuum = self
            .diagram
            .gaps
            .iter()
            .any(|gap| matches!(gap, Gap::NotIsolated(at) if same_face(at)));
        let curve = &mut self.searcher.curve;
        if !clear_of_ends || near_a_branch_point || is_known(curve, &self.diagram.branches, &z) {
            return None;
        }
        curve.equations.enter_face_of(&z);
        let start = point_near(curve, &z, SEED_REACH);
        let pivot = curve.smallest_pivot();
        // Beside a fast reaction the search leaves a seed some way off its branch, and beside a crossing
        // the rounding of a rate such as 1 − exp(−I) lifts it off its face.
        let is_on_known = |start: &Point| {
            let (branches, scale) = (&self.diagram.branches, system.coarse_scale(&start.y));
            let lowered =
                |(x, size): (&f64, &f64)| if x.abs() < OFF_FACE * size { 0.0 } else { *x };
            let mut on_face = Vec::from_iter(start.y.iter().zip(&scale).map(lowered));
            on_face[system.n] = start.y[system.n];
            let is_noise =
                on_face != start.y && curve.equations.is_within_rounding(&start.y, &on_face);
            is_known(curve, branches, &start.y) || is_noise && is_known(curve, branches, &on_face)
        };
        if start.as_ref().is_some_and(is_on_known) {
            return None;
        }
        let is_singular = start.is_none() || pivot < SINGULAR_CURVE;
        if is_singular && curve.equations.rounds_to_zero(&z) {
            return None;
        }
        if (is_singular && in_a_continuum) || self.searcher.lies_in_continuum(&z) {
            self.diagram.gaps.extend((!in_a_continuum).then_some(Gap::NotIsolated(z)));
            return None;
        }
        // Far from the natural sizes, the smaller terms are lost and a small residual shows nothing.
        let workspace = &mut self.searcher.curve.equations;
        let (is_ordinary, is_simple) = (workspace.is_ordinary(&z), workspace.is_simple_root(&z));
        match start {
            _ if !is_ordinary && !is_simple => None,
            Some(start) if !is_singular || is_simple || pivot > EXACTLY_SINGULAR => {
                Some(start).filter(|start| !is_far_out(system, start, NEARLY_ASYMPTOTE))
            }
            _ => {
                let matters = is_ordinary || self.diagram.branches.is_empty();
                self.diagram.gaps.extend(matters.then_some(Gap::Untraceable(z)));
                None
            }
        }
    }

    /// Solutions near a bifurcation, on the branches that pass through it.
    fn seeds_around(&mut self, index: usize) -> Vec<Vec<f64>> {
        let (system, point) = (self.system, &self.diagram.bifurcations[index]);
        let mut seeds = Vec::new();
        if point.is_degenerate() {
            let plan = Plan { system, fixed: None, known: &[] };
            seeds = self.unknown_solutions(effort(system) / 2, |k| {
                plan.start_around(&point.z, seed(MOST_ROUNDS + index, k))
            });
        }
        let (curve, scale) = (&mut self.searcher.curve, system.coarse_scale(&point.z));
        curve.equations.face = system.interior.clone();
        let mut reached = Vec::new();
        for direction in &point.directions {
            let normal = normal_to(direction, &scale);
            let along = |distance: f64| {
                let guess = moved(&point.z, direction, distance, &scale);
                Corrector::lenient(OFF_TANGENT * distance.abs())
                    .correct(curve, guess, &normal, &scale)
                    .map(|point| point.y)
            };
            let found: Vec<Vec<f64>> = SWITCHING
                .into_iter()
                .flat_map(|distance| [distance, -distance])
                .filter_map(along)
                .collect();
            reached.push(!found.is_empty());
            seeds.extend(found);
        }
        self.diagram.gaps.extend(reached.contains(&false).then_some(Gap::NoSwitch(index)));
        seeds.retain_mut(|z| curve.equations.snap(z) && system.pull_inside(z));
        seeds
    }

    /// Drops what a later find explained, and puts everything in order.
    fn finish(mut self) -> Diagram {
        let (system, curve) = (self.system, &mut self.searcher.curve);
        let Diagram { branches, bifurcations, gaps, .. } = &mut self.diagram;
        // The edge of a continuum is isolated within its own smaller face.
        let in_continuum = |branch: &Branch| {
            let middle = &branch.points[branch.points.len() / 2].point.y;
            let edge_of = |gap: &Gap| matches!(gap, Gap::NotIsolated(z) if has_zeros_of(middle, z));
            branch.singular && gaps.iter().any(edge_of)
        };
        branches.retain(|branch| !in_continuum(branch));
        // Near a singular point rounding makes solutions of states that are a little off the branch.
        let mut reported = false;
        gaps.retain(|gap| match gap {
            Gap::Untraceable(z) => {
                let explained = is_known(curve, branches, z)
                    || bifurcations.iter().any(|point| point.covers(system, z));
                !explained && !std::mem::replace(&mut reported, true)
            }
            _ => true,
        });

        let mut used: Vec<usize> = branches
            .iter()
            .flat_map(|branch| &branch.points)
            .filter_map(|point| point.bifurcation)
            .collect();
        used.sort_unstable();
        used.dedup();
        let key = |&index: &usize| {
            bifurcations[index]
                .z
                .iter()
                .cycle()
                .skip(system.n)
                .take(system.n + 1)
                .copied()
                .collect::<Vec<f64>>()
        };
        used.sort_by(|a, b| key(a).partial_cmp(&key(b)).unwrap_or(std::cmp::Ordering::Equal));
        let place = |index: usize| used.iter().position(|&other| other == index);
        for point in branches.iter_mut().flat_map(|branch| &mut branch.points) {
            point.bifurcation = point.bifurcation.and_then(place);
        }
        gaps.retain_mut(|gap| match gap {
            Gap::NoSwitch(index) => place(*index).map(|new| *index = new).is_some(),
            _ => true,
        });
        *bifurcations = used.iter().map(|&index| bifurcations[index].clone()).collect();
        self.diagram
    }
}

/// Adds a bifurcation unless it is known from another branch, and gives its index and place.
fn register(system: &System, all: &mut Vec<Bifurcation>, point: Bifurcation) -> (usize, Vec<f64>) {
    let index = all.iter().position(|known| known.is_same(system, &point)).unwrap_or(all.len());
    let place = system.beside(all.get(index).map_or(&point.z, |known| &known.z), &point.z);
    if index == all.len() {
        system.wrap(&mut all.push_mut(point).z);
    }
    (index, place)
}
