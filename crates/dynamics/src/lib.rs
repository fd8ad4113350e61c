//! What solutions do in time: simulations, orbit diagrams and phase portraits.

mod batch;
mod enclosure;
mod field;
mod orbits;
pub mod portrait;
mod row;
mod trajectory;

pub use bifurca_numerics::ode::Halt;
pub use field::{Dynamics, Field};
pub use orbits::{Attractor, Sampling, attractors};
pub use row::{LANES, Row};
pub use trajectory::{Peaks, Trajectory, simulate};
