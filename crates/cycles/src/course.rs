//! What a branch has been doing, as far as that tells where it is going: whether its period or its
//! size grows while the parameter settles, and where the parameter has turned back.

use bifurca_bifurcation::Bifurcation;
use bifurca_continuation::{Point, Segment};
use bifurca_numerics::scaled_max;

use crate::CycleEnd;
use crate::collocation::Collocation;
use crate::coordinates::Clock;
use crate::loops::{Growth, Loop, passes_a_focus};
use crate::orbit::Orbit;
use crate::seed::Seed;
use crate::tolerance::branch::{
    BOUNDLESS, FAR_OUT, LEAST_TURN, LEVEL, LONGEST_PERIOD, MESH_JITTER, NEARLY_LEVEL, PERIOD_GROWTH,
};

/// A branch that winds is drawn for this many turns of the parameter.
const DRAWN_TURNS: usize = 4;

#[derive(Clone)]
pub(crate) struct Course {
    first_period: f64,
    /// Orbits of rising period, each with the least and the greatest parameter since.
    earlier: Vec<(Orbit, [f64; 2])>,
    /// After each mesh, the parameter and the orbit's size in natural sizes.
    sizes: Vec<[f64; 2]>,
    /// The parameter where it has turned back, since the period last fell.
    turns: Vec<f64>,
    /// After how many of those the branch is next tested for winding.
    next_test: usize,
}

impl Course {
    pub fn new(seed: &Seed) -> Self {
        let (earlier, sizes, turns) = Default::default();
        Self { first_period: seed.orbit.period(), earlier, sizes, turns, next_test: DRAWN_TURNS }
    }

    /// Takes note of the points on one mesh, the last of which is the orbit.
    pub fn note(&mut self, curve: &mut Collocation, orbit: &Orbit, points: &[&Point]) {
        let (coordinates, last) = (curve.coordinates, orbit.point.y.len() - 1);
        let peaks = Seed { coordinates: coordinates.clone(), orbit: orbit.clone() }.peaks();
        self.sizes.push([orbit.parameter(), scaled_max(&peaks, &coordinates.system.natural)]);
        if coordinates.clock != Clock::Free {
            return;
        }
        if orbit.period() < points[0].y[last - 1] {
            (self.earlier, self.turns, self.next_test) = (Vec::new(), Vec::new(), DRAWN_TURNS);
        }
        for (&from, &to) in points.iter().zip(&points[1..]) {
            for (_, [low, high]) in &mut self.earlier {
                (*low, *high) = (low.min(to.y[last]), high.max(to.y[last]));
            }
            if from.tangent[last] * to.tangent[last] < 0.0 {
                let (segment, sense) = (Segment::new(curve, from, to), from.tangent[last].signum());
                let heights =
                    (0..=64).map(|k| sense * segment.coordinate(last, f64::from(k) / 64.0));
                self.turns.push(sense * heights.fold(f64::MIN, f64::max));
            }
        }
        let is_far = |(other, _): &(Orbit, _)| PERIOD_GROWTH * other.period() < orbit.period();
        self.earlier.drain(..self.earlier.iter().rposition(is_far).unwrap_or(0));
        // A few to each such growth are enough.
        if self
            .earlier
            .last()
            .is_none_or(|own| PERIOD_GROWTH.powf(0.2) * own.0.period() < orbit.period())
        {
            self.earlier.push((orbit.clone(), [orbit.parameter(); 2]));
        }
    }

    /// The growth of the period that has led to this orbit, if there has been enough to judge by.
    fn growth<'g, 'a>(&'g self, seed: &'g Seed<'a>) -> Option<Growth<'g, 'a>> {
        let (earlier, [low, high]) = self.earlier.first()?;
        let movement = (high - low) / seed.coordinates.system.range().width();
        (PERIOD_GROWTH * earlier.period() < seed.orbit.period()).then_some(Growth {
            earlier,
            seed,
            movement,
        })
    }

    /// The loop through equilibria that the orbit has all but become.
    pub fn closed_loop(&self, seed: &Seed, equilibria: &[Bifurcation]) -> Option<Loop> {
        let growth = self.growth(seed)?;
        // A branch that has crawled for long need not be so exactly level.
        let level = LEVEL * (self.sizes.len() as f64 / 12.0).clamp(1.0, 10.0);
        let at_bifurcation =
            || growth.towards_a_fold(equilibria).or_else(|| growth.towards_a_threshold(equilibria));
        growth.towards_saddles(level).or_else(at_bifurcation)
    }

    /// Whether each swing of the parameter has been shorter than the one before.
    pub fn winds(&self) -> bool {
        let last = &self.turns[self.turns.len().saturating_sub(DRAWN_TURNS)..];
        last.len() == DRAWN_TURNS
            && last.windows(3).all(|at| (at[2] - at[1]).abs() < (at[1] - at[0]).abs())
    }

    /// Whether it winds, round a focus. After one yes, the next takes twice as many turns.
    pub fn has_begun_to_wind(&mut self, seed: &Seed) -> bool {
        let least = LEAST_TURN * seed.coordinates.system.range().width();
        let has = self.turns.len() >= self.next_test
            && self.winds()
            && matches!(self.turns[..], [.., a, b] if (b - a).abs() > least)
            && passes_a_focus(seed);
        self.next_test = if has { 2 * self.turns.len() } else { self.next_test };
        has
    }

    /// The loop that the turns tend to. Round a saddle-focus they shrink in a fixed ratio, so
    /// Aitken's extrapolation of any three gives their limit; two in a row must agree.
    pub fn limit_of_turns(&self, seed: &Seed) -> Option<Loop> {
        let [.., a, b, c, d] = self.turns[..] else { return None };
        let limit = |a: f64, b: f64, c: f64| c - (c - b).powi(2) / (c - 2.0 * b + a);
        let gap = (limit(b, c, d) - limit(a, b, c)).abs() / seed.coordinates.system.range().width();
        (gap < LEVEL).then(|| self.growth(seed)?.towards_saddles_at(limit(b, c, d)))?
    }

    /// Ends a branch whose size grows without limit, or whose period is too long to go on with.
    /// The size must grow a hundredfold from far out, while the parameter all but stands still:
    /// a canard explosion has stopped by then.
    pub fn runs_away(&self, seed: &Seed) -> Option<CycleEnd> {
        let &[parameter, size] = self.sizes.last()?;
        let level = NEARLY_LEVEL * (size / BOUNDLESS).clamp(1.0, 100.0);
        let is_level = |[other, _]: &&[f64; 2]| {
            let width = seed.coordinates.system.range().width();
            (other - parameter).abs() < (level * width).max(MESH_JITTER * parameter.abs())
        };
        let &[_, before] = self.sizes.iter().rev().take_while(is_level).last()?;
        if size > 100.0 * before.max(FAR_OUT) {
            return Some(CycleEnd::Unbounded);
        }
        (seed.orbit.period() > LONGEST_PERIOD * self.first_period).then_some(CycleEnd::LongPeriod)
    }
}
