//! Results for people: figures, summaries, CSV tables and the LaTeX report. Nothing here
//! computes; a saved result is all that it needs.

mod context;
mod errors;
mod figure;
mod math;
mod observations;
mod options;
mod phrase;
mod prose;
mod table;
mod warnings;
mod words;

pub use errors::error_in;
pub use figure::{Drawn, NamedFigure, check_options, drawn_points, figures};
pub use observations::{Observations, read_observations};
pub use options::{FigureOptions, Language, Style};
pub use prose::{activity, equations, latex_section, latex_wrapper, summary};
pub use table::csv;
pub use warnings::worded;
