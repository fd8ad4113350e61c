//! Numbers and states in warnings.

use bifurca_model::Model;

/// The number to at most this many significant digits, with a power of ten if it is tiny or huge.
pub fn significant(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits.saturating_sub(1)).parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e7).contains(&rounded.abs()) {
        format!("{}", rounded + 0.0)
    } else {
        format!("{rounded:e}")
    }
}

/// `S = 1, I = 0`, cut short for a large model.
pub(crate) fn state(model: &Model, z: &[f64]) -> String {
    let shown = model
        .variables
        .iter()
        .zip(z)
        .take(8)
        .map(|(name, &x)| format!("{name} = {}", significant(x, 6)));
    shown.chain((model.variables.len() > 8).then(|| "…".to_owned())).collect::<Vec<_>>().join(", ")
}

/// `beta = 0.2 (S = 1, I = 0)`.
pub(crate) fn place(model: &Model, parameter: usize, z: &[f64]) -> String {
    format!(
        "{} = {} ({})",
        model.parameters[parameter],
        significant(z[model.variables.len()], 8),
        state(model, z)
    )
}

pub(crate) fn names(model: &Model, variables: &[usize]) -> Vec<String> {
    variables.iter().map(|&i| model.variables[i].clone()).collect()
}
