//! Phase lines, cobwebs, phase planes and projections.

mod axes;
mod graphs;
mod infinity;
mod plane;
mod slow;
mod window;

use bifurca_base::{Stage, Work};
use bifurca_cycles::{self as cycles, RoughEquilibrium};
use bifurca_dynamics::portrait::Plane;
use bifurca_dynamics::{Dynamics, Sampling, Trajectory, attractors};
use bifurca_model::{Kind, Model};

use super::{TimeOptions, compared, peaks_of, start, until_retraced};
use crate::at_rest::with_angles;
use crate::equilibria::equilibria_of_all;
use crate::result::{
    Equilibrium, FamilyCycle, Header, LimitCycle, Line, Portrait, PortraitKind, ReturnMap,
    Solution, Spatial,
};
use crate::{DiagramOptions, Error, diagram, text};
use axes::Axes;

/// In a larger flow the search for cycles would take longer than the rest of the portrait.
const MOST_SEARCHED: usize = 6;
/// How many cycles of a family are drawn.
const FAMILY: usize = 14;
const RETURNS: Sampling = Sampling { transient: 100, keep: 1500 };

/// A picture of the state space, of the kind that suits the number of free variables.
pub fn portrait(model: &Model, options: &TimeOptions, work: &Work) -> Result<Portrait, Error> {
    let model = &with_angles(model);
    let (name, others) = compared(model, options)?;
    let mut options = options.clone();
    // Panels that are compared have the same axes.
    let rough = others
        .iter()
        .map(|own| single(own, &options, false, work))
        .collect::<Result<Vec<_>, _>>()?;
    for (k, given) in options.window.iter_mut().enumerate() {
        let all = rough.iter().filter_map(|own| own.window.get(k).copied());
        *given = given.or(all.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]));
    }
    let mut whole = single(model, &options, true, work)?;
    for other in others.iter().take_while(|_| !work.is_cancelled()) {
        let part = single(other, &options, true, work)?;
        whole.header.absorb(
            &part.header,
            name.as_ref().map(|name| (name.as_str(), part.header.parameters[name])),
        );
        whole.comparisons.push(part);
    }
    whole.compared = name;
    whole.header.conclude(work);
    Ok(whole)
}

