//! `resetting`, against clocks whose phase is known everywhere.

use std::f64::consts::TAU;

use serde_json::Value;

use crate::compare::{list, number};
use crate::support::Folder;

fn is_same_phase(found: &Value, expected: f64, tolerance: f64) -> bool {
    ((number(found) - expected + 0.5).rem_euclid(1.0) - 0.5).abs() < tolerance
}

pub fn new_phases(got: &Value, want: &Value) -> Result<(), String> {
    let (found, expected) = (list(&got["new_phases"]), list(want));
    let agree = found.len() == expected.len()
        && found.iter().zip(expected).all(|(own, other)| is_same_phase(own, number(other), 1e-6));
    agree.then_some(()).ok_or(format!("the new phases are {found:?}"))
}

fn of_model(model: &str, flags: &[&str]) -> Value {
    Folder::new().run_on("resetting", model, &[flags, &["--json"]].concat()).json()
}

/// Its phase is the angle less ln r, and r′ = r(1 − r²) gives the multiplier e^(−2T).
#[test]
fn the_sheared_clock_has_its_response_multiplier_and_isochrons() {
    let found = of_model("sheared-clock.ron", &["--steps", "16"]);
    assert!((number(&found["multipliers"][0][0]) / (-2.0 * TAU).exp() - 1.0).abs() < 1e-5);
    for (k, response) in list(&found["response"]).iter().enumerate() {
        let (sine, cosine) = (TAU * k as f64 / 16.0).sin_cos();
        assert!(
            (number(&response[0]) + sine + cosine).hypot(number(&response[1]) - cosine + sine)
                < 1e-7
        );
    }
    let (ranges, columns) = (&found["isochrons"]["ranges"], list(&found["isochrons"]["phases"]));
    let place = |axis: usize, k: usize| {
        let [from, to] = [0, 1].map(|end| number(&ranges[axis][end]));
        from + (to - from) * k as f64 / (columns.len() - 1) as f64
    };
    for (i, j) in (0..columns.len()).flat_map(|i| (0..columns.len()).map(move |j| (i, j))) {
        let (x, y) = (place(0, i), place(1, j));
        assert!(
            is_same_phase(&columns[i][j], (y.atan2(x) - x.hypot(y).ln()) / TAU, 1e-3),
            "({x}, {y})"
        );
    }
}

/// Three times the speed for half a unit of time gains one radian.
#[test]
fn a_pulse_is_measured_against_the_time_that_it_lasts() {
    let found = of_model("clock.ron", &["--pulse", "omega=3", "--lasting", "0.5", "--steps", "4"]);
    assert_eq!(found["degree"], 1);
    assert!((0..4).all(|k| is_same_phase(
        &found["new_phases"][k],
        k as f64 / 4.0 + 1.0 / TAU,
        1e-7
    )));
}

/// Only a kick of −1 at the top of the circle leads to its centre.
#[test]
fn the_singular_point_is_located_and_has_no_phase() {
    let found = of_model("clock.ron", &["--kick", "y=-1", "--sizes", "-2:0.5"]);
    let [point] = list(&found["singular_points"]) else { panic!("{}", found["singular_points"]) };
    assert!((number(&point[0]) - 0.25).hypot(number(&point[1]) + 1.0) < 1e-3);
    assert!(found["degree"].is_null() && !list(&found["warnings"]).is_empty());
}

/// For θ′ = 2 + sin θ the period is 2π/√3, and the response is 1/θ′.
#[test]
fn a_rotation_has_a_response() {
    let found = Folder::new()
        .run_text("resetting", "theta' = 2 + sin(theta)\nangles: theta", &["--json"])
        .json();
    assert!((number(&found["period"]) - TAU / 3f64.sqrt()).abs() < 1e-8);
    for (state, response) in list(&found["states"]).iter().zip(list(&found["response"])) {
        assert!((number(&response[0]) * (2.0 + number(&state[0]).sin()) - 1.0).abs() < 1e-7);
    }
}

#[test]
fn what_is_lacking_is_said() {
    for (model, flags, status, words) in [
        ("sir.ron", &[][..], 1, "no stable cycle"),
        ("lotka-volterra.ron", &[], 1, "no stable cycle"),
        ("clock.ron", &["--pulse", "omega=2"], 2, "--lasting"),
        ("clock.ron", &["--kick", "z=1"], 2, "unknown variable `z`"),
        ("clock.ron", &["--sizes", "0:1"], 2, "--kick"),
    ] {
        let run = Folder::new().run_on("resetting", model, flags);
        assert!(run.status == Some(status) && run.err.contains(words), "{model}: {}", run.err);
    }
}

fn of_equations(equations: &str, flags: &[&str]) -> Value {
    Folder::new().run_text("resetting", equations, &[flags, &["--json"]].concat()).json()
}

