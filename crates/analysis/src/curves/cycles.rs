//! The curves of cycles and connections in the user's terms, and the cuts that find them.

use bifurca_base::{Particulars, WarningCode};
use bifurca_bifurcation::System;
use bifurca_cycles::{CycleCurve, CycleCurveKind, CycleEnd, Plane, Station};
use bifurca_model::{Kind, Model};

use super::regions::{self, Patch};
use super::{point, special};
use crate::diagram::{criticality, cycle_end};
use crate::result::{BifurcationKind, Curve, CurvePoint, Curves, Solution, SpecialPoint};

/// The shares of each range at which the first cuts are made. A curve that is neither closed nor born within the
/// rectangle crosses its frame.
const CUTS: [f64; 4] = [0.004, 0.36, 0.68, 0.996];
/// How many more may be made in each round, through regions that have none.
const FURTHER: [usize; 2] = [6, 2];
/// Further failures of one kind are not told.
const MOST_WARNED: usize = 3;

/// Cuts the rectangle until each region has been crossed. A cut that finds a new curve makes new regions.
pub(super) fn survey(plane: &mut Plane, so_far: &Curves) {
    let line = |(held, share): (usize, f64)| {
        (held, so_far.ranges[held][0] + share * (so_far.ranges[held][1] - so_far.ranges[held][0]))
    };
    let mut made = Vec::from_iter(CUTS.iter().flat_map(|&share| [(0, share), (1, share)]));
    plane.cut(&Vec::from_iter(made.iter().copied().map(line)));
    for most in FURTHER {
        let of_equilibria = so_far
            .curves
            .iter()
            .map(|own| Vec::from_iter(own.points.iter().map(|own| own.parameters)));
        let walls = plane.curves.iter().filter(|own| own.points.iter().any(|own| !own.is_unstable));
        let walls = of_equilibria
            .chain(walls.map(|own| own.points.iter().map(|own| own.parameters).collect()));
        let (mut open, known) = (regions::patches(so_far.ranges, walls, &[]), made.len());
        let crosses =
            |patch: &Patch, &(held, share): &(usize, f64)| !patch.along(held, share).is_empty();
        while made.len() < known + most {
            open.retain(|patch| !made.iter().any(|own| crosses(patch, own)));
            let choices =
                open.iter().flat_map(|patch| [0, 1].map(|held| (held, patch.inside[0][held])));
            let worth = |own: &(usize, f64)| {
                open.iter()
                    .filter(|patch| crosses(patch, own))
                    .map(|patch| patch.cells.len().isqrt())
                    .sum::<usize>()
            };
            let Some(best) = choices.max_by_key(worth).filter(|own| worth(own) > 0) else { break };
            made.push(best);
        }
        plane.cut(&Vec::from_iter(made[known..].iter().copied().map(line)));
    }
}

/// Adds the curves and their points, and says what is missing from them.
pub(super) fn add(model: &Model, system: &System, plane: &Plane, result: &mut Curves) {
    let is_fixed = |turns: usize| model.kind == Kind::Map && turns == 1;
    let counted = |turns: usize| Some(turns).filter(|&own| own > 0 && !is_fixed(own));
    let described = |own: &Station, turns: usize| CurvePoint {
        criticality: own.criticality.map(criticality),
        period: own.period.filter(|_| !is_fixed(turns)),
        unstable: own.is_unstable,
        ..point(model, system, &[&own.state[..], &own.parameters].concat())
    };
    let curve = |found: &CycleCurve| Curve {
        kind: match found.kind {
            CycleCurveKind::Invasion | CycleCurveKind::Transcritical => {
                BifurcationKind::Transcritical
            }
            CycleCurveKind::Pitchfork => BifurcationKind::Pitchfork,
            CycleCurveKind::Fold if is_fixed(found.turns) => BifurcationKind::Fold,
            CycleCurveKind::Fold => BifurcationKind::CycleFold,
            CycleCurveKind::Doubling => BifurcationKind::PeriodDoubling,
            CycleCurveKind::Torus => BifurcationKind::NeimarkSacker,
            CycleCurveKind::Homoclinic => BifurcationKind::Homoclinic,
            CycleCurveKind::Heteroclinic => BifurcationKind::Heteroclinic,
        },
        on: if is_fixed(found.turns) { Solution::Equilibrium } else { Solution::Cycle },
        turns: counted(found.turns),
        ends: found.ends.map(|own| cycle_end(model, own)),
        points: found.points.iter().map(|own| described(own, found.turns)).collect(),
    };
    let mut found = Vec::from_iter(&plane.curves);
    found.sort_by_key(|own| (own.turns == 0, own.turns, own.kind));
    result.curves.extend(found.into_iter().map(curve));
    result.bifurcations.extend(plane.special.iter().map(|(kind, turns, at)| SpecialPoint {
        kind: special(*kind),
        at: CurvePoint { criticality: None, ..described(at, *turns) },
        turns: counted(*turns),
        ..SpecialPoint::default()
    }));
    if !system.work.is_cancelled() {
        warn(plane, result);
    }
}

/// What concerns only cycles that are unstable anyway leaves the result complete.
fn warn(plane: &Plane, Curves { header, varied, .. }: &mut Curves) {
    let at = |code: WarningCode, [a, b]: [f64; 2]| code.at(&varied[0], a).at(&varied[1], b);
    let tips = plane.curves.iter().flat_map(|own| {
        own.ends.into_iter().zip([&own.points[0], &own.points[own.points.len() - 1]])
    });
    let stopped = tips.filter_map(|(end, own)| match end {
        CycleEnd::Stalled | CycleEnd::LongPeriod => {
            Some((WarningCode::CurveStalled, own.parameters, own.is_unstable))
        }
        CycleEnd::TooLong => Some((WarningCode::CurveUnfinished, own.parameters, own.is_unstable)),
        _ => None,
    });
    let unstarted = plane.unfollowed.iter().map(|own| {
        (
            if own.is_waiting {
                WarningCode::CurveUnfinished
            } else {
                WarningCode::CurveNotStarted
            },
            own.place,
            own.is_lesser,
        )
    });
    let (lesser, main): (Vec<_>, Vec<_>) = stopped.chain(unstarted).partition(|own| own.2);
    main.iter().take(MOST_WARNED).for_each(|own| header.fall_short(at(own.0, own.1)));
    if main.len() > MOST_WARNED {
        header.fall_short(
            WarningCode::MoreCurvesFail.with("count", (main.len() - MOST_WARNED) as f64),
        );
    }
    if let Some(first) = lesser.first() {
        header
            .warn(at(WarningCode::UnstableCurvesLeft, first.1).with("count", lesser.len() as f64));
    }
    let windows = Vec::from_iter(
        plane.cuts.iter().flat_map(|cut| cut.windows.iter().map(|own| cut.place(own[0]))),
    );
    if let Some(&place) = windows.iter().find(|&&own| !plane.has_curve_at(own)) {
        header.warn(at(WarningCode::WindowsLeft, place));
    }
    if let Some(place) = plane.cuts.iter().flat_map(|own| own.unfinished()).next() {
        header.warn(at(WarningCode::CutCyclesUnfinished, place));
    }
}
