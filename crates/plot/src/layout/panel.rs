//! Draws the layers of one panel into its frame.

use super::legend::{Entry, Key};
use super::room::{Ink, Room};
use super::symbols::{MARKER_REACH, arrowhead, marker};
use super::{SMALL, cloud, labels};
use crate::geometry::{along, between, distance, length, simplified};
use crate::scale::Contents;
use crate::{Colour, Error, Frame, Item, Layer, Page, Pen, Rect, Shape, Text, Xy};

const GUIDE: Pen = Pen::solid(Colour::grey(175), 0.5);
/// Beyond this many, the names of markers would bury the curves, and go to the legend.
const MOST_NAMED: usize = 14;

/// The length of the arrow for a sign.
const SIGN: f64 = 10.0;

/// Beyond this many, dots are stored as a picture.
const MOST_DOTS: usize = 500;

/// What the layers hold along axis k, where the other coordinate is `in_view`.
pub(super) fn contents<'a>(
    layers: impl Iterator<Item = &'a Layer>,
    k: usize,
    in_view: impl Fn(f64) -> bool,
) -> Contents {
    let mut contents = Contents::default();
    let mut add = |point: &Xy, width: f64| {
        contents.values.extend(in_view(point[1 - k]).then_some((point[k], width)))
    };
    let mut levels = Vec::new();
    for layer in layers {
        match layer {
            Layer::Line { points, .. } => {
                for pair in points
                    .windows(2)
                    .filter(|pair| pair.as_flattened().iter().all(|x| x.is_finite()))
                {
                    let width = (pair[1][1 - k] - pair[0][1 - k]).abs();
                    pair.iter().for_each(|point| add(point, width));
                    levels.extend((pair[0][k] == pair[1][k] && width > 0.0).then_some(pair[0][k]));
                }
            }
            Layer::Marker { at, .. } => add(at, 0.0),
            Layer::Points { points, .. } => points.iter().for_each(|point| add(point, 0.0)),
            Layer::Cloud { points, .. } => {
                let seen =
                    points.iter().filter(|point| in_view(point[1 - k]) && point[k].is_finite());
                let order = |a: &&Xy, b: &&Xy| a[k].total_cmp(&b[k]);
                let ends = [
                    seen.clone().min_by(order),
                    seen.clone().filter(|point| point[k] > 0.0).min_by(order),
                    seen.max_by(order),
                ];
                ends.into_iter().flatten().for_each(|point| add(point, 0.0));
            }
            Layer::Area { polygons, .. } => {
                polygons.iter().flatten().for_each(|point| add(point, 0.0))
            }
            _ => {}
        }
    }
    levels.dedup();
    Contents { levels, ..contents }
}

impl Frame {
    /// The point of the data at a place on the page.
    pub fn point_at(&self, place: Xy) -> Xy {
        [0, 1].map(|k| self.scales[k].value((place[k] - self.rect.min[k]) / self.rect.size()[k]))
    }

    /// The place on the page of a point of the data.
    pub fn place(&self, point: Xy) -> Xy {
        [0, 1].map(|k| {
            self.rect.min[k]
                + self.rect.size()[k] * self.scales[k].share(self.scales[k].units(point[k]))
        })
    }
}

/// A panel being drawn.
pub(super) struct Drawing<'a> {
    pub frame: &'a mut Frame,
    pub page: &'a mut Page,
    pub room: &'a mut Room,
    /// Those of all panels so far, and which panel this is.
    pub entries: &'a mut Vec<Entry>,
    pub panel: usize,
}

