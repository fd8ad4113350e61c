//! A model as its equilibria are studied.

use bifurca_base::{Particulars, WarningCode, Work};
use bifurca_bifurcation::System;
use bifurca_epidemic::Infections;
use bifurca_model::Model;

use crate::counters::without_counters;
use crate::text;

/// The model without its counters, and with a warning if it can come to rest only in proportions.
pub(crate) fn prepared(model: &Model, work: &Work) -> Model {
    let mut model = without_counters(&with_angles(model), work);
    let advice = WarningCode::NeedsProportions.into();
    if needs_proportions(&model, work) && !model.warnings.contains(&advice) {
        model.warnings.push(advice);
    }
    model
}

/// The model with every variable in which it is plainly periodic taken as an angle, with a warning.
/// On the line each of its equilibria would have copies without end.
pub(crate) fn with_angles(model: &Model) -> Model {
    let (found, mut other) = (text::names(model, &model.undeclared_angles()), model.clone());
    let declared = model.draft.angles.iter().map(|name| name.text.as_str());
    let all = Vec::from_iter(declared.chain(found.iter().map(String::as_str)));
    if !found.is_empty() && other.set_angles(&all).is_ok() {
        other.warnings.clone_from(&model.warnings);
        other.warnings.push(WarningCode::UndeclaredAngles.of(found));
    }
    other
}

fn needs_proportions(model: &Model, work: &Work) -> bool {
    let is_population = model.bounds.iter().all(|bounds| bounds.low == 0.0);
    if model.counts.is_some() || !is_population || model.inhomogeneous_equation().is_some() {
        return false;
    }
    let system = System::new(model, &model.vary[..model.vary.len().min(1)], work);
    let is_conserved = |i: usize| system.laws.iter().any(|law| law.weights[i] != 0.0);
    let has_births = || Infections::new(model, &system.natural).has_births(model, &system);
    !model.members().into_iter().all(is_conserved) && (model.infected.is_empty() || has_births())
}
