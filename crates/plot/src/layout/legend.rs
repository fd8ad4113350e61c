//! The legend: in a free part of a panel or, failing that, in rows above the figure.

use super::room::{Ink, Room};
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
}

impl Entry {
    fn key_width(&self, aligned: bool) -> f64 {
        if aligned || matches!(self.key, Key::Line(_)) { KEY } else { 9.0 }
    }

    fn width(&self, aligned: bool) -> f64 {
        self.key_width(aligned) + GAP + self.text.width
    }

    /// Draws the entry from the middle of its left side.
    fn draw(&self, [x, y]: Xy, aligned: bool, items: &mut Vec<Item>) {
        let width = self.key_width(aligned);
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

/// Draws the entries as a column where a panel is empty: in a corner if one is free, else along a
/// side. False if there is no such place.
pub(super) fn inside(entries: &[Entry], rooms: &mut [Room], items: &mut Vec<Item>) -> bool {
    let size = [
        entries.iter().map(|entry| entry.width(true)).fold(0.0, f64::max),
        ROW * entries.len() as f64,
    ];
    let corners = [[0.0, 1.0], [1.0, 1.0], [1.0, 0.0], [0.0, 0.0]];
    let sides =
        [0.8, 0.65, 0.5, 0.35, 0.2, 0.1].into_iter().flat_map(|share| [[0.0, share], [1.0, share]]);
    let shares: Vec<Xy> = corners
        .into_iter()
        .chain(sides)
        .chain((1..12).map(|k| [f64::from(k) / 12.0, 1.0]))
        .collect();
    let found = (0..rooms.len()).flat_map(|k| shares.iter().map(move |share| (k, share))).find_map(
        |(k, share)| {
            let inner = rooms[k].rect.grown(-7.0);
            let min = [0, 1].map(|i| inner.min[i] + share[i] * (inner.size()[i] - size[i]));
            let rect = Rect { min, max: [min[0] + size[0], min[1] + size[1]] };
            (rooms[k].under(rect.grown(4.0)) == Ink::None).then_some((k, rect))
        },
    );
    let Some((k, rect)) = found else { return false };
    rooms[k].take(rect.grown(3.0), Ink::Sign);
    for (row, entry) in entries.iter().enumerate() {
        entry.draw([rect.min[0], rect.max[1] - ROW * (row as f64 + 0.5)], true, items);
    }
    true
}

/// The entries in as few rows of this width as they need, evenly filled.
fn rows(entries: &[Entry], width: f64) -> Vec<&[Entry]> {
    let fits = |row: &&[Entry]| row.len() == 1 || row_width(row) <= width;
    let split = |count: usize| {
        Some(entries.chunks(entries.len().div_ceil(count)).collect::<Vec<_>>())
            .filter(|rows| rows.iter().all(fits))
    };
    (1..=entries.len()).find_map(split).unwrap_or_default()
}

fn row_width(row: &[Entry]) -> f64 {
    row.iter().map(|entry| entry.width(false) + BETWEEN).sum::<f64>() - BETWEEN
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
            entry.draw([x, top - ROW * (k as f64 + 0.5)], false, items);
            x += entry.width(false) + BETWEEN;
        }
    }
}
