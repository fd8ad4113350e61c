//! Text and mathematics, set in the bundled fonts.

pub(crate) mod fonts;
mod tex;

use ratex_types::{DisplayItem, MathStyle, PathCommand};

use crate::{Error, Xy};
use fonts::Font;
pub use tex::{check_math, escape_text, greek_command, words_in_math};

/// A line of plain text and TeX mathematics. Plain text is never read as TeX.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Text(Vec<Run>);

#[derive(Debug, Clone, PartialEq)]
enum Run {
    Plain(String),
    Math(String),
}

impl Text {
    pub fn plain(text: &str) -> Self {
        Self(vec![Run::Plain(text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect())])
    }

    pub fn math(tex: impl Into<String>) -> Self {
        Self(vec![Run::Math(tex.into())])
    }

    pub fn then(mut self, more: Text) -> Self {
        self.0.extend(more.0);
        self
    }

    /// The text as LaTeX.
    pub fn to_tex(&self) -> String {
        let run = |run: &Run| match run {
            Run::Plain(text) => escape_text(text),
            Run::Math(tex) => format!("${tex}$"),
        };
        self.0.iter().map(run).collect()
    }

    /// The text with its mathematics between dollars, and its words as they are.
    pub fn to_mixed(&self) -> String {
        let run = |run: &Run| match run {
            Run::Plain(text) => text.replace('$', "\\$"),
            Run::Math(tex) => format!("${tex}$"),
        };
        self.0.iter().map(run).collect()
    }

    /// Its length in points at this size, or zero if it cannot be set.
    pub fn width(&self, size: f64) -> f64 {
        self.typeset(size).map_or(0.0, |set| set.width)
    }

    /// The text in lines no wider than `width`, where its spaces allow.
    pub(crate) fn wrapped(&self, size: f64, width: f64) -> Result<Vec<Typeset>, Error> {
        let words = self.0.iter().flat_map(|run| match run {
            Run::Plain(text) => text.split_inclusive(' ').map(Text::plain).collect(),
            Run::Math(tex) => vec![Text::math(tex)],
        });
        let (mut lines, mut used) = (vec![Text::default()], 0.0);
        for word in words {
            let length = word.typeset(size)?.width;
            if used > 0.0 && used + length > width {
                lines.push(Text::default());
                used = 0.0;
            }
            used += length;
            lines.last_mut().into_iter().for_each(|line| line.append(word.clone()));
        }
        for line in &mut lines {
            if let Some(Run::Plain(text)) = line.0.last_mut() {
                text.truncate(text.trim_end().len());
            }
        }
        lines.iter().map(|line| line.typeset(size)).collect()
    }

    fn append(&mut self, word: Text) {
        match (self.0.last_mut(), word.0.as_slice()) {
            (Some(Run::Plain(text)), [Run::Plain(more)]) => text.push_str(more),
            _ => self.0.extend(word.0),
        }
    }

    pub(crate) fn typeset(&self, size: f64) -> Result<Typeset, Error> {
        let mut set = Typeset {
            source: self.clone(),
            size,
            width: 0.0,
            height: 0.69 * size,
            depth: 0.0,
            words: Vec::new(),
            rules: Vec::new(),
        };
        for run in &self.0 {
            match run {
                Run::Plain(text) => set.add_plain(text),
                Run::Math(tex) => set.add_math(tex)?,
            }
        }
        Ok(set)
    }
}

/// Characters in one font, starting at `at`.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Word {
    pub at: Xy,
    pub font: Font,
    pub size: f64,
    pub text: String,
}

/// Text that has been set. Places are from the left end of its baseline.
#[derive(Debug, Clone, PartialEq)]
pub struct Typeset {
    pub source: Text,
    pub size: f64,
    pub(crate) width: f64,
    pub(crate) height: f64,
    pub(crate) depth: f64,
    pub(crate) words: Vec<Word>,
    /// Fraction bars and the like, as polygons.
    pub(crate) rules: Vec<Vec<Xy>>,
}

impl Typeset {
    pub(crate) fn extent(&self) -> Xy {
        [self.width, self.height + self.depth]
    }

