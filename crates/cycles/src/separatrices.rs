//! The connections between saddles that no cycle leads to, found by shooting.
//!
//! A saddle with one unstable direction sends out two orbits. Where one passes nearest to such a saddle, itself or
//! another, it is on one side of that one's stable manifold. If the side changes with the parameter, halving leads
//! to a guess at the connection. Saddles with one stable direction are treated alike, back in time.

use bifurca_bifurcation::{Diagram, EquilibriumPoint};
use bifurca_dynamics::tolerance::FIRST_STEP;
use bifurca_numerics::ode::Integrator;
use bifurca_numerics::{Matrix, scaled_distance};
use rayon::prelude::*;

use crate::connection::Splitting;
use crate::coordinates::{Atlas, Clock, Coordinates};
use crate::link::Link;
use crate::tolerance::branch::{SADDLE_REACH, THROUGH_SADDLE};
use crate::tolerance::connection::{ALONG_FACE, LEAVING, SAME_LOOP, SHOOTING_ERROR};
use crate::tolerance::search::{ESCAPED, GUESS_ERROR};

/// The shares of the stretch on which two saddles coexist, at which an orbit is shot. Connections crowd towards the
/// folds at its ends.
const SHOTS: [f64; 13] =
    [0.001, 0.01, 0.05, 0.14, 0.26, 0.38, 0.51, 0.63, 0.75, 0.86, 0.95, 0.99, 0.999];
/// More would take longer than the rest of a diagram.
const MOST_PAIRS: usize = 18;
const MOST_COORDINATES: usize = 6;
const MOST_STEPS: usize = 600;
/// An orbit that has come back so often is winding onto something else.
const MOST_PASSES: usize = 3;
const CLOSER_LOOKS: usize = 2;
const HALVINGS: usize = 30;

/// An orbit from one saddle to the same or to another.
#[derive(Debug, Clone)]
pub struct SaddleConnection {
    pub parameter: f64,
    pub states: [Vec<f64>; 2],
    pub is_homoclinic: bool,
    pub(crate) link: Link,
}

/// A stretch of a branch between bifurcations, on which the equilibrium is a saddle.
struct Saddles<'d> {
    points: &'d [EquilibriumPoint],
    /// The sense of time in which it has one unstable direction.
    sense: f64,
    /// That direction at its middle, in the coordinates' natural sizes.
    direction: Matrix,
    /// Whether an orbit can pass it on either side, as it cannot where that direction leaves a face.
    is_open: bool,
}

/// A saddle at one parameter.
struct Saddle {
    z: Vec<f64>,
    u: Vec<f64>,
    direction: Matrix,
    projection: Matrix,
    rates: [f64; 2],
}

/// An orbit as far as its nearest pass by the target.
struct Shot {
    parameter: f64,
    /// Which side it is on there.
    side: f64,
    /// Its distance there, as a part of the greatest before.
    miss: f64,
    saddles: [Vec<f64>; 2],
    path: Vec<(f64, Vec<f64>)>,
}

struct Shooting<'s, 'a> {
    atlas: &'s Atlas<'a>,
    /// With no logarithms, since a saddle may lie on a face.
    plain: Coordinates<'a>,
    sizes: Vec<f64>,
}

impl Saddles<'_> {
    fn span(&self, n: usize) -> [f64; 2] {
        let [a, b] = [0, self.points.len() - 1].map(|k| self.points[k].point.y[n]);
        [a.min(b), a.max(b)]
    }

    /// The stretch of the parameter on which both exist, if there is one.
    fn overlap(pair: [&Self; 2], n: usize) -> Option<[f64; 2]> {
        let [a, b] = pair.map(|own| own.span(n));
        Some([a[0].max(b[0]), a[1].min(b[1])]).filter(|[low, high]| low < high)
    }
}

impl Shooting<'_, '_> {
    fn saddle(&self, z: Vec<f64>, sense: f64, like: Option<&Matrix>) -> Option<Saddle> {
        let (u, side) = (self.plain.of(&z), usize::from(sense > 0.0));
        let splitting =
            Splitting::at(&self.plain.field, &self.sizes, &u, &z[z.len() - 1..], false)?;
        let [stable, 0, unstable] = splitting.dimensions else { return None };
        let projection = splitting.projections[2 * side].clone();
        let widest = projection.column_iter().max_by_key(|own| own.norm().to_bits())?;
        let direction = like
            .map_or_else(
                || Matrix::from_column_slice(u.len(), 1, widest.as_slice()),
                |own| &projection * own,
            )
            .normalize();
        let rates = [splitting.slowest[1 - side], splitting.slowest[side]];
        (stable * unstable > 0 && [stable, unstable][side] == 1).then_some(Saddle {
            z,
            u,
            direction,
            projection,
            rates,
        })
    }

