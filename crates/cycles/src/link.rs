//! A connecting orbit between saddles, which move with the parameters.
//!
//! The numbers of its profile are the parameters, then the first saddle, and then the last unless it is the same.
//! The saddles are unknowns, since near a fold they are no smooth functions of the parameters. The projections are
//! renewed at each correction and not differentiated, for that term is as small as the ends are near the saddles.
//!
//! With one parameter the only curve of solutions is that of the shifts in time. With two, a phase condition keeps
//! the orbit as near as it can be to a reference one.

use bifurca_continuation::{Corrector, Curve, Equations, Mark, Point, Start, normal_to};
use bifurca_model::Evaluator;
use bifurca_numerics::{Determinant, dot, scaled_distance};

use crate::boundary::{Condition, OpenCollocation, Profile};
use crate::connection::{Connection, Splitting};
use crate::coordinates::{Coordinates, Kept};
use crate::tolerance::connection::{
    LEAST_SHARE, LINEAR_TAIL, LOCATED_CONNECTION, NEAR_SADDLE, WIDEST_SIZE,
};
use crate::tolerance::orbit::{CORRECTED, GUESS_REACH, ROUGH_GUESS_REACH};

#[derive(Debug, Clone)]
pub(crate) struct Link {
    pub kept: Kept,
    pub orbit: Connection,
    /// Its direction along a curve, on the same mesh.
    pub tangent: Vec<f64>,
    /// Whether it returns to its saddle, up to whole turns of the angles.
    pub is_homoclinic: bool,
}

impl Start for Link {
    fn reversed(mut self) -> Self {
        self.tangent.iter_mut().for_each(|t| *t = -*t);
        self
    }
}

