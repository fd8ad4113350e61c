//! What happens to the disease-free state as the parameter varies.

use bifurca_bifurcation::{self as engine, Gap, System};
use bifurca_epidemic::{Infections, NextGeneration, disease_free};
use bifurca_model::{Interval, Model, Variation};
use bifurca_numerics::find_root;

use crate::diagram::{add_r0, describe, is_invasion};
use crate::reproduction::own_r0;
use crate::result::{Bifurcation, Branch, Criticality, Diagram, End, Threshold, Verdict};
use crate::{telling_range, text};

/// R0 this near to 1 is 1. The critical value is known a hundred times better.
const AT_ONE: f64 = 1e-7;

/// Fills in the verdict. In a `continuum` of disease-free states there is no diagram to read it from.
pub(super) fn examine(
    model: &Model,
    vary: Variation,
    infections: &Infections,
    continuum: bool,
    result: &mut Threshold,
) {
    let name = &model.parameters[vary.parameter];
    result.parameter = Some(name.clone());
    let mut found = search(model, vary, infections, continuum);
    persistence(model, &found.diagram, result);
    result.header.absorb(&found.diagram.header, "");
    // A range that stops short of the threshold says nothing about it.
    if found.crossings.is_empty()
        && !found.passes_one
        && let Ok(telling) = telling_range(model, vary.parameter)
    {
        let range = Interval {
            low: telling.low.min(vary.range.low),
            high: telling.high.max(vary.range.high),
        };
        found = search(model, Variation { range, ..vary }, infections, continuum);
        if let Some(crossing) = found.crossings.first() {
            result.header.warn(format!(
                "the threshold, at {name} = {}, lies outside the range given for `{name}`",
                text::significant(crossing.parameter, 6)
            ));
        }
    }

    let given = model.values[vary.parameter];
    found
        .crossings
        .sort_by(|a, b| (a.parameter - given).abs().total_cmp(&(b.parameter - given).abs()));
    let mut crossings = found.crossings.into_iter();
    let Some(crossing) = crossings.next() else {
        (result.verdict, result.holds) = if found.passes_one {
            (Verdict::Nothing, Some(false))
        } else {
            (Verdict::NotReached, None)
        };
        return;
    };
    result.other_critical_values = crossings.map(|other| other.parameter).collect();
    (result.critical_value, result.r0_at_critical) = (Some(crossing.parameter), crossing.r0);
    result.holds = Some(crossing.r0.is_some_and(|r0| (r0 - 1.0).abs() < AT_ONE));
    result.verdict = if continuum { Verdict::Outbreak } else { Verdict::Bifurcation };
    result.direction = direction(&crossing);
    (result.a, result.b) =
        (crossing.conditions.quadratic.map(|half| 2.0 * half), crossing.conditions.crossing_speed);
    result.bifurcation = Some(crossing).filter(|_| !continuum);
}

/// Which way the endemic states leave a crossing, also where it is a pitchfork.
pub(super) fn direction(crossing: &Bifurcation) -> Option<Criticality> {
    crossing.criticality.map(crate::diagram::as_direction)
}

struct Found {
    diagram: Diagram,
    /// Where infection begins or ceases to be able to invade.
    crossings: Vec<Bifurcation>,
    /// Whether R0 takes values on both sides of 1.
    passes_one: bool,
}

