//! Finds a place for each label, clear of the curves and of the others.

use std::f64::consts::TAU;

use super::room::{Ink, Room};
use super::symbols::MARKER_REACH;
use crate::geometry::{between, distance};
use crate::text::Typeset;
use crate::{Colour, Item, Pen, Rect, Xy};

/// The distances from a point at which its label is tried. Beyond the second, a leader joins them.
const GAPS: [f64; 7] = [MARKER_REACH + 2.2, 9.0, 16.0, 24.0, 34.0, 46.0, 60.0];
/// The order of the directions, in sixteenths of a turn: the diagonals and axes come first.
const DIRECTIONS: [u8; 16] = [2, 6, 0, 8, 4, 14, 10, 12, 1, 7, 3, 5, 15, 9, 13, 11];
const CLEARANCE: f64 = 1.2;

struct Spot {
    cost: f64,
    rect: Rect,
    align: f64,
    leader: Option<[Xy; 2]>,
}

/// What covering this ink costs, in points of distance.
fn cost_of(ink: Ink) -> Option<f64> {
    match ink {
        Ink::None => Some(0.0),
        Ink::Light => Some(25.0),
        Ink::Curve | Ink::Sign => None,
    }
}

/// The best spot beside a point. `rivals` are other points, which the label must not seem to name.
fn beside(room: &Room, at: Xy, size: Xy, rivals: &[Xy]) -> Option<Spot> {
    let mut best: Option<Spot> = None;
    for gap in GAPS {
        for (rank, sixteenths) in DIRECTIONS.into_iter().enumerate() {
            let mut cost = gap + 0.15 * rank as f64;
            if best.as_ref().is_some_and(|best| best.cost <= cost) {
                break;
            }
            let (sin, cos) = (TAU * f64::from(sixteenths) / 16.0).sin_cos();
            let (contact, side) = (
                [at[0] + gap * cos, at[1] + gap * sin],
                [cos, sin].map(|part| (1.5 * part).clamp(-1.0, 1.0)),
            );
            let rect = Rect::around([0, 1].map(|k| contact[k] + 0.5 * side[k] * size[k]), size);
            let Some(covered) = cost_of(room.under(rect.grown(CLEARANCE))) else { continue };
            // A label reads better with air around it.
            cost += covered + if room.under(rect.grown(3.5)) == Ink::None { 0.0 } else { 3.5 };
            let leader = (gap > GAPS[1]).then(|| {
                [MARKER_REACH + 0.5, gap - 1.5].map(|reach| between(at, contact, reach / gap))
            });
            if let Some([from, to]) = leader {
                let beyond_own_marker = between(from, to, (3.5 / distance(from, to)).min(1.0));
                cost += 4.0
                    + room
                        .along(beyond_own_marker, to)
                        .map(|ink| [0.0, 0.5, 4.0, 30.0][ink as usize])
                        .sum::<f64>();
            } else {
                let apart = |point: &Xy| {
                    distance(*point, [0, 1].map(|k| point[k].clamp(rect.min[k], rect.max[k])))
                };
                cost += if rivals.iter().any(|rival| *rival != at && apart(rival) < gap + 4.0) {
                    30.0
                } else {
                    0.0
                };
            }
            if cost < 120.0 && best.as_ref().is_none_or(|best| cost < best.cost) {
                best = Some(Spot { cost, rect, align: 0.5 - 0.5 * side[0].trunc(), leader });
            }
        }
    }
    best
}

fn commit(room: &mut Room, spot: Spot, text: Typeset, items: &mut Vec<Item>) {
    if room.under(spot.rect) == Ink::Light {
        items.push(Item::Fill { points: spot.rect.grown(0.8).corners(), colour: Colour::WHITE });
    }
    room.take(spot.rect.grown(1.0), Ink::Sign);
    if let Some(leader) = spot.leader {
        room.take_line(&leader, Ink::Sign);
        items.push(Item::Line { points: leader.into(), pen: Pen::solid(Colour::grey(90), 0.35) });
    }
    items.push(Item::Text { rect: spot.rect, text, turned: false, align: spot.align });
}

/// Names a marker. False if there is no room.
pub(super) fn name_point(
    room: &mut Room,
    at: Xy,
    text: Typeset,
    rivals: &[Xy],
    items: &mut Vec<Item>,
) -> bool {
    beside(room, at, text.extent(), rivals).map(|spot| commit(room, spot, text, items)).is_some()
}

/// Centres text on the first of these places that has room. False if none has.
pub(super) fn name_region(
    room: &mut Room,
    places: &[Xy],
    text: Typeset,
    items: &mut Vec<Item>,
) -> bool {
    let rect = places
        .iter()
        .map(|&at| Rect::around(at, text.extent()))
        .find(|rect| room.under(rect.grown(2.0)) == Ink::None);
    rect.map(|rect| commit(room, Spot { cost: 0.0, rect, align: 0.5, leader: None }, text, items))
        .is_some()
}
