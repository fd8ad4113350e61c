//! The geometry of a model near one point: Jordan blocks, centre manifolds and the verdicts that follow from
//! them, the solution of a linear system, and a plane field at infinity.
//!
//! Every number carries the size of the terms that were summed to give it, which tells zero from rounding.

mod directions;
mod exponential;
mod infinity;
mod jordan;
mod manifold;
mod series;
mod subspace;
mod tolerance;
mod verdict;

pub use exponential::{LinearSystem, Solution};
pub use infinity::{Boundedness, PlaneField, PointAtInfinity};
pub use jordan::{Block, LARGEST_MATRIX, jordan_blocks};
pub use manifold::{CentreManifold, Expansion};
pub use verdict::Finding;
