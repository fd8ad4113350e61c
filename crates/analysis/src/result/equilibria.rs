//! The result of `equilibria`.

use serde::{Deserialize, Serialize};

use super::{CentreManifold, Conserved, Header, JordanBlock, Linear, LocalStability, NodeShape};

/// Every equilibrium within the bounds, at the given parameters.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Equilibria {
    /// What every result has.
    #[serde(flatten)]
    pub header: Header,
    /// The conservation laws, within which the eigenvalues are taken.
    pub conserved: Vec<Conserved>,
    /// The disease-free ones first, then in order of their states.
    pub equilibria: Vec<Equilibrium>,
    /// Whether a count of the real roots, in exact arithmetic, shows that there is no other.
    pub proved_complete: bool,
    /// One state of each continuum of equilibria that was found.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub continua: Vec<Vec<f64>>,
    /// If the equations are linear, their solution.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub linear: Option<Linear>,
}

/// The type of an equilibrium, by its linearisation.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum EquilibriumType {
    /// All directions attract or all repel, and the eigenvalues are real.
    Node,
    /// All directions attract or all repel, and some eigenvalues are complex.
    Focus,
    /// Some directions attract and some repel.
    Saddle,
    /// Every eigenvalue is imaginary and not zero: a centre of the linearisation.
    Centre,
    /// Some eigenvalue lies on the boundary of stability.
    #[default]
    NonHyperbolic,
}

/// An equilibrium of a flow, or a fixed point of a map.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Equilibrium {
    /// Every variable, in the user's units.
    pub state: Vec<f64>,
    /// Whether it is asymptotically stable by its linearisation.
    pub stable: bool,
    /// Node, focus, saddle, centre or non-hyperbolic.
    #[serde(rename = "type")]
    pub kind: EquilibriumType,
    /// Whether the infected are all zero. Absent for a model without them.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub disease_free: Option<bool>,
    /// For a model in proportions, the rate at which the total grows there; for a map, the factor.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub growth: Option<f64>,
    /// As `[re, im]`, the least stable first. For a map they are the multipliers.
    pub eigenvalues: Vec<[f64; 2]>,
    /// The dimension of the stable subspace.
    pub stable_dimension: usize,
    /// The dimension of the unstable subspace.
    pub unstable_dimension: usize,
    /// Monic, highest power first. Empty if a coefficient is too large for a number.
    pub characteristic_polynomial: Vec<f64>,
    /// The Routh–Hurwitz determinants of a flow, as far as they are finite.
    pub hurwitz: Vec<f64>,
    /// Its stability, by the nonlinear terms if need be.
    pub verdict: Option<LocalStability>,
    /// Those of the linearisation, the least stable first. Empty for more than 40 variables, or where rounding
    /// leaves them in doubt.
    pub jordan_blocks: Vec<JordanBlock>,
    /// One for each block, with `[re, im]` for each variable. Its largest entry is 1.
    pub eigenvectors: Vec<Vec<[f64; 2]>>,
    /// For a node with a repeated eigenvalue.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub node: Option<NodeShape>,
    /// Where some eigenvalue is critical, and the equations are smooth.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub centre_manifold: Option<CentreManifold>,
}
