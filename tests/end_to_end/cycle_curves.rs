//! Curves of cycles and of connections in two parameters, against closed forms and against `diagram`.

use serde_json::{Value, json};

use crate::compare::{cuts, list, number};
use crate::support::Folder;

fn result(command: &str, equations: &str, flags: &[&str]) -> Value {
    let run = Folder::new().run_text(
        command,
        &equations.replace(';', "\n"),
        &[flags, &["--json"]].concat(),
    );
    assert_eq!(run.status, Some(0), "{}", run.err);
    run.json()
}

fn of_kind<'a>(items: &'a Value, kind: &str) -> Vec<&'a Value> {
    list(items).iter().filter(|own| own["kind"] == kind).collect()
}

fn place(point: &Value) -> [f64; 2] {
    [0, 1].map(|k| number(&point["parameters"][k]))
}

/// The points of the only curve of this kind.
fn only_curve<'a>(found: &'a Value, kind: &str) -> &'a [Value] {
    let [curve] = of_kind(&found["curves"], kind)[..] else { panic!("not one {kind} curve") };
    list(&curve["points"])
}

#[track_caller]
fn only_point<'a>(found: &'a Value, kind: &str, at: [f64; 2], within: f64) -> &'a Value {
    let [point] = of_kind(&found["bifurcations"], kind)[..] else {
        panic!("not one {kind} in {}", found["bifurcations"])
    };
    assert!((0..2).all(|k| (place(point)[k] - at[k]).abs() < within), "{point} is not at {at:?}");
    point
}

#[track_caller]
fn assert_near(found: &Value, exact: f64) {
    assert!((number(found) - exact).abs() < 1e-7 * exact.abs().max(1.0), "{found} is not {exact}");
}

/// The equilibria and the turns of the cycles that are stable in the region whose inner point passes this test.
fn stable_where(found: &Value, holds: impl Fn([f64; 2]) -> bool) -> (Value, Vec<Value>) {
    let region =
        list(&found["regions"]).iter().find(|own| holds(place(&own["inside"][0]))).unwrap();
    (
        region["stable"].clone(),
        list(&region["cycles"]).iter().map(|own| own["turns"].clone()).collect(),
    )
}

/// r′ = r(b₁ + b₂r² − r⁴), with a third variable that follows r². Its cycles fold at b₁ = −b₂²/4. In the Euclidean
/// length r² = 2|w|², so l₂ = −4.
#[test]
fn a_curve_of_folds_leaves_a_generalised_hopf_point() {
    let equations = "g = b1 + b2*(x^2 + y^2) - (x^2 + y^2)^2; x' = g*x - y; y' = x + g*y; z' = x^2 + y^2 - z; b1 = 0, b2 = 0";
    let found = result("curves", equations, &["--vary", "b1=-1:1", "--vary", "b2=-1:1.5"]);
    let points = only_curve(&found, "cycle_fold");
    assert!(points.iter().map(place).all(|[a, b]| (a + b * b / 4.0).abs() < 1e-7));
    assert_eq!(
        [place(&points[0])[1], place(&points[points.len() - 1])[1]].map(|b| (b * 1e6).round()),
        [0.0, 1.5e6]
    );
    assert_near(
        &only_point(&found, "generalized_hopf", [0.0; 2], 1e-9)["coefficients"]["l2"],
        -4.0,
    );
    assert_eq!(
        stable_where(&found, |[a, b]| a < 0.0 && b > 0.0 && a > -b * b / 4.0),
        (json!("monostable"), vec![json!(1)])
    );
    assert_eq!(
        stable_where(&found, |[a, _]| a > 0.0),
        (json!("no_stable_equilibrium"), vec![json!(1)])
    );

    let plain =
        result("curves", equations, &["--vary", "b1=-1:1", "--vary", "b2=-1:1.5", "--no-cycles"]);
    assert!(list(&plain["curves"]).len() == 1 && plain["regions"][0]["cycles"].is_null());
}

/// The same in the variables u = x + y² and y. The change is the identity to first order, and so keeps l₂.
#[test]
fn the_second_lyapunov_coefficient_does_not_depend_on_bent_coordinates() {
    let equations = "x = u - y^2; g = b1 + b2*(x^2 + y^2) - (x^2 + y^2)^2; u' = g*x - 2*y + 2*y*(2*x + g*y); y' = 2*x + g*y; b1 = 0, b2 = 0";
    let found =
        result("curves", equations, &["--vary", "b1=-1:1", "--vary", "b2=-1:1", "--no-cycles"]);
    let point = only_point(&found, "generalized_hopf", [0.0; 2], 1e-9);
    assert_near(&point["coefficients"]["omega"], 2.0);
    assert_near(&point["coefficients"]["l2"], -2.0);
}

