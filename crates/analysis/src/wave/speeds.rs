//! The speeds of fronts as a parameter varies.

use bifurca_base::{Particulars, WarningCode, Work};
use bifurca_bifurcation as engine;
use bifurca_epidemic::Infections;
use bifurca_model::{Model, Variation};
use bifurca_space::{self as space, Fronts};
use rayon::prelude::*;

use super::kind;
use super::search::before_epidemic;
use crate::reproduction::{own_r0, r0_with};
use crate::requirements::diffusion;
use crate::result::{FrontSpeed, Wave};

/// The speed is given at this many steps across the range.
const STEPS: usize = 32;

/// Follows the fronts of the first one's sort, bistable or invading, both ways from the given value.
pub(super) fn add_speeds(
    model: &Model,
    vary: Variation,
    found: &[space::Front],
    work: &Work,
    result: &mut Wave,
) {
    let name = &model.parameters[vary.parameter];
    let is_followed =
        |k: &usize| found[*k].linear_speed.is_some() == found[0].linear_speed.is_some();
    let ways =
        Vec::from_iter((0..found.len()).filter(is_followed).flat_map(|k| [(k, -1.0), (k, 1.0)]));
    let all: Vec<_> =
        ways.par_iter().map(|&(k, sense)| one_way(model, vary, &found[k], sense, work)).collect();
    for (&(k, _), (speeds, lost)) in ways.iter().zip(all) {
        result.fronts[k]
            .speeds
            .extend(speeds.into_iter().filter(|own| vary.range.contains(own.parameter)));
        lost.into_iter()
            .for_each(|value| result.header.warn(WarningCode::FrontEnds.at(name, value)));
    }
    for front in &mut result.fronts {
        front.speeds.sort_by(|a, b| a.parameter.total_cmp(&b.parameter));
        front.speeds.dedup_by_key(|own| own.parameter);
    }
    result.parameter = Some(name.clone());
}

/// The speeds from the given value to an end of the range, and the last value reached if that is short of it.
fn one_way(
    model: &Model,
    vary: Variation,
    start: &space::Front,
    sense: f64,
    work: &Work,
) -> (Vec<FrontSpeed>, Option<f64>) {
    let (n, longest) = (model.variables.len(), vary.range.width() / STEPS as f64);
    let end = if sense > 0.0 { vary.range.high } else { vary.range.low };
    let infections = (!model.infected.is_empty())
        .then(|| Infections::new(model, &engine::System::fixed(model, work).natural));
    let speed = |parameter: f64, front: &space::Front| FrontSpeed {
        r0: infections.as_ref().and_then(|own| match model.r0 {
            Some(_) => own_r0(model, vary.parameter)(parameter),
            None => r0_with(model, own, own, vary.parameter, parameter, work),
        }),
        parameter,
        kind: kind(front),
        speed: front.speed(),
        linear_speed: front.linear_speed,
    };
    let next = |front: &space::Front, value: f64| {
        let mut moved = model.clone();
        moved.values[vary.parameter] = value;
        diffusion(&moved, "wave").ok()?;
        let fronts = Fronts::new(&moved, work);
        let (system, old) = (&fronts.medium.system, [&front.orbit.to[..n], &[0.0]].concat());
        let is_healthy = model.infected.iter().all(|&i| old[i] == 0.0);
        let mut workspace = system.workspace();
        workspace.enter_face_of(&old);
        let ahead = (before_epidemic(&moved, system).filter(|_| is_healthy))
            .or_else(|| workspace.is_at_rest(&old).then(|| old.clone()))
            .or_else(|| Some(workspace.equilibrium_near(&old, 1.0)?.0))?;
        fronts.continuing(front, &ahead[..n])
    };
    let (mut value, mut front, mut step) = (model.values[vary.parameter], start.clone(), longest);
    let mut speeds = vec![speed(value, &front)];
    while (end - value) * sense > 0.0 {
        if step < longest / 16.0 || speeds.len() > 4 * STEPS {
            return (speeds, Some(value).filter(|_| (end - value).abs() > 0.25 * longest));
        }
        let further = if (end - value).abs() <= 1.001 * step { end } else { value + sense * step };
        match next(&front, further) {
            Some(found) => {
                (value, front) = (further, found);
                speeds.push(speed(value, &front));
                step = if step < 0.3 * longest { step } else { longest.min(1.5 * step) };
            }
            None => step = 0.5 * (further - value).abs(),
        }
    }
    (speeds, None)
}
