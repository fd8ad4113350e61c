//! Formulas and theorems in the parameters, each checked against the numerical engine.

mod case;
mod check_equilibria;
mod check_reproduction;
mod check_solutions;
mod members;

use bifurca_base::{Particulars, WarningCode, Work};
use bifurca_bifurcation::System;
use bifurca_epidemic::Infections;
use bifurca_model::Model;
use bifurca_theory::{Shortfall, Step, Subject, compartments, derive};
use indexmap::IndexMap;

use crate::requirements::require_autonomous;
use crate::result::{Header, Theorems, Theory, Threshold};
use crate::threshold::given_trial;
use crate::trials::Trial;
use crate::values::Values;
use crate::{Error, ThresholdOptions, equilibria, threshold};
use case::Case;

/// Whether the engine agrees with a step's result in a case.
type Check<'a> = fn(&Case<'a>, &Theorems) -> bool;

/// What can be proved of the model for all values of its parameters.
pub fn theory(model: &Model, options: &ThresholdOptions, work: &Work) -> Result<Theory, Error> {
    let model = &crate::at_rest::prepared(model, work);
    if model.forcing_period.is_some() || model.infected.is_empty() {
        require_autonomous(model, &[])?;
    }
    let sampled = options.spread.map(|_| threshold(model, options, work)).transpose()?;
    let mut result = Theory { header: Header::new(model), ..Theory::default() };
    let system = System::fixed(model, work);
    let infections = (!model.infected.is_empty()).then(|| Infections::new(model, &system.natural));
    let mut numbers = Threshold { header: Header::new(model), ..Threshold::default() };
    let given = infections
        .as_ref()
        .map(|own| given_trial(model, &system, own, &mut numbers))
        .transpose()?
        .flatten();
    if let Some((given, infections)) = given.as_ref().zip(infections.as_ref()) {
        threshold::warn_of_method(given, &system, infections, &mut numbers.header);
    }
    result.header.absorb(&numbers.header, None);
    if let Some(sampled) = sampled {
        result.header.absorb(&sampled.header, None);
        result.uncertainty = sampled.uncertainty;
    }

    // An outbreak ends in a continuum, which is no news.
    if !given.as_ref().is_some_and(Trial::is_outbreak) && !model.depends_on_time(&[]) {
        let found = equilibria(model, &Default::default(), work)?;
        result.header.absorb(&found.header, None);
        result.at_given = Some(found);
    }
    work.amend(&mut result, |result| {
        fill(model, &system, given.as_ref().zip(infections.as_ref()), result)
    });
    result.header.conclude(work);
    Ok(result)
}

fn fill(
    model: &Model,
    system: &System,
    epidemic: Option<(&Trial, &Infections)>,
    result: &mut Theory,
) {
    let points = result.at_given.iter().flat_map(|found| &found.equilibria);
    let states: Vec<Vec<f64>> = points.clone().map(|point| point.state.clone()).collect();
    let has_sink = points
        .into_iter()
        .any(|own| own.stable && (own.disease_free == Some(true) || !own.state.contains(&0.0)));
    let epidemic_facts = epidemic.map(|(given, infections)| given.epidemic(infections));
    let (mut theorems, mut shortfalls) =
        derive(&Subject { model, system, epidemic: epidemic_facts, equilibria: &states, has_sink });
    let cases = Case::around(model, system, epidemic, &theorems);
    let checks: [(Step, Check); 10] = [
        (Step::R0, Case::agrees_on_r0),
        (Step::Elasticities, Case::agrees_on_elasticities),
        (Step::CriticalValue, Case::agrees_on_critical_value),
        (Step::Direction, Case::agrees_on_direction),
        (Step::Region, Case::agrees_on_region),
        (Step::Equilibria, Case::agrees_on_equilibria),
        (Step::LocalStability, Case::agrees_on_stability),
        (Step::DiseaseFreeAttracts, Case::agrees_on_eradication),
        (Step::EndemicAttracts, Case::agrees_on_attraction),
        (Step::FirstIntegrals, Case::agrees_on_integrals),
    ];
    for (step, agrees) in checks {
        if !cases.iter().all(|case| agrees(case, &theorems)) {
            let lost = bifurca_theory::withdraw(&mut theorems, step);
            shortfalls.retain(|own| !lost.contains(&own.0));
            shortfalls.extend(lost.into_iter().map(|own| (own, Shortfall::FailedCheck)));
        }
    }
    bifurca_theory::prune(&mut theorems);

    for (step, why) in shortfalls {
        result.header.warn(WarningCode::NotDerived.of([step.name(), why.name()]));
    }
    result.checked = cases.len();
    members::add_oscillations(model, &mut theorems);
    result.values = values(model, &theorems);
    (result.theorems, result.compartments) = (theorems, compartments(model, system));
}

fn values(model: &Model, theorems: &Theorems) -> IndexMap<String, f64> {
    let states = || theorems.endemic.iter().chain(&theorems.equilibria);
    let formulas = (theorems.r0_name.iter().chain(&theorems.critical_value))
        .chain(&theorems.assumptions.inequalities)
        .chain(theorems.contributions.iter().map(|own| &own.name))
        .chain(states().flat_map(|own| &own.fold).flat_map(|own| own.value.iter().chain(&own.r0)));
    let values = Values::new(model, &theorems.notation);
    formulas
        .map(|formula| (formula.clone(), values.of(formula).value))
        .filter(|own| own.1.is_finite())
        .collect()
}