/// Unless it is `in_full`, only as far as its window.
fn single(
    model: &Model,
    options: &TimeOptions,
    in_full: bool,
    work: &Work,
) -> Result<Portrait, Error> {
    if !options.graphs.is_empty() {
        return graphs::of_expressions(model, options, work);
    }
    let dynamics = Dynamics::new(model, None, work);
    let Axes { kind, variables: axes, closed_part } = Axes::of(&dynamics, options)?;
    let shown = &axes[..axes.len().min(2)];
    let mut portrait = Portrait {
        header: Header::new(model),
        kind,
        axes: text::names(model, shown),
        transient: options.passed_over,
        ..Portrait::default()
    };
    // Where the totals are free, the equilibria of one level are points like any other on their line.
    let has_free_totals = kind == PortraitKind::Plane
        && model.variables.len() == 2
        && !dynamics.system.laws.is_empty();
    if !dynamics.forced && !has_free_totals {
        // A continuum of equilibria shows in the picture as nullclines that coincide.
        let found = equilibria_of_all(model, &Default::default(), work)?;
        found.header.coded_warnings.into_iter().for_each(|warning| portrait.header.warn(warning));
        portrait.equilibria = found.equilibria;
    }

    work.begin(Stage::Solutions, None);
    let paths = solutions(&dynamics, options, &portrait)?;
    let part = closed_part.as_ref().map(|own| Dynamics::new(own, None, work));
    let own = part.as_ref().unwrap_or(&dynamics);
    let at_rest = match &closed_part {
        Some(own) => equilibria_of_all(own, &Default::default(), work)?.equilibria,
        None => portrait.equilibria.clone(),
    };
    let own_axes = axes
        .iter()
        .map(|&i| own.model.variable(&model.variables[i]))
        .collect::<Result<Vec<_>, _>>()?;
    let cycles = limit_cycles(own, &at_rest, kind);
    let project = |states: &[Vec<f64>]| {
        Line::from_iter(
            states.iter().map(|state| [state[own_axes[0]], state[own_axes[shown.len() - 1]]]),
        )
    };
    for cycle in &cycles {
        let lines =
            if cycle.stable { &mut portrait.stable_cycles } else { &mut portrait.unstable_cycles };
        lines.push(project(&cycle.states));
        portrait.cycles.push(described(own.model, cycle));
    }
    if options.family {
        portrait.family = family(model, &portrait.axes, work)?;
    }

    let on_axes = |state: &Vec<f64>, axes: &[usize]| Vec::from_iter(axes.iter().map(|&i| state[i]));
    let mut seen = Vec::from_iter(
        window::in_view(&dynamics, &portrait, &paths).iter().map(|own| on_axes(own, &axes)),
    );
    seen.extend(cycles.iter().flat_map(|own| &own.states).map(|own| on_axes(own, &own_axes)));
    seen.extend(portrait.family.iter().flat_map(|own| &own.line).map(|own| own.to_vec()));
    let fitted = |k: usize| {
        window::fitted(&dynamics, axes[k], seen.iter().filter_map(|own| own.get(k).copied()), kind)
    };
    portrait.window =
        (0..shown.len()).map(|k| options.window[k].unwrap_or_else(|| fitted(k))).collect();
    if !in_full {
        return Ok(portrait);
    }

    let placed = |path: &Trajectory| {
        let wrapped = |state: &Vec<f64>| {
            if model.kind == Kind::Map { model.wrapped(state) } else { state.clone() }
        };
        Vec::from_iter(path.states.iter().map(|state| on_axes(&wrapped(state), &axes)))
    };
    let lines = paths
        .iter()
        .map(|path| Line::from_iter(placed(path).iter().map(|own| [own[0], own[shown.len() - 1]])));
    let web =
        |line: Line| line.windows(2).flat_map(|pair| [pair[0], [pair[0][0], pair[1][0]]]).collect();
    portrait.solutions = match kind {
        PortraitKind::PhaseLine => Vec::new(),
        PortraitKind::Cobweb => lines.map(web).collect(),
        _ => lines.collect(),
    };
    if let [x, y, z] = axes[..] {
        let triples =
            |states: &[Vec<f64>]| states.iter().map(|own| [own[x], own[y], own[z]]).collect();
        portrait.spatial = Some(Spatial {
            axis: model.variables[z].clone(),
            window: fitted(2),
            solutions: paths
                .iter()
                .map(|path| placed(path).iter().map(|own| [own[0], own[1], own[2]]).collect())
                .collect(),
            stable_cycles: cycles
                .iter()
                .filter(|own| own.stable)
                .map(|own| triples(&own.states))
                .collect(),
        });
    }
    if shown.len() == 1 {
        graphs::add_iterates(&dynamics, axes[0], &options.iterates, &mut portrait);
    }
    if options.return_map {
        portrait.return_map = Some(return_map(&dynamics, options, paths.first())?);
    }
    if let Some(name) = &options.slow {
        portrait.slow =
            Some(slow::singular_limit(own, &own_axes, own.model.variable(name)?, &portrait)?);
    }
    if let [across, up] = portrait.window[..]
        && let Some(mut plane) = (kind == PortraitKind::Plane)
            .then(|| Plane::new(own, [own_axes[0], own_axes[1]], [across, up]))
            .flatten()
    {
        work.amend(&mut portrait, |portrait| {
            plane::fill(&mut plane, &at_rest, options.signs, portrait)
        });
        if options.infinity && !work.is_cancelled() {
            infinity::add(&plane, &at_rest, &mut portrait)?;
        }
    }
    Ok(portrait)
}

/// From each start, less any transient.
fn solutions(
    dynamics: &Dynamics,
    options: &TimeOptions,
    portrait: &Portrait,
) -> Result<Vec<Trajectory>, Error> {
    let (model, kind) = (dynamics.model, portrait.kind);
    let until = match (kind, options.until) {
        (PortraitKind::Cobweb, None) => 40.0 + options.passed_over()?,
        (PortraitKind::Projection, None) if model.kind == Kind::Map => {
            5000.0 + options.passed_over()?
        }
        _ => options.until(dynamics)?,
    };
    let mut starts =
        Vec::from_iter(options.changes(model)?.iter().map(|changes| start(dynamics, changes, 0.0)));
    if model.draft.initial.is_empty() {
        starts.remove(0);
    }
    if starts.is_empty()
        && (matches!(kind, PortraitKind::Projection | PortraitKind::Cobweb)
            || options.return_map
            || options.passed_over.is_some())
    {
        starts = window::near_unstable(dynamics, &portrait.equilibria);
    }
    if starts.is_empty() && matches!(kind, PortraitKind::Projection | PortraitKind::Cobweb) {
        let centre = portrait.equilibria.last().map_or(&dynamics.system.natural, |own| &own.state);
        starts = (0..3)
            .filter(|_| dynamics.system.laws.is_empty())
            .map(|k| super::starts::round_about(dynamics, centre, k))
            .collect();
    }
    let is_open = options.until.or(model.until).is_none() && kind == PortraitKind::Plane;
    let follow = |state: &Vec<f64>| {
        let until = if is_open {
            until_retraced(dynamics, state, until, crate::tolerance::RETRACED[0])
        } else {
            until
        };
        bifurca_dynamics::simulate(dynamics, state, until, |_, _| {})
            .after(options.passed_over.unwrap_or(0.0))
    };
    Ok(starts.iter().map(follow).collect())
}

