//! Phase lines, cobwebs, phase planes and projections.

use bifurca_base::{Stage, Work};
use bifurca_cycles::RoughEquilibrium;
use bifurca_dynamics::portrait::{self as planar, Plane, lift};
use bifurca_dynamics::tolerance::UNSEEN;
use bifurca_dynamics::{Dynamics, Trajectory};
use bifurca_model::{Angle, Kind, Model};
use bifurca_numerics::ode::Ode;

use super::{TimeOptions, start};
use crate::at_rest::with_angles;
use crate::equilibria::equilibria_of_all;
use crate::result::{Equilibrium, EquilibriumType, Header, Line, Portrait, PortraitKind};
use crate::tolerance::ONE_POINT;
use crate::{Error, text};

/// A picture of the state space, of the kind that suits the number of free variables.
pub fn portrait(model: &Model, options: &TimeOptions, work: &Work) -> Result<Portrait, Error> {
    let model = &with_angles(model);
    let dynamics = Dynamics::new(model, None, work);
    let kind = kind_of(&dynamics)?;
    let axes = choose_axes(&dynamics, options, kind)?;
    let mut portrait = Portrait {
        header: Header::new(model),
        kind,
        axes: text::names(model, &axes),
        ..Portrait::default()
    };
    if !dynamics.forced {
        // A continuum of equilibria shows in the picture as nullclines that coincide.
        let found = equilibria_of_all(model, work)?;
        found.header.coded_warnings.into_iter().for_each(|warning| portrait.header.warn(warning));
        portrait.equilibria = found.equilibria;
    }

    work.begin(Stage::Solutions, None);
    let until = match (kind, options.until) {
        (PortraitKind::Cobweb, None) => 40.0,
        (PortraitKind::Projection, None) if model.kind == Kind::Map => 5000.0,
        _ => options.until(&dynamics)?,
    };
    let mut starts: Vec<Vec<f64>> =
        options.changes(model)?.iter().map(|changes| start(&dynamics, changes, 0.0)).collect();
    if model.draft.initial.is_empty() {
        starts.remove(0);
    }
    if starts.is_empty() && matches!(kind, PortraitKind::Projection | PortraitKind::Cobweb) {
        starts = near_unstable(&dynamics, &portrait.equilibria);
    }
    let follow = |state: &Vec<f64>| bifurca_dynamics::simulate(&dynamics, state, until, |_, _| {});
    let paths: Vec<Trajectory> = starts.iter().map(follow).collect();
    let seen = in_view(&dynamics, &portrait, &paths, follow);
    portrait.window = axes
        .iter()
        .zip(options.window)
        .map(|(&i, given)| given.unwrap_or_else(|| window(&dynamics, i, &seen, kind)))
        .collect();

    let project = |path: &Trajectory| {
        path.states
            .iter()
            .map(|state| if model.kind == Kind::Map { model.wrapped(state) } else { state.clone() })
            .map(|state| [state[axes[0]], state[axes[axes.len() - 1]]])
            .collect::<Line>()
    };
    match kind {
        PortraitKind::PhaseLine => portrait.graph = graph(&dynamics, &axes, portrait.window[0]),
        PortraitKind::Cobweb => {
            portrait.graph = graph(&dynamics, &axes, portrait.window[0]);
            let web = |line: Line| {
                line.windows(2).flat_map(|pair| [pair[0], [pair[0][0], pair[1][0]]]).collect()
            };
            portrait.solutions = paths.iter().map(project).map(web).collect();
        }
        _ => portrait.solutions = paths.iter().map(project).collect(),
    }
    if kind == PortraitKind::Plane
        && let Some(plane) =
            Plane::new(&dynamics, [axes[0], axes[1]], [portrait.window[0], portrait.window[1]])
    {
        work.amend(&mut portrait, |portrait| fill_plane(plane, portrait));
    }
    portrait.header.conclude(work);
    Ok(portrait)
}

/// The variables that were asked for, and for the rest the first that fix the state, with the
/// infected upwards.
fn choose_axes(
    dynamics: &Dynamics,
    options: &TimeOptions,
    kind: PortraitKind,
) -> Result<Vec<usize>, Error> {
    let (model, n) = (dynamics.model, dynamics.system.n);
    let [x, y] = options
        .axes
        .each_ref()
        .map(|name| name.as_ref().map(|name| model.variable(name)).transpose());
    let candidates = |given: Option<usize>, infected_first: bool| match given {
        Some(i) => vec![i],
        None => {
            model.infected.iter().rev().copied().filter(|_| infected_first).chain(0..n).collect()
        }
    };
    let (x, y) = (x?, y?);
    let choices: Vec<Vec<usize>> = match kind {
        PortraitKind::PhaseLine | PortraitKind::Cobweb => {
            candidates(x.or(y), true).into_iter().map(|i| vec![i]).collect()
        }
        _ => candidates(x, false)
            .into_iter()
            .flat_map(|i| {
                candidates(y, true).into_iter().filter(move |&j| j != i).map(move |j| vec![i, j])
            })
            .collect(),
    };
    let fixes_the_state = |axes: &Vec<usize>| {
        kind == PortraitKind::Projection || lift(&dynamics.system, axes).is_some()
    };
    choices.into_iter().find(fixes_the_state).ok_or_else(|| {
        Error::invalid(
            "these axes do not fix the state; choose different variables for --x and --y",
        )
    })
}

