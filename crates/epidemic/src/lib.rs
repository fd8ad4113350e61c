//! The disease-free state and the basic reproduction number, by the next-generation method.

mod disease_free;
mod elasticity;
mod formula;
mod infections;
mod next_generation;
mod range;

pub use disease_free::{DiseaseFree, DiseaseFreeCurve, NoDiseaseFree, disease_free};
pub use elasticity::{elasticities, own_elasticities};
pub use formula::{Formulas, formulas};
pub use infections::{Infections, Rule};
pub use next_generation::{Assumption, Matrices, NextGeneration};
pub use range::telling_range;