fn limit_cycles(
    dynamics: &Dynamics,
    equilibria: &[Equilibrium],
    kind: PortraitKind,
) -> Vec<cycles::LimitCycle> {
    let free = dynamics.system.n - dynamics.system.laws.len();
    let is_flow =
        dynamics.model.kind == Kind::Flow && !dynamics.forced && kind != PortraitKind::PhaseLine;
    let rough =
        |point: &Equilibrium| RoughEquilibrium { state: point.state.clone(), stable: point.stable };
    match is_flow && (2..=MOST_SEARCHED).contains(&free) {
        true => cycles::limit_cycles(dynamics, &Vec::from_iter(equilibria.iter().map(rough))),
        false => Vec::new(),
    }
}

fn described(model: &Model, cycle: &cycles::LimitCycle) -> LimitCycle {
    let size = |i: usize| cycle.states.iter().map(|own| own[i].abs()).fold(0.0, f64::max);
    // The mesh leaves about this of a mean that is zero by symmetry.
    let mean = |i: usize| {
        Some(cycle.averages[i])
            .filter(|own| own.abs() > crate::tolerance::MEAN_ERROR * size(i))
            .unwrap_or(0.0)
    };
    let plain = (0..model.variables.len()).filter(|&i| model.angle(i).is_none());
    LimitCycle {
        period: cycle.period,
        stable: cycle.stable,
        multipliers: cycle.multipliers.iter().map(|own| [own.re, own.im]).collect(),
        averages: plain.map(|i| (model.variables[i].clone(), mean(i))).collect(),
    }
}

/// Cycles of the diagram, evenly spread in size, since those of a canard all have nearly one parameter.
fn family(model: &Model, axes: &[String], work: &Work) -> Result<Vec<FamilyCycle>, Error> {
    let found = diagram(
        model,
        &DiagramOptions { is_drawn_whole: true, ..DiagramOptions::default() },
        work,
    )?;
    let column = |name: &String| found.header.variables.iter().position(|own| own == name);
    let branches = found.branches.iter().filter(|own| own.kind == Solution::Cycle);
    let all =
        Vec::from_iter(branches.flat_map(|own| &own.points).filter(|own| own.orbit.len() > 2));
    let (Some(x), Some(y), false) =
        (axes.first().and_then(column), axes.get(1).and_then(column), all.is_empty())
    else {
        return Err(Error::NotApplicable(format!(
            "--family needs cycles in two variables, and the diagram in {} has none",
            found.parameter
        )));
    };
    let widths = [x, y]
        .map(|i| all.iter().map(|own| own.max[i] - own.min[i]).fold(f64::MIN_POSITIVE, f64::max));
    let gap = |pair: &[&crate::result::Point]| {
        let along = |k: usize, i: usize| {
            ((pair[1].max[i] - pair[0].max[i]).abs() + (pair[1].min[i] - pair[0].min[i]).abs())
                / widths[k]
        };
        (along(0, x) + along(1, y)).min(1.0)
    };
    let (step, mut gone, mut family) =
        (all.windows(2).map(gap).sum::<f64>() / FAMILY as f64, 0.0, Vec::new());
    for pair in all.windows(2) {
        gone += gap(pair);
        if gone >= step * (family.len() as f64 + 0.5) {
            let line = pair[1].orbit.iter().map(|own| [own[x], own[y]]).collect();
            family.push(FamilyCycle { parameter: pair[1].parameter, stable: pair[1].stable, line });
        }
    }
    Ok(family)
}

fn return_map(
    dynamics: &Dynamics,
    options: &TimeOptions,
    path: Option<&Trajectory>,
) -> Result<ReturnMap, Error> {
    let (model, of) = (dynamics.model, options.quantity(dynamics.model));
    let ((_, graph, expr), peaks) = (model.expression("--y", &of)?, peaks_of(dynamics, &of)?);
    let first =
        path.and_then(|own| own.states.first()).cloned().unwrap_or_else(|| dynamics.initial(0.0));
    let is_sampled = !dynamics.forced || model.forcing_period.is_some() || model.kind == Kind::Map;
    let found = if is_sampled {
        attractors(dynamics, &[0.0], &|_| first.clone(), RETURNS, &peaks)
    } else {
        Vec::new()
    };
    let states = found.iter().flat_map(|own| &own.states);
    let values = Vec::from_iter(
        states.map(|state| graph.value(expr, |input| model.input_value(input, state))),
    );
    if values.len() < 2 && !dynamics.system.work.is_cancelled() {
        return Err(Error::NotApplicable(format!(
            "there is no return map, since the solution does not keep coming round: {of} has no run of maxima, and no forcing period samples it"
        )));
    }
    Ok(ReturnMap { of, maxima: model.kind == Kind::Flow && !dynamics.forced, values })
}
