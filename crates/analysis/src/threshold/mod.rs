//! R0 at the given parameters: its value, its formula and its elasticities.

mod crossing;
mod periodic;

use bifurca_bifurcation::System;
use bifurca_epidemic::{self as epidemic, DiseaseFree, Infections, Matrices, disease_free};
use bifurca_model::syntax::Syntax;
use bifurca_model::{Expr, Model};
use bifurca_numerics::Matrix;

use crate::Error;
use crate::diagram::{conserved, require_autonomous};
use crate::reproduction::{SEVERAL_STATES, warn_of_rule, why_no_r0};
use crate::result::{
    Agreement, Assumption, Criticality, Header, NextGeneration, Threshold, Verdict,
};

/// R0, and what happens at R0 = 1 as the model's first `vary` changes.
pub fn threshold(model: &Model) -> Result<Threshold, Error> {
    if model.infected.is_empty() {
        let example = model
            .variables
            .iter()
            .find(|name| name.starts_with('I'))
            .unwrap_or(&model.variables[0]);
        return Err(Error::NotApplicable(format!(
            "R0 needs the infected compartments; add infected: \
             [\"{example}\"] to the file, or give --infected {example}"
        )));
    }
    let model = &*crate::tallies::without_tallies(model);
    let free: Vec<usize> = model.vary.iter().take(1).map(|vary| vary.parameter).collect();
    if model.forcing_period.is_some() && model.depends_on_time(&[]) {
        return periodic::threshold(model);
    }
    // With the forcing set to zero, varying its strength says nothing of this R0.
    let steady = !model.depends_on_time(&free);
    require_autonomous(model, &[])?;
    let system = System::fixed(model);
    conserved(model, &system)?;
    let mut result = Threshold { header: Header::new(model), ..Threshold::default() };
    let state = match disease_free(&system, &model.infected, 0.0) {
        Ok(state) => state,
        Err(reason) => {
            result.header.fall_short(why_no_r0(model, reason));
            return Ok(Threshold { verdict: Verdict::NoDiseaseFreeState, ..result });
        }
    };
    let infections = Infections::new(model, &system.natural);
    let matrices = epidemic::NextGeneration::new(model, &infections, &system, &[usize::MAX])
        .evaluator()(&state.z);
    if !matrices.f.iter().chain(&matrices.v).all(|entry| entry.is_finite()) {
        return Err(Error::NotApplicable(
            "the equations have no finite derivative at the disease-free state, so there is no R0"
                .to_owned(),
        ));
    }
    warn_of_rule(model, &infections, &mut result.header);
    let generation = next_generation(model, &system, &infections, &state, &matrices, &mut result);

    let elasticities = match (model.r0, generation.r0) {
        (Some(own), _) => {
            result.r0 = Some(value_at(model, own)).filter(|r0| r0.is_finite());
            result.formula = model
                .graph
                .written(own, &|input| Syntax::name(model.input_name(input)))
                .map(|formula| formula.to_string());
            epidemic::own_elasticities(model, own)
        }
        (None, Some(r0)) => {
            (result.r0, result.formula) = (Some(r0), generation.formula.clone());
            epidemic::elasticities(model, &system, &infections, &state, &matrices, r0)
        }
        (None, None) => Vec::new(),
    };
    if result.r0.is_some_and(|r0| r0 > 0.0) {
        result.elasticities = model
            .parameters
            .iter()
            .cloned()
            .zip(elasticities)
            .filter(|(_, e)| e.is_finite())
            .collect();
    }
    if let Some(&vary) = model.vary.first().filter(|_| steady) {
        crossing::examine(model, vary, &infections, state.from_initial, &mut result);
    }
    result.own_r0 = model.r0.map(|own| agreement(model, own, &infections, &result));

    // Immunising a share scales FV⁻¹ by the rest only if no generation is spent in a vector.
    let direct =
        matrices.next_generation().is_some_and(|k| k.diagonal().iter().all(|&entry| entry > 0.0));
    let clean_threshold = (result.direction == Some(Criticality::Forward)
        || result.verdict == Verdict::Outbreak)
        && result.persistence_r0.is_none_or(|lowest| lowest > 1.0 - 1e-7);
    let valid = direct
        && clean_threshold
        && result.holds == Some(true)
        && generation.failed_assumptions.is_empty();
    result.herd_immunity = generation.r0.filter(|&r0| valid && r0 > 1.0).map(|r0| 1.0 - 1.0 / r0);
    Ok(Threshold { next_generation: Some(generation), ..result })
}

fn value_at(model: &Model, expr: Expr) -> f64 {
    model.graph.value(expr, |input| model.input_value(input, &[]))
}

