//! Lines that would be drawn on top of each other.

use bifurca_plot::{Colour, Layer, Xy};

use super::extent;

/// Keeps one of any lines that coincide, as mirror images do in some panels: two sets of dashes
/// would fill each other in. A line that several series share is black.
pub(super) fn without_repeats(layers: Vec<Layer>) -> Vec<Layer> {
    let mut kept: Vec<(Layer, Option<Outline>)> = Vec::new();
    for layer in layers {
        let outline =
            if let Layer::Line { points, .. } = &layer { Some(Outline::of(points)) } else { None };
        let earlier = kept.iter_mut().find_map(|(other, theirs)| match (other, &layer) {
            (Layer::Line { pen: first, .. }, Layer::Line { pen, .. })
                if first.dash == pen.dash && theirs.as_ref()?.retraces(outline.as_ref()?) =>
            {
                Some((first, pen))
            }
            _ => None,
        });
        match earlier {
            Some((first, pen)) if first.colour != pen.colour => first.colour = Colour::BLACK,
            Some(_) => {}
            None => kept.push((layer, outline)),
        }
    }
    kept.into_iter().map(|own| own.0).collect()
}

/// The extents of a line, and the area that it encloses with the axis.
struct Outline {
    extents: [[f64; 2]; 2],
    area: f64,
    ends: [Xy; 2],
}

impl Outline {
    fn of(line: &[Xy]) -> Self {
        let strips =
            line.windows(2).map(|pair| 0.5 * (pair[1][0] - pair[0][0]) * (pair[0][1] + pair[1][1]));
        Self {
            extents: [0, 1].map(|k| extent(line.iter().map(|point| point[k])).unwrap_or_default()),
            area: strips.sum::<f64>().abs(),
            ends: [line.first(), line.last()].map(|own| own.copied().unwrap_or_default()),
        }
    }

    fn retraces(&self, other: &Self) -> bool {
        let [width, height] = self.extents.map(|[low, high]| high - low);
        let close = |(a, b): (&[f64; 2], [f64; 2])| {
            (0..2).all(|k| (a[k] - b[k]).abs() <= 1e-4 * (a[1] - a[0]))
        };
        // The two diagonals of a rectangle have the same extents and area.
        let is_at = |a: Xy, b: Xy| {
            (a[0] - b[0]).abs() <= 0.01 * width && (a[1] - b[1]).abs() <= 0.01 * height
        };
        (is_at(self.ends[0], self.ends[1])
            || other.ends.iter().any(|&own| is_at(self.ends[0], own)))
            && self.extents.iter().zip(other.extents).all(close)
            && (self.area - other.area).abs() <= 2e-3 * width * height + 1e-12 * self.area
    }
}
