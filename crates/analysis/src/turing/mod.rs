//! Diffusion-driven instabilities, their onsets and their patterns.

mod plane;
mod state;

use bifurca_base::{Particulars, Stage, WarningCode, Work};
use bifurca_bifurcation as engine;
use bifurca_model::{Model, Variation};
use bifurca_space::{Medium, Stretches, steady_pattern, stretches};

use crate::Error;
use crate::at_rest::prepared;
use crate::equilibria::equilibria_of_all;
use crate::requirements::{diffusion, require_flow};
use crate::result::{Header, Pattern, Turing, TuringOnset};

/// A pattern is saved with about this many points at most.
const MOST_PLACES: usize = 4000;

/// Choices for `turing`.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct TuringOptions {
    /// The length of an interval, or the two sides of a rectangle. Nothing flows through the edges.
    pub domain: Vec<f64>,
    /// A parameter, and values of it whose dispersion relations are compared.
    pub compare: Option<(String, Vec<f64>)>,
}

/// The uniform states at the given parameters and, as the model's `vary` changes, the onsets.
pub fn turing(model: &Model, options: &TuringOptions, work: &Work) -> Result<Turing, Error> {
    if options.domain.len() > 2
        || !options.domain.iter().all(|side| side.is_normal() && *side > 0.0)
    {
        return Err(Error::invalid("--domain is a positive length, or two as in 1x0.5"));
    }
    let model = &prepared(model, work);
    require_flow(
        model,
        "turing",
        &Vec::from_iter(model.vary.iter().take(2).map(|vary| vary.parameter)),
    )?;
    let mut result = at_given(model, &options.domain, 0.0, work)?;
    work.amend(&mut result, |result| add_pattern(model, work, result));
    if let Some(&vary) = model.vary.first() {
        work.amend(&mut result, |result| add_onsets(model, vary, work, result));
    }
    if let [first, second, ..] = model.vary[..] {
        work.amend(&mut result, |result| plane::add(model, [first, second], work, result));
    }
    if let Some((name, values)) = &options.compare {
        let name = &model.parameters[model.parameter(name)?];
        result.compared = Some(name.clone());
        let at = |value: f64, reach: f64| {
            let mut other = model.clone();
            other.set(name, value)?;
            at_given(&other, &options.domain, reach, work)
        };
        // The curves share one axis, so each goes as far as the widest.
        let reach = |part: Turing| Some(part.equilibria.first()?.dispersion.last()?[0]);
        let widest =
            values.iter().filter_map(|&value| reach(at(value, 0.0).ok()?)).fold(0.0, f64::max);
        for &value in values.iter().take_while(|_| !work.is_cancelled()) {
            let part = at(value, widest)?;
            result.header.absorb(&part.header, Some((name, value)));
            result.comparisons.push(part);
        }
    }
    result.header.conclude(work);
    Ok(result)
}

fn at_given(model: &Model, domain: &[f64], least_reach: f64, work: &Work) -> Result<Turing, Error> {
    let (diffusion, found) =
        (diffusion(model, "turing")?, equilibria_of_all(model, &Default::default(), work)?);
    let (medium, mut header) = (Medium::new(model, &[], work), found.header);
    let mut equilibria = Vec::from_iter(
        found
            .equilibria
            .iter()
            .map(|own| state::described(&medium, own, domain, least_reach, &mut header)),
    );
    equilibria.sort_by_key(|own| (!own.turing, !own.stable));
    Ok(Turing { header, diffusion, domain: domain.to_vec(), equilibria, ..Turing::default() })
}

fn add_pattern(model: &Model, work: &Work, result: &mut Turing) {
    let first = result.equilibria.first().filter(|own| own.turing && !own.unbounded);
    let (&[length], Some((state, mode))) =
        (&result.domain[..], first.and_then(|own| Some((own, own.modes.first()?))))
    else {
        return;
    };
    let (medium, z) = (Medium::new(model, &[], work), [&state.state[..], &[0.0]].concat());
    if bifurca_space::Dispersion::at(&medium, &z).growth(mode.k2).frequency > 0.0 {
        return result.header.warn(WarningCode::ModeOscillates);
    }
    let Some(half) = steady_pattern(&medium, &z, mode.k2) else {
        return result.header.fall_short(WarningCode::PatternNotFound);
    };
    let (half_waves, last) = (mode.index[0], half.len() - 1);
    let count = half_waves as usize * last;
    let places = (0..=count).step_by(count.div_ceil(MOST_PLACES).next_power_of_two().min(last / 8));
    let mirrored = |j: usize| {
        half[if (j / last).is_multiple_of(2) { j % last } else { last - j % last }].clone()
    };
    let (x, states) = places.map(|j| (length * j as f64 / count as f64, mirrored(j))).unzip();
    result.pattern = Some(Pattern { half_waves, x, states });
}

/// The onsets along every branch of uniform states, in order, and the intervals that they bound, joined.
fn along(model: &Model, vary: Variation, work: &Work, header: Option<&mut Header>) -> Stretches {
    let (medium, mut all) = (Medium::new(model, &[vary], work), Stretches::default());
    let diagram = engine::diagram(&medium.system);
    if let Some(header) = header {
        crate::warnings::warn(model, vary.parameter, &medium.system, &diagram, header);
        let diffuses_by_it =
            model.graph.inputs(&model.diffusion).contains(&(medium.system.n + vary.parameter));
        header
            .coded_warnings
            .retain(|own| !(diffuses_by_it && own.code == WarningCode::NoDependence));
    }
    for own in diagram.branches.iter().map(|branch| stretches(&medium, branch)) {
        all.onsets.extend(own.onsets);
        all.unstable.extend(own.unstable);
    }
    all.onsets.sort_by(|a, b| a.z[medium.system.n].total_cmp(&b.z[medium.system.n]));
    all.unstable.sort_by(|a, b| a[0].total_cmp(&b[0]));
    all.unstable.dedup_by(|next, kept| {
        let overlaps = next[0] <= kept[1];
        kept[1] = if overlaps { kept[1].max(next[1]) } else { kept[1] };
        overlaps
    });
    all
}

fn add_onsets(model: &Model, vary: Variation, work: &Work, result: &mut Turing) {
    work.begin(Stage::Equilibria, None);
    let (name, n) = (&model.parameters[vary.parameter], model.variables.len());
    let medium = Medium::new(model, &[vary], work);
    let is_negative =
        |&end: &f64| medium.diffusion(&[vec![0.0; n], vec![end]].concat()).iter().any(|&d| d < 0.0);
    if let Some(end) = [vary.range.low, vary.range.high].into_iter().find(is_negative) {
        return result.header.fall_short(WarningCode::NegativeDiffusion.at(name, end));
    }
    let found = along(model, vary, work, Some(&mut result.header));
    let onset = |own: &bifurca_space::Onset| TuringOnset {
        parameter: own.z[n],
        k2: Some(own.growth.k2).filter(|k2| k2.is_finite()),
        frequency: own.growth.frequency,
        state: own.z[..n].to_vec(),
    };
    (result.parameter, result.range) =
        (Some(name.clone()), Some([vary.range.low, vary.range.high]));
    (result.onsets, result.unstable_intervals) =
        (found.onsets.iter().map(onset).collect(), found.unstable);
}