impl Link {
    /// A guess from a solution at these times, with its coordinates. They are logarithms only where both `saddles`
    /// allow it. Each of those is a state and then the parameters.
    pub fn between<'a>(
        like: &Coordinates<'a>,
        saddles: [&[f64]; 2],
        is_homoclinic: bool,
        times: Vec<f64>,
        state_at: impl Fn(f64) -> Vec<f64>,
    ) -> Option<(Coordinates<'a>, Self)> {
        let (system, [first, .., last]) = (like.system, &times[..]) else { return None };
        let allows = |i: usize, ceiling: f64| saddles.iter().all(|z| 0.0 < z[i] && z[i] < ceiling);
        let kept = Vec::from_iter(
            like.kept
                .iter()
                .zip(&like.ceilings)
                .map(|(&(i, log), &ceiling)| (i, log && allows(i, ceiling))),
        );
        let coordinates = match kept == like.kept {
            true => like.clone(),
            false => Coordinates::new(like.dynamics, system, kept.clone()),
        };
        let [from, to] = [(saddles[0], *first), (saddles[1], *last)]
            .map(|(z, t)| coordinates.of(&system.beside(z, &state_at(t))));
        let sizes = Vec::from_iter((0..from.len()).map(|k| coordinates.size(k, from[k])));
        let apart = |t: f64| {
            let u = coordinates.of(&state_at(t));
            scaled_distance(&u, &from, &sizes).min(scaled_distance(&u, &to, &sizes))
        };
        let middle = times.iter().copied().max_by_key(|&t| apart(t).to_bits())?;
        let numbers =
            [&saddles[0][system.n..], &from, if is_homoclinic { &[] } else { &to }].concat();
        let profile = Profile::new(times.iter().map(|t| t - middle).collect(), &numbers, |z| {
            coordinates.of(&state_at(middle + z))
        });
        let tangent = vec![0.0; profile.y.len()];
        let orbit =
            Connection { from, to, profile, sizes, anchor: (0, 0.0), wall: None, steep: false };
        Some((coordinates, Self { kept, orbit, tangent, is_homoclinic }))
    }

    /// There are so many.
    pub fn parameters(&self, count: usize) -> &[f64] {
        &self.orbit.profile.numbers()[..count]
    }

    /// The index in y of the first saddle and of the last.
    fn saddles(&self) -> [usize; 2] {
        let (r, length) = (self.kept.len(), self.orbit.profile.y.len());
        [length - if self.is_homoclinic { r } else { 2 * r }, length - r]
    }

    /// Another point on the same mesh.
    pub fn moved(&self, Point { y, tangent, .. }: &Point) -> Self {
        let (old, mut orbit) = (&self.orbit.profile.y, self.orbit.clone());
        for (saddle, at) in [&mut orbit.from, &mut orbit.to].into_iter().zip(self.saddles()) {
            saddle.iter_mut().zip(at..).for_each(|(u, j)| *u = y[j] + (*u - old[j]));
        }
        orbit.profile.y.clone_from(y);
        Self { orbit, tangent: tangent.clone(), kept: self.kept.clone(), ..*self }
    }

    pub fn swings(&self) -> Vec<f64> {
        let (r, profile) = (self.kept.len(), &self.orbit.profile);
        let swing = |k: usize| {
            let values = profile.y[k..profile.first_number()].iter().step_by(r).copied();
            values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
        };
        (0..r).map(swing).collect()
    }

    /// The largest swing, in the coordinate's own size.
    pub fn size(&self, coordinates: &Coordinates) -> f64 {
        self.swings()
            .iter()
            .zip(&self.orbit.from)
            .enumerate()
            .map(|(k, (swing, &u))| swing / coordinates.size(k, u))
            .fold(0.0, f64::max)
    }

    /// Those of its saddles, if they are hyperbolic and leave the orbit one condition to meet.
    pub fn splittings(&self, coordinates: &Coordinates) -> Option<[Splitting; 2]> {
        let Connection { from, to, profile, sizes, .. } = &self.orbit;
        let at = |state| Splitting::at(&coordinates.field, sizes, state, profile.numbers(), false);
        let first = at(from)?;
        let last = if self.is_homoclinic { first.clone() } else { at(to)? };
        let is_saddle = matches!(first.dimensions, [stable, 0, unstable] if stable * unstable > 0);
        (is_saddle && first.dimensions == last.dimensions).then_some([first, last])
    }

    /// How far its ends are from the saddles.
    pub fn gap(&self) -> f64 {
        let Connection { from, to, profile, sizes, .. } = &self.orbit;
        scaled_distance(profile.at_end(0), from, sizes).max(scaled_distance(
            profile.at_end(profile.ends.len() - 1),
            to,
            sizes,
        ))
    }

    /// On a mesh that suits it, and with sizes that do. It is not yet corrected.
    pub fn remeshed(mut self, coordinates: &Coordinates) -> Option<Self> {
        let (least, tangent) =
            (LEAST_SHARE * self.size(coordinates), self.orbit.profile.with(self.tangent.clone()));
        let size = |(k, swing): (usize, f64)| {
            let is_bounded = self.kept[k].1 || coordinates.angles.contains(&k);
            swing.max(least * coordinates.size(k, self.orbit.from[k])).min(if is_bounded {
                WIDEST_SIZE
            } else {
                f64::MAX
            })
        };
        let own = Vec::from_iter(self.swings().into_iter().enumerate().map(size));
        let widths = Vec::from_iter(coordinates.ranges().iter().map(|own| own.width()));
        self.orbit.sizes =
            [own.clone(), widths, own.repeat(if self.is_homoclinic { 1 } else { 2 })].concat();
        self.orbit.remesh(&self.splittings(coordinates)?, NEAR_SADDLE);
        self.tangent = tangent.moved_to(self.orbit.profile.ends.clone()).y;
        Some(self)
    }

    /// The exact orbit nearest this one across its tangent, or with one parameter across its own motion.
    pub fn corrected<'a>(
        &self,
        coordinates: &'a Coordinates,
        corrector: Corrector,
    ) -> Option<(Connecting<'a>, Point)> {
        let (mut curve, y) = (Connecting::new(coordinates, self), self.orbit.profile.y.clone());
        let scale = Curve::scale(&mut curve, &y);
        let normal = if coordinates.parameters() == 1 {
            self.motion()
        } else {
            normal_to(&self.tangent, &scale)
        };
        let point = corrector.correct(&mut curve, y, &normal, &scale)?;
        Some((curve, point))
    }

    /// The exact orbit near a rough one, on a mesh of its own.
    pub fn settled(mut self, coordinates: &Coordinates) -> Option<Self> {
        for corrector in [Corrector::wandering(ROUGH_GUESS_REACH), Corrector::lenient(GUESS_REACH)]
        {
            self = self.remeshed(coordinates)?;
            self = self.moved(&self.corrected(coordinates, corrector)?.1);
        }
        (self.gap() < LINEAR_TAIL.powi(2)).then_some(self)
    }

    /// The same in one parameter, on finer meshes until that stands still.
    pub fn located(self, coordinates: &Coordinates) -> Option<Self> {
        let mut own = self.settled(coordinates)?;
        for _ in 0..3 {
            let before = own.parameters(1)[0];
            own.orbit.profile = own.orbit.profile.halved();
            own = own.moved(&own.corrected(coordinates, Corrector::lenient(GUESS_REACH))?.1);
            if (own.parameters(1)[0] - before).abs()
                < LOCATED_CONNECTION * coordinates.system.range().width()
            {
                return Some(own);
            }
        }
        None
    }

    /// The row that measures a shift in time.
    fn motion(&self) -> Vec<f64> {
        let (r, Connection { profile, sizes, .. }) = (self.kept.len(), &self.orbit);
        let is_inner = |j: usize| (r..profile.first_number() - r).contains(&j);
        let entry = |j: usize| {
            if is_inner(j) {
                (profile.y[j + r] - profile.y[j - r]) / sizes[j % r].powi(2)
            } else {
                0.0
            }
        };
        (0..profile.y.len()).map(entry).collect()
    }
}

