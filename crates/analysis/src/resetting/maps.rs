//! A phase over a rectangle: of two variables, or of the old phase and the size of the stimulus.

use bifurca_base::WarningCode;
use bifurca_cycles::Oscillator;
use bifurca_model::Model;
use rayon::prelude::*;

use super::stimulus::{Dose, Stimulus};
use super::winding::{turn, turns_of};
use crate::result::{PhaseMap, Resetting};

/// The points along each side. The numbers are even, so that a centre of symmetry is not among them.
const PLANE: usize = 64;
const OLD_PHASES: usize = 66;
const SIZES: usize = 48;
/// The plane reaches this part of the cycle's width beyond it.
const MARGIN: f64 = 0.25;
/// A singular point is located by halving its cell this often: to about four digits or, round a source
/// in the plane, to seven.
const HALVINGS: [usize; 2] = [9, 20];
/// In turns. Between neighbours that differ by more, the phase may have gone the long way.
const STEEP: f64 = 0.35;
const MOST_SINGULAR: usize = 12;

fn place([from, to]: [f64; 2], k: usize, count: usize) -> f64 {
    from + (to - from) * k as f64 / (count - 1) as f64
}

pub(super) fn isochrons(model: &Model, cycle: &Oscillator) -> PhaseMap {
    let ranges = [0, 1].map(|i| {
        let [low, high] = cycle
            .states
            .iter()
            .fold([f64::MAX, f64::MIN], |[low, high], own| [low.min(own[i]), high.max(own[i])]);
        let (margin, bounds) = (MARGIN * (high - low), model.bounds[i]);
        // A bound itself is often invariant, and has no phase.
        [
            (low - margin).max(bounds.low + 0.1 * (low - bounds.low).min(margin)),
            (high + margin).min(bounds.high),
        ]
    });
    let at = |i: usize, j: usize| {
        cycle.phase_of(&[place(ranges[0], i, PLANE), place(ranges[1], j, PLANE)], true)
    };
    PhaseMap {
        ranges,
        phases: (0..PLANE)
            .into_par_iter()
            .map(|i| (0..PLANE).map(|j| at(i, j)).collect())
            .collect(),
    }
}

/// The turns of the phase round the corners of a cell, taken the short way.
fn winding(corners: [Option<f64>; 4]) -> Option<i32> {
    (0..4)
        .map(|k| Some(turn(corners[k]?, corners[(k + 1) % 4]?)))
        .sum::<Option<f64>>()
        .map(|own| own.round() as i32)
}

/// What winds round a singular point, for a stimulus at an old phase.
type Angle<'a> = &'a (dyn Fn(&Dose, f64) -> Option<f64> + Sync);

/// An angle at each point of the grid of old phases and sizes.
struct Sampled<'a> {
    angle: Angle<'a>,
    sizes: [f64; 2],
    /// One for each size.
    rows: Vec<Vec<Option<f64>>>,
}

impl<'a> Sampled<'a> {
    fn new(stimulus: &Stimulus, angle: Angle<'a>, sizes: [f64; 2]) -> Self {
        let row = |j: usize| {
            let dose = stimulus.sized(Some(place(sizes, j, SIZES)));
            Vec::from_iter((0..OLD_PHASES).map(|i| angle(&dose, place([0.0, 1.0], i, OLD_PHASES))))
        };
        Self { angle, sizes, rows: (0..SIZES).into_par_iter().map(row).collect() }
    }

    fn sides(&self) -> [f64; 2] {
        [place([0.0, 1.0], 1, OLD_PHASES), place(self.sizes, 1, SIZES) - self.sizes[0]]
    }

    /// The first corner of each cell, and the angles at all four.
    fn cells(&self) -> impl Iterator<Item = ([f64; 2], [Option<f64>; 4])> {
        (1..OLD_PHASES).flat_map(|i| (1..SIZES).map(move |j| (i, j))).map(|(i, j)| {
            let (corner, rows) = (
                [place([0.0, 1.0], i - 1, OLD_PHASES), place(self.sizes, j - 1, SIZES)],
                &self.rows,
            );
            (corner, [rows[j - 1][i - 1], rows[j - 1][i], rows[j][i], rows[j][i - 1]])
        })
    }

    /// For each cell round which the angle winds, the singular point if it can be confirmed.
    fn singular_points(
        &self,
        cycle: &Oscillator,
        stimulus: &Stimulus,
        is_exact: bool,
    ) -> Vec<Option<[f64; 2]>> {
        let wound = self.cells().filter(|own| winding(own.1).is_some_and(|turns| turns != 0));
        let locate = |(corner, _)| {
            narrowed(stimulus, self.angle, corner, self.sides(), HALVINGS[usize::from(is_exact)])
                .filter(|&centre| is_exact || is_singular(cycle, stimulus, centre, self.sides()))
        };
        Vec::from_iter(wound.take(MOST_SINGULAR + 1)).into_par_iter().map(locate).collect()
    }