/// Melnikov's integral gives b₁ = −(6/25)b₂² to first order.
#[test]
fn a_homoclinic_curve_leaves_a_bogdanov_takens_point() {
    let found = result(
        "curves",
        "x' = y; y' = b1 + b2*x + x^2 - x*y; b1 = 0, b2 = 0",
        &["--vary", "b1=-0.004:0.002", "--vary", "b2=-0.1:0.05"],
    );
    let point = only_point(&found, "bogdanov_takens", [0.0; 2], 1e-9);
    assert_near(&point["coefficients"]["a"], 1.0);
    assert_near(&point["coefficients"]["b"], -1.0);
    let points = only_curve(&found, "homoclinic");
    assert!(
        points.iter().any(|own| place(own) == place(point))
            && points.iter().any(|own| place(own)[1] == -0.1)
    );
    for own in points.iter().filter(|own| place(own)[1] < -1e-3) {
        let [a, b] = place(own);
        assert!(
            (a / (b * b) + 0.24).abs() < 0.1 * b.abs() && own["criticality"] == "supercritical",
            "{own}"
        );
    }
}

/// The manifold y = x² + … turns x′ = xy − 3x³ into −2x³.
#[test]
fn a_cusp_has_the_cubic_term_of_its_centre_manifold() {
    let found = result(
        "curves",
        "x' = a + b*x + x*y - 3*x^3; y' = x^2 - y; a = 0, b = 0",
        &["--vary", "a=-1:1", "--vary", "b=-1:1", "--no-cycles"],
    );
    assert_near(&only_point(&found, "cusp", [0.0; 2], 1e-7)["coefficients"]["c"], -2.0);
}

/// With H = x²(1 − x) − y², the field below has H′ = 0 on H = 0 where p = 1/3. Its saddle
/// has the eigenvalues a ± 1, so it is neutral at a = 0.
const LOOP: &str =
    "x' = a*x + y - a*x^2; y' = x + a*y - 1.5*x^2 - 1.5*a*x*y + (p - 1/3)*y; p = 0.3, a = -0.4";

#[test]
fn a_loop_is_located_to_eight_digits_and_followed() {
    let found = result("diagram", LOOP, &["--vary", "p=0.2:0.5"]);
    let [end] = of_kind(&found["bifurcations"], "homoclinic")[..] else {
        panic!("{}", found["bifurcations"])
    };
    assert!(
        end["connected"] == true && (number(&end["parameter"]) - 1.0 / 3.0).abs() < 1e-9,
        "{end}"
    );

    let found = result("curves", LOOP, &["--vary", "p=0.2:0.5", "--vary", "a=-0.5:0.3"]);
    let points = only_curve(&found, "homoclinic");
    assert!(points.iter().all(|own| (place(own)[0] - 1.0 / 3.0).abs() < 1e-7));
    only_point(&found, "neutral_saddle", [1.0 / 3.0, 0.0], 1e-6);
}

/// The loop of the normal form attracts all along. A third variable that only follows it changes nothing, however
/// slow it is, and nor does one that decays by itself.
#[test]
fn a_slow_variable_without_a_say_makes_no_neutral_saddle() {
    for third in ["x' = y; z' = x - 0.3*z", "x' = y + z - x; z' = y + 0.7*(z - x)"] {
        let equations = format!("{third}; y' = b1 + b2*x + x^2 - x*y; b1 = 0, b2 = 0");
        let found = result("curves", &equations, &["--vary", "b1=-0.3:0.1", "--vary", "b2=-1:0.2"]);
        assert!(of_kind(&found["bifurcations"], "neutral_saddle").is_empty(), "{third}");
        assert!(
            only_curve(&found, "homoclinic").iter().all(|own| own["criticality"] != "subcritical"),
            "{third}"
        );
    }
}

/// u = 1/(1 + exp(z/√2)) solves Nagumo's equation at c = √2(1/2 − a), and so does its reverse at −c.
#[test]
fn connections_that_no_cycle_leads_to_are_found_and_followed() {
    let equations = "u' = v; v' = -c*v - u*(1 - u)*(u - a); c = 0.1, a = 0.3";
    let found = result("diagram", equations, &["--vary", "c=0.05:0.8"]);
    let [own] = list(&found["connections"]) else { panic!("{}", found["connections"]) };
    assert!(
        own["kind"] == "heteroclinic"
            && (number(&own["parameter"]) - 0.2 * 2f64.sqrt()).abs() < 1e-9,
        "{own}"
    );
    assert_eq!((&own["from"], &own["to"]), (&json!([1.0, 0.0]), &json!([0.0, 0.0])));

    let both = result("diagram", equations, &["--vary", "c=-1:1"]);
    assert_eq!(of_kind(&both["connections"], "heteroclinic").len(), 2);

    let found = result("curves", equations, &["--vary", "c=0.05:0.8", "--vary", "a=0.05:0.4"]);
    assert!(
        only_curve(&found, "heteroclinic")
            .iter()
            .map(place)
            .all(|[c, a]| (c - 2f64.sqrt() * (0.5 - a)).abs() < 1e-7)
    );
}

