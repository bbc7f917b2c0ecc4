//! The core without Node: programs and their results, and properties of generated programs.

mod equivalence;
mod errors;
mod generate;
mod hygiene;
mod layers;
mod modules;
mod procedures;
mod robustness;
mod rules;
mod support;
mod syntax;
