//! The curves in two parameters on which cycles bifurcate, and those of connecting orbits.
//!
//! They start from the bifurcations along cuts through the rectangle, and from the points of codimension two at
//! which they are born. Each is a [`locus::Locus`] for the one tracer.

mod births;
mod connections;
mod critical_cycles;
mod cuts;
mod ends;
mod following;
mod locus;
mod multipliers;
mod saddle;

use bifurca_base::Stage;
use bifurca_bifurcation::{Curves, SpecialKind, System};
use bifurca_continuation::{Start, joined};
use bifurca_dynamics::Dynamics;
use bifurca_model::{Interval, Variation};
use rayon::prelude::*;

use crate::coordinates::{Atlas, Clock, Coordinates, Kept};
use crate::family::intervals_in_a_second;
use crate::link::{Connecting, Link};
use crate::tolerance::plane::{ON_KNOWN_CURVE, SAME_POINT, STANDING};
use crate::{CycleEnd, EventKind, Scope};
use critical_cycles::{CriticalCycle, CriticalCycles};
pub use cuts::{Cut, StableCycle};
use following::{Findings, follow};
pub use locus::Station;
use locus::{Locus, distance};

/// The usual work on one core: for one way along a curve, and along one of cycles that are unstable anyway.
const CURVE_SECONDS: [f64; 2] = [2.0, 0.4];
/// Curves lead to points at which more are born, through so many generations.
const GENERATIONS: usize = 4;
/// The same for all the curves of one kind. Those of a chaotic region have no end.
const KIND_SECONDS: f64 = 5.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum CycleCurveKind {
    /// A population that is absent from the cycle begins to grow on it.
    Invasion,
    Transcritical,
    Pitchfork,
    Fold,
    Doubling,
    Torus,
    Homoclinic,
    Heteroclinic,
}

impl CycleCurveKind {
    fn of(event: EventKind, of_absent: bool) -> Option<Self> {
        Some(match event {
            EventKind::Transcritical if of_absent => Self::Invasion,
            EventKind::Transcritical => Self::Transcritical,
            EventKind::Pitchfork => Self::Pitchfork,
            EventKind::Fold => Self::Fold,
            EventKind::PeriodDoubling => Self::Doubling,
            EventKind::Torus => Self::Torus,
            _ => return None,
        })
    }
}

#[derive(Debug, Clone)]
pub struct CycleCurve {
    pub kind: CycleCurveKind,
    /// As for a [`crate::CyclePoint`]; 0 for a connection.
    pub turns: usize,
    pub points: Vec<Station>,
    pub ends: [CycleEnd; 2],
    /// In intervals that were linearised.
    work: usize,
}

/// A guess at a point of a curve.
#[derive(Debug, Clone)]
enum Shape {
    Cycle(Kept, CriticalCycle),
    Connection(Link),
}

impl Shape {
    /// A connection whose curve may run any way, with either parameter held.
    fn along_second(link: Link) -> Vec<Self> {
        let held = |k: usize| {
            let mut own = link.clone();
            own.tangent[link.orbit.profile.first_number() + k] = 1.0;
            Self::Connection(own)
        };
        [1, 0].map(held).into()
    }

    fn kept(&self) -> &Kept {
        match self {
            Self::Cycle(kept, _) => kept,
            Self::Connection(own) => &own.kept,
        }
    }

    fn kind(&self) -> (CycleCurveKind, usize) {
        match self {
            Self::Cycle(_, own) => (own.kind, own.orbit.turns),
            Self::Connection(own) if own.is_homoclinic => (CycleCurveKind::Homoclinic, 0),
            Self::Connection(_) => (CycleCurveKind::Heteroclinic, 0),
        }
    }
}

/// Where a curve may start.
struct Beginning {
    /// The first that leads to it is taken.
    guesses: Vec<Shape>,
    /// The place, if a curve is known to be there.
    known: Option<[f64; 2]>,
    /// Whether its cycle is unstable on both sides.
    is_lesser: bool,
}

/// A bifurcation from which no curve was followed.
#[derive(Debug, Clone, Copy)]
pub struct Unfollowed {
    pub place: [f64; 2],
    /// Whether its cycle is unstable on both sides.
    pub is_lesser: bool,
    /// Whether that was for want of work.
    pub is_waiting: bool,
}

impl Beginning {
    fn left(&self, is_waiting: bool) -> Option<Unfollowed> {
        self.known.map(|place| Unfollowed { place, is_lesser: self.is_lesser, is_waiting })
    }

    fn hoped(guesses: Vec<Shape>) -> Self {
        Self { guesses, known: None, is_lesser: false }
    }
}

