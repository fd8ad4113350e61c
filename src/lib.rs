//! Complete bifurcation diagrams, R0 thresholds and thesis figures from a model's equations.
//!
//! ```
//! use bifurca::{FigureOptions, Format, Model, result::BifurcationKind};
//!
//! let model = Model::parse("sir.ron", r#"Model(
//!     parameters: { "beta": 0.5, "gamma": 0.2, "b": 0.02 },
//!     equations: { "S": "b - beta*S*I - b*S", "I": "beta*S*I - (gamma + b)*I" },
//!     infected: ["I"], vary: { "beta": (0, 0.8) })"#)?;
//! let diagram = model.diagram()?;
//! assert_eq!(diagram.bifurcations[0].kind, BifurcationKind::Transcritical);
//! assert!((diagram.bifurcations[0].parameter - 0.22).abs() < 1e-9);
//! let pdf = bifurca::draw(&diagram.into(), &FigureOptions::default(), Format::Pdf)?;
//! # assert!(pdf[0].bytes.starts_with(b"%PDF"));
//! # Ok::<(), bifurca::Error>(())
//! ```
//!
//! [`Model::builder`] makes a model with no file, and [`Work`] watches or cancels an analysis. With
//! `default-features = false` the command line and its dependencies are left out.
//!
//! What this crate exports is the whole stable interface. The crates under it are internal.

#![warn(missing_docs)]

mod builder;
mod drawing;
mod error;
mod expression;
mod model;
// It is public only for the program and the Python package, and is no part of the stable interface.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod program;
mod saved;
mod wording;
mod work;

pub use bifurca_analysis::{
    CurvesOptions, DiagramOptions, EquilibriaOptions, ResettingOptions, ThresholdOptions,
    TimeOptions, TuringOptions, WaveOptions, result,
};
pub use bifurca_base::{Progress, Stage};
pub use bifurca_present::{FigureOptions, Language, Observations, Style};
pub use builder::ModelBuilder;
pub use drawing::{File, Format, csv, draw, latex, read_observations, summary};
pub use error::Error;
pub use expression::Expression;
pub use model::Model;
pub use saved::Saved;
pub use wording::warnings;
pub use work::Work;
