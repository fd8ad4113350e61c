//! A one-page PDF with its fonts embedded, so that its text can be searched and copied.

use std::collections::BTreeMap;

use miniz_oxide::deflate::compress_to_vec_zlib;
use pdf_writer::types::{
    CidFontType, FontFlags, LineCapStyle, LineJoinStyle, SystemInfo, UnicodeCmap,
};
use pdf_writer::{Content, Filter, Finish, Name, Ref, Str, TextStr};
use ttf_parser::GlyphId;

use super::backend::Surface;
use crate::text::Word;
use crate::text::fonts::Font;
use crate::{Colour, Error, Page, Rect, Xy};

const IDENTITY: SystemInfo =
    SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };

pub(super) struct Pdf {
    content: Content,
    pen: Option<(Colour, f64)>,
    paint: Colour,
    /// The glyphs used from each font, in the order of their new numbers.
    glyphs: BTreeMap<Font, Vec<(GlyphId, char)>>,
    pictures: Vec<([u32; 2], Vec<u8>)>,
}

impl Default for Pdf {
    fn default() -> Self {
        let mut content = Content::new();
        content.set_line_cap(LineCapStyle::RoundCap).set_line_join(LineJoinStyle::RoundJoin);
        Self {
            content,
            pen: None,
            paint: Colour::BLACK,
            glyphs: BTreeMap::new(),
            pictures: Vec::new(),
        }
    }
}

fn levels(Colour(r, g, b): Colour) -> [f32; 3] {
    [r, g, b].map(|level| (f32::from(level) / 0.255).round() / 1000.0)
}

fn short(x: f64) -> f32 {
    ((x * 100.0).round() / 100.0) as f32
}

fn deflated(data: &[u8]) -> Vec<u8> {
    compress_to_vec_zlib(data, 3)
}

impl Pdf {
    fn path(&mut self, points: &[Xy]) {
        for (k, &[x, y]) in points.iter().enumerate() {
            if k == 0 {
                self.content.move_to(short(x), short(y))
            } else {
                self.content.line_to(short(x), short(y))
            };
        }
    }

    fn paint_with(&mut self, colour: Colour) {
        if std::mem::replace(&mut self.paint, colour) != colour {
            let [r, g, b] = levels(colour);
            self.content.set_fill_rgb(r, g, b);
        }
    }

    pub fn finish(self, page: &Page) -> Result<Vec<u8>, Error> {
        let mut pdf = pdf_writer::Pdf::new();
        // pdfLaTeX warns when it includes a later version.
        pdf.set_version(1, 4);
        let mut next = Ref::new(1);
        let [catalog, tree, leaf, contents, info] = [(); 5].map(|()| next.bump());
        pdf.catalog(catalog).pages(tree);
        pdf.pages(tree).kids([leaf]).count(1);
        pdf.document_info(info).title(TextStr(&page.name)).creator(TextStr("bifurca"));
        pdf.stream(contents, &deflated(&self.content.finish())).filter(Filter::FlateDecode);
        let mut fonts = Vec::new();
        for (font, glyphs) in &self.glyphs {
            fonts.push((font.name(), embed(&mut pdf, &mut next, *font, glyphs)?));
        }
        let mut pictures = Vec::new();
        for ([width, height], data) in &self.pictures {
            let id = next.bump();
            let mut image = pdf.image_xobject(id, data);
            image
                .width(*width as i32)
                .height(*height as i32)
                .bits_per_component(8)
                .filter(Filter::FlateDecode);
            image.color_space().device_rgb();
            pictures.push((format!("Picture{}", pictures.len()), id));
        }
        let mut leaf = pdf.page(leaf);
        leaf.parent(tree)
            .media_box(pdf_writer::Rect::new(0.0, 0.0, short(page.size[0]), short(page.size[1])))
            .contents(contents);
        let mut resources = leaf.resources();
        resources.fonts().pairs(fonts.iter().map(|(name, id)| (Name(name.as_bytes()), *id)));
        resources.x_objects().pairs(pictures.iter().map(|(name, id)| (Name(name.as_bytes()), *id)));
        resources.finish();
        leaf.finish();
        Ok(pdf.finish())
    }
}