/// The method's steps. The disease-free state and any warnings go into `result`.
fn next_generation(
    model: &Model,
    system: &System,
    infections: &Infections,
    state: &DiseaseFree,
    matrices: &Matrices,
    result: &mut Threshold,
) -> NextGeneration {
    let header = &mut result.header;
    let name = |k: usize| &model.variables[model.infected[k]];
    let mut failures = Vec::new();
    failures.extend(matrices.failed_assumption().map(|failure| {
        match failure {
            epidemic::Assumption::NegativeInfection(i, j) => (
                Assumption::InfectionsAreNonnegative,
                format!(
                    "new infections in `{}` fall as `{}` rises, so F has a \
         negative entry",
                    name(i),
                    name(j)
                ),
            ),
            epidemic::Assumption::Drain(i, j) => (
                Assumption::TransfersAreNonnegative,
                format!(
                    "`{}` drains `{}` even when that is empty, so V has a \
         positive entry off its diagonal",
                    name(j),
                    name(i)
                ),
            ),
            epidemic::Assumption::Persists => (
                Assumption::InfectionDiesOut,
                "the infection does not die out when new infections are \
         stopped, so V has an eigenvalue that is not positive; \
         check `new_infections`"
                    .to_owned(),
            ),
        }
    }));
    failures.extend((!state.attracts).then(|| {
        (
            Assumption::DiseaseFreeStateAttracts,
            "the disease-free state is unstable even without infection".to_owned(),
        )
    }));
    for (_, why) in &failures {
        let warning = format!("an assumption of the next-generation method fails: {why}");
        if model.r0.is_some() { header.warn(warning) } else { header.fall_short(warning) }
    }
    if state.rivals > 0 {
        header.warn(SEVERAL_STATES);
    }

    let formulas = epidemic::formulas(model, system, infections, state);
    let trials = trials(model, infections);
    // Formulas are checked as printed, at the given parameters and at others.
    let holds = |formula: &Syntax, truth: &dyn Fn(&Trial) -> Option<f64>| {
        let Ok((_, graph, expr)) = model.expression("formula", &formula.to_string()) else {
            return false;
        };
        let agrees = |trial: &Trial| {
            let value = graph.value(expr, |input| trial.model.input_value(input, &[]));
            truth(trial).is_none_or(|truth| {
                (value - truth).abs() <= 1e-9 * truth.abs() + 1e-14 * f64::from(truth == 0.0)
            })
        };
        trials.len() > 1 && truth(&trials[0]).is_some() && trials.iter().all(agrees)
    };
    let texts = |row: &Vec<Syntax>| row.iter().map(Syntax::to_string).collect::<Vec<_>>();
    let state_holds = |all: &Vec<Syntax>| {
        all.iter().enumerate().all(|(i, formula)| holds(formula, &|trial| Some(trial.state[i])))
    };
    let matrix_holds = |rows: &Vec<Vec<Syntax>>, pick: fn(&Matrices) -> &Matrix| {
        let mut entries = rows
            .iter()
            .enumerate()
            .flat_map(|(i, row)| row.iter().enumerate().map(move |(j, entry)| (i, j, entry)));
        entries.all(|(i, j, entry)| {
            (pick(matrices)[(i, j)] == 0.0 && *entry == Syntax::number(0.0))
                || holds(entry, &|trial| Some(pick(&trial.matrices)[(i, j)]))
        })
    };
    let written = formulas
        .matrices
        .filter(|[f, v]| matrix_holds(f, |both| &both.f) && matrix_holds(v, |both| &both.v));
    result.disease_free = Some(state.z[..system.n].to_vec());
    result.disease_free_formulas = formulas.disease_free.filter(state_holds).as_ref().map(texts);

    let rows = |matrix: &Matrix| {
        matrix.row_iter().map(|row| row.iter().map(|entry| entry + 0.0).collect()).collect()
    };
    let terms = |(k, &rate): (usize, &Expr)| {
        let written =
            infections.graph.written(rate, &|input| Syntax::name(model.input_name(input)));
        Some((name(k).clone(), written?.to_string())).filter(|_| rate != Expr::ZERO)
    };
    NextGeneration {
        new_infections: infections.rates.iter().enumerate().filter_map(terms).collect(),
        f: rows(&matrices.f),
        v: rows(&matrices.v),
        f_formulas: written.as_ref().map(|[f, _]| f.iter().map(texts).collect()),
        v_formulas: written.as_ref().map(|[_, v]| v.iter().map(texts).collect()),
        r0: matrices.r0(),
        formula: formulas
            .r0
            .filter(|formula| holds(formula, &|trial| trial.matrices.r0()))
            .map(|formula| formula.to_string()),
        failed_assumptions: failures.into_iter().map(|failure| failure.0).collect(),
    }
}

/// The method carried out in numbers, at one set of parameters.
struct Trial {
    model: Model,
    state: Vec<f64>,
    matrices: Matrices,
}

/// Trials at the given parameters, and with each moved by a different few percent. Equal values
/// move together, since they often keep a population constant.
fn trials(model: &Model, infections: &Infections) -> Vec<Trial> {
    let trial = |spread: f64| {
        let mut moved = model.clone();
        for value in &mut moved.values {
            let place = model.values.iter().position(|other| other == value).unwrap_or(0);
            *value *= 1.0 - spread * (1.1 + (7.0 * spread + 2.3 * place as f64).sin());
        }
        let system = System::fixed(&moved);
        let state = disease_free(&system, &moved.infected, 0.0).ok()?.z;
        let matrices = epidemic::NextGeneration::new(&moved, infections, &system, &[usize::MAX])
            .evaluator()(&state);
        Some(Trial { model: moved, state, matrices })
    };
    [0.0, 0.003, 0.02].into_iter().filter_map(trial).collect()
}

fn agreement(model: &Model, own: Expr, infections: &Infections, result: &Threshold) -> Agreement {
    let trials = trials(model, infections);
    let is_power = |power: f64| {
        let agrees = |trial: &Trial| {
            trial.matrices.r0().is_some_and(|r0| {
                (value_at(&trial.model, own) - r0.powf(power)).abs() <= 1e-9 * r0.powf(power)
            })
        };
        trials.iter().all(agrees)
    };
    match (result.holds, result.critical_value) {
        _ if is_power(1.0) => Agreement::Same,
        _ if is_power(2.0) => Agreement::Square,
        _ if is_power(0.5) => Agreement::SquareRoot,
        (Some(true), _) => Agreement::SameThreshold,
        (_, Some(_)) => Agreement::Wrong,
        _ => Agreement::Different,
    }
}
