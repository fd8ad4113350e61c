//! What the search has seen at each value of the parameter, and which of that is not drawn.

use bifurca_bifurcation::Criticality;
use rayon::prelude::*;

use super::Family;
use crate::coordinates::{Atlas, Clock};
use crate::point::steps_across;
use crate::search::{self, Fate, NearReturn, Start};
use crate::tolerance::search::{
    BEYOND_LOSS, FINEST_SEARCH, LEAPS, ONE_STRETCH, ROUGH_MOMENTS, SAME_EXTREMES, TINY_GUESS,
};
use crate::{CyclePoint, EventKind};

const MOST_STRETCHES: usize = 3;

/// What the search has seen.
pub(super) struct Probes<'a> {
    /// In order of the parameter.
    values: Vec<Probe<'a>>,
    /// Those beyond which a solution has been followed.
    pub losses: Vec<Loss>,
    /// For each value and period, the nearest return.
    pub near_returns: Vec<NearReturn<'a>>,
    /// In intervals that are linearised, or steps that take as long.
    pub allowance: usize,
    pub spent: usize,
}

/// Where a stable solution is lost, as the parameter moves in this direction.
#[derive(PartialEq)]
pub(super) struct Loss {
    pub parameter: f64,
    pub direction: f64,
    /// A state of the last stable solution.
    pub state: Vec<f64>,
}

/// What was seen at one value of the parameter.
struct Probe<'a> {
    parameter: f64,
    sightings: Vec<Sighting<'a>>,
    /// Whether a solution from a neighbour's undrawn attractor has been followed here.
    is_visited: bool,
    /// Whether its own has been tried well below it, and well above.
    has_leapt: [bool; 2],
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
    /// From each attractor that is not drawn, a start at the neighbouring values, and halfway there.
    pub(super) fn around_undrawn(&mut self) -> Vec<Start<'a>> {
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
                } else if !is_undrawn
                    && !std::mem::replace(
                        &mut probes[k].has_leapt[usize::from(other == k + 1)],
                        true,
                    )
                {
                    let beyond =
                        LEAPS.map(|leap| there + (leap * range.width()).copysign(edge - there));
                    wanted.extend(
                        beyond
                            .into_iter()
                            .filter(|&value| range.contains(value))
                            .map(|value| (value, start)),
                    );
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
        // Two attractors may have the same extremes, as in phase and in antiphase.
        let (state, is_map) = (start.state(), self.clock == Clock::Steps);
        let sizes = extremes.iter().zip(&self.system.natural).enumerate().map(
            |(i, ([low, high], natural))| {
                if self.system.is_angle(i) {
                    f64::INFINITY
                } else {
                    (high - low).max(TINY_GUESS * natural)
                }
            },
        );
        let sizes = Vec::from_iter(sizes);
        let is_beside = |point: &CyclePoint| {
            let pairs =
                point.states.iter().zip(point.states.iter().cycle().skip(usize::from(!is_map)));
            pairs.into_iter().any(|(a, b)| {
                let gap = |i: usize| {
                    (a[i].min(b[i]) - state[i]).max(state[i] - a[i].max(b[i])) / sizes[i]
                };
                (0..state.len()).all(|i| gap(i) < 2.0 * SAME_EXTREMES)
            })
        };
        steps
            .filter(|pair| pair[0].stable || pair[1].stable)
            .any(|pair| has_them(pair) && pair.iter().any(is_beside))
    }

    /// A stable orbit hands over to a stable torus or doubled orbit, if that is born supercritically.
    /// So one that is not drawn exists just beyond, however narrow its window.
    fn beyond_soft_losses(&self) -> Vec<[f64; 2]> {
        let (range, mut found) = (self.system.range(), Vec::new());
        for (index, strand) in self.strands.iter().enumerate().filter(|own| own.1.is_shown()) {
            let steps = strand
                .points
                .windows(2)
                .flat_map(|pair| [[&pair[0], &pair[1]], [&pair[1], &pair[0]]]);
            for [stable, at] in steps.filter(|pair| pair[0].stable) {
                let Some(event) = at.event else { continue };
                let is_its_birth = |points: &[CyclePoint]| {
                    [points.first(), points.last()]
                        .into_iter()
                        .flatten()
                        .any(|end| end.parameter == at.parameter && end.event.is_none())
                };
                if matches!(self.events[event].kind, EventKind::Torus | EventKind::PeriodDoubling)
                    && self.events[event].criticality == Some(Criticality::Supercritical)
                    && self.is_in_minute_window(index, event) == Some(false)
                    && !self.shown().any(is_its_birth)
                {
                    let reach =
                        (BEYOND_LOSS * range.width()).copysign(at.parameter - stable.parameter);
                    let beyond = (at.parameter + reach).clamp(range.low, range.high);
                    found.push([at.parameter.min(beyond), at.parameter.max(beyond)]);
                }
            }
        }
        found
    }

    /// A branch that was stable when the work ran out goes on for some way.
    fn beyond_stable_tips(&self) -> Vec<[f64; 2]> {
        let (range, shown) =
            (self.system.range(), self.strands.iter().filter(|strand| strand.is_shown()));
        let tips = shown.flat_map(|strand| [(strand, 0), (strand, 1)]);
        let open = tips.filter(|(strand, side)| {
            strand.tips[*side].end().is_none() && strand.is_stable_at(*side)
        });
        let reach = ONE_STRETCH * range.width();
        open.map(|(strand, side)| strand.inwards(side, 0).parameter)
            .map(|at| [(at - reach).max(range.low), (at + reach).min(range.high)])
            .collect()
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
        stretches.extend(self.beyond_soft_losses().into_iter().chain(self.beyond_stable_tips()));
        stretches.sort_by(|a, b| a[0].total_cmp(&b[0]));
        loop {
            let gaps = stretches.windows(2).map(|pair| pair[1][0] - pair[0][1]).enumerate();
            match gaps.min_by(|a, b| a.1.total_cmp(&b.1)) {
                Some((k, gap))
                    if gap < ONE_STRETCH * range.width() || stretches.len() > MOST_STRETCHES =>
                {
                    stretches[k][1] = stretches.remove(k + 1)[1].max(stretches[k][1]);
                }
                _ => return stretches,
            }
        }
    }
}

impl<'a> Probes<'a> {
    pub fn new(allowance: usize) -> Self {
        Self {
            values: Vec::new(),
            losses: Vec::new(),
            near_returns: Vec::new(),
            allowance,
            spent: 0,
        }
    }

    pub fn note(&mut self, atlas: &Atlas<'a>, start: &Start<'a>, fate: Fate<'a>, is_visit: bool) {
        let parameter = start.parameter;
        let at = self.values.partition_point(|probe| probe.parameter < parameter);
        if self.values.get(at).is_none_or(|probe| probe.parameter != parameter) {
            self.values.insert(
                at,
                Probe {
                    parameter,
                    sightings: Vec::new(),
                    is_visited: is_visit,
                    has_leapt: [false; 2],
                },
            );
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

    pub fn count(&self) -> usize {
        self.values.len()
    }

    pub fn has_seen_any(&self) -> bool {
        self.values.iter().any(|probe| !probe.sightings.is_empty())
    }

    pub fn keep_nearest(&mut self, near_returns: Vec<NearReturn<'a>>) {
        for new in near_returns {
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
