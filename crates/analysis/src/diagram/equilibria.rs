//! The branches of equilibria, in the user's terms.

use bifurca_bifurcation::{self as engine, Ending, System};
use bifurca_model::{Model, Variation};

use super::points::bifurcation;
use crate::result::{Branch, Diagram, End, Header, Point, Solution};
use crate::warnings::warn;

/// A diagram with nothing in it yet.
pub(crate) fn outline(model: &Model, vary: Variation) -> Diagram {
    let (parameter, range) =
        (model.parameters[vary.parameter].clone(), [vary.range.low, vary.range.high]);
    Diagram { header: Header::new(model), parameter, range, ..Diagram::default() }
}

/// The equilibria, as yet without R0.
pub(crate) fn describe(
    model: &Model,
    vary: Variation,
    system: &System,
    found: &engine::Diagram,
) -> Diagram {
    let mut diagram = Diagram {
        bifurcations: found
            .bifurcations
            .iter()
            .map(|point| bifurcation(model, system, point))
            .collect(),
        branches: found.branches.iter().map(|found| branch(model, found, system.n)).collect(),
        ..outline(model, vary)
    };
    warn(model, vary.parameter, system, found, &mut diagram.header);
    diagram
}

pub(crate) fn end(model: &Model, ending: Ending) -> End {
    match ending {
        Ending::Range => End::Range,
        Ending::Bound(i) => End::Bound { variable: model.variables[i].clone() },
        Ending::Extinction => End::Extinction,
        Ending::Closed => End::Closed,
        Ending::Junction => End::Junction,
        Ending::Unbounded => End::Unbounded,
        Ending::Discontinuity => End::Discontinuity,
        Ending::Undefined => End::Undefined,
        Ending::Stalled => End::Stalled,
        Ending::Joined => End::Joined,
        Ending::TooLong => End::TooLong,
    }
}

fn branch(model: &Model, found: &engine::Branch, n: usize) -> Branch {
    let point = |point: &engine::EquilibriumPoint| Point {
        parameter: point.point.y[n],
        state: model.wrapped(&point.point.y[..n]),
        stable: point.stable,
        neutral: point.neutral,
        bifurcation: point.bifurcation,
        ..Point::default()
    };
    Branch {
        kind: Solution::Equilibrium,
        disease_free: found.is_free_of(&model.infected),
        ends: found.ends.map(|ending| end(model, ending)),
        points: found.points.iter().map(point).collect(),
    }
}