    fn stretches<'d>(&self, diagram: &'d Diagram) -> Vec<Saddles<'d>> {
        let (system, mut all) = (self.plain.system, Vec::new());
        for branch in diagram.branches.iter().filter(|own| !own.vertical) {
            let mut marks = Vec::from_iter(
                (0..branch.points.len())
                    .filter(|&k| k == 0 || branch.points[k].bifurcation.is_some()),
            );
            marks.push(branch.points.len() - 1);
            for points in marks
                .windows(2)
                .map(|ends| &branch.points[ends[0]..=ends[1]])
                .filter(|own| own.len() > 2)
            {
                let middle = &points[points.len() / 2];
                for sense in [1.0, -1.0]
                    .into_iter()
                    .take(if self.sizes.len() > 2 { 2 } else { 1 })
                    .filter(|_| !middle.stable)
                {
                    let Some(Saddle { z, direction, .. }) =
                        self.saddle(middle.point.y.clone(), sense, None)
                    else {
                        continue;
                    };
                    let leaves_face = |(&(i, _), part): (&(usize, bool), &f64)| {
                        z[i] == system.domain[i].low && part.abs() > ALONG_FACE
                    };
                    let is_open = !self.plain.kept.iter().zip(direction.iter()).any(leaves_face);
                    all.push(Saddles { points, sense, direction, is_open });
                }
            }
        }
        all
    }

    fn saddle_at(&self, saddles: &Saddles, parameter: f64) -> Option<Saddle> {
        let guess = EquilibriumPoint::chords_at(saddles.points, parameter).next()?;
        let mut workspace = self.plain.system.workspace();
        workspace.enter_face_of(&guess);
        self.saddle(
            workspace.equilibrium_near(&guess, SADDLE_REACH)?.0,
            saddles.sense,
            Some(&saddles.direction),
        )
    }

    fn shoot(&self, [source, target]: [&Saddles; 2], way: f64, parameter: f64) -> Option<Shot> {
        let ([from, to], plain, r) = (
            [self.saddle_at(source, parameter)?, self.saddle_at(target, parameter)?],
            &self.plain,
            self.sizes.len(),
        );
        // A small population is measured by its own size.
        let scale = Vec::from_iter((0..r).map(|k| {
            match plain.system.domain[plain.kept[k].0].low == 0.0 && to.u[k] > 0.0 {
                true => to.u[k].max(from.u[k]),
                false => plain.size(k, to.u[k]),
            }
        }));
        let length = (0..r)
            .map(|k| (from.direction[k] * self.sizes[k] / scale[k]).abs())
            .fold(0.0, f64::max);
        let along = |k: usize| {
            if from.direction[k].abs() > ALONG_FACE || from.u[k] != 0.0 {
                from.direction[k]
            } else {
                0.0
            }
        };
        let start = Vec::from_iter(
            (0..r).map(|k| from.u[k] + way * LEAVING * along(k) * self.sizes[k] / length),
        );
        (0..r).all(|k| plain.system.domain[plain.kept[k].0].contains(start[k])).then_some(())?;

        let (mut field, sense) = (plain.dynamics.field_of(&plain.field, parameter), source.sense);
        let mut integrator = Integrator::new(
            0.0,
            start.clone(),
            scale.clone(),
            sense * FIRST_STEP / from.rates[1],
            SHOOTING_ERROR,
        );
        plain.angles.iter().for_each(|&k| integrator.hold_as_angle(k));
        let offset = |u: &[f64]| Vec::from_iter((0..r).map(|k| plain.change(k, to.u[k], u[k])));
        let apart = |u: &[f64]| bifurca_numerics::scaled_norm(&offset(u), &scale);
        let until = -4.0 * sense * LEAVING.ln() * (from.rates[1].recip() + to.rates[0].recip());
        let (mut path, mut gaps, mut passes) =
            (vec![(0.0, start.clone())], vec![apart(&start)], Vec::new());
        while integrator.steps < MOST_STEPS
            && passes.len() < MOST_PASSES
            && integrator.t != until
            && scaled_distance(&integrator.y, &start, &scale) < ESCAPED
        {
            if integrator.step(&mut field, until).is_err() {
                break;
            }
            for share in [0.5, 1.0] {
                let (t, mut u) = (
                    integrator.previous_t + share * (integrator.t - integrator.previous_t),
                    start.clone(),
                );
                integrator.state_at(t, &mut u);
                gaps.push(apart(&u));
                path.push((t, u));
                if let [.., before, last, now] = gaps[..]
                    && last < before
                    && last < now
                {
                    passes.push(gaps.len() - 2);
                }
            }
        }
        let nearest = passes.into_iter().min_by_key(|&k| gaps[k].to_bits())?;
        // Where it has begun to leave, its side is clearer than at the pass itself.
        let leaving = (nearest..gaps.len())
            .take_while(|&k| {
                k == nearest || gaps[k] > gaps[k - 1] && gaps[k - 1] < 2.0 * gaps[nearest]
            })
            .last()?;
        let scaled = Matrix::from_iterator(
            r,
            1,
            offset(&path[leaving].1).iter().zip(&self.sizes).map(|(own, size)| own / size),
        );
        path.truncate(nearest + 1);
        let (side, miss) = (
            (&to.projection * scaled).dot(&to.direction).signum(),
            gaps[nearest] / gaps[..nearest].iter().copied().fold(0.0, f64::max),
        );
        Some(Shot { parameter, side, miss, saddles: [from.z, to.z], path })
    }

    /// The connections from one stretch to another. A change of side that comes no nearer is a jump between passes.
    fn between(&self, pair: [&Saddles; 2], way: f64) -> Vec<SaddleConnection> {
        let Some([low, high]) = Saddles::overlap(pair, self.plain.system.n) else {
            return Vec::new();
        };
        let mut shots = Vec::from_iter(
            SHOTS.iter().filter_map(|share| self.shoot(pair, way, low + share * (high - low))),
        );
        // A near miss with no change of side beside it is looked at more closely.
        for _ in 0..CLOSER_LOOKS {
            let is_near = |at: &&[Shot]| {
                at.iter().all(|own| own.side == at[1].side && own.miss >= at[1].miss)
                    && at[1].miss < 0.5
            };
            let between = shots
                .windows(3)
                .filter(is_near)
                .flat_map(|at| [0, 2].map(|k| 0.5 * (at[k].parameter + at[1].parameter)));
            shots.extend(Vec::from_iter(between.filter_map(|own| self.shoot(pair, way, own))));
            shots.sort_by(|a, b| a.parameter.total_cmp(&b.parameter));
        }
        let halved = |ends: &[Shot]| {
            let mut bracket = [ends[0].parameter, ends[1].parameter];
            for halving in 0..HALVINGS {
                let shot = self.shoot(pair, way, 0.5 * (bracket[0] + bracket[1]))?;
                if shot.miss < THROUGH_SADDLE {
                    return self.located(shot, std::ptr::eq(pair[0], pair[1]));
                }
                (halving < HALVINGS / 3 || shot.miss < 0.5 * ends[0].miss.max(ends[1].miss))
                    .then_some(())?;
                bracket[usize::from(shot.side == ends[1].side)] = shot.parameter;
            }
            None
        };
        shots.windows(2).filter(|ends| ends[0].side != ends[1].side).filter_map(halved).collect()
    }

    fn located(
        &self,
        Shot { mut saddles, mut path, parameter, .. }: Shot,
        is_homoclinic: bool,
    ) -> Option<SaddleConnection> {
        if path[1].0 < 0.0 {
            path.reverse();
            saddles.reverse();
        }
        let state_at = |t: f64| {
            let k = path.partition_point(|own| own.0 < t).clamp(1, path.len() - 1);
            let ((before, a), (after, b)) = (&path[k - 1], &path[k]);
            let u = Vec::from_iter(
                a.iter().zip(b).map(|(a, b)| a + (b - a) * (t - before) / (after - before)),
            );
            self.plain.variables(&u, &[parameter])
        };
        let times = path.iter().step_by(2).map(|own| own.0).collect();
        let (coordinates, link) = Link::between(
            &self.atlas.near(&saddles[0]),
            [&saddles[0], &saddles[1]],
            is_homoclinic,
            times,
            state_at,
        )?;
        let (link, system) = (link.located(&coordinates)?, coordinates.system);
        let mut states = [&link.orbit.from, &link.orbit.to]
            .map(|u| [&coordinates.variables(u, link.parameters(1)), link.parameters(1)].concat());
        for z in &mut states {
            system.workspace().snap(z);
            z.pop();
        }
        let parameter = link.parameters(1)[0];
        (system.range().contains(parameter) && link.size(&coordinates) > GUESS_ERROR)
            .then_some(SaddleConnection { parameter, states, is_homoclinic, link })
    }
}

