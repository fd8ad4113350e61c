//! The result of `diagram`.

use serde::{Deserialize, Serialize};

use super::{Conserved, Header};

/// Every branch and bifurcation in one parameter.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Diagram {
    /// What every result has.
    #[serde(flatten)]
    pub header: Header,
    /// The name of the parameter that varies.
    pub parameter: String,
    /// The ends of its range.
    pub range: [f64; 2],
    /// Whether R0 has a value throughout and only rises or only falls, so that it can be the axis.
    pub r0_is_monotonic: bool,
    /// The compartments of each strain, if there are several.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub strains: Vec<Vec<String>>,
    /// The conservation laws, within which stability is meant.
    pub conserved: Vec<Conserved>,
    /// In order of the parameter, those of equilibria first.
    pub bifurcations: Vec<Bifurcation>,
    /// Each piece of curve, once.
    pub branches: Vec<Branch>,
    /// The ratios of successive gaps in the longest cascade of period doublings.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub feigenbaum: Vec<f64>,
    /// What was done to find cycles. None if they were left out, or the model can have none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub searched: Option<Searched>,
    /// The name of a second parameter, for which there are `comparisons`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub compared: Option<String>,
    /// The diagram at each of several values of that parameter.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub comparisons: Vec<Diagram>,
    /// The infected compartments by population, as hosts and vectors, if there are several.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub populations: Vec<Vec<String>>,
    /// The orbits between saddles that no branch of cycles ends at.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub connections: Vec<SaddleConnection>,
}

/// How far the search for cycles went.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Searched {
    /// How many solutions were followed in time, to see where they settle.
    pub solutions: usize,
    /// At how many values of the parameter.
    pub values: usize,
    /// For a map or a forced flow, the longest period that was sought, in steps or forcing periods.
    pub periods: Option<usize>,
    /// How many period doublings in a row were to be followed.
    pub doublings: u32,
    /// The wider range in which the births of cycles from equilibria were sought.
    pub births_within: Option<[f64; 2]>,
    /// Whether the allowance of work ended the search early.
    pub cut_short: bool,
}

/// What a branch consists of.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Solution {
    /// Equilibria, or the fixed points of a map.
    #[default]
    Equilibrium,
    /// Periodic orbits.
    Cycle,
}

/// A connected curve of solutions.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Branch {
    /// Equilibria or cycles.
    pub kind: Solution,
    /// Whether the infected are zero all along it.
    pub disease_free: bool,
    /// Why it stops before its first point, and after its last.
    pub ends: [End; 2],
    /// In order along the curve. A closed branch repeats its first point last.
    pub points: Vec<Point>,
}

/// Why a curve stops.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "reason", rename_all = "snake_case")]
#[non_exhaustive]
pub enum End {
    /// It reaches an end of the parameter's range.
    #[default]
    Range,
    /// It reaches a bound of a variable.
    Bound {
        /// The variable's name.
        variable: String,
    },
    /// The whole population dies out, or a host without which the equations have no value.
    Extinction,
    /// It returns to its start.
    Closed,
    /// It reaches a bifurcation at which it meets another branch, such as a cycle's Hopf point.
    Junction,
    /// The cycle becomes a homoclinic orbit.
    Homoclinic,
    /// The cycle becomes a loop through several equilibria.
    Heteroclinic,
    /// A fold of equilibria appears on the cycle.
    SaddleNodeOnCycle,
    /// The state grows without limit.
    Unbounded,
    /// The equations jump, and it does not go on beyond the jump.
    Discontinuity,
    /// The equations have no value beyond.
    Undefined,
    /// No further step succeeded. The result is incomplete.
    Stalled,
    /// It ran into another branch that had missed it. The result is incomplete.
    Joined,
    /// It was still going when its allowance of work ran out. The result is incomplete.
    TooLong,
    /// The analysis was cancelled.
    Cancelled,
    /// The period has grown beyond what can be followed, and why is not determined.
    LongPeriod,
    /// The search found it, and it was left where it is not stable and would be dear to follow.
    Left,
}

/// One solution on a branch.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Point {
    /// The value of the parameter that varies.
    pub parameter: f64,
    /// The equilibrium, or one state on the cycle.
    pub state: Vec<f64>,
    /// Whether it is asymptotically stable. False at a bifurcation.
    pub stable: bool,
    /// Whether it is not asymptotically stable, though no eigenvalue is unstable, as at a centre.
    pub neutral: bool,
    /// R0 at this parameter value.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub r0: Option<f64>,
    /// The period of a cycle; for a map, in iterations.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub period: Option<f64>,
    /// The least value of each variable on a cycle.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub min: Vec<f64>,
    /// The greatest value of each variable on a cycle.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub max: Vec<f64>,
    /// States in order round a cycle: all of them for a map, and enough to draw for a flow.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub orbit: Vec<Vec<f64>>,
    /// On a rotation, the whole turns that each variable makes in a period.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub turns: Vec<i32>,
    /// The turns of the first angle in each step of a map or period of a forcing, or else in each
    /// turn of the second angle.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rotation_number: Option<f64>,
    /// Its index among the bifurcations, if it is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bifurcation: Option<usize>,
    /// If they were asked for, an equilibrium's eigenvalues or multipliers as `[re, im]`, the least stable first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub eigenvalues: Vec<[f64; 2]>,
}

