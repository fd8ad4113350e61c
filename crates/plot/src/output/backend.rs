//! Paints a page with plotters, on a back end for each kind of file.
//!
//! Plotters counts in whole units from the top left. A hundred of them make a point, so that
//! curves stay smooth.

use std::convert::Infallible;

use plotters::element::{Drawable, PointCollection};
use plotters::prelude::*;
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingErrorKind,
};

use crate::geometry::dashes;
use crate::page::PIXELS_PER_POINT;
use crate::text::Word;
use crate::text::fonts::Font;
use crate::{Colour, Error, Item, Page, Rect, Xy};

const UNITS: f64 = 100.0;

/// What a kind of file must be able to draw, in the page's own coordinates.
pub(super) trait Surface {
    /// A line with round caps and joins.
    fn stroke(&mut self, points: &[Xy], colour: Colour, width: f64);
    fn fill(&mut self, points: &[Xy], colour: Colour);
    /// A word in black that starts at its own place; if `turned`, it reads upwards.
    fn word(&mut self, word: &Word, turned: bool);
    /// Rows of RGB pixels from the top.
    fn picture(&mut self, rect: Rect, size: [u32; 2], rgb: &[u8]);
}

struct Backend<'a, S> {
    surface: &'a mut S,
    size: Xy,
}

type Drawn = Result<(), DrawingErrorKind<Infallible>>;

impl<S> Backend<'_, S> {
    fn place(&self, (x, y): BackendCoord) -> Xy {
        [f64::from(x) / UNITS, self.size[1] - f64::from(y) / UNITS]
    }

    fn places(&self, points: impl IntoIterator<Item = BackendCoord>) -> Vec<Xy> {
        points.into_iter().map(|point| self.place(point)).collect()
    }
}

fn colour(BackendColor { rgb: (r, g, b), .. }: BackendColor) -> Colour {
    Colour(r, g, b)
}

impl<S: Surface> DrawingBackend for Backend<'_, S> {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        self.size.map(|side| (side * UNITS).ceil() as u32).into()
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        Ok(())
    }

    fn draw_pixel(&mut self, point: BackendCoord, color: BackendColor) -> Drawn {
        self.surface
            .fill(&Rect::around(self.place(point), [1.0 / UNITS; 2]).corners(), colour(color));
        Ok(())
    }

    fn draw_path<T: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &T,
    ) -> Drawn {
        self.surface.stroke(
            &self.places(path),
            colour(style.color()),
            f64::from(style.stroke_width()) / UNITS,
        );
        Ok(())
    }

    fn fill_polygon<T: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        corners: I,
        style: &T,
    ) -> Drawn {
        self.surface.fill(&self.places(corners), colour(style.color()));
        Ok(())
    }

    fn draw_text<T: BackendTextStyle>(&mut self, text: &str, style: &T, at: BackendCoord) -> Drawn {
        let font = Font::named(style.family().as_str()).unwrap_or(Font::TEXT);
        let word =
            Word { at: self.place(at), font, size: style.size() / UNITS, text: text.to_owned() };
        self.surface.word(&word, matches!(style.transform(), FontTransform::Rotate270));
        Ok(())
    }

    fn blit_bitmap(
        &mut self,
        corner: BackendCoord,
        (columns, rows): (u32, u32),
        rgb: &[u8],
    ) -> Drawn {
        let ([left, top], [width, height]) =
            (self.place(corner), [columns, rows].map(|count| f64::from(count) / PIXELS_PER_POINT));
        self.surface.picture(
            Rect { min: [left, top - height], max: [left + width, top] },
            [columns, rows],
            rgb,
        );
        Ok(())
    }
}

/// A picture as an element of plotters, by its top left corner.
struct Bitmap {
    corner: BackendCoord,
    size: (u32, u32),
    rgb: Vec<u8>,
}

impl<'a> PointCollection<'a, BackendCoord> for &'a Bitmap {
    type Point = &'a BackendCoord;
    type IntoIter = std::iter::Once<&'a BackendCoord>;

    fn point_iter(self) -> Self::IntoIter {
        std::iter::once(&self.corner)
    }
}

impl<B: DrawingBackend> Drawable<B> for Bitmap {
    fn draw<I: Iterator<Item = BackendCoord>>(
        &self,
        mut at: I,
        backend: &mut B,
        _: (u32, u32),
    ) -> Result<(), DrawingErrorKind<B::ErrorType>> {
        at.try_for_each(|corner| backend.blit_bitmap(corner, self.size, &self.rgb))
    }
}

pub(super) fn paint<S: Surface>(page: &Page, mut surface: S) -> Result<S, Error> {
    let area = Backend { surface: &mut surface, size: page.size }.into_drawing_area();
    let unit =
        |[x, y]: Xy| ((x * UNITS).round() as i32, ((page.size[1] - y) * UNITS).round() as i32);
    let units = |points: &[Xy]| points.iter().copied().map(unit).collect::<Vec<_>>();
    let ink = |Colour(r, g, b): Colour| RGBColor(r, g, b);
    let painted = page.items().try_for_each(|item| match item {
        Item::Line { points, pen } => {
            let (pattern, style) = (
                pen.pattern(points),
                Color::stroke_width(&ink(pen.colour), (pen.width * UNITS).round() as u32),
            );
            let pieces =
                if pattern.is_empty() { vec![points.clone()] } else { dashes(points, &pattern) };
            pieces.iter().try_for_each(|piece| area.draw(&PathElement::new(units(piece), style)))
        }
        Item::Fill { points, colour } => area.draw(&Polygon::new(units(points), ink(*colour))),
        Item::Text { rect, text, turned, .. } => {
            let place = |[x, y]: Xy| {
                if *turned {
                    [rect.max[0] - text.depth - y, rect.min[1] + x]
                } else {
                    [rect.min[0] + x, rect.min[1] + text.depth + y]
                }
            };
            for word in &text.words {
                let font = FontDesc::new(
                    FontFamily::Name(word.font.name()),
                    word.size * UNITS,
                    FontStyle::Normal,
                );
                let font = font.transform(if *turned {
                    FontTransform::Rotate270
                } else {
                    FontTransform::None
                });
                area.draw_text(&word.text, &font.into(), unit(place(word.at)))?;
            }
            text.rules.iter().try_for_each(|rule| {
                area.draw(&Polygon::new(
                    rule.iter().map(|&point| unit(place(point))).collect::<Vec<_>>(),
                    BLACK,
                ))
            })
        }
        Item::Picture { rect, columns, pixels, palette } => {
            let rgb = pixels
                .iter()
                .map(|&index| palette[usize::from(index)])
                .flat_map(|Colour(r, g, b)| [r, g, b])
                .collect();
            area.draw(&Bitmap {
                corner: unit([rect.min[0], rect.max[1]]),
                size: (*columns as u32, (pixels.len() / columns) as u32),
                rgb,
            })
        }
    });
    drop(area);
    painted.map(|()| surface).map_err(|error| Error::Output(error.to_string()))
}
