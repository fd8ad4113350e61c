//! Where the rates are zero, and their signs between.

use std::collections::VecDeque;

use bifurca_numerics::zero_contours;

use super::{Plane, Xy};
use crate::tolerance::{ON_EDGE, TOUCHES_ZERO};

const NODES: usize = 240;
/// In cells. A shorter run is a crossing or a touch, and no curve.
const SHORTEST: usize = 8;
/// In cells: the clearance that a region needs for a sign, and the size for which it gets one more.
const CLEARANCE: usize = 5;
const APART: usize = 85;

/// The two rates on a grid, which reaches half a cell beyond the window to catch a nullcline on its edge.
pub struct Rates(Vec<Xy>);

fn point(plane: &Plane, node: Xy) -> Xy {
    plane.at(node.map(|index| (index - 0.5) / (NODES - 2) as f64))
}

fn node(k: usize) -> Xy {
    [k / NODES, k % NODES].map(|index| index as f64)
}

/// Whether the kth rate is zero at a place on the grid, by its size around.
fn vanishes(plane: &mut Plane, k: usize, [i, j]: Xy) -> bool {
    let mut size = |node: Xy| plane.rates(point(plane, node))[k].abs();
    let around = [[i + 1.0, j], [i - 1.0, j], [i, j + 1.0], [i, j - 1.0]].map(&mut size);
    size([i, j]) <= TOUCHES_ZERO * around[0].min(around[1]).max(around[2].min(around[3]))
}

/// Curves on the grid as lines within the bounds.
fn placed(plane: &Plane, contours: impl Iterator<Item = Vec<Xy>>) -> Vec<Vec<Xy>> {
    // A nullcline along the edge is placed there to within the error of interpolation.
    let on_edge =
        |index: f64| if (index - 0.5).abs() < ON_EDGE * NODES as f64 { 0.5 } else { index };
    let lines = Vec::from_iter(
        contours.map(|own| Vec::from_iter(own.iter().map(|node| point(plane, node.map(on_edge))))),
    );
    let inside = lines.iter().flat_map(|own| own.split(|&point| !plane.allows(point)));
    inside.filter(|piece| piece.len() > 1).map(<[Xy]>::to_vec).collect()
}

impl Rates {
    pub fn of(plane: &mut Plane) -> Self {
        Self((0..NODES * NODES).map(|k| plane.rates(point(plane, node(k)))).collect())
    }

    fn contours(&self, plane: &mut Plane, k: usize) -> Vec<Vec<Xy>> {
        let value = |[i, j]: [usize; 2]| self.0[i * NODES + j][k];
        let is_zero =
            |node: Xy, beside: f64| plane.rates(point(plane, node))[k].abs() < 0.5 * beside;
        let mut all = zero_contours([NODES; 2], value, is_zero);
        // Where a rate only touches zero, as x² does, its slope changes sign. Any slanting direction shows that.
        let mut slopes = vec![f64::NAN; NODES * NODES];
        for (index, slope) in slopes.iter_mut().enumerate() {
            let ([i, j], own) = ([index / NODES, index % NODES], self.0[index][k].abs());
            let around = [
                [i.saturating_sub(1), j],
                [(i + 1).min(NODES - 1), j],
                [i, j.saturating_sub(1)],
                [i, (j + 1).min(NODES - 1)],
            ]
            .map(value);
            let is_low = around.iter().any(|other| 2.0 * own < other.abs());
            if is_low && around.iter().all(|other| other * self.0[index][k] >= 0.0) {
                let mut at = |step: f64| {
                    plane.rates(point(plane, [i as f64 + 0.8 * step, j as f64 + 0.47 * step]))[k]
                };
                *slope = at(0.1) - at(-0.1);
            }
        }
        let touching = zero_contours(
            [NODES; 2],
            |[i, j]| slopes[i * NODES + j],
            |node, _| vanishes(plane, k, node),
        );
        all.extend(touching.into_iter().filter(|own| own.len() >= SHORTEST));
        all
    }

    /// The curves on which each of the rates is zero, and those on which both are.
    pub fn nullclines(&self, plane: &mut Plane) -> ([Vec<Vec<Xy>>; 2], Vec<Vec<Xy>>) {
        let contours = [0, 1].map(|k| self.contours(plane, k));
        let mut shared = Vec::new();
        for own in &contours[0] {
            // A crossing at a small angle keeps two nullclines together too, for a shorter way.
            let mut is_at_rest = |node: &Xy| vanishes(plane, 1, *node);
            let runs = own.split(|node| !is_at_rest(node)).filter(|run| run.len() >= 5 * SHORTEST);
            shared.extend(runs.map(<[Xy]>::to_vec));
        }
        (contours.map(|own| placed(plane, own.into_iter())), placed(plane, shared.into_iter()))
    }

    /// Points far from the nullclines and from each other, at least one in each region that has room, each
    /// followed by the signs of the rates.
    pub fn signs(&self, plane: &Plane) -> Vec<[f64; 4]> {
        let signs = Vec::from_iter((0..self.0.len()).map(|k| {
            let is_inside =
                (1..NODES - 1).contains(&(k / NODES)) && (1..NODES - 1).contains(&(k % NODES));
            let has_signs = self.0[k].iter().all(|own| own.abs() > 0.0);
            (is_inside && has_signs && plane.allows(point(plane, node(k))))
                .then(|| self.0[k].map(f64::signum))
        }));
        let around = |k: usize| [k - 1, k + 1, k - NODES, k + NODES];
        let is_edge = |&k: &usize| {
            signs[k].is_some() && around(k).iter().any(|&other| signs[other] != signs[k])
        };
        let (mut depths, mut front) =
            (vec![0; signs.len()], VecDeque::from_iter((0..signs.len()).filter(is_edge)));
        front.iter().for_each(|&k| depths[k] = 1);
        while let Some(k) = front.pop_front() {
            for other in around(k) {
                if signs[other] == signs[k] && depths[other] == 0 {
                    depths[other] = depths[k] + 1;
                    front.push_back(other);
                }
            }
        }
        let mut all = Vec::new();
        while let Some(k) =
            (0..depths.len()).max_by_key(|&k| depths[k]).filter(|&k| depths[k] >= CLEARANCE)
        {
            let ([x, y], [across, up]) = (point(plane, node(k)), self.0[k].map(f64::signum));
            all.push([x, y, across, up]);
            // Its region is cleared, and looked at again only where it is wide and far away.
            let (deepest, mut pending, mut seen) = (depths[k], vec![k], vec![false; depths.len()]);
            while let Some(own) = pending.pop() {
                let is_far =
                    (0..2).any(|axis| (node(own)[axis] - node(k)[axis]).abs() > APART as f64);
                depths[own] = if is_far && 2 * depths[own] > deepest { depths[own] } else { 0 };
                pending.extend(around(own).into_iter().filter(|&other| {
                    signs[other] == signs[k] && !std::mem::replace(&mut seen[other], true)
                }));
            }
        }
        all
    }
}