/// Hénon's fixed point doubles at α = ¾(1 + β)². Its orbit of period 2 has the determinant β², and at β = −1 the
/// trace 2 − 4α, which is 2 cos θ at the resonances.
#[test]
fn a_map_has_its_doublings_and_resonances() {
    let flags = ["--vary", "alpha=-1:1.4", "--vary", "beta=-1.3:0.3", "--periods", "2"];
    let found =
        result("curves", "x(t+1) = y; y(t+1) = alpha - beta*x - y^2; alpha = 1, beta = 0", &flags);
    let first = of_kind(&found["curves"], "period_doubling")
        .into_iter()
        .find(|own| own["on"] == "equilibrium")
        .unwrap();
    assert!(
        list(&first["points"])
            .iter()
            .map(place)
            .all(|[a, b]| (a - 0.75 * (1.0 + b).powi(2)).abs() < 1e-8)
    );
    for (kind, alpha) in [
        ("fold_flip", 0.0),
        ("resonance_1_4", 0.5),
        ("resonance_1_3", 0.75),
        ("resonance_1_2", 1.0),
    ] {
        only_point(&found, kind, [alpha, -1.0], 1e-7);
    }
    assert_eq!(of_kind(&found["curves"], "fold").len(), 1);
    assert_eq!(
        stable_where(&found, |[a, b]| b > -1.0
            && a > 0.75 * (1.0 + b).powi(2)
            && a < 1.25 * (1.0 + b).powi(2) - b)
        .1,
        [json!(2)]
    );
}

/// The second iterate of x ↦ −(1 + a)x + x² + bx³ has the cubic term −2(1 + b)x³ at a = 0.
#[test]
fn a_doubling_changes_its_criticality_at_a_generalised_flip() {
    let equations = "x(t+1) = -(1 + a)*x + x^2 + b*x^3; a = 0, b = 0; bounds: x = -0.3:0.3";
    let found =
        result("curves", equations, &["--vary", "a=-0.05:0.05", "--vary", "b=-2:0", "--no-cycles"]);
    only_point(&found, "generalized_flip", [0.0, -1.0], 1e-6);
    for own in only_curve(&found, "period_doubling")
        .iter()
        .filter(|own| (place(own)[1] + 1.0).abs() > 0.01)
    {
        assert_eq!(
            own["criticality"],
            if place(own)[1] > -1.0 { "supercritical" } else { "subcritical" }
        );
    }
}

/// The radius goes as r ↦ r(1 + a + br² − r⁴), and the angle turns by 1.
#[test]
fn a_torus_curve_has_its_chenciner_point() {
    let equations = "g = 1 + a + b*(x^2 + y^2) - (x^2 + y^2)^2; x(t+1) = g*(x*cos(1) - y*sin(1)); y(t+1) = g*(x*sin(1) + y*cos(1)); a = 0, b = 0";
    let found =
        result("curves", equations, &["--vary", "a=-0.2:0.2", "--vary", "b=-1:0.7", "--no-cycles"]);
    only_point(&found, "chenciner", [0.0; 2], 1e-6);
}

/// Without its parasitoid the host doubles at r = 2, and the parasitoid invades at a = 1. Nothing folds there.
#[test]
fn a_doubling_that_meets_an_invasion_is_no_fold_flip() {
    let equations = "x(t+1) = x*exp(r*(1 - x) - a*y); y(t+1) = x*(1 - exp(-a*y)); r = 1, a = 2; nonnegative: true";
    let found = result(
        "curves",
        equations,
        &["--vary", "r=1.5:2.3", "--vary", "a=0.5:1.2", "--periods", "2"],
    );
    assert!(of_kind(&found["bifurcations"], "fold_flip").is_empty(), "{}", found["bifurcations"]);
    // The host's mean over any cycle is 1, but the parasitoid grows by the product of a·x.
    let invasion = of_kind(&found["curves"], "transcritical")
        .into_iter()
        .find(|own| own["turns"] == 2)
        .unwrap();
    for own in &list(&invasion["points"])[1..list(&invasion["points"]).len() - 1] {
        let x = number(&own["state"][0]);
        assert!((place(own)[1].powi(2) * x * (2.0 - x) - 1.0).abs() < 1e-6, "{own}");
    }
}

