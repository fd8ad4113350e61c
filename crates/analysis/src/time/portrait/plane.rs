//! What a phase plane holds besides its solutions.

use bifurca_base::WarningCode;
use bifurca_bifurcation::Root;
use bifurca_dynamics::portrait::{self as planar, Plane, Rates, Xy};
use bifurca_model::Angle;

use crate::geometry::centre_manifold;
use crate::result::{Equilibrium, EquilibriumType, Line, NodeShape, Portrait};
use crate::tolerance::SERIES_SHOWN;

/// Of the window: how far an eigendirection is drawn to each side.
const REACH: f64 = 0.055;
/// With more equilibria than this, their eigendirections and strong manifolds would hide the flow.
const MOST_DETAILED: usize = 9;

pub(super) fn place(plane: &Plane, point: &Equilibrium) -> Xy {
    let (model, middle) = (plane.dynamics.model, plane.at([0.5; 2]));
    [0, 1].map(|k| {
        let x = point.state[plane.axes[k]];
        model.angle(plane.axes[k]).map_or(x, |_| Angle::nearest(x, middle[k]))
    })
}

pub(super) fn fill(
    plane: &mut Plane,
    equilibria: &[Equilibrium],
    with_signs: bool,
    portrait: &mut Portrait,
) {
    let saddles = Line::from_iter(
        equilibria
            .iter()
            .filter(|own| own.kind == EquilibriumType::Saddle)
            .map(|own| place(plane, own)),
    );
    let rates = Rates::of(plane);
    portrait.field = planar::direction_field(plane);
    (portrait.nullclines, portrait.continua) = rates.nullclines(plane);
    // Two nullclines may run together for a way, and have only isolated equilibria.
    let has_continuum =
        portrait.header.coded_warnings.iter().any(|own| {
            matches!(own.code, WarningCode::ContinuumAround | WarningCode::ContinuumOnFace)
        });
    portrait.continua.retain(|_| has_continuum || equilibria.is_empty());
    portrait.signs = if with_signs { rates.signs(plane) } else { Vec::new() };
    [portrait.stable_manifolds, portrait.unstable_manifolds] =
        planar::separatrices(plane, &saddles);
    for point in equilibria
        .iter()
        .filter(|own| equilibria.len() <= MOST_DETAILED && own.node != Some(NodeShape::Star))
    {
        add_directions(plane, point, portrait);
    }
    let drawn = [
        &portrait.stable_manifolds,
        &portrait.unstable_manifolds,
        &portrait.strong_manifolds,
        &portrait.centre_manifolds,
        &portrait.stable_cycles,
        &portrait.unstable_cycles,
        &portrait.solutions,
    ];
    portrait.trajectories =
        planar::spread_trajectories(plane, &Vec::from_iter(drawn.into_iter().flatten()));
}

fn add_directions(plane: &mut Plane, point: &Equilibrium, portrait: &mut Portrait) {
    let at = place(plane, point);
    let Some(mut both) =
        plane.eigendirections(at).filter(|_| point.eigenvalues.iter().all(|own| own[1] == 0.0))
    else {
        return;
    };
    both.sort_by(|a, b| b.0.abs().total_cmp(&a.0.abs()));
    let (centre, hyperbolic) = (plane.share(at), point.stable_dimension + point.unstable_dimension);
    let count = if point.node == Some(NodeShape::Improper) || hyperbolic == 0 { 1 } else { 2 };
    for (_, v) in &both[..count] {
        let ends =
            [-REACH, 0.0, REACH].map(|side| plane.at([0, 1].map(|k| centre[k] + side * v[k])));
        portrait.eigendirections.extend(
            Some(Line::from_iter(ends.into_iter().filter(|&own| plane.allows(own))))
                .filter(|own| own.len() > 1),
        );
    }
    if count == 2 && point.kind != EquilibriumType::Saddle {
        portrait.strong_manifolds.extend(planar::invariant_lines(plane, at, both[0]));
    }
    if hyperbolic == 1 {
        portrait
            .centre_manifolds
            .extend(centre_lines(plane, point, both[0].0).into_iter().flatten());
    }
}

/// Each side of the centre manifold by its series. Where its flow and the `other` eigenvalue have opposite senses,
/// it is unique and draws solutions in, so one of those goes on from there.
fn centre_lines(plane: &mut Plane, point: &Equilibrium, other: f64) -> Option<Vec<Line>> {
    let (model, system, axes) = (plane.dynamics.model, &plane.dynamics.system, plane.axes);
    let root = Root { z: [&point.state[..], &[0.0]].concat(), radius: Vec::new() };
    let mut spectrum = system.workspace().spectrum(&root.z)?;
    spectrum
        .eigenvalues
        .iter_mut()
        .min_by(|a, b| a.value.re.abs().total_cmp(&b.value.re.abs()))?
        .value = 0.0.into();
    let whole = centre_manifold(model, system, &root, &spectrum, [None; 2])?;
    let (shorter, i) = (whole.clone().truncated(whole.order() - 2), whole.coordinates[0]);
    let width = axes
        .iter()
        .position(|&own| own == i)
        .map_or(system.natural[i], |k| plane.window[k][1] - plane.window[k][0]);
    let mut lines = Vec::new();
    for side in [-1.0, 1.0] {
        let at = |k: u16| {
            let [own, rough] = [&whole, &shorter]
                .map(|own| own.state_at(&[side * width * f64::from(k) / 500.0]))
                .map(|state| axes.map(|i| state[i]));
            let [a, b] = [own, rough].map(|own| plane.share(own));
            ((a[0] - b[0]).hypot(a[1] - b[1]) < SERIES_SHOWN && plane.allows(own)).then_some(own)
        };
        let mut line = Line::from_iter((0..=500).map_while(at));
        let repels = whole
            .flow_of(0)
            .into_iter()
            .find(|own| own.1[0] > 1)
            .map(|(own, powers)| own * side.powi(i32::from(powers[0]) + 1) > 0.0);
        if line.len() > 3 && repels == Some(other < 0.0) {
            line.truncate(1 + (line.len() / 4).clamp(1, 10));
            let mut rest = planar::onwards(plane, line[line.len() - 1], other < 0.0);
            if other > 0.0 {
                rest.reverse();
            }
            line.extend(rest);
        }
        if repels == Some(false) {
            line.reverse();
        }
        lines.extend((line.len() > 1).then_some(line));
    }
    Some(lines)
}
