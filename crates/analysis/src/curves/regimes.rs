//! What is stable in each region.

use bifurca_base::{Particulars, WarningCode};
use bifurca_bifurcation::{self as engine, System};
use bifurca_cycles::{Cut, StableCycle};
use bifurca_model::{Kind, Model, Variation};
use rayon::prelude::*;

use super::model_at;
use super::regions::{self, Patch};
use crate::result::{CurvePoint, Curves, Regime, Region, RegionCycle};
use crate::text;

/// Stability can also change where a solution leaves the bounds, which is no curve. So a region's equilibria
/// are named only if it holds none of those `losses`, and several points of it agree.
pub(super) fn add(
    model: &Model,
    vary: [Variation; 2],
    system: &System,
    (found, cuts): (&engine::Curves, &[Cut]),
    result: &mut Curves,
) {
    let mut losses = Vec::from_iter(found.losses.iter().map(|z| [z[system.n], z[system.n + 1]]));
    let (is_forced, of_equilibria) = (model.depends_on_time(&system.varied), losses.len());
    let is_whole = result.header.complete;
    losses.extend(cuts.iter().flat_map(Cut::losses));
    let may_vanish = system.may_vanish();
    let is_population = |&i: &usize| may_vanish[i] && model.bounds[i].low == 0.0;
    let populations = match model.infected.is_empty() {
        true => (0..system.n).filter(is_population).collect(),
        false => model.infected.clone(),
    };
    let place = |share: &[f64; 2]| CurvePoint {
        parameters: [0, 1].map(|k| vary[k].range.at(share[k])),
        ..CurvePoint::default()
    };
    let stable_at = |point: &CurvePoint| {
        if is_forced {
            return Some(Vec::new());
        }
        let system = System::fixed(&model_at(model, vary, point), &system.work);
        let (found, mut workspace) = (engine::equilibria(&system, 0.0), system.workspace());
        let mut stable = (!found.truncated && found.continua.is_empty()).then(|| found.points())?;
        stable.retain(|z| workspace.spectrum(z).is_some_and(|spectrum| spectrum.is_stable()));
        Some(stable)
    };
    let regime = |stable: Option<Vec<Vec<f64>>>| {
        let (is_known, stable) = (stable.is_some(), stable.unwrap_or_default());
        let present =
            |z: &Vec<f64>| Vec::from_iter(populations.iter().copied().filter(|&i| z[i] != 0.0));
        let mut survivors: Vec<Vec<usize>> = stable.iter().map(present).collect();
        survivors.sort();
        let regime = match &survivors[..] {
            _ if !is_known => Regime::Undecided,
            [] => Regime::NoStableEquilibrium,
            [_] if model.infected.is_empty() => Regime::Monostable,
            [infected] if infected.is_empty() => Regime::DiseaseFree,
            [_] => Regime::Endemic,
            [_, _] => Regime::Bistable,
            _ => Regime::Multistable,
        };
        (regime, survivors)
    };
    let region = |patch: Patch| {
        let inside: Vec<CurvePoint> = patch.inside.iter().map(place).collect();
        // In a large model the cuts stand for the points, where they can.
        let cuts_at_rest = found.cuts.iter().filter(|_| engine::is_large(system));
        let on_cuts = cuts_at_rest.flat_map(|cut| {
            crossings(vary, &patch, cut.held, cut.value).filter_map(|value| cut.stable_at(value))
        });
        let mut all = Vec::from_iter(on_cuts.map(Some).map(regime));
        let needed =
            if engine::is_large(system) { usize::from(all.is_empty()) } else { inside.len() };
        all.extend(
            inside
                .iter()
                .take(needed)
                .map_while(|point| system.work.attempt(|| regime(stable_at(point)))),
        );
        let first = all.first().filter(|first| {
            patch.marks.iter().all(|&k| k >= of_equilibria)
                && all.iter().all(|other| other.0 == first.0)
        });
        let stable = first.map_or(Regime::Undecided, |first| first.0);
        let is_named = stable != Regime::Undecided && !populations.is_empty();
        let alike = first.filter(|first| is_named && all.iter().all(|other| other == *first));
        let survivors =
            alike.iter().flat_map(|own| &own.1).map(|own| text::names(model, own)).collect();
        let (cycles, other_attractors) = cycles_in(model, vary, &patch, cuts, is_whole)
            .filter(|_| patch.marks.iter().all(|&k| k < of_equilibria))
            .unzip();
        Region {
            cycles,
            other_attractors: other_attractors.unwrap_or(false),
            stable,
            survivors,
            outline: patch.outline.iter().map(place).collect(),
            inside,
            equilibrium_type: None,
        }
    };
    let walls = result.curves.iter().filter(|own| own.points.iter().any(|own| !own.unstable));
    let patches = regions::patches(
        result.ranges,
        walls.map(|own| own.points.iter().map(|own| own.parameters).collect()),
        &losses,
    );
    if let Some([a, b]) = patches.iter().find_map(|patch| Some(losses[*patch.marks.first()?])) {
        result
            .header
            .warn(WarningCode::LossWithoutCurve.at(&result.varied[0], a).at(&result.varied[1], b));
    }
    result.regions = patches.into_par_iter().map(region).collect();
}

