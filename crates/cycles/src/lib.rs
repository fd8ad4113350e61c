//! Periodic orbits of flows, forced flows and maps, on the same engine as equilibria.
//!
//! An orbit of a flow is a piecewise polynomial that satisfies the equations at Gauss points. An
//! orbit of a map is the same chain of linked states with nothing between them.

mod branch;
mod chain;
mod collocation;
mod coordinates;
mod ending;
mod events;
mod family;
mod floquet;
mod forced;
mod invasion;
mod mesh;
mod orbit;
mod passage;
mod probe;
mod record;
mod search;
mod shape;
mod sketch;
mod start;
mod torus;

pub use branch::{CycleBranch, CycleEnd, CyclePoint};
pub use events::{Event, EventKind};
pub use family::{Cycles, cycles, forced_response, limit_cycles};
pub use forced::periodic_states;
pub use search::Rest;
