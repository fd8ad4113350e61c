//! The result of `portrait`.

use serde::{Deserialize, Serialize};

use super::{Equilibrium, EquilibriumType, Header, IndexMap};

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
    /// Expressions against a variable or a parameter.
    Graph,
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
    /// The time that is left out of those.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub transient: Option<f64>,
    /// The numbers of each limit cycle.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub cycles: Vec<LimitCycle>,
    /// Lines of equilibria.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub continua: Vec<Line>,
    /// A short stretch through a node or a saddle along each of its eigenvectors.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub eigendirections: Vec<Line>,
    /// The solutions along the fast eigenvector of a node, and along the one beside a centre manifold.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub strong_manifolds: Vec<Line>,
    /// Each as far as its series or a solution gives it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub centre_manifolds: Vec<Line>,
    /// A point well inside each region between the nullclines, followed by the signs of the two rates.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub signs: Vec<[f64; 4]>,
    /// The expressions or the iterates that were asked for.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub graphs: Vec<NamedGraph>,
    /// The solutions in three variables.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub spatial: Option<Spatial>,
    /// Each sample of the first solution against the one before.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub return_map: Option<ReturnMap>,
    /// Some of the cycles of the model's diagram.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub family: Vec<FamilyCycle>,
    /// The limit in which one variable is slow.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub slow: Option<SlowFast>,
    /// The equilibria at infinity within the bounds.
    pub at_infinity: Vec<AtInfinity>,
    /// The plane with its circle at infinity.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub disc: Option<Disc>,
    /// The name of a parameter, for which there are `comparisons`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub compared: Option<String>,
    /// The same at each of several values of that parameter.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub comparisons: Vec<Portrait>,
}

/// An isolated periodic orbit of a flow.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct LimitCycle {
    /// Its period.
    pub period: f64,
    /// Whether it attracts.
    pub stable: bool,
    /// The Floquet multipliers besides 1, as `[re, im]`.
    pub multipliers: Vec<[f64; 2]>,
    /// The mean over a period of each variable that is no angle.
    pub averages: IndexMap<String, f64>,
}

/// The graph of an expression, or of an iterate of a map.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct NamedGraph {
    /// The expression. Empty for an iterate.
    pub expression: String,
    /// How often the map is applied.
    pub iterate: Option<usize>,
    /// It is broken where it has no value.
    pub lines: Vec<Line>,
}

/// What a third axis adds.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Spatial {
    /// The variable that is drawn upwards.
    pub axis: String,
    /// The part of it that is shown.
    pub window: [f64; 2],
    /// The solutions from the given starts.
    pub solutions: Vec<Vec<[f64; 3]>>,
    /// The limit cycles that attract.
    pub stable_cycles: Vec<Vec<[f64; 3]>>,
}

/// Successive samples of a quantity: one for each step of a map or period of a forcing, or else its maxima.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct ReturnMap {
    /// The quantity.
    pub of: String,
    /// Whether the samples are its maxima.
    pub maxima: bool,
    /// In order of time, after a transient.
    pub values: Vec<f64>,
}

/// A cycle at another value of the varied parameter.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct FamilyCycle {
    /// That value.
    pub parameter: f64,
    /// Whether it attracts.
    pub stable: bool,
    /// Once round.
    pub line: Line,
}

/// How a singular orbit ends.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum SingularEnd {
    /// It returns to a fold that it has passed: a relaxation cycle.
    Closed,
    /// The slow variable comes to rest on an attracting part.
    Rests,
    /// It leaves the part that was studied.
    Leaves,
    /// The fast variables do not come to rest, or the manifold stops attracting at no fold.
    #[default]
    Undetermined,
}

/// The critical manifold, on which the fast variables are at rest, and an orbit of the singular limit.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct SlowFast {
    /// The slow variable.
    pub variable: String,
    /// The parts that attract the fast variables.
    pub attracting: Vec<Line>,
    /// The others.
    pub repelling: Vec<Line>,
    /// The state at each fold.
    pub folds: Vec<Vec<f64>>,
    /// The state at each Hopf point of the fast variables.
    pub hopf_points: Vec<Vec<f64>>,
    /// The jumps of the singular orbit, in order.
    pub jumps: Vec<Line>,
    /// The slow motion after each.
    pub drifts: Vec<Line>,
    /// How it ends.
    pub end: SingularEnd,
}

/// An equilibrium at infinity.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct AtInfinity {
    /// A unit vector.
    pub direction: [f64; 2],
    /// Node, saddle or non-hyperbolic.
    #[serde(rename = "type")]
    pub kind: EquilibriumType,
    /// Whether it is a stable node.
    pub stable: bool,
    /// The eigenvalue towards the plane, and that along the circle.
    pub eigenvalues: [f64; 2],
    /// Whether some solution comes to it from the plane, if that is determined.
    pub attracts: Option<bool>,
}

/// Why solutions that keep to the bounds are bounded, or are not.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Boundedness {
    /// They are, since all of infinity repels.
    Repelled,
    /// They are, since one variable falls where it is large, and then so does a sum of both.
    Trapped,
    /// They are, since the model is Liénard's equation, with a restoring force and no negative damping far out.
    Lienard,
    /// Some are not, since a part of infinity attracts.
    Escapes,
    /// It is not determined.
    #[default]
    Undecided,
}

/// Poincaré's disc. Its point p stands for 2p/(1 − |p|²), in the `units`.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Disc {
    /// The degree of the polynomial field.
    pub degree: usize,
    /// What a rational field was multiplied by.
    pub multiplier: Option<String>,
    /// Whether the whole circle consists of equilibria.
    pub filled: bool,
    /// Whether solutions are bounded, if that is determined.
    pub bounded: Option<bool>,
    /// The reason.
    pub why: Boundedness,
    /// The unit of each variable.
    pub units: [f64; 2],
    /// The edge of the part within the bounds.
    pub outline: Vec<Line>,
    /// Solutions spread over it.
    pub trajectories: Vec<Line>,
    /// The solutions that end at a saddle, also one at infinity.
    pub stable_manifolds: Vec<Line>,
    /// Those that begin at one.
    pub unstable_manifolds: Vec<Line>,
}

impl Disc {
    /// The place on the disc of a point of the plane.
    pub fn place(&self, point: [f64; 2]) -> [f64; 2] {
        let [x, y] = [0, 1].map(|k| point[k] / self.units[k]);
        [x, y].map(|own| own / (1.0 + x.hypot(y).hypot(1.0)))
    }

    /// The place on its circle of a direction.
    pub fn towards(&self, direction: [f64; 2]) -> [f64; 2] {
        let [x, y] = [0, 1].map(|k| direction[k] / self.units[k]);
        [x, y].map(|own| own / x.hypot(y))
    }
}
