//! Solutions in time, against closed forms.

use std::f64::consts::{PI, TAU};

use bifurca::result::{Bifurcation, BifurcationKind, Criticality, Regime};
use bifurca::{Model, TimeOptions};

use crate::support::model_path;

fn model(fields: &str) -> Model {
    Model::parse("test.ron", &format!("Model({fields})")).unwrap()
}

fn until(end: f64) -> TimeOptions {
    let mut options = TimeOptions::default();
    options.until = Some(end);
    options
}

fn assert_near(found: f64, expected: f64, part: f64) {
    assert!((found - expected).abs() <= part * expected.abs(), "{found}, not {expected}");
}

#[test]
fn narrow_pulses_are_not_stepped_over() {
    let pulses = [
        ("heav(t - 700)*heav(700.001 - t)", 0.001),
        ("heav(0.002 - mod(t, 100))", 0.02),
        ("heav(sin(pi*t/500) - 0.9999999)", 1000.0 / PI * 0.9999999f64.acos()),
    ];
    for (rate, total) in pulses {
        let run = model(&format!(r#"equations: {{ "x": "{rate}" }}"#))
            .simulate(&until(1000.0))
            .unwrap()
            .run;
        assert_near(run.states[run.states.len() - 1][0], total, 1e-7);
    }
}

#[test]
fn a_switch_starts_a_variable_from_zero() {
    let run =
        model(r#"equations: { "x": "1", "y": "heav(x - 3)" }"#).simulate(&until(5.0)).unwrap().run;
    assert_near(run.states[run.states.len() - 1][1], 2.0, 1e-9);
}

#[test]
fn a_small_compartment_keeps_its_digits() {
    let run = model(r#"equations: { "x": "-x", "y": "1 - y" }, initial: { "x": 1 }"#)
        .simulate(&until(200.0))
        .unwrap()
        .run;
    assert_near(run.states[run.states.len() - 1][0], (-200f64).exp(), 1e-6);
}

#[test]
fn a_blow_up_is_timed_and_what_came_before_is_kept() {
    let result = model(r#"equations: { "x": "1 + x^2" }, initial: { "x": 0 }"#)
        .simulate(&until(3.0))
        .unwrap();
    assert_near(result.run.blow_up.unwrap(), PI / 2.0, 1e-8);
    let k = result.run.times.partition_point(|&t| t < 1.0);
    assert_near(result.run.states[k][0], result.run.times[k].tan(), 1e-8);
    assert!(!result.header.complete);
}

#[test]
fn an_outbreak_has_the_peak_and_the_final_size_of_theory() {
    // With ρ = b/a = 159, I + S − ρ ln S is constant, and I is greatest at S = ρ.
    let run = Model::open(model_path("eyam.ron")).unwrap().simulate(&until(3.0)).unwrap().run;
    let infected = |s: f64| 261.0 - s + 159.0 * (s / 254.0).ln();
    assert_near(run.peak.unwrap(), infected(159.0), 1e-8);
    assert!(infected(261.0 - run.final_size.unwrap()).abs() < 1e-6);
}

#[test]
fn the_spectrum_of_a_sine_has_its_frequency_and_its_variance() {
    let mut options = until(400.0);
    options.spectrum = true;
    let spectrum = model(r#"equations: { "x": "y", "y": "-4*x" }, initial: { "x": 3 }"#)
        .simulate(&options)
        .unwrap()
        .spectrum
        .unwrap();
    let strongest = (0..spectrum.power.len())
        .max_by(|&a, &b| spectrum.power[a].total_cmp(&spectrum.power[b]))
        .unwrap();
    assert!((spectrum.frequencies[strongest] - 2.0 / TAU).abs() <= spectrum.frequencies[0]);
    assert_near(spectrum.power.iter().sum::<f64>() * spectrum.frequencies[0], 4.5, 1e-4);
}

#[test]
fn many_forced_solutions_at_once_match_the_closed_form() {
    // x′ = −a·x + cos 2πt settles on a/(a² + 4π²) at whole times, with exponent −a.
    let forced = model(
        r#"parameters: { "a": 1 }, equations: { "x": "-a*x + cos(2*pi*t)" }, forcing_period: 1, vary: { "a": (0.5, 3) }"#,
    );
    let mut options = TimeOptions::default();
    (options.steps, options.transient, options.keep) = (Some(21), Some(60), Some(10));
    for sample in forced.orbits(&options, |_, _| {}).unwrap().samples {
        assert_near(
            sample.states[9][0],
            sample.parameter / (sample.parameter.powi(2) + TAU * TAU),
            1e-6,
        );
        assert_near(sample.lyapunov.unwrap(), -sample.parameter, 1e-4);
        assert_eq!(sample.period, Some(1));
    }
}

#[test]
fn many_at_once_may_have_rates_that_are_variables_or_parts_of_each_other() {
    // x″ + x′ + x = a·cos t settles on x = a·sin t, and z on 2x′.
    let forced = model(
        r#"parameters: { "a": 1 }, forcing_period: "2*pi", vary: { "a": (1, 2) },
        equations: { "x": "y", "y": "a*cos(t) - x - y",
            "z": "2*(a*cos(t) - x - y) - (z - 2*y)", "c": "cos(t)" }"#,
    );
    let mut options = TimeOptions::default();
    (options.steps, options.transient, options.keep) = (Some(40), Some(12), Some(4));
    for sample in forced.orbits(&options, |_, _| {}).unwrap().samples {
        for (found, times_a) in sample.states[3].iter().zip([0.0, 1.0, 2.0, 0.0]) {
            assert!((found - times_a * sample.parameter).abs() < 1e-6, "{:?}", sample.states[3]);
        }
    }
}

#[test]
fn a_portrait_reaches_out_to_cycles_that_no_equilibrium_leads_to() {
    let isola = Model::open(model_path("isola-of-cycles.ron")).unwrap();
    let portrait = isola.portrait(&TimeOptions::default()).unwrap();
    assert!(portrait.window.iter().all(|[low, high]| low.max(-high) < -(2.5f64.sqrt())));
    for (cycles, square) in [(&portrait.stable_cycles, 2.5), (&portrait.unstable_cycles, 1.5)] {
        assert_eq!(cycles.len(), 1);
        cycles[0].iter().for_each(|[x, y]| assert_near(x * x + y * y, square, 1e-3));
    }
}

#[test]
fn an_autonomous_flow_is_sampled_at_its_maxima() {
    let mut hopf = Model::open(model_path("hopf.ron")).unwrap();
    hopf.set("x", 0.1).unwrap();
    let mut options = TimeOptions::default();
    options.steps = Some(2);
    let samples = hopf.orbits(&options, |_, _| {}).unwrap().samples;
    assert_eq!((samples[0].states.len(), samples[1].period), (1, Some(1)));
    assert_near(samples[0].lyapunov.unwrap(), -1.0, 1e-9);
    assert_near(samples[1].states[0][0], 1.0, 1e-6);
}

#[test]
fn a_portrait_has_the_cycles_and_the_nullclines_of_theory() {
    // r′ = r(−0.16 + r² − r⁴) has cycles at r² = 0.2 and 0.8.
    let mut bautin = Model::open(model_path("bautin.ron")).unwrap();
    bautin.set("b1", -0.16).unwrap();
    let portrait = bautin.portrait(&TimeOptions::default()).unwrap();
    for (cycles, square) in [(&portrait.stable_cycles, 0.8), (&portrait.unstable_cycles, 0.2)] {
        assert_eq!(cycles.len(), 1);
        cycles[0].iter().for_each(|[x, y]| assert_near(x * x + y * y, square, 1e-3));
    }
    let competition = Model::open(model_path("competition.ron"))
        .unwrap()
        .portrait(&TimeOptions::default())
        .unwrap();
    assert!(!competition.nullclines[0].is_empty() && !competition.stable_manifolds.is_empty());
    assert!(
        competition.nullclines[0]
            .iter()
            .flatten()
            .all(|[x, y]| x.abs().min((5.0 - 0.625 * x - y).abs()) < 1e-2)
    );
    assert!(competition.stable_manifolds.iter().flatten().all(|[x, y]| (x - y).abs() < 1e-6));
}

#[test]
fn the_ratios_of_a_cascade_approach_feigenbaums_constant() {
    let mut logistic = Model::open(model_path("logistic-map.ron")).unwrap();
    logistic.vary(&[("r", Some([2.5, 4.0]))]).unwrap();
    let ratios = logistic.diagram().unwrap().feigenbaum;
    assert_eq!(ratios.len(), 4);
    assert_near(ratios[3], 4.669_201_609, 1e-4);
}

#[test]
fn with_one_infected_class_the_periodic_r0_is_the_averaged_one() {
    let result = model(
        r#"parameters: { "b": 3, "e": 0.8 }, equations: { "S": "1 - S - b*(1 + e*cos(2*pi*t))*S*I", "I": "b*(1 + e*cos(2*pi*t))*S*I - 2*I" },
        infected: ["I"], forcing_period: 1, vary: { "b": (0.5, 5) }"#,
    );
    let result = result.threshold().unwrap();
    assert_near(result.r0.unwrap(), 1.5, 1e-8);
    assert_near(result.periodic.unwrap().averaged_r0.unwrap(), 1.5, 1e-8);
    assert_near(result.critical_value.unwrap(), 2.0, 1e-8);
    assert_near(result.elasticities["b"], 1.0, 1e-6);
    assert_eq!(result.elasticities["e"], 0.0);
    assert_eq!((result.direction, result.persistence_r0), (Some(Criticality::Forward), Some(1.0)));
}

#[test]
fn the_wedge_of_a_cusp_is_bistable() {
    let cusp = model(
        r#"parameters: { "a": 0, "b": 0 }, equations: { "x": "a + b*x - x^3" }, vary: { "a": (-1, 1), "b": (-1, 1) }"#,
    );
    let regions = cusp.curves().unwrap().regions;
    assert_eq!(regions.len(), 2);
    for region in regions {
        let [a, b] = region.inside[0].parameters;
        assert_eq!(
            region.stable,
            if 27.0 * a * a < 4.0 * b.powi(3) { Regime::Bistable } else { Regime::Monostable }
        );
    }
}

#[test]
fn a_start_without_infection_rests_at_the_disease_free_state() {
    // T = lambda/d and E = lambdaE/mu, though infection could invade at m = 0.
    let mut options = TimeOptions::default();
    options.steps = Some(2);
    let mut virus = Model::open(model_path("immune-control.ron")).unwrap();
    virus.set("T", 0.0).unwrap();
    let sample = &virus.orbits(&options, |_, _| {}).unwrap().samples[0];
    assert!(sample.states.len() == 1 && sample.lyapunov.unwrap() > 0.0);
    sample.states[0]
        .iter()
        .zip([1e6, 0.0, 0.0, 0.0, 0.5])
        .for_each(|(&x, expected)| assert_near(x, expected, 1e-9));
}

#[test]
fn a_crossing_pair_on_a_line_of_equilibria_is_degenerate() {
    let diagram = Model::open(model_path("two-predators.ron")).unwrap().diagram().unwrap();
    let inner = |point: &&Bifurcation| point.state.iter().all(|&x| x > 0.0);
    let points: Vec<_> = diagram.bifurcations.iter().filter(inner).collect();
    assert_eq!(points.len(), 1);
    assert_near(points[0].parameter, 24.0 / 65.0, 1e-9);
    assert_eq!((points[0].kind, points[0].criticality), (BifurcationKind::Degenerate, None));
}
