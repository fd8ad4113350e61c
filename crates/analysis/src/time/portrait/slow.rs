//! The limit in which one variable is slow. It is then a parameter of the others, whose equilibria make up the
//! critical manifold. A singular orbit jumps to an attracting part, drifts along it, and jumps again at a fold.

use bifurca_bifurcation as engine;
use bifurca_dynamics::Dynamics;
use bifurca_dynamics::tolerance::{LONG_TIME, SIMULATION_ERROR};
use bifurca_model::{Interval, Variation};
use bifurca_numerics::ode::Ode;

use crate::Error;
use crate::diagram::describe;
use crate::result::{BifurcationKind, Diagram, Line, Point, Portrait, SingularEnd, SlowFast};
use crate::tolerance::JUMP_GAPS;

const MOST_JUMPS: usize = 12;
/// Fast variables that have not landed after so many steps oscillate.
const MOST_STEPS: usize = 4000;

struct Limit<'a> {
    whole: &'a Dynamics<'a>,
    fast: &'a Dynamics<'a>,
    slow: usize,
    axes: &'a [usize],
    manifold: &'a Diagram,
    /// Of each fast variable, over the manifold.
    sizes: Vec<f64>,
}

pub(super) fn singular_limit(
    whole: &Dynamics,
    axes: &[usize],
    slow: usize,
    portrait: &Portrait,
) -> Result<SlowFast, Error> {
    let (model, k) = (whole.model, usize::from(axes[1] == slow));
    let ([low, high], bounds, mut frozen) = (portrait.window[k], model.bounds[slow], model.clone());
    let range = Interval {
        low: (2.0 * low - high).max(bounds.low),
        high: (2.0 * high - low).min(bounds.high),
    };
    if !whole.system.laws.is_empty() {
        return Err(Error::NotApplicable(
            "--slow needs equations with no conserved total; use it to remove a variable first"
                .into(),
        ));
    }
    frozen.freeze(slow, range.at(0.5))?;
    let vary = Variation { parameter: frozen.parameter(&model.variables[slow])?, range };
    let fast = Dynamics::new(&frozen, Some(vary), &whole.system.work);
    let manifold = describe(&frozen, vary, &fast.system, &engine::diagram(&fast.system));
    let in_view = || {
        manifold
            .branches
            .iter()
            .flat_map(|own| &own.points)
            .filter(|own| (low..=high).contains(&own.parameter))
    };
    let sizes = (0..fast.system.n)
        .map(|i| {
            in_view()
                .map(|own| own.state[i].abs())
                .fold(0.0, f64::max)
                .min(1e3 * fast.system.natural[i])
                .max(1e-3 * fast.system.natural[i])
        })
        .collect();
    let limit = Limit { whole, fast: &fast, slow, axes, manifold: &manifold, sizes };
    let mut result = SlowFast { variable: model.variables[slow].clone(), ..SlowFast::default() };
    for points in manifold.branches.iter().map(|own| &own.points) {
        let attracts = |&k: &usize| points[k].stable || points[k + 1].stable;
        for run in Vec::from_iter(0..points.len().saturating_sub(1))
            .chunk_by(|a, b| attracts(a) == attracts(b))
        {
            let lines =
                if attracts(&run[0]) { &mut result.attracting } else { &mut result.repelling };
            lines.push(
                points[run[0]..=run[run.len() - 1] + 1]
                    .iter()
                    .map(|own| limit.place(&own.state, own.parameter))
                    .collect(),
            );
        }
    }
    let states = |kind| {
        manifold
            .bifurcations
            .iter()
            .filter(|own| own.kind == kind)
            .map(|own| limit.state(&own.state, own.parameter))
            .collect()
    };
    (result.folds, result.hopf_points) =
        (states(BifurcationKind::Fold), states(BifurcationKind::Hopf));
    let mut start = whole.initial(0.0);
    if model.draft.initial.is_empty() {
        axes.iter()
            .zip(&portrait.window)
            .zip([0.85, 0.8])
            .for_each(|((&i, [low, high]), share)| start[i] = low + share * (high - low));
    }
    let level = start.remove(slow);
    result.end = limit.follow(start, level, &mut result);
    Ok(result)
}

