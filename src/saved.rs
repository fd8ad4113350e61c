//! A result as it is kept in a JSON file.

use serde::{Deserialize, Serialize};

use crate::result::{FORMAT, Outcome};
use crate::{Error, FigureOptions, Format};

/// A result with the way it was drawn, so that it can be drawn again without its model file.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Saved {
    /// The result.
    #[serde(flatten)]
    pub outcome: Outcome,
    /// How its figure was drawn.
    pub figure: FigureOptions,
    /// The formats in which it was.
    pub figure_formats: Vec<Format>,
}

/// The fields around the result.
#[derive(Deserialize)]
struct Envelope {
    format: u64,
    #[serde(default)]
    figure: FigureOptions,
    #[serde(default)]
    figure_formats: Vec<Format>,
}

impl Saved {
    /// A result with the default figure, as a PDF.
    pub fn new(outcome: impl Into<Outcome>) -> Self {
        Self {
            outcome: outcome.into(),
            figure: FigureOptions::default(),
            figure_formats: vec![Format::Pdf],
        }
    }

    /// The JSON text.
    pub fn to_json(&self) -> Result<String, Error> {
        serde_json::to_string(self).map(|json| json + "\n").map_err(Error::input)
    }

    /// Reads JSON text. `file_name` appears in messages.
    pub fn from_json(file_name: &str, json: &str) -> Result<Self, Error> {
        #[derive(Deserialize)]
        struct Version {
            format: u64,
        }
        let json = json.trim_start_matches('\u{feff}');
        let unreadable = |error: serde_json::Error| {
            let (line, column) = (error.line().max(1), error.column().max(1));
            let reason = error.to_string();
            let reason = reason.split(" at line ").next().unwrap_or_default();
            let message = format!(
                "{file_name}:{line}:{column}: this is not a result saved by bifurca: {reason}"
            );
            Error::Input { message, place: Some((line, column)) }
        };
        let envelope = serde_json::from_str::<Envelope>(json);
        let format = envelope
            .as_ref()
            .map(|envelope| envelope.format)
            .or_else(|_| serde_json::from_str(json).map(|version: Version| version.format));
        if let Some(newer) = format.ok().filter(|&format| format > FORMAT) {
            return Err(Error::input(format!(
                "{file_name}: {}",
                bifurca_model::Problem::NewerFormat(newer)
            )));
        }
        let Envelope { figure, figure_formats, .. } = envelope.map_err(unreadable)?;
        Ok(Self {
            outcome: serde_json::from_str(json).map_err(unreadable)?,
            figure,
            figure_formats,
        })
    }
}
