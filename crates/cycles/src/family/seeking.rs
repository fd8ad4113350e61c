//! At which values of the parameter solutions are followed, and what becomes of what they find.

use fastrand::Rng;
use rayon::prelude::*;

use super::Family;
use super::strand::Origin;
use crate::CyclePoint;
use crate::coordinates::{Atlas, Clock};
use crate::point::steps_across;
use crate::search::{self, Fate, NearReturn, RoughEquilibrium, Start};
use crate::seed::Seed;
use crate::tolerance::orbit::ABSENT;
use crate::tolerance::search::{
    BEYOND_LOSS, FINEST_SEARCH, ONE_STRETCH, ROUGH_MOMENTS, SAME_EXTREMES, TINY_GUESS,
};

/// A larger model is not searched: following even one cycle of it takes long.
const MOST_SEARCHED_VARIABLES: usize = 40;
/// The shares of the range at which every model is searched.
const SEARCHED: [f64; 8] = [0.013, 0.31, 0.64, 0.987, 0.16, 0.47, 0.81, 0.07];
/// The further values at which one that oscillates is, and the scattered starts at each.
const SCATTERED: (usize, usize) = (20, 8);
/// The most stretches between bifurcations that get a value of their own.
const MOST_GAPS: usize = 16;
/// So many solutions of a flow are followed before what they have found is.
const AT_ONCE: usize = 24;
const MOST_STRETCHES: usize = 3;

/// What the search has seen.
pub(super) struct Probes<'a> {
    /// In order of the parameter.
    values: Vec<Probe<'a>>,
    /// For each value and period, the nearest return.
    near_returns: Vec<NearReturn<'a>>,
    /// In intervals that are linearised, or steps that take as long.
    allowance: usize,
    spent: usize,
}

/// What was seen at one value of the parameter.
struct Probe<'a> {
    parameter: f64,
    sightings: Vec<Sighting<'a>>,
    /// Whether a solution from a neighbour's undrawn attractor has been followed here.
    is_visited: bool,
}

/// An attractor that was not drawn when it was seen.
struct Sighting<'a> {
    /// A state on it.
    start: Start<'a>,
    shape: Shape,
}

enum Shape {
    Orbit(Box<CyclePoint>),
    /// Only the extremes of the variables are known.
    Extremes(Vec<[f64; 2]>),
}

impl<'a> Family<'a> {
    pub(super) fn is_searched(&self) -> bool {
        let dimension = self.system.n - self.system.laws.len();
        self.scope.periods > 0
            && self.system.n <= MOST_SEARCHED_VARIABLES
            && (self.clock != Clock::Free || dimension > 1 || !self.system.angles.is_empty())
    }

    /// The equilibria at a value. Under forcing, the responses take their place.
    fn centres(&self, parameter: f64) -> Vec<RoughEquilibrium> {
        let steps = self
            .shown()
            .filter(|_| self.clock == Clock::Forced)
            .flat_map(|points| steps_across(points, parameter));
        let response = |pair: &[CyclePoint]| RoughEquilibrium {
            state: pair[0].states[0].clone(),
            stable: pair[0].stable || pair[1].stable,
        };
        search::at_rest(self.equilibria, parameter).into_iter().chain(steps.map(response)).collect()
    }

    /// Searches across the whole range, and more thoroughly if anything oscillates.
    pub(super) fn survey(&mut self) {
        let (range, mut random) = (self.system.range(), Rng::with_seed(0));
        let mut values = Vec::from(SEARCHED.map(|share| range.at(share)));
        values.extend(self.unsearched_gaps(&values));
        let usual =
            |&value: &f64| search::usual(&self.atlas, value, &self.centres(value), &mut random);
        self.probe(interleaved(values.iter().map(usual).collect()), true);

        let has_seen = self.probes.values.iter().any(|probe| !probe.sightings.is_empty());
        let is_planar = self.atlas.near(&self.system.natural).is_planar();
        if is_planar || !(has_seen || self.shown().next().is_some()) {
            return;
        }
        let extents = self.extents();
        let scattered = |k: usize| {
            // By the golden ratio, any first few of the values are spread over the range.
            let value = range.at((0.9 + 0.618_033_988_75 * k as f64).fract());
            let count = SCATTERED.1 / if self.clock == Clock::Free { 2 } else { 1 };
            search::scattered(
                &self.atlas,
                value,
                (&self.centres(value), &extents),
                count,
                &mut random,
            )
        };
        self.probe(interleaved((0..SCATTERED.0).map(scattered).collect()), true);
    }