impl Diagram {
    /// For the bifurcation with this index at which a period grows without limit, why it does.
    pub fn loop_at(&self, index: usize) -> Option<&End> {
        let is_loop = self.bifurcations.get(index)?.kind == BifurcationKind::Homoclinic;
        let mut ends = self.branches.iter().flat_map(|branch| {
            [branch.points.first(), branch.points.last()].into_iter().zip(&branch.ends)
        });
        let found =
            ends.find(|(point, _)| point.is_some_and(|point| point.bifurcation == Some(index)));
        found.map(|(_, end)| end).filter(|_| is_loop)
    }
}

/// The kind of a bifurcation in one parameter.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum BifurcationKind {
    /// Two solutions meet and vanish: a saddle-node.
    Fold,
    /// Two branches cross and exchange stability.
    Transcritical,
    /// A pair of solutions leaves a branch on one side.
    Pitchfork,
    /// A cycle is born from an equilibrium.
    Hopf,
    /// A multiplier passes through −1.
    PeriodDoubling,
    /// A pair of multipliers passes through the unit circle.
    NeimarkSacker,
    /// A cycle's period grows without limit as it reaches an equilibrium.
    Homoclinic,
    /// The conditions of none of the others hold.
    #[default]
    Degenerate,
    /// An eigenvalue is critical, and rounding swamps the numbers that would tell the kind.
    Undetermined,
    /// On a curve in two parameters, a fold of cycles.
    CycleFold,
    /// An orbit joins one saddle to another. In a diagram's `bifurcations` such a loop is `Homoclinic`.
    Heteroclinic,
}

/// An orbit that leaves a saddle and tends to the same or to another.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct SaddleConnection {
    /// Homoclinic or heteroclinic.
    pub kind: BifurcationKind,
    /// The value of the parameter that varies.
    pub parameter: f64,
    /// R0 there.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub r0: Option<f64>,
    /// The saddle that it leaves.
    pub from: Vec<f64>,
    /// The one that it tends to.
    pub to: Vec<f64>,
}

/// Which way a bifurcation goes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Criticality {
    /// The endemic branch leaves towards the side where the infection can invade.
    Forward,
    /// The endemic branch leaves towards the side where it cannot.
    Backward,
    /// What is born is stable in the critical directions.
    Supercritical,
    /// What is born is unstable.
    Subcritical,
}

/// The condition that fails at a degenerate point.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Degeneracy {
    /// More than one eigenvalue, or pair, is critical at once.
    Multiple,
    /// The eigenvalue does not cross at a nonzero speed.
    NoCrossing,
    /// The coefficient that would decide the kind is zero.
    FlatNormalForm,
    /// A multiplier is a third or a fourth root of unity.
    Resonance,
    /// The equations are not differentiable here.
    NotSmooth,
    /// The branch turns back at a corner of the equations.
    Corner,
}

/// A point where the solutions or their stability change.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Bifurcation {
    /// What happens.
    pub kind: BifurcationKind,
    /// Whether it happens to an equilibrium or to a cycle.
    pub on: Solution,
    /// The value of the parameter that varies.
    pub parameter: f64,
    /// The equilibrium, or one state on the cycle.
    pub state: Vec<f64>,
    /// R0 at this parameter value.
    pub r0: Option<f64>,
    /// Which way it goes.
    pub criticality: Option<Criticality>,
    /// Why it is degenerate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub degeneracy: Option<Degeneracy>,
    /// The angular frequency at a Hopf point, or the angle of the multiplier at a
    /// Neimark–Sacker point.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub omega: Option<f64>,
    /// The first Lyapunov coefficient, with |q| = 1, ⟨p, q⟩ = 1 and for a flow the factor 1/(2ω).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub l1: Option<f64>,
    /// The period of the cycle to which it happens.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub period: Option<f64>,
    /// At a transcritical point, what is absent there and present on the other branch: the infected
    /// compartments among those, if there are any.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub invader: Vec<String>,
    /// At a homoclinic point, whether the branch winds towards it and only its first turns are given.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub winding: bool,
    /// The numbers behind the verdict.
    pub conditions: Conditions,
    /// Whether a loop was located as a connecting orbit, to eight digits and not only six.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub connected: bool,
}

/// The numbers behind a verdict. The Jacobian has the critical eigenvalue λ with right and left
/// eigenvectors v and w, where |v| = 1 and w·v = 1. A coefficient that is zero to within its
/// uncertainty is given as exactly 0.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Conditions {
    /// λ as `[re, im]`; for a map or a cycle, the multiplier.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub eigenvalue: Option<[f64; 2]>,
    /// w·f_μ: not zero at a fold, and zero at a branch point.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub w_f_mu: Option<f64>,
    /// The derivative of Re λ (of |λ|, for a map) in the parameter. At a branch point it is
    /// w·(f_xμ v + f_xx(v, x′)), x′ being the slope of the branch that moves less.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub crossing_speed: Option<f64>,
    /// w·f_xx(v, v)/2.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub quadratic: Option<f64>,
    /// The cubic coefficient on the centre manifold; at an oscillation, `l1`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cubic: Option<f64>,
    /// The right eigenvector, when it is real.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub v: Vec<f64>,
    /// The left eigenvector, when it is real.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub w: Vec<f64>,
}
