//! Bifurcation curves in two parameters. They start from the bifurcations of one-parameter diagrams
//! along cuts through the rectangle: some fixed, and more beside each special point that is found.

mod coefficients;
mod cuts;
mod equations;
mod test_functions;

use std::sync::Arc;

use bifurca_base::Stage;
use bifurca_continuation::{
    Dense, Point, Sample, TestFunctions, both_ways, point_near, scan, trace,
};
use bifurca_model::{Model, Variation};
use bifurca_numerics::{add_scaled, scaled_distance, scaled_max};

use crate::tolerance::curves::{
    AT_SPECIAL_POINT, CURVE_SEED_REACH, NO_FREQUENCY, SAME_SPECIAL_POINT, STEPS_ACROSS_RECTANGLE,
};
use crate::tolerance::point::PRESENT_COMPONENT;
use crate::tolerance::system::SWAMPING;
use crate::{Bifurcation, Branch, Ending, Face, Gap, PointKind, System};
pub use coefficients::{NormalForm, oscillations};
pub use cuts::{Cut, is_large};
use equations::{Defining, Locus};
use test_functions::{CurveTests, Reading};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CurveKind {
    Fold,
    Transcritical,
    Pitchfork,
    Hopf,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SpecialKind {
    Cusp,
    BogdanovTakens,
    GeneralizedHopf,
    ZeroHopf,
    DoubleHopf,
    DegenerateTranscritical,
    /// Two zero eigenvalues, at the end of a curve that meets no Bogdanov–Takens point.
    DoubleZero,
    /// The rest are of cycles and of fixed points. A pair of multipliers is at this root of unity.
    Resonance(u8),
    FoldFlip,
    FoldTorus,
    FlipTorus,
    DoubleTorus,
    CycleCusp,
    GeneralizedFlip,
    Chenciner,
    /// These are of homoclinic orbits.
    NeutralSaddle,
    NeutralSaddleFocus,
    SaddleNodeLoop,
}

#[derive(Debug, Clone)]
pub struct BifurcationCurve {
    pub kind: CurveKind,
    /// Each is the state, the two parameters, and one more unknown.
    pub points: Vec<Point>,
    pub ends: [Ending; 2],
    /// At each point, the sign of the normal form's coefficient, or 0 where that is not known.
    pub signs: Vec<f64>,
    defining: Defining,
    face: Arc<Face>,
    /// What the eigenvalues show each end to be.
    end_kinds: [Option<SpecialKind>; 2],
}

#[derive(Debug, Clone, Default)]
pub struct Curves {
    pub curves: Vec<BifurcationCurve>,
    /// Each with its state and the two parameters.
    pub special: Vec<(SpecialKind, Vec<f64>)>,
    /// The fixed points of a map at which a multiplier is −1, marked true, or a pair is on the circle. Their curves
    /// are those of orbits of period 1.
    pub oscillating: Vec<(bool, Vec<f64>)>,
    /// Bifurcations from which no curve could be started, and degenerate ones.
    pub unfollowed: Vec<Vec<f64>>,
    /// Points of the cuts at which a stable equilibrium is lost with no bifurcation, as by extinction.
    pub losses: Vec<Vec<f64>>,
    /// What the diagrams along the cuts may lack.
    pub gaps: Vec<Gap>,
    pub cuts: Vec<Cut>,
}

/// The shares of each range at which the first cuts are made: uneven, so that none is a round number.
const CUTS: [f64; 7] = [0.003, 0.13, 0.31, 0.49, 0.67, 0.86, 0.997];
const MOST_POINTS: usize = 5000;

/// The curves of `system`, in which these two parameters of the model vary.
pub fn curves(model: &Model, vary: [Variation; 2], system: &System) -> Curves {
    let (n, mut found) = (system.n, Curves::default());
    let mut cuts: Vec<(usize, f64)> = CUTS
        .iter()
        .flat_map(|&share| [0, 1].map(|held| (held, vary[held].range.at(share))))
        .collect();
    let mut made = Vec::new();
    for _ in 0..3 {
        let known = found.special.len();
        let first = made.len();
        made.extend(Cut::all(model, vary, system, &cuts, &made));
        for &Cut { held, value, ref diagram } in &made[first..] {
            found.gaps.extend_from_slice(&diagram.gaps);
            for mut z in diagram.branches.iter().flat_map(stable_ends) {
                z.insert(n + held, value);
                found.losses.push(z);
            }
            for mut point in diagram.bifurcations.iter().cloned() {
                point.z.insert(n + held, value);
                found.grow(system, &point, n + 1 - held);
            }
        }
        let beside = |z: &Vec<f64>| {
            [(0, 1.0), (0, -1.0), (1, 1.0), (1, -1.0)].map(|(k, side)| {
                (k, z[n + k] + 3.0 * AT_SPECIAL_POINT * side * vary[k].range.width())
            })
        };
        cuts = found.special[known..]
            .iter()
            .take(6)
            .flat_map(|point| beside(&point.1))
            .filter(|&(k, value)| vary[k].range.contains(value))
            .collect();
    }
    // What a special point is depends on the curves that meet there, which may not all be known.
    if system.work.is_cancelled() {
        Curves { curves: found.curves, ..Curves::default() }
    } else {
        Curves { cuts: made, ..found.finish(system) }
    }
}

/// The ends at which a branch stops within the range, while stable and at no bifurcation.
fn stable_ends(branch: &Branch) -> impl Iterator<Item = Vec<f64>> {
    /// Stability is lost in rounding over the last few points before an infinity or a 0/0.
    const LAST: usize = 12;
    let count = branch.points.len().min(LAST);
    let tails =
        [(&branch.points[..count], 0), (&branch.points[branch.points.len() - count..], count - 1)];
    tails.into_iter().zip(branch.ends).filter_map(|((tail, end), why)| {
        let is_open = !matches!(why, Ending::Range | Ending::Closed | Ending::Junction);
        let is_plain = tail.iter().all(|point| point.bifurcation.is_none());
        (is_open && is_plain && tail.iter().any(|point| point.stable || point.neutral))
            .then(|| tail[end].point.y.clone())
    })
}

fn are_near(system: &System, a: &[f64], b: &[f64], distance: f64) -> bool {
    let mut scale = system.coarse_scale(a);
    (0..2).for_each(|k| scale[system.n + k] = system.domain[system.n + k].width());
    scaled_distance(a, &system.beside(b, a), &scale) < distance
}

impl Curves {
    /// Follows the curve through a bifurcation, unless it is known. `varied` is the index in z of
    /// the parameter along which it was found.
    fn grow(&mut self, system: &System, point: &Bifurcation, varied: usize) {
        if system.work.is_cancelled() {
            return;
        }
        if matches!(point.kind, PointKind::PeriodDoubling | PointKind::NeimarkSacker) {
            return self
                .oscillating
                .push((point.kind == PointKind::PeriodDoubling, point.z.clone()));
        }
        let Some((kind, locus)) = locus_of(system, point, varied) else {
            return self.unfollowed.push(point.z.clone());
        };
        let y = [point.z.as_slice(), &[point.conditions.eigenvalue.im.powi(2)]].concat();
        let (face, defining) = (locus.workspace.face.clone(), locus.defining);
        let mut curve = Dense::new(locus, y.len());
        for known in self.curves.iter().filter(|known| known.kind == kind && known.face == face) {
            curve.equations.defining = known.defining;
            if system.is_on(&mut curve, known.points.iter(), &y) {
                return;
            }
        }
        curve.equations.defining = defining;
        let Some(seed) = point_near(&mut curve, &y, CURVE_SEED_REACH) else {
            return self.unfollowed.push(point.z.clone());
        };

        let (points, ends) = both_ways(seed, |start| one_way(&mut curve, start));
        let widths = [0, 1].map(|k| system.domain[system.n + k].width());
        let mut tests = CurveTests {
            kind,
            is_map: system.kind == bifurca_model::Kind::Map,
            oriented: Vec::new(),
            widths,
            n: system.n,
        };
        let Some(samples) = system.work.attempt(|| scanned(&mut curve, &mut tests, points)) else {
            return;
        };
        self.add_special_points(system, &tests, &samples);
        let end_kinds = [0, samples.len() - 1].map(|at| tests.end(&samples, at));
        let signs = samples.iter().map(|sample| sample.reading.as_ref()[0].sign()).collect();
        let points = samples.into_iter().map(|sample| sample.point).collect();
        self.curves.push(BifurcationCurve { kind, points, ends, signs, defining, face, end_kinds });
        system.work.advance(Stage::Curves, 1);
    }

    fn add_special_points(
        &mut self,
        system: &System,
        tests: &CurveTests,
        samples: &[Sample<Reading>],
    ) {
        for (at, sample) in samples.iter().enumerate() {
            let (Some(kind), z) = (tests.special(samples, at), &sample.point.y[..system.n + 2])
            else {
                continue;
            };
            if !self
                .special
                .iter()
                .any(|known| known.0 == kind && are_near(system, &known.1, z, SAME_SPECIAL_POINT))
            {
                self.special.push((kind, z.to_vec()));
            }
        }
    }

    /// Joins curves to the special points at which they end.
    fn finish(mut self, system: &System) -> Self {
        // Where a fold curve touches a transcritical one its coefficient is zero too, with no cusp.
        let touching: Vec<Vec<f64>> = self
            .special
            .iter()
            .filter(|point| point.0 == SpecialKind::DegenerateTranscritical)
            .map(|point| point.1.clone())
            .collect();
        self.special.retain(|(kind, z)| {
            *kind != SpecialKind::Cusp
                || !touching.iter().any(|other| are_near(system, other, z, AT_SPECIAL_POINT))
        });
        for curve in &mut self.curves {
            for side in 0..2 {
                let at = side * (curve.points.len() - 1);
                let Point { y: end, tangent, .. } = &mut curve.points[at];
                if matches!(curve.ends[side], Ending::Range | Ending::Closed) {
                    continue;
                }
                let n = system.n;
                let is_inside = (n..n + 2).all(|k| {
                    let range = system.domain[k];
                    (range.at(AT_SPECIAL_POINT)..range.at(1.0 - AT_SPECIAL_POINT)).contains(&end[k])
                });
                let reached = self
                    .special
                    .iter()
                    .find(|point| are_near(system, &point.1, end, AT_SPECIAL_POINT));
                match (reached, curve.end_kinds[side].filter(|_| is_inside)) {
                    (Some((_, z)), _) => end[..z.len()].copy_from_slice(z),
                    (None, Some(kind)) => {
                        // A Hopf curve is smooth in ω², so its tangent gives the rest of the way.
                        let rest = -end[n + 2] / tangent[n + 2];
                        if kind == SpecialKind::DoubleZero
                            && curve.kind == CurveKind::Hopf
                            && rest.abs() * scaled_max(tangent, &system.coarse_scale(end))
                                < AT_SPECIAL_POINT
                        {
                            add_scaled(&mut end[..n + 2], rest, tangent);
                        }
                        system.workspace().snap(&mut end[..n + 2]);
                        self.special.push((kind, end[..n + 2].to_vec()));
                    }
                    (None, None) => continue,
                }
                curve.ends[side] = Ending::Junction;
            }
        }
        self
    }
}

/// The kind of curve through a bifurcation, with its defining system. A degenerate one has none.
fn locus_of<'a>(
    system: &'a System,
    point: &Bifurcation,
    varied: usize,
) -> Option<(CurveKind, Locus<'a>)> {
    let mut workspace = system.workspace();
    workspace.enter_face_of(&point.z);
    let sizes =
        point.conditions.v.iter().zip(&system.natural).map(|(v, natural)| v.l1_norm() / natural);
    let least = PRESENT_COMPONENT * sizes.clone().fold(0.0, f64::max);
    let across = sizes.zip(&workspace.face.pinned).any(|(size, &pinned)| pinned && size > least);
    let branching = if across { Defining::Transverse } else { Defining::Unfolded(varied) };
    let (kind, defining) = match point.kind {
        PointKind::Fold => (CurveKind::Fold, Defining::Fold),
        PointKind::Hopf => (CurveKind::Hopf, Defining::Hopf),
        PointKind::Transcritical => (CurveKind::Transcritical, branching),
        PointKind::Pitchfork => (CurveKind::Pitchfork, branching),
        _ => return None,
    };
    Some((kind, Locus { workspace, defining }))
}

