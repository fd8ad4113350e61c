//! What is read along a curve of connecting orbits, and its start at a Bogdanov–Takens point.

use bifurca_base::Estimate;
use bifurca_bifurcation::{BifurcationCurve, Criticality, CurveKind, SpecialKind};
use bifurca_continuation::{Corrector, Point};
use bifurca_numerics::{scaled_distance, scaled_max, scaled_norm};

use super::locus::{Locus, Reading, Station};
use super::{Shape, saddle};
use crate::CycleEnd;
use crate::connection::Connection;
use crate::coordinates::{Atlas, Coordinates};
use crate::link::{Connecting, Link};
use crate::tolerance::branch::{BOUNDLESS, OVER_BOUND, SADDLE_REACH};
use crate::tolerance::connection::OUTGROWN;
use crate::tolerance::orbit::{GUESS_REACH, MULTIPLIER_ERROR};
use crate::tolerance::plane::{FIRST_SIZES, VANISHING};

/// The guess at a small loop spans this many times 1/ω each way, by when it is within 1e-5 of the saddle.
const REACH: i32 = 13;

/// Guesses at the small loops beside the Bogdanov–Takens point z, whose normal form is ξ″ = aξ² + bξξ′ along
/// q₀ and q₁.
///
/// At a Hopf point of frequency ω nearby, ξ″ = −ω²ξ + aξ² to first order. That has a saddle at ω²/a, with the
/// loop ξ = (ω²/a)(1 − 1.5 sech²(ωt/2)). The damping that it needs is a smaller term, and is left to Newton's method.
pub(super) fn beside_double_zero(
    atlas: &Atlas,
    z: &[f64],
    (a, [q0, q1]): (f64, &[Vec<f64>; 2]),
    curves: &[BifurcationCurve],
) -> Vec<Shape> {
    let (system, coordinates) = (atlas.system, atlas.near(z));
    let n = system.n;
    let length = (0..coordinates.dimension())
        .map(|k| {
            let i = coordinates.kept[k].0;
            (q0[i] * coordinates.slope(k, z[i])
                / coordinates.size(k, coordinates.coordinate(k, z[i])))
            .abs()
        })
        .fold(0.0, f64::max);
    let size = |y: &[f64]| 1.5 * length * y[n + 2] / a.abs();
    let leaving = |curve: &BifurcationCurve| {
        let mut points = Vec::from_iter(curve.points.iter().map(|own| own.y.clone()));
        if points.last()?[..n + 2] == *z {
            points.reverse();
        }
        (curve.kind == CurveKind::Hopf && points[0][..n + 2] == *z).then_some(points)
    };
    let points = curves.iter().find_map(leaving).unwrap_or_default();
    let guess = |wanted: f64| {
        let hopf = points.iter().skip(1).take_while(|own| size(own) < 2.0 * wanted).last()?;
        let (omega, depth) = (hopf[n + 2].sqrt(), hopf[n + 2] / a);
        let state_at = |t: f64| {
            let dip = 1.5 * depth / (0.5 * omega * t).cosh().powi(2);
            let [xi, rate] = [depth - dip, omega * dip * (0.5 * omega * t).tanh()];
            Vec::from_iter((0..n).map(|i| hopf[i] + xi * q0[i] + rate * q1[i]))
        };
        let near = [&state_at(f64::MAX), &hopf[n..n + 2]].concat();
        let saddle = system.workspace().equilibrium_near(&near, GUESS_REACH)?.0;
        let shifted = |t: f64| {
            Vec::from_iter(
                state_at(t)
                    .iter()
                    .zip(&near)
                    .zip(&saddle)
                    .map(|((x, near), exact)| x + exact - near),
            )
        };
        let times = (-2 * REACH..=2 * REACH).map(|k| 0.5 * f64::from(k) / omega).collect();
        let (_, mut link) = Link::between(&coordinates, [&saddle; 2], true, times, shifted)?;
        // It is held by the place of its saddle, which is the loop's width from the fold.
        let (at, start) = (link.tangent.len() - link.kept.len(), coordinates.of(z));
        link.tangent[at..]
            .iter_mut()
            .zip(link.orbit.from.iter().zip(start))
            .for_each(|(t, (u, start))| *t = u - start);
        Some(Shape::Connection(link))
    };
    FIRST_SIZES.into_iter().filter_map(guess).collect()
}

