//! Many dots as one picture, so that a million of them still open at once.

use crate::page::PIXELS_PER_POINT;
use crate::{Colour, Item, Rect, Xy};

/// Dots in their colours, each a small disc. Fewer dots are drawn larger.
pub(super) fn picture(rect: Rect, clouds: &[(Colour, Vec<Xy>)]) -> Item {
    let [columns, rows] = rect.size().map(|side| (side * PIXELS_PER_POINT).round() as usize);
    let mut pixels = vec![0u8; columns * rows];
    let total: usize = clouds.iter().map(|(_, points)| points.len()).sum();
    let (side, round) = match total {
        0..20_000 => (4, true),
        20_000..400_000 => (2, false),
        _ => (1, false),
    };
    // The clouds take turns, so that none is hidden where they coincide.
    let longest = clouds.iter().map(|(_, points)| points.len()).max().unwrap_or(0);
    for k in 0..longest {
        for (index, point) in clouds
            .iter()
            .enumerate()
            .filter_map(|(index, (_, points))| Some((index, points.get(k)?)))
        {
            let corner = [point[0] - rect.min[0], rect.max[1] - point[1]]
                .map(|reach| (reach * PIXELS_PER_POINT - 0.5 * side as f64).round() as usize);
            for (i, j) in (0..side).flat_map(|i| (0..side).map(move |j| (i, j))) {
                let cut_off = round && (i == 0 || i == side - 1) && (j == 0 || j == side - 1);
                let (column, row) = (corner[0] + i, corner[1] + j);
                if !cut_off && column < columns && row < rows && pixels[row * columns + column] == 0
                {
                    pixels[row * columns + column] = index as u8 + 1;
                }
            }
        }
    }
    let palette = [Colour::WHITE].into_iter().chain(clouds.iter().map(|cloud| cloud.0)).collect();
    let size = [columns, rows].map(|count| count as f64 / PIXELS_PER_POINT);
    Item::Picture {
        rect: Rect {
            min: [rect.min[0], rect.max[1] - size[1]],
            max: [rect.min[0] + size[0], rect.max[1]],
        },
        columns,
        pixels,
        palette,
    }
}
