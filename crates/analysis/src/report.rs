//! The analyses that make up a report.

use bifurca_base::{Particulars, WarningCode, Work};
use bifurca_bifurcation::System;
use bifurca_epidemic::Infections;
use bifurca_model::{Kind, Model};

use crate::reproduction::{excess, own_r0, r0_with};
use crate::result::{Header, Report, Scenario, Simulation, Theory, Threshold};
use crate::{
    DiagramOptions, Error, ThresholdOptions, TimeOptions, diagram, equilibria, significant,
    simulate, theory, threshold,
};

const MOST_EXTENSIONS: usize = 4;

/// Every analysis that applies to the model.
pub fn report(
    model: &Model,
    options: &DiagramOptions,
    sampling: &ThresholdOptions,
    work: &Work,
) -> Result<Report, Error> {
    let model = &crate::at_rest::prepared(model, work);
    let forced = model.depends_on_time(&[]) && model.forcing_period.is_some();
    let threshold = (!model.infected.is_empty() || sampling.spread.is_some())
        .then(|| threshold(model, sampling, work))
        .transpose()?;
    let mut theory = match forced {
        _ if work.is_cancelled() => None,
        true => Some(Theory {
            header: Header::new(model),
            compartments: bifurca_theory::compartments(model, &System::fixed(model, work)),
            ..Theory::default()
        }),
        false => Some(theory(model, &ThresholdOptions::default(), work)?),
    };
    // An outbreak has its final size in place of equilibria and their diagram.
    let outbreak = threshold.as_ref().and_then(|part| part.outbreak.as_ref());
    let equilibria = match theory.as_mut().and_then(|part| part.at_given.take()) {
        None if !forced && outbreak.is_none() && !work.is_cancelled() => {
            Some(equilibria(model, &Default::default(), work)?)
        }
        found => found,
    };
    let has_diagram = !model.vary.is_empty() && outbreak.is_none_or(|sizes| !sizes.throughout);
    let diagram =
        (has_diagram && !work.is_cancelled()).then(|| diagram(model, options, work)).transpose()?;
    let unfoldings = diagram
        .as_ref()
        .filter(|_| !forced)
        .and_then(|own| work.attempt(|| crate::geometry::unfoldings(model, own, work)));
    let scenarios = work.attempt(|| scenarios(model, threshold.as_ref(), work)).unwrap_or_default();

    let mut header = Header::new(model);
    let applies = !forced && !work.is_cancelled();
    let diffuses = applies && !model.draft.diffusion.is_empty();
    let turing = (diffuses && model.variables.len() > 1 && outbreak.is_none())
        .then(|| crate::turing(model, &Default::default(), work));
    let turing = optional("turing", turing, &mut header)?;
    let wave = optional(
        "wave",
        diffuses.then(|| crate::wave(model, &Default::default(), work)),
        &mut header,
    )?;
    let is_restless =
        equilibria.as_ref().is_some_and(|own| own.equilibria.iter().all(|point| !point.stable));
    let resetting = (applies
        && is_restless
        && model.kind == Kind::Flow
        && model.variables.len() + model.angles.len() > 1)
        .then(|| crate::resetting(model, &Default::default(), work));
    let resetting = optional("resetting", resetting, &mut header)?;

    let parts = [
        threshold.as_ref().map(|t| &t.header),
        equilibria.as_ref().map(|e| &e.header),
        diagram.as_ref().map(|d| &d.header),
        turing.as_ref().map(|own| &own.header),
        wave.as_ref().map(|own| &own.header),
        resetting.as_ref().map(|own| &own.header),
    ];
    parts.into_iter().flatten().for_each(|part| header.absorb(part, None));
    header.conclude(work);
    Ok(Report {
        header,
        threshold,
        equilibria,
        diagram,
        theory,
        scenarios,
        turing,
        wave,
        resetting,
        unfoldings: unfoldings.unwrap_or_default(),
    })
}

/// A part that turns out not to apply is left out, with a warning.
fn optional<T>(
    command: &str,
    part: Option<Result<T, Error>>,
    header: &mut Header,
) -> Result<Option<T>, Error> {
    if let Some(Err(Error::NotApplicable(_))) = part {
        header.warn(WarningCode::PartLeftOut.of([command]));
        return Ok(None);
    }
    part.transpose()
}

