//! The defining system of a curve of cycles with a multiplier on the unit circle: collocation in two parameters,
//! and one test of the multipliers.
//!
//! The cycles make a surface. A Newton step is any step onto it, plus as much of its direction φ across the curve
//! as makes the test zero. So the test is needed only along two directions, where differences give its slope, and
//! the system is no larger than that of one cycle.

use bifurca_base::Estimate;
use bifurca_bifurcation::{SpecialKind, System};
use bifurca_continuation::{Corrector, Curve, Equations, Point, Start, normal_to, point_near};
use bifurca_numerics::{Determinant, add_scaled, scaled_norm};

use super::locus::{Locus, Reading, Station};
use super::multipliers::Spectrum;
use super::{Beginning, CycleCurveKind, Shape};
use crate::collocation::Collocation;
use crate::coordinates::{Clock, Coordinates, Kept};
use crate::floquet::{Multiplier, nearest};
use crate::normal_form::cubic_growth;
use crate::orbit::{MOST_INTERVALS_PER_TURN, Orbit};
use crate::passage::Passage;
use crate::record::leaves;
use crate::tolerance::branch::{BOUNDLESS, TOWARDS_BIRTH};
use crate::tolerance::orbit::{ABSENT, GUESS_REACH, NEARBY, ROUGH_GUESS_REACH, TOO_COARSE};
use crate::tolerance::plane::{
    DIFFERENCE, FAINT_CHANGE, FINER, FIRST_SIZES, ON_CURVE, VANISHES, VANISHING, VERTICAL,
};
use crate::{CycleEnd, CyclePoint};

/// Newton's method converges within so many steps, or not at all.
const APPROACHES: usize = 10;

#[derive(Debug, Clone)]
pub(super) struct CriticalCycle {
    pub kind: CycleCurveKind,
    pub orbit: Orbit,
}

impl Start for CriticalCycle {
    fn reversed(mut self) -> Self {
        self.orbit.point = self.orbit.point.reversed();
        self
    }
}

impl CriticalCycle {
    /// The exact one near a rough one, on a mesh of its own. Without a tangent it is the nearest.
    pub fn settled(&self, coordinates: &Coordinates) -> Option<Self> {
        let (mut curve, Point { y, tangent, .. }) =
            (CriticalCycles::new(coordinates, self), &self.orbit.point);
        let scale = Curve::scale(&mut curve, y);
        let point = match tangent.is_empty() {
            true => point_near(&mut curve, y, GUESS_REACH),
            false => curve.approached(y.clone(), &normal_to(tangent, &scale), &scale),
        };
        curve.remeshed(&point?)
    }

    /// With the populations that are only rounding made absent.
    pub fn on_its_face(mut self, system: &System, kept: &Kept) -> Self {
        let count = self.orbit.count();
        for (k, &(i, _)) in
            kept.iter().enumerate().filter(|(_, own)| !own.1 && system.domain[own.0].low == 0.0)
        {
            let values = &mut self.orbit.point.y[k..count];
            if values.iter().step_by(kept.len()).all(|own| own.abs() < ABSENT * system.natural[i]) {
                values.iter_mut().step_by(kept.len()).for_each(|own| *own = 0.0);
            }
        }
        self
    }

    /// Guesses of some sizes in the direction of the tangent.
    pub fn beside(self, coordinates: &Coordinates) -> Vec<Shape> {
        let (Point { y, tangent, .. }, r) = (&self.orbit.point, coordinates.dimension());
        let length = (0..self.orbit.count())
            .map(|j| tangent[j].abs() / coordinates.size(j % r, y[j]))
            .fold(0.0, f64::max);
        let guess = |size: f64| {
            let mut own = self.clone();
            add_scaled(&mut own.orbit.point.y, size / length, tangent);
            Shape::Cycle(coordinates.kept.clone(), own)
        };
        FIRST_SIZES.map(guess).into()
    }
}

