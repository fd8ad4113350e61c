//! Models as people write them, and as nobody should.

mod limits;
mod messages;
mod properties;
mod saved_forms;
mod support;
mod xppaut;
