//! The result of `wave`.

use serde::{Deserialize, Serialize};

use super::Header;

/// The travelling fronts between uniform states.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Wave {
    /// What every result has.
    #[serde(flatten)]
    pub header: Header,
    /// The coefficient of each variable.
    pub diffusion: Vec<f64>,
    /// Those between stable states come first.
    pub fronts: Vec<Front>,
    /// The parameter that varies, if any.
    pub parameter: Option<String>,
}

/// What sets the speed of a front.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum FrontKind {
    /// It invades an unstable state, and its least speed is the linear one.
    Pulled,
    /// It invades an unstable state, and its least speed is above the linear one.
    Pushed,
    /// It joins two stable states, and has one speed.
    Bistable,
    /// A kind from a later release.
    #[default]
    #[serde(other)]
    Unknown,
}

/// A solution u(z), with z = x − ct.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Front {
    /// What sets its least or only speed.
    pub kind: FrontKind,
    /// The state as z → −∞. For a leading part, it is that at which the uniform solution from the first of
    /// `states` comes to rest, if it is seen to.
    pub behind: Option<Vec<f64>>,
    /// Whether the profile stops short of the state behind, since the wake is long or never rests.
    pub leading_part: bool,
    /// The state as z → ∞.
    pub ahead: Vec<f64>,
    /// c, which is positive as `behind` advances.
    pub speed: f64,
    /// For an invasion, the least speed that a front has.
    pub least_speed: Option<f64>,
    /// For an invasion, the speed at which a small disturbance spreads.
    pub linear_speed: Option<f64>,
    /// The places.
    pub z: Vec<f64>,
    /// The state at each.
    pub states: Vec<Vec<f64>>,
    /// The derivatives there of the variables that diffuse.
    pub slopes: Vec<Vec<f64>>,
    /// Its least or only speed over the range of the varied parameter.
    pub speeds: Vec<FrontSpeed>,
}

/// A front at one value of the varied parameter.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct FrontSpeed {
    /// That value.
    pub parameter: f64,
    /// R0 there.
    pub r0: Option<f64>,
    /// What sets the speed.
    pub kind: FrontKind,
    /// The least or only speed.
    pub speed: f64,
    /// The linear speed.
    pub linear_speed: Option<f64>,
}