pub struct Plane<'a> {
    atlas: Atlas<'a>,
    vary: [Variation; 2],
    equilibria: &'a Curves,
    scope: Scope,
    pub curves: Vec<CycleCurve>,
    /// Each with the turns of its cycle.
    pub special: Vec<(SpecialKind, usize, Station)>,
    pub unfollowed: Vec<Unfollowed>,
    pub cuts: Vec<Cut>,
}

/// What comes of the beginnings of one kind.
#[derive(Default)]
struct Growth {
    curves: Vec<(CycleCurve, Vec<Findings>)>,
    unfollowed: Vec<Unfollowed>,
}

impl<'a> Plane<'a> {
    /// With the curves that are born from these equilibria. The dynamics has the first parameter of `system` open.
    pub fn new(
        dynamics: &'a Dynamics,
        system: &'a System,
        equilibria: &'a Curves,
        scope: Scope,
    ) -> Self {
        let vary = [0, 1]
            .map(|k| Variation { parameter: system.varied[k], range: system.domain[system.n + k] });
        let (curves, special, unfollowed, cuts) = Default::default();
        let mut plane = Self {
            atlas: Atlas::in_plane(dynamics, system),
            vary,
            equilibria,
            scope,
            curves,
            special,
            unfollowed,
            cuts,
        };
        plane.grow(births::births(&plane.atlas, equilibria));
        plane
    }

    /// Adds the curves that cross these lines, each given by the parameter that is held and its value.
    pub fn cut(&mut self, lines: &[(usize, f64)]) {
        let (model, work) = (self.atlas.dynamics.model, &self.atlas.system.work);
        let cut = |&line: &(usize, f64)| {
            work.attempt(|| Cut::new(model, self.vary, line, self.scope, work))
        };
        let cuts: Vec<Cut> = lines.par_iter().with_max_len(1).filter_map(cut).collect();
        self.grow(cuts.iter().flat_map(|own| own.beginnings(self.atlas.system)).collect());
        self.cuts.extend(cuts);
    }

    fn ranges(&self) -> [Interval; 2] {
        self.vary.map(|own| own.range)
    }

    /// The most turns of a cycle that is followed.
    pub fn longest(&self) -> usize {
        let sought =
            if Clock::of(self.atlas.dynamics) == Clock::Free { 1 } else { self.scope.periods };
        sought.max(1 << self.scope.doublings)
    }

    /// Those of the points of codimension two.
    fn places(&self) -> Vec<[f64; 2]> {
        let n = self.atlas.system.n;
        let at_rest = self.equilibria.special.iter().map(|(_, z)| [z[n], z[n + 1]]);
        at_rest.chain(self.special.iter().map(|own| own.2.parameters)).collect()
    }

    /// The turns of a free flow's cycle depend on how it was come by, and tell no curves apart.
    fn family(&self, (kind, turns): (CycleCurveKind, usize)) -> (CycleCurveKind, usize) {
        (kind, if Clock::of(self.atlas.dynamics) == Clock::Free { 0 } else { turns })
    }

    fn grow(&mut self, mut beginnings: Vec<Beginning>) {
        let longest = self.longest();
        for _ in 0..GENERATIONS {
            let key = |own: &Beginning| own.guesses.first().map(|own| self.family(own.kind()));
            let turns = |own: &Beginning| own.guesses.first().map_or(0, |own| own.kind().1);
            beginnings.retain(|own| own.known.is_some() || turns(own) <= longest);
            beginnings.sort_by_key(|own| (key(own), own.is_lesser, turns(own)));
            let groups = Vec::from_iter(beginnings.chunk_by(|a, b| key(a) == key(b)));
            let grown: Vec<Growth> =
                groups.par_iter().with_max_len(1).map(|own| self.grown(own)).collect();
            beginnings.clear();
            for Growth { curves, unfollowed } in grown {
                self.unfollowed.extend(unfollowed);
                for (curve, findings) in curves {
                    for Findings { special, born } in findings {
                        special
                            .into_iter()
                            .for_each(|(kind, at)| self.add_special(kind, curve.turns, at));
                        beginnings.extend(born);
                    }
                    self.curves.push(curve);
                }
            }
        }
        self.join_ends();
        self.join_tongues();
        let places = std::mem::take(&mut self.unfollowed);
        self.unfollowed = places.into_iter().filter(|own| !self.has_curve_at(own.place)).collect();
    }

    /// Whether a curve passes here. A bifurcation that cannot be taken up is then most likely on it.
    pub fn has_curve_at(&self, parameters: [f64; 2]) -> bool {
        let place = Station { parameters, ..Station::default() };
        let mut steps = self.curves.iter().flat_map(|own| own.points.windows(2));
        steps.any(|pair| {
            place.beside(&self.ranges(), [&pair[0], &pair[1]], f64::EPSILON).1[0]
                < ON_KNOWN_CURVE[0]
        })
    }

