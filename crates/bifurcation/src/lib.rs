//! Equilibria: all of them, their stability, and the classified points where it changes.
//!
//! A map is treated as the equations f(x) − x = 0, so fixed points share everything with
//! equilibria except the boundary of stability.
//!
//! A fold, for one, goes this way:
//!
//! 1. `diagram::tracing` follows the branch, which is a regular curve there.
//! 2. `diagram::stability` reads the test functions at each point. The continuation's `scan` finds
//!    where one changes sign, and locates its zero.
//! 3. `diagram::events` sees one zero eigenvalue and a parameter that turns back.
//! 4. `point::refine` solves G = 0 and λ = 0, and says how uncertain the point is.
//! 5. `point::classify` calls it a fold if `point::coefficient` finds both w·f_μ and w·f_xx(v, v)/2
//!    nonzero.
//!
//! Every tolerance on the way is in `tolerance`, here, in the continuation or in the numerics.
//! docs/architecture.md has the notation, and docs/method.md the sources in full.

mod curves;
mod diagram;
mod point;
mod search;
mod system;
mod tolerance;

pub use curves::{
    BifurcationCurve, CurveKind, Curves, Cut, NormalForm, SpecialKind, curves, is_large,
    oscillations,
};
pub use diagram::{Branch, Diagram, Ending, EquilibriumPoint, Gap, diagram, diagram_from};
pub use point::{
    Bifurcation, Conditions, Criticality, Degeneracy, LinearPart, PointKind, Spectrum,
};
pub use search::{Equilibria, Root, equilibria, equilibria_on, equilibria_with_own_rest};
pub use system::{Face, Law, System, Workspace};
