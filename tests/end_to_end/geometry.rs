//! Jordan blocks, centre manifolds and infinity, against closed forms.

use bifurca::Model;
use serde_json::{Value, json};

use crate::compare::{list, number};
use crate::support::Folder;

fn result(command: &str, equations: &str, flags: &[&str]) -> Value {
    Folder::new()
        .run_text(command, &equations.replace(';', "\n"), &[flags, &["--json"]].concat())
        .json()
}

/// A formula's value, where some names have these values.
fn value(formula: &Value, at: &str) -> f64 {
    let text = formula
        .as_str()
        .unwrap()
        .replace("(t", "(T")
        .replace("*t", "*T")
        .replace("t*", "T*")
        .replace("-t", "-T")
        .replace(" t", " T")
        .replace("t^", "T^");
    let text = if text == "t" { "T".to_owned() } else { text };
    Model::parse("m.txt", &format!("out' = 0\nout(0) = {text}\n{at}")).unwrap().initial()[0]
}

fn sizes(blocks: &Value) -> Vec<(f64, u64)> {
    let block = |own: &Value| {
        ((number(&own["eigenvalue"][0]) * 1e9).round() / 1e9, own["size"].as_u64().unwrap())
    };
    list(blocks).iter().map(block).collect()
}

#[test]
fn a_repeated_eigenvalue_has_its_blocks() {
    for (equations, blocks, node) in [
        ("x' = -x + x^2*y; y' = -y", vec![(-1.0, 1), (-1.0, 1)], json!("star")),
        // The trace is −0.6 and the determinant 0.09.
        (
            "x' = 0.7*x - 2*y + x^2*y^2; y' = 0.5*x - 1.3*y; bounds: x = -0.1:0.1",
            vec![(-0.3, 2)],
            json!("improper"),
        ),
        ("x' = -x + y; y' = -1.000001*y", vec![(-1.0, 1), (-1.000001, 1)], Value::Null),
        (
            "x' = -2*x; y' = 2*x - 2*y; z' = 2*y - 2*z; w' = -2*w",
            vec![(-2.0, 3), (-2.0, 1)],
            json!("improper"),
        ),
    ] {
        let point = &result("equilibria", equations, &[])["equilibria"][0];
        assert_eq!(
            (sizes(&point["jordan_blocks"]), &point["node"]),
            (blocks, &node),
            "{equations}"
        );
        assert_eq!(point["type"], "node");
    }
}

#[test]
fn a_linear_system_has_its_exponential() {
    let (t, root) = (0.7f64, 3f64.sqrt());
    for (equations, [i, j], expected, exact) in [
        (
            "x' = 2*x + y; y' = y - z; z' = 2*y + 4*z",
            [0, 1],
            (1.0 + 2.0 * t) * (2.0 * t).exp() - (3.0 * t).exp(),
            true,
        ),
        (
            "x' = y; y' = -x - y",
            [0, 1],
            2.0 / root * (-t / 2.0).exp() * (root * t / 2.0).sin(),
            true,
        ),
        ("x' = y; y' = 3*x", [1, 0], root * (root * t).sinh(), true),
        ("x' = y; y' = 0", [0, 1], t, true),
        // The entry solves u‴ = 2u, so it is Σ (2t³)ᵏ/(3k)!.
        (
            "x' = y; y' = z; z' = 2*x",
            [0, 0],
            1.0 + 0.686 / 6.0 + 0.686f64.powi(2) / 720.0 + 0.686f64.powi(3) / 362_880.0,
            false,
        ),
    ] {
        let linear = &result("equilibria", equations, &[])["linear"];
        let found = value(&linear["exponential"][i][j], &format!("T = {t}"));
        assert!(
            (found - expected).abs() < 2e-9 && linear["exact"] == exact,
            "{equations}: {}",
            linear["exponential"]
        );
    }
    let general = &result("equilibria", "x' = 6 - 2*x", &[])["linear"]["general_solution"];
    assert_eq!(general, &json!(["3 + c1*exp(-2*t)"]));
}

#[test]
fn nonlinear_terms_give_the_verdict() {
    for (equations, verdict) in [
        // On y = −x² the rate is x⁵, and on y = x² it is −x⁷.
        ("x' = x*y + x^3 + x*y^2; y' = -y - x^2", "unstable"),
        ("x' = x*y - x^3 - x^7; y' = -y + x^2", "stable"),
        ("x' = -(x - 1000)^3; y' = x - y", "stable"),
        ("x' = 1 + x - exp(x)", "unstable"),
        ("x' = 1 + x - exp(x); nonnegative: true", "stable"),
        ("x' = -y + x*(x^2 + y^2)^2; y' = x + y*(x^2 + y^2)^2", "unstable"),
        ("x' = -y - x*z; y' = x - y*z; z' = x^2 + y^2 - z", "stable"),
        // The energy is kept in the first, and falls as x²y² in the second.
        ("x' = y; y' = -x - x^3", "undecided"),
        ("x' = y; y' = -x^3 - x^2*y", "stable"),
        ("x' = y; y' = x^2", "unstable"),
        ("x' = -x*(x + 2*y); y' = -y*(3*x + y); nonnegative: true", "stable"),
        ("x(t+1) = -x + x^3; bounds: x = -1:1", "stable"),
        ("x(t+1) = -x + y; y(t+1) = -y", "unstable"),
        ("x' = y; y' = -x", "stable"),
    ] {
        let found = result("equilibria", equations, &[]);
        let [point] = list(&found["equilibria"]) else {
            panic!("{equations}: {}", found["warnings"])
        };
        assert_eq!(point["verdict"], verdict, "{equations}");
    }
    let short = result("equilibria", "x' = x*y - x^3 - x^7; y' = -y + x^2", &["--order", "6"]);
    assert_eq!(short["equilibria"][0]["verdict"], "undecided");
}