/// Writes the part of a font that is used, and the map from its glyphs back to characters.
fn embed(
    pdf: &mut pdf_writer::Pdf,
    next: &mut Ref,
    font: Font,
    glyphs: &[(GlyphId, char)],
) -> Result<Ref, Error> {
    let [id, descendant, descriptor, file, characters] = [(); 5].map(|()| next.bump());
    let remapper = subsetter::GlyphRemapper::new_from_glyphs(
        &glyphs.iter().map(|glyph| glyph.0.0).collect::<Vec<_>>(),
    );
    let subset = subsetter::subset(font.data(), 0, &remapper)
        .map_err(|error| Error::Output(error.to_string()))?;
    // A subset's name begins with six capitals that tell it from other subsets of the font.
    let digest = glyphs
        .iter()
        .fold(0u64, |digest, glyph| digest.wrapping_mul(1_000_003).wrapping_add(glyph.0.0.into()));
    let tag: String =
        (0..6).map(|k| char::from(b'A' + (digest / 26u64.pow(k) % 26) as u8)).collect();
    let name = format!("{tag}+{}", font.name());
    let (name, face) = (Name(name.as_bytes()), font.face());
    let thousandths = |units: i16| (1000.0 * font.em(units)) as f32;

    pdf.type0_font(id)
        .base_font(name)
        .encoding_predefined(Name(b"Identity-H"))
        .descendant_font(descendant)
        .to_unicode(characters);
    let mut cid = pdf.cid_font(descendant);
    cid.subtype(CidFontType::Type2)
        .base_font(name)
        .system_info(IDENTITY)
        .font_descriptor(descriptor);
    cid.cid_to_gid_map_predefined(Name(b"Identity"));
    cid.widths().consecutive(0, glyphs.iter().map(|glyph| short(1000.0 * font.advance(glyph.0))));
    cid.finish();
    let bounds = face.global_bounding_box();
    let [left, bottom, right, top] =
        [bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max].map(thousandths);
    let mut about = pdf.font_descriptor(descriptor);
    about
        .name(name)
        .flags(FontFlags::SYMBOLIC)
        .bbox(pdf_writer::Rect::new(left, bottom, right, top))
        .italic_angle(face.italic_angle());
    about
        .ascent(thousandths(face.ascender()))
        .descent(thousandths(face.descender()))
        .cap_height(683.0)
        .stem_v(69.0)
        .font_file2(file);
    about.finish();
    pdf.stream(file, &deflated(&subset))
        .filter(Filter::FlateDecode)
        .pair(Name(b"Length1"), subset.len() as i32);
    let mut map = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
    glyphs.iter().zip(0u16..).skip(1).for_each(|(glyph, number)| map.pair(number, glyph.1));
    pdf.cmap(characters, &map.finish());
    Ok(id)
}

impl Surface for Pdf {
    fn stroke(&mut self, points: &[Xy], colour: Colour, width: f64) {
        if self.pen.replace((colour, width)) != Some((colour, width)) {
            let [r, g, b] = levels(colour);
            self.content.set_stroke_rgb(r, g, b).set_line_width(short(width));
        }
        self.path(points);
        self.content.stroke();
    }

    fn fill(&mut self, points: &[Xy], colour: Colour) {
        self.paint_with(colour);
        self.path(points);
        self.content.fill_nonzero();
    }

    fn word(&mut self, word: &Word, turned: bool) {
        self.paint_with(Colour::BLACK);
        let used = self
            .glyphs
            .entry(word.font)
            .or_insert_with(|| vec![(GlyphId(0), char::REPLACEMENT_CHARACTER)]);
        let ([x, y], (cos, sin)) =
            (word.at.map(short), if turned { (0.0, 1.0) } else { (1.0, 0.0) });
        self.content
            .begin_text()
            .set_font(Name(word.font.name().as_bytes()), short(word.size))
            .set_text_matrix([cos, sin, -sin, cos, x, y]);
        let mut show = self.content.show_positioned();
        let (mut items, mut pen) = (show.items(), 0.0);
        for glyph in word.font.shape(&word.text).0 {
            let number = used.iter().position(|known| known.0 == glyph.id).unwrap_or(used.len());
            used.extend((number == used.len()).then_some((glyph.id, glyph.character)));
            if (glyph.x - pen).abs() > 1e-6 {
                items.adjust(short(1000.0 * (pen - glyph.x)));
            }
            items.show(Str(&(number as u16).to_be_bytes()));
            pen = glyph.x + word.font.advance(glyph.id);
        }
        items.finish();
        show.finish();
        self.content.end_text();
    }

    fn picture(&mut self, rect: Rect, size: [u32; 2], rgb: &[u8]) {
        let (name, [width, height], [x, y]) = (
            format!("Picture{}", self.pictures.len()),
            rect.size().map(short),
            rect.min.map(short),
        );
        self.content
            .save_state()
            .transform([width, 0.0, 0.0, height, x, y])
            .x_object(Name(name.as_bytes()))
            .restore_state();
        self.pictures.push((size, deflated(rgb)));
    }
}
