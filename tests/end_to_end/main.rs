//! The program and the library, tried from outside.

mod angles;
mod attractors;
mod cancelling;
mod compare;
mod cycle_curves;
mod cycles;
mod formats;
mod formulas;
mod geometry;
mod input;
mod invariance;
mod library;
mod networks;
mod phase;
mod pictures;
mod program;
mod reference;
mod report;
mod saved;
mod space;
mod support;
mod theorems;
mod time;
mod tutorial;
mod verdicts;
mod warnings;
