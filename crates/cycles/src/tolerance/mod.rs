//! The tolerances of periodic orbits, by job. None has units: each is a part of one of these.
//!
//! - The **scale** of collocation: each coordinate's swing round the orbit, the period, and the parameter.
//! - The parameter's **range**, or a variable's **natural size**.
//! - A multiplier's size, by its logarithm.
//!
//! A mesh leaves an error near 1e-6 in an orbit, so most are far wider than those of equilibria.
//! The reasons are estimates and no proofs.

pub(crate) mod bifurcations;
pub(crate) mod branch;
pub(crate) mod connection;
pub(crate) mod orbit;
pub(crate) mod phase;
pub(crate) mod plane;
pub(crate) mod search;
