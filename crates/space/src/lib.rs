//! Reaction and diffusion, u_t = f(u) + D u_xx, with D diagonal: the instabilities of uniform states, the
//! patterns that grow from them, and the fronts between them.

mod dispersion;
mod front;
mod grid;
mod invasion;
mod medium;
mod onset;
mod pattern;
mod rough_front;
mod tolerance;
mod uniform;
mod wave_equation;

pub use dispersion::{Dispersion, Growth};
pub use front::{Fronts, NoFront};
pub use medium::Medium;
pub use onset::{Onset, Stretches, onset_curve, stretches};
pub use pattern::steady_pattern;
pub use wave_equation::{Front, FrontKind};