impl Drawing<'_> {
    fn list(&mut self, key: Key, text: Option<&Text>) -> Result<(), Error> {
        if let Some(text) =
            text.filter(|&text| self.entries.iter().all(|entry| entry.text.source != *text))
        {
            self.entries.push(Entry { key, text: text.typeset(SMALL)?, panel: self.panel });
        }
        Ok(())
    }

    /// Everything but the labels.
    pub fn shapes(&mut self, layers: &[Layer]) -> Result<(), Error> {
        // A line that ends on the frame, to within rounding, is inside.
        let view = self.frame.rect.grown(1e-6);
        let mut clouds = Vec::new();
        for layer in layers {
            match layer {
                Layer::Line { points, pen, arrows, legend } => {
                    let placed: Vec<Xy> =
                        points.iter().map(|&point| self.frame.place(point)).collect();
                    for piece in view.clip_line(&placed) {
                        self.line(simplified(&piece, 0.02), *pen, *arrows);
                        self.list(Key::Line(*pen), legend.as_ref())?;
                    }
                }
                Layer::Cloud { points, colour, legend } => {
                    let placed: Vec<Xy> = points
                        .iter()
                        .map(|&point| self.frame.place(point))
                        .filter(|&point| view.contains(point))
                        .collect();
                    placed.iter().for_each(|&point| {
                        self.room.take(Rect { min: point, max: point }, Ink::Curve)
                    });
                    self.list(
                        Key::Marker(Shape::Circle, *colour, true),
                        legend.as_ref().filter(|_| !placed.is_empty()),
                    )?;
                    clouds.push((*colour, placed));
                }
                Layer::Area { polygons, colour, legend } => {
                    for polygon in polygons {
                        let points = view.clip_polygon(
                            polygon.iter().map(|&point| self.frame.place(point)).collect(),
                        );
                        if points.len() > 2 {
                            self.page.ground.push(Item::Fill { points, colour: *colour });
                            self.list(Key::Patch(*colour), legend.as_ref())?;
                        }
                    }
                }
                Layer::Guide { value, vertical } => {
                    if let Some(ends) = self.guide(*value, *vertical) {
                        self.room.take_line(&ends, Ink::Light);
                        self.frame.curves.insert(0, Item::Line { points: ends.into(), pen: GUIDE });
                    }
                }
                Layer::Note { at, text, anchor } => {
                    let at = self.frame.place(*at);
                    let item = super::text_at(
                        text.typeset(SMALL - 1.0)?,
                        [0, 1].map(|k| at[k] + 3.0 - 6.0 * anchor[k]),
                        *anchor,
                        false,
                    );
                    if let (Item::Text { rect, .. }, true) = (&item, view.contains(at)) {
                        self.room.take(*rect, Ink::Sign);
                        self.page.top.push(item);
                    }
                }
                Layer::Points { points, shape, colour, legend } => {
                    for at in Vec::from_iter(
                        points
                            .iter()
                            .map(|&point| self.frame.place(point))
                            .filter(|&at| view.contains(at)),
                    ) {
                        self.page.top.extend(marker(at, *shape, *colour, false));
                        self.list(Key::Marker(*shape, *colour, false), legend.as_ref())?;
                    }
                }
                Layer::Signs { at, senses } => {
                    let (middle, pen) = (self.frame.place(*at), Pen::solid(Colour::BLACK, 0.6));
                    let corner = [0, 1].map(|k| middle[k] - 0.3 * SIGN * senses[k]);
                    for k in (0..2).filter(|_| view.contains(middle)) {
                        let tip = [0, 1].map(|i| corner[i] + SIGN * senses[k] * f64::from(i == k));
                        self.page.top.extend([
                            Item::Line { points: vec![corner, between(corner, tip, 0.8)], pen },
                            arrowhead(corner, tip, pen),
                        ]);
                    }
                }
                Layer::Key { pen, legend, of } => {
                    let placed: Vec<Xy> = of.iter().map(|&point| self.frame.place(point)).collect();
                    self.list(
                        Key::Line(*pen),
                        Some(legend).filter(|_| !view.clip_line(&placed).is_empty()),
                    )?;
                }
                Layer::Region { polygon, colour, .. } => {
                    let points = view.clip_polygon(
                        polygon.iter().map(|&point| self.frame.place(point)).collect(),
                    );
                    self.page.ground.extend(
                        (points.len() > 2).then_some(Item::Fill { points, colour: *colour }),
                    );
                }
                Layer::Arrow { .. } | Layer::Marker { .. } => {}
            }
        }
        if clouds.iter().map(|cloud| cloud.1.len()).sum::<usize>() <= MOST_DOTS {
            for (colour, points) in clouds {
                self.page
                    .top
                    .extend(points.into_iter().flat_map(|at| marker(at, Shape::Dot, colour, true)));
            }
        } else {
            self.page.ground.push(cloud::picture(self.frame.rect, &clouds));
        }
        for (at, layer) in self.markers(layers) {
            if let Layer::Marker { shape, colour, filled, name, labelled, .. } = layer {
                self.page.top.extend(marker(at, *shape, *colour, *filled));
                self.room.take(Rect::around(at, [1.5 * MARKER_REACH; 2]), Ink::Sign);
                self.list(
                    Key::Marker(*shape, *colour, *filled),
                    name.as_ref().filter(|_| !labelled),
                )?;
            }
        }
        Ok(())
    }

    fn line(&mut self, points: Vec<Xy>, pen: Pen, arrows: usize) {
        self.room.take_line(&points, if pen.width < 0.55 { Ink::Light } else { Ink::Curve });
        let total = length(&points);
        let count = arrows
            .min((total / 22.0) as usize + usize::from((9.0..22.0).contains(&total) && arrows > 1));
        // A spiral's length is nearly all in its last turns, so arrows keep to the first stretch.
        let spacing = (total / count as f64).min(110.0);
        for reach in (0..count).map(|k| spacing * (k as f64 + 0.5)) {
            let [tail, tip] = [reach - 2.5, reach + 2.5].map(|reach| along(&points, reach));
            if distance(tail, tip) > 3.0 {
                self.page.top.insert(0, arrowhead(tail, tip, pen));
            }
        }
        self.frame.curves.push(Item::Line { points, pen });
    }

    /// The ends of a guide, if it is in view and clear of the frame.
    fn guide(&self, value: f64, vertical: bool) -> Option<[Xy; 2]> {
        let (k, rect) = (usize::from(!vertical), self.frame.rect);
        let at = self.frame.place([value; 2])[k];
        let ends = [rect.min, rect.max]
            .map(|corner| if vertical { [at, corner[1]] } else { [corner[0], at] });
        (rect.min[k] + 1.0 < at && at < rect.max[k] - 1.0).then_some(ends)
    }

    /// The markers in view with their places, and only one of any that coincide.
    fn markers<'a>(&self, layers: &'a [Layer]) -> Vec<(Xy, &'a Layer)> {
        let mut markers: Vec<(Xy, &Layer)> = Vec::new();
        for layer in layers {
            let Layer::Marker { at, name, .. } = layer else { continue };
            let at = self.frame.place(*at);
            let repeats = |(other, layer): &(Xy, &Layer)| {
                distance(*other, at) < 0.3
                    && matches!(layer, Layer::Marker { name: same, .. } if same == name)
            };
            if self.frame.rect.grown(0.01).contains(at) && !markers.iter().any(repeats) {
                markers.push((at, layer));
            }
        }
        markers
    }

    pub fn names(&mut self, layers: &[Layer]) -> Result<(), Error> {
        let mut markers = self.markers(layers);
        let places: Vec<Xy> = markers.iter().map(|marker| marker.0).collect();
        // The most crowded choose first.
        markers.sort_by_key(|(at, _)| {
            std::cmp::Reverse(places.iter().filter(|other| distance(**other, *at) < 25.0).count())
        });
        for (at, layer) in markers {
            if let Layer::Marker { shape, colour, filled, name: Some(name), labelled: true, .. } =
                layer
                && !(places.len() <= MOST_NAMED
                    && labels::name_point(
                        self.room,
                        at,
                        name.typeset(SMALL)?,
                        &places,
                        &mut self.page.top,
                    ))
            {
                self.list(Key::Marker(*shape, *colour, *filled), Some(name))?;
            }
        }
        let mut unnamed = Vec::new();
        for layer in layers {
            let Layer::Region { colour, name: Some(name), places, .. } = layer else { continue };
            let places: Vec<Xy> = places
                .iter()
                .map(|&at| self.frame.place(at))
                .filter(|&at| self.frame.rect.contains(at))
                .collect();
            let named =
                labels::name_region(self.room, &places, name.typeset(SMALL)?, &mut self.page.top);
            unnamed.extend((!places.is_empty()).then_some((named, *colour, name)));
        }
        for &(_, colour, name) in
            unnamed.iter().filter(|own| !unnamed.iter().any(|other| other.0 && other.2 == own.2))
        {
            self.list(Key::Patch(colour), Some(name))?;
        }
        Ok(())
    }

    /// Arrows go last, and give way to text, markers and the frame.
    pub fn arrows(&mut self, layers: &[Layer]) {
        for layer in layers {
            let Layer::Arrow { at, towards, length, pen } = layer else { continue };
            let (at, towards) = (self.frame.place(*at), self.frame.place(*towards));
            let [tail, tip] =
                [-0.5, 0.5].map(|side| between(at, towards, side * length / distance(at, towards)));
            let most = if pen.width < 0.55 { Ink::Curve } else { Ink::Light };
            if tip[0].is_finite() && self.room.along(tail, tip).all(|ink| ink <= most) {
                let shaft = Item::Line { points: vec![tail, between(tail, tip, 0.8)], pen: *pen };
                self.page.ground.extend([shaft, arrowhead(tail, tip, *pen)]);
            }
        }
    }
}
