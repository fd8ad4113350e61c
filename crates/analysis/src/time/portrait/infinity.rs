//! Poincaré's disc, and whether solutions are bounded.

use std::f64::consts::TAU;

use bifurca_dynamics::Dynamics;
use bifurca_dynamics::portrait::{self as planar, Plane, Xy};
use bifurca_dynamics::tolerance::UNSEEN;
use bifurca_local::{self as local, PlaneField};

use super::plane::place;
use crate::Error;
use crate::result::{AtInfinity, Boundedness, Disc, Equilibrium, EquilibriumType, Line, Portrait};

/// Points on the circle, and on each wall.
const POINTS: u16 = 720;
/// A line ends this near the circle, where it can no longer be told from it.
const NEAR_CIRCLE: f64 = 2e-3;

pub(super) fn add(
    plane: &Plane,
    equilibria: &[Equilibrium],
    portrait: &mut Portrait,
) -> Result<(), Error> {
    let (model, work) = (plane.dynamics.model, &plane.dynamics.system.work);
    let refuse =
        |why: &str| Error::NotApplicable(format!("there is no picture at infinity: {why}"));
    let field = PlaneField::of(model, plane.axes, &plane.frame, work).ok_or_else(|| {
        refuse("the rates must be polynomials in the variables, or ratios of those")
    })?;
    if !field.is_open() {
        return Err(refuse("the bounds and the conserved totals leave no way there"));
    }
    let points = field.points(work);
    let why = match field.boundedness(&points) {
        local::Boundedness::Repelled => Boundedness::Repelled,
        local::Boundedness::Trapped => Boundedness::Trapped,
        local::Boundedness::Lienard => Boundedness::Lienard,
        local::Boundedness::Escapes => Boundedness::Escapes,
        local::Boundedness::Undecided => Boundedness::Undecided,
    };
    let describe = |own: &local::PointAtInfinity| AtInfinity {
        direction: own.direction,
        kind: match own.eigenvalues[0] * own.eigenvalues[1] {
            0.0 => EquilibriumType::NonHyperbolic,
            product => {
                if product > 0.0 {
                    EquilibriumType::Node
                } else {
                    EquilibriumType::Saddle
                }
            }
        },
        stable: own.eigenvalues.iter().all(|&own| own < 0.0),
        eigenvalues: own.eigenvalues,
        attracts: own.attracts,
    };
    portrait.at_infinity = points.iter().filter(|_| !field.is_filled()).map(describe).collect();
    // The window comes to about half the radius. Units that are alike are made the same, which keeps the directions.
    let [across, up] = plane.window.map(|[low, high]| 0.6 * low.abs().max(high.abs()));
    let units =
        if (0.2..5.0).contains(&(across / up)) { [(across * up).sqrt(); 2] } else { [across, up] };
    let mut disc = Disc {
        degree: field.degree,
        multiplier: field.multiplier.clone(),
        filled: field.is_filled(),
        bounded: (why != Boundedness::Undecided).then_some(why != Boundedness::Escapes),
        why,
        units,
        ..Disc::default()
    };
    let is_inside = |[a, b]: Xy| {
        let room = |own: &[f64; 3]| {
            (2.0 * (own[0] * units[0] * a + own[1] * units[1] * b) + own[2] * (1.0 - a * a - b * b))
                / (own[0] * units[0]).hypot(own[1] * units[1])
        };
        field.walls.iter().all(|own| room(own) > -UNSEEN)
    };
    let circle = Line::from_iter(
        (0..=POINTS)
            .map(|k| (TAU * f64::from(k) / f64::from(POINTS)).sin_cos())
            .map(|(y, x)| [x, y]),
    );
    let wall = |&[a, b, c]: &[f64; 3]| {
        let (foot, reach) =
            ([a, b].map(|own| -c * own / (a * a + b * b)), (b / units[0]).hypot(a / units[1]));
        let along = (1..POINTS)
            .map(|k| (0.5 * TAU * (f64::from(k) / f64::from(POINTS) - 0.5)).tan() / reach);
        Line::from_iter(along.map(|own| disc.place([foot[0] - b * own, foot[1] + a * own])))
    };
    let edges = Vec::from_iter([circle].into_iter().chain(field.walls.iter().map(wall)));
    disc.outline = edges
        .iter()
        .flat_map(|own| own.split(|&at| !is_inside(at)))
        .filter(|own| own.len() > 1)
        .map(<[Xy]>::to_vec)
        .collect();

    let on_disc = field.on_disc(units).ok_or_else(|| refuse("its coefficients are too large"))?;
    let (dynamics, all) = (Dynamics::new(&on_disc, None, work), || disc.outline.iter().flatten());
    let window = [0, 1].map(|k| {
        all().fold([f64::MAX, f64::MIN], |[low, high], own| [low.min(own[k]), high.max(own[k])])
    });
    let (open, closed) = (
        |at: Xy| is_inside(at) && at[0].hypot(at[1]) < 1.0 - NEAR_CIRCLE,
        |at: Xy| is_inside(at) && at[0].hypot(at[1]) < 1.0 + UNSEEN,
    );
    if let Some(mut own) = Plane::new(&dynamics, [0, 1], window) {
        let finite = equilibria
            .iter()
            .filter(|own| own.kind == EquilibriumType::Saddle)
            .map(|own| disc.place(place(plane, own)));
        let far = portrait
            .at_infinity
            .iter()
            .filter(|own| own.kind == EquilibriumType::Saddle)
            .map(|own| disc.towards(own.direction));
        own.within = Some(&closed);
        let off_circle = |line: &Line| line.iter().any(|&at| open(at));
        let manifolds = planar::separatrices(&mut own, &Line::from_iter(finite.chain(far)))
            .map(|all| Vec::from_iter(all.into_iter().filter(off_circle)));
        let cycles = portrait
            .stable_cycles
            .iter()
            .chain(&portrait.unstable_cycles)
            .map(|line| Line::from_iter(line.iter().map(|&at| disc.place(at))));
        own.within = Some(&open);
        let cycles = Vec::from_iter(cycles);
        disc.trajectories = planar::spread_trajectories(
            &mut own,
            &Vec::from_iter(manifolds.iter().flatten().chain(&cycles)),
        );
        [disc.stable_manifolds, disc.unstable_manifolds] = manifolds;
    }
    portrait.disc = Some(disc);
    Ok(())
}
