//! The result of `curves`.

use serde::{Deserialize, Serialize};

use super::{BifurcationKind, Criticality, End, EquilibriumType, Header, Line};

/// Bifurcation curves over a rectangle of two parameters.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Curves {
    /// What every result has.
    #[serde(flatten)]
    pub header: Header,
    /// The names of the two parameters.
    pub varied: [String; 2],
    /// The range of each.
    pub ranges: [[f64; 2]; 2],
    /// The compartments of each strain, if there are several.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub strains: Vec<Vec<String>>,
    /// The points of codimension two.
    pub bifurcations: Vec<SpecialPoint>,
    /// Each curve, once.
    pub curves: Vec<Curve>,
    /// The parts into which the curves cut the rectangle. One may lie within an earlier one.
    pub regions: Vec<Region>,
    /// For a linear system, the lines on which the type of its equilibrium changes.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub boundaries: Vec<TypeBoundary>,
    /// The level lines of R0, if they were asked for.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub levels: Vec<Level>,
}

/// A place in the rectangle.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct CurvePoint {
    /// The values of the two parameters.
    pub parameters: [f64; 2],
    /// The equilibrium that bifurcates there.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub state: Vec<f64>,
    /// R0 there.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub r0: Option<f64>,
    /// On a Hopf curve, which way the bifurcation goes.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub criticality: Option<Criticality>,
}

/// A curve of bifurcations of one kind.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Curve {
    /// Fold, transcritical, pitchfork or Hopf.
    pub kind: BifurcationKind,
    /// Why it stops before its first point, and after its last.
    pub ends: [End; 2],
    /// In order along the curve.
    pub points: Vec<CurvePoint>,
}

/// The kind of a point of codimension two.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum SpecialKind {
    /// Two folds meet.
    #[default]
    Cusp,
    /// A double zero eigenvalue, where a Hopf curve ends on a fold curve.
    BogdanovTakens,
    /// A Hopf bifurcation changes between supercritical and subcritical.
    GeneralizedHopf,
    /// A zero eigenvalue and an imaginary pair.
    ZeroHopf,
    /// Two imaginary pairs.
    DoubleHopf,
    /// A transcritical bifurcation changes between forward and backward.
    DegenerateTranscritical,
    /// Two zero eigenvalues where a curve ends, at no Bogdanov–Takens point that was found. It is
    /// usually on the boundary, where a population vanishes.
    DoubleZero,
}

/// A point of codimension two.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct SpecialPoint {
    /// What happens.
    pub kind: SpecialKind,
    /// Where.
    #[serde(flatten)]
    pub at: CurvePoint,
}

/// Which equilibria are stable in a region.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Regime {
    /// None.
    NoStableEquilibrium,
    /// One, without infection.
    DiseaseFree,
    /// One, with infection.
    Endemic,
    /// One, in a model without infected compartments.
    Monostable,
    /// Two.
    Bistable,
    /// More than two.
    Multistable,
    /// It is not the same throughout, or is not known.
    #[default]
    Undecided,
}

/// A part of the rectangle that no curve crosses.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Region {
    /// What is stable in it.
    pub stable: Regime,
    /// For each stable equilibrium, the populations present in it that can also be absent: the
    /// infected compartments, if the model has any. Empty if that is not the same throughout.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub survivors: Vec<Vec<String>>,
    /// Its outer boundary, to about a 300th of each range.
    pub outline: Vec<CurvePoint>,
    /// Points well inside it, the deepest first.
    pub inside: Vec<CurvePoint>,
    /// For a linear system, the type of its equilibrium.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub equilibrium_type: Option<EquilibriumType>,
}

/// What the eigenvalues of a linear system do on a line.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum TypeChange {
    /// One is zero.
    #[default]
    ZeroEigenvalue,
    /// Two are imaginary.
    ImaginaryPair,
    /// In the plane, the two are equal.
    DoubleEigenvalue,
}

/// A line between two types of equilibrium.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct TypeBoundary {
    /// What happens on it.
    pub kind: TypeChange,
    /// The two parameters along it.
    pub line: Line,
}

/// Where R0 has one value.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Level {
    /// That value.
    pub r0: f64,
    /// The two parameters along each piece.
    pub lines: Vec<Line>,
}