    /// The characters that no bundled font has.
    pub(crate) fn missing(&self) -> impl Iterator<Item = char> + '_ {
        self.words.iter().flat_map(|word| word.text.chars().filter(|&c| !word.font.has(c)))
    }

    fn add_plain(&mut self, text: &str) {
        let characters: Vec<(Font, char)> =
            text.chars().map(|c| (Font::TEXT.or_fallback(c), c)).collect();
        for run in characters.chunk_by(|a, b| a.0 == b.0) {
            let (font, text): (Font, String) = (run[0].0, run.iter().map(|&(_, c)| c).collect());
            let (glyphs, advance) = font.shape(&text);
            for bounds in glyphs.iter().filter_map(|glyph| font.face().glyph_bounding_box(glyph.id))
            {
                self.height = self.height.max(self.size * font.em(bounds.y_max));
                self.depth = self.depth.max(-self.size * font.em(bounds.y_min));
            }
            self.words.push(Word { at: [self.width, 0.0], font, size: self.size, text });
            self.width += self.size * advance;
        }
    }

    fn add_math(&mut self, tex: &str) -> Result<(), Error> {
        let nodes = ratex_parser::parse(tex)
            .map_err(|error| Error::BadTex { label: tex.to_owned(), reason: error.message })?;
        let options = ratex_layout::LayoutOptions::default().with_style(MathStyle::Text);
        let list = ratex_layout::to_display_list(&ratex_layout::layout(&nodes, &options));
        let (size, left) = (self.size, self.width);
        let place = |x: f64, y: f64| [left + size * x, size * (list.height - y)];
        let bar = |x: f64, y: f64, w: f64, h: f64| {
            vec![place(x, y), place(x + w, y), place(x + w, y + h), place(x, y + h)]
        };
        for item in &list.items {
            match item {
                DisplayItem::GlyphPath { x, y, scale, font, char_code, .. } => {
                    let c = char::from_u32(*char_code).unwrap_or(char::REPLACEMENT_CHARACTER);
                    let font = Font::named(font).unwrap_or(Font::TEXT).or_fallback(c);
                    self.words.push(Word {
                        at: place(*x, *y),
                        font,
                        size: size * scale,
                        text: c.to_string(),
                    });
                }
                DisplayItem::Line { x, y, width, thickness, .. } => {
                    self.rules.push(bar(*x, y - 0.5 * thickness, *width, *thickness))
                }
                DisplayItem::Rect { x, y, width, height, .. } => {
                    self.rules.push(bar(*x, *y, *width, *height))
                }
                DisplayItem::Path { x, y, commands, .. } => {
                    self.rules.extend(flattened(commands).iter().map(|outline| {
                        outline.iter().map(|p| place(x + p[0], y + p[1])).collect()
                    }));
                }
            }
        }
        self.width += size * list.width;
        (self.height, self.depth) =
            (self.height.max(size * list.height), self.depth.max(size * list.depth));
        Ok(())
    }
}

/// The outlines of a path, as polygons.
fn flattened(commands: &[PathCommand]) -> Vec<Vec<Xy>> {
    let mut outlines: Vec<Vec<Xy>> = Vec::new();
    for command in commands {
        let controls = match *command {
            PathCommand::MoveTo { x, y } => {
                outlines.push(vec![[x, y]]);
                continue;
            }
            PathCommand::LineTo { x, y } => vec![[x, y]],
            PathCommand::QuadTo { x1, y1, x, y } => vec![[x1, y1], [x, y]],
            PathCommand::CubicTo { x1, y1, x2, y2, x, y } => vec![[x1, y1], [x2, y2], [x, y]],
            PathCommand::Close => continue,
        };
        let Some(outline) = outlines.last_mut() else { continue };
        let (start, steps) = (outline[outline.len() - 1], 3 * controls.len() - 2);
        for step in 1..=steps {
            // De Casteljau's construction.
            let mut points: Vec<Xy> = [start].into_iter().chain(controls.iter().copied()).collect();
            while points.len() > 1 {
                points = points
                    .windows(2)
                    .map(|pair| {
                        crate::geometry::between(pair[0], pair[1], step as f64 / steps as f64)
                    })
                    .collect();
            }
            outline.push(points[0]);
        }
    }
    outlines
}
