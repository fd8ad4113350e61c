//! At which values of the parameter solutions are followed, and what becomes of what they find.

use fastrand::Rng;
use rayon::prelude::*;

use super::Family;
use super::probes::Loss;
use super::strand::Origin;
use crate::CyclePoint;
use crate::coordinates::Clock;
use crate::point::steps_across;
use crate::search::{self, Fate, NearReturn, RoughEquilibrium, Start};
use crate::seed::Seed;
use crate::tolerance::orbit::ABSENT;
use crate::tolerance::search::{BESIDE, BEYOND_LOSS, ROUGH_MOMENTS, TINY_GUESS};

/// A larger model is not searched: following even one cycle of it takes long.
const MOST_SEARCHED_VARIABLES: usize = 40;
/// The shares of the range at which every model is searched.
const SEARCHED: [f64; 8] = [0.013, 0.31, 0.64, 0.987, 0.16, 0.47, 0.81, 0.07];
/// The further values at which one that oscillates is, and the scattered starts at each: for an
/// autonomous flow, and for the others, which have far more attractors side by side.
const SCATTERED: [(usize, usize); 2] = [(12, 4), (20, 8)];
/// The most stretches between bifurcations that get a value of their own.
const MOST_GAPS: usize = 16;
/// So many solutions of a flow are followed before what they have found is.
const AT_ONCE: usize = 24;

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

        let is_planar = self.atlas.near(&self.system.natural).is_planar();
        if is_planar || !(self.probes.has_seen_any() || self.shown().next().is_some()) {
            return;
        }
        let (extents, (values, count)) =
            (self.extents(), SCATTERED[usize::from(self.clock != Clock::Free)]);
        let scattered = |k: usize| {
            // By the golden ratio, any first few of the values are spread over the range.
            let value = range.at((0.9 + 0.618_033_988_75 * k as f64).fract());
            search::scattered(
                &self.atlas,
                value,
                (&self.centres(value), &extents),
                count,
                &mut random,
            )
        };
        self.probe(interleaved((0..values).map(scattered).collect()), true);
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

    /// A start beyond each end of a stable stretch that has not had one.
    fn beyond_losses(&mut self) -> Vec<Start<'a>> {
        let (n, range, mut random) = (self.system.n, self.system.range(), Rng::with_seed(1));
        let at_rest = self.equilibria.branches.iter().flat_map(|branch| {
            losses(&Vec::from_iter(
                branch.points.iter().map(|own| (own.stable, own.point.y[n], &own.point.y[..n])),
            ))
        });
        let cycles = self.shown().flat_map(|points| {
            losses(&Vec::from_iter(
                points.iter().map(|own| (own.stable, own.parameter, &own.states[0][..])),
            ))
        });
        let mut starts = Vec::new();
        for loss in Vec::from_iter(at_rest.chain(cycles)) {
            let value = loss.parameter + BEYOND_LOSS * range.width() * loss.direction;
            if range.contains(value) && !self.probes.losses.contains(&loss) {
                let start =
                    Start::beside(&self.atlas, &loss.state, [value, BESIDE[0]], &mut random);
                starts.extend(start.map(|start| start.among(&self.centres(value))));
                self.probes.losses.push(loss);
            }
        }
        starts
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
                let mut outcome = search::outcome(
                    &self.atlas,
                    start,
                    longest,
                    is_known,
                    if broad { self.scope.periods } else { 0 },
                );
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
                self.probes.keep_nearest(outcome.near_returns);
                self.probes.note(&self.atlas, start, outcome.fate, !broad);
                for (generation, seed) in lineage.into_iter().enumerate() {
                    self.add_seed(
                        seed,
                        if generation == 0 { Origin::Found } else { Origin::FoundInCascade },
                    );
                }
            }
            self.searched.solutions += group.len();
            self.searched.values = self.probes.count();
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

/// The ends of the stable stretches of a branch, whose points are given as their stability, their
/// parameter and a state. A stretch has no fold, so those are its least and its greatest value.
fn losses(points: &[(bool, f64, &[f64])]) -> Vec<Loss> {
    let mut found = Vec::new();
    for k in (0..points.len()).filter(|&k| points[k].0) {
        for [outer, inner] in [[k + 1, k.wrapping_sub(1)], [k.wrapping_sub(1), k + 1]] {
            let (outer, inner) = (points.get(outer), points.get(inner).unwrap_or(&points[k]));
            let parameter = outer.unwrap_or(&points[k]).1;
            if outer.is_none_or(|outer| !outer.0) && parameter != inner.1 {
                let direction = (parameter - inner.1).signum();
                found.push(Loss { parameter, direction, state: points[k].2.to_vec() });
            }
        }
    }
    found
}
