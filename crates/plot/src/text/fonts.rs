//! The bundled fonts: Computer Modern for text, and KaTeX's for mathematics.

use std::sync::OnceLock;

use ttf_parser::gpos::{PairAdjustment, PositioningSubtable};
use ttf_parser::{Face, GlyphId, Tag};

macro_rules! katex {
    ($name:literal) => {
        ($name, include_bytes!(concat!("../../fonts/KaTeX_", $name, ".ttf")))
    };
}

static FILES: [(&str, &[u8]); 10] = [
    ("CMUSerif-Roman", include_bytes!("../../fonts/cmunrm.ttf")),
    katex!("Main-Regular"),
    katex!("Math-Italic"),
    katex!("Main-Italic"),
    katex!("Main-Bold"),
    katex!("Math-BoldItalic"),
    katex!("Caligraphic-Regular"),
    katex!("SansSerif-Regular"),
    katex!("Size1-Regular"),
    katex!("Size2-Regular"),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Font(usize);

/// A glyph, and where it starts in ems from the start of its word.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Glyph {
    pub id: GlyphId,
    pub character: char,
    pub x: f64,
}

impl Font {
    pub const TEXT: Self = Self(0);

    pub fn named(name: &str) -> Option<Self> {
        FILES.iter().position(|file| file.0 == name).map(Self)
    }

    pub fn name(self) -> &'static str {
        FILES[self.0].0
    }

    pub fn data(self) -> &'static [u8] {
        FILES[self.0].1
    }

    pub fn face(self) -> &'static Face<'static> {
        static FACES: [OnceLock<Face>; FILES.len()] = [const { OnceLock::new() }; FILES.len()];
        FACES[self.0]
            .get_or_init(|| Face::parse(self.data(), 0).expect("a bundled font is well formed"))
    }

    pub fn has(self, c: char) -> bool {
        self.face().glyph_index(c).is_some()
    }

    /// This font, or the first that has the character if it does not.
    pub fn or_fallback(self, c: char) -> Self {
        [self]
            .into_iter()
            .chain((0..FILES.len()).map(Self))
            .find(|font| font.has(c))
            .unwrap_or(Self::TEXT)
    }

    /// A length of the font's own, in ems.
    pub fn em(self, units: impl Into<f64>) -> f64 {
        units.into() / f64::from(self.face().units_per_em())
    }

    pub fn advance(self, glyph: GlyphId) -> f64 {
        self.em(self.face().glyph_hor_advance(glyph).unwrap_or(0))
    }

    /// The glyphs of a word, kerned, and its length.
    pub fn shape(self, text: &str) -> (Vec<Glyph>, f64) {
        let (mut glyphs, mut x) = (Vec::<Glyph>::new(), 0.0);
        for character in text.chars() {
            let id = self.face().glyph_index(character).unwrap_or_default();
            x += glyphs
                .last()
                .and_then(|before| self.kerning(before.id, id))
                .map_or(0.0, |units| self.em(units));
            glyphs.push(Glyph { id, character, x });
            x += self.advance(id);
        }
        (glyphs, x)
    }

    fn kerning(self, left: GlyphId, right: GlyphId) -> Option<i16> {
        let table = self.face().tables().gpos?;
        let feature =
            table.features.into_iter().find(|feature| feature.tag == Tag::from_bytes(b"kern"))?;
        let lookups =
            feature.lookup_indices.into_iter().filter_map(|index| table.lookups.get(index));
        lookups.flat_map(|lookup| lookup.subtables.into_iter()).find_map(
            |subtable| match subtable {
                PositioningSubtable::Pair(PairAdjustment::Format1 { coverage, sets }) => {
                    Some(sets.get(coverage.get(left)?)?.get(right)?.0.x_advance)
                }
                PositioningSubtable::Pair(PairAdjustment::Format2 {
                    coverage,
                    classes,
                    matrix,
                }) if coverage.contains(left) => {
                    Some(matrix.get((classes.0.get(left), classes.1.get(right)))?.0.x_advance)
                }
                _ => None,
            },
        )
    }
}
