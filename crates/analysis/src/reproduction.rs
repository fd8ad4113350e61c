//! R0 as a function of one parameter.

use bifurca_bifurcation::{Branch, System};
use bifurca_epidemic::{
    DiseaseFreeCurve, Infections, NextGeneration, NoDiseaseFree, Rule, disease_free,
};
use bifurca_model::{Interval, Model, Variation};
use rayon::prelude::*;

use crate::Error;
use crate::result::Header;

/// R0 at each of these values of the parameter: the file's own, or else that of the
/// next-generation matrix on the disease-free branches.
pub(crate) fn r0_at(
    model: &Model,
    system: &System,
    parameter: usize,
    branches: &[Branch],
    values: &[f64],
    header: &mut Header,
) -> Vec<Option<f64>> {
    if model.r0.is_some() {
        return values.iter().copied().map(own_r0(model, parameter)).collect();
    }
    if !branches.iter().any(|branch| branch.is_free_of(&model.infected)) {
        return vec![None; values.len()];
    }
    let infections = Infections::new(model, &system.natural);
    warn_of_rule(model, &infections, header);
    let generation = NextGeneration::new(model, &infections, system, &[parameter]);
    let tools =
        || (DiseaseFreeCurve::new(system, &model.infected, branches), generation.evaluator());
    let all: Vec<Option<(f64, bool)>> = (values.par_iter().with_min_len(1 + 400 / system.n))
        .map_init(tools, |(curve, matrices), &value| {
            let state = curve.at(value)?;
            Some((matrices(&state.z).r0()?, state.rivals > 0))
        })
        .collect();
    if all.iter().flatten().any(|&(_, rivals)| rivals) {
        header.warn(SEVERAL_STATES);
    }
    all.into_iter().map(|found| found.map(|(r0, _)| r0)).collect()
}

pub(crate) const SEVERAL_STATES: &str =
    "more than one disease-free state is stable without infection; R0 is that of the most populous";

pub(crate) fn warn_of_rule(model: &Model, infections: &Infections, header: &mut Header) {
    if infections.rule == Rule::Nonlinear && model.r0.is_none() {
        header.warn(
            "no positive term of an infected equation involves an uninfected variable, so the positive nonlinear \
             terms were counted as new infection; give `new_infections` to choose others",
        );
    }
}

/// The file's own R0 as a function of one parameter.
pub(crate) fn own_r0(model: &Model, parameter: usize) -> impl FnMut(f64) -> Option<f64> {
    let n = model.variables.len();
    let function = model.compile(&model.graph, model.r0.as_slice(), &[parameter]);
    move |value| {
        let r0 = function
            .graph()
            .value(*function.outputs().first()?, |input| if input == n { value } else { 0.0 });
        r0.is_finite().then_some(r0)
    }
}

pub(crate) fn why_no_r0(model: &Model, reason: NoDiseaseFree) -> String {
    let why = match reason {
        NoDiseaseFree::Imported(i) => format!(
            "`{}` grows even when nobody is infected, as with imported cases",
            model.variables[i]
        ),
        NoDiseaseFree::Undefined => {
            "the equations or the bounds do not allow the infected to be zero".to_owned()
        }
        NoDiseaseFree::NoEquilibrium => {
            "without infection the other variables reach no equilibrium within their bounds"
                .to_owned()
        }
    };
    format!("there is no disease-free state, and so no R0: {why}")
}

/// A range for a parameter that was named without one: that in which R0 goes from near 0 to about
/// 3 or, failing that, the one in the file.
pub fn telling_range(model: &Model, parameter: usize) -> Result<Interval, Error> {
    let current = model.values[parameter];
    let chosen = if model.r0.is_some() {
        bifurca_epidemic::telling_range(current, own_r0(model, parameter))
    } else if model.infected.is_empty() || model.depends_on_time(&[parameter]) {
        None
    } else {
        let size = if current > 0.0 { current } else { 1.0 };
        let infections = Infections::new(model, &System::fixed(model).natural);
        bifurca_epidemic::telling_range(current, |value| {
            let range = Interval { low: 0.5 * value.min(size), high: 2.0 * value };
            let system = System::new(model, &[Variation { parameter, range }]);
            let state = disease_free(&system, &model.infected, value).ok()?;
            let matrices = NextGeneration::new(model, &infections, &system, &[parameter])
                .evaluator()(&state.z);
            matrices.r0().filter(|_| matrices.failed_assumption().is_none())
        })
    };
    let in_file = model
        .vary
        .iter()
        .find(|variation| variation.parameter == parameter)
        .map(|variation| variation.range);
    let name = &model.parameters[parameter];
    chosen.or(in_file).ok_or_else(|| {
        Error::invalid(format!(
            "no range for `{name}` can be chosen from R0; give one, as in --vary {name}=0:{}",
            2.0 * current.abs().max(f64::from(current == 0.0))
        ))
    })
}