/// The phase changes very fast beside the repelling branch of the cubic, but only the kick that lands on the
/// equilibrium is singular. Its phase and size are from a simulation with SciPy.
#[test]
fn a_canard_is_no_singular_point() {
    let equations = "v' = v - v^3/3 - w + 0.5\nw' = 0.08*(v + 0.7 - 0.8*w)";
    let found = of_equations(equations, &["--kick", "v=1", "--sizes", "0:3"]);
    let [point] = list(&found["singular_points"]) else { panic!("{}", found["singular_points"]) };
    assert!((number(&point[0]) - 0.68185).hypot(number(&point[1]) - 0.48524) < 1e-5, "{point}");
    assert_eq!(found["degree"], 0);
}

/// The new phase is from a simulation with SciPy.
#[test]
fn a_kick_during_a_jump_has_its_new_phase() {
    let found = of_equations("x' = y\ny' = 10*(1 - x^2)*y - x\nx(0) = 2", &["--kick", "x=0.5"]);
    assert!(is_same_phase(&found["new_phases"][91], 0.98429, 1e-5) && found["degree"] == 1);
}

/// θ′ = 1 − cos θ + (1 + cos θ)/4 has the period 2π, and no direction in which to leave its cycle.
#[test]
fn a_rotation_on_a_circle_has_no_multiplier() {
    let found = of_equations("th' = 1 - cos(th) + (1 + cos(th))/4\nangles: th", &[]);
    assert!(
        (number(&found["period"]) - TAU).abs() < 1e-8 && list(&found["multipliers"]).is_empty()
    );
    assert!(list(&found["states"]).iter().all(|own| number(&own[0]).abs() < 0.501 * TAU));
}

/// z is only driven by a radial clock, which stops at the origin.
#[test]
fn a_singular_point_is_found_beyond_the_plane() {
    let equations =
        "x' = x*(1 - x^2 - y^2) - y\ny' = y*(1 - x^2 - y^2) + x\nz' = x - 2*z\nx(0) = 1";
    let found = of_equations(equations, &["--kick", "x=0.5", "--sizes", "0:2"]);
    let [point] = list(&found["singular_points"]) else { panic!("{}", found["singular_points"]) };
    assert!((number(&point[0]) - 0.5).hypot(number(&point[1]) - 1.0) < 1e-3, "{point}");
    assert!(list(&found["response"]).iter().all(|own| number(&own[2]) == 0.0));
}

/// Within r = 1/2 solutions come to rest, so kicks of 1/2 to 3/2 can stop the clock.
#[test]
fn kicks_that_stop_the_cycle_are_reported() {
    let equations = "g = (x^2 + y^2 - 0.25)*(1 - x^2 - y^2)\nx' = x*g - y\ny' = y*g + x\nx(0) = 1";
    let run =
        Folder::new().run_text("resetting", equations, &["--kick", "x=0.3", "--sizes", "0:2"]);
    let text = Vec::from_iter(run.out.split_whitespace()).join(" ");
    assert!(
        text.contains("from about 0.5") && text.contains("to 1.5, give no new phase"),
        "{text}"
    );
}

/// The phase spirals tightly round the kick that lands on the diagonal, which leads to rest. By SciPy, the cycle
/// is at (0.73288, 3.31072, 3.31072) at the phase 0.5006.
#[test]
fn the_repressilator_has_its_singular_point() {
    let equations = "x' = 10/(1 + z^3) - x\ny' = 10/(1 + x^3) - y\nz' = 10/(1 + y^3) - z\nx(0) = 2";
    let found = of_equations(equations, &["--kick", "x=1", "--sizes", "0:4"]);
    let [point] = list(&found["singular_points"]) else { panic!("{}", found["singular_points"]) };
    assert!((number(&point[0]) - 0.5006).hypot(number(&point[1]) - 2.57784) < 1e-3, "{point}");
}

/// Dorodnitsyn's expansion gives the period (3 − 2 ln 2)μ + 7.0143/∛μ − (2/3) ln μ/μ − 1.32/μ.
#[test]
fn a_relaxation_cycle_is_found() {
    let found = of_equations("x' = y\ny' = 200*(1 - x^2)*y - x", &[]);
    let period = (3.0 - 2.0 * 2f64.ln()) * 200.0 + 7.0143 / 200f64.cbrt()
        - (2.0 / 3.0 * 200f64.ln() + 1.32) / 200.0;
    assert!((number(&found["period"]) - period).abs() < 2e-3, "{}", found["period"]);
}

/// The plain clock, with a third variable that keeps x + z. The new phase is the angle of the landing.
#[test]
fn a_kick_may_move_an_amount_from_one_variable_to_another() {
    let equations = "f = x*(1 - x^2 - y^2) - y\nx' = f\ny' = y*(1 - x^2 - y^2) + x\nz' = -f\nx(0) = 1, z(0) = 2";
    let found = of_equations(equations, &["--kick", "x=0.5,z=-0.5", "--steps", "4"]);
    assert!(
        is_same_phase(&found["new_phases"][1], 2f64.atan() / TAU, 1e-6),
        "{}",
        found["new_phases"]
    );
}