    /// The middles of the widest stretches between bifurcations that have none of these values.
    fn unsearched_gaps(&self, values: &[f64]) -> Vec<f64> {
        let at_rest = self.equilibria.bifurcations.iter().map(|point| &point.z);
        let all = at_rest.chain(self.events.iter().map(|event| &event.z));
        let mut edges = Vec::from_iter(all.map(|z| z[self.system.n]));
        edges.sort_by(f64::total_cmp);
        let least = TINY_GUESS * self.system.range().width();
        let is_open = |gap: &&[f64]| {
            gap[1] - gap[0] > least && !values.iter().any(|value| (gap[0]..gap[1]).contains(value))
        };
        let mut gaps = Vec::from_iter(edges.windows(2).filter(is_open));
        gaps.sort_by(|a, b| (b[1] - b[0]).total_cmp(&(a[1] - a[0])));
        gaps.iter().take(MOST_GAPS).map(|gap| 0.5 * (gap[0] + gap[1])).collect()
    }

    /// The least and the greatest value of each variable, on the stable solutions that are drawn.
    fn extents(&self) -> Vec<[f64; 2]> {
        let at_rest = self.equilibria.branches.iter().flat_map(|branch| &branch.points);
        let cycles =
            self.shown().flatten().filter(|point| point.stable).flat_map(|point| &point.states);
        let mut extents = Vec::from_iter(self.system.natural.iter().map(|&size| [size; 2]));
        let states = at_rest.filter(|point| point.stable).map(|point| &point.point.y).chain(cycles);
        for (k, state) in states.enumerate() {
            for ([low, high], &x) in extents.iter_mut().zip(state) {
                (*low, *high) = if k == 0 { (x, x) } else { (low.min(x), high.max(x)) };
            }
        }
        extents
    }

    /// Searches just beyond where each stable solution is lost, and ever more finely around the
    /// attractors that are not drawn, where there may be windows and locked orbits.
    pub(super) fn refine(&mut self) {
        loop {
            let mut starts = self.beyond_losses();
            starts.extend(self.around_undrawn());
            if starts.is_empty() || !self.probe(starts, false) {
                return;
            }
        }
    }

