//! What a figure shows.

use crate::{Text, Xy};

/// Panels stacked over one horizontal axis, or else a network, or several figures side by side.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Figure {
    /// The name by which viewers list the document. It is not drawn.
    pub name: String,
    pub title: Option<Text>,
    pub x: Axis,
    pub panels: Vec<Panel>,
    pub network: Option<Network>,
    /// Figures that are lettered and share one legend. Each one's title follows its letter.
    pub parts: Vec<Figure>,
    /// Whether a unit is as long on both axes, for a single panel.
    pub isometric: bool,
    /// Whether it has no frame and no ticks.
    pub bare: bool,
    /// Whether markers that hide each other are shown again, enlarged, under it.
    pub enlarges: bool,
    /// Lines of the first panel. Where one of the first list runs too close to any other, that is enlarged too.
    pub told_apart: [Vec<Vec<Xy>>; 2],
    /// In points, as are all sizes on the page.
    pub width: f64,
    /// By default it follows from the width and the panels.
    pub height: Option<f64>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Panel {
    pub y: Axis,
    /// Drawn in order, except that fills lie under lines, and markers and text over them.
    pub layers: Vec<Layer>,
    /// Its height, as a part of the width.
    pub aspect: f64,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Axis {
    pub label: Text,
    pub log: bool,
    /// The exact ends. Without them the axis fits what is drawn, with a margin.
    pub limits: Option<[f64; 2]>,
    /// What to fit, when that is not all that is drawn.
    pub focus: Option<[f64; 2]>,
    /// Whether a fitted axis has no margin.
    pub tight: bool,
    /// Whether a line may lie on the frame, as when fills reach to it.
    pub flush: bool,
    /// Whether only whole numbers make sense as ticks.
    pub whole: bool,
    /// Names for the positions 0, 1, 2 and so on, in place of numbers.
    pub names: Vec<Text>,
}

impl Axis {
    pub fn labelled(label: Text) -> Self {
        Self { label, ..Self::default() }
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Colour(pub u8, pub u8, pub u8);

impl Colour {
    pub const BLACK: Self = Self(0, 0, 0);
    pub const WHITE: Self = Self(255, 255, 255);

    pub const fn grey(level: u8) -> Self {
        Self(level, level, level)
    }

    /// The colour thinned with white, to this strength between 0 and 1.
    pub fn tint(self, strength: f64) -> Self {
        let thin = |level: u8| (255.0 - strength * f64::from(255 - level)).round() as u8;
        Self(thin(self.0), thin(self.1), thin(self.2))
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Dash {
    #[default]
    Solid,
    Dashed,
    Dotted,
    DashDot,
    LongDash,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pen {
    pub colour: Colour,
    pub width: f64,
    pub dash: Dash,
}

impl Pen {
    pub const fn solid(colour: Colour, width: f64) -> Self {
        Self { colour, width, dash: Dash::Solid }
    }

    pub const fn with(self, dash: Dash) -> Self {
        Self { dash, ..self }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// A small circle.
    Dot,
    Circle,
    Square,
    Diamond,
    Triangle,
    InvertedTriangle,
    Pentagon,
    Star,
    Cross,
    Plus,
    Hexagram,
    Hexagon,
}

/// One thing in a panel. A `legend` is listed once, and only if something that has it is in view.
#[derive(Debug, Clone, PartialEq)]
pub enum Layer {
    /// A line, broken wherever a point is not finite, with up to `arrows` arrowheads along it.
    Line { points: Vec<Xy>, pen: Pen, arrows: usize, legend: Option<Text> },
    /// A point, filled or hollow. If `labelled` its name stands beside it; otherwise, or where
    /// there is no room, the name goes to the legend.
    Marker {
        at: Xy,
        shape: Shape,
        colour: Colour,
        filled: bool,
        name: Option<Text>,
        labelled: bool,
    },
    /// Dots, stored as a picture when they are many.
    Cloud { points: Vec<Xy>, colour: Colour, legend: Option<Text> },
    /// Filled polygons. Infinite coordinates reach the edge of the panel.
    Area { polygons: Vec<Vec<Xy>>, colour: Colour, legend: Option<Text> },
    /// A light line across the panel at a value of x, or of y.
    Guide { value: f64, vertical: bool },
    /// An arrow of this length on the page, centred on `at` and pointing to `towards`.
    Arrow { at: Xy, towards: Xy, length: f64, pen: Pen },
    /// Text beside a point. `anchor` is the place on the text that faces it, as shares of its width and height.
    Note { at: Xy, text: Text, anchor: Xy },
    /// Observations, each with a marker of its own.
    Points { points: Vec<Xy>, shape: Shape, colour: Colour, legend: Option<Text> },
    /// Two short arrows from a point, one along each axis, in these senses.
    Signs { at: Xy, senses: Xy },
    /// Only an entry of the legend, for one trait of the line through the points `of`.
    Key { pen: Pen, legend: Text, of: Vec<Xy> },
    /// A filled polygon, named at the first of these places that has room, or else in the legend.
    Region { polygon: Vec<Xy>, colour: Colour, name: Option<Text>, places: Vec<Xy> },
}

impl Layer {
    pub fn line(points: Vec<Xy>, pen: Pen, legend: Option<Text>) -> Self {
        Self::Line { points, pen, arrows: 0, legend }
    }
}

/// Boxes joined by labelled arrows. It is made smaller if it is wider than the figure.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Network {
    /// The name and the fill of each.
    pub boxes: Vec<(Text, Colour)>,
    pub links: Vec<Link>,
    /// Lines of text under it.
    pub notes: Vec<Text>,
}

/// An arrow. An end that has no box is outside.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Link {
    pub from: Option<usize>,
    pub to: Option<usize>,
    pub label: Text,
    pub dash: Dash,
}
