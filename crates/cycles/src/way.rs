//! One direction of a branch of periodic orbits, followed a few steps at a time on a mesh that is
//! then renewed. It can be left after any mesh, and taken up again on any thread.

use bifurca_bifurcation::Bifurcation;
use bifurca_continuation::{Corrector, End, Limit, Point, scan, trace};
use bifurca_model::Interval;

use crate::CycleEnd;
use crate::collocation::Collocation;
use crate::coordinates::Clock;
use crate::course::Course;
use crate::hidden_fold::with_hidden_folds;
use crate::loops::Loop;
use crate::orbit::{MOST_INTERVALS_PER_TURN, Orbit, first_offset};
use crate::record::Record;
use crate::seed::Seed;
use crate::test_functions::{Multipliers, Reading, Scanner, are_noise};
use crate::tolerance::branch::{
    AT_END_OF_RANGE, BLIND, LONGEST_STEP, NEARLY_ONE, SHORTEST_FIRST_STEP, SHRUNK_ANYWAY,
    STEPS_ACROSS_RANGE,
};
use crate::tolerance::orbit::{NEARBY, NEW_MESH_REACH, TOO_COARSE};

/// A mesh suits the orbits for a few steps, and a new one costs as much as two.
const STEPS_ON_A_MESH: usize = 8;
/// The meshes on which a winding branch is followed unrecorded, in search of its limit.
const MESHES_TO_A_LIMIT: usize = 150;

/// More bifurcations than this at one value of the parameter are reported as one, of no known kind.
const MOST_AT_ONE_VALUE: usize = 6;

/// Why a branch ends, and its last orbit.
#[derive(Clone)]
pub(crate) struct Terminus<'a> {
    pub end: CycleEnd,
    pub last: Seed<'a>,
    /// At a junction, the parameter at which the orbits' offset would be zero.
    pub heading: f64,
    /// Whether the branch on which it ends has been sought.
    pub is_followed_up: bool,
}

/// The steps on one mesh.
pub(crate) struct Stint<'a> {
    pub record: Record,
    pub terminus: Option<Terminus<'a>>,
    /// In intervals that were linearised.
    pub cost: usize,
}

#[derive(Clone)]
pub(crate) struct Way<'a> {
    /// The newest orbit, whose tangent points onwards.
    seed: Seed<'a>,
    /// Where the parameter may go.
    within: Interval,
    /// What that orbit asks of its next mesh, once that is known.
    needs: Option<Vec<f64>>,
    pace: Pace,
    course: Course,
    /// The parameter of a canard explosion whose multipliers are no longer read.
    blind_at: Option<f64>,
    /// The parameter of the last bifurcation, and how many have had that value.
    crowd: (f64, usize),
}

/// What is carried from one mesh to the next.
#[derive(Clone)]
struct Pace {
    /// The length of the next step.
    step: f64,
    /// The last orbit's [offset](Orbit::offset).
    offset: f64,
    heading: f64,
    /// On how many meshes in a row no step has succeeded.
    failures: usize,
}

impl<'a> Way<'a> {
    pub fn new(seed: Seed<'a>, within: Interval) -> Self {
        let seed = Seed { coordinates: seed.coordinates.apart(), orbit: seed.orbit };
        let (offset, heading) = (seed.orbit.offset(&seed.coordinates), seed.orbit.parameter());
        let pace = Pace { step: f64::INFINITY, offset, heading, failures: 0 };
        Self {
            course: Course::new(&seed),
            seed,
            within,
            needs: None,
            pace,
            blind_at: None,
            crowd: (f64::NAN, 0),
        }
    }

