//! Variables that only keep count, such as total deaths.

use std::borrow::Cow;

use bifurca_bifurcation::System;
use bifurca_model::{Kind, Model};

use crate::text;

/// The model without the variables that no equation depends on and no conservation law ties down.
/// They grow for ever at an equilibrium of the rest, which they would otherwise hide.
pub(crate) fn without_tallies(model: &Model) -> Cow<'_, Model> {
    let used = model.graph.inputs(&model.rates);
    let mut tallies: Vec<usize> = (0..model.variables.len())
        .filter(|i| !used.contains(i) && !model.infected.contains(i))
        .collect();
    if tallies.is_empty() || tallies.len() == model.variables.len() || model.kind == Kind::Map {
        return Cow::Borrowed(model);
    }
    let laws = System::new(model, &model.vary[..model.vary.len().min(1)]).laws;
    tallies.retain(|&i| laws.iter().all(|law| law.weights[i] == 0.0));
    let (names, mut smaller) = (text::names(model, &tallies), model.clone());
    if names.is_empty() || smaller.remove_variables(&names).is_err() {
        return Cow::Borrowed(model);
    }
    smaller.warnings.clone_from(&model.warnings);
    smaller.warnings.push(format!(
        "no equation depends on {}, which only keeps count and is left out of the equilibria",
        names.join(", ")
    ));
    Cow::Owned(smaller)
}
