//! The curves of cycles that begin on the curves of equilibria.

use std::f64::consts::TAU;

use bifurca_bifurcation::{Curves, NormalForm, SpecialKind, oscillations};
use bifurca_continuation::Point;

use super::connections::beside_double_zero;
use super::critical_cycles::CriticalCycle;
use super::{Beginning, CycleCurveKind, Shape};
use crate::coordinates::{Atlas, Clock};
use crate::mesh::Mesh;
use crate::orbit::Orbit;

/// A fixed point z of a map, as an orbit of period 1.
fn fixed(atlas: &Atlas, z: &[f64], kind: CycleCurveKind) -> Vec<Shape> {
    let coordinates = atlas.near(z);
    let mut orbit = Orbit::at_rest(&coordinates, z, Mesh::uniform(1, 1), 1.0);
    orbit.point = Point { tangent: Vec::new(), ..orbit.point };
    vec![Shape::Cycle(coordinates.kept, CriticalCycle { kind, orbit })]
}

/// For each imaginary pair at z, the small cycles of that frequency.
fn small_cycles(atlas: &Atlas, z: &[f64], kind: CycleCurveKind) -> Vec<Vec<Shape>> {
    let coordinates = atlas.near(z);
    let beside = |(omega, v): (f64, Vec<_>)| {
        CriticalCycle { kind, orbit: Orbit::at_oscillation(&coordinates, z, TAU / omega, &v) }
            .beside(&coordinates)
    };
    oscillations(atlas.system, z).into_iter().map(beside).collect()
}

pub(super) fn births(atlas: &Atlas, equilibria: &Curves) -> Vec<Beginning> {
    let (n, mut all) = (atlas.system.n, Vec::new());
    let known = |guesses: Vec<Shape>, z: &[f64]| Beginning {
        guesses,
        known: Some([z[n], z[n + 1]]),
        is_lesser: false,
    };
    for (doubles, z) in &equilibria.oscillating {
        let kind = if *doubles { CycleCurveKind::Doubling } else { CycleCurveKind::Torus };
        all.push(known(fixed(atlas, z, kind), z));
    }
    for (kind, z) in &equilibria.special {
        match (Clock::of(atlas.dynamics), kind) {
            (Clock::Free, SpecialKind::BogdanovTakens) => {
                let guesses = match NormalForm::at(atlas.system, *kind, z) {
                    Some(NormalForm::BogdanovTakens { a, vectors, .. }) => {
                        beside_double_zero(atlas, z, (a, &vectors), &equilibria.curves)
                    }
                    _ => Vec::new(),
                };
                all.push(known(guesses, z));
            }
            (Clock::Free, SpecialKind::GeneralizedHopf) => {
                all.push(known(small_cycles(atlas, z, CycleCurveKind::Fold).concat(), z))
            }
            // Whether a torus is born there depends on the normal form.
            (Clock::Free, SpecialKind::ZeroHopf | SpecialKind::DoubleHopf) => {
                all.extend(
                    small_cycles(atlas, z, CycleCurveKind::Torus).into_iter().map(Beginning::hoped),
                );
            }
            (_, SpecialKind::Resonance(1) | SpecialKind::FoldTorus) => {
                all.push(Beginning::hoped(fixed(atlas, z, CycleCurveKind::Torus)))
            }
            (_, SpecialKind::FoldFlip) => {
                all.push(Beginning::hoped(fixed(atlas, z, CycleCurveKind::Doubling)))
            }
            _ => {}
        }
    }
    all
}