/// h′(x)·(xh + x³/2) = −h − x² gives h = −x² − x⁴ + ….
#[test]
fn a_centre_manifold_has_its_series() {
    let found = result("equilibria", "x' = x*y + x^3/2; y' = -y - x^2", &["--order", "5"]);
    let manifold = &found["equilibria"][0]["centre_manifold"];
    assert_eq!(manifold["graph"], json!({"y": "-x^2 - x^4"}));
    assert_eq!(manifold["flow"], json!({"x": "-0.5*x^3 - x^5"}));
    let run = Folder::new().run_text("equilibria", "x' = -x^3\ny' = -y", &["--along", "y"]);
    assert!(run.status == Some(2) && run.err.contains("--along x"), "{}", run.err);
}

/// On the manifold S = 1 − (γ + b)I/b, so I′ = (β − γ − b)I − (γ + b)²I²/b.
#[test]
fn a_report_unfolds_the_threshold() {
    let found = Folder::new().run_on("report", "sir.ron", &["--json"]).json();
    let flow = &found["unfoldings"][0]["centre_manifold"]["flow"]["I"];
    assert!((value(flow, "I = 0.1, beta = 0.5") - (0.028 - 0.0242)).abs() < 1e-9, "{flow}");
}

#[test]
fn infinity_has_its_equilibria_and_says_what_is_bounded() {
    let found = result(
        "portrait",
        "x' = x*(3 - x - 2*y); y' = y*(2 - x - y); nonnegative: true",
        &["--infinity"],
    );
    let kinds = Vec::from_iter(
        list(&found["at_infinity"])
            .iter()
            .map(|own| (own["direction"].clone(), own["type"].clone())),
    );
    // G = xy², so the first axis is a double root. With u = x/y and z = 1/y, u′ = −u and z′ = z at the second.
    assert_eq!(
        kinds,
        [(json!([1.0, 0.0]), json!("non_hyperbolic")), (json!([0.0, 1.0]), json!("saddle"))]
    );
    for (equations, bounded) in [
        ("x' = x*(3 - x - 2*y); y' = y*(2 - x - y); nonnegative: true", json!(true)),
        (
            "x' = x*(1 - x) - x*y/(x + 0.3); y' = y*(x/(x + 0.3) - 0.5); nonnegative: true",
            json!(true),
        ),
        ("x' = y; y' = (1 - x^2)*y - x", json!(true)),
        ("x' = x^2; y' = -y", json!(false)),
        // x + y/x − ln y is kept. The line y = 0 that leads out is a pole, and no solution.
        ("x' = x^2/y - x; y' = x^2 - y; nonnegative: true", Value::Null),
    ] {
        assert_eq!(
            result("portrait", equations, &["--infinity"])["disc"]["bounded"],
            bounded,
            "{equations}"
        );
    }
    let run = Folder::new().run_text("portrait", "x' = exp(y)\ny' = -x", &["--infinity"]);
    assert!(run.status == Some(1) && run.err.contains("polynomials"), "{}", run.err);
}

/// With s = r², r′ = r(s − 1)(s − 4)(9 − s)/100 and θ′ = 1, so a cycle's multiplier is exp(2π·2s·g′(s)).
#[test]
fn nested_cycles_have_their_multipliers_and_averages() {
    let found = result(
        "portrait",
        "s = (x - 5)^2 + y^2; g = (s - 1)*(s - 4)*(9 - s)/100; x' = (x - 5)*g - y; y' = y*g + x - 5",
        &[],
    );
    let mut logarithms = Vec::from_iter(
        list(&found["cycles"])
            .iter()
            .map(|own| number(&own["multipliers"][0][0]).ln() / std::f64::consts::TAU),
    );
    logarithms.sort_by(f64::total_cmp);
    assert_eq!(logarithms.len(), 3);
    assert!(
        logarithms.iter().zip([-7.2, -0.48, 1.2]).all(|(own, exact)| (own - exact).abs() < 1e-3),
        "{logarithms:?}"
    );
    assert!(
        list(&found["cycles"]).iter().all(|own| (number(&own["averages"]["x"]) - 5.0).abs() < 1e-6)
    );
}

/// The cubic y = x³/3 − x turns at x = ∓1, and a jump from there lands at x = ±2.
#[test]
fn a_singular_orbit_jumps_at_the_folds() {
    let cubic = |rest: f64| {
        result(
            "portrait",
            &format!("x' = 30*(y - x^3/3 + x); y' = {rest} - x"),
            &["--slow", "y", "--xlim", "-3:3", "--ylim", "-2:2"],
        )
    };
    let slow = &cubic(0.0)["slow"];
    assert!(slow["end"] == "closed" && list(&slow["folds"]).len() == 2);
    assert!(list(&slow["folds"]).iter().all(|own| (number(&own[0]).abs() - 1.0).abs() < 1e-8));
    assert!((number(&list(&slow["jumps"][1]).last().unwrap()[0]).abs() - 2.0).abs() < 2e-3);
    assert_eq!(cubic(1.5)["slow"]["end"], "rests");
}