pub(super) struct CriticalCycles<'a> {
    reference: CriticalCycle,
    cycles: Collocation<'a>,
    /// The same equations, for reading multipliers while those keep their factors.
    probe: Collocation<'a>,
    /// Where it was linearised, and the test there.
    at: Vec<f64>,
    test: f64,
    /// φ, and the slope of the test along it.
    across: Vec<f64>,
    slope: f64,
    /// The normal of the hyperplane that φ is in. Within one correction the slope hardly changes.
    normal: Vec<f64>,
    /// The step by which slopes are taken.
    difference: f64,
    /// The direction of the parameters at the first point that was read, against which a cusp turns back.
    heading: Option<[f64; 2]>,
}

impl<'a> CriticalCycles<'a> {
    fn new(coordinates: &'a Coordinates, reference: &CriticalCycle) -> Self {
        let [mut cycles, probe] = [0; 2].map(|_| Collocation::new(coordinates, &reference.orbit));
        // Almost any row will do until φ is known.
        let scale = Curve::scale(&mut cycles, &reference.orbit.point.y);
        cycles.across =
            scale.iter().zip(1..).map(|(size, j)| (0.3 + f64::from(3 * j).cos()) / size).collect();
        Self {
            reference: reference.clone(),
            cycles,
            probe,
            at: Vec::new(),
            test: f64::NAN,
            across: Vec::new(),
            slope: f64::NAN,
            normal: Vec::new(),
            difference: DIFFERENCE[0],
            heading: None,
        }
    }

    fn multipliers(&mut self, y: &[f64]) -> Vec<Multiplier> {
        self.probe.residual(y, &mut y.to_vec());
        self.probe.multipliers(y).unwrap_or_default()
    }

    fn slope_along(&mut self, direction: &[f64]) -> f64 {
        let step = self.difference / self.cycles.reach(direction);
        if step.is_infinite() {
            return 0.0;
        }
        let (is_central, here) = (self.difference > DIFFERENCE[0], self.test);
        let kind = self.reference.kind;
        let mut test = |step: f64| kind.test(&self.multipliers_along(direction, step));
        if is_central {
            (test(step) - test(-step)) / (2.0 * step)
        } else {
            (test(step) - here) / step
        }
    }

    fn multipliers_along(&mut self, direction: &[f64], step: f64) -> Vec<Multiplier> {
        let mut y = self.at.clone();
        add_scaled(&mut y, step, direction);
        self.multipliers(&y)
    }

    /// Whether the point at which it was linearised is what a zero of its test suggests. A multiplier 1 is a fold if the
    /// surface is vertical over the parameters, and otherwise a branch point. A double multiplier is a resonance if it
    /// is a complex pair on one side of the curve, as a Jordan block is.
    fn bears_out(&mut self, kind: SpecialKind, point: &Point) -> bool {
        use {CycleCurveKind::*, SpecialKind::*};
        let (scale, first, across) =
            (Curve::scale(self, &point.y), self.first_parameter(), self.across.clone());
        match (self.reference.kind, kind) {
            (Doubling, FoldFlip) | (Torus, FoldTorus) => {
                let [[a, b], [c, d]] = [&point.tangent, &across].map(|own| {
                    [first, first + 1].map(|j| own[j] / scale[j] / scaled_norm(own, &scale))
                });
                (a * d - b * c).abs() < VERTICAL * (a * a + b * b + c * c + d * d)
            }
            (Fold | Doubling, Resonance(order)) => [-1.0, 1.0].into_iter().any(|side| {
                let all = self.multipliers_along(&across, side * DIFFERENCE[1]);
                nearest(&all, if order == 1 { 1.0 } else { -1.0 })
                    .is_some_and(|own| own.0.direction.im.abs() > DIFFERENCE[1])
            }),
            _ => true,
        }
    }

    /// A solution on the surface. Rounding must give an absent population nothing to grow from.
    fn solve_on_surface(&mut self, right: &mut [f64]) {
        self.cycles.solve(right);
        let absent = self.cycles.absent.iter().cycle();
        right[..self.cycles.count]
            .iter_mut()
            .zip(absent)
            .filter(|own| *own.1)
            .for_each(|own| *own.0 = 0.0);
    }