fn one_way(curve: &mut Dense<Locus>, start: Point) -> (Vec<Point>, Ending) {
    let (system, defining) = (curve.equations.workspace.system, curve.equations.defining);
    let (n, mut highest) = (system.n, start.y[system.n + 2]);
    let (points, end) =
        trace(curve, start, &system.limits(STEPS_ACROSS_RECTANGLE), None, |tracer, points| {
            if system.closes_round(tracer.curve, points) {
                return Some(Ending::Closed);
            }
            let y = &points.last()?.y;
            highest = highest.max(y[n + 2]);
            match defining {
                // The frequency vanishes at a Bogdanov–Takens point; beyond it lie neutral saddles.
                Defining::Hopf if y[n + 2] < NO_FREQUENCY * highest => Some(Ending::Junction),
                Defining::Unfolded(_)
                    if !tracer.curve.equations.workspace.snap(&mut y[..n + 2].to_vec()) =>
                {
                    points.pop();
                    Some(Ending::Junction)
                }
                _ if scaled_max(y, &system.natural) > SWAMPING => Some(Ending::Unbounded),
                _ => (points.len() > MOST_POINTS).then_some(Ending::TooLong),
            }
        });
    (points, end.unwrap_or_else(|end| Ending::of_trace(end, n)))
}

/// The points with their readings, and with one more at each zero of a test function.
fn scanned(
    curve: &mut Dense<Locus>,
    tests: &mut CurveTests,
    points: Vec<Point>,
) -> Vec<Sample<Reading>> {
    let work = &curve.equations.workspace.system.work;
    let read =
        |point: Point| work.attempt(|| tests.read(curve, &point)).map(|reading| (point, reading));
    let read: Vec<_> = points.into_iter().map_while(read).collect();
    let mut samples = scan(curve, tests, read);
    // Beside a singular point the locator may fail, and leave a point that is only interpolated.
    let (workspace, mut places, count) = (&mut curve.equations.workspace, 0.., samples.len());
    samples.retain(|sample| {
        let is_end = places.next().is_some_and(|at| at == 0 || at + 1 == count);
        is_end || workspace.snap(&mut sample.point.y[..tests.n + 2].to_vec())
    });
    samples
}
