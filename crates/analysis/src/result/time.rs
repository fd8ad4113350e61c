//! The results of `simulate`, `orbits` and `portrait`.

use serde::{Deserialize, Serialize};

use super::{Equilibrium, Header};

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
}

/// One solution.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Run {
    /// From zero to the end that was asked for, unless the solution stops before.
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

/// What a portrait shows.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum PortraitKind {
    /// The rate of a single variable against that variable.
    PhaseLine,
    /// The next value of a single variable against the present one.
    Cobweb,
    /// A flow in two variables.
    Plane,
    /// Solutions of a larger or a forced system, seen in two of its variables.
    #[default]
    Projection,
}

/// A line through points of a portrait's plane.
pub type Line = Vec<[f64; 2]>;

/// A picture of the state space. Lines that are solutions run in the direction of time.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Portrait {
    /// What every result has.
    #[serde(flatten)]
    pub header: Header,
    /// What it shows.
    pub kind: PortraitKind,
    /// The variables on the axes: one, or two.
    pub axes: Vec<String>,
    /// The part of each of those axes that was studied.
    pub window: Vec<[f64; 2]>,
    /// Every equilibrium within the bounds.
    pub equilibria: Vec<Equilibrium>,
    /// The graph of the right-hand side, for one variable.
    pub graph: Vec<Line>,
    /// Points, each followed by the two rates there.
    pub field: Vec<[f64; 4]>,
    /// Where the rate of each of the two variables is zero.
    pub nullclines: [Vec<Line>; 2],
    /// The solutions that end at a saddle.
    pub stable_manifolds: Vec<Line>,
    /// The solutions that begin at a saddle.
    pub unstable_manifolds: Vec<Line>,
    /// The limit cycles that attract.
    pub stable_cycles: Vec<Line>,
    /// The limit cycles that repel.
    pub unstable_cycles: Vec<Line>,
    /// Solutions spread over the plane.
    pub trajectories: Vec<Line>,
    /// The solutions from the given starts.
    pub solutions: Vec<Line>,
}