    /// The point of the curve in a hyperplane. The test of a small orbit means little off the surface, so each of the
    /// first corrections starts on that.
    fn approached(&mut self, mut y: Vec<f64>, normal: &[f64], scale: &[f64]) -> Option<Point> {
        for _ in 0..APPROACHES {
            y = Corrector::wandering(ROUGH_GUESS_REACH)
                .correct(&mut self.cycles, y, normal, scale)?
                .y;
            let mut step = vec![0.0; y.len()];
            self.linearise(&y, normal, scale, &mut step).then(|| self.solve(&mut step))?;
            let length = self.cycles.reach(&step);
            add_scaled(&mut y, -(GUESS_REACH / length).min(1.0), &step);
            if length < ON_CURVE {
                break;
            }
        }
        Corrector::lenient(GUESS_REACH).correct(self, y, normal, scale)
    }

    fn orbit(&self, point: &Point) -> Orbit {
        self.reference.orbit.moved(point.clone())
    }

    /// How far the orbit is from one of a shorter period, or from an equilibrium. Infinite if it cannot become one.
    fn offset(&self, orbit: &Orbit) -> f64 {
        let coordinates = self.cycles.coordinates;
        let laps = if coordinates.clock == Clock::Free { 2 } else { orbit.turns };
        let primes =
            (2..=laps).filter(|&k| laps.is_multiple_of(k) && (2..k).all(|j| !k.is_multiple_of(j)));
        primes.map(|parts| orbit.lag(coordinates, 1.0 / parts as f64)).fold(f64::INFINITY, f64::min)
    }

    fn needs(&mut self, orbit: &Orbit) -> Vec<f64> {
        orbit.needs(&self.cycles).into_iter().map(|own| FINER * own).collect()
    }

    /// The test for a cusp, where the parameters stand still and turn back, and whether they are at rest.
    fn turning(&mut self, point: &Point) -> (Estimate, Option<SpecialKind>) {
        let (scale, first) = (Curve::scale(self, &point.y), self.first_parameter());
        let motion = [first, first + 1]
            .map(|j| point.tangent[j] / scale[j] / scaled_norm(&point.tangent, &scale));
        let [x, y] = *self.heading.get_or_insert(motion);
        let (along, speed) =
            ((motion[0] * x + motion[1] * y) / x.hypot(y), motion[0].hypot(motion[1]));
        // Where the orbit shrinks, the parameters stand still as well.
        let is_cusp = self.offset(&self.orbit(point)) > VANISHING
            && speed < VANISHING * VANISHING.min(x.hypot(y));
        (Estimate::new(along, 0.0), is_cusp.then_some(SpecialKind::CycleCusp))
    }
}

impl Equations for CriticalCycles<'_> {
    const ORIENTED: bool = false;

    fn scale(&self, y: &[f64], scale: &mut [f64]) {
        Equations::scale(&self.cycles, y, scale);
    }

    fn residual(&mut self, y: &[f64], residual: &mut [f64]) {
        self.probe.residual(y, residual);
        residual[self.cycles.count + 1] =
            self.reference.kind.test(&self.probe.multipliers(y).unwrap_or_default());
    }

    fn is_cancelled(&self) -> bool {
        self.cycles.is_cancelled()
    }
}