/// A state just off each unstable equilibrium that is no saddle of the plane. On a cylinder a
/// saddle's separatrices come round, and belong in view.
fn near_unstable(dynamics: &Dynamics, equilibria: &[Equilibrium]) -> Vec<Vec<f64>> {
    let system = &dynamics.system;
    let nudge = |point: &Equilibrium| {
        // The rates at a nearby state give a direction that keeps the conserved totals.
        let mut state: Vec<f64> = point
            .state
            .iter()
            .zip(&system.natural)
            .zip(1..)
            .map(|((x, size), k)| x + 0.01 * x.abs().max(*size) / f64::from(k))
            .collect();
        if !system.laws.is_empty() {
            let mut rates = state.clone();
            dynamics.field(0.0).rates(0.0, &state, &mut rates);
            let size = bifurca_numerics::scaled_max(&rates, &system.natural);
            state =
                point.state.iter().zip(&rates).map(|(x, rate)| x + 0.01 * rate / size).collect();
        }
        state
    };
    let repels = |point: &&Equilibrium| {
        point.unstable_dimension > 0
            && (point.kind != EquilibriumType::Saddle
                || point.eigenvalues.len() > 2
                || !system.angles.is_empty())
    };
    equilibria.iter().filter(repels).take(6).map(nudge).collect()
}

/// Whether the last quarter of a solution is not much larger than what went before.
fn stays_bounded(model: &Model, path: &Trajectory) -> bool {
    let split = path.times.partition_point(|&t| t <= 0.75 * path.times[path.times.len() - 1]);
    let size = |states: &[Vec<f64>]| {
        let all = states.iter().flat_map(|state| state.iter().enumerate());
        all.filter(|own| model.angle(own.0).is_none())
            .fold(0.0, |largest: f64, own| largest.max(own.1.abs()))
    };
    path.halt.is_none() && size(&path.states[split..]) <= 1.5 * size(&path.states[..split])
}

fn window(dynamics: &Dynamics, i: usize, seen: &[Vec<f64>], kind: PortraitKind) -> [f64; 2] {
    if let Some(turn) = dynamics.model.angle(i).map(Angle::turn) {
        return [turn.low, turn.high];
    }
    let (bounds, natural) = (dynamics.model.bounds[i], dynamics.system.natural[i]);
    let values = seen
        .iter()
        .map(|state| state[i])
        .chain((bounds.low == 0.0 && kind != PortraitKind::Projection).then_some(0.0));
    let [low, high] = values
        .map(|x| [x; 2])
        .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
        .unwrap_or([bounds.low.max(0.0); 2]);
    let size = low.abs().max(high.abs());
    let margin = match kind {
        _ if high - low <= ONE_POINT * size || size < UNSEEN * natural => {
            size.max(if size < UNSEEN * natural { significant_size(natural) } else { 0.0 })
        }
        PortraitKind::Projection => 0.05 * (high - low),
        _ => 0.22 * (high - low),
    };
    let fitted = [(low - margin).max(bounds.low), (high + margin).min(bounds.high)];
    if fitted[0] < fitted[1] && 2.0 * (fitted[1] - fitted[0]) < bounds.width() {
        fitted
    } else if bounds.width().is_finite() {
        [bounds.low, bounds.high]
    } else {
        [low - margin, high + margin]
    }
}

/// The nearest power of ten.
fn significant_size(size: f64) -> f64 {
    10f64.powf(size.log10().round())
}

/// The right-hand side of the one free variable over the window, broken where it has no value.
fn graph(dynamics: &Dynamics, axes: &[usize], [low, high]: [f64; 2]) -> Vec<Line> {
    let (mut field, mut rates) = (dynamics.field(0.0), vec![0.0; dynamics.system.n]);
    let Some(state) = lift(&dynamics.system, axes) else { return Vec::new() };
    let point = |k: u16| {
        let x = low + (high - low) * f64::from(k) / 800.0;
        field.rates(0.0, &state(&[x]), &mut rates);
        [x, rates[axes[0]]]
    };
    let points: Line = (0..=800).map(point).collect();
    points
        .split(|point| !point[1].is_finite())
        .filter(|piece| piece.len() > 1)
        .map(<[_]>::to_vec)
        .collect()
}

