//! What was searched for a diagram, and where solutions settle on nothing in it.

use bifurca_base::{Particulars, WarningCode};
use bifurca_cycles::{Cycles, Scope};
use bifurca_dynamics::Dynamics;
use bifurca_model::Kind;

use crate::result::{Diagram, Point, Searched};
use crate::tolerance::{ALREADY_WARNED, LEAST_UNATTENDED};

const MOST_STRETCHES: usize = 3;

pub(super) fn add(dynamics: &Dynamics, diagram: &mut Diagram, cycles: &Cycles, scope: Scope) {
    let (model, name) = (dynamics.model, diagram.parameter.clone());
    if dynamics.system.work.is_cancelled() {
        return;
    }
    let (free, is_map) = (model.variables.len() - diagram.conserved.len(), model.kind == Kind::Map);
    if free < 2 && !is_map && !dynamics.forced && model.angles.is_empty() {
        return;
    }
    let own = &cycles.searched;
    diagram.searched = Some(Searched {
        solutions: own.solutions,
        values: own.values,
        periods: (own.solutions > 0 && (is_map || dynamics.forced)).then_some(scope.periods),
        doublings: scope.doublings,
        births_within: own.births_within,
        cut_short: own.cut_short,
    });

    // A flow in the plane has neither tori nor chaos.
    let is_planar = !is_map && free == 2 && !model.depends_on_time(&[]) && model.angles.len() < 2;
    let code =
        if is_planar { WarningCode::NothingStableInPlane } else { WarningCode::NothingStable };
    let unattended = if free > 1 || is_map { without_attractor(diagram) } else { Vec::new() };
    let slack = ALREADY_WARNED * (diagram.range[1] - diagram.range[0]);
    let is_new = |[from, to]: &&[f64; 2]| {
        !unattended.iter().any(|[low, high]| low - slack <= *from && *to <= high + slack)
    };
    let undrawn =
        cycles.undrawn.iter().filter(is_new).map(|own| (WarningCode::AttractorNotDrawn, own));
    for (code, &[from, to]) in unattended.iter().map(|own| (code, own)).chain(undrawn) {
        diagram.header.warn(code.of([&name]).with("from", from).with("to", to));
    }
}

/// The longest stretches of the range that have solutions, none of them stable, in order.
fn without_attractor(diagram: &Diagram) -> Vec<[f64; 2]> {
    // Going up the range, the steps that are open are counted, and those of them that are stable.
    let edges = |pair: &[Point]| {
        let (stable, [a, b]) =
            (i32::from(pair[0].stable || pair[1].stable), [0, 1].map(|k| pair[k].parameter));
        [(a.min(b), [1, stable]), (a.max(b), [-1, -stable])]
    };
    let steps = diagram.branches.iter().flat_map(|branch| branch.points.windows(2));
    let mut edges = Vec::from_iter(steps.flat_map(edges));
    edges.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut open, mut since, mut stretches) = ([0, 0], None, Vec::new());
    for together in edges.chunk_by(|a, b| a.0 == b.0) {
        together.iter().for_each(|edge| open = [0, 1].map(|k| open[k] + edge.1[k]));
        match open[0] > 0 && open[1] == 0 {
            true => since = since.or(Some(together[0].0)),
            false => stretches.extend(since.take().map(|from| [from, together[0].0])),
        }
    }
    stretches
        .retain(|[from, to]| to - from > LEAST_UNATTENDED * (diagram.range[1] - diagram.range[0]));
    stretches.sort_by(|a, b| (b[1] - b[0]).total_cmp(&(a[1] - a[0])));
    stretches.truncate(MOST_STRETCHES);
    stretches.sort_by(|a, b| a[0].total_cmp(&b[0]));
    stretches
}
