//! How a result is drawn.

use serde::{Deserialize, Serialize};

/// The language of figures, summaries and reports.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Language {
    /// English.
    #[default]
    #[serde(rename = "en")]
    English,
    /// Spanish.
    #[serde(rename = "es")]
    Spanish,
}

/// The inks of a figure.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Style {
    /// Colours that colour-blind readers can tell apart.
    #[default]
    Colour,
    /// Black and grey, for print.
    Mono,
}

/// How a result is drawn. The default is a figure fit for a thesis.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct FigureOptions {
    /// The horizontal axis: `R0`, or an expression in the model's names.
    pub x: Option<String>,
    /// The vertical axes, one panel for each.
    pub y: Vec<String>,
    /// The width in points of 1/72 inch. The default is 12 cm.
    pub width: Option<f64>,
    /// The height in points. By default it follows from the width.
    pub height: Option<f64>,
    /// A title above the figure. An empty one stands for the model's name.
    pub title: Option<String>,
    /// A logarithmic horizontal axis.
    pub log_x: bool,
    /// Logarithmic vertical axes.
    pub log_y: bool,
    /// The ends of the horizontal axis.
    pub xlim: Option<[f64; 2]>,
    /// The ends of the vertical axes.
    pub ylim: Option<[f64; 2]>,
    /// Colour, or black and white.
    pub style: Style,
    /// Tints the intervals in which several solutions are stable.
    pub shade: bool,
    /// Shows the direction of flow in the diagram of a one-dimensional system.
    pub arrows: bool,
    /// The language of legends and labels.
    pub language: Language,
    /// Observed points, for a time series or a portrait.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub data: Option<crate::Observations>,
}
