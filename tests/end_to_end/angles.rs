//! Models on a circle, a cylinder and a torus.

use std::f64::consts::{PI, TAU};

use bifurca::result::{BifurcationKind, End, Solution, WarningCode};
use bifurca::{Model, TimeOptions};

use crate::support::model_path;

fn parsed(text: &str) -> Model {
    Model::parse("angles.ron", text).unwrap()
}

#[test]
fn an_equation_that_is_periodic_gets_the_suggestion_and_each_fold_once() {
    let text = r#"Model(parameters: { "w": 0 }, equations: { "x": "w - sin(x)" }, vary: { "w": (-2, 2) })"#;
    let diagram = parsed(text).diagram().unwrap();
    assert_eq!(diagram.header.coded_warnings[0].code, WarningCode::UndeclaredAngles);
    let folds = diagram.bifurcations.iter().filter(|point| point.kind == BifurcationKind::Fold);
    let found = Vec::from_iter(folds.map(|point| [point.parameter, point.state[0]]));
    assert_eq!(found.len(), 2);
    for (found, side) in found.iter().zip([-1.0, 1.0]) {
        assert!(
            (found[0] - side).abs() < 1e-9 && (found[1] - side * PI / 2.0).abs() < 1e-6,
            "{found:?}"
        );
    }
    // Beyond each fold the angle turns, in the time 2π/√(w² − 1).
    let cycles =
        Vec::from_iter(diagram.branches.iter().filter(|branch| branch.kind == Solution::Cycle));
    assert_eq!(cycles.len(), 2);
    for branch in cycles {
        assert!(branch.ends.contains(&End::SaddleNodeOnCycle) && branch.ends.contains(&End::Range));
        for point in branch.points.iter().filter(|point| point.bifurcation.is_none()) {
            let (w, period) = (point.parameter, point.period.unwrap());
            assert!((period * (w * w - 1.0).sqrt() / TAU - 1.0).abs() < 1e-5, "{w}: {period}");
            assert!(point.stable && point.turns == [w.signum() as i32]);
        }
    }
}

#[test]
fn a_variable_with_bounds_stays_on_the_line() {
    let text = r#"Model(equations: { "x": "0.5 - sin(x)" }, bounds: { "x": (0, 13) })"#;
    let found = parsed(text).equilibria().unwrap();
    assert_eq!((found.equilibria.len(), found.header.warnings.len()), (4, 0));
}

/// The difference of the angles obeys d′ = w − sin d, and b′ = 1.
const TORUS: &str = r#"Model(
    parameters: { "w": 1.5 },
    equations: { "a": "1 + w - sin(a - b)", "b": "1" },
    angles: ["a", "b"],
    vary: { "w": (0.5, 2.5) },
)"#;

#[test]
fn the_rotation_number_on_a_torus_is_that_of_the_closed_form() {
    let exact = |w: f64| 1.0 + (w * w - 1.0).max(0.0).sqrt();
    let mut options = TimeOptions::default();
    (options.until, options.steps) = (Some(2000.0), Some(6));
    let run = parsed(TORUS).simulate(&options).unwrap().run;
    assert!((run.rotation_number.unwrap() - exact(1.5)).abs() < 1e-5, "{:?}", run.rotation_number);
    for sample in parsed(TORUS).orbits(&options, |_, _| {}).unwrap().samples {
        assert!(
            (sample.rotation_number.unwrap() - exact(sample.parameter)).abs() < 2e-3,
            "{}",
            sample.parameter
        );
        assert!(sample.states.iter().flatten().all(|x| x.abs() <= PI));
    }
    let diagram = parsed(TORUS).diagram().unwrap();
    let locked =
        diagram.branches.iter().flat_map(|branch| &branch.points).filter(|point| point.stable);
    let numbers = Vec::from_iter(locked.map(|point| point.rotation_number));
    assert!(!numbers.is_empty() && numbers.iter().all(|&number| number == Some(1.0)));
    let is_edge = |point: &bifurca::result::Bifurcation| (point.parameter - 1.0).abs() < 1e-8;
    assert!(
        diagram
            .bifurcations
            .iter()
            .any(|point| point.kind == BifurcationKind::Fold && is_edge(point))
    );
}

#[test]
fn a_portrait_on_a_cylinder_has_one_turn_and_the_rotation_as_a_cycle() {
    let mut model = Model::open(model_path("oscillators/pushed-pendulum.ron")).unwrap();
    model.set("torque", 0.7).unwrap();
    let portrait = model.portrait(&TimeOptions::default()).unwrap();
    assert_eq!((portrait.window[0], portrait.equilibria.len()), ([-PI, PI], 2));
    let [cycle] = &portrait.stable_cycles[..] else {
        panic!("{} cycles", portrait.stable_cycles.len())
    };
    // Over one turn the work of the torque is lost to friction: q∫v dθ = 2π·torque.
    let area: f64 =
        cycle.windows(2).map(|own| 0.5 * (own[0][1] + own[1][1]) * (own[1][0] - own[0][0])).sum();
    assert!((0.4 * area / (TAU * 0.7) - 1.0).abs() < 2e-3, "{area}");
}
