//! Travelling fronts between uniform states.

mod search;
mod speeds;

use bifurca_base::{Particulars, Stage, WarningCode, Work};
use bifurca_model::Model;
use bifurca_numerics::scaled_distance;
use bifurca_space::{self as space, Fronts};

use crate::at_rest::prepared;
use crate::requirements::{conserved, diffusion, require_flow};
use crate::result::{Front, FrontKind, Header, Wave};
use crate::tolerance::{SAME_VALUE, SAVED_TAIL};
use crate::{Error, significant};
use search::{not_found, search};
use speeds::add_speeds;

/// Choices for `wave`.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct WaveOptions {
    /// The speed of the fronts. By default it is the least, or the only one.
    pub speed: Option<f64>,
}

/// The fronts at the given parameters, and their speeds as the model's first `vary` changes.
pub fn wave(model: &Model, options: &WaveOptions, work: &Work) -> Result<Wave, Error> {
    let model = &prepared(model, work);
    require_flow(model, "wave", &[])?;
    let mut result = Wave {
        header: Header::new(model),
        diffusion: diffusion(model, "wave")?,
        ..Wave::default()
    };
    let fronts = Fronts::new(model, work);
    conserved(model, &fronts.medium.system)?;
    work.begin(Stage::Solutions, None);
    let mut found = Ok(Vec::new());
    work.amend(&mut result.header, |header| found = search(model, &fronts, header));
    let found = if work.is_cancelled() { Vec::new() } else { found? };
    for front in &found {
        let shown = match (options.speed, front.kind) {
            (Some(speed), _) if (speed - front.speed()).abs() <= SAME_VALUE * speed.abs() => {
                Some(front.clone())
            }
            (Some(_), space::FrontKind::Bistable) => continue,
            (Some(speed), _) if speed < front.speed() => continue,
            (Some(speed), _) => fronts.at_speed(front, speed),
            (None, _) => Some(front.clone()),
        };
        let n = model.variables.len();
        match shown {
            None if work.is_cancelled() => {}
            None => result.header.fall_short(not_found(model, &fronts, &front.orbit.to[..n])),
            Some(shown) => {
                if !(shown.is_accurate && front.is_accurate) {
                    result.header.warn(WarningCode::FrontInexact.with("speed", shown.speed()));
                }
                result.fronts.push(Front {
                    least_speed: front.linear_speed.map(|_| front.speed()),
                    ..described(&fronts, &shown)
                });
            }
        }
    }
    if let Some(speed) = options
        .speed
        .filter(|_| result.fronts.is_empty() && result.header.complete && !work.is_cancelled())
    {
        let limit = |own: &space::Front| {
            format!(
                "the {} speed is {}",
                if own.linear_speed.is_some() { "least" } else { "only" },
                significant(own.speed(), 7)
            )
        };
        let limits = Vec::from_iter(found.iter().map(limit)).join("; of another front, ");
        return Err(Error::NotApplicable(format!(
            "no front has the speed {}: {limits}",
            significant(speed, 7)
        )));
    }
    if let Some(&vary) = model.vary.first().filter(|_| options.speed.is_none()) {
        work.amend(&mut result, |result| add_speeds(model, vary, &found, work, result));
    }
    result.header.conclude(work);
    Ok(result)
}

fn kind(front: &space::Front) -> FrontKind {
    match front.kind {
        space::FrontKind::Pulled => FrontKind::Pulled,
        space::FrontKind::Pushed => FrontKind::Pushed,
        space::FrontKind::Bistable => FrontKind::Bistable,
    }
}

fn described(fronts: &Fronts, front: &space::Front) -> Front {
    let (orbit, n, known_from) = (&front.orbit, fronts.medium.system.n, fronts.known_from(front));
    let places = orbit.profile.places().filter(|&z| known_from.is_none_or(|first| z >= first));
    let points = Vec::from_iter(places.map(|z| (z, orbit.profile.at(z))));
    let is_apart =
        |(_, u): &(f64, Vec<f64>), end: &[f64]| scaled_distance(u, end, &orbit.sizes) > SAVED_TAIL;
    let first = points
        .iter()
        .position(|own| known_from.is_some() || is_apart(own, &orbit.from))
        .unwrap_or(0);
    let saved = &points[first
        ..=points.iter().rposition(|own| is_apart(own, &orbit.to)).unwrap_or(first).max(first)];
    // What is left of a variable that is absent behind is rounding.
    let clean =
        |(&x, size): (&f64, &f64)| if x.abs() < SAVED_TAIL.powi(2) * size { 0.0 } else { x };
    Front {
        kind: kind(front),
        behind: fronts.behind(front).map(|own| own.iter().zip(&orbit.sizes).map(clean).collect()),
        leading_part: known_from.is_some(),
        ahead: orbit.to[..n].to_vec(),
        speed: front.speed(),
        linear_speed: front.linear_speed,
        z: saved.iter().map(|own| own.0).collect(),
        states: saved.iter().map(|own| own.1[..n].to_vec()).collect(),
        slopes: saved.iter().map(|own| own.1[n..].to_vec()).collect(),
        ..Front::default()
    }
}
