//! The orbit diagram.

use bifurca_base::Particulars;
use bifurca_base::{Stage, WarningCode, Work};
use bifurca_dynamics::{Dynamics, Halt, Sampling, attractors};
use bifurca_model::{Kind, Model};

use super::rotation::rotation_number;
use super::{TimeOptions, peaks_of, start};
use crate::Error;
use crate::requirements::variation;
use crate::result::{Header, Orbits, Sample};

/// The states are all held in memory, and saved.
const MOST_NUMBERS: usize = 50_000_000;

/// The attractor at each of many values of the model's first `vary`.
pub fn orbits(model: &Model, options: &TimeOptions, work: &Work) -> Result<Orbits, Error> {
    let model = &super::starts::started(model, options, work)?;
    let vary = variation(model)?;
    let dynamics = Dynamics::new(model, Some(vary), work);
    if dynamics.forced && model.forcing_period.is_none() {
        let message = format!(
            "the equations depend on time `t`; give {}, so that they can be sampled once a period",
            bifurca_model::advice::field(model.draft.format, "forcing_period")
        );
        return Err(model.time_error(&message).into());
    }
    let changes = options.changes(model)?;
    let (steps, sampling) = sampling_of(&dynamics, options, changes.len())?;
    let (name, mut header) = (&model.parameters[vary.parameter], Header::new(model));
    if model.draft.initial.is_empty() {
        header.warn(WarningCode::NoInitial);
    }
    let quantity = options.quantity(model);
    let (peaks, values) = (
        peaks_of(&dynamics, &quantity)?,
        Vec::from_iter((0..steps).map(|k| vary.range.at(k as f64 / (steps - 1) as f64))),
    );
    work.begin(Stage::Solutions, Some(steps * changes.len()));
    let mut samples = Vec::new();
    for (index, own) in changes.iter().enumerate() {
        let found =
            attractors(&dynamics, &values, &|value| start(&dynamics, own, value), sampling, &peaks);
        let lost: Vec<f64> = values
            .iter()
            .zip(&found)
            .filter(|(_, found)| found.halt.is_some_and(|halt| halt != Halt::Cancelled))
            .map(|(&value, _)| value)
            .collect();
        if let (Some(&first), Some(&last)) = (lost.first(), lost.last()) {
            header.fall_short(
                WarningCode::OrbitsLost
                    .of([name])
                    .with("count", lost.len() as f64)
                    .with("from", first)
                    .with("to", last),
            );
        }
        let sample = |(&parameter, found): (&f64, bifurca_dynamics::Attractor)| Sample {
            parameter,
            start: index,
            rotation_number: {
                let unit = dynamics.period(parameter).unwrap_or(1.0);
                let times = Vec::from_iter((0..found.states.len()).map(|k| k as f64 * unit));
                rotation_number(&dynamics, parameter, &times, &found.states)
            },
            states: found.states.iter().map(|state| model.wrapped(state)).collect(),
            period: found.period,
            lyapunov: found.lyapunov,
        };
        let finished =
            values.iter().zip(found).filter(|(_, found)| found.halt != Some(Halt::Cancelled));
        samples.extend(finished.map(sample));
    }
    header.conclude(work);
    let starts = Vec::from_iter(
        options
            .changes(model)?
            .iter()
            .map(|own| start(&dynamics, own, model.values[vary.parameter])),
    );
    Ok(Orbits {
        starts: if starts.len() > 1 { starts } else { Vec::new() },
        header,
        parameter: name.clone(),
        maxima_of: (model.kind == Kind::Flow && !dynamics.forced).then_some(quantity),
        samples,
    })
}

/// How many parameter values are taken from each of the `starts`, and how many samples at each.
fn sampling_of(
    dynamics: &Dynamics,
    options: &TimeOptions,
    starts: usize,
) -> Result<(usize, Sampling), Error> {
    let (steps, transient, keep) = match (dynamics.model.kind, dynamics.forced) {
        (Kind::Map, _) => (1000, 2000, 300),
        (Kind::Flow, true) => (1000, 200, 100),
        (Kind::Flow, false) => (400, 150, 64),
    };
    let (steps, sampling) = (
        options.steps.unwrap_or(steps),
        Sampling {
            transient: options.transient.unwrap_or(transient),
            keep: options.keep.unwrap_or(keep),
        },
    );
    if steps < 2 || sampling.keep == 0 {
        return Err(Error::invalid("--steps should be at least 2, and --keep at least 1"));
    }
    if [steps, sampling.keep, starts].into_iter().fold(dynamics.system.n, usize::saturating_mul)
        > MOST_NUMBERS
        || sampling.transient > 1 << 30
    {
        return Err(Error::invalid(format!(
            "that is more than {MOST_NUMBERS} numbers to keep, or too \
             long a transient; lower --steps, --keep or --transient"
        )));
    }

    Ok((steps, sampling))
}
