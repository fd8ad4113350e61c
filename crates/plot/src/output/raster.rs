//! PNG, on a white ground.

use tiny_skia::{
    FillRule, FilterQuality, IntSize, LineCap, LineJoin, Paint, PathBuilder, Pixmap, PixmapPaint,
    Stroke, Transform,
};
use ttf_parser::OutlineBuilder;

use super::backend::Surface;
use crate::text::Word;
use crate::{Colour, Error, Rect, Xy};

const MOST_PIXELS: f64 = 2e8;

pub(super) struct Raster {
    pixmap: Pixmap,
    dpi: f64,
    /// From the page to pixels.
    transform: Transform,
}

fn paint(Colour(r, g, b): Colour) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(r, g, b, 255);
    paint
}

fn path(points: &[Xy]) -> Option<tiny_skia::Path> {
    let mut path = PathBuilder::new();
    for (k, &[x, y]) in points.iter().enumerate() {
        if k == 0 { path.move_to(x as f32, y as f32) } else { path.line_to(x as f32, y as f32) }
    }
    path.finish()
}

struct Outline(PathBuilder);

impl OutlineBuilder for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}

impl Raster {
    pub fn new(size: Xy, dpi: f64) -> Result<Self, Error> {
        let [width, height] = size.map(|side| (side * dpi / 72.0).round().max(1.0));
        let pixmap =
            (width * height <= MOST_PIXELS).then(|| Pixmap::new(width as u32, height as u32));
        let mut pixmap = pixmap.flatten().ok_or(Error::TooManyPixels)?;
        pixmap.fill(tiny_skia::Color::WHITE);
        let zoom = dpi as f32 / 72.0;
        Ok(Self {
            pixmap,
            dpi,
            transform: Transform::from_row(zoom, 0.0, 0.0, -zoom, 0.0, height as f32),
        })
    }

    pub fn finish(self) -> Result<Vec<u8>, Error> {
        let rgb: Vec<u8> = self
            .pixmap
            .pixels()
            .iter()
            .flat_map(|pixel| [pixel.red(), pixel.green(), pixel.blue()])
            .collect();
        super::png(&rgb, [self.pixmap.width(), self.pixmap.height()], self.dpi)
    }
}

impl Surface for Raster {
    fn stroke(&mut self, points: &[Xy], colour: Colour, width: f64) {
        let stroke = Stroke {
            width: width as f32,
            line_cap: LineCap::Round,
            line_join: LineJoin::Round,
            ..Stroke::default()
        };
        path(points).iter().for_each(|path| {
            self.pixmap.stroke_path(path, &paint(colour), &stroke, self.transform, None)
        });
    }

    fn fill(&mut self, points: &[Xy], colour: Colour) {
        path(points).iter().for_each(|path| {
            self.pixmap.fill_path(path, &paint(colour), FillRule::Winding, self.transform, None)
        });
    }

    fn word(&mut self, word: &Word, turned: bool) {
        let start = self
            .transform
            .pre_translate(word.at[0] as f32, word.at[1] as f32)
            .pre_rotate(if turned { 90.0 } else { 0.0 });
        let scale = (word.size * word.font.em(1)) as f32;
        for glyph in word.font.shape(&word.text).0 {
            let mut outline = Outline(PathBuilder::new());
            word.font.face().outline_glyph(glyph.id, &mut outline);
            let place =
                start.pre_translate((word.size * glyph.x) as f32, 0.0).pre_scale(scale, scale);
            outline.0.finish().iter().for_each(|path| {
                self.pixmap.fill_path(path, &paint(Colour::BLACK), FillRule::Winding, place, None)
            });
        }
    }

    fn picture(&mut self, rect: Rect, [columns, rows]: [u32; 2], rgb: &[u8]) {
        let rgba =
            rgb.chunks_exact(3).flat_map(|pixel| [pixel[0], pixel[1], pixel[2], 255]).collect();
        let Some(picture) =
            IntSize::from_wh(columns, rows).and_then(|size| Pixmap::from_vec(rgba, size))
        else {
            return;
        };
        let scale = rect.size()[0] as f32 / columns as f32;
        let place = self
            .transform
            .pre_translate(rect.min[0] as f32, rect.max[1] as f32)
            .pre_scale(scale, -scale);
        let smooth = PixmapPaint { quality: FilterQuality::Bilinear, ..PixmapPaint::default() };
        self.pixmap.draw_pixmap(0, 0, picture.as_ref(), &smooth, place, None);
    }
}
