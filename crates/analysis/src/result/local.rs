//! The geometry at an equilibrium, and the solution of a linear system.

use serde::{Deserialize, Serialize};

use super::IndexMap;

/// A block of the Jordan form.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct JordanBlock {
    /// As `[re, im]`. For a map it is a multiplier.
    pub eigenvalue: [f64; 2],
    /// Its number of rows.
    pub size: usize,
}

/// What solutions that start near an equilibrium do, as long as they keep to the bounds.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum LocalStability {
    /// They tend to it or, in a linear system that is not `asymptotic`, stay near.
    Stable,
    /// Some leave it.
    Unstable,
    /// Nothing that was computed decides.
    #[default]
    Undecided,
}

/// A node whose eigenvalues are not all different.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum NodeShape {
    /// Every direction is an eigendirection.
    #[default]
    Star,
    /// There are too few eigenvectors.
    Improper,
}

/// A centre manifold as a series in some of the variables. Formulas are in the model's expression language.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct CentreManifold {
    /// Each other variable, in terms of those.
    pub graph: IndexMap<String, String>,
    /// The rate of each of those or, for a map, its next value.
    pub flow: IndexMap<String, String>,
    /// The highest degree that the series hold.
    pub order: usize,
    /// The degree of the terms that decide the stability within it.
    pub decided_at: Option<usize>,
    /// Whether it is stable only because the bounds leave out the directions that repel.
    pub by_bounds: bool,
    /// Whether it attracts from one side, and repels on the other.
    pub semistable: bool,
}

/// The centre manifold at a bifurcation, with the parameter as a further variable.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Unfolding {
    /// Its index among the diagram's bifurcations.
    pub bifurcation: usize,
    /// The series.
    pub centre_manifold: CentreManifold,
}

/// A system x′ = Ax + b, or such a map.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Linear {
    /// The order of A's rows. It has the variables that only keep count too.
    pub variables: Vec<String>,
    /// A, by rows.
    pub matrix: Vec<Vec<f64>>,
    /// Those of A, the least stable first.
    pub jordan_blocks: Vec<JordanBlock>,
    /// One for each block.
    pub eigenvectors: Vec<Vec<[f64; 2]>>,
    /// The stability of every solution.
    pub verdict: LocalStability,
    /// Whether all solutions tend to one another.
    pub asymptotic: bool,
    /// For a flow of at most eight variables, exp(At) by rows, as formulas in `t`.
    pub exponential: Vec<Vec<String>>,
    /// Each variable, in `t` and the `constants`.
    pub general_solution: Vec<String>,
    /// The names of the free constants.
    pub constants: Vec<String>,
    /// Whether no number in those formulas is rounded.
    pub exact: bool,
}