impl Curve for CriticalCycles<'_> {
    type Equations = Self;

    fn tolerance(&self) -> f64 {
        ON_CURVE
    }

    fn equations(&mut self) -> &mut Self {
        self
    }

    fn linearise(
        &mut self,
        y: &[f64],
        normal: &[f64],
        scale: &[f64],
        residual: &mut [f64],
    ) -> bool {
        let row = self.cycles.count + 1;
        // Beside a branch point φ changes from one correction to the next.
        let is_regular = !matches!(
            self.reference.kind,
            CycleCurveKind::Transcritical | CycleCurveKind::Pitchfork
        );
        let keeps_slope = is_regular
            && self.normal == normal
            && self.difference == DIFFERENCE[0]
            && self.cycles.staleness(y) < NEARBY
            && self.slope.is_normal();
        normal.clone_into(&mut self.normal);
        if !self.cycles.linearise(y, normal, scale, residual) {
            return false;
        }
        (self.at, self.test) =
            (y.to_vec(), self.reference.kind.test(&self.cycles.multipliers(y).unwrap_or_default()));
        residual[row] = self.test;
        let mut across = Vec::from_iter((0..y.len()).map(|j| f64::from(j == row)));
        self.solve_on_surface(&mut across);
        let length = scaled_norm(&across, scale);
        across.iter_mut().for_each(|own| *own /= length);
        if !keeps_slope {
            self.slope = self.slope_along(&across);
        }
        if self.difference < DIFFERENCE[1]
            && (self.slope * self.difference / self.cycles.reach(&across)).abs() < FAINT_CHANGE
        {
            self.difference = DIFFERENCE[1];
            self.slope = self.slope_along(&across);
        }
        if self.slope.is_normal() {
            (self.cycles.across, self.across) = (normal_to(&across, scale), across);
        }
        self.slope.is_normal()
    }

    fn solve(&mut self, right: &mut [f64]) {
        let wanted = std::mem::take(&mut right[self.cycles.count + 1]);
        self.solve_on_surface(right);
        let share = (wanted - self.slope_along(right)) / self.slope;
        add_scaled(right, share, &self.across);
    }

    fn determinant(&self) -> Determinant {
        Determinant::default()
    }
}