/// How near a connection comes to an equilibrium on its way. At zero it would be two connections.
fn nearest_pass(coordinates: &Coordinates, link: &Link) -> f64 {
    let (Connection { profile, sizes, from, to, .. }, parameters) =
        (&link.orbit, link.parameters(2));
    let (mut field, mut workspace) =
        (coordinates.field.evaluator::<f64>(), coordinates.system.workspace());
    let is_far = |&end: &usize| {
        [from, to].iter().all(|own| scaled_distance(profile.at_end(end), own, sizes) > SADDLE_REACH)
    };
    let far = Vec::from_iter((0..profile.ends.len()).filter(is_far));
    let way = far.first().zip(far.last()).into_iter().flat_map(|(&first, &last)| first..=last);
    let speed = |end: usize| {
        (
            end,
            scaled_max(
                &Vec::from_iter(field.value(&[profile.at_end(end), parameters].concat()).values()),
                sizes,
            ),
        )
    };
    let speeds = Vec::from_iter(way.map(speed));
    let gap = |at: &[(usize, f64)]| {
        let u = (at[1].1 < at[0].1.min(at[2].1)).then(|| profile.at_end(at[1].0))?;
        let z = workspace
            .equilibrium_near(
                &[&coordinates.variables(u, parameters), parameters].concat(),
                SADDLE_REACH,
            )?
            .0;
        Some(scaled_distance(u, &coordinates.of(&z), sizes))
    };
    speeds.windows(3).filter_map(gap).fold(f64::INFINITY, f64::min)
}

impl<'a> Locus<'a> for Connecting<'a> {
    type Shape = Link;

    fn through(coordinates: &'a Coordinates, link: &Link) -> Option<(Self, Point)> {
        link.corrected(coordinates, Corrector::lenient(GUESS_REACH))
    }

    fn remeshed(&mut self, point: &Point) -> Option<Link> {
        self.reference.moved(point).remeshed(self.coordinates)
    }

    fn first_parameter(&self) -> usize {
        self.reference.orbit.profile.first_number()
    }

    /// The cycle that is born from a loop is stable if its saddle has one unstable direction, and decay is faster
    /// than growth there. Where growth is faster round a focus, there are cycles of every kind.
    fn read(&mut self, point: &Point) -> Reading {
        let (coordinates, link) = (self.coordinates, self.reference.moved(point));
        let (size, splittings) = (link.size(coordinates), link.splittings(coordinates));
        let leading = link.is_homoclinic.then(|| saddle::leading(coordinates, &link)).flatten();
        let balance = leading.map_or(Estimate::UNKNOWN, |[decay, growth]| {
            Estimate::new((-growth.re / decay.re).ln(), MULTIPLIER_ERROR)
        });
        let (own, is_focus) = (
            splittings.as_ref().map(|own| &own[0]),
            leading.iter().flatten().any(|own| own.im != 0.0),
        );
        let criticality = own.filter(|_| balance.sign() != 0.0).and_then(|own| {
            match own.dimensions[2] == 1 && balance.is_negative() {
                true => Some(Criticality::Supercritical),
                false => (!is_focus).then_some(Criticality::Subcritical),
            }
        });
        let ratios = splittings
            .iter()
            .flatten()
            .flat_map(|own| [own.slowest[0] / own.slowest[1], own.slowest[1] / own.slowest[0]]);
        let state = coordinates.variables(&link.orbit.from, link.parameters(2));
        let rate = splittings.as_ref().map_or(f64::NAN, |own| own[0].slowest[1]);
        let station = Station {
            parameters: [0, 1].map(|k| link.parameters(2)[k]),
            criticality,
            traits: [
                (rate * coordinates.system.natural_time).asinh(),
                scaled_norm(
                    &coordinates.dynamics.model.wrapped(&state),
                    &coordinates.system.natural,
                )
                .asinh(),
                size.asinh(),
            ],
            vanishing: [size].into_iter().chain(ratios).map(|own| [own, VANISHING]).collect(),
            state,
            ..Station::default()
        };
        let kind =
            if is_focus { SpecialKind::NeutralSaddleFocus } else { SpecialKind::NeutralSaddle };
        Reading { station, tests: vec![balance], kinds: vec![Some(kind)] }
    }

    fn is_outgrown(&mut self, point: &Point) -> bool {
        let link = self.reference.moved(point);
        let rates = |own: &Link| {
            own.splittings(self.coordinates).into_iter().flatten().flat_map(|own| own.slowest)
        };
        link.gap() > OUTGROWN[0]
            || rates(&link)
                .zip(rates(&self.reference))
                .any(|(a, b)| (a / b).max(b / a) > OUTGROWN[1])
    }

    fn end(&mut self, [before, point]: [&Point; 2], reach: f64) -> Option<CycleEnd> {
        let (coordinates, link) = (self.coordinates, self.reference.moved(point));
        let (system, profile) = (coordinates.system, &link.orbit.profile);
        let states = Vec::from_iter(
            (0..profile.ends.len())
                .map(|end| coordinates.variables(profile.at_end(end), link.parameters(2))),
        );
        let is_outside = |&i: &usize| {
            let (slack, bounds) = (OVER_BOUND[1] * system.natural[i], system.domain[i]);
            states.iter().any(|own| own[i] < bounds.low - slack || own[i] > bounds.high + slack)
        };
        let is_unbounded = states.iter().any(|own| scaled_max(own, &system.natural) > BOUNDLESS);
        (0..system.n)
            .find(is_outside)
            .map(CycleEnd::Bound)
            .or(is_unbounded.then_some(CycleEnd::Unbounded))
            .or_else(|| {
                let gap = nearest_pass(coordinates, &link);
                (gap < reach && gap < nearest_pass(coordinates, &self.reference.moved(before)))
                    .then_some(CycleEnd::Heteroclinic)
            })
    }
}
