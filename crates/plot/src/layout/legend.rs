//! The legend, in rows above its panel. Within the frame a key could be taken for data.

use super::symbols::marker;
use crate::text::Typeset;
use crate::{Colour, Item, Pen, Rect, Shape, Xy};

const ROW: f64 = 11.5;
const KEY: f64 = 18.0;
const GAP: f64 = 4.5;
const BETWEEN: f64 = 11.0;

/// What stands beside an entry's words.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Key {
    Line(Pen),
    Marker(Shape, Colour, bool),
    Patch(Colour),
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Entry {
    pub key: Key,
    pub text: Typeset,
    /// The first panel that has it.
    pub panel: usize,
}

impl Entry {
    /// What is black explains the dashes of the rest, and goes after them.
    pub fn rank(&self) -> u8 {
        match self.key {
            Key::Line(pen) => u8::from(pen.colour == Colour::BLACK && pen.width == 1.0),
            Key::Marker(..) => 2,
            Key::Patch(_) => 3,
        }
    }

    fn key_width(&self) -> f64 {
        if matches!(self.key, Key::Line(_)) { KEY } else { 9.0 }
    }

    fn width(&self) -> f64 {
        self.key_width() + GAP + self.text.width
    }

    /// Draws the entry from the middle of its left side.
    fn draw(&self, [x, y]: Xy, items: &mut Vec<Item>) {
        let width = self.key_width();
        match self.key {
            Key::Line(pen) => items.push(Item::Line { points: vec![[x, y], [x + width, y]], pen }),
            Key::Marker(shape, colour, filled) => {
                items.extend(marker([x + 0.5 * width, y], shape, colour, filled))
            }
            Key::Patch(colour) => {
                let mut points = Rect::around([x + 0.5 * width, y], [width, 7.0]).corners();
                items.push(Item::Fill { points: points.clone(), colour });
                points.push(points[0]);
                items.push(Item::Line { points, pen: Pen::solid(Colour::grey(130), 0.3) });
            }
        }
        let (left, baseline) = (x + width + GAP, y - 0.27 * self.text.size);
        let rect = Rect {
            min: [left, baseline - self.text.depth],
            max: [left + self.text.width, baseline + self.text.height],
        };
        items.push(Item::Text { rect, text: self.text.clone(), turned: false, align: 0.0 });
    }
}

/// The entries in as few rows of this width as they need, evenly filled.
fn rows(entries: &[Entry], width: f64) -> Vec<&[Entry]> {
    let filled = |limit: f64| {
        let (mut all, mut rest) = (Vec::new(), entries);
        while !rest.is_empty() {
            let count = (2..=rest.len())
                .take_while(|&count| row_width(&rest[..count]) <= limit)
                .last()
                .unwrap_or(1);
            all.push(&rest[..count]);
            rest = &rest[count..];
        }
        all
    };
    let fewest = filled(width).len();
    (10..=20)
        .map(|part| filled(width * f64::from(part) / 20.0))
        .find(|own| own.len() == fewest)
        .unwrap_or_default()
}

fn row_width(row: &[Entry]) -> f64 {
    row.iter().map(|entry| entry.width() + BETWEEN).sum::<f64>() - BETWEEN
}

pub(super) fn height_above(entries: &[Entry], width: f64) -> f64 {
    ROW * rows(entries, width).len() as f64 + if entries.is_empty() { 0.0 } else { 2.5 }
}

/// Draws the entries in rows under `top`, centred on `middle` as far as the page's width allows.
pub(super) fn above(entries: &[Entry], width: f64, middle: f64, top: f64, items: &mut Vec<Item>) {
    for (k, row) in rows(entries, width).into_iter().enumerate() {
        let mut x =
            (middle - 0.5 * row_width(row)).min(width - row_width(row)).max(0.0) + super::EDGE;
        for entry in row {
            entry.draw([x, top - ROW * (k as f64 + 0.5)], items);
            x += entry.width() + BETWEEN;
        }
    }
}