    /// The next points. `equilibria` are the bifurcations of equilibria, on which a branch may end.
    pub fn stint(&mut self, equilibria: &[Bifurcation]) -> Stint<'a> {
        let (work, mut record) = (self.seed.coordinates.work.clone(), Record::default());
        let before = work.spent();
        let end = work.attempt(|| {
            let end = self.advance(Some(&mut record));
            let found = end.is_none().then(|| self.loop_ahead(equilibria)).flatten();
            let end = end.or(found.map(|found| record.end_at(&self.seed, found)));
            end.or_else(|| self.course.runs_away(&self.seed))
        });
        let (record, end) =
            end.map_or((Record::default(), Some(CycleEnd::Cancelled)), |end| (record, end));
        let terminus = end.map(|end| self.terminus(end));
        Stint { record, terminus, cost: work.spent() - before }
    }

    /// Goes on to the end, with nothing recorded, unless that takes more than this work.
    pub fn unrecorded(mut self, equilibria: &[Bifurcation], allowance: usize) -> Terminus<'a> {
        loop {
            let end = self.advance(None).or_else(|| self.course.runs_away(&self.seed));
            let end = end.or_else(|| Some(self.course.closed_loop(&self.seed, equilibria)?.end));
            let is_spent = self.seed.coordinates.work.spent() > allowance;
            if let Some(end) = end.or(is_spent.then_some(CycleEnd::TooLong)) {
                return self.terminus(end);
            }
        }
    }

    pub fn terminus(&self, end: CycleEnd) -> Terminus<'a> {
        let (Interval { low, high }, parameter) = (self.within, self.seed.orbit.parameter());
        let at_edge = (parameter - low).min(high - parameter) < AT_END_OF_RANGE * (high - low);
        let end = if end == CycleEnd::Stalled && at_edge { CycleEnd::Range } else { end };
        Terminus { end, last: self.seed.clone(), heading: self.pace.heading, is_followed_up: false }
    }

    /// The loop that the orbit has all but become, or that the branch winds towards.
    fn loop_ahead(&mut self, equilibria: &[Bifurcation]) -> Option<Loop> {
        if let Some(found) = self.course.closed_loop(&self.seed, equilibria) {
            return Some(found.located(&self.seed));
        }
        self.course.has_begun_to_wind(&self.seed).then_some(())?;
        let mut scout = self.clone();
        for _ in 0..MESHES_TO_A_LIMIT {
            (scout.advance(None).is_none() && scout.course.winds()).then_some(())?;
            let Self { course, seed, .. } = &scout;
            if let Some(found) =
                course.closed_loop(seed, &[]).or_else(|| course.limit_of_turns(seed))
            {
                return Some(Loop { is_wound_to: true, ..found.located(seed) });
            }
        }
        None
    }

    /// Moves the orbit to a new mesh and along its branch, and says why that ends, if it does.
    fn advance(&mut self, record: Option<&mut Record>) -> Option<CycleEnd> {
        let (coordinates, orbit) = (&self.seed.coordinates, &mut self.seed.orbit);
        let corrected =
            |orbit: &Orbit| orbit.corrected(coordinates, Corrector::lenient(NEW_MESH_REACH));
        let has_mesh = coordinates.clock != Clock::Steps;
        let needs = self
            .needs
            .take()
            .or_else(|| Some(orbit.needs(&has_mesh.then(|| corrected(orbit))??.1)));
        let renewed = needs.map(|needs| orbit.remeshed(coordinates, &needs));
        let Some((current, mut curve)) = renewed.iter().chain([&*orbit]).find_map(corrected) else {
            return Some(CycleEnd::Stalled);
        };
        *orbit = current;

        let (read, end) = steps_on_mesh(&mut curve, orbit, self.within, &mut self.pace);
        curve.visit(&orbit.point, NEARBY);
        self.needs = has_mesh.then(|| orbit.needs(&curve));
        self.course.note(&mut curve, orbit, &Vec::from_iter(read.iter().map(|own| &own.0)));
        let Some(record) = record else { return end };
        let width = coordinates.system.range().width();
        let is_at = |value: f64| (orbit.parameter() - value).abs() < BLIND * width;
        self.blind_at = self.blind_at.filter(|&at| is_at(at));
        let is_crowded = self.crowd.1 > MOST_AT_ONE_VALUE && is_at(self.crowd.0);
        if self.blind_at.is_none() && (is_crowded || are_noise(coordinates, orbit, &read)) {
            self.blind_at = Some(orbit.parameter());
        }
        if self.blind_at.is_some() {
            return record
                .add_blind(coordinates, orbit, read.into_iter().skip(1).map(|own| own.0))
                .or(end);
        }
        let (read, mut scanner) = (with_hidden_folds(&mut curve, read), Scanner::new(coordinates));
        let samples = scan(&mut curve, &mut scanner, read);
        if scanner.has_given_up
            && samples.iter().all(|own| is_at(own.point.y[own.point.y.len() - 1]))
        {
            self.blind_at = Some(orbit.parameter());
            return record
                .add_blind(coordinates, orbit, std::iter::once(orbit.point.clone()))
                .or(end);
        }
        let end = record.add(coordinates, orbit, &samples).or(end);
        for (point, _) in record.0.iter().filter(|own| own.1.is_some()) {
            let is_same = (point.parameter - self.crowd.0).abs() < BLIND * width;
            self.crowd =
                if is_same { (self.crowd.0, self.crowd.1 + 1) } else { (point.parameter, 1) };
        }
        end
    }
}

