//! The periodic orbits of a diagram, in the user's terms.

use bifurca_base::Particulars;
use bifurca_base::WarningCode;
use bifurca_continuation::Equations;
use bifurca_cycles::{CycleEnd, CyclePoint, Cycles, Event, EventKind};
use bifurca_dynamics::Dynamics;
use bifurca_model::{Kind, Model};

use super::points;
use crate::result::{
    Bifurcation, BifurcationKind, Branch, Conditions, Degeneracy, Diagram, End, Point,
    SaddleConnection, Solution,
};

/// Further failures of one kind are only counted.
const MOST_WARNED: usize = 3;

/// Adds the branches and their bifurcations, and says what is missing from them.
pub(crate) fn add(dynamics: &Dynamics, diagram: &mut Diagram, cycles: &Cycles) {
    let (model, mut workspace) = (dynamics.model, dynamics.system.workspace());
    let mut has_corner = |point: &CyclePoint| {
        let mut pieces = point
            .states
            .iter()
            .map(|state| workspace.piece(&[state.as_slice(), &[point.parameter]].concat()));
        let first = pieces.next();
        model.kind == Kind::Flow && pieces.any(|piece| Some(piece) != first)
    };
    let (first, name) = (diagram.bifurcations.len(), diagram.parameter.clone());

    let mut order: Vec<usize> = (0..cycles.events.len()).collect();
    let parameter = |&index: &usize| cycles.events[index].z[model.variables.len()];
    order.sort_by(|a, b| parameter(a).total_cmp(&parameter(b)));
    diagram
        .bifurcations
        .extend(order.iter().map(|&index| bifurcation(model, &cycles.events[index])));
    let (mut stalled, mut unfinished) = (Vec::new(), Vec::new());
    for found in cycles.branches.iter().filter(|branch| !branch.points.is_empty()) {
        let index = |point: &CyclePoint| {
            order.iter().position(|&event| Some(event) == point.event).map(|place| first + place)
        };
        let points: Vec<Point> = found
            .points
            .iter()
            .map(|found| Point { bifurcation: index(found), ..point(dynamics, found) })
            .collect();
        for (end, point) in found.ends.iter().zip([&points[0], &points[points.len() - 1]]) {
            match end {
                CycleEnd::Stalled => stalled.push(point.parameter),
                CycleEnd::TooLong => unfinished.push(point.parameter),
                CycleEnd::LongPeriod => {
                    let warning = WarningCode::PeriodTooLong.at(&name, point.parameter);
                    diagram.header.warn(warning.with("period", point.period.unwrap_or(f64::NAN)));
                }
                _ => {}
            }
        }
        let (middle, marginal) = (
            points[points.len() / 2].parameter,
            found.points.iter().filter(|point| point.marginal),
        );
        if marginal.count() > 4 + points.len() / 4 {
            diagram.header.warn(WarningCode::CyclesUndecided.at(&name, middle));
        }
        if found.points.iter().any(|point| point.event.is_some() && has_corner(point)) {
            diagram.header.warn(WarningCode::CyclesNotSmooth.at(&name, middle));
        }
        let disease_free = !model.infected.is_empty()
            && points.iter().all(|point| model.infected.iter().all(|&i| point.max[i] == 0.0));
        diagram.branches.push(Branch {
            kind: Solution::Cycle,
            disease_free,
            ends: found.ends.map(|why| end(model, why)),
            points,
        });
    }
    name_invaders(model, diagram);
    diagram.connections.extend(cycles.connections.iter().map(|own| SaddleConnection {
        kind: if own.is_homoclinic {
            BifurcationKind::Homoclinic
        } else {
            BifurcationKind::Heteroclinic
        },
        parameter: own.parameter,
        r0: None,
        from: model.wrapped(&own.states[0]),
        to: model.wrapped(&own.states[1]),
    }));
    if !dynamics.system.work.is_cancelled() {
        unfinished.extend(&cycles.waiting);
        let header = &mut diagram.header;
        if let Some(&value) = unfinished.first() {
            let warning = WarningCode::CyclesUnfinished.at(&name, value);
            header.fall_short(warning.with("count", unfinished.len() as f64));
        }
        if let Some(&value) = cycles.left.first() {
            header.warn(
                WarningCode::CyclesLeft.at(&name, value).with("count", cycles.left.len() as f64),
            );
        }
        let failures = [
            (WarningCode::CyclesStalled, &stalled),
            (WarningCode::CyclesNotStarted, &cycles.unstarted),
        ];
        for (code, values) in failures {
            values
                .iter()
                .take(MOST_WARNED)
                .for_each(|&value| header.fall_short(code.at(&name, value)));
            if values.len() > MOST_WARNED {
                header.fall_short(
                    WarningCode::MoreCyclesFail.with("count", (values.len() - MOST_WARNED) as f64),
                );
            }
        }
    }
    for event in &cycles.events {
        if event.kind == EventKind::Torus && event.criticality.is_none() {
            diagram
                .header
                .warn(WarningCode::TorusUndecided.at(&name, event.z[model.variables.len()]));
        }
    }
    diagram.feigenbaum = feigenbaum(diagram);
}

