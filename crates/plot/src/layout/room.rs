//! Which parts of a panel are still free for text.

use crate::geometry::{between, distance};
use crate::{Rect, Xy};

/// The side of a cell, in points.
const CELL: f64 = 1.0;

/// How much is lost by covering a cell.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Ink {
    None,
    /// A guide, a faint line or a direction arrow.
    Light,
    Curve,
    /// A marker, a label or a label's leader.
    Sign,
}

#[derive(Debug)]
pub(super) struct Room {
    pub rect: Rect,
    columns: usize,
    cells: Vec<Ink>,
}

impl Room {
    pub fn new(rect: Rect) -> Self {
        let [columns, rows] = rect.size().map(|side| (side / CELL) as usize + 1);
        Self { rect, columns, cells: vec![Ink::None; columns * rows] }
    }

    fn cell(&self, point: Xy) -> [usize; 2] {
        [0, 1].map(|k| {
            ((point[k].clamp(self.rect.min[k], self.rect.max[k]) - self.rect.min[k]) / CELL)
                as usize
        })
    }

    fn rows(&self, rect: Rect) -> impl Iterator<Item = std::ops::RangeInclusive<usize>> + use<> {
        let ([left, bottom], [right, top], columns) =
            (self.cell(rect.min), self.cell(rect.max), self.columns);
        (bottom..=top).map(move |row| row * columns + left..=row * columns + right)
    }

    pub fn take(&mut self, rect: Rect, ink: Ink) {
        for row in self.rows(rect) {
            self.cells[row].iter_mut().filter(|cell| **cell < ink).for_each(|cell| *cell = ink);
        }
    }

    pub fn take_line(&mut self, line: &[Xy], ink: Ink) {
        for pair in line.windows(2) {
            samples(pair[0], pair[1])
                .for_each(|point| self.take(Rect { min: point, max: point }, ink));
        }
    }

    /// The heaviest ink under a rectangle. The outside of the panel counts as taken.
    pub fn under(&self, rect: Rect) -> Ink {
        let mut heaviest = if self.rect.encloses(rect) { Ink::None } else { return Ink::Sign };
        for &cell in self.rows(rect).flat_map(|row| &self.cells[row]) {
            if cell >= Ink::Curve {
                return cell;
            }
            heaviest = if cell > heaviest { cell } else { heaviest };
        }
        heaviest
    }

    /// The ink at each step along a line.
    pub fn along(&self, from: Xy, to: Xy) -> impl Iterator<Item = Ink> + '_ {
        samples(from, to).map(|point| self.under(Rect::around(point, [CELL; 2])))
    }
}

fn samples(from: Xy, to: Xy) -> impl Iterator<Item = Xy> {
    let steps = (distance(from, to) / CELL) as usize + 1;
    (0..=steps).map(move |step| between(from, to, step as f64 / steps as f64))
}
