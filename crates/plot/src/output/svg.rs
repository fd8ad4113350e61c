//! SVG. Letters are drawn as outlines, so that no font is needed, under invisible text that can be
//! searched and read aloud.

use std::collections::BTreeMap;

use ttf_parser::{GlyphId, OutlineBuilder};

use super::backend::Surface;
use super::{decimal, png};
use crate::page::PIXELS_PER_POINT;
use crate::text::Word;
use crate::text::fonts::Font;
use crate::{Colour, Page, Rect, Xy};

pub(super) struct Svg {
    size: Xy,
    body: String,
    /// The number of each glyph's outline.
    glyphs: BTreeMap<(Font, GlyphId), usize>,
    /// The line element that is still open, to which more dashes can be added.
    open_line: Option<(Colour, f64)>,
}

fn escaped(text: &str) -> String {
    let allowed = text.chars().filter(|c| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}'));
    allowed
        .collect::<String>()
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

fn hex(Colour(r, g, b): Colour) -> String {
    format!("#{r:02x}{g:02x}{b:02x}")
}

fn base64(bytes: &[u8]) -> String {
    const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let group = |chunk: &[u8]| {
        let bits = chunk
            .iter()
            .zip([16, 8, 0])
            .fold(0, |bits, (&byte, shift)| bits | usize::from(byte) << shift);
        [0, 1, 2, 3].map(|k| {
            if k <= chunk.len() { char::from(DIGITS[bits >> (18 - 6 * k) & 63]) } else { '=' }
        })
    };
    bytes.chunks(3).flat_map(group).collect()
}

struct Outline(String);

impl OutlineBuilder for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0 += &format!("M{x} {y}");
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0 += &format!("L{x} {y}");
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0 += &format!("Q{x1} {y1} {x} {y}");
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0 += &format!("C{x1} {y1} {x2} {y2} {x} {y}");
    }

    fn close(&mut self) {
        self.0.push('Z');
    }
}

impl Svg {
    pub fn new(size: Xy) -> Self {
        Self { size, body: String::new(), glyphs: BTreeMap::new(), open_line: None }
    }

    fn pair(&self, [x, y]: Xy) -> String {
        format!("{} {}", decimal(x, 2), decimal(self.size[1] - y, 2))
    }

    fn path(&self, points: &[Xy]) -> String {
        format!("M{}", points.iter().map(|&point| self.pair(point)).collect::<Vec<_>>().join(" "))
    }

    fn add(&mut self, element: &str) {
        self.body += if self.open_line.take().is_some() { "\"/>\n" } else { "" };
        self.body += element;
    }

    pub fn finish(mut self, page: &Page) -> Vec<u8> {
        self.add("");
        let [width, height] = self.size.map(|side| decimal(side, 2));
        let mut svg = format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" width=\"{width}pt\" \
             height=\"{height}pt\" viewBox=\"0 0 {width} {height}\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n\
             <title>{}</title>\n<defs>\n",
            escaped(&page.name)
        );
        for ((font, glyph), number) in &self.glyphs {
            let mut outline = Outline(String::new());
            font.face().outline_glyph(*glyph, &mut outline);
            svg += &format!("<path id=\"g{number}\" d=\"{}\"/>\n", outline.0);
        }
        format!(
            "{svg}</defs>\n<rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{}</svg>\n",
            self.body
        )
        .into_bytes()
    }
}

impl Surface for Svg {
    fn stroke(&mut self, points: &[Xy], colour: Colour, width: f64) {
        if self.open_line != Some((colour, width)) {
            self.add(&format!(
                "<path fill=\"none\" stroke=\"{}\" stroke-width=\"{width}\" d=\"",
                hex(colour)
            ));
            self.open_line = Some((colour, width));
        }
        self.body += &self.path(points);
    }

    fn fill(&mut self, points: &[Xy], colour: Colour) {
        self.add(&format!("<path fill=\"{}\" d=\"{}Z\"/>\n", hex(colour), self.path(points)));
    }

    fn word(&mut self, word: &Word, turned: bool) {
        let (unit, turn) = (word.font.em(1), if turned { " rotate(-90)" } else { "" });
        let (glyphs, length) = word.font.shape(&word.text);
        let scale = decimal(word.size * unit, 6);
        let mut group = format!(
            "<g transform=\"translate({}){turn}\"><g transform=\"scale({scale} -{scale})\">",
            self.pair(word.at)
        );
        for glyph in glyphs.iter().filter(|glyph| glyph.character != ' ') {
            let count = self.glyphs.len();
            let number = self.glyphs.entry((word.font, glyph.id)).or_insert(count);
            group +=
                &format!("<use xlink:href=\"#g{number}\" x=\"{}\"/>", decimal(glyph.x / unit, 0));
        }
        let [size, length] = [word.size, word.size * length].map(|value| decimal(value, 2));
        self.add(&format!(
            "{group}</g><text font-size=\"{size}\" \
         textLength=\"{length}\" fill-opacity=\"0\">{}</text></g>\n",
            escaped(&word.text)
        ));
    }

    fn picture(&mut self, rect: Rect, size: [u32; 2], rgb: &[u8]) {
        let data = base64(&png(rgb, size, 72.0 * PIXELS_PER_POINT).unwrap_or_default());
        let (corner, [width, height]) =
            (self.pair([rect.min[0], rect.max[1]]), rect.size().map(|side| decimal(side, 2)));
        self.add(&format!(
            "<image transform=\"translate({corner})\" \
         width=\"{width}\" height=\"{height}\" \
         xlink:href=\"data:image/png;base64,{data}\"/>\n"
        ));
    }
}