/// What enters at a transcritical point of cycles shows on the branches beside it.
fn name_invaders(model: &Model, diagram: &mut Diagram) {
    for (index, point) in diagram.bifurcations.iter_mut().enumerate() {
        if (point.kind, point.on) == (BifurcationKind::Transcritical, Solution::Cycle) {
            let through = diagram.branches.iter().filter(|branch| {
                branch.points.iter().any(|own| own.bifurcation == Some(index))
                    || [branch.points.first(), branch.points.last()]
                        .iter()
                        .any(|end| end.is_some_and(|end| end.parameter == point.parameter))
            });
            let beside = |i: usize| {
                let mut pairs = through.clone().flat_map(|branch| branch.points.windows(2));
                pairs.any(|pair| {
                    pair.iter().any(|own| own.parameter == point.parameter)
                        && pair.iter().any(|own| own.state[i] != 0.0)
                })
            };
            point.invader = points::invader(model, &point.state, beside);
        }
    }
}

pub(crate) fn end(model: &Model, end: CycleEnd) -> End {
    match end {
        CycleEnd::Range => End::Range,
        CycleEnd::Bound(i) => End::Bound { variable: model.variables[i].clone() },
        CycleEnd::Junction => End::Junction,
        CycleEnd::Closed => End::Closed,
        CycleEnd::Homoclinic => End::Homoclinic,
        CycleEnd::Heteroclinic => End::Heteroclinic,
        CycleEnd::SaddleNode => End::SaddleNodeOnCycle,
        CycleEnd::Unbounded => End::Unbounded,
        CycleEnd::LongPeriod => End::LongPeriod,
        CycleEnd::Left => End::Left,
        CycleEnd::Stalled => End::Stalled,
        CycleEnd::TooLong => End::TooLong,
        CycleEnd::Cancelled => End::Cancelled,
    }
}