/// Those at none of the `known` parameters, each once and in order.
pub(crate) fn saddle_connections(
    atlas: &Atlas,
    diagram: &Diagram,
    known: &[f64],
) -> Vec<SaddleConnection> {
    let system = atlas.system;
    if Clock::of(atlas.dynamics) != Clock::Free
        || !(2..=MOST_COORDINATES).contains(&(system.n - system.laws.len()))
    {
        return Vec::new();
    }
    let plain = atlas.near(&vec![0.0; system.n]);
    let shooting = Shooting {
        atlas,
        sizes: plain.kept.iter().map(|own| system.natural[own.0]).collect(),
        plain,
    };
    let stretches = shooting.stretches(diagram);
    let pairs = stretches.iter().filter(|own| own.is_open).flat_map(|to| {
        stretches.iter().filter(|own| own.sense == to.sense).map(move |from| [from, to])
    });
    let overlap = |&pair: &[&Saddles; 2]| Saddles::overlap(pair, system.n).is_some();
    let shots = Vec::from_iter(
        pairs.filter(overlap).take(MOST_PAIRS).flat_map(|pair| [(pair, 1.0), (pair, -1.0)]),
    );
    let mut all: Vec<_> =
        shots.into_par_iter().flat_map_iter(|(pair, way)| shooting.between(pair, way)).collect();
    let is_same = |a: f64, b: f64| (a - b).abs() < SAME_LOOP * system.range().width();
    all.retain(|own| !known.iter().any(|&other| is_same(own.parameter, other)));
    all.sort_by(|a, b| a.parameter.total_cmp(&b.parameter));
    all.dedup_by(|a, b| is_same(a.parameter, b.parameter));
    all
}