impl<'a> Locus<'a> for CriticalCycles<'a> {
    type Shape = CriticalCycle;

    fn through(coordinates: &'a Coordinates, shape: &CriticalCycle) -> Option<(Self, Point)> {
        let (mut curve, Point { y, tangent, .. }) =
            (Self::new(coordinates, shape), &shape.orbit.point);
        let scale = Curve::scale(&mut curve, y);
        let point = Corrector::lenient(GUESS_REACH).correct(
            &mut curve,
            y.clone(),
            &normal_to(tangent, &scale),
            &scale,
        )?;
        Some((curve, point))
    }

    fn remeshed(&mut self, point: &Point) -> Option<CriticalCycle> {
        let (coordinates, mut orbit) = (self.cycles.coordinates, self.orbit(point));
        if coordinates.clock != Clock::Steps {
            orbit = orbit.remeshed(coordinates, &self.needs(&orbit));
        }
        (orbit.period() > 0.0).then_some(CriticalCycle { kind: self.reference.kind, orbit })
    }

    fn first_parameter(&self) -> usize {
        self.cycles.count + 1
    }

    fn read(&mut self, point: &Point) -> Reading {
        let (coordinates, orbit, kind) =
            (self.cycles.coordinates, self.orbit(point), self.reference.kind);
        let spectrum = Spectrum::new(kind, &self.multipliers(&point.y));
        let mut tests = spectrum.as_ref().map(Spectrum::tests).unwrap_or_default();
        tests.resize(7, (Estimate::UNKNOWN, None));
        tests.extend((kind == CycleCurveKind::Fold).then(|| self.turning(point)));
        for (_, kind) in tests.iter_mut().filter(|own| own.0.value.abs() < VANISHES) {
            *kind = kind.filter(|&own| self.bears_out(own, point));
        }
        let (tests, kinds) = tests.into_iter().unzip();
        let outline = orbit.outlined(coordinates);
        let [level, spread] = outline.moments.overall();
        let station = Station {
            parameters: [0, 1].map(|k| orbit.parameters()[k]),
            state: coordinates.variables(&Vec::from_iter(orbit.at_node(0)), orbit.parameters()),
            period: Some(outline.period),
            is_unstable: spectrum.as_ref().is_some_and(|own| own.is_unstable),
            criticality: None,
            traits: [outline.period.ln(), level, spread],
            vanishing: vec![[self.offset(&orbit).powi(2), VANISHING.powi(2)]],
            is_spurious: spectrum.is_some_and(|own| own.is_neutral_saddle()),
        };
        Reading { station, tests, kinds }
    }

    fn is_outgrown(&mut self, point: &Point) -> bool {
        let orbit = self.orbit(point);
        self.cycles.coordinates.clock != Clock::Steps
            && orbit.mesh.intervals() < MOST_INTERVALS_PER_TURN * orbit.turns
            && self.needs(&orbit).iter().any(|&need| need > TOO_COARSE)
    }

    /// No step may pass through the point where the orbit shrinks, onto a shifted copy of its own curve.
    fn room(&mut self, point: &Point) -> f64 {
        let orbit = self.orbit(point);
        TOWARDS_BIRTH * self.offset(&orbit)
            / bifurca_numerics::scaled_max(
                &self.cycles.sizes,
                &orbit.sizes(self.cycles.coordinates),
            )
    }

    fn coefficient(&mut self, point: &Point) -> Option<(Estimate, SpecialKind)> {
        let kind = match self.reference.kind {
            CycleCurveKind::Doubling => SpecialKind::GeneralizedFlip,
            CycleCurveKind::Torus => SpecialKind::Chenciner,
            _ => return None,
        };
        let lambda = Spectrum::new(self.reference.kind, &self.multipliers(&point.y))?.critical();
        (lambda.im != 0.0 || kind == SpecialKind::GeneralizedFlip).then_some(())?;
        Some((cubic_growth(self.cycles.coordinates, &self.orbit(point), lambda)?, kind))
    }

    fn end(&mut self, stretch: [&Point; 2], reach: f64) -> Option<CycleEnd> {
        let (coordinates, [before, here]) =
            (self.cycles.coordinates, stretch.map(|own| self.orbit(own)));
        let mut point =
            CyclePoint { states: here.states(coordinates), ..here.outlined(coordinates) };
        if point
            .states
            .iter()
            .any(|own| bifurca_numerics::scaled_max(own, &coordinates.system.natural) > BOUNDLESS)
        {
            return Some(CycleEnd::Unbounded);
        }
        let at_loop = || {
            let passage = (coordinates.clock == Clock::Free && here.period() > before.period())
                .then(|| Passage::of(coordinates, &here))?;
            let gaps = Vec::from_iter(passage.saddles().iter().map(|own| passage.nearest(&own.0)));
            let end = if gaps.len() > 1 { CycleEnd::Heteroclinic } else { CycleEnd::Homoclinic };
            (gaps.into_iter().reduce(f64::max)? < reach).then_some(end)
        };
        leaves(coordinates, &mut point).or_else(at_loop)
    }

    fn born(&mut self, point: &Point, kind: Option<SpecialKind>) -> Vec<Beginning> {
        use CycleCurveKind::{Doubling, Fold, Torus};
        let (coordinates, orbit) = (self.cycles.coordinates, self.orbit(point));
        // The curves of the same cycle, and that of the doubled one.
        let (same, doubled): (&[_], _) = match kind {
            None => {
                let legs = Passage::of(coordinates, &orbit).legs();
                return legs
                    .into_iter()
                    .map(|own| Beginning::hoped(Shape::along_second(own.1)))
                    .collect();
            }
            Some(SpecialKind::Resonance(1) | SpecialKind::FoldTorus) => (&[Fold, Torus], None),
            Some(SpecialKind::Resonance(2)) => (&[Doubling, Torus], Some(Torus)),
            Some(SpecialKind::FlipTorus) => (&[Doubling, Torus], None),
            Some(SpecialKind::FoldFlip) => (&[Fold, Doubling], Some(Torus)),
            Some(SpecialKind::GeneralizedFlip) => (&[], Some(Fold)),
            Some(_) => (&[], None),
        };
        let undirected = orbit.moved(Point { tangent: Vec::new(), ..point.clone() });
        // The folds of fixed points are among the curves of equilibria.
        let is_fixed = coordinates.clock == Clock::Steps && orbit.turns == 1;
        let others =
            same.iter().filter(|&&kind| kind != self.reference.kind && !(is_fixed && kind == Fold));
        let mut all = Vec::from_iter(others.map(|&kind| {
            vec![Shape::Cycle(
                coordinates.kept.clone(),
                CriticalCycle { kind, orbit: undirected.clone() },
            )]
        }));
        all.extend(doubled.map(|kind| {
            CriticalCycle { kind, orbit: orbit.doubled(coordinates) }.beside(coordinates)
        }));
        all.into_iter().map(Beginning::hoped).collect()
    }
}
