//! The results of `simulate` and `orbits`.

use serde::{Deserialize, Serialize};

use super::Header;

/// Solutions in time.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Simulation {
    /// What every result has.
    #[serde(flatten)]
    pub header: Header,
    /// The solution from the model's initial state.
    #[serde(flatten)]
    pub run: Run,
    /// The solutions from any further starts.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub other_runs: Vec<Run>,
    /// The infected compartments that the final size counts, if they are not all.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub final_size_of: Vec<String>,
    /// The power spectrum of the first solution, if it was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub spectrum: Option<PowerSpectrum>,
    /// The name of a parameter, for which there are `comparisons`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub compared: Option<String>,
    /// The same at each of several values of that parameter.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub comparisons: Vec<Simulation>,
}

/// One solution.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Run {
    /// From zero, or the end of the transient, to the end that was asked for, unless the solution stops before.
    pub times: Vec<f64>,
    /// The state at each time.
    pub states: Vec<Vec<f64>>,
    /// The time at which it grew without limit.
    pub blow_up: Option<f64>,
    /// Whether the method for stiff equations was used.
    pub stiff: bool,
    /// The largest total of the infected, if that is reached between the two ends.
    pub peak: Option<f64>,
    /// The time of that peak.
    pub peak_time: Option<f64>,
    /// In a closed population, how many are ever infected, the first cases included.
    pub final_size: Option<f64>,
    /// The turns of the first angle in each step of a map or period of a forcing, or else in each
    /// turn of the second angle. None unless it has settled to four decimals.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rotation_number: Option<f64>,
    /// The state at time zero, if a transient is left out.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub start: Vec<f64>,
}

/// The one-sided power spectral density over the last three quarters of a run.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct PowerSpectrum {
    /// The quantity whose spectrum it is.
    pub of: String,
    /// In cycles per unit of time.
    pub frequencies: Vec<f64>,
    /// The density at each frequency. It integrates to the variance.
    pub power: Vec<f64>,
}

/// The attractor at each of many parameter values.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Orbits {
    /// What every result has.
    #[serde(flatten)]
    pub header: Header,
    /// The name of the parameter that varies.
    pub parameter: String,
    /// For an autonomous flow, the quantity at whose maxima the states are taken.
    pub maxima_of: Option<String>,
    /// In order of the parameter, for one start after another.
    pub samples: Vec<Sample>,
    /// The state that each start is at the given parameters, if there are several.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub starts: Vec<Vec<f64>>,
}

/// The attractor at one parameter value.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Sample {
    /// The parameter's value.
    pub parameter: f64,
    /// Which start it was reached from: 0 is the model's initial state.
    pub start: usize,
    /// One for each iteration, forcing period or maximum. A flow at rest has just one, and a
    /// solution that blows up has none.
    pub states: Vec<Vec<f64>>,
    /// The number of states after which they repeat.
    pub period: Option<usize>,
    /// The largest Lyapunov exponent, per iteration or per unit of time.
    pub lyapunov: Option<f64>,
    /// The rotation number, as a [`Run`] has it, over these states.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rotation_number: Option<f64>,
}