fn search(model: &Model, vary: Variation, infections: &Infections, continuum: bool) -> Found {
    let system = System::new(model, &[vary]);
    let mut found = engine::diagram(&system);
    found.gaps.retain(|gap| {
        !(continuum
            && matches!(gap, Gap::NotIsolated(z) if model.infected.iter().all(|&i| z[i] == 0.0)))
    });
    let mut diagram = describe(model, vary, &system, &found);
    add_r0(model, vary, &system, &found.branches, &mut diagram);
    if continuum {
        diagram.header.warnings.retain(|_| !found.branches.is_empty());
        let crossings = outbreak_thresholds(model, vary, &system, infections);
        return Found { diagram, passes_one: false, crossings };
    }
    let mut crossings = Vec::new();
    for branch in diagram.branches.iter().filter(|branch| branch.disease_free) {
        for (k, index) in
            branch.points.iter().enumerate().filter_map(|(k, point)| Some((k, point.bifurcation?)))
        {
            let (point, shown) = (&found.bifurcations[index], &diagram.bifurcations[index]);
            let beside_stable =
                branch.points[k.saturating_sub(1)..].iter().take(3).any(|point| point.stable);
            let at_one = shown.r0.is_some_and(|r0| (r0 - 1.0).abs() < AT_ONE);
            // A degenerate point has no eigenvector to tell whether infection is what grows.
            let invades = is_invasion(model, &system, point)
                || (point.conditions.v.is_empty() && (at_one || model.r0.is_some()));
            crossings.extend((invades && (beside_stable || at_one)).then(|| shown.clone()));
        }
    }
    let r0 =
        || diagram.branches.iter().flat_map(|branch| &branch.points).filter_map(|point| point.r0);
    let passes_one = r0().any(|r0| r0 < 1.0) && r0().any(|r0| r0 > 1.0);
    Found { diagram, crossings, passes_one }
}

/// Where the next-generation R0 passes through 1.
fn outbreak_thresholds(
    model: &Model,
    vary: Variation,
    system: &System,
    infections: &Infections,
) -> Vec<Bifurcation> {
    let generation = NextGeneration::new(model, infections, system, &[vary.parameter]);
    let mut matrices = generation.evaluator();
    let mut excess = |value: f64| {
        Some(matrices(&disease_free(system, &model.infected, value).ok()?.z).r0()? - 1.0)
    };
    let inner = (1..32).map(|k| vary.range.at(f64::from(k) / 32.0));
    let values = [system.just_inside_range(false)]
        .into_iter()
        .chain(inner)
        .chain([system.just_inside_range(true)]);
    let samples: Vec<(f64, f64)> =
        values.filter_map(|value| Some((value, excess(value)?))).collect();
    let brackets = samples.windows(2).filter(|pair| (pair[0].1 < 0.0) != (pair[1].1 < 0.0));
    let roots = brackets.filter_map(|pair| find_root(&mut excess, pair[0], pair[1], 0.0).ok());
    let r0 =
        |value| if model.r0.is_some() { own_r0(model, vary.parameter)(value) } else { Some(1.0) };
    roots
        .map(|parameter| Bifurcation { parameter, r0: r0(parameter), ..Bifurcation::default() })
        .collect()
}

fn is_range_end(branch: &Branch, k: usize) -> bool {
    [0, branch.points.len() - 1]
        .iter()
        .zip(&branch.ends)
        .any(|(&end, why)| end == k && *why == End::Range)
}

/// The smallest R0 on the endemic branches. Their ends on the disease-free one count. Where R0 is
/// level, as for the stronger of two strains, the end of that stretch is taken.
fn persistence(model: &Model, diagram: &Diagram, result: &mut Threshold) {
    let endemic = diagram.branches.iter().filter(|branch| {
        branch.points.iter().any(|point| model.infected.iter().any(|&i| point.state[i] != 0.0))
    });
    let points = endemic.flat_map(|branch| {
        branch.points.iter().enumerate().filter_map(move |(k, point)| Some((point.r0?, branch, k)))
    });
    if let Some((r0, branch, k)) = points.min_by_key(|&(r0, branch, k)| {
        (
            (r0 as f32).to_bits(),
            branch.points[k].bifurcation.is_none() && !is_range_end(branch, k),
            !is_range_end(branch, k),
            r0.to_bits(),
        )
    }) {
        (result.persistence_r0, result.persistence_value, result.persists_beyond_range) =
            (Some(r0), Some(branch.points[k].parameter), is_range_end(branch, k));
    }
}
