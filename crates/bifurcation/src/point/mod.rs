//! The study of one equilibrium: its spectrum and, where that is critical, its bifurcation.

mod classify;
mod coefficient;
mod mode;
mod normal_form;
mod refine;
mod spectrum;

pub(crate) use classify::{Candidate, classify, is_flat};
pub(crate) use mode::{Mode, project};
pub(crate) use normal_form::{AtOscillation, AtZero};
pub(crate) use spectrum::Dependence;
pub use spectrum::{LinearPart, Spectrum};

use bifurca_numerics::Complex;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PointKind {
    Fold,
    Transcritical,
    Pitchfork,
    Hopf,
    PeriodDoubling,
    NeimarkSacker,
    Degenerate(Degeneracy),
}

/// The condition that fails at a degenerate point.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Degeneracy {
    /// More than one eigenvalue, or pair, is critical at once.
    Multiple,
    /// The eigenvalue reaches the boundary of stability without crossing at a nonzero speed.
    NoCrossing,
    /// The coefficient that would decide the kind of point is zero.
    FlatNormalForm,
    /// A multiplier is a third or a fourth root of unity.
    Resonance,
    /// The equations are not differentiable here.
    NotSmooth,
    /// As `NotSmooth`, and the branch turns back as at a fold.
    Corner,
    /// Nothing is known to fail: rounding swamps the numbers that would decide.
    Undetermined,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Criticality {
    Supercritical,
    Subcritical,
}

/// The numbers behind a verdict. A = f_x has the critical eigenvalue λ, with Av = λv, wA = λw,
/// |v| = 1 in the user's units and w·v = 1. One that is zero within its uncertainty is exactly 0.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Conditions {
    /// λ; for a map, the multiplier.
    pub eigenvalue: Complex,
    pub v: Vec<Complex>,
    pub w: Vec<Complex>,
    /// w·f_μ.
    pub w_f_mu: Option<f64>,
    /// The rate at which Re λ (for a map, |λ|) changes with μ along the branch. At a branch point
    /// it is w·(f_xμ v + f_xx(v, x′)), along the branch that keeps the point's zeros or else
    /// moves less.
    pub speed: Option<f64>,
    /// w·f_xx(v, v)/2.
    pub quadratic: Option<f64>,
    /// The cubic coefficient on the centre manifold, or the first Lyapunov coefficient.
    pub cubic: Option<f64>,
}

/// A classified point of a branch.
#[derive(Debug, Clone, PartialEq)]
pub struct Bifurcation {
    pub kind: PointKind,
    /// The state, then the parameter.
    pub z: Vec<f64>,
    pub criticality: Option<Criticality>,
    pub conditions: Conditions,
    /// The tangents of the branches that meet here, where they are known.
    pub(crate) directions: Vec<Vec<f64>>,
}

impl Bifurcation {
    pub(crate) fn is_degenerate(&self) -> bool {
        matches!(self.kind, PointKind::Degenerate(_))
    }

    /// Whether other branches of equilibria may pass through it.
    pub(crate) fn may_branch(&self) -> bool {
        matches!(
            self.kind,
            PointKind::Transcritical | PointKind::Pitchfork | PointKind::Degenerate(_)
        )
    }
}
