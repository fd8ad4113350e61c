//! What the analyses add to the engine, on models with answers in closed form.

use bifurca_analysis::result::*;
use bifurca_analysis::*;
use bifurca_base::Work;
use bifurca_model::{Model, Source};

fn model(fields: &str) -> Model {
    Model::read(Source::new("test.ron", &format!("Model({fields})"))).unwrap()
}

#[track_caller]
fn assert_near(found: f64, exact: f64) {
    assert!((found - exact).abs() <= 1e-9 * exact.abs().max(1.0), "{found} is not {exact}");
}

fn threshold_of(fields: &str) -> Threshold {
    threshold(&model(fields), &Default::default(), &Work::default()).unwrap()
}

#[test]
fn the_characteristic_polynomial_and_its_hurwitz_determinants() {
    // The companion matrix of (λ + 1)(λ² + 2λ + 5).
    let model = model(r#"equations: {"x": "y", "y": "z", "z": "-5*x - 7*y - 3*z"}"#);
    let [point] = <[_; 1]>::try_from(
        equilibria(&model, &Default::default(), &Work::default()).unwrap().equilibria,
    )
    .unwrap();
    assert_eq!((point.kind, point.stable), (EquilibriumType::Focus, true));
    let found = [point.characteristic_polynomial, point.hurwitz].concat();
    assert_eq!(found.len(), 7);
    found
        .into_iter()
        .zip([1.0, 3.0, 7.0, 5.0, 3.0, 16.0, 80.0])
        .for_each(|(found, exact)| assert_near(found, exact));
}

#[test]
fn saturated_treatment_makes_the_threshold_backward() {
    // An endemic state has R0 = (1 + 4I)/((1 + 8I)(1 − I)), which is least at I = (√10 − 2)/8.
    let found = threshold_of(
        r#"parameters: {"beta": 1}, vary: {"beta": (0, 4)}, infected: ["I"], initial: {"S": 1},
        equations: {"S": "-beta*S*I + I + I/(1 + 8*I)", "I": "beta*S*I - I - I/(1 + 8*I)"}"#,
    );
    assert_eq!(
        (found.verdict, found.direction),
        (Verdict::Bifurcation, Some(Criticality::Backward))
    );
    assert_near(found.critical_value.unwrap(), 2.0);
    assert_near(found.persistence_r0.unwrap(), 4.0 / (10f64.sqrt() - 1.0).powi(2));
    // v = (−1, 1)/√2 and w = (0, √2), so a = √2·(16 − 2β)/2.
    assert_near(found.a.unwrap(), 6.0 * 2f64.sqrt());
    assert_near(found.b.unwrap(), 1.0);
}

#[test]
fn a_formula_that_is_right_only_where_two_rates_are_equal_is_wrong() {
    let judged = |r0: &str| {
        let fields = r#"parameters: {"beta": 1, "g": 0.2, "mu": 0.2}, vary: {"beta": (0, 2)}, infected: ["I"],
            equations: {"S": "mu - beta*S*I - mu*S", "I": "beta*S*I - (g + mu)*I"}"#;
        threshold_of(&format!(r#"{fields}, r0: "{r0}""#)).own_r0.unwrap()
    };
    assert_eq!(judged("beta/(g + mu)"), Agreement::Same);
    assert_eq!(judged("(beta/(g + mu))^2"), Agreement::Square);
    assert_eq!(judged("beta/(2*g)"), Agreement::Wrong);
}

#[test]
fn an_outbreak_meets_the_final_size_relation_and_has_the_peak_of_its_first_integral() {
    let found = threshold_of(
        r#"infected: ["I"], initial: {"S": 0.99, "I": 0.01}, equations: {"S": "-2*S*I", "I": "2*S*I - I"}"#,
    );
    let size = found.outbreak.unwrap().given.unwrap();
    let total = size.final_size.unwrap();
    assert_near(1.0 - total, 0.99 * (-2.0 * total).exp());
    assert_near(size.peak, 0.5 - 0.5 * 1.98f64.ln());
}

#[test]
fn with_one_infected_compartment_a_seasonal_r0_is_the_ratio_of_the_means() {
    let found = threshold_of(
        r#"infected: ["I"], forcing_period: 1, define: {"b": "30*(1 + 0.8*cos(2*pi*t))"},
        equations: {"S": "1 - b*S*I - S", "I": "b*S*I - 12*I"}"#,
    );
    assert_near(found.r0.unwrap(), 2.5);
    assert_near(found.periodic.unwrap().floquet_exponent.unwrap(), 18.0);
}

#[test]
fn each_point_of_a_diagram_has_its_own_r0() {
    let model = model(
        r#"parameters: {"beta": 1}, vary: {"beta": (0, 2)}, infected: ["I"],
        equations: {"S": "0.2 - beta*S*I - 0.1*S", "I": "beta*S*I - 0.5*I"}"#,
    );
    let found = diagram(&model, &DiagramOptions::default(), &Work::default()).unwrap();
    assert!(found.r0_is_monotonic && found.branches.len() == 2);
    let points = found.branches.iter().flat_map(|branch| &branch.points);
    points.for_each(|point| assert_near(point.r0.unwrap(), 4.0 * point.parameter));
}

#[test]
fn the_regions_beside_a_threshold_curve_are_named() {
    let model = model(
        r#"parameters: {"beta": 1, "g": 1}, vary: {"beta": (0.1, 3), "g": (0.1, 2)}, infected: ["I"],
        equations: {"S": "0.2 - beta*S*I - 0.2*S", "I": "beta*S*I - (g + 0.2)*I"}"#,
    );
    let regions = curves(&model, &Default::default(), &Work::default()).unwrap().regions;
    assert_eq!(regions.len(), 2);
    for region in regions {
        let [beta, g] = region.inside[0].parameters;
        assert_eq!(
            region.stable,
            if beta > g + 0.2 { Regime::Endemic } else { Regime::DiseaseFree }
        );
    }
}

#[test]
fn a_cycle_of_the_logistic_map_has_the_exponent_of_its_multiplier() {
    let model = model(
        r#"kind: Map, parameters: {"r": 3}, vary: {"r": (2.5, 3.2)}, initial: {"x": 0.3}, equations: {"x": "r*x*(1 - x)"}"#,
    );
    let mut options = TimeOptions::default();
    options.steps = Some(2);
    let [fixed, doubled] =
        <[_; 2]>::try_from(orbits(&model, &options, &Work::default()).unwrap().samples).unwrap();
    assert_eq!([fixed.period, doubled.period], [Some(1), Some(2)]);
    // The multipliers are 2 − r, and 4 + 2r − r².
    assert_near(fixed.lyapunov.unwrap(), 0.5f64.ln());
    assert_near(doubled.lyapunov.unwrap(), 0.5 * 0.16f64.ln());
}
