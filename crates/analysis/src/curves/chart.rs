//! The chart of a linear system, whose bifurcations are all degenerate: the type of its one equilibrium.

use bifurca_bifurcation::System;
use bifurca_local::LinearSystem;
use bifurca_model::{Model, Variation};
use bifurca_numerics::{Complex, modulus, zero_contours};

use super::model_at;
use super::regions::patches;
use crate::equilibria::linearisation;
use crate::result::{CurvePoint, Line, Regime, Region, TypeBoundary, TypeChange};

/// The nodes on each side. With 161 cells, no line at a round share runs along the grid.
const NODES: usize = 162;
const MOST_VARIABLES: usize = 6;

/// A function of the eigenvalues that changes sign on such a line.
fn test(kind: TypeChange, all: &[Complex]) -> f64 {
    let pairs = (0..all.len()).flat_map(|i| (0..i).map(move |j| (all[i], all[j])));
    match kind {
        TypeChange::ZeroEigenvalue => all.iter().product::<Complex>().re,
        TypeChange::ImaginaryPair => pairs.map(|(a, b)| a + b).product::<Complex>().re,
        TypeChange::DoubleEigenvalue if all.len() == 2 => (all[0] - all[1]).powi(2).re,
        TypeChange::DoubleEigenvalue => 1.0,
    }
}

/// None unless the model is linear, with an equilibrium that cannot leave its bounds.
pub(super) fn of_linear(
    model: &Model,
    vary: [Variation; 2],
    system: &System,
) -> Option<(Vec<TypeBoundary>, Vec<Region>)> {
    let point = |share: [f64; 2]| CurvePoint {
        parameters: [0, 1].map(|k| vary[k].range.at(share[k])),
        ..CurvePoint::default()
    };
    let arbitrary = (system.n <= MOST_VARIABLES && model.infected.is_empty())
        .then(|| model_at(model, vary, &point([0.377, 0.619])))?;
    let is_homogeneous = LinearSystem::of(&arbitrary)?.constant.iter().all(|&own| own == 0.0);
    (is_homogeneous
        || model
            .bounds
            .iter()
            .all(|own| own.low == f64::NEG_INFINITY && own.high == f64::INFINITY))
    .then_some(())?;
    let mut workspace = system.workspace();
    let mut spectrum = |share: [f64; 2]| {
        workspace.spectrum(&[&vec![0.0; system.n][..], &point(share).parameters].concat())
    };
    let share = |node: [f64; 2]| node.map(|own| own / (NODES - 1) as f64);
    let mut values = |node: [f64; 2]| {
        spectrum(share(node)).map_or(vec![f64::NAN.into()], |own| Vec::from_iter(own.values()))
    };
    let grid = Vec::from_iter(
        (0..NODES * NODES).map(|k| values([k / NODES, k % NODES].map(|own| own as f64))),
    );
    let (mut lines, mut boundaries) = (Vec::new(), Vec::new());
    for kind in
        [TypeChange::ZeroEigenvalue, TypeChange::ImaginaryPair, TypeChange::DoubleEigenvalue]
    {
        let is_zero = |node: [f64; 2], beside: f64| {
            let all = values(node);
            // Two real eigenvalues can be opposite too.
            let nearest = |own: &Complex| {
                all.iter()
                    .filter(|&other| other != own)
                    .map(|other| modulus(own + other))
                    .fold(f64::MAX, f64::min)
            };
            let rotates = all
                .iter()
                .min_by(|a, b| nearest(a).total_cmp(&nearest(b)))
                .is_some_and(|own| own.im != 0.0);
            test(kind, &all).abs() < 0.5 * beside && (kind != TypeChange::ImaginaryPair || rotates)
        };
        for contour in zero_contours([NODES; 2], |[i, j]| test(kind, &grid[i * NODES + j]), is_zero)
        {
            let line = Line::from_iter(contour.into_iter().map(share));
            boundaries.push(TypeBoundary {
                kind,
                line: line.iter().map(|&own| point(own).parameters).collect(),
            });
            // An end that stops short of another line by a cell must still part the regions.
            let beyond = |a: [f64; 2], b: [f64; 2]| {
                [0, 1].map(|k| {
                    b[k] + (b[k] - a[k])
                        / (b[0] - a[0]).hypot(b[1] - a[1]).max(f64::EPSILON)
                        / NODES as f64
                        * 1.5
                })
            };
            lines.push(
                [
                    vec![beyond(line[1], line[0])],
                    line.clone(),
                    vec![beyond(line[line.len() - 2], line[line.len() - 1])],
                ]
                .concat(),
            );
        }
    }
    let region = |patch: super::regions::Patch| {
        let all = Vec::from_iter(patch.inside.iter().map(|&own| {
            spectrum(own).map(|own| linearisation(&own)).map(|own| (own.kind, own.stable))
        }));
        let found = all
            .first()
            .copied()
            .flatten()
            .filter(|&first| all.iter().all(|&own| own == Some(first)));
        Region {
            stable: found.map_or(Regime::Undecided, |own| {
                if own.1 { Regime::Monostable } else { Regime::NoStableEquilibrium }
            }),
            equilibrium_type: found.map(|own| own.0),
            outline: patch.outline.into_iter().map(point).collect(),
            inside: patch.inside.into_iter().map(point).collect(),
            ..Region::default()
        }
    };
    Some((
        boundaries,
        patches([[0.0, 1.0]; 2], lines.into_iter(), &[]).into_iter().map(region).collect(),
    ))
}