    fn beyond_losses(&self) -> Vec<Start<'a>> {
        let (n, range, mut random) = (self.system.n, self.system.range(), Rng::with_seed(1));
        let at_rest = self.equilibria.branches.iter().map(|branch| {
            Vec::from_iter(
                branch.points.iter().map(|own| (own.stable, own.point.y[n], &own.point.y[..n])),
            )
        });
        let cycles = self.shown().map(|points| {
            Vec::from_iter(points.iter().map(|own| (own.stable, own.parameter, &own.states[0][..])))
        });
        let mut starts: Vec<Start> = Vec::new();
        for points in at_rest.chain(cycles) {
            for stretch in points.chunk_by(|a, b| a.0 == b.0).filter(|stretch| stretch[0].0) {
                let (first, last) = (stretch[0], stretch[stretch.len() - 1]);
                // A stretch has no fold, so its ends are its least and its greatest value.
                for (end, other) in
                    [(first, last), (last, first)].into_iter().filter(|own| own.0.1 != own.1.1)
                {
                    let steps = points.windows(2).filter(|pair| pair[0].0 != pair[1].0).flatten();
                    let is_next = |own: &&(bool, f64, &[f64])| {
                        !own.0 && (own.1 - end.1) * (end.1 - other.1) > 0.0
                    };
                    let next = steps
                        .filter(is_next)
                        .map(|own| own.1)
                        .min_by(|a, b| (a - end.1).abs().total_cmp(&(b - end.1).abs()));
                    let value = next.unwrap_or(end.1)
                        + (BEYOND_LOSS * range.width()).copysign(end.1 - other.1);
                    let is_same =
                        |known: f64| (known - value).abs() < 0.5 * BEYOND_LOSS * range.width();
                    if range.contains(value)
                        && !self.probes.values.iter().any(|probe| is_same(probe.parameter))
                    {
                        let start = Start::beside(&self.atlas, end.2, value, &mut random);
                        starts.extend(start.map(|start| start.among(&self.centres(value))));
                    }
                }
            }
        }
        starts
    }

    /// From each attractor that is not drawn, a start at the neighbouring values, and halfway there.
    fn around_undrawn(&mut self) -> Vec<Start<'a>> {
        let (range, undrawn) = (self.system.range(), self.undrawn_starts());
        let finest = FINEST_SEARCH[self.clock as usize] * range.width();
        let mut wanted: Vec<(f64, &Start)> = Vec::new();
        let probes = &mut self.probes.values;
        for (k, start) in undrawn.iter().enumerate().filter_map(|(k, own)| Some((k, own.as_ref()?)))
        {
            for (other, edge) in [(k.wrapping_sub(1), range.low), (k + 1, range.high)] {
                let there = probes.get(other).map_or(edge, |probe| probe.parameter);
                let is_undrawn = undrawn.get(other).is_some_and(Option::is_some);
                if let Some(probe) =
                    probes.get_mut(other).filter(|probe| !probe.is_visited && !is_undrawn)
                {
                    probe.is_visited = true;
                    wanted.push((there, start));
                }
                if (there - start.parameter).abs() > finest && !(is_undrawn && other < k) {
                    wanted.push((0.5 * (there + start.parameter), start));
                }
            }
        }
        let moved = |(parameter, start): (f64, &Start<'a>)| {
            Start { parameter, ..start.clone() }.among(&search::at_rest(self.equilibria, parameter))
        };
        wanted.into_iter().map(moved).collect()
    }

    /// For each value, a state on an attractor there that is still not drawn.
    fn undrawn_starts(&self) -> Vec<Option<Start<'a>>> {
        let undrawn = |probe: &Probe<'a>| {
            probe.sightings.iter().find(|own| !self.is_drawn(own)).map(|own| own.start.clone())
        };
        self.probes.values.par_iter().map(undrawn).collect()
    }

    fn is_drawn(&self, Sighting { start, shape }: &Sighting) -> bool {
        let extremes = match shape {
            Shape::Orbit(point) => {
                return self.shown().any(|points| self.attracts_on(points, point, ROUGH_MOMENTS));
            }
            Shape::Extremes(extremes) => extremes,
        };
        let has_them = |pair: &[CyclePoint]| {
            (0..self.system.n).filter(|&i| !self.system.is_angle(i)).all(|i| {
                let ([a, b], seen) = ([0, 1].map(|k| pair[k].extremes(i)), extremes[i]);
                let slack =
                    SAME_EXTREMES * (seen[1] - seen[0]) + TINY_GUESS * self.system.natural[i];
                (0..2).all(|k| (a[k].min(b[k]) - slack..=a[k].max(b[k]) + slack).contains(&seen[k]))
            })
        };
        let steps = self.shown().flat_map(|points| steps_across(points, start.parameter));
        steps.filter(|pair| pair[0].stable || pair[1].stable).any(has_them)
    }

    /// Follows these solutions, and the branches of the orbits that they settle on. False if the
    /// search has to stop. The near returns of a `broad` search are kept.
    fn probe(&mut self, starts: Vec<Start<'a>>, broad: bool) -> bool {
        let longest = self.scope.periods.max(1 << self.scope.doublings);
        for group in starts.chunks(AT_ONCE * if self.clock == Clock::Steps { 16 } else { 1 }) {
            self.searched.cut_short |= self.probes.spent > self.probes.allowance;
            if self.searched.cut_short || self.system.work.is_cancelled() {
                return false;
            }
            let is_known = |point: &CyclePoint| match point.stable {
                true => self.shown().any(|points| self.attracts_on(points, point, ROUGH_MOMENTS)),
                false => self.is_known(point),
            };
            let follow = |start: &Start<'a>| {
                let mut outcome = search::outcome(&self.atlas, start, longest, is_known, broad);
                let mut lineage = Vec::new();
                if let Fate::Orbit(seed) = &outcome.fate {
                    let before = seed.coordinates.work.spent();
                    lineage = self.lineage(seed);
                    outcome.cost += seed.coordinates.work.spent() - before;
                }
                (outcome, lineage)
            };
            let outcomes: Vec<_> = group.par_iter().map(follow).collect();
            for (start, (outcome, lineage)) in group.iter().zip(outcomes) {
                self.probes.spent += outcome.cost;
                self.probes.keep_nearest(outcome.near_returns, self.scope.periods);
                self.probes.note(&self.atlas, start, outcome.fate, !broad);
                for (generation, seed) in lineage.into_iter().enumerate() {
                    self.add_seed(
                        seed,
                        if generation == 0 { Origin::Found } else { Origin::FoundInCascade },
                    );
                }
            }
            self.searched.solutions += group.len();
            self.searched.values = self.probes.values.len();
            self.follow_cheap(if broad { 0.65 } else { 0.8 });
        }
        true
    }

    /// The orbits that this one may have come from by doublings, the simplest first, and then
    /// itself, as far as they are wanted.
    fn lineage(&self, seed: &Seed<'a>) -> Vec<Seed<'a>> {
        let has_flipped = |parent: &Seed| {
            let multipliers = parent.orbit.multipliers(&parent.coordinates);
            multipliers.iter().any(|own| own.ln_size > 0.0 && own.direction.re < -0.999)
        };
        let parent = |own: &Seed<'a>| own.halved().filter(has_flipped);
        let mut lineage =
            Vec::from_iter(std::iter::successors(Some(seed.clone()), parent).take(12));
        lineage.reverse();
        if self.clock == Clock::Free {
            lineage.iter_mut().enumerate().for_each(|(k, own)| own.orbit.turns = 1 << k);
        }
        let is_wanted = |(generation, own): &(usize, Seed)| {
            let turns =
                own.outline().rotation.iter().map(|turns| turns.unsigned_abs() as usize).max();
            match generation {
                0 if self.clock == Clock::Free => turns.unwrap_or(0) <= self.scope.periods,
                0 => own.orbit.turns <= self.scope.periods,
                _ => self.wants_doubled(own.orbit.turns),
            }
        };
        let wanted = lineage.into_iter().enumerate().take_while(is_wanted);
        wanted.map(|own| own.1).filter(Seed::is_cycle).collect()
    }

    /// Follows the orbits that solutions have passed by, in case they are stable somewhere else.
    pub(super) fn prospect(&mut self) {
        let mut near_returns = std::mem::take(&mut self.probes.near_returns);
        near_returns.sort_by_key(|own| own.turns);
        for group in near_returns.chunks(AT_ONCE / 2) {
            if !self.has_work_for_prospects() {
                self.searched.cut_short = true;
                return;
            }
            let corrected = |near: &NearReturn<'a>| {
                let guess = near.guess()?.without_remnants(&self.atlas, ABSENT);
                let is_new = |own: &Seed| own.orbit.turns == near.turns && own.is_cycle();
                let exact =
                    (!self.is_known(&guess.outline())).then(|| guess.corrected()?.once_round());
                Some((exact.flatten().filter(is_new), guess.coordinates.work.spent()))
            };
            for (seed, cost) in group.par_iter().filter_map(corrected).collect::<Vec<_>>() {
                self.spent += cost;
                seed.into_iter().for_each(|seed| self.add_seed(seed, Origin::Prospect));
            }
            self.follow_all();
        }
    }

    /// The stretches in which some attractor is not drawn, each out to the next values without one.
    pub(super) fn undrawn(&self) -> Vec<[f64; 2]> {
        let (range, probes) = (self.system.range(), &self.probes.values);
        let at = |k: usize, edge: f64| {
            let value = probes.get(k).map(|probe| probe.parameter);
            value.filter(|value| (value - edge).abs() > BEYOND_LOSS * range.width()).unwrap_or(edge)
        };
        let seen = self.undrawn_starts().into_iter().enumerate().filter(|own| own.1.is_some());
        let mut stretches = Vec::from_iter(
            seen.map(|(k, _)| [at(k.wrapping_sub(1), range.low), at(k + 1, range.high)]),
        );
        loop {
            let gaps = stretches.windows(2).map(|pair| pair[1][0] - pair[0][1]).enumerate();
            match gaps.min_by(|a, b| a.1.total_cmp(&b.1)) {
                Some((k, gap))
                    if gap < ONE_STRETCH * range.width() || stretches.len() > MOST_STRETCHES =>
                {
                    stretches[k][1] = stretches.remove(k + 1)[1];
                }
                _ => return stretches,
            }
        }
    }
}