impl Limit<'_> {
    fn state(&self, fast: &[f64], level: f64) -> Vec<f64> {
        [&fast[..self.slow], &[level], &fast[self.slow..]].concat()
    }

    fn place(&self, fast: &[f64], level: f64) -> [f64; 2] {
        let state = self.state(fast, level);
        [state[self.axes[0]], state[self.axes[1]]]
    }

    fn drift(&self, fast: &[f64], level: f64) -> f64 {
        let (state, mut rates) = (self.state(fast, level), vec![0.0; fast.len() + 1]);
        self.whole.field(0.0).rates(0.0, &state, &mut rates);
        rates[self.slow]
    }

    /// The fast motion at this level, with the branch and the segment of it on which it lands, and the state there.
    fn jump(
        &self,
        start: Vec<f64>,
        level: f64,
        line: &mut Line,
    ) -> Option<(&[Point], usize, Vec<f64>)> {
        let mut landings = Vec::new();
        for points in self.manifold.branches.iter().map(|own| &own.points[..]) {
            for (k, pair) in
                points.windows(2).enumerate().filter(|own| own.1.iter().any(|own| own.stable))
            {
                let share = (level - pair[0].parameter) / (pair[1].parameter - pair[0].parameter);
                let between =
                    pair[0].state.iter().zip(&pair[1].state).map(|(a, b)| a + share * (b - a));
                let z =
                    (0.0..=1.0).contains(&share).then(|| Vec::from_iter(between.chain([level])));
                let exact = z.and_then(|z| self.fast.system.workspace().equilibrium_near(&z, 1.0));
                landings.extend(exact.map(|own| (points, k, own.0[..start.len()].to_vec())));
            }
        }
        let (mut field, mut run) =
            (self.fast.field(level), self.fast.integrator(start, SIMULATION_ERROR.sqrt(), true));
        for _ in 0..MOST_STEPS {
            line.push(self.place(&run.y, level));
            if let Some(k) = landings.iter().position(|own| {
                bifurca_numerics::scaled_distance(&own.2, &run.y, &self.sizes) < JUMP_GAPS[1]
            }) {
                line.push(self.place(&landings[k].2, level));
                return Some(landings.swap_remove(k));
            }
            run.step(&mut field, LONG_TIME * self.fast.system.natural_time).ok()?;
        }
        None
    }

    fn follow(&self, mut start: Vec<f64>, mut level: f64, result: &mut SlowFast) -> SingularEnd {
        let mut passed = Vec::new();
        for _ in 0..MOST_JUMPS {
            let mut line = Line::new();
            let Some((points, k, landing)) = self.jump(start, level, &mut line) else { break };
            result.jumps.push(line);
            let (mut line, mut rate) =
                (vec![self.place(&landing, level)], self.drift(&landing, level));
            let is_forwards = (points[k + 1].parameter > points[k].parameter) == (rate > 0.0);
            let onwards = if is_forwards {
                Vec::from_iter(&points[k + 1..])
            } else {
                points[..=k].iter().rev().collect()
            };
            let mut end = Err(SingularEnd::Leaves);
            for point in onwards {
                let (at, last, next) = (
                    self.place(&point.state, point.parameter),
                    line[line.len() - 1],
                    self.drift(&point.state, point.parameter),
                );
                if next * rate <= 0.0 {
                    line.push([0, 1].map(|i| {
                        last[i]
                            + (at[i] - last[i])
                                * if rate == 0.0 { 0.0 } else { rate / (rate - next) }
                    }));
                    end = Err(SingularEnd::Rests);
                    break;
                }
                line.push(at);
                rate = next;
                if !point.stable {
                    let is_fold = |&index: &usize| {
                        self.manifold.bifurcations[index].kind == BifurcationKind::Fold
                    };
                    end = point
                        .bifurcation
                        .filter(is_fold)
                        .map(|index| (index, point))
                        .ok_or(SingularEnd::Undetermined);
                    break;
                }
            }
            result.drifts.push(line);
            match end {
                Err(end) => return end,
                Ok((index, _)) if passed.contains(&index) => return SingularEnd::Closed,
                Ok((index, fold)) => {
                    passed.push(index);
                    (start, level) = (
                        fold.state.clone(),
                        fold.parameter
                            + JUMP_GAPS[0] * self.fast.system.range().width() * rate.signum(),
                    );
                }
            }
        }
        SingularEnd::Undetermined
    }
}
