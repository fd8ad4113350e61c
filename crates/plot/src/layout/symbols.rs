//! Markers and arrows.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, TAU};

use crate::geometry::{between, distance};
use crate::{Colour, Item, Pen, Shape, Xy};

/// No marker reaches farther than this from its centre.
pub(super) const MARKER_REACH: f64 = 4.2;

pub(super) fn marker(at: Xy, shape: Shape, colour: Colour, filled: bool) -> [Item; 2] {
    // The radii make the shapes look equally heavy.
    let (corners, start, radii): (usize, f64, &[f64]) = match shape {
        Shape::Dot => (16, 0.0, &[0.9]),
        Shape::Circle => (36, 0.0, &[2.3]),
        Shape::Square => (4, FRAC_PI_4, &[2.9]),
        Shape::Diamond => (4, 0.0, &[3.0]),
        Shape::Triangle => (3, FRAC_PI_2, &[3.2]),
        Shape::InvertedTriangle => (3, -FRAC_PI_2, &[3.2]),
        Shape::Pentagon => (5, FRAC_PI_2, &[2.7]),
        Shape::Star => (10, FRAC_PI_2, &[3.7, 1.5]),
        Shape::Plus => (8, 0.0, &[3.7, 1.0]),
        Shape::Hexagram => (12, FRAC_PI_2, &[3.6, 2.0]),
        Shape::Hexagon => (6, 0.0, &[2.7]),
        Shape::Cross => (8, FRAC_PI_4, &[3.7, 1.0]),
    };
    let corner = |k: usize| {
        let (angle, radius) = (start + TAU * k as f64 / corners as f64, radii[k % radii.len()]);
        [at[0] + radius * angle.cos(), at[1] + radius * angle.sin()]
    };
    [
        Item::Fill {
            points: (0..corners).map(corner).collect(),
            colour: if filled { colour } else { Colour::WHITE },
        },
        Item::Line {
            points: (0..=corners).map(|k| corner(k % corners)).collect(),
            pen: Pen::solid(colour, 0.7),
        },
    ]
}

/// An arrowhead with its tip at `tip`, coming from the direction of `tail`.
pub(super) fn arrowhead(tail: Xy, tip: Xy, pen: Pen) -> Item {
    let size = (2.2 + 3.6 * pen.width) / distance(tail, tip);
    let (base, side) = (
        between(tip, tail, size),
        [0.36 * size * (tip[1] - tail[1]), 0.36 * size * (tail[0] - tip[0])],
    );
    let barb = |sense: f64| [base[0] + sense * side[0], base[1] + sense * side[1]];
    Item::Fill {
        points: vec![tip, barb(1.0), between(tip, tail, 0.75 * size), barb(-1.0)],
        colour: pen.colour,
    }
}
