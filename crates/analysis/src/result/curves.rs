//! The result of `curves`.

use serde::{Deserialize, Serialize};

use super::{BifurcationKind, Criticality, End, EquilibriumType, Header, IndexMap, Line, Solution};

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
    /// The longest period that was followed, in turns. None if cycles were left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub longest: Option<usize>,
}

/// A place in the rectangle.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct CurvePoint {
    /// The values of the two parameters.
    pub parameters: [f64; 2],
    /// The equilibrium that bifurcates there, a state on the cycle, or the saddle that a connection leaves.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub state: Vec<f64>,
    /// R0 there.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub r0: Option<f64>,
    /// Whether what is born there is stable, where that is known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub criticality: Option<Criticality>,
    /// The period of the cycle.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub period: Option<f64>,
    /// Whether the cycle is unstable on both sides of the curve.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub unstable: bool,
}

/// A curve of bifurcations of one kind.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Curve {
    /// What happens on it.
    pub kind: BifurcationKind,
    /// What bifurcates. A connection counts as a cycle.
    pub on: Solution,
    /// The period of the cycle in steps or in periods of the forcing. For any other flow it is 2ᵏ after k doublings.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub turns: Option<usize>,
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
    /// A double multiplier 1, where a torus curve ends on a curve of folds.
    #[serde(rename = "resonance_1_1")]
    Resonance11,
    /// A double multiplier −1, where a torus curve ends on one of doublings.
    #[serde(rename = "resonance_1_2")]
    Resonance12,
    /// A pair of multipliers at the third roots of unity.
    #[serde(rename = "resonance_1_3")]
    Resonance13,
    /// The multipliers ±i.
    #[serde(rename = "resonance_1_4")]
    Resonance14,
    /// The multipliers 1 and −1.
    FoldFlip,
    /// A multiplier 1 and a pair on the unit circle.
    FoldTorus,
    /// A multiplier −1 and a pair on the unit circle.
    FlipTorus,
    /// Two pairs on the unit circle.
    DoubleTorus,
    /// Two folds of cycles meet.
    CycleCusp,
    /// A period doubling changes between supercritical and subcritical.
    GeneralizedFlip,
    /// A torus bifurcation changes between supercritical and subcritical.
    Chenciner,
    /// At the saddle of a homoclinic orbit, the slowest decay is as fast as the slowest growth.
    NeutralSaddle,
    /// The same, where one of those is along a spiral.
    NeutralSaddleFocus,
    /// The saddle of a homoclinic orbit reaches a fold.
    SaddleNodeLoop,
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
    /// As for a curve.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub turns: Option<usize>,
    /// Those of the normal form: `c` at a cusp, `a` and `b` at a Bogdanov–Takens point, and `omega` and `l2` at a
    /// generalised Hopf point.
    #[serde(skip_serializing_if = "IndexMap::is_empty")]
    pub coefficients: IndexMap<String, f64>,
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
    /// Which equilibria are stable in it.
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
    /// The stable cycles that were found in it. None if they were not sought there, or change within it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cycles: Option<Vec<RegionCycle>>,
    /// Whether solutions in most of it were seen to settle on something else, such as a longer cycle, a torus or chaos.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub other_attractors: bool,
}

/// A cycle that is stable in a region.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct RegionCycle {
    /// As for a curve. None if the cuts disagree.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub turns: Option<usize>,
    /// The least and the greatest period that were seen there.
    pub periods: [f64; 2],
    /// Whether the model has infected compartments, and all are empty on it.
    pub disease_free: bool,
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
