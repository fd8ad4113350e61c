//! A branch of equilibria, and why it ends.

use std::sync::Arc;

use bifurca_continuation::{Dense, End, Finish, Point};

use crate::{Face, Workspace};

/// Why a branch stops.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    /// At an end of the parameter's range.
    Range,
    /// On a bound of the variable with this index.
    Bound(usize),
    /// Where a population dies out.
    Extinction,
    Closed,
    /// At a degenerate point where many branches meet, none of which is its own continuation.
    Junction,
    /// The state grows without limit.
    Unbounded,
    Discontinuity,
    Undefined,
    Stalled,
    /// It ran into a branch that was already traced, which therefore missed this piece.
    Joined,
    /// It went on for more points than any bounded diagram needs.
    TooLong,
}

impl Ending {
    /// Whether the branch may go on beyond what was computed.
    pub fn is_premature(self) -> bool {
        matches!(self, Self::Stalled | Self::Joined | Self::TooLong)
    }

    /// For a trace whose unknowns are `n` variables, then parameters.
    pub(crate) fn of_trace(end: End, n: usize) -> Self {
        match end {
            End::Limit(index) if index < n => Self::Bound(index),
            End::Limit(_) => Self::Range,
            End::Closed => Self::Closed,
            End::Discontinuity => Self::Discontinuity,
            End::Undefined => Self::Undefined,
            End::Stalled | End::Cancelled => Self::Stalled,
        }
    }
}

impl Finish for Ending {
    fn is_closed(&self) -> bool {
        *self == Self::Closed
    }
}

#[derive(Debug, Clone)]
pub struct EquilibriumPoint {
    pub point: Point,
    pub stable: bool,
    /// Whether it is not stable, though no eigenvalue is unstable.
    pub neutral: bool,
    /// Its index among the diagram's bifurcations, if it is one.
    pub bifurcation: Option<usize>,
}

impl EquilibriumPoint {
    /// Where the chords between these points have this value of the parameter.
    pub fn chords_at(points: &[Self], value: f64) -> impl Iterator<Item = Vec<f64>> {
        points.windows(2).filter_map(move |pair| {
            let (a, b) = (&pair[0].point.y, &pair[1].point.y);
            let (from, to) = (a.last()?, b.last()?);
            let between = |(a, b): (&f64, &f64)| a + (b - a) * (value - from) / (to - from);
            ((*from < value) != (*to < value)).then(|| a.iter().zip(b).map(between).collect())
        })
    }
}

#[derive(Debug, Clone)]
pub struct Branch {
    pub points: Vec<EquilibriumPoint>,
    /// Why it stops before its first point and after its last.
    pub ends: [Ending; 2],
    pub face: Arc<Face>,
    /// Whether all of it lies at one parameter value.
    pub vertical: bool,
    /// Whether an eigenvalue stays critical with none unstable, or could not be computed, so that
    /// the linearisation leaves stability open on part of it.
    pub undecided: bool,
    /// Whether G_x is singular all along it.
    pub(crate) singular: bool,
}

impl Branch {
    /// Whether there are such variables, and they are zero all along the branch.
    pub fn is_free_of(&self, variables: &[usize]) -> bool {
        !variables.is_empty() && variables.iter().all(|&i| self.face.pinned[i])
    }
}

/// Whether z lies on one of the branches.
pub(super) fn is_known(curve: &mut Dense<Workspace>, branches: &[Branch], z: &[f64]) -> bool {
    let (system, own) = (curve.equations.system, curve.equations.face.clone());
    let known = branches.iter().filter(|branch| branch.face.holds(z)).any(|branch| {
        curve.equations.face = branch.face.clone();
        system.is_on(curve, branch.points.iter().map(|point| &point.point), z)
    });
    curve.equations.face = own;
    known
}
