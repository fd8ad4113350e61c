//! What solutions do in time: simulations, orbit diagrams and phase portraits.

mod enclosure;
mod field;
mod lanes;
mod orbits;
pub mod portrait;
mod trajectory;

pub use bifurca_numerics::ode::Halt;
pub use field::{Dynamics, Field};
pub use orbits::{Attractor, Sampling, attractors};
pub use trajectory::{Peaks, Trajectory, simulate};
