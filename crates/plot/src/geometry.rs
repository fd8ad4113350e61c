//! Rectangles and polylines.

/// A point of the plane. On a page, y grows upwards.
pub type Xy = [f64; 2];

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Rect {
    pub min: Xy,
    pub max: Xy,
}

pub(crate) fn distance(a: Xy, b: Xy) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

pub(crate) fn between(a: Xy, b: Xy, share: f64) -> Xy {
    [0, 1].map(|k| a[k] * (1.0 - share) + b[k] * share)
}

pub(crate) fn length(line: &[Xy]) -> f64 {
    line.windows(2).map(|pair| distance(pair[0], pair[1])).sum()
}

/// Whether two segments cross, other than at an end.
pub(crate) fn cross([a, b]: [Xy; 2], [c, d]: [Xy; 2]) -> bool {
    let side = |p: Xy, q: Xy, r: Xy| (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]);
    side(a, b, c) * side(a, b, d) < 0.0 && side(c, d, a) * side(c, d, b) < 0.0
}

impl Rect {
    /// The least rectangle that holds the points.
    pub(crate) fn holding(points: impl IntoIterator<Item = Xy>) -> Self {
        let empty = Self { min: [f64::INFINITY; 2], max: [f64::NEG_INFINITY; 2] };
        points.into_iter().fold(empty, |rect, point| Self {
            min: [0, 1].map(|k| rect.min[k].min(point[k])),
            max: [0, 1].map(|k| rect.max[k].max(point[k])),
        })
    }

    pub(crate) fn meets(self, line: &[Xy]) -> bool {
        line.windows(2).any(|pair| self.clip_segment(pair[0], pair[1]).is_some())
    }

    pub fn around(centre: Xy, size: Xy) -> Self {
        Self {
            min: [0, 1].map(|k| centre[k] - 0.5 * size[k]),
            max: [0, 1].map(|k| centre[k] + 0.5 * size[k]),
        }
    }

    pub fn size(self) -> Xy {
        [0, 1].map(|k| self.max[k] - self.min[k])
    }

    pub fn centre(self) -> Xy {
        between(self.min, self.max, 0.5)
    }

    pub fn grown(self, margin: f64) -> Self {
        Self { min: self.min.map(|x| x - margin), max: self.max.map(|x| x + margin) }
    }

    pub fn contains(self, point: Xy) -> bool {
        (0..2).all(|k| self.min[k] <= point[k] && point[k] <= self.max[k])
    }

    pub fn encloses(self, other: Rect) -> bool {
        self.contains(other.min) && self.contains(other.max)
    }

    pub fn overlaps(self, other: Rect) -> bool {
        (0..2).all(|k| self.min[k] < other.max[k] && other.min[k] < self.max[k])
    }

    pub fn corners(self) -> Vec<Xy> {
        vec![self.min, [self.max[0], self.min[1]], self.max, [self.min[0], self.max[1]]]
    }

    /// The part of the segment ab that lies inside, as shares of the way from a to b.
    pub fn clip_segment(self, a: Xy, b: Xy) -> Option<[f64; 2]> {
        let (mut enter, mut leave) = (0.0f64, 1.0f64);
        for k in 0..2 {
            let change = b[k] - a[k];
            if change == 0.0 && (self.min[k]..=self.max[k]).contains(&a[k]) {
                continue;
            }
            let [p, q] = [self.min[k], self.max[k]].map(|edge| (edge - a[k]) / change);
            if change == 0.0 || !change.is_finite() {
                return None;
            }
            (enter, leave) = (enter.max(p.min(q)), leave.min(p.max(q)));
        }
        (enter <= leave).then_some([enter, leave])
    }