/// Moves the orbit for as long as its mesh will do, and gives the points with their readings.
fn steps_on_mesh(
    curve: &mut Collocation,
    orbit: &mut Orbit,
    within: Interval,
    pace: &mut Pace,
) -> (Vec<(Point, Reading)>, Option<CycleEnd>) {
    let (coordinates, start) = (curve.coordinates, orbit.point.clone());
    let (Interval { low, high }, index) = (within, start.y.len() - 1);
    let limits = [Limit { index, low, high, stride: within.width() / STEPS_ACROSS_RANGE }];
    let mut readings = vec![Multipliers::at(curve, &start, NEARBY)];
    let first_step = pace.step.min(LONGEST_STEP).min(orbit.room(curve));
    let (points, stop) = trace(curve, start, &limits, Some(first_step), |tracer, points| {
        let parameter = orbit.parameter();
        (orbit.point, pace.step) = (points.last()?.clone(), tracer.step);
        let reading = readings.push_mut(Multipliers::at(tracer.curve, &orbit.point, NEARBY));
        // Where a branch shrinks to another, a multiplier tends to 1.
        let share = if reading.as_ref()[0].value.abs() < NEARLY_ONE { 1.0 } else { SHRUNK_ANYWAY };
        let before = std::mem::replace(&mut pace.offset, orbit.offset(coordinates));
        if orbit.may_shrink(coordinates)
            && pace.offset < before.min(share * first_offset(orbit.turns))
        {
            // The parameter goes as the square of the offset.
            let rest = (orbit.parameter() - parameter) / ((before / pace.offset).powi(2) - 1.0);
            pace.heading = orbit.parameter() + rest;
            return Some(Some(CycleEnd::Junction));
        }
        let is_too_coarse = coordinates.clock != Clock::Steps
            && orbit.needs(tracer.curve).iter().any(|&need| need > TOO_COARSE)
            && orbit.mesh.intervals() < MOST_INTERVALS_PER_TURN * orbit.turns;
        if is_too_coarse || points.len() > STEPS_ON_A_MESH {
            return Some(matches!(tracer.end(), Some(End::Limit(_))).then_some(CycleEnd::Range));
        }
        tracer.step = pace.step.min(LONGEST_STEP).min(orbit.room(tracer.curve));
        None
    });
    pace.failures = if points.len() == 1 { pace.failures + 1 } else { 0 };
    pace.step = pace.step.max(SHORTEST_FIRST_STEP);
    let end = stop.unwrap_or_else(|end| match end {
        End::Limit(_) => Some(CycleEnd::Range),
        _ => (pace.failures > 1).then_some(CycleEnd::Stalled),
    });
    (points.into_iter().zip(readings).collect(), end)
}