/// A value of the other parameter for each time that the line, on which one is held at this value, crosses a region.
fn crossings(
    vary: [Variation; 2],
    patch: &Patch,
    held: usize,
    value: f64,
) -> impl Iterator<Item = f64> {
    let (own, free) = (vary[held].range, vary[1 - held].range);
    patch.along(held, (value - own.low) / own.width()).into_iter().map(move |share| free.at(share))
}

/// The stable cycles where the cuts cross a region, and whether most crossings have some other attractor.
///
/// If the set of curves `is_whole`, none passes between the crossings, and a cycle that one has and another lacks was
/// missed by the search there. Otherwise they must agree.
fn cycles_in(
    model: &Model,
    vary: [Variation; 2],
    patch: &Patch,
    cuts: &[Cut],
    is_whole: bool,
) -> Option<(Vec<RegionCycle>, bool)> {
    let crossings = Vec::from_iter(cuts.iter().flat_map(|cut| {
        crossings(vary, patch, cut.held, cut.value).map(move |value| (cut, value))
    }));
    let seen = Vec::from_iter(crossings.iter().map(|(cut, value)| cut.stable_at(*value)));
    let is_counted = model.kind == Kind::Map || model.forcing_period.is_some();
    let is_free = |own: &StableCycle| {
        !model.infected.is_empty() && model.infected.iter().all(|&i| !own.present[i])
    };
    let key = |own: &StableCycle| (if is_counted { own.turns } else { 0 }, !is_free(own));
    let mut cycles = Vec::new();
    for wanted in std::collections::BTreeSet::from_iter(seen.iter().flatten().map(key)) {
        let alike = Vec::from_iter(
            seen.iter().map(|all| Vec::from_iter(all.iter().filter(|own| key(own) == wanted))),
        );
        let count = alike.iter().map(Vec::len).max()?;
        (is_whole || alike.iter().all(|own| own.len() == count)).then_some(())?;
        for k in 0..count {
            let all =
                Vec::from_iter(alike.iter().filter(|own| own.len() == count).map(|own| own[k]));
            cycles.push(RegionCycle {
                turns: all.iter().all(|own| own.turns == all[0].turns).then_some(all[0].turns),
                periods: all.iter().fold([f64::MAX, 0.0], |[low, high], own| {
                    [low.min(own.period), own.period.max(high)]
                }),
                disease_free: !wanted.1,
            });
        }
    }
    let others = crossings
        .iter()
        .zip(&seen)
        .filter(|((cut, value), own)| own.len() == cycles.len() && cut.has_other_at(*value))
        .count();
    (!crossings.is_empty()).then_some((cycles, 2 * others > crossings.len()))
}
