//! Several figures on one page.

use super::legend::{self, Entry};
use super::{EDGE, LINE, NORMAL, text_at, with_axes};
use crate::{Error, Figure, Item, Page, Text, Xy};

const COLUMNS: usize = 2;
const GAP: f64 = 8.0;

impl Item {
    fn shift(&mut self, by: Xy) {
        let corners = match self {
            Self::Line { points, .. } | Self::Fill { points, .. } => Vec::from_iter(points),
            Self::Text { rect, .. } | Self::Picture { rect, .. } => {
                vec![&mut rect.min, &mut rect.max]
            }
        };
        corners.into_iter().for_each(|own| *own = [own[0] + by[0], own[1] + by[1]]);
    }
}

impl Page {
    fn shift(&mut self, by: Xy) {
        for frame in &mut self.frames {
            frame.furniture.iter_mut().chain(&mut frame.curves).for_each(|own| own.shift(by));
            [&mut frame.rect.min, &mut frame.rect.max]
                .into_iter()
                .for_each(|own| *own = [own[0] + by[0], own[1] + by[1]]);
        }
        self.ground.iter_mut().chain(&mut self.top).for_each(|own| own.shift(by));
    }

    /// Grows downwards by a row of pages, which is centred.
    pub(super) fn add_row(&mut self, row: Vec<Page>) {
        let height = row.iter().map(|own| own.size[1]).fold(0.0, f64::max);
        let mut left =
            0.5 * (self.size[0] + GAP - row.iter().map(|own| own.size[0] + GAP).sum::<f64>());
        self.shift([0.0, height]);
        self.size[1] += height;
        for mut own in row {
            own.shift([left, height - own.size[1]]);
            left += own.size[0] + GAP;
            self.ground.extend(own.ground);
            self.frames.extend(own.frames);
            self.top.extend(own.top);
        }
    }
}

pub(super) fn letter(k: usize) -> Text {
    Text::plain(&format!("({})", char::from(b'a' + k as u8)))
}

/// The width of each figure in a row.
pub(super) fn part_width(whole: f64) -> f64 {
    (whole + GAP) / COLUMNS as f64 - GAP
}

pub(super) fn page(figure: &Figure) -> Result<Page, Error> {
    let (width, rows, mut entries) =
        (figure.width, figure.parts.len().div_ceil(COLUMNS), Vec::<Entry>::new());
    let mut pages = Vec::new();
    for (k, part) in figure.parts.iter().enumerate() {
        let title = part
            .title
            .iter()
            .fold(letter(k), |all, own| all.then(Text::plain(" ")).then(own.clone()));
        let height = figure.height.map(|own| (own - 2.0 * LINE) / rows as f64);
        let (page, own) = with_axes(
            &Figure { title: Some(title), width: part_width(width), height, ..part.clone() },
            false,
        )?;
        entries.extend(Vec::from_iter(
            own.into_iter()
                .filter(|own| entries.iter().all(|other| other.text.source != own.text.source)),
        ));
        pages.push(page);
    }
    entries.sort_by_key(Entry::rank);
    let title = figure
        .title
        .as_ref()
        .map_or(Ok(Vec::new()), |own| own.wrapped(NORMAL, width - 2.0 * EDGE))?;
    let under_title = legend::height_above(&entries, width - 2.0 * EDGE) + EDGE;
    let size = [width, under_title + LINE * title.len() as f64 + EDGE];
    let mut whole = Page {
        name: figure.name.clone(),
        size,
        ground: Vec::new(),
        frames: Vec::new(),
        top: Vec::new(),
        missing_letters: String::new(),
    };
    for (k, line) in title.into_iter().enumerate() {
        whole.top.push(text_at(
            line,
            [0.5 * width, size[1] - EDGE - LINE * k as f64],
            [0.5, 1.0],
            false,
        ));
    }
    legend::above(&entries, width - 2.0 * EDGE, 0.5 * width, under_title, &mut whole.top);
    pages.chunks(COLUMNS).for_each(|row| whole.add_row(row.to_vec()));
    Ok(whole)
}
