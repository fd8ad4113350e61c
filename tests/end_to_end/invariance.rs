//! A model's bifurcations do not depend on how it is written. Each gallery model is rewritten at
//! random, and must give the known answers of the original.

use bifurca::result::{Diagram, End, Solution};
use bifurca_model::syntax::{Form, Operator, Syntax};
use bifurca_model::{Draft, Model};
use fastrand::Rng;
use serde_json::Value;

use crate::compare::list;
use crate::support::{model_path, root};

/// A change of units: each new quantity is the old one times its factor.
struct Units {
    variables: Vec<f64>,
    parameter: f64,
    rate: f64,
}

fn times(syntax: &mut Syntax, factor: f64) {
    *syntax = Syntax::number(factor).join(Operator::Multiply, syntax.clone());
}

fn in_units(model: &Model, units: &Units) -> Draft {
    let mut draft = model.draft.clone();
    let varied = &model.parameters[model.vary[0].parameter];
    let factor = |name: &str| match model.variables.iter().position(|variable| variable == name) {
        Some(i) => Some(units.variables[i]),
        None => (name == varied).then_some(units.parameter),
    };
    let rewrite = |syntax: &mut Syntax, hidden: &[String]| {
        // The marked names keep the walk from rewriting what it has just written.
        syntax.walk(&mut |part| match &part.form {
            Form::Name(name) if name.starts_with('#') => *part = Syntax::name(&name[1..]),
            Form::Name(name)
                if let Some(factor) = factor(name).filter(|_| !hidden.contains(name)) =>
            {
                *part = Syntax::name(&format!("#{name}"))
                    .join(Operator::Divide, Syntax::number(factor));
            }
            _ => {}
        });
    };
    draft
        .definitions
        .iter_mut()
        .for_each(|definition| rewrite(&mut definition.body, &definition.arguments));
    draft.r0.iter_mut().for_each(|r0| rewrite(r0, &[]));
    for (name, rate) in draft.equations.iter_mut().chain(&mut draft.new_infections) {
        rewrite(rate, &[]);
        times(rate, factor(&name.text).unwrap() * units.rate);
    }
    for (name, value) in draft.initial.iter_mut().chain(&mut draft.parameters) {
        rewrite(value, &[]);
        times(value, factor(&name.text).unwrap_or(1.0));
    }
    for (name, ends) in draft.bounds.iter_mut().chain(&mut draft.vary) {
        ends.iter_mut().for_each(|end| times(end, factor(&name.text).unwrap_or(1.0)));
    }
    draft
}

fn diagram_of(draft: &Draft, solutions: Solution) -> Diagram {
    let mut options = bifurca::DiagramOptions::default();
    options.no_cycles = solutions != Solution::Cycle;
    bifurca::Model::parse("rewritten", &draft.to_string()).unwrap().diagram_with(&options).unwrap()
}