impl<'a> Probes<'a> {
    pub fn new(allowance: usize) -> Self {
        Self { values: Vec::new(), near_returns: Vec::new(), allowance, spent: 0 }
    }

    fn note(&mut self, atlas: &Atlas<'a>, start: &Start<'a>, fate: Fate<'a>, is_visit: bool) {
        let parameter = start.parameter;
        let at = self.values.partition_point(|probe| probe.parameter < parameter);
        if self.values.get(at).is_none_or(|probe| probe.parameter != parameter) {
            self.values
                .insert(at, Probe { parameter, sightings: Vec::new(), is_visited: is_visit });
        }
        let sighting = match fate {
            Fate::Wanders { last, extremes } => {
                Sighting { start: last, shape: Shape::Extremes(extremes) }
            }
            Fate::Orbit(seed) if seed.point().stable => {
                let (u, coordinates) = (seed.orbit.at_node(0).collect(), seed.coordinates.clone());
                let start = Start { coordinates, u, forwards: true, ..start.clone() };
                let Some(start) = start.revived(atlas, &seed.peaks()) else { return };
                Sighting { start, shape: Shape::Orbit(seed.outline().into()) }
            }
            _ => return,
        };
        self.values[at].sightings.push(sighting);
    }

    fn keep_nearest(&mut self, near_returns: Vec<NearReturn<'a>>, longest: usize) {
        for new in near_returns.into_iter().filter(|own| own.turns <= longest) {
            let is_rival = |own: &&mut NearReturn| {
                (own.turns, own.start.parameter) == (new.turns, new.start.parameter)
            };
            match self.near_returns.iter_mut().find(is_rival) {
                Some(known) if new.miss < known.miss => *known = new,
                Some(_) => {}
                None => self.near_returns.push(new),
            }
        }
    }
}

/// One start for each value in turn, so that a search which is cut short has seen the whole range.
fn interleaved(by_value: Vec<Vec<Start>>) -> Vec<Start> {
    let ranked = by_value.into_iter().enumerate().flat_map(|(value, starts)| {
        let count = starts.len();
        starts.into_iter().enumerate().map(move |(k, start)| ((k + value) % count, start))
    });
    let mut all = Vec::from_iter(ranked);
    all.sort_by_key(|own| own.0);
    all.into_iter().map(|own| own.1).collect()
}