/// A solution on each side of the threshold, or else one at the given parameters. One that cannot be
/// followed to its end illustrates nothing, and is left out.
fn scenarios(model: &Model, threshold: Option<&Threshold>, work: &Work) -> Vec<Scenario> {
    let Some(model) = with_cases(model, threshold) else { return Vec::new() };
    let scenario = |change: Option<(usize, f64)>| {
        let mut moved = model.clone();
        let mut r0 = threshold.and_then(|own| own.r0);
        if let Some((k, value)) = change.filter(|&(k, value)| value != model.values[k]) {
            moved.set(&model.parameters[k], value).ok()?;
            r0 = match threshold?.periodic {
                _ if model.r0.is_some() => own_r0(&model, k)(value),
                Some(_) => None,
                None => {
                    let infections = Infections::new(&model, &System::fixed(&model, work).natural);
                    r0_with(&model, &infections, &infections, k, value, work)
                }
            };
        }
        Some(Scenario { r0, simulation: telling_solution(&moved, work)? })
    };
    match threshold.and_then(|own| sides(&model, own)) {
        Some(sides) => sides.into_iter().filter_map(|side| scenario(Some(side))).collect(),
        None => scenario(None).into_iter().collect(),
    }
}

/// A solution over a time that shows the course of the infection: longer than usual if that is
/// still taking off, and shorter if little of it is left to see.
fn telling_solution(model: &Model, work: &Work) -> Option<Simulation> {
    let run = |until: Option<f64>| {
        let until = until
            .and_then(|own| significant(own, 2).parse::<f64>().ok())
            .map(|own| if model.kind == Kind::Map { own.ceil() } else { own });
        simulate(model, &TimeOptions { until, ..TimeOptions::default() }, work)
            .ok()
            .filter(|own| own.header.complete)
    };
    let mut solution = run(None)?;
    if model.infected.is_empty() || model.until.is_some() || model.forcing_period.is_some() {
        return Some(solution);
    }
    for _ in 0..MOST_EXTENSIONS {
        let (times, states) = (&solution.run.times, &solution.run.states);
        let cases = Vec::from_iter(
            states.iter().map(|state| model.infected.iter().map(|&i| state[i]).sum::<f64>()),
        );
        let (&end, &last, most) =
            (times.last()?, cases.last()?, cases.iter().copied().fold(0.0, f64::max));
        let moving = crate::time::last_change(model, times, states).unwrap_or(end);
        match (moving > 0.8 * end && last == most, moving > 0.0 && moving < 0.4 * end) {
            (true, _) if let Some(longer) = run(Some(4.0 * end)) => solution = longer,
            (_, true) => return run(Some(1.6 * moving)).or(Some(solution)),
            _ => break,
        }
    }
    Some(solution)
}

/// The model with a start that shows something, if there is one.
fn with_cases(model: &Model, threshold: Option<&Threshold>) -> Option<Model> {
    let (mut model, start) = (model.clone(), model.initial_state());
    if model.infected.is_empty() || model.infected.iter().any(|&i| start[i] > 0.0) {
        return (!model.draft.initial.is_empty()).then_some(model);
    }
    let state =
        crate::time::starts::with_first_cases(threshold?.disease_free.clone()?, model.infected[0]);
    for (name, value) in model.variables.clone().iter().zip(state) {
        model.set(name, value).ok()?;
    }
    Some(model)
}

/// A value of the varied parameter below its critical one, and one above. The given value serves for
/// its own side. The other is round, and short of the range's end and of any other threshold.
fn sides(model: &Model, threshold: &Threshold) -> Option<[(usize, f64); 2]> {
    let (vary, critical) = (model.vary.first()?, threshold.critical_value?);
    let given = model.values[vary.parameter];
    let side = |sense: f64, end: f64| {
        if (given - critical) * sense > 0.0
            && threshold.r0.is_some_and(|r0| !excess(r0).may_be_zero())
        {
            return (vary.parameter, given);
        }
        let stops = threshold
            .other_critical_values
            .iter()
            .chain([&end])
            .map(|stop| (stop - critical) * sense);
        let room = stops.filter(|&room| room > 0.0).fold(critical.abs(), f64::min);
        let value = critical + 0.5 * sense * room;
        let mut rounded =
            (2..17).filter_map(|digits| significant(value, digits).parse::<f64>().ok());
        (vary.parameter, rounded.find(|own| (own - value).abs() < 0.1 * room).unwrap_or(value))
    };
    Some([side(-1.0, vary.range.low), side(1.0, vary.range.high)])
}