/// The fixed points of the circle map exist for |Ω| < K/2π, and the tongue of ½ is symmetric about it.
#[test]
fn tongues_reach_down_to_no_forcing() {
    let equations = "x(t+1) = x + 2*pi*w + K*sin(x); w = 0.2, K = 0.5; angles: x";
    let found = result(
        "curves",
        equations,
        &["--vary", "w=0.41:0.6", "--vary", "K=0:1", "--periods", "2", "--effort", "0.3"],
    );
    let sides = cuts(&found["curves"], &json!("cycle_fold"), "/parameters/1", &json!(0.1));
    // To second order its half-width is K²/8π.
    let mut offsets = Vec::from_iter(
        sides.iter().map(|own| (place(own)[0] - 0.5) * 8.0 * std::f64::consts::PI / 0.01),
    );
    offsets.sort_by(f64::total_cmp);
    assert!(
        matches!(offsets[..], [a, b] if (a + 1.0).abs() < 0.1 && (b - 1.0).abs() < 0.1),
        "{offsets:?}"
    );
}

/// Infection grows in the disease-free state by the mean of the forcing, so its threshold is b = g + μ.
#[test]
fn a_forced_epidemic_has_its_threshold() {
    let equations = "f = b*(1 + a*cos(2*pi*t))*S*I; S' = mu - f - mu*S; I' = f - (g + mu)*I; mu = 0.5, b = 3, a = 0.1, g = 2; S(0) = 0.9, I(0) = 0.1; infected: I; forcing_period: 1";
    let found =
        result("curves", equations, &["--vary", "a=0:0.5", "--vary", "b=1:4", "--no-cycles"]);
    assert!(
        only_curve(&found, "transcritical").iter().all(|own| (place(own)[1] - 2.5).abs() < 1e-6)
    );
    for region in list(&found["regions"]) {
        assert_eq!(region["cycles"][0]["disease_free"], place(&region["inside"][0])[1] < 2.5);
    }
}

/// With no forcing, R0 = 1 at b = (σ + μ)(γ + μ)/σ.
#[test]
fn a_forced_epidemic_with_a_latent_stage_has_its_threshold() {
    let equations = "f = b*(1 + a*cos(2*pi*t))*S*I; S' = 0.5 - f - 0.5*S; E' = f - 3.5*E; I' = 3*E - 2.5*I; b = 3, a = 0.1; infected: E, I; forcing_period: 1";
    let found =
        result("curves", equations, &["--vary", "a=0:0.8", "--vary", "b=1:6", "--no-cycles"]);
    let first =
        only_curve(&found, "transcritical").iter().map(place).find(|own| own[0] == 0.0).unwrap();
    assert!((first[1] - 3.5 * 2.5 / 3.0).abs() < 1e-6, "{first:?}");
}

/// The cuts are at none of the values that `curves` uses.
#[test]
fn the_curves_cross_other_cuts_where_the_diagram_has_its_bifurcations() {
    let folder = Folder::new();
    for (file, values) in
        [("hospital-beds.ron", [10.435, 10.447, 10.55]), ("measles.ron", [1130.0, 1870.0, 2710.0])]
    {
        let found = folder.run_on("curves", file, &["--periods", "3", "--json"]).json();
        let (second, width) = (
            found["varied"][1].as_str().unwrap(),
            number(&found["ranges"][0][1]) - number(&found["ranges"][0][0]),
        );
        for value in values {
            let flags = [
                "--set",
                &format!("{second}={value}"),
                "--periods",
                "3",
                "--doublings",
                "1",
                "--json",
            ];
            let diagram = folder.run_on("diagram", file, &flags).json();
            for (in_plane, on_cut) in [
                ("cycle_fold", "fold"),
                ("period_doubling", "period_doubling"),
                ("homoclinic", "homoclinic"),
            ] {
                let mut ours = Vec::from_iter(
                    cuts(&found["curves"], &json!(in_plane), "/parameters/1", &json!(value))
                        .iter()
                        .map(|own| place(own)[0]),
                );
                let theirs = of_kind(&diagram["bifurcations"], on_cut)
                    .into_iter()
                    .filter(|own| own["on"] == "cycle");
                let theirs = Vec::from_iter(theirs.map(|own| number(&own["parameter"])));
                ours.sort_by(f64::total_cmp);
                let agree = ours.len() == theirs.len()
                    && ours.iter().zip(&theirs).all(|(a, b)| (a - b).abs() < 1e-3 * width);
                assert!(agree, "{file} at {value}, {in_plane}: {ours:?} and {theirs:?}");
            }
        }
    }
}

#[test]
fn a_curve_that_is_not_finished_is_told() {
    let run = Folder::new().run_on("curves", "peroxidase.ron", &["--effort", "0.01", "--json"]);
    let found = run.json();
    assert!(
        run.status == Some(1) && found["complete"] == false && run.err.contains("raise --effort"),
        "{}",
        run.err
    );
    assert!(list(&found["curves"]).iter().any(|own| own["ends"].to_string().contains("too_long")));
}