    fn add_special(&mut self, kind: SpecialKind, turns: usize, at: Station) {
        let (ranges, n) = (self.ranges(), self.atlas.system.n);
        let is_same = |other: SpecialKind, place: [f64; 2]| {
            other == kind && distance(&ranges, place, at.parameters) < SAME_POINT
        };
        let is_known = self.special.iter().any(|own| is_same(own.0, own.2.parameters))
            || self.equilibria.special.iter().any(|(other, z)| is_same(*other, [z[n], z[n + 1]]));
        self.special.extend((!is_known).then_some((kind, turns, at)));
    }

    fn grown(&self, beginnings: &[Beginning]) -> Growth {
        let mut growth = Growth::default();
        for beginning in beginnings.iter().take_while(|_| !self.atlas.system.work.is_cancelled()) {
            let mut take_up = |guess: &Shape| {
                let coordinates = [0; 2].map(|_| self.atlas.with(guess.kept().clone()));
                match guess {
                    Shape::Cycle(_, cycle) => self.take_up::<CriticalCycles>(
                        &coordinates,
                        cycle.settled(&coordinates[0])?,
                        (guess, beginning),
                        &mut growth,
                    ),
                    Shape::Connection(link) => self.take_up::<Connecting>(
                        &coordinates,
                        link.clone().settled(&coordinates[0])?,
                        (guess, beginning),
                        &mut growth,
                    ),
                }
            };
            if beginning.guesses.iter().find_map(&mut take_up).is_none() {
                growth.unfollowed.extend(beginning.left(false));
            }
        }
        growth
    }

    /// Follows the curve through a point unless it is known, both ways at once and with coordinates for each. None if
    /// the point is on no curve in the rectangle.
    fn take_up<'c, L: Locus<'c>>(
        &self,
        coordinates: &'c [Coordinates; 2],
        start: L::Shape,
        (guess, beginning): (&Shape, &Beginning),
        growth: &mut Growth,
    ) -> Option<()> {
        let ((mut curve, point), ranges, (kind, turns)) =
            (L::through(&coordinates[0], &start)?, self.ranges(), guess.kind());
        let here = curve.read(&point).station;
        let is_inside = ranges.iter().zip(here.parameters).all(|(range, own)| range.contains(own));
        // A guess of some size may have shrunk to the orbit that it was to be born from.
        (is_inside && !here.is_spurious && here.vanishing[0][0] > f64::EPSILON).then_some(())?;
        let all = self.curves.iter().chain(growth.curves.iter().map(|own| &own.0));
        let alike = Vec::from_iter(
            all.filter(|own| self.family((own.kind, own.turns)) == self.family((kind, turns))),
        );
        let passes = |pair: &[Station]| {
            let [place, traits] =
                here.beside(&ranges, [&pair[0], &pair[1]], ON_KNOWN_CURVE[0] / ON_KNOWN_CURVE[1]).1;
            place < ON_KNOWN_CURVE[0] && traits < ON_KNOWN_CURVE[1]
        };
        if alike.iter().any(|own| own.points.windows(2).any(passes)) {
            return Some(());
        }
        let allowance = |seconds: f64| {
            (self.scope.effort * seconds * intervals_in_a_second(guess.kept().len())) as usize
        };
        if alike.iter().map(|own| own.work).sum::<usize>() > allowance(KIND_SECONDS) {
            growth.unfollowed.extend(beginning.left(true));
            return Some(());
        }
        let (allowance, known, back) = (
            allowance(CURVE_SECONDS[usize::from(beginning.is_lesser)]),
            self.places(),
            start.clone().reversed(),
        );
        let (ahead, behind) = rayon::join(
            || follow::<L>(&coordinates[0], start, allowance, &known),
            || follow::<L>(&coordinates[1], back, allowance, &known),
        );
        let mut findings = vec![ahead.findings];
        let (points, ends) = joined((ahead.stations, ahead.end), || {
            findings.push(behind.findings);
            (behind.stations, behind.end)
        });
        // In a conservative system a whole family of cycles is critical at one place.
        let stands =
            points.iter().all(|own| distance(&ranges, own.parameters, here.parameters) < STANDING);
        if stands && ends.iter().all(|own| !matches!(own, CycleEnd::Stalled | CycleEnd::TooLong)) {
            return Some(());
        }
        (points.len() > 2 && !stands).then(|| {
            let work = coordinates.iter().map(|own| own.work.spent()).sum();
            growth.curves.push((CycleCurve { kind, turns, points, ends, work }, findings));
            self.atlas.system.work.advance(Stage::Curves, 1);
        })
    }
}