    /// The pieces of a polyline that lie inside.
    pub(crate) fn clip_line(self, line: &[Xy]) -> Vec<Vec<Xy>> {
        let mut pieces: Vec<Vec<Xy>> = Vec::new();
        let mut joined = false;
        for pair in line.windows(2) {
            let Some([enter, leave]) = self.clip_segment(pair[0], pair[1]) else {
                joined = false;
                continue;
            };
            let end = between(pair[0], pair[1], leave);
            match pieces.last_mut() {
                Some(piece) if joined => piece.push(end),
                _ => pieces.push(vec![between(pair[0], pair[1], enter), end]),
            }
            joined = leave == 1.0;
        }
        pieces.retain(|piece| length(piece) > 0.0);
        pieces
    }

    /// The part of a polygon that lies inside, cut by one edge after another.
    pub(crate) fn clip_polygon(self, mut polygon: Vec<Xy>) -> Vec<Xy> {
        for (k, edge, sense) in [
            (0, self.min[0], 1.0),
            (0, self.max[0], -1.0),
            (1, self.min[1], 1.0),
            (1, self.max[1], -1.0),
        ] {
            let inside = |point: Xy| sense * (point[k] - edge) >= 0.0;
            let mut kept = Vec::new();
            for (&a, &b) in polygon.iter().zip(polygon.iter().cycle().skip(1)) {
                kept.extend(inside(a).then_some(a));
                kept.extend(
                    (inside(a) != inside(b)).then(|| between(a, b, (edge - a[k]) / (b[k] - a[k]))),
                );
            }
            polygon = kept;
        }
        polygon
    }
}

/// The distance of p from the segment between a and b.
pub(crate) fn from_segment(p: Xy, a: Xy, b: Xy) -> f64 {
    let along = (p[0] - a[0]) * (b[0] - a[0]) + (p[1] - a[1]) * (b[1] - a[1]);
    distance(
        p,
        between(a, b, (along / distance(a, b).powi(2).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0)),
    )
}

/// The polyline without the points that lie within `tolerance` of it anyway (Douglas–Peucker).
pub(crate) fn simplified(line: &[Xy], tolerance: f64) -> Vec<Xy> {
    // Stretches of limited length keep the worst case linear.
    const STRETCH: usize = 256;
    let last = line.len().saturating_sub(1);
    let mut pending: Vec<(usize, usize)> =
        (0..last).step_by(STRETCH).map(|first| (first, last.min(first + STRETCH))).rev().collect();
    let mut kept: Vec<Xy> = line.first().copied().into_iter().collect();
    while let Some((first, last)) = pending.pop() {
        let (a, b) = (line[first], line[last]);
        let off = |p: Xy| from_segment(p, a, b);
        match (first + 1..last).map(|i| (i, off(line[i]))).max_by(|p, q| p.1.total_cmp(&q.1)) {
            Some((farthest, off)) if off > tolerance => {
                pending.extend([(farthest, last), (first, farthest)])
            }
            _ => kept.push(b),
        }
    }
    kept
}

/// The drawn pieces of a polyline, for a pattern of lengths that are drawn and skipped in turn.
pub(crate) fn dashes(line: &[Xy], pattern: &[f64]) -> Vec<Vec<Xy>> {
    let mut pieces = vec![line[..1].to_vec()];
    let (mut phase, mut left) = (0, pattern[0]);
    for pair in line.windows(2) {
        let (span, mut done) = (distance(pair[0], pair[1]), 0.0);
        while span - done > left + 1e-6 {
            done += left;
            let cut = between(pair[0], pair[1], done / span);
            match pieces.last_mut() {
                Some(piece) if phase % 2 == 0 => piece.push(cut),
                _ => pieces.push(vec![cut]),
            }
            phase += 1;
            left = pattern[phase % pattern.len()];
        }
        left -= span - done;
        pieces
            .last_mut()
            .filter(|_| phase % 2 == 0)
            .into_iter()
            .for_each(|piece| piece.push(pair[1]));
    }
    pieces
}

/// The point at this distance along a polyline.
pub(crate) fn along(line: &[Xy], mut reach: f64) -> Xy {
    for pair in line.windows(2) {
        let span = distance(pair[0], pair[1]);
        if reach <= span && span > 0.0 {
            return between(pair[0], pair[1], reach / span);
        }
        reach -= span;
    }
    line[line.len() - 1]
}
