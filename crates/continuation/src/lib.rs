//! Pseudo-arclength continuation of m equations in m + 1 unknowns, whatever they mean.
//!
//! A [`Tracer`] steps along a [`Curve`] and cares only for its geometry. [`trace`] runs it to
//! an end, and [`both_ways`] joins two such runs into a branch. [`scan`] then reads test functions
//! along the points, looks between them wherever a zero could hide, and locates each.
//!
//! Every length is measured in the curve's own [scale](Curve::scale), so no tolerance here has
//! units.

mod branch_point;
mod corner;
mod corrector;
mod curve;
mod driver;
mod scan;
mod segment;
mod tolerance;
mod tracer;

pub use corner::corner_near;
pub use corrector::{Corrector, normal_to, point_near};
pub use curve::{Curve, Dense, Equations, Mark, Point};
pub use driver::{Finish, Start, Station, both_ways, joined, trace};
pub use scan::{Sample, TestFunctions, Zero, scan};
pub use segment::{Segment, passes_through};
pub use tracer::{End, Limit, Tracer};
