//! Results, as they are saved in JSON. Fields are only ever added, and a missing one reads as its
//! default, so every saved result opens in every later release.

mod curves;
mod diagram;
mod equilibria;
mod local;
mod portrait;
mod resetting;
mod theory;
mod threshold;
mod time;
mod turing;
mod wave;

use bifurca_base::Work;
pub use bifurca_model::ModelFormat;
use bifurca_model::{Kind, Model};
use serde::{Deserialize, Serialize};

pub use bifurca_base::{Warning, WarningCode};
pub use curves::*;
pub use diagram::*;
pub use equilibria::*;
pub use indexmap::IndexMap;
pub use local::*;
pub use portrait::*;
pub use resetting::*;
pub use theory::*;
pub use threshold::*;
pub use time::*;
pub use turing::*;
pub use wave::*;

/// The version of the results' format.
pub const FORMAT: u64 = 1;

/// The result of any analysis. In JSON the field `command` says which.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(tag = "command", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Outcome {
    /// A bifurcation diagram.
    Diagram(Box<Diagram>),
    /// R0 and what happens at R0 = 1.
    Threshold(Box<Threshold>),
    /// The equilibria at fixed parameters.
    Equilibria(Box<Equilibria>),
    /// Solutions in time.
    #[serde(rename = "simulate")]
    Simulation(Box<Simulation>),
    /// An orbit diagram.
    Orbits(Box<Orbits>),
    /// A picture of the state space.
    Portrait(Box<Portrait>),
    /// Bifurcation curves in two parameters.
    Curves(Box<Curves>),
    /// The parts of a written report.
    Report(Box<Report>),
    /// Formulas and theorems in the parameters.
    Theory(Box<Theory>),
    /// Diffusion-driven instabilities.
    Turing(Box<Turing>),
    /// Travelling fronts.
    Wave(Box<Wave>),
    /// The phase response of a cycle.
    Resetting(Box<Resetting>),
}

macro_rules! outcomes {
    ($($variant:ident $command:literal),*) => {
        impl Outcome {
            /// What every result has.
            pub fn header(&self) -> &Header {
                match self {
                    $(Self::$variant(result) => &result.header),*
                }
            }

            /// The command that gives this result.
            pub fn command(&self) -> &'static str {
                match self {
                    $(Self::$variant(_) => $command),*
                }
            }
        }

        $(impl From<$variant> for Outcome {
            fn from(result: $variant) -> Self {
                Self::$variant(Box::new(result))
            }
        })*
    };
}

outcomes!(
    Diagram "diagram",
    Threshold "threshold",
    Equilibria "equilibria",
    Simulation "simulate",
    Orbits "orbits",
    Portrait "portrait",
    Curves "curves",
    Report "report", Theory "theory",
    Turing "turing", Wave "wave", Resetting "resetting"
);

/// The analyses that go into a report. Those that do not apply are absent.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Report {
    /// What every result has, with the warnings of all the parts.
    #[serde(flatten)]
    pub header: Header,
    /// R0 and the threshold.
    pub threshold: Option<Threshold>,
    /// The equilibria at the given parameters.
    pub equilibria: Option<Equilibria>,
    /// The bifurcation diagram.
    pub diagram: Option<Diagram>,
    /// The theorems. Its warnings say what is not proved, and are not among the report's.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub theory: Option<Theory>,
    /// A solution on each side of the threshold or, without one, at the given parameters.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub scenarios: Vec<Scenario>,
    /// For a model with diffusion, its instabilities.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub turing: Option<Turing>,
    /// For a model with diffusion, its fronts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wave: Option<Wave>,
    /// For a model that oscillates, the phase response.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub resetting: Option<Resetting>,
    /// The centre manifolds at the first bifurcations of equilibria.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unfoldings: Vec<Unfolding>,
}

/// A solution at one value of the varied parameter.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Scenario {
    /// R0 there.
    pub r0: Option<f64>,
    /// The solution, whose header has the parameters.
    pub simulation: Simulation,
}

/// What every result has.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Header {
    /// The version of the format.
    pub format: u64,
    /// The model's name.
    pub model: String,
    /// Whether the model is a map and not a flow.
    pub discrete: bool,
    /// The order of every state.
    pub variables: Vec<String>,
    /// The value of each parameter, as given.
    pub parameters: IndexMap<String, f64>,
    /// The infected compartments.
    pub infected: Vec<String>,
    /// False when something may be missing, or the analysis applies only in part. The warnings
    /// say what.
    pub complete: bool,
    /// What the user should know before relying on the result, in English.
    pub warnings: Vec<String>,
    /// The same as data, in the same order. A result from before they had codes has none.
    pub coded_warnings: Vec<Warning>,
    /// The model as it was analysed, as the text of a model file.
    pub source: String,
    /// The format of the file that the model came from. Advice in the warnings is in its terms.
    pub model_format: ModelFormat,
}

impl Header {
    pub(crate) fn new(model: &Model) -> Self {
        Self {
            format: FORMAT,
            model: model.name.clone(),
            discrete: model.kind == Kind::Map,
            variables: model.variables.clone(),
            parameters: model
                .parameters
                .iter()
                .cloned()
                .zip(model.values.iter().copied())
                .collect(),
            infected: crate::text::names(model, &model.infected),
            complete: true,
            warnings: Vec::new(),
            coded_warnings: model.warnings.clone(),
            source: model.draft.to_string(),
            model_format: model.draft.format,
        }
    }

    /// Whether the analysis was cancelled, so that this is only what was finished by then.
    pub fn is_cancelled(&self) -> bool {
        self.coded_warnings.iter().any(|warning| warning.code == WarningCode::Cancelled)
    }

    pub(crate) fn warn(&mut self, warning: impl Into<Warning>) {
        let warning = warning.into();
        if !self.coded_warnings.contains(&warning) {
            self.coded_warnings.push(warning);
        }
    }

    /// Warns of something that leaves the result incomplete.
    pub(crate) fn fall_short(&mut self, warning: impl Into<Warning>) {
        self.complete = false;
        self.warn(warning);
    }

    /// Takes over the warnings of a part of the result, which may be for a `compared` value.
    pub(crate) fn absorb(&mut self, part: &Header, compared: Option<(&str, f64)>) {
        self.complete &= part.complete;
        for mut warning in part.coded_warnings.iter().cloned() {
            if !self.coded_warnings.contains(&warning) && warning.code != WarningCode::Cancelled {
                warning.compared.extend(compared.map(|(name, value)| (name.to_owned(), value)));
                self.warn(warning);
            }
        }
    }

    /// The last step of every analysis: says so, if it was cancelled.
    pub(crate) fn conclude(&mut self, work: &Work) {
        if work.is_cancelled() {
            self.fall_short(WarningCode::Cancelled);
        }
    }
}

/// A weighted sum of variables that never changes.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Conserved {
    /// One weight for each variable.
    pub weights: Vec<f64>,
    /// The sum at the initial state.
    pub total: f64,
    /// Whether that changes with the varied parameter. `total` is then its value at the given one.
    pub varies: bool,
}