fn fill_plane(mut plane: Plane, portrait: &mut Portrait) {
    let axes = plane.axes;
    let (model, middle) = (plane.dynamics.model, plane.at([0.5; 2]));
    let place = |point: &Equilibrium| {
        [0, 1].map(|k| {
            let x = point.state[axes[k]];
            model.angle(axes[k]).map_or(x, |_| Angle::nearest(x, middle[k]))
        })
    };
    let is_saddle = |point: &&Equilibrium| point.kind == EquilibriumType::Saddle;
    let saddles: Line = portrait.equilibria.iter().filter(is_saddle).map(place).collect();
    portrait.field = planar::direction_field(&mut plane);
    portrait.nullclines = planar::nullclines(&mut plane);
    [portrait.stable_manifolds, portrait.unstable_manifolds] =
        planar::separatrices(&mut plane, &saddles);

    // Every cycle surrounds an equilibrium that is no saddle, so it crosses a ray from one.
    let [width, height] = plane.window.map(|[low, high]| high - low);
    let centres = portrait.equilibria.iter().filter(|point| !is_saddle(point)).map(place);
    let mut seeds: Line = centres
        .take(8)
        .flat_map(|[x, y]| {
            [0.01, 0.04, 0.1, 0.2, 0.35].map(|reach| [x + 0.4 * reach * width, y + reach * height])
        })
        .collect();
    // A rotation need surround none.
    let below = [0.5, 0.03];
    let edges = [[0.97, 0.9], [0.1, 0.97]]
        .into_iter()
        .chain(plane.dynamics.model.angles.first().map(|_| below));
    seeds.extend(edges.map(|share| plane.at(share)));
    for (cycle, stable) in planar::cycles(&mut plane, &seeds) {
        if stable {
            portrait.stable_cycles.push(cycle)
        } else {
            portrait.unstable_cycles.push(cycle)
        }
    }
    let drawn = [
        &portrait.stable_manifolds,
        &portrait.unstable_manifolds,
        &portrait.stable_cycles,
        &portrait.unstable_cycles,
        &portrait.solutions,
    ];
    portrait.trajectories =
        planar::spread_trajectories(&mut plane, &drawn.into_iter().flatten().collect::<Vec<_>>());
}

/// What suits the number of variables that the conservation laws leave free.
fn kind_of(dynamics: &Dynamics) -> Result<PortraitKind, Error> {
    let free = dynamics.system.n - dynamics.system.laws.len();
    Ok(match (free, dynamics.model.kind) {
        _ if free == 0 || (dynamics.forced && dynamics.system.n == 1) => {
            return Err(Error::NotApplicable(
                "this model has no phase portrait; `simulate` shows its solution".to_owned(),
            ));
        }
        _ if dynamics.forced => PortraitKind::Projection,
        (1, Kind::Flow) => PortraitKind::PhaseLine,
        (1, Kind::Map) => PortraitKind::Cobweb,
        (2, Kind::Flow) => PortraitKind::Plane,
        _ => PortraitKind::Projection,
    })
}

/// The states that the window should hold.
fn in_view(
    dynamics: &Dynamics,
    portrait: &Portrait,
    paths: &[Trajectory],
    follow: impl Fn(&Vec<f64>) -> Trajectory,
) -> Vec<Vec<f64>> {
    // A cycle around an unstable focus has to be in view as well.
    let around: Vec<Trajectory> = near_unstable(dynamics, &portrait.equilibria)
        .iter()
        .filter(|_| portrait.kind == PortraitKind::Plane)
        .map(follow)
        .collect();
    let equilibrium =
        |point: &Equilibrium| RoughEquilibrium { state: point.state.clone(), stable: point.stable };
    let at_rest: Vec<RoughEquilibrium> = portrait.equilibria.iter().map(equilibrium).collect();
    let cycles = match portrait.kind {
        PortraitKind::Plane => bifurca_cycles::limit_cycles(dynamics, &at_rest),
        _ => Vec::new(),
    };
    let bounded = paths.iter().chain(&around).filter(|path| stays_bounded(dynamics.model, path));
    bounded
        .flat_map(|path| &path.states)
        .chain(paths.iter().map(|path| &path.states[0]))
        .chain(at_rest.iter().map(|equilibrium| &equilibrium.state))
        .chain(cycles.iter().flat_map(|cycle| &cycle.states))
        .cloned()
        .collect()
}