    fn are_within(&self, a: &[f64; 2], b: &[f64; 2], cells: f64) -> bool {
        let sides = self.sides();
        turn(a[0], b[0]).abs() < cells * sides[0] && (a[1] - b[1]).abs() < cells * sides[1]
    }

    /// Whether, away from these points, the angle changes too fast for its turns to be counted.
    fn may_hide_others(&self, known: &[[f64; 2]]) -> bool {
        self.cells().any(|(corner, all)| {
            let opposite = [0, 1].map(|axis| corner[axis] + self.sides()[axis]);
            (0..4).any(|k| {
                all[k].zip(all[(k + 1) % 4]).is_some_and(|(a, b)| turn(a, b).abs() > STEEP)
            }) && !known.iter().any(|own| self.are_within(own, &opposite, 4.0))
        })
    }
}

/// `source` is the only equilibrium amid the cycle, if that repels.
pub(super) fn add_new_phases(
    cycle: &Oscillator,
    stimulus: &Stimulus,
    source: Option<&[f64]>,
    sizes: [f64; 2],
    result: &mut Resetting,
) {
    let phase: Angle = &|dose, old| dose.new_phase(cycle, old, true);
    let bearing: Angle = &|dose, old| dose.bearing(cycle, old, source?);
    let (phases, bearings) = (
        Sampled::new(stimulus, phase, sizes),
        source.map(|_| Sampled::new(stimulus, bearing, sizes)),
    );
    let is_exact = source.is_some_and(|own| own.len() == 2);
    let mut located =
        bearings.as_ref().map_or(Vec::new(), |own| own.singular_points(cycle, stimulus, is_exact));
    if !is_exact {
        located.retain(Option::is_some);
        located.extend(phases.singular_points(cycle, stimulus, false));
    }
    let (decisive, found) = (
        bearings.as_ref().filter(|_| is_exact).unwrap_or(&phases),
        Vec::from_iter(located.iter().flatten().copied()),
    );
    if located.len() > MOST_SINGULAR
        || found.len() < located.len()
        || decisive.may_hide_others(&found)
    {
        result.header.warn(WarningCode::SingularPointsUndetermined);
    }
    for point in found {
        if !result.singular_points.iter().any(|known| phases.are_within(known, &point, 0.1)) {
            result.singular_points.push(point);
        }
    }
    let phases = (0..OLD_PHASES).map(|i| phases.rows.iter().map(|row| row[i]).collect()).collect();
    result.map = Some(PhaseMap { ranges: [[0.0, 1.0], sizes], phases });
}

/// The point round which the angle still winds as its cell shrinks.
fn narrowed(
    stimulus: &Stimulus,
    angle: Angle,
    mut corner: [f64; 2],
    mut sides: [f64; 2],
    halvings: usize,
) -> Option<[f64; 2]> {
    for _ in 0..halvings {
        // The halves are uneven and reach beyond the cell, since the point may lie on an edge.
        sides = sides.map(|side| 0.5 * side);
        let at = |axis: usize, k: usize| corner[axis] + sides[axis] * (k as f64 - 0.93);
        let rows = [0, 1, 2, 3, 4].map(|j| {
            let dose = stimulus.sized(Some(at(1, j)));
            [0, 1, 2, 3, 4].map(|i| angle(&dose, at(0, i)))
        });
        let mut cells = (0..4).flat_map(|i| (0..4).map(move |j| (i, j)));
        let (i, j) = cells.find(|&(i, j)| {
            winding([rows[j][i], rows[j][i + 1], rows[j + 1][i + 1], rows[j + 1][i]])
                .is_some_and(|own| own != 0)
        })?;
        corner = [at(0, i), at(1, j)];
    }
    Some([(corner[0] + 0.5 * sides[0]).rem_euclid(1.0), corner[1] + 0.5 * sides[1]])
}

/// A phase that only changes fast, as beside a canard, can seem to wind. So the stimulus must also bring the
/// solution almost to rest, and the turns are counted in short steps round an ellipse of four last cells.
fn is_singular(cycle: &Oscillator, stimulus: &Stimulus, centre: [f64; 2], sides: [f64; 2]) -> bool {
    let radii = sides.map(|side| 4.0 * side / f64::from(1 << HALVINGS[0]));
    let phase = |place: f64| {
        let (sine, cosine) = (std::f64::consts::TAU * place).sin_cos();
        let dose = stimulus.sized(Some(centre[1] + radii[1] * sine));
        dose.new_phase(cycle, centre[0] + radii[0] * cosine, false)
    };
    let landing = stimulus.sized(Some(centre[1])).landing(cycle, centre[0]);
    landing.is_some_and(|own| cycle.nearly_stops(&own))
        && turns_of(64, phase).is_some_and(|own| own != 0)
}
