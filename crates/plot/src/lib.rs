//! Figures: one description, laid out once, and written as PDF, SVG, PNG or pgfplots.
//!
//! A [`Figure`] says what to show, in the data's own units. [`Page::of`] decides where everything
//! goes, in points. The outputs only copy a page, which is why they look the same.

mod figure;
mod geometry;
mod layout;
mod output;
mod page;
mod scale;
mod text;

pub use figure::{Axis, Colour, Dash, Figure, Layer, Link, Network, Panel, Pen, Shape};
pub use geometry::{Rect, Xy};
pub use output::Format;
pub use page::{Frame, Item, Page};
pub use scale::round_values;
pub use text::{Text, check_math, escape_text, greek_command, words_in_math};

/// Why a figure cannot be drawn.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    #[error("the label `{label}` is not TeX that can be drawn: {reason}")]
    BadTex { label: String, reason: String },
    #[error("a logarithmic axis needs positive values, and that of {0} has none in view")]
    NotPositive(String),
    #[error("the figure is too small for its labels; give a larger --width or --height")]
    TooSmall,
    #[error("the picture would have too many pixels; give a smaller --dpi or size")]
    TooManyPixels,
    #[error("the figure could not be written: {0}")]
    Output(String),
}
