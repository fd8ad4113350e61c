//! Whatever long simulations settle on is drawn as stable, or lies where a warning says that
//! something is not drawn. The simulations are those of `orbits`, which shares with the search neither
//! its starts, its values of the parameter nor its coordinates.

use bifurca::result::{Diagram, Point, Sample, WarningCode};
use bifurca::{Model, TimeOptions};
use fastrand::Rng;

use crate::support::{root, seeds};

/// Of a variable's extent over the stable solutions: what interpolating along a branch leaves.
const ON_BRANCH: f64 = 0.03;
/// Of the range. So near a bifurcation, a simulation of any length is still on its way.
const SLOW_BESIDE: f64 = 0.004;

/// The steps of stable branches that have this parameter.
fn stable_at(diagram: &Diagram, value: f64) -> impl Iterator<Item = &[Point]> {
    let steps = diagram.branches.iter().flat_map(|branch| branch.points.windows(2));
    steps.filter(move |pair| {
        (pair[0].stable || pair[1].stable)
            && (pair[0].parameter - value) * (pair[1].parameter - value) <= 0.0
    })
}

/// The least and the greatest value of a variable on a solution.
fn extremes(point: &Point, i: usize) -> [f64; 2] {
    if point.min.is_empty() { [point.state[i]; 2] } else { [point.min[i], point.max[i]] }
}

/// Whether the samples lie on the solution between these points. A flow that is not forced is
/// sampled at the maxima of `peak`, and any other model once in each `unit` of time.
fn lies_on(
    sample: &Sample,
    pair: &[Point],
    peak: Option<usize>,
    unit: f64,
    others: &[usize],
) -> bool {
    let last = &sample.states[sample.states.len().saturating_sub(sample.period.unwrap_or(8))..];
    let is_within = |&i: &usize| {
        let ([a, b], x) =
            ([0, 1].map(|k| extremes(&pair[k], i)), last.iter().map(|state| state[i]));
        let (low, high) = (a[0].min(b[0]), a[1].max(b[1]));
        let slack = ON_BRANCH * (high - low) + 1e-3 * high.abs().max(low.abs()) + 1e-7;
        let reaches_top = Some(i) != peak || x.clone().any(|x| x > a[1].min(b[1]) - slack);
        reaches_top && x.into_iter().all(|x| (low - slack..=high + slack).contains(&x))
    };
    let turns = pair[0].period.map_or(1.0, |period| (period / unit).round());
    let has_period = match sample.period {
        Some(period) => unit.is_nan() || period as f64 == turns,
        // It is still closing in.
        None => sample.lyapunov.is_none_or(|exponent| exponent < 0.0) || unit.is_nan(),
    };
    has_period && others.iter().all(is_within)
}

/// How many simulations ended on a stable branch, how many under a warning, and those that did neither.
fn tally(name: &str) -> (usize, usize, Vec<String>) {
    let path = root().join(format!("tests/models/oscillators/{name}.ron"));
    let (model, inner) = (Model::open(&path).unwrap(), bifurca_model::Model::open(&path).unwrap());
    let (diagram, mut random) = (model.diagram().unwrap(), Rng::with_seed(7));
    let others = Vec::from_iter((0..inner.variables.len()).filter(|&i| inner.angle(i).is_none()));

    let mut options = TimeOptions::default();
    let start = |_| {
        let moved = |(i, x): (usize, f64)| match inner.bounds[i].low {
            0.0 if inner.infected.contains(&i) => x * 1e-4f64.powf(random.f64()),
            0.0 => x * (0.6 + 0.8 * random.f64()),
            _ => (x + (1.0 + x.abs()) * (2.0 * random.f64() - 1.0))
                .clamp(inner.bounds[i].low, inner.bounds[i].high),
        };
        model
            .variables()
            .iter()
            .cloned()
            .zip(model.initial().into_iter().enumerate().map(moved))
            .collect()
    };
    options.starts = (0..seeds(3)).map(start).collect();
    options.quantity = others.first().map(|&i| inner.variables[i].clone());
    (options.steps, options.transient) = (Some(3 * seeds(3) as usize + 4), Some(600));
    let orbits = model.orbits(&options, |_, _| {}).unwrap();
    let peak = others.first().copied().filter(|_| orbits.maxima_of.is_some());

    let is_warned = |value: f64| {
        let codes = [
            WarningCode::AttractorNotDrawn,
            WarningCode::NothingStable,
            WarningCode::NothingStableInPlane,
        ];
        let mut warnings =
            diagram.header.coded_warnings.iter().filter(|own| codes.contains(&own.code));
        warnings.any(|own| (own.values["from"]..=own.values["to"]).contains(&value))
    };
    let is_slow = |value: f64| {
        let reach = SLOW_BESIDE * (diagram.range[1] - diagram.range[0]);
        diagram.bifurcations.iter().any(|point| (point.parameter - value).abs() < reach)
    };
    let (mut drawn, mut warned, mut missed) = (0, 0, Vec::new());
    for sample in orbits.samples.iter().filter(|sample| !sample.states.is_empty()) {
        let value = sample.parameter;
        let mut at = inner.clone();
        at.set(&diagram.parameter, value).unwrap();
        let unit = match at.forcing_period {
            Some(period) => at.graph.value(period, |input| at.input_value(input, &[])),
            None if orbits.maxima_of.is_some() => f64::NAN,
            None => 1.0,
        };
        if stable_at(&diagram, value).any(|pair| lies_on(sample, pair, peak, unit, &others)) {
            drawn += 1;
        } else if is_warned(value) {
            warned += 1;
        } else if sample.period.is_some() || !is_slow(value) {
            missed.push(format!(
                "{name} at {value}: period {:?}, {:?}",
                sample.period,
                sample.states.last()
            ));
        }
    }
    (drawn, warned, missed)
}

fn check(names: &[&str]) {
    let mut failures = Vec::new();
    for name in names {
        let (drawn, warned, missed) = tally(name);
        println!("{name}: {drawn} on branches, {warned} under a warning, {} missed", missed.len());
        assert!(drawn > 0, "{name}");
        failures.extend(missed);
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn the_attractors_of_forced_flows_are_drawn_or_warned_of() {
    check(&[
        "seasonal-sirs",
        "school-terms",
        "forced-double-well",
        "forced-brusselator",
        "driven-pendulum",
    ]);
}

#[test]
fn the_attractors_of_maps_are_drawn_or_warned_of() {
    check(&["circle-map", "ricker-ages", "host-parasitoid", "cubic-window-map", "coupled-maps"]);
}

#[test]
fn the_attractors_of_flows_in_two_variables_are_drawn_or_warned_of() {
    check(&["pushed-pendulum", "two-phases", "barnacle-muscle", "two-rings"]);
}

#[test]
fn the_attractors_of_larger_flows_are_drawn_or_warned_of() {
    check(&[
        "spiral-chaos",
        "three-levels",
        "repressor-ring",
        "boosted-immunity",
        "coupled-cells",
        "hidden-attractor",
        "five-variable-burster",
    ]);
}