/// The bifurcations of the cycles of a rewritten model must be those of the original, whose own are
/// checked against the known answers.
fn check_cycles(rewrite: impl Fn(&Model, &mut Rng) -> (Draft, f64)) {
    const MODELS: [&str; 12] = [
        "bautin",
        "bazykin",
        "bogdanov-takens",
        "fitzhugh-nagumo",
        "gene-canard",
        "lorenz",
        "mirror-cycles",
        "reactor",
        "twisted-cycle",
        "vaccine-imitation",
        "oscillators/barnacle-muscle",
        "oscillators/boosted-immunity",
    ];
    let mut failures = Vec::new();
    for name in MODELS {
        let model = Model::open(&model_path(&format!("{name}.ron"))).unwrap();
        let (range, original) = (model.vary[0].range, diagram_of(&model.draft, Solution::Cycle));
        for seed in 0..crate::support::seeds(2) {
            let (draft, factor) = rewrite(
                &model,
                &mut Rng::with_seed(name.bytes().map(u64::from).sum::<u64>() * 1000 + seed),
            );
            let other = diagram_of(&draft, Solution::Cycle);
            let verdicts = |diagram: &Diagram, own: f64| {
                let is_shared = |at: f64| {
                    range.contains(at) && (other.range[0]..=other.range[1]).contains(&(at * factor))
                };
                let points = diagram.bifurcations.iter().enumerate().filter(|(_, point)| {
                    point.on == Solution::Cycle && is_shared(point.parameter / own)
                });
                Vec::from_iter(points.map(|(index, point)| {
                    (
                        point.parameter / own,
                        point.kind,
                        point.criticality,
                        diagram.loop_at(index).cloned(),
                    )
                }))
            };
            let (known, found) = (verdicts(&original, 1.0), verdicts(&other, factor));
            let is_same = |(a, b): (&(f64, _, _, Option<End>), &(f64, _, _, _))| {
                let accuracy = if a.3.is_some() { 1e-5 } else { 1e-7 };
                (a.0 - b.0).abs() < accuracy * range.width() && (a.1, a.2, &a.3) == (b.1, b.2, &b.3)
            };
            if known.len() != found.len()
                || !known.iter().zip(&found).all(is_same)
                || !other.header.complete
            {
                failures.push(format!(
                    "{name}, seed {seed}: {found:?}, not {known:?}; {:?}",
                    other.header.warnings
                ));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

/// Rewrites every model that has a known diagram. `rewrite` also gives the factor by which the
/// parameter changes.
fn check(seeds: u64, rewrite: impl Fn(&Model, &mut Rng) -> (Draft, f64)) {
    let seeds = crate::support::seeds(seeds);
    let mut failures = Vec::new();
    for file in
        std::fs::read_dir(root().join("tests/answers")).unwrap().map(|file| file.unwrap().path())
    {
        let cases: Value =
            serde_json::from_slice(&std::fs::read(&file).unwrap()).unwrap_or_default();
        let plain = |case: &&Value| {
            case["group"] == "diagram"
                && list(&case["run"]).len() == 3
                && case["expect"]["exit"].is_null()
        };
        let Some(case) = list(&cases).iter().find(plain) else { continue };
        let (name, known) =
            (case["run"][1].as_str().unwrap(), &case["expect"]["equilibrium_diagram"]);
        let model = Model::open(&model_path(name)).unwrap();
        let range = model.vary[0].range;
        for seed in (0..seeds).filter(|_| model.kind == bifurca_model::Kind::Flow) {
            let (draft, factor) = rewrite(
                &model,
                &mut Rng::with_seed(name.bytes().map(u64::from).sum::<u64>() * 1000 + seed),
            );
            let diagram = diagram_of(&draft, Solution::Equilibrium);
            let inside = |value: f64| {
                range.contains(value)
                    && (diagram.range[0]..=diagram.range[1]).contains(&(value * factor))
            };
            let mut found: Vec<Value> = (diagram.bifurcations.iter())
                .filter(|point| point.on == Solution::Equilibrium && inside(point.parameter / factor))
                .map(|point| serde_json::json!({ "kind": point.kind, "criticality": point.criticality, "at": point.parameter / factor }))
                .collect();
            let mut missing = Vec::new();
            for point in list(&known["bifurcations"])
                .iter()
                .filter(|point| inside(point["parameter"].as_f64().unwrap()))
            {
                let same = |other: &Value| {
                    other["kind"] == point["kind"]
                        && point
                            .get("criticality")
                            .is_none_or(|criticality| other["criticality"] == *criticality)
                        && (other["at"].as_f64().unwrap() - point["parameter"].as_f64().unwrap())
                            .abs()
                            <= 1e-9 * range.width()
                };
                match found.iter().position(same) {
                    Some(index) => drop(found.remove(index)),
                    None => missing.push(format!("{} at {}", point["kind"], point["parameter"])),
                }
            }
            if !(missing.is_empty() && found.is_empty() && diagram.header.complete) {
                failures.push(format!(
                    "{name}, seed {seed}: missing {missing:?}, extra {}, {:?}",
                    Value::from(found),
                    diagram.header.warnings
                ));
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

fn other_units(model: &Model, random: &mut Rng) -> (Draft, f64) {
    let mut factor = || 10f64.powf(12.0 * random.f64() - 6.0);
    let units = Units {
        variables: model.variables.iter().map(|_| factor()).collect(),
        parameter: factor(),
        rate: factor(),
    };
    (in_units(model, &units), units.parameter)
}

fn other_order(model: &Model, random: &mut Rng) -> (Draft, f64) {
    let mut draft = model.draft.clone();
    random.shuffle(&mut draft.equations);
    (draft, 1.0)
}

fn other_range(model: &Model, random: &mut Rng) -> (Draft, f64) {
    let (mut draft, range) = (model.draft.clone(), model.vary[0].range);
    draft.vary[0].1 =
        [range.at(0.2 * random.f64()), range.at(0.8 + 0.3 * random.f64())].map(Syntax::number);
    (draft, 1.0)
}

#[test]
fn units_change_no_verdict() {
    check(4, other_units);
}

#[test]
fn the_order_of_the_equations_changes_no_verdict() {
    check(2, other_order);
}

#[test]
fn shifting_the_range_changes_no_verdict() {
    check(2, other_range);
}

#[test]
fn units_change_no_verdict_on_cycles() {
    check_cycles(other_units);
}

#[test]
fn the_order_of_the_equations_changes_no_verdict_on_cycles() {
    check_cycles(other_order);
}

#[test]
fn shifting_the_range_changes_no_verdict_on_cycles() {
    check_cycles(other_range);
}
