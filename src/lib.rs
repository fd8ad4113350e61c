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
//! What this crate exports is the whole stable interface. The crates under it are internal.

#![warn(missing_docs)]

mod drawing;
mod error;
mod model;
mod saved;

pub use bifurca_analysis::{DiagramOptions, TimeOptions, result};
pub use bifurca_present::{FigureOptions, Language, Style};
pub use drawing::{File, Format, csv, draw, latex, summary};
pub use error::Error;
pub use model::Model;
pub use saved::Saved;