fn point(dynamics: &Dynamics, found: &CyclePoint) -> Point {
    let (model, mut states) = (dynamics.model, found.states.clone());
    // The angles of a flow stay continuous round the orbit, from a first state within the turn.
    let first = model.wrapped(&states[0]);
    for state in &mut states {
        match model.kind {
            Kind::Map => *state = model.wrapped(state),
            Kind::Flow => model.angles.iter().map(|angle| angle.variable).for_each(|i| {
                state[i] = first[i] + (state[i] - found.states[0][i]);
            }),
        }
    }
    let extreme = |pick: fn(f64, f64) -> f64| {
        Vec::from_iter(
            (0..first.len()).filter_map(|i| states.iter().map(|state| state[i]).reduce(pick)),
        )
    };
    let (mut min, mut max, mut turns) =
        (extreme(f64::min), extreme(f64::max), vec![0; first.len()]);
    let mut angles = dynamics.system.angles.clone();
    angles.sort_by_key(|angle| angle.variable);
    for (angle, &count) in angles.iter().zip(&found.rotation) {
        turns[angle.variable] = count;
        if count != 0 && model.kind == Kind::Flow {
            (min[angle.variable], max[angle.variable]) = (angle.turn().low, angle.turn().high);
        }
    }
    let periods = match model.kind {
        Kind::Map => Some(found.period),
        Kind::Flow => dynamics.period(found.parameter).map(|own| (found.period / own).round()),
    };
    let of_angles =
        Vec::from_iter(model.angles.iter().map(|angle| f64::from(turns[angle.variable])));
    // The orbit of a flow is kept only for drawing, and seven digits halve the file.
    let short = |&x: &f64| {
        if model.kind == Kind::Map { x } else { format!("{x:.6e}").parse().unwrap_or(x) }
    };
    Point {
        parameter: found.parameter,

        stable: found.stable,
        neutral: found.marginal && !found.stable,
        period: Some(found.period),
        min,
        max,
        orbit: states.iter().map(|state| state.iter().map(short).collect()).collect(),
        rotation_number: model.rotation_number(&of_angles, periods),
        turns: if found.rotation.iter().any(|&count| count != 0) { turns } else { Vec::new() },
        state: first,
        ..Point::default()
    }
}

fn bifurcation(model: &Model, event: &Event) -> Bifurcation {
    let (state, parameter) = event.z.split_at(event.z.len() - 1);
    let kind = match event.kind {
        EventKind::Fold => BifurcationKind::Fold,
        EventKind::Transcritical => BifurcationKind::Transcritical,
        EventKind::Pitchfork => BifurcationKind::Pitchfork,
        EventKind::PeriodDoubling => BifurcationKind::PeriodDoubling,
        EventKind::Torus => BifurcationKind::NeimarkSacker,
        EventKind::Loop { .. } => BifurcationKind::Homoclinic,
        EventKind::Multiple => BifurcationKind::Degenerate,
        EventKind::UnnamedBranchPoint | EventKind::Undetermined => BifurcationKind::Undetermined,
    };
    let criticality = event.criticality.map(points::criticality);
    let disease_free =
        !model.infected.is_empty() && model.infected.iter().all(|&i| state[i] == 0.0);
    Bifurcation {
        kind,
        on: Solution::Cycle,
        parameter: parameter[0],
        state: model.wrapped(state),
        criticality: match kind {
            BifurcationKind::Transcritical => {
                criticality.filter(|_| disease_free).map(points::as_direction)
            }
            _ => criticality,
        },
        degeneracy: (kind == BifurcationKind::Degenerate).then_some(Degeneracy::Multiple),
        connected: event.is_connection(),
        winding: event.kind == EventKind::Loop { is_wound_to: true },
        period: event.period,
        conditions: Conditions {
            eigenvalue: event.multiplier.map(|value| [value.re, value.im]),
            ..Conditions::default()
        },
        ..Bifurcation::default()
    }
}

/// The ratios of successive gaps in the longest cascade. Each branch is born at a doubling, and
/// the next of the cascade is the first doubling on it.
fn feigenbaum(diagram: &Diagram) -> Vec<f64> {
    let is_doubling = |point: &Bifurcation| point.kind == BifurcationKind::PeriodDoubling;
    let next = |&value: &f64| {
        let branch = diagram
            .branches
            .iter()
            .find(|branch| branch.kind == Solution::Cycle && branch.points[0].parameter == value)?;
        let first =
            branch.points.iter().find_map(|point| diagram.bifurcations.get(point.bifurcation?))?;
        Some(first.parameter).filter(|&after| is_doubling(first) && after != value)
    };
    let cascade = |point: &Bifurcation| {
        std::iter::successors(Some(point.parameter), next).take(64).collect::<Vec<_>>()
    };
    let longest = diagram
        .bifurcations
        .iter()
        .filter(|point| is_doubling(point))
        .map(cascade)
        .max_by_key(Vec::len)
        .unwrap_or_default();
    longest.windows(3).map(|at| (at[1] - at[0]) / (at[2] - at[1])).collect()
}