/// The equations of the connections on one mesh.
pub(crate) struct Connecting<'a> {
    pub coordinates: &'a Coordinates<'a>,
    pub reference: Link,
    collocation: OpenCollocation<'a>,
    field: Evaluator<'a>,
    phase: Option<Condition>,
}

fn condition(row: &[f64], level: f64) -> Condition {
    Condition { terms: row.iter().copied().enumerate().collect(), level }
}

impl<'a> Connecting<'a> {
    fn new(coordinates: &'a Coordinates, link: &Link) -> Self {
        let (Connection { profile, sizes, .. }, motion) = (&link.orbit, link.motion());
        Self {
            coordinates,
            reference: link.clone(),
            collocation: OpenCollocation::new(&coordinates.field, profile, sizes),
            field: coordinates.field.evaluator(),
            phase: (coordinates.parameters() > 1)
                .then(|| condition(&motion, dot(&motion, &profile.y))),
        }
    }

    /// The projections and the equations of the saddles, linearised at y.
    fn conditions(&mut self, y: &[f64]) -> Option<Vec<Condition>> {
        let link = self.reference.moved(&Point {
            y: y.to_vec(),
            tangent: Vec::new(),
            mark: Mark::Regular,
        });
        let (Connection { from, to, profile, sizes, .. }, r) = (&link.orbit, link.kept.len());
        let ([first, last], mut all) = (link.splittings(self.coordinates)?, Vec::new());
        let ends = [(first, 0, 0, from), (last, 2, profile.first_number() - r, to)];
        for ((splitting, without, index, saddle), at) in ends.into_iter().zip(link.saddles()) {
            for mut own in splitting.conditions(&[without], index, saddle, sizes) {
                let opposite =
                    Vec::from_iter(own.terms.iter().zip(at..).map(|(term, j)| (j, -term.1)));
                own.level += opposite.iter().map(|&(j, weight)| weight * y[j]).sum::<f64>();
                own.terms.extend(opposite);
                all.push(own);
            }
        }
        for at in link.saddles().into_iter().skip(usize::from(link.is_homoclinic)) {
            let rates = self.field.first(&[&y[at..at + r], profile.numbers()].concat());
            let mut rows = Vec::from_iter(
                rates.values().map(|rate| Condition { terms: Vec::new(), level: -rate }),
            );
            for (k, l, entry) in rates.entries() {
                let j = if l < r { at + l } else { profile.first_number() + l - r };
                rows[k].terms.push((j, entry));
                rows[k].level += entry * y[j];
            }
            all.extend(rows);
        }
        all.extend(self.phase.clone());
        Some(all)
    }
}

impl Equations for Connecting<'_> {
    const ORIENTED: bool = false;

    /// The nodes together weigh as much as one unknown.
    fn scale(&self, _: &[f64], scale: &mut [f64]) {
        let count = self.reference.orbit.profile.first_number();
        let weight = ((count / self.reference.kept.len()) as f64).sqrt();
        scale.copy_from_slice(&self.collocation.units);
        scale[..count].iter_mut().for_each(|own| *own *= weight);
    }

    fn residual(&mut self, y: &[f64], residual: &mut [f64]) {
        self.linearise(y, &self.reference.motion(), &[], residual);
    }

    fn is_cancelled(&self) -> bool {
        self.coordinates.work.is_cancelled()
    }
}

impl Curve for Connecting<'_> {
    type Equations = Self;

    fn tolerance(&self) -> f64 {
        CORRECTED[usize::from(self.phase.is_some())]
    }

    fn equations(&mut self) -> &mut Self {
        self
    }

    fn linearise(&mut self, y: &[f64], normal: &[f64], _: &[f64], residual: &mut [f64]) -> bool {
        self.coordinates.work.spend(2 * self.reference.orbit.profile.ends.len());
        let Some(mut conditions) = self.conditions(y) else { return false };
        conditions.push(condition(normal, 0.0));
        self.collocation.linearise(y, &conditions, residual)
    }

    fn solve(&mut self, right: &mut [f64]) {
        self.collocation.solve(right);
    }

    fn determinant(&self) -> Determinant {
        Determinant::default()
    }
}
