//! Periodic orbits of flows, forced flows and maps, on the same engine as equilibria.
//!
//! An orbit of a flow is a piecewise polynomial that satisfies the equations at Gauss points. An
//! orbit of a map is the same chain of linked states with nothing between them. A connecting orbit is
//! such a polynomial with open ends.

mod boundary;
mod collocation;
mod compare;
mod condensation;
mod connection;
mod coordinates;
mod course;
mod critical;
mod description;
mod events;
mod family;
mod floquet;
mod forced;
mod hidden_fold;
mod invasion;
mod limit_cycles;
mod link;
mod logarithms;
mod loops;
mod mesh;
mod moments;
mod normal_form;
mod orbit;
mod passage;
mod phase;
mod plane;
mod point;
mod record;
mod search;
mod seed;
mod separatrices;
mod start;
mod test_functions;
mod tolerance;
mod way;

pub use boundary::Profile;
pub use connection::{Connection, Splitting};
pub use events::{Event, EventKind};
pub use family::{Cycles, Scope, Searched, cycles, forced_response};
pub use forced::periodic_states;
pub use limit_cycles::{LimitCycle, limit_cycles};
pub use phase::Oscillator;
pub use plane::{Cut, CycleCurve, CycleCurveKind, Plane, StableCycle, Station, Unfollowed};
pub use point::{CycleBranch, CycleEnd, CyclePoint};
pub use search::RoughEquilibrium;
pub use separatrices::SaddleConnection;
